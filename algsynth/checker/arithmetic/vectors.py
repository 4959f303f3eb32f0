"""Vectors, lengths and angles, of exact numbers and of boxes alike."""

from collections.abc import Sequence
from typing import TypeVar

from algsynth.checker.arithmetic import intervals
from algsynth.checker.arithmetic.multivariate import Poly
from algsynth.checker.arithmetic.number import ONE, PI, TWO, ZERO, Number, any_nonzero, dot
from algsynth.checker.arithmetic.roots import sqrt

Vector = list[Number]
Point = tuple[Number, Number]
R = TypeVar("R", Number, Poly)

TURN = TWO * PI


def standard_basis(size: int) -> list[Vector]:
    return [[ONE if i == j else ZERO for j in range(size)] for i in range(size)]


def plus(u: Sequence[R], v: Sequence[R]) -> list[R]:
    return [a + b for a, b in zip(u, v, strict=True)]


def minus(u: Sequence[R], v: Sequence[R]) -> list[R]:
    return [a - b for a, b in zip(u, v, strict=True)]


def differ(u: Sequence[Number], v: Sequence[Number]) -> bool:
    return any_nonzero(minus(u, v))


def times(z: Sequence[R], w: Sequence[R]) -> tuple[R, R]:
    """As complex numbers. A cosine and a sine turn the other by their angle."""
    return z[0] * w[0] - z[1] * w[1], z[0] * w[1] + z[1] * w[0]


def cross(u: Sequence[Number], v: Sequence[Number]) -> Number:
    return u[0] * v[1] - u[1] * v[0]


def vector_product(u: Sequence[Number], v: Sequence[Number]) -> Vector:
    return [u[n - 2] * v[n - 1] - u[n - 1] * v[n - 2] for n in range(3)]


def length(u: Sequence[Number]) -> Number:
    return sqrt(dot(u, u))


def rotation_of(tan_half: Number) -> Point:
    """The cosine and sine of an angle, from the tangent of its half."""
    scale = (ONE + tan_half * tan_half).inverse()
    return (ONE - tan_half * tan_half) * scale, TWO * tan_half * scale


def direction(x: Number, y: Number) -> Number:
    """The angle of (x, y), between -pi and a whole turn. No sign needs a proof."""
    size = Number("sqrt", x * x + y * y)
    if x.plain_sign() >= 0:
        return TWO * Number("atan", y * Number("inverse", size + x))
    return PI - TWO * Number("atan", y * Number("inverse", size - x))


def signed_direction(x: Number, y: Number, near: Number) -> Number:
    """The same, but left of the y axis it takes the sign of `near`, as -180 is also 180."""
    angle = direction(x, y)
    return angle - TURN if x.plain_sign() < 0 and near.plain_sign() < 0 else angle


def arccos(x: Number) -> Number:
    """Of a number that is known to lie in [-1, 1]."""
    return direction(x, Number("sqrt", ONE - x * x))


def arc(u: Sequence[Number], v: Sequence[Number]) -> Number:
    """The angle between two vectors in space."""
    normal = vector_product(u, v)
    return direction(dot(u, v), Number("sqrt", dot(normal, normal)))


def first_copies(vectors: Sequence[Sequence[Number]]) -> list[int]:
    """For each vector, the index of the first that equals it."""
    keys = [intervals.floats(sum(v[1:], v[0] * PI).interval()) for v in vectors]
    groups: list[list[int]] = []
    open_groups: list[list[int]] = []
    for n in sorted(range(len(vectors)), key=keys.__getitem__):
        open_groups = [group for group in open_groups if keys[group[0]][1] >= keys[n][0]]
        for group in open_groups:
            if not differ(vectors[n], vectors[group[0]]):
                group.append(n)
                break
        else:
            groups.append([n])
            open_groups.append(groups[-1])
    firsts = {n: first for group in groups for first in [min(group)] for n in group}
    return [firsts[n] for n in range(len(vectors))]
