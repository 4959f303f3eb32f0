"""Slopes by forward differences, and variables that are scaled by them."""

from collections.abc import Callable

import numpy as np

from algsynth.numeric.arrays import Array

DIFFERENCE = 1e-7
"""The step of a forward difference, for variables of the order of 1."""


def linearised(function: Callable[[Array], Array], points: Array) -> tuple[Array, Array]:
    """The values at `points`, and the Jacobians, with a row for each value.

    `function` is called once, with each point and then its neighbours along the last axis but one.
    """
    size = points.shape[-1]
    found = function(points[..., None, :] + DIFFERENCE * np.eye(size + 1, size, -1))
    return found[..., 0, :], (found[..., 1:, :] - found[..., :1, :]).swapaxes(-1, -2) / DIFFERENCE


def principal_axes(slopes: Array, change: float, damping: float = 1.0) -> tuple[Array, Array]:
    """Orthonormal columns, and the step along each that alters the values by about `change`.

    That is their root mean square, and they may be complex. No step is longer than 1 / `damping`.
    A search in these variables does not crawl along the valleys of the problem's own.
    """
    rows = slopes / np.sqrt(len(slopes))
    parts = (rows.real, rows.imag) if np.iscomplexobj(rows) else (rows,)
    padding = np.zeros((slopes.shape[1],) * 2)
    _, sizes, axes = np.linalg.svd(np.vstack([*parts, padding]), full_matrices=False)
    return axes.T, change / np.hypot(sizes, damping * change)
