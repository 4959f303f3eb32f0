"""Vectors in space. They run on exact numbers, balls, polynomials and floats alike."""

from collections.abc import Iterable, Sequence

from algsynth.aliases import Scalar

Vector = tuple[Scalar, ...]


def dot(a: Iterable[Scalar], b: Iterable[Scalar]) -> Scalar:
    first, *rest = (x * y for x, y in zip(a, b, strict=True))
    return sum(rest, first)


def cross(a: Sequence[Scalar], b: Sequence[Scalar]) -> Vector:
    return tuple(a[i] * b[j] - a[j] * b[i] for i, j in ((1, 2), (2, 0), (0, 1)))


def plus(a: Sequence[Scalar], b: Sequence[Scalar]) -> Vector:
    return tuple(x + y for x, y in zip(a, b, strict=True))


def minus(a: Sequence[Scalar], b: Sequence[Scalar]) -> Vector:
    return tuple(x - y for x, y in zip(a, b, strict=True))


def scaled(a: Sequence[Scalar], factor: Scalar) -> Vector:
    return tuple(x * factor for x in a)


def turned(matrix: Sequence[Scalar], a: Sequence[Scalar]) -> Vector:
    """A square matrix, given row by row, times a vector."""
    return tuple(dot(matrix[i : i + len(a)], a) for i in range(0, len(matrix), len(a)))


def transposed(matrix: Sequence[Scalar], size: int = 3) -> Vector:
    return tuple(entry for column in range(size) for entry in matrix[column::size])
