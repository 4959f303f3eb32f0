"""Claims as a table: one dyad, or one function generator, in each row."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from algsynth.errors import InputError
from algsynth.formats.cells import Row, is_numeric
from algsynth.formats.files import InputFile
from algsynth.formats.headings import split_heading
from algsynth.model.claims import LINKAGE_KEYS, Claims, read_claims
from algsynth.model.fields import unknown
from algsynth.model.task import Task

VECTORS = {"fixed": "xy", "moving": "xy", "moving_world": "xy", "line": "abc", "line_world": "abc"}
_DYAD_COLUMNS = (
    "type",
    *(f"{name}_{part}" for name, parts in VECTORS.items() for part in parts),
    "length",
    "fourbar",
)
_LABELS = ("name", "label", "index", "id", "dyad", "linkage", "no", "n", "#", "")
_UNUSED = ("multiplicity", "error", "rms", "note", "notes")
_SYNONYMS = {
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
    table = file.table(lambda cell: _column(cell, known) in known, decimal)
    notes = table.notes
    if table.header is None:
        columns = _bare_columns(len(table.rows[0].cells), of_dyads)
        notes += (f"The claims have no header, and were read as {', '.join(columns)}.",)
    else:
        columns = _named_columns(table.header, table.rows, known, task)
    entries = []
    for row in table.rows:
        cells = {key: cell for key, cell in zip(columns, row.cells, strict=True) if key and cell}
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


def _bare_columns(width: int, of_dyads: bool) -> list[str]:
    usual = list(_DYAD_COLUMNS[1:5] if of_dyads else LINKAGE_KEYS[:4])
    if width != len(usual):
        raise InputError(f"the table needs a header, such as {','.join(usual)}")
    return usual


def _named_columns(
    header: tuple[str, ...], rows: Sequence[Row], known: tuple[str, ...], task: Task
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
        unit = split_heading(heading)[1]
        wanted = task.angle_unit if column.endswith("_offset") else task.length_unit
        if unit and wanted and unit != wanted and column in known:
            raise InputError(f"column {column} is in {unit}, but the task is in {wanted}")
        columns.append(column)
    return columns


def _gathered(cells: dict[str, str]) -> dict[str, Any]:
    entry: dict[str, Any] = dict(cells)
    if "type" in entry:
        entry["type"] = entry["type"].upper()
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
