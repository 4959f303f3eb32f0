"""The real roots of an exact polynomial, as exact numbers with multiplicities."""

from dataclasses import dataclass
from typing import NamedTuple

from flint import arb, arb_poly, fmpq

from algsynth.exact.context import BASE_BITS, over_budget, precision, rising_precision
from algsynth.exact.functions import sqrt
from algsynth.exact.isolation import isolate, refine
from algsynth.exact.polynomial import Polynomial
from algsynth.exact.real import Real
from algsynth.exact.rounding import dyadic


class Root(NamedTuple):
    value: Real
    multiplicity: int


@dataclass(frozen=True)
class _Isolated:
    """Evaluates the one root in an interval, from balls of its polynomial's coefficients."""

    middle: fmpq
    radius: fmpq

    def __call__(self, *coefficients: arb) -> arb:
        interval = arb(self.middle) + arb(self.radius) * arb(0, 1)
        return refine(arb_poly(list(coefficients)), interval)


def real_roots(polynomial: Polynomial) -> list[Root]:
    """Every distinct real root of a non-zero polynomial, in increasing order."""
    polynomial = polynomial.trimmed()
    if not len(polynomial):
        raise ValueError("every number is a root of the zero polynomial")
    roots = [
        Root(value, multiplicity)
        for factor, multiplicity in _coprime_factors(polynomial)
        for value in _simple_roots(factor)
    ]
    return sorted(roots, key=lambda root: root.value)


def _coprime_factors(polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    """Square-free factors that share no root, with their powers. Over Q they are irreducible."""
    rational = polynomial.as_rational()
    if rational is not None:
        return [(Polynomial(map(Real, f.coeffs())), power) for f, power in rational.factor()[1]]
    if len(polynomial) > 3 and any(_intervals(polynomial, bits) is not None for bits in (128, 512)):
        return [(polynomial, 1)]
    factors: list[tuple[Polynomial, int]] = []
    repeated = polynomial.gcd(polynomial.derivative())
    distinct = _quotient(polynomial, repeated)
    while len(distinct) > 1:
        deeper = distinct.gcd(repeated) if len(repeated) > 2 else repeated
        factors.append((_quotient(distinct, deeper), len(factors) + 1))
        distinct, repeated = deeper, _quotient(repeated, deeper)
    return factors


def _quotient(polynomial: Polynomial, factor: Polynomial) -> Polynomial:
    if len(factor) == len(polynomial):
        return Polynomial([1])
    return polynomial if len(factor) == 1 else polynomial.divide(factor)[0]


def _simple_roots(polynomial: Polynomial) -> list[Real]:
    if len(polynomial) == 1:
        return []
    if len(polynomial) == 2:
        return [-polynomial[0] / polynomial[1]]
    if len(polynomial) == 3:
        c, b, a = polynomial.coefficients
        discriminant = b * b - 4 * a * c
        if discriminant < 0:
            return []
        root = sqrt(discriminant)
        return [(-b - root) / (2 * a), (-b + root) / (2 * a)]
    for bits in rising_precision():
        intervals = _intervals(polynomial, bits)
        if intervals is not None:
            return [
                Real.node(
                    "root",
                    polynomial.coefficients,
                    _Isolated(dyadic(interval.mid()), dyadic(interval.rad())),
                    algebraic=True,
                )
                for interval in intervals
            ]
    raise over_budget("the roots of a polynomial could not be separated")


def _intervals(polynomial: Polynomial, bits: int) -> list[arb] | None:
    """Isolating intervals narrow enough for Newton's method to take over from them."""
    with precision(bits):
        balls = [c.ball(bits) for c in polynomial.coefficients]
        intervals = isolate(balls, None if bits == BASE_BITS else bits // 4)
        if intervals is None:
            return None
        enclosure = arb_poly(balls)
        intervals = [refine(enclosure, interval) for interval in intervals]
        slopes = [enclosure.derivative()(interval) for interval in intervals]
        return intervals if all(slope.rel_accuracy_bits() > 8 for slope in slopes) else None
