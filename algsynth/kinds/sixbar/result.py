"""The result of `solve` on a six-bar task."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypedDict

from algsynth.aliases import Json
from algsynth.analysis.drive import Drive, severity
from algsynth.analysis.record import MechanismRecord
from algsynth.data.record import Record
from algsynth.kinds.sixbar.task import SixbarTask
from algsynth.model.result import Result
from algsynth.model.roots import Family, FamilySize, count_in_words

if TYPE_CHECKING:
    from collections.abc import Iterator

    from algsynth.analysis.mechanism import Mechanism
    from algsynth.reports.reproduction import Call
Names = tuple[str, str]


@dataclass(frozen=True, kw_only=True)
class Sixbar(MechanismRecord):
    """`attachments` names the links that each added link joins, and `dyads` gives their types.

    `defect` is that of the best of `drives`.
    """

    elbow: str
    attachments: tuple[Names, Names]
    dyads: tuple[str, str]
    drives: list[Drive]
    defect_method: str
    """It is "proved", or "numerical" where the motion could not be followed with proof."""

    @property
    def drive(self) -> Drive:
        return min(self.drives, key=lambda drive: severity(drive.defect))

    @property
    def added(self) -> list[str]:
        """Each added link in words, as in "RR link1-body"."""
        return [f"{t} {a}-{b}" for t, (a, b) in zip(self.dyads, self.attachments, strict=True)]

    def rank(self) -> tuple[bool, int, float]:
        return not self.within_limits, severity(self.defect), self.link_ratio


class FirstDyad(TypedDict):
    links: Names
    dyad: int


@dataclass(frozen=True)
class StepCount(Record):
    """The certified count of the dyads that join two links.

    `roots` are the isolated real ones; `existing` of them are links already, and `count` are new.
    `after` says which first dyad is `added1` here: the links that it joins, and its index.
    """

    elbow: str
    links: Names
    roots: int
    existing: int
    count: int
    families: list[FamilySize]
    after: FirstDyad | None = None

    @property
    def found(self) -> str:
        return count_in_words(self.count, self.families)


@dataclass(frozen=True)
class GroupCount(Record):
    """The six-bars of one elbow and one pair of attachments.

    `count` are isolated. `rejected` more pairs of dyads have a rigid part or a second freedom.
    """

    elbow: str
    topology: str
    attachments: tuple[Names, Names]
    count: int
    rejected: int


@dataclass(frozen=True)
class SixbarFamily(Family[Sixbar]):
    """A group with infinitely many six-bars, since an added dyad is one of a family.

    `type` and `dimension` are those of the largest such family of dyads; `steps` lists them all.
    """

    type: str = field(repr=False)
    dimension: int = field(repr=False)
    elbow: str
    topology: str
    attachments: tuple[Names, Names]

    def to_dict(self) -> Json:
        data = super().to_dict()
        data["samples"] = data.pop("samples")  # after the short keys that say whose they are
        return data


@dataclass(frozen=True, kw_only=True)
class SixbarResult(Result):
    """The six-bars as `mechanisms`; if it is undecided, those of the steps that were settled."""

    task: SixbarTask
    count: int | None = None
    mechanisms: list[Sixbar] = field(default_factory=list)
    families: list[SixbarFamily] = field(default_factory=list)
    groups: list[GroupCount] = field(default_factory=list)
    steps: list[StepCount] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    defect_method: str = "numerical"
    digits: int | None = None

    @property
    def shown(self) -> list[Sixbar]:
        """The isolated six-bars, best first; without any, the families' samples."""
        samples = (sample for family in self.families for sample in family.samples)
        return self.mechanisms or sorted(samples, key=Sixbar.rank)

    def ranked_mechanisms(self) -> "Iterator[Mechanism]":
        return (sixbar.mechanism for sixbar in self.shown)

    def job(self) -> "Call":
        return "solve", {"digits": self.digits}
