"""Reads the points and poses of a task. Plain ones have no rates, and fit in floats."""

from collections.abc import Iterable

from algsynth.data.fields import Fields, read_numbers
from algsynth.errors import InputError
from algsynth.exact.real import Real
from algsynth.geometry.pose import Point, Pose, read_pose, require_rigid

_LARGEST = 10**100


def read_poses(fields: Fields, angle_unit: str) -> tuple[Pose, ...]:
    poses = fields.rows("poses", "pose", lambda table: read_pose(table, angle_unit))
    if not poses:
        raise InputError("poses: the task has none")
    require_rigid(poses)
    return poses


def within_range(values: Iterable[Real]) -> tuple[Real, ...]:
    values = tuple(values)
    if any(abs(value) > _LARGEST for value in values):
        raise InputError("a number is larger than 1e100")
    return values


def read_point(value: object) -> Point:
    x, y = within_range(read_numbers(value, 2))
    return x, y


def plain_pose(pose: Pose) -> Pose:
    if pose.velocity is not None:
        raise InputError("this kind of task takes no velocity or acceleration")
    if pose.within is not None:
        raise InputError("within: only the poses of a motion task have zones")
    within_range([pose.x, pose.y])
    return pose


def read_plain_poses(fields: Fields, angle_unit: str) -> tuple[Pose, ...]:
    poses = read_poses(fields, angle_unit)
    for number, pose in enumerate(poses, 1):
        try:
            plain_pose(pose)
        except InputError as error:
            raise error.within(f"pose {number}") from None
    return poses
