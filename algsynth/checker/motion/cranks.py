"""Every real RR solution of the rows: their null space, less what is no product of two pivots."""

from collections.abc import Iterator, Sequence

from algsynth.checker.arithmetic.linear import combine, null_space, rank
from algsynth.checker.arithmetic.number import ONE, TWO, ZERO, Number, first_nonzero
from algsynth.checker.arithmetic.polynomial import Polynomial
from algsynth.checker.arithmetic.quadrics import (
    Form,
    Zeros,
    blend,
    intersect,
    on_line,
    slope_on_line,
    symmetric,
)
from algsynth.checker.arithmetic.roots import real_roots
from algsynth.checker.arithmetic.vectors import Vector
from algsynth.checker.motion.equations import CROSS, DOT, FIXED, MOVING, SCALE


def _dot_gap(p: Vector, q: Vector) -> Number:
    return p[SCALE] * q[DOT] - p[MOVING[0]] * q[FIXED[0]] - p[MOVING[1]] * q[FIXED[1]]


def _cross_gap(p: Vector, q: Vector) -> Number:
    return p[SCALE] * q[CROSS] - p[MOVING[0]] * q[FIXED[1]] + p[MOVING[1]] * q[FIXED[0]]


_PRODUCTS = symmetric(_dot_gap), symmetric(_cross_gap)


def crank_zeros(space: dict[int, Vector]) -> Zeros:
    """`space` is the null space. In each point, only the pivots and the scale mean anything."""
    if SCALE not in space:
        return Zeros()
    origin = space[SCALE]
    directions = [space[column] for column in (*FIXED, *MOVING) if column in space]
    # Where the rows leave a product free, one equation only serves to fix it.
    slack = ([space[c][DOT], space[c][CROSS]] for c in (DOT, CROSS) if c in space)
    forms = [blend(w, _PRODUCTS) for w in null_space(slack, range(2)).values()]
    if len(forms) < 2 or len(directions) < 2:
        return intersect(forms, origin, directions)
    if len(directions) == 4:
        # One pivot is free, and fixes the other by two linear equations. Where those are
        # dependent, they have no solution or a line of them, so no point is isolated.
        return Zeros([], 2)
    still = [_holding(pivot, directions) for pivot in (FIXED, MOVING)]
    if len(directions) == 2:
        # With a root at infinity along the first axis, the resultant plainly loses its top term.
        return intersect(forms, origin, _completed((still[0] + still[1])[:1], directions))
    if plane := next((vectors for vectors in still if len(vectors) == 2), None):
        return _pivot_on_a_line(forms, origin, *_completed(plane, directions))
    return _swept_curve(forms, origin, *_completed(still[0] + still[1], directions))


def _holding(pivot: Sequence[int], directions: Sequence[Vector]) -> list[Vector]:
    """The directions in which this pivot does not move."""
    rows = [[v[column] for v in directions] for column in pivot]
    found = (combine(w, directions) for w in null_space(rows, range(len(directions))).values())
    return [[ZERO if column in pivot else x for column, x in enumerate(v)] for v in found]


def _completed(start: list[Vector], directions: list[Vector]) -> list[Vector]:
    """A basis of the same directions that begins with `start`, which lacks one vector or all."""
    if not start:
        return directions
    bases = ([*start, v] for v in directions)
    return next(basis for basis in bases if rank(basis, (*FIXED, *MOVING)) == len(directions))


def _pivot_on_a_line(
    forms: Sequence[Form], origin: Vector, first: Vector, second: Vector, sweep: Vector
) -> Zeros:
    """At `origin + t*sweep`, the other pivot meets two linear equations.

    Their matrix is a constant plus t times an invertible one. So there is a curve with no
    isolated point, and a plane too if all the equations vanish at one t.
    """
    entries = (slope_on_line(form, origin, sweep, first).coefficients for form in forms)
    t = next(-constant / slope for constant, slope in entries if slope)
    there = intersect(forms, combine([ONE, t], [origin, sweep]), [first, second])
    return Zeros([], max(1, there.dimension))


def _swept_curve(
    forms: Sequence[Form], origin: Vector, first: Vector, second: Vector, sweep: Vector
) -> Zeros:
    """In the plane `origin + t*sweep + u*first + v*second`, a line meets a hyperbola.

    With u and v shifted, they are `a*u + b*v = c` and `u*v = k`, and have real points as
    `c*c - 4*a*b*k` is positive or negative. A point is isolated if the planes on both sides of
    its own have none.
    """
    products = [TWO * form(first, second) for form in forms]
    lead = first_nonzero(products) or 0
    hyperbola = blend([products[lead].inverse()], [forms[lead]])
    line = blend([products[1], -products[0]], forms)

    def coefficients(form: Form) -> tuple[Polynomial, ...]:
        slopes = (slope_on_line(form, origin, sweep, v) for v in (first, second))
        return *slopes, on_line(form, origin, sweep)

    (by_u, by_v, constant), (a, b, line_constant) = coefficients(hyperbola), coefficients(line)
    c, k = a * by_v + b * by_u - line_constant, by_u * by_v - constant
    discriminant = (c * c - a * b * k * (TWO * TWO)).trimmed()
    side = discriminant.coefficients[-1].sign()
    zeros = Zeros([], int(side > 0))
    # Only a peak of height zero isolates a point. Other multiple roots need no costly proof.
    heights = [discriminant(t).plain_sign() for t in _peaks(discriminant)]
    if all(heights):
        return Zeros([], int(side > 0 or 1 in heights))
    for t, multiplicity in reversed(real_roots(discriminant)):
        if multiplicity % 2:
            side, zeros.dimension = -side, 1
        elif side < 0:
            zeros += intersect(forms, combine([ONE, t], [origin, sweep]), [first, second])
    return zeros


def _peaks(polynomial: Polynomial) -> Iterator[Number]:
    """Where a trimmed polynomial, not constant, has a local maximum."""
    slope = polynomial.coefficients[-1].sign()  # to the right of the root in hand
    for t, multiplicity in reversed(real_roots(polynomial.derivative())):
        if multiplicity % 2:
            if slope < 0:
                yield t
            slope = -slope
