"""What the exact solvers find."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from algsynth.aliases import Json
from algsynth.model.roots import Family, Rejected

Member = TypeVar("Member")
Other = TypeVar("Other")

MOST_SAMPLES = 4
LONG_TABLE = 100
"""With more pairs, each member's verdicts cost as much as the whole count, so few are given."""


GROUND_LINK: Rejected[None] = Rejected(
    "the input and output links have no length, and the coupler is the ground link"
)


def zero_link(side: str, dimension: int) -> Rejected[None]:
    return Rejected(f"the {side} link has no length", dimension)


def infinite_links(sides: list[str], dimension: int) -> Rejected[None]:
    if len(sides) > 1:
        return Rejected(
            "both links are infinite: the output only keeps step with the input", dimension
        )
    return Rejected(f"the {sides[0]} link is infinite, so that a joint is a slider", dimension)


@dataclass
class Synthesis(Generic[Member]):
    linkages: list[tuple[Member, int]] = field(default_factory=list)
    """Each with its multiplicity."""
    families: list[Family[Member]] = field(default_factory=list)
    rejected: list[Rejected[None]] = field(default_factory=list)
    doubt: str | None = None
    """Why there may be more."""
    certificate: Json | None = None
    """The engine's, where it isolated the roots."""

    @property
    def isolated(self) -> list[Member]:
        return [linkage for linkage, _ in self.linkages]

    @property
    def samples(self) -> list[Member]:
        return [member for family in self.families for member in family.samples]

    def mapped(
        self, change: Callable[[Member], Other], most_samples: int | None = None
    ) -> "Synthesis[Other]":
        """With each linkage and sample in another form."""
        return Synthesis(
            [(change(linkage), multiplicity) for linkage, multiplicity in self.linkages],
            [
                Family(family.type, family.dimension, [*map(change, family.samples[:most_samples])])
                for family in self.families
            ],
            self.rejected,
            self.doubt,
            self.certificate,
        )
