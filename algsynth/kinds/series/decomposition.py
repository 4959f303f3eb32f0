"""Splits a body's poses into a motion for each of the two stages."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, combinations, pairwise
from typing import Protocol, Self, TypeVar

from algsynth.exact.real import ONE, ZERO
from algsynth.geometry.pose import Pose
from algsynth.kinds.series.task import Moves, SeriesTask

STAGES = (0, 1)


class _Matrix(Protocol):
    def __matmul__(self, inner: Self) -> Self: ...

    def inverse(self) -> Self: ...


M = TypeVar("M", bound=_Matrix)


def decompose(poses: Sequence[M], start: tuple[M, M], moves: Moves) -> tuple[list[M], list[M]]:
    """At every pose, the intermediate frame on the ground and the body in that frame.

    Their product is the pose. `start` is the pair at the first pose.
    """
    lower, upper = [start[0]], [start[1]]
    for pose, stage in zip(poses[1:], moves, strict=True):
        lower.append(lower[-1] if stage else pose @ upper[-1].inverse())
        upper.append(lower[-1].inverse() @ pose if stage else upper[-1])
    return lower, upper


def exact_start(task: SeriesTask) -> tuple[Pose, Pose]:
    """Unless the task places it, the intermediate frame starts on the body's."""
    if task.frame is None:
        return task.poses[0], Pose(ZERO, ZERO, ONE, ZERO)
    return task.frame, task.frame.inverse() @ task.poses[0]


def own_poses(moves: Moves, stage: int) -> list[int]:
    """The pose from which a stage first moves, and each that it moves to."""
    ends = [index for index, mover in enumerate(moves, 1) if mover == stage]
    return [ends[0] - 1, *ends] if ends else [0]


def places(moves: Moves, stage: int) -> list[int]:
    """For each pose, at which of its own poses a stage stands."""
    return [0, *accumulate(int(mover == stage) for mover in moves)]


def switches(moves: Moves) -> int:
    return sum(a != b for a, b in pairwise(moves))


def with_switches(count: int, changes: int, most: int | None = None) -> Iterator[Moves]:
    """The assignments of `count` moves that change driver so many times.

    With `most`, an evenly spread choice of no more than about that many.
    """
    gaps = range(1, count)
    stride = 1
    while most and 2 * math.comb(len(gaps[::stride]), changes) > most:
        stride += 1
    for cuts in combinations(gaps[stride // 2 :: stride], changes):
        for first in STAGES:
            yield tuple((first + sum(cut <= k for cut in cuts)) % 2 for k in range(count))
