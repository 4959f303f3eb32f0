"""RR dyads when four or fewer rows are independent and both quadrics remain.

Four rows leave a curve in a three-dimensional space. It is swept by parallel planes, each of
which meets it in at most two points. Where the curve is, and where it shrinks to an isolated
point, is read from one discriminant. docs/proofs.md has the argument.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from algsynth.algebra.conics import affine_zeros, restrict
from algsynth.algebra.quadrics import Component, Quadric, Zeros
from algsynth.algebra.roots import real_roots
from algsynth.exact.linear import Echelon, Vector, combine, null_space
from algsynth.exact.polynomial import Polynomial
from algsynth.exact.real import Real
from algsynth.exact.rounding import accurate_ball, dyadic
from algsynth.kinds.motion.rows import FIXED, MOVING

Slice = Callable[[Real], Zeros]


def curve_zeros(forms: Sequence[Quadric], frame: Sequence[Vector]) -> Zeros:
    origin, *directions = frame
    # Along these only one pivot moves, so the equations are linear.
    moving_only, fixed_only = _holding(FIXED, directions), _holding(MOVING, directions)
    if len(directions) == 4:
        return Zeros(components=[Component(2, lambda: _surface_samples(forms, frame))])
    if len(moving_only) == 2 or len(fixed_only) == 2:
        (sweep,), plane = sorted([moving_only, fixed_only], key=len)
        return _pivot_on_a_line(forms, origin, sweep, plane)
    plane = moving_only + fixed_only
    sweep = next(v for v in directions if Echelon([*plane, v], [*MOVING, *FIXED]).rank == 3)
    return _both_pivots_on_curves(forms, origin, sweep, plane)


def _holding(pivot: Sequence[int], directions: Sequence[Vector]) -> list[Vector]:
    rows = [[v[column] for v in directions] for column in pivot]
    return [combine(weights, directions) for weights in null_space(rows, len(directions))]


def _slicer(forms: Sequence[Quadric], origin: Vector, sweep: Vector, plane: list[Vector]) -> Slice:
    return lambda t: affine_zeros(forms, [combine([1, t], [origin, sweep]), *plane])


def _pivot_on_a_line(
    forms: Sequence[Quadric], origin: Vector, sweep: Vector, plane: list[Vector]
) -> Zeros:
    """Each place of one pivot gives two linear equations for the other."""
    (a, b), (c, d) = ([restrict(form, origin, sweep, v)[1] for v in plane] for form in forms)
    e, f = (restrict(form, origin, sweep, plane[0])[0] for form in forms)
    determinant = a * d - b * c
    # Only where every minor vanishes can the equations have more than one solution.
    dependent = determinant.gcd(a * f - c * e)
    if len(dependent) > 1:
        dependent = dependent.gcd(b * f - d * e)
    cut = _slicer(forms, origin, sweep, plane)

    def samples() -> Iterator[Vector]:
        inner = [root.value for root in real_roots(determinant)] or [Real(0)]
        reach = inner[-1] - inner[0] + 6
        return _samples(cut, pairwise([inner[0] - reach, *inner, inner[-1] + reach]))

    fibres = (cut(root.value) for root in real_roots(dependent))
    return sum(fibres, Zeros(components=[Component(1, samples)]))


def _both_pivots_on_curves(
    forms: Sequence[Quadric], origin: Vector, sweep: Vector, plane: list[Vector]
) -> Zeros:
    """On the plane at t, each quadric is `constant + by_u*u + by_v*v + product*u*v`."""
    first, second = forms if forms[0](*plane) else forms[::-1]

    def linear_part(form: Quadric) -> list[Polynomial]:
        (constant, by_u, _), (_, by_v, _) = (restrict(form, origin, sweep, v) for v in plane)
        return [constant, by_u, by_v]

    product, other_product = 2 * first(*plane), 2 * second(*plane)
    constant, by_u, by_v = hyperbola = linear_part(first)
    pairs = zip(linear_part(second), hyperbola, strict=True)
    line, line_u, line_v = (own * product - other * other_product for own, other in pairs)
    middle = line * product + by_v * line_u - by_u * line_v
    discriminant = middle * middle - line_u * (by_v * line - constant * line_v) * (4 * product)

    cut = _slicer(forms, origin, sweep, plane)
    zeros, spans = Zeros(), []
    start: Real | None = None  # the discriminant is negative far out, and wherever this is None
    for t, multiplicity in real_roots(discriminant):
        if multiplicity > 1:
            there = cut(t)
            alone = start is None and multiplicity % 2 == 0
            zeros += Zeros(there.points if alone else [], there.components)
        if start is not None:
            spans.append((start, t))
        start = t if (start is not None) == (multiplicity % 2 == 0) else None

    def samples() -> Iterator[Vector]:
        asymptotes = sorted(-p[0] / p[1] for p in (line_u, line_v))
        for low, high in spans:
            inside = [t for t in asymptotes if low < t < high]
            yield from _samples(cut, pairwise([low, *inside, high]))

    return zeros + Zeros(components=[Component(1, samples)] if spans else [])


def _samples(cut: Slice, spans: Iterator[tuple[Real, Real]]) -> Iterator[Vector]:
    for low, high in spans:
        if low < high:
            for sixths in (1, 3, 5):
                t = _rational_near(low + (high - low) * sixths / 6, (high - low) / 12)
                yield from (isolated.point for isolated in cut(t).points)


def _rational_near(x: Real, distance: Real) -> Real:
    bits = 64
    while abs((near := Real(dyadic(accurate_ball(x, bits).mid()))) - x) >= distance:
        bits *= 2
    return near


def _surface_samples(forms: Sequence[Quadric], frame: Sequence[Vector]) -> Iterator[Vector]:
    origin, *directions = frame
    moving_only, fixed_only = _holding(FIXED, directions), _holding(MOVING, directions)
    for place in ((0, 0), (1, 0), (0, 1), (-1, 0), (0, -1)):
        start = combine([1, *place], [origin, *moving_only])
        yield from (isolated.point for isolated in affine_zeros(forms, [start, *fixed_only]).points)
