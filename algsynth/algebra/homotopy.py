"""Follows the roots of a changing system in floats, all paths at once. It proves nothing.

`parameter_homotopy` serves a family whose roots are known at one random complex member. What it
finds goes to `solve(system, guesses=...)`, or round a loop of members in search of more roots.

>>> from algsynth.algebra.multivariate import variables
>>> x, a = variables(2)
>>> move = parameter_homotopy(System([x * x - a], 2))
>>> move([[1 + 1j], [-1 - 1j]], [2j], [9]).real.round(9).tolist()
[[3.0], [-3.0]]
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from algsynth.algebra.floating import FloatSystem, float_terms, solve_each
from algsynth.algebra.system import System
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


def parameter_homotopy(family: System) -> Callable[..., Array]:
    """For a system whose last variables are parameters: `move(roots, start, end, tolerance)`.

    The parameters run in a straight line from `start` to `end`. If `start` is a random complex
    member with all its roots, these lead to all the isolated roots at `end`. Roots and parameters
    should be near 1 in size.
    """
    evaluate, size = FloatSystem(float_terms(family), family.size), len(family.equations)

    def move(roots: ArrayLike, start: ArrayLike, end: ArrayLike, tolerance: float = 1e-3) -> Array:
        origin = np.asarray(start, complex)
        change = np.asarray(end, complex) - origin

        def homotopy(points: Array, times: Array) -> tuple[Array, Array, Array]:
            values, slopes = evaluate(np.hstack([points, origin + times[:, None] * change]))
            return values, slopes[..., :size], slopes[..., size:] @ change

        points = follow(homotopy, np.asarray(roots, complex), tolerance)
        with np.errstate(all="ignore"):
            for _ in range(2):
                points = _corrected(homotopy, points, np.ones(len(points)))[0]
        return points

    return move
