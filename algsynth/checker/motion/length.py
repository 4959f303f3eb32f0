"""Every real crank of a given length, found by turning the crank at the first pose.

With the crank held, each row is a circle or a line on which the moving pivot must lie. Circles are
vectors of a space in which the angle between two is their product. So n independent ones share real
points as the determinant of their products is positive (n < 3) or zero, and that determinant is a
polynomial in t, the tangent of half the crank's angle.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations

from algsynth.checker.arithmetic.linear import determinant, null_space, rank
from algsynth.checker.arithmetic.number import HALF, ONE, TWO, ZERO, Number, any_nonzero, dot, exact
from algsynth.checker.arithmetic.polynomial import Polynomial
from algsynth.checker.arithmetic.quadrics import Zeros, flat, quadric, symmetric
from algsynth.checker.arithmetic.roots import real_roots
from algsynth.checker.arithmetic.vectors import Point, Vector, rotation_of, times
from algsynth.checker.fourbar.dyad import Pose
from algsynth.checker.motion.equations import FIXED, MOVING, SCALE, row
from algsynth.errors import UndecidedError

# A circle is its weights on x*x + y*y, x, y and 1.
_WEIGHTS, _ONE = range(4), 3
_IS_POINT = symmetric(lambda p, q: p[0] * q[3] - p[1] * q[1] - p[2] * q[2])
# A minor has degree three at most in the crank's cosine and sine, so it cannot vanish at all seven.
_PLACES = [exact(Fraction(n, 3)) for n in (0, 3, -3, 1, -1, 9, -9)]
_CIRCULAR = Polynomial([ONE, ZERO, ONE])


class Cranks:
    """`far` is the direction at t = infinity, which is chosen so that no root lies there."""

    def __init__(self, rows: Sequence[Vector], first: Pose, length: Number, far: Point) -> None:
        self.rows, self.first, self.length = rows, first, length
        x, y = far[0] * length, far[1] * length
        self.start = -x, -y
        self.circles = [[self._circle(r, at) for at in ((-x, -y), (y, -x), (x, y))] for r in rows]

    def _circle(self, weights: Vector, crank: Point) -> Vector:
        def value(x: Number, y: Number) -> Number:
            a, b = self.first.arm(crank, (x, y))
            constant = (self.length * self.length - a * a - b * b - x * x - y * y) * HALF
            return dot(weights, [constant, x * a + y * b, x * b - y * a, a, b, x, y, ONE])

        middle, right, left, up = (
            value(ZERO, ZERO),
            value(ONE, ZERO),
            value(-ONE, ZERO),
            value(ZERO, ONE),
        )
        square = (right + left) * HALF - middle
        return [c or ZERO for c in (square, (right - left) * HALF, up - middle - square, middle)]

    def swept(self, n: int) -> list[Polynomial]:
        return [_quadratic(*values) for values in zip(*self.circles[n], strict=True)]

    def independent(self) -> list[int]:
        """At t = infinity."""
        kept: list[int] = []
        for n in range(len(self.rows)):
            if rank([self.circles[k][2] for k in (*kept, n)], _WEIGHTS) > len(kept):
                kept.append(n)
        return kept

    def are_lines(self, chosen: Sequence[int]) -> bool:
        return not any_nonzero([self.circles[n][0][0] for n in chosen])

    def critical(self, chosen: Sequence[int]) -> Polynomial:
        if len(chosen) == 4 or (len(chosen) == 3 and self.are_lines(chosen)):
            return determinant([self.swept(n)[-len(chosen) :] for n in chosen])
        circles = [self.circles[n] for n in chosen]
        return determinant([[_quadratic(*map(_product, a, b)) for b in circles] for a in circles])

    def space(self, t: Number, chosen: Sequence[int]) -> list[Vector]:
        """For lines, without the weight that they lack."""
        columns = _WEIGHTS[self.are_lines(chosen) :]
        return list(null_space(([c(t) for c in self.swept(n)] for n in chosen), columns).values())

    def placed(self, t: Number, zeros: Zeros) -> Zeros:
        """With points in the columns of the rows."""
        crank, points = times(rotation_of(t), self.start), []
        for point, multiplicity in zeros.points:
            moving = [point[1] / point[_ONE], point[2] / point[_ONE]]
            fixed = self.first.arm(crank, moving)
            points.append((row((*FIXED, *MOVING, SCALE), [*fixed, *moving, ONE]), multiplicity))
        return Zeros(points, zeros.dimension)

    def along(self, t: Number, chosen: Sequence[int]) -> Zeros:
        space, lines = self.space(t, chosen), self.are_lines(chosen)
        return self.placed(t, flat(space, [_ONE]) if lines else quadric(_IS_POINT, space, [_ONE]))

    def meeting(self, t: Number, three: Sequence[int]) -> list[Vector] | None:
        """At a root, the one point of three circles if it is plain. Two lines fix that of three."""
        groups = combinations(three, 2) if self.are_lines(three) else [three]
        return next((s for group in groups if len(s := self.space(t, group)) == 1), None)


def cranks_of_length(rows: Sequence[Vector], first: Pose, length: Number) -> Zeros:
    sweeps = [Cranks(rows, first, length, rotation_of(_PLACES[0]))]
    live = [n for n, circles in enumerate(sweeps[0].circles) if any(map(any_nonzero, circles))]
    bare = [n for n in live if not any(any_nonzero(c[:_ONE]) for c in sweeps[0].circles[n])]
    kept = sweeps[0].independent()
    if not bare and len(kept) == min(len(live), 4):
        if not kept:
            return Zeros([], 3)
        if (critical := sweeps[0].critical(kept)).coefficients[-1]:
            return _at_roots(sweeps[0], kept, critical)
    sweeps += [Cranks(rows, first, length, rotation_of(t)) for t in _PLACES[1:]]
    if bare:
        return _directed(next(s for s in sweeps if s.circles[bare[0]][2][_ONE]), bare[0])
    kept = max((sweep.independent() for sweep in sweeps), key=len)
    for sweep in sweeps:
        if (critical := sweep.critical(kept)).coefficients[-1]:
            return _at_roots(sweep, kept, critical)
    raise UndecidedError("its circles touch in every direction of the crank")


def _directed(sweep: Cranks, n: int) -> Zeros:
    """Row n fixes the crank's direction by itself."""
    zeros, others = Zeros(), [k for k in range(len(sweep.rows)) if k != n]
    for t, order in real_roots(sweep.swept(n)[_ONE]):
        found = sweep.along(t, others)
        zeros += Zeros([(point, order * own) for point, own in found.points], found.dimension)
    return zeros


def _at_roots(sweep: Cranks, kept: Sequence[int], critical: Polynomial) -> Zeros:
    while critical.degree > 1 and not critical.divide(_CIRCULAR)[1].trimmed().coefficients:
        critical = critical.divide(_CIRCULAR)[0]
    size, side = len(kept), critical.coefficients[-1].sign()
    zeros = Zeros([], 3 - size if size < 3 and side > 0 else 0)
    for t, order in real_roots(critical):
        if size < 3 and order % 2:
            zeros.dimension = max(zeros.dimension, 3 - size)
        before, side = side, -side if order % 2 else side
        if size == 3 and (space := sweep.meeting(t, kept)):
            zeros += sweep.placed(t, flat(space, [_ONE], order))
        elif size > 2 or order > 1:
            found = sweep.along(t, range(len(sweep.rows)))
            # Beside an arc of the family, a point is the arc's end.
            zeros += Zeros([], found.dimension) if size < 3 and 1 in (before, side) else found
    return zeros


def _product(a: Vector, b: Vector) -> Number:
    return a[1] * b[1] + a[2] * b[2] - TWO * (a[0] * b[3] + a[3] * b[0])


def _quadratic(start: Number, quarter: Number, far: Number) -> Polynomial:
    """What is linear in the crank, times 1 + t*t, from its values at t = 0, 1 and infinity."""
    return Polynomial([start, TWO * quarter - start - far, far])
