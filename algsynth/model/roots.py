"""What a solver of any kind finds besides isolated solutions."""

from dataclasses import dataclass, field
from typing import Generic, TypedDict, TypeVar

from algsynth.data.record import Record

Member = TypeVar("Member", covariant=True)


@dataclass(frozen=True)
class Family(Record, Generic[Member]):
    """All the infinite real sets of one type. `dimension` is the largest among them."""

    type: str
    dimension: int
    samples: list[Member]
    side: int | None = field(default=None, kw_only=True)
    """Of a four-bar whose sides have their own conditions."""


class FamilySize(TypedDict):
    """A family without its samples."""

    type: str
    dimension: int


@dataclass(frozen=True)
class Rejected(Record, Generic[Member]):
    """A real root of the algebra, or with `dimension` a set of them, that is no solution.

    `type` and `root` are given where it has the form of one.
    """

    type: str | None = field(default=None, kw_only=True)
    reason: str
    dimension: int = 0
    root: Member | None = None
    side: int | None = field(default=None, kw_only=True)


def count_in_words(count: int | None, families: list[FamilySize]) -> str:
    """As in "3", or "1 and RR, PP families"."""
    if not families:
        return str(count)
    kinds = f"{', '.join(f['type'] for f in families)} famil{'ies' if families[1:] else 'y'}"
    return f"{count} and {kinds}" if count else kinds
