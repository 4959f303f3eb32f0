"""From five poses to two conics and a quartic, in arrays of floats or of balls alike.

The unknowns u and v are the second and third coordinates of a dyad P, whose first is 1.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations, starmap, zip_longest
from operator import sub, truediv
from typing import NamedTuple

from algsynth.algebra.quartic import eliminate
from algsynth.aliases import Scalar
from algsynth.geometry.space import dot
from algsynth.kernels.design_equation import position_row, rr_dimensions
from algsynth.kernels.quartic import conics
from algsynth.numeric.balls import Balls, Floats

_FREE, _SOLVED = 3, 4
_UNITS = [[int(i == j) for j in range(_FREE)] for i in range(_FREE)]


@dataclass(frozen=True)
class Polynomials:
    """A polynomial for each task, from the constant term up."""

    terms: Sequence[Scalar]

    def __sub__(self, other: Polynomials) -> Polynomials:
        return Polynomials(list(starmap(sub, zip_longest(self.terms, other.terms, fillvalue=0))))

    def __mul__(self, other: Polynomials) -> Polynomials:
        terms: list[Scalar] = [0] * (len(self.terms) + len(other.terms) - 1)
        for i, left in enumerate(self.terms):
            for j, right in enumerate(other.terms):
                terms[i + j] = terms[i + j] + left * right
        return Polynomials(terms)

    def __call__(self, u: Scalar) -> Scalar:
        value = self.terms[-1]
        for term in self.terms[-2::-1]:
            value = value * u + term
        return value


class Conics(NamedTuple):
    """One for each task: the coefficients, named by the monomial that each multiplies."""

    one: Scalar
    u: Scalar
    uu: Scalar
    v: Scalar
    uv: Scalar
    vv: Scalar

    def value(self, u: Scalar, v: Scalar) -> Scalar:
        return (self.uu * u + self.uv * v + self.u) * u + (self.vv * v + self.v) * v + self.one

    def gradient(self, u: Scalar, v: Scalar) -> tuple[Scalar, Scalar]:
        return 2 * self.uu * u + self.uv * v + self.u, 2 * self.vv * v + self.uv * u + self.v

    def by_powers_of_v(self) -> list[Polynomials]:
        return [Polynomials(terms) for terms in (self[:3], self[3:5], self[5:])]


class Plane(NamedTuple):
    """The P that meet the five linear equations, and the conics on which they are dyads."""

    determinant: Scalar
    fixed: Sequence[Sequence[Scalar]]
    """The determinant times P4, and times P5: their coefficients of 1, u and v."""
    conics: Sequence[Conics]

    @staticmethod
    def of(differences: Sequence[Scalar]) -> Plane:
        columns = [[column[row] for row in range(_SOLVED)] for column in differences]
        inverse = adjugate(columns[_FREE:])
        solved = [[-dot(row, column) for row in inverse] for column in columns[:_FREE]]
        # Both quadrics are linear in the solved coordinates, so these need not be divided.
        basis = [[*unit, *rest, 0] for unit, rest in zip(_UNITS, solved, strict=True)]
        return Plane(
            dot(inverse[0], columns[_FREE]),
            [[rest[axis] for rest in solved] for axis in range(2)],
            [Conics(*(term for terms in conic for term in terms)) for conic in conics(*basis)],
        )

    def each(self, convert: Callable[[Balls], Balls | Floats]) -> Plane:
        return Plane(
            convert(self.determinant),
            [list(map(convert, terms)) for terms in self.fixed],
            [Conics(*map(convert, conic)) for conic in self.conics],
        )

    def eliminated(self) -> tuple[Polynomials, Polynomials, Polynomials]:
        """`offset`, `slope` and `quartic`: at a dyad, quartic(u) = 0 = offset(u) + slope(u) v."""
        return eliminate(*(conic.by_powers_of_v() for conic in self.conics))

    def newton_step(
        self, point: Sequence[Scalar], region: Sequence[Scalar]
    ) -> tuple[Scalar, Scalar]:
        """What to take from `point`, with the Jacobian evaluated on `region`."""
        f, g = (conic.value(*point) for conic in self.conics)
        (fu, fv), (gu, gv) = (conic.gradient(*region) for conic in self.conics)
        determinant = fu * gv - fv * gu
        return (f * gv - g * fv) / determinant, (g * fu - f * gu) / determinant

    def pivots(self, u: Scalar, v: Scalar) -> list[Scalar]:
        """The fixed pivot's x and y, then the moving pivot's."""
        p4, p5 = (
            (one + along * u + across * v) / self.determinant for one, along, across in self.fixed
        )
        return list(starmap(truediv, rr_dimensions([1, u, v, p4, p5, 0, 0, 0])[:4]))


def row_differences(x: Scalar, y: Scalar, cos: Scalar, sin: Scalar) -> list[Scalar]:
    """The columns of each later pose's row less the first's, which cancels the last of them.

    The first pose is at the origin, so `x` and `y` are those of the other four.
    """
    first, others = position_row(0, 0, cos[0], sin[0]), position_row(x, y, cos[1:], sin[1:])
    return list(map(sub, others[:-1], first))


def adjugate(columns: Sequence[Scalar]) -> list[list[Scalar]]:
    """Of a 4 by 4 matrix, by its 2 by 2 minors, which needs no choice of pivots."""
    rows = []
    for (a, b), (c, d) in ((columns[:2], columns[2:]), (columns[2:], columns[:2])):
        minor = {(i, j): c[i] * d[j] - c[j] * d[i] for i, j in combinations(range(4), 2)}
        for other, parity in ((b, 0), (a, 1)):
            row = []
            for left_out in range(4):
                i, j, k = (index for index in range(4) if index != left_out)
                even = other[i] * minor[j, k] + other[k] * minor[i, j]
                odd = other[j] * minor[i, k]
                row.append(odd - even if (left_out + parity) % 2 else even - odd)
            rows.append(row)
    return rows


class Invariants(NamedTuple):
    """Of a quartic. They are not those of its depressed form, which one large root would spoil."""

    first: Scalar
    second: Scalar
    discriminant: Scalar
    hessian: Scalar
    """The leading coefficient of the Hessian."""

    @staticmethod
    def of(quartic: Polynomials) -> Invariants:
        e, d, c, b, a = quartic.terms
        ae, bd, cc, bb = a * e, b * d, c * c, b * b
        first = 12 * ae - 3 * bd + cc
        second = c * (2 * cc - 72 * ae - 9 * bd) + 27 * (a * d * d + e * bb)
        discriminant = 4 * first * first * first - second * second
        return Invariants(first, second, discriminant, 8 * a * c - 3 * bb)


def crank(pivots: Sequence[Scalar], cos: Scalar, sin: Scalar) -> tuple[Scalar, Scalar]:
    """From the fixed to the moving pivot, in a pose at the origin."""
    fixed_x, fixed_y, x, y = pivots
    return cos * x - sin * y - fixed_x, sin * x + cos * y - fixed_y
