"""Real roots as exact numbers: counted by Sturm's theorem, narrowed by interval Newton steps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import isqrt

from mpmath import libmp

from algsynth.checker.arithmetic import intervals
from algsynth.checker.arithmetic.intervals import Bound, Interval
from algsynth.checker.arithmetic.number import ONE, ZERO, Algebraic, Number, exact, precisions
from algsynth.checker.arithmetic.polynomial import Polynomial, sturm_chain
from algsynth.checker.budget import spend
from algsynth.errors import UndecidedError

# Where to cut an interval, in 1024ths: more places than a chain of quartics has roots.
_CUTS = (509, 443, 587, 401, 631, 367, 673, 331, 709, 293, 743)


@dataclass(frozen=True, eq=False)
class _Residue:
    value: Polynomial
    modulus: Polynomial

    def __neg__(self) -> _Residue:
        return _Residue(-self.value, self.modulus)

    def __add__(self, other: _Residue) -> _Residue:
        spend(100)
        return _Residue(self.value + other.value, self.modulus)

    def __mul__(self, other: _Residue) -> _Residue:
        spend(200 * (self.value.degree + 1) * (other.value.degree + 1))
        return _Residue((self.value * other.value).divide(self.modulus)[1], self.modulus)


class _Root(Algebraic):
    """A root of a polynomial that has no repeated root."""

    def __init__(self, op: str, args: Sequence[Number], polynomial: Polynomial) -> None:
        super().__init__(op, *args)
        *lower, lead = polynomial.coefficients
        self.polynomial = Polynomial([*(Polynomial(lower) * lead.inverse()).coefficients, ONE])

    def annuls(self, expression: Number) -> bool:
        def residue(*coefficients: Number) -> _Residue:
            return _Residue(Polynomial(coefficients), self.polynomial)

        numerator = expression.numerator(self, residue(ZERO, ONE), residue).value
        common = sturm_chain(self.polynomial, numerator)[-1]
        # This is a root of just one of the two factors.
        shared, other = common(self), self.polynomial.divide(common)[0](self)
        for bits in precisions():
            if other.paid_sign(bits):
                return True
            if shared.paid_sign(bits):
                break
        return False


class _Isolated(_Root):
    """The one root in `bracket`, which keeps clear of zero. `rising` is the slope's sign there."""

    def __init__(self, polynomial: Polynomial, bracket: Interval, rising: int) -> None:
        super().__init__("root", polynomial.coefficients, polynomial)
        self.given, self.bracket, self.rising = polynomial, bracket, rising
        self.slope = polynomial.derivative()

    def _enclose(self, bits: int) -> Interval:
        stalls = 0
        while stalls < 2:
            before = libmp.mpi_delta(self.bracket, 30)
            self._narrow(_cut(self.bracket, _CUTS[stalls], bits), bits)
            after = libmp.mpf_mul_int(libmp.mpi_delta(self.bracket, 30), 9, 30)
            stalls = 0 if libmp.mpf_lt(after, libmp.mpf_shift(before, 3)) else stalls + 1
        return self.bracket

    def _narrow(self, cut: Bound, bits: int) -> None:
        low, high = self.bracket
        if not libmp.mpf_lt(low, cut) or not libmp.mpf_lt(cut, high):
            return
        value = _value(self.given, (cut, cut), bits)
        if side := intervals.sign(value):
            low, high = (low, cut) if side == self.rising else (cut, high)
        slope = _value(self.slope, (low, high), bits)
        if intervals.sign(slope):
            step = intervals.divide(value, slope, bits)
            start, end = intervals.subtract((cut, cut), step, bits)
            low = start if libmp.mpf_lt(low, start) else low
            high = end if libmp.mpf_lt(end, high) else high
        self.bracket = low, high


def sqrt(x: Number) -> Number:
    if x.sign() < 0:
        raise ValueError("it takes the square root of a negative number")
    if x.rational is not None:
        root = Fraction(isqrt(x.rational.numerator), isqrt(x.rational.denominator))
        if root * root == x.rational:
            return exact(root)
    return _Root("sqrt", [x], Polynomial([-x, ZERO, ONE]))


def real_roots(polynomial: Polynomial) -> list[tuple[Number, int]]:
    """Each real root of a trimmed polynomial, not zero, with its multiplicity, in rising order."""
    at_zero = next(n for n, c in enumerate(polynomial.coefficients) if c)
    roots = [(ZERO, at_zero)] if at_zero else []
    rest, layers = Polynomial(polynomial.coefficients[at_zero:]), []
    while rest.degree > 0:  # layer n has, once, each root of multiplicity above n
        repeated = sturm_chain(rest, rest.derivative())[-1]
        layers.append(rest.divide(repeated)[0] if repeated.degree else rest)
        rest = repeated
    for times, (layer, higher) in enumerate(pairwise([*layers, Polynomial([ONE])]), 1):
        roots += [(root, times) for root in _simple_roots(layer.divide(higher)[0])]
    return sorted(roots, key=lambda pair: pair[0])


def _simple_roots(polynomial: Polynomial) -> Iterator[Number]:
    c = polynomial.coefficients
    if len(c) <= 2:
        yield from (-c[0] / slope for slope in c[1:])
        return
    chain = sturm_chain(polynomial, polynomial.derivative())
    powers = -1 - _reach(c[::-1]), _reach(c)
    for side in (1, -1):
        ends = [
            _signs_within(chain, libmp.from_man_exp(side, n), libmp.from_man_exp(side, n + 1))
            for n in powers[::side]
        ]
        pending = [(ends[0], ends[1])]
        while pending:
            start, end = pending.pop()
            inside = _changes(start[1]) - _changes(end[1])
            if inside == 1:
                yield _Isolated(polynomial, (start[0], end[0]), end[1][0])
            elif inside:
                middle = _signs_within(chain, start[0], end[0])
                pending += [(start, middle), (middle, end)]


def _reach(coefficients: Sequence[Number]) -> int:
    """Cauchy's bound: an n such that every root is smaller than 2**n."""
    inverse = coefficients[-1].inverse()
    ratios = [c * inverse for c in coefficients[:-1]]
    for bits in precisions():
        sizes = [intervals.magnitude(ratio.interval(bits)) for ratio in ratios]
        if None not in sizes:
            return 1 + max(0, *(size or 0 for size in sizes))
    raise UndecidedError("the roots of a polynomial could not be bounded")


def _signs_within(chain: Sequence[Polynomial], start: Bound, end: Bound) -> tuple[Bound, list[int]]:
    """A point between two others at which no member of the chain is zero, and their signs."""
    bracket = (start, end) if libmp.mpf_lt(start, end) else (end, start)
    for bits in precisions():
        for share in _CUTS:
            spend(100 + bits // 8)
            cut = _cut(bracket, share, bits)
            signs = [intervals.sign(_value(member, (cut, cut), bits)) for member in chain]
            if all(signs) and libmp.mpf_lt(bracket[0], cut) and libmp.mpf_lt(cut, bracket[1]):
                return cut, signs
    raise UndecidedError("two roots of a polynomial could not be told apart")


def _cut(bracket: Interval, share: int, bits: int) -> Bound:
    """A point near the middle; in a bracket that spans many powers of two, the middle power."""
    sizes = [exponent + size for _, _, exponent, size in bracket]
    cut: Bound
    if abs(sizes[0] - sizes[1]) > 5:
        cut = libmp.from_man_exp(share * libmp.mpf_sign(bracket[0]), sum(sizes) // 2 - 10)
    else:
        step = libmp.mpf_mul(libmp.mpi_delta(bracket, 20), libmp.from_man_exp(share, -10))
        cut = libmp.mpf_add(bracket[0], step, bits)
    return cut


def _changes(signs: Sequence[int]) -> int:
    return sum(a != b for a, b in pairwise(signs))


def _value(polynomial: Polynomial, x: Interval, bits: int) -> Interval:
    value, *lower = (c.interval(bits) for c in reversed(polynomial.coefficients))
    for c in lower:
        value = intervals.add(intervals.multiply(value, x, bits), c, bits)
    return value
