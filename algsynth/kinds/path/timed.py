"""Points with prescribed timing, by the motion solver.

A frame at P that turns as the crank does has known poses. In it, the point at minus the crank's
vector keeps the distance |AP| from A0, so each RR dyad of those poses gives A0 and A. That fixes
the coupler's poses, and each of their other dyads completes a four-bar.

Those other dyads are the first task's again, as Roberts's cognates suggest. In complex numbers, let
B = A + k (P - A). Then B - A0 = k (M - A0), where M is the point of the turning frame at 1 - 1 / k
times the crank's. So B runs on a circle or a line just when M does. A swinging block is the limit
of infinite k, and makes the crank a multiple root. For a simple root, no second task is solved.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from algsynth.aliases import Json
from algsynth.errors import UndecidedError
from algsynth.exact.estimates import rough, vanish
from algsynth.geometry.dyad import ExactDyad, ExactPR, ExactRP, ExactRR
from algsynth.geometry.plane import dot, minus, ratio, square, turned
from algsynth.geometry.pose import Point, Pose
from algsynth.kinds.motion.solution import ExactFamily, solve_exactly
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
    for family in (family for family in solution.families if family.type == "RR"):
        if task.freedom <= 0:
            _sample(found, task, family)
        else:
            # A linkage is two of these dyads. A given B0 leaves the second on a line.
            found.add_family(
                "four-bar", family.dimension + (1 if task.pivots else family.dimension)
            )
    for dyad in solution.dyads:
        if not isinstance(dyad, ExactRR):
            if task.freedom <= 0:
                found.reject("a joint of the crank is at infinity")
        elif vanish(dyad.moving):
            found.reject("the crank at A0 has no length", A0=dyad.fixed)
        else:
            before = len(found.linkages)
            if task.pivots or solution.families or dyad.multiplicity > 1:
                _complete(found, task, dyad)
            else:
                found.linkages += ([each] for each in _paired(task, dyad, solution.dyads))
            place = [rough(x) for x in dyad.fixed]
            steps.append({"A0": place, "linkages": len(found.linkages) - before})
    return found


def _sample(found: PathSolution, task: PathTask, cranks: ExactFamily) -> None:
    """Special points and turns leave a family of cranks, of which not all need make a linkage."""
    found.status = "partial"
    found.reason = "infinitely many cranks meet the turns, and only samples of them were completed"
    if task.points[-1] == task.points[0] and task.turns[-1].terms == task.turns[0].terms:
        found.notes.append(
            "The last point repeats the first, so it sets no condition. Leave it out and set"
            " closed = true to have a count and proposals."
        )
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


def distinct_stops(task: PathTask) -> list[int]:
    """The indices of the points that repeat no earlier one with its turn.

    A repeat is far cheaper to see here than in the coupler's poses.
    """
    stops = [(point, turn.terms) for point, turn in zip(task.points, task.turns, strict=True)]
    return [index for index, stop in enumerate(stops) if stop not in stops[:index]]


def coupler_motion(task: PathTask, dyad: ExactRR) -> tuple[ExactRR, list[Pose]]:
    """The crank as a dyad of the coupler, and the coupler's poses, unturned at the first."""
    first, *later = (minus(dyad.fixed, pose.to_ground(dyad.moving)) for pose in timed_poses(task))
    poses = coupler_poses(task, (ratio(arm, first, dyad.length_squared) for arm in later))
    return ExactRR(dyad.fixed, (first[0], first[1]), square(dyad.moving)), poses


def _paired(task: PathTask, timed: ExactRR, dyads: Sequence[ExactDyad]) -> Iterator[Assembled]:
    """The linkages of a simple root among finitely many `dyads`, no two of which share a pivot."""
    crank, poses = coupler_motion(task, timed)
    for other in dyads:
        if other is timed or isinstance(other, ExactRP):
            continue
        # With B on P this is plainly zero, and k plainly 1.
        rest = ratio(other.moving, minus(other.moving, timed.moving))
        k, arm = minus((1, 0), rest), turned(crank.moving, *rest)
        follower: ExactDyad
        if isinstance(other, ExactRR):
            x, y = minus(timed.fixed, turned(minus(timed.fixed, other.fixed), *k))
            follower = ExactRR((x, y), arm, square(k) * other.length_squared)
        else:
            normal = turned(other.line[:2], *k)
            follower = ExactPR(arm, (*normal, -dot(normal, poses[0].to_ground(arm))))
        yield Assembled(crank, follower, poses)


def _complete(found: PathSolution, task: PathTask, timed: ExactRR) -> None:
    crank, poses = coupler_motion(task, timed)
    placement = _placed(task.pivots[1:])
    distinct = tuple(poses[index] for index in distinct_stops(task))
    solution = solve_exactly(MotionTask(distinct, placement))
    for family in (family for family in solution.families if family.type in _TOPOLOGIES):
        # If the crank has only two places, B on A makes a family of dyads but of no linkages.
        members = (Assembled(crank, dyad, poses) for dyad in family.samples())
        if any(member.short_link() is None for member in islice(members, _MOST_TRIED)):
            found.add_family(_TOPOLOGIES[family.type], family.dimension)
        else:
            found.status = "partial"
            found.reason = found.reason or _NO_MEMBER
    for dyad in solution.dyads:
        if not _is_same(dyad, crank):
            found.linkages.append([Assembled(crank, dyad, poses)])


def _is_same(dyad: ExactDyad, crank: ExactRR) -> bool:
    return isinstance(dyad, ExactRR) and vanish(
        [*minus(dyad.fixed, crank.fixed), *minus(dyad.moving, crank.moving)]
    )
