"""The designs whose largest output error is least, by local searches from many starts.

Each search is sequential quadratic programming on a few samples, to which the worst of all the
samples are added until none is worse than those.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from algsynth.progress import track
from algsynth.synthesis.function import least_squares
from algsynth.synthesis.function.approximate import Designs
from algsynth.synthesis.function.samples import Array, Samples

_FEW_SAMPLES = 25
_RANDOM_DESIGNS = 4000
_STARTS = 12
_ROUNDS = 12
# The search keeps this far inside a limit, so that rounding its answer does not cross one.
_MARGIN = 1e-4
_STEP = 1e-7


class Candidate(NamedTuple):
    error: float
    design: Array
    branch: int


@dataclass(frozen=True)
class Problem:
    designs: Designs
    samples: Samples
    max_ratio: float
    min_transmission: float

    def slack(self, design: Array) -> Array:
        """Not negative where the design is within its limits over the whole sweep."""
        clearance = self.designs.clearances(design, self.samples)
        ratios = np.maximum(self.designs.ratios(design), 1e-300)
        least = np.sin(self.min_transmission)
        sines = np.sqrt(np.abs(clearance) + 1e-2) + least
        return np.concatenate(
            [(clearance - least**2) / sines, np.log(self.max_ratio / ratios)], axis=-1
        )

    def judged(self, design: Array, branch: int) -> Candidate:
        """With an infinite error if it is outside the limits."""
        error = np.abs(self.designs.errors(design, self.samples, branch)).max()
        allowed = (self.slack(design) >= 0).all() and np.isfinite(error)
        return Candidate(float(error) if allowed else np.inf, design, branch)


def search(problem: Problem) -> list[Candidate]:
    """Local minima within the limits, the least first; several may be the same one."""
    starts = list(_starts(problem))
    found = (_descend(problem, *start) for start in track(starts, "Searching", len(starts)))
    return sorted((c for c in found if np.isfinite(c.error)), key=lambda c: c.error)


def _starts(problem: Problem) -> Iterator[tuple[Array, int]]:
    designs = problem.designs
    few = problem.samples.take(problem.samples.spread(_FEW_SAMPLES))
    for design in least_squares.minima(designs, few):
        yield design, designs.best_branch(design, few)
    stack = np.concatenate([least_squares.scan(designs, few).reshape(-1, 5), _random(problem, few)])
    shortfall = np.maximum(-problem.slack(stack), 0).sum(axis=-1)
    size = np.ptp(few.outputs) or 1
    errors = np.array([np.abs(designs.errors(stack, few, way)).max(axis=-1) for way in (1, -1)])
    scores = np.nan_to_num(errors.min(axis=0) / size + shortfall, nan=np.inf)
    looks = shapes(designs, stack)
    for _ in range(_STARTS * (1 + len(designs.free_offsets))):
        best = np.argmin(scores)
        if np.isfinite(scores[best]):
            yield stack[best], 1 - 2 * int(errors[:, best].argmin())
            scores[np.abs(looks - looks[best]).max(axis=-1) < 0.5] = np.inf


def shapes(designs: Designs, design: Array) -> Array:
    """Numbers that are near for designs that look alike."""
    lengths = np.concatenate(designs.lengths(design), axis=-1)
    turned = design[..., 3:] + np.pi * (lengths[..., :2] < 0)
    sizes = np.abs(lengths) / np.abs(lengths).max(axis=-1, keepdims=True)
    return np.concatenate([np.log(sizes + 0.02) / 2, np.cos(turned), np.sin(turned)], axis=-1)


def _random(problem: Problem, few: Samples) -> Array:
    """Designs of every proportion, each with the coupler that suits the samples best."""
    designs, rng = problem.designs, np.random.default_rng(0)
    shape = (2, _RANDOM_DESIGNS, 1)
    reach = min(problem.max_ratio, 30)
    first, second = rng.choice([-1, 1], shape) * reach ** rng.uniform(-1, 1, shape)
    offsets = rng.uniform(0, np.pi, (_RANDOM_DESIGNS, 2)) * np.isin([3, 4], designs.free_offsets)
    size = np.ptp(few.outputs) or 1
    lengths = (first * size, 1, second * size) if designs.slider else (first, second, 1, 1)
    stack = designs.of_lengths(lengths, offsets)
    stack[:, 0] -= designs.design_errors(stack, few) @ few.weights
    return stack


def _descend(problem: Problem, design: Array, branch: int) -> Candidate:
    best, samples = problem.judged(design, branch), problem.samples
    active = samples.spread(_FEW_SAMPLES)
    for _ in range(_ROUNDS):
        design = _step(problem, samples.take(active), design, branch)
        last, found = best, problem.judged(design, branch)
        best = min(best, found, key=lambda candidate: candidate.error)
        errors = np.abs(problem.designs.errors(design, samples, branch))
        worse = _peaks(errors, samples, errors[active].max() * (1 + 1e-4))
        if not np.isfinite(errors).all() or not (len(worse) or best.error < 0.999 * last.error):
            break
        active = np.union1d(active, worse)
    return best


def _peaks(errors: Array, samples: Samples, level: float) -> Array:
    """The indices of the highest local maxima above `level`."""
    order = np.argsort(samples.inputs)
    padded = np.pad(errors[order], 1)
    middle = padded[1:-1]
    peaks = order[(middle >= padded[:-2]) & (middle >= padded[2:]) & (middle > level)]
    return peaks[np.argsort(-errors[peaks])[:_FEW_SAMPLES]]


def _step(problem: Problem, few: Samples, start: Array, branch: int) -> Array:
    """One run of SLSQP, in variables that each move the errors by about their present size.

    The parameters themselves are so nearly dependent that it would stall in them.
    """
    designs = problem.designs
    size = np.abs(designs.errors(start, few, branch)).max()
    units = np.maximum(np.abs(start), 1e-2 * np.abs(start[:3]).max())
    axes = np.diag(np.where(np.arange(5) < 3, units, 1))[designs.unknowns]
    ahead, behind = (designs.errors(start + way * _STEP * axes, few, branch) for way in (1, -1))
    slopes = (ahead - behind) / (2 * _STEP * size)
    if not np.isfinite(slopes).all():
        return start
    directions, strengths, _ = np.linalg.svd(slopes, full_matrices=False)
    axes = directions.T @ axes / np.maximum(strengths, 5)[:, None]

    def constraints(z: Array) -> Array:
        design = start + z[..., :-1] @ axes
        errors, level = designs.errors(design, few, branch) / size, z[..., -1:]
        parts = [level - errors, level + errors, problem.slack(design) - _MARGIN]
        return np.nan_to_num(np.concatenate(parts, axis=-1), nan=-1, posinf=1, neginf=-1)

    last = np.eye(len(axes) + 1)[-1]
    steps = np.diag(np.clip(_STEP / np.append(np.abs(axes / (units + 1)).max(axis=1), 1), 0, 0.1))

    def jacobian(z: Array) -> Array:
        ahead, behind = constraints(z + np.stack([steps, -steps]))
        slopes: Array = (ahead - behind).T / (2 * steps.diagonal())
        return slopes

    found = minimize(  # type: ignore[call-overload]
        lambda z: z[-1],
        last,
        jac=lambda _: last,
        method="SLSQP",
        constraints={"type": "ineq", "fun": constraints, "jac": jacobian},
        options={"maxiter": 60, "ftol": 1e-7},
    )
    design: Array = start + found.x[:-1] @ axes
    return design
