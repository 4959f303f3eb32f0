"""The result of `solve` on a system."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from algsynth.aliases import Json
from algsynth.exact.real import Real
from algsynth.exact.rounding import Rounded, json_number
from algsynth.kinds.system.task import SystemTask
from algsynth.model.counted import CountedResult

if TYPE_CHECKING:
    from algsynth.reports.document import Block
    from algsynth.reports.reproduction import Call


@dataclass(frozen=True, kw_only=True)
class SystemResult(CountedResult):
    """`solutions` are the distinct real ones that are isolated, in order of their values."""

    task: SystemTask
    solutions: list[dict[str, Rounded]] = field(default_factory=list)
    multiplicities: list[int | None] = field(default_factory=list)
    """One for each solution, or None where the proof does not give it."""
    complex_count: int | None = None
    """The number of distinct complex solutions, real ones included."""
    dimension: int | None = None
    """Of the complex solutions, if they are infinitely many."""
    infinite: bool = False
    """Whether the real solutions are proved to be infinitely many."""
    notes: list[str] = field(default_factory=list)
    digits: int | None = None
    exact: list[tuple[Real, ...]] = field(default_factory=list, repr=False, compare=False)

    def summary(self) -> "list[Block]":
        """Of an infinite set, there is no doubt to voice that there may be more."""
        return self._summary() if self.infinite else super().summary()

    def job(self) -> "Call":
        return "solve", {"digits": self.digits}

    def to_dict(self) -> Json:
        solutions = [
            {name: json_number(value, self.digits) for name, value in solution.items()}
            for solution in self.solutions
        ]
        return super().to_dict() | {"solutions": solutions, "angles": list(self.task.angles)}
