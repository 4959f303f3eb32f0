"""Vectors of the plane. Their entries may be Reals, balls, polynomials, floats or arrays."""

from algsynth.aliases import Scalar
from algsynth.kernels.mobility import direction_to_ground

Vector = tuple[Scalar, ...]


def dot(u: Vector, v: Vector) -> Scalar:
    return u[0] * v[0] + u[1] * v[1]


def cross(u: Vector, v: Vector) -> Scalar:
    return u[0] * v[1] - u[1] * v[0]


def minus(u: Vector, v: Vector) -> Vector:
    return u[0] - v[0], u[1] - v[1]


def square(u: Vector) -> Scalar:
    return dot(u, u)


def turned(u: Vector, cos: Scalar, sin: Scalar) -> tuple[Scalar, Scalar]:
    x, y = direction_to_ground((0, 0, cos, sin), u)
    return x, y


def ratio(u: Vector, v: Vector, squared: Scalar = None) -> tuple[Scalar, Scalar]:
    """u / v as complex numbers. If they are equally long, it is the turn that takes v to u.

    `squared` is v's squared length in a simpler form, which keeps zero tests small.
    """
    squared = square(v) if squared is None else squared
    return dot(v, u) / squared, cross(v, u) / squared


def height(line: Vector, point: Vector) -> Scalar:
    """The point's distance from the line, signed, times the length of the line's normal."""
    return dot(line, point) + line[2]


def as_complex(point: Scalar) -> complex:
    """From the first two entries of a point or a line."""
    value: complex = point[0] + 1j * point[1]
    return value


def as_pair(point: complex) -> tuple[float, float]:
    return float(point.real) + 0.0, float(point.imag) + 0.0
