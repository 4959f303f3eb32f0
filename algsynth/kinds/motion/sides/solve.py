"""`solve` for tasks with sides, crank rotations or a crank length."""

from dataclasses import replace

from algsynth.exact.rounding import rounded
from algsynth.geometry.dyad import Dyad, ExactDyad, ExactRR, round_dyad, standard_vectors
from algsynth.geometry.pose import Pose
from algsynth.kinds.motion.solution import Solution, solve_exactly
from algsynth.kinds.motion.task import MotionTask


def solve_sides(task: MotionTask) -> list[Solution]:
    """The exact solution of each of `task.by_side()`.

    >>> poses = [[0, 0, 0], [2, 1, 25], [3, 3, 55]]
    >>> task = MotionTask.from_dict({"poses": poses, "sides": [{"rotations": [0, 15, 45]}, {}]})
    >>> [(len(side.dyads), bool(side.families)) for side in solve_sides(task)]
    [(1, False), (0, True)]
    """
    sides = task.by_side()
    untyped = [replace(side, dyad_type=None) for side in sides]
    if len(sides) == 2 and untyped[0].to_dict() == untyped[1].to_dict():
        # Solved twice, a dyad of both sides would take an exact proof to be known as one.
        shared = solve_exactly(untyped[0])
        return [shared.narrowed(side) for side in sides]
    return list(map(solve_exactly, sides))


def in_standard_form(
    dyad: ExactDyad, first: Pose, side: int | None, digits: int | None = None
) -> Dyad:
    """The rounded dyad, with its side and, for a crank, W and Z at the `first` pose."""
    found = replace(round_dyad(dyad, digits), side=side)
    if not isinstance(dyad, ExactRR):
        return found
    vectors = standard_vectors(dyad, first)
    crank, arm = (tuple(rounded(x, digits) for x in vector) for vector in vectors)
    return replace(found, W=crank, Z=arm)
