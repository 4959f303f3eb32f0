"""A system of polynomial equations, and enclosures of its residual and Jacobian.

>>> from algsynth.algebra.multivariate import variables
>>> x, y = variables(2)
>>> system = System([x * x + y * y - 25, x * y - 12], ["x", "y"])
>>> [[entry([3, 4]) for entry in row] for row in system.derivatives]
[[Real(6), Real(8)], [Real(4), Real(3)]]
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import TypeAlias

from flint import acb, acb_mat, arb, arb_mat, ctx, fmpq

from algsynth.algebra.multivariate import Monomial, Number, Poly, constant, shifted
from algsynth.aliases import Scalar
from algsynth.errors import InputError, UndecidedError
from algsynth.exact.real import Real

Ball: TypeAlias = Scalar
"""An `arb` for a real problem, an `acb` for a complex one."""
BallMatrix: TypeAlias = Scalar
"""An `arb_mat` or an `acb_mat`, likewise."""


class System:
    """Equations `polynomial = 0`. Those that are identically zero are left out.

    `unknowns` is their names, or their number. `residual` and `jacobian` work at the current
    `precision`, on `arb` or `acb` balls, which is what Krawczyk's test asks for.
    """

    def __init__(self, equations: Iterable[Poly | Number], unknowns: Sequence[str] | int) -> None:
        self.unknowns = _names(unknowns)
        self.size = len(self.unknowns)
        polynomials = [constant(equation) for equation in equations]
        if any(p.size > self.size for p in polynomials):
            raise ValueError(f"an equation has more variables than the {self.size} unknowns")
        self.equations = tuple(filter(len, map(_pruned, polynomials)))

    @property
    def is_square(self) -> bool:
        return len(self.equations) == self.size

    @property
    def is_rational(self) -> bool:
        return all(equation.is_rational for equation in self.equations)

    @cached_property
    def terms(self) -> list[dict[Monomial, Real]]:
        return [equation.terms(self.size) for equation in self.equations]

    @cached_property
    def derivatives(self) -> list[list[Poly]]:
        """The Jacobian matrix, exactly: one row for each equation."""
        return [f.gradient(self.size) for f in self.equations]

    def residual(self, point: Sequence[Ball]) -> list[Ball]:
        return self._values(point)

    def jacobian(self, box: Sequence[Ball]) -> list[list[Ball]]:
        flat = self._slopes(box)
        return [flat[start : start + self.size] for start in range(0, len(flat), self.size)]

    @cached_property
    def _values(self) -> _Evaluator:
        return _Evaluator(self.terms, self.size)

    @cached_property
    def _slopes(self) -> _Evaluator:
        return _Evaluator(
            [p for terms in self.terms for p in gradient(terms, self.size)], self.size
        )

    def __reduce__(self) -> tuple[object, ...]:
        return System, (self.equations, self.unknowns)  # without the caches: balls do not pickle


def gradient(terms: Mapping[Monomial, Scalar], size: int) -> list[dict[Monomial, Scalar]]:
    """The terms of each partial derivative, for coefficients of any type."""
    slopes: list[dict[Monomial, Scalar]] = [{} for _ in range(size)]
    for monomial, c in terms.items():
        for index, power, lower in _lowered(monomial):
            slopes[index][lower] = c if power == 1 else c * power
    return slopes


@lru_cache(maxsize=4096)
def _lowered(monomial: Monomial) -> list[tuple[int, int, Monomial]]:
    """Each variable in it, its power, and the monomial divided by it."""
    return [(i, power, shifted(monomial, i, -1)) for i, power in enumerate(monomial) if power]


def monomial_steps(monomials: Iterable[Monomial], size: int) -> dict[Monomial, tuple[int, int]]:
    """A plan with one product for each monomial: (place of a factor, variable), by degree.

    It starts at the monomial 1, whose own step means nothing.
    """
    factors: dict[Monomial, tuple[Monomial, int]] = {}
    for monomial in dict.fromkeys(monomials):
        while any(monomial) and monomial not in factors:
            index, _, lower = _lowered(monomial)[0]
            factors[monomial], monomial = (lower, index), lower
    one = (0,) * size
    places = {m: place for place, m in enumerate([one, *sorted(factors, key=sum)])}
    return {m: (places[factors[m][0]], factors[m][1]) if any(m) else (0, 0) for m in places}


class _Evaluator:
    """Many polynomials at once: a matrix of coefficients times a column of monomials."""

    def __init__(self, polynomials: list[dict[Monomial, Real]], size: int) -> None:
        steps = monomial_steps((m for terms in polynomials for m in terms), size)
        self._size, self._polynomials = size, polynomials
        self._places = {monomial: place for place, monomial in enumerate(steps)}
        self._steps = list(steps.values())[1:]
        self._matrices: dict[tuple[int, bool], BallMatrix] = {}

    def __call__(self, point: Sequence[Ball]) -> list[Ball]:
        if len(point) != self._size:
            raise ValueError(f"the point needs {self._size} coordinates")
        is_complex = acb in map(type, point)
        column: list[Ball] = [arb(1)]
        for factor, index in self._steps:
            column.append(column[factor] * point[index])
        matrix = acb_mat if is_complex else arb_mat
        return list((self._coefficients(is_complex) * matrix(len(column), 1, column)).entries())

    def _coefficients(self, is_complex: bool) -> BallMatrix:
        key = (ctx.prec, is_complex)
        if key not in self._matrices:
            self._matrices[key] = acb_mat(self._coefficients(False)) if is_complex else self._real()
        return self._matrices[key]

    def _real(self) -> arb_mat:
        width = len(self._places)
        entries: list[arb | fmpq | int] = [0] * (len(self._polynomials) * width)
        for row, terms in enumerate(self._polynomials):
            for monomial, c in terms.items():
                value = c.ball(ctx.prec) if c.rational is None else c.rational
                entries[row * width + self._places[monomial]] = value
        return arb_mat(len(self._polynomials), width, entries)


def _names(unknowns: Sequence[str] | int) -> tuple[str, ...]:
    names = tuple([f"x{i}" for i in range(unknowns)] if isinstance(unknowns, int) else unknowns)
    if not names:
        raise InputError("a system needs an unknown")
    if len(set(names)) < len(names):
        raise InputError("two unknowns have the same name")
    return names


def _pruned(polynomial: Poly) -> Poly:
    """Without the terms whose coefficients are proved zero, which would raise its degree."""
    if polynomial.is_rational:
        return polynomial
    terms = polynomial.terms(polynomial.size)
    return Poly.from_terms({m: c for m, c in terms.items() if not _is_proved_zero(c)})


def _is_proved_zero(coefficient: Real) -> bool:
    try:
        return not coefficient
    except UndecidedError:
        return False
