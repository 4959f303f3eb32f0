"""Kushnirenko's bound on the roots of a five-point task that have no zero isotropic coordinate."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations

from algsynth.aliases import Json
from algsynth.checker.arithmetic.linear import determinant
from algsynth.checker.arithmetic.multivariate import variables

Row = tuple[int, ...]


@cache
def root_bound() -> int:
    """With z and its conjugate as coordinates, the turn and its conjugate multiply to 1."""
    a, a_, b, b_, e, e_, f, f_, k, m, n, p, q, r = variables(14)
    first, second = k + m * a + n * a_, p + q * b + r * b_
    turn, conjugate = first * f * b_ - second * e * a_, second * e_ * a - first * f_ * b
    curve = turn * conjugate - (e_ * f * a * b_ - e * f_ * a_ * b) ** 2
    return volume(sorted({(*monomial, 0, 0, 0, 0)[:4] for monomial in curve.terms}))


def volume(points: Sequence[Row]) -> int:
    """The convex hull's, in unit simplices: cones from each point to the facets that it sees."""
    rows = [(1, *point) for point in points]
    first = next(s for s in combinations(rows, len(rows[0])) if determinant(s))
    total = abs(determinant(first))
    # Each facet of the boundary, with a vertex that lies behind it.
    behind = {frozenset(first) - {vertex}: vertex for vertex in first}
    for row in rows:
        for facet, vertex in list(behind.items()):
            height, inward = (determinant([*sorted(facet), z]) for z in (row, vertex))
            if height * inward < 0:
                total += abs(height)
                for corner in (*facet, row):
                    if behind.pop(face := (facet | {row}) - {corner}, None) is None:
                        behind[face] = corner
    return total


def has_no_zero(box: Json) -> bool:
    """Whether x + iy and x - iy are not zero in a box, for both arms."""
    real, imag = (
        [tuple(map(Fraction, span)) for span in box.get(key, [("0", "0")] * 4)]
        for key in ("real", "imag")
    )

    def may_cancel(one: Sequence[Fraction], other: Sequence[Fraction], sign: int) -> bool:
        low, high = sorted(sign * end for end in other)
        return one[0] + low <= 0 <= one[1] + high

    return not any(
        may_cancel(real[n], imag[n + 1], -sign) and may_cancel(imag[n], real[n + 1], sign)
        for n in (0, 2)
        for sign in (1, -1)
    )
