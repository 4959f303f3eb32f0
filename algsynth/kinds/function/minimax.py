"""The designs whose largest output error is least, by local searches from many starts.

Each search is sequential quadratic programming on a few samples, to which the worst of all the
samples are added until none is worse than those.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np

from algsynth.analysis.fourbar.output import generated
from algsynth.kinds.function import least_squares
from algsynth.kinds.function.designs import WHOLE_TURN, Designs
from algsynth.kinds.function.samples import Indices, Samples
from algsynth.model.limits import NO_LIMITS, Limits
from algsynth.numeric.arrays import Array
from algsynth.numeric.minimax import Terms, minimax
from algsynth.progress import track

_FEW_SAMPLES = 25
_RANDOM_DESIGNS = 4000
_STARTS = 10
_POLISHED = 5
_FIRST_STEPS, _POLISHING_STEPS = 12, 40
_ROUNDS = 8
_OFFSET_UNIT = 0.2
# The search keeps this far inside a limit, so that rounding its answer does not cross one.
_MARGIN = 1e-4
_CLEAR_OF_CHANGE_POINT = np.sin(np.radians(1)) ** 2


class ScoredDesign(NamedTuple):
    error: float
    design: Array
    branch: int


@dataclass(frozen=True)
class DesignProblem:
    designs: Designs
    samples: Samples
    max_ratio: float
    min_transmission: float
    others: Limits = NO_LIMITS
    """The limits besides those two."""

    def slack(self, design: Array) -> Array:
        """Not negative where the design is within its limits over the whole sweep."""
        clearance = self.designs.clearances(design, self.samples)
        ratios = np.maximum(self.designs.ratios(design), 1e-300)
        least = np.sin(self.min_transmission)
        # Dividing by this makes the slack about an angle, and keeps it smooth at a dead centre.
        sines = np.sqrt(np.abs(clearance) + 1e-2) + least
        terms = [(clearance - least**2) / sines, np.log(self.max_ratio / ratios)]
        if self.others.link_lengths or self.others.linkage_type:
            slack = self.others.slack(self.designs.qualities(design, self.samples))
            terms += [np.asarray(term)[..., None] for term in slack]
        if self.others.needs_full_turn:
            whole = generated(self.designs.lengths(design), WHOLE_TURN, 1).clearance
            terms.append(whole - _CLEAR_OF_CHANGE_POINT)
        return np.concatenate(terms, axis=-1)

    @property
    def span(self) -> float:
        return float(np.ptp(self.samples.outputs)) or 1.0

    @property
    def negligible(self) -> float:
        """An error that is only the rounding of floats."""
        return 1e-13 * self.span

    def scores(self, design: Array, few: Samples, branch: int) -> Array:
        """The largest error, made worse by as much as the limits are broken."""
        errors = np.abs(self.designs.errors(design, few, branch)).max(axis=-1) / self.span
        broken = np.maximum(-self.slack(design), 0).sum(axis=-1)
        scores = errors * (1 + broken) + broken / 20
        return np.where(np.isnan(scores), np.inf, scores)

    def judged(self, design: Array, branch: int) -> ScoredDesign:
        """With an infinite error if it is outside the limits."""
        error = np.abs(self.designs.errors(design, self.samples, branch)).max()
        allowed = (self.slack(design) >= 0).all() and np.isfinite(error)
        return ScoredDesign(float(error) if allowed else np.inf, design, branch)


def search(problem: DesignProblem) -> list[ScoredDesign]:
    """Local minima within the limits, the least first; several may be the same one."""
    few = problem.samples.take(problem.samples.spread(_FEW_SAMPLES))
    starts = list(_starts(problem, few))
    judged = (problem.judged(*start) for start in starts)
    if perfect := [found for found in judged if found.error <= problem.negligible]:
        return perfect
    rough = []
    for start, branch in track(starts, "Searching", len(starts)):
        ends = np.stack([start, _descend(problem, few, start, branch, _FIRST_STEPS)])
        scores = problem.scores(ends, few, branch)
        rough.append(ScoredDesign(scores.min(), ends[scores.argmin()], branch))
    scores, stack, _ = map(np.array, zip(*rough, strict=True))
    chosen = islice(problem.designs.best_unlike(stack, scores, 0.1), _POLISHED)
    found = [_polish(problem, rough[index]) for index in chosen]
    return sorted((c for c in found if np.isfinite(c.error)), key=lambda c: c.error)


def _starts(problem: DesignProblem, few: Samples) -> Iterator[tuple[Array, int]]:
    designs = problem.designs
    for design in (*_parallelogram(designs, few), *least_squares.minima(designs, few)):
        yield design, designs.best_branch(design, few)
    stack = np.concatenate([least_squares.scan(designs, few).reshape(-1, 5), _random(problem, few)])
    scores = np.array([problem.scores(stack, few, branch) for branch in (1, -1)])
    count = _STARTS * (1 + len(designs.free_offsets))
    for index in islice(designs.best_unlike(stack, scores.min(axis=0), 0.5), count):
        yield stack[index], 1 - 2 * int(scores[:, index].argmin())


def _parallelogram(designs: Designs, few: Samples) -> Iterator[Array]:
    """For an output that keeps step with the input. No three pairs fix it, so searches miss it."""
    if designs.slider:
        return
    lead, offsets = (few.outputs - few.inputs) @ few.weights, np.zeros(2)
    if len(designs.free_offsets) == 2:
        offsets[0] = np.pi / 2 - few.inputs @ few.weights
    if 4 in designs.free_offsets:
        offsets[1] = offsets[0] - lead
    elif designs.free_offsets:
        offsets[0] = lead
    follower = np.copysign([0.5], np.cos(lead + offsets[1] - offsets[0]))
    yield designs.of_lengths((np.array([0.5]), follower, 1, 1), offsets)


def _random(problem: DesignProblem, few: Samples) -> Array:
    """Designs of every proportion, each with the coupler that suits the samples best."""
    designs, rng = problem.designs, np.random.default_rng(0)
    shape = (2, _RANDOM_DESIGNS, 1)
    reach = min(problem.max_ratio, 30)
    first, second = rng.choice([-1, 1], shape) * reach ** rng.uniform(-1, 1, shape)
    offsets = rng.uniform(0, np.pi, (_RANDOM_DESIGNS, 2)) * np.isin([3, 4], designs.free_offsets)
    size = problem.span
    lengths = (first * size, 1, second * size) if designs.slider else (first, second, 1, 1)
    stack = designs.of_lengths(lengths, offsets)
    stack[:, 0] -= designs.design_errors(stack, few) @ few.weights
    return stack


def _polish(problem: DesignProblem, candidate: ScoredDesign) -> ScoredDesign:
    samples, (_, design, branch) = problem.samples, candidate
    best, active = problem.judged(design, branch), samples.spread(_FEW_SAMPLES)
    for _ in range(_ROUNDS):
        design = _descend(problem, samples.take(active), design, branch, _POLISHING_STEPS)
        last = best.error
        best = min(best, problem.judged(design, branch), key=lambda found: found.error)
        errors = np.abs(problem.designs.errors(design, samples, branch))
        worse = _peaks(errors, samples, errors[active].max() * (1 + 1e-4))
        if best.error <= problem.negligible or not (len(worse) or best.error < 0.99 * last):
            break
        active = np.union1d(active, worse)
    return best


def _peaks(errors: Array, samples: Samples, threshold: float) -> Indices:
    """The highest local maxima above `threshold`."""
    order = np.argsort(samples.inputs)
    padded = np.pad(errors[order], 1)
    middle = padded[1:-1]
    peaks: Indices = order[(middle >= padded[:-2]) & (middle >= padded[2:]) & (middle > threshold)]
    return peaks[np.argsort(-errors[peaks])[:_FEW_SAMPLES]]


def _descend(problem: DesignProblem, few: Samples, start: Array, branch: int, steps: int) -> Array:
    """One minimax run. Its variables are the outputs at three inputs, and the free offsets.

    The parameters themselves are so nearly dependent that it would crawl along their valleys.
    """
    designs, free = problem.designs, problem.designs.free_offsets
    size = np.abs(designs.errors(start, few, branch)).max()
    if not problem.negligible < size < np.inf:
        return start
    _, different = np.unique(few.inputs, return_index=True)
    nodes = few.take(different[(np.array([0.1, 0.5, 0.9]) * len(different)).astype(int)])
    reached = nodes.outputs + designs.errors(start, nodes, branch)
    units = np.array([size] * 3 + [_OFFSET_UNIT] * len(free))

    def design_at(z: Array) -> Array:
        moved = z * units
        design: Array = np.tile(start, (*z.shape[:-1], 1))
        design[..., free] += moved[..., 3:]
        rows = designs.rows(design, nodes._replace(outputs=reached + moved[..., :3]))
        design[..., :3] = np.linalg.solve(rows[..., 1:], -rows[..., :1])[..., 0]
        return design

    def terms(z: Array) -> Terms:
        design = design_at(z)
        errors = designs.errors(design, few, branch) / size
        return Terms(np.hstack([errors, -errors]), problem.slack(design) - _MARGIN)

    nudges = np.clip(1e-8 * problem.span / units, 1e-6, 1e-2)
    try:
        found = minimax(
            terms, 0 * units, slopes=nudges, iterations=steps, tolerance=1e-5, central=True
        )
        return design_at(found.last)
    except np.linalg.LinAlgError:
        return start
