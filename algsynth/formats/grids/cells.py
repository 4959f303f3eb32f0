"""The cells of a table: which look like numbers, their units, and their decimal marks."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from algsynth.data.fields import MAX_ROWS
from algsynth.errors import InputError
from algsynth.exact.limits import MAX_LENGTH, quoted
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
_SIGN, _EXPONENT = r"([-+\u2212\u2013]?)", r"((?:[eE][-+\u2212]?[0-9]+)?(?:\s*[^\s0-9.,][^.,]*)?)"
_NUMERAL = re.compile(rf"{_SIGN}([.,]?[0-9](?:[0-9.,]|[\s'\u2019](?=[0-9]{{3}}))*+){_EXPONENT}")
_BLANKS = frozenset(("", "-", "--", "---", "\u2013", "\u2014", "\u2212", "n/a", "na", "none"))
_SUMMARY = re.compile(
    r"(?:(?:grand |sub-?)?total[es]?|sum|summe|gesamt|somme|suma|mean|average|avg|median|min|max"
    r"|mittel(?:wert)?|durchschnitt|moyenne|promedio|std\.? ?(?:dev)?|stdev|standard deviation"
    r"|\u03a3|\u2211|\u0438\u0442\u043e\u0433\u043e|\u5408\u8a08|\u5408\u8ba1|\u5e73\u5747)\W*",
    re.IGNORECASE,
)
_MARKS = {"point": ".", "comma": ","}


Line = tuple[int, str]
"""Text, with the number of its line."""


class Row(NamedTuple):
    """`line` counts from 1, as an editor or a spreadsheet shows it."""

    line: int
    cells: tuple[str, ...]
    lines: tuple[int, ...] = ()
    """The line of each cell, in a table that was transposed."""

    def line_of(self, column: int) -> int:
        return self.lines[column] if self.lines else self.line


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


def with_decimal_points(
    rows: Sequence[Row], delimiter: str | None, decimal: str | None
) -> tuple[list[Row], tuple[str, ...]]:
    """The rows with a point for the decimal mark and no thousands separators, and a note."""
    if decimal is not None and decimal not in _MARKS:
        raise InputError(f"the decimal mark is 'point' or 'comma', not {quoted(decimal)}")
    marked = re.compile(r",|[0-9][\s'\u2019][0-9]{3}")
    if decimal != "comma" and not any(marked.search("|".join(row.cells)) for row in rows):
        return list(rows), ()
    numerals = {
        cell: (row.line_of(column), found)
        for row in reversed(rows)
        for column, cell in enumerate(row.cells)
        if is_numeric(cell) and (found := _NUMERAL.fullmatch(cell))
    }
    # Digits that fit neither convention, as in a date, are left for the number reader to refuse.
    readings = {cell: {m: _plain(n[2], m) for m in ".,"} for cell, (_, n) in numerals.items()}
    readings = {cell: both for cell, both in readings.items() if any(both.values())}
    lines = {cell: numerals[cell][0] for cell in readings}
    mark, notes = (_MARKS[decimal], ()) if decimal else _decimal_mark(readings, lines, delimiter)
    plain = {}
    for cell, both in readings.items():
        if both[mark] is None:
            name = "point" if mark == "." else "comma"
            raise InputError(f"line {lines[cell]}: {quoted(cell)} does not fit a decimal {name}")
        plain[cell] = f"{numerals[cell][1][1]}{both[mark]}{numerals[cell][1][3]}"
    return [row._replace(cells=tuple(plain.get(c, c) for c in row.cells)) for row in rows], notes


def _plain(digits: str, mark: str) -> str | None:
    """A numeral with a decimal point, if `mark` can be its decimal mark."""
    whole, found, fraction = digits.partition(mark)
    if whole and not whole.isdigit():
        if not re.fullmatch(r"[1-9][0-9]{0,2}([^0-9])[0-9]{3}(?:\1[0-9]{3})*", whole):
            return None
        whole = re.sub(r"[^0-9]", "", whole)
    return whole + ("." if found else "") + fraction if fraction.isdigit() or not fraction else None


def _decimal_mark(
    readings: dict[str, dict[str, str | None]], lines: dict[str, int], delimiter: str | None
) -> tuple[str, tuple[str, ...]]:
    commas, points = (sorted((c for c in readings if m in c), key=lines.__getitem__) for m in ",.")
    if not commas:
        return ".", ()
    sure = {m: [c for c in readings if not readings[c][other]] for m, other in (".,", ",.")}
    # Only 1,234.5 or 1,234,567 shows that a table groups its thousands.
    for mark, grouped, name in ((".", commas, "Commas"), (",", points, "Points")):
        if set(grouped) & set(sure[mark]):
            return mark, (f"{name} in numbers were read as thousands separators.",)
    if points:
        comma, point = commas[0], points[0]
        raise InputError(
            f"line {lines[comma]} has {quoted(comma)} and line {lines[point]} has {quoted(point)};"
            " use one decimal mark or, if the other separates thousands,"
            " give --decimal point or --decimal comma"
        )
    if sure[","]:
        return ",", ("Commas in numbers were read as decimal marks.",)
    cell = commas[0]
    if delimiter == ";":
        return ",", (
            f"Warning: {cell} was read as {cell.replace(',', '.')};"
            " if commas separate thousands, give --decimal point.",
        )
    raise InputError(
        f"line {lines[cell]}: the comma in {quoted(cell)} may mark decimals or thousands;"
        " give --decimal comma or --decimal point"
    )
