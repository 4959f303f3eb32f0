"""The conditions that a coupler curve passes through the points, and the four-bar of a root.

A linkage is eight numbers: A, B, A0 and B0 at the first point, each measured from that point.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from flint import acb, ctx

from algsynth.algebra.multivariate import Poly, variables
from algsynth.algebra.regular import RegularRoot
from algsynth.algebra.system import Ball, System
from algsynth.exact.context import BASE_BITS, precision
from algsynth.exact.real import ONE, ZERO, Real, balls
from algsynth.geometry.dyad import ExactRR
from algsynth.geometry.plane import Vector, minus, square
from algsynth.geometry.pose import Point, Pose
from algsynth.kernels.path import coupler_curve, coupler_turn, curve_slopes
from algsynth.kinds.path.linkage import Assembled
from algsynth.kinds.path.task import PathTask

UNKNOWNS = ("a1", "a2", "b1", "b2", "u1", "u2", "v1", "v2")


class CurveSystem(System):
    """One equation for each point but the first, in the numbers that the task's pivots leave.

    The kernels evaluate it as it stands. Its thousands of terms are written out only on demand.
    """

    def __init__(self, task: PathTask) -> None:
        self.task, origin = task, task.points[0]
        self.given = [x for pivot in task.pivots for x in minus(pivot, origin)]
        self.points = [minus(point, origin) for point in task.points[1:]]
        self.size = len(UNKNOWNS) - len(self.given)
        self.unknowns = UNKNOWNS[: self.size]
        self._balls: dict[int, tuple[list[Ball], list[list[Ball]]]] = {}

    @cached_property
    def equations(self) -> tuple[Poly, ...]:  # type: ignore[override]
        linkage = [*variables(self.size), *self.given]
        return tuple(coupler_curve(linkage, point) for point in self.points)

    def residual(self, point: Sequence[Ball]) -> list[Ball]:
        given, points = self._constants()
        return [coupler_curve([*point, *given], at) for at in points]

    def jacobian(self, box: Sequence[Ball]) -> list[list[Ball]]:
        given, points = self._constants()
        return [list(curve_slopes([*box, *given], at)[1 : self.size + 1]) for at in points]

    def _constants(self) -> tuple[list[Ball], list[list[Ball]]]:
        if (bits := ctx.prec) not in self._balls:
            self._balls[bits] = balls(self.given, bits), [balls(p, bits) for p in self.points]
        return self._balls[bits]

    def enclosure(self, root: RegularRoot) -> list[acb]:
        """All eight numbers of a root, real or not."""
        with precision(BASE_BITS):
            return [acb(z) for z in (*root.inner, *self._constants()[0])]

    def is_plain(self, root: RegularRoot) -> bool:
        """Whether balls prove that no link or arm has a squared length of zero, and that no other
        root is the same linkage, as it would be if the curve passed the first point twice."""
        linkage = self.enclosure(root)
        with precision(BASE_BITS):
            sizes = [*map(square, sides(linkage)), coupler_turn(linkage, (0, 0))[2]]
            return all(size.abs_lower() > 0 for size in sizes)

    def assembled(self, linkage: Sequence[Real]) -> Assembled:
        """The four-bar of a real root whose curve is not singular at any of the points."""
        turns = (coupler_turn(linkage, point) for point in self.points)
        later = [(cos / size, sin / size) for cos, sin, size in turns]
        a, b, u, v = vectors(linkage)
        origin = Pose(*self.task.points[0], ONE, ZERO)
        pivots = self.task.pivots or (origin.to_ground(u), origin.to_ground(v))
        return assemble(self.task, (a, b), pivots, later)

    def __reduce__(self) -> tuple[Any, ...]:
        return CurveSystem, (self.task,)


def assemble(
    task: PathTask, arms: Sequence[Point], pivots: Sequence[Point], turns: Sequence[Point]
) -> Assembled:
    """From the arms to A and B at the first point, and the coupler's turn to each later one."""
    headings = [(ONE, ZERO), *turns]
    poses = [Pose(*point, *turn) for point, turn in zip(task.points, headings, strict=True)]
    first, second = (
        ExactRR(pivot, arm, square(minus(poses[0].to_ground(arm), pivot)))
        for arm, pivot in zip(arms, pivots, strict=True)
    )
    return Assembled(first, second, poses)


def vectors(linkage: Sequence[Any]) -> list[tuple[Any, Any]]:
    return list(zip(linkage[::2], linkage[1::2], strict=True))


def sides(linkage: Sequence[Any]) -> list[Vector]:
    """The three of the coupler's triangle, then the three other links."""
    a, b, u, v = vectors(linkage)
    return [a, b, minus(a, b), minus(a, u), minus(b, v), minus(u, v)]
