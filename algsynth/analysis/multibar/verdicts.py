"""The defects of any mechanism, from a circuit through its first position.

A route is the circuit less the stretch between two poses that are neighbours on it. It is named by
the poses at which it starts and ends. `radian` is one radian in the task's unit.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from algsynth.analysis.drive import UNDECIDED, Drive, severity
from algsynth.analysis.mechanism import GROUND, Mechanism
from algsynth.analysis.multibar import arcs
from algsynth.analysis.multibar.arcs import Arc
from algsynth.analysis.multibar.continuation import (
    SAME_CROSSING,
    Circuit,
    follow,
    main_circuit,
    meetings,
)
from algsynth.analysis.multibar.loop_arrays import FollowedLoops, LoopArrays
from algsynth.errors import InputError, UndecidedError
from algsynth.exact.context import Meter
from algsynth.numeric.arrays import Array

_ROUNDS, _PARTS = 10, 6
# The poses' coordinates are right to a few roundings. Their order needs them to be apart.
_POSE_ERROR, _APART = 2.0**-48, 1e-6
_AT_REST = 1e-6

Route = tuple[int, int]


def proved_drives(mechanism: Mechanism, radian: float) -> list[Drive] | None:
    """A verdict for each joint on the ground, whose `inputs` count from the reference position.

    None if not all are proved, as when the motion has a change point, a pose is at a dead centre,
    or the work budget does not cover the steps.
    """
    try:
        return _proved_drives(LoopArrays.of(mechanism), radian, Meter())
    except (InputError, UndecidedError):
        return None


def _proved_drives(loops: LoopArrays, radian: float, meter: Meter) -> list[Drive] | None:
    drivers, arc = _drivers(loops), arcs.circuit(loops, meter)
    for _ in range(_ROUNDS):
        if arc is None or (places := _places(arc, loops.poses)) is None:
            return None
        if np.isnan(places).any():
            return [Drive(joint=joint, defect="circuit") for joint, _ in drivers]
        routes, unsure, found = _routes(places, arc.steps), np.zeros(arc.steps, dtype=bool), []
        for joint, driver in drivers:
            signs, one_way = arc.signs(driver), {}
            for route, steps in routes.items():
                if not {1, -1} <= set(signs[steps].tolist()):
                    unsure[steps] |= signs[steps] == 0
                    one_way[route] = bool(signs[steps].all())
            found.append(_drive(loops, joint, driver, arc.nodes, places, one_way, radian))
        if all(drive.defect != UNDECIDED for drive in found):
            return found
        arc = arc.refined(unsure, _PARTS, meter)
    return None


def _places(arc: Arc, poses: Array) -> Array | None:
    """How many steps round the circuit each pose is, and NaN if it is proved to be off it.

    A pose is an exact position, so one that is in a tube is on that tube's arc.
    """
    tubes, loops, steps = arc.tubes, arc.tubes.loops, np.arange(arc.steps)
    gaps = np.abs(loops.apart(poses[:, None], poses)).max(axis=2) + np.eye(len(poses))
    if not gaps.min() > _APART + 100 * tubes.end_errors.max():
        return None
    places = []
    for pose in poses:
        near = tubes.centres + loops.apart(pose, tubes.centres)
        size = (
            np.abs(near) + np.abs(tubes.centres) + loops.scales + np.abs(pose * loops.sliding).max()
        )
        along, inside, outside = tubes.locate(steps, near, _POSE_ERROR * size)
        # Were a pose met twice, the steps would have gone twice round.
        if (outside & ~np.roll(outside, 1)).sum() > 1 or not (inside.any() or outside.all()):
            return None
        step = int(np.where(inside, np.abs(along), np.inf).argmin())
        # Far out in a tube's overhang, it could be counted before a pose that it comes after.
        if inside.any() and (abs(along[step]) - 1) * tubes.lengths[step] > _APART / 100:
            return None
        places.append(step + (along[step] + 1) / 2 if inside.any() else np.nan)
    return np.array([0, *np.mod(places[1:], arc.steps)])


def estimated_drives(mechanism: Mechanism, radian: float) -> list[Drive]:
    """The same verdicts by following the motion in floats, for where they cannot be proved."""
    loops = FollowedLoops.of(mechanism)
    circuit = main_circuit(loops)
    if not circuit.closed or len(circuit.stops) < len(loops.poses):
        defect = _beyond_one_motion(loops, circuit)
        return [Drive(joint=joint, defect=defect) for joint, _ in _drivers(loops)]
    found = [_drives_to(loops, circuit, stops, radian) for stops in meetings(loops, circuit)]
    return [min(own, key=lambda drive: severity(drive.defect)) for own in zip(*found, strict=True)]


def _drives_to(
    loops: LoopArrays, circuit: Circuit, stops: Sequence[int], radian: float
) -> Iterator[Drive]:
    """With the poses at these points of the circuit."""
    # The circuit may have been started at a later pose.
    count, first = len(circuit.points) - 1, stops[0]
    moves = np.roll(np.diff(circuit.points, axis=0), -first, axis=0)
    nodes = np.vstack([loops.poses[0], np.cumsum(moves, axis=0)])
    places, tangents = (np.array(stops) - first) % count, np.array(circuit.tangents)
    for joint, driver in _drivers(loops):
        one_way, at_rest = {}, _AT_REST * np.abs(tangents[:, driver]).max()
        for route, steps in _routes(places, count).items():
            points = (steps + first) % count
            # A route may end at a change point, and its last point is then just past that.
            rates = tangents[points[:-1] if points[-1] in circuit.crossings else points, driver]
            ways = set(np.sign(rates[np.abs(rates) > at_rest]))
            if len(ways) == 1 and not np.isin(points[1:-1], circuit.crossings).any():
                one_way[route] = True
        yield _drive(loops, joint, driver, nodes, places, one_way, radian)


def _beyond_one_motion(loops: FollowedLoops, first: Circuit) -> str:
    """Poses on motions that cross at change points need only a change of branch."""
    if not first.closed:
        return UNDECIDED
    if not first.crossings:
        return "circuit"
    others: list[Circuit] = []
    for pose in range(len(loops.poses)):
        if not any(pose in circuit.stops for circuit in (first, *others)):
            others.append(follow(loops, pose))
    if not all(circuit.closed for circuit in others):
        return UNDECIDED
    joined = [first]
    for circuit in joined:
        crossing = [other for other in others if _cross(loops, circuit, other)]
        joined += crossing
        others = [other for other in others if not any(other is c for c in crossing)]
    return "circuit" if others else "branch"


def _cross(loops: LoopArrays, first: Circuit, second: Circuit) -> bool:
    return any(
        np.abs(loops.apart(first.points[i], second.points[j])).max() < SAME_CROSSING
        for i in first.crossings
        for j in second.crossings
    )


def _drivers(loops: LoopArrays) -> list[tuple[str, int]]:
    """Each joint on the ground, and the index of its coordinate."""
    grounded = (pair for pair in loops.exact.mechanism.pairs if pair.start == GROUND)
    return [(joint, loops.index[loops.exact.coordinate(joint, end)]) for joint, _, end in grounded]


def _routes(places: Array, count: int) -> dict[Route, Array]:
    """The steps of each, on a circuit of `count` steps."""
    order, routes = np.argsort(places).tolist(), {}
    for start, end in zip(order, np.roll(order, 1).tolist(), strict=True):
        stop = places[end] + count * (places[end] < places[start])
        routes[start, end] = np.arange(math.floor(places[start]), math.floor(stop) + 1) % count
    return routes


def _drive(
    loops: LoopArrays,
    joint: str,
    driver: int,
    nodes: Array,
    places: Array,
    one_way: dict[Route, bool],
    radian: float,
) -> Drive:
    """`one_way` has the routes that may lie on one branch of the driver, and whether each does."""
    order, last, period = np.argsort(places).tolist(), len(places) - 1, loops.periods[driver]
    forward = list(range(last + 1))
    for way, route, wanted in ((1, (0, last), forward), (-1, (last, 0), [0, *forward[:0:-1]])):
        if order == wanted and route in one_way:
            inputs = _inputs(loops, driver, nodes[:, driver], places, way)
            if not one_way[route] or abs(abs(inputs[-1]) - period) < _APART:
                return Drive(joint=joint, defect=UNDECIDED)
            if abs(inputs[-1]) < period:
                slide = loops.exact.mechanism.slides.get(joint)
                unit = loops.units[driver] * (
                    (1 if slide[0] == GROUND else -1) if slide else radian
                )
                return Drive(joint=joint, defect=None, inputs=(inputs * unit + 0.0).tolist())
    defect = "order" if any(one_way.values()) else UNDECIDED if one_way else "branch"
    return Drive(joint=joint, defect=defect)


def _inputs(loops: LoopArrays, driver: int, travel: Array, places: Array, way: int) -> Array:
    """The poses give each to full accuracy, and the circuit says how many turns to add."""
    exact, period = loops.poses[:, driver], loops.periods[driver]
    rough = np.interp(places, np.arange(len(travel)), travel)
    rough -= (way < 0) * (places > 0) * travel[-1]
    inputs: Array = exact + period * np.rint((rough - exact) / period)
    return inputs
