"""Frames and a unit of length that belong to the motion, not to how it was written down.

The body's origin goes to the point that travels least, and the ground's to that point's mean
position. The unit is the distance from there at which a point's travel has grown by sqrt(2).
A search in these frames cannot depend on the user's.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from algsynth.errors import InputError
from algsynth.exact.real import Real
from algsynth.geometry.dyad import Dyad, crank, sliding
from algsynth.geometry.plane import as_complex
from algsynth.geometry.pose import Pose
from algsynth.geometry.poses import Poses
from algsynth.numeric.arrays import EPSILON, Array, first_far, spread

# With less turning than this, in radians, the point that travels least is too far off to use.
_LEAST_TURN = 1e-5
LARGEST = 1e50


def floats(values: Iterable[Real]) -> Array:
    numbers = np.array([float(value.ball()) for value in values])
    if not (abs(numbers) < LARGEST).all():
        raise InputError(f"fit works in floating point, and needs numbers below {LARGEST:g}")
    return numbers


def in_floats(poses: Sequence[Pose]) -> Poses:
    x, y, cos, sin = floats(value for pose in poses for value in pose.terms).reshape(-1, 4).T
    if 0 < np.hypot(x, y).max() < 1 / LARGEST:
        raise InputError(f"fit works in floating point, and needs a size above {1 / LARGEST:g}")
    return Poses(x + 1j * y, cos + 1j * sin)


@dataclass(frozen=True)
class OwnFrames:
    ground: Poses
    """From the motion's own coordinates to the user's, as `body` is."""
    body: Poses
    resolution: float = 0.0
    """Lengths below this, in the user's unit, are rounding error."""
    pivots_only: bool = False
    """The poses turn about the origin of `ground`, and do nothing else."""

    @staticmethod
    def of(motion: Poses) -> OwnFrames:
        origins, turns = (z - z.mean() for z in (motion.origin, motion.turn))
        turning = spread(turns)
        # Any two poses are a rotation, and its pole says nothing of where a linkage should be.
        turns_enough = turning > _LEAST_TURN and len(motion) > 2
        centre = -np.vdot(turns, origins) / np.vdot(turns, turns) if turns_enough else 0j
        path = motion(centre)
        offsets = path - path.mean()
        resolution = 64 * EPSILON * float(abs(motion.origin).max() + abs(centre))
        still = spread(path) <= 16 * resolution
        if still:
            size = abs(centre) if abs(centre) > 1e6 * resolution else max(1.0, 1e6 * resolution)
            axis = motion.turn[0] * size
        else:
            first = first_far(offsets)
            axis = first / abs(first) * spread(path) / (turning if turns_enough else 1)
        ground, body = Poses(path.mean(), axis), Poses(centre, axis / motion.turn[0])
        return OwnFrames(ground, body, resolution, still and turns_enough)

    @property
    def unit(self) -> float:
        return float(abs(self.ground.turn))

    def inverse(self) -> OwnFrames:
        return OwnFrames(self.ground.inverse(), self.body.inverse())

    def own_motion(self, motion: Poses) -> Poses:
        origins = (motion(self.body.origin) - self.ground.origin) / self.ground.turn
        return Poses(origins, motion.turn * self.body.turn / self.ground.turn)

    def carry(self, dyad: Dyad) -> Dyad:
        """A dyad of the motion's own frames, in the user's."""
        if dyad.line is None:
            fixed, moving = as_complex(dyad.fixed), as_complex(dyad.moving)
            return crank(self.ground(fixed), self.body(moving), dyad.length * self.unit)
        rail, other = (self.ground, self.body) if dyad.type == "PR" else (self.body, self.ground)
        pivot = other(as_complex(dyad.moving or dyad.fixed))
        return sliding(dyad.type, pivot, *rail.line(as_complex(dyad.line), dyad.line[2]))
