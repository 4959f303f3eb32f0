"""The conditions that a coupler curve passes through the points, and the four-bar of a root.

A linkage is eight numbers: A, B, A0 and B0 at the first point, each measured from that point.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from flint import acb, ctx

from algsynth.algebra.multivariate import Poly, variables
from algsynth.algebra.regular import RegularRoot
from algsynth.algebra.system import Ball, System
from algsynth.aliases import Scalar
from algsynth.exact.context import BASE_BITS, precision
from algsynth.exact.real import ONE, ZERO, Real, balls
from algsynth.geometry.dyad import ExactRR
from algsynth.geometry.plane import Vector, minus, square
from algsynth.geometry.pose import Point, Pose
from algsynth.kernels.path import coupler_curve, coupler_turn, curve_slopes
from algsynth.kinds.path.linkage import Assembled, coupler_poses
from algsynth.kinds.path.task import PathTask

UNKNOWNS = ("a1", "a2", "b1", "b2", "u1", "u2", "v1", "v2")


class CurveSystem(System):
    """One equation for each point but the first, in the numbers that are not held.

    The task's pivots are held, and so is any number in `chosen`, by its index in UNKNOWNS. The
    kernels evaluate the system as it stands. Its thousands of terms are written out only on demand.
    """

    def __init__(self, task: PathTask, chosen: Mapping[int, Real] | None = None) -> None:
        self.task, origin = task, task.points[0]
        self.given = [x for pivot in task.pivots for x in minus(pivot, origin)]
        self.points = [minus(point, origin) for point in task.points[1:]]
        pivots = enumerate(self.given, len(UNKNOWNS) - len(self.given))
        self._held = dict(sorted([*(chosen or {}).items(), *pivots]))
        self._chosen = chosen
        self._free = [index for index in range(len(UNKNOWNS)) if index not in self._held]
        self.size, self.unknowns = len(self._free), tuple(UNKNOWNS[k] for k in self._free)
        self._balls: dict[int, tuple[list[Ball], list[list[Ball]]]] = {}

    def linkage(self, root: Sequence[Scalar], held: Iterable[Ball] | None = None) -> list[Scalar]:
        """All eight numbers. Those that are held are exact, unless their balls are given."""
        numbers = list(root)
        for index, value in zip(self._held, held or self._held.values(), strict=True):
            numbers.insert(index, value)
        return numbers

    @cached_property
    def equations(self) -> tuple[Poly, ...]:  # type: ignore[override]
        linkage = self.linkage(variables(self.size))
        return tuple(coupler_curve(linkage, point) for point in self.points)

    def residual(self, point: Sequence[Ball]) -> list[Ball]:
        held, points = self._constants()
        linkage = self.linkage(point, held)
        return [coupler_curve(linkage, at) for at in points]

    def jacobian(self, box: Sequence[Ball]) -> list[list[Ball]]:
        held, points = self._constants()
        linkage = self.linkage(box, held)
        rows = (curve_slopes(linkage, at)[1:] for at in points)
        return [[slopes[index] for index in self._free] for slopes in rows]

    def _constants(self) -> tuple[list[Ball], list[list[Ball]]]:
        if (bits := ctx.prec) not in self._balls:
            held = balls(list(self._held.values()), bits)
            self._balls[bits] = held, [balls(point, bits) for point in self.points]
        return self._balls[bits]

    def enclosure(self, root: RegularRoot) -> list[acb]:
        """All eight numbers of a root, real or not."""
        with precision(BASE_BITS):
            return list(map(acb, self.linkage(root.inner, self._constants()[0])))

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

    def __reduce__(self) -> tuple[object, ...]:
        return CurveSystem, (self.task, self._chosen)


def assemble(
    task: PathTask, arms: Sequence[Point], pivots: Sequence[Point], turns: Sequence[Point]
) -> Assembled:
    """From the arms to A and B at the first point, and the coupler's turn to each later one."""
    poses = coupler_poses(task, turns)
    first, second = (
        ExactRR(pivot, arm, square(minus(poses[0].to_ground(arm), pivot)))
        for arm, pivot in zip(arms, pivots, strict=True)
    )
    return Assembled(first, second, poses)


def vectors(linkage: Sequence[Scalar]) -> list[tuple[Scalar, Scalar]]:
    return list(zip(linkage[::2], linkage[1::2], strict=True))


def sides(linkage: Sequence[Scalar]) -> list[Vector]:
    """The three of the coupler's triangle, then the three other links."""
    a, b, u, v = vectors(linkage)
    return [a, b, minus(a, b), minus(a, u), minus(b, v), minus(u, v)]
