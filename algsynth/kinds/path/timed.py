"""Points with prescribed timing, by the motion solver twice.

A frame at P that turns as the crank does has known poses. In it, the point at minus the crank's
vector keeps the distance |AP| from A0, so each RR dyad of those poses gives A0 and A. That fixes
the coupler's poses, and each of their other dyads completes a four-bar.
"""

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice

from algsynth.aliases import Json
from algsynth.errors import UndecidedError
from algsynth.exact.context import over_budget, rising_precision
from algsynth.exact.estimates import rough, vanish
from algsynth.geometry.dyad import ExactDyad, ExactRR
from algsynth.geometry.plane import minus, ratio, square
from algsynth.geometry.pose import Point, Pose
from algsynth.kinds.motion.solution import ExactFamily, MotionSolution, solve_exactly
from algsynth.kinds.motion.task import Constraint, MotionTask
from algsynth.kinds.path.linkage import Assembled, coupler_poses
from algsynth.kinds.path.solution import PathSolution
from algsynth.kinds.path.task import PathTask

Placement = tuple[Constraint, ...]
_SAMPLES = 3
_MOST_TRIED = 40
_NO_MEMBER = "infinitely many dyads guide the coupler, but each one tried leaves a link no length"
_TOPOLOGIES = {"RR": "four-bar", "PR": "slider-crank", "RP": "inverted slider-crank"}


def solve_timed(task: PathTask) -> PathSolution:
    steps: list[Json] = []
    found = PathSolution({"method": "two_motions", "cranks": steps})
    solution = solve_exactly(crank_task(task))
    for false in solution.rejected:
        if isinstance(false.root, ExactRR) and not false.root.length_squared:
            found.add_family("P on A", 2 if task.pivots else 4)
            found.notes.append("A crank alone meets the points at these turns, with P on its pin.")
    for family in solution.families:
        if family.type == "RR" and task.freedom <= 0:
            _sample(found, task, family)
        elif family.type == "RR":
            found.add_family("four-bar", max(family.dimension, task.freedom))
    for dyad in solution.dyads:
        if not isinstance(dyad, ExactRR):
            if task.freedom <= 0:
                found.reject("a joint of the crank is at infinity")
        elif vanish(dyad.moving):
            found.reject("the crank at A0 has no length", A0=dyad.fixed)
        else:
            before = len(found.linkages)
            _complete(found, task, dyad)
            place = [rough(x) for x in dyad.fixed]
            steps.append({"A0": place, "linkages": len(found.linkages) - before})
    return found


def _sample(found: PathSolution, task: PathTask, cranks: ExactFamily) -> None:
    """Special points and turns leave a family of cranks, of which not all need make a linkage."""
    found.status = "partial"
    found.reason = "infinitely many cranks meet the turns, and only samples of them were completed"
    samples = (dyad for dyad in cranks.samples() if isinstance(dyad, ExactRR))
    for dyad in islice((dyad for dyad in samples if not vanish(dyad.moving)), _SAMPLES):
        with suppress(UndecidedError):
            _complete(found, task, dyad)


def crank_task(task: PathTask) -> MotionTask:
    return MotionTask(timed_poses(task), _placed(task.pivots[:1]))


def _placed(pivots: Sequence[Point]) -> Placement:
    return tuple(Constraint("fixed_pivot_at", pivot) for pivot in pivots)


def timed_poses(task: PathTask) -> tuple[Pose, ...]:
    return tuple(Pose(*p, *turn.terms) for p, turn in zip(task.points, task.turns, strict=True))


def coupler_motion(task: PathTask, dyad: ExactRR) -> tuple[ExactRR, list[Pose]]:
    """The crank as a dyad of the coupler, and the coupler's poses, unturned at the first."""
    first, *later = (minus(dyad.fixed, pose.to_ground(dyad.moving)) for pose in timed_poses(task))
    poses = coupler_poses(task, (ratio(arm, first, dyad.length_squared) for arm in later))
    return ExactRR(dyad.fixed, (first[0], first[1]), square(dyad.moving)), poses


def _complete(found: PathSolution, task: PathTask, timed: ExactRR) -> None:
    crank, poses = coupler_motion(task, timed)
    placement = _placed(task.pivots[1:])
    # A repeat is far cheaper to see in the task than in the coupler's poses.
    stops = [(point, turn.terms) for point, turn in zip(task.points, task.turns, strict=True)]
    distinct = tuple(pose for i, pose in enumerate(poses) if stops[i] not in stops[:i])
    solution = solve_exactly(MotionTask(distinct, placement))
    for family in (family for family in solution.families if family.type in _TOPOLOGIES):
        # If the crank has only two places, B on A makes a family of dyads but of no linkages.
        members = (Assembled(crank, dyad, poses) for dyad in family.samples())
        if any(member.short_link() is None for member in islice(members, _MOST_TRIED)):
            found.add_family(_TOPOLOGIES[family.type], family.dimension)
        else:
            found.status = "partial"
            found.reason = found.reason or _NO_MEMBER
    for dyad in _others(solution, crank, placed=bool(placement)):
        found.linkages.append([Assembled(crank, dyad, poses)])


def _others(solution: MotionSolution, crank: ExactRR, *, placed: bool) -> list[ExactDyad]:
    """The isolated dyads but for the crank, which meets the same poses.

    Where it must be one of them, it is the one that enclosures do not exclude.
    """
    gaps = {
        index: [*minus(dyad.fixed, crank.fixed), *minus(dyad.moving, crank.moving)]
        for index, dyad in enumerate(solution.dyads)
        if isinstance(dyad, ExactRR)
    }
    if placed or any(family.type == "RR" for family in solution.families):
        gaps = {index: gap for index, gap in gaps.items() if vanish(gap)}
    for bits in rising_precision():
        gaps = {i: gap for i, gap in gaps.items() if all(x.ball(bits).contains(0) for x in gap)}
        if len(gaps) <= 1:
            return [dyad for index, dyad in enumerate(solution.dyads) if index not in gaps]
    raise over_budget("the crank could not be told from another dyad")
