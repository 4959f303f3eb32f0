"""What somebody says solves a task."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Generic, Self, TypeVar

from algsynth.model.printed import Printed

Numbers = tuple[Printed, ...]


@dataclass(frozen=True)
class Claim:
    """One claimed solution. A kind subclasses it if more can be said than the numbers."""

    type: str
    parts: Mapping[str, Numbers]
    """Its numbers, in groups such as the coordinates of one pivot."""
    name: str | None = None

    @property
    def numbers(self) -> Numbers:
        return tuple(number for part in self.parts.values() for number in part)

    def printed(self) -> Mapping[str, Numbers]:
        """The parts, labelled as a report shows them."""
        return self.parts

    def with_parts(self, changed: Mapping[str, Numbers]) -> Self:
        """A part that is changed to no numbers is dropped."""
        parts = {**self.parts, **changed}
        return replace(self, parts={key: part for key, part in parts.items() if part})

    def mapped(self, change: Callable[[str, Numbers], Numbers]) -> Self:
        return replace(self, parts={key: change(key, part) for key, part in self.parts.items()})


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
