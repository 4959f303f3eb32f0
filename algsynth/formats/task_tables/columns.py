"""What each column of a task's table holds: by its heading, by `--columns`, or by its numbers."""

import re
from collections.abc import Callable, Sequence
from difflib import get_close_matches
from functools import partial

from algsynth.data.angles import ANGLE_UNITS
from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.grids.cells import is_numeric
from algsynth.formats.notation.units import MILLIMETRES
from algsynth.formats.notation.words import ANGLES, any_of, folded
from algsynth.formats.tables.remarks import TableRemark
from algsynth.formats.tables.table import InputTable, counts_rows
from algsynth.formats.task_tables.bare_columns import bare_roles
from algsynth.formats.task_tables.layouts import TaskTable, any_role, task_tables
from algsynth.formats.task_tables.roles import UNUSED, TaskColumn, read_heading

_REMARKS = 500
_SUGGESTED = 4
_ORDER = any_of(
    "first second third last before after then order columns? 1st 2nd erste[nr]? zuerst",
    "spalten? reihenfolge colonnes? premiere columnas? primera",
)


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
        kind, roles = bare_roles(table)
        _refuse_names_down_the_side(table, roles)
        _refuse_numbers_as_header(table, roles)
        _refuse_disputes(table, kind, roles)
        return kind, [TaskColumn(role) for role in roles]
    try:
        kind, columns = _best_reading(table.header, partial(_from_header, table, table.header))
    except InputError as error:
        hint = " (--columns names the columns in order, with skip for one to leave out)"
        raise InputError(
            f"line {table.header_line}: {error}{'' if '--columns' in str(error) else hint}"
        ) from None
    roles = [column.role for column in columns]
    if doubt := task_tables()[kind].doubt(columns, table):
        confirmed = ",".join("skip" if role in UNUSED else role for role in roles)
        raise InputError(f"{doubt}, give --columns {confirmed}")
    _refuse_disputes(table, kind, roles)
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


def _refuse_names_down_the_side(table: InputTable, roles: Sequence[str]) -> None:
    usual = {role for reader in task_tables().values() for role in reader.layouts[0]}
    for row in table.rows[:_REMARKS] if roles[0] == "label" else ():
        label = row.cells[0]
        measured = read_heading(label, {}).unit in (*ANGLE_UNITS, *MILLIMETRES) and "(" in label
        if measured or (any_role(label) in usual and label.lower() not in ("in", "out")):
            raise InputError(
                f"line {row.line}: {quoted(label)} may name a row of a transposed table; name every"
                f" row by its role or, if it is a label, give --columns {','.join(roles)}"
            )


def _refuse_numbers_as_header(table: InputTable, roles: Sequence[str]) -> None:
    """pandas heads its columns 0, 1, 2, and a transposed table numbers its poses from 1."""
    first = table.rows[0]
    cells = [cell for cell, role in zip(first.cells, roles, strict=True) if role not in UNUSED]
    # A row's own label is a letter or has a number, and a corner is empty or a word.
    corner = roles[0] == "label" and not re.search(r"[0-9]|^.$", first.cells[0])
    counted = [[str(start + k) for k in range(len(cells))] for start in range(1 + corner)]
    if cells in counted and len(table.rows) > 1:
        raise InputError(
            f"line {first.line}: {', '.join(cells)} may only number the columns; write their names"
            f" there or, if it is a row like the others, give --columns {','.join(roles)}"
        )


def _refuse_disputes(table: InputTable, kind: str, roles: Sequence[str]) -> None:
    first, bare = table.rows[0], table.header is None
    notes = [(first.line, c) for c, role in zip(first.cells, roles, strict=True) if role == "label"]
    for line, text in (*table.remarks[:_REMARKS], *notes):
        if line != table.header_line and _disputes(text[:500], kind, roles, bare=bare):
            raise TableRemark(line, text).error(
                "may say what the columns hold; name them with --columns, as in"
                f" --columns {','.join(roles)}"
            )


def _disputes(remark: str, kind: str, roles: Sequence[str], *, bare: bool) -> bool:
    """Whether a remark names other columns than `roles`, or another order of them."""
    text = re.sub(r"(first|last) pos\w+|crank.rocker", "", folded(remark))
    if not bare and not re.search(r"\b(?:columns?|order)\b", text):
        return False
    # Short words such as "in", "u" and "w" are headings, but not in a sentence.
    found = re.findall(r"\b(?:[xy][12]?|[^\W\d]{3,}|[\u03b1-\u03c9])\b", text)
    own = task_tables()[kind].roles
    meant = (read_heading(word, own).role or any_role(word) for word in found)
    named = [role for role in meant if role and role not in UNUSED]
    order = [roles.index(role) for role in dict.fromkeys(named) if role in roles]
    every = len(order) == sum(role not in UNUSED for role in roles)
    if not bare:
        return every and order != sorted(order)
    layouts = (layout for reader in task_tables().values() for layout in reader.layouts)
    foreign = set(named) - own.keys()
    if any(foreign.issuperset(layout) for layout in layouts) or re.search(
        r"\bx\W+y\W+z\b|\bxyz\b", text
    ):
        return True
    if order != sorted(order):  # "angle in degrees, x and y in mm" speaks only of units.
        return bool(re.search(_ORDER, text)) or "x and y in" not in text
    subject = re.compile(rf"{ANGLES}|\b(?:time|x|y)\b")
    clauses = re.split(r"[,;.]", text)
    return not every and any(subject.search(c) and re.search(_ORDER, c) for c in clauses)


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
    columns = reader.header([read_heading(heading, reader.roles) for heading in header])
    return [
        column._replace(role=column.role or _other_role(column, table, index, reader))
        for index, column in enumerate(columns)
    ]


def _other_role(column: TaskColumn, table: InputTable, index: int, reader: TaskTable) -> str:
    """For a heading that is not this kind's: an unused role, or else another kind's."""
    cells = [row.cells[index] for row in table.rows]
    if not any(is_numeric(cell) or re.match(r"[(\[][-+.0-9]", cell) for cell in cells):
        return "label"
    if reader.skips(column, cells):
        return "skip"
    if (role := any_role(column.heading)) and role not in reader.roles:
        return role
    if counts_rows(cells) or (not column.heading and index == 0):
        return "index"
    raise _unknown_column(column.heading, reader)
