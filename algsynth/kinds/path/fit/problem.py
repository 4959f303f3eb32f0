"""A path task in floats, in a frame that its own points fix."""

import math

import numpy as np

from algsynth.errors import InputError
from algsynth.geometry.plane import Vector, minus
from algsynth.geometry.poses import Poses
from algsynth.kinds.path.task import PathTask
from algsynth.model.limits import Limits
from algsynth.numeric.arrays import Array, first_far

# A search is chaotic, so it starts from numbers that a change of frame or unit leaves alone.
_GRID = 2.0**-32
_REACH, _LINK_RATIO = 10, 20
_LEAST_TRANSMISSION = math.radians(5)
_ROUNDING = 1e-9


class PathProblem:
    """The points are complex numbers about their mean, and the furthest is at a distance of 1."""

    def __init__(
        self, task: PathTask, limits: Limits, followers: tuple[str, ...] = ("RR", "PR")
    ) -> None:
        limits.require_slack()
        self.task, self.limits = task, limits
        given = np.array([_rough(minus(p, task.points[0])) for p in task.points + task.pivots])
        count = len(task.points)
        self.origin = _rough(task.points[0])
        centre = given[:count].mean()
        spokes = given[:count] - centre
        self.size = float(abs(spokes).max())
        if not 1e-100 < self.size < 1e100:
            raise InputError("points: they are too close or too far apart for a search in floats")
        far = first_far(spokes)
        self.frame = Poses(centre, self.size * far / abs(far))
        """From this frame to the task's, measured from the first point."""
        own = np.round(self.frame.inverse()(given) / _GRID) * _GRID
        self.points, self.pivots = own[:count], own[count:]
        self.inputs = _inputs(task) if task.rotations else None
        self.is_loop = task.closed or (count > 3 and self.points[0] == self.points[-1])
        self.full_turn = task.closed or limits.needs_full_turn
        given_angle = limits.min_transmission_angle
        self.least_transmission = max(given_angle, 1e-3) if given_angle else _LEAST_TRANSMISSION
        self.link_ratio = limits.max_link_ratio or _LINK_RATIO * (50 if limits.link_lengths else 1)
        placing = limits.without("max_link_ratio", "min_transmission_angle", "full_turn")
        self.placing = placing if placing.restricts else None
        """The limits on lengths, type and regions, if there are any."""
        self.reach = self._reach()
        """How far from the points a joint may be. Without it, a straight line has no best fit."""
        self.followers = [
            name for name in followers[: 1 if task.pivots else 2] if limits.admits_dyads("RR", name)
        ]
        if not self.followers:
            wanted = (
                "four-bars" if task.pivots or not followers[1:] else "four-bars and slider-cranks"
            )
            raise InputError(f"linkage_type: the search of this path is among {wanted} only")

    def _reach(self) -> float:
        limits = self.limits
        needed = [*abs(self.pivots), *(least / self.size for _, least, _ in limits.link_lengths)]
        for box, origin in ((limits.fixed_region, self.origin), (limits.moving_region, 0j)):
            if box:
                left, bottom, right, top = map(float, box)
                nearest = np.clip(origin.real, left, right) + 1j * np.clip(origin.imag, bottom, top)
                needed.append(abs(nearest - origin) / self.size)
        if self.inputs is not None:
            needed.append(2 / abs(self.inputs[-1]))
        return float(max([_REACH, *(3 * length for length in needed)]))

    def spread(self, most: int) -> Array:
        """The indices of up to so many points along the whole path, with both of its ends."""
        count = len(self.points)
        if count <= most:
            return np.arange(count)
        shares = (along(self.points) + np.linspace(0, 1, count)) / 2
        wanted = np.linspace(0, 1, most) - _ROUNDING
        return np.unique(np.searchsorted(shares, wanted))


def along(points: Array) -> Array:
    """The share of a polygon's length that lies before each corner, along the last axis."""
    lengths = np.cumsum(abs(np.diff(points, prepend=points[..., :1])), axis=-1)
    shares: Array = lengths / (lengths[..., -1:] + 1e-300)
    return shares


def _rough(point: Vector) -> complex:
    return complex(*map(float, point))


def _inputs(task: PathTask) -> Array:
    """The crank's turns, all one way and within one turn. The way that was typed is tried first."""
    steps = np.diff([float(turn.value) for turn in task.turns])
    for way in (1, -1) if np.median(steps) >= 0 else (-1, 1):
        onward = np.maximum((way * steps + _ROUNDING) % math.tau - _ROUNDING, 0)
        if _ROUNDING < onward.sum() <= math.tau + _ROUNDING:
            return np.cumsum([0, *(way * onward)])
    raise InputError("rotations: the crank must turn one way, and at most once round")
