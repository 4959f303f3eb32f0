"""The real zeros of one quadric in any space, and of two in a plane.

Vectors are homogeneous. Only those count that are not zero in all of the `proper` columns.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations, combinations_with_replacement

from algsynth.checker.arithmetic.linear import combine, null_space
from algsynth.checker.arithmetic.number import (
    HALF,
    ONE,
    TWO,
    ZERO,
    Number,
    any_nonzero,
    exact,
    first_nonzero,
)
from algsynth.checker.arithmetic.polynomial import Polynomial
from algsynth.checker.arithmetic.roots import real_roots, sqrt
from algsynth.checker.arithmetic.vectors import Vector
from algsynth.errors import UndecidedError

Form = Callable[[Vector, Vector], Number]
"""A symmetric bilinear form. Its quadric is where `form(p, p)` is zero."""


@dataclass
class Zeros:
    """Isolated real points with multiplicities, and the largest dimension of any other real set."""

    points: list[tuple[Vector, int]] = field(default_factory=list)
    dimension: int = 0
    complex: int = 0
    """How many points are not real, with multiplicity. It holds only for a finite set."""

    def __add__(self, other: "Zeros") -> "Zeros":
        dimension = max(self.dimension, other.dimension)
        return Zeros(self.points + other.points, dimension, self.complex + other.complex)

    def __bool__(self) -> bool:
        return bool(self.points or self.dimension)


def symmetric(form: Form) -> Form:
    return lambda p, q: form(p, p) if p is q else (form(p, q) + form(q, p)) * HALF


def blend(weights: Sequence[Number], forms: Sequence[Form]) -> Form:
    return lambda p, q: sum(
        (w * form(p, q) for w, form in zip(weights, forms, strict=True) if w.rational != 0), ZERO
    )


def flat(basis: Sequence[Vector], proper: Sequence[int], multiplicity: int = 1) -> Zeros:
    if not any_nonzero([vector[column] for vector in basis for column in proper]):
        return Zeros()
    return Zeros([(basis[0], multiplicity)]) if len(basis) == 1 else Zeros([], len(basis) - 1)


def quadric(form: Form, basis: Sequence[Vector], proper: Sequence[int]) -> Zeros:
    """By completing squares: the signs of those that remain tell the shape."""
    axes: list[tuple[Vector, Number]] = []
    kernel = list(basis)
    indefinite = False
    while found := _axis(form, kernel):
        spent, axis, square = found
        axes.append((axis, square))
        indefinite |= square.sign() != axes[0][1].sign()
        if indefinite and len(axes) > 2:  # a cone, whose real points span the whole space
            return Zeros([], len(basis) - 2) if flat(basis, proper) else Zeros()
        del kernel[spent]
        kernel = [combine([ONE, -form(axis, v) / square], [v, axis]) for v in kernel]
    if not indefinite:
        return flat(kernel, proper, 2 if axes else 1) + Zeros(complex=2 * (len(axes) == 2))
    (first, first_square), (second, second_square) = axes
    slope = sqrt(-second_square / first_square)
    sheets = ([combine([s, ONE], [first, second]), *kernel] for s in (slope, -slope))
    return sum((flat(sheet, proper) for sheet in sheets), Zeros())


def _axis(form: Form, vectors: list[Vector]) -> tuple[int, Vector, Number] | None:
    """A vector whose square is not zero, after the index of one that it can replace."""
    pairs = combinations(enumerate(vectors), 2)
    sums = [(n, combine([ONE, ONE], [v, w])) for (n, v), (_, w) in pairs]
    options = [(n, v, form(v, v)) for n, v in [*enumerate(vectors), *sums]]
    found = first_nonzero([square for _, _, square in options])
    return None if found is None else options[found]


def intersect(forms: Sequence[Form], origin: Vector, directions: Sequence[Vector]) -> Zeros:
    """The zeros in an affine space, whose points have 1 as their last coordinate."""
    finite = [len(origin) - 1]
    if not forms:
        return flat([origin, *directions], finite)
    squares = (
        [form(*pair) for form in forms] for pair in combinations_with_replacement(directions, 2)
    )
    for spent, weights in null_space(squares, range(len(forms))).items():
        # This blend of the equations has no square, so it cuts out a smaller affine space.
        linear, frame = blend(weights, forms), [*directions, origin]
        row = [*(linear(origin, v) for v in directions), linear(origin, origin) * HALF]
        cut = null_space([row], range(len(frame)))
        if len(directions) not in cut:
            return Zeros()
        *fewer, start = (combine(weights, frame) for weights in cut.values())
        return intersect([form for n, form in enumerate(forms) if n != spent], start, fewer)
    if len(forms) == 1:
        return quadric(forms[0], [*directions, origin], finite)
    along, across = directions
    # At most six directions join two of the points, and two more are asymptotes of both conics.
    for shear in range(9):
        slanted = combine([exact(Fraction(7 + 5 * shear, 13)), ONE], [along, across])
        if (zeros := _conics(forms, origin, along, slanted)) is not None:
            return zeros
    raise UndecidedError("no projection separates the points of two conics")


def on_line(form: Form, origin: Vector, along: Vector) -> Polynomial:
    """The quadric's value at `origin + u*along`."""
    return Polynomial([form(origin, origin), TWO * form(origin, along), form(along, along)])


def slope_on_line(form: Form, origin: Vector, along: Vector, across: Vector) -> Polynomial:
    """Its derivative there in the direction `across`."""
    return Polynomial([TWO * form(origin, across), TWO * form(along, across)])


def _conics(forms: Sequence[Form], origin: Vector, along: Vector, across: Vector) -> Zeros | None:
    """On `origin + u*along + v*across`; None if `across` is an unlucky direction.

    The conics become `v**2 + b(u)*v + c(u)` and `slope(u)*v + offset(u)`.
    """
    squares = [form(across, across) for form in forms]
    if (lead := first_nonzero(squares)) is None:
        return None
    monic = blend([squares[lead].inverse()], [forms[lead]])
    linear = blend([squares[1], -squares[0]], forms)
    c, offset = (on_line(form, origin, along) for form in (monic, linear))
    b, slope = (slope_on_line(form, origin, along, across) for form in (monic, linear))
    resultant = (offset * offset - b * offset * slope + c * slope * slope).trimmed()

    def point(u: Number, v: Number) -> Vector:
        return combine([ONE, u, v], [origin, along, across])

    if resultant.degree < 0:  # each conic is a shared line and a line of its own
        u = -slope.coefficients[0] / slope.coefficients[1]
        shared = -offset.divide(slope)[0](u)
        own = -b(u) - shared
        return Zeros([(point(u, own), 1)] if own - shared else [], 1)
    zeros = Zeros()
    for u, multiplicity in real_roots(resultant):
        if divisor := slope(u):
            zeros.points.append((point(u, -offset(u) / divisor), multiplicity))
            continue
        v = -b(u) * HALF
        spread = (v * v - c(u)).sign()
        if spread > 0:
            return None
        zeros.points += [] if spread else [(point(u, v), multiplicity)]
    zeros.complex = resultant.degree - sum(multiplicity for _, multiplicity in zeros.points)
    return zeros
