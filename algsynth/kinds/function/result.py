"""The result of `solve` or `fit` on a function task."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypedDict

from algsynth.analysis.fourbar.proved import FourBar
from algsynth.analysis.fourbar.qualities import Qualities
from algsynth.analysis.input_output import Generator
from algsynth.data.record import Record
from algsynth.exact.context import DEFAULT_BUDGET
from algsynth.exact.rounding import Rounded, enclosure, json_number
from algsynth.geometry.angle import InputOutputPair
from algsynth.kinds.function.solution import LONG_TABLE
from algsynth.kinds.function.task import FunctionTask
from algsynth.model.result import Result
from algsynth.model.roots import Family, Rejected

if TYPE_CHECKING:
    from collections.abc import Iterator

    from algsynth.analysis.mechanism import Mechanism
    from algsynth.reports.reproduction import Call
METHODS = {
    "minimax": "minimax on the output error",
    "least-squares": "discrete least squares on the design error",
    "continuous": "continuous least squares on the design error",
}
DIMENSIONS = (
    "input",
    "coupler",
    "output",
    "ground",
    "eccentricity",
    "input_offset",
    "output_offset",
)


@dataclass(frozen=True, kw_only=True)
class Linkage(Record):
    """In floats, or mpmath numbers when `digits` is set. docs/reference/results.md has the keys."""

    type: str
    input: Rounded
    coupler: Rounded
    output: Rounded = None
    ground: Rounded = None
    eccentricity: Rounded = None
    input_offset: Rounded
    output_offset: Rounded = None
    defect: str | None
    branch: int | None
    grashof: str
    input_class: str
    output_class: str
    transmission_angle: list[float] | None = None
    poor: bool | None = None
    error: float | None = None
    error_at: float | None = None
    rms: float | None = None
    design_error: float | None = None
    link_ratio: float | None = None
    within_limits: bool | None = None
    multiplicity: int = 1
    note: str | None = None
    digits: int | None = field(default=None, repr=False)
    exact: Generator = field(repr=False, compare=False)
    """The same linkage in exact numbers, with its position analysis."""
    fourbar: FourBar = field(repr=False, compare=False)
    """The same again as two dyads, at the pairs on which the verdict rests."""

    @property
    def mechanism(self) -> "Mechanism":
        return self.fourbar.driven_by(0).tracing({})

    @property
    def qualities(self) -> Qualities:
        """What the limits judge, with the input driving."""
        return Qualities.of(self.fourbar, self.fourbar.drives[0])

    @property
    def dimensions(self) -> dict[str, Rounded]:
        return {key: value for key in DIMENSIONS if (value := getattr(self, key)) is not None}

    @property
    def enclosures(self) -> dict[str, list[float | str]]:
        """Proved lower and upper bounds on each dimension."""
        return {key: enclosure(value, self.digits) for key, value in self.dimensions.items()}

    def to_dict(self) -> dict[str, Any]:
        numbers = {key: json_number(value, self.digits) for key, value in self.dimensions.items()}
        return super().to_dict() | numbers | {"enclosures": self.enclosures}


class Certificate(TypedDict):
    method: str
    equations: int
    unknowns: int


@dataclass(frozen=True)
class PrecisionPoint(Record):
    x: float
    input: float
    output: float


@dataclass(frozen=True, kw_only=True)
class FunctionResult(Result):
    """The `linkages` that solve or fit a function task, best first, and any `proposals`."""

    task: FunctionTask
    method: str | None = None
    samples: int | None = None
    digits: int | None = None
    count: int | None = None
    precision_points: list[PrecisionPoint] | None = None
    linkages: list[Linkage] = field(default_factory=list)
    families: list[Family[Linkage]] = field(default_factory=list)
    rejected: list[Rejected[None]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    certificate: Certificate | None = None
    budget: int = field(default=DEFAULT_BUDGET, repr=False)
    exact_pairs: tuple[InputOutputPair, ...] = field(default=(), repr=False, compare=False)
    """What `solve` met: the task's pairs less repeats, or the function's precision points."""

    @property
    def exact_linkages(self) -> list[Generator]:
        """`linkages` as exact numbers, in the same order."""
        return [linkage.exact for linkage in self.linkages]

    @cached_property
    def proposals(self) -> list[Linkage]:
        """Good members of a family, or good fits where the most accurate is poor; best first."""
        if self.method:
            from algsynth.kinds.function.fit import good_fits

            return good_fits(self)
        if not self.searches_family:
            return []
        from algsynth.kinds.function.proposals import from_family

        return from_family(self)

    @property
    def searches_family(self) -> bool:
        """A long table's family is searched only if a limit asks for that."""
        limits = self.task.limits
        asked = len(self.exact_pairs) <= LONG_TABLE or limits.typed
        return bool(self.families and limits.proposals and asked)

    @property
    def groups(self) -> dict[str, list[Linkage]]:
        """What is shown, by its noun and in order. Samples stand in for proposals."""
        samples = [sample for family in self.families for sample in family.samples]
        return {
            "Proposal": self.proposals,
            "Linkage": self.linkages,
            "Sample": [] if self.proposals else samples,
        }

    def ranked_mechanisms(self) -> "Iterator[Mechanism]":
        return (linkage.mechanism for group in self.groups.values() for linkage in group)

    def job(self) -> "Call":
        if self.method:
            samples = {"samples": self.samples} if self.samples else {}
            return "fit", {"method": self.method, **samples}
        budget = {} if self.budget == DEFAULT_BUDGET else {"budget": self.budget}
        return "solve", budget | ({"digits": self.digits} if self.digits else {})

    def to_dict(self) -> dict[str, Any]:
        data = self.to_brief_dict()
        if self.proposals or self.families or (self.task.quick_return and "linkages" in data):
            data["proposals"] = [linkage.to_dict() for linkage in self.proposals]
        return data

    def to_brief_dict(self) -> dict[str, Any]:
        data = super().to_dict()
        unknown = ("linkages", "families", "rejected", "notes") * (self.status == "undecided")
        return {key: value for key, value in data.items() if key not in unknown}
