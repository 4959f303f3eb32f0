"""Plain floating-point kinematics that shares nothing with the solvers.

A pose is a pair (turn, shift) of complex numbers, and a motion is an array of them.
"""

from itertools import combinations

import numpy as np
from numpy.polynomial import Polynomial


def motion(poses):
    """From rows (x, y, degrees) or a task's tables."""
    rows = np.array([[p["x"], p["y"], p["angle"]] if isinstance(p, dict) else p for p in poses])
    return np.column_stack([np.exp(1j * np.radians(rows[:, 2])), rows[:, 0] + 1j * rows[:, 1]])


def carry(poses, point):
    return poses[..., 0] * point + poses[..., 1]


def times(outer, inner):
    return np.stack([outer[..., 0] * inner[..., 0], carry(outer, inner[..., 1])], axis=-1)


def inverse(poses):
    return np.stack([1 / poses[..., 0], -poses[..., 1] / poses[..., 0]], axis=-1)


def bar(start, end):
    return np.stack([(end - start) / abs(end - start), start + 0 * end], axis=-1)


def burmester(poses):
    """The real (fixed, moving) pivots of five poses in general position."""
    turn, shift = poses.T
    on_body = shift / turn
    linear = np.column_stack([-shift.real, -shift.imag, -turn.real, -turn.imag])
    known = np.column_stack([on_body.real, on_body.imag, abs(shift) ** 2 / 2])
    # The fixed pivot, and its products with the moving pivot (x, y), are linear in x, y and 1.
    a, b, dot, cross = np.linalg.solve(linear[1:] - linear[0], known[0] - known[1:])
    x, zero = Polynomial([0, 1]), np.zeros(3)

    def in_y(by_x, by_y, alone):
        """x * by_x + y * by_y - alone, by falling powers of y."""
        constant = x * (by_x[0] * x + by_x[2]) - alone[0] * x - alone[2]
        return by_y[1], (by_x[1] + by_y[0]) * x + by_y[2] - alone[1], constant

    (p2, p1, p0), (q2, q1, q0) = in_y(a, b, dot), in_y(b, zero - a, cross)
    offset, slope = p2 * q0 - q2 * p0, p2 * q1 - q2 * p1
    roots = (offset**2 - slope * (p1 * q0 - q1 * p0)).roots()
    points = [(r.real, -offset(r.real) / slope(r.real), 1) for r in roots if r.imag == 0]
    return [(complex(a @ p, b @ p), complex(*p[:2])) for p in points]


def meet(first, first_radius, second, second_radius, side):
    """Where two circles cross, on the left of the line of centres if `side` is 1; else NaN."""
    span = abs(second - first)
    along = (span**2 + first_radius**2 - second_radius**2) / (2 * span)
    with np.errstate(invalid="ignore"):
        return first + (along + 1j * side * np.sqrt(first_radius**2 - along**2)) * (
            (second - first) / span
        )


def paths(mechanism):
    return {
        name: np.array(places, dtype=float) @ [1, 1j] for name, places in mechanism.joints.items()
    }


def assert_rigid(mechanism, poses=None):
    """Links keep their shape, the ground stays, blocks stay on their guides, the body is placed."""
    at = paths(mechanism)
    size = max(abs(path).max() for path in at.values())

    def assert_constant(values):
        assert abs(values - values[0]).max() < 1e-9 * size

    for link, names in mechanism.links.items():
        for first, second in combinations(names, 2):
            assert_constant(abs(at[first] - at[second]))
        for name in names if link == "ground" else ():
            assert_constant(at[name])
        for name in names if link == "body" and poses is not None else ():
            assert_constant(carry(inverse(poses), at[name]))
    for slide in mechanism.slides.values():
        direction = np.array(slide.direction) @ [1, 1j]
        for pin in mechanism.links[slide.block]:
            for mark in mechanism.links[slide.guide]:
                assert_constant(((at[pin] - at[mark]) / direction).imag)


def drives_through(at, links, driver):
    """Whether turning the link at ground joint `driver` one way takes all joints along `at`.

    None if the other links do not follow two at a time, by the crossing of circles.
    """
    driven = next(n for link, n in links.items() if driver in n and link != "ground")
    arm = at[next(name for name in driven if name != driver)] - at[driver]
    verdicts = []
    for way in (1, -1):
        stops = way * np.cumsum([0, *(way * np.angle(arm[1:] / arm[:-1]) % (2 * np.pi))])
        angles = np.concatenate([stops, np.linspace(0, stops[-1], 1500)])
        found = _assembled(at, links, driven, driver, np.exp(1j * angles))
        if found is None:
            return None
        closes = all(np.isfinite(path).all() for path in found.values())
        meets = all(np.allclose(found[n][: len(stops)], at[n], 1e-5, 1e-5) for n in at)
        verdicts.append(closes and meets and abs(stops[-1]) <= 2 * np.pi)
    return any(verdicts)


def _assembled(at, links, driven, driver, turns):
    start = {name: path[0] for name, path in at.items()}
    found = {name: start[name] + 0 * turns for name in links["ground"]}
    found |= {name: start[driver] + turns * (start[name] - start[driver]) for name in driven}
    while len(found) < len(start):
        for name in sorted(start.keys() - found.keys()):
            holders = [held for held in links.values() if name in held]
            anchors = [next((n for n in held if n in found), None) for held in holders]
            if all(anchors):
                break
        else:
            return None
        p, q = (start[anchor] for anchor in anchors)
        side = np.sign(((start[name] - p) / (q - p)).imag)
        radii = abs(start[name] - p), abs(start[name] - q)
        found[name] = meet(found[anchors[0]], radii[0], found[anchors[1]], radii[1], side)
        for held, anchor in zip(holders, anchors, strict=True):
            with np.errstate(invalid="ignore"):
                turn = (found[name] - found[anchor]) / (start[name] - start[anchor])
            found |= {n: found[anchor] + turn * (start[n] - start[anchor]) for n in held}
    return found


def known_poses(moves, scale=1):
    """The poses of a made-up mechanism, far from the origin and askew."""
    stages = []
    for name, (base, pin, other_base, other_pin) in zip(
        "12", ((0, 1 + 1.2j, 3, 3.2 + 2.6j), (1 + 3j, 0.2 + 4j, 3 + 3.5j, 2.4 + 6j)), strict=True
    ):
        turns = np.exp(-0.22j * np.cumsum([0, *(move == name for move in moves)]))
        moved = base + turns * (pin - base)
        ends = meet(moved, abs(other_pin - pin), other_base, abs(other_pin - other_base), 1)
        frames = bar(moved, ends)
        stages.append(times(frames, inverse(frames[0])))
    placed = times(np.array([np.exp(2j), 50 - 80j]), times(*stages))
    turn, shift = times(placed, np.array([1j, 1 + 5j])).T
    return np.column_stack([scale * shift.real, scale * shift.imag, np.angle(turn, True)]).tolist()
