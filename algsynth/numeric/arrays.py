"""Small things that every search over NumPy arrays needs."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
EPSILON = float(np.finfo(float).eps)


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
