"""Velocities and accelerations as lengths, so that they can be weighed against poses.

A rate counts as the distance by which it would take the pivot off its circle or line in one time
step: the time that the body needs, at that rate, for a mean step between the task's poses.
"""

import math
from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from flint import arb

from algsynth.geometry.plane import as_pair
from algsynth.geometry.pose import Pose
from algsynth.geometry.poses import Poses
from algsynth.kernels.rates import acceleration_row, velocity_row
from algsynth.kinds.motion.fit.frame import OwnFrames, floats
from algsynth.kinds.motion.rows import WIDTH
from algsynth.numeric.arrays import Array

Time = TypeVar("Time", float, arb)


def term_weight(step: Time, order: int) -> Time:
    """The weight of a derivative in a Taylor series."""
    return step**order / math.factorial(order)


def rate_rows(
    poses: Sequence[Pose], own: Poses, frame: OwnFrames
) -> tuple[Array, dict[int, float]]:
    """The weighted rows in the motion's own frames, and the time step of each pose with rates."""
    strides = np.hypot(abs(np.diff(own.origin)), abs(np.diff(own.turn)))
    stride = float(strides.mean()) if strides.any() else 1.0
    rows, steps = [], {}
    for index, pose in enumerate(poses):
        if rates := _own_rates(pose, frame):
            times = [
                (stride / term_weight(1, order) / size) ** (1 / order)
                for order, rate in enumerate(rates, 1)
                if (size := math.hypot(*rate))
            ]
            steps[index] = min(times, default=0.0)
            arguments = [column[index] for column in own.terms]
            for order, rate in enumerate(rates, 1):
                arguments += rate
                row = (velocity_row, acceleration_row)[order - 1](*arguments)
                rows.append(term_weight(steps[index], order) * np.array(row))
    return np.reshape(rows, (-1, WIDTH)), steps


def _own_rates(pose: Pose, frame: OwnFrames) -> list[tuple[float, float, float]]:
    """The pose's rates, referred to the origin of the body's own frame."""
    if pose.velocity is None:
        return []
    arm = complex(*floats((pose.cos, pose.sin))) * frame.body.origin
    x, y, spin = floats(pose.velocity)
    rates = [(complex(x, y) + 1j * spin * arm, spin)]
    if pose.acceleration is not None:
        x, y, spin_up = floats(pose.acceleration)
        rates.append((complex(x, y) + (1j * spin_up - spin * spin) * arm, spin_up))
    return [(*as_pair(linear / frame.ground.turn), float(angular)) for linear, angular in rates]
