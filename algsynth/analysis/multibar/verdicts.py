"""Proves the defects of any mechanism, from a proved circuit through its first position."""

import math
from collections.abc import Sequence

import numpy as np

from algsynth.analysis.drive import Drive
from algsynth.analysis.mechanism import GROUND, KinematicPair, Mechanism
from algsynth.analysis.multibar.arcs import Arc, circuit
from algsynth.analysis.multibar.loop_arrays import LoopArrays
from algsynth.analysis.multibar.vector_loops import VectorLoops
from algsynth.errors import InputError, UndecidedError
from algsynth.exact.context import Meter
from algsynth.numeric.arrays import Array

_ROUNDS, _PARTS = 10, 6
# The poses' coordinates are right to a few roundings. Their order needs them to be apart.
_POSE_ERROR, _APART = 2.0**-48, 1e-6
_OPEN = "open"


def proved_drives(mechanism: Mechanism, radian: float) -> list[Drive] | None:
    """A verdict for each joint on the ground, as `circuits.drives` gives; None if not all are
    proved, as when the motion has a change point, a pose is at a dead centre, or the work budget
    does not cover the steps."""
    try:
        return _proved_drives(mechanism, radian, Meter())
    except (InputError, UndecidedError):
        return None


def _proved_drives(mechanism: Mechanism, radian: float, meter: Meter) -> list[Drive] | None:
    grounded = [pair for pair in mechanism.pairs if pair.start == GROUND]
    exact = VectorLoops(mechanism, grounded[0].joint, grounded[0].end)
    loops = LoopArrays(exact)
    drivers = [loops.index[exact.coordinate(pair.joint, pair.end)] for pair in grounded]
    poses = _poses(loops)
    arc = circuit(loops, meter)
    for _ in range(_ROUNDS):
        if arc is None or (places := _places(arc, poses)) is None:
            return None
        if np.isnan(places).any():
            return [Drive(joint=pair.joint, defect="circuit") for pair in grounded]
        unsure = np.zeros(arc.steps, dtype=bool)
        found = [_verdict(arc, poses, places, driver, unsure) for driver in drivers]
        if all(defect != _OPEN for defect, _ in found):
            rows = zip(grounded, drivers, found, strict=True)
            return [_drive(loops, *row, radian) for row in rows]
        arc = arc.refined(unsure, _PARTS, meter)
    return None


def _poses(loops: LoopArrays) -> Array:
    mechanism = loops.exact.mechanism
    columns = []
    for name, sliding in loops.index:
        if sliding:
            joint = mechanism.joints[name]
            columns.append(
                np.array(joint.travels[0]) * (1 if joint.block is joint.links[1] else -1)
            )
        else:
            columns.append(np.array(mechanism.links[name].turns))
    poses: Array = np.column_stack(columns) / loops.units
    return poses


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


def _verdict(
    arc: Arc, poses: Array, places: Array, driver: int, unsure: Array
) -> tuple[str | None, Array | None]:
    """The defect, and the inputs if there is none. Marks in `unsure` the steps that leave it open.

    A route is the circuit less the stretch between two poses that are neighbours on it.
    """
    signs, order = arc.signs(driver), np.argsort(places).tolist()
    one_way = {}
    for start, end in zip(order, np.roll(order, 1).tolist(), strict=True):
        stop = places[end] + arc.steps * (places[end] < places[start])
        steps = np.arange(math.floor(places[start]), math.floor(stop) + 1) % arc.steps
        seen = set(signs[steps].tolist())
        if {1, -1} <= seen:
            continue
        unsure[steps] |= signs[steps] == 0
        one_way[start, end] = 0 not in seen
    last, period = len(poses) - 1, arc.tubes.loops.periods[driver]
    forward = list(range(last + 1))
    for way, route, wanted in ((1, (0, last), forward), (-1, (last, 0), [0, *forward[:0:-1]])):
        if order == wanted and route in one_way:
            inputs = _inputs(arc, poses, places, driver, way)
            if not one_way[route] or abs(abs(inputs[-1]) - period) < _APART:
                return _OPEN, None
            if abs(inputs[-1]) < period:
                return None, inputs
    return "order" if any(one_way.values()) else _OPEN if one_way else "branch", None


def _inputs(arc: Arc, poses: Array, places: Array, driver: int, way: int) -> Array:
    """The poses give each to full accuracy, and the circuit says how many turns to add."""
    travel, period = arc.nodes[:, driver], arc.tubes.loops.periods[driver]
    rough = (
        np.interp(places, np.arange(len(travel)), travel) - (way < 0) * (places > 0) * travel[-1]
    )
    inputs: Array = poses[:, driver] + period * np.rint((rough - poses[:, driver]) / period)
    return inputs


def _drive(
    loops: LoopArrays,
    pair: KinematicPair,
    driver: int,
    verdict: tuple[str | None, Array | None],
    radian: float,
) -> Drive:
    defect, inputs = verdict
    if inputs is None:
        return Drive(joint=pair.joint, defect=defect)
    slide: Sequence[str] = loops.exact.mechanism.slides.get(pair.joint, ())
    unit = loops.units[driver] * ((1 if slide[0] == GROUND else -1) if slide else radian)
    return Drive(joint=pair.joint, defect=None, inputs=(inputs * unit + 0.0).tolist())
