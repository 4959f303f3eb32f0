"""`solve` for path tasks: chooses the method, and judges and ranks what it finds."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import Unpack

from algsynth.errors import InputError, UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.exact.estimates import vanish
from algsynth.geometry.plane import minus
from algsynth.kinds.path.found import Found
from algsynth.kinds.path.linkage import Judging, PathLinkage
from algsynth.kinds.path.result import PathResult
from algsynth.kinds.path.task import PathTask
from algsynth.model.options import LimitOptions
from algsynth.progress import track

_QUIET_LINKAGES = 40
_MOST_COMPARED = 10
LINKS = (("A0", "A"), ("A", "B"), ("B0", "B"), ("A0", "B0"))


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
            result = result_of(find(task, budget), judging)
            return _with_timed_proposals(result, judging) if task.rotations else result
    except UndecidedError as error:
        return PathResult(status="undecided", reason=str(error), task=task)


def _with_timed_proposals(result: PathResult, judging: Judging) -> PathResult:
    task = result.task
    if task.freedom <= 0 or not judging.limits.proposals or not result.families:
        return result
    if len(task.points) < 3:
        return replace(result, notes=[*result.notes, "Proposals need at least three points."])
    from algsynth.kinds.path.timed_proposals import propose

    proposals = propose(judging)
    within = " and within the limits" * judging.limits.restricts
    notes = [] if proposals else [f"A search found none that is free of defects{within}."]
    return replace(result, proposals=proposals, notes=[*result.notes, *notes])


def find(task: PathTask, budget: int = DEFAULT_BUDGET) -> Found:
    """Every linkage through the points, in exact numbers."""
    if task.rotations:
        from algsynth.kinds.path.timed import solve_timed

        return solve_timed(task)
    _require_distinct(task)
    if task.freedom:
        most = f"{len(task.points) + task.freedom} points with{'' if task.pivots else 'out'} pivots"
        advice = "; `algsynth fit` comes close to any number" if task.freedom < 0 else ""
        raise InputError(f"points: solve takes {most}, not {len(task.points)}{advice}")
    if task.pivots:
        from algsynth.kinds.path.five import solve_five

        return solve_five(task)
    from algsynth.kinds.path.nine import solve_nine

    return solve_nine(task, budget)


def _require_distinct(task: PathTask) -> None:
    for (i, earlier), (j, later) in combinations(enumerate(task.points[:_MOST_COMPARED], 1), 2):
        if earlier == later:
            is_loop = (i, j) == (1, len(task.points))
            advice = "; for a closed path, leave it out and set closed = true" * is_loop
            raise InputError(f"point {j}: it repeats point {i}{advice}")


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
    for index, ways in enumerate(shown):
        joints = ways[0].first_joints()
        # This decides the count, so unlike a verdict it may not be left undecided.
        links = [(p, q) for p, q in LINKS if {p, q} <= joints.keys()]
        if short := [f"{p} and {q}" for p, q in links if vanish(minus(joints[p], joints[q]))]:
            found.reject(f"{short[0]} coincide, so a link has no length", 0, **joints)
            continue
        records = (PathLinkage.judged(w, judging, triple=found.triples.get(index)) for w in ways)
        best = min(filter(None, records), key=PathLinkage.rank)
        yield replace(best, ways=(*best.ways, *ways)) if ways[1:] else best
