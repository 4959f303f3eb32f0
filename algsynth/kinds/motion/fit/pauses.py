"""Which poses of a measured motion are judged, and which of them are met at the same time.

Noise makes a body that pauses seem to run to and fro, and a closed cycle overrun its start. The
linkage stands still through a pause, and its error there counts the way that it does not go.
"""

import numpy as np

from algsynth.geometry.poses import Poses
from algsynth.numeric.arrays import Array

_MOST_CHECKED = 40
_EVENLY_CHECKED = 24


def first_occurrences(motion: Poses) -> list[int]:
    """For each pose, the first that is the same."""
    seen: dict[tuple[complex, complex], int] = {}
    poses = zip(motion.origin.tolist(), motion.turn.round(15).tolist(), strict=True)
    return [seen.setdefault(pose, index) for index, pose in enumerate(poses)]


def embedded(motion: Poses, size: float) -> Array:
    """Poses as points in four dimensions, where a small turn counts as `size` times its angle."""
    return np.asarray(np.array(motion.terms).T * [1, 1, size, size])


def outline(motion: Poses, size: float) -> list[int]:
    """All of a few poses. Of many, an even sample, and those that stray furthest from it."""
    if len(motion) <= _MOST_CHECKED:
        return list(range(len(motion)))
    everything = np.arange(len(motion))
    points = embedded(motion, size)
    chosen = np.linspace(0, len(motion) - 1, _EVENLY_CHECKED).round().astype(int)
    for _ in range(_MOST_CHECKED - _EVENLY_CHECKED):
        polygon = np.array([np.interp(everything, chosen, column[chosen]) for column in points.T])
        chosen = np.union1d(chosen, np.argmax(np.linalg.norm(points - polygon.T, axis=1)))
    return list(map(int, chosen))


def stops(near: Array, ahead: Array) -> list[int]:
    """For each pose, the pose at which the linkage stands to meet it.

    `near[i, j]` says that two poses differ only by noise, and `ahead[i, j]` how far j is beyond i
    along the travel. Neighbours that are near and out of order are pooled, as in isotonic
    regression, and stand at the one in their middle.
    """
    pools: list[tuple[int, list[int]]] = []
    for pose in range(len(near)):
        stop, members = pose, [pose]
        while pools and near[pools[-1][0], stop] and ahead[pools[-1][0], stop] <= 0:
            members = pools.pop()[1] + members
            along = ahead[stop, members]
            stop = members[np.argmin(abs(2 * along - along.min() - along.max()))]
        pools.append((stop, members))
    found = [stop for stop, members in pools for _ in members]
    first = found[0]
    if not near[first, found].all():
        last = len(found) - 1
        while near[first, found[last]] and ahead[first, found[last]] >= 0:
            found[last], last = first, last - 1
    return found


def overruns(stops: Array) -> Array:
    """Which poses close a cycle. The crank need not stand for those: it can run on to them."""
    at_start = stops == stops[..., :1]
    return np.asarray(at_start & np.logical_or.accumulate(~at_start, axis=-1))


def strides(near: Array) -> list[int]:
    """Poses far enough apart to have an order. A closed cycle ends on the first again."""
    kept, last = [0], len(near) - 1
    for pose in range(last):
        if not near[kept[-1], pose]:
            kept.append(pose)
    end = 0 if near[0, last] and len(kept) > 2 else last
    while len(kept) > 1 and near[kept[-1], end]:
        kept.pop()
    return [*kept, end]
