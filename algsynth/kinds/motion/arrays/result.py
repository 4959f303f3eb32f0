"""The result of `solve_array`."""

from __future__ import annotations

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from algsynth.kinds.motion.arrays.estimate import MOST_DYADS
from algsynth.numeric.balls import Floats, Mask

NO_COUNT = -1
FLAGS = ("slider", "family", "undecided", "invalid")


@dataclass(frozen=True, eq=False)
class ArrayResult:
    """What `solve_array` gives: a row for each task.

    Dyads are in the order that `solve` gives, and padded with NaN. docs/arrays.md has the
    shapes.
    """

    count: NDArray[np.int64]
    """(N,): the proved number of real dyads, or -1 for a task that is undecided or invalid."""
    fixed: Floats
    """(N, 4, 2): the fixed pivots, in the ground frame."""
    moving: Floats
    """(N, 4, 2): the moving pivots, in the body frame."""
    length: Floats
    """(N, 4): the cranks' lengths."""
    radius: Floats
    """(N, 4): each exact pivot, and the exact length, lies within this of the one given."""
    slider: Mask
    """(N,): a dyad is a slider or swinging block. It has one pivot and no length."""
    family: Mask
    """(N,): there are infinitely many dyads, besides those counted."""
    undecided: Mask
    """(N,): the proof ran out of its budget."""
    invalid: Mask
    """(N,): `solve` refuses the task, as it does one that holds NaN."""

    @property
    def flagged(self) -> Mask:
        """(N,): the tasks whose whole answer is not a list of cranks."""
        return self.slider | self.family | self.undecided | self.invalid

    @staticmethod
    def blank(tasks: int) -> ArrayResult:
        dyads = (tasks, MOST_DYADS)
        return ArrayResult(
            np.full(tasks, NO_COUNT, dtype=np.int64),
            *(np.full(shape, np.nan) for shape in ((*dyads, 2), (*dyads, 2), dyads, dyads)),
            *(np.zeros(tasks, dtype=bool) for _ in FLAGS),
        )

    def arrays(self) -> dict[str, np.ndarray]:
        """By name, as `numpy.savez` takes them."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def rows(self, tasks: slice) -> ArrayResult:
        """A view of some tasks."""
        return ArrayResult(*(array[tasks] for array in self.arrays().values()))
