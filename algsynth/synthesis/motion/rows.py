"""The linear equations that a task imposes on the coordinates P of a dyad."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from algsynth.exact.linear import Vector, vector
from algsynth.exact.real import Real
from algsynth.kernels import placement
from algsynth.kernels.design_equation import position_row
from algsynth.kernels.rates import acceleration_row, velocity_row
from algsynth.model.motion import MotionTask
from algsynth.model.pose import Pose

# Positions in P, by what they are proportional to in an RR dyad.
SCALE, MOVING, FIXED, PRODUCTS, CONSTANT = 0, (1, 2), (3, 4), (5, 6), 7
WIDTH = 8


def pose_rows(
    pose: Pose, convert: Callable[[Real], Any], place: Sequence[Any] = ()
) -> Iterator[tuple[Any, ...]]:
    """The rows of a pose and its rates, in the arithmetic that `convert` leads to.

    `place` stands in for the pose's own x, y, cosine and sine.
    """
    place = place or (convert(pose.x), convert(pose.y), convert(pose.cos), convert(pose.sin))
    yield position_row(*place)
    if pose.velocity is not None:
        velocity = tuple(map(convert, pose.velocity))
        yield velocity_row(*place, *velocity)
        if pose.acceleration is not None:
            yield acceleration_row(*place, *velocity, *map(convert, pose.acceleration))


def constraint_rows(task: MotionTask) -> list[Vector]:
    rows = [row for pose in task.poses for row in pose_rows(pose, lambda x: x)]
    rows += [row for c in task.constraints for row in getattr(placement, c.type)(*c.values)]
    return list(map(vector, rows))
