"""The zone of each pose of a task, and short decimal poses inside it."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from algsynth.aliases import Json
from algsynth.analysis.fourbar.pose_balls import pose_balls
from algsynth.analysis.transmission import per_radian
from algsynth.data.angles import radians
from algsynth.exact.functions import cos_sin
from algsynth.exact.numbers import holds_pi, read_number, write_number
from algsynth.exact.real import ZERO, Real
from algsynth.exact.rounding import fraction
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
        firsts: dict[int, Pose] = {}
        for row, pose in zip(self.rows, task.poses, strict=True):
            first = firsts.setdefault(row, pose)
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
        places = [self._rounded_row(table[row], row, share) for row in range(len(self._spans))]
        poses = zip(self.task.poses, self.rows, strict=True)
        return [self._moved(pose, *places[row]) for pose, row in poses]

    def _rounded_row(self, place: Array, row: int, share: float) -> list[Real | None]:
        """None for a number that stays as it was given."""
        values = zip(place * self.units, self.half[row] * self.units, self._spans[row], strict=True)
        # A float holds 15 digits, and the poses are written as floats.
        texts = (
            short_decimal(value, max(share * half, 1e-14 * abs(value)), *span) if half else None
            for value, half, span in values
        )
        return [read_number(text) if text else None for text in texts]

    def _moved(self, given: Pose, x: Real | None, y: Real | None, angle: Real | None) -> Pose:
        x, y = given.x if x is None else x, given.y if y is None else y
        if angle is None:
            return replace(given, x=x, y=y, within=None)
        cos, sin = cos_sin(radians(angle, self.task.angle_unit))
        # A cycle that was closed with 360 keeps that whole turn.
        turns = round((float(self._angle(given)) - float(angle)) / 360)
        if turns and self.task.angle_unit == "deg":
            angle += 360 * turns
        return replace(given, x=x, y=y, cos=cos, sin=sin, typed={"angle": angle}, within=None)

    def holds(self, index: int, pose: Pose) -> bool:
        """Whether its x and y are in the zone of the task's pose of that index."""
        spans = zip((pose.x, pose.y), self._spans[self.rows[index]], strict=False)
        return all(Real(low) <= value <= Real(high) for value, (low, high) in spans)

    def written(self, pose: Pose, *, is_rounded: bool = False) -> Json:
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
        Fraction(float(x)) if q is None else fraction(q)
        for x, q in zip((centre, half), exact, strict=True)
    )
    if any(q is None for q in exact):
        reach = max(Fraction(0), reach - _ROUNDING * (abs(middle) + reach))
    return middle - reach, middle + reach
