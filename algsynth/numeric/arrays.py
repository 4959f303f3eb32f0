"""Small things that every search over NumPy arrays needs."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
EPSILON = float(np.finfo(float).eps)


def stacked(entries: Sequence[ArrayLike]) -> Array:
    """A kernel's results, some of them constants, along a new last axis."""
    array: Array = np.stack(np.broadcast_arrays(*entries), axis=-1, dtype=float)
    return array


def spread(points: Array) -> float:
    """The root mean square distance of points from their mean."""
    return float(np.std(points))
