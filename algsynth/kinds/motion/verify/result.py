"""The result of `verify` for a motion task."""

from dataclasses import dataclass, field

from algsynth.geometry.dyad import Dyad
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.motion.verify.claims import DyadClaim
from algsynth.verification.claims import Claims
from algsynth.verification.result import Verification


@dataclass(frozen=True, kw_only=True, repr=False)
class MotionVerification(Verification):
    dimensions = ("fixed", "moving", "line", "length")

    task: MotionTask
    solutions: list[Dyad]
    claimed: Claims[DyadClaim] = field(repr=False)

    @property
    def missed(self) -> list[Dyad]:
        return [self.solutions[index] for index in self.missed_indices]
