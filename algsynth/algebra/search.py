"""Approximates all the isolated roots of a square system, from nothing. It proves nothing.

A bilinear system is an eigenvalue problem. Any other is reached by a homotopy from products of
linear forms, with as many paths as its Bezout bound. One group makes that a total-degree homotopy.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, product

import numpy as np
from flint import acb, arb

from algsynth.algebra.bezout import Bezout
from algsynth.algebra.floating import FloatSystem, Terms, balanced, solve_each
from algsynth.algebra.homotopy import follow
from algsynth.algebra.multivariate import shifted
from algsynth.algebra.system import System
from algsynth.exact.context import BASE_BITS, precision
from algsynth.numeric.arrays import Array

_AT_INFINITY = 1e12
_MAX_EIGENVALUES = 300
_TOLERANCES = (1e-3, 1e-4, 1e-6)


def find_roots(system: System, bound: Bezout, attempt: int = 0) -> list[list[acb]]:
    """Guesses, the same on every call. Each later attempt takes other paths, with more care."""
    random = np.random.default_rng(attempt)
    equations, shifts = balanced(system)
    is_bilinear = len(bound.groups) == 2 and max(map(max, bound.degrees)) == 1
    with np.errstate(all="ignore"):
        if is_bilinear and not attempt and bound.count <= _MAX_EIGENVALUES:
            points = _by_eigenvalues(equations, bound, random)
        else:
            points = _by_homotopy(equations, bound, random, _TOLERANCES[attempt])
        points = FloatSystem(equations, system.size).newton(points)
        points = points[abs(points).max(axis=1) < _AT_INFINITY]
    with precision(BASE_BITS):
        scales = [arb((1, shift)) for shift in shifts]
        return [[acb(z) * s for z, s in zip(row, scales, strict=True)] for row in points.tolist()]


def _on_circle(random: np.random.Generator, *shape: int) -> Array:
    points: Array = np.exp(2j * np.pi * random.random(shape))
    return points


class _Start:
    """Products of linear forms with the target's degrees, in homogeneous coordinates.

    Each group has one more coordinate, after all the unknowns, and a random affine chart. So a
    path to infinity stays finite.
    """

    def __init__(self, bound: Bezout, random: np.random.Generator) -> None:
        self.bound, self.size = bound, len(bound.degrees)
        width = self.size + len(bound.groups)
        masks = np.zeros((len(bound.groups), width))
        for place, group in enumerate(bound.groups):
            masks[place, [*group, self.size + place]] = (len(group) + 1) ** -0.5
        self.charts = masks * _on_circle(random, *masks.shape)
        self.forms = np.zeros((self.size, max(map(sum, bound.degrees)), width), complex)
        self.padding = np.ones(self.forms.shape[:2])
        for row, degrees in enumerate(bound.degrees):
            forms = []
            for mask, degree in zip(masks, degrees, strict=True):
                # The factors of a**degree - b**degree, whose roots are well apart.
                a, b = mask * _on_circle(random, 2, width)
                if len(masks) == 1:  # x_i**d - c, which keeps its size at a high degree
                    a, b = np.eye(width)[[row, -1]] * _on_circle(random, 2, 1)
                forms += [a - b * np.exp(2j * np.pi * k / degree) for k in range(degree)]
            self.forms[row, : len(forms)], self.padding[row, : len(forms)] = forms, 0
        self._flat = self.forms.reshape(-1, width).T.copy()

    def __call__(self, points: Array) -> tuple[Array, Array]:
        factors = (points @ self._flat).reshape(-1, *self.padding.shape) + self.padding
        # A factor that is exactly zero would spoil the division.
        factors[factors == 0] = 1e-30
        values = factors.prod(axis=2)
        others = (values[..., None] / factors).transpose(1, 0, 2)
        return values, (others @ self.forms).transpose(1, 0, 2)

    def roots(self) -> Array:
        choices = np.array(list(self._choices(0, tuple(map(len, self.bound.groups)), set())))
        charts = np.broadcast_to(self.charts, (len(choices), *self.charts.shape))
        matrices = np.concatenate([self.forms[np.arange(self.size), choices], charts], axis=1)
        sides = np.zeros(matrices.shape[:2], complex)
        sides[:, self.size :] = 1
        return solve_each(matrices, sides)

    def _choices(
        self, row: int, left: tuple[int, ...], dead_ends: set[tuple[int, ...]]
    ) -> Iterator[tuple[int, ...]]:
        """One factor of each equation from `row` on, with `left` of them in each group."""
        if row == self.size:
            yield ()
        elif left not in dead_ends:
            degrees, found = self.bound.degrees[row], False
            for group, degree in enumerate(degrees):
                if degree and left[group]:
                    first = sum(degrees[:group])
                    for rest in self._choices(row + 1, shifted(left, group, -1), dead_ends):
                        found = True
                        yield from ((first + k, *rest) for k in range(degree))
            if not found:
                dead_ends.add(left)


def _by_homotopy(
    equations: Sequence[Terms], bound: Bezout, random: np.random.Generator, tolerance: float
) -> Array:
    start, size = _Start(bound, random), len(equations)
    width = size + len(bound.groups)
    homogeneous = [
        {
            (*m, *(d - sum(m[i] for i in g) for g, d in zip(bound.groups, row, strict=True))): c
            for m, c in terms.items()
        }
        for terms, row in zip(equations, bound.degrees, strict=True)
    ]
    target = FloatSystem(homogeneous, width)

    def homotopy(points: Array, times: Array) -> tuple[Array, Array, Array]:
        (old, old_slopes), (new, new_slopes) = start(points), target(points)
        values, rates = np.zeros((2, len(points), width), complex)
        slopes = np.empty((len(points), width, width), complex)
        rates[:, :size] = new - old
        values[:, :size] = old + times[:, None] * rates[:, :size]
        values[:, size:] = points @ start.charts.T - 1
        slopes[:, :size] = old_slopes + times[:, None, None] * (new_slopes - old_slopes)
        slopes[:, size:] = start.charts
        return values, slopes, rates

    ends = follow(homotopy, start.roots(), tolerance)
    for place, group in enumerate(bound.groups):
        ends[:, group] /= ends[:, [size + place]]
    return ends[:, :size]


def _by_eigenvalues(
    equations: Sequence[Terms], bound: Bezout, random: np.random.Generator
) -> Array:
    """With homogeneous x and y, and d + 1 coordinates in x, multiply the equations by the
    monomials of degree d - 1 in y. The vectors (x_i * y**k), |k| = d, at the roots span the null
    space, and the ratio of two of its blocks has a ratio of the x as its eigenvalues."""
    first, second = sorted(bound.groups, key=len)
    tensor = np.zeros((len(equations), len(first) + 1, len(second) + 1))
    powers = np.array([m for terms in equations for m in terms])
    rows = np.repeat(range(len(equations)), list(map(len, equations)))
    lefts, rights = (powers[:, group] @ np.arange(1, len(group) + 1) for group in (first, second))
    tensor[rows, lefts, rights] = [c.real for terms in equations for c in terms.values()]
    ys = range(len(second) + 1)
    places = {m: k for k, m in enumerate(combinations_with_replacement(ys, len(first)))}
    multipliers = list(combinations_with_replacement(ys, len(first) - 1))
    matrix = np.zeros((len(multipliers), len(equations), len(first) + 1, len(places)))
    for (row, multiplier), j in product(enumerate(multipliers), ys):
        matrix[row, :, :, places[tuple(sorted((*multiplier, j)))]] = tensor[:, :, j]
    points = np.zeros((len(places), len(equations)), complex)
    try:
        basis = np.linalg.qr(matrix.reshape(-1, matrix[0, 0].size).T, mode="complete")[0]
        blocks = basis[:, -len(places) :].reshape(len(first) + 1, len(places), len(places))
        below, above = np.tensordot(random.normal(size=(2, len(blocks))), blocks, 1)
        vectors = np.linalg.eig(np.linalg.solve(below, above))[1]
        x = np.einsum("ikr,kr->ri", blocks @ vectors, (below @ vectors).conj())
        y = np.linalg.svd(np.einsum("eij,ri->rej", tensor, x))[2][:, -1].conj()
    except np.linalg.LinAlgError:
        return points[:0]
    points[:, first], points[:, second] = x[:, 1:] / x[:, :1], y[:, 1:] / y[:, :1]
    return points
