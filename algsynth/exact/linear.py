"""Exact linear algebra without division, so that zero tests meet only small minors."""

from collections.abc import Iterable, Sequence
from itertools import chain

from flint import fmpq, fmpq_mat

from algsynth.exact.real import ONE, ZERO, Real, as_real
from algsynth.exact.sign import plain_sign

Vector = tuple[Real, ...]
SHORT = 8
"""Up to so many rows, `Echelon` is quick enough. A longer table goes through `span` first."""


def vector(entries: Iterable[Real | int]) -> Vector:
    return tuple(map(as_real, entries))


def rationals(entries: Iterable[Real]) -> list[fmpq] | None:
    """As FLINT's own numbers, which are several times quicker; None unless all are rational."""
    found = []
    for x in entries:
        if x.rational is None:
            return None
        found.append(x.rational)
    return found


def rational_matrix(rows: Sequence[Sequence[Real]]) -> fmpq_mat | None:
    """None unless it has entries, and all are rational."""
    entries = rationals(chain.from_iterable(rows))
    return fmpq_mat(len(rows), len(rows[0]), entries) if entries else None


def rank(rows: Sequence[Sequence[Real]]) -> int:
    if (matrix := rational_matrix(rows)) is not None:
        return int(matrix.numer_denom()[0].rank())
    return Echelon(rows, range(len(rows[0]))).rank if rows else 0


def dot(a: Sequence[Real], b: Sequence[Real]) -> Real:
    total = ZERO
    for x, y in zip(a, b, strict=True):
        if (x.rational is None or x.rational) and (y.rational is None or y.rational):
            total = x * y if total is ZERO else total + x * y
    return total


def combine(weights: Sequence[Real | int], vectors: Sequence[Sequence[Real]]) -> Vector:
    weights = vector(weights)
    return tuple(dot(weights, column) for column in zip(*vectors, strict=True))


class Echelon:
    """The independent rows of a matrix, and their pivots. Columns are tried in `order`."""

    def __init__(self, rows: Iterable[Sequence[Real]], order: Sequence[int]) -> None:
        self.order = order
        self.rows: list[Sequence[Real]] = []
        self.pivots: list[int] = []
        self._minors: dict[tuple[int, ...], Real] = {(): ONE}
        for row in rows:
            if len(self.rows) == len(order):
                break
            self._add(row)

    @property
    def rank(self) -> int:
        return len(self.rows)

    @property
    def free(self) -> list[int]:
        return [column for column in self.order if column not in self.pivots]

    def _add(self, row: Sequence[Real]) -> None:
        for column in self.free:
            columns = tuple(sorted([*self.pivots, column]))
            minor = self._expand(row, columns)
            if self._is_regular(minor, [*self.rows, row], columns):
                self.rows.append(row)
                self.pivots.append(column)
                self._minors[columns] = minor
                return

    def _is_regular(
        self, minor: Real, rows: list[Sequence[Real]], columns: tuple[int, ...]
    ) -> bool:
        """Whether the minor of these rows and columns is not zero.

        It is usually a few columns that are dependent, and their small minors are far cheaper
        to test. The cofactors suggest which ones.
        """
        if minor.rational is None and not plain_sign(minor):
            cofactors = (self._minor(columns[:i] + columns[i + 1 :]) for i in range(len(columns)))
            few = [column for column, c in zip(columns, cofactors, strict=True) if plain_sign(c)]
            if not few and len(columns) > 1:
                if Echelon(rows[:-1], columns).rank < len(rows) - 1:
                    return False
            elif len(few) < len(columns) and Echelon(rows, few).rank < len(few):
                return False
        return bool(minor)

    def _expand(self, row: Sequence[Real], columns: tuple[int, ...]) -> Real:
        total = ZERO
        for i, column in enumerate(columns):
            if row[column].rational is None or row[column].rational:
                term = row[column] * self._minor(columns[:i] + columns[i + 1 :])
                total = total - term if i % 2 else total + term
        return total

    def _minor(self, columns: tuple[int, ...]) -> Real:
        """The determinant of the first rows on these columns, up to a sign set by its size."""
        if columns not in self._minors:
            self._minors[columns] = self._expand(self.rows[len(columns) - 1], columns)
        return self._minors[columns]

    def null_space(self, width: int | None = None) -> dict[int, Vector]:
        """A basis by Cramer's rule: for each free column, a vector zero in the other free ones.

        All have the same entry in their own column. Columns not in `order` are held at zero.
        """
        basis = {}
        for free in self.free:
            columns = tuple(sorted([*self.pivots, free]))
            entries = [ZERO] * (width or len(self.order))
            for i, column in enumerate(columns):
                minor = self._minor(columns[:i] + columns[i + 1 :])
                if self._is_regular(minor, self.rows, columns[:i] + columns[i + 1 :]):
                    entries[column] = -minor if (i - columns.index(free)) % 2 else minor
            basis[free] = tuple(entries)
        return basis


def null_space(rows: Iterable[Sequence[Real]], width: int) -> list[Vector]:
    return list(Echelon(rows, range(width)).null_space().values())
