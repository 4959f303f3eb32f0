"""Where a four-bar of approximate dyads really puts the body, for thousands of poses at once.

This is the pose of `analysis.assembly.nearest_pose`, in floats: that at which the hypotenuse of
the origin's shift and `size` times the turn is least. A step is a row (x, y, `size` times angle).
A dyad's numbers may be arrays that broadcast with the poses.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from algsynth.analysis.screen import Candidates
from algsynth.geometry.dyad import Dyad
from algsynth.geometry.plane import as_complex
from algsynth.geometry.poses import Poses
from algsynth.numeric.arrays import EPSILON, Array, stacked

_STEPS = 30


def _slopes(dyad: Dyad, motion: Poses, size: float) -> Array:
    """How the dyad's signed distance changes with a step."""
    joint: Any
    push: Any
    if dyad.moving is None:
        joint, push = as_complex(dyad.fixed), -motion.turn * as_complex(dyad.line)
    else:
        joint = motion(as_complex(dyad.moving))
        push = as_complex(dyad.line) + 0 * joint if dyad.line else joint - as_complex(dyad.fixed)
    push = push / abs(push)
    moment = ((joint - motion.origin).conjugate() * push).imag
    return stacked([push.real, push.imag, moment / size])


def independence(pair: Sequence[Dyad], motion: Poses, size: float) -> Array:
    """Near 0 if the two dyads push on the body along the same line at every pose."""
    with np.errstate(all="ignore"):
        u, v = (_slopes(dyad, motion, size) for dyad in pair)
        sine, cosine = np.cross(u, v)[..., 2], np.vecdot(u[..., :2], v[..., :2])
        return np.asarray(np.hypot(sine, v[..., 2] - cosine * u[..., 2]).max(axis=-1))


def tangents(pair: Sequence[Dyad], motion: Poses, size: float) -> Array:
    """The unit step that the linkage allows at each pose. It keeps one sense round a circuit."""
    with np.errstate(all="ignore"):
        u, v = (_slopes(dyad, motion, size) for dyad in pair)
        along: Array = np.cross(u, v)
        return np.asarray(np.nan_to_num(along / np.linalg.norm(along, axis=-1, keepdims=True)))


def stepped(motion: Poses, steps: Array, size: float) -> Poses:
    x, y, turn = np.moveaxis(steps, -1, 0)
    return Poses(motion.origin + x + 1j * y, motion.turn * np.exp(1j * turn / size))


def between(start: Poses, end: Poses, size: float) -> Array:
    """The steps from one to the other."""
    shift = end.origin - start.origin
    return stacked([shift.real, shift.imag, size * np.angle(end.turn * start.turn.conj())])


def newton_steps(
    pair: Sequence[Dyad], motion: Poses, size: float, steps: Array | None = None
) -> Array:
    """The least steps that meet both dyads, linearised at the poses or after the steps given."""
    moved = motion if steps is None else stepped(motion, steps, size)
    u, v = (_slopes(dyad, moved, size) for dyad in pair)
    p, q = (
        (0 if steps is None else np.vecdot(slopes, steps)) - moved.distances(dyad)
        for slopes, dyad in zip((u, v), pair, strict=True)
    )
    uu, uv, vv = np.vecdot(u, u), np.vecdot(u, v), np.vecdot(v, v)
    least = (p * vv - q * uv)[..., None] * u + (q * uu - p * uv)[..., None] * v
    return np.asarray(least / (uu * vv - uv * uv)[..., None])


def corrections(pair: Sequence[Dyad], motion: Poses, size: float) -> Array:
    """The steps onto the linkage; NaN where no assembled pose is found nearby."""
    reach = (
        size + float(abs(motion.origin).max()) + sum(max(map(abs, d.sort_key()[1:])) for d in pair)
    )
    tolerance = 1e-10 * size + 64 * EPSILON * reach
    steps, moving = np.zeros((len(motion), 3)), np.arange(len(motion))
    with np.errstate(all="ignore"):
        for _ in range(_STEPS):
            before = steps[moving]
            steps[moving] = newton_steps(pair, motion[moving], size, before)
            moving = moving[(abs(steps[moving] - before) > tolerance).any(axis=1)]
            if not len(moving):
                break
        misses = [stepped(motion, steps, size).distances(dyad) for dyad in pair]
    steps[~(np.abs(misses).max(axis=0) < np.sqrt(tolerance * size) / 10)] = np.nan
    return steps


def as_candidates(dyad: Dyad) -> Candidates:
    """For `screen`, which adds the poses' axis itself."""

    def parts(values: Any) -> Any:
        if values is None:
            return None
        array = stacked(values)
        return array[..., 0, :] if array.ndim > 1 else array

    length = None if dyad.length is None else parts([dyad.length])[..., 0]
    return Candidates(dyad.type, parts(dyad.fixed), parts(dyad.moving), parts(dyad.line), length)
