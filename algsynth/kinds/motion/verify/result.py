"""The result of `verify` for a motion task."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from algsynth.geometry.dyad import Dyad
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.motion.verify.claims import DyadClaim
from algsynth.verification.claims import Claims
from algsynth.verification.result import Verification

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, kw_only=True, repr=False)
class MotionVerification(Verification):
    dimensions = ("fixed", "moving", "line", "length", "W", "Z")
    error_meaning = "distance from its circle or line over the poses"

    task: MotionTask
    solutions: list[Dyad]
    claimed: Claims[DyadClaim] = field(repr=False)

    @property
    def missed(self) -> list[Dyad]:
        return [self.solutions[index] for index in self.missed_indices]

    def _figure(self) -> "Figure":
        from algsynth.kinds.motion.verify.figure import draw

        return draw(self)
