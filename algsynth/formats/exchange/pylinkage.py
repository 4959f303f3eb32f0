"""Mechanisms as pylinkage 1.3 saves them with `mechanism_to_json`."""

import cmath
import json
import math
from collections.abc import Mapping
from itertools import islice, tee

from algsynth.aliases import Json
from algsynth.analysis.mechanism import GROUND
from algsynth.data.fields import Fields, read_text
from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.exchange.linkage import ImportedJoint, ImportedLinkage
from algsynth.reports.drawn import Drawn, DrawnDyad, RockerRange

_JOINT_TYPES = ("ground", "revolute", "prismatic", "tracker")
_GROUNDED = ("ground", "prismatic")
_STEP = math.tau / 360
# The share of its range that a rocker leaves out at each end, unless a pose lies there.
_SHORT = 0.02
_FEWEST_STEPS, _HALVINGS = 10, 8


def read_mechanism(document: Mapping[str, object]) -> ImportedLinkage:
    """Every link of type ground is the one ground, and a prismatic joint slides on it."""
    fields = Fields(document)
    joints = dict(fields.rows("joints", "joint", _read_joint))
    held = {n: [GROUND] * (j.table.get("type") in _GROUNDED) for n, j in joints.items()}
    links = fields.rows("links", "link", lambda entry: _read_link(entry, joints))
    names, driver = {GROUND}, None
    for number, (name, kind, ends) in enumerate(links, 1):
        if kind == "ground":
            name = GROUND
        elif not name or name in names:
            name = f"{name or 'link'} {number}"
        names.add(name)
        driver = driver or (name if "driver" in kind else None)
        for end in ends:
            held[end].append(name)
    for name, joint in joints.items():
        # A tracker is on no link's list: it rides on the link that holds its two references.
        first, second = (held.get(str(joint.table.get(f"ref_joint{n}_id")), []) for n in (1, 2))
        held[name] = held[name] or [link for link in first if link in second][:1]
    placed = (_placed(n, joint, tuple(dict.fromkeys(held[n]))) for n, joint in joints.items())
    return ImportedLinkage("pylinkage", tuple(placed), document, driver)


def _read_joint(entry: object) -> tuple[str, Fields]:
    joint = Fields(entry)
    joint.choice("type", _JOINT_TYPES, "revolute")
    return joint.read("id", read_text), joint


def _read_link(entry: object, joints: Mapping[str, Fields]) -> tuple[str, str, tuple[str, ...]]:
    link = Fields(entry)
    ends = link.rows("joints", "joint", read_text)
    for name in ends:
        if name not in joints:
            raise InputError(f"there is no joint {quoted(name)}")
    if len(ends) > 100:
        raise InputError("it has more than 100 joints")
    return str(link.table.get("id") or ""), link.optional("type", read_text) or "link", ends


def _placed(name: str, joint: Fields, links: tuple[str, ...]) -> ImportedJoint:
    try:
        # pylinkage saves null for a joint that it has not yet solved for.
        unsolved = joint.table.get("position") in (None, [None, None])
        point = () if unsolved else joint.numbers("position", 2)
        if joint.table.get("type") != "prismatic":
            return ImportedJoint(name, "R", point, links)
        through, axis = joint.numbers("line_point", 2), joint.numbers("axis", 2)
        return ImportedJoint(name, "RP", point, links, axis=axis, through=through)
    except InputError as error:
        raise error.within(f"joint {quoted(name)}") from None


def write_mechanism(drawn: Drawn) -> str:
    """A and D are on the ground, B and C on the coupler, and P traces the body's origin."""
    driver, follower = drawn.sides
    if driver.type != "RR" or follower.type == "RP":
        raise InputError(
            "a pylinkage mechanism is driven by a crank, and has no line that moves;"
            " export this four-bar for Pyslvs or as CSV"
        )

    def joint(name: str, kind: str, at: complex, **more: object) -> Json:
        return {"id": name, "type": kind, "position": [at.real, at.imag], **more}

    def link(name: str, ends: str, kind: str = "link", **more: object) -> Json:
        return {"id": name, "type": kind, "joints": list(ends), **more}

    first = cmath.phase(driver.moving - driver.fixed)
    start, end = _arc(drawn.rocker_range) if drawn.rocker_range else (0, math.tau)
    # A rocker's speed is a magnitude. It sets off clockwise only from the end of its arc.
    if drawn.rocker_range and drawn.turn < 0:
        end = 0
    speed = _step(driver, follower, start, end) * (1 if drawn.rocker_range else drawn.turn)
    motor: Json = {"motor_joint": "A", "initial_angle": first, "angular_velocity": speed}
    if drawn.rocker_range:
        motor |= {"arc_start": first + start, "arc_end": first + end}
    joints = [joint("A", "ground", driver.fixed), joint("B", "revolute", driver.moving)]
    links = [
        link("ground", "AD" if follower.type == "RR" else "A", "ground"),
        link("crank", "AB", "arc_driver" if drawn.rocker_range else "driver", **motor),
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


def _arc(rocker_range: RockerRange) -> tuple[float, float]:
    """Short of the dead centres, where the two assemblies meet, but holding every pose."""
    (low, high), (least, greatest) = rocker_range
    width = high - low
    below, above = (
        max(1e-9 * width, min(_SHORT * width, room / 2)) for room in (least - low, high - greatest)
    )
    return min(0, low + below), max(0, high - above)


def _step(driver: DrawnDyad, follower: DrawnDyad, start: float, end: float) -> float:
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


def _far_pin(driver: DrawnDyad, follower: DrawnDyad, turn: float) -> tuple[complex, complex]:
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
