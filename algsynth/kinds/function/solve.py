"""`solve` for function tasks."""

from collections.abc import Sequence
from dataclasses import replace

from algsynth.analysis.drive import severity
from algsynth.errors import UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.geometry.angle import InputOutputPair
from algsynth.kinds.function.assessment import Assessor
from algsynth.kinds.function.inversion import solve_by_inversion
from algsynth.kinds.function.linear import solve_linear
from algsynth.kinds.function.notes import limit_notes, solve_notes
from algsynth.kinds.function.result import FunctionLinkage, FunctionResult, PrecisionPoint
from algsynth.kinds.function.solution import LONG_TABLE, Synthesis
from algsynth.kinds.function.target import WantedCurve, precision_pairs, precision_points
from algsynth.kinds.function.task import FunctionTask


def solve(
    task: FunctionTask, *, digits: int | None = None, budget: int = DEFAULT_BUDGET
) -> FunctionResult:
    try:
        with work_budget(budget):
            if task.quick_return:
                from algsynth.kinds.function.quick_return import solve as quick_return

                return quick_return.solve(task, digits, budget)
            return _solve(task, digits, budget)
    except UndecidedError as error:
        return FunctionResult(status="undecided", reason=str(error), task=task)


def _without_repeats(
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


def _solve(task: FunctionTask, digits: int | None, budget: int) -> FunctionResult:
    given = precision_pairs(task)
    pairs, repeats = _without_repeats(given)
    solver, rank = (_spherical, _by_severity) if task.spherical else (_planar, _usable_first)
    found = solver(task, pairs, digits, budget)
    linkages = sorted((replace(x, multiplicity=times) for x, times in found.linkages), key=rank)
    method = "inversion" if task.free else "linear"
    certificate = {"method": method, "equations": len(pairs), "unknowns": task.unknowns}
    result = FunctionResult(
        status="partial" if found.doubt else "certified",
        task=task,
        reason=found.doubt,
        digits=digits,
        count=None if found.doubt else len(linkages),
        at_least=len(linkages) if found.doubt else None,
        linkages=linkages,
        families=[replace(f, samples=sorted(f.samples, key=rank)) for f in found.families],
        rejected=found.rejected,
        certificate=found.certificate or certificate,
        budget=budget,
        exact_pairs=pairs,
    )
    if task.spherical:
        return result
    return replace(
        result,
        precision_points=_points(task, WantedCurve(task), given) if task.target else None,
        notes=[*solve_notes(task, found, len(pairs), repeats), *limit_notes(linkages)],
    )


def _planar(
    task: FunctionTask, pairs: Sequence[InputOutputPair], digits: int | None, budget: int
) -> Synthesis[FunctionLinkage]:
    assessor = Assessor(task, budget, digits)
    found = (solve_by_inversion if task.free else solve_linear)(task, pairs)
    most = 1 if len(pairs) > LONG_TABLE else None
    return found.mapped(lambda exact: assessor.judged(assessor.solved(exact, pairs)), most)


def _spherical(
    task: FunctionTask, pairs: Sequence[InputOutputPair], digits: int | None, budget: int
) -> Synthesis[FunctionLinkage]:
    from algsynth.kinds.function.spherical.assessment import record
    from algsynth.kinds.function.spherical.synthesis import synthesise

    found = synthesise(task, pairs)
    return found.mapped(lambda exact: record(exact, pairs, task, budget, digits))


def _usable_first(linkage: FunctionLinkage) -> tuple[float, ...]:
    sizes = map(float, linkage.dimensions.values())
    unfit = linkage.defect is not None, linkage.within_limits is False
    flaws = *unfit, bool(linkage.poor), linkage.error is None
    return *flaws, linkage.error or 0, *sizes


def _by_severity(linkage: FunctionLinkage) -> tuple[float, ...]:
    return severity(linkage.defect), bool(linkage.poor), linkage.error or 0, float(linkage.input)


def _points(
    task: FunctionTask, curve: WantedCurve, pairs: Sequence[InputOutputPair]
) -> list[PrecisionPoint]:
    return [
        PrecisionPoint(
            float(curve.x_at(t)),
            float(pair.input.value / task.unit),
            float(pair.output.value / task.output_unit),
        )
        for t, pair in zip(precision_points(task, curve), pairs, strict=True)
    ]
