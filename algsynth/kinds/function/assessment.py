"""From an exact generator to its record: rounded dimensions, verdicts and the error bound."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from algsynth.analysis.drive import UNDECIDED
from algsynth.analysis.input_output import Generator
from algsynth.errors import UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.exact.functions import PI
from algsynth.exact.real import Real
from algsynth.exact.rounding import accurate_ball, ends, rounded_up
from algsynth.geometry.angle import Angle, InputOutputPair
from algsynth.kinds.function.error_bound import Bound, blocking_limit, error_at_pairs, error_bound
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


def _sweep(curve: WantedCurve) -> list[Angle]:
    """Inputs that stand for the whole range, or for the first turn of a longer one."""
    middle, half = curve.input
    if abs(half) > _ALMOST_A_HALF_TURN:
        half = _ALMOST_A_HALF_TURN
    return [Angle.of(middle + half * t) for t in (-1, 0, 1)]


@dataclass(frozen=True)
class Assessor:
    """Makes the records of one job's planar generators."""

    task: FunctionTask
    budget: int = DEFAULT_BUDGET
    digits: int | None = None

    @cached_property
    def _curve(self) -> WantedCurve:
        return WantedCurve(self.task)

    def solved(self, generator: Generator, pairs: Sequence[InputOutputPair]) -> FunctionLinkage:
        """For one that meets the pairs: with its error over any function, or why it has none."""
        if self.task.target is None:
            return self._at_pairs(generator, pairs)
        curve, branch = self._curve, _if_decided(lambda: _common_branch(generator, pairs))
        if branch and (whole := self._over_the_range(generator, branch)):
            return whole
        note = "no error bound could be proved for it over the whole range"
        if (limit := _if_decided(lambda: blocking_limit(generator, curve))) is not None:
            where = f"{limit / float(self.task.unit):.6g}"
            note = f"it meets a dead centre at the input {where}, so it cannot run the whole range"
        return replace(self._at_pairs(generator, pairs), note=note if branch else None)

    def fitted(self, generator: Generator, branch: int) -> FunctionLinkage | None:
        """With its error, if the branch is proved to reach every input of the task."""
        if self.task.target:
            return self._over_the_range(generator, branch)
        inputs = [pair.input for pair in self.task.pairs]
        bound = error_at_pairs(generator, branch, self.task.pairs)
        if bound is None:
            return None
        worst = inputs[int(bound.t)].value / self.task.unit
        return self._with_error(self._at_inputs(generator, branch, inputs), bound, worst)

    def over_a_turn(self, generator: Generator) -> FunctionLinkage:
        """For one whose input turns fully, above the ground or to the right of the crank.

        The transmission angle is extreme at a quarter turn, so four of them stand for the whole.
        """
        inputs = [Angle.of(PI * quarter / 2) for quarter in (1, 2, 3, 4)]
        return self.judged(self._at_inputs(generator, 1 if self.task.slider else -1, inputs))

    def judged(self, linkage: FunctionLinkage) -> FunctionLinkage:
        """With whether it keeps to the task's limits, if there are any."""
        if not self.task.limits.restricts:
            return linkage
        return replace(linkage, within_limits=self.task.limits.admits(linkage.qualities))

    def _over_the_range(self, generator: Generator, branch: int) -> FunctionLinkage | None:
        curve = self._curve
        bound = _if_decided(lambda: error_bound(generator, branch, curve))
        if bound is None:
            return None
        try:
            linkage = self._at_inputs(generator, branch, _sweep(curve))
        except UndecidedError:  # the count does not rest on the error
            return None
        return self._with_error(replace(linkage, defect=None), bound, curve.x_at(Real(bound.t)))

    def _at_inputs(self, generator: Generator, branch: int, inputs: list[Angle]) -> FunctionLinkage:
        """At the pairs that the branch really gives. It must be proved to exist at each input."""
        pairs = [InputOutputPair(given, generator.exact_outputs(given)[branch]) for given in inputs]
        return self._at_pairs(generator, pairs)

    def _at_pairs(self, generator: Generator, pairs: Sequence[InputOutputPair]) -> FunctionLinkage:
        fourbar = generator.four_bar(pairs, self.budget)
        drive = fourbar.drives[0]
        if drive.defect in (None, "order"):  # then all are on one branch, which one pair shows
            pairs = [pair for i, pair in enumerate(pairs) if i not in drive.dead_centres][:1]
        return replace(
            FunctionLinkage.of(generator, generator.dimensions, fourbar, self.digits),
            input_class=_if_decided(lambda: generator.link_class("input")) or UNDECIDED,
            output_class=_if_decided(lambda: generator.link_class("output")) or UNDECIDED,
            branch=_if_decided(lambda: _common_branch(generator, pairs)),
        )

    def _with_error(self, linkage: FunctionLinkage, bound: Bound, where: Real) -> FunctionLinkage:
        least_unit, _ = ends(accurate_ball(self.task.output_unit))
        error = rounded_up(bound.upper / least_unit, _ERROR_DIGITS)
        loose = "its error bound holds, but could not be brought within 1% of the true maximum"
        note = None if bound.tight else loose
        return replace(linkage, error=error, error_at=float(where), note=note)


def proposed(linkage: FunctionLinkage) -> FunctionLinkage:
    return replace(linkage, link_ratio=linkage.fourbar.link_ratio)
