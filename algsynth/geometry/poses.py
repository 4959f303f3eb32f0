"""Poses in floating point, with points of the plane as complex numbers. Nothing here is proved."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from algsynth.aliases import Scalar
from algsynth.exact.estimates import estimate
from algsynth.geometry.dyad import Dyad
from algsynth.geometry.plane import as_complex
from algsynth.geometry.pose import Pose

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from algsynth.numeric.arrays import Array


class Poses:
    """The map `z -> origin + turn * z`, or an array of such maps of any shape: the two are
    complex numbers, or arrays of them.

    A `turn` whose size is not 1 also changes the unit of length. One pose needs no NumPy, which
    is imported only where an array is made.
    """

    __slots__ = ("origin", "turn")

    def __init__(self, origin: Scalar, turn: Scalar) -> None:
        self.origin, self.turn = origin, turn

    @staticmethod
    def of(exact: Pose | Iterable[Pose]) -> Poses:
        if not isinstance(exact, Pose):
            return Poses.stacked(map(Poses.of, exact))
        x, y, cos, sin = (float(estimate(value)) for value in exact.terms)
        return Poses(complex(x, y), complex(cos, sin))

    @staticmethod
    def stacked(each: Iterable[Poses]) -> Poses:
        """Along a new first axis."""
        import numpy as np

        listed = list(each)
        return Poses(np.array([p.origin for p in listed]), np.array([p.turn for p in listed]))

    @staticmethod
    def from_table(rows: ArrayLike) -> Poses:
        import numpy as np

        x, y, angle = np.moveaxis(np.asarray(rows, dtype=float), -1, 0)
        return Poses(x + 1j * y, np.exp(1j * angle))

    @property
    def table(self) -> Array:
        """Along a new last axis: x, y, and the angle in radians."""
        import numpy as np

        parts = np.broadcast_arrays(self.origin.real, self.origin.imag, np.angle(self.turn))
        return np.stack(parts, axis=-1)

    @property
    def terms(self) -> tuple[Scalar, Scalar, Scalar, Scalar]:
        """(x, y, cos, sin), as the kernels take a pose."""
        return self.origin.real, self.origin.imag, self.turn.real, self.turn.imag

    def __len__(self) -> int:
        return len(self.origin)

    def __getitem__(self, index: object) -> Poses:
        return Poses(self.origin[index], self.turn[index])

    def __call__(self, points: Scalar) -> Scalar:
        """Where body points are on the ground. They broadcast with the poses."""
        return self.origin + self.turn * points

    def __matmul__(self, inner: Poses) -> Poses:
        return Poses(self(inner.origin), self.turn * inner.turn)

    def inverse(self) -> Poses:
        return Poses(-self.origin / self.turn, 1 / self.turn)

    def line(self, normal: complex, offset: float) -> tuple[complex, float]:
        """Where a line of the body is on the ground."""
        turned = normal * self.turn / abs(self.turn)
        return turned, offset * abs(self.turn) - (turned.conjugate() * self.origin).real

    def pivot_path(self, dyad_type: str, pivot: complex | Array) -> Array:
        """A moving pivot's path on the ground, or an RP dyad's fixed pivot's on the body."""
        path: Array = (self.inverse() if dyad_type == "RP" else self)(pivot)
        return path

    def distances(self, dyad: Dyad) -> Array:
        """The signed distance of the dyad's pivot from its circle or line, at each pose."""
        path = self.pivot_path(dyad.type, as_complex(dyad.moving or dyad.fixed))
        distances: Array = (
            abs(path - as_complex(dyad.fixed)) - dyad.length
            if dyad.line is None
            else dyad.line[0] * path.real + dyad.line[1] * path.imag + dyad.line[2]
        )
        return distances

    def error(self, dyad: Dyad) -> float:
        return float(abs(self.distances(dyad)).max())
