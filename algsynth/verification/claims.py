"""What somebody says solves a task."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Generic, Protocol, TypeVar

from algsynth.model.printed import Printed

Numbers = tuple[Printed, ...]


class Claim(Protocol):
    """One claimed solution. Each kind of task has its own record."""

    def printed(self) -> Mapping[str, Numbers]:
        """Its numbers as they were given, each group under a label."""


C_co = TypeVar("C_co", bound=Claim, covariant=True)


@dataclass(frozen=True)
class FourBarClaim:
    """Two claimed dyads, by index, and whatever is said of the four-bar that they make."""

    dyads: tuple[int, int]
    grashof: str | None = None
    defects: dict[int, str | None] = field(default_factory=dict)
    """The defect said to come with each driving dyad."""
    type: str | None = None


@dataclass(frozen=True)
class Claims(Generic[C_co]):
    entries: tuple[C_co, ...] = ()
    fourbars: tuple[FourBarClaim, ...] = ()
    reading: tuple[str, ...] = ()
    source: object = None
    """A document or an expression that reads as these claims."""
