"""`solve` for path tasks: chooses the method, and judges and ranks what it finds."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import Unpack

from algsynth.errors import InputError, UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.exact.real import Real
from algsynth.kinds.path.linkage import Judging, PathLinkage
from algsynth.kinds.path.result import PathResult
from algsynth.kinds.path.solution import PathSolution
from algsynth.kinds.path.task import PathTask
from algsynth.model.options import ProposalOptions
from algsynth.model.roots import Family
from algsynth.progress import track

_QUIET_LINKAGES = 40
_MOST_COMPARED = 10


def solve(
    task: PathTask,
    *,
    digits: int | None = None,
    budget: int = DEFAULT_BUDGET,
    **options: Unpack[ProposalOptions],
) -> PathResult:
    judging = Judging(task, task.limits.merged(options, task.angle_unit), digits, budget)
    if judging.limits.within and judging.limits.within.angle is not None:
        raise InputError("within: a path's points have no angle, so give a length alone")
    try:
        with work_budget(budget):
            if judging.limits.within and judging.limits.within.length:
                return _within_zones(judging, judging.limits.within.length)
            if task.freedom > 0 and not task.rotations:
                return _from_family(judging)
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

    return _proposing(result, propose(judging))


def _proposing(result: PathResult, proposals: list[PathLinkage]) -> PathResult:
    within = " and within the limits" * result.limits.restricts
    is_missing = result.limits.proposals and not proposals
    notes = [f"A search found none that is free of defects{within}."] if is_missing else []
    return replace(result, proposals=proposals, notes=[*result.notes, *notes])


def _uncounted(judging: Judging) -> PathResult:
    more = "fewer" if judging.task.freedom > 0 else "more"
    reason = f"the points set {more} conditions than there are unknowns, and no count is attempted"
    return PathResult(
        status="partial",
        reason=reason,
        task=judging.task,
        at_least=0,
        digits=judging.digits,
        limits=judging.limits,
    )


def _from_family(judging: Judging) -> PathResult:
    from algsynth.kinds.path.proposals import propose

    _require_distinct(judging.task)
    proposals = propose(judging) if judging.limits.proposals else []
    # Each is a regular root with some numbers held, so it moves with them.
    families: list[Family[PathLinkage]] = [Family("four-bar", judging.task.freedom, [])]
    return _proposing(
        replace(_uncounted(judging), families=families if proposals else []), proposals
    )


def _within_zones(judging: Judging, within: Real) -> PathResult:
    """The count, where there is one, is still that of the points as they were given."""
    from algsynth.kinds.path.proposals import propose_within

    task = judging.task
    if task.freedom and not task.rotations:
        result = _uncounted(judging)
    else:
        result = result_of(find(task, judging.budget), judging)
    proposals = propose_within(judging, within) if judging.limits.proposals else []
    note = f"Each proposal meets points whose x and y are within {float(within):g} of the task's."
    return _proposing(replace(result, notes=[*result.notes, *[note] * bool(proposals)]), proposals)


def find(task: PathTask, budget: int = DEFAULT_BUDGET) -> PathSolution:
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


def result_of(found: PathSolution, judging: Judging) -> PathResult:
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


def _judged(found: PathSolution, judging: Judging) -> Iterator[PathLinkage]:
    """Each linkage in the best of its ways through the points."""
    count = len(found.linkages)
    shown = track(found.linkages, "Judging", count) if count > _QUIET_LINKAGES else found.linkages
    for index, ways in enumerate(shown):
        # This decides the count, so unlike a verdict it may not be left undecided.
        if short := ways[0].short_link():
            found.reject(f"{short} coincide, so a link has no length", 0, **ways[0].first_joints())
            continue
        records = (PathLinkage.judged(w, judging, triple=found.triples.get(index)) for w in ways)
        best = min(filter(None, records), key=PathLinkage.rank)
        yield replace(best, ways=(*best.ways, *ways)) if ways[1:] else best
