"""From an exact generator to its record: rounded dimensions, verdicts and the error bound."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from algsynth.analysis.drive import UNDECIDED
from algsynth.analysis.input_output import Generator
from algsynth.errors import UndecidedError
from algsynth.exact.context import work_budget
from algsynth.exact.real import Real
from algsynth.exact.rounding import accurate_ball, ends, rounded_up
from algsynth.geometry.angle import Angle, InputOutputPair
from algsynth.kinds.function.error_bound import Bound, blocking_limit, error_bound
from algsynth.kinds.function.result import FunctionLinkage
from algsynth.kinds.function.target import WantedCurve
from algsynth.kinds.function.task import FunctionTask

T = TypeVar("T")
_DETAIL_BUDGET = 5
_ERROR_DIGITS = 4
_ALMOST_A_HALF_TURN = Real(314159) / 100000


def _if_decided(compute: Callable[[], T]) -> T | None:
    """A detail on which the count does not rest."""
    with work_budget(_DETAIL_BUDGET), suppress(UndecidedError):
        return compute()
    return None


def _common_branch(generator: Generator, pairs: Sequence[InputOutputPair]) -> int | None:
    branches = filter(None, map(generator.branch, (pairs[-1], *pairs[:-1]) if pairs else ()))
    first = next(branches, None)
    return first if all(branch == first for branch in branches) else None


def at_pairs(
    generator: Generator, pairs: Sequence[InputOutputPair], budget: int, digits: int | None = None
) -> FunctionLinkage:
    """The record of a generator that meets the pairs exactly."""
    fourbar = generator.four_bar(pairs, budget)
    drive = fourbar.drives[0]
    if drive.defect in (None, "order"):  # then all are on one branch, which one pair shows
        pairs = [pair for i, pair in enumerate(pairs) if i not in drive.dead_centres][:1]
    return replace(
        FunctionLinkage.of(generator, generator.dimensions, fourbar, digits),
        input_class=_if_decided(lambda: generator.link_class("input")) or UNDECIDED,
        output_class=_if_decided(lambda: generator.link_class("output")) or UNDECIDED,
        branch=_if_decided(lambda: _common_branch(generator, pairs)),
    )


def judged(linkage: FunctionLinkage, task: FunctionTask) -> FunctionLinkage:
    """With whether it keeps to the task's limits, if there are any."""
    if not task.limits.restricts:
        return linkage
    return replace(linkage, within_limits=task.limits.admits(linkage.qualities))


def proposed(linkage: FunctionLinkage) -> FunctionLinkage:
    return replace(linkage, link_ratio=linkage.fourbar.link_ratio)


def generated_pairs(
    generator: Generator, branch: int, inputs: Sequence[Angle]
) -> list[InputOutputPair]:
    """The pairs that the branch really gives. It must be proved to exist at each input."""
    return [InputOutputPair(given, generator.exact_outputs(given)[branch]) for given in inputs]


def _sweep(curve: WantedCurve) -> list[Angle]:
    """Inputs that stand for the whole range, or for the first turn of a longer one."""
    middle, half = curve.input
    if abs(half) > _ALMOST_A_HALF_TURN:
        half = _ALMOST_A_HALF_TURN
    return [Angle.of(middle + half * t) for t in (-1, 0, 1)]


def with_error(
    linkage: FunctionLinkage, task: FunctionTask, bound: Bound, where: Real
) -> FunctionLinkage:
    least_unit, _ = ends(accurate_ball(task.output_unit))
    error = rounded_up(bound.upper / least_unit, _ERROR_DIGITS)
    note = "its error bound holds, but could not be brought within 1% of the true maximum"
    return replace(linkage, error=error, error_at=float(where), note=None if bound.tight else note)


def on_branch(
    generator: Generator,
    branch: int,
    task: FunctionTask,
    curve: WantedCurve,
    budget: int,
    digits: int | None = None,
) -> FunctionLinkage | None:
    """The record over a function's range, if the branch is proved to run all of it."""
    bound = _if_decided(lambda: error_bound(generator, branch, curve))
    if bound is None:
        return None
    try:
        linkage = at_pairs(
            generator, generated_pairs(generator, branch, _sweep(curve)), budget, digits
        )
    except UndecidedError:  # the count does not rest on the error
        return None
    return with_error(replace(linkage, defect=None), task, bound, curve.x_at(Real(bound.t)))


def record(
    generator: Generator,
    pairs: Sequence[InputOutputPair],
    task: FunctionTask,
    budget: int,
    digits: int | None,
) -> FunctionLinkage:
    """For an exact solution: with its error over the function's range, or why it has none."""
    if task.target is None:
        return at_pairs(generator, pairs, budget, digits)
    curve, branch = WantedCurve(task), _if_decided(lambda: _common_branch(generator, pairs))
    if branch and (whole := on_branch(generator, branch, task, curve, budget, digits)):
        return whole
    note = "no error bound could be proved for it over the whole range"
    if (limit := _if_decided(lambda: blocking_limit(generator, curve))) is not None:
        where = f"{limit / float(task.unit):.6g}"
        note = f"it meets a dead centre at the input {where}, so it cannot run the whole range"
    return replace(at_pairs(generator, pairs, budget, digits), note=note if branch else None)
