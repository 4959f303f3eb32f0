"""Affine arithmetic in balls: how far a quantity can move while printed numbers vary.

Unlike a plain ball, a form remembers which number each part of its spread came from, so what
cancels in a difference costs nothing. Use it inside `with precision(bits)`.
"""

from __future__ import annotations

from collections.abc import Iterable

from flint import arb, ctx, fmpq

from algsynth.exact.estimates import rough_sqrt
from algsynth.exact.real import Real
from algsynth.model.printed import Printed


class Affine:
    """`centre + sum(terms[k] * e_k) + e * rest`, where each e lies in [-1, 1].

    `centre` encloses the value at the numbers as typed.
    """

    __slots__ = ("centre", "rest", "terms")

    def __init__(
        self, centre: arb, terms: dict[object, arb] | None = None, rest: arb | None = None
    ) -> None:
        self.centre = centre
        self.terms = terms or {}
        self.rest = arb(0) if rest is None else rest

    @staticmethod
    def around(value: Real, radius: fmpq | int = 0) -> Affine:
        """A new quantity that varies, independently of all others, by up to `radius`."""
        return Affine(value.ball(ctx.prec), {object(): arb(radius)} if radius else None)

    @property
    def spread(self) -> arb:
        """A bound on the distance from the centre."""
        return sum(map(abs, self.terms.values()), self.rest)

    def __add__(self, other: Affine) -> Affine:
        terms = dict(self.terms)
        for key, term in other.terms.items():
            terms[key] = terms[key] + term if key in terms else term
        return Affine(self.centre + other.centre, terms, self.rest + other.rest)

    def __neg__(self) -> Affine:
        return Affine(-self.centre, {key: -term for key, term in self.terms.items()}, self.rest)

    def __sub__(self, other: Affine) -> Affine:
        return self + -other

    def __mul__(self, other: Affine | int) -> Affine:
        if isinstance(other, int):
            return self._scaled(arb(other))
        linear = self._scaled(other.centre) + other._scaled(self.centre)
        rest = linear.rest + self.spread * other.spread
        return Affine(self.centre * other.centre, linear.terms, rest)

    def sqrt(self) -> Affine:
        """By Taylor's theorem: sqrt(1 + t) is within t^2 / 2 of 1 + t / 2."""
        root = self.centre.sqrt()
        terms = {key: term / (2 * root) for key, term in self.terms.items()}
        rest = (self.rest + self.spread * self.spread / self.centre) / (2 * root)
        return Affine(root, terms, rest)

    def _scaled(self, factor: arb) -> Affine:
        terms = {key: term * factor for key, term in self.terms.items()}
        return Affine(self.centre * factor, terms, self.rest * abs(factor))


def rounded_from(numbers: Iterable[Printed]) -> tuple[Affine, ...]:
    """Whatever these numbers may have been rounded from."""
    return tuple(Affine.around(number.value, number.rounding) for number in numbers)


def direction(cos: Real, sin: Real, radius: arb) -> tuple[Affine, Affine]:
    """The cosine and sine of an angle that varies by up to `radius`, by Taylor's theorem."""
    c, s, key = cos.ball(ctx.prec), sin.ball(ctx.prec), object()
    rest = radius * radius / 2
    return Affine(c, {key: -s * radius}, rest), Affine(s, {key: c * radius}, rest)


def norm(v: Iterable[Affine]) -> arb:
    """The length, in any dimension, at the numbers as typed."""
    return rough_sqrt(sum((x.centre * x.centre for x in v), arb(0)))
