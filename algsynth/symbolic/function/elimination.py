"""Eliminates a coupler's image point from the constraints of its two joints, by resultants."""

from collections.abc import Sequence
from functools import reduce
from itertools import combinations
from typing import Any, NamedTuple

import sympy as sp
from flint import fmpz_mpoly

from algsynth.symbolic.ring import Ring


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
