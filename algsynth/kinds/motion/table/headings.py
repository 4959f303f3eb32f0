"""The roles that a column of poses can have, and the headings that name them."""

import re
from collections.abc import Callable, Sequence

from algsynth.data.angles import ANGLE_UNITS
from algsynth.errors import InputError
from algsynth.formats.notation.units import standard_unit
from algsynth.formats.task_tables.roles import ANGLE, Role, TaskColumn, axis_name

VELOCITY, ACCELERATION = ("vx", "vy", "omega"), ("ax", "ay", "angular_acceleration")
POSE, COS_SIN, POINTS = ("x", "y", "angle"), ("x", "y", "cos", "sin"), ("x1", "y1", "x2", "y2")
POLAR = ("distance", "direction", "angle")
CRANKS = {"beta": "crank1", "gamma": "crank2"}
"""In the textbooks' dyad equations, alpha is the body's turn and these are its two cranks'."""


def _along(axis: str) -> dict[str, Role]:
    velocity = "(?:v|vel(?:ocity)?|dot){0}|{0}(?:dot|vel(?:ocity)?)|d{0}dt"
    acceleration = "(?:a|acc(?:el(?:eration)?)?|ddot){0}|{0}(?:ddot|dotdot|acc(?:el(?:eration)?)?)"
    return {
        axis: Role(axis_name(axis), "position", displaced=True),
        f"{axis}1": Role(f"{axis}[1a]|p1{axis}", "position"),
        f"{axis}2": Role(f"{axis}[2b]|p2{axis}", "position"),
        f"v{axis}": Role(velocity.format(axis), "linear rate"),
        f"a{axis}": Role(acceleration.format(axis), "linear rate"),
    }


ROLES = {
    **_along("x"),
    **_along("y"),
    "angle": Role(
        rf"{ANGLE}(?:angle|z)?|angle{ANGLE}|(?:coupler|body|link){ANGLE}|theta3|heading|yaw|rz"
        r"|(?:dreh)?winkel|drehung|angulo|angolo|hoek|\u0443\u0433\u043e\u043b|\u89d2\u5ea6",
        "angle",
        signed=True,
        displaced=True,
    ),
    "distance": Role("distance", "position"),
    "direction": Role("direction", "angle", signed=True),
    **{role: Role(f"{role}{ANGLE}?", "angle", signed=True) for role in CRANKS.values()},
    "tan_half": Role("tanhalf", "ratio", signed=True),
    "cos": Role(rf"cos(?:ine)?{ANGLE}?", "ratio"),
    "sin": Role(rf"sine?{ANGLE}?", "ratio", signed=True),
    "omega": Role(
        rf"omegaz?|wz?|(?:angular|{ANGLE})(?:vel(?:ocity)?|speed|rate|dot)"
        rf"|(?:v|vel(?:ocity)?|dot){ANGLE}|d{ANGLE}dt",
        "angular rate",
        signed=True,
    ),
    "angular_acceleration": Role(
        rf"(?:angular|{ANGLE})(?:acc(?:el(?:eration)?)?|ddot|dotdot)"
        rf"|(?:a|acc(?:el(?:eration)?)?|ddot){ANGLE}|omegadot|dotomega|aomega|aw",
        "angular rate",
        signed=True,
    ),
}
_COORDINATE = re.compile(r"([xy])_?(\w+)|(\w+?)_?([xy])")
_NOT_A_POINT = re.compile(
    rf"d|delta|vel(?:ocity)?|acc\w*|d?dot|err(?:or)?|sigma|std|force|d_?t|{ANGLE}|euler|tilt|omega"
    r"|axis|dir(?:ection)?|tangent|normal"
)


def _roles(columns: Sequence[TaskColumn]) -> list[str]:
    return [column.role for column in columns]


def _unit_alone(columns: list[TaskColumn]) -> list[TaskColumn]:
    """The angles may be headed by their unit."""
    units = [standard_unit(column.heading) for column in columns]
    return [
        column._replace(role="angle", unit=unit) if unit in ANGLE_UNITS else column
        for column, unit in zip(columns, units, strict=True)
    ]


def _named_in_pairs(columns: list[TaskColumn]) -> list[TaskColumn]:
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


def _points(columns: list[TaskColumn]) -> list[TaskColumn]:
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
    if "r" in names and any(column.name in ("rz", "r_z") for column in columns):
        return columns  # If rz is a turn, so are rx and ry.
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


def _alpha_beside_an_angle(columns: list[TaskColumn]) -> list[TaskColumn]:
    roles = _roles(columns)
    if "ax" not in roles or "angular_acceleration" in roles or roles.count("angle") < 2:
        return columns
    return [c._replace(role="angular_acceleration") if c.name == "alpha" else c for c in columns]


def crank_turns(columns: list[TaskColumn]) -> list[TaskColumn]:
    """Beside a position and the body's own angle, beta and gamma are the turns of the cranks.

    Beside z they may be Euler angles, and beside phi or psi some books call the body's turn gamma.
    """
    names = [re.sub(r"^(?:delta|d)_?|_[ijkn]1?$", "", column.name) for column in columns]
    turns = [n in CRANKS and c.role == "angle" for n, c in zip(names, columns, strict=True)]
    others = {c.role for c, turn in zip(columns, turns, strict=True) if not turn}
    placed = others & {"x", "distance"} and others & {"angle", "cos", "tan_half"}
    if not (placed or "x2" in others) or {"z", "phi", "varphi", "psi"} & set(names):
        return columns
    return [
        column._replace(role=CRANKS[name], relative=False) if turn else column
        for column, name, turn in zip(columns, names, turns, strict=True)
    ]


def _direction_alone(columns: list[TaskColumn]) -> list[TaskColumn]:
    """A distance and a direction give a position only together."""
    if {"distance", "direction"} <= set(_roles(columns)) and "x" not in _roles(columns):
        return columns
    return [c._replace(role="") if c.role in POLAR[:2] else c for c in columns]


RULES: tuple[Callable[[list[TaskColumn]], list[TaskColumn]], ...] = (
    _unit_alone,
    _named_in_pairs,
    _points,
    _alpha_beside_an_angle,
    _direction_alone,
    crank_turns,
)
"""What the headings say together; applied in this order."""
