"""Completes a five-point task whose roots are fewer than the bound, or multiple.

Every linkage lies over a real root of the resultant. Over most of them, as many regular roots are
proved as the multiplicity allows. The others belong to small factors, and are solved exactly.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product
from math import gcd, lcm
from typing import NamedTuple, cast

from flint import acb, acb_poly, fmpq, fmpq_poly

from algsynth.algebra import ideals
from algsynth.algebra.fields import NumberField, number_field
from algsynth.algebra.multivariate import Poly, variables
from algsynth.algebra.regular import RegularRoot, RegularRoots
from algsynth.aliases import Scalar
from algsynth.errors import UndecidedError
from algsynth.exact.context import BASE_BITS, Meter, precision
from algsynth.exact.estimates import sign, vanish
from algsynth.exact.functions import sqrt
from algsynth.exact.minimal import primitive
from algsynth.exact.real import ZERO, Real, balls
from algsynth.exact.rounding import dyadic
from algsynth.geometry.plane import Vector, cross, dot, minus, ratio, square, turned
from algsynth.geometry.pose import Point
from algsynth.kinds.path.curve import CurveSystem, assemble, vectors
from algsynth.kinds.path.resultant import DEGREE, Rays, Sylvester, arm, projections
from algsynth.kinds.path.solution import PathSolution

# The coupler's angle is measured from the first of these that leaves no root at infinity.
_DIRECTIONS = ((1, 0), (2, 1), (3, -2), (7, 5))
_BITS = 8 * BASE_BITS
_MOST_COUNTED = 3
# Enough for two square roots, or multiples of 15 or 18 degrees. Degree 6 takes minutes.
_LARGEST_FIELD = 4


_Fibres = dict[tuple[int, int], list[RegularRoot]]
"""Roots, by the index of the factor and of its root over which they lie."""


class _Factor(NamedTuple):
    """An irreducible rational polynomial, and those of its roots that may be the resultant's."""

    polynomial: fmpq_poly
    roots: list[acb]
    multiplicities: list[int]
    """For each of them, the most that its multiplicity in the resultant can be."""

    @property
    def real(self) -> list[int]:
        return [index for index, z in enumerate(self.roots) if z.imag.is_zero()]


def field_of(system: CurveSystem) -> NumberField | None:
    """A number field that holds the task's coordinates, if there is one small enough."""
    numbers = (*system.given, *(x for point in system.points for x in point))
    with suppress(UndecidedError):
        return number_field(numbers, _LARGEST_FIELD, Meter())
    return None


def eliminate(
    system: CurveSystem, field: NumberField, proved: RegularRoots
) -> tuple[PathSolution, list[RegularRoot]]:
    """The linkages that are solved exactly, and the real roots in `proved` that are the others.

    It may add to `proved`. Raises UndecidedError if it cannot finish.
    """
    job = _Elimination(system, field)
    over = job.placed(proved)
    if short := [(n, k) for n in job.open_factors(over) for k in job.factors[n].real]:
        proved.add(
            guess for n, k in short for guess in job.guesses(n, k, len(over.get((n, k), ())))
        )
        over = job.placed(proved)
    left = job.open_factors(over)
    for index in left:
        job.solve_exactly(job.factors[index].polynomial)
    job.found.certificate["factors"] = [
        {
            "polynomial": [str(c) for c in primitive(factor.polynomial)],
            "multiplicity": max(factor.multiplicities),
            "real_roots": len(factor.real),
            "solved_exactly": index in left,
        }
        for index, factor in enumerate(job.factors)
    ]
    kept = (root for (index, _), roots in over.items() if index not in left for root in roots)
    return job.found, [root for root in kept if root.is_real]


class _Elimination:
    def __init__(self, system: CurveSystem, field: NumberField) -> None:
        self.system, self.task, self.field = system, system.task, field
        pivots = vectors(system.given)
        rays = [[minus(p, pivot) for pivot in pivots] for p in ((ZERO, ZERO), *system.points)]
        # Whole numbers are far quicker.
        images = [field.image(x) for e, f in rays for x in (*e, *f)]
        common = gcd(*(int(c) for image in images for c in image.numer().coeffs()))
        self.scale = fmpq(lcm(*(int(image.denom()) for image in images)), common)
        scale = Real(self.scale)
        meter = Meter()
        for self.direction in _DIRECTIONS:
            cos, sin = (scale * z for z in self.direction)
            self.rays = [(turned(e, scale, 0), turned(f, cos, -sin)) for e, f in rays]
            self.sylvester = Sylvester(self.rays, field)
            resultant = self.sylvester.resultant(meter)
            if (degree := max(part.degree() for part in resultant)) in (DEGREE, -1):
                break
        if degree != DEGREE:
            raise UndecidedError("the resultant vanishes, so the roots may be infinitely many")
        self.factors = list(self._factors(resultant))
        self.found = PathSolution({"method": "resultant", "direction": list(self.direction)})

    def _factors(self, resultant: list[fmpq_poly]) -> Iterator[_Factor]:
        """Its norm has its conjugates' roots too. Balls of its derivatives tell them apart."""
        for polynomial, power in self.sylvester.norm(resultant).factor()[1]:
            with precision(_BITS):
                generator = self.field.generator.ball(_BITS)
                parts = (acb_poly(part) * generator**k for k, part in enumerate(resultant))
                derivatives = [sum(parts, acb_poly())]
                while len(derivatives) < power:
                    derivatives.append(derivatives[-1].derivative())
                # Its stub has the wrong type.
                roots = cast("list[tuple[acb, int]]", polynomial.complex_roots())
                orders = [
                    (z, next((k for k, f in enumerate(derivatives) if not f(z).contains(0)), power))
                    for z, _ in roots
                ]
            if own := [(z, order) for z, order in orders if order]:
                yield _Factor(polynomial, [z for z, _ in own], [order for _, order in own])

    def placed(self, proved: RegularRoots) -> _Fibres:
        """Those that stand for distinct linkages, real or not."""
        over: _Fibres = {}
        for root in filter(self.system.is_plain, proved.roots):
            with precision(2 * BASE_BITS):
                a, b = vectors([acb(z) for z in root.box(2 * BASE_BITS)])
                a = turned(a, *self.direction)
                t = cross(a, b) / dot(a, b)
                places = [
                    (index, k)
                    for index, factor in enumerate(self.factors)
                    for k, z in enumerate(factor.roots)
                    if z.overlaps(t)
                ]
            if len(places) == 1 and t.is_finite():
                over.setdefault(places[0], []).append(root)
            elif root.is_real and not places:
                raise AssertionError("a linkage is over no root of the resultant")
        return over

    def open_factors(self, over: _Fibres) -> list[int]:
        """Those with a real root over which there may be more than is proved."""
        return [
            index
            for index, factor in enumerate(self.factors)
            if any(
                not len(over.get((index, k), ())) == factor.multiplicities[k] <= _MOST_COUNTED
                for k in factor.real
            )
        ]

    def guesses(self, index: int, k: int, known: int) -> list[list[acb]]:
        """For roots that the homotopy lost."""
        factor, found = self.factors[index], []
        if not known < factor.multiplicities[k] <= _MOST_COUNTED:
            return []
        with precision(2 * _BITS):
            t = dyadic(factor.roots[k].real.mid()) + fmpq(1, 2**_BITS)
            e, f = (tuple(balls(ray, 2 * _BITS)) for ray in self.rays[0])
            generator = self.field.generator.ball(2 * _BITS)
            for x in self.sylvester.approximate_solutions(t, factor.multiplicities[k], generator):
                *tops, bottom = arm((e, f), acb(t), x)
                a = tuple(top / (bottom * self.scale) for top in tops)
                found.append([*a, *self._other_arm(a, acb(t), x)])
        return [guess for guess in found if all(z.is_finite() for z in guess)]

    def _other_arm(self, a: Vector, t: Scalar, x: Sequence[Scalar]) -> Vector:
        """x[2] is 1 / lambda, but for the length of `direction`, which the second rays carry."""
        size = x[2] * square(self.direction)
        return tuple(z / size for z in turned(turned(a, *self.direction), 1, t))

    def solve_exactly(self, factor: fmpq_poly) -> None:
        *x, size, t, inverse = variables(6)
        equations: list[Poly] = [sum((t**k * c for k, c in enumerate(factor.coeffs())), 0 * t)]
        for rays in self.rays:
            *tops, bottom = arm(rays, t, (1, *x))
            # At a pivot the quadric is a square, whose root is far the easier equation.
            linear = [
                p for p, ray in zip(projections(rays, (1, *x)), rays, strict=True) if not any(ray)
            ]
            equations += linear or [square(tuple(tops)) - size * bottom * bottom]
        ideal = ideals.eliminate([*equations, inverse * size * x[1] - 1], 6, Meter())
        if ideal.dimension > 0:
            raise UndecidedError(
                "for one shape of the coupler the complex roots are infinitely many"
            )
        for root in ideal.solve()[0]:
            *values, squared, tangent, _ = root.point
            if squared > 0:
                self._add((Real(1), *values), squared, tangent)

    def _add(self, x: Sequence[Real], size: Real, t: Real) -> None:
        choices = [list(self._arms(rays, x, size, t)) for rays in self.rays]
        if not all(choices):
            number = 1 + choices.index([])
            self.found.reject(
                f"point {number} is an isolated point of its coupler curve, at which the linkage"
                " cannot be assembled"
            )
            return
        ways = []
        for first, *later in product(*choices):
            turns = [ratio(q, first, size) for q in later]
            a = first[0] / Real(self.scale), first[1] / Real(self.scale)
            b = self._other_arm(a, t, x)
            ways.append(assemble(self.task, (a, (b[0], b[1])), self.task.pivots, turns))
        self.found.linkages.append(ways)

    def _arms(self, rays: Rays, x: Sequence[Real], size: Real, t: Real) -> Iterator[Point]:
        """The arm from P to A, in each way in which the linkage reaches a point."""
        across, up, bottom = arm(rays, t, x)
        if sign(bottom):
            yield across / bottom, up / bottom
            return
        # The two equations are one line, which meets the arm's circle twice, once or never.
        lines = zip((rays[0], turned(rays[1], 1, -t)), projections(rays, x), strict=True)
        normal, value = next(line for line in lines if not vanish(line[0]))
        gap, length = 4 * size * square(normal) - value * value, 2 * square(normal)
        if (side := sign(gap)) >= 0:
            root = sqrt(gap)
            for offset in (root, -root)[: side + 1]:
                yield turned(normal, value / length, offset / length)
