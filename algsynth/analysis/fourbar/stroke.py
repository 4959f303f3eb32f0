"""Where the driver is at each pose and at its limits, and the transmission angle on the way.

These are estimates, in radians or lengths. Inputs are counted from the first pose, since those of
a very long crank differ in digits that a float does not have.
"""

from functools import cache, cached_property
from math import inf, tau
from typing import NamedTuple

from flint import arb

from algsynth.aliases import Scalar
from algsynth.analysis.fourbar.defects import DrivenFourBar
from algsynth.analysis.fourbar.loop import MAXIMUM, MINIMUM, End, Loop
from algsynth.analysis.fourbar.pose_balls import in_balls
from algsynth.exact.column import BallColumn
from algsynth.exact.context import FLOAT_BITS
from algsynth.exact.estimates import angle, quotient, rough_sqrt
from algsynth.exact.real import Real
from algsynth.geometry.plane import cross, dot
from algsynth.geometry.pose import Pose


class Limit(NamedTuple):
    offset: float
    kind: End


class Stroke:
    def __init__(self, driven: DrivenFourBar) -> None:
        self.driven, self.loop, self.poses = driven, driven.loop, driven.poses
        self._origin = self.loop.place(self.poses[0])

    @cached_property
    def start(self) -> float:
        """The first pose's input: a crank's angle, a block's (the body's), a slider's place."""
        if not self.loop.turns:
            return quotient(self._origin, rough_sqrt(self.loop.scale))
        pose = self.poses[0]
        x, y = self._origin if self.loop.driver.type == "RR" else (pose.cos, pose.sin)
        return angle(y, x)

    def _offset(self, place: Scalar) -> float:
        if self.loop.turns:
            return angle(cross(self._origin, place), dot(self._origin, place))
        return quotient(place - self._origin, rough_sqrt(self.loop.scale))

    def _rough_offsets(self) -> list[arb]:
        """`_offset` in balls, for each distinct pose."""
        origin = in_balls(self._origin)
        if not self.loop.turns:
            return self.driven.enclose(lambda loop, p: (loop.place(p) - origin) / loop.scale.sqrt())

        def turned(loop: Loop, pose: Pose) -> BallColumn:
            place = loop.place(pose)
            sines, cosines = cross(origin, place).balls, dot(origin, place).balls
            return BallColumn(list(map(arb.atan2, sines, cosines)))

        return self.driven.enclose(turned)

    def _onward(self, offset: float, direction: int) -> float:
        """The same input, reached in the given direction."""
        return offset + direction * tau if self.loop.turns and offset * direction < 0 else offset

    @cached_property
    def offsets(self) -> list[float]:
        """The input at each pose. With no defect these follow the travel, even past half a turn."""
        verdict, stations = self.driven.verdict, self.driven.stations
        table, rough = self.driven.table, self._rough_offsets()

        @cache
        def at(row: int) -> float:
            if rough[row].rel_accuracy_bits() >= FLOAT_BITS:
                return float(rough[row])
            if not row or self.driven.at_rest.get(row) == 0:
                return 0.0
            return self._offset(self.loop.place(self.driven.distinct[row]))

        found = [at(table.rows[station[0]]) for station in stations]
        if verdict.defect is None:
            found = [self._onward(offset, verdict.direction) for offset in found]
            if self.loop.turns and len(found) > 1 and not found[-1]:
                found[-1] = verdict.direction * tau
        return [offset for offset, station in zip(found, stations, strict=True) for _ in station]

    def stationary(self, end: int) -> float:
        """The input at which the cosine is at its maximum or minimum."""
        if self.loop.turns:
            return self._offset([end * value for value in self.loop.axis])
        return self._offset(self.loop.stationary)

    def _limit(self, end: int, side: int, direction: int) -> Limit:
        loop, kind = self.loop, self.driven.ends[end]
        if kind is End.DEAD:
            offset = self._offset(self._at_cosine(end * rough_sqrt(loop.bound_squared), side))
        elif kind is End.OPEN and not loop.turns:
            offset = direction * inf
        else:
            offset = self.stationary(end)
        return Limit(self._onward(offset, direction), kind)

    def _at_cosine(self, cosine: Real, side: int) -> Scalar:
        loop = self.loop
        along = cosine - loop.mean
        if loop.turns:
            (x, y), across = loop.axis, side * rough_sqrt(loop.amplitude_squared - along * along)
            return along * x + across * y, along * y - across * x
        if loop.has_extrema:
            return loop.stationary - side * rough_sqrt(-2 * loop.scale * along)
        return along / loop.rise

    @cached_property
    def limits(self) -> tuple[Limit, Limit] | None:
        """The ends of the first pose's branch; None for a crank that turns fully."""
        driven = self.driven
        if driven.full_turn:
            return None
        if driven.stuck:
            reach = inf if driven.has(End.OPEN) and not self.loop.turns else 0.0
            kind = End.OPEN if reach else End.DEAD
            return Limit(-reach, kind), Limit(reach, kind)
        if side := driven.first_branch.side:
            return self._limit(-side, side, -1), self._limit(side, side, 1)
        end = MINIMUM if driven.ends[MAXIMUM] is End.PASS else MAXIMUM
        low, high = self._limit(end, -end, -1), self._limit(end, end, 1)
        if self.loop.turns and low.offset == high.offset:  # a whole turn from a change point
            if driven.verdict.direction > 0:
                return low, high._replace(offset=tau)
            return low._replace(offset=-tau), high
        return low, high

    def transmission(self, *, whole_turn: bool = False) -> tuple[float, float]:
        """The least and greatest transmission angle from the first pose to the last, or over the
        whole turn of a driver that makes one."""
        loop, direction = self.loop, self.driven.verdict.direction
        ends = (loop.forces(self.poses[index]) for index in (0, -1))
        angles = [abs(angle(cross(*forces), dot(*forces))) for forces in ends]
        for end, kind in self.driven.ends.items():
            if kind is End.PASS and loop.has_extrema:
                passed = direction * self._onward(self.stationary(end), direction)
                if whole_turn or 0 <= passed <= direction * self.offsets[-1]:
                    crossed, dotted = loop.transmission_at(
                        loop.mean + end * rough_sqrt(loop.amplitude_squared)
                    )
                    angles.append(angle(rough_sqrt(crossed), dotted))
        return min(angles), max(angles)
