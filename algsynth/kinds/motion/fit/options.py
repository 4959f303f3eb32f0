"""The methods of a motion's fit, and their options."""

from numbers import Integral

from algsynth.data.fields import as_list, unknown
from algsynth.errors import InputError
from algsynth.exact.numbers import read_number
from algsynth.kinds.motion.fit.frame import LARGEST
from algsynth.kinds.motion.task import MotionTask

METHODS = {
    "minimax": "minimising the largest distance",
    "pencil": "Ge et al.'s pencil of G-manifolds",
    "gamma": "Luu and Hayes's inverse condition number",
}
_METHOD_OF = {"exact_poses": "minimax", "characteristic_length": "pencil", "search_radius": "gamma"}


def check_method(task: MotionTask, method: object, **options: object) -> None:
    if not isinstance(method, str) or method not in METHODS:
        raise unknown("method", method, METHODS)
    for name, value in options.items():
        if value is not None and _METHOD_OF[name] != method:
            raise InputError(f"{name}: it is an option of the {_METHOD_OF[name]} method only")
    if method != "minimax" and (task.constraints or len(task.poses) < 5):
        lack = "has no place for constraints" if task.constraints else "needs five poses or more"
        raise InputError(f"the {method} method {lack}; the default method fits this task")


def read_length(name: str, value: object) -> float | None:
    if value is None:
        return None
    try:
        length = float(read_number(value))
    except InputError as error:
        raise error.within(name) from None
    if not 1 / LARGEST < length < LARGEST:
        raise InputError(f"{name}: expected a length from {1 / LARGEST:g} to {LARGEST:g}")
    return length


def read_exact_poses(poses: object, count: int) -> list[int]:
    try:
        given = as_list([] if poses is None else [*poses] if isinstance(poses, range) else poses)
    except InputError as error:
        raise error.within("exact_poses") from None
    indices = set()
    for index in given:
        if isinstance(index, bool) or not isinstance(index, Integral) or int(index) < 0:
            raise InputError("exact_poses: expected whole numbers, with 0 for the first pose")
        if int(index) >= count:
            raise InputError(f"exact_poses: one is past the last of the task's {count} poses")
        indices.add(int(index))
    return sorted(indices)
