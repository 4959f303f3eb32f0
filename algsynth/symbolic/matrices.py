"""The transformation matrices, planar and spatial, from which every equation is derived.

They act on homogeneous columns, (x, y, 1) or (x, y, z, 1). An angle is given by its cosine and
sine, so that every entry is a polynomial.
"""

from typing import Any

import sympy as sp


def point(*coordinates: Any) -> Any:
    return sp.Matrix([*coordinates, 1])


def translation(*offset: Any) -> Any:
    """In the plane or in space, by the number of coordinates."""
    matrix = sp.eye(len(offset) + 1)
    matrix[:, -1] = point(*offset)
    return matrix


def planar_rotation(cos: Any, sin: Any) -> Any:
    """Anticlockwise about the origin."""
    return sp.Matrix([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])


def spatial_rotation(axis: int, cos: Any, sin: Any) -> Any:
    """Right-handed about the x, y or z axis, which are numbered from 0."""
    planar = planar_rotation(cos, sin)
    order = [(index - axis - 1) % 3 for index in range(3)]
    return sp.diag(planar.extract(order, order), 1)


def quaternion_rotation(*parts: Any) -> Any:
    """The rotation of a quaternion (scalar part first), times its squared norm."""
    turn = sp.Quaternion(*parts)
    images = (turn * sp.Quaternion(0, *sp.eye(3)[:, i]) * turn.conjugate() for i in range(3))
    columns = sp.Matrix([image.args[1:] for image in images]).T.expand()
    return sp.diag(columns, sum(part**2 for part in parts))


def displacement(x: Any, y: Any, cos: Any, sin: Any) -> Any:
    """A planar pose: it carries a link's points to the ground."""
    return translation(x, y) * planar_rotation(cos, sin)


def pose_of(matrix: Any) -> tuple[Any, Any, Any, Any]:
    """The four numbers of a planar `displacement`."""
    return matrix[0, 2], matrix[1, 2], matrix[0, 0], matrix[1, 0]


def about(centre: Any, matrix: Any) -> Any:
    """The same rotation, about `centre` in place of the origin."""
    return translation(*centre) * matrix * translation(*(-x for x in centre))


def inverse(matrix: Any) -> Any:
    """Of a rigid displacement, whose rotation is undone by its transpose."""
    return sp.diag(matrix[:-1, :-1].T, 1) * translation(*-matrix[:-1, -1])


def dual(matrix: Any) -> Any:
    """Carries lines, or planes in space, as `matrix` carries points."""
    return inverse(matrix).T


def from_tangent(tangent: Any) -> tuple[Any, Any]:
    """The cosine and sine of the angle whose half has this tangent."""
    half = planar_rotation(1, tangent)
    cos, sin = pose_of(half * half)[2:]
    return cos / (1 + tangent**2), sin / (1 + tangent**2)
