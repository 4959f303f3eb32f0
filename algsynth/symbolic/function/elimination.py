"""Eliminates a coupler's image point from the constraints of its two joints, by resultants."""

from collections.abc import Sequence
from functools import reduce
from itertools import combinations
from math import prod
from typing import Any, NamedTuple

import sympy as sp
from flint import fmpz_mpoly, fmpz_mpoly_ctx


class Ring:
    """FLINT's polynomials in some SymPy symbols. Its resultants take milliseconds."""

    def __init__(self, expressions: Sequence[Any]) -> None:
        self.symbols = sorted(sp.Tuple(*expressions).atoms(sp.Symbol, sp.cos, sp.sin), key=str)
        self.context = fmpz_mpoly_ctx.get(("v", len(self.symbols)), "lex")

    def __call__(self, value: Any) -> fmpz_mpoly:
        if value in self.symbols:
            return self.context.gen(self.symbols.index(value))
        if value.is_Pow:
            return self(value.base) ** int(value.exp)
        if value.is_Add:
            return sum(map(self, value.args), self.context.constant(0))
        if value.is_Mul:
            return prod(map(self, value.args), start=self.context.constant(1))
        return self.context.constant(value.__index__())

    def resultant(self, first: fmpz_mpoly, second: fmpz_mpoly, variable: Any) -> fmpz_mpoly:
        return first.resultant(second, self.symbols.index(variable))

    def factors(self, polynomial: fmpz_mpoly) -> list[Any]:
        """The content, then the powers of irreducible factors, the longest last."""
        content, factors = polynomial.factor()
        powers = [
            self._expression(f) ** int(power)
            for f, power in sorted(factors, key=lambda entry: len(entry[0]))
        ]
        return [sp.Integer(int(content)), *powers]

    def _expression(self, polynomial: fmpz_mpoly) -> Any:
        terms = polynomial.terms()
        return sp.Add(*(sp.Mul(int(c), *map(pow, self.symbols, map(int, k))) for k, c in terms))


def factors(expression: Any) -> list[Any]:
    ring = Ring([expression])
    return ring.factors(ring(expression))


def factored(expression: Any) -> Any:
    return sp.Mul(*factors(expression))


def cleared(expression: Any) -> Any:
    """The numerator of a rational function in lowest terms."""
    top, bottom = sp.fraction(sp.together(expression))
    ring = Ring([top, bottom])
    return sp.Mul(*ring.factors(ring(top) / ring(top).gcd(ring(bottom))))


class Eliminant(NamedTuple):
    """`discarded * polynomial` is the greatest common divisor of the resultants."""

    discarded: Any
    polynomial: Any


def resultant(equations: Sequence[Any], variable: Any) -> Eliminant:
    ring = Ring(equations)
    pairs = combinations(map(ring, equations), 2)
    common = reduce(fmpz_mpoly.gcd, (ring.resultant(*pair, variable) for pair in pairs))
    *discarded, polynomial = ring.factors(common)
    return Eliminant(sp.Mul(*discarded), polynomial)


def eliminate(
    first: Sequence[Any], second: Sequence[Any], linear: Sequence[Any], last: Any
) -> tuple[dict[Any, Any], Eliminant]:
    """Solve `first` for the unknowns `linear`, put them into `second`, and eliminate `last`."""
    (values,) = sp.linsolve([sp.expand(equation) for equation in first], list(linear))
    solved = {name: sp.factor(value) for name, value in zip(linear, values, strict=True)}
    return solved, resultant([cleared(equation.xreplace(solved)) for equation in second], last)
