"""The movement and defects of any mechanism, by following it. They are numerical.

`verdicts` proves the defects where it can. This goes on through change points, where that stops.
"""

import numpy as np

from algsynth.analysis.drive import UNDECIDED, Drive
from algsynth.analysis.mechanism import GROUND, Mechanism, Movement
from algsynth.analysis.multibar.continuation import LONGEST_STEP, Circuit, JointCoordinates, follow
from algsynth.geometry.poses import Poses
from algsynth.numeric.arrays import Array

_AT_REST = 1e-6
_SAME_CROSSING = 1e-2
_FRAME_STEP = 0.05
_MOST_FRAMES = 140


def main_circuit(chain: JointCoordinates, longest: float = LONGEST_STEP) -> Circuit:
    """The motion through the first pose at which the linkage is not at a change point."""
    regular = (
        index
        for index, pose in enumerate(chain.poses)
        if np.linalg.svd(chain.equations(pose)[1], compute_uv=False)[-1] > 1e-9
    )
    start = next(regular, 0)
    circuit = follow(chain, start, longest)
    return circuit if circuit.closed else follow(chain, start, longest / 3)


def drives(mechanism: Mechanism, radian: float) -> list[Drive]:
    """A verdict for each joint on the ground. `radian` is one radian in the task's unit.

    Without a defect, `inputs` holds the driver's travel from the reference position.
    """
    chain = JointCoordinates(mechanism)
    circuit = main_circuit(chain)
    grounded = [joint for joint, pair in enumerate(chain.pairs) if pair.start == GROUND]
    if not circuit.closed or len(circuit.stops) < len(chain.poses):
        defect = _beyond_one_motion(chain, circuit)
        return [Drive(joint=chain.pairs[joint].joint, defect=defect) for joint in grounded]
    return [_drive(chain, circuit, joint, radian) for joint in grounded]


def movement(mechanism: Mechanism) -> Movement:
    chain = JointCoordinates(mechanism)
    circuit = main_circuit(chain, _FRAME_STEP)
    usable = {drive.joint for drive in mechanism.drives if drive.defect is None}
    drivers = (k for k, p in enumerate(chain.pairs) if p.joint in usable & {*mechanism.drivers})
    working = next((working_route(chain, circuit, joint) for joint in drivers), None)
    route = working if working and working[1:] else list(range(len(circuit.points)))
    stride = -(-len(route) // _MOST_FRAMES)
    route = [p for k, p in enumerate(route) if k % stride == 0 or p in circuit.stops.values()]
    frames = [chain.displacements(circuit.points[index]) for index in route]
    moved = {link: Poses.stacked(frame[link] for frame in frames) for link in mechanism.links}
    return Movement(moved, {pose: route.index(point) for pose, point in circuit.stops.items()})


def working_route(chain: JointCoordinates, circuit: Circuit, joint: int) -> list[int] | None:
    """The points through which this driver, going one way for at most a turn, meets every pose."""
    if not circuit.closed or len(circuit.stops) < len(chain.poses):
        return None
    for direction in (1, -1):
        points = _route(circuit, 0, direction)
        met = [points.index(stop) for _, stop in sorted(circuit.stops.items())]
        in_one_turn = abs(_travel(chain, circuit, joint, points)[-1]) <= chain.periods[joint]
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


def _travel(chain: JointCoordinates, circuit: Circuit, joint: int, points: list[int]) -> Array:
    visited = np.array(circuit.points)[points]
    return np.concatenate([[0], np.cumsum(chain.apart(visited[1:], visited[:-1])[:, joint])])


def _drive(chain: JointCoordinates, circuit: Circuit, joint: int, radian: float) -> Drive:
    name, points = chain.pairs[joint].joint, working_route(chain, circuit, joint)
    if points is None:
        routes = (_route(circuit, start, 1) for start in circuit.stops)
        one_branch = any(_is_one_branch(circuit, joint, route) for route in routes)
        return Drive(joint=name, defect="order" if one_branch else "branch")
    # The poses give each input to full accuracy, and the route says how many turns to add.
    inputs, period = chain.poses[:, joint], chain.periods[joint]
    stops = [points.index(stop) for _, stop in sorted(circuit.stops.items())]
    turns = np.rint((_travel(chain, circuit, joint, points)[stops] - inputs) / period)
    unit = chain.units[joint] * (1 if chain.sliding[joint] else radian)
    return Drive(joint=name, defect=None, inputs=((inputs + turns * period) * unit + 0.0).tolist())


def _beyond_one_motion(chain: JointCoordinates, first: Circuit) -> str:
    """Poses on motions that cross at change points need only a change of branch."""
    if not first.closed:
        return UNDECIDED
    if not first.crossings:
        return "circuit"
    others: list[Circuit] = []
    for pose in range(len(chain.poses)):
        if not any(pose in circuit.stops for circuit in (first, *others)):
            others.append(follow(chain, pose))
    if not all(circuit.closed for circuit in others):
        return UNDECIDED
    joined = [first]
    for circuit in joined:
        crossing = [other for other in others if _cross(chain, circuit, other)]
        joined += crossing
        others = [other for other in others if not any(other is c for c in crossing)]
    return "circuit" if others else "branch"


def _cross(chain: JointCoordinates, first: Circuit, second: Circuit) -> bool:
    return any(
        np.abs(chain.apart(first.points[i], second.points[j])).max() < _SAME_CROSSING
        for i in first.crossings
        for j in second.crossings
    )
