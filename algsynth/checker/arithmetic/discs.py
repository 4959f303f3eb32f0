"""Discs in the complex plane, as whole numbers of a unit 2**-bits."""

from collections.abc import Sequence
from math import isqrt
from operator import mul
from typing import NamedTuple

from mpmath import libmp

from algsynth.checker.arithmetic import intervals
from algsynth.checker.arithmetic.number import Number
from algsynth.errors import UndecidedError


class Disc(NamedTuple):
    real: int
    imag: int = 0
    radius: int = 0

    @property
    def reach(self) -> int:
        """No point of it is farther from zero."""
        return abs(self.real) + abs(self.imag) + self.radius

    @property
    def excludes_zero(self) -> bool:
        return isqrt(self.real**2 + self.imag**2) > self.radius

    def minus(self, other: "Disc") -> "Disc":
        return Disc(self.real - other.real, self.imag - other.imag, self.radius + other.radius)

    def shifted(self, bits: int) -> "Disc":
        """In a unit that is finer by `bits`."""
        return Disc(self.real << bits, self.imag << bits, self.radius << bits)


def disc_of(x: Number, bits: int) -> Disc:
    if (value := x.rational) is not None:
        whole, rest = divmod(value.numerator << bits, value.denominator)
        return Disc(whole, 0, int(rest > 0))
    size = intervals.magnitude(x.interval(bits))
    if size is None:
        raise UndecidedError("a coefficient could not be bounded")
    low, high = (int(libmp.to_fixed(end, bits)) for end in x.interval(bits + max(size, 0)))
    return Disc(low, 0, high - low + 1)


def times(a: Disc, b: Disc, bits: int) -> Disc:
    (p, q, r), (s, t, u) = a, b
    spread = (abs(p) + abs(q) + r) * u + (abs(s) + abs(t)) * r
    # Each of the three shifts loses less than one unit.
    return Disc((p * s - q * t) >> bits, (p * t + q * s) >> bits, (spread >> bits) + 3)


class Row:
    """Discs laid out for many scalar products."""

    def __init__(self, discs: Sequence[Disc]) -> None:
        self.real, self.imag, self.radius = ([d[part] for d in discs] for part in range(3))
        self.size = [abs(d.real) + abs(d.imag) for d in discs]
        self.reach = [d.reach for d in discs]

    def dot(self, other: "Row", bits: int) -> Disc:
        def total(first: list[int], second: list[int]) -> int:
            return sum(map(mul, first, second))

        real = total(self.real, other.real) - total(self.imag, other.imag)
        imag = total(self.real, other.imag) + total(self.imag, other.real)
        spread = total(self.reach, other.radius) + total(self.radius, other.size)
        return Disc(real >> bits, imag >> bits, (spread >> bits) + 3)


def rough_inverse(matrix: Sequence[Sequence[Disc]], bits: int) -> list[Row] | None:
    """Of the centres, by Gauss and Jordan. No proof rests on its accuracy."""
    size = len(matrix)
    rows = [
        [(d.real, d.imag) for d in row] + [((i == j) << bits, 0) for j in range(size)]
        for i, row in enumerate(matrix)
    ]
    for k in range(size):
        best = max(range(k, size), key=lambda i: abs(rows[i][k][0]) + abs(rows[i][k][1]))
        rows[k], rows[best] = rows[best], rows[k]
        p, q = rows[k][k]
        if not (norm := p * p + q * q):
            return None
        pivot = rows[k] = [
            (((s * p + t * q) << bits) // norm, ((t * p - s * q) << bits) // norm)
            for s, t in rows[k]
        ]
        for i in (i for i in range(size) if i != k and rows[i][k] != (0, 0)):
            p, q = rows[i][k]
            rows[i] = [
                (x - ((p * s - q * t) >> bits), y - ((p * t + q * s) >> bits))
                for (x, y), (s, t) in zip(rows[i], pivot, strict=True)
            ]
    return [Row([Disc(*entry) for entry in row[size:]]) for row in rows]
