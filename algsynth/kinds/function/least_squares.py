"""Least squares on the design error: the residual of the closure equation at wanted pairs.

It is linear in the parameters, so only free offsets need a search. With quadrature weights the
sum is the integral over the range.
"""

from itertools import product

import numpy as np

from algsynth.kinds.function.designs import Designs
from algsynth.kinds.function.samples import Samples
from algsynth.numeric.arrays import Array
from algsynth.numeric.least_squares import least_squares

_STEPS = 36
_MOST_MINIMA = 8
_SCAN_SAMPLES = 200


def _projected(designs: Designs, offsets: Array, samples: Samples) -> Array:
    """The best design at each of these offsets."""
    start = np.concatenate([np.zeros((*offsets.shape[:-1], 3)), offsets], axis=-1)
    rows = designs.rows(start, samples) * np.sqrt(samples.weights)[:, None]
    scale = np.abs(rows[..., 1:]).max(axis=-2, keepdims=True)
    scale = np.where(scale > 1e-14 * scale.max() * (not designs.slider), scale, np.inf)
    solved = np.linalg.pinv(rows[..., 1:] / scale, rtol=1e-13) @ -rows[..., :1]
    start[..., :3] = solved[..., 0] / scale[..., 0, :]
    return start


def design_error(designs: Designs, design: Array, samples: Samples) -> Array:
    """The root mean square of the residuals."""
    error: Array = np.sqrt(designs.design_errors(design, samples) ** 2 @ samples.weights)
    return error


def scan(designs: Designs, samples: Samples) -> Array:
    """The best design at each point of a grid of offsets. A half turn only negates a length."""
    axes = [
        np.arange(_STEPS) * np.pi / _STEPS if index in designs.free_offsets else np.zeros(1)
        for index in (3, 4)
    ]
    grid = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)
    return _projected(designs, grid, samples)


def minima(designs: Designs, samples: Samples) -> list[Array]:
    """Local minima of the design error, the least first. With fixed offsets there is one."""
    if not designs.free_offsets:
        return [_projected(designs, np.zeros(2), samples)]
    few = samples.take(samples.spread(_SCAN_SAMPLES))
    grid = scan(designs, few)
    errors = design_error(designs, grid, few)
    neighbours = [np.roll(errors, step, axis=(0, 1)) for step in product((-1, 0, 1), repeat=2)]
    lowest = errors <= np.min(neighbours, axis=0)
    free = designs.free_offsets

    def best_at(values: Array) -> Array:
        design = np.zeros((*values.shape[:-1], 5))
        design[..., free] = values
        return _projected(designs, design[..., 3:], samples)

    def residuals(values: Array, _: Array) -> Array:
        weighted: Array = designs.design_errors(best_at(values), samples) * np.sqrt(samples.weights)
        return weighted

    starts = grid[lowest][np.argsort(errors[lowest])[:_MOST_MINIMA]]
    found = best_at(least_squares(residuals, starts[:, free], iterations=200, tolerance=1e-14))
    return sorted(found, key=lambda design: float(design_error(designs, design, samples)))
