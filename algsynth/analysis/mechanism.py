"""A linkage of more than four bars, as it stands at each pose."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

from algsynth.data.record import Record
from algsynth.exact.rounding import Rounded, json_number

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


def link_ratio(joints: Mapping[str, Places], links: Mapping[str, Sequence[str]]) -> float:
    """The longest distance between two joints of one link, over the shortest.

    Joints that share a place make no bar, so they do not count.
    """
    held = (as_complex(joints[name][0] for name in names) for names in links.values())
    spans = [abs(p - q) for places in held for p, q in combinations(places, 2)]
    top = max(spans, default=0.0)
    return top / min((span for span in spans if span > 1e-12 * top), default=math.inf) or 1.0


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
