"""Minimises sums of squares from many starts at once, by Levenberg and Marquardt's method."""

from collections.abc import Callable

import numpy as np

from algsynth.numeric.arrays import EPSILON, Array
from algsynth.numeric.slopes import linearised

_FIRST_DAMPING = 1e-5


def damped_steps(slopes: Array, residuals: Array, damping: float | Array) -> Array:
    """The steps that minimise `|residuals + slopes @ step|**2 + damping * |step|**2`."""
    across = slopes.swapaxes(-1, -2)
    normal = across @ slopes + np.multiply.outer(damping, np.eye(slopes.shape[-1]))
    return np.ascontiguousarray(np.linalg.solve(normal, across @ -residuals[..., None])[..., 0])


def least_squares(
    residuals: Callable[[Array, Array], Array], starts: Array, *, iterations: int, tolerance: float
) -> Array:
    """For each row of `starts`, a point that is no worse. Variables should be of the order of 1.

    `residuals(points, which)` takes points of shape (starts, neighbours, variables), with the
    indices of the starts that are still running, and puts the residuals on the last axis.
    A start ends when a step gains less than the part `tolerance` of its sum, and promised no more.
    """
    points = np.array(starts, dtype=float)
    count = len(points)

    def measured(at: Array, which: Array) -> tuple[Array, Array]:
        values, slopes = linearised(lambda nearby: residuals(nearby, which), at)
        return values, np.where(np.isfinite(slopes), slopes, 0)

    values, slopes = measured(points, np.arange(count))
    sums = np.vecdot(values, values)
    damping, growth = np.full(count, _FIRST_DAMPING), np.full(count, 2.0)
    running = np.flatnonzero(np.isfinite(sums) & slopes.any(axis=(1, 2)))
    for _ in range(iterations):
        if not len(running):
            break
        here, tilt, before = values[running], slopes[running], sums[running]
        steepest = np.square(tilt).sum(axis=1).max(axis=1)
        steps = damped_steps(tilt, here, damping[running] * steepest + 1e-300)
        promised = before - np.square(here + (tilt @ steps[..., None])[..., 0]).sum(axis=-1)
        there, new_slopes = measured(points[running] + steps, running)
        after = np.vecdot(there, there)
        better = after < before
        # Nielsen's rule: the better the linear model held, the less the next step is damped.
        kept = np.where(better, before - after, 0) / np.maximum(promised, before * EPSILON + 1e-300)
        factor = np.where(better, np.maximum(0.2, 1 - (2 * kept - 1) ** 3), growth[running])
        damping[running] = np.maximum(damping[running] * factor, 100 * EPSILON)
        growth[running] = np.where(better, 2, 2 * growth[running])
        moved = running[better]
        points[moved] += steps[better]
        values[moved], slopes[moved], sums[moved] = there[better], new_slopes[better], after[better]
        gain = np.where(better, np.maximum(promised, before - after), promised)
        running = running[gain > tolerance * before]
    return points
