"""Where a four-bar of approximate dyads really puts the body, for thousands of poses at once.

This is the pose of `analysis.assembly.nearest_pose`, in floats: that at which the hypotenuse of
the origin's shift and `size` times the turn is least.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from algsynth.model.dyad import Dyad
from algsynth.synthesis.motion.fitting.places import EPSILON, Array, Places, as_complex

_STEPS = 30
_MOST_CHECKED = 40
_EVENLY_CHECKED = 24


def _slopes(dyad: Dyad, places: Places, size: float) -> Array:
    """How the dyad's signed distance changes with x, y and `size` times the angle."""
    joint: Any
    push: Any
    if dyad.moving is None:
        joint, push = as_complex(dyad.fixed), -places.turns * as_complex(dyad.line)
    else:
        joint = places.path(as_complex(dyad.moving))
        push = as_complex(dyad.line) + 0 * joint if dyad.line else joint - as_complex(dyad.fixed)
    push = push / abs(push)
    moment = ((joint - places.origins).conjugate() * push).imag
    return np.column_stack([push.real, push.imag, moment / size])


def independence(pair: Sequence[Dyad], places: Places, size: float) -> float:
    """Near 0 if the two dyads push on the body along the same line at every pose."""
    with np.errstate(all="ignore"):
        u, v = (_slopes(dyad, places, size) for dyad in pair)
        sine, cosine = np.cross(u, v)[:, 2], np.vecdot(u[:, :2], v[:, :2])
        return float(np.hypot(sine, v[:, 2] - cosine * u[:, 2]).max())


def corrections(pair: Sequence[Dyad], places: Places, size: float) -> Array:
    """Rows (x, y, angle) to add to the poses; NaN where no assembled pose is found nearby."""
    reach = (
        size + float(abs(places.origins).max()) + sum(max(map(abs, d.sort_key()[1:])) for d in pair)
    )
    tolerance = 1e-10 * size + 64 * EPSILON * reach
    steps = np.zeros((len(places), 3))
    with np.errstate(all="ignore"):
        for _ in range(_STEPS):
            shift, turn = steps[:, 0] + 1j * steps[:, 1], np.exp(1j * steps[:, 2] / size)
            moved = Places(places.origins + shift, places.turns * turn)
            misses = np.array([moved.distances(dyad) for dyad in pair])
            u, v = (_slopes(dyad, moved, size) for dyad in pair)
            p, q = np.vecdot([u, v], steps) - misses
            normal = np.cross(u, v)
            least = p[:, None] * np.cross(v, normal) + q[:, None] * np.cross(normal, u)
            before, steps = steps, least / np.vecdot(normal, normal)[:, None]
            if not (abs(steps - before) > tolerance).any():
                break
    steps[~(abs(misses).max(axis=0) < np.sqrt(tolerance * size) / 10)] = np.nan
    scaled: Array = steps / [1, 1, size]
    return scaled


def representatives(places: Places, size: float, error: float) -> list[int]:
    """The poses on which a verdict is proved: all of a few, and the outline of many.

    The outline is an even sample, with the poses that stray furthest from it. Poses that are
    within a few times `error` of each other have no order worth judging, so one stands for all.
    """
    everything = np.arange(len(places))
    if len(places) <= _MOST_CHECKED:
        return list(range(len(places)))
    points = np.array(places.columns).T * [1, 1, size, size]
    chosen = np.linspace(0, len(places) - 1, _EVENLY_CHECKED).round().astype(int)
    for _ in range(_MOST_CHECKED - _EVENLY_CHECKED):
        outline = np.array([np.interp(everything, chosen, column[chosen]) for column in points.T])
        chosen = np.union1d(chosen, np.argmax(np.linalg.norm(points - outline.T, axis=1)))
    length = np.linalg.norm(np.diff(points[chosen], axis=0), axis=1).sum()
    spacing = min(8 * error, length / 100) + 1e-9 * length

    def apart(first: int, second: int) -> bool:
        return bool(np.linalg.norm(points[first] - points[second]) > spacing)

    kept = [0]
    for index in chosen.tolist():
        if apart(index, kept[-1]):
            kept.append(index)
    return kept if len(kept) == 1 or apart(0, kept[-1]) else kept[:-1]
