"""The transformation matrices, planar and spatial, from which every equation is derived.

They act on homogeneous columns, (x, y, 1) or (x, y, z, 1). An angle is given by its cosine and
sine, so that every entry is a polynomial.
"""

from functools import cache

import sympy as sp

from algsynth.symbolic.expressions import Vector

POLE = sp.Matrix([0, 0, 1])
"""The z axis."""


def vector(letter: str, size: int = 2) -> sp.Matrix:
    """A column of real symbols, numbered from 1."""
    return sp.Matrix(sp.symbols(f"{letter}_1:{size + 1}", real=True))


def cross(first: Vector, second: Vector) -> sp.Expr:
    """The cross product of two vectors of the plane."""
    return first[0] * second[1] - first[1] * second[0]


def cos_sin(angle: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    return sp.cos(angle), sp.sin(angle)


def unit_circle(cos: sp.Expr, sin: sp.Expr) -> sp.Expr:
    """The relation that is zero for the cosine and sine of one angle."""
    return cos**2 + sin**2 - 1


def point(*coordinates: sp.Expr) -> sp.Matrix:
    return sp.Matrix([*coordinates, 1])


def carry(matrix: sp.Matrix, place: Vector) -> sp.Matrix:
    """Where a matrix takes a point, without the homogeneous coordinate."""
    return (matrix * point(*place))[:-1, :]


def translation(*offset: sp.Expr) -> sp.Matrix:
    """In the plane or in space, by the number of coordinates."""
    matrix = sp.eye(len(offset) + 1)
    matrix[:, -1] = point(*offset)
    return matrix


def planar_rotation(cos: sp.Expr, sin: sp.Expr) -> sp.Matrix:
    """Anticlockwise about the origin."""
    return sp.Matrix([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])


def turned(direction: Vector, cos: sp.Expr, sin: sp.Expr) -> sp.Matrix:
    """A vector of the plane, turned anticlockwise."""
    return carry(planar_rotation(cos, sin), direction)


def axis_rotation(axis: int, cos: sp.Expr, sin: sp.Expr) -> sp.Matrix:
    """3 by 3, and right-handed about the x, y or z axis, which are numbered from 0."""
    order = [(index - axis - 1) % 3 for index in range(3)]
    return planar_rotation(cos, sin).extract(order, order)


def spatial_rotation(axis: int, cos: sp.Expr, sin: sp.Expr) -> sp.Matrix:
    """The `axis_rotation` of homogeneous columns."""
    return sp.diag(axis_rotation(axis, cos, sin), 1)


@cache
def quaternion_rotation(*parts: sp.Expr) -> sp.Matrix:
    """The 3 by 3 rotation of a quaternion (scalar part first), times its squared norm."""
    turn = sp.Quaternion(*parts)
    images = (turn * sp.Quaternion(0, *sp.eye(3)[:, i]) * turn.conjugate() for i in range(3))
    return sp.Matrix([image.args[1:] for image in images]).T.expand()


def displacement(x: sp.Expr, y: sp.Expr, cos: sp.Expr, sin: sp.Expr) -> sp.Matrix:
    """A planar pose: it carries a link's points to the ground."""
    return translation(x, y) * planar_rotation(cos, sin)


def pose_of(matrix: sp.Matrix) -> tuple[sp.Expr, sp.Expr, sp.Expr, sp.Expr]:
    """The four numbers of a planar `displacement`."""
    return matrix[0, 2], matrix[1, 2], matrix[0, 0], matrix[1, 0]


def velocity_matrix(twist: Vector) -> sp.Matrix:
    """Takes a point to its velocity. A twist is the angular velocity, and that of the origin."""
    spin, x, y = twist
    return displacement(x, y, 0, spin) - sp.diag(0, 0, 1)


def about(centre: Vector, matrix: sp.Matrix) -> sp.Matrix:
    """The same rotation, about `centre` in place of the origin."""
    return translation(*centre) * matrix * translation(*(-x for x in centre))


def inverse(matrix: sp.Matrix) -> sp.Matrix:
    """Of a rigid displacement, whose rotation is undone by its transpose."""
    return sp.diag(matrix[:-1, :-1].T, 1) * translation(*-matrix[:-1, -1])


def dual(matrix: sp.Matrix) -> sp.Matrix:
    """Carries lines, or planes in space, as `matrix` carries points."""
    return inverse(matrix).T


def from_tangent(tangent: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """The cosine and sine of the angle whose half has this tangent."""
    half = planar_rotation(1, tangent)
    cos, sin = pose_of(half * half)[2:]
    return cos / (1 + tangent**2), sin / (1 + tangent**2)
