"""Polynomials in one variable with exact real coefficients."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import zip_longest

from flint import fmpq_poly

from algsynth.exact.real import ZERO, Real, as_real


class Polynomial:
    """Coefficients run from the constant up. Leading ones may be zero until `trimmed`."""

    __slots__ = ("coefficients",)

    def __init__(self, coefficients: Iterable[Real | int]) -> None:
        values = [as_real(c) for c in coefficients]
        while values and values[-1].rational is not None and not values[-1].rational:
            values.pop()
        self.coefficients = tuple(values)

    @staticmethod
    def from_rational(polynomial: fmpq_poly) -> Polynomial:
        return Polynomial(map(Real, polynomial.coeffs()))

    def __len__(self) -> int:
        return len(self.coefficients)

    def __getitem__(self, power: int) -> Real:
        return self.coefficients[power] if power < len(self) else ZERO

    def __add__(self, other: Polynomial | Real | int) -> Polynomial:
        pairs = zip_longest(self.coefficients, _lift(other).coefficients, fillvalue=ZERO)
        return Polynomial(a + b for a, b in pairs)

    def __sub__(self, other: Polynomial | Real | int) -> Polynomial:
        pairs = zip_longest(self.coefficients, _lift(other).coefficients, fillvalue=ZERO)
        return Polynomial(a - b for a, b in pairs)

    def __mul__(self, other: Polynomial | Real | int) -> Polynomial:
        other = _lift(other)
        result = [ZERO] * (len(self) + len(other))
        for i, a in enumerate(self.coefficients):
            for j, b in enumerate(other.coefficients):
                result[i + j] += a * b
        return Polynomial(result)

    def __neg__(self) -> Polynomial:
        return self * -1

    def __call__(self, x: Real | int) -> Real:
        value = ZERO
        for coefficient in reversed(self.coefficients):
            value = value * x + coefficient
        return value

    @property
    def degree(self) -> int:
        """The proved degree; -1 for the zero polynomial."""
        return next((i for i in reversed(range(len(self))) if self[i]), -1)

    def trimmed(self) -> Polynomial:
        return Polynomial(self.coefficients[: self.degree + 1])

    def monic(self) -> Polynomial:
        *lower, leading = self.trimmed().coefficients
        return Polynomial([*(c / leading for c in lower), 1])

    def derivative(self) -> Polynomial:
        return Polynomial(i * self[i] for i in range(1, len(self)))

    def as_rational(self) -> fmpq_poly | None:
        values = [c.rational for c in self.coefficients if c.rational is not None]
        return fmpq_poly(values) if len(values) == len(self) else None

    def divide(self, divisor: Polynomial) -> tuple[Polynomial, Polynomial]:
        """Quotient and remainder."""
        *lower, leading = divisor.trimmed().coefficients
        remainder, quotient = list(self.coefficients), []
        while len(remainder) > len(lower):
            factor = remainder.pop() / leading
            quotient.append(factor)
            for i, coefficient in enumerate(lower, len(remainder) - len(lower)):
                remainder[i] -= factor * coefficient
        return Polynomial(reversed(quotient)), Polynomial(remainder)

    def gcd(self, other: Polynomial) -> Polynomial:
        """A greatest common divisor, up to a constant factor."""
        exact, other_exact = self.as_rational(), other.as_rational()
        if exact is not None and other_exact is not None:
            return Polynomial.from_rational(exact.gcd(other_exact))
        a, b = self.trimmed(), other.trimmed()
        while len(b) > 1:
            a, b = b, a.divide(b)[1].trimmed()
        return b if len(b) else a


def _lift(value: Polynomial | Real | int) -> Polynomial:
    return value if isinstance(value, Polynomial) else Polynomial([value])
