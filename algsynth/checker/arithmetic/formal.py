"""Formal expansion, which proves that an expression is zero. It never proves the opposite."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from fractions import Fraction
from math import gcd, lcm
from typing import Generic, Protocol, Self, TypeVar

from algsynth.checker.budget import spend

Symbols = tuple[tuple[int, int], ...]
"""A product of symbols, as sorted (symbol, power) pairs."""
Terms = dict[tuple[int, int, Symbols], int]

_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)


@dataclass(frozen=True, eq=False)
class Sum:
    """The sum of `c / denominator * exp(i * (j*pi + k) / scale) * symbols`.

    `terms` maps (j, k, symbols) to c, with 0 <= j < scale.
    """

    terms: Terms
    scale: int = 1
    denominator: int = 1

    @staticmethod
    def term(
        factor: Fraction,
        half_turns: Fraction = Fraction(0),
        radians: Fraction = Fraction(0),
        symbols: Symbols = (),
    ) -> Sum:
        scale = lcm(half_turns.denominator, radians.denominator)
        flips, j = divmod(int(half_turns * scale), scale)
        c = -factor.numerator if flips % 2 else factor.numerator
        return Sum({(j, int(radians * scale), symbols): c} if c else {}, scale, factor.denominator)

    def _at(self, scale: int) -> Terms:
        step = scale // self.scale
        if step == 1:
            return self.terms
        return {(j * step, k * step, symbols): c for (j, k, symbols), c in self.terms.items()}

    def _words(self) -> int:
        sizes = (c.bit_length() for c in (self.denominator, self.scale, *self.terms.values()))
        return 1 + max(sizes) // 400

    def __neg__(self) -> Sum:
        return Sum({key: -c for key, c in self.terms.items()}, self.scale, self.denominator)

    def __add__(self, other: Sum) -> Sum:
        spend(20 + (len(self.terms) + len(other.terms)) * self._words() * other._words())
        scale, denominator = lcm(self.scale, other.scale), lcm(self.denominator, other.denominator)
        total: Terms = defaultdict(int)
        for part in (self, other):
            factor = denominator // part.denominator
            for key, c in part._at(scale).items():
                total[key] += c * factor
        return _lowest(total, scale, denominator)

    def __mul__(self, other: Sum) -> Sum:
        spend(20 + len(self.terms) * len(other.terms) * self._words() * other._words())
        scale = lcm(self.scale, other.scale)
        total: Terms = defaultdict(int)
        right = other._at(scale).items()
        for (j1, k1, first), c1 in self._at(scale).items():
            for (j2, k2, second), c2 in right:
                symbols = _merged(first, second) if first and second else first or second
                if j1 + j2 < scale:
                    total[j1 + j2, k1 + k2, symbols] += c1 * c2
                else:
                    total[j1 + j2 - scale, k1 + k2, symbols] -= c1 * c2
        return _lowest(total, scale, self.denominator * other.denominator)

    def cancels(self) -> bool:
        """Whether nothing is left once the p-th roots of unity are made to add up to zero."""
        order, terms = 2 * self.scale, self.terms
        for prime in (p for p in _PRIMES if order % p == 0):
            spend(len(terms) * prime)
            power = gcd(order, prime ** order.bit_length())
            reduced: Terms = defaultdict(int)
            for (j, k, symbols), c in terms.items():
                if j % power * prime // power < prime - 1:
                    reduced[j, k, symbols] += c
                else:
                    for n in range(1, prime):
                        reduced[(j + n * order // prime) % order, k, symbols] -= c
            terms = {key: c for key, c in reduced.items() if c}
        return not terms


def _merged(first: Symbols, second: Symbols) -> Symbols:
    spend(5)
    powers = dict(first)
    for symbol, power in second:
        powers[symbol] = powers.get(symbol, 0) + power
    return tuple(sorted(pair for pair in powers.items() if pair[1]))


def _lowest(terms: Terms, scale: int, denominator: int) -> Sum:
    common = gcd(denominator, *terms.values())
    return Sum({key: c // common for key, c in terms.items() if c}, scale, denominator // common)


class RingElement(Protocol):
    def __neg__(self) -> Self: ...

    def __add__(self, other: Self, /) -> Self: ...

    def __mul__(self, other: Self, /) -> Self: ...


E = TypeVar("E", bound=RingElement)


@dataclass(frozen=True)
class Quotient(Generic[E]):
    """An element of any ring over a product of others, each known not to be zero."""

    numerator: E
    divisors: Counter[E] = field(default_factory=Counter)

    def _over(self, divisors: Counter[E]) -> E:
        numerator = self.numerator
        for factor in (divisors - self.divisors).elements():
            numerator = numerator * factor
        return numerator

    def __neg__(self) -> Quotient[E]:
        return Quotient(-self.numerator, self.divisors)

    def __add__(self, other: Quotient[E]) -> Quotient[E]:
        divisors = self.divisors | other.divisors
        return Quotient(self._over(divisors) + other._over(divisors), divisors)

    def __mul__(self, other: Quotient[E]) -> Quotient[E]:
        return Quotient(self.numerator * other.numerator, self.divisors + other.divisors)

    def inverse(self, one: E) -> Quotient[E]:
        return Quotient(Quotient(one)._over(self.divisors), Counter([self.numerator]))
