"""`analyse`: a given linkage's assemblies, limits, motion and equations."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from algsynth.aliases import Json
from algsynth.analysis.multibar.branch import (
    CHANGE_POINT,
    DEAD_CENTRE,
    UNBOUNDED,
    BranchEnd,
    BranchPoints,
)
from algsynth.analysis.multibar.modes import Modes
from algsynth.analysis.transmission import per_radian
from algsynth.errors import InputError, UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.exact.numbers import write_number
from algsynth.exact.real import ZERO
from algsynth.exact.rounding import outward, printed, rounded_up
from algsynth.geometry.plane import as_pair
from algsynth.kinds.mechanism import polynomials
from algsynth.kinds.mechanism.assemblies import assemblies_at, assur_groups, configurations
from algsynth.kinds.mechanism.cognates import cognate_tasks
from algsynth.kinds.mechanism.kind import DEFAULT_STEPS
from algsynth.kinds.mechanism.kinematics import Kinematics, State
from algsynth.kinds.mechanism.result import Analysis, Series, Stop, Swing, Vectors
from algsynth.kinds.mechanism.task import MOST_INPUTS, MechanismTask
from algsynth.model.curve import Curve
from algsynth.model.options import Number
from algsynth.numeric.arrays import Array


def solve(
    task: MechanismTask,
    *,
    steps: int | None = None,
    at: Number | None = None,
    symbols: str | None = None,
    digits: int | None = None,
    budget: int = DEFAULT_BUDGET,
) -> Analysis:
    if steps is not None and not (type(steps) is int and 1 <= steps <= MOST_INPUTS):
        raise InputError(f"steps must be a whole number from 1 to {MOST_INPUTS:,}")
    if steps is not None and task.inputs:
        raise InputError("steps: the task lists its inputs, so there is no range to divide")
    try:
        typed = ZERO if at is None else task.read_input(at)
    except InputError as error:
        raise error.within("at") from None
    kept = None if symbols is None else polynomials.read_symbols(task, symbols)
    given = task.natural(typed)
    with work_budget(budget):
        kinematics = Kinematics(task)
        fourbar = polynomials.four_bar_class(task, budget)
        modes = assemblies_at(task, given)
        found = configurations(kinematics, modes, given, digits)
        algebra = _algebra(kinematics, digits)
        symbolic = polynomials.in_symbols(kinematics, kept) if kept else None
    stops = [_stop(kinematics, end) for end in kinematics.branch.ends]
    reason = _reason(modes, stops)
    inputs, shown = _inputs(kinematics, steps or DEFAULT_STEPS)
    state, output, radian = kinematics.at(inputs), task.output_name, per_radian(task.angle_unit)
    links = {name: state.link(name) for name in kinematics.directions}
    slides = {c.name: state.coordinate(c) for c in task.loops.coordinates if c.sliding}
    return Analysis(
        status="partial" if reason else "certified",
        reason=reason,
        task=task,
        assemblies=None if modes.doubt else len(found),
        count=None if reason else len(found),
        at_least=len(found) if reason else None,
        at=None if at is None else write_number(typed),
        infinite_sets=modes.families,
        configurations=found,
        groups=assur_groups(task, modes),
        fourbar=fourbar,
        input_limits=(_limit(task, stops[0]), _limit(task, stops[1])) if stops else None,
        stops=stops,
        period=kinematics.branch.period * task.input_unit or None,
        proved_steps=kinematics.branch.steps,
        inputs=shown,
        joints={name: _vectors(own.value) for name, own in state.joints.items()},
        radius=[None if r is None else rounded_up(r) for r in _series(state.radius)],
        velocities={name: _vectors(own.velocity) for name, own in state.joints.items()},
        accelerations={name: _vectors(own.acceleration) for name, own in state.joints.items()},
        angles={name: _series(own.value * radian) for name, own in links.items()},
        angular_velocities={name: _series(own.velocity) for name, own in links.items()},
        angular_accelerations={name: _series(own.acceleration) for name, own in links.items()},
        travels={name: _series(own.value) for name, own in slides.items()},
        sliding_velocities={name: _series(own.velocity) for name, own in slides.items()},
        sliding_accelerations={name: _series(own.acceleration) for name, own in slides.items()},
        transmission_angles={
            name: _series(state.transmission(name)[0] * radian) for name in kinematics.dyads
        },
        transmission_ranges=_transmission_ranges(kinematics),
        output=output,
        mechanical_advantage=_series(state.advantage(output)) if output else None,
        driving_torque=_series(state.effort) if task.loads else None,
        swings=_swings(kinematics),
        input_output=algebra.input_output,
        curves=algebra.curves,
        cognates=algebra.cognates,
        symbolic=symbolic,
        notes=algebra.notes,
        digits=digits,
        kinematics=kinematics,
        options={"steps": steps, "at": at, "symbols": symbols, "digits": digits},
    )


def _reason(modes: Modes, stops: list[Stop]) -> str | None:
    """Why the result is partial, if it is."""
    doubts = [modes.doubt] + [
        f"the motion could not be followed with proof past the input {printed(stop.reached)}"
        for stop in stops
        if not stop.proved
    ]
    return "; ".join(dict.fromkeys(filter(None, doubts))) or None


def _stop(kinematics: Kinematics, end: BranchEnd) -> Stop:
    unit, point = kinematics.task.input_unit, end.point[None]
    joints = State(kinematics, BranchPoints(point, point, point, point)).joints
    limit, bounds = end.input, None
    if end.enclosure:
        limit = sum(end.enclosure) / 2 if end.type == UNBOUNDED else limit
        low, high = (bound * unit for bound in end.enclosure)
        bounds = outward(outward(low, -1), -1), outward(outward(high, 1), 1)
    return Stop(
        end.type,
        limit * unit + 0.0,
        end.proved,
        end.reached * unit + 0.0,
        {name: as_pair(rates.value[0]) for name, rates in joints.items()},
        bounds,
    )


def _limit(task: MechanismTask, stop: Stop) -> float | None:
    is_endless = stop.type == UNBOUNDED and stop.proved and task.loops.input.sliding
    return None if is_endless else stop.input


def _series(values: Array) -> Series:
    return [x + 0.0 if math.isfinite(x) else None for x in values.tolist()]


def _vectors(values: Array) -> Vectors:
    return [as_pair(z) if math.isfinite(abs(z)) else None for z in values.tolist()]


def _inputs(kinematics: Kinematics, steps: int) -> tuple[Array, list[float]]:
    """As `Kinematics` takes them, and in the task's unit."""
    task, unit = kinematics.task, kinematics.task.input_unit
    if task.inputs:
        inputs = np.array([float(task.natural(typed)) for typed in task.inputs])
        return inputs, [float(f"{x * unit:.15g}") for x in inputs]
    low, high = kinematics.span
    turns = round(kinematics.branch.period / math.tau) or 1
    count = steps * turns + 1 if high > low else 1
    return np.linspace(low, high, count), np.linspace(low * unit, high * unit, count).tolist()


def _transmission_ranges(kinematics: Kinematics) -> dict[str, tuple[float, float]]:
    radian = per_radian(kinematics.task.angle_unit)
    return {
        joint: (found.values[0] * radian, found.values[1] * radian)
        for joint in kinematics.dyads
        if (found := kinematics.extremes(partial(State.transmission, joint=joint)))
    }


def _swings(kinematics: Kinematics) -> dict[str, Swing]:
    task, period, swings = kinematics.task, kinematics.branch.period, {}
    unit, radian = task.input_unit, per_radian(task.angle_unit)
    unbounded = any(end.type not in (DEAD_CENTRE, CHANGE_POINT) for end in kinematics.branch.ends)
    for name in () if unbounded else dict.fromkeys(filter(None, (*task.grounded, task.output))):
        coordinate = task.coordinate_of(name)
        if coordinate is None or coordinate == task.loops.input:
            continue
        start, end = kinematics.at(np.array([0.0, period])).member(name).value
        if not coordinate.sliding and abs(end - start) > math.pi:
            continue
        if found := kinematics.extremes(partial(_with_rate, name)):
            low, high = (x * (1 if coordinate.sliding else radian) for x in found.values)
            stroke = abs(found.inputs[1] - found.inputs[0])
            strokes = sorted((stroke, period - stroke))
            ratio = strokes[1] / strokes[0] if strokes[0] > 0 and high > low else None
            places = found.inputs[0] * unit, found.inputs[1] * unit
            swings[name] = Swing((low, high), places, high - low, ratio)
    return swings


def _with_rate(name: str, state: State) -> tuple[Array, Array]:
    return state.member(name)[:2]


class _Algebra(NamedTuple):
    input_output: Curve | None
    curves: dict[str, Curve]
    cognates: list[Json]
    notes: list[str]


def _algebra(kinematics: Kinematics, digits: int | None) -> _Algebra:
    task = kinematics.task
    try:
        relation, curves = polynomials.relation(kinematics), polynomials.tracer_curves(task)
        records = {n: polynomials.as_curve(curve, "xy", digits) for n, curve in curves.items()}
        too_large = relation is None and task.output_name is not None
        return _Algebra(
            polynomials.as_curve(relation, "uv", digits) if relation else None,
            {name: curve for name, curve in records.items() if curve},
            list(cognate_tasks(task)),
            ["Resultants give no input-output polynomial of a practical size."] * too_large,
        )
    except UndecidedError:
        return _Algebra(None, {}, [], ["The polynomials could not be settled within the budget."])
