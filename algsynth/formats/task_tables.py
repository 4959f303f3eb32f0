"""A table of poses, or of input and output pairs, as a task."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.columns import (
    ACCELERATION,
    PAIR,
    UNUSED,
    VELOCITY,
    Column,
    assign_columns,
    mentions_angle,
)
from algsynth.formats.quantities import Quantity, settle_units
from algsynth.formats.tables import Table
from algsynth.formats.units import split_unit
from algsynth.model.fields import MAX_ROWS
from algsynth.model.task import Task

_SUMMARY = re.compile(r"(totals?|sum|mean|average|avg|median|min|max|std)\W*", re.IGNORECASE)
_RATES = {"velocity": VELOCITY, "acceleration": ACCELERATION}
_LAYOUT_NOTES = {
    "x1": "The body's origin is (x1, y1), and its x axis points at (x2, y2).",
    "cos": "Each (cos, sin) is a direction, and was scaled to length 1.",
}


def task_from_table(
    table: Table,
    names: str | Sequence[str] | None,
    angle_unit: str | None,
    length_unit: str | None,
) -> Task:
    if len(table.rows) > MAX_ROWS:
        raise InputError(f"the table has more than {MAX_ROWS:,} rows")
    columns = assign_columns(table, names)
    rows = [_quantities(row.line, row.cells, columns) for row in table.rows]
    units = settle_units([q for row in rows for q in row], table.remarks, angle_unit, length_unit)
    noun = "pair" if rows[0][0].role in PAIR else "pose"
    document = units.keys | {f"{noun}s": [_entry(row) for row in rows]}
    try:
        task = Task.from_dict(document | {"kind": "function" if noun == "pair" else "motion"})
    except InputError as error:
        found = re.match(rf"{noun} ([0-9]+): ", str(error))
        if found is None:
            raise
        raise error.within(f"line {table.rows[int(found[1]) - 1].line}") from None
    source = "--columns" if names is not None else "the header" if table.header else "no header"
    statement = (
        f"Read {len(rows)} {noun}{'s' * (len(rows) > 1)} from the columns"
        f" {', '.join(map(_described, columns))} ({source}){units.statement}."
    )
    notes = [_LAYOUT_NOTES[column.role] for column in columns if column.role in _LAYOUT_NOTES]
    if names is None and table.header is None:
        for line, text in table.remarks[:50]:
            if mentions_angle(text):
                notes.append(f"Warning: line {line} is not read as a header; see --columns.")
                break
    return replace(task, reading=(statement, *notes, *table.notes, *units.notes, *task.reading))


def _described(column: Column) -> str:
    if column.role not in UNUSED:
        return column.role
    return f"{quoted(column.heading) if column.heading else column.role} (not used)"


def _quantities(line: int, cells: Sequence[str], columns: Sequence[Column]) -> list[Quantity]:
    """The row's numbers with their units. Only a whole velocity or acceleration may be blank."""
    filled = {column.role for cell, column in zip(cells, columns, strict=True) if cell}
    optional = {role for group in _RATES.values() if filled.isdisjoint(group) for role in group}
    quantities = []
    for cell, column in zip(cells, columns, strict=True):
        if not cell:
            # A row that lacks its index or time may have lost some other cell.
            if column.role not in optional and column.role not in ("label", "skip"):
                raise InputError(f"line {line}: {column.role}: the cell is empty or missing")
        elif column.role in UNUSED:
            if column.role != "skip" and _SUMMARY.fullmatch(cell) and cell is cells[0]:
                raise InputError(f"line {line}: the row {quoted(cell)} is a summary; remove it")
        else:
            quantities.append(Quantity(line, column.role, *split_unit(cell), column.unit))
    return quantities


def _entry(row: Sequence[Quantity]) -> dict[str, Any]:
    entry: dict[str, Any] = {quantity.role: quantity.text for quantity in row}
    for key, roles in _RATES.items():
        if roles[0] in entry:
            entry[key] = [entry.pop(role) for role in roles]
    return entry
