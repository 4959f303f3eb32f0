"""Rows of cells, the limits on them, and which cells look like numbers, blanks or comments."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from algsynth.data.fields import MAX_ROWS
from algsynth.errors import InputError
from algsynth.exact.limits import MAX_LENGTH
from algsynth.formats.notation.numbers import NOTATION
from algsynth.formats.notation.units import RATE, UNIT

MAX_COLUMNS = 200
MAX_LINES = 250_000
MAX_CELLS = 1_200_000

ERROR_VALUE = r"#(?:N/[A-Z]|NV\b|[\xa1\xbf]?[A-Z/0]+[!?]|##+[,;\t])"

_WORD = r"sqrt|sin|cos|tan|exp|log"
_NUMERIC = re.compile(
    rf"(?=.*?(?:[0-9\u03c0]|pi))(?:[-+*/^().0-9\s\u2212\u2013\xd7\xb7\u03c0\u221a]"
    rf"|(?<=[0-9])[,'\u2019](?=[0-9e])|(?<![0-9]),(?=[0-9])|(?<=[0-9.,])[ed](?=[-+\u22120-9])"
    rf"|pi|{_WORD})++(?:{UNIT}{RATE}?)?|[-+]?(?:nan|inf|infinity)|{NOTATION}",
    re.IGNORECASE,
)
_BLANKS = frozenset(("", "-", "--", "---", "\u2013", "\u2014", "\u2212", "n/a", "na", "none"))
_SUMMARY = re.compile(
    r"(?:(?:grand |sub-?)?total[es]?|sum|summe|gesamt|somme|suma|mean|average|avg|median|min|max"
    r"|mittel(?:wert)?|durchschnitt|moyenne|promedio|std\.? ?(?:dev)?|stdev|standard deviation"
    r"|\u03a3|\u2211|\u0438\u0442\u043e\u0433\u043e|\u5408\u8a08|\u5408\u8ba1|\u5e73\u5747)\W*",
    re.IGNORECASE,
)


Line = tuple[int, str]
"""Text, with the number of its line."""


class StoredNumber(str):
    """A number that a workbook holds as one. Nobody typed its point, so it is a decimal point."""


class Row(NamedTuple):
    """`line` counts from 1, as an editor or a spreadsheet shows it."""

    line: int
    cells: tuple[str, ...]
    lines: tuple[int, ...] = ()
    """The line of each cell, in a table that was transposed."""

    def line_of(self, column: int) -> int:
        return self.lines[column] if self.lines else self.line

    @property
    def numbers(self) -> int:
        return sum(map(is_numeric, self.cells))

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))

    @property
    def first(self) -> str:
        """The first cell that is not empty."""
        return next(filter(None, self.cells), "")


class Grid(NamedTuple):
    """A file cut into cells, before its header is known. Empty rows are left out."""

    rows: list[Row]
    comments: list[Line]
    delimiter: str | None
    """A space for aligned text, and None for a spreadsheet."""
    notes: tuple[str, ...] = ()
    lines: Mapping[int, str] = {}
    """The text of each row, where spaces cut it."""
    commented: Sequence[Row] = ()
    """The comments that fill a line, cut as the rows are."""


def trimmed(cells: Sequence[str]) -> tuple[str, ...]:
    """Without the empty cells at the end."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return tuple(cells[:end])


def is_numeric(cell: str) -> bool:
    """Whether a cell is meant as a number, be it a readable one or not."""
    return len(cell) > MAX_LENGTH or _NUMERIC.fullmatch(cell) is not None


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANKS


def is_summary(cell: str) -> bool:
    """Whether a label makes its row a total or a mean of the others."""
    return _SUMMARY.fullmatch(cell) is not None


def is_comment(text: str) -> bool:
    """A spreadsheet's error values start with # too, and their rows must not vanish."""
    return text.startswith(("#", "%", "//")) and not re.match(ERROR_VALUE, text)


def check_size(*, lines: int = 0, rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    """`rows` are the lines that are neither empty nor comments; one of them may be a header."""
    for count, limit, what in (
        (lines, MAX_LINES, "lines"),
        (rows - 1, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (cells, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(f"the table has more than {limit:,} {what}")


def line_ranges(numbers: Sequence[int]) -> str:
    """Ascending line numbers in short: "lines 2 to 5, 9"."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    parts = [str(a) if a == b else f"{a} to {b}" for a, b in runs]
    if len(parts) > 20:
        return f"{len(numbers):,} lines from {numbers[0]} to {numbers[-1]}"
    return f"line{'s' * (len(numbers) > 1)} {', '.join(parts)}"


def counts_rows(cells: Sequence[str]) -> bool:
    """Whether a column runs 1, 2, 3, ... or 0, 1, 2, ..., as an index does."""
    numbers = [re.sub(r"^\(|(\.0*|\.0+e\+00|\))$", "", cell) for cell in cells[:9]]
    starts = ([str(start + k) for k in range(len(numbers))] for start in (0, 1))
    return len(numbers) > 1 and numbers in starts
