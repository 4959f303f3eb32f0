"""`solve` for path tasks: chooses the method, and judges and ranks what it finds."""

from collections.abc import Iterator
from typing import Unpack

from algsynth.errors import InputError, UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.geometry.dyad import parts
from algsynth.kinds.path.found import Found
from algsynth.kinds.path.linkage import Judging, PathLinkage
from algsynth.kinds.path.result import PathResult
from algsynth.kinds.path.task import PathTask
from algsynth.model.options import LimitOptions
from algsynth.progress import track

_QUIET_LINKAGES = 40


def solve(
    task: PathTask,
    *,
    digits: int | None = None,
    budget: int = DEFAULT_BUDGET,
    **options: Unpack[LimitOptions],
) -> PathResult:
    judging = Judging(task, task.limits.merged(options, task.angle_unit), digits, budget)
    try:
        with work_budget(budget):
            return result_of(find(task), judging)
    except UndecidedError as error:
        return PathResult(status="undecided", reason=str(error), task=task)


def find(task: PathTask) -> Found:
    """Every linkage through the points, in exact numbers."""
    if task.rotations:
        from algsynth.kinds.path.timed import solve_timed

        return solve_timed(task)
    raise InputError(
        f"without rotations, solve takes five points with pivots or nine without;"
        f" this task has {len(task.points)}"
    )


def result_of(found: Found, judging: Judging) -> PathResult:
    mechanisms = sorted(_judged(found, judging), key=PathLinkage.rank)
    is_partial = found.status == "partial"
    return PathResult(
        status=found.status,
        reason=found.reason,
        task=judging.task,
        count=None if is_partial else len(mechanisms),
        at_least=len(mechanisms) if is_partial else None,
        mechanisms=mechanisms,
        families=found.families,
        rejected=found.rejected,
        notes=found.notes,
        certificate=found.certificate,
        digits=judging.digits,
        limits=judging.limits,
    )


def _judged(found: Found, judging: Judging) -> Iterator[PathLinkage]:
    """Each linkage in the best of its ways through the points."""
    count = len(found.linkages)
    shown = track(found.linkages, "Judging", count) if count > _QUIET_LINKAGES else found.linkages
    for ways in shown:
        records = filter(None, (PathLinkage.judged(way, judging) for way in ways))
        if best := min(records, key=PathLinkage.rank, default=None):
            yield best
        else:
            first, second, poses = ways[0]
            joints = {
                name + "0" * (part == "fixed"): (
                    (at[0], at[1]) if part == "fixed" else poses[0].to_ground((at[0], at[1]))
                )
                for name, dyad in (("A", first), ("B", second))
                for part, at in parts(dyad).items()
                if part != "line"
            }
            found.reject("two of its joints coincide, so a link has no length", 0, **joints)
