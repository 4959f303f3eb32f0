"""A rotation's matrix from a quaternion, from an axis and an angle, and from a rounded matrix."""

from functools import cache

import sympy as sp

from algsynth.symbolic.matrices import quaternion_rotation, unit_circle, vector
from algsynth.symbolic.steps import Derivation, Identity, Kernel, Reference, Step, equation

QUATERNION = sp.Matrix(sp.symbols("q_w q_x q_y q_z", real=True))
_AXIS = vector("a", 3)
_ANY = vector("v", 3)
_TYPED = sp.Matrix(3, 3, sp.symbols("m_1:4(1:4)", real=True))
c, k = sp.symbols("c k", real=True)
N, R, K = sp.symbols("N R K")
NORM = QUATERNION.dot(QUATERNION)


def _quaternion_step() -> Step:
    matrix, turn = quaternion_rotation(*QUATERNION), sp.Quaternion(*QUATERNION)
    image = sp.Matrix((turn * sp.Quaternion(0, *_ANY) * turn.conjugate()).args[1:])
    return Step(
        (
            "A quaternion of any length turns a vector, taken as a quaternion with no scalar part,"
            " by multiplying it from the left, and by its conjugate from the right. That also"
            " scales it by the squared length ",
            N,
            ". So rational numbers give an exact rotation, and no square root is taken.",
        ),
        [equation(N, NORM), equation(N * R, sp.ImmutableMatrix(matrix))],
        Identity(
            (R, " is orthogonal, with determinant 1"),
            [matrix.T * matrix - NORM**2 * sp.eye(3), matrix.det(method="laplace") - NORM**3],
        ),
        kernels=[
            Kernel(
                "quaternion_matrix",
                "The rotation times the quaternion's squared length, row by row; and that length.",
                [("quaternion", QUATERNION)],
                (matrix, NORM),
                lambda found: (found[0] * _ANY - image, found[1] - (turn * turn.conjugate()).a),
            )
        ],
    )


def _axis_step() -> Step:
    norm, across = _AXIS.dot(_AXIS), _AXIS.cross(_ANY)
    cos, sin, length = sp.symbols("C S L", real=True)
    # A vector is its part along the axis, which stays, and a part across it, which turns.
    image = _AXIS * _AXIS.dot(_ANY) - c * _AXIS.cross(across) + k * across
    matrix = image.jacobian(_ANY).applyfunc(lambda entry: sp.collect(sp.expand(entry), c))
    doubled = {c: cos**2 - sin**2, k: 2 * cos * sin * length}
    return Step(
        (
            "A right-handed turn about an axis of any length keeps the part of a vector that is"
            " along the axis, and turns the rest in its plane. Here ",
            c,
            " is the angle's cosine, and ",
            k,
            " is its sine times the axis's length. Euler angles are three such turns.",
        ),
        [equation(norm * R, sp.ImmutableMatrix(matrix))],
        Identity(
            "this is the rotation of the quaternion of half the angle about the same axis",
            [matrix.xreplace(doubled) - quaternion_rotation(cos * length, *(sin * _AXIS))],
            [unit_circle(cos, sin), length**2 - norm],
        ),
        kernels=[
            Kernel(
                "axis_matrix",
                "The rotation times the axis's squared length. k is the sine times its length.",
                [("axis", _AXIS), c, k],
                matrix,
                lambda found: (
                    found * _AXIS - norm * _AXIS,
                    found * across - norm * c * across - k * _AXIS.cross(across),
                ),
            )
        ],
    )


def _rounded_step() -> Step:
    rotation = quaternion_rotation(*QUATERNION)
    agreement = (_TYPED.T * rotation).trace() + NORM
    matrix = (sp.hessian(agreement, QUATERNION) / 2).expand()
    shown = equation(K, sp.ImmutableMatrix(matrix))
    exact = dict(zip(_TYPED, rotation / NORM, strict=True))
    return Step(
        (
            "The rotation nearest to a typed matrix has the largest sum of products with it. In"
            " the quaternion, that sum plus 1 is the quadratic form of ",
            Reference(shown),
            ", so the best quaternion is the leading eigenvector. For an exact rotation the other"
            " eigenvalues are zero, and for a rounded one they are as small as the rounding. So a"
            " column of ",
            K**2,
            " is that eigenvector to second order, and needs no square root.",
        ),
        [shown],
        Identity(
            ("for an exact rotation, ", K, " is four times the projection on its quaternion"),
            [matrix.xreplace(exact) * NORM - 4 * QUATERNION * QUATERNION.T],
        ),
        kernels=[
            Kernel(
                "agreement_matrix",
                "Its leading eigenvector is the quaternion of the rotation nearest to the matrix.",
                [("matrix", _TYPED)],
                matrix,
                lambda found: (found - found.T, QUATERNION.dot(found * QUATERNION) - agreement),
            )
        ],
    )


@cache
def derive() -> Derivation:
    return Derivation(
        title="Rotations in space",
        source="The quaternion product, and Rodrigues' formula",
        notation=[
            (sp.Tuple(*QUATERNION), ("a quaternion, with its scalar part first",)),
            (sp.Tuple(*_AXIS), ("an axis",)),
            (_TYPED[0, 1], ("the entry in row 1 and column 2 of a typed matrix",)),
            (R, ("the rotation, which carries the body's vectors to the ground's",)),
        ],
        steps=[_quaternion_step(), _axis_step(), _rounded_step()],
        expressions={"rotation": quaternion_rotation(*QUATERNION) / NORM},
    )
