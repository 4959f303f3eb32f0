"""Small things that every search over NumPy arrays needs."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from algsynth.aliases import Scalar

Array = NDArray[Scalar]
"""Of floats, complex numbers, indices or truth values."""
EPSILON = float(np.finfo(float).eps)
# Any share would do that symmetric data is unlikely to meet exactly.
_FAR = 0.618


def xy(points: Array) -> Array:
    """Complex points as x and y, along a new last axis."""
    return np.stack([points.real, points.imag], axis=-1)


def stacked(entries: Sequence[ArrayLike]) -> Array:
    """A kernel's results, some of them constants, along a new last axis."""
    array: Array = np.stack(np.broadcast_arrays(*entries), axis=-1, dtype=float)
    return array


def spread(points: Array) -> float:
    """The root mean square distance of points from their mean."""
    return float(np.std(points))


def first_far(offsets: Array) -> complex:
    """The first of the longer vectors: an axis that rounding cannot change, as the longest can."""
    far: complex = offsets[np.argmax(abs(offsets) > _FAR * abs(offsets).max())]
    return far


def peaks(values: Array, stretches: int) -> list[int]:
    """The index of the greatest value in each of up to so many equal stretches."""
    parts = np.array_split(np.arange(len(values)), min(len(values), stretches))
    return [int(part[values[part].argmax()]) for part in parts]
