"""A table as a task, of whichever kind reads its columns."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from algsynth.data.fields import MAX_ROWS
from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.grids.cells import Row, is_summary
from algsynth.formats.notation.numbers import estimate, negated, read_cell
from algsynth.formats.notation.units import MILLIMETRES
from algsynth.formats.tables.remarks import TableRemark, other_doubts, stated_clockwise
from algsynth.formats.tables.table import InputTable
from algsynth.formats.task_tables.bare_columns import bare_cautions
from algsynth.formats.task_tables.column_remarks import remarks_in
from algsynth.formats.task_tables.columns import assign_columns
from algsynth.formats.task_tables.layouts import TaskTable, sampled, task_tables
from algsynth.formats.task_tables.quantities import Quantity, Units, settle_units
from algsynth.formats.task_tables.roles import UNUSED, TaskColumn
from algsynth.model.task import Task
from algsynth.words import counted

_MOST_SUMMED = 200


def task_from_table(
    table: InputTable,
    names: str | Sequence[str] | None,
    angle_unit: str | None,
    length_unit: str | None,
) -> Task:
    if len(table.rows) > MAX_ROWS:
        raise InputError(f"the table has more than {MAX_ROWS:,} rows")
    kind, columns = assign_columns(table, names)
    reader = task_tables()[kind]
    noun, notes = reader.noun, [reader.notes[c.role] for c in columns if c.role in reader.notes]
    remarks = remarks_in(table, columns)
    for remark, cause in other_doubts(remarks, poses=reader.of_body):
        if names is None:
            roles = ",".join(column.role for column in columns)
            raise remark.error(
                f"{cause}; to read the numbers as they stand, give --columns {roles}"
            )
        notes.append(remark.warning(f"{cause}; they were read as they stand"))
    rows = [_quantities(row, columns, reader) for row in table.rows]
    rows = reader.completed(rows, columns, table, notes)
    quantities = [quantity for row in rows for quantity in row]
    _turn_counter_clockwise(quantities, columns, remarks, notes, reader)
    units = Units()
    reader.measure(quantities, units)
    settle_units(quantities, remarks, angle_unit, length_unit, units)
    document = reader.document(rows, units.keys.get("angle_unit", "deg"))
    try:
        task = Task.from_dict({**units.keys, **document, "kind": kind})
    except InputError as error:
        found = re.match(rf"{noun} ([0-9]+): (\w*)", str(error))
        if found is None:
            raise
        row = rows[int(found[1]) - 1]
        line = next((q.line for q in row if q.role == found[2]), row[0].line)
        raise error.within(f"line {line}") from None
    source = "--columns" if names is not None else "the header" if table.header else "no header"
    statement = (
        f"Read {counted(len(rows), noun)} from the columns"
        f" {', '.join(map(_described, columns))} ({source}){units.statement}."
    )
    notes += reader.cautions(task, table, columns, named=names is not None)
    if names is None and table.header is None:
        notes += bare_cautions(table, [column.role for column in columns])
    if names is None and columns[0].heading == "#" and any("." in c[:-1] for c in table.column(0)):
        notes.append("Warning: the # was taken to head the first column, which was not used.")
    if _ends_in_a_total(table, columns):
        notes.append("Warning: the last row is the sum of the others. It was read like them.")
    return replace(task, reading=(statement, *notes, *table.notes, *units.notes, *task.reading))


def _described(column: TaskColumn) -> str:
    if column.role in UNUSED:
        return f"{quoted(column.heading) if column.heading else column.role} (not used)"
    if re.sub("_[ijkn]$", "", column.name) in ("", column.role):
        return column.role
    return f"{quoted(column.heading)} as {column.role}"


def _turn_counter_clockwise(
    quantities: Sequence[Quantity],
    columns: Sequence[TaskColumn],
    remarks: Sequence[TableRemark],
    notes: list[str],
    reader: TaskTable,
) -> None:
    """Changes the sign of angles that a heading or a remark makes positive clockwise."""
    roles = reader.roles
    turns = {q.role for q in quantities if roles[q.role].signed and q.unit not in MILLIMETRES}
    senses = {column.role: column.clockwise for column in columns if column.role in turns}
    source = "the heading"
    # A body's rates turn as its angle does.
    for rate in (role for role in turns if roles[role].measure == "angular rate"):
        senses[rate] = senses.get("angle") if senses[rate] is None else senses[rate]
    if None in senses.values():
        may_turn = reader.of_body or bool(remarks and all(_falls(quantities, r) for r in turns))
        said = stated_clockwise(remarks, notes, may_turn=may_turn)
        if said:
            source = said.place
            senses = {role: sense is not False for role, sense in senses.items()}
    if clockwise := [role for role, sense in senses.items() if sense]:
        for quantity in quantities:
            if quantity.role in clockwise:
                quantity.text = negated(quantity.text)
        notes.append(
            f"Clockwise is positive, as {source} says, so the sign of {' and '.join(clockwise)}"
            " was changed: results are counter-clockwise."
        )


def _falls(quantities: Sequence[Quantity], role: str) -> bool:
    """Whether a column turns clockwise as it stands."""
    values = sampled([[quantity.text for quantity in quantities if quantity.role == role]])
    return len(values) > 1 and all(after < before for before, after in pairwise(values))


def _quantities(row: Row, columns: Sequence[TaskColumn], reader: TaskTable) -> list[Quantity]:
    """The row's numbers with their units. Only a whole optional group may be blank."""
    filled = {column.role for cell, column in zip(row.cells, columns, strict=True) if cell}
    optional = {role for _, group in reader.optional if filled.isdisjoint(group) for role in group}
    optional.update(reader.extras, ("label", "skip"))
    quantities = []
    for index, (cell, column) in enumerate(zip(row.cells, columns, strict=True)):
        line = row.line_of(index)
        if not cell:
            # A row that lacks its index or time may have lost some other cell.
            if column.role not in optional:
                raise InputError(f"line {line}: {column.role}: the cell is empty or missing")
        elif column.role in UNUSED:
            # Further along the row, "min" and "max" are notes on a pose.
            note = column.role == "skip" or (index and cell.lower().startswith(("min", "max")))
            if not note and is_summary(cell):
                raise InputError(f"line {line}: the row {quoted(cell)} is a summary; remove it")
        else:
            try:
                text, unit = read_cell(cell, column.unit)
            except InputError as error:
                raise error.within(f"line {line}: {column.role}") from None
            measure = reader.roles[column.role].measure
            quantities.append(Quantity(line, column.role, measure, text, unit, column.unit))
    return quantities


def _ends_in_a_total(table: InputTable, columns: Sequence[TaskColumn]) -> bool:
    if not 4 <= len(table.rows) <= _MOST_SUMMED:
        return False
    for index in (k for k, column in enumerate(columns) if column.role not in UNUSED):
        try:
            *others, last = (estimate(read_cell(cell)[0]) for cell in table.column(index))
        except InputError:
            return False
        if not last or not math.isclose(sum(others), last, rel_tol=1e-4):
            return False
    return True
