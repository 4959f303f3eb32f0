"""Follows the roots of a changing system in floats, all paths at once. It proves nothing."""

from collections.abc import Callable

import numpy as np

from algsynth.algebra.floating import solve_each
from algsynth.numeric.arrays import Array
from algsynth.progress import track

Homotopy = Callable[[Array, Array], tuple[Array, Array, Array]]
"""From points (count, size) and their times (count) to H, dH/dx and dH/dt."""

_BLOCK = 256
_FIRST_STEP, _LEAST_STEP, _GREATEST_STEP = 0.02, 1e-11, 0.25
_MAX_STEPS, _LATE_STEPS = 1000, 12
# A path that stalls this late has a singular or an ill-conditioned end, and is near it.
_NEARLY_DONE = 0.999


def follow(homotopy: Homotopy, starts: Array, tolerance: float = 1e-3) -> Array:
    """The roots at t = 1 to which the roots at t = 0 lead. A lost path gives a row of NaN.

    `tolerance` is the relative error allowed in a prediction. Less makes it rarer for a path to
    jump to its neighbour.
    """
    blocks = [starts[first : first + _BLOCK] for first in range(0, len(starts), _BLOCK)]
    shown = track(blocks, "Tracking paths", len(blocks)) if len(blocks) > 1 else blocks
    with np.errstate(all="ignore"):
        return np.concatenate([starts[:0], *(_follow(homotopy, b, tolerance) for b in shown)])


def _follow(homotopy: Homotopy, starts: Array, tolerance: float) -> Array:
    points = starts.astype(complex)
    times, steps = np.zeros(len(points)), np.full(len(points), _FIRST_STEP)
    # A path to a singular end would creep on for ever. Steps shrink as the tolerance's fifth root.
    late_steps = np.full(len(points), _LATE_STEPS * tolerance**-0.2)
    for _ in range(_MAX_STEPS):
        late_steps -= times > _NEARLY_DONE
        live = np.flatnonzero((times < 1) & (steps > _LEAST_STEP) & (late_steps > 0))
        if not len(live):
            break
        step = np.minimum(steps[live], 1 - times[live])
        time = times[live] + step
        point, first = _corrected(homotopy, _predicted(homotopy, points[live], time, step), time)
        point, second = _corrected(homotopy, point, time)
        # Newton's method must be converging fast, or it may be bound for another path.
        good = (first < tolerance) & (second < np.maximum(first / 30, tolerance * 1e-6))
        points[live[good]], times[live[good]] = point[good], time[good]
        growth = np.clip((tolerance / 8 / first) ** 0.2, 0.5, 2)
        steps[live] = np.minimum(step * np.where(good, growth, 0.4), _GREATEST_STEP)
    points[times < _NEARLY_DONE] = np.nan
    return points


def _predicted(homotopy: Homotopy, points: Array, end: Array, step: Array) -> Array:
    """One classical Runge-Kutta step, to the time `end`."""

    def move(at: Array, time: Array) -> Array:
        _, jacobians, rates = homotopy(at, time)
        change: Array = -step[:, None] * solve_each(jacobians, rates)
        return change

    first = move(points, end - step)
    second = move(points + first / 2, end - step / 2)
    third = move(points + second / 2, end - step / 2)
    predicted: Array = points + (first + 2 * (second + third) + move(points + third, end)) / 6
    return predicted


def _corrected(homotopy: Homotopy, points: Array, times: Array) -> tuple[Array, Array]:
    """One step of Newton's method, and its relative size."""
    values, jacobians, _ = homotopy(points, times)
    change = solve_each(jacobians, values)
    return points - change, abs(change).max(axis=1) / (1 + abs(points).max(axis=1))
