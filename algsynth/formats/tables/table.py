"""Finds the header and the rows of a table among its titles, comments and empty cells."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.grids.cells import Grid, Line, Row, is_blank, is_numeric, with_decimal_points
from algsynth.formats.grids.delimited import DELIMITERS, aligned, split_line
from algsynth.formats.notation.headings import split_heading
from algsynth.formats.notation.units import RATE, UNIT, standard_unit
from algsynth.formats.tables.omissions import labelled_rows, left_out
from algsynth.formats.tables.transposed import transposed

_PREAMBLE = 200
_THREE_NUMBERS = re.compile(r"[0-9][,;|\s]+[-+.0-9]+[,;|\s]+[-+.0-9]")
_TITLE_WORD = re.compile(
    r"(?i)\b(?:in|of|the|for|an?|and|is|are|poses?|positions?|points?|pairs?|data|table|task|test"
    r"|example|linkage|mechanism|notes?|no)\b|:"
)
_UNIT_CELL = re.compile(rf"[(\[]?({UNIT}{RATE}?|1{RATE}|m?s|-|)[)\]]?", re.IGNORECASE)


@dataclass(frozen=True)
class InputTable:
    """Every row is as wide as the header, and a blank or a dash is the empty string.

    Numbers have a decimal point and no thousands separators, and are otherwise as typed.
    """

    header: tuple[str, ...] | None
    rows: tuple[Row, ...]
    header_line: int | None
    delimiter: str | None
    remarks: tuple[tuple[int, str], ...]
    """Titles, comments and notes in the margin, each with its line."""
    notes: tuple[str, ...]
    """Sentences for the user on what was assumed."""


class EmptyTableError(InputError):
    """There is a header, and nothing at all below it."""


def find_table(grid: Grid, is_heading: Callable[[str], bool], decimal: str | None) -> InputTable:
    labelled = {row.line: row for row in labelled_rows(grid.rows, grid.commented)}
    comments = [comment for comment in grid.comments if comment[0] not in labelled]
    every = sorted([*grid.rows, *labelled.values()], key=lambda row: row.line)
    header, rows, titles = _split(every, is_heading)
    footer: list[Row] = []
    while rows and _is_prose(rows[-1], rows[0]):
        footer.append(rows.pop())
    if not rows:
        bare = header and not footer and not comments
        fault = EmptyTableError if bare else InputError
        raise fault("found no rows of numbers; expected a table, TOML or JSON")
    gap = ", " if grid.delimiter == "," else " "
    remarks = sorted(
        [(r.line, gap.join(filter(None, r.cells))) for r in titles + footer] + comments
    )
    notes = grid.notes
    if header is None and (turned := transposed(rows, is_heading)):
        header, rows = turned
        notes += ("The names run down the side, so the table was read transposed.",)
    else:
        header = header or _header_in_remark(remarks, rows, grid.delimiter, is_heading)
        if header is None and titles and _is_header(titles[-1], rows[0], grid.delimiter):
            header = titles[-1]
        header = header or _unknown_header(remarks, rows, grid.delimiter, is_heading)
        if header and titles and _is_row_of_units(titles[-1], header):
            header = _with_units(header, titles[-1], grid.delimiter)
            remarks = [remark for remark in remarks if remark[0] != titles[-1].line]
        header, rows, margin = _arranged(header, rows, grid)
        remarks = sorted(remarks + margin)
    _refuse_bracketed(rows)
    rows, marks = with_decimal_points(rows, grid.delimiter, decimal)
    unused = [remark for remark in remarks if not header or remark[0] != header.line]
    return InputTable(
        header.cells if header else None,
        tuple(rows),
        header.line if header else None,
        grid.delimiter,
        tuple(remarks),
        notes + marks + left_out(unused, _numbers(rows[0])),
    )


def _arranged(
    header: Row | None, rows: list[Row], grid: Grid
) -> tuple[Row | None, list[Row], list[Line]]:
    """The header with its units, each cell under its heading, and the notes in the margin."""
    if header and all(_UNIT_CELL.fullmatch(cell) for cell in rows[0].cells) and len(rows) > 1:
        header = _with_units(header, rows.pop(0), grid.delimiter)
    if grid.delimiter == " ":
        rows = aligned(header, rows, grid.lines)
    elif grid.delimiter == "\t":
        header, rows = _without_padding_tabs(header, rows)
    return _rectangular(header, rows, grid.delimiter)


def _is_row_of_units(row: Row, header: Row) -> bool:
    fits = row.line == header.line - 1 and len(row.cells) == len(header.cells)
    return fits and _filled(row) > 1 and all(map(_UNIT_CELL.fullmatch, row.cells))


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _numbers(row: Row) -> int:
    return sum(map(is_numeric, row.cells))


def _is_data(row: Row) -> bool:
    numbers = _numbers(row)
    return numbers >= 2 and 2 * numbers >= sum(not is_blank(cell) for cell in row.cells)


def _is_prose(row: Row, sample: Row) -> bool:
    """Whether a row can be left out with no fear that it is a mistyped row like `sample`."""
    text = " ".join(row.cells).strip()
    if _is_data(row) or not re.match(r"(?:\[\^?[0-9]+\])?\W*[^\W\d]", text) or is_numeric(text):
        return False
    if _filled(row) == 1:
        return not _THREE_NUMBERS.search(text)
    if not re.search("[0-9]", text) and any(" " in cell for cell in row.cells):
        return True
    numbers, words = _numbers(row), _filled(row) - _numbers(row)
    return (
        _filled(row) != _filled(sample)
        and words >= 2
        and numbers < max(2, min(3, _numbers(sample)))
    )


def _names_columns(cells: Sequence[str], is_heading: Callable[[str], bool]) -> bool:
    named = [cell for cell in cells if cell]
    known = sum(map(is_heading, named))
    return known >= 2 and 3 * known >= len(named) and not any(map(is_numeric, named))


def _split(
    rows: list[Row], is_heading: Callable[[str], bool]
) -> tuple[Row | None, list[Row], list[Row]]:
    """The header that names known columns, if any; the rows of the table; the rows above it."""
    top, found = rows[:_PREAMBLE], None
    for index, row in enumerate(top):
        if _names_columns(row.cells, is_heading):
            if found is None or not all(map(_UNIT_CELL.fullmatch, row.cells)):
                found = index
        elif found is not None and _is_data(row):
            break
    if found is not None:
        header = rows[found]
        if above := [
            row
            for row in rows[:found]
            if _is_data(row) and _numbers(row) >= min(3, _filled(header))
        ]:
            raise InputError(f"line {above[0].line}: a row of numbers stands above the header")
        return header, rows[found + 1 :], rows[:found]
    start = next((index for index, row in enumerate(top) if _is_data(row)), None)
    if start is None:
        return None, [], rows
    first = rows[start]
    while start and not _is_prose(row := rows[start - 1], first):
        if not _numbers(row) and not _THREE_NUMBERS.search(" ".join(row.cells)):
            break
        start -= 1
    return None, rows[start:], rows[:start]


def _is_header(row: Row, first: Row, delimiter: str | None) -> bool:
    """Whether a row of unknown words is a header, for the caller to refuse or override."""
    if delimiter == " ":
        return _filled(row) == _filled(first) and row.line == first.line - 1
    return _filled(row) >= _numbers(first)


def _header_in_remark(
    remarks: Sequence[tuple[int, str]],
    rows: Sequence[Row],
    usual: str | None,
    is_heading: Callable[[str], bool],
) -> Row | None:
    """A header inside a comment, or one with another delimiter than the rows have."""
    width = max(len(row.cells) - _trailing_blanks(row.cells) for row in rows)
    above = [(line, text) for line, text in remarks if line < rows[0].line]
    for line, comment in reversed(above[-_PREAMBLE:]):
        text = re.sub(
            r'^"?[#%/]* *(?:[\w ]+[:=] *|each (?:row|line) (?:is|holds) )?', "", comment, flags=re.I
        )
        text = re.sub(r"^[(\[]([^()\[\]]*)[)\]]\.?$", r"\1", text)
        for delimiter in (usual or "\t", *DELIMITERS):
            cells = split_line(text, delimiter)
            cells = cells[: len(cells) - _trailing_blanks(cells)]
            if any(cell.endswith((",", ";")) for cell in cells):
                continue
            if _names_columns(cells, is_heading) and all(map(is_heading, filter(None, cells))):
                # The # may itself be the name of an index column.
                if len(cells) == width - 1 and delimiter == " " and comment[0] == "#":
                    cells = ("#", *cells)
                return Row(line, cells[1:] if not cells[0] and len(cells) > width else cells)
            if len(cells) == width and _names_columns(cells, is_heading):
                return Row(line, cells)
    return None


def _unknown_header(
    comments: Sequence[Line],
    rows: Sequence[Row],
    usual: str | None,
    is_heading: Callable[[str], bool],
) -> Row | None:
    """A line above the rows that has a word for each column, and does not read as a title."""
    width = max(len(row.cells) - _trailing_blanks(row.cells) for row in rows)
    above = [(line, text) for line, text in comments if 0 < line < rows[0].line]
    for line, comment in reversed(above[-_PREAMBLE:]):
        prefix = re.match(
            r'"?[#%/]*\s*((?:columns?|cols|fields|format|order) ?[:=] *)?', comment, re.I
        )
        text = comment[prefix.end() if prefix else 0 :]
        for delimiter in ("\t", ";", "|", ",", " "):
            cells = split_line(text, delimiter)
            if len(cells) != width or not all(re.match(r"[^\W\d]", cell) for cell in cells):
                continue
            known = any(map(is_heading, cells)) and not _TITLE_WORD.search(text)
            tabular = delimiter == (usual or "\t") != " " and ", " not in text
            coded = delimiter == " " and (text.count("  ") >= width - 1 or text.count("_") > 1)
            if known or tabular or coded or (prefix and prefix[1]):
                return Row(line, cells)
    return None


def _trailing_blanks(cells: Sequence[str]) -> int:
    return next((count for count, cell in enumerate(reversed(cells)) if cell), len(cells))


def _with_units(header: Row, units: Row, delimiter: str | None) -> Row:
    """A header joined with the row of units below it."""
    if delimiter == " " and len(units.cells) != len(header.cells):
        raise InputError(f"line {units.line}: give each column a unit, or a dash")
    names = list(header.cells)
    for index, cell in enumerate(units.cells[: len(names)]):
        unit = cell.strip("()[]-")
        if unit and standard_unit(unit) != split_heading(names[index])[1]:
            names[index] += f" ({unit})"
    return Row(header.line, tuple(names))


def _without_padding_tabs(header: Row | None, rows: list[Row]) -> tuple[Row | None, list[Row]]:
    """Several tabs in a row may only line the columns up, if no cell is then missing."""
    every = [header, *rows] if header else rows
    if len({_filled(row) for row in every}) > 1 or len({len(row.cells) for row in every}) == 1:
        return header, rows
    packed = [Row(row.line, tuple(filter(None, row.cells))) for row in every]
    return (packed[0], packed[1:]) if header else (None, packed)


def _rectangular(
    header: Row | None, rows: list[Row], delimiter: str | None
) -> tuple[Row | None, list[Row], list[Line]]:
    """Rows of one width, less the columns that are empty throughout; and the margin's notes."""
    names = header.cells if header else ()
    used = [len(row.cells) - _trailing_blanks(row.cells) for row in rows]
    width = len(names) - _trailing_blanks(names) if header else max(used)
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
    numbered = counts_rows([row.cells[0] for row in rows[:_PREAMBLE] if row.cells])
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


def counts_rows(cells: Sequence[str]) -> bool:
    """Whether a column runs 1, 2, 3, ... or 0, 1, 2, ..., as an index does."""
    numbers = [re.sub(r"^\(|(\.0*|\.0+e\+00|\))$", "", cell) for cell in cells[:9]]
    starts = ([str(start + k) for k in range(len(numbers))] for start in (0, 1))
    return len(numbers) > 1 and numbers in starts
