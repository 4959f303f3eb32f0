"""The pose of a four-bar that is nearest to a given one, for thousands of poses at once, in floats.

It is that at which the hypotenuse of the origin's shift and `size` times the turn is least. A step
is a row (x, y, `size` times angle). A dyad's numbers may be arrays that broadcast with the poses.
"""

from collections.abc import Callable, Sequence

import numpy as np

from algsynth.geometry.dyad import Dyad
from algsynth.geometry.plane import as_complex
from algsynth.geometry.poses import Poses
from algsynth.numeric.arrays import EPSILON, Array, stacked

_STEPS = 30
Linearised = tuple[Array, Array]
"""The values of a condition on the pose, and how they change with a step."""


def _slopes(dyad: Dyad, motion: Poses, size: float) -> Array:
    """How the dyad's signed distance changes with a step."""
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


def _linearised(pair: Sequence[Dyad], motion: Poses, size: float) -> list[Linearised]:
    return [(motion.distances(dyad), _slopes(dyad, motion, size)) for dyad in pair]


def _least_steps(conditions: Sequence[Linearised], steps: Array | None = None) -> Array:
    """The least steps that meet two conditions, which were linearised after the `steps` given."""
    (_, u), (_, v) = conditions
    p, q = ((0 if steps is None else np.vecdot(g, steps)) - value for value, g in conditions)
    uu, uv, vv = np.vecdot(u, u), np.vecdot(u, v), np.vecdot(v, v)
    least = (p * vv - q * uv)[..., None] * u + (q * uu - p * uv)[..., None] * v
    return np.asarray(least / (uu * vv - uv * uv)[..., None])


def first_order_steps(pair: Sequence[Dyad], motion: Poses, size: float) -> Array:
    return _least_steps(_linearised(pair, motion, size))


def project(
    conditions: Callable[[Array, Array], Sequence[Linearised]],
    count: int,
    tolerance: float,
    allowed: float,
) -> Array:
    """Newton's method for `count` steps. `conditions` takes the indices of some, and their values.

    A step is NaN if it ends further than `allowed` from meeting a condition.
    """
    steps, moving = np.zeros((count, 3)), np.arange(count)
    with np.errstate(all="ignore"):
        for _ in range(_STEPS):
            before = steps[moving]
            steps[moving] = _least_steps(conditions(moving, before), before)
            moving = moving[(abs(steps[moving] - before) > tolerance).any(axis=1)]
            if not len(moving):
                break
        misses = [value for value, _ in conditions(np.arange(count), steps)]
    steps[~(np.abs(misses).max(axis=0) < allowed)] = np.nan
    return steps


def corrections(pair: Sequence[Dyad], motion: Poses, size: float) -> Array:
    """The steps onto the linkage; NaN where no assembled pose is found nearby."""
    reach = float(abs(motion.origin).max()) + sum(max(map(abs, d.sort_key()[1:])) for d in pair)
    tolerance = 1e-10 * size + 64 * EPSILON * (size + reach)

    def conditions(which: Array, steps: Array) -> list[Linearised]:
        return _linearised(pair, stepped(motion[which], steps, size), size)

    return project(conditions, len(motion), tolerance, np.sqrt(tolerance * size) / 10)
