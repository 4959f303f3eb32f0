"""Study's coordinates of a displacement, and the joint constraints of three linkages in them."""

import sympy as sp

from algsynth.symbolic.expressions import Vector
from algsynth.symbolic.function.elimination import cleared
from algsynth.symbolic.matrices import (
    POLE,
    axis_rotation,
    carry,
    cos_sin,
    displacement,
    from_tangent,
    quaternion_rotation,
    turned,
)

X = x0, x1, x2, x3 = sp.symbols("x_0:4", real=True)
Y = y0, y1, y2, y3 = sp.symbols("y_0:4", real=True)
LENGTHS = a, b, c, d = sp.symbols("a b c d", real=True)
ARCS = alpha, beta, gamma, delta = sp.symbols("alpha beta gamma delta", real=True)
psi, phi, u, v, e, xi = sp.symbols("psi phi u v e xi", real=True)

NORM = sp.Add(*(x**2 for x in X))
STUDY_QUADRIC = sp.Matrix(X).dot(Y)
IN_PLANE = dict.fromkeys((x1, x2, y0, y3), sp.Integer(0))
PLANAR_NORM = NORM.xreplace(IN_PLANE)
_QUATERNION = sp.Quaternion(*X)

TRIGONOMETRIC = (*cos_sin(psi), *cos_sin(phi))
HALF_ANGLE = dict(zip(TRIGONOMETRIC, (*from_tangent(u), *from_tangent(v)), strict=True))
SPHERICAL_DENOMINATOR = sp.Mul(*(1 + t**2 for t in (*ARCS, u, v)))

ROTATION = quaternion_rotation(*X)
TRANSLATION = sp.Matrix((2 * _QUATERNION * sp.Quaternion(*Y).conjugate()).args[1:]).expand()
# It acts on homogeneous columns (1, x, y, z).
STUDY_MATRIX = sp.Matrix([[NORM, 0, 0, 0]]).col_join(TRANSLATION.row_join(ROTATION))
PLANAR_MATRIX = STUDY_MATRIX.xreplace(IN_PLANE)[:3, :3]

INPUT_JOINT = turned((a, 0), *cos_sin(psi))
OUTPUT_JOINT = carry(displacement(d, 0, *cos_sin(phi)), (b, 0))
SLIDER_JOINT = sp.Matrix([xi, e])


def joint_constraint(along_coupler: sp.Expr, place: sp.Matrix) -> sp.Matrix:
    """Zero where the coupler's point (along_coupler, 0) is at `place`."""
    return (PLANAR_MATRIX * sp.Matrix([1, along_coupler, 0]))[1:, :] - PLANAR_NORM * place


def algebraic(constraint: Vector) -> list[sp.Expr]:
    return [cleared(entry.xreplace(HALF_ANGLE)) for entry in constraint]


def tilted(arc: Vector) -> sp.Matrix:
    """A link's moving axis in its own frame, from the cosine and sine of its arc."""
    return axis_rotation(1, *arc) * POLE


def moving_axes(
    first: sp.Matrix, second: sp.Matrix, ground: Vector, terms: Vector
) -> tuple[sp.Matrix, sp.Matrix]:
    """Those of a spherical four-bar, from their links' frames to the ground's.

    `ground` is the cosine and sine of its arc, and `terms` are those of the input and the output.
    """
    return (
        axis_rotation(2, *terms[:2]) * first,
        axis_rotation(1, *ground) * axis_rotation(2, *terms[2:]) * second,
    )


def spherical_axes() -> tuple[sp.Matrix, sp.Matrix, sp.Matrix]:
    """The two moving joint axes in the ground frame, and the second in the coupler's frame."""
    first, second, coupler, ground = map(from_tangent, ARCS)
    terms = list(HALF_ANGLE.values())
    return *moving_axes(tilted(first), tilted(second), ground, terms), tilted(coupler)


def spherical_constraints() -> tuple[list[sp.Expr], list[sp.Expr]]:
    """That of the first joint is written with quaternions, in which it is linear."""
    first, second, on_coupler = spherical_axes()
    commuted = _QUATERNION * sp.Quaternion(0, *POLE) - sp.Quaternion(0, *first) * _QUATERNION
    return algebraic(commuted.args), algebraic(ROTATION * on_coupler - NORM * second)
