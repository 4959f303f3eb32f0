"""Says in plain words what each side of a task comes to, and what to do about it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from algsynth.exact.linear import Echelon
from algsynth.kinds.motion.description import describe_motion
from algsynth.kinds.motion.rows import FIXED, MOVING, SCALE, rotation_rows
from algsynth.kinds.motion.solution import MotionSolution
from algsynth.words import counted

if TYPE_CHECKING:
    from algsynth.kinds.motion.sides.result import SidedResult


_ONE_CHOICE = {
    "RR": "A crank rotation, a crank_length or a pivot on a line",
    "PR": "A slider_direction or a moving_pivot_on_line",
    "RP": "A moving_line_through or a fixed_pivot_on_line",
}


def side_name(side: int | None) -> str:
    """People count sides from 1, as they do poses and dyads."""
    return "The dyad" if side is None else f"Side {side + 1}"


def describe(result: SidedResult) -> list[str]:
    notes = describe_motion(result.task, None)
    for side, part in result.numbered:
        if advice := _advice(part.solution):
            notes.append(f"{side_name(side)} {advice}")
    return notes


def _advice(solution: MotionSolution) -> str | None:
    task = solution.task
    singular = _singular_turns(solution)
    if free := solution.free_choices:
        cause = f" ({singular})" if singular else ""
        ones = _ONE_CHOICE[next(f.type for f in solution.families if f.type != "PP")]
        twos = ", and a given pivot takes two" * (free > 1)
        return f"has {counted(free, 'free choice')} left{cause}. {ones} takes one{twos}."
    if solution.dyads or solution.families:
        return None
    if task.equations > 5:
        return (
            f"has no solution: its {task.equations} conditions are more than the five that a dyad"
            " can meet as a rule. Leave some of them free."
        )
    if singular:
        return f"has no solution, since {singular}. Choose other rotations."
    if any(root.type == "RR" for root in solution.rejected):
        return "has no solution but a crank of no length, at a pole. Change one of its choices."
    return "has no real solution. Change one of its choices."


def _singular_turns(solution: MotionSolution) -> str | None:
    """Whether one or two given turns fail to fix as many of W and Z."""
    rows = rotation_rows(solution.task)
    if not rows or len(rows) > 4 or (rank := Echelon(rows, (*MOVING, *FIXED)).rank) == len(rows):
        return None
    if Echelon(rows, (*MOVING, *FIXED, SCALE)).rank == rank:
        return "its rotations make the standard-form equations dependent"
    return "its rotations make the standard-form equations singular"
