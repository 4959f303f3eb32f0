"""The real cranks of a given length that meet some rows: `algsynth derive standard-form`.

With the crank's direction at the first pose held, each row puts the moving pivot on a circle. The
circles meet or not as one polynomial in that direction is positive, zero or negative. So its roots
part the directions into arcs that are each all family or empty, and only the roots need solving.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial, reduce
from itertools import combinations, islice, pairwise

from algsynth.algebra.conics import is_finite
from algsynth.algebra.quadrics import Component, Isolated, Zeros, flat_zeros, quadric_zeros
from algsynth.algebra.roots import real_roots
from algsynth.exact.linear import Echelon, Vector, vector
from algsynth.exact.polynomial import Polynomial
from algsynth.exact.real import ONE, Real
from algsynth.geometry.dyad import ExactRR
from algsynth.geometry.plane import minus, turned
from algsynth.geometry.pose import Point, Pose, from_tan_half
from algsynth.kernels.standard_form import circle_product, pivot_circle, point_form

Matrix = Sequence[Sequence[Polynomial]]

# Every determinant here is a trigonometric polynomial of degree three at most in the direction, so
# it has six zeros at most unless it is zero throughout.
_DIRECTIONS = [from_tan_half(Real(Fraction(t))) for t in ("0", 1, -1, "1/2", "-1/2", 2, -2)]
# Half-angle tangents at which families are sampled: more than twice as many.
_SAMPLED = [Real(Fraction(n, 4)) for n in (0, 1, -1, 2, -2, 3, -3, 4, -4, 6, -6, 10, -10, 24, -24)]
_NO_REAL_ROOT = Polynomial([1, 0, 1])


@dataclass(frozen=True)
class Sweep:
    """The cranks of one length. A point is (1, x, y, x*x + y*y) of the moving pivot, then W.

    The parameter t is the tangent of half the angle from `start` to the crank.
    """

    rows: Sequence[Vector]
    first: Pose
    length: Real
    start: Point = _DIRECTIONS[0]

    def dyad(self, point: Vector, multiplicity: int = 1) -> ExactRR:
        moving = point[1] / point[0], point[2] / point[0]
        x, y = minus(self.first.to_ground(moving), point[4:])
        return ExactRR((x, y), moving, self.length * self.length, multiplicity)

    def zeros(self) -> Zeros:
        for row in self.rows:
            constant, *others = self._swept(row)
            if all(other.degree < 0 for other in others) and constant.degree >= 0:
                return self._directed(row)
        independent = max(map(self._independent, _DIRECTIONS[: 1 + 6 * self._may_rise()]), key=len)
        return self._of_rank(independent)

    def _may_rise(self) -> bool:
        """The first pose's own row holds for every crank, so it never adds to the rank."""
        live = sum(any(entry.degree >= 0 for entry in self._swept(row)) for row in self.rows)
        return len(self._independent(_DIRECTIONS[0])) < min(live, 4)

    def _crank(self, direction: Point) -> Point:
        return direction[0] * self.length, direction[1] * self.length

    def _circle(self, row: Vector, direction: Point) -> Vector:
        return vector(pivot_circle(row, self.first.terms, self._crank(direction), self.length))

    def _independent(self, direction: Point) -> list[Vector]:
        circles = [self._circle(row, direction) for row in self.rows]
        kept = Echelon(circles, range(3, -1, -1)).rows
        pairs = zip(self.rows, circles, strict=True)
        return [row for row, circle in pairs if any(circle is other for other in kept)]

    def _thirds(self, row: Vector) -> list[Vector]:
        """The circles at t = 0, 1 and infinity, which fix whatever is linear in the crank."""
        x, y = self.start
        return [self._circle(row, direction) for direction in ((x, y), (-y, x), (-x, -y))]

    def _swept(self, row: Vector) -> list[Polynomial]:
        return [_through(*values) for values in zip(*self._thirds(row), strict=True)]

    def _products(self, rows: Sequence[Vector]) -> Matrix:
        thirds = list(map(self._thirds, rows))
        return [[_through(*map(circle_product, one, two)) for two in thirds] for one in thirds]

    def _turns(self) -> Iterator["Sweep"]:
        """The same sweep from other starts, since no root can be found at t = infinity."""
        return (Sweep(self.rows, self.first, self.length, (-x, -y)) for x, y in _DIRECTIONS)

    def _directed(self, row: Vector) -> Zeros:
        """This row speaks of the crank alone, as that of a translation does."""
        sweep = next(sweep for sweep in self._turns() if sweep._swept(row)[0][2])
        others = [other for other in self.rows if other is not row]
        found = Zeros()
        for t, times in real_roots(sweep._swept(row)[0]):
            fibre = sweep._fibre(t, others)
            found += Zeros([Isolated(p, m * times) for p, m in fibre.points], fibre.components)
        return found

    def _of_rank(self, rows: Sequence[Vector]) -> Zeros:
        if not rows:
            return Zeros(components=[Component(3, partial(self.samples, _SAMPLED[:3]))])
        if len(rows) == 3 and self._are_lines(rows):
            return next(
                sweep._concurrent(_without_circular_roots(minor), rows)
                for sweep in self._turns()
                if (minor := sweep._minors(rows)[0])[6]
            )
        for sweep in self._turns():
            matrix = list(map(sweep._swept, rows)) if len(rows) == 4 else sweep._products(rows)
            if (critical := _determinant(matrix))[2 * len(rows)]:
                return sweep._between_roots(_without_circular_roots(critical), rows)
        return next(
            sweep._tangent(rows)
            for sweep in self._turns()
            if any(minor[2 * len(rows)] for minor in sweep._minors(rows))
        )

    def _between_roots(self, critical: Polynomial, rows: Sequence[Vector]) -> Zeros:
        """Only at a multiple root can the circles be dependent."""
        found, roots = Zeros(), real_roots(critical)
        meet = len(rows) < 3 and critical.coefficients[-1] > 0
        for t, times in roots:
            before, meet = meet, len(rows) < 3 and meet != bool(times % 2)
            if len(rows) == 3 and (times == 1 or len(self._null_space(t, rows)) == 1):
                found += self._placed(t, flat_zeros(self._null_space(t, rows), is_finite, times))
            elif times > 1 or len(rows) > 2:
                fibre = self._fibre(t, self.rows)
                found += Zeros([] if before or meet else fibre.points, fibre.components)
        if len(rows) < 3 and (meet or any(times % 2 for _, times in roots)):
            places = [*_SAMPLED, *_between([root.value for root in roots])]
            found += Zeros(components=[Component(3 - len(rows), partial(self.samples, places))])
        return found

    def _are_lines(self, rows: Sequence[Vector]) -> bool:
        return not any(self._circle(row, self.start)[3] for row in rows)

    def _concurrent(self, determinant: Polynomial, rows: Sequence[Vector]) -> Zeros:
        """Three lines meet at its roots. Any two that cross then give the point, with no test."""
        found = Zeros()
        for t, times in real_roots(determinant):
            spaces = (self._null_space(t, pair, 3) for pair in combinations(rows, 2))
            crossing = next((space for space in spaces if len(space) == 1), None)
            if crossing is None:
                found += self._fibre(t, self.rows)
            else:
                found += self._placed(t, flat_zeros(crossing, is_finite, times))
        return found

    def _minors(self, rows: Sequence[Vector]) -> list[Polynomial]:
        swept, chosen = list(map(self._swept, rows)), combinations(range(4), len(rows))
        return [_determinant([[row[k] for k in columns] for row in swept]) for columns in chosen]

    def _tangent(self, rows: Sequence[Vector]) -> Zeros:
        """Independent circles share just one point in every direction. It may be at infinity."""
        minors = self._minors(rows)
        common = _without_circular_roots(reduce(Polynomial.gcd, minors))
        places = [t for t in _SAMPLED if common(t)]
        curve = any(self._fibre(t, rows).points for t in places)
        found = Zeros(components=[Component(1, partial(self.samples, places))] if curve else [])
        for t, _ in real_roots(common):
            fibre = self._fibre(t, self.rows)
            apart = [] if curve else fibre.points
            if curve and len(rows) == 3:  # The curve runs through one of them, by Cramer's rule.
                _, y, x, scale = (minor.divide(common)[0](t) for minor in minors)
                apart = [p for p in fibre.points if not _is_at(p.point, scale, -x, y)]
            found += Zeros(apart, fibre.components)
        return found

    def _direction(self, t: Real) -> Point:
        return turned(self.start, *from_tan_half(t))

    def _null_space(self, t: Real, rows: Sequence[Vector], width: int = 4) -> list[Vector]:
        swept = ([entry.trimmed()(t) for entry in self._swept(row)] for row in rows)
        return list(Echelon(swept, range(width)).null_space(4).values())

    def _fibre(self, t: Real, rows: Sequence[Vector]) -> Zeros:
        """Every crank in one direction."""
        if self._are_lines(rows):
            return self._placed(t, flat_zeros(self._null_space(t, rows, 3), is_finite))
        return self._placed(t, quadric_zeros(point_form, self._null_space(t, rows), is_finite))

    def _placed(self, t: Real, zeros: Zeros) -> Zeros:
        crank = self._crank(self._direction(t))

        def placed(component: Component) -> Component:
            return Component(component.dimension, lambda: (p + crank for p in component.samples()))

        points = [Isolated(point + crank, times) for point, times in zeros.points]
        return Zeros(points, list(map(placed, zeros.components)))

    def samples(self, places: Sequence[Real], each: int = 2) -> Iterator[Vector]:
        """The cranks at these values of t, and so many of `each` circle of them."""
        for t in places:
            fibre = self._fibre(t, self.rows)
            yield from (point for point, _ in fibre.points)
            yield from (p for part in fibre.components for p in islice(part.samples(), each))


def _through(at_zero: Real, at_one: Real, at_infinity: Real) -> Polynomial:
    """A linear function of the crank's cosine and sine, times 1 + t*t."""
    return Polynomial([at_zero, 2 * at_one - at_zero - at_infinity, at_infinity])


def _determinant(matrix: Matrix) -> Polynomial:
    if not matrix:
        return Polynomial([ONE])
    total = Polynomial([])
    for column, entry in enumerate(matrix[0]):
        term = entry * _determinant([[*row[:column], *row[column + 1 :]] for row in matrix[1:]])
        total = total - term if column % 2 else total + term
    return total


def _without_circular_roots(polynomial: Polynomial) -> Polynomial:
    """Multiple roots are slow to isolate, even those at t = i."""
    polynomial = polynomial.trimmed()
    while len(polynomial) > 2:
        quotient, remainder = polynomial.divide(_NO_REAL_ROOT)
        if remainder.degree >= 0:
            break
        polynomial = quotient
    return polynomial


def _is_at(point: Vector, scale: Real, x: Real, y: Real) -> bool:
    return bool(scale) and point[1] * scale == x * point[0] and point[2] * scale == y * point[0]


def _between(roots: Sequence[Real]) -> Iterator[Real]:
    """A short number in each gap, so that a narrow arc has a sample too."""
    ends = [float(root) for root in roots]
    if ends and all(map(math.isfinite, ends)):
        for low, high in pairwise([*ends, 2 * abs(ends[-1]) + 1]):
            if high > low:
                places = 1 - math.floor(math.log10(high - low))
                yield Real(round((Fraction(low) + Fraction(high)) / 2, places))
