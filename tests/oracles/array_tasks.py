"""Seeded arrays of five-pose tasks in degrees, and a comparison of their answers with `solve`."""

import math
from fractions import Fraction

import numpy as np

import algsynth


def ordinary(rng, count):
    """Turns of up to 30 to 180 degrees either way. Half are typed to three decimals."""
    poses = rng.uniform(-1, 1, (count, 5, 3))
    poses[..., :2] *= 5
    poses[..., 2] *= rng.uniform(30, 180, (count, 1))
    poses[::2] = poses[::2].round(3)
    return poses


def _powers(rng, low, high, count):
    return 10 ** rng.uniform(low, high, (count, 1))


def _placed(ground, body, angle):
    """The poses that put a body point at ground points. Points are complex numbers."""
    origin = ground - body * np.exp(1j * angle)
    return np.stack([origin.real, origin.imag, np.degrees(angle)], axis=-1)


def _points(rng, count):
    return rng.uniform(-3, 3, (count, 1)) + 1j * rng.uniform(-3, 3, (count, 1))


def far_origins(rng, count):
    """Of the ground frame in half the tasks, and of the body frame in the others."""
    x, y, angle = ordinary(rng, count).transpose(2, 0, 1)
    far = _points(rng, count) * _powers(rng, 1, 9, count)
    in_body = rng.random((count, 1)) < 0.5
    return _placed(x + 1j * y + far * ~in_body, far * in_body, np.radians(angle))


def tiny_turns(rng, count):
    poses = ordinary(rng, count)
    poses[..., 2] = rng.uniform(-180, 180, (count, 1)) + poses[..., 2] * _powers(rng, -8, -1, count)
    return poses


def near_sliders(rng, count):
    """A body point runs along a line, but for a small error."""
    along = rng.uniform(-5, 5, (count, 5))
    off = rng.uniform(-1, 1, (count, 5)) * _powers(rng, -17, -2, count)
    ground = _points(rng, count) + (along + 1j * off) * np.exp(1j * rng.uniform(0, 7, (count, 1)))
    return _placed(ground, _points(rng, count), rng.uniform(-2, 2, (count, 5)))


def near_double_roots(rng, count):
    """Poses of a four-bar whose two cranks are all but the same, then moved a little.

    In the limit the crank, at angle t, and its change (da, dx, dr) obey
    Re(exp(-it) (dx exp(i angle) - da)) = dr. The small move makes the pair real or complex.
    """
    t = rng.uniform(-np.pi, np.pi, (count, 5))
    da, dr = 0.1 * _points(rng, count), rng.uniform(-0.5, 0.5, (count, 1))
    turn = np.arccos(dr + (da * np.exp(-1j * t)).real) * rng.choice([-1, 1], (count, 5))
    ground = _points(rng, count) + rng.uniform(1, 4, (count, 1)) * np.exp(1j * t)
    poses = _placed(ground, _points(rng, count), t + turn)
    poses[..., 0] += rng.uniform(-1, 1, (count, 5)) * _powers(rng, -16, -3, count)
    return poses


ILL_CONDITIONED = (far_origins, tiny_turns, near_double_roots, near_sliders)


def disagreements(poses, result, angle_unit="deg"):
    """The tasks whose count is not `solve`'s, or whose radius is not proved to reach its root."""
    wrong = []
    for index, rows in enumerate(poses):
        task = {"poses": [list(row) for row in rows], "angle_unit": angle_unit}
        expected = algsynth.solve(task)
        count = -1 if expected.count is None else expected.count
        if result.count[index] != count or not (
            _holds(result, index, expected, _float_distance)
            or _holds(result, index, algsynth.solve(task, digits=40), _exact_distance)
        ):
            wrong.append(index)
    return wrong


def _holds(result, index, expected, distance):
    padded = np.isnan(result.radius[index, len(expected.dyads) :]).all()
    return padded and all(
        np.isnan(given).all()
        if exact is None
        else distance(given, exact) <= result.radius[index, place]
        for place, dyad in enumerate(expected.dyads)
        for given, exact in (
            (result.fixed[index, place].tolist(), dyad.fixed),
            (result.moving[index, place].tolist(), dyad.moving),
            ([result.length[index, place].item()], dyad.length and [dyad.length]),
        )
    )


def _float_distance(given, rounded):
    """No less than the distance to the exact point, which is within an ulp of `rounded`."""
    errors = (abs(a - float(b)) + math.ulp(b) for a, b in zip(given, rounded, strict=True))
    return math.hypot(*errors) * (1 + 1e-14)


def _exact_distance(given, precise):
    def fraction(number):
        sign, mantissa, exponent, _ = number._mpf_
        return (-1) ** sign * int(mantissa) * Fraction(2) ** exponent

    if not all(map(math.isfinite, given)):
        return math.inf
    errors = (float(Fraction(a) - fraction(b)) for a, b in zip(given, precise, strict=True))
    return math.hypot(*errors) * (1 + 1e-14)
