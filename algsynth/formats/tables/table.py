"""Finds the header and the rows of a table among its titles, comments and empty cells."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import starmap

from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.grids.cells import Grid, Line, Row, counts_rows, is_blank, is_numeric, trimmed
from algsynth.formats.grids.delimited import aligned
from algsynth.formats.tables.decimal_marks import with_decimal_points
from algsynth.formats.tables.header import (
    as_remark,
    has_units_above,
    header_in_remarks,
    holds_only_units,
    is_prose,
    split_at_header,
    with_units,
)
from algsynth.formats.tables.omissions import labelled_rows, left_out
from algsynth.formats.tables.remarks import TableRemark
from algsynth.formats.tables.transposed import transposed


@dataclass(frozen=True)
class InputTable:
    """Every row is as wide as the header, and a blank or a dash is the empty string.

    Numbers have a decimal point and no thousands separators, and are otherwise as typed.
    """

    header: tuple[str, ...] | None
    rows: tuple[Row, ...]
    header_line: int | None
    remarks: tuple[TableRemark, ...]
    """Titles, comments and notes in the margin. The header is not among them."""
    notes: tuple[str, ...]
    """Sentences for the user on what was assumed."""

    def column(self, index: int) -> list[str]:
        return [row.cells[index] for row in self.rows]


class EmptyTableError(InputError):
    """There is a header, and nothing at all below it."""


def find_table(grid: Grid, is_heading: Callable[[str], bool], decimal: str | None) -> InputTable:
    labelled = {row.line: row for row in labelled_rows(grid.rows, grid.commented)}
    comments = [comment for comment in grid.comments if comment[0] not in labelled]
    every = sorted([*grid.rows, *labelled.values()], key=lambda row: row.line)
    header, rows, titles = split_at_header(every, grid.delimiter, is_heading)
    footer: list[Row] = []
    while rows and is_prose(rows[-1], rows[0]):
        footer.append(rows.pop())
    if not rows:
        bare = header and not footer and not comments
        fault = EmptyTableError if bare else InputError
        raise fault("found no rows of numbers; expected a table, TOML or JSON")
    remarks = sorted([as_remark(row, grid.delimiter) for row in titles + footer] + comments)
    notes = grid.notes
    if header is None and (turned := transposed(rows, is_heading)):
        header, rows = turned
        notes += ("The names run down the side, so the table was read transposed.",)
    else:
        if header is None:
            header, remarks = header_in_remarks(remarks, titles, rows, grid.delimiter, is_heading)
        if header and titles and has_units_above(header, titles[-1]):
            header = with_units(header, titles[-1], grid.delimiter)
            remarks.remove(as_remark(titles[-1], grid.delimiter))
        header, rows, margin = _arranged(header, rows, grid)
        remarks = sorted(remarks + margin)
    _refuse_bracketed(rows)
    rows, marks = with_decimal_points(rows, grid.delimiter, decimal)
    unused = [remark for remark in remarks if not header or remark[0] != header.line]
    return InputTable(
        header.cells if header else None,
        tuple(rows),
        header.line if header else None,
        tuple(starmap(TableRemark, remarks)),
        notes + marks + left_out(unused, rows[0].numbers),
    )


def _arranged(
    header: Row | None, rows: list[Row], grid: Grid
) -> tuple[Row | None, list[Row], list[Line]]:
    """The header with its units, each cell under its heading, and the notes in the margin."""
    if header and holds_only_units(rows[0]) and len(rows) > 1:
        header = with_units(header, rows.pop(0), grid.delimiter)
    if grid.delimiter == " ":
        rows = aligned(header, rows, grid.lines)
    elif grid.delimiter == "\t":
        header, rows = _without_padding_tabs(header, rows)
    return _rectangular(header, rows, grid.delimiter)


def _without_padding_tabs(header: Row | None, rows: list[Row]) -> tuple[Row | None, list[Row]]:
    """Several tabs in a row may only line the columns up, if no cell is then missing."""
    every = [header, *rows] if header else rows
    if len({row.filled for row in every}) > 1 or len({len(row.cells) for row in every}) == 1:
        return header, rows
    packed = [Row(row.line, tuple(filter(None, row.cells))) for row in every]
    return (packed[0], packed[1:]) if header else (None, packed)


def _rectangular(
    header: Row | None, rows: list[Row], delimiter: str | None
) -> tuple[Row | None, list[Row], list[Line]]:
    """Rows of one width, less the columns that are empty throughout; and the margin's notes."""
    names = header.cells if header else ()
    used = [len(trimmed(row.cells)) for row in rows]
    width = len(trimmed(names)) if header else max(used)
    unnamed = header and delimiter != "," and set(used) == {width + 1}
    side = [row.cells[0] for row in rows] if unnamed else []
    if unnamed and (counts_rows(side) or not any(map(is_numeric, side))):
        # pandas and R print no name above the index.
        names, width = ("", *names), width + 1
    for row, count in zip(rows, used, strict=True):
        # Words beyond the last column are a note in the margin.
        if count > width and not _is_note(row.cells[width:count]):
            hint = "; decimal commas need semicolons between cells" if delimiter == "," else ""
            raise InputError(
                f"line {row.line}: it has {count} cells and the header names {width}"
                + (hint if not any("." in cell for cell in row.cells) else "")
            )
    padding = ("",) * width
    cells = [(*("" if is_blank(c) else c for c in row.cells), *padding)[:width] for row in rows]
    keep = [k for k in range(width) if (names and names[k]) or any(row[k] for row in cells)]
    if len(keep) < width:
        cells = [tuple(row[k] for k in keep) for row in cells]
    kept = Row(header.line, tuple(names[k] for k in keep)) if header else None
    beyond = (row for row, count in zip(rows, used, strict=True) if count > width)
    margin = [(row.line, " ".join(row.cells[width:]).strip()) for row in beyond]
    return kept, [Row(row.line, new) for row, new in zip(rows, cells, strict=True)], margin


def _refuse_bracketed(rows: Sequence[Row]) -> None:
    """Accounting formats write -3.5 as (3.5). In the first column, (3) may number a row."""
    numbered = counts_rows([row.cells[0] for row in rows if row.cells])
    for row in rows:
        for cell in row.cells[numbered:]:
            if cell.startswith("(") and re.fullmatch(r"\([0-9.,]+\)", cell):
                raise InputError(
                    f"line {row.line}: {quoted(cell)} may be a negative number;"
                    " write it with a minus sign or without brackets"
                )


def _is_note(cells: Sequence[str]) -> bool:
    first = next(filter(None, cells))
    return first[0].isalpha() and not is_numeric(first)
