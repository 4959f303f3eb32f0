"""Polynomials in floats, evaluated at many points at once. Nothing here proves anything."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import groupby
from typing import Any

import numpy as np
from flint import arb
from numpy.typing import NDArray

from algsynth.algebra.multivariate import Monomial, shifted
from algsynth.algebra.system import System, monomial_steps
from algsynth.exact.context import BASE_BITS, precision
from algsynth.exact.real import Real
from algsynth.exact.sign import plain_sign

Array = NDArray[Any]
Terms = Mapping[Monomial, complex]


class FloatSystem:
    """Called on points (count, size), it gives values (count, equations) and their Jacobians."""

    def __init__(self, equations: Sequence[Terms], size: int) -> None:
        self.size, self.count = size, len(equations)
        slopes = [
            {shifted(m, i, -1): c * m[i] for m, c in terms.items() if m[i]}
            for terms in equations
            for i in range(size)
        ]
        rows = [*equations, *slopes]
        steps = monomial_steps((m for terms in rows for m in terms), size)
        places = {monomial: place for place, monomial in enumerate(steps)}
        self._matrix = np.zeros((len(steps), len(rows)), complex)
        for row, terms in enumerate(rows):
            self._matrix[[places[m] for m in terms], row] = list(terms.values())
        self._levels = []
        for _, same_degree in groupby(list(steps)[1:], key=sum):
            level = list(same_degree)
            factors, indices = np.array([steps[m] for m in level]).T
            self._levels.append((slice(places[level[0]], places[level[-1]] + 1), factors, indices))

    def __call__(self, points: Array) -> tuple[Array, Array]:
        table = np.empty((len(self._matrix), len(points)), complex)
        table[0] = 1
        for level, factors, indices in self._levels:
            np.multiply(table[factors], points.T[indices], out=table[level])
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


def float_terms(system: System) -> list[Terms]:
    return [{m: float(c) for m, c in terms.items()} for terms in system.terms]


def balanced(system: System) -> tuple[list[Terms], list[int]]:
    """The equations in y, where x = y * 2**shift, with the shifts that best even out their
    coefficients. The largest coefficient of each is near 1, even if a float cannot hold x's."""
    parts = [[_mantissa_and_exponent(c) for c in terms.values()] for terms in system.terms]
    powers = [np.array(list(terms), float) for terms in system.terms]
    sizes = [np.array([exponent for _, exponent in row], float) for row in parts]
    # Least squares in the logarithms. Taking out the means fits each equation's own factor.
    matrix = np.concatenate([p - p.mean(axis=0) for p in powers])
    target = np.concatenate([s.mean() - s for s in sizes])
    shifts = np.rint(np.linalg.lstsq(matrix, target)[0])
    equations: list[Terms] = []
    for terms, row, power, size in zip(system.terms, parts, powers, sizes, strict=True):
        scaled = size + power @ shifts
        values = np.array([mantissa for mantissa, _ in row]) * np.exp2(scaled - scaled.max())
        equations.append(dict(zip(terms, values.tolist(), strict=True)))
    return equations, [int(shift) for shift in shifts]


def _mantissa_and_exponent(x: Real) -> tuple[float, int]:
    with precision(BASE_BITS):
        ball = x.ball()
        if ball.rel_accuracy_bits() < BASE_BITS // 2:
            ball = x.ball(8 * BASE_BITS) if plain_sign(x) else arb(0)
        mantissa, exponent = map(int, ball.mid().man_exp())
    bits = mantissa.bit_length()
    return mantissa / (1 << bits), exponent + bits
