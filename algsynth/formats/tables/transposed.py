"""Tables whose names run down the side, with one pose or pair in each column."""

import re
from collections.abc import Callable, Sequence
from itertools import filterfalse, zip_longest

from algsynth.errors import InputError
from algsynth.formats.grids.cells import MAX_COLUMNS, Row, is_blank, is_numeric, trimmed

SIDEWAYS = (
    "Warning: the words down the side were taken for labels; if they name the columns, so that the"
    " table is transposed, write the usual headings in their place."
)


def is_square(rows: Sequence[Row]) -> bool:
    """Whether labelled rows with no header would fit as well if their labels named the columns.

    Labels such as P1, P2, P3 or A, B, C count the rows.
    """
    if len(rows) != rows[0].numbers or any(is_numeric(row.cells[0]) for row in rows):
        return False
    labels = [row.cells[0].lower() for row in rows]
    stems = {re.sub(r"[0-9]+|\b[a-f]\b|\bi+v?\b", "", label) for label in labels}
    return len(stems) > 1


def transposed(
    rows: Sequence[Row], is_heading: Callable[[str], bool]
) -> tuple[Row, list[Row]] | None:
    """The header and the rows, if the words before the numbers are mostly names of columns."""
    if not 2 <= len(rows) <= MAX_COLUMNS:
        return None
    # Between spaces, "Pose 1" is taken for one word.
    if (found := re.fullmatch(r"(\w+) ([01])", rows[0].cells[0])) and is_heading(found[1]):
        rows = [rows[0]._replace(cells=(*found.groups(), *rows[0].cells[1:])), *rows[1:]]
    starts = [next((k for k, c in enumerate(r.cells) if is_numeric(c)), 0) for r in rows]
    names = [
        " ".join(filterfalse(is_blank, row.cells[:k])).strip("=: ")
        for row, k in zip(rows, starts, strict=True)
    ]
    known = {name for name in names if name and is_heading(name)}
    if len(known) < 2 or (len(known) == 2 and set(filter(None, names)) != known):
        return None
    # In a grid, the numbers of a row may start with a gap.
    start = min(starts)
    gaps = all(all(map(is_blank, r.cells[start:k])) for r, k in zip(rows, starts, strict=True))
    values = [
        trimmed(row.cells[start if gaps else k :]) for row, k in zip(rows, starts, strict=True)
    ]
    width = max(map(len, values))
    for row, cells in zip(rows, values, strict=True):
        if len(cells) != width and len(row.cells) != len(rows[0].cells):
            raise InputError(
                f"line {row.line}: it has {len(cells)} values and another line has {width}"
            )
    lines = tuple(row.line for row in rows)
    columns = (
        tuple("" if is_blank(c) else c for c in cells)
        for cells in zip_longest(*values, fillvalue="")
    )
    return Row(lines[0], tuple(names)), [Row(lines[0], c, lines) for c in columns if any(c)]
