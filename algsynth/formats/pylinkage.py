"""Mechanisms as pylinkage 1.3 saves them with `mechanism_to_json`."""

import cmath
import json
import math
from collections.abc import Mapping
from itertools import islice, tee
from typing import Any, NamedTuple

from algsynth.data.fields import Fields, read_text
from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.exact.real import Real
from algsynth.formats.claims_joints import crank, fourbar_claims, slide
from algsynth.model.claims import Claims, DyadClaim
from algsynth.model.printed import read_precision
from algsynth.reports.drawn import Drawn, Side, Swing

_JOINT_TYPES = ("ground", "revolute", "prismatic", "tracker")
_STEP = math.tau / 360
# The share of its swing that a rocker leaves out at each end, unless a pose lies there.
_SHORT = 0.02
_FEWEST_STEPS, _HALVINGS = 10, 8


class _Link(NamedTuple):
    type: str
    joints: tuple[str, ...]


def _table(entry: Any) -> Fields:
    """Another program's file may hold any keys."""
    return Fields(entry, entry)


def read_mechanism(document: Mapping[str, Any]) -> Claims:
    fields = _table(document)
    joints = dict(fields.rows("joints", "joint", _read_joint))
    links = fields.rows("links", "link", lambda entry: _read_link(entry, joints))
    grounded = {name for link in links if link.type == "ground" for name in link.joints}
    grounded |= {name for name, joint in joints.items() if joint.table.get("type") == "ground"}
    sliders = [name for name, joint in joints.items() if joint.table.get("type") == "prismatic"]
    bars = sorted((k for k in links if k.type != "ground"), key=lambda k: "driver" not in k.type)
    ends = [
        (fixed, moving)
        for bar in bars
        for fixed in bar.joints
        for moving in bar.joints
        if fixed in grounded and moving not in grounded and moving not in sliders
    ]
    sides = [*dict.fromkeys(ends), *((None, name) for name in sliders)]
    pivots = {moving for _, moving in sides}
    if len(sides) != 2 or len(pivots) != 2 or not any(pivots <= set(b.joints) for b in bars):
        raise InputError(
            "the mechanism is not a four-bar: expected two cranks, or a crank and a slider,"
            " joined by one link"
        )
    return fourbar_claims([_dyad(*side, joints) for side in sides], "a pylinkage mechanism")


def _read_joint(entry: Any) -> tuple[str, Fields]:
    joint = _table(entry)
    joint.choice("type", _JOINT_TYPES, "revolute")
    return joint.read("id", read_text), joint


def _read_link(entry: Any, joints: Mapping[str, Fields]) -> _Link:
    link = _table(entry)
    names = link.rows("joints", "joint", read_text)
    for name in names:
        if name not in joints:
            raise InputError(f"there is no joint {quoted(name)}")
    if len(names) > 100:
        raise InputError("it has more than 100 joints")
    return _Link(link.optional("type", read_text) or "link", names)


def _dyad(fixed: str | None, moving: str, joints: Mapping[str, Fields]) -> DyadClaim:
    if fixed is None:
        keys = [(moving, key) for key in ("position", "line_point", "axis")]
    else:
        keys = [(fixed, "position"), (moving, "position")]
    numbers: list[Real] = []
    for name, key in keys:
        try:
            numbers += joints[name].numbers(key, 2)
        except InputError as error:
            raise error.within(f"joint {quoted(name)}") from None
    printed = iter(read_precision(numbers))
    first, second, *axis = (tuple(islice(printed, 2)) for _ in keys)
    if fixed is None:
        return slide("PR", first, second, axis[0], moving)
    return crank(first, second, f"{fixed}-{moving}")


def write_mechanism(drawn: Drawn) -> str:
    """A and D are on the ground, B and C on the coupler, and P traces the body's origin."""
    driver, follower = drawn.sides
    if driver.type != "RR" or follower.type == "RP":
        raise InputError(
            "a pylinkage mechanism is driven by a crank, and has no line that moves;"
            " export this four-bar for Pyslvs or as CSV"
        )

    def joint(name: str, kind: str, at: complex, **more: Any) -> dict[str, Any]:
        return {"id": name, "type": kind, "position": [at.real, at.imag], **more}

    def link(name: str, ends: str, kind: str = "link", **more: Any) -> dict[str, Any]:
        return {"id": name, "type": kind, "joints": list(ends), **more}

    first = cmath.phase(driver.moving - driver.fixed)
    start, end = _arc(drawn.swing) if drawn.swing else (0, math.tau)
    # A rocker's speed is a magnitude. It sets off clockwise only from the end of its arc.
    if drawn.swing and drawn.turn < 0:
        end = 0
    speed = _step(driver, follower, start, end) * (1 if drawn.swing else drawn.turn)
    motor: dict[str, Any] = {"motor_joint": "A", "initial_angle": first, "angular_velocity": speed}
    if drawn.swing:
        motor |= {"arc_start": first + start, "arc_end": first + end}
    joints = [joint("A", "ground", driver.fixed), joint("B", "revolute", driver.moving)]
    links = [
        link("ground", "AD" if follower.type == "RR" else "A", "ground"),
        link("crank", "AB", "arc_driver" if drawn.swing else "driver", **motor),
        link("coupler", "BC"),
    ]
    at, along = follower.moving, follower.along
    if follower.type == "RR":
        joints += [joint("C", "revolute", at), joint("D", "ground", follower.fixed)]
        links.append(link("follower", "DC"))
    else:
        rail = {"axis": [along.real, along.imag], "line_point": [at.real, at.imag]}
        joints.append(joint("C", "prismatic", at, **rail, slide_distance=0.0))
    reach = drawn.tracer - driver.moving
    angle = cmath.phase(reach) - cmath.phase(at - driver.moving)
    anchor = {"ref_joint1_id": "B", "ref_joint2_id": "C", "distance": abs(reach), "angle": angle}
    joints.append(joint("P", "tracker", drawn.tracer, **anchor))
    mechanism = {"name": drawn.title, "joints": joints, "links": links, "ground": "ground"}
    return json.dumps(mechanism, indent=2) + "\n"


def _arc(swing: Swing) -> tuple[float, float]:
    """Short of the dead centres, where the two assemblies meet, but holding every pose."""
    (low, high), (least, greatest) = swing
    width = high - low
    below, above = (
        max(1e-9 * width, min(_SHORT * width, room / 2)) for room in (least - low, high - greatest)
    )
    return min(0, low + below), max(0, high - above)


def _step(driver: Side, follower: Side, start: float, end: float) -> float:
    """A degree, or as much less as keeps the assembly between these turns of the crank.

    Of the two places where the coupler's far pin can be, pylinkage takes the nearer to its last.
    """

    def keeps_assembly(step: float) -> bool:
        count = 2 * math.ceil((end - start) / step) or 1
        turns = (start + (end - start) * k / count for k in range(count + 1))
        places = (_far_pin(driver, follower, turn) for turn in turns)
        earlier, later = tee(places)
        return all(
            abs(last[side] - new[side]) < 0.9 * abs(last[side] - new[1 - side])
            for pair in zip(earlier, islice(later, 2, None), strict=False)
            for last, new in (pair, pair[::-1])
            for side in (0, 1)
        )

    longest = min(_STEP, (end - start) / _FEWEST_STEPS) or _STEP
    # At a change point the assemblies cross, and no step is short enough.
    return next(filter(keeps_assembly, (longest / 2**k for k in range(_HALVINGS))), longest)


def _far_pin(driver: Side, follower: Side, turn: float) -> tuple[complex, complex]:
    """Where the follower's moving pivot is, in each assembly, when the crank has turned."""
    pin = driver.fixed + (driver.moving - driver.fixed) * cmath.rect(1, turn)
    coupler = abs(follower.moving - driver.moving)
    if follower.type == "RR":
        span, direction = cmath.polar(follower.fixed - pin)
        rocker, normal = abs(follower.moving - follower.fixed), cmath.rect(1, direction)
        height = (span + (coupler - rocker) * ((coupler + rocker) / (span or 1))) / 2
    else:
        normal = 1j * follower.along / abs(follower.along)
        height = ((follower.moving - pin) / normal).real
    half = math.sqrt(max(0.0, (coupler - height) * (coupler + height)))
    return pin + complex(height, half) * normal, pin + complex(height, -half) * normal
