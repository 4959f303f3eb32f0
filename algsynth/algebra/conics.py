"""Every way in which two conics can meet in an affine plane.

Points are homogeneous vectors whose first coordinate is zero only at infinity. An affine
space is a `frame`: one finite point, then directions.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement

from algsynth.algebra.quadrics import Component, Isolated, Quadric, Zeros, flat_zeros, quadric_zeros
from algsynth.algebra.quartic import eliminate
from algsynth.algebra.roots import real_roots
from algsynth.exact.linear import Echelon, Vector, combine, dot
from algsynth.exact.polynomial import Polynomial
from algsynth.exact.real import Real

Conic = tuple[Polynomial, Polynomial, Polynomial]


def is_finite(point: Vector) -> bool:
    return bool(point[0])


def affine_zeros(forms: Sequence[Quadric], frame: Sequence[Vector]) -> Zeros:
    """The finite real zeros of at most one quadric, or of two on at most a plane."""
    if not forms:
        return flat_zeros(frame, is_finite)
    origin, *directions = frame
    pairs = combinations_with_replacement(directions, 2)
    quadratic_parts = ([form(p, q) for form in forms] for p, q in pairs)
    for spent, weights in Echelon(quadratic_parts, range(len(forms))).null_space().items():
        # This combination is linear, so it cuts the space down and one equation is spent.
        row = [dot(weights, [form(origin, v) for form in forms]) for v in frame]
        row[0] /= 2
        cut = Echelon([row], [*range(1, len(frame)), 0]).null_space()
        if 0 not in cut:
            return Zeros()
        smaller = [combine(cut[column], frame) for column in sorted(cut)]
        return affine_zeros([form for i, form in enumerate(forms) if i != spent], smaller)
    if len(forms) == 1:
        return quadric_zeros(forms[0], frame, is_finite)
    return _two_conics(forms, *frame)


def restrict(form: Quadric, origin: Vector, along: Vector, across: Vector) -> Conic:
    """The quadric on `origin + u*along + v*across`: its coefficients of 1, v and v**2."""
    return (
        Polynomial([form(origin, origin), 2 * form(origin, along), form(along, along)]),
        Polynomial([2 * form(origin, across), 2 * form(along, across)]),
        Polynomial([form(across, across)]),
    )


def _two_conics(forms: Sequence[Quadric], origin: Vector, along: Vector, across: Vector) -> Zeros:
    """Two conics whose quadratic parts are independent."""
    # With a v**2 term in one conic, no root of the resultant comes from infinity.
    if not any(form(across, across) for form in forms):
        along, across = across, along
    plane = (origin, along, across)
    conics = [restrict(form, *plane) for form in forms]
    offset, slope, resultant = eliminate(*conics)
    monic = next(conic for conic in conics if conic[2][0])
    found, line = _meet(monic, offset, slope.trimmed(), resultant)

    def line_samples() -> Iterator[Vector]:
        assert line is not None
        return (combine([1, u, line(u)], plane) for u in (-4, -1, 0, 1, 4))

    return Zeros(
        [Isolated(combine([1, u, v], plane), multiplicity) for u, v, multiplicity in found],
        [] if line is None else [Component(1, line_samples)],
    )


def _meet(
    conic: Conic, offset: Polynomial, slope: Polynomial, resultant: Polynomial
) -> tuple[list[tuple[Real, Real, int]], Polynomial | None]:
    """Where `conic` meets `offset + slope*v = 0`: (u, v, multiplicity), and any common line."""

    def above(u: Real, multiplicity: int) -> list[tuple[Real, Real, int]]:
        fibre = Polynomial(coefficient(u) for coefficient in conic)
        return [(u, v, multiplicity * times) for v, times in real_roots(fibre)]

    if not len(slope):
        return [point for u, times in real_roots(offset) for point in above(u, times)], None
    vertical = -slope[0] / slope[1] if len(slope) == 2 else None
    if vertical is None or offset(vertical):
        return [(u, -offset(u) / slope(u), times) for u, times in real_roots(resultant)], None

    # The second curve is a pair of lines, and solutions can share a value of u.
    line = -offset.divide(slope)[0]
    on_line = conic[0] + (conic[1] + conic[2] * line) * line
    on_vertical = above(vertical, 1)
    apart = [point for point in on_vertical if point[1] != line(vertical)]
    if on_line.degree < 0:
        return apart, line
    shared = sum(point[2] for point in on_vertical) - sum(point[2] for point in apart)
    return apart + [
        (u, line(u), times + (shared if shared and u == vertical else 0))
        for u, times in real_roots(on_line)
    ], None
