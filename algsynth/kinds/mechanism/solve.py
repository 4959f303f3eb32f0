"""`analyse`: a given linkage's assemblies, limits, motion and equations."""

import math
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from algsynth.analysis.multibar.branch import (
    CHANGE_POINT,
    DEAD_CENTRE,
    UNBOUNDED,
    BranchEnd,
    BranchPoints,
)
from algsynth.analysis.multibar.modes import Modes, modes
from algsynth.analysis.multibar.vector_loops import Coordinate, Values, value
from algsynth.analysis.transmission import per_radian
from algsynth.errors import InputError, UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.exact.functions import cos_sin
from algsynth.exact.numbers import write_number
from algsynth.exact.real import ZERO, Real
from algsynth.exact.rounding import enclosure, json_number, outward, printed, rounded, rounded_up
from algsynth.geometry.plane import as_pair
from algsynth.kinds.mechanism import polynomials
from algsynth.kinds.mechanism.kind import DEFAULT_STEPS
from algsynth.kinds.mechanism.kinematics import Kinematics, Rates, State
from algsynth.kinds.mechanism.result import (
    Analysis,
    AssurGroup,
    Configuration,
    Series,
    Stop,
    Swing,
    Vectors,
)
from algsynth.kinds.mechanism.task import MOST_INPUTS, MechanismTask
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
    with work_budget(budget):
        kinematics = Kinematics(task)
        fourbar = polynomials.four_bar_class(task, budget)
        assembled = _assemblies(kinematics, task.natural(typed), digits)
        algebra = _algebra(kinematics, kept, digits)
    stops = [_stop(kinematics, end) for end in kinematics.branch.ends]
    doubts = [assembled.pop("doubt")] + [
        f"the motion could not be followed with proof past the input {printed(stop.reached)}"
        for stop in stops
        if not stop.proved
    ]
    reason, unit = "; ".join(dict.fromkeys(filter(None, doubts))), input_unit(task)
    return Analysis(
        status="partial" if reason else "certified",
        reason=reason or None,
        task=task,
        count=None if reason else assembled["assemblies"],
        at_least=len(assembled["configurations"]) if reason else None,
        at=None if at is None else write_number(typed),
        fourbar=fourbar,
        input_limits=(_limit(task, stops[0]), _limit(task, stops[1])) if stops else None,
        stops=stops,
        period=kinematics.branch.period * unit or None,
        proved_steps=kinematics.branch.steps,
        digits=digits,
        kinematics=kinematics,
        options={"steps": steps, "at": at, "symbols": symbols, "digits": digits},
        **assembled,
        **_motion(kinematics, steps or DEFAULT_STEPS),
        **_extremes(kinematics),
        **algebra,
    )


def input_unit(task: MechanismTask) -> float:
    """A radian in the task's unit, or 1 for a driver that slides."""
    return 1.0 if task.loops.input.sliding else per_radian(task.angle_unit)


def assemblies_at(task: MechanismTask, given: Real) -> Modes:
    """`given` is in radians, or a length."""
    driver = task.loops.input
    if not driver.sliding:
        return modes(task.loops, cos_sin(given))
    return modes(task.loops, given / task.slide_scale(driver))


def _assemblies(kinematics: Kinematics, given: Real, digits: int | None) -> dict[str, Any]:
    task, loops = kinematics.task, kinematics.loops
    found = assemblies_at(task, given)
    followed = kinematics.branch.positions(np.array([float(given)])).points[0]

    def places(values: Values) -> dict[str, list[Any]]:
        points = task.loops.points
        return {n: [rounded(x, digits) for x in value(points[n], values)] for n in task.joints}

    def amounts(values: Values) -> dict[Coordinate, float]:
        return {
            c: float(x * task.slide_scale(c)) if c.sliding else math.atan2(float(x[1]), float(x[0]))
            for c, x in values.items()
        }

    def distance(values: Values) -> float:
        moved = amounts(values)
        own = np.array([moved[c] for c in loops.index]) / loops.units
        return float(np.abs(loops.apart(own, followed) / loops.scales).max())

    nearest = min(found.found, key=distance, default=None)
    if nearest and not distance(nearest) < 1e-5:
        nearest = None
    configurations = []
    for values in sorted(found.found, key=lambda values: values is not nearest):
        joints, moved = places(values), amounts(values)
        turns = {link: moved[c] if c else 0.0 for link, c in task.loops.turns.items()}
        configurations.append(
            Configuration(
                {name: [json_number(x, digits) for x in point] for name, point in joints.items()},
                {name: [enclosure(x, digits) for x in point] for name, point in joints.items()},
                {link: turn * per_radian(task.angle_unit) for link, turn in turns.items()},
                {c.name: travel for c, travel in moved.items() if c.sliding},
                values is nearest,
            )
        )
    groups = [
        AssurGroup(
            group.links,
            [len(closings.found) for closings in step],
            ", ".join(dict.fromkeys(closings.method for closings in step)) or "none",
        )
        for group, step in zip(task.loops.groups, found.steps, strict=True)
    ]
    return {
        "assemblies": None if found.doubt else len(configurations),
        "infinite_sets": found.families,
        "configurations": configurations,
        "groups": groups,
        "doubt": found.doubt,
    }


def _stop(kinematics: Kinematics, end: BranchEnd) -> Stop:
    unit, point = input_unit(kinematics.task), end.point[None]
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


def _motion(kinematics: Kinematics, steps: int) -> dict[str, Any]:
    task, unit, radian = (
        kinematics.task,
        input_unit(kinematics.task),
        per_radian(kinematics.task.angle_unit),
    )
    if task.inputs:
        inputs = np.array([float(task.natural(typed)) for typed in task.inputs])
        shown = [float(f"{x * unit:.15g}") for x in inputs]
    else:
        low, high = kinematics.span
        turns = round(kinematics.branch.period / math.tau) or 1
        inputs = np.linspace(low, high, steps * turns + 1 if high > low else 1)
        shown = np.linspace(low * unit, high * unit, len(inputs)).tolist()
    state, output = kinematics.at(inputs), task.output_name
    links = {name: state.link(name) for name in kinematics.directions}
    slides = {c.name: state.coordinate(c) for c in task.loops.coordinates if c.sliding}
    links = {name: rates._replace(value=rates.value * radian) for name, rates in links.items()}

    def tables(keys: str, source: Mapping[str, Rates], listed: Any) -> dict[str, Any]:
        parts = enumerate(keys.split())
        return {key: {n: listed(rates[i]) for n, rates in source.items()} for i, key in parts}

    return {
        "inputs": shown,
        "radius": [None if r is None else rounded_up(r) for r in _series(state.radius)],
        **tables("joints velocities accelerations", state.joints, _vectors),
        **tables("angles angular_velocities angular_accelerations", links, _series),
        **tables("travels sliding_velocities sliding_accelerations", slides, _series),
        "transmission_angles": {
            name: _series(state.transmission(name)[0] * radian) for name in kinematics.dyads
        },
        "output": output,
        "mechanical_advantage": _series(state.advantage(output)) if output else None,
        "driving_torque": _series(state.effort) if task.loads else None,
    }


def _extremes(kinematics: Kinematics) -> dict[str, Any]:
    task, period = kinematics.task, kinematics.branch.period
    unit, radian = input_unit(task), per_radian(task.angle_unit)
    ranges, swings = {}, {}
    for joint in kinematics.dyads:
        if found := kinematics.extremes(partial(State.transmission, joint=joint)):
            ranges[joint] = found.values[0] * radian, found.values[1] * radian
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
    return {"transmission_ranges": ranges, "swings": swings}


def _with_rate(name: str, state: State) -> tuple[Array, Array]:
    return state.member(name)[:2]


def _algebra(
    kinematics: Kinematics, symbols: list[str] | None, digits: int | None
) -> dict[str, Any]:
    task = kinematics.task
    found: dict[str, Any] = {"notes": ["The polynomials could not be settled within the budget."]}
    with suppress(UndecidedError):
        relation, curves = polynomials.relation(kinematics), polynomials.tracer_curves(task)
        records = {n: polynomials.as_curve(curve, "xy", digits) for n, curve in curves.items()}
        too_large = relation is None and task.output_name is not None
        found = {
            "input_output": relation and polynomials.as_curve(relation, "uv", digits),
            "curves": {name: curve for name, curve in records.items() if curve},
            "cognates": list(polynomials.cognate_tasks(task)),
            "notes": ["Resultants give no input-output polynomial of a practical size."]
            * too_large,
        }
    if symbols:
        general = {"input_output": polynomials.relation(kinematics, symbols)}
        general |= polynomials.tracer_curves(task, symbols)
        found["symbolic"] = {name: polynomials.as_text(p) for name, p in general.items() if p}
    return found
