"""A series task in floats, with points as complex numbers, for the searches that `fit` makes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from algsynth.analysis.fourbar.screen import Candidates, Screening, screen
from algsynth.errors import InputError
from algsynth.geometry.poses import Poses
from algsynth.kinds.series.decomposition import decompose
from algsynth.kinds.series.task import Moves, SeriesTask
from algsynth.numeric.arrays import Array, spread, xy


class SeriesProblem:
    """The task as displacements from its first pose.

    Coordinates are the body's at that pose, less the middle of the tracked points' paths and in
    units of their reach. So a search does not depend on the ground frame or the unit of length.
    """

    def __init__(self, task: SeriesTask) -> None:
        self.task = task
        self.poses = Poses.of(task.poses)
        with np.errstate(all="ignore"):
            seen = self.poses[0].inverse() @ self.poses
            self.body_points = _tracked(task, seen)
            paths = seen[:, None](self.body_points)
            self._centre = paths.mean()
            self.size = float(np.abs(paths - self._centre).max()) or 1.0
        if not 1e-100 < self.size < 1e100:
            raise InputError("poses: a fit needs lengths between 1e-100 and 1e100")
        self._to_body = Poses(self._centre, self.size)
        self.to_ground = self.poses[0] @ self._to_body
        self.displacements = self._to_body.inverse() @ seen @ self._to_body
        self.track: Array = self._to_body.inverse()(self.body_points)
        self.targets: Array = self.displacements[:, None](self.track)
        self._each = [self.displacements[k] for k in range(len(task.poses))]

    def stages(self, moves: Moves) -> list[Poses]:
        """Each stage's displacement at every pose."""
        rest = Poses(0j, 1 + 0j)
        return list(map(Poses.stacked, decompose(self._each, (rest, rest), moves)))


def _tracked(task: SeriesTask, poses: Poses) -> Array:
    """By default the body's origin, and a point of its x axis as far off as the origins spread."""
    if task.track:
        return np.array([complex(float(x), float(y)) for x, y in task.track])
    return np.array([0, float(f"{spread(poses.origin):.3g}") or 1], dtype=complex)


@dataclass(frozen=True)
class SeriesDesign:
    """A mechanism in a SeriesProblem's coordinates."""

    moves: Moves
    pivots: Array
    """At the first pose, in a row for each stage, in the order of `PIVOTS`."""
    reached: Poses | None = None
    """The displacements to aim at, where they are not the task's."""


def screen_pairs(fixed: Array, moving: Array, motion: Poses) -> Screening:
    """Every crank as the driver, along the first axis, with every crank as the follower."""
    ends = xy(fixed), xy(moving)
    drivers = Candidates("RR", ends[0][:, None], ends[1][:, None])
    return screen(drivers, Candidates("RR", ends[0], ends[1]), motion.table)


def stretches(fixed: Array, moving: Array, motion: Poses) -> Array:
    """How much longer than at the first pose each crank would have to be, along a new last axis."""
    lengths: Array = np.abs(motion(moving[..., None]) - fixed[..., None])
    return lengths - lengths[..., :1]
