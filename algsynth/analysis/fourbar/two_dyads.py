"""Recognises a mechanism that is a four-bar: a coupler that two dyads hold."""

from typing import NamedTuple

from algsynth.analysis.mechanism import GROUND, Mechanism
from algsynth.analysis.parts import Joint
from algsynth.exact.real import ZERO
from algsynth.geometry.dyad import ExactDyad, ExactPR, ExactRP, ExactRR
from algsynth.geometry.plane import dot, minus
from algsynth.geometry.pose import Pose


class TwoDyads(NamedTuple):
    dyads: tuple[ExactDyad, ExactDyad]
    coupler: str
    sides: list[str]
    """The link of each dyad."""
    joints: list[tuple[str, str]]
    """Its joints on the ground and on the coupler."""


def two_dyads(mechanism: Mechanism) -> TwoDyads | None:
    """In the order of the joints on the ground. None for any other mechanism."""
    joined, joints = mechanism.joined, mechanism.joints
    grounded = [name for name, links in joined.items() if GROUND in links and len(links) == 2]
    sides = [next(link for link in joined[name] if link != GROUND) for name in grounded]
    bodies = [link for link in mechanism.links if link not in (GROUND, *sides)]
    if len(mechanism.pairs) != 4 or len(set(sides)) != 2 or len(bodies) != 1:
        return None
    start, dyads, names = mechanism.links[bodies[0]][0], [], []
    for name, side in zip(grounded, sides, strict=True):
        end = next((n for n, links in joined.items() if {*links} == {side, bodies[0]}), None)
        if end is None or (dyad := _dyad(joints[name], joints[end], start)) is None:
            return None
        dyads.append(dyad)
        names.append((name, end))
    return TwoDyads((dyads[0], dyads[1]), bodies[0], sides, names)


def _dyad(base: Joint, end: Joint, body: Pose) -> ExactDyad | None:
    inward, first, second = body.inverse(), base.path[0], end.path[0]
    if base.sliding:
        normal = -first[1], first[0]
        line = (*normal, -dot(normal, second))
        return None if end.sliding else ExactPR(inward.to_ground(second), line)
    if end.sliding:
        x, y = minus(inward.to_ground(second), inward.to_ground((ZERO, ZERO)))
        return ExactRP(first, (-y, x, -dot((-y, x), inward.to_ground(first))))
    arm = minus(second, first)
    return ExactRR(first, inward.to_ground(second), dot(arm, arm))
