"""A task's poses in balls, each repeat held once, so that a long task costs little per pose."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from flint import arb

from algsynth.aliases import Scalar
from algsynth.exact.column import BallColumn
from algsynth.exact.context import BASE_BITS, precision
from algsynth.exact.expansion import ByIdentity, built_alike
from algsynth.exact.linear import vector
from algsynth.exact.real import Real, balls
from algsynth.geometry.dyad import ExactDyad
from algsynth.geometry.plane import Vector
from algsynth.geometry.pose import Point, Pose
from algsynth.kernels.design_equation import position_row

if TYPE_CHECKING:
    from algsynth.exact.span import Span


@dataclass(frozen=True)
class _PoseColumns(Pose):
    """Many poses as one. It remembers where a four-bar's two joints are: every formula asks."""

    joints: list[tuple[Point, Point]] = field(default_factory=list)

    def to_ground(self, point: Point) -> Point:
        for known, place in self.joints:
            if known is point:
                return place
        place = super().to_ground(point)
        self.joints[:] = [*self.joints[-1:], (point, place)]
        return place


class PoseBalls:
    """`distinct` has the poses that are not plainly repeats, and `rows` each pose's place in it.

    Rates are ignored. Two of `distinct` may yet be equal, if they were written in different ways.
    """

    def __init__(self, poses: Sequence[Pose]) -> None:
        self.distinct: list[Pose] = []
        self.rows: list[int] = []
        self._balls: list[list[Scalar]] = []
        seen: dict[tuple[float, ...], int] = {}
        flat = iter(balls([x for pose in poses for x in pose.terms], BASE_BITS))
        for pose, *own in zip(poses, flat, flat, flat, flat, strict=True):
            row = seen.setdefault(tuple(map(float, own)), len(self.distinct))
            known = row < len(self.distinct)
            if not (known and all(map(built_alike, pose.terms, self.distinct[row].terms))):
                row = len(self.distinct)
                self.distinct.append(pose)
                self._balls.append(own)
            self.rows.append(row)
        self._spans: dict[tuple[int, ...], Span] = {}

    def may_coincide(self, first: int, second: int) -> bool:
        return all(map(arb.overlaps, self._balls[first], self._balls[second]))

    @cached_property
    def enclosed(self) -> list[Pose]:
        """`distinct` in balls."""
        return [Pose(*own) for own in self._balls]

    @cached_property
    def _columns(self) -> Pose:
        columns: list[Scalar] = [BallColumn(list(own)) for own in zip(*self._balls, strict=True)]
        return _PoseColumns(*columns)

    def enclose(self, formula: Callable[[Pose], Scalar]) -> list[arb]:
        """The formula at each distinct pose. Its other numbers must be balls."""
        with precision(BASE_BITS):
            value = formula(self._columns)
        return value.balls if isinstance(value, BallColumn) else [arb(value)] * len(self.distinct)

    def span(self, rows: tuple[int, ...]) -> "Span":
        """Of the design equation's rows for these distinct poses."""
        from algsynth.exact.span import span

        if rows not in self._spans:
            poses = (self.distinct[row] for row in rows)
            self._spans[rows] = span([vector(position_row(*pose.terms)) for pose in poses])
        return self._spans[rows]

    def spanning(self, rows: tuple[int, ...]) -> list[Pose]:
        """A few of these distinct poses. What is affine in a pose and zero there, is so at all."""
        return [self.distinct[rows[index]] for index in self.span(rows).indices]


def pose_balls(poses: Sequence[Pose]) -> PoseBalls:
    """The solver and every four-bar of a task ask for the same one."""
    return _table(ByIdentity(tuple(poses)))


@lru_cache(maxsize=1)
def _table(poses: ByIdentity[tuple[Pose, ...]]) -> PoseBalls:
    return PoseBalls(poses.value)


def in_balls(value: Scalar | Vector | ExactDyad) -> Scalar:
    """A number, a point or a dyad, with a ball for each Real."""
    if isinstance(value, Real):
        return value.ball()
    if isinstance(value, tuple):
        return tuple(map(in_balls, value))
    if isinstance(value, int | arb):
        return value
    return replace(value, **{name: in_balls(part) for name, part in vars(value).items()})
