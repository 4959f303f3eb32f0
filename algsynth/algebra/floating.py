"""Polynomials in floats, evaluated at many points at once. Nothing here proves anything."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import groupby

import numpy as np
from flint import arb

from algsynth.algebra.multivariate import Monomial
from algsynth.algebra.system import System, gradient, monomial_steps
from algsynth.exact.context import BASE_BITS, precision
from algsynth.exact.real import Real
from algsynth.exact.sign import plain_sign
from algsynth.numeric.arrays import Array

Terms = Mapping[Monomial, complex]

_FLOAT_EXPONENTS = 1000


class FloatSystem:
    """Called on points (count, size), it gives values (count, equations) and their Jacobians."""

    def __init__(self, equations: Sequence[Terms], size: int) -> None:
        self.size, self.count = size, len(equations)
        rows = [*equations, *(slope for terms in equations for slope in gradient(terms, size))]
        steps = monomial_steps((m for terms in rows for m in terms), size)
        places = {monomial: place for place, monomial in enumerate(steps)}
        self._matrix = np.zeros((len(steps), len(rows)), complex)
        cells = [places[m] * len(rows) + row for row, terms in enumerate(rows) for m in terms]
        self._matrix.flat[cells] = [c for terms in rows for c in terms.values()]
        self._layers = []
        for _, same_degree in groupby(list(steps)[1:], key=sum):
            layer = list(same_degree)
            factors, indices = np.array([steps[m] for m in layer]).T
            self._layers.append((slice(places[layer[0]], places[layer[-1]] + 1), factors, indices))

    def __call__(self, points: Array) -> tuple[Array, Array]:
        table = np.empty((len(self._matrix), len(points)), complex)
        table[0] = 1
        for layer, factors, indices in self._layers:
            np.multiply(table[factors], points.T[indices], out=table[layer])
        both = table.T @ self._matrix
        return both[:, : self.count], both[:, self.count :].reshape(-1, self.count, self.size)

    def newton(self, points: Array, steps: int = 3) -> Array:
        for _ in range(steps):
            values, jacobians = self(points)
            points = points - np.nan_to_num(solve_each(jacobians, values))
        return points


def solve_each(matrices: Array, vectors: Array) -> Array:
    """One linear system for each point. A singular one gives NaN, and spoils no other."""
    try:
        return np.linalg.solve(matrices, vectors[..., None])[..., 0]
    except np.linalg.LinAlgError:
        solutions = np.full(vectors.shape, np.nan, complex)
        for index, (matrix, vector) in enumerate(zip(matrices, vectors, strict=True)):
            with suppress(np.linalg.LinAlgError):
                solutions[index] = np.linalg.solve(matrix, vector)
        return solutions


def balanced(system: System) -> tuple[list[Terms], list[int]]:
    """The equations in y, where x = y * 2**shift, with the shifts that best even out their
    coefficients. The largest coefficient of each is near 1, even if a float cannot hold x's."""
    parts = [_mantissa_and_exponent(c) for terms in system.terms for c in terms.values()]
    table = np.array([m for terms in system.terms for m in terms], float)
    mantissas, sizes = np.array(parts, float).T
    counts = np.array(list(map(len, system.terms)))
    starts = counts.cumsum() - counts
    # Least squares in the logarithms. Taking out the means fits each equation's own factor.
    both = np.column_stack([table, -sizes])
    both -= (np.add.reduceat(both, starts) / counts[:, None]).repeat(counts, axis=0)
    shifts = np.rint(np.linalg.lstsq(both[:, :-1], both[:, -1])[0])
    scaled = sizes + table @ shifts
    values = mantissas * np.exp2(scaled - np.maximum.reduceat(scaled, starts).repeat(counts))
    rest = iter(values.tolist())
    equations: list[Terms] = [dict(zip(terms, rest, strict=False)) for terms in system.terms]
    return equations, [int(shift) for shift in shifts]


def _mantissa_and_exponent(x: Real) -> tuple[float, int]:
    if x.rational is not None and x.rational.height_bits() < _FLOAT_EXPONENTS:
        return math.frexp(int(x.rational.p) / int(x.rational.q))
    with precision(BASE_BITS):
        ball = x.ball()
        if ball.rel_accuracy_bits() < BASE_BITS // 2:
            ball = x.ball(8 * BASE_BITS) if plain_sign(x) else arb(0)
        mantissa, exponent = map(int, ball.mid().man_exp())
    bits = mantissa.bit_length()
    return mantissa / (1 << bits), exponent + bits
