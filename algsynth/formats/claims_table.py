"""Claims as a table: one dyad, or one function generator, in each row."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from algsynth.data.fields import unknown
from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.cells import Row, is_numeric, is_summary
from algsynth.formats.files import InputFile
from algsynth.formats.headings import split_heading
from algsynth.formats.notation import read_cell
from algsynth.formats.tables import EmptyTableError, Table, counts_rows
from algsynth.formats.units import standard_unit
from algsynth.geometry.dyad import DYAD_TYPES
from algsynth.model.claims import LINKAGE_KEYS, Claims, read_claims
from algsynth.model.task import Task

VECTORS = {"fixed": "xy", "moving": "xy", "moving_world": "xy", "line": "abc", "line_world": "abc"}
_DYAD_COLUMNS = (
    "type",
    *(f"{name}_{part}" for name, parts in VECTORS.items() for part in parts),
    "length",
    "fourbar",
)
_LABELS = ("name", "label", "index", "id", "dyad", "linkage", "no", "n", "#", "")
_UNITLESS = ("type", "name", "fourbar", "defect")
_UNUSED = ("multiplicity", "error", "rms", "note", "notes")
_SYNONYMS = {
    r"^([xy])_?(fixed|moving|moving_world|ground|body|cent(re|er)|circle|f|m)$": r"\2\1",
    r"^(input|coupler|output|ground)_length$": r"\1",
    r"^(ground|cent(re|er))(?=_?[xy]$)|^f(?=[xy]$)": "fixed",
    r"^(body|circle)(?=_?[xy]$)|^m(?=[xy]$)": "moving",
    r"^([abc])$": r"line_\1",
    r"^(radius|r)$": "length",
}


def _column(heading: str, known: tuple[str, ...]) -> str | None:
    name = re.sub("_(pivot|point)", "", split_heading(heading)[0])
    if name in _LABELS or name in _UNUSED:
        return "name" if name in _LABELS else ""
    for pattern, meant in _SYNONYMS.items():
        name = re.sub(pattern, meant, name)
    return next((key for key in known if key.replace("_", "") == name.replace("_", "")), None)


def read_table(file: InputFile, task: Task, decimal: str | None) -> Claims:
    of_dyads = task.kind == "motion"
    known = _DYAD_COLUMNS if of_dyads else LINKAGE_KEYS
    try:
        table = file.table(lambda cell: _column(cell, known) in known, decimal)
    except EmptyTableError:
        return Claims(reading=("The table of claims has a header and no rows.",), source=[])
    table = _without_summaries(table)
    notes = table.notes
    if table.header is None:
        columns = _bare_columns(table.rows, of_dyads)
        notes += (f"The claims have no header, and were read as {', '.join(columns)}.",)
    else:
        columns = _named_columns(table.header, table.rows, known)
        if unused := [quoted(h) for h, c in zip(table.header, columns, strict=True) if not c]:
            notes += (f"Columns of the claims that were not used: {', '.join(unused)}.",)
    entries = []
    for row, cells in zip(table.rows, _without_units(table, columns, task), strict=True):
        try:
            entries.append(_gathered(cells) if of_dyads else cells)
        except InputError as error:
            raise error.within(f"line {row.line}") from None
    document = _with_fourbars(entries) if of_dyads else {"linkages": entries}
    try:
        return replace(read_claims(document, task), reading=notes, source=document)
    except InputError as error:
        entry = re.match(r"(?:dyad|linkage) ([0-9]+): ", str(error))
        raise (
            error.within(f"line {table.rows[int(entry[1]) - 1].line}") if entry else error
        ) from None


def _without_summaries(table: Table) -> Table:
    totals = [row for row in table.rows[1:] if is_summary(next(filter(None, row.cells), ""))]
    # A linkage may well be named for its least or greatest something.
    totals = [row for row in totals if not {"min", "max"} & set(map(str.lower, row.cells))]
    notes = tuple(f"Line {row.line} is a summary and no claim; it was left out." for row in totals)
    rows = tuple(row for row in table.rows if row not in totals)
    return replace(table, rows=rows, notes=table.notes + notes)


def _bare_columns(rows: Sequence[Row], of_dyads: bool) -> list[str]:
    usual = list(_DYAD_COLUMNS[1:5] if of_dyads else LINKAGE_KEYS[:4])
    first, width = [row.cells[0] for row in rows], len(rows[0].cells)
    if width == len(usual) + 1 and (counts_rows(first) or not any(map(is_numeric, first))):
        typed = of_dyads and any(cell.upper() in DYAD_TYPES for cell in first)
        return ["type" if typed else "name", *usual]
    if width != len(usual):
        raise InputError(f"the table needs a header, such as {','.join(usual)}")
    return usual


def _named_columns(
    header: tuple[str, ...], rows: Sequence[Row], known: tuple[str, ...]
) -> list[str]:
    columns: list[str] = []
    for index, heading in enumerate(header):
        column = _column(heading, known)
        if column is None:
            if any(is_numeric(row.cells[index]) for row in rows):
                raise unknown("column", heading, known)
            column = ""  # remarks in words
        if column in known and column in columns:
            raise InputError(f"two columns are {column}")
        columns.append(column)
    return columns


def _without_units(table: Table, columns: list[str], task: Task) -> Iterator[dict[str, str]]:
    """Each row's filled cells. Units, in the header or in a cell, must agree with the task's."""
    headed = [split_heading(heading)[1] for heading in table.header or [""] * len(columns)]
    length = (task.length_unit, "the task")
    for row in table.rows:
        cells = {}
        for column, cell, heading_unit in zip(columns, row.cells, headed, strict=True):
            if column and cell and column not in _UNITLESS and column[-2:] not in ("_a", "_b"):
                try:
                    cell, cell_unit = read_cell(cell, heading_unit)
                except InputError as error:
                    raise error.within(f"line {row.line}: {column}") from None
                is_angle = column.endswith("_offset")
                for unit in filter(None, (heading_unit, cell_unit)):
                    if not is_angle and not length[0]:
                        length = (unit, column)
                    wanted, source = (task.angle_unit, "the task") if is_angle else length
                    if unit != standard_unit(wanted or ""):
                        raise InputError(
                            f"column {column} is in {unit}, but {source} is in {wanted}"
                        )
            if column and cell:
                cells[column] = cell
        yield cells


def _gathered(cells: dict[str, str]) -> dict[str, Any]:
    entry: dict[str, Any] = dict(cells)
    for name, parts in VECTORS.items():
        keys = [f"{name}_{part}" for part in parts]
        if missing := [key for key in keys if key not in cells]:
            if len(missing) < len(keys):
                raise InputError(f"{missing[0]} is missing")
        else:
            entry[name] = [entry.pop(key) for key in keys]
    return entry


def _with_fourbars(dyads: list[dict[str, Any]]) -> dict[str, Any]:
    """Rows with the same `fourbar` label make a four-bar."""
    groups: dict[str, list[int]] = {}
    for index, dyad in enumerate(dyads):
        if label := dyad.pop("fourbar", None):
            groups.setdefault(label, []).append(index)
    return {"dyads": dyads, "fourbars": [{"dyads": group} for group in groups.values()]}
