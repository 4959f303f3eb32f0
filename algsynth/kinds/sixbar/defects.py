"""Defect verdicts for a six-bar, read from its followed motion. They are numerical, not proved."""

from dataclasses import dataclass

import numpy as np

from algsynth.data.record import Record
from algsynth.kinds.sixbar.following import LONGEST_STEP, Circuit, Linkage, follow
from algsynth.kinds.sixbar.topology import GROUND, JOINTS
from algsynth.numeric.arrays import Array

_AT_REST = 1e-6
_SAME_CROSSING = 1e-2


@dataclass(frozen=True)
class Drive(Record):
    """A ground joint as the driver.

    Without a defect, `inputs` holds its travel from the first pose to each pose: an angle in the
    task's unit, or a length.
    """

    joint: str
    defect: str | None
    inputs: list[float] | None = None


def main_circuit(linkage: Linkage, longest: float = LONGEST_STEP) -> Circuit:
    """The motion through the first pose at which the linkage is not at a change point."""
    regular = (
        index
        for index, pose in enumerate(linkage.poses)
        if np.linalg.svd(linkage.equations(pose)[1], compute_uv=False)[-1] > 1e-9
    )
    start = next(regular, 0)
    circuit = follow(linkage, start, longest)
    return circuit if circuit.closed else follow(linkage, start, longest / 3)


def drives(linkage: Linkage, radian: float) -> list[Drive]:
    """A verdict for each joint on the ground. `radian` is one radian in the task's unit."""
    circuit = main_circuit(linkage)
    grounded = [joint for joint, links in enumerate(linkage.links) if links[0] == GROUND]
    if not circuit.closed or len(circuit.stops) < len(linkage.poses):
        defect = _beyond_one_motion(linkage, circuit)
        return [Drive(JOINTS[joint], defect) for joint in grounded]
    return [_drive(linkage, circuit, joint, radian) for joint in grounded]


def working_route(linkage: Linkage, circuit: Circuit, joint: int) -> list[int] | None:
    """The points through which this driver, going one way for at most a turn, meets every pose."""
    if not circuit.closed or len(circuit.stops) < len(linkage.poses):
        return None
    for direction in (1, -1):
        points = _route(circuit, 0, direction)
        met = [points.index(stop) for _, stop in sorted(circuit.stops.items())]
        in_one_turn = abs(_travel(linkage, circuit, joint, points)[-1]) <= linkage.periods[joint]
        if met == sorted(met) and in_one_turn and _is_one_branch(circuit, joint, points):
            return points
    return None


def _route(circuit: Circuit, start: int, direction: int) -> list[int]:
    """The points of a closed circuit from the pose `start` until every pose on it is met."""
    count, first = len(circuit.points) - 1, circuit.stops[start]
    length = max((stop - first) * direction % count for stop in circuit.stops.values())
    return [(first + direction * k) % count for k in range(length + 1)]


def _is_one_branch(circuit: Circuit, joint: int, points: list[int]) -> bool:
    rates = [circuit.tangents[index][joint] for index in points]
    turns_back = min(rates) < -_AT_REST and max(rates) > _AT_REST
    return not turns_back and not set(circuit.crossings) & set(points[1:-1])


def _travel(linkage: Linkage, circuit: Circuit, joint: int, points: list[int]) -> Array:
    visited = np.array(circuit.points)[points]
    return np.concatenate([[0], np.cumsum(linkage.apart(visited[1:], visited[:-1])[:, joint])])


def _drive(linkage: Linkage, circuit: Circuit, joint: int, radian: float) -> Drive:
    points = working_route(linkage, circuit, joint)
    if points is None:
        routes = (_route(circuit, start, 1) for start in circuit.stops)
        one_branch = any(_is_one_branch(circuit, joint, route) for route in routes)
        return Drive(JOINTS[joint], "order" if one_branch else "branch")
    # The poses give each input to full accuracy, and the route says how many turns to add.
    inputs, period = linkage.poses[:, joint], linkage.periods[joint]
    stops = [points.index(stop) for _, stop in sorted(circuit.stops.items())]
    turns = np.rint((_travel(linkage, circuit, joint, points)[stops] - inputs) / period)
    unit = linkage.units[joint] * (1 if linkage.sliding[joint] else radian)
    return Drive(JOINTS[joint], None, ((inputs + turns * period) * unit + 0.0).tolist())


def _beyond_one_motion(linkage: Linkage, first: Circuit) -> str:
    """Poses on motions that cross at change points need only a change of branch."""
    if not first.closed:
        return "undecided"
    if not first.crossings:
        return "circuit"
    others: list[Circuit] = []
    for pose in range(len(linkage.poses)):
        if not any(pose in circuit.stops for circuit in (first, *others)):
            others.append(follow(linkage, pose))
    if not all(circuit.closed for circuit in others):
        return "undecided"
    joined = [first]
    for circuit in joined:
        crossing = [other for other in others if _cross(linkage, circuit, other)]
        joined += crossing
        others = [other for other in others if not any(other is c for c in crossing)]
    return "circuit" if others else "branch"


def _cross(linkage: Linkage, first: Circuit, second: Circuit) -> bool:
    return any(
        np.abs(linkage.apart(first.points[i], second.points[j])).max() < _SAME_CROSSING
        for i in first.crossings
        for j in second.crossings
    )
