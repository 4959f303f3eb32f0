"""Decides between a long crank and the slider or swinging block that it resembles."""

import numpy as np

from algsynth.model.dyad import Dyad
from algsynth.synthesis.motion.fitting.places import EPSILON, Array, Places, as_complex, sliding

# A crank this many times longer than its pivot's travel bows by 1/80 of that travel.
_LONG = 10
_MOST_ALLOWED = 2


def best_line(dyad_type: str, pivot: complex, places: Places) -> Dyad:
    """The PR or RP dyad with this pivot whose line lies along the middle of the pivot's path."""
    path = places.pivot_path(dyad_type, pivot)
    offsets = path - path.mean()
    normal = 1j * np.exp(0.5j * np.angle((offsets * offsets).sum()))
    heights = (path / normal).real
    return sliding(dyad_type, pivot, normal, -(heights.min() + heights.max()) / 2)


def resembled(dyad: Dyad, places: Places) -> list[Dyad]:
    """For a long crank, the dyads that keep one of its pivots and put a line for its circle."""
    if dyad.type != "RR":
        return []
    pivots = {"PR": as_complex(dyad.moving), "RP": as_complex(dyad.fixed)}
    return [
        best_line(dyad_type, pivot, places)
        for dyad_type, pivot in pivots.items()
        if dyad.length > _LONG * _travel(places.pivot_path(dyad_type, pivot))
    ]


def _travel(path: Array) -> float:
    return 2 * float(abs(path - path.mean()).max())


def is_as_good(slider_error: float, crank_error: float, conditions: int) -> bool:
    """A crank has one dimension more, which lowers its error even where the truth is a slider.

    What that gains on noise shrinks with the number of conditions, and so does the allowance.
    """
    return slider_error <= crank_error * min(_MOST_ALLOWED, 1 + 8 / max(conditions - 5, 1))


def straightened(dyad: Dyad, places: Places, types: tuple[str, ...] = ("PR", "RP")) -> Dyad:
    """The threshold that the papers leave to the user: a long crank becomes a dyad of one of
    `types` if its bow is lost in its error."""
    options = [other for other in resembled(dyad, places) if other.type in types]
    if not options:
        return dyad
    best = min(options, key=places.error)
    crank_error = places.error(dyad) + 4 * EPSILON * dyad.length
    return best if places.error(best) <= _MOST_ALLOWED * crank_error else dyad
