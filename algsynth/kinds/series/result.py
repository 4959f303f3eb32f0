"""The results of `solve` and `fit` on a series task."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from algsynth.analysis.fourbar.proved import DyadDrive, FourBar
from algsynth.analysis.record import MechanismRecord
from algsynth.data.record import Record
from algsynth.geometry.dyad import ExactDyad, ExactPR, ExactRP
from algsynth.geometry.pose import Point
from algsynth.kinds.series.task import DRIVERS, PIVOTS, SeriesTask
from algsynth.model.result import Result
from algsynth.model.roots import FamilySize, count_in_words

if TYPE_CHECKING:
    from collections.abc import Iterator

    from algsynth.analysis.mechanism import Mechanism
    from algsynth.reports.reproduction import Call
TOPOLOGY = "two four-bars in series"


def spelt(moves: list[str]) -> str:
    """An assignment in short: "1122" if the first driver makes two moves and then the second."""
    return "".join(str(DRIVERS.index(name) + 1) for name in moves) or "none"


@dataclass(frozen=True, kw_only=True)
class Stage(Record):
    """One `fourbar` as its `drive` sees it. The verdict is proved.

    `pivots` are at the first pose: on the ground for the first stage, and in the intermediate
    frame for the second. `lengths` has those of driver, coupler, follower and base that exist.
    """

    type: str
    grashof: str
    defect: str | None
    lengths: dict[str, float | str]
    link_ratio: float | None
    transmission_angle: list[float] | None
    poor: bool | None = None
    pivots: dict[str, tuple[float, float]]
    exact_poses: list[int] | None = None
    deviation: float | None = None
    """Chung's index: the largest relative change in a crank's length that the poses ask for."""
    fourbar: FourBar = field(repr=False, compare=False)
    drive: DyadDrive = field(repr=False, compare=False)

    @staticmethod
    def of(index: int, fourbar: FourBar, drive: DyadDrive) -> "Stage":
        way = -1 if fourbar.dyads.index(drive.dyad) else 1
        own, other = ("first", "second")[::way]
        names = {"driver": own, "coupler": "coupler", "follower": other, "base": "ground"}
        start, lengths = fourbar.poses[0], fourbar.lengths
        pins: list[Point | None] = []
        for dyad in fourbar.exact_dyads[::way]:
            pins.append(None if isinstance(dyad, ExactPR) else dyad.fixed)
            pins.append(None if isinstance(dyad, ExactRP) else start.to_ground(dyad.moving))
        named = zip(PIVOTS[index], pins, strict=True)
        return Stage(
            type=fourbar.type[::way],
            grashof=fourbar.grashof,
            defect=drive.defect,
            lengths={new: lengths[old] for new, old in names.items() if old in lengths},
            link_ratio=fourbar.link_ratio,
            transmission_angle=drive.transmission_angle,
            poor=drive.poor,
            pivots={name: (float(at[0]), float(at[1])) for name, at in named if at},
            fourbar=fourbar,
            drive=drive,
        )

    @property
    def dyads(self) -> tuple[ExactDyad, ...]:
        """The driver, then the follower."""
        return self.fourbar.exact_dyads[:: -1 if self.fourbar.dyads.index(self.drive.dyad) else 1]

    @property
    def worst_transmission(self) -> float:
        return self.fourbar.worst_transmission(self.drive)


@dataclass(frozen=True)
class Setting(Record):
    """The two inputs at one pose, and the `driver` that moved to get there."""

    pose: int
    driver: str | None
    inputs: tuple[float | None, ...]


@dataclass(frozen=True, kw_only=True)
class Series(MechanismRecord):
    """`poses` are the body's (x, y, angle) as really reached. The errors come from `fit`."""

    moves: list[str]
    stages: tuple[Stage, Stage]
    schedule: list[Setting]
    sampled: bool | None = None
    error: float | None = None
    rms: float | None = None
    angle_error: float | None = None
    errors: list[list[float]] | None = None
    """For each pose, the distance of each tracked point from where it should be."""
    poses: list[tuple[float, float, float]] | None = None

    @property
    def worst_transmission(self) -> float:
        return min(stage.worst_transmission for stage in self.stages)


@dataclass(frozen=True)
class StageTask(Record):
    """What an assignment asks of one stage.

    `displacements` are (x, y, angle) from the first pose, in the stage's base frame. From `solve`,
    `count` is the certified number of isolated dyads, and `fourbars` of four-bars that they make.
    """

    poses: list[int]
    displacements: list[tuple[float, float, float]]
    count: int | None = None
    families: list[FamilySize] | None = None
    fourbars: int | None = None

    @property
    def found(self) -> str:
        return count_in_words(self.count, self.families or [])


@dataclass(frozen=True)
class Assignment(Record):
    """`count` is the number of mechanisms; `infinite` is set instead if they form families."""

    moves: list[str]
    stages: tuple[StageTask, ...]
    count: int | None = None
    infinite: bool | None = None

    @property
    def found(self) -> str:
        return "families" if self.infinite else str(self.count)


@dataclass(frozen=True, kw_only=True)
class SeriesResult(Result):
    """The `mechanisms` that solve or fit a series task, best first, each with its schedule."""

    task: SeriesTask
    method: str | None = None
    count: int | None = None
    infinite: bool | None = None
    mechanisms: list[Series]
    assignments: list[Assignment]
    track: list[tuple[float, float]] | None = None
    exact_poses: list[int] | None = None
    notes: list[str] = field(default_factory=list)
    digits: int | None = None

    def assignment(self, mechanism: Series) -> Assignment:
        return next(entry for entry in self.assignments if entry.moves == mechanism.moves)

    def ranked_mechanisms(self) -> "Iterator[Mechanism]":
        return (series.mechanism for series in self.mechanisms)

    def job(self) -> "Call":
        if self.method:
            return "fit", {"method": self.method, "exact_poses": self.exact_poses}
        return "solve", {"digits": self.digits}
