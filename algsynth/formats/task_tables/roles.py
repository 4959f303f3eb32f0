"""What a column of a task's table holds, and how its heading says so."""

import re
from collections.abc import Mapping
from typing import Literal, NamedTuple

from algsynth.formats.notation.headings import ARROWS, split_heading

Measure = Literal["position", "length", "linear rate", "angle", "angular rate", "ratio"]
"""A position is a length along an axis. Only its unit may be stated in a remark."""

ANGLE = r"(?:angle|ang|theta|th|(?:var)?phi|psi|alpha|beta|gamma|rot(?:ation)?|orientation)"
"""The usual names of an angle."""
UNUSED = {
    "index": r"#|[ijkn]|index|idx|id|no|nr|num(?:ber)?|row|step|frame|unnamed0|(?:header)?seq"
    r"|(?:pose|position|pos|point|pair)(?:#|no|nr|id|index|num(?:ber)?)?",
    "label": r"label|name|notes?|comments?|remarks?|description",
    "time": r"t|time|timestamp|(?:header)?stamp|zeit|temps|tiempo",
    "skip": r"skip|ignore",
}
"""The roles that any table may have and no task uses, with their headings."""
_SENSE = re.compile(
    r"(?i)(?<![a-z])(?:(?:positive |\+)?(?:(ccw|(?:counter|anti)[- ]?clockwise)|cw|clockwise)"
    r"(?: positive| ?\+)?)(?=\s*(?:$|[,;()\[\]]))"
)
_ROS = re.compile(r"^field\.(?:(?:pose|position)\.)*")


class Role(NamedTuple):
    headings: str
    """A pattern for a name from `split_heading` without its underscores."""
    measure: Measure
    signed: bool = False
    """Its sign changes if clockwise is positive."""
    displaced: bool = False
    """Headed as in dx or delta x, it is `relative`."""


def axis_name(axis: str) -> str:
    """The headings of a coordinate."""
    return f"{axis}|{axis}(?:pos(?:ition)?|coord(?:inate)?)|(?:pos(?:ition)?|p|t){axis}"


class TaskColumn(NamedTuple):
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


def read_heading(heading: str, roles: Mapping[str, Role]) -> TaskColumn:
    """What a heading says by itself."""
    text = _ROS.sub("", heading).translate(ARROWS)
    sense = _SENSE.search(text)
    if sense:
        text = re.sub(r"[\s,;_]+(?=[)\]]|$)|(?<=[(\[])[\s,;]+", "", _SENSE.sub("", text))
        text = re.sub(r"\(\)|\[\]", "", text)
    name, unit = split_heading(text)
    role, relative = _role(name, roles), False
    if not role and (found := re.match(r"(?:delta|d)_?(.+)", name)):
        moved = _role(found[1], roles)
        if moved in roles and roles[moved].displaced:
            role, relative = moved, True
    if role == "angle" and _ROS.match(heading):
        unit = unit or "rad"  # as every ROS message has it
    return TaskColumn(role, unit, heading, name, sense and not sense[1], relative)


def _role(name: str, roles: Mapping[str, Role]) -> str:
    """A subscript, as in x_i, does not matter."""
    name = re.sub(r"(?<=.)_[ijkn]$|(?<=[a-z])_?0$", "", name).replace("_", "")
    patterns = (*((key, role.headings) for key, role in roles.items()), *UNUSED.items())
    found = re.fullmatch("|".join(f"(?P<{key}>{pattern})" for key, pattern in patterns), name)
    return found.lastgroup or "" if found else ""
