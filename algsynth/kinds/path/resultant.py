"""The resultant of a five-point task, a polynomial in the coupler's shape.

The unknown t is the tangent of the coupler's angle at P, less a fixed angle. At one t, each point
gives an equation Q(x) = R S, with Q a quadric in four homogeneous unknowns x, and R the square of
the arm PA (derivations/path.md). Taking out R leaves four quadrics. Their products with each
unknown, and the gradient of their Jacobian determinant, are twenty cubics that vanish wherever the
quadrics do, and there are twenty cubic monomials. So the determinant of their coefficients, which
is Sylvester's, vanishes at the t of every linkage.

Up to four distinct points give independent columns of monomials. So where the determinant has a
root of multiplicity k below 4, there are at most k solutions.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement, count, islice
from typing import Any

from flint import acb, acb_mat, fmpq, fmpq_poly, fmpz, fmpz_mat, fmpz_mpoly_ctx

from algsynth.exact.context import Meter
from algsynth.geometry.plane import Vector, square
from algsynth.kernels.path import arm_at_point

Rays = Sequence[tuple[Vector, Vector]]
"""For each point, the vectors to it from A0 and from B0, in integers."""

# The resultant has degree 8 in each of five equations. Scaling the direction (1, t) and two of the
# unknowns by c scales each equation by c**2, and that change of unknowns alone accounts for c**32.
DEGREE = 5 * 8 * 2 - 32
# The determinant has degree 8 in each of four combinations, so it holds S this many times over.
_EXCESS = 4 * 8 - 8
_RING = fmpz_mpoly_ctx.get(("x", 4), "lex")
_CUBICS = [tuple(map(c.count, range(4))) for c in combinations_with_replacement(range(4), 3)]
_WORK_PER_BIT = 60


def arm(rays: tuple[Vector, Vector], t: Any, x: Sequence[Any]) -> tuple[Any, Any, Any]:
    """The two numerators of the arm from P to A, and their denominator. x[0] is 1 as a rule."""
    found: tuple[Any, Any, Any] = arm_at_point(t, *rays, *projections(rays, x))
    return found


def projections(rays: tuple[Vector, Vector], x: Sequence[Any]) -> tuple[Any, Any]:
    """X and Y of the derivation."""
    return x[1] - x[0] * square(rays[0]), x[3] - x[2] * square(rays[1])


def _matrix(rays: Rays, top: int, bottom: int = 1) -> tuple[list[list[fmpz]], fmpz]:
    """Sylvester's matrix at t = top / bottom, and the S by which R was taken out."""
    x = _RING.gens()
    # The arm's parts are linear in t.
    ends = [(arm(pair, 0, x), arm(pair, 1, x)) for pair in rays]
    arms = [[p * (bottom - top) + q * top for p, q in zip(*end, strict=True)] for end in ends]
    (first, weight), *others = sorted(
        ((square(part), part[2] * part[2]) for part in map(tuple, arms)), key=lambda e: not e[1]
    )
    quadrics = [quadric * weight - first * own for quadric, own in others]
    jacobian = _determinant([[f.derivative(k) for k in range(4)] for f in quadrics])
    cubics = [*(f * y for f in quadrics for y in x), *map(jacobian.derivative, range(4))]
    return [[cubic[m] for m in _CUBICS] for cubic in cubics], fmpz(weight)


def _determinant(rows: list[list[Any]]) -> Any:
    """Of four rows, by Laplace's expansion along the first two."""

    def minors(upper: list[Any], lower: list[Any]) -> list[Any]:
        return [upper[i] * lower[j] - upper[j] * lower[i] for i, j in combinations(range(4), 2)]

    pairs = zip(combinations(range(4), 2), minors(*rows[:2]), minors(*rows[2:])[::-1], strict=True)
    return sum(upper * lower * (-1) ** (i + j + 1) for (i, j), upper, lower in pairs)


def resultant(rays: Rays, meter: Meter) -> fmpq_poly:
    """By interpolation. If its degree is DEGREE, no solution has an infinite t."""
    bits = max(fmpz(x).bit_length() for pair in rays for ray in pair for x in ray)
    meter.spend(DEGREE * _WORK_PER_BIT * (bits + 8) ** 2)
    total, product = fmpq_poly(), fmpq_poly([1])
    for t, value in islice(_samples(rays), DEGREE + 1):
        total += product * ((value - total(t)) / product(t))
        product *= fmpq_poly([-t, 1])
    return total


def _samples(rays: Rays) -> Iterator[tuple[int, fmpq]]:
    for t in count(-DEGREE // 2):
        rows, weight = _matrix(rays, t)
        if weight:
            yield t, fmpq(fmpz_mat(rows).det(), weight**_EXCESS)


def approximate_solutions(rays: Rays, t: fmpq, number: int) -> list[list[acb]]:
    """Guesses at the x of so many solutions, for a `t` very near a root. It proves nothing.

    One step of inverse iteration gives the null space, which their monomials span. Multiplying by
    an unknown acts on that space, with those columns as its eigenvectors.
    """
    rows = _matrix(rays, int(t.p), int(t.q))[0]
    weights = [[pow(7 + k, 3 + n, 101) - 50 for k in range(number)] for n in range(len(rows))]
    matrix: Any = acb_mat([[acb(entry) / max(1, *map(abs, row)) for entry in row] for row in rows])
    null = matrix.solve(acb_mat(weights), nonstop=True, algorithm="approx")

    def times(unknown: int) -> Any:
        held = [row for row, m in zip(null.tolist(), _CUBICS, strict=True) if m[unknown]]
        return acb_mat(weights[: len(held)]).transpose() * acb_mat(held)

    shift = times(0).solve(times(1) + 3 * times(2) - 7 * times(3), nonstop=True, algorithm="approx")
    if not all(z.is_finite() for z in shift.entries()):
        return []
    columns = (null * shift.eig(right=True, algorithm="approx")[1]).transpose().tolist()
    # The first four monomials are x[0] squared times each unknown.
    return [[(z / column[0]).mid() for z in column[:4]] for column in columns]
