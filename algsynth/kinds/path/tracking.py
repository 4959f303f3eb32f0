"""The parameter homotopy of path synthesis, in floats. It proves nothing.

All is in isotropic coordinates, x + iy and x - iy, and in units near the task's size. A root is
the first four or all eight numbers of a linkage. The parameters are the rest, then the points.
"""

from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np
from flint import acb, acb_mat, arb

from algsynth.algebra.floating import solve_each
from algsynth.algebra.homotopy import follow
from algsynth.aliases import Scalar
from algsynth.analysis.fourbar.cognates import CouplerFourBar, cognates
from algsynth.exact.context import BASE_BITS, precision
from algsynth.exact.estimates import estimate
from algsynth.kernels.path import isotropic_slopes
from algsynth.kinds.path.curve import UNKNOWNS, CurveSystem, vectors
from algsynth.numeric.arrays import Array

START_FILES = {4: "five.npy", 8: "nine.npy"}
"""By the number of unknowns. Each holds the parameters, then the roots."""
_as_balls = np.vectorize(acb, otypes=[object])


class StartSystem(NamedTuple):
    """A random complex task with all its roots."""

    parameters: Array
    roots: Array

    def turned(self, first: complex, second: complex) -> "StartSystem":
        """With each of the two coordinates times a number, which gives other paths to a task."""
        return StartSystem(*(part * np.resize([first, second], part.shape[-1]) for part in self))


@cache
def start(size: int) -> StartSystem:
    with (files("algsynth.kinds.path.starts") / START_FILES[size]).open("rb") as file:
        numbers = np.load(file).astype(complex)
    count = len(UNKNOWNS) + size
    parameters = numbers[:count]
    return StartSystem(parameters, polished(numbers[count:].reshape(-1, size), parameters, 4))


def evaluate(roots: Array, parameters: Array, change: Array) -> tuple[Array, Array, Array]:
    """The values, the Jacobians, and the rates as the parameters change. Each root has its own."""
    size, pivots = roots.shape[1], len(UNKNOWNS) - roots.shape[1]
    own = np.ascontiguousarray(parameters.T)
    linkage = [*np.ascontiguousarray(roots.T), *own[:pivots]]
    value, *slopes = isotropic_slopes(linkage, (own[pivots::2], own[pivots + 1 :: 2]))
    speeds = *change[:pivots], change[pivots::2, None], change[pivots + 1 :: 2, None]
    rates = sum(slope * speed for slope, speed in zip(slopes[size:], speeds, strict=True))
    return value.T, np.array(slopes[:size]).T, np.transpose(rates)


def _evaluate_precisely(roots: Array, parameters: Array, change: Array) -> tuple[Array, ...]:
    """The same, with each Jacobian divided out in high precision, where floats could not."""
    count, size = roots.shape
    solved = np.full((count, size, 2), np.nan, complex)
    with precision(BASE_BITS):
        values, jacobians, rates = evaluate(*map(_as_balls, (roots, parameters, change)))
        for index in np.flatnonzero(np.isfinite(roots).all(axis=1)):
            matrix = acb_mat(jacobians[index].tolist())
            sides = acb_mat(np.column_stack([values[index], rates[index]]).tolist())
            steps = matrix.solve(sides, nonstop=True, algorithm="approx")
            solved[index].flat = list(map(complex, steps.entries()))
    return solved[..., 0], np.tile(np.eye(size), (count, 1, 1)), solved[..., 1]


def polished(roots: Array, parameters: Array, steps: int = 2, *, precise: bool = False) -> Array:
    each = np.tile(parameters, (len(roots), 1))
    with np.errstate(all="ignore"):
        for _ in range(steps):
            found = (_evaluate_precisely if precise else evaluate)(roots, each, parameters)
            roots = roots - solve_each(found[1], found[0])
    return roots


def moved(
    source: StartSystem, target: Array, tolerance: float, power: int = 1, *, precise: bool = False
) -> Array:
    """Where the roots go as the parameters run in a line to `target`. A lost one is NaN.

    With a `power` above 1 they slow down towards the end, where a real task is often nearly
    singular.
    """
    gap = source.parameters - target

    def homotopy(roots: Array, times: Array) -> tuple[Array, Array, Array]:
        left = (1 - times)[:, None]
        values, jacobians, rates = (_evaluate_precisely if precise else evaluate)(
            roots, target + left**power * gap, gap
        )
        return values, jacobians, rates * (-power * left ** (power - 1))

    return polished(follow(homotopy, source.roots, tolerance), target, precise=precise)


class TargetSystem:
    """A task's parameters, and the way back from roots to guesses for its `CurveSystem`."""

    def __init__(self, system: CurveSystem) -> None:
        with precision(BASE_BITS):
            numbers = [estimate(x) for x in (*system.given, *(x for p in system.points for x in p))]
            self._unit: arb = max(map(abs, numbers)).mid()
            self.parameters = isotropic(np.array([float(x / self._unit) for x in numbers]))

    def guess(self, root: Array) -> list[acb]:
        """In balls, since a float would lose the smaller of two isotropic coordinates."""
        with precision(BASE_BITS):
            pairs = vectors([acb(z) * self._unit / 2 for z in root.tolist()])
            return [z.mid() for p, q in pairs for z in (p + q, (q - p) * acb(0, 1))]

    def guesses(self, roots: Array) -> list[list[acb]]:
        return [self.guess(root) for root in roots if np.isfinite(root).all()]

    def scaled(self, value: acb) -> complex:
        with precision(BASE_BITS):
            return complex(value / self._unit)


def isotropic(numbers: Array) -> Array:
    x, y = numbers[..., ::2], numbers[..., 1::2]
    return np.stack([x + 1j * y, x - 1j * y], axis=-1).reshape(numbers.shape)


def cartesian(numbers: Array) -> Array:
    p, q = numbers[..., ::2], numbers[..., 1::2]
    return np.stack([(p + q) / 2, (p - q) / 2j], axis=-1).reshape(numbers.shape)


def triple(linkage: Sequence[Scalar] | Array) -> list[list[Scalar]]:
    """A linkage and its two cognates, in Cartesian numbers of any type."""
    a, b, u, v = vectors(list(linkage))
    origin = (0 * a[0], 0 * a[0])
    others = cognates(CouplerFourBar(u, a, b, v, origin))
    return [list(linkage), *([*other.A, *other.B, *other.A0, *other.B0] for other in others)]


def focal_sum(linkage: Sequence[Scalar] | Array) -> tuple[Scalar, Scalar]:
    """The sum of the three ground pivots of a triple, which is the same from each of them."""
    own, other, _ = triple(linkage)
    return own[4] + own[6] + other[6], own[5] + own[7] + other[7]


def cognate_roots(roots: Array, parameters: Array) -> list[Array]:
    """Each root, and then each of its two cognates."""
    others = triple(cartesian(roots).T)[1:]
    return [roots, *(polished(isotropic(np.array(other).T), parameters) for other in others)]
