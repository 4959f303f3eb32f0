"""Whether a task has zones. Every solve asks, so this loads nothing heavy."""

from algsynth.errors import InputError
from algsynth.kinds.motion.task import MotionTask
from algsynth.model.limits import Limits

MOST_POSES = 50


def has_zones(task: MotionTask, limits: Limits) -> bool:
    return limits.within is not None or any(pose.within for pose in task.poses)


def with_zones(limits: Limits, within: object, angle_unit: str) -> Limits:
    limits = limits.merged({"within": within}, angle_unit)
    if limits.within and limits.within.angle is None:
        raise InputError("within: poses need LENGTH,ANGLE such as 0.1,3; either may be 0")
    return limits
