"""Plain geometry, which shares no code with the solver, and builders of tasks."""

from fractions import Fraction

import numpy as np

from tests.support import fraction, unit_vector

IN, OUT = "input_offset", "output_offset"
FREE = [[], [IN], [OUT], [IN, OUT]]
LOG10 = {
    "kind": "function",
    "function": "log(x)/log(10)",
    "x": [1, 2],
    "input_range": [90, 150],
    "output_range": [15, 75],
}


def pair_task(pairs, free=(), **keys):
    return {"kind": "function", "pairs": pairs, "free": list(free), **keys}


def both_outputs(linkage, inputs):
    """By the law of cosines, for inputs in degrees: branch 1, then branch -1."""
    tip = linkage.input * np.exp(1j * np.radians(np.add(inputs, linkage.input_offset)))
    if linkage.type == "RRRP":
        reach = np.sqrt(linkage.coupler**2 - (linkage.eccentricity - tip.imag) ** 2)
        return tip.real + reach, tip.real - reach
    diagonal = tip - linkage.ground
    cosine = linkage.output**2 + abs(diagonal) ** 2 - linkage.coupler**2
    spread = np.arccos(cosine / (2 * linkage.output * abs(diagonal)))
    return [np.degrees(np.angle(diagonal) + s * spread) - linkage.output_offset for s in (1, -1)]


def wrapped(degrees):
    return (degrees + 180) % 360 - 180


def largest_error(linkage, inputs, outputs):
    errors = both_outputs(linkage, inputs)[linkage.branch < 0] - np.asarray(outputs)
    return np.abs(errors if linkage.type == "RRRP" else wrapped(errors)).max()


def sampled(task, function, count=100_001):
    (x0, x1), (i0, i1), (o0, o1) = (task[key] for key in ("x", "input_range", "output_range"))
    y = function(np.linspace(x0, x1, count))
    y0, y1 = task.get("y", (y[0], y[-1]))
    return np.linspace(i0, i1, count), o0 + (o1 - o0) * (y - y0) / (y1 - y0)


def closure_gap(linkage, pairs):
    angles = np.radians(np.add(pairs, [linkage.input_offset, linkage.output_offset]))
    first, second = np.exp(1j * angles).T
    reach = abs(linkage.ground + linkage.output * second - linkage.input * first)
    return np.abs(reach - linkage.coupler).max()


def planted(rng, free, count):
    """Exact pairs of a random four-bar, and its dimensions. Its outputs hold square roots."""
    while True:
        a, b, c, d = (abs(fraction(rng, 3, 10)) + 1 for _ in range(4))
        turns = [fraction(rng, 3, 10) if name in free else 0 for name in (IN, OUT)]
        (ax, ay), (bx, by) = map(unit_vector, turns)
        pairs = []
        # Opposite inputs could give mirror images, which are one equation.
        for u in {abs(u): u for u in (fraction(rng, 3, 20) for _ in range(30))}.values():
            cos, sin = unit_vector(u)
            x, y = a * (ax * cos - ay * sin) - d, a * (ax * sin + ay * cos)
            p, q = 2 * b * (x * bx + y * by), 2 * b * (y * bx - x * by)
            r = x * x + y * y + b * b - c * c  # p cos + q sin = r, at the given output
            if p * p + q * q > r * r and r + p:
                root = f"{rng.choice('+-')} sqrt({p * p + q * q - r * r})"
                pairs.append({"u": u, "v": f"({q} {root})/({r + p})"})
        if len(pairs) >= count and len({a, b, c, d}) == 4:
            offsets = [float(np.degrees(2 * np.arctan(float(t)))) for t in turns]
            return pair_task(pairs[:count], free, ground=d), [*map(float, (a, c, b, d)), *offsets]


def rational_pairs(free, count):
    """Any number of rational pairs of one four-bar, and its dimensions.

    Mirroring a moving joint in the opposite diagonal gives another position.
    """
    turns = [Fraction(1, 3) * (IN in free), Fraction(-2) * (OUT in free)]
    (ax, ay), (bx, by) = map(unit_vector, (Fraction(1, 2), Fraction(2, 3)))
    first, second = np.array([2 * ax, 2 * ay]), np.array([3 * bx, 3 * by])
    ground = np.array([4, 0])

    def mirrored(point, axis):
        return 2 * (point @ axis) / (axis @ axis) * axis - point

    def given(point, length, turn):
        tangent = point[1] / (length + point[0])
        return (tangent - turn) / (1 + tangent * turn)

    pairs = []
    for _ in range(count):
        pairs.append({"u": given(first, 2, turns[0]), "v": given(second, 3, turns[1])})
        second = mirrored(second, first - ground)
        first = mirrored(first, second + ground)
    coupler = np.hypot(*(second + ground - first).astype(float))
    offsets = np.degrees(2 * np.arctan(np.array(turns, dtype=float)))
    return pair_task(pairs, free, ground=4), [2, coupler, 3, 4, *offsets]
