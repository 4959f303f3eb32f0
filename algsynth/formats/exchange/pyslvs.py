"""Pyslvs expressions, such as `M[J[R, P[0, 0], L[ground, L1]], ...]`, and the
project files that hold them."""

import cmath
import math
import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from algsynth.analysis.mechanism import GROUND
from algsynth.data.fields import read_numbers, unknown
from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.exchange.linkage import ImportedJoint, ImportedLinkage, JointType
from algsynth.reports.drawn import Drawn

_CRANKS = ("driver", "follower")
_TYPES: dict[str, JointType] = {"R": "R", "P": "P", "RP": "RP"}
_FIELDS = ("A", "P", "L", "color")
_MOST_JOINTS = 200
_COMMENT = re.compile(r"#.*")
_START = re.compile(r"\s*+M\s*+\[")
_JOINT = re.compile(r"\s*+J\s*+\[\s*+(\w++)((?:\s*+,\s*+\w++\s*+\[[^\[\]]*+\])*+)[\s,]*+\]\s*+,?")
_FIELD = re.compile(r"(\w+)\s*\[([^\]]*)\]")
_INPUT = re.compile(r"\binput:[-\s\[]{1,40}+([0-9]{1,3})[-\s,]{1,40}+([0-9]{1,3})\b")
_PROJECT = re.compile(r"""(?m)(?:^|[{,] ?)(?:mechanism|pyslvs_ver): """)


def is_expression(text: str) -> bool:
    return bool(_START.match(_COMMENT.sub("", text)))


def _project_expression(text: str) -> str | None:
    """The mechanism of a project that Pyslvs saved as YAML; None for any other text."""
    if not _PROJECT.search(text):
        return None
    import yaml

    try:
        # Nodes only: nothing in the file is constructed, and no alias is expanded.
        root = yaml.compose(text, yaml.SafeLoader)
    except (yaml.YAMLError, RecursionError) as error:
        if "pyslvs_ver" not in text and not re.search(r"mechanism: .?M\[", text):
            return None
        mark = getattr(error, "problem_mark", None)
        place = f"line {mark.line + 1}: " if mark else ""
        raise InputError(f"{place}the Pyslvs project is not valid YAML") from None
    if not isinstance(root, yaml.MappingNode):
        return None
    found = [value.value for key, value in root.value if key.value == "mechanism"]
    if len(found) != 1 or not isinstance(found[0], str) or not is_expression(found[0]):
        raise InputError("the Pyslvs project needs one mechanism, written as M[...]")
    return found[0]


def read_project(text: str) -> ImportedLinkage | None:
    """With the driver of its first input, which is a pair of joints or a slider's joint twice."""
    expression = _project_expression(text)
    if expression is None:
        return None
    linkage = read_expression(expression)
    found = _INPUT.search(text)
    if not found or max(ends := [int(n) for n in found.groups()]) >= len(linkage.joints):
        return linkage
    base, driven = (linkage.joints[n] for n in ends)
    if base is driven:
        return replace(
            linkage, driver=base.name if base.type == "RP" else (base.links or (None,))[-1]
        )
    shared = (link for link in base.links if link in driven.links and link != GROUND)
    return replace(linkage, driver=next(shared, None))


def read_expression(text: str) -> ImportedLinkage:
    return ImportedLinkage("Pyslvs", tuple(_joints(_COMMENT.sub("", text))), text)


def _joints(text: str) -> list[ImportedJoint]:
    start = _START.match(text)
    assert start is not None
    joints: list[ImportedJoint] = []
    position = start.end()
    while match := _JOINT.match(text, position):
        if len(joints) == _MOST_JOINTS:
            raise InputError(f"the mechanism has more than {_MOST_JOINTS} joints")
        try:
            joints.append(_read_joint(match[1], match[2], len(joints) + 1))
        except InputError as error:
            raise error.within(f"joint {len(joints) + 1}") from None
        position = match.end()
    rest = text[position:].strip()
    if rest != "]":
        found = quoted(rest) if rest else "the end of the text"
        raise InputError(
            f"joint {len(joints) + 1}: expected J[type, P[x, y], L[links]] or the closing ],"
            f" not {found}"
        )
    return joints


def _read_joint(kind: str, text: str, label: int) -> ImportedJoint:
    if kind not in _TYPES:
        raise unknown("joint type", kind, _TYPES)
    fields: dict[str, list[str]] = {}
    for key, content in _FIELD.findall(text):
        if key not in _FIELDS:
            raise unknown("field", key, _FIELDS)
        if key in fields:
            raise InputError(f"{key}[...] is given twice")
        fields[key] = [entry.strip() for entry in content.split(",") if entry.strip()]
    for key in "PL" if kind == "R" else "APL":
        if key not in fields:
            raise InputError(f"{key}[...] is missing")
    angle = None if kind == "R" else read_numbers(fields["A"], 1)[0]
    point, links = read_numbers(fields["P"], 2), tuple(fields["L"])
    return ImportedJoint(f"J{label}", _TYPES[kind], point, links, angle)


def write_expression(drawn: Drawn) -> str:
    return "M[\n    " + ",\n    ".join(_written_joints(drawn)) + "\n]\n"


def write_project(drawn: Drawn) -> str:
    """With the driver as its input, which is a pair of joints, or a slider's joint twice."""
    import yaml

    cranks = (name for name, side in zip(_CRANKS, drawn.sides, strict=True) if side.type == "RR")
    project = {
        "mechanism": f"M[{', '.join(_written_joints(drawn))}]",
        "links": {GROUND: "White"} | dict.fromkeys((*cranks, "coupler"), "Blue"),
        "input": [[0, 1 if drawn.sides[0].type == "RR" else 0]],
    }
    return str(yaml.safe_dump(project, sort_keys=False))


def _written_joints(drawn: Drawn) -> Iterator[str]:
    def decimal(value: float) -> str:
        return f"{Decimal(repr(value + 0.0)):f}"

    def joint(at: complex, *links: str, slot: float | None = None) -> str:
        kind = "R" if slot is None else f"RP, A[{decimal(slot)}]"
        point = f"P[{decimal(at.real)}, {decimal(at.imag)}]"
        return f"J[{kind}, color[Green], {point}, L[{', '.join(links)}]]"

    for link, side, other in zip(_CRANKS, drawn.sides, drawn.sides[::-1], strict=True):
        angle = math.degrees(cmath.phase(side.along)) % 180
        if side.type == "RR":
            yield joint(side.fixed, GROUND, link)
            yield joint(side.moving, link, "coupler")
        elif side.type == "PR":
            if other.type == "RR":
                angle = _slot_angle(angle, side.moving - other.moving)
            yield joint(side.moving, GROUND, "coupler", slot=angle)
        else:
            yield joint(side.fixed, "coupler", GROUND, slot=_moving_slot_angle(angle))
    yield joint(drawn.tracer, "coupler")


def _slot_angle(angle: float, rod: complex) -> float:
    """The slot's `angle` in degrees, or its opposite, so that Pyslvs assembles it as it is drawn.

    `rod` runs from the crank's pin to the slider's. Pyslvs points it backwards along the slot if
    either it points left or the angle is over 90, but not both. So the half turn must keep the
    angle on its side of 90.
    """
    backwards = (rod / cmath.rect(1, math.radians(angle))).real < 0
    if backwards == ((rod.real < 0) != (angle > 90)):
        return angle
    return angle + 180 if angle > 90 else angle - 180


def _moving_slot_angle(angle: float) -> float:
    """Pyslvs finds a moving slot by descent, and starts from its degrees taken for radians.

    Of the slot's two angles within a half turn of zero, this is the one that starts nearer.
    """
    return min(angle, angle - 180, key=lambda a: abs(math.remainder(a, math.tau) - math.radians(a)))
