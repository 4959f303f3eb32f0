"""`solve` for a spherical function generator, and its result."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from algsynth.aliases import Json
from algsynth.analysis.drive import severity
from algsynth.analysis.spherical import SphericalFourBar, spherical_four_bar
from algsynth.data.record import Record
from algsynth.errors import InputError, UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.exact.rounding import Rounded, enclosure, json_number, rounded
from algsynth.geometry.angle import InputOutputPair
from algsynth.kinds.function.solve import without_repeats
from algsynth.kinds.function.spherical.generator import SphericalGenerator
from algsynth.kinds.function.spherical.synthesis import synthesise
from algsynth.kinds.function.spherical.task import SphericalFunctionTask
from algsynth.kinds.function.target import Curve, precision_pairs
from algsynth.model.counted import CountedResult
from algsynth.model.roots import Family, Rejected
from algsynth.model.task import Task

if TYPE_CHECKING:
    from algsynth.reports.reproduction import Call

ARCS = ("input", "coupler", "output", "ground")
DIMENSIONS = (*ARCS, "input_offset", "output_offset")
_SAMPLES = 200
_SHARE_OF_BUDGET = 20


@dataclass(frozen=True, kw_only=True)
class SphericalLinkage(Record):
    """Arcs and offsets in the task's unit. The verdict is for the input link as the driver."""

    type: str = "RRRR"
    input: Rounded
    coupler: Rounded
    output: Rounded
    ground: Rounded
    input_offset: Rounded
    output_offset: Rounded
    defect: str | None
    grashof: str
    transmission_angle: list[float] | None = None
    poor: bool | None = None
    error: float | None = None
    """For a function: an estimate of the largest error in the output, if it closes throughout."""
    digits: int | None = field(default=None, repr=False)
    exact: SphericalGenerator = field(repr=False, compare=False)
    fourbar: SphericalFourBar = field(repr=False, compare=False)

    @property
    def dimensions(self) -> dict[str, Rounded]:
        return {key: getattr(self, key) for key in DIMENSIONS}

    def to_dict(self) -> dict[str, Any]:
        numbers, bounds = (
            {k: form(v, self.digits) for k, v in self.dimensions.items()}
            for form in (json_number, enclosure)
        )
        return super().to_dict() | numbers | {"enclosures": bounds}


@dataclass(frozen=True, kw_only=True)
class SphericalFunctionResult(CountedResult):
    task: SphericalFunctionTask
    linkages: list[SphericalLinkage] = field(default_factory=list)
    families: list[Family[SphericalLinkage]] = field(default_factory=list)
    rejected: list[Rejected[None]] = field(default_factory=list)
    digits: int | None = None
    exact_pairs: tuple[InputOutputPair, ...] = field(default=(), repr=False, compare=False)

    @property
    def shown(self) -> list[SphericalLinkage]:
        return self.linkages or [sample for family in self.families for sample in family.samples]

    def job(self) -> "Call":
        return "solve", {"digits": self.digits}


def wanted_curve(task: SphericalFunctionTask) -> list[tuple[float, float]]:
    """Inputs and outputs in radians, all along a task's function; none if it has only pairs."""
    curve = Curve(task) if task.target else None
    return [curve.floats(2 * n / _SAMPLES - 1) for n in range(_SAMPLES + 1)] if curve else []


def errors(
    generator: SphericalGenerator, pair: InputOutputPair, wanted: Sequence[tuple[float, float]]
) -> list[float]:
    found = generator.outputs(pair, [angle for angle, _ in wanted])
    return [math.remainder(y - goal, math.tau) for y, (_, goal) in zip(found, wanted, strict=True)]


def record(
    generator: SphericalGenerator,
    task: SphericalFunctionTask,
    pairs: Sequence[InputOutputPair],
    digits: int | None = None,
    budget: int = DEFAULT_BUDGET,
) -> SphericalLinkage:
    with work_budget(max(1, budget // _SHARE_OF_BUDGET)):
        fourbar = spherical_four_bar(
            *generator.cranks(pairs), range(len(pairs)), (0, 1), task.angle_unit
        )
    assert fourbar is not None
    drive, sizes = fourbar.drives[0], generator.dimensions(pairs[0], task.free)
    misses = errors(generator, pairs[0], wanted_curve(task))
    closes = misses and not any(map(math.isnan, misses))
    dimensions: Json = {key: rounded(value / task.unit, digits) for key, value in sizes.items()}
    return SphericalLinkage(
        **dimensions,
        defect=drive.defect,
        grashof=fourbar.grashof,
        transmission_angle=drive.transmission_angle,
        poor=drive.poor,
        error=max(map(abs, misses)) / float(task.unit) if closes else None,
        digits=digits,
        exact=generator,
        fourbar=fourbar,
    )


def solve_spherical(task: Task, options: Mapping[str, Any]) -> SphericalFunctionResult:
    """The function kind's `solve` job, whose limits are for planar linkages."""
    for key in sorted(options.keys() - {"digits", "budget"}):
        raise InputError(f"solve has no option '{key}' for a spherical linkage")
    return solve(SphericalFunctionTask.expect(task), **options)


def solve(
    task: SphericalFunctionTask, digits: int | None = None, budget: int = DEFAULT_BUDGET
) -> SphericalFunctionResult:
    def listed(generators: list[SphericalGenerator]) -> list[SphericalLinkage]:
        records = (record(generator, task, pairs, digits, budget) for generator in generators)
        return sorted(
            records, key=lambda r: (severity(r.defect), bool(r.poor), r.error or 0, float(r.input))
        )

    try:
        with work_budget(budget):
            pairs, _ = without_repeats(precision_pairs(task))
            found = synthesise(task, pairs)
            linkages, samples = listed(found.linkages), listed(found.samples)
    except UndecidedError as error:
        return SphericalFunctionResult(status="undecided", reason=str(error), task=task)
    return SphericalFunctionResult(
        status="partial" if found.doubt else "certified",
        task=task,
        reason=found.doubt,
        count=None if found.doubt else len(linkages),
        at_least=len(linkages) if found.doubt else None,
        certificate=found.certificate,
        linkages=linkages,
        families=[Family("RRRR", found.dimension, samples)] if samples else [],
        rejected=[Rejected(found.rejected)] if found.rejected else [],
        digits=digits,
        exact_pairs=pairs,
    )
