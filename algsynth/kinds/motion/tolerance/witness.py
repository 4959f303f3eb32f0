"""Looks for a task in the box whose count differs. The search is heuristic; the counts are not."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations
from math import floor, log10

from flint import arb, fmpq

from algsynth.data.angles import radians
from algsynth.exact.context import precision
from algsynth.exact.functions import DEGREE, cos_sin
from algsynth.exact.real import Real
from algsynth.exact.rounding import dyadic
from algsynth.geometry.pose import Pose
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.motion.tolerance.box import BITS, TaskBox
from algsynth.kinds.motion.tolerance.enclosure import Point
from algsynth.kinds.motion.tolerance.proof import approximate_roots

_RANDOM_TRIES = 40


def candidates(box: TaskBox, length: Real, angle: Real) -> Iterator[MotionTask]:
    """Tasks in the box; `angle` is in radians."""
    for eighths in _directions(box):
        shares = [Real(fmpq(k, 8)) for k in eighths]
        poses = (
            _moved(pose, shares[3 * i : 3 * i + 3], length, angle, box.task.angle_unit)
            for i, pose in enumerate(box.task.poses)
        )
        yield replace(box.task, poses=tuple(poses), title=None, source=None)


def _directions(box: TaskBox) -> Iterator[list[int]]:
    if box.task.equations == 5:
        with precision(BITS):
            corners = _closing_corners(box)
        yield from ([size * sign for sign in corner] for size in (8, 4, 1) for corner in corners)
    rng = random.Random(0)
    for attempt in range(_RANDOM_TRIES):
        yield [rng.choice((-8, 8)) if attempt % 2 else rng.randint(-8, 8) for _ in box.radii]


def _closing_corners(box: TaskBox) -> list[list[int]]:
    """For each pair of roots, the corner towards which they approach: the count turns on them."""
    roots = approximate_roots(box.rows())
    moved = [approximate_roots(box.shifted(a, r / 2**20).rows()) for a, r in enumerate(box.radii)]
    if roots is None or None in moved:
        return []
    followed = [[min(near or (), key=partial(_gap, root)) for root in roots] for near in moved]
    return [
        [-1 if _gap(near[i], near[j]) > _gap(roots[i], roots[j]) else 1 for near in followed]
        for i, j in combinations(range(4), 2)
    ]


def _gap(first: Point, second: Point) -> arb:
    return sum((abs(a - b) for a, b in zip(first, second, strict=True)), arb(0)).mid()


def _moved(pose: Pose, shares: Sequence[Real], length: Real, angle: Real, unit: str) -> Pose:
    x, y = (
        _near(value, share, length) for value, share in zip((pose.x, pose.y), shares, strict=False)
    )
    moved = replace(pose, x=x, y=y)
    if not angle or not shares[2]:
        return moved
    per_unit = DEGREE if unit == "deg" else Real(1)
    typed = pose.typed.get("angle")
    plain = (
        typed is not None
        and typed.rational is not None
        and radians(typed, unit) == typed * per_unit
    )
    new = _near(
        typed if typed is not None and plain else pose.angle / per_unit, shares[2], angle / per_unit
    )
    cos, sin = cos_sin(new * per_unit)
    return replace(moved, cos=cos, sin=sin, typed={"angle": new})


def _near(value: Real, share: Real, limit: Real) -> Real:
    """A number that can be typed, about `share` of the way from `value` to the limit."""
    if not limit or not share:
        return value
    target = value + share * limit
    if target.rational is not None:
        return target
    step = fmpq(10) ** (floor(log10(float(limit))) - 4)
    inward = value + share * limit * 999 / 1000
    near = Real((dyadic(inward.ball(4 * BITS).mid()) / step).floor() * step)
    return near if abs(near - value) <= limit else value
