"""Vectors of the plane. Their entries may be Reals, floats or NumPy arrays."""

from typing import Any

from algsynth.kernels.mobility import direction_to_ground

Vector = tuple[Any, ...]


def dot(u: Vector, v: Vector) -> Any:
    return u[0] * v[0] + u[1] * v[1]


def cross(u: Vector, v: Vector) -> Any:
    return u[0] * v[1] - u[1] * v[0]


def minus(u: Vector, v: Vector) -> Vector:
    return u[0] - v[0], u[1] - v[1]


def square(u: Vector) -> Any:
    return dot(u, u)


def turned(u: Vector, cos: Any, sin: Any) -> tuple[Any, Any]:
    x, y = direction_to_ground((0, 0, cos, sin), u)
    return x, y


def height(line: Vector, point: Vector) -> Any:
    """The point's distance from the line, signed, times the length of the line's normal."""
    return dot(line, point) + line[2]


def as_complex(point: Any) -> complex:
    """From the first two entries of a point or a line."""
    value: complex = point[0] + 1j * point[1]
    return value


def as_pair(point: complex) -> tuple[float, float]:
    return float(point.real) + 0.0, float(point.imag) + 0.0
