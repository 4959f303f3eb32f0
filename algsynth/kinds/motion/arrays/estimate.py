"""Dyads in plain floats. Nothing here is proved: it steers searches, and starts the proof."""

from typing import NamedTuple

import numpy as np

from algsynth.geometry.poses import Poses
from algsynth.kinds.motion.arrays.equations import (
    Invariants,
    Plane,
    Polynomials,
    crank,
    row_differences,
)
from algsynth.numeric.balls import Floats

BLOCK = 4096
"""Tasks at a time: enough to hide Python's overhead, and few enough to stay in the cache."""
MOST_DYADS = 4


class Estimates(NamedTuple):
    """The cranks of each task, shortest first and padded with NaN."""

    fixed: Floats
    moving: Floats
    length: Floats


def estimate_dyads(poses: Poses) -> Estimates:
    """For poses of shape (N, 5). A special task may get wrong cranks, or none."""
    found = np.empty((len(poses), MOST_DYADS, 5))
    with np.errstate(all="ignore"):
        for start in range(0, len(poses), BLOCK):
            found[start : start + BLOCK] = _estimate(poses[start : start + BLOCK])
    return Estimates(found[..., :2], found[..., 2:4], found[..., 4])


def _estimate(poses: Poses) -> Floats:
    x, y, cos, sin = (np.ascontiguousarray(term.T) for term in poses.terms)
    dx, dy = x[1:] - x[0], y[1:] - y[0]
    unit = length_unit(dx, dy)
    plane = Plane.of(row_differences(dx / unit, dy / unit, cos, sin))
    offset, slope, quartic = plane.eliminated()
    u = real_roots(quartic, Invariants.of(quartic))
    pivots = plane.pivots(*polished(plane, u, -offset(u) / slope(u)))
    found = np.array([*pivots, np.hypot(*crank(pivots, cos[0], sin[0]))]) * unit
    found[0] += x[0]
    found[1] += y[0]
    found[:, ~np.isfinite(found).all(axis=0)] = np.nan
    return np.take_along_axis(found, np.argsort(found[4:], axis=1), axis=1).T


def length_unit(dx: Floats, dy: Floats) -> Floats:
    """A power of two near each task's extent, in which high powers of length stay in range."""
    extent = np.maximum(np.abs(dx), np.abs(dy)).max(axis=0)
    unit: Floats = np.ldexp(0.5, np.clip(np.frexp(extent)[1], -1000, 1000))
    return unit


def real_roots(quartic: Polynomials, invariants: Invariants) -> Floats:
    """Four rows, by Ferrari's method. Real pairs come first, and a complex pair is NaN."""
    e, d, c, b, a = quartic.terms
    first, second, discriminant, hessian = invariants
    # The largest real root of the resolvent t^3 - 3 first t - second.
    radical = np.sqrt(np.abs(discriminant))
    cube_root = np.cbrt((second + np.copysign(radical, second)) / 2)
    largest = 2 * np.sqrt(first) * np.cos(np.arctan2(radical, second) / 3)
    one_real = cube_root + first / cube_root
    # Times a, each root of the resolvent is a root of the monic quartic's, so a's sign matters.
    smallest = -2 * np.sqrt(first) * np.cos(np.arctan2(radical, -second) / 3)
    t = np.where(discriminant < 0, one_real, np.where(a > 0, largest, smallest)) / a
    # With u = y - shift, the quartic is a multiple of y^4 + p y^2 + q y + r.
    shift, p, c, d, e = b / (4 * a), hessian / (8 * a * a), c / a, d / a, e / a
    square = shift * shift
    q = d - 2 * shift * (c - 4 * square)
    r = e - shift * d + square * (c - 3 * square)
    ss = np.maximum((t - 2 * p) / 12, 0)
    s = np.sqrt(ss)
    # |q| / 4s, which is 0/0 for a biquadratic.
    split = np.where(ss > 1e-6 * np.abs(p), np.abs(q) / (4 * s), np.sqrt((p / 2 + 2 * ss) ** 2 - r))
    s, centre = np.copysign(s, q), -ss - p / 2
    wide, narrow = np.sqrt(centre + split), np.sqrt(centre - split)
    roots: Floats = np.array([-s - wide, -s + wide, s - narrow, s + narrow]) - shift
    return roots


def polished(plane: Plane, u: Floats, v: Floats) -> tuple[Floats, Floats]:
    du, dv = plane.newton_step((u, v), (u, v))
    return u - du, v - dv
