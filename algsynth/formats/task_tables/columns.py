"""What each column of a task's table holds: by its heading, by `--columns`, or by its numbers."""

import re
from collections.abc import Callable, Sequence
from difflib import get_close_matches
from functools import partial

from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.grids.cells import counts_rows, is_numeric
from algsynth.formats.tables.table import InputTable
from algsynth.formats.task_tables.bare_columns import bare_columns
from algsynth.formats.task_tables.column_remarks import refuse_disputes
from algsynth.formats.task_tables.layouts import TaskTable, any_role, task_tables
from algsynth.formats.task_tables.roles import UNUSED, TaskColumn, read_heading

_SUGGESTED = 4
# Headings of some kind's roles that may as well stand over the numbers of the rows.
_NUMBERED = ("q", "quat", "crank", "rocker", "driver", "follower")


def assign_columns(
    table: InputTable, given: str | Sequence[str] | None
) -> tuple[str, list[TaskColumn]]:
    """The kind of task that the table holds, and its columns."""
    if given is not None:
        names = given.split(",") if isinstance(given, str) else list(given)
        try:
            return _best_reading(names, partial(_from_option, table, names))
        except InputError as error:
            raise error.within("--columns") from None
    if table.header is None:
        kind, columns = bare_columns(table)
    else:
        kind, columns = _headed_columns(table, table.header)
    refuse_disputes(table, kind, [column.role for column in columns])
    return kind, columns


def _headed_columns(table: InputTable, header: Sequence[str]) -> tuple[str, list[TaskColumn]]:
    try:
        kind, columns = _best_reading(header, partial(_from_header, table, header))
    except InputError as error:
        hint = " (--columns names the columns in order, with skip for one to leave out)"
        raise InputError(
            f"line {table.header_line}: {error}{'' if '--columns' in str(error) else hint}"
        ) from None
    if doubt := task_tables()[kind].doubt(columns, table):
        confirmed = ",".join("skip" if c.role in UNUSED else c.role for c in columns)
        raise InputError(f"{doubt}, give --columns {confirmed}")
    return kind, columns


def _best_reading(
    headings: Sequence[str], read: Callable[[TaskTable], list[TaskColumn]]
) -> tuple[str, list[TaskColumn]]:
    """Kinds that know more of the headings are tried first. If all fail, the first says why."""
    readers = task_tables()

    def known(kind: str) -> int:
        roles = readers[kind].roles
        return sum(read_heading(str(heading).strip(), roles).role in roles for heading in headings)

    errors = []
    for kind in sorted(readers, key=known, reverse=True):
        try:
            columns = read(readers[kind])
            readers[kind].check(columns)
        except InputError as error:
            errors.append(error)
        else:
            return kind, columns
    raise errors[0]


def _unknown_column(name: str, own: TaskTable) -> InputError:
    """A near spelling of any kind's role is offered, or else the roles of the likeliest kind."""
    roles = {role for reader in task_tables().values() for role in reader.roles} | UNUSED.keys()
    near = get_close_matches(name[:80].lower(), roles - {name.lower()}, 1, 0.75)
    usual = dict.fromkeys(role for layout in own.layouts[:_SUGGESTED] for role in layout)
    hint = f"did you mean '{near[0]}'?" if near else f"the usual ones are {', '.join(usual)}"
    return InputError(f"unknown column {quoted(name)}; {hint}")


def _from_option(table: InputTable, names: Sequence[str], reader: TaskTable) -> list[TaskColumn]:
    width = len(table.rows[0].cells)
    if len(names) != width:
        raise InputError(
            f"it names {len(names)} columns and the table has {width}; write skip to leave one out"
        )
    columns = []
    meant = reader.named([read_heading(str(n).strip() or "skip", reader.roles) for n in names])
    for given, column, heading in zip(names, meant, table.header or [""] * width, strict=True):
        own = read_heading(heading, reader.roles)
        if not (role := column.role or any_role(column.heading)):
            raise _unknown_column(str(given), reader)
        sense = own.clockwise if column.clockwise is None else column.clockwise
        unit = column.unit or own.unit
        columns.append(TaskColumn(role, unit, heading, own.name, sense, column.relative))
    return columns


def _from_header(table: InputTable, header: Sequence[str], reader: TaskTable) -> list[TaskColumn]:
    columns = [read_heading(heading, reader.roles) for heading in header]
    for index, column in enumerate(columns):
        is_spare = not column.role or sum(c.role == column.role for c in columns) > 1
        if is_spare and column.heading.lower() in _NUMBERED and counts_rows(table.column(index)):
            columns[index] = column._replace(role="index")
    return [
        column._replace(role=column.role or _other_role(column, table, index, reader))
        for index, column in enumerate(reader.header(columns))
    ]


def _other_role(column: TaskColumn, table: InputTable, index: int, reader: TaskTable) -> str:
    """For a heading that is not this kind's: an unused role, or else another kind's."""
    cells = table.column(index)
    if not any(is_numeric(cell) or re.match(r"[(\[][-+.0-9]", cell) for cell in cells):
        return "label"
    if reader.skips(column, cells):
        return "skip"
    if (role := any_role(column.heading)) and role not in reader.roles:
        return role
    if counts_rows(cells) or (not column.heading and index == 0):
        return "index"
    raise _unknown_column(column.heading, reader)
