"""A box of tasks, and the constraint rows over it in mean-value form."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from flint import arb, arb_poly

from algsynth.exact.real import Real
from algsynth.geometry.plane import turned
from algsynth.geometry.pose import Pose
from algsynth.kinds.motion.rows import placement_rows, pose_rows
from algsynth.kinds.motion.task import MotionTask

BITS = 256
Row = list[arb]


@dataclass(frozen=True)
class TaskBox:
    """Offsets from the task's poses: x, y and the angle in radians of each pose in turn."""

    task: MotionTask
    centre: tuple[arb, ...]
    radii: tuple[arb, ...]

    def halves(self, axis: int) -> Iterator["TaskBox"]:
        half = self.radii[axis] / 2
        for side in (-half, half):
            yield replace(self.shifted(axis, side), radii=_with(self.radii, axis, half))

    def shifted(self, axis: int, step: arb) -> "TaskBox":
        return replace(self, centre=_with(self.centre, axis, self.centre[axis] + step))

    def span(self, axis: int) -> arb:
        return self.radii[axis] * arb(0, 1)

    def rows(self) -> list[Row]:
        """The rows at the centre, those of placement constraints first."""
        placed = (
            row
            for constraint in self.task.constraints
            for row in placement_rows(constraint.type, map(_ball, constraint.values))
        )
        posed = (
            row
            for index, pose in enumerate(self.task.poses)
            for row in pose_rows(pose, _ball, _place(pose, *self.centre[3 * index : 3 * index + 3]))
        )
        return [list(map(arb, row)) for row in (*placed, *posed)]

    def slopes(self) -> list[dict[int, Row]]:
        """For each of `rows`, its derivative along each axis, anywhere in the box."""
        slopes: list[dict[int, Row]] = []
        for index, pose in enumerate(self.task.poses):
            axes = range(3 * index, 3 * index + 3)
            _, _, cos, sin = place = _place(pose, *(self.centre[a] + self.span(a) for a in axes))
            directions: list[list[arb | int]] = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, -sin, cos]]
            # First-order polynomials carry a derivative through the kernels.
            moving = ([arb_poly([*two]) for two in zip(place, d, strict=True)] for d in directions)
            by_axis = [pose_rows(pose, _ball, terms) for terms in moving]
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
    x, y, cos, sin = map(_ball, pose.terms)
    s, c = turn.sin_cos()
    return [x + dx, y + dy, *turned((c, s), cos, sin)]


def _ball(value: Real) -> arb:
    return value.ball(BITS)
