"""Tests of the figures that a result gives as estimates, with no enclosures."""

import math
from collections.abc import Sequence

from algsynth.aliases import Json
from algsynth.checker.arithmetic import intervals
from algsynth.checker.arithmetic.number import Number, precisions
from algsynth.checker.findings import entry, require, sized
from algsynth.checker.printed import read_float
from algsynth.errors import UndecidedError

Span = tuple[float, float]
"""Bounds on a true value. They are far apart if it rests on a sample with few digits."""

ANGLE_SLACK = 1e-10
"""In radians."""
_BLURRED = 100
"""A test proves too little to count when its span is this many times the slack."""


def span(x: Number, slack: float = ANGLE_SLACK) -> Span:
    width = math.inf
    for bits in precisions():
        low, high = intervals.floats(x.interval(bits))
        # A narrow span that more bits do not halve is as wide as the boxes that it is made of.
        if high - low <= slack or width / 2 < high - low < 1e-3:
            break
        width = high - low
    return low, high


def middle(x: Number) -> float:
    if not math.isfinite(value := sum(span(x)) / 2):
        raise UndecidedError
    return value


def read_floats(saved: Json, key: str, count: int) -> list[float]:
    listed = sized(entry(saved, key, list), count, f"{key} must hold {count} numbers")
    return list(map(read_float, listed))


def read_angles(saved: Json, key: str, count: int, unit: Number) -> list[float]:
    """In radians."""
    return [angle * middle(unit) for angle in read_floats(saved, key, count)]


def within(said: Sequence[float], true: Sequence[Span], slack: float) -> bool:
    return not any(x < a - slack or x > b + slack for x, (a, b) in zip(said, true, strict=True))


def require_within(said: Sequence[float], true: Sequence[Span], slack: float, what: str) -> None:
    require(within(said, true, slack), f"{what} not right")
    require_sharp(true, slack)


def require_sharp(true: Sequence[Span], slack: float) -> None:
    if not all(high - low <= _BLURRED * slack < math.inf for low, high in true):
        raise UndecidedError
