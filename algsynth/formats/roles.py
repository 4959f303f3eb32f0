"""The roles that a column of a task's table can have, and the headings that name them."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from algsynth.data.angles import ANGLE_UNITS
from algsynth.errors import InputError
from algsynth.formats.headings import split_heading
from algsynth.formats.units import standard_unit

VELOCITY, ACCELERATION = ("vx", "vy", "omega"), ("ax", "ay", "angular_acceleration")
POSE, COS_SIN, POINTS = ("x", "y", "angle"), ("x", "y", "cos", "sin"), ("x1", "y1", "x2", "y2")
PAIR = ("input", "output", "u", "v")
POLAR = ("distance", "direction", "angle")
UNUSED = ("index", "label", "time", "skip")
LAYOUTS = (POSE, ("x", "y", "tan_half"), COS_SIN, POINTS, POLAR)
"""The sets of columns that give a pose."""

_ANGLE = r"(?:angle|ang|theta|th|(?:var)?phi|psi|alpha|beta|gamma|rot(?:ation)?|orientation)"
_AXIS_NAMES = {
    "{0}": "{0}|{0}(?:pos(?:ition)?|coord(?:inate)?)|(?:pos(?:ition)?|p|t){0}",
    "{0}1": "{0}[1a]|p1{0}",
    "{0}2": "{0}[2b]|p2{0}",
    "v{0}": "(?:v|vel(?:ocity)?|dot){0}|{0}(?:dot|vel(?:ocity)?)|d{0}dt",
    "a{0}": "(?:a|acc(?:el(?:eration)?)?|ddot){0}|{0}(?:ddot|dotdot|acc(?:el(?:eration)?)?)",
}
# Patterns for a name from `split_heading` without its underscores.
NAMES = {role.format(a): name.format(a) for a in "xy" for role, name in _AXIS_NAMES.items()} | {
    "angle": rf"{_ANGLE}(?:angle|z)?|angle{_ANGLE}|heading|yaw|rz"
    r"|(?:dreh)?winkel|drehung|angulo|angolo|hoek|\u0443\u0433\u043e\u043b|\u89d2\u5ea6",
    "distance": r"distance",
    "direction": r"direction",
    "tan_half": r"tanhalf",
    "cos": rf"cos(?:ine)?{_ANGLE}?",
    "sin": rf"sine?{_ANGLE}?",
    "omega": rf"omegaz?|wz?|(?:angular|{_ANGLE})(?:vel(?:ocity)?|speed|rate|dot)"
    rf"|(?:v|vel(?:ocity)?|dot){_ANGLE}|d{_ANGLE}dt",
    "angular_acceleration": rf"(?:angular|{_ANGLE})(?:acc(?:el(?:eration)?)?|ddot|dotdot)"
    rf"|(?:a|acc(?:el(?:eration)?)?|ddot){_ANGLE}|omegadot|dotomega|aomega|aw",
    "input": rf"in(?:put)?{_ANGLE}{{0,2}}|{_ANGLE}in(?:put)?|theta2"
    rf"|(?:crank|driver){_ANGLE}?|kurbel(?:winkel)?|antrieb|eingang|entree|entrada",
    "output": rf"out(?:put)?{_ANGLE}{{0,2}}|{_ANGLE}out(?:put)?|theta4"
    rf"|(?:rocker|follower){_ANGLE}?|schwinge|abtrieb|ausgang|sortie|salida",
    "u": r"u",
    "v": r"v",
    "index": r"#|[ijkn]|index|idx|id|no|nr|num(?:ber)?|row|step|frame|unnamed0|(?:header)?seq"
    r"|(?:pose|position|pos|point|pair)(?:#|no|nr|id|index|num(?:ber)?)?",
    "label": r"label|name|notes?|comments?|remarks?|description",
    "time": r"t|time|timestamp|(?:header)?stamp|zeit|temps|tiempo",
    "skip": r"skip|ignore",
}
_ROLE = re.compile("|".join(f"(?P<{role}>{name})" for role, name in NAMES.items()))
_SENSE = re.compile(
    r"(?i)(?<![a-z])(?:(?:positive |\+)?(?:(ccw|(?:counter|anti)[- ]?clockwise)|cw|clockwise)"
    r"(?: positive| ?\+)?)(?=\s*(?:$|[,;()\[\]]))"
)
_ROS = re.compile(r"^field\.(?:(?:pose|position)\.)*")
_COORDINATE = re.compile(r"([xy])_?(\w+)|(\w+?)_?([xy])")
_NOT_A_POINT = re.compile(r"d|delta|vel(?:ocity)?|acc\w*|d?dot|err(?:or)?|sigma|std|force|d_?t")


class Column(NamedTuple):
    role: str
    """Empty while it is unknown."""
    unit: str | None = None
    heading: str = ""
    name: str = ""
    """The heading in one spelling, without its unit."""
    clockwise: bool | None = None
    """Which sense is positive, if the heading says so."""
    relative: bool = False
    """The column holds displacements from the first pose."""


def read_heading(heading: str) -> Column:
    """What a heading says by itself."""
    text, sense = _ROS.sub("", heading), _SENSE.search(heading)
    if sense:
        text = re.sub(r"[\s,;_]+(?=[)\]]|$)|(?<=[(\[])[\s,;]+", "", _SENSE.sub("", text))
        text = re.sub(r"\(\)|\[\]", "", text)
    name, unit = split_heading(text)
    role, relative = _role(name), False
    if not role and (found := re.match(r"(?:delta|d)_?(.+)", name)) and _role(found[1]) in POSE:
        role, relative = _role(found[1]), True
    if role == "angle" and _ROS.match(heading):
        unit = unit or "rad"  # as every ROS message has it
    return Column(role, unit, heading, name, sense and not sense[1], relative)


def _role(name: str) -> str:
    """A subscript, as in x_i, does not matter."""
    found = _ROLE.fullmatch(re.sub(r"(?<=.)_[ijkn]$|(?<=[a-z])_?0$", "", name).replace("_", ""))
    return found.lastgroup or "" if found else ""


def is_heading(cell: str) -> bool:
    column = read_heading(cell)
    of_a_point = re.fullmatch(
        r"[a-z][0-9]?[xy]|[xy][a-z]?[0-9]?|[xy]_[^_]+|[^_]+_[xy]", column.name
    )
    return bool(column.role or (of_a_point and cell not in ("by", "my")))


def read_header(header: Sequence[str]) -> list[Column]:
    """What the headings say together."""
    columns = list(map(read_heading, header))
    for rule in _RULES:
        columns = rule(columns)
    return columns


def _roles(columns: Sequence[Column]) -> list[str]:
    return [column.role for column in columns]


def _unit_alone(columns: list[Column]) -> list[Column]:
    """The angles may be headed by their unit."""
    units = [standard_unit(column.heading) for column in columns]
    return [
        column._replace(role="angle", unit=unit) if unit in ANGLE_UNITS else column
        for column, unit in zip(columns, units, strict=True)
    ]


def _named_in_pairs(columns: list[Column]) -> list[Column]:
    """The papers' and textbooks' names for a position, which mean that only as a pair."""
    names = {re.sub(r"_[ijkn]1?$", "", column.name): column for column in columns}
    for meant in (
        {"a": "x", "b": "y"},
        {"d1": "x", "d2": "y"},
        {"p": "distance", "delta": "direction"},
    ):
        if "x" not in _roles(columns) and meant.keys() <= names.keys():
            roles = {names[name]: role for name, role in meant.items()}
            columns = [
                c._replace(role=roles[c], relative=roles[c] == "distance") if c in roles else c
                for c in columns
            ]
    return columns


def _points(columns: list[Column]) -> list[Column]:
    """Two points under any names, as in Ax, Ay, Bx, By; or one point, beside an angle."""
    roles = set(_roles(columns))
    if roles >= set(POINTS) or any(column.name in ("x", "y") for column in columns):
        return columns
    points: dict[str, dict[str, int]] = {}
    for index, column in enumerate(columns):
        if found := _COORDINATE.fullmatch(column.name):
            points.setdefault(found[2] or found[3], {})[found[1] or found[4]] = index
    names = [name for name, axes in points.items() if len(axes) == 2]
    if any(_NOT_A_POINT.fullmatch(n) for n in names if len(n) > 1 or len(names) == 1):
        return columns
    turned = roles & {"angle", "cos", "tan_half"}
    if len(names) > 2 and not turned:
        raise InputError(
            f"the columns give {len(names)} points, and a pose takes two; name two as x1,y1,x2,y2"
            " with --columns, and the others as skip"
        )
    if len(names) != (1 if turned else 2) or ("v" in names and "u" not in names):
        return columns
    if all(len(name) == 1 for name in names):
        names.sort()
    meant = {
        index: axis if turned else f"{axis}{number}"
        for number, name in enumerate(names, 1)
        for axis, index in points[name].items()
    }
    return [
        column._replace(role=meant[k], relative=False) if k in meant else column
        for k, column in enumerate(columns)
    ]


def _alpha_beside_an_angle(columns: list[Column]) -> list[Column]:
    roles = _roles(columns)
    if "ax" not in roles or "angular_acceleration" in roles or roles.count("angle") < 2:
        return columns
    return [c._replace(role="angular_acceleration") if c.name == "alpha" else c for c in columns]


def _direction_alone(columns: list[Column]) -> list[Column]:
    """A distance and a direction give a position only together."""
    if {"distance", "direction"} <= set(_roles(columns)) and "x" not in _roles(columns):
        return columns
    return [c._replace(role="") if c.role in POLAR[:2] else c for c in columns]


_RULES: tuple[Callable[[list[Column]], list[Column]], ...] = (
    _unit_alone,
    _named_in_pairs,
    _points,
    _alpha_beside_an_angle,
    _direction_alone,
)
