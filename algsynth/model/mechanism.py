"""A linkage of more than four bars, as it stands at each pose."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

from algsynth.exact.rounding import Rounded, json_number
from algsynth.model.result import Record

Places = list[tuple[Rounded, Rounded]]
"""Ground coordinates, one pair for each pose."""

_SEVERITY = (None, "order", "branch", "circuit", "undecided")


def severity(defect: str | None) -> int:
    """A sort key that puts the defect-free first."""
    return _SEVERITY.index(defect)


def count_in_words(count: int | None, families: Sequence[Mapping[str, Any]]) -> str:
    """As in "3", or "1 and RR, PP families"."""
    if not families:
        return str(count)
    kinds = f"{', '.join(f['type'] for f in families)} famil{'ies' if families[1:] else 'y'}"
    return f"{count} and {kinds}" if count else kinds


def as_complex(places: Iterable[Sequence[Rounded]]) -> list[complex]:
    return [complex(float(x), float(y)) for x, y in places]


def spans(joints: Mapping[str, Places], names: Sequence[str]) -> list[float]:
    """The distance between each two of these joints, at the first pose."""
    return [abs(p - q) for p, q in combinations(as_complex(joints[n][0] for n in names), 2)]


def length_ratio(longest: Iterable[float], shortest: Iterable[float]) -> float:
    """Joints that share a place make no bar, so they do not count."""
    top = max(longest, default=0.0)
    return top / min((s for s in shortest if s > 1e-12 * top), default=math.inf) or 1.0


@dataclass(frozen=True)
class Slide(Record):
    """A prismatic joint: `block` slides on `guide`. It has a unit direction at each pose."""

    block: str
    guide: str
    direction: list[tuple[float, float]]


@dataclass(frozen=True, kw_only=True)
class Mechanism(Record):
    """`joints` and `links` hold the revolute joints, and `slides` the prismatic ones."""

    topology: str
    defect: str | None
    link_ratio: float
    joints: dict[str, Places]
    links: dict[str, list[str]]
    slides: dict[str, Slide]
    digits: int | None = field(default=None, repr=False)

    def to_dict(self) -> dict[str, Any]:
        joints = {
            name: [[json_number(value, self.digits) for value in place] for place in places]
            for name, places in self.joints.items()
        }
        return super().to_dict() | {"joints": joints}
