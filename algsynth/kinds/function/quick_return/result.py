"""The result of `solve` on a quick-return task."""

from dataclasses import dataclass, field
from functools import cached_property

from algsynth.kinds.function.quick_return.equations import Layout
from algsynth.kinds.function.result import FunctionLinkage, FunctionResult


@dataclass(frozen=True, kw_only=True)
class QuickReturnLinkage(FunctionLinkage):
    """Its swing or stroke and its time ratio are exactly the task's."""

    swing: float | None = None
    stroke: float | None = None
    time_ratio: float
    dead_positions: list[float]
    """The input where the crank and coupler are extended, and where they are folded."""
    forward_turn: float
    """The crank's anticlockwise turn from the first of those to the second."""


@dataclass(frozen=True, kw_only=True)
class QuickReturnResult(FunctionResult):
    layouts: tuple[Layout, ...] = field(default=(), repr=False, compare=False)

    @cached_property
    def proposals(self) -> list[FunctionLinkage]:
        """Those within the limits, the best least transmission angle first."""
        from algsynth.kinds.function.quick_return.solve import propose

        return propose(self)

    @property
    def groups(self) -> dict[str, list[FunctionLinkage]]:
        """Without a family, the proposals are only the linkages again."""
        return super().groups if self.families else {"Linkage": self.linkages}
