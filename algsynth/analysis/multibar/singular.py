"""What floats cannot tell about singular positions, in exact numbers."""

from typing import NamedTuple

from flint import arb

from algsynth.analysis.fourbar.defects import DrivenFourBar
from algsynth.analysis.fourbar.loop import MAXIMUM, MINIMUM, End, Loop
from algsynth.analysis.fourbar.two_dyads import two_dyads
from algsynth.analysis.mechanism import GROUND
from algsynth.analysis.multibar.vector_loops import Coordinate, Sum, VectorLoops
from algsynth.exact.context import BASE_BITS, precision
from algsynth.exact.estimates import sign
from algsynth.exact.linear import Echelon, dot
from algsynth.exact.real import ONE, ZERO, Real, balls
from algsynth.geometry import plane

Tangent = dict[Coordinate, Real]


def tangents(loops: VectorLoops) -> list[Tangent]:
    """A basis of the velocities that the loops allow at the reference position.

    There are several just if the loops are dependent there.
    """
    basis = [{loops.input: ONE}]
    for group in loops.groups:
        known = [{**dict.fromkeys(group.unknowns, ZERO), **tangent} for tangent in basis]
        known += [{c: ONE if c == own else ZERO for c in known[0]} for own in group.unknowns]
        columns = [[x for loop in group.loops for x in _velocity(loop, own)] for own in known]
        weights = Echelon(zip(*columns, strict=True), range(len(known))).null_space().values()
        basis = [{c: dot(w, [own[c] for own in known]) for c in known[0]} for w in weights]
    return basis


def _velocity(loop: Sum, rates: Tangent) -> tuple[Real, Real]:
    x = y = ZERO
    for (turn, travel), (dx, dy) in loop.items():
        if travel:
            x, y = x + rates[travel] * dx, y + rates[travel] * dy
        elif turn:
            x, y = x - rates[turn] * dy, y + rates[turn] * dx
    return x, y


class Ahead(NamedTuple):
    """What a four-bar's driver meets next, and the input at the extreme of its cosine, if any."""

    kind: End
    input: arb | None = None


def ahead(loops: VectorLoops, reached: float, way: int) -> Ahead | None:
    """Going one way from an input that the driver gets to. The cosine is monotone up to there.

    None unless it is a four-bar that is driven on the ground. Raises UndecidedError.
    """
    mechanism, given = loops.mechanism, loops.input
    if (held := two_dyads(mechanism)) is None:
        return None
    inputs = [
        Coordinate(joint, sliding=True) if mechanism.joints[joint].sliding else loops.turns[side]
        for (joint, _), side in zip(held.joints, held.sides, strict=True)
    ]
    if given not in inputs:
        return None
    side, pose = inputs.index(given), mechanism.links[held.coupler][0]
    loop = Loop(held.dyads[side], held.dyads[1 - side])
    ends, place = DrivenFourBar(loop, [pose]).ends, loop.place(pose)
    if not loop.has_extrema:
        return Ahead(ends[MAXIMUM])
    if not loop.turns:
        guide, _ = mechanism.slides[given.name]
        travel = (loop.stationary - place) * (1 if guide == GROUND else -1)
        with precision(BASE_BITS):
            at = travel.ball() / loop.scale.ball().sqrt()
            if way * (at - reached) < 0:
                return Ahead(ends[MINIMUM])
            return Ahead(ends[MAXIMUM], at) if way * (at - reached) > 0 else None
    across, along = plane.cross(place, loop.axis), plane.dot(place, loop.axis)
    # Measured from the nearer extreme, the angle is off the cut of the arctangent.
    nearer = sign(along) or MAXIMUM
    with precision(BASE_BITS):
        first = arb.atan2(*balls((nearer * across, nearer * along), BASE_BITS))
        halves = (way * (reached - first) / arb.pi()).ceil().unique_fmpz()
        if halves is None:
            return None
        return Ahead(ends[-nearer if halves % 2 else nearer], first + way * halves * arb.pi())
