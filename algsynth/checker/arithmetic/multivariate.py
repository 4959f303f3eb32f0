"""Polynomials in several unknowns with exact coefficients, and their Bezout bounds.

A `Number` must stand on the right of a polynomial: write `x * r`, or `constant(r) * x`.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import zip_longest

from algsynth.checker.arithmetic.number import ONE, ZERO, Number, exact
from algsynth.checker.budget import spend

Monomial = tuple[int, ...]
"""Exponents, without trailing zeros."""

_TERM_STEPS = 10


class Poly:
    def __init__(self, terms: Mapping[Monomial, Number]) -> None:
        self.terms = {monomial: c for monomial, c in terms.items() if c.rational != 0}

    def __add__(self, other: Poly | Number | int) -> Poly:
        total = dict(self.terms)
        for monomial, c in constant(other).terms.items():
            total[monomial] = total.get(monomial, ZERO) + c
        return Poly(total)

    def __neg__(self) -> Poly:
        return Poly({monomial: -c for monomial, c in self.terms.items()})

    def __sub__(self, other: Poly | Number | int) -> Poly:
        return self + -constant(other)

    def __mul__(self, other: Poly | Number | int) -> Poly:
        factors = constant(other).terms
        spend(_TERM_STEPS * len(self.terms) * len(factors))
        total: dict[Monomial, Number] = {}
        for left, a in self.terms.items():
            for right, b in factors.items():
                monomial = tuple(map(sum, zip_longest(left, right, fillvalue=0)))
                total[monomial] = total.get(monomial, ZERO) + a * b
        return Poly(total)

    __radd__, __rmul__ = __add__, __mul__

    def __rsub__(self, other: int) -> Poly:
        return -self + other

    def __pow__(self, exponent: int) -> Poly:
        if exponent < 2:
            return self if exponent else constant(1)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __call__(self, point: Sequence[Number]) -> Number:
        return self.substitute(dict(enumerate(point))).terms.get((), ZERO)

    def substitute(self, values: Mapping[int, Number]) -> Poly:
        """With these unknowns given values. The others close ranks."""
        powers = {index: [ONE] for index in values}
        total: dict[Monomial, Number] = {}
        for monomial, c in self.terms.items():
            for index, power in enumerate(monomial):
                if index in values:
                    while len(powers[index]) <= power:
                        powers[index].append(powers[index][-1] * values[index])
                    c *= powers[index][power]
            rest = trimmed([p for index, p in enumerate(monomial) if index not in values])
            total[rest] = total.get(rest, ZERO) + c
        return Poly(total)

    def coefficient(self, exponents: Sequence[int]) -> Number:
        return self.terms.get(trimmed(exponents), ZERO)

    def derivative(self, index: int) -> Poly:
        present = ((m, c) for m, c in self.terms.items() if index < len(m) and m[index])
        return Poly({lowered(m, index): c * exact(m[index]) for m, c in present})

    @cached_property
    def pruned(self) -> Poly:
        """Without the terms whose coefficients are zero in disguise."""
        return Poly({monomial: c for monomial, c in self.terms.items() if c})

    def degree(self, group: Sequence[int]) -> int:
        """In these unknowns together."""
        return max((sum(m[i] for i in group if i < len(m)) for m in self.terms), default=0)


def variables(count: int) -> list[Poly]:
    return [Poly({(*[0] * index, 1): ONE}) for index in range(count)]


def constant(value: Poly | Number | int) -> Poly:
    if isinstance(value, Poly):
        return value
    return Poly({(): exact(value) if isinstance(value, int) else value})


def weighted_sum(polynomials: Sequence[Poly], weights: Sequence[Number]) -> Poly:
    return sum((p * c for p, c in zip(polynomials, weights, strict=True)), constant(0))


def trimmed(exponents: Sequence[int]) -> Monomial:
    return tuple(exponents[: max((i + 1 for i, p in enumerate(exponents) if p), default=0)])


def lowered(monomial: Monomial, index: int) -> Monomial:
    return trimmed([power - (i == index) for i, power in enumerate(monomial)])


def bezout_bound(equations: Sequence[Poly], groups: Sequence[Sequence[int]]) -> int:
    """The coefficient of the product of a_g ** len(g) in that of the sums of degree_g * a_g.

    If it is positive, the solution set has no more connected components than that.
    """
    coefficients = {(0,) * len(groups): 1}
    for equation in equations:
        degrees = [equation.degree(group) for group in groups]
        spend(_TERM_STEPS * len(coefficients) * len(groups))
        previous, coefficients = coefficients, {}
        for powers, c in previous.items():
            for n, degree in enumerate(degrees):
                if degree and powers[n] < len(groups[n]):
                    raised = (*powers[:n], powers[n] + 1, *powers[n + 1 :])
                    coefficients[raised] = coefficients.get(raised, 0) + c * degree
    return coefficients.get(tuple(map(len, groups)), 0)
