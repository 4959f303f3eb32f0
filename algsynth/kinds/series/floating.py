"""A series task in floats, with points as complex numbers, for the searches that `fit` makes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from algsynth.analysis.position import pose_row
from algsynth.analysis.screen import Candidates, Screening, screen
from algsynth.errors import InputError
from algsynth.geometry.pose import Pose
from algsynth.kinds.series.decomposition import decompose
from algsynth.kinds.series.task import Moves, SeriesTask

Floats = NDArray[np.float64]
Points = NDArray[np.complex128]


@dataclass(frozen=True)
class Motion:
    """The map z -> turn * z + shift, or an array of such maps."""

    turn: Any
    shift: Any

    @classmethod
    def of(cls, pose: Pose) -> Motion:
        x, y, angle = pose_row(pose)
        return cls(np.exp(1j * angle), complex(x, y))

    @classmethod
    def stacked(cls, motions: list[Motion]) -> Motion:
        return cls(np.array([m.turn for m in motions]), np.array([m.shift for m in motions]))

    def __call__(self, points: Any) -> Any:
        return self.turn * points + self.shift

    def __matmul__(self, inner: Motion) -> Motion:
        return Motion(self.turn * inner.turn, self(inner.shift))

    def __getitem__(self, index: Any) -> Motion:
        return Motion(self.turn[index], self.shift[index])

    def inverse(self) -> Motion:
        return Motion(1 / self.turn, -self.shift / self.turn)

    def rows(self) -> Floats:
        return np.stack([self.shift.real, self.shift.imag, np.angle(self.turn)], axis=-1)


class Problem:
    """The task as displacements from its first pose.

    Coordinates are the body's at that pose, less the middle of the tracked points' paths and in
    units of their reach. So a search does not depend on the ground frame or the unit of length.
    """

    def __init__(self, task: SeriesTask) -> None:
        self.task = task
        self.poses = Motion.stacked([Motion.of(pose) for pose in task.poses])
        with np.errstate(all="ignore"):
            seen = self.poses[0].inverse() @ self.poses
            self.body_points = _tracked(task, seen)
            paths = seen[:, None](self.body_points)
            self._centre = paths.mean()
            self.size = float(np.abs(paths - self._centre).max()) or 1.0
        if not 1e-100 < self.size < 1e100:
            raise InputError("poses: a fit needs lengths between 1e-100 and 1e100")
        self._to_body = Motion(self.size, self._centre)
        self.to_ground = self.poses[0] @ self._to_body
        self.displacements = self._to_body.inverse() @ seen @ self._to_body
        self.track: Points = self._to_body.inverse()(self.body_points)
        self.targets: Points = self.displacements[:, None](self.track)
        self._each = [self.displacements[k] for k in range(len(task.poses))]

    def stages(self, moves: Moves) -> list[Motion]:
        """Each stage's displacement at every pose."""
        rest = Motion(1 + 0j, 0j)
        return list(map(Motion.stacked, decompose(self._each, (rest, rest), moves)))


def _tracked(task: SeriesTask, poses: Motion) -> Points:
    """By default the body's origin, and a point of its x axis as far off as the origins spread."""
    if task.track:
        return np.array([complex(float(x), float(y)) for x, y in task.track])
    spread = float(np.sqrt(np.mean(np.abs(poses.shift - poses.shift.mean()) ** 2)))
    return np.array([0, float(f"{spread:.3g}") or 1], dtype=complex)


@dataclass(frozen=True)
class Design:
    """A mechanism in a Problem's coordinates."""

    moves: Moves
    pivots: Points
    """At the first pose, in a row for each stage, in the order of `PIVOTS`."""
    reached: Motion | None = None
    """The displacements to aim at, where they are not the task's."""


def screen_pairs(fixed: Points, moving: Points, motion: Motion) -> Screening:
    """Every crank as the driver, along the first axis, with every crank as the follower."""
    ends = [np.stack([z.real, z.imag], axis=-1) for z in (fixed, moving)]
    drivers = Candidates("RR", ends[0][:, None], ends[1][:, None])
    return screen(drivers, Candidates("RR", ends[0], ends[1]), motion.rows())


def stretches(fixed: Points, moving: Points, motion: Motion) -> Floats:
    """How much longer than at the first pose each crank would have to be, along a new last axis."""
    lengths: Floats = np.abs(motion(moving[..., None]) - fixed[..., None])
    return lengths - lengths[..., :1]
