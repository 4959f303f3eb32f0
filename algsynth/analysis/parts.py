"""Links and joints in exact numbers, at each of some positions.

They have no names: a `Mechanism` gives those, so that many mechanisms can share one part.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from flint import acb, arb

from algsynth.exact.context import BASE_BITS, precision
from algsynth.exact.linear import Vector, vector
from algsynth.exact.real import ONE, ZERO, Real
from algsynth.exact.rounding import accurate_ball
from algsynth.geometry.dyad import ExactDyad, ExactPR, ExactRR
from algsynth.geometry.plane import cross, minus, ratio
from algsynth.geometry.pose import Point, Pose
from algsynth.kernels import mobility as kernels

Path = tuple[Point, ...]


class Link(tuple[Pose, ...]):
    """Where a frame on the link is at each position. Links that move alike are still two links."""

    __eq__, __ne__, __hash__ = object.__eq__, object.__ne__, object.__hash__

    @staticmethod
    def at_rest(positions: int) -> Link:
        return Link([Pose(ZERO, ZERO, ONE, ZERO)] * positions)

    @staticmethod
    def block(pin: Sequence[Point], guide: Link) -> Link:
        """The link that holds this pin and turns as its guide does."""
        return Link(Pose(*at, frame.cos, frame.sin) for at, frame in zip(pin, guide, strict=True))

    def path(self, point: Point) -> Path:
        return tuple(frame.to_ground(point) for frame in self)

    def directions(self, line: Sequence[Real]) -> Path:
        """Those of a line on the link, which runs along (b, -a)."""
        return tuple(kernels.direction_to_ground(f.terms, (line[1], -line[0])) for f in self)

    @cached_property
    def turns(self) -> list[float]:
        """From the first position to each, in radians, right to within 2^-51."""
        turns = []
        with precision(BASE_BITS):
            first, *later = (acb(*map(accurate_ball, (f.cos, f.sin))) for f in self)
            for turn in (z / first for z in later):
                # Keep off the cut of the argument.
                turns.append(float(turn.arg() if turn.real > -0.5 else (-turn).arg() + arb.pi()))
        return [0.0, *turns]

    def seen_from(self, base: Link) -> list[Pose]:
        return [below.inverse() @ above for below, above in zip(base, self, strict=True)]


@dataclass(frozen=True, eq=False)
class Joint:
    """A pin through two or more links, a tracer point on one, or a slide between two.

    `path` has a point's place on the ground at each position, or a slide's direction.
    """

    links: tuple[Link, ...]
    path: Path
    block: Link | None = None
    """Of a slide's two links, the one that runs on the other's rail."""

    @property
    def sliding(self) -> bool:
        return self.block is not None

    @property
    def is_tracer(self) -> bool:
        return len(self.links) == 1

    def gaps(self, other: Joint) -> Iterator[Real]:
        """Numbers that are all zero just if two joints of one kind agree at the first position."""
        ends = self.path[0], other.path[0]
        yield from [cross(*ends)] if self.sliding else minus(*ends)

    def twist(self, position: int) -> Vector:
        """The angular velocity that the joint allows, and the velocity of the origin."""
        twist = kernels.slide_twist if self.sliding else kernels.pin_twist
        return vector(twist(self.path[position]))

    @cached_property
    def rounded_path(self) -> list[complex]:
        """With a slide's directions as unit vectors."""
        path = [complex(float(x), float(y)) for x, y in self.path]
        return [z / abs(z) for z in path] if self.sliding else path

    @cached_property
    def travels(self) -> list[float]:
        """How far a slide's block has run along its guide, at each position."""
        base, link = self.links
        (start, *later), sense = link.seen_from(base), 1 if link is self.block else -1
        travels = [0.0]
        for pose in later:
            x, y = kernels.direction_to_ground(base[0].terms, (pose.x - start.x, pose.y - start.y))
            travels.append(sense * (complex(float(x), float(y)) / self.rounded_path[0]).real)
        return travels


Ends = tuple[Joint, Joint]


def attached(
    dyad: ExactDyad, base: Link, other: Link, frames: Link | None = None
) -> tuple[Link, Ends]:
    """The link by which a dyad joins two links, and its joints with them.

    `frames` are those on `other` in which the dyad is given, if not that link's own.
    """
    frames = frames or other
    if isinstance(dyad, ExactRR):
        start, end = base.path(dyad.fixed), frames.path(dyad.moving)
        link = _crank(start, end, dyad.length_squared)
    elif isinstance(dyad, ExactPR):
        start, end = base.directions(dyad.line), frames.path(dyad.moving)
        link = Link.block(end, base)
    else:
        start, end = base.path(dyad.fixed), frames.directions(dyad.line)
        link = Link.block(start, frames)
    first, second = (link if letter == "P" else None for letter in dyad.type)
    return link, (Joint((base, link), start, first), Joint((link, other), end, second))


def _crank(start: Path, end: Path, square: Real) -> Link:
    """Turns are measured from the first position, which needs no square root of the length."""
    first, *later = map(minus, end, start)
    turns = [(ONE, ZERO), *(ratio(arm, first, square) for arm in later)]
    return Link(Pose(*at, *turn) for at, turn in zip(start, turns, strict=True))
