"""Poses in floating point, with points of the plane as complex numbers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from algsynth.errors import InputError
from algsynth.exact.real import Real
from algsynth.geometry.dyad import Dyad
from algsynth.geometry.pose import Pose
from algsynth.kernels.design_equation import position_row

Array = NDArray[Any]
EPSILON = float(np.finfo(float).eps)
LARGEST = 1e50


@dataclass(frozen=True)
class Places:
    origins: Array
    turns: Array

    @staticmethod
    def of(poses: Sequence[Pose]) -> Places:
        x, y, cos, sin = floats(v for p in poses for v in (p.x, p.y, p.cos, p.sin)).reshape(-1, 4).T
        if 0 < np.hypot(x, y).max() < 1 / LARGEST:
            raise InputError(f"fit works in floating point, and needs a size above {1 / LARGEST:g}")
        return Places(x + 1j * y, cos + 1j * sin)

    def __len__(self) -> int:
        return len(self.origins)

    def __getitem__(self, selection: Any) -> Places:
        return Places(self.origins[selection], self.turns[selection])

    def path(self, point: complex) -> Array:
        return self.origins + self.turns * point

    def inverse(self) -> Places:
        return Places(-self.origins * self.turns.conj(), self.turns.conj())

    def pivot_path(self, dyad_type: str, pivot: complex) -> Array:
        """A moving pivot's path on the ground, or an RP dyad's fixed pivot's on the body."""
        return (self.inverse() if dyad_type == "RP" else self).path(pivot)

    @property
    def columns(self) -> tuple[Array, ...]:
        """The poses as the kernels take them."""
        return self.origins.real, self.origins.imag, self.turns.real, self.turns.imag

    @property
    def table(self) -> Array:
        """One row (x, y, angle in radians) for each pose."""
        return stacked([self.origins.real, self.origins.imag, np.angle(self.turns)])

    def rows(self) -> Array:
        return stacked(position_row(*self.columns))

    def distances(self, dyad: Dyad) -> Array:
        """The signed distance of the dyad's pivot from its circle or line, at each pose."""
        path = self.pivot_path(dyad.type, as_complex(dyad.moving or dyad.fixed))
        if dyad.line is None:
            return np.asarray(abs(path - as_complex(dyad.fixed)) - dyad.length)
        return np.asarray(dyad.line[0] * path.real + dyad.line[1] * path.imag + dyad.line[2])

    def error(self, dyad: Dyad) -> float:
        return float(abs(self.distances(dyad)).max())


def floats(values: Iterable[Real]) -> Array:
    numbers = np.array([float(value.ball()) for value in values])
    if not (abs(numbers) < LARGEST).all():
        raise InputError(f"fit works in floating point, and needs numbers below {LARGEST:g}")
    return numbers


def stacked(entries: Sequence[Any]) -> Array:
    """A kernel's results, some of them constants, along a new last axis."""
    array: Array = np.stack(np.broadcast_arrays(*entries), axis=-1, dtype=float)
    return array


def as_complex(point: Sequence[Any] | Array | None) -> complex:
    assert point is not None
    value: complex = point[0] + 1j * point[1]
    return value


def as_pair(point: complex) -> tuple[float, float]:
    return float(point.real) + 0.0, float(point.imag) + 0.0


def spread(points: Array) -> float:
    """The root mean square distance of points from their mean."""
    return float(np.std(points))


def crank(fixed: complex, moving: complex, length: float) -> Dyad:
    return Dyad("RR", as_pair(fixed), as_pair(moving), length=float(length))


def sliding(dyad_type: str, pivot: complex, normal: complex, offset: float) -> Dyad:
    """A PR or RP dyad, its line scaled as those of `solve` are."""
    size = abs(normal) * (1 if as_pair(normal) > (0, 0) else -1)
    line = (*as_pair(normal / size), float(offset / size) + 0.0)
    if dyad_type == "PR":
        return Dyad("PR", moving=as_pair(pivot), line=line)
    return Dyad("RP", fixed=as_pair(pivot), line=line)
