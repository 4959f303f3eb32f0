"""Frames and a unit of length that belong to the motion, not to how it was written down.

The body's origin goes to the point that travels least, and the ground's to that point's mean
position. The unit is the distance from there at which a point's travel has grown by sqrt(2).
A search in these frames cannot depend on the user's.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from algsynth.geometry.dyad import Dyad
from algsynth.kinds.motion.fit.places import (
    EPSILON,
    Array,
    Places,
    as_complex,
    crank,
    sliding,
    spread,
)

# With less turning than this, in radians, the point that travels least is too far off to use.
_LEAST_TURN = 1e-5
# Any fraction would do that symmetric data is unlikely to meet exactly.
_LARGE = 0.618


@dataclass(frozen=True)
class Chart:
    """The similarity `origin + axis * z`, from the motion's own coordinates to the user's."""

    origin: complex
    axis: complex

    def point(self, z: complex) -> complex:
        return self.origin + self.axis * z

    def line(self, normal: complex, offset: float) -> tuple[complex, float]:
        turned = normal * self.axis / abs(self.axis)
        return turned, offset * abs(self.axis) - (turned.conjugate() * self.origin).real

    def inverse(self) -> Chart:
        return Chart(-self.origin / self.axis, 1 / self.axis)

    def homogeneous(self, points: Array) -> Array:
        """The images of columns (x, y, weight)."""
        z = self.axis * (points[0] + 1j * points[1]) + self.origin * points[2]
        return np.array([z.real, z.imag, points[2]])


@dataclass(frozen=True)
class Frame:
    ground: Chart
    body: Chart
    resolution: float = 0.0
    """Lengths below this, in the user's unit, are rounding error."""
    pivots_only: bool = False
    """The poses turn about the origin of `ground`, and do nothing else."""

    @staticmethod
    def of(places: Places) -> Frame:
        origins, turns = (z - z.mean() for z in (places.origins, places.turns))
        turning = spread(turns)
        # Any two poses are a rotation, and its pole says nothing of where a linkage should be.
        turns_enough = turning > _LEAST_TURN and len(places) > 2
        centre = -np.vdot(turns, origins) / np.vdot(turns, turns) if turns_enough else 0j
        path = places.path(centre)
        offsets = path - path.mean()
        resolution = 64 * EPSILON * float(abs(places.origins).max() + abs(centre))
        still = spread(path) <= 16 * resolution
        if still:
            size = abs(centre) if abs(centre) > 1e6 * resolution else max(1.0, 1e6 * resolution)
            axis = places.turns[0] * size
        else:
            first = offsets[np.argmax(abs(offsets) > _LARGE * abs(offsets).max())]
            axis = first / abs(first) * spread(path) / (turning if turns_enough else 1)
        ground, body = Chart(path.mean(), axis), Chart(centre, axis / places.turns[0])
        return Frame(ground, body, resolution, still and turns_enough)

    @property
    def unit(self) -> float:
        return float(abs(self.ground.axis))

    def inverse(self) -> Frame:
        return Frame(self.ground.inverse(), self.body.inverse())

    def own_places(self, places: Places) -> Places:
        origins = (places.path(self.body.origin) - self.ground.origin) / self.ground.axis
        return Places(origins, places.turns * self.body.axis / self.ground.axis)

    def carry(self, dyad: Dyad) -> Dyad:
        """A dyad of the motion's own frames, in the user's."""
        if dyad.line is None:
            fixed, moving = as_complex(dyad.fixed), as_complex(dyad.moving)
            return crank(self.ground.point(fixed), self.body.point(moving), dyad.length * self.unit)
        rail, other = (self.ground, self.body) if dyad.type == "PR" else (self.body, self.ground)
        pivot = other.point(as_complex(dyad.moving or dyad.fixed))
        return sliding(dyad.type, pivot, *rail.line(as_complex(dyad.line), dyad.line[2]))
