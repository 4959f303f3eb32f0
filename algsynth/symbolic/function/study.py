"""Study's coordinates of a displacement, and the joint constraints of three linkages in them."""

from functools import cache
from typing import Any

import sympy as sp

from algsynth.symbolic.function.elimination import cleared
from algsynth.symbolic.matrices import (
    displacement,
    from_tangent,
    planar_rotation,
    point,
    quaternion_rotation,
    spatial_rotation,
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
_ROTATION = sp.Quaternion(*X)
_POLE = sp.Matrix([0, 0, 1])


HALF_ANGLE = dict(
    zip(
        (sp.cos(psi), sp.sin(psi), sp.cos(phi), sp.sin(phi)),
        (*from_tangent(u), *from_tangent(v)),
        strict=True,
    )
)


def _vector_part(quaternion: Any) -> Any:
    return sp.Matrix(quaternion.args[1:]).applyfunc(sp.expand)


@cache
def rotation_part() -> Any:
    return quaternion_rotation(*X)[:3, :3]


@cache
def translation_part() -> Any:
    return _vector_part(2 * _ROTATION * sp.Quaternion(*Y).conjugate())


@cache
def study_matrix() -> Any:
    """Acts on homogeneous columns (1, x, y, z)."""
    return sp.Matrix([[NORM, 0, 0, 0]]).col_join(translation_part().row_join(rotation_part()))


def planar_matrix() -> Any:
    return study_matrix().xreplace(IN_PLANE)[:3, :3]


INPUT_JOINT = (planar_rotation(sp.cos(psi), sp.sin(psi)) * point(a, 0))[:2, 0]
OUTPUT_JOINT = (displacement(d, 0, sp.cos(phi), sp.sin(phi)) * point(b, 0))[:2, 0]
SLIDER_JOINT = sp.Matrix([xi, e])


def joint_constraint(along_coupler: Any, place: Any) -> Any:
    """Zero where the coupler's point (along_coupler, 0) is at `place`."""
    return (planar_matrix() * sp.Matrix([1, along_coupler, 0]))[1:, :] - PLANAR_NORM * place


def algebraic(constraint: Any) -> list[Any]:
    return [cleared(entry.xreplace(HALF_ANGLE)) for entry in constraint]


def _turn(axis: int, tangent: Any) -> Any:
    """The rotation about the axis 1, 2 or 3, by the angle whose half has this tangent."""
    return spatial_rotation(axis - 1, *from_tangent(tangent))[:3, :3]


def spherical_axes() -> tuple[Any, Any, Any]:
    """The two moving joint axes in the ground frame, and the second in the coupler's frame."""
    first = _turn(3, u) * _turn(2, alpha) * _POLE
    second = _turn(2, delta) * _turn(3, v) * _turn(2, beta) * _POLE
    return first, second, _turn(2, gamma) * _POLE


def spherical_constraints() -> tuple[list[Any], list[Any]]:
    """That of the first joint is written with quaternions, in which it is linear."""
    first, second, on_coupler = spherical_axes()
    commuted = _ROTATION * sp.Quaternion(0, *_POLE) - sp.Quaternion(0, *first) * _ROTATION
    return algebraic(commuted.args), algebraic(rotation_part() * on_coupler - NORM * second)
