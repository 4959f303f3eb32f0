"""From starts to local optima: least squares for many at once, then minimax for the best few."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from algsynth.kinds.path.fit.designs import DesignSpace, PathDesign, log_ratios
from algsynth.kinds.path.fit.problem import PathProblem
from algsynth.kinds.path.fit.starts import starts
from algsynth.kinds.path.fit.timing import at_every_point
from algsynth.numeric.arrays import Array, peaks
from algsynth.numeric.least_squares import least_squares
from algsynth.numeric.minimax import Terms, minimax
from algsynth.numeric.slopes import linearised, principal_axes
from algsynth.numeric.zones import unlike

SPARE = 3
"""How many more designs are refined than are wanted."""
_DISTINCT = 0.1
NEGLIGIBLE = 1e-7
"""An error under this share of the problem's size counts as none."""
_STARTS = {"RR": 96, "PR": 16}
_FEW_POINTS, _MANY_POINTS = 14, 40
_EXCHANGES, _ADDED = 5, 8
# As in `qualities.score`, which this follows where it matters.
_RATIO_WEIGHT, _SIZE_WEIGHT = 0.25, 0.05


def rough_optima(problem: PathProblem, transmission: float, seed: int = 0) -> list[PathDesign]:
    """Unlike designs that are near a least-squares optimum, the best first."""
    found: list[tuple[float, PathDesign]] = []
    for follower in problem.followers:
        space = DesignSpace(problem, follower, problem.spread(_FEW_POINTS))
        count = _STARTS[follower if problem.followers[1:] else "RR"]
        rows = starts(space, transmission, count, seed)
        if not len(rows):
            continue
        rows = _descended(space, rows, transmission, 20)
        kept = islice(_unlike(space, rows, transmission), count // 4)
        if not len(rows := rows[list(kept)]):
            continue
        space, rows = space.widened(rows, problem.spread(_MANY_POINTS))
        rows = _descended(space, rows, transmission, 50)
        costs = _costs(space, rows, transmission)
        found += [
            (costs[k], PathDesign(space, rows[k])) for k in _unlike(space, rows, transmission)
        ]
    return [design for _, design in sorted(found, key=lambda entry: entry[0])]


def _descended(space: DesignSpace, rows: Array, transmission: float, iterations: int) -> Array:
    def residuals(points: Array, _: Array) -> Array:
        misses = space.nearby_misses(points)
        beyond = np.minimum(space.slack(points, transmission), 0)
        return np.concatenate([misses.real, misses.imag, 2 * beyond], axis=-1)

    return least_squares(residuals, rows, iterations=iterations, tolerance=1e-4)


def _costs(space: DesignSpace, rows: Array, transmission: float) -> Array:
    misses, beyond = abs(space.misses(rows)), np.minimum(space.slack(rows, transmission), 0)
    costs: Array = misses.max(axis=-1) / 2 + misses.mean(axis=-1) - beyond.sum(axis=-1)
    return np.where(np.isfinite(costs), costs, np.inf)


def _unlike(space: DesignSpace, rows: Array, transmission: float) -> Iterator[int]:
    return unlike(space.places(rows), -_costs(space, rows, transmission), _DISTINCT)


def distinct(designs: list[PathDesign]) -> list[PathDesign]:
    """Without those that are like an earlier one."""
    places = np.array([design.space.places(design.row) for design in designs])
    return [designs[k] for k in unlike(places, -np.arange(len(designs)), _DISTINCT)]


def closest(design: PathDesign, transmission: float) -> PathDesign | None:
    """The least largest distance near a design, at every point, if the limits can be kept."""
    return _exchanged(design, lambda own: _closest(own, transmission))


def _closest(design: PathDesign, transmission: float) -> PathDesign | None:
    space, scale = design.space, max(design.error, NEGLIGIBLE)
    if scale == NEGLIGIBLE and space.slack(design.row, transmission).min() > -1e-6:
        return design

    def terms(rows: Array, misses: Array) -> Terms:
        return Terms(abs(misses) / scale, space.slack(rows, transmission))

    return _optimised(design, terms, max(scale, 1e-4), 120)


def smoothest(design: PathDesign, within: float = 0) -> PathDesign | None:
    """The best linkage near a design that meets the points, or misses x and y by up to `within`."""
    return _exchanged(design, lambda own: _smoothest(own, within))


def _smoothest(design: PathDesign, within: float) -> PathDesign | None:
    space, problem = design.space, design.space.problem

    def terms(rows: Array, misses: Array) -> Terms:
        joints = space.joints(rows)
        linkages = space.linkages(joints)
        cosines = linkages.cosines(space.travel(space.inputs(rows)))
        bulk = np.log1p(np.mean(abs(joints[..., :4]) ** 2, axis=-1))[..., None, None]
        costs = cosines[..., None] ** 2 + _RATIO_WEIGHT * log_ratios(linkages)[..., None, :]
        costs = (costs + _SIZE_WEIGHT * bulk).reshape(len(rows), -1)
        misses = misses * problem.frame.turn
        parts = np.concatenate([misses.real, misses.imag], axis=-1)
        slack = space.slack(rows, problem.least_transmission)
        if not within:
            return Terms(costs, slack, parts / problem.size)
        room = 0.999 - np.hstack([parts, -parts]) / within
        return Terms(costs, np.hstack([slack, room]))

    return _optimised(design, terms, 1, 60)


def _optimised(
    design: PathDesign, terms: Callable[[Array, Array], Terms], scale: float, iterations: int
) -> PathDesign | None:
    """In variables of which a unit step moves the points by about `scale`, or else is short."""
    space, start = design.space, design.row
    axes, lengths = principal_axes(np.nan_to_num(linearised(space.nearby_misses, start)[1]), scale)
    basis = (axes * lengths).T

    def linear_terms(steps: Array) -> Terms:
        rows = start + steps @ basis
        misses, slopes = linearised(space.nearby_misses, rows[0])
        return terms(rows, misses + (rows - rows[0]) @ slopes.T)

    found = minimax(
        linear_terms,
        np.zeros(len(start)),
        slopes=1e-6,
        iterations=iterations,
        tolerance=1e-5 if scale < 1 else 1e-7,
    ).best
    return None if found is None else PathDesign(space, start + found @ basis)


def _exchanged(
    design: PathDesign, improve: Callable[[PathDesign], PathDesign | None]
) -> PathDesign | None:
    """Improves it at a few points at a time, and takes in those that it then misses most."""
    problem, best = design.space.problem, None
    for _ in range(_EXCHANGES):
        if (better := improve(design)) is None:
            break
        whole = at_every_point(better)
        if best is None or whole.error < best.error:
            best = whole
        if whole.error <= 1.005 * better.error + NEGLIGIBLE:
            break
        distances, known = abs(whole.space.misses(whole.row)), better.space.indices
        binding = known[distances[known] > 0.7 * better.error]
        worst = *peaks(distances, 2 * _ADDED), *np.argsort(-distances, kind="stable")[:_ADDED]
        indices = np.unique([*problem.spread(_FEW_POINTS), *binding, *worst])
        space = replace(whole.space, indices=indices)
        design = PathDesign(space, space.rows(whole.joints, whole.inputs[indices]))
    return best
