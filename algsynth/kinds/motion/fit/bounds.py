"""Proved upper bounds on how far a dyad, exactly as returned, is from the task as typed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from flint import arb

from algsynth.aliases import Json
from algsynth.data.record import Record
from algsynth.exact.context import BASE_BITS, precision
from algsynth.exact.real import Real
from algsynth.exact.rounding import outward
from algsynth.geometry.dyad import Dyad
from algsynth.geometry.plane import minus, turned
from algsynth.geometry.pose import Pose
from algsynth.kernels.design_equation import pr_coordinates, rp_coordinates, rr_coordinates
from algsynth.kernels.mobility import point_to_ground
from algsynth.kinds.motion.fit.rates import term_weight
from algsynth.kinds.motion.rows import pose_rows


@dataclass(frozen=True, kw_only=True)
class FittedDyad(Dyad):
    error: float
    """A proved upper bound on the largest distance from the circle or line, over the poses."""
    rms: float
    """The same for the root mean square distance."""
    worst_pose: int
    rate_error: float | None = None
    """The same for the velocities and accelerations, as distances over one time step."""
    gamma: float | None = None
    refined: bool | None = None
    """True if it was refined as one side of a four-bar, and is no minimum of its own error."""

    def to_dict(self) -> Json:
        # The floats are the dimensions themselves, so there is nothing for them to enclose.
        return Record.to_dict(self)


class Bounds:
    def __init__(self, poses: Sequence[Pose], time_steps: dict[int, float]) -> None:
        with precision(BASE_BITS):
            self._poses = [[v.ball() for v in p.terms] for p in poses]
            self._rates = [
                [entry * term_weight(_ball(step), order) for entry in row]
                for index, step in time_steps.items()
                for order, row in enumerate(pose_rows(poses[index], Real.ball))
                if order
            ]

    def measured(self, dyad: Dyad, gamma: float | None = None) -> FittedDyad:
        with precision(BASE_BITS):
            fixed, moving, line = (
                [_ball(v) for v in values or ()] for values in (dyad.fixed, dyad.moving, dyad.line)
            )
            if dyad.type == "RR":
                length = _ball(dyad.length)
                a, b = fixed
                misses = [_norm(x - a, y - b) - length for x, y in self._on_ground(*moving)]
                coordinates, scale = rr_coordinates(a, b, moving[0], moving[1], length), 2 * length
            else:
                a, b, c = line
                scale = _norm(a, b)
                path = self._on_ground(*moving) if moving else self._on_body(*fixed)
                misses = [(a * x + b * y + c) / scale for x, y in path]
                coordinates = (pr_coordinates if moving else rp_coordinates)(*moving, *fixed, *line)
            sizes = [miss.abs_upper() for miss in misses]
            worst = sizes.index(max(sizes))
            rms = (sum((size * size for size in sizes), arb(0)) / len(sizes)).sqrt()
            drifts = [
                _above(sum(r * p for r, p in zip(row, coordinates, strict=True)) / scale)
                for row in self._rates
            ]
            error = _above(sizes[worst])
            return FittedDyad(
                dyad.type,
                dyad.fixed,
                dyad.moving,
                dyad.line,
                dyad.length,
                dyad.multiplicity,
                dyad.note,
                dyad.nearest,
                error=error,
                rms=min(error, _above(rms)),
                worst_pose=worst,
                rate_error=max(drifts, default=None),
                gamma=gamma,
            )

    def _on_ground(self, x: arb, y: arb) -> list[tuple[arb, arb]]:
        return [point_to_ground(pose, (x, y)) for pose in self._poses]

    def _on_body(self, x: arb, y: arb) -> list[tuple[arb, arb]]:
        return [turned(minus((x, y), (d1, d2)), cos, -sin) for d1, d2, cos, sin in self._poses]


def _ball(value: float) -> arb:
    """Holds the float and every decimal that rounds to it, so a bound holds for either reading."""
    return arb(value, math.ulp(value) / 2)


def _norm(x: arb, y: arb) -> arb:
    square = x * x + y * y
    return square.sqrt() if square > 0 else square.abs_upper().sqrt().union(0)


def _above(ball: arb) -> float:
    """A float above the ball's absolute value, whether it is read as binary or as decimal."""
    return outward(ball.abs_upper(), 1)
