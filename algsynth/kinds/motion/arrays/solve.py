"""`solve_array`: the quick proof for each block, and `solve` for the tasks that it leaves."""

import math
import re

import numpy as np
from numpy.typing import ArrayLike

from algsynth.data.angles import ANGLE_UNITS
from algsynth.errors import InputError
from algsynth.exact.context import DEFAULT_BUDGET
from algsynth.exact.limits import quoted
from algsynth.kinds.motion.arrays.estimate import BLOCK, MOST_DYADS
from algsynth.kinds.motion.arrays.proof import prove
from algsynth.kinds.motion.arrays.result import ArrayResult
from algsynth.kinds.motion.solve import solve
from algsynth.kinds.motion.task import MotionTask
from algsynth.model.options import check_options
from algsynth.numeric.balls import Floats

TASK_SHAPE = (5, 3)
# Text that `float` and `solve` read alike.
_PLAIN = re.compile(r"[-+]?(?:[0-9]{1,40}\.?[0-9]{0,40}|\.[0-9]{1,40})(?:[eE][-+]?[0-9]{1,2})?")


def solve_array(
    poses: ArrayLike, angle_unit: str = "deg", *, budget: int = DEFAULT_BUDGET
) -> ArrayResult:
    """Every real dyad of each of N five-pose tasks, given as x, y and angle in shape (N, 5, 3).

    The counts are proved, and are those of `solve`: a float stands for its shortest decimal.
    `angle_unit` is "deg" or "rad", and `budget` is the work allowed for each hard decision.

    >>> task = [[0, 0, 0], [2, 1, 25], [3, 3, 55], [2, 5, 70], [-1, 6, 110]]
    >>> result = solve_array([task])
    >>> result.count.tolist(), result.fixed.shape, result.flagged.tolist()
    ([2], (1, 4, 2), [False])
    """
    if not isinstance(angle_unit, str) or angle_unit not in ANGLE_UNITS:
        raise InputError(f'angle_unit must be "deg" or "rad", not {quoted(angle_unit)}')
    check_options({"budget": budget})
    array = task_array(poses)
    result, blank = ArrayResult.blank(len(array)), ArrayResult.blank(1).arrays()
    for start in range(0, len(array), BLOCK):
        block, rows = array[start : start + BLOCK], result.rows(slice(start, start + BLOCK))
        with np.errstate(all="ignore"):
            settled = prove(_nearest_floats(block), angle_unit == "deg", rows)
        left = np.flatnonzero(~settled)
        for name, column in rows.arrays().items():
            column[left] = blank[name]
        for index in left.tolist():
            _solve_one(block[index], angle_unit, budget, rows, index)
    return result


def task_array(poses: ArrayLike) -> np.ndarray:
    """An array is not copied."""
    if np.ma.is_masked(poses):
        raise InputError("poses: some entries are masked; fill them with NaN, or leave them out")
    try:
        array = np.asarray(poses)
    except (TypeError, ValueError):
        raise InputError("poses: expected the shape (N, 5, 3), but its rows differ") from None
    if array.shape == (0,):
        return np.empty((0, *TASK_SHAPE))
    if array.shape[1:] != TASK_SHAPE:
        hint = "; for one task, give [poses]" if array.shape == TASK_SHAPE else ""
        raise InputError(f"poses: expected the shape (N, 5, 3), not {array.shape}{hint}")
    if array.dtype.kind not in "fiuUO":
        raise InputError(f"poses: expected real numbers, not {array.dtype}")
    return array


def read_task(poses: np.ndarray, angle_unit: str) -> MotionTask:
    # As a Python float, one of another width would have another shortest decimal.
    rows = [list(pose) for pose in poses] if _other_width(poses) else poses.tolist()
    return MotionTask.expect(MotionTask.from_dict({"poses": rows, "angle_unit": angle_unit}))


def _other_width(array: np.ndarray) -> bool:
    return array.dtype.kind == "f" and array.dtype.itemsize != 8


def _nearest_floats(block: np.ndarray) -> Floats:
    """The float nearest to what each entry means to `solve`, or NaN to leave it to `solve`."""
    if _other_width(block):
        return np.array([float(str(entry)) for entry in block.flat]).reshape(block.shape)
    if block.dtype.kind in "UO":
        return np.array(list(map(_nearest, block.ravel().tolist()))).reshape(block.shape)
    return block.astype(np.float64, copy=False)


def _nearest(entry: object) -> float:
    if type(entry) is str:
        return float(entry) if _PLAIN.fullmatch(entry) else math.nan
    if isinstance(entry, float) or (type(entry) is int and abs(entry) < 2**63):
        return float(entry)
    return math.nan


def _solve_one(
    poses: np.ndarray, angle_unit: str, budget: int, result: ArrayResult, index: int
) -> None:
    try:
        found = solve(read_task(poses, angle_unit), budget=budget)
    except InputError:
        result.invalid[index] = True
        return
    if found.count is None:
        result.undecided[index] = True
        return
    result.count[index] = found.count
    result.family[index] = not found.generic and bool(found.solution.families)
    result.slider[index] = any(dyad.type != "RR" for dyad in found.dyads)
    for place, dyad in enumerate(found.dyads[:MOST_DYADS]):
        errors: list[float] = []
        values = dyad.fixed, dyad.moving, dyad.length
        for array, value in zip((result.fixed, result.moving, result.length), values, strict=True):
            if value is not None:
                array[index, place] = value
                errors += map(math.ulp, array[index, place].flat)
        # Each number is within one unit in its last place, or two where it left the floats' range.
        result.radius[index, place] = 4 * max(errors, default=math.nan)
