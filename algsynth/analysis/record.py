"""A mechanism as results show it: rounded, at each of its positions."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import TypedDict

from algsynth.aliases import Json
from algsynth.analysis.mechanism import Mechanism
from algsynth.data.record import Record
from algsynth.exact.rounding import Rounded, json_number, rounded

JointPath = list[tuple[Rounded, Rounded]]
"""Ground coordinates, one pair for each position."""


@dataclass(frozen=True)
class Slide(Record):
    """A prismatic joint: `block` slides on `guide`. It has a unit direction at each pose."""

    block: str
    guide: str
    direction: list[tuple[float, float]]


@dataclass(frozen=True, kw_only=True)
class MechanismRecord(Record):
    """`joints` and `links` hold the revolute joints, and `slides` the prismatic ones."""

    topology: str
    defect: str | None
    link_ratio: float
    joints: dict[str, JointPath]
    links: dict[str, list[str]]
    slides: dict[str, Slide]
    within_limits: bool | None = None
    """Whether it keeps the limits, if any were given."""
    digits: int | None = field(default=None, repr=False)
    mechanism: Mechanism = field(repr=False, compare=False)
    """The same linkage in exact numbers."""

    def to_dict(self) -> Json:
        joints = {
            name: [[json_number(value, self.digits) for value in place] for place in places]
            for name, places in self.joints.items()
        }
        return super().to_dict() | {"joints": joints}


class Geometry(TypedDict):
    """The fields of a record that follow from its mechanism."""

    link_ratio: float
    joints: dict[str, JointPath]
    links: dict[str, list[str]]
    slides: dict[str, Slide]
    digits: int | None
    mechanism: Mechanism


def geometry(mechanism: Mechanism, digits: int | None, *, tracers: bool = False) -> Geometry:
    """`tracers` lists those points too."""
    joints = {
        name: [(rounded(x, digits), rounded(y, digits)) for x, y in joint.path]
        for name, joint in mechanism.joints.items()
        if not joint.sliding and (tracers or not joint.is_tracer)
    }
    links = {link: [p for p in held if p in joints] for link, held in mechanism.held.items()}
    slides = {
        name: Slide(block, guide, [(z.real, z.imag) for z in mechanism.joints[name].rounded_path])
        for name, (guide, block) in mechanism.slides.items()
    }
    lengths = bars(joints, links.values())
    return Geometry(
        link_ratio=max(lengths) / min(lengths) if lengths else 1.0,
        joints=joints,
        links=links,
        slides=slides,
        digits=digits,
        mechanism=mechanism,
    )


def bars(joints: Mapping[str, JointPath], links: Iterable[Sequence[str]]) -> list[float]:
    """The distances between two joints of one link. Joints that share a place make no bar."""
    start = {name: complex(*map(float, places[0])) for name, places in joints.items()}
    spans = [abs(start[p] - start[q]) for held in links for p, q in combinations(held, 2)]
    longest = max(spans, default=0.0)
    return [span for span in spans if span > 1e-12 * longest]
