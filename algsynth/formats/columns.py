"""What each column of a task's table holds: by its heading, by `--columns`, or by its numbers."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.exact.numbers import read_number
from algsynth.formats.cells import is_numeric
from algsynth.formats.headings import split_heading
from algsynth.formats.tables import Table, counts_rows
from algsynth.formats.units import split_unit, standard_unit
from algsynth.model.angles import ANGLE_UNITS
from algsynth.model.fields import unknown

VELOCITY, ACCELERATION = ("vx", "vy", "omega"), ("ax", "ay", "angular_acceleration")
POSE, COS_SIN, POINTS = ("x", "y", "angle"), ("x", "y", "cos", "sin"), ("x1", "y1", "x2", "y2")
PAIR = ("input", "output", "u", "v")
UNUSED = ("index", "label", "time", "skip")

_ANGLE = r"(?:angle|ang|theta|th|(?:var)?phi|psi|alpha|beta|gamma|rot(?:ation)?|orientation)"
_AXIS_NAMES = {
    "{0}": "{0}|{0}(?:pos(?:ition)?|coord(?:inate)?)|(?:pos(?:ition)?|p|t){0}",
    "{0}1": "{0}[1a]|p1{0}",
    "{0}2": "{0}[2b]|p2{0}",
    "v{0}": "(?:v|vel(?:ocity)?|dot){0}|{0}(?:dot|vel(?:ocity)?)|d{0}dt",
    "a{0}": "(?:a|acc(?:el(?:eration)?)?|ddot){0}|{0}(?:ddot|dotdot|acc(?:el(?:eration)?)?)",
}
# Patterns for a name from `split_heading` without its underscores.
_NAMES = {role.format(a): name.format(a) for a in "xy" for role, name in _AXIS_NAMES.items()} | {
    "angle": rf"{_ANGLE}(?:angle|z)?|angle{_ANGLE}|heading|yaw|rz|winkel",
    "tan_half": r"tanhalf",
    "cos": rf"cos(?:ine)?{_ANGLE}?",
    "sin": rf"sine?{_ANGLE}?",
    "omega": rf"omegaz?|wz?|(?:angular|{_ANGLE})(?:vel(?:ocity)?|speed|rate|dot)"
    rf"|(?:v|vel(?:ocity)?|dot){_ANGLE}|d{_ANGLE}dt",
    "angular_acceleration": rf"(?:angular|{_ANGLE})(?:acc(?:el(?:eration)?)?|ddot|dotdot)"
    rf"|(?:a|acc(?:el(?:eration)?)?|ddot){_ANGLE}|omegadot|dotomega|aomega|aw",
    "input": rf"in(?:put)?{_ANGLE}{{0,2}}|{_ANGLE}in(?:put)?|theta2",
    "output": rf"out(?:put)?{_ANGLE}{{0,2}}|{_ANGLE}out(?:put)?|theta4",
    "u": r"u",
    "v": r"v",
    "index": r"#|[ijkn]|index|idx|id|no|nr|num(?:ber)?|row|step|frame|unnamed0"
    r"|(?:pose|position|pos|point|pair)(?:#|no|nr|id|index|num(?:ber)?)?",
    "label": r"label|name|notes?|comments?|remarks?|description",
    "time": r"t|time",
    "skip": r"skip|ignore",
}
_ROLE = re.compile("|".join(f"(?P<{role}>{name})" for role, name in _NAMES.items()))
# The papers' names for the position of a pose, which mean that only as a pair.
_POSITIONS = (("a", "b"), ("d1", "d2"))
_SAMPLE = 200
# How far rounding may take bare columns from cos^2 + sin^2 = 1, or from a constant distance.
_FIT = 0.02


class Column(NamedTuple):
    role: str
    unit: str | None = None
    heading: str = ""


def is_heading(cell: str) -> bool:
    return _role(split_heading(cell)[0]) is not None


def _role(name: str) -> str | None:
    """A subscript, as in x_i, does not matter."""
    found = _ROLE.fullmatch(re.sub(r"(?<=.)_[ijkn]$|(?<=[a-z])_?0$", "", name).replace("_", ""))
    return found.lastgroup if found else None


def mentions_angle(text: str) -> bool:
    return any(_role(split_heading(word)[0]) == "angle" for word in re.findall(r"\w+", text[:500]))


def assign_columns(table: Table, given: str | Sequence[str] | None) -> list[Column]:
    if given is not None:
        names = given.split(",") if isinstance(given, str) else list(given)
        try:
            return _checked(_from_option(table, names))
        except InputError as error:
            raise error.within("--columns") from None
    if table.header is None:
        return [Column(role) for role in _from_numbers(table)]
    try:
        return _checked(_from_header(table, table.header))
    except InputError as error:
        raise InputError(
            f"line {table.header_line}: {error} (--columns names the columns in order,"
            " with skip for one to leave out)"
        ) from None


def _from_option(table: Table, names: Sequence[str]) -> list[Column]:
    width = len(table.rows[0].cells)
    if len(names) != width:
        raise InputError(
            f"it names {len(names)} columns and the table has {width}; write skip to leave one out"
        )
    columns = []
    for given, heading in zip(names, table.header or [""] * width, strict=True):
        name, unit = split_heading(str(given))
        role = _role(name) if name else "skip"
        if role is None:
            raise unknown("column", given, _NAMES)
        columns.append(Column(role, unit or split_heading(heading)[1], heading))
    return columns


def _from_header(table: Table, header: Sequence[str]) -> list[Column]:
    names = [split_heading(heading) for heading in header]
    roles = [_role(name) for name, _ in names]
    for index, heading in enumerate(header):
        if (marked := standard_unit(heading)) in ANGLE_UNITS:  # headed by its unit alone
            names[index], roles[index] = ("angle", marked), "angle"
    for x, y in _POSITIONS:
        if "x" not in roles and {x, y} <= {name for name, _ in names}:
            roles = [
                {x: "x", y: "y"}.get(n, role) for (n, _), role in zip(names, roles, strict=True)
            ]
    columns = []
    for index, (heading, (name, unit), role) in enumerate(zip(header, names, roles, strict=True)):
        cells = [row.cells[index] for row in table.rows]
        if name == "alpha" and "ax" in roles and "angular_acceleration" not in roles:
            role = "angular_acceleration" if roles.count("angle") > 1 else role
        if role is None and not any(is_numeric(c) or re.match(r"[(\[][-+.0-9]", c) for c in cells):
            role = "label"
        if role is None and (counts_rows(cells) or (not heading and index == 0)):
            role = "index"
        if role is None:
            raise unknown("column", heading, _NAMES)
        columns.append(Column(role, unit, heading))
    return columns


def _checked(columns: list[Column]) -> list[Column]:
    roles = [column.role for column in columns if column.role not in UNUSED]
    for role, count in Counter(roles).items():
        if count > 1:
            named = [quoted(c.heading or role) for c in columns if c.role == role]
            raise InputError(f"the columns {' and '.join(named[:2])} both give {role}")
    groups: list[Sequence[str]]
    if roles and set(roles) <= set(PAIR):
        groups = [("u" if "u" in roles else "input", "v" if "v" in roles else "output")]
    else:
        layouts = (POSE, ("x", "y", "tan_half"), COS_SIN, POINTS)
        groups = [max(layouts, key=lambda layout: len(set(layout) & set(roles)))]
        if set(roles) & {*VELOCITY, *ACCELERATION}:
            groups += [VELOCITY, ACCELERATION] if set(roles) & set(ACCELERATION) else [VELOCITY]
    needed = [role for group in groups for role in group]
    if missing := [role for role in needed if role not in roles]:
        raise InputError(f"no column gives {', '.join(missing)}")
    if extra := [role for role in roles if role not in needed]:
        raise InputError(f"the column {extra[0]} does not go with {', '.join(groups[0])}")
    return columns


def _from_numbers(table: Table) -> list[str]:
    """The one layout that bare columns fit."""
    every = list(zip(*(row.cells for row in table.rows), strict=True))
    numeric = [k for k, cells in enumerate(every) if any(map(is_numeric, cells))]
    columns = [every[k] for k in numeric]
    layouts = _layouts(columns)
    if counts_rows(columns[0]):
        indexed = [("input", "output")] if len(columns) == 3 else _layouts(columns[1:])
        layouts += [("index", *layout) for layout in indexed]

    def placed(layout: Sequence[str]) -> list[str]:
        roles = dict(zip(numeric, layout, strict=True))
        return [roles.get(k, "label") for k in range(len(every))]

    if len(layouts) == 1:
        return placed(layouts[0])
    if layouts:
        options = " or ".join(f"--columns {','.join(placed(layout))}" for layout in layouts)
        raise InputError(
            f"the {len(columns)} columns have no header and fit more than one layout;"
            f" give {options}"
        )
    counts = [sum(bool(row.cells[k]) for k in numeric) for row in table.rows]
    usual = Counter(counts).most_common(1)[0][0]
    for row, count in zip(table.rows, counts, strict=True):
        if count != usual:
            raise InputError(f"line {row.line}: it has {count} numbers and other rows have {usual}")
    rates = (*POSE, *VELOCITY, *ACCELERATION)
    examples = {2: PAIR[:2], 4: POINTS, 6: rates[:6], 9: rates}
    example = examples.get(len(columns)) or (*POSE, *["skip"] * (len(columns) - 3))[: len(columns)]
    raise InputError(
        f"the {len(columns)} columns have no header, and their numbers do not show what they"
        f" hold; name them with --columns, as in --columns {','.join(placed(example))}"
    )


def _layouts(columns: Sequence[Sequence[str]]) -> list[tuple[str, ...]]:
    if len(columns) == 3:
        return [POSE]
    if len(columns) in (6, 9):
        # Full columns could be anything, such as poses in space; gaps three wide are rates.
        filled = {tuple(map(bool, row)) for row in zip(*columns, strict=True)}
        patterns = {(True,) * n + (False,) * (len(columns) - n) for n in (3, 6, len(columns))}
        if len(filled) > 1 and filled <= patterns:
            return [(*POSE, *VELOCITY, *ACCELERATION)[: len(columns)]]
    if len(columns) != 4:
        return []
    try:
        values = [
            [float(read_number(split_unit(c)[0]).ball()) for c in k[:_SAMPLE]] for k in columns
        ]
    except InputError:
        return []
    rows = list(zip(*values, strict=True))
    spans = [math.hypot(c - a, d - b) for a, b, c, d in rows]
    fits = {
        COS_SIN: all(abs(math.hypot(c, d) - 1) <= _FIT for _, _, c, d in rows),
        POINTS: len(rows) > 2 and max(spans) - min(spans) < _FIT * max(spans),
    }
    return [layout for layout, fit in fits.items() if fit]
