"""A box of tasks, and the constraint rows over it in mean-value form."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from flint import arb, arb_poly

from algsynth.exact.real import Real
from algsynth.geometry.pose import Pose
from algsynth.kernels import placement
from algsynth.kinds.motion.rows import pose_rows
from algsynth.kinds.motion.task import MotionTask

BITS = 256
Row = list[arb]


@dataclass(frozen=True)
class Box:
    """Offsets from the task's poses: x, y and the angle in radians of each pose in turn."""

    task: MotionTask
    centre: tuple[arb, ...]
    radii: tuple[arb, ...]

    def halves(self, axis: int) -> Iterator["Box"]:
        half = self.radii[axis] / 2
        for side in (-half, half):
            yield replace(self.shifted(axis, side), radii=_with(self.radii, axis, half))

    def shifted(self, axis: int, step: arb) -> "Box":
        return replace(self, centre=_with(self.centre, axis, self.centre[axis] + step))

    def span(self, axis: int) -> arb:
        return self.radii[axis] * arb(0, 1)

    def rows(self) -> list[Row]:
        """The rows at the centre, those of placement constraints first."""
        placed = (
            row
            for constraint in self.task.constraints
            for row in getattr(placement, constraint.type)(
                *(v.ball(BITS) for v in constraint.values)
            )
        )
        posed = (
            row
            for index, pose in enumerate(self.task.poses)
            for row in _rows(pose, _place(pose, *self.centre[3 * index : 3 * index + 3]))
        )
        return [list(map(arb, row)) for row in (*placed, *posed)]

    def slopes(self) -> list[dict[int, Row]]:
        """For each of `rows`, its derivative along each axis, anywhere in the box."""
        slopes: list[dict[int, Row]] = []
        for index, pose in enumerate(self.task.poses):
            axes = range(3 * index, 3 * index + 3)
            _, _, cos, sin = place = _place(pose, *(self.centre[a] + self.span(a) for a in axes))
            directions: list[list[Any]] = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, -sin, cos]]
            # First-order polynomials carry a derivative through the kernels.
            by_axis = [
                _rows(
                    pose,
                    [arb_poly([value, rate]) for value, rate in zip(place, rates, strict=True)],
                )
                for rates in directions
            ]
            slopes += [
                {
                    axis: [(arb_poly([]) + entry)[1] for entry in row]
                    for axis, row in zip(axes, rows, strict=True)
                }
                for rows in zip(*by_axis, strict=True)
            ]
        return [{}] * (self.task.equations - len(slopes)) + slopes


def _with(values: tuple[arb, ...], index: int, value: arb) -> tuple[arb, ...]:
    return (*values[:index], value, *values[index + 1 :])


def _place(pose: Pose, dx: arb, dy: arb, turn: arb) -> list[arb]:
    x, y, cos, sin = (value.ball(BITS) for value in (pose.x, pose.y, pose.cos, pose.sin))
    s, c = turn.sin_cos()
    return [x + dx, y + dy, cos * c - sin * s, sin * c + cos * s]


def _rows(pose: Pose, place: list[Any]) -> list[tuple[Any, ...]]:
    def convert(value: Real) -> arb:
        return value.ball(BITS)

    return list(pose_rows(pose, convert, place))
