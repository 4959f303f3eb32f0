"""Lowers a dyad's largest distance to a local minimum, by minimax runs on an exchange of rows."""

from collections.abc import Callable
from functools import partial

import numpy as np

from algsynth.kinds.motion.fit.space import DyadPoint, DyadSpace, distances, gradients
from algsynth.kinds.motion.rows import CONSTANT
from algsynth.numeric.arrays import Array, peaks
from algsynth.numeric.minimax import Terms, minimax
from algsynth.numeric.slopes import principal_axes

ROUNDS = 25
_ITERATIONS = 25
_ROWS_AT_ONCE = 24
_SETTLED = 1e-9
_RANK = 1e-9
_STRIDE = 30
_DAMPING = 3
_STRETCHES = 6


class Chart:
    """Coordinates on a space around one point, in which that point is zero."""

    def __init__(self, space: DyadSpace, centre: DyadPoint) -> None:
        self.conditions, self.centre = space.conditions, np.hstack(centre)
        fixed, moving = _tangents(space.fixed, centre.fixed), _tangents(space.moving, centre.moving)
        self.axes = np.zeros((7, fixed.shape[1] + moving.shape[1] + 1))
        self.axes[:3, : fixed.shape[1]] = fixed
        self.axes[3:6, fixed.shape[1] : -1] = moving
        self.axes[6, -1] = 1
        self.origin = np.zeros(self.axes.shape[1])

    def point(self, step: Array) -> DyadPoint:
        z = self.centre + self.axes @ step
        return DyadPoint(z[:3], z[3:6], z[6])

    def values(self, rows: Array, step: Array) -> Array:
        return distances(rows, self.conditions.coordinates(self.point(step)))

    def slopes(self, rows: Array, step: Array) -> Array:
        point, tensor = self.point(step), self.conditions.tensor
        chain = tensor @ point.moving @ self.axes[:3] + point.fixed @ tensor @ self.axes[3:6]
        chain[CONSTANT] += self.axes[6]
        slopes: Array = gradients(rows, self.conditions.coordinates(point)) @ chain
        return slopes

    def rescale(self, rows: Array, error: float) -> None:
        """Make a unit step in any direction change the distances by about `error`."""
        axes, steps = principal_axes(self.slopes(rows, self.origin), error, _DAMPING)
        self.axes = self.axes @ axes * steps


def _tangents(basis: Array, point: Array) -> Array:
    tangents: Array = basis @ np.linalg.svd((point @ basis)[None])[2][1:].T
    return tangents


def _newton(space: DyadSpace, point: DyadPoint, rows: Array) -> tuple[DyadPoint, float]:
    """Newton's method on `rows`, by shortest steps: the best point met, and its residual."""
    best = point, np.inf
    for _ in range(_ITERATIONS):
        near = Chart(space, point)
        values = near.values(rows, near.origin)
        size = float(abs(values).max())
        if size < best[1]:
            best = point, size
        elif best[1] < space.conditions.zero or not np.isfinite(size):
            break
        step = np.linalg.lstsq(near.slopes(rows, near.origin), -values, _RANK)[0]
        point = near.point(step / max(1, 2 * float(np.linalg.norm(step)))).normalised()
    return best


def held(space: DyadSpace, point: DyadPoint) -> DyadPoint | None:
    """A nearby point at which the held rows vanish."""
    if not len(space.held):
        return point
    point, residual = _newton(space, point, space.held)
    return point if residual < space.conditions.zero else None


def descend(
    space: DyadSpace, start: DyadPoint, is_known: Callable[[DyadPoint], bool], rounds: int
) -> DyadPoint | None:
    """None if the held rows cannot be met from here, or the way leads to a known minimum.

    Only a few rows are in play at once, and those that turn out worse are added. So the number
    of poses enters only through one matrix product a round.
    """
    conditions = space.conditions
    point = held(space, start)
    if point is None:
        return None
    count = len(conditions.rows)
    if count < space.fixed.shape[1] + space.moving.shape[1] - 1:
        # Fewer rows than dimensions can all be met, and the shortest steps keep the dyad compact.
        solved, residual = _newton(space, point, np.vstack([conditions.rows, space.held]))
        point = solved if residual < conditions.zero else point
    error = conditions.error(point)
    active = np.unique(np.linspace(0, count - 1, _ROWS_AT_ONCE).astype(int))
    active = np.union1d(active, _worst(space, point))
    reach = float(_STRIDE)
    for _ in range(rounds):
        if is_known(point):
            return None
        if error < conditions.zero:
            return _newton(space, point, np.vstack([conditions.rows[active], space.held]))[0]
        trial, settled = _improve(space, point, conditions.rows[active], error, reach)
        trial = held(space, trial) or point
        trial_error, worst = conditions.error(trial), _worst(space, trial)
        complete = worst[0] in active
        active = np.union1d(active, worst)
        gain = 1 - trial_error / error
        if gain > 0:
            point, error = trial, trial_error
        if complete and not gain > _SETTLED:
            if settled or reach < 0.01:
                break
            reach /= 10
    return point


def _worst(space: DyadSpace, point: DyadPoint) -> Array:
    """The worst row, then the highest and lowest in each of a few stretches of the motion."""
    values = distances(space.conditions.rows, space.conditions.coordinates(point))
    extremes = *peaks(values, _STRETCHES), *peaks(-values, _STRETCHES)
    return np.array([np.argmax(abs(values)), *extremes])


def independent(space: DyadSpace, near: Chart) -> Array:
    """Independent blends of the held rows: held poses can repeat one another."""
    if not len(space.held):
        return np.empty((0, 0))
    left, sizes, _ = np.linalg.svd(near.slopes(space.held, near.origin), full_matrices=False)
    kept = sizes > _RANK * sizes[0]
    blend: Array = (left[:, kept] / sizes[kept]).T
    return blend


def _improve(
    space: DyadSpace, point: DyadPoint, rows: Array, error: float, reach: float
) -> tuple[DyadPoint, bool]:
    """One run of the minimax search, in units of the present error."""
    near = Chart(space, point)
    near.rescale(rows, error)
    blend = independent(space, near)
    if len(blend) == len(near.origin):
        return point, True

    def terms(of: Callable[[Array, Array], Array], step: Array) -> Terms:
        values = of(rows, step) / error
        kept = blend @ of(space.held, step) if len(blend) else None
        return Terms(np.concatenate([values, -values]), held=kept)

    outcome = minimax(
        partial(terms, near.values),
        near.origin,
        slopes=partial(terms, near.slopes),
        iterations=_ITERATIONS,
        tolerance=1e-12,
        reach=reach,
    )
    return near.point(outcome.last).normalised(), outcome.converged
