"""`solve` for motion tasks."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Unpack

from algsynth.errors import InputError, UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.geometry.dyad import Dyad
from algsynth.kinds.motion.generic import generic_dyads
from algsynth.kinds.motion.nearest import with_nearest
from algsynth.kinds.motion.result import MotionResult
from algsynth.kinds.motion.task import NOT_IN_STANDARD_FORM, MotionTask
from algsynth.model.limits import Limits
from algsynth.model.options import Number, ProposalOptions


def solve(
    task: MotionTask,
    *,
    digits: int | None = None,
    budget: int = DEFAULT_BUDGET,
    exact: bool = False,
    tolerance: Sequence[Number] | str | None = None,
    **options: Unpack[ProposalOptions],
) -> MotionResult:
    limits = task.limits.merged(options, task.angle_unit)
    if limits.within and limits.within.angle is None:
        raise InputError("within: poses need LENGTH,ANGLE such as 0.1,3; either may be 0")
    if task.constraints:
        task = task.with_implied_sides()
    is_standard_form = task.is_standard_form
    if is_standard_form and tolerance is not None:
        raise InputError(f"tolerance: {NOT_IN_STANDARD_FORM}")
    try:
        with work_budget(budget):
            dyads = None if digits or exact or is_standard_form else generic_dyads(task)
            if dyads is None:
                result = _exact_result(task, limits, digits, budget, exact)
            else:
                result = MotionResult(
                    status="certified",
                    task=task,
                    dyads=_listed(dyads, task),
                    budget=budget,
                    limits=limits,
                    generic=True,
                )
            if tolerance is None:
                return result
            from algsynth.kinds.motion.tolerance.certify import certify

            return replace(result, tolerance=certify(task, result.dyads, tolerance, budget))
    except UndecidedError as error:
        return MotionResult(
            status="undecided", task=task, reason=str(error), budget=budget, limits=limits
        )


def _listed(dyads: list[Dyad], task: MotionTask) -> list[Dyad]:
    return with_nearest(sorted(dyads, key=Dyad.sort_key), task)


def _exact_result(
    task: MotionTask, limits: Limits, digits: int | None, budget: int, exact: bool
) -> MotionResult:
    from algsynth.kinds.motion.solution import solve_sides

    parts = []
    for side, solution in zip(task.side_numbers, solve_sides(task), strict=True):
        dyads, polynomial = [task.round_dyad(d, side, digits) for d in solution.dyads], None
        if exact:
            from algsynth.kinds.motion.exact_forms import exact_forms

            dyads, polynomial = exact_forms(solution, dyads)
        parts.append(
            MotionResult(
                status="certified",
                task=solution.task,
                dyads=_listed(dyads, task),
                digits=digits,
                polynomial=polynomial,
                budget=budget,
                limits=limits,
                known_solution=solution,
            )
        )
    if not task.is_standard_form:
        return parts[0]
    from algsynth.kinds.motion.sides.result import SidedResult

    return SidedResult(
        status="certified",
        task=task,
        dyads=[dyad for part in parts for dyad in part.dyads],
        digits=digits,
        budget=budget,
        limits=limits,
        parts=tuple(parts),
    )
