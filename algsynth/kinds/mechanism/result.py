"""The result of `analyse`."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from algsynth.aliases import Json
from algsynth.data.record import Record
from algsynth.kinds.mechanism.task import MechanismTask
from algsynth.model.curve import Curve
from algsynth.model.result import Result

if TYPE_CHECKING:
    from collections.abc import Iterator

    from algsynth.analysis.mechanism import Mechanism
    from algsynth.kinds.mechanism.kinematics import Kinematics
    from algsynth.reports.reproduction import Call

Series = list[float | None]
"""A value at each input; None where there is none."""
Vectors = list[tuple[float, float] | None]


@dataclass(frozen=True)
class Configuration(Record):
    """One assembly. `enclosures` holds proved bounds on each coordinate of `joints`."""

    joints: dict[str, list[float | str]]
    enclosures: dict[str, list[list[float | str]]]
    turns: dict[str, float]
    travels: dict[str, float]
    """Of each link and each slide, from the drawing. They are estimates."""
    drawn: bool
    """Whether it is the one on the branch that is followed."""


@dataclass(frozen=True)
class AssurGroup(Record):
    """`counts` has its number of ways to close, on each way of the groups before it."""

    links: tuple[str, ...]
    counts: list[int]
    method: str


@dataclass(frozen=True)
class Stop(Record):
    """An end of the branch. The motion is proved as far as the input `reached`."""

    type: str
    input: float
    proved: bool
    reached: float
    joints: dict[str, tuple[float, float]]
    enclosure: tuple[float, float] | None = None


@dataclass(frozen=True)
class Swing(Record):
    """The least and greatest angle or travel of a link, and the inputs at which it has them."""

    range: tuple[float, float]
    inputs: tuple[float, float]
    swing: float
    time_ratio: float | None
    """The longer stroke's time over the shorter's, if the driver turns for ever."""


@dataclass(frozen=True)
class FourBarClass(Record):
    type: str
    grashof: str
    shape: str | None = None


@dataclass(frozen=True, kw_only=True)
class Analysis(Result):
    """What `analyse` gives. docs/analysis.md says which of its attributes are proved."""

    task: MechanismTask
    mobility: int = 1
    assemblies: int | None = None
    count: int | None = None
    """The same, if the whole result is certified; if not, there is `at_least`."""
    at_least: int | None = None
    at: float | str | None = None
    infinite_sets: int = 0
    configurations: list[Configuration] = field(default_factory=list)
    groups: list[AssurGroup] = field(default_factory=list)
    fourbar: FourBarClass | None = None

    input_limits: tuple[float | None, float | None] | None
    stops: list[Stop]
    period: float | None = None
    proved_steps: int

    inputs: list[float]
    joints: dict[str, Vectors]
    radius: Series
    velocities: dict[str, Vectors]
    accelerations: dict[str, Vectors]
    angles: dict[str, Series]
    angular_velocities: dict[str, Series]
    angular_accelerations: dict[str, Series]
    travels: dict[str, Series]
    sliding_velocities: dict[str, Series]
    sliding_accelerations: dict[str, Series]
    transmission_angles: dict[str, Series]
    transmission_ranges: dict[str, tuple[float, float]]
    output: str | None = None
    mechanical_advantage: Series | None = None
    driving_torque: Series | None = None
    swings: dict[str, Swing]

    input_output: Curve | None = None
    curves: dict[str, Curve] = field(default_factory=dict)
    cognates: list[Json] = field(default_factory=list)
    symbolic: dict[str, str] | None = None
    notes: list[str] = field(default_factory=list)
    digits: int | None = None

    kinematics: Kinematics = field(repr=False, compare=False)
    options: dict[str, object] = field(repr=False, compare=False, default_factory=dict)

    @property
    def swing(self) -> float | None:
        """That of the output; None if it turns for ever."""
        return self.swings[self.output].swing if self.output in self.swings else None

    @property
    def time_ratio(self) -> float | None:
        return self.swings[self.output].time_ratio if self.output in self.swings else None

    def ranked_mechanisms(self) -> Iterator[Mechanism]:
        """The linkage itself, and then its cognates."""
        yield replace(self.task.loops.mechanism, closed_form=self.kinematics.movement)
        yield from (MechanismTask.from_dict(other).loops.mechanism for other in self.cognates)

    def _doubt(self) -> str:
        if self.assemblies is None:
            return super()._doubt()
        return f"That count is proved, but {self.reason}."

    def job(self) -> Call:
        return "analyse", self.options

    def to_dict(self) -> Json:
        return super().to_dict() | {"swing": self.swing, "time_ratio": self.time_ratio}

    def to_csv(self) -> str:
        """A row for each input, and a column for each quantity."""
        from algsynth.kinds.mechanism.columns import csv_text

        return csv_text(self)
