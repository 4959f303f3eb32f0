"""A path task, its equations, and the linkage of a root."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from algsynth.checker.arithmetic.multivariate import Poly, constant, variables
from algsynth.checker.arithmetic.number import ONE, ZERO, Number, cos_sin, dot
from algsynth.checker.arithmetic.roots import sqrt
from algsynth.checker.arithmetic.vectors import Point, R, minus, plus, times
from algsynth.checker.fourbar.dyad import Dyad, Pose
from algsynth.checker.reader import COMMON_KEYS, LIMIT_KEYS, Reader, Table
from algsynth.errors import InputError

Pair = Sequence[Number]


@dataclass(frozen=True)
class PathTask:
    points: list[Point]
    pivots: list[Point]
    turns: list[Point]
    closed: bool
    unit: Number

    def local(self, points: Sequence[Point]) -> list[Pair]:
        return [minus(point, self.points[0]) for point in points]

    def equations(self) -> list[Poly]:
        """In A, B and any ground pivots that are not given, all measured from the first point."""
        given = [constant(x) for pivot in self.local(self.pivots) for x in pivot]
        numbers = [*variables(8 - len(given)), *given]
        turns = (_turn(numbers, list(map(constant, p))) for p in self.local(self.points[1:]))
        return [cos * cos + sin * sin - size * size for cos, sin, size in turns]

    def numbers(self, root: Sequence[Number]) -> list[Number]:
        return [*root, *(x for pivot in self.local(self.pivots) for x in pivot)]

    def is_simple_at_first(self, numbers: Sequence[Number]) -> bool:
        """If the curve passed the first point twice, two roots would be one linkage."""
        return bool(_turn(numbers, (ZERO, ZERO))[2])

    def linkage(self, numbers: Sequence[Number]) -> "PathLinkage":
        turns = (_turn(numbers, point) for point in self.local(self.points[1:]))
        headings = [(ONE, ZERO), *((cos / size, sin / size) for cos, sin, size in turns)]
        poses = [Pose.at(*p, *turn) for p, turn in zip(self.points, headings, strict=True)]
        a, b, *own = pairs(numbers)
        pivots: Sequence[Pair] = self.pivots or [plus(pivot, self.points[0]) for pivot in own]
        return PathLinkage(crank(pivots[0], a, poses[0]), crank(pivots[1], b, poses[0]), poses)


@dataclass(frozen=True)
class PathLinkage:
    first: Dyad
    second: Dyad
    poses: list[Pose]

    @cached_property
    def joints(self) -> dict[str, list[Pair]]:
        """Each pin, and P, at every point."""
        found: dict[str, list[Pair]] = {"P": [pose.place[:2] for pose in self.poses]}
        for name, dyad in (("A", self.first), ("B", self.second)):
            if fixed := dyad.dimensions.get("fixed"):
                found[f"{name}0"] = [fixed] * len(self.poses)
            if moving := dyad.dimensions.get("moving"):
                found[name] = [pose.arm((ZERO, ZERO), moving) for pose in self.poses]
        return found


def read_path(saved: object) -> PathTask:
    task = Table(saved, (*COMMON_KEYS, *LIMIT_KEYS, "points", "pivots", "rotations", "closed"))
    reader = Reader.of(task)

    points, closed = task.each("points", reader.point), task.table.get("closed", False)
    if len(points) < 2 or not isinstance(closed, bool):
        raise InputError("it needs two points or more, and closed must be true or false")
    pivots = task.each("pivots", reader.point, 2) if "pivots" in task else []
    angles = task.each("rotations", reader.angle, len(points)) if "rotations" in task else []
    return PathTask(points, pivots, [cos_sin(x - angles[0]) for x in angles], closed, reader.unit)


def crank(fixed: Pair, moving: Pair, first: Pose) -> Dyad:
    arm = first.arm(fixed, moving)
    return Dyad("RR", {"fixed": [*fixed], "moving": [*moving], "length": [sqrt(dot(arm, arm))]})


def cognates(numbers: Sequence[Number]) -> list[list[Number]]:
    """A linkage and Roberts's two others. As complex numbers, P is at A / (A - B) along AB."""
    found = [list(numbers)]
    a, b, u, v = pairs(numbers)
    for near, far, own, other in ((a, b, u, v), (b, a, v, u)):
        ratio = over(near, minus(near, far))
        joint, pivot = (plus(own, times(ratio, minus(point, own))) for point in (far, other))
        found.append([*minus(own, near), *joint, *own, *pivot])
    return found


def _turn(numbers: Sequence[R], point: Sequence[R]) -> tuple[R, R, R]:
    """By Cramer's rule, from the two links' lengths: a cosine and a sine, and their divisor."""
    a, b, u, v = pairs(numbers)
    rows = []
    for arm, pivot in ((a, u), (b, v)):
        ray, link = minus(point, pivot), minus(arm, pivot)
        along, across = times((arm[0], -arm[1]), ray)
        rows.append((along + along, across + across, square(ray) + square(arm) - square(link)))
    (p, q, r), (s, t, w) = rows
    return q * w - r * t, r * s - p * w, p * t - q * s


def pairs(numbers: Sequence[R]) -> list[Sequence[R]]:
    return [numbers[n : n + 2] for n in range(0, len(numbers), 2)]


def square(z: Sequence[R]) -> R:
    return z[0] * z[0] + z[1] * z[1]


def over(z: Pair, w: Pair) -> Point:
    scale = square(w).inverse()
    return times(z, (w[0] * scale, -w[1] * scale))
