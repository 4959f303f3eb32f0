"""What each column of a task's table holds: by its heading, by `--columns`, or by its numbers."""

import re
from collections import Counter
from collections.abc import Sequence

from algsynth.data.fields import unknown
from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.bare_columns import bare_roles
from algsynth.formats.cells import is_numeric
from algsynth.formats.remarks import Remark
from algsynth.formats.roles import (
    ACCELERATION,
    LAYOUTS,
    NAMES,
    PAIR,
    POSE,
    UNUSED,
    VELOCITY,
    Column,
    read_header,
    read_heading,
)
from algsynth.formats.tables import Table, counts_rows
from algsynth.formats.words import ANGLES, any_of, folded

# Motion in a plane keeps its height, and does not tilt.
_HEIGHT = r"(?:d|delta|p|pos|position)?_?z(?:_?[a-z0-9]|_\w+)?|(?:[a-z][0-9]?|\w+_)z"
_TILT = r"roll|pitch|r[xy]"
_ZERO = r"[-+]?0*\.?0*(?:[eE][-+]?[0-9]+)?(?: ?[^\W\d]+|\xb0)?"
_REMARKS = 500
_ORDER = any_of(
    "first second third last before after then order columns? 1st 2nd erste[nr]? zuerst",
    "spalten? reihenfolge colonnes? premiere columnas? primera",
)


def assign_columns(table: Table, given: str | Sequence[str] | None) -> list[Column]:
    if given is not None:
        names = given.split(",") if isinstance(given, str) else list(given)
        try:
            return _checked(_from_option(table, names))
        except InputError as error:
            raise error.within("--columns") from None
    if table.header is None:
        roles = bare_roles(table)
        _refuse_names_down_the_side(table, roles)
        _refuse_disputes(table, roles)
        return [Column(role) for role in roles]
    try:
        columns = _checked(_from_header(table, table.header))
    except InputError as error:
        hint = " (--columns names the columns in order, with skip for one to leave out)"
        raise InputError(
            f"line {table.header_line}: {error}{'' if '--columns' in str(error) else hint}"
        ) from None
    _refuse_disputes(table, [column.role for column in columns])
    return columns


def _refuse_names_down_the_side(table: Table, roles: Sequence[str]) -> None:
    for row in table.rows[:_REMARKS] if roles[0] == "label" else ():
        label = row.cells[0]
        if read_heading(label).role in (*POSE, *PAIR[:2]) and label.lower() not in ("in", "out"):
            raise InputError(
                f"line {row.line}: {quoted(label)} may name a row of a transposed table; name every"
                f" row by its role or, if it is a label, give --columns {','.join(roles)}"
            )


def _refuse_disputes(table: Table, roles: Sequence[str]) -> None:
    first = table.rows[0]
    notes = [(first.line, c) for c, role in zip(first.cells, roles, strict=True) if role == "label"]
    for line, text in (*table.remarks[:_REMARKS], *notes):
        if line != table.header_line and _disputes(text[:500], roles, bare=table.header is None):
            raise Remark(line, text).error(
                "may say what the columns hold; name them with --columns, as in"
                f" --columns {','.join(roles)}"
            )


def _disputes(remark: str, roles: Sequence[str], *, bare: bool) -> bool:
    """Whether a remark names other columns than `roles`, or another order of them."""
    text = re.sub(r"(first|last) pos\w+|crank.rocker", "", folded(remark))
    if not bare and not re.search(r"\b(?:columns?|order)\b", text):
        return False
    # Short words such as "in", "u" and "w" are headings, but not in a sentence.
    found = re.findall(r"\b(?:[xy][12]?|[^\W\d]{3,}|[\u03b1-\u03c9])\b", text)
    named = [role for word in found if (role := read_heading(word).role) and role not in UNUSED]
    order = [roles.index(role) for role in dict.fromkeys(named) if role in roles]
    every = len(order) == sum(role not in UNUSED for role in roles)
    if not bare:
        return every and order != sorted(order)
    if {"input", "output"} <= set(named) or re.search(r"\bx\W+y\W+z\b|\bxyz\b", text):
        return True
    if order != sorted(order):  # "angle in degrees, x and y in mm" speaks only of units.
        return bool(re.search(_ORDER, text)) or "x and y in" not in text
    subject = re.compile(rf"{ANGLES}|\b(?:time|x|y)\b")
    clauses = re.split(r"[,;.]", text)
    return not every and any(subject.search(c) and re.search(_ORDER, c) for c in clauses)


def _from_option(table: Table, names: Sequence[str]) -> list[Column]:
    width = len(table.rows[0].cells)
    if len(names) != width:
        raise InputError(
            f"it names {len(names)} columns and the table has {width}; write skip to leave one out"
        )
    columns = []
    for given, heading in zip(names, table.header or [""] * width, strict=True):
        column, own = read_heading(str(given).strip() or "skip"), read_heading(heading)
        if not column.role:
            raise unknown("column", given, NAMES)
        sense = own.clockwise if column.clockwise is None else column.clockwise
        unit = column.unit or own.unit
        columns.append(column._replace(unit=unit, heading=heading, name=own.name, clockwise=sense))
    return columns


def _from_header(table: Table, header: Sequence[str]) -> list[Column]:
    columns = read_header(header)
    poses = any(column.role == "x" for column in columns)
    for index, column in enumerate(columns):
        cells = [row.cells[index] for row in table.rows]
        # Beside poses, "crank" or "driver" may head a column of words.
        if not column.role or (poses and column.role in PAIR and not any(map(is_numeric, cells))):
            columns[index] = column._replace(role=_unused(column, cells, index))
    return columns


def _unused(column: Column, cells: Sequence[str], index: int) -> str:
    """The role of a column with an unknown heading, if its cells show that it can be left out."""
    if not any(is_numeric(cell) or re.match(r"[(\[][-+.0-9]", cell) for cell in cells):
        return "label"
    level = all(re.fullmatch(_ZERO, cell) for cell in cells)
    if re.fullmatch(_HEIGHT, column.name):
        if level or (len(cells) > 1 and len(set(cells)) == 1):
            return "skip"
        raise InputError(f"the column {quoted(column.heading)} varies, so the motion is not planar")
    if level and re.fullmatch(_TILT, column.name):
        return "skip"
    if counts_rows(cells) or (not column.heading and index == 0):
        return "index"
    raise unknown("column", column.heading, NAMES)


def _checked(columns: list[Column]) -> list[Column]:
    roles = [column.role for column in columns if column.role not in UNUSED]
    if roles == ["angle", "angle"]:
        pair = iter(PAIR)
        names = ",".join(next(pair) if c.role == "angle" else "skip" for c in columns)
        raise InputError(
            f"two angles may be an input and an output, in either order; give --columns {names}"
            " if the first is the input"
        )
    for role, count in Counter(roles).items():
        if count > 1:
            named = [quoted(c.heading or role) for c in columns if c.role == role]
            raise InputError(f"the columns {' and '.join(named[:2])} both give {role}")
    groups: list[Sequence[str]]
    if roles and set(roles) <= set(PAIR):
        groups = [("u" if "u" in roles else "input", "v" if "v" in roles else "output")]
    else:
        groups = [max(LAYOUTS, key=lambda layout: len(set(layout) & set(roles)))]
        if set(roles) & {*VELOCITY, *ACCELERATION}:
            groups += [VELOCITY, ACCELERATION] if set(roles) & set(ACCELERATION) else [VELOCITY]
    needed = [role for group in groups for role in group]
    if missing := [role for role in needed if role not in roles]:
        raise InputError(f"no column gives {', '.join(missing)}")
    if extra := [role for role in roles if role not in needed]:
        raise InputError(f"the column {extra[0]} does not go with {', '.join(groups[0])}")
    return columns
