"""The result of `verify` for a function task."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from algsynth.kinds.function.result import FunctionLinkage
from algsynth.kinds.function.task import FunctionTask
from algsynth.kinds.function.verify.claims import LinkageClaim
from algsynth.verification.claims import Claims
from algsynth.verification.result import Verification

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, kw_only=True, repr=False)
class FunctionVerification(Verification):
    task: FunctionTask
    solutions: list[FunctionLinkage]
    claimed: Claims[LinkageClaim] = field(repr=False)

    def _figure(self) -> "Figure":
        from algsynth.kinds.function.verify.figure import draw

        return draw(self)
