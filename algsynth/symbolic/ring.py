"""Exact polynomial arithmetic on SymPy expressions, by FLINT, which is many times as fast."""

from collections.abc import Sequence
from math import prod

import sympy as sp
from flint import fmpz_mpoly, fmpz_mpoly_ctx


class FlintRing:
    """Polynomials with integer coefficients in the symbols, cosines and sines of `expressions`."""

    def __init__(self, expressions: Sequence[sp.Expr]) -> None:
        self.symbols = sorted(sp.Tuple(*expressions).atoms(sp.Symbol, sp.cos, sp.sin), key=str)
        self.context = fmpz_mpoly_ctx.get(("v", len(self.symbols)), "lex")
        self._one = self.context.constant(1)
        generators = zip(self.symbols, self.context.gens(), strict=True)
        self._known = {symbol: (generator, self._one) for symbol, generator in generators}

    def __call__(self, polynomial: sp.Expr) -> fmpz_mpoly:
        top, bottom = self.fraction(polynomial)
        return top / bottom

    def fraction(self, value: sp.Expr) -> tuple[fmpz_mpoly, fmpz_mpoly]:
        """The numerator and denominator of a rational function, which may share a factor."""
        if value not in self._known:
            self._known[value] = self._fraction(value)
        return self._known[value]

    def _fraction(self, value: sp.Expr) -> tuple[fmpz_mpoly, fmpz_mpoly]:
        if value.is_Rational:
            return self._one * int(value.p), self._one * int(value.q)
        if value.is_Pow and value.exp.is_Integer:
            top, bottom = self.fraction(value.base)[:: 1 if value.exp > 0 else -1]
            return top ** abs(int(value.exp)), bottom ** abs(int(value.exp))
        if value.is_Mul:
            tops, bottoms = zip(*map(self.fraction, value.args), strict=True)
            return prod(tops, start=self._one), prod(bottoms, start=self._one)
        if value.is_Add:
            top, bottom = 0 * self._one, self._one
            for above, below in map(self.fraction, value.args):
                common = bottom.gcd(below)
                top = top * (below / common) + above * (bottom / common)
                bottom *= below / common
            return top, bottom
        raise TypeError(f"{value} is not a rational function with exact coefficients")

    def degree(self, polynomial: sp.Expr, variables: Sequence[sp.Expr]) -> int:
        """The total degree in `variables`, over rational functions of the rest; 0 for zero."""
        places = [self.symbols.index(variable) for variable in variables]
        top, bottom = self.fraction(polynomial)
        common = top.gcd(bottom)
        above, below = (
            max((sum(int(k[n]) for n in places) for k in (part / common).monoms()), default=0)
            for part in (top, bottom)
        )
        if below:
            raise TypeError(f"{polynomial} is not a polynomial in {variables}")
        return above

    def resultant(self, first: fmpz_mpoly, second: fmpz_mpoly, variable: sp.Symbol) -> fmpz_mpoly:
        return first.resultant(second, self.symbols.index(variable))

    def factors(self, polynomial: fmpz_mpoly) -> list[sp.Expr]:
        """The content, then the powers of irreducible factors, the longest last."""
        content, factors = polynomial.factor()
        powers = [
            self._expression(f) ** int(power)
            for f, power in sorted(factors, key=lambda entry: len(entry[0]))
        ]
        return [sp.Integer(int(content)), *powers]

    def _expression(self, polynomial: fmpz_mpoly) -> sp.Expr:
        terms = polynomial.terms()
        return sp.Add(*(sp.Mul(int(c), *map(pow, self.symbols, map(int, k))) for k, c in terms))


def first_nonzero(values: Sequence[sp.Expr], relations: Sequence[sp.Expr]) -> sp.Expr | None:
    """The first value that is not proved to be zero wherever the `relations` are zero."""
    ring = FlintRing([*values, *relations])

    def remainder(polynomial: fmpz_mpoly) -> fmpz_mpoly:
        for relation in relations:
            polynomial %= ring(relation)
        return polynomial

    for value in values:
        top, bottom = map(remainder, ring.fraction(value))
        if not top.is_zero() or bottom.is_zero():
            return value
    return None
