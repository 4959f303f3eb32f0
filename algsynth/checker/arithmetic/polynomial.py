"""Polynomials in one variable with exact coefficients."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import zip_longest

from algsynth.checker.arithmetic.number import ZERO, Number, exact


class Polynomial:
    """`coefficients` start with the constant. The last may be zero until it is `trimmed`."""

    def __init__(self, coefficients: Iterable[Number]) -> None:
        self.coefficients = list(coefficients)

    def __add__(self, other: Polynomial) -> Polynomial:
        pairs = zip_longest(self.coefficients, other.coefficients, fillvalue=ZERO)
        return Polynomial(a + b for a, b in pairs)

    def __neg__(self) -> Polynomial:
        return Polynomial(-c for c in self.coefficients)

    def __sub__(self, other: Polynomial) -> Polynomial:
        return self + -other

    def __mul__(self, other: Polynomial | Number) -> Polynomial:
        factors = other.coefficients if isinstance(other, Polynomial) else [other]
        product = [ZERO] * (len(self.coefficients) + len(factors) - 1)
        for i, a in enumerate(self.coefficients):
            for j, b in enumerate(factors):
                product[i + j] += a * b
        return Polynomial(product)

    def __call__(self, x: Number) -> Number:
        value = ZERO
        for c in reversed(self.coefficients):
            value = value * x + c
        return value

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    def trimmed(self) -> Polynomial:
        kept = self.coefficients[:]
        while kept and not kept[-1]:
            kept.pop()
        return Polynomial(kept)

    def derivative(self) -> Polynomial:
        return Polynomial(c * exact(n) for n, c in enumerate(self.coefficients) if n)

    def divide(self, divisor: Polynomial) -> tuple[Polynomial, Polynomial]:
        """Quotient and remainder. The divisor must be trimmed."""
        *lower, lead = divisor.coefficients
        rest, quotient, inverse = self.coefficients[:], [], lead.inverse()
        while len(rest) > len(lower):
            quotient.append(rest.pop() * inverse)
            for n, c in enumerate(lower, len(rest) - len(lower)):
                rest[n] -= quotient[-1] * c
        return Polynomial(reversed(quotient)), Polynomial(rest)


def sturm_chain(first: Polynomial, second: Polynomial) -> list[Polynomial]:
    """The negated remainders of Euclid's algorithm. The last is the greatest common divisor."""
    chain = [first]
    while (second := second.trimmed()).coefficients:
        chain.append(second)
        second = -chain[-2].divide(second)[1]
    return chain
