"""What a linkage must satisfy at a point, from its plain geometry, in numbers of any one type."""

from collections.abc import Mapping

from algsynth.aliases import Scalar
from algsynth.geometry import space as spatial
from algsynth.geometry.plane import Vector, cross, dot, minus, square, turned
from algsynth.kinds.path.verify.claims import SLIDE

Arms = Mapping[str, Vector]
"""As in a claim, but measured from the coupler point."""


def rows(parts: Arms, point: Vector) -> list[Vector]:
    """For each side, twice the weights of the cosine, the sine and 1 in the coupler's turn.

    A side's miss is linear in those, so three turns give them.
    """
    ahead, across, behind = (_misses(parts, point, quarters) for quarters in range(3))
    return [(p - r, q * 2 - p - r, p + r) for p, q, r in zip(ahead, across, behind, strict=True)]


def _misses(parts: Arms, point: Vector, quarters: int) -> list[Scalar]:
    """With the coupler at the point, and turned through so many right angles."""

    def at_turn(vector: Vector) -> Vector:
        for _ in range(quarters):
            vector = -vector[1], vector[0]
        return vector

    def link(joint: str) -> Scalar:
        arm, pivot = parts[joint], parts[f"{joint}0"]
        return square(minus(at_turn(arm), minus(pivot, point))) - square(minus(arm, pivot))

    if SLIDE not in parts:
        return [link("A"), link("B")]
    along = parts[SLIDE]
    if "B" in parts:
        return [link("A"), cross(along, minus(at_turn(parts["B"]), minus(parts["B"], point)))]
    pivot = parts["B0"]
    return [link("A"), cross(at_turn(along), minus(pivot, point)) - cross(along, pivot)]


def turn(parts: Arms, point: Vector, crank: Vector | None) -> Vector:
    """The coupler's turn, as a cosine and a sine times a common factor, and that factor.

    `crank` is the crank's own turn, if the task is timed.
    """
    if crank is None:
        return spatial.cross(*rows(parts, point))
    arm = _timed_arm(parts, point, crank)
    return dot(parts["A"], arm), cross(parts["A"], arm), square(parts["A"])


def _timed_arm(parts: Arms, point: Vector, crank: Vector) -> Vector:
    link = minus(parts["A"], parts["A0"])
    return minus(turned(link, *crank), minus(point, parts["A0"]))


def conditions(parts: Arms, point: Vector, crank: Vector | None) -> list[Scalar]:
    """All are zero if the linkage passes through the point: one of them, or two with timing."""
    cos, sin, size = heading = turn(parts, point, crank)
    if crank is None:
        return [square(heading) - size * size]
    follower = rows(parts, point)[1]
    reach = square(_timed_arm(parts, point, crank)) - size
    return [reach, dot(follower, (cos, sin)) + follower[2] * size]
