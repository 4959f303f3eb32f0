"""Eliminates a coupler's image point from the constraints of its two joints, by resultants."""

from collections.abc import Sequence
from functools import reduce
from itertools import combinations
from typing import NamedTuple

import sympy as sp
from flint import fmpz_mpoly

from algsynth.symbolic.ring import FlintRing


def factors(expression: sp.Expr) -> list[sp.Expr]:
    ring = FlintRing([expression])
    return ring.factors(ring(expression))


def factored(expression: sp.Expr) -> sp.Expr:
    return sp.Mul(*factors(expression))


def cleared(expression: sp.Expr) -> sp.Expr:
    """The numerator of a rational function in lowest terms."""
    top, bottom = sp.fraction(sp.together(expression))
    ring = FlintRing([top, bottom])
    return sp.Mul(*ring.factors(ring(top) / ring(top).gcd(ring(bottom))))


class Resultant(NamedTuple):
    """`discarded * polynomial` is the greatest common divisor of the resultants."""

    discarded: sp.Expr
    polynomial: sp.Expr


def resultant(equations: Sequence[sp.Expr], variable: sp.Symbol) -> Resultant:
    ring = FlintRing(equations)
    pairs = combinations(map(ring, equations), 2)
    common = reduce(fmpz_mpoly.gcd, (ring.resultant(*pair, variable) for pair in pairs))
    *discarded, polynomial = ring.factors(common)
    return Resultant(sp.Mul(*discarded), polynomial)


def eliminate(
    first: Sequence[sp.Expr],
    second: Sequence[sp.Expr],
    linear: Sequence[sp.Symbol],
    last: sp.Symbol,
) -> tuple[dict[sp.Symbol, sp.Expr], Resultant]:
    """Solve `first` for the unknowns `linear`, put them into `second`, and eliminate `last`."""
    (values,) = sp.linsolve([sp.expand(equation) for equation in first], list(linear))
    solved = {name: sp.factor(value) for name, value in zip(linear, values, strict=True)}
    return solved, resultant([cleared(equation.xreplace(solved)) for equation in second], last)
