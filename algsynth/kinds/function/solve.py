"""`solve` for function tasks."""

from collections.abc import Sequence
from dataclasses import replace

from algsynth.analysis.input_output import Generator
from algsynth.errors import UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.geometry.angle import InputOutputPair
from algsynth.kinds.function import assessment
from algsynth.kinds.function.inversion import solve_by_inversion
from algsynth.kinds.function.linear import solve_linear
from algsynth.kinds.function.notes import limit_notes, solve_notes
from algsynth.kinds.function.result import FunctionResult, Linkage, PrecisionPoint
from algsynth.kinds.function.solution import LONG_TABLE
from algsynth.kinds.function.target import Curve, precision_pairs, precision_points
from algsynth.kinds.function.task import FunctionTask
from algsynth.model.roots import Family


def solve(
    task: FunctionTask, *, digits: int | None = None, budget: int = DEFAULT_BUDGET
) -> FunctionResult:
    try:
        with work_budget(budget):
            if task.quick_return:
                from algsynth.kinds.function.quick_return import solve as quick_return

                return quick_return.solve(task, digits, budget)
            return _certified(task, digits, budget)
    except UndecidedError as error:
        return FunctionResult(status="undecided", reason=str(error), task=task)


def without_repeats(
    pairs: Sequence[InputOutputPair],
) -> tuple[tuple[InputOutputPair, ...], list[tuple[int, int]]]:
    """The different pairs, and the indices (first, again) of each repeat."""
    seen: dict[tuple[float, ...], list[int]] = {}
    distinct, repeats = [], []
    for index, pair in enumerate(pairs):
        alike = seen.setdefault(tuple(map(float, pair.terms)), [])
        first = next((i for i in alike if _same(pairs[i], pair)), None)
        if first is None:
            alike.append(index)
            distinct.append(pair)
        else:
            repeats.append((first, index))
    return tuple(distinct), repeats


def _same(first: InputOutputPair, second: InputOutputPair) -> bool:
    """Most repeats are typed alike, which needs no test of their cosines."""
    alike = bool(first.typed) and first.to_dict() == second.to_dict()
    return alike or first.terms == second.terms


def _certified(task: FunctionTask, digits: int | None, budget: int) -> FunctionResult:
    given = precision_pairs(task)
    pairs, repeats = without_repeats(given)
    solution = (solve_by_inversion if task.free else solve_linear)(task, pairs)

    def record(generator: Generator, multiplicity: int = 1) -> Linkage:
        linkage = assessment.record(generator, pairs, task, budget, digits)
        return assessment.judged(replace(linkage, multiplicity=multiplicity), task)

    most = 1 if len(pairs) > LONG_TABLE else None
    linkages = sorted((record(*found) for found in solution.linkages), key=_usable_first)
    return FunctionResult(
        status="certified",
        task=task,
        digits=digits,
        count=len(linkages),
        precision_points=_points(task, Curve(task), given) if task.target else None,
        linkages=linkages,
        families=[
            Family(
                family.type,
                family.dimension,
                sorted(map(record, family.samples[:most]), key=_usable_first),
            )
            for family in solution.families
        ],
        rejected=solution.rejected,
        notes=[*solve_notes(task, solution, len(pairs), repeats), *limit_notes(linkages)],
        certificate={
            "method": "inversion" if task.free else "linear",
            "equations": len(pairs),
            "unknowns": task.unknowns,
        },
        budget=budget,
        exact_pairs=pairs,
    )


def _usable_first(linkage: Linkage) -> tuple[float, ...]:
    sizes = map(float, linkage.dimensions.values())
    unfit = linkage.defect is not None, linkage.within_limits is False
    flaws = *unfit, bool(linkage.poor), linkage.error is None
    return *flaws, linkage.error or 0, *sizes


def _points(
    task: FunctionTask, curve: Curve, pairs: Sequence[InputOutputPair]
) -> list[PrecisionPoint]:
    return [
        PrecisionPoint(
            float(curve.x_at(t)),
            float(pair.input.value / task.unit),
            float(pair.output.value / task.output_unit),
        )
        for t, pair in zip(precision_points(task, curve), pairs, strict=True)
    ]
