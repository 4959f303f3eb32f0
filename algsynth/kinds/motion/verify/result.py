"""The result of `verify` for a motion task."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from algsynth.data.record import Record
from algsynth.geometry.dyad import Dyad
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.motion.verify.claims import DyadClaim
from algsynth.verification.claims import Claims
from algsynth.verification.result import Verification

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from algsynth.reports.document import Block


@dataclass(frozen=True)
class ProposalVerdict(Record):
    """The worst of the verdicts on its poses, its two dyads and its four-bar."""

    verdict: str
    notes: list[str]


@dataclass(frozen=True, kw_only=True, repr=False)
class MotionVerification(Verification):
    task: MotionTask
    solutions: list[Dyad]
    claimed: Claims[DyadClaim] = field(repr=False)
    proposals: list[ProposalVerdict] | None = None
    """Those of a saved result."""

    @property
    def any_wrong(self) -> bool:
        return super().any_wrong or any(p.verdict == "wrong" for p in self.proposals or ())

    def summary(self) -> "list[Block]":
        from algsynth.reports.blocks import sections, sentences

        lines = (
            " ".join([f"Proposal {number}: {proposal.verdict}.", *proposal.notes])
            for number, proposal in enumerate(self.proposals or (), 1)
        )
        return [*super().summary(), *sections({"The proposals": sentences(*lines)})]

    def _figure(self) -> "Figure":
        from algsynth.kinds.motion.verify.figure import draw

        return draw(self)
