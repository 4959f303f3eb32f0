"""Determinants, and null spaces by Cramer's rule, whose minors stay small when expanded."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from algsynth.checker.arithmetic.multivariate import Poly
from algsynth.checker.arithmetic.number import ONE, ZERO, Number, dot
from algsynth.checker.arithmetic.polynomial import Polynomial
from algsynth.checker.arithmetic.vectors import Vector

T = TypeVar("T")
Entry = TypeVar("Entry", int, Polynomial, Poly)


def combine(weights: Sequence[Number], vectors: Sequence[Vector]) -> Vector:
    return [dot(weights, column) for column in zip(*vectors, strict=True)]


def null_space(rows: Iterable[Sequence[Number]], columns: Sequence[int]) -> dict[int, Vector]:
    """A basis, by free column, of the solutions that are zero outside `columns`, which rise.

    Each vector is 1 in its own column, and 0 in the other free ones and in all later ones.
    """
    kept: list[Sequence[Number]] = []
    pivots: list[int] = []
    minors: dict[tuple[int, ...], Number] = {(): ONE}

    def expand(row: Sequence[Number], chosen: tuple[int, ...]) -> Number:
        total = ZERO
        for n, column in enumerate(chosen):
            if row[column].rational != 0:
                term = row[column] * minor(chosen[:n] + chosen[n + 1 :])
                total = total - term if n % 2 else total + term
        return total

    def minor(chosen: tuple[int, ...]) -> Number:
        if chosen not in minors:
            minors[chosen] = expand(kept[len(chosen) - 1], chosen)
        return minors[chosen]

    for row in rows:
        for column in (c for c in columns if c not in pivots):
            chosen = tuple(sorted([*pivots, column]))
            if value := expand(row, chosen):
                kept.append(row)
                pivots, minors[chosen] = list(chosen), value
                break

    inverse = minor(tuple(pivots)).inverse()
    basis = {}
    for free in (c for c in columns if c not in pivots):
        vector = basis[free] = [ONE if c == free else ZERO for c in range(columns[-1] + 1)]
        chosen = tuple(sorted([*pivots, free]))
        place = chosen.index(free)
        for n in range(place):
            entry = (minor(chosen[:n] + chosen[n + 1 :]) or ZERO) * inverse
            vector[chosen[n]] = -entry if (place - n) % 2 else entry
    return basis


def rank(rows: Iterable[Sequence[Number]], columns: Sequence[int]) -> int:
    return len(columns) - len(null_space(rows, columns))


def independent(rows: Iterable[Vector], most: int) -> list[Vector]:
    """The first rows that do not depend on earlier ones, up to `most` of them."""
    kept: list[Vector] = []
    for row in rows:
        if len(kept) < most and rank([*kept, row], range(len(row))) > len(kept):
            kept.append(row)
    return kept


def determinant(rows: Sequence[Sequence[Entry]]) -> Entry:
    """By Laplace's expansion, which needs no division."""
    if len(rows) == 1:
        return rows[0][0]

    total = rows[0][0] * determinant(_minor(rows, 0))
    for n in range(1, len(rows)):
        if rows[0][n] != 0:
            term = rows[0][n] * determinant(_minor(rows, n))
            total = total - term if n % 2 else total + term
    return total


def _minor(rows: Sequence[Sequence[T]], column: int) -> list[list[T]]:
    return [[*row[:column], *row[column + 1 :]] for row in rows[1:]]
