"""Follows a mechanism's motion in floats, by predictor-corrector continuation. It proves nothing.

`follow` goes straight on through a change point, where a proof has to stop.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product

import numpy as np

from algsynth.analysis.mechanism import Mechanism, Movement
from algsynth.analysis.multibar.loop_arrays import FollowedLoops, LoopArrays
from algsynth.numeric.arrays import Array

LONGEST_STEP = 0.4
_SHORTEST_STEP = 1e-5
_LEAP = 1e-3
_SAME_PLACE, SAME_CROSSING = 1e-4, 1e-2
_SINGULAR = 1e-9
_MOST_STEPS = 5000
_LEAST_COSINE = math.cos(0.3)
_FRAME_STEP, _MOST_FRAMES = 0.04, 140


def advance(
    loops: LoopArrays, point: Array, heading: Array, step: float
) -> tuple[Array, Array, float] | None:
    """One predictor-corrector step: the new point, its tangent, and a determinant.

    That is zero only at a change point, and its sign is the curve's orientation.
    """
    point = point + step * heading
    matrix, sides = np.empty((len(point), len(point))), np.zeros((len(point), 2))
    matrix[-1], sides[-1, 1] = heading, 1
    allowed = 0.2 * step + 1e-9
    for _ in range(6):
        sides[:-1, 0], matrix[:-1] = loops.equations(point)
        try:
            correction, tangent = np.linalg.solve(matrix, sides).T
        except np.linalg.LinAlgError:
            return None
        size = math.sqrt(correction @ correction)
        if not size <= allowed:
            return None
        point, allowed = point - correction, size / 2
        if size < 1e-5 * step + 1e-10:
            tangent = tangent / math.sqrt(tangent @ tangent)
            smooth = tangent @ heading > _LEAST_COSINE
            return (point, tangent, float(np.linalg.det(matrix))) if smooth else None
    return None


def orientation(loops: LoopArrays, point: Array, heading: Array) -> float:
    """The determinant that `advance` gives, at the point where following starts. It is not 0."""
    return float(np.linalg.det(np.vstack([loops.equations(point)[1], heading]))) or 1e-300


def may_have_jumped(before: float, after: float) -> bool:
    """A step that changes the determinant much may have jumped to a motion that passes close by."""
    return not 0.4 < after / before < 2.5


@dataclass
class Circuit:
    """Points once round a motion. If it is `closed`, the last is the first again."""

    points: list[Array]
    tangents: list[Array]
    stops: dict[int, int]
    """For each pose on the way, the index of its point."""
    crossings: list[int] = field(default_factory=list)
    """Points just past a change point, where another motion crosses this one."""
    closed: bool = False


def follow(loops: FollowedLoops, start: int, longest: float = LONGEST_STEP) -> Circuit:
    """The motion through pose `start`."""
    point = loops.poses[start]
    heading = _way_out(loops, point)
    determinant = orientation(loops, point, heading)
    circuit = Circuit([point], [heading], {start: 0})
    step, away = longest / 4, False
    gaps = loops.apart(loops.poses, point)
    for _ in range(_MOST_STEPS):
        # If no step is short enough to keep off a motion close by, the two motions do cross.
        leap = step < _SHORTEST_STEP
        length = _LEAP if leap else _step_to_next_pose(gaps, heading, step)
        reached = advance(loops, point, heading, length)
        if reached is None or (not leap and may_have_jumped(determinant, reached[2])):
            if leap:
                break
            step = length / 2
            continue
        if reached[2] * determinant < 0:
            circuit.crossings.append(len(circuit.points))
        point, heading, determinant = reached
        step = min(1.5 * max(step, length), longest)
        circuit.points.append(point)
        circuit.tangents.append(heading)
        gaps = loops.apart(loops.poses, point)
        here = np.flatnonzero(np.abs(gaps).max(axis=1) < _SAME_PLACE).tolist()
        if away and start in here:
            circuit.closed = True
            break
        away = start not in here
        for pose in here:
            circuit.stops.setdefault(pose, len(circuit.points) - 1)
    return circuit


def _way_out(loops: LoopArrays, point: Array) -> Array:
    """A tangent. At a change point the loops allow a plane of them, of which few lead anywhere."""
    _, sizes, (*_, other, heading) = np.linalg.svd(loops.equations(point)[1])
    for angle in np.linspace(0, math.pi, 24) if sizes[-1] < _SINGULAR else ():
        trial = math.cos(angle) * heading + math.sin(angle) * other
        if reached := advance(loops, point, trial, _LEAP):
            return reached[1]
    return np.asarray(heading)


def _step_to_next_pose(gaps: Array, heading: Array, step: float) -> float:
    """Steps end abreast of any pose that is close ahead, to see whether the motion meets it."""
    ahead, squares = (gaps @ heading).tolist(), (gaps * gaps).sum(axis=1).tolist()
    near = (a for a, s in zip(ahead, squares, strict=True) if a > _SHORTEST_STEP and s < 2 * a * a)
    return min([step, *near])


def _at_change_point(loops: LoopArrays) -> Array:
    """For each pose, whether the loops are dependent there."""
    least = np.linalg.svd(loops.equations(loops.poses)[1], compute_uv=False)[:, -1]
    return np.asarray(least < _SINGULAR)


def meetings(loops: LoopArrays, circuit: Circuit) -> Iterator[tuple[int, ...]]:
    """Each way to choose a point for every pose, on a circuit that holds them all.

    A pose at a change point is met at that crossing: twice, if the motion crosses itself there.
    """
    choices = [[stop] for _, stop in sorted(circuit.stops.items())]
    for pose in np.flatnonzero(_at_change_point(loops)):
        gaps = np.abs(loops.apart(np.array(circuit.points), loops.poses[pose])).max(axis=1)
        choices[pose] = [k for k in circuit.crossings if gaps[k] < SAME_CROSSING] or choices[pose]
    return product(*choices)


def main_circuit(loops: FollowedLoops, longest: float = LONGEST_STEP) -> Circuit:
    """The motion through the first pose at which the linkage is not at a change point."""
    start = int(np.argmin(_at_change_point(loops)))
    circuit = follow(loops, start, longest)
    return circuit if circuit.closed else follow(loops, start, longest / 3)


def movement(mechanism: Mechanism) -> Movement:
    loops = FollowedLoops.of(mechanism)
    circuit = main_circuit(loops, _FRAME_STEP)
    usable = any(d.joint in mechanism.drivers and d.defect is None for d in mechanism.drives)
    route, stops = list(range(len(circuit.points))), circuit.stops
    if usable and circuit.closed and len(stops) == len(loops.poses):
        route, stops = min(
            _travels(loops, circuit), key=lambda t: len(t[0]), default=(route, stops)
        )
    stride = -(-len(route) // _MOST_FRAMES)
    route = [p for k, p in enumerate(route) if k % stride == 0 or p in stops.values()]
    moved = loops.displacements(np.array(circuit.points)[route])
    return Movement(moved, {pose: route.index(point) for pose, point in stops.items()})


def _travels(loops: LoopArrays, circuit: Circuit) -> Iterator[tuple[list[int], dict[int, int]]]:
    """The points from the first pose to the last, and the stops, of each way that keeps order."""
    count = len(circuit.points) - 1
    for stops, way in product(meetings(loops, circuit), (1, -1)):
        met = [(stop - stops[0]) * way % count for stop in stops]
        if met == sorted(met) and met[-1]:
            yield [(stops[0] + way * k) % count for k in range(met[-1] + 1)], dict(enumerate(stops))
