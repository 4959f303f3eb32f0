"""Good members of a family of generators: found in floats, then solved for and judged exactly."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice

import numpy as np

from algsynth.analysis.fourbar.output import generated
from algsynth.analysis.fourbar.qualities import score
from algsynth.analysis.input_output import SIDES, Generator
from algsynth.analysis.transmission import GOOD_CLEARANCE
from algsynth.errors import UndecidedError
from algsynth.exact.context import work_budget
from algsynth.exact.real import Real
from algsynth.geometry.angle import NO_TURN, Angle, InputOutputPair, Travel
from algsynth.geometry.pose import from_tan_half
from algsynth.kinds.function import samples
from algsynth.kinds.function.assessment import Assessor, proposed
from algsynth.kinds.function.designs import Designs
from algsynth.kinds.function.inversion import solve_at_offsets, spanning, standing_still
from algsynth.kinds.function.result import FunctionLinkage, FunctionResult
from algsynth.kinds.function.samples import Samples, wrapped
from algsynth.kinds.function.target import WantedCurve
from algsynth.kinds.function.task import OFFSETS
from algsynth.numeric.arrays import Array
from algsynth.numeric.least_squares import damped_steps

_STARTS, _CHILDREN, _ROUNDS = 600, 24, 8
_FEW_PAIRS, _FEW_POINTS = 8, 15
_NEWTON_STEPS = 7
_MET, _INDEPENDENT, _UNLIKE = 1e-7, 1e-5, 0.12
_SHARE_OF_BUDGET = 5


def from_family(result: FunctionResult) -> list[FunctionLinkage]:
    """Unlike each other, free of defects and within the task's limits, the best first."""
    wanted = result.task.limits.proposals
    pairs: Sequence[InputOutputPair] = result.exact_pairs
    if not result.task.slider and standing_still(pairs := spanning(pairs)):
        return []  # only a folded kite does that
    with np.errstate(all="ignore"):
        search = _Search(result, pairs)
        found = filter(None, map(search.proved, search.best(2 * wanted + 2)))
        return sorted(islice(found, wanted), key=_rank)


def _rank(linkage: FunctionLinkage) -> tuple[float, ...]:
    qualities = linkage.qualities
    merit = score(qualities.transmission, qualities.link_ratio)
    return bool(linkage.poor), linkage.error or 0, -merit


class _Search:
    """Random linkages are drawn onto the family by Newton's method, and the best of them bred."""

    def __init__(self, result: FunctionResult, essential: Sequence[InputOutputPair]) -> None:
        self.result, self.task, self.essential = result, result.task, essential
        self.designs = Designs(self.task)
        if self.task.target:
            self.pairs = samples.as_given(result.exact_pairs)
            self.sweep = samples.crowded_at_ends(WantedCurve(self.task), _FEW_POINTS)
        else:
            self.pairs = self.sweep = samples.of_pairs(result.exact_pairs)
        self.pairs = self.pairs.take(self.pairs.spread(_FEW_PAIRS))
        self.size = (np.abs(self.pairs.outputs).max() or 1.0) if self.task.slider else 1.0
        # The search works at size 1, and only the limits need the true lengths.
        self.pairs, self.sweep = (
            each._replace(outputs=each.outputs / self.size) for each in (self.pairs, self.sweep)
        )
        self.random = np.random.default_rng(0)

    def best(self, count: int) -> Iterator[Array]:
        stack = self._on_family(self._starts())
        costs = self._costs(stack)
        for step in 0.3 * 0.55 ** np.arange(_ROUNDS):
            if not (kept := list(islice(self.designs.best_unlike(stack, costs, _UNLIKE), count))):
                return
            children = np.repeat(stack[kept], _CHILDREN, axis=0)
            free = self.designs.unknowns
            children[:, free] += step * self.random.normal(size=children[:, free].shape)
            children = self._on_family(children)
            stack = np.concatenate([stack[kept], children])
            costs = np.concatenate([costs[kept], self._costs(children)])
        for index in islice(self.designs.best_unlike(stack, costs, _UNLIKE), count):
            if not self._shortfall(stack[index]):
                yield stack[index]

    def _starts(self) -> Array:
        shape = 3, _STARTS, 1
        lengths = np.exp(self.random.normal(-0.3, 0.8, shape)) * self.random.choice([-1, 1], shape)
        offsets = np.zeros((_STARTS, 2))
        for index in self.designs.free_offsets:
            offsets[:, index - 3] = self.random.uniform(0, np.pi, _STARTS)
        return self.designs.of_lengths([*lengths, 1.0][: 3 if self.task.slider else 4], offsets)

    def _slopes(self, stack: Array, pairs: Samples) -> Array:
        """Of each pair's design error, in the unknowns."""
        nudges = 1e-6 * np.eye(5)[self.designs.unknowns]
        ahead, behind = (
            self.designs.design_errors(stack[..., None, :] + way * nudges, pairs) for way in (1, -1)
        )
        return np.asarray((ahead - behind).swapaxes(-1, -2) / 2e-6)

    def _on_family(self, stack: Array) -> Array:
        stack = stack.copy()
        for _ in range(_NEWTON_STEPS if self.designs.free_offsets else 3):
            slopes = self._slopes(stack, self.pairs)
            damping = 1e-13 * (1 + np.square(slopes).sum(axis=(1, 2)))
            errors = self.designs.design_errors(stack, self.pairs)
            stack[:, self.designs.unknowns] += damped_steps(slopes, errors, damping)
        return stack

    def _shortfall(self, stack: Array) -> Array:
        qualities = self.designs.qualities(stack, self.sweep, self.size)
        return np.asarray(self.task.limits.shortfall(qualities))

    def _costs(self, stack: Array) -> Array:
        """Infinite for a design that does not meet the pairs on one branch."""
        designs, qualities = self.designs, self.designs.qualities(stack, self.sweep)
        costs = -np.log(score(qualities.transmission, qualities.link_ratio))
        costs += np.maximum(GOOD_CLEARANCE + 1e-3 - qualities.transmission, 0) * 30
        short = self._shortfall(stack)
        costs += np.where(short > 0, 100 * (1 + short), 0)
        best = np.full(len(stack), np.inf)
        for branch in (1, -1):
            met = np.abs(designs.errors(stack, self.pairs, branch)).max(axis=-1) < _MET
            error = 1.0
            if self.task.target:
                error = np.abs(designs.errors(stack, self.sweep, branch)).max(axis=-1) + _MET
            best = np.fmin(best, np.where(met, costs + np.log(error), np.inf))
        return best

    def proved(self, design: Array) -> FunctionLinkage | None:
        task, result = self.task, self.result
        assessor = Assessor(task, max(1, result.budget // _SHARE_OF_BUDGET), result.digits)
        for places in (3, 7):
            with suppress(UndecidedError), work_budget(assessor.budget):
                if (generator := self._member(design, places)) is not None:
                    linkage = assessor.solved(generator, result.exact_pairs)
                    runs = linkage.error is not None or task.target is None
                    if runs and linkage.defect is None and task.limits.admits(linkage.qualities):
                        return proposed(linkage)
        return None

    def _member(self, design: Array, places: int) -> Generator | None:
        """The exact one near a design: offsets are fixed, and pairs added, until it is isolated."""
        task, designs = self.task, self.designs
        rows = list(self._slopes(design, self.pairs))
        offsets, free = dict.fromkeys(SIDES, NO_TURN), list(task.free)

        def pins(row: Array) -> bool:
            ranks = [np.linalg.matrix_rank(m, _INDEPENDENT) for m in (rows, [*rows, row])]
            rows.extend([row] * int(ranks[1] > ranks[0]))
            return bool(ranks[1] > ranks[0])

        for index in designs.free_offsets:
            if pins(np.eye(5)[index, designs.unknowns]):
                typed = _short(design[index] / float(task.unit), places)
                offsets[SIDES[index - 3]] = Angle.of(typed * task.unit)
                free.remove(OFFSETS[index - 3])
        added = [
            self._exact_pair(pair, offsets, places + 2)
            for pair in self._own_pairs(design)
            if pins(self._slopes(design, pair)[0])
        ]
        found = solve_at_offsets(replace(task, free=tuple(free)), self.essential, offsets, added)
        lengths = np.abs(np.concatenate(designs.lengths(design))) * designs.scale * self.size

        def distance(generator: Generator) -> float:
            return float(np.abs(np.abs(np.array(generator.lengths, float)) - lengths).max())

        return min(found.isolated, key=distance, default=None)

    def _own_pairs(self, design: Array) -> Iterator[Samples]:
        """Some that it generates, on both branches, with the inputs far apart."""
        spread = self.pairs.inputs[0] + 2.4 * np.arange(1, 14)
        for given in (*spread, *self.pairs.inputs):
            for branch in (1, -1):
                inputs = np.array([given])
                reached = generated(self.designs.lengths(design), inputs + design[3], branch)
                if reached.clearance[0] > 0:
                    yield Samples(inputs, reached.outputs - design[4], np.ones(1))

    def _exact_pair(self, pair: Samples, offsets: dict[str, Angle], places: int) -> InputOutputPair:
        """With the offsets added, so that its cosines and sines are rational."""

        def angle(given: Sequence[float] | Array, side: str) -> Angle:
            turned = wrapped(np.asarray(given) + float(offsets[side].value))[0]
            return Angle.along(*from_tan_half(_short(np.tan(turned / 2), places)))

        if self.task.slider:
            output = Travel(_short(pair.outputs[0], places) * Real(Fraction(self.size)))
            return InputOutputPair(angle(pair.inputs, "input"), output)
        return InputOutputPair(angle(pair.inputs, "input"), angle(pair.outputs, "output"))


def _short(value: float, places: int) -> Real:
    return Real(Fraction(f"{value:.{places}f}"))
