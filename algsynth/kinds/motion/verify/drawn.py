"""Claims from a four-bar that another program drew, as it stands at the first pose."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from flint import fmpq

from algsynth.analysis.mechanism import GROUND
from algsynth.errors import InputError
from algsynth.exact.functions import DEGREE, cos_sin
from algsynth.exact.limits import quoted
from algsynth.exact.real import ZERO
from algsynth.formats.exchange.linkage import ImportedJoint, ImportedLinkage
from algsynth.kinds.motion.verify.claims import DyadClaim, read_line
from algsynth.model.printed import Printed, read_precision
from algsynth.verification.claims import Claims, FourBarClaim, Numbers
from algsynth.verification.precision import grouped, printed_together

_RADIANS_PER_DEGREE = fmpq(7, 401)  # a little over


class _Pair(NamedTuple):
    """A revolute or prismatic pair, and the links that meet in it."""

    type: str
    ends: frozenset[str]
    joint: ImportedJoint


def drawn_fourbar(drawing: ImportedLinkage) -> Claims[DyadClaim]:
    pairs = [pair for joint in drawing.joints for pair in _pairs(joint)]
    grounded = [pair for pair in pairs if GROUND in pair.ends]
    floating = [pair for pair in pairs if GROUND not in pair.ends]
    sides = [(a, b) for a in grounded for b in floating if a.ends & b.ends]
    bodies = [b.ends - a.ends for a, b in sides]
    if len(sides) != 2 or sides[0][1] is sides[1][1] or not bodies[0] & bodies[1]:
        raise InputError(
            "the mechanism is not a four-bar: expected one loop of four links, one of them"
            f" the {GROUND}"
        )
    sides.sort(key=lambda side: drawing.driver not in side[0].ends)
    reading = f"The claims are a {drawing.program} mechanism, taken to stand at the first pose."
    return Claims(tuple(_dyad(*side) for side in sides), (FourBarClaim((0, 1)),), (reading,))


def _pairs(joint: ImportedJoint) -> Iterator[_Pair]:
    if len(joint.links) < 2:
        return
    if joint.type == "RP":
        block = f"block {joint.name}"
        yield _Pair("P", frozenset((joint.links[0], block)), joint)
        yield _Pair("R", frozenset((block, *joint.links[1:])), joint)
    else:
        yield _Pair(joint.type, frozenset(joint.links), joint)


def _dyad(on_ground: _Pair, on_body: _Pair) -> DyadClaim:
    kind = on_ground.type + on_body.type
    first, second = on_ground.joint, on_body.joint
    for joint in (first, second):
        if not joint.point:
            raise InputError(f"joint {quoted(joint.name)}: it has no position")
    name = "-".join(dict.fromkeys((first.name, second.name)))
    if kind == "PP":
        return DyadClaim("PP", {}, name)
    if kind == "RR":
        pins = printed_together({"fixed": first.point, "moving": second.point})
        return DyadClaim("RR", pins, name, other_frame=frozenset({"moving"}))
    pin, slot = (first, second) if kind == "RP" else (second, first)
    if slot.angle is None:
        pivot, through, axis = grouped((pin.point, slot.through, slot.axis), read_precision)
        return _slide(kind, pivot, through, axis, name)
    x, y, angle = read_precision((*pin.point, slot.angle))
    # The line of a dyad passes through its pivot, wherever the slot is drawn.
    return _slide(kind, (x, y), (x, y), _direction(angle), name)


def _direction(degrees: Printed) -> Numbers:
    play = degrees.tightened().times(_RADIANS_PER_DEGREE)
    return tuple(replace(play, value=part) for part in cos_sin(degrees.value * DEGREE))


def _slide(kind: str, pivot: Numbers, through: Numbers, along: Numbers, name: str) -> DyadClaim:
    """A PR or RP dyad whose line passes `through` a point, in the direction `along`."""
    (x, y), (dx, dy) = through, along
    scale = fmpq(*(abs(float(dx.value)) + abs(float(dy.value))).as_integer_ratio())
    constant = Printed(ZERO, scale * max(x.unit, y.unit), scale * max(x.rounding, y.rounding))
    line = read_line(dy.times(-1), dx, constant)
    return DyadClaim(
        kind,
        {"fixed" if kind == "RP" else "moving": pivot, "line": line},
        name,
        line_origin=(x.value, y.value),
        other_frame=frozenset({"moving" if kind == "PR" else "line"}),
    )
