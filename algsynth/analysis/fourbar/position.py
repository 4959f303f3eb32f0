"""Follows one exact four-bar along its travel or round its circuits, in floats.

All is measured from the first pose, which keeps the digits of a linkage whose pivots are very far
away or very close together.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from math import inf, pi, tau
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from algsynth.analysis.fourbar.closure import ROUNDING, FourBars, JointAxis, equations
from algsynth.analysis.fourbar.loop import MAXIMUM, End
from algsynth.analysis.fourbar.stroke import Limit, Stroke
from algsynth.errors import InputError
from algsynth.exact.estimates import estimate, quotient, rough_sqrt
from algsynth.exact.real import ONE, ZERO, Real
from algsynth.geometry.dyad import ExactDyad, ExactPR, ExactRP, joint, reaction, seen_from
from algsynth.geometry.plane import Vector, as_complex, square
from algsynth.geometry.pose import Pose
from algsynth.geometry.poses import Poses
from algsynth.numeric.arrays import Array, xy

_NUDGE = 1e-5
_HOME = Pose(ZERO, ZERO, ONE, ZERO)


@dataclass(frozen=True)
class Positions:
    """The body's pose at each of some inputs."""

    inputs: Array
    assembled: NDArray[np.bool_]
    """False where the linkage cannot be joined up, or where the input does not fix its pose."""
    body: Array
    """Rows (x, y, angle in radians). NaN exactly where `assembled` is False."""
    stops: dict[int, int] = field(default_factory=dict)
    """The frame at which each of the task's poses is met, by the pose's index."""

    def path(self, point: ArrayLike = (0.0, 0.0)) -> Array:
        """Rows (x, y): where a body point is in the ground frame."""
        return xy(Poses.from_table(self.body)(as_complex(np.asarray(point, dtype=float))))


class _Leg(NamedTuple):
    """A run of the driver from one limit to the next, with the follower on one assembly."""

    start: Limit
    end: Limit
    assembly: int


class PositionAnalysis:
    """A four-bar with its driver chosen; `FourBar.linkage()` makes one.

    Inputs are as in `Drive.inputs`. `branch` is the assembly of the task's first pose, 1 or -1.
    """

    def __init__(self, stroke: Stroke, per_radian: float) -> None:
        driven, loop, origin = stroke.driven, stroke.loop, stroke.poses[0]
        self.defect = driven.verdict.defect
        self.branch = driven.first_branch.assembly
        self._direction = driven.verdict.direction
        self._assemblies, self._at_change_point = driven.assemblies, set(driven.at_change_point)
        self._turns, self._unit = loop.turns, per_radian if loop.turns else 1.0
        self._start, self._offsets, self._limits = stroke.start, stroke.offsets, stroke.limits
        self._targets = Poses.of(stroke.poses).table
        # A second circuit has the mirrored inputs, or the other assembly, or both.
        ends = set(driven.ends.values())
        self._mirror = (
            stroke.stationary(MAXIMUM)
            if loop.has_extrema and ends <= {End.DEAD, End.OPEN}
            else None
        )
        self._flips = End.DEAD not in ends and ends != {End.PASS, End.CHANGE}

        driver, follower = (seen_from(origin, dyad) for dyad in (loop.driver, loop.follower))
        self._size = _size(self._targets, driver, follower)
        ground, passive = _joints(driver, self._size)
        # The body may swing with a crank or keep its heading: whichever takes it less far.
        arm = _vector(reaction(driver, _HOME)) / self._size
        self._fourbar = FourBars(
            ground,
            passive,
            equations(driver, follower, self._size)[1],
            1 if isinstance(follower, ExactPR) else -1,
            arm if driver.type == "RR" and abs(arm) < abs(ground.vector) else None,
        )

    def at(self, inputs: ArrayLike, branch: int | None = None) -> Positions:
        """The poses at any array of inputs, all on one assembly: by default the task's."""
        if branch not in (None, 1, -1):
            raise InputError("branch must be 1 or -1")
        offsets = np.asarray(inputs, dtype=float) / self._unit - self._start
        return self._solve(offsets, branch or self.branch, ROUNDING)

    def travel(self, frames: int = 120) -> Positions:
        """About `frames` poses from the task's first to its last, with each of them in `stops`."""
        if self.defect:
            raise InputError(f"this driver has a {self.defect} defect, so there is no travel")
        first, last = (
            Limit(self._offsets[i], End.PASS if self._assemblies[i] else End.DEAD) for i in (0, -1)
        )
        return self._follow([_Leg(first, last, self.branch)], frames, whole=False)

    def circuit(self, frames: int = 360) -> Positions:
        """Once round the first pose's circuit, through dead centres and straight through change
        points. One that runs off to infinity is cut short. `stops` has the poses that lie on it."""
        return self._follow(self._legs(), frames, whole=True)

    def coupler_curves(self, point: ArrayLike = (0.0, 0.0), frames: int = 360) -> list[Array]:
        """The path of a body point on each circuit, the first pose's first."""
        curves = [self.circuit(frames)]
        if self._flips or self._mirror is not None:
            offsets, assemblies = _sample(self._legs(), frames)
            if self._mirror is not None:
                offsets = 2 * self._mirror - offsets
            curves.append(self._solve(offsets, -assemblies if self._flips else assemblies, inf))
        return [curve.path(point)[curve.assembled] for curve in curves if curve.assembled.any()]

    def _legs(self) -> list[_Leg]:
        if self._limits is None:
            turn = Limit(0.0, End.PASS), Limit(self._direction * tau, End.PASS)
            return [_Leg(*turn, self.branch)]
        start, end = (self._cut_short(limit) for limit in self._limits[:: self._direction])
        kinds = {start.kind, end.kind}
        if End.OPEN in kinds:
            count = len(kinds)
            start, end = (start, end) if start.kind is End.OPEN else (end, start)
        else:
            count = 2 * len(kinds)
        legs = [_Leg(start, end, self.branch)]
        while len(legs) < count:
            start, end, assembly = legs[-1]
            if end.kind is End.CHANGE:  # the next range is this one's mirror image
                start = start._replace(offset=2 * end.offset - start.offset)
            legs.append(_Leg(end, start, -assembly))
        return legs

    def _cut_short(self, limit: Limit) -> Limit:
        if limit.kind is not End.OPEN:
            return limit
        way = 1 if limit.offset > 0 else -1
        if self._turns:
            beyond = (way * offset % tau for offset in self._offsets)
            furthest = max(offset for offset in beyond if offset < abs(limit.offset))
            return limit._replace(offset=way * (furthest + 0.7 * (abs(limit.offset) - furthest)))
        furthest = max(way * offset for offset in self._offsets)
        return limit._replace(offset=way * (furthest + 2 * self._size))

    def _follow(self, legs: list[_Leg], frames: int, *, whole: bool) -> Positions:
        if not (isinstance(frames, int) and frames >= 2):
            raise InputError("frames must be a whole number, at least 2")
        # A frame's time is its leg's number plus the share of that leg which is behind it.
        met = {
            index: time
            for index in range(len(self._offsets))
            if (time := self._time_of(index, legs, whole)) is not None
        }
        times = np.union1d(_times(legs, frames), list(met.values()))
        closed = whole and legs[0].start.kind is not End.OPEN
        begin = met.get(0, 0.0) if closed else 0.0
        times = np.concatenate([times[times >= begin], times[(times > 0) & (times <= begin)]])
        offsets, assemblies = _at_times(legs, times)
        offsets[1:][times[1:] <= begin] += legs[-1].end.offset - legs[0].start.offset
        found = self._solve(offsets, assemblies, inf)
        stops = {index: int(np.argmax(times == time)) for index, time in met.items()}
        for index, frame in stops.items():
            found.body[frame], found.assembled[frame] = self._targets[index], True
        kept = found.assembled
        frame_of = np.cumsum(kept) - 1
        body = found.body[kept]
        body[:, 2] = np.unwrap(body[:, 2])
        stops = {index: int(frame_of[frame]) for index, frame in stops.items()}
        return Positions(found.inputs[kept], kept[kept], body, stops)

    def _time_of(self, index: int, legs: list[_Leg], whole: bool) -> float | None:
        turns = (0, 1, -1, 2, -2) if whole and self._turns else (0,)
        for number, (start, end, assembly) in enumerate(legs):
            span = end.offset - start.offset
            for offset in (self._offsets[index] + turn * tau for turn in turns):
                share = (offset - start.offset) / span if span else offset - start.offset
                if -ROUNDING <= share <= 1 + ROUNDING and assembly * self._assemblies[index] >= 0:
                    inside = offset + _NUDGE * span * (0.5 - share)
                    if (
                        not whole
                        or index not in self._at_change_point
                        or self._nears(index, inside, assembly)
                    ):
                        return number + min(max(share, 0.0), 1.0)
        return None

    def _nears(self, index: int, offset: float, assembly: int) -> bool:
        """A folded kite has many poses at one input, and a leg comes to only one of them."""
        x, y, turn = self._solve(np.array([offset]), assembly, inf).body[0] - self._targets[index]
        return bool(np.hypot(x, y) / self._size + abs(np.sin(turn / 2)) < _NUDGE**0.5)

    def _solve(self, offsets: Array, assembly: int | Array, slack: float) -> Positions:
        moved, margin = self._fourbar.at(offsets / (1 if self._turns else self._size), assembly)
        with np.errstate(all="ignore"):
            origin = Poses.from_table(self._targets[0])(self._size * moved.origin)
        body = Poses(origin, moved.turn).table
        body[..., 2] += self._targets[0, 2]
        assembled = np.isfinite(body).all(axis=-1) & (margin >= -slack)
        body[~assembled] = np.nan
        return Positions((self._start + offsets) * self._unit, assembled, body)


def _times(legs: list[_Leg], frames: int) -> Array:
    """Frames crowd towards a dead centre, where the body moves fast for a slow driver."""
    steps = np.linspace(0, 1, max(2, -(-frames // len(legs))))
    times = []
    for number, leg in enumerate(legs):
        before, after = (limit.kind is End.DEAD for limit in leg[:2])
        eased = np.sin(pi / 2 * (steps * (before + after) - before))
        shares = (eased - eased[0]) / (eased[-1] - eased[0]) if before or after else steps
        times.append(number + (shares if leg.start.offset != leg.end.offset else steps[:1]))
    return np.unique(np.concatenate(times))


def _at_times(legs: list[_Leg], times: Array) -> tuple[Array, NDArray[np.int_]]:
    offsets = [legs[0].start.offset, *(leg.end.offset for leg in legs)]
    numbers = np.minimum(times.astype(int), len(legs) - 1)
    assemblies = np.array([leg.assembly for leg in legs])[numbers]
    return np.interp(times, range(len(offsets)), offsets), assemblies


def _sample(legs: list[_Leg], frames: int) -> tuple[Array, NDArray[np.int_]]:
    return _at_times(legs, _times(legs, frames))


def _vector(values: Vector) -> complex:
    return complex(*(float(estimate(value)) for value in values))


def _size(targets: Array, *dyads: ExactDyad) -> float:
    """The unit of length in which the linkage is solved."""
    reaches = [abs(_vector(joint(dyad, _HOME))) for dyad in dyads]
    spread = float(np.hypot(*(targets[:, :2] - targets[0, :2]).T).max())
    return spread or min(filter(None, reaches), default=1.0)


def _joints(dyad: ExactDyad, size: float) -> tuple[JointAxis, JointAxis]:
    def pin(point: tuple[Real, Real]) -> JointAxis:
        return JointAxis(_vector(point) / size, turns=True)

    def slide(line: tuple[Real, ...], quarter_turn: complex) -> JointAxis:
        normal = complex(*(quotient(value, rough_sqrt(square(line))) for value in line[:2]))
        return JointAxis(quarter_turn * normal, turns=False)

    return (
        slide(dyad.line, -1j) if isinstance(dyad, ExactPR) else pin(dyad.fixed),
        slide(dyad.line, 1j) if isinstance(dyad, ExactRP) else pin(dyad.moving),
    )
