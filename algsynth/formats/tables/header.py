"""Tells a table's header, and its row of units, from the titles and comments around it."""

import re
from collections.abc import Callable, Sequence

from algsynth.errors import InputError
from algsynth.formats.grids.cells import Line, Row, counts_rows, is_blank, is_numeric, trimmed
from algsynth.formats.grids.delimited import DELIMITERS, split_line
from algsynth.formats.notation.headings import split_heading
from algsynth.formats.notation.units import RATE, UNIT, standard_unit
from algsynth.formats.notation.words import ANGLES, folded

_PREAMBLE = 200
_THREE_NUMBERS = re.compile(r"[0-9][,;|\s]+[-+.0-9]+[,;|\s]+[-+.0-9]")
_NO_QUANTITY = (
    r"table|task|test|example|linkage|mechanism|design|study|project|homework|file|synthesis"
    r"|trial|version|demo|problem|exercise|analysis|assembly|prototype"
)
_TITLE_WORD = re.compile(
    r"(?i)\b(?:in|of|the|for|an?|and|is|are|poses?|positions?|points?|pairs?|data|notes?|no|from|by"
    rf"|with|after|as|on|at|motion|turns|rotates|moves|{_NO_QUANTITY})\b|:"
)
# Symbols, axes, and what leads a list of columns more often than a title.
_LIKE_NAMES = (
    r"\b(?:theta|phi|psi|ang|rot|lat|lon|north|east)\b"
    rf"|^(?:{ANGLES}|(?:beta|gamma|time)\b)"
)
_LIKE_A_HEADER = r"^crank, rocker$|\bx \w+, y up(?:wards?)?$|\bx, y in \w"
_UNIT_CELL = re.compile(rf"[(\[]?({UNIT}{RATE}?|1{RATE}|m?s|-|)[)\]]?", re.IGNORECASE)
# What may stand before names that are known, and what announces names that are not.
_LEAD = r'(?i)"?[#%/]* *([\w ]+[:=] *|each (?:row|line) (?:is|holds) |)'
_ANNOUNCEMENT = r'(?i)"?[#%/]*\s*((?:columns?|cols|fields|format|order) ?[:=] *)?'


def _is_data(row: Row) -> bool:
    numbers = row.numbers
    return numbers >= 2 and 2 * numbers >= sum(not is_blank(cell) for cell in row.cells)


def is_prose(row: Row, sample: Row) -> bool:
    """Whether a row can be left out with no fear that it is a mistyped row like `sample`."""
    text = " ".join(row.cells).strip()
    if _is_data(row) or not re.match(r"(?:\[\^?[0-9]+\])?\W*[^\W\d]", text) or is_numeric(text):
        return False
    if row.filled == 1:
        return not _THREE_NUMBERS.search(text)
    if not re.search("[0-9]", text) and any(" " in cell for cell in row.cells):
        return True
    numbers, words = row.numbers, row.filled - row.numbers
    return row.filled != sample.filled and words >= 2 and numbers < max(2, min(3, sample.numbers))


def _names_columns(cells: Sequence[str], is_heading: Callable[[str], bool]) -> bool:
    named = [cell for cell in cells if cell]
    known = sum(map(is_heading, named))
    return known >= 2 and 3 * known >= len(named) and not any(map(is_numeric, named))


def _is_title(cells: Sequence[str], row: Row) -> bool:
    """Whether names of columns are too few for a row, and make sense as a title."""
    text = ", ".join(filter(None, cells)).lower()
    is_short = len(trimmed(cells)) < row.numbers
    return is_short and bool(re.search(_LIKE_A_HEADER, text))


def _plain_words(line: str) -> list[str]:
    """Those of a line that has only whole words, with one space between them; or else none."""
    found = re.fullmatch(r"[#%/ ]*([^\W\d_]{3,}(?: [^\W\d_]{3,})+) *", line)
    return found[1].split() if found else []


def _is_phrase(text: str, rows: Sequence[Row], is_heading: Callable[[str], bool]) -> bool:
    """Whether plain words make a title, though there is one for each column and some are known."""
    words = _plain_words(text)
    if not words or any(row.numbers != len(words) for row in rows[:9]):
        return False
    others = [k for k, word in enumerate(words) if not is_heading(word)]
    if any(counts_rows([row.cells[k] for row in rows[:9]]) for k in others):
        return False
    if any(re.fullmatch(_NO_QUANTITY, words[k].lower()) for k in others):
        return True
    return len(others) == len(words) - 1 and not re.search(_LIKE_NAMES, folded(" ".join(words)))


def may_be_header(remark: str, row: Row, is_heading: Callable[[str], bool]) -> bool:
    """Whether a line that was taken for a title could also be the names of the columns."""
    words = _plain_words(remark)
    fits = len(words) == row.numbers and not _TITLE_WORD.search(remark)
    return fits and any(map(is_heading, words))


def split_at_header(
    rows: list[Row], delimiter: str | None, is_heading: Callable[[str], bool]
) -> tuple[Row | None, list[Row], list[Row]]:
    """The header that names known columns, if any; the rows of the table; the rows above it."""
    top, found = rows[:_PREAMBLE], None
    for index, row in enumerate(top):
        if _names_columns(row.cells, is_heading):
            if found is None or not holds_only_units(row):
                found = index
        elif found is not None and _is_data(row):
            break
    if found is not None and delimiter == " " and (below := rows[found + 1 :]):
        is_apart = below[0].line > rows[found].line + 1
        if is_apart and _is_phrase(" ".join(rows[found].cells), below, is_heading):
            found = None
    if found is not None and not _is_title(rows[found].cells, rows[-1]):
        header = rows[found]
        if above := [
            row for row in rows[:found] if _is_data(row) and row.numbers >= min(3, header.filled)
        ]:
            raise InputError(f"line {above[0].line}: a row of numbers stands above the header")
        return header, rows[found + 1 :], rows[:found]
    start = next((index for index, row in enumerate(top) if _is_data(row)), None)
    if start is None:
        return None, [], rows
    first = rows[start]
    while start and not is_prose(row := rows[start - 1], first):
        if not row.numbers and not _THREE_NUMBERS.search(" ".join(row.cells)):
            break
        start -= 1
    return None, rows[start:], rows[:start]


def as_remark(row: Row, delimiter: str | None) -> Line:
    return row.line, (", " if delimiter == "," else " ").join(filter(None, row.cells))


def header_in_remarks(
    remarks: list[Line],
    titles: Sequence[Row],
    rows: Sequence[Row],
    delimiter: str | None,
    is_heading: Callable[[str], bool],
) -> tuple[Row | None, list[Line]]:
    """For a table whose rows of cells name no columns: its header, and the remarks that are left.

    Words that lead up to a header, as in "# radians: x, y, angle", stay a remark.
    """
    width = max(len(trimmed(row.cells)) for row in rows)
    above = [remark for remark in remarks if remark[0] < rows[0].line][::-1][:_PREAMBLE]
    above = [remark for remark in above if not _is_phrase(remark[1], rows, is_heading)]

    def without(remark: Line) -> list[Line]:
        return [other for other in remarks if other != remark]

    for line, text in above:
        _, lead, rest = re.split(_LEAD, text, maxsplit=1)
        names = _known_names(rest, width, delimiter, is_heading, hashed=text[:1] == "#")
        if names and not _is_title([name for name in names if name != "#"], rows[0]):
            return Row(line, names), [*without((line, text)), (line, lead.strip())]
    if titles and _is_header(titles[-1], rows[0], delimiter):
        return titles[-1], without(as_remark(titles[-1], delimiter))
    for line, text in above:
        if line and (names := _unknown_names(text, width, delimiter, is_heading)):
            return Row(line, names), without((line, text))
    return None, remarks


def _known_names(
    text: str, width: int, usual: str | None, is_heading: Callable[[str], bool], *, hashed: bool
) -> tuple[str, ...]:
    """A header inside a comment, or one with another delimiter than the rows have."""
    text = re.sub(r"^[(\[]([^()\[\]]*)[)\]]\.?$", r"\1", text)
    for delimiter in (usual or "\t", *DELIMITERS):
        cells = trimmed(split_line(text, delimiter))
        if any(cell.endswith((",", ";")) for cell in cells):
            continue
        if _names_columns(cells, is_heading) and all(map(is_heading, filter(None, cells))):
            # The # may itself be the name of an index column.
            if len(cells) == width - 1 and delimiter == " " and hashed:
                cells = ("#", *cells)
            return cells[1:] if not cells[0] and len(cells) > width else cells
        if len(cells) == width and _names_columns(cells, is_heading):
            return cells
    return ()


def _is_header(row: Row, first: Row, delimiter: str | None) -> bool:
    """Whether a row of unknown words is a header, for the caller to refuse or override."""
    if delimiter == " ":
        return row.filled == first.filled and row.line == first.line - 1
    return row.filled >= first.numbers


def _unknown_names(
    remark: str, width: int, usual: str | None, is_heading: Callable[[str], bool]
) -> tuple[str, ...]:
    """A line that has a word for each column, and does not read as a title."""
    _, announced, text = re.split(_ANNOUNCEMENT, remark, maxsplit=1)
    for delimiter in ("\t", ";", "|", ",", " "):
        cells = split_line(text, delimiter)
        if len(cells) != width or not all(re.match(r"[^\W\d]", cell) for cell in cells):
            continue
        known = any(map(is_heading, cells)) and not _TITLE_WORD.search(text)
        tabular = delimiter == (usual or "\t") != " " and ", " not in text
        coded = delimiter == " " and (text.count("  ") >= width - 1 or text.count("_") > 1)
        if known or tabular or coded or announced:
            return cells
    return ()


def holds_only_units(row: Row) -> bool:
    return all(map(_UNIT_CELL.fullmatch, row.cells))


def has_units_above(header: Row, row: Row) -> bool:
    fits = row.line == header.line - 1 and len(row.cells) == len(header.cells)
    return fits and row.filled > 1 and holds_only_units(row)


def with_units(header: Row, units: Row, delimiter: str | None) -> Row:
    """A header joined with its row of units."""
    if delimiter == " " and len(units.cells) != len(header.cells):
        raise InputError(f"line {units.line}: give each column a unit, or a dash")
    names = list(header.cells)
    for index, cell in enumerate(units.cells[: len(names)]):
        unit = cell.strip("()[]-")
        if unit and standard_unit(unit) != split_heading(names[index])[1]:
            names[index] += f" ({unit})"
    return Row(header.line, tuple(names))
