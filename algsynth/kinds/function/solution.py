"""What the exact solvers find."""

from dataclasses import dataclass, field

from algsynth.analysis.input_output import Generator
from algsynth.model.roots import Family, Rejected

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
class Solution:
    linkages: list[tuple[Generator, int]] = field(default_factory=list)
    """Each with its multiplicity."""
    families: list[Family[Generator]] = field(default_factory=list)
    rejected: list[Rejected[None]] = field(default_factory=list)
