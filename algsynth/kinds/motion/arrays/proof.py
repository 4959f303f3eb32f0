"""The quick proof of `generic.py` for a block of tasks, in arrays of balls.

Signs of the quartic's invariants prove the count. Floats guess the roots, and an interval Newton
step on the two conics encloses each.
"""

from collections.abc import Sequence
from itertools import combinations
from operator import attrgetter, itemgetter, sub

import numpy as np
from numpy.typing import NDArray

from algsynth.geometry.space import dot
from algsynth.kernels.design_equation import rr_coordinates
from algsynth.kinds.motion.arrays.equations import (
    Invariants,
    Plane,
    Polynomials,
    adjugate,
    crank,
    row_differences,
)
from algsynth.kinds.motion.arrays.estimate import MOST_DYADS, length_unit, polished, real_roots
from algsynth.kinds.motion.arrays.result import ArrayResult
from algsynth.numeric.balls import ROUNDOFF, Balls, Floats, Mask, cos_sin

Indices = NDArray[np.intp]

LOOSEST = 1e-9
"""The largest radius, as a share of the crank's length or the task's extent if that is more."""
# A root is sought within this share of a guess.
_WINDOW = 2.0**-24
_mid = attrgetter("mid")


def prove(poses: Floats, degrees: bool, result: ArrayResult) -> Mask:
    """Which tasks are settled, whatever reals their floats were rounded from.

    The others' rows of `result` are left with numbers that mean nothing.
    """
    x, y, angle = map(Balls.around, np.ascontiguousarray(poses.T))
    cos, sin = cos_sin(angle, degrees)
    dx, dy = x[1:] - x[0], y[1:] - y[0]
    unit = length_unit(dx.mid, dy.mid)
    differences = row_differences(dx.scaled(1 / unit), dy.scaled(1 / unit), cos, sin)
    plane = Plane.of(differences)
    offset, slope, quartic = plane.eliminated()
    invariants = Invariants.of(quartic)
    first, _, discriminant, hessian = invariants
    leading = quartic.terms[-1]
    generic = plane.determinant.nonzero() & leading.nonzero() & discriminant.nonzero()
    two = generic & discriminant.negative()
    no_real = hessian.positive() | (16 * leading * leading * first - hessian * hessian).positive()
    none: Mask = generic & ~two & no_real
    # Four real roots need no sign of their own: their four enclosures prove it.
    four = generic & ~two & ~no_real

    offset, slope, quartic = (Polynomials([*map(_mid, p.terms)]) for p in (offset, slope, quartic))
    guesses = real_roots(quartic, Invariants(*map(_mid, invariants)))
    # From here on a column is a pair of roots, so a task with four has two columns.
    tasks = np.concatenate([np.flatnonzero(two | four), np.flatnonzero(four)])
    pair = (np.arange(len(tasks)) >= np.count_nonzero(two | four)).astype(np.intp)
    slots = 2 * pair + np.arange(2)[:, None]
    u, v = guesses[slots, tasks], (-offset(guesses) / slope(guesses))[slots, tasks]
    enclosed, pivots = _enclose(plane.each(itemgetter(tasks)), u, v)

    def dimensions(pivots: Sequence[Balls], tasks: Indices) -> Floats:
        along, across = crank(pivots, cos[0][tasks], sin[0][tasks])
        length = (along * along + across * across).sqrt()
        fixed_x, fixed_y, *rest = (n.scaled(unit[tasks]) for n in (*pivots, length))
        numbers = [fixed_x + x[0][tasks], fixed_y + y[0][tasks], *rest]
        return np.array([*map(_mid, numbers), _radius(numbers)])

    found = dimensions(pivots, tasks)
    loose = np.nonzero(enclosed & ~_tight(found, unit[tasks]))
    if len(again := tasks[loose[1]]):
        rows = [column[:, again] for column in differences]
        found[:, loose[0], loose[1]] = dimensions(
            _tightened(rows, [p[loose] for p in pivots]), again
        )
    failed = tasks[~(enclosed & _tight(found, unit[tasks])).all(axis=0)]
    settled: Mask = none | two | four
    settled[failed] = False
    settled &= _store(found, slots, tasks, result)
    result.count[:] = 2 * two + 4 * four
    return settled


def _enclose(plane: Plane, u: Floats, v: Floats) -> tuple[Mask, list[Balls]]:
    """Whether each guess leads to a proved root, and the pivots there."""
    u, v = polished(plane.each(_mid), u, v)
    window = _WINDOW * (np.abs(u) + np.abs(v) + 1)
    point = Balls.exact(u), Balls.exact(v)
    du, dv = plane.newton_step(point, (Balls(u, window), Balls(v, window)))
    inside = (du.bound() < window) & (dv.bound() < window)
    return inside, plane.pivots(point[0] - du, point[1] - dv)


def _tightened(columns: Sequence[Balls], pivots: Sequence[Balls]) -> list[Balls]:
    """Krawczyk's step on the design equations, which undoes what elimination overestimates.

    It keeps every root that the pivots hold, however poor the inverse in it is.
    """

    def coordinates(point: Sequence[Balls | int]) -> Sequence[Balls | int]:
        fixed_x, fixed_y, x, y = point
        *without_length, _ = rr_coordinates(fixed_x, fixed_y, x, y, 0)
        return tuple(without_length)

    def partial(axis: int) -> Balls:
        # Each coordinate is linear in any one unknown.
        high, low = (coordinates([*pivots[:axis], end, *pivots[axis + 1 :]]) for end in (1, 0))
        derivative: Balls = dot(columns, map(sub, high, low))
        return derivative

    centre = [Balls.exact(pivot.mid) for pivot in pivots]
    jacobian = [partial(axis) for axis in range(len(pivots))]
    middle = [column.mid for column in jacobian]
    cofactors: Floats = np.array(adjugate(middle))
    inverse = cofactors / dot(cofactors[0], middle[0])

    def solved(vector: Balls) -> Balls:
        first, *rest = (vector[k].scaled(inverse[:, k]) for k in range(len(pivots)))
        return sum(rest, first)

    step = -solved(dot(columns, coordinates(centre)))
    for unit, column, pivot in zip(np.eye(len(pivots)), jacobian, pivots, strict=True):
        offset = Balls(np.zeros_like(pivot.mid), pivot.rad)
        step += (Balls.exact(unit[:, None]) - solved(column)) * offset
    return [point + step[axis] for axis, point in enumerate(centre)]


def _radius(numbers: list[Balls]) -> Floats:
    """One bound on the distance to either exact pivot, and on the error of the length."""
    fixed_x, fixed_y, moving_x, moving_y, length = (number.rad for number in numbers)
    largest = np.maximum(np.maximum(fixed_x + fixed_y, moving_x + moving_y), length)
    return largest * (1 + 4 * ROUNDOFF)


def _tight(found: Floats, unit: Floats) -> Mask:
    *_, length, radius = found
    tight: Mask = radius < LOOSEST * np.maximum(length, unit)
    return tight


def _store(found: Floats, slots: Indices, tasks: Indices, result: ArrayResult) -> Mask:
    """Shortest first. Returns whether the lengths are far enough apart to prove that order.

    Then the dyads are distinct too, and `solve`, whose floats are rounded, orders them alike.
    """
    lengths, margins = np.full((2, MOST_DYADS, len(result.count)), np.nan)
    lengths[slots, tasks] = found[4]
    margins[slots, tasks] = 2 * found[5] + 8 * ROUNDOFF * found[4]
    apart = np.ones(len(result.count), dtype=bool)
    places = np.zeros(lengths.shape, dtype=np.intp)
    for i, j in combinations(range(MOST_DYADS), 2):
        gap = lengths[i] - lengths[j]
        apart &= ~(np.abs(gap) <= margins[i] + margins[j])
        places[i] += gap > 0
        places[j] += gap < 0
    table = np.full((len(found), len(result.count) * MOST_DYADS), np.nan)
    table[:, tasks * MOST_DYADS + places[slots, tasks]] = found
    *pivots, result.length[:], result.radius[:] = table.reshape(len(found), -1, MOST_DYADS)
    result.fixed[..., 0], result.fixed[..., 1], result.moving[..., 0], result.moving[..., 1] = (
        pivots
    )
    return apart
