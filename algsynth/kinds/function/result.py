"""The result of `solve` or `fit` on a function task."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from algsynth.aliases import Json
from algsynth.analysis.fourbar.proved import FourBar
from algsynth.analysis.fourbar.qualities import Qualities
from algsynth.analysis.input_output import Generator
from algsynth.analysis.transmission import clearance
from algsynth.data.record import Record
from algsynth.errors import InputError
from algsynth.exact.context import DEFAULT_BUDGET
from algsynth.exact.real import Real
from algsynth.exact.rounding import Rounded, enclosure, json_number, rounded
from algsynth.geometry.angle import InputOutputPair
from algsynth.kinds.function.solution import LONG_TABLE
from algsynth.kinds.function.task import FunctionTask
from algsynth.model.result import Result
from algsynth.model.roots import Family, Rejected

if TYPE_CHECKING:
    from collections.abc import Iterator

    from algsynth.analysis.mechanism import Mechanism
    from algsynth.kinds.function.spherical.generator import SphericalGenerator
    from algsynth.reports.reproduction import Call

METHODS = {
    "minimax": "minimax on the output error",
    "least-squares": "discrete least squares on the design error",
    "continuous": "continuous least squares on the design error",
}


@dataclass(frozen=True, kw_only=True)
class FunctionLinkage(Record):
    """A view of a `generator`, in floats, or in mpmath numbers when `digits` is set.

    A spherical one's lengths are arcs. It has no `branch` or classes of links, and its `error` is
    an estimate. docs/reference/results.md has the keys.
    """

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
    input_class: str | None = None
    output_class: str | None = None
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
    generator: Generator | SphericalGenerator = field(repr=False, compare=False)
    fourbar: FourBar = field(repr=False, compare=False)
    """The verdicts on the generator, at the pairs for which it was found."""

    @staticmethod
    def of(
        generator: Generator | SphericalGenerator,
        dimensions: Mapping[str, Real],
        fourbar: FourBar,
        digits: int | None,
    ) -> FunctionLinkage:
        """Rounding is done here and now, since it counts against the job's work budget."""
        drive = fourbar.drives[0]
        sizes = {key: rounded(value, digits) for key, value in dimensions.items()}
        return FunctionLinkage(
            type=generator.type,
            input=sizes["input"],
            coupler=sizes["coupler"],
            output=sizes.get("output"),
            ground=sizes.get("ground"),
            eccentricity=sizes.get("eccentricity"),
            input_offset=sizes["input_offset"],
            output_offset=sizes.get("output_offset"),
            defect=drive.defect,
            branch=None,
            grashof=fourbar.grashof,
            transmission_angle=drive.transmission_angle,
            poor=drive.poor,
            digits=digits,
            generator=generator,
            fourbar=fourbar,
        )

    @property
    def exact(self) -> Generator:
        """A planar linkage in exact numbers, with its position analysis."""
        if not isinstance(self.generator, Generator):
            raise InputError("exact position analysis is for planar linkages")
        return self.generator

    @property
    def least_transmission(self) -> float:
        """How near it comes to a dead centre, in the task's unit; 0 with a defect."""
        return clearance(self.transmission_angle, self.fourbar.angle_unit)

    @property
    def mechanism(self) -> Mechanism:
        return self.fourbar.driven_by(0).tracing({})

    @property
    def qualities(self) -> Qualities:
        """What the limits judge, with the input driving."""
        return Qualities.of(self.fourbar, self.fourbar.drives[0])

    @property
    def dimensions(self) -> dict[str, Rounded]:
        every = {
            "input": self.input,
            "coupler": self.coupler,
            "output": self.output,
            "ground": self.ground,
            "eccentricity": self.eccentricity,
            "input_offset": self.input_offset,
            "output_offset": self.output_offset,
        }
        return {key: value for key, value in every.items() if value is not None}

    @property
    def enclosures(self) -> dict[str, list[float | str]]:
        """Proved lower and upper bounds on each dimension."""
        return {key: enclosure(value, self.digits) for key, value in self.dimensions.items()}

    def to_dict(self) -> Json:
        numbers = {key: json_number(value, self.digits) for key, value in self.dimensions.items()}
        data = super().to_dict() | numbers | {"enclosures": self.enclosures}
        if not isinstance(self.generator, Generator):
            del data["branch"], data["multiplicity"]
        return data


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
    at_least: int | None = None
    """In place of `count`, if the result is partial."""
    precision_points: list[PrecisionPoint] | None = None
    linkages: list[FunctionLinkage] = field(default_factory=list)
    families: list[Family[FunctionLinkage]] = field(default_factory=list)
    rejected: list[Rejected[None]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    certificate: Json | None = None
    budget: int = field(default=DEFAULT_BUDGET, repr=False)
    exact_pairs: tuple[InputOutputPair, ...] = field(default=(), repr=False, compare=False)
    """What `solve` met: the task's pairs less repeats, or the function's precision points."""

    @property
    def exact_linkages(self) -> list[Generator]:
        """Planar `linkages` as exact numbers, in the same order."""
        return [linkage.exact for linkage in self.linkages]

    @cached_property
    def proposals(self) -> list[FunctionLinkage]:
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
        return bool(self.families and limits.proposals and asked and not self.task.spherical)

    @property
    def groups(self) -> dict[str, list[FunctionLinkage]]:
        """What is shown, by its noun and in order. Samples stand in for proposals."""
        samples = [sample for family in self.families for sample in family.samples]
        return {
            "Proposal": self.proposals,
            "Linkage": self.linkages,
            "Sample": [] if self.proposals else samples,
        }

    @property
    def named_linkages(self) -> dict[str, FunctionLinkage]:
        """The same one by one, as "Proposal 1" and so on."""
        return {
            f"{noun} {number}": linkage
            for noun, linkages in self.groups.items()
            for number, linkage in enumerate(linkages, 1)
        }

    def ranked_mechanisms(self) -> Iterator[Mechanism]:
        planar = [] if self.task.spherical else self.named_linkages.values()
        return (linkage.mechanism for linkage in planar)

    def job(self) -> Call:
        if self.method:
            samples = {"samples": self.samples} if self.samples else {}
            return "fit", {"method": self.method, **samples}
        budget = {} if self.budget == DEFAULT_BUDGET else {"budget": self.budget}
        return "solve", budget | ({"digits": self.digits} if self.digits else {})

    def to_dict(self) -> Json:
        data = self.to_brief_dict()
        may_propose = self.families or (self.task.quick_return and "linkages" in data)
        if self.proposals or (may_propose and not self.task.spherical):
            data["proposals"] = [linkage.to_dict() for linkage in self.proposals]
        return data

    def to_brief_dict(self) -> Json:
        data = super().to_dict()
        if self.status == "undecided":
            del data["linkages"], data["families"], data["rejected"], data["notes"]
        elif self.task.spherical:
            del data["notes"]
        return data
