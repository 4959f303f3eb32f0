"""Transformation matrices from which to build a system of your own.

They are SymPy matrices that act on homogeneous columns. An argument is a SymPy expression or a
number, which means exactly its digits. A numerical angle is in `unit`, unless it holds pi.
A symbol is in the task's `angle_unit`, whatever `unit` says.

>>> import algsynth, sympy
>>> a, b = sympy.symbols("a b")
>>> tip = rotation(a) * translation(3, 0) * rotation(b) * point(4, 0)
>>> algsynth.solve(algsynth.SystemTask.of(tip - point(3, 4), [a, b])).solutions[0]
{'a': 0.0, 'b': 90.0}
"""

from typing import Literal, TypeAlias

import sympy as sp

from algsynth.data.angles import read_angle
from algsynth.errors import InputError
from algsynth.exact.expression import FUNCTIONS, OPERATORS
from algsynth.exact.numbers import holds_pi, parse_number, read_number
from algsynth.exact.real import Real
from algsynth.model.options import Number
from algsynth.symbolic import matrices

__all__ = ["closure", "dh_link", "distance", "inverse", "point", "rotation", "translation"]

Term: TypeAlias = "Number | sp.Expr"
Unit = Literal["deg", "rad"]

_OPS = {
    **OPERATORS,
    **{name: getattr(sp, name) for name in FUNCTIONS},
    "number": lambda value: sp.Rational(int(value.p), int(value.q)),
}


def point(*coordinates: Term) -> sp.Matrix:
    """A homogeneous column, in the plane or in space by the number of coordinates.

    >>> list(point(1, 0.1))
    [1, 1/10, 1]
    """
    return matrices.point(*_vector(coordinates))


def translation(*offset: Term) -> sp.Matrix:
    """A translation, in the plane or in space by the number of coordinates.

    >>> translation(1, 2) * point(3, 4) == point(4, 6)
    True
    """
    return matrices.translation(*_vector(offset))


def rotation(
    angle: Term, axis: Literal["x", "y", "z"] | None = None, *, unit: Unit = "deg"
) -> sp.Matrix:
    """Anticlockwise in the plane; or, given an `axis`, right-handed about it in space.

    A numerical angle is in `unit`, unless it holds pi.

    >>> rotation(90, "z") * point(1, 0, 0) == point(0, 1, 0)
    True
    """
    if axis not in (None, "x", "y", "z") or unit not in ("deg", "rad"):
        raise InputError('an axis is "x", "y" or "z", and a unit "deg" or "rad"')
    if not _has_symbols(angle):
        typed = read_angle(angle, unit)
        angle = _exact(typed) * (1 if unit == "rad" or holds_pi(typed) else sp.pi / 180)
    turn = sp.cos(angle), sp.sin(angle)
    if axis is None:
        return matrices.planar_rotation(*turn)
    return matrices.spatial_rotation("xyz".index(axis), *turn)


def dh_link(theta: Term, d: Term, a: Term, alpha: Term, *, unit: Unit = "deg") -> sp.Matrix:
    """Denavit and Hartenberg's link: `theta` about z, `d` along z, `a` along x, `alpha` about x.

    A numerical angle is in `unit`, unless it holds pi.

    >>> dh_link(90, 2, 1, 0) * point(0, 0, 0) == point(0, 1, 2)
    True
    """
    return rotation(theta, "z", unit=unit) * translation(a, 0, d) * rotation(alpha, "x", unit=unit)


def inverse(displacement: sp.Matrix) -> sp.Matrix:
    """The inverse of a product of rotations and translations.

    >>> inverse(translation(1, 2)) == translation(-1, -2)
    True
    """
    return matrices.inverse(displacement)


def distance(first: sp.Matrix, second: sp.Matrix, length: Term) -> sp.Eq:
    """The equation that two points are `length` apart.

    >>> import sympy
    >>> distance(point(sympy.Symbol("x"), 3), point(0, 0), 5)
    Eq(x**2 + 9, 25)
    """
    gap = first - second
    return sp.Eq(gap.dot(gap), _scalar(length) ** 2, evaluate=False)


def closure(*displacements: sp.Matrix) -> sp.Matrix:
    """The equations that a loop of displacements returns to its start, one in each entry.

    >>> closure(*[translation(1, 0), rotation(120)] * 3).expand().is_zero_matrix
    True
    """
    product = sp.prod(displacements)
    return product - sp.eye(product.rows)


def _has_symbols(value: object) -> bool:
    return bool(getattr(value, "free_symbols", None))


def _scalar(value: Term) -> sp.Expr:
    return value if _has_symbols(value) else _exact(read_number(value))


def _vector(values: tuple[Term, ...]) -> list[sp.Expr]:
    if len(values) not in (2, 3):
        raise InputError(f"expected 2 or 3 coordinates, not {len(values)}")
    return list(map(_scalar, values))


def _exact(number: Real) -> sp.Expr:
    """Through the safe parser, since SymPy's own reading of text would run it."""
    text = number.text or str(number.rational)
    return parse_number(text).evaluate({"pi": sp.pi}, _OPS)
