"""The linear equations that a task imposes on the coordinates P of a dyad."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from algsynth.aliases import Scalar
from algsynth.exact.linear import SHORT, Vector, vector
from algsynth.exact.real import Real
from algsynth.geometry.pose import Pose
from algsynth.kernels import placement
from algsynth.kernels.design_equation import position_row
from algsynth.kernels.rates import acceleration_row, velocity_row
from algsynth.kernels.standard_form import crank_rotation
from algsynth.kinds.motion.task import MotionTask

# Positions in P, by what they are proportional to in an RR dyad.
SCALE, MOVING, FIXED, PRODUCTS, CONSTANT = 0, (1, 2), (3, 4), (5, 6), 7
WIDTH = 8


def pose_rows(
    pose: Pose, convert: Callable[[Real], Scalar], place: Sequence[Scalar] = ()
) -> Iterator[tuple[Scalar, ...]]:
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


def placement_rows(constraint: str, values: Iterable[Scalar]) -> Sequence[tuple[Scalar, ...]]:
    """The rows of a type of constraint. Its kernel has the same name."""
    rows: Sequence[tuple[Scalar, ...]] = getattr(placement, constraint)(*values)
    return rows


def essential(task: MotionTask) -> tuple[MotionTask, list[Vector]]:
    """The task with only a few poses that imply the others, and rows that span all of its own.

    Whatever is linear in the rows, such as being a translation, holds for both tasks or neither.
    """
    if len(task.poses) <= SHORT or task.rotations:
        return task, constraint_rows(task)
    from algsynth.analysis.fourbar.pose_balls import pose_balls
    from algsynth.exact.span import span

    table = pose_balls(task.poses)
    everything = tuple(range(len(table.distinct)))
    moving = (pose for pose in task.poses if pose.velocity)
    owned = [(pose, vector(row)) for pose in moving for row in [*pose_rows(pose, lambda x: x)][1:]]
    rates = span([row for _, row in owned])
    poses = *table.spanning(everything), *(owned[index][0] for index in rates.indices)
    placed = constraint_rows(replace(task, poses=()))
    return replace(task, poses=poses), table.span(everything).rows + rates.rows + placed


def constraint_rows(task: MotionTask) -> list[Vector]:
    """All but a `crank_length`, which is not linear. A given rotation implies its pose's row."""
    turns = task.turns
    rows = [
        row
        for index, pose in enumerate(task.poses)
        for row in [*pose_rows(pose, lambda x: x)][index in turns :]
    ]
    placed = (c for c in task.constraints if c.type != "crank_length")
    rows += [row for c in placed for row in placement_rows(c.type, c.values)]
    return [*map(vector, rows), *rotation_rows(task)]


def rotation_rows(task: MotionTask) -> list[Vector]:
    return [
        vector(row)
        for index, turn in task.turns.items()
        for row in crank_rotation(
            task.poses[0].terms, task.poses[index].terms, (turn.cos, turn.sin)
        )
    ]
