"""What the exact solvers find."""

from dataclasses import dataclass, field
from typing import NamedTuple

from algsynth.analysis.input_output import Generator
from algsynth.data.record import Record

MOST_SAMPLES = 4


@dataclass(frozen=True)
class Rejected(Record):
    """A real root of the algebra, or with `dimension` a set of them, that is no linkage."""

    reason: str
    dimension: int = 0


GROUND_LINK = Rejected(
    "the input and output links have no length, and the coupler is the ground link"
)


def zero_link(side: str, dimension: int) -> Rejected:
    return Rejected(f"the {side} link has no length", dimension)


def infinite_links(sides: list[str], dimension: int) -> Rejected:
    if len(sides) > 1:
        return Rejected(
            "both links are infinite: the output only keeps step with the input", dimension
        )
    return Rejected(f"the {sides[0]} link is infinite, so that a joint is a slider", dimension)


class ExactFamily(NamedTuple):
    dimension: int
    samples: list[Generator]


@dataclass
class Solution:
    linkages: list[tuple[Generator, int]] = field(default_factory=list)
    """Each with its multiplicity."""
    families: list[ExactFamily] = field(default_factory=list)
    rejected: list[Rejected] = field(default_factory=list)
