"""Vectors, lengths and angles, of exact numbers and of boxes alike."""

from collections.abc import Sequence
from typing import Any

from algsynth.checker.arithmetic import intervals
from algsynth.checker.arithmetic.number import ONE, PI, TWO, Number, any_nonzero, dot
from algsynth.checker.arithmetic.roots import sqrt
from algsynth.checker.reader import Point

TURN = TWO * PI


def minus(u: Sequence[Number], v: Sequence[Number]) -> Point:
    return u[0] - v[0], u[1] - v[1]


def times(z: Sequence[Any], w: Sequence[Any]) -> tuple[Any, Any]:
    """As complex numbers, whose parts may be polynomials too."""
    return z[0] * w[0] - z[1] * w[1], z[0] * w[1] + z[1] * w[0]


def cross(u: Sequence[Number], v: Sequence[Number]) -> Number:
    return u[0] * v[1] - u[1] * v[0]


def length(u: Sequence[Number]) -> Number:
    return sqrt(dot(u, u))


def direction(x: Number, y: Number) -> Number:
    """The angle of (x, y), between -pi and a whole turn. No sign needs a proof."""
    size = Number("sqrt", x * x + y * y)
    if intervals.sign(x.interval()) >= 0:
        return TWO * Number("atan", y * Number("inverse", size + x))
    return PI - TWO * Number("atan", y * Number("inverse", size - x))


def arccos(x: Number) -> Number:
    """Of a number that is known to lie in [-1, 1]."""
    return direction(x, Number("sqrt", ONE - x * x))


def first_copies(vectors: Sequence[Sequence[Number]]) -> list[int]:
    """For each vector, the index of the first that equals it."""
    keys = [intervals.floats(sum(v[1:], v[0] * PI).interval()) for v in vectors]
    groups: list[list[int]] = []
    open_groups: list[list[int]] = []
    for n in sorted(range(len(vectors)), key=keys.__getitem__):
        open_groups = [group for group in open_groups if keys[group[0]][1] >= keys[n][0]]
        for group in open_groups:
            if not any_nonzero([a - b for a, b in zip(vectors[n], vectors[group[0]], strict=True)]):
                group.append(n)
                break
        else:
            groups.append([n])
            open_groups.append(groups[-1])
    firsts = {n: first for group in groups for first in [min(group)] for n in group}
    return [firsts[n] for n in range(len(vectors))]
