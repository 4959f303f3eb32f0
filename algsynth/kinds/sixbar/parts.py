"""Links and joints in exact numbers, at each of the poses."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from algsynth.exact.functions import surd
from algsynth.exact.linear import Vector, vector
from algsynth.exact.real import ONE, ZERO, Real
from algsynth.geometry.plane import cross, minus
from algsynth.geometry.pose import Point, Pose
from algsynth.kernels import mobility as kernels
from algsynth.kinds.sixbar.task import ELBOWS, POSES, SixbarTask

Link = tuple[Pose, ...]
"""Where a frame on the link is at each pose."""


def turned(frame: Pose, direction: Point) -> Point:
    on_ground: Point = kernels.direction_to_ground(frame.terms, direction)
    return on_ground


def relative(base: Link, link: Link) -> list[Pose]:
    return [below.inverse() @ above for below, above in zip(base, link, strict=True)]


@dataclass(frozen=True, eq=False)
class Joint:
    """`path` holds a revolute joint's place at each pose, or a prismatic one's direction."""

    links: tuple[Link, Link]
    path: tuple[Point, ...]
    sliding: bool = False

    def gaps(self, other: Joint) -> Iterator[Real]:
        """Numbers that are all zero just if two joints of one kind agree at the first pose."""
        ends = self.path[0], other.path[0]
        yield from [cross(*ends)] if self.sliding else minus(*ends)

    def twist(self, pose: int) -> Vector:
        """The angular velocity that the joint allows, and the velocity of the origin."""
        twist = kernels.slide_twist if self.sliding else kernels.pin_twist
        return vector(twist(self.path[pose]))

    @cached_property
    def rounded_path(self) -> list[complex]:
        path = [complex(float(x), float(y)) for x, y in self.path]
        return [z / abs(z) for z in path] if self.sliding else path

    def seen_from(self, origin: Point) -> complex:
        """At the first pose. Subtracting before rounding keeps the digits of a far-off task."""
        if self.sliding:
            return self.rounded_path[0]
        return complex(*map(float, minus(self.path[0], origin)))

    @cached_property
    def travel(self) -> list[float]:
        """How far the second link has turned or slid on the first since the first pose."""
        start, *later = relative(*self.links)
        if not self.sliding:
            turns = (start.inverse() @ pose for pose in later)
            return [0.0, *(math.atan2(float(turn.sin), float(turn.cos)) for turn in turns)]
        shifts = (turned(self.links[0][0], (p.x - start.x, p.y - start.y)) for p in later)
        along = self.rounded_path[0]
        return [0.0, *((complex(float(x), float(y)) / along).real for x, y in shifts)]


def bar(start: Sequence[Point], end: Sequence[Point], length: Real) -> Link:
    """The link that holds two revolute joints."""
    arms = map(minus, end, start)
    return tuple(Pose(*at, x / length, y / length) for at, (x, y) in zip(start, arms, strict=True))


def elbows(task: SixbarTask) -> dict[str, tuple[str, ...]]:
    """The configurations to try, by name: the elbow's side at each pose."""
    if given := task.chain.elbow:
        return {given[0] if len(set(given)) == 1 else "mixed": given}
    alike = all(is_straight(task, pose) for pose in task.poses)
    return {side: (side,) * POSES for side in ELBOWS[: 1 if alike else 2]}


def open_chain(task: SixbarTask, elbow: Sequence[str]) -> tuple[list[Link], list[Joint]]:
    """The ground, the two links and the body, and the three joints between them.

    Each link's frame is at its first joint.
    """
    first, second = task.chain.lengths
    base = (task.chain.fixed,) * len(task.poses)
    wrist = tuple(pose.to_ground(task.chain.moving) for pose in task.poses)
    middle = tuple(_elbow_places(task, elbow))
    ground = tuple(Pose(*at, ONE, ZERO) for at in base)
    body = tuple(Pose(*at, pose.cos, pose.sin) for at, pose in zip(wrist, task.poses, strict=True))
    links = [ground, bar(base, middle, first), bar(middle, wrist, second), body]
    paths = enumerate((base, middle, wrist))
    return links, [Joint((links[i], links[i + 1]), path) for i, path in paths]


def is_straight(task: SixbarTask, pose: Pose) -> bool:
    """Whether the chain is exactly stretched or folded, so that its elbow is on neither side."""
    return not kernels.heron(*task.chain.lengths, task.chain.reach(pose)[2])


def _elbow_places(task: SixbarTask, elbow: Sequence[str]) -> Iterator[Point]:
    first, second = task.chain.lengths
    # Poses at the same reach share one square root, which keeps exact tests small.
    known: list[tuple[Real, Real, Real]] = []
    for pose, side in zip(task.poses, elbow, strict=True):
        x, y, square = task.chain.reach(pose)
        same = next((entry for entry in known if entry[0] == square), None)
        if same is None:
            along = kernels.law_of_cosines(square, first * first, second * second) / (2 * square)
            same = square, along, surd(kernels.heron(first, second, square)) / (2 * square)
            known.append(same)
        along, across = same[1], same[2] if side == "left" else -same[2]
        yield kernels.point_to_ground((*task.chain.fixed, x, y), (along, across))
