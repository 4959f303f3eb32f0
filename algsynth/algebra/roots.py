"""The real roots of an exact polynomial, as exact numbers with multiplicities."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from flint import arb, arb_poly, fmpq

from algsynth.algebra.isolation import bisect, isolate, refine, suits_newton
from algsynth.exact.context import BASE_BITS, over_budget, precision, rising_precision
from algsynth.exact.functions import sqrt
from algsynth.exact.polynomial import Polynomial
from algsynth.exact.real import ZERO, Real, balls
from algsynth.exact.rounding import dyadic


class UnivariateRoot(NamedTuple):
    value: Real
    multiplicity: int


@dataclass(frozen=True)
class _InInterval:
    """Evaluates the one root in an interval, from balls of its polynomial's coefficients."""

    middle: fmpq
    radius: fmpq

    def __call__(self, *coefficients: arb) -> arb:
        interval = arb(self.middle) + arb(self.radius) * arb(0, 1)
        return refine(arb_poly(list(coefficients)), interval)


def real_roots(polynomial: Polynomial) -> list[UnivariateRoot]:
    """Every distinct real root of a non-zero polynomial, in increasing order."""
    polynomial = polynomial.trimmed()
    if not len(polynomial):
        raise ValueError("every number is a root of the zero polynomial")
    roots = [
        UnivariateRoot(value, multiplicity)
        for factor, multiplicity in _coprime_factors(polynomial)
        for value in _simple_roots(factor)
    ]
    return sorted(roots, key=lambda root: root.value)


def _coprime_factors(polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    """Square-free factors that share no root, with their powers. Over Q they are irreducible."""
    rational = polynomial.as_rational()
    if rational is not None:
        return [(Polynomial.from_rational(f), power) for f, power in rational.factor()[1]]
    if len(polynomial) > 3 and _isolated_by_flint(polynomial) is not None:
        return [(polynomial, 1)]
    # A root at zero shows in the coefficients, which are far cheaper to test than a gcd.
    if zeros := next(power for power in range(len(polynomial)) if polynomial[power]):
        rest = Polynomial(polynomial.coefficients[zeros:])
        return [(Polynomial([0, 1]), zeros), *_coprime_factors(rest)]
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
    intervals = _isolated_by_flint(polynomial)
    if intervals is None:
        return _roots_by_rolle(polynomial)
    return [_root_in(polynomial, interval) for interval in intervals]


def _root_in(polynomial: Polynomial, interval: arb) -> Real:
    evaluator = _InInterval(dyadic(interval.mid()), dyadic(interval.rad()))
    return Real.node("root", polynomial.coefficients, evaluator, algebraic=True)


def _isolated_by_flint(polynomial: Polynomial) -> list[arb] | None:
    for bits in (BASE_BITS, 4 * BASE_BITS):
        with precision(bits):
            coefficients = balls(polynomial.coefficients, bits)
            found = isolate(coefficients, None if bits == BASE_BITS else bits // 4)
            if found is not None:
                enclosure = arb_poly(coefficients)
                intervals = [refine(enclosure, interval) for interval in found]
                if all(suits_newton(enclosure, interval) for interval in intervals):
                    return intervals
    return None


def _roots_by_rolle(polynomial: Polynomial) -> list[Real]:
    """For roots so close, or so unlike in size, that FLINT's iteration gives up.

    Between its turning points a polynomial is monotonic, so each change of sign is one root.
    """
    *lower, leading = polynomial.coefficients
    turns = [root.value for root in real_roots(polynomial.derivative())]
    cauchy_bound = 2 + sum((c * c for c in lower), ZERO) / (leading * leading)
    ends = [(t, polynomial(t).sign()) for t in (-cauchy_bound, *turns, cauchy_bound)]
    return [
        root_between(polynomial, low, high)
        for (low, before), (high, after) in pairwise(ends)
        if before != after
    ]


def root_between(polynomial: Polynomial, low: Real, high: Real) -> Real:
    """The root in a bracket that holds just one, which is simple."""
    for bits in rising_precision():
        with precision(bits):
            enclosure = arb_poly(balls(polynomial.coefficients, bits))
            interval = bisect(enclosure, low.ball(bits).upper(), high.ball(bits).lower())
        if interval is not None:
            return _root_in(polynomial, interval)
    raise over_budget("the roots of a polynomial could not be separated")
