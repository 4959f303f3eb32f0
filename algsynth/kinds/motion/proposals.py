"""A proposed four-bar, and the exact judgement that every search puts its choices to."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from algsynth.aliases import Json
from algsynth.analysis.fourbar.pose_balls import pose_balls
from algsynth.analysis.fourbar.proved import FourBar, four_bar
from algsynth.analysis.fourbar.qualities import score
from algsynth.analysis.mechanism import Mechanism
from algsynth.analysis.transmission import is_poor
from algsynth.data.record import Record
from algsynth.errors import UndecidedError
from algsynth.geometry.dyad import Dyad, ExactDyad
from algsynth.kinds.motion.task import Constraint, MotionTask
from algsynth.model.limits import Limits

SHARE_OF_BUDGET = 10
"""Solving for one choice of a search may take the work budget divided by this."""


@dataclass(frozen=True)
class Proposal(Record):
    """Two exact dyads of the task. The first drives, and is proved free of defects."""

    dyads: list[Dyad]
    constraints: list[tuple[Constraint, ...]]
    """For each dyad, the constraints that single it out when added to the task, if it has any."""
    fourbar: FourBar
    score: float
    poses: list[Json] | None = None
    """With zones: the poses in them that it meets, as a task gives them."""
    reached: list[int] | None = None
    """Those whose x and y are rounded from where the four-bar is, exactly, at their angle."""
    turn_transmission_angle: list[float] | None = None
    """If the limits ask for a full turn: the least and greatest value over all of it."""

    @property
    def judged_angles(self) -> list[float] | None:
        """The range of the transmission angle on which the limits and the score rest."""
        return self.turn_transmission_angle or self.fourbar.drives[0].transmission_angle

    @property
    def poor(self) -> bool:
        return bool(is_poor(self.judged_angles, self.fourbar.angle_unit))

    @property
    def mechanism(self) -> Mechanism:
        return self.fourbar.driven_by(0)


class Placed(NamedTuple):
    """A dyad of a side, and the constraints that single it out from its family."""

    dyad: ExactDyad
    side: int | None
    constraints: tuple[Constraint, ...] = ()


def judged(
    task: MotionTask, first: Placed, second: Placed, limits: Limits, digits: int | None, budget: int
) -> Proposal | None:
    """Two exact dyads of the task, if the first drives them without a defect, within the limits."""
    fourbar = four_bar(
        first.dyad, second.dyad, task.poses, angle_unit=task.angle_unit, budget=budget
    )
    if fourbar is None:
        return None
    pair, drive = (first, second), fourbar.drives[0]
    with suppress(UndecidedError):
        if not drive.defect and limits.admits(own := limits.qualities(fourbar, drive)):
            dyads = [task.round_dyad(placed.dyad, placed.side, digits) for placed in pair]
            merit = float(score(own.transmission, own.link_ratio))
            placements = [placed.constraints for placed in pair]
            angles = fourbar.turn_transmission(drive) if limits.needs_full_turn else None
            return Proposal(dyads, placements, fourbar, merit, turn_transmission_angle=angles)
    return None


def comes_back(task: MotionTask) -> bool:
    """A pose is met again, other than to close a cycle: no driver meets these in order."""
    rows = [row for row, _ in groupby(pose_balls(task.poses).rows)]
    return len(set(rows)) < len(rows) - (len(rows) > 1 and rows[0] == rows[-1])
