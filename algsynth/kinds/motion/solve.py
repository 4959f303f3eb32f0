"""`solve` for motion tasks."""

from dataclasses import replace
from typing import Any, Unpack

from algsynth.errors import InputError, UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.geometry.dyad import Dyad, round_dyad
from algsynth.kinds.motion.generic import generic_dyads
from algsynth.kinds.motion.nearest import with_nearest
from algsynth.kinds.motion.result import MotionResult
from algsynth.kinds.motion.solution import Solution, solve_exactly
from algsynth.kinds.motion.task import NOT_IN_STANDARD_FORM, MotionTask
from algsynth.kinds.motion.zones.scope import with_zones
from algsynth.model.options import LimitOptions


def solve(
    task: MotionTask,
    *,
    digits: int | None = None,
    budget: int = DEFAULT_BUDGET,
    exact: bool = False,
    tolerance: Any = None,
    within: Any = None,
    **options: Unpack[LimitOptions],
) -> MotionResult:
    limits = task.limits.merged(options, task.angle_unit)
    if within is not None or limits.within:
        limits = with_zones(limits, within, task.angle_unit)
    if task.constraints:
        task = task.with_implied_sides()
    common: dict[str, Any] = {"task": task, "budget": budget, "limits": limits}
    try:
        with work_budget(budget):
            if task.is_standard_form:
                if tolerance is not None:
                    raise InputError(f"tolerance: {NOT_IN_STANDARD_FORM}")
                return _sided_result(digits, exact, **common)
            dyads = None if digits or exact else generic_dyads(task)
            if dyads is None:
                result = _exact_result(solve_exactly(task), digits, exact, **common)
            else:
                listed = _listed(dyads, task)
                result = MotionResult(status="certified", dyads=listed, generic=True, **common)
            if tolerance is None:
                return result
            from algsynth.kinds.motion.tolerance.certify import certify

            return replace(result, tolerance=certify(task, result.dyads, tolerance, budget))
    except UndecidedError as error:
        return MotionResult(status="undecided", reason=str(error), **common)


def _listed(dyads: list[Dyad], task: MotionTask) -> list[Dyad]:
    return with_nearest(sorted(dyads, key=Dyad.sort_key), task)


def _sided_result(digits: int | None, exact: bool, task: MotionTask, **common: Any) -> MotionResult:
    from algsynth.kinds.motion.sides.result import SidedResult
    from algsynth.kinds.motion.sides.solve import in_standard_form, solve_sides

    parts = []
    for side, solution in enumerate(solve_sides(task)):
        number = side if task.sides else None
        rounded = [in_standard_form(d, task.poses[0], number, digits) for d in solution.dyads]
        parts.append(_exact_result(solution, digits, exact, solution.task, rounded, **common))
    dyads = [dyad for part in parts for dyad in part.dyads]
    return SidedResult(
        status="certified", task=task, parts=tuple(parts), dyads=dyads, digits=digits, **common
    )


def _exact_result(
    solution: Solution,
    digits: int | None,
    exact: bool,
    task: MotionTask,
    rounded: list[Dyad] | None = None,
    **common: Any,
) -> MotionResult:
    dyads = rounded or [round_dyad(dyad, digits) for dyad in solution.dyads]
    if exact:
        from algsynth.kinds.motion import exact_forms

        if not exact_forms.is_rational(solution):
            raise InputError(
                "exact polynomials need a rational task: rational lengths, and rotations given as"
                " tan_half or as multiples of 90 degrees"
            )
        if task.crank_length is None:
            common["polynomial"] = exact_forms.task_polynomial(solution)
        dyads = [
            replace(dyad, minimal_polynomials=exact_forms.minimal_polynomials(source))
            for dyad, source in zip(dyads, solution.dyads, strict=True)
        ]
    return MotionResult(
        status="certified",
        task=task,
        known_solution=solution,
        dyads=_listed(dyads, task),
        digits=digits,
        **common,
    )
