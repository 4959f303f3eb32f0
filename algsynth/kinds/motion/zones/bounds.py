"""The zone of each pose of a task, and short decimal poses inside it."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from algsynth.analysis.fourbar.pose_balls import pose_balls
from algsynth.analysis.transmission import per_radian
from algsynth.data.angles import radians
from algsynth.exact.functions import cos_sin
from algsynth.exact.numbers import holds_pi, read_number, write_number
from algsynth.exact.real import ZERO, Real
from algsynth.geometry.pose import Pose
from algsynth.kinds.motion.task import MotionTask
from algsynth.model.limits import Limits
from algsynth.numeric.arrays import Array
from algsynth.numeric.zones import short_decimal

_ROUNDING = Fraction(1, 10**14)


class Zones:
    """Poses that repeat one another share a zone, so that a pause or a closed cycle stays one.

    `centre` and `half` have x, y and the angle in radians for each zone. `rows` has each pose's.
    """

    def __init__(self, task: MotionTask, limits: Limits) -> None:
        self.task, self.rows = task, pose_balls(task.poses).rows
        self.units = np.array([1, 1, per_radian(task.angle_unit)])
        length, angle = limits.within or (ZERO, ZERO)
        spans: dict[int, list[tuple[Fraction, Fraction]]] = {}
        self._firsts: dict[int, Pose] = {}
        for row, pose in zip(self.rows, task.poses, strict=True):
            first = self._firsts.setdefault(row, pose)
            dx, dy, turn = pose.within or (length, length, angle or ZERO)
            own = [_span(first.x, dx), _span(first.y, dy)]
            own.append(_span(self._angle(first), self._in_unit(turn)))
            pairs = zip(own, spans.get(row, own), strict=True)
            spans[row] = [min(pair, key=lambda span: span[1] - span[0]) for pair in pairs]
        self._spans = list(spans.values())
        ends = [[(float(a + b), float(b - a)) for a, b in zone] for zone in self._spans]
        self.centre, self.half = np.moveaxis(np.array(ends), -1, 0) / 2 / self.units

    def _in_unit(self, angle: Real) -> Real | float:
        unit = self.task.angle_unit
        return float(radians(angle, unit)) * per_radian(unit) if holds_pi(angle) else angle

    def _angle(self, pose: Pose) -> Real | float:
        typed = pose.typed.get("angle")
        return float(pose.angle) * self.units[2] if typed is None else self._in_unit(typed)

    def roughly_rounded(self, table: Array, share: float) -> Array:
        """What `rounded` will give, in floats."""
        steps = 10 ** np.floor(np.log10(share * self.half * self.units) + 1e-9) / self.units
        low, high = ((self.centre + way * self.half) / steps for way in (-1, 1))
        counts = np.clip(np.round(table / steps), np.ceil(low - 1e-6), np.floor(high + 1e-6))
        return np.asarray(np.where(self.half > 0, counts * steps, self.centre))

    def rounded(self, table: Array, share: float) -> list[Pose]:
        """The task's poses, moved to `table` to within `share` of their zones, and inside them."""
        moved = []
        for row, spans in enumerate(self._spans):
            values = zip(table[row] * self.units, self.half[row] * self.units, spans, strict=True)
            # A float holds 15 digits, and the poses are written as floats.
            x, y, angle = (
                short_decimal(value, max(share * half, 1e-14 * abs(value)), *span) if half else None
                for value, half, span in values
            )
            changes: dict[str, Any] = {k: read_number(v) for k, v in (("x", x), ("y", y)) if v}
            if angle:
                typed = read_number(angle)
                cos, sin = cos_sin(radians(typed, self.task.angle_unit))
                changes |= {"cos": cos, "sin": sin, "typed": {"angle": typed}}
            moved.append(changes)
        poses = zip(self.task.poses, self.rows, strict=True)
        return [self._turned_as(pose, replace(pose, within=None, **moved[k])) for pose, k in poses]

    def _turned_as(self, given: Pose, moved: Pose) -> Pose:
        """A cycle that was closed with 360 keeps that whole turn."""
        if moved.typed is given.typed or self.task.angle_unit != "deg":
            return moved
        angle = moved.typed["angle"]
        turns = round((float(self._angle(given)) - float(angle)) / 360)
        return replace(moved, typed={"angle": angle + 360 * turns}) if turns else moved

    def holds(self, index: int, pose: Pose) -> bool:
        """Whether its x and y are in the zone of the task's pose of that index."""
        spans = zip((pose.x, pose.y), self._spans[self.rows[index]], strict=False)
        return all(Real(low) <= value <= Real(high) for value, (low, high) in spans)

    def written(self, pose: Pose, *, is_rounded: bool = False) -> dict[str, Any]:
        """As a task's pose with an `angle`."""
        number = float if is_rounded else write_number
        angle = pose.typed.get("angle")
        rates = {"velocity": pose.velocity, "acceleration": pose.acceleration}
        return {
            "x": number(pose.x),
            "y": number(pose.y),
            "angle": float(self._angle(pose)) if angle is None else write_number(angle),
        } | {key: list(map(write_number, rate)) for key, rate in rates.items() if rate}


def _span(centre: Real | float, half: Real | float) -> tuple[Fraction, Fraction]:
    """Exact if both are rational, and otherwise a little too narrow."""
    exact = [x.rational if isinstance(x, Real) else None for x in (centre, half)]
    middle, reach = (
        Fraction(float(x)) if q is None else Fraction(int(q.p), int(q.q))
        for x, q in zip((centre, half), exact, strict=True)
    )
    if any(q is None for q in exact):
        reach = max(Fraction(0), reach - _ROUNDING * (abs(middle) + reach))
    return middle - reach, middle + reach
