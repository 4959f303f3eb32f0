"""Decides between a long crank and the slider or swinging block that it resembles."""

import numpy as np

from algsynth.geometry.dyad import Dyad, sliding
from algsynth.geometry.plane import as_complex
from algsynth.geometry.poses import Poses
from algsynth.numeric.arrays import EPSILON, Array

# A crank this many times longer than its pivot's travel bows by 1/80 of that travel.
LONG = 10
# How many times a crank's error a slider may have, and still be preferred.
LEAST_ALLOWED, _MOST_ALLOWED = 1.1, 2
_MOST_NUDGED = 0.02


def best_line(dyad_type: str, pivot: complex, motion: Poses) -> Dyad:
    """The PR or RP dyad with this pivot whose line lies along the middle of the pivot's path."""
    path = motion.pivot_path(dyad_type, pivot)
    offsets = path - path.mean()
    normal = 1j * np.exp(0.5j * np.angle((offsets * offsets).sum()))
    heights = (path / normal).real
    return sliding(dyad_type, pivot, normal, -(heights.min() + heights.max()) / 2)


def resembled(dyad: Dyad, motion: Poses, long: float = LONG) -> list[Dyad]:
    """For a long crank, the dyads that keep one of its pivots and put a line for its circle."""
    if dyad.type != "RR":
        return []
    pivots = {"PR": as_complex(dyad.moving), "RP": as_complex(dyad.fixed)}
    return [
        best_line(dyad_type, pivot, motion)
        for dyad_type, pivot in pivots.items()
        if dyad.length > long * _travel(motion.pivot_path(dyad_type, pivot))
    ]


def _nudged(dyad: Dyad, motion: Poses) -> Dyad:
    """A crank's bow and its pivot's place offset each other, so a line needs the pivot refitted."""
    seen = motion.inverse() if dyad.type == "RP" else motion
    pivot, normal = as_complex(dyad.moving or dyad.fixed), as_complex(dyad.line)
    path, turns = seen(pivot) / normal, seen.turn / normal
    path -= path.mean()
    along = path.imag / (_travel(path) or 1)
    columns = np.column_stack([turns.real, -turns.imag, along, np.ones(len(path))])
    shift = as_complex(np.linalg.lstsq(columns, -path.real)[0])
    is_slight = abs(shift) < _MOST_NUDGED * _travel(path)
    return best_line(dyad.type, pivot + shift, motion) if is_slight else dyad


def _travel(path: Array) -> float:
    return 2 * float(abs(path - path.mean()).max())


def is_as_good(slider_error: float, crank_error: float, conditions: int) -> bool:
    """A crank has one dimension more, which lowers its error even where the truth is a slider.

    What that gains on noise shrinks with the number of conditions, and so does the allowance.
    """
    allowed = min(_MOST_ALLOWED, LEAST_ALLOWED + 8 / max(conditions - 5, 1))
    return slider_error <= allowed * crank_error


def straightened(dyad: Dyad, motion: Poses, types: tuple[str, ...] = ("PR", "RP")) -> Dyad:
    """The threshold that the papers leave to the user: a long crank becomes a dyad of one of
    `types` if its bow is lost in its error."""
    options = [other for other in resembled(dyad, motion) if other.type in types]
    options += [_nudged(other, motion) for other in options]
    if not options:
        return dyad
    best = min(options, key=motion.error)
    crank_error = motion.error(dyad) + 4 * EPSILON * dyad.length
    return best if motion.error(best) <= _MOST_ALLOWED * crank_error else dyad
