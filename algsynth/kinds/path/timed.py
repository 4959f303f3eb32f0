"""Points with prescribed timing, by the motion solver twice.

A frame at P that turns as the crank does has known poses. In it, the point at minus the crank's
vector keeps the distance |AP| from A0, so each RR dyad of those poses gives A0 and A. That fixes
the coupler's poses, and each of their other dyads completes a four-bar.
"""

from collections.abc import Sequence
from typing import Any

from algsynth.exact.context import over_budget, rising_precision
from algsynth.exact.estimates import vanish
from algsynth.exact.real import ONE, ZERO
from algsynth.geometry.dyad import ExactDyad, ExactRR
from algsynth.geometry.plane import cross, dot, minus, square
from algsynth.geometry.pose import Pose
from algsynth.kinds.motion.solution import Solution, solve_exactly
from algsynth.kinds.motion.task import Constraint, MotionTask
from algsynth.kinds.path.found import Found
from algsynth.kinds.path.linkage import Assembled
from algsynth.kinds.path.task import PathTask

Placement = tuple[Constraint, ...]
_TOPOLOGIES = {"RR": "four-bar", "PR": "slider-crank", "RP": "inverted slider-crank"}


def solve_timed(task: PathTask, placements: Sequence[Placement] | None = None) -> Found:
    """`placements` constrain A0 and B0. By default they are the task's pivots."""
    given = [(Constraint("fixed_pivot_at", pivot),) for pivot in task.pivots]
    at_crank, at_follower = placements or given or ((), ())
    steps: list[dict[str, Any]] = []
    found = Found({"method": "two_motions", "cranks": steps})
    solution = solve_exactly(MotionTask(timed_poses(task), at_crank))
    for false in solution.rejected:
        if isinstance(false.root, ExactRR) and not false.root.length_squared:
            found.add_family("P on A", 2 if task.pivots else 4)
            found.notes.append("A crank alone meets the points at these turns, with P on its pin.")
    for family in solution.families:
        if family.type == "RR":
            found.add_family("four-bar", max(family.dimension, task.freedom))
    for dyad in solution.dyads:
        if not isinstance(dyad, ExactRR):
            if task.freedom <= 0:
                found.reject("a joint of the crank is at infinity")
        elif vanish(dyad.moving):
            found.reject("the crank at A0 has no length", A0=dyad.fixed)
        else:
            crank, poses = _coupler(task, dyad)
            before = len(found.linkages)
            _complete(found, crank, poses, at_follower)
            place = [float(x.ball()) for x in crank.fixed]
            steps.append({"A0": place, "linkages": len(found.linkages) - before})
    return found


def timed_poses(task: PathTask) -> tuple[Pose, ...]:
    return tuple(Pose(*p, *turn.terms) for p, turn in zip(task.points, task.turns, strict=True))


def _coupler(task: PathTask, dyad: ExactRR) -> tuple[ExactRR, list[Pose]]:
    """The crank as a dyad of the coupler, and the coupler's poses, unturned at the first."""
    first, *later = (minus(dyad.fixed, pose.to_ground(dyad.moving)) for pose in timed_poses(task))
    size = dyad.length_squared
    turns = [(ONE, ZERO), *((dot(first, arm) / size, cross(first, arm) / size) for arm in later)]
    poses = [Pose(*point, *turn) for point, turn in zip(task.points, turns, strict=True)]
    return ExactRR(dyad.fixed, (first[0], first[1]), square(dyad.moving)), poses


def _complete(found: Found, crank: ExactRR, poses: list[Pose], placement: Placement) -> None:
    solution = solve_exactly(MotionTask(tuple(poses), placement))
    for family in solution.families:
        if family.type in _TOPOLOGIES:
            found.add_family(_TOPOLOGIES[family.type], family.dimension)
    for dyad in _others(solution, crank, placed=bool(placement)):
        found.linkages.append([Assembled(crank, dyad, poses)])


def _others(solution: Solution, crank: ExactRR, *, placed: bool) -> list[ExactDyad]:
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
