"""Krawczyk's test on discs: a proof that a box holds a regular root of a square system.

Let X be the discs of radius r about a point c, and Y any matrix. If every row of
|Y f(c)| + |I - Y J(X)| r is below r, then x - Y f(x) is a contraction of X, and Y and J are
regular. So X holds exactly one root. If c is real, so is the root: X holds its conjugate too.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from algsynth.checker.arithmetic import intervals
from algsynth.checker.arithmetic.discs import Disc, Row, disc_of, rough_inverse, times
from algsynth.checker.arithmetic.multivariate import Monomial, Poly, lowered
from algsynth.checker.arithmetic.number import BASE_BITS, Number, exact, precisions
from algsynth.checker.budget import if_decided, spend
from algsynth.errors import UndecidedError

Bounds = tuple[Fraction, Fraction]
Coordinates = tuple[Number, ...]

_NEWTON_STEPS = 24
_BITS_TO_LEAVE_THE_REALS = 1024
_LARGEST_DENOMINATOR = 10**6
_LARGEST_COORDINATE_BITS = 100_000


class Region(NamedTuple):
    """A box of complex points. In a real one, each span of `imag` is (0, 0)."""

    real: tuple[Bounds, ...]
    imag: tuple[Bounds, ...]

    @staticmethod
    def of_reals(spans: Sequence[Bounds]) -> "Region":
        return Region(tuple(spans), ((Fraction(0), Fraction(0)),) * len(spans))

    @staticmethod
    def around(point: Sequence[Fraction], reach: Fraction) -> "Region":
        """A real one. For a large coordinate the reach is relative."""
        return Region.of_reals(
            [(x - reach * (1 + abs(x)), x + reach * (1 + abs(x))) for x in point]
        )

    @property
    def is_real(self) -> bool:
        return not any(low or high for low, high in self.imag)

    @property
    def mirrored(self) -> "Region":
        return Region(self.real, tuple((-high, -low) for low, high in self.imag))

    def meets(self, other: "Region") -> bool:
        pairs = zip(self.real + self.imag, other.real + other.imag, strict=True)
        return all(a <= d and c <= b for (a, b), (c, d) in pairs)

    def cover(self, bits: int) -> list[Disc]:
        def whole(x: Fraction) -> int:
            return (x.numerator << bits) // x.denominator

        return [
            Disc(whole((a + b) / 2), whole((c + d) / 2), whole((b - a + d - c) / 2) + 3)
            for (a, b), (c, d) in zip(self.real, self.imag, strict=True)
        ]

    def holds(self, root: Sequence[Disc], bits: int) -> bool:
        """Whether it holds a root within these discs. A real root has a real region."""
        spans = self.real if self.is_real else self.real + self.imag
        parts = [(d.real, d.radius) for d in root] + [(d.imag, d.radius) for d in root]
        return all(
            low * 2**bits <= middle - radius and middle + radius <= high * 2**bits
            for (low, high), (middle, radius) in zip(spans, parts, strict=False)
        )


class Proof(NamedTuple):
    """The discs `outer` hold exactly one root, which lies in `inner`."""

    outer: list[Disc]
    inner: list[Disc]
    bits: int

    def covers(self, discs: Sequence[Disc], bits: int) -> bool:
        """Whether `outer` holds discs of a unit that is no coarser."""
        outer = (d.shifted(bits - self.bits) for d in self.outer)
        pairs = zip(outer, discs, strict=True)
        return all(d.minus(Disc(o.real, o.imag)).reach <= o.radius for o, d in pairs)


class _Evaluator:
    def __init__(self, polynomials: Sequence[Poly]) -> None:
        self._polynomials = polynomials
        self._terms = sum(len(p.terms) for p in polynomials)
        self._coefficients: dict[int, list[Row]] = {}
        self._factors: dict[Monomial, Monomial] = {}
        for monomial in (monomial for p in polynomials for monomial in p.terms):
            while monomial and monomial not in self._factors:
                self._factors[monomial] = lowered(monomial, len(monomial) - 1)
                monomial = self._factors[monomial]
        self._order = sorted(self._factors, key=sum)

    def __call__(self, point: Sequence[Disc], bits: int) -> list[Disc]:
        length = max(bits, *(d.reach.bit_length() for d in point))
        spend((self._terms + len(self._order)) * int((2 + length / 512) ** 1.5))
        if bits not in self._coefficients:
            rows = ([disc_of(c, bits) for c in p.terms.values()] for p in self._polynomials)
            self._coefficients[bits] = list(map(Row, rows))
        values: dict[Monomial, Disc] = {(): Disc(1 << bits)}
        for monomial in self._order:
            values[monomial] = times(
                values[self._factors[monomial]], point[len(monomial) - 1], bits
            )
        return [
            row.dot(Row([values[monomial] for monomial in p.terms]), bits)
            for row, p in zip(self._coefficients[bits], self._polynomials, strict=True)
        ]


class SquareSystem:
    """As many equations as unknowns, with real coefficients."""

    def __init__(self, equations: Sequence[Poly]) -> None:
        self.equations, self.size = list(map(_balanced, equations)), len(equations)
        self._values = _Evaluator(self.equations)
        self._slopes = _Evaluator(
            [f.derivative(i) for f in self.equations for i in range(self.size)]
        )

    def root_in(self, region: Region) -> "RegularRoot | None":
        """None if the region is proved to hold no root. Raises UndecidedError if neither holds."""
        widths = [high - low for low, high in region.real + region.imag if high > low]
        finest = max(
            (w.denominator.bit_length() - w.numerator.bit_length() for w in widths), default=0
        )
        for bits in precisions(BASE_BITS + 64 * (max(finest, 0) // 64 + 1)):
            cover = region.cover(bits)
            if any(value.excludes_zero for value in self._values(cover, bits)):
                return None
            proof = self.prove([Disc(d.real, d.imag) for d in cover], bits)
            if proof and region.holds(proof.inner, bits):
                if region.is_real or any(abs(d.imag) > d.radius for d in proof.inner):
                    return RegularRoot(self, proof, is_real=region.is_real)
                if bits > _BITS_TO_LEAVE_THE_REALS + 4 * finest:
                    break
        raise UndecidedError("Krawczyk's test does not pass in it")

    def prove(self, centre: list[Disc], bits: int) -> Proof | None:
        """Newton's method, and then the test. A real centre stays real."""
        radius = 1 << bits // 2
        for _ in range(_NEWTON_STEPS):
            spend(self.size**3 * int((2 + bits / 512) ** 1.5))
            inverse = rough_inverse(self._jacobian(centre, bits), bits)
            if inverse is None:
                return None
            values = Row(self._values(centre, bits))
            steps = [row.dot(values, bits) for row in inverse]
            if max(step.radius for step in steps) > radius:
                return None
            moved = [c.minus(step) for c, step in zip(centre, steps, strict=True)]
            if 2 * max(step.reach for step in steps) < radius:
                outer = [Disc(c.real, c.imag, radius) for c in centre]
                columns = list(map(Row, zip(*self._jacobian(outer, bits), strict=True)))
                inner = []
                for i, (row, step, image) in enumerate(zip(inverse, steps, moved, strict=True)):
                    slack = (
                        row.dot(column, bits).minus(Disc((i == j) << bits)).reach
                        for j, column in enumerate(columns)
                    )
                    spread = (sum(slack) * radius >> bits) + 1
                    if step.reach + spread >= radius:
                        return None
                    inner.append(Disc(image.real, image.imag, image.radius + spread))
                return Proof(outer, inner, bits)
            centre = [Disc(d.real, d.imag) for d in moved]
            if max(d.reach for d in centre).bit_length() > bits + _LARGEST_COORDINATE_BITS:
                break
        return None

    def _jacobian(self, point: Sequence[Disc], bits: int) -> list[list[Disc]]:
        flat = self._slopes(point, bits)
        return [flat[start : start + self.size] for start in range(0, len(flat), self.size)]


class RegularRoot:
    def __init__(self, system: SquareSystem, proof: Proof, *, is_real: bool) -> None:
        self.system, self.is_real = system, is_real
        self._first = self._finest = proof

    def narrowed(self, bits: int) -> Proof:
        """A proof of the same root, computed with `bits` or more."""
        if (old := self._finest).bits < bits:
            bits += 64 + -bits % 64
            centre = [Disc(d.real, d.imag).shifted(bits - old.bits) for d in old.inner]
            new = self.system.prove(centre, bits)
            if new and self._first.covers(new.inner, bits):
                self._finest = new
        return self._finest

    @cached_property
    def point(self) -> Coordinates:
        """Of a real root. A coordinate is a fraction where that can be proved."""
        with if_decided():
            if pinned := self._pinned():
                return pinned
        return self._coordinates()

    def _coordinates(self) -> Coordinates:
        return tuple(_Coordinate(self, index) for index in range(self.system.size))

    def _pinned(self) -> Coordinates | None:
        """Put in the values that it seems to have, and find a root of the rest that is this one."""
        inner, bits = self._first.inner, self._first.bits
        values = {}
        for index, disc in enumerate(inner):
            near = Fraction(disc.real, 1 << bits).limit_denominator(_LARGEST_DENOMINATOR)
            if abs(near * 2**bits - disc.real) <= disc.radius:
                values[index] = exact(near)
        if not values:
            return None
        left = [f for f in (f.substitute(values).pruned for f in self.system.equations) if f.terms]
        centre = [Disc(d.real) for index, d in enumerate(inner) if index not in values]
        if len(left) != len(centre):
            return None
        rest: Iterator[Number] = iter(())
        if left:
            smaller = SquareSystem(left)
            if (proof := smaller.prove(centre, bits)) is None:
                return None
            rest = iter(RegularRoot(smaller, proof, is_real=True)._coordinates())
        point = tuple(values[i] if i in values else next(rest) for i in range(len(inner)))
        return point if self._first.covers([disc_of(x, bits) for x in point], bits) else None


class _Coordinate(Number):
    def __init__(self, root: RegularRoot, index: int) -> None:
        super().__init__("coordinate")
        self.of, self.index = root, index

    def _enclose(self, bits: int) -> intervals.Interval:
        proof = self.of.narrowed(bits)
        middle, _, radius = proof.inner[self.index]
        ends = (Fraction(middle + side * radius, 1 << proof.bits) for side in (-1, 1))
        return intervals.between(next(ends), next(ends), bits)


def _balanced(equation: Poly) -> Poly:
    """Times a power of two that brings its largest coefficient near 1."""
    sizes = (intervals.magnitude(c.interval()) or 0 for c in equation.terms.values())
    return equation * exact(Fraction(2) ** -max(sizes, default=0))
