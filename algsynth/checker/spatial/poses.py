"""Reads poses in space, and gives each as a map of points. No formula is the solver's."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from algsynth.checker.arithmetic.number import ONE, TWO, ZERO, Number, any_nonzero, cos_sin, dot
from algsynth.checker.arithmetic.roots import sqrt
from algsynth.checker.motion.geometry import COMMON_KEYS, LIMIT_KEYS
from algsynth.checker.reader import Reader, Table
from algsynth.errors import InputError

Vector = list[Number]
Turn = Callable[[Vector], Vector]
T = TypeVar("T", bound=Any)

AXES = [[ONE if i == j else ZERO for j in range(3)] for i in range(3)]
_MOST_POSES = 60
_SPELLINGS = (("quaternion",), ("axis", "angle"), ("euler", "convention"), ("matrix",))


def cross(a: Sequence[T], b: Sequence[T]) -> list[T]:
    return [a[n - 2] * b[n - 1] - a[n - 1] * b[n - 2] for n in range(3)]


def minus(a: Sequence[Number], b: Sequence[Number]) -> Vector:
    return [x - y for x, y in zip(a, b, strict=True)]


def unit(a: Sequence[Number]) -> Vector:
    scale = sqrt(dot(a, a)).inverse()
    return [x * scale for x in a]


@dataclass(frozen=True)
class Pose:
    columns: list[Vector]
    """Where the body's three axes point."""
    position: Vector

    def turned(self, vector: Sequence[Number]) -> Vector:
        return [dot(row, vector) for row in zip(*self.columns, strict=True)]

    def to_ground(self, point: Sequence[Number]) -> Vector:
        return [a + b for a, b in zip(self.turned(point), self.position, strict=True)]

    def to_body(self, point: Sequence[Number]) -> Vector:
        return [dot(column, minus(point, self.position)) for column in self.columns]


@dataclass(frozen=True)
class Task:
    poses: list[Pose]
    unit: Number
    """Of angles, in radians."""
    on_sphere: bool


def read_task(saved: Any) -> Task:
    task = Table(saved, (*COMMON_KEYS, *LIMIT_KEYS, "poses"))
    on_sphere = task.choice("kind", ("spherical", "spatial")) == "spherical"
    reader = Reader(task.choice("angle_unit", ("deg", "rad"), "deg"))
    poses = task.each("poses", lambda entry: _read_pose(entry, reader))
    if not 0 < len(poses) <= _MOST_POSES:
        raise InputError(f"poses: expected from 1 to {_MOST_POSES}")
    if on_sphere and any_nonzero([x for pose in poses for x in pose.position]):
        raise InputError("poses: a spherical pose has no position")
    return Task(poses, reader.unit, on_sphere)


def _read_pose(saved: Any, reader: Reader) -> Pose:
    given = Table(saved, saved if isinstance(saved, dict) or hasattr(saved, "keys") else ())
    keys = next((keys for keys in _SPELLINGS if keys[0] in given), _SPELLINGS[0])
    table = Table(saved, ("position", *keys))
    position = table.each("position", reader.number, 3) if "position" in table else [ZERO] * 3
    try:
        return Pose(list(map(_read_turn(table, reader), AXES)), position)
    except ZeroDivisionError:
        raise InputError("it is no rotation") from None


def _read_turn(table: Table, reader: Reader) -> Turn:
    if "axis" in table:
        return _about(table.each("axis", reader.number, 3), table.read("angle", reader.angle))
    if "euler" in table:
        angles = table.each("euler", reader.angle, 3)
        found = re.fullmatch("(in|ex)trinsic ([XYZ]{3})", table.read("convention", str))
        if not found:
            raise InputError("convention: expected one such as 'intrinsic ZYX'")
        turns = [_about(AXES["XYZ".index(a)], t) for a, t in zip(found[2], angles, strict=True)]
        first, second, third = turns if found[1] == "ex" else turns[::-1]
        return lambda v: third(second(first(v)))
    if "matrix" in table:
        return _nearest(
            table.each(
                "matrix", lambda r: Table({"row": r}, ["row"]).each("row", reader.number, 3), 3
            )
        )
    return _by_quaternion(table.each("quaternion", reader.number, 4))


def _by_quaternion(quaternion: Vector) -> Turn:
    scalar, *axis = quaternion
    scale = TWO / dot(quaternion, quaternion)

    def turn(v: Vector) -> Vector:
        once = cross(axis, v)
        return [
            x + scale * (scalar * a + b) for x, a, b in zip(v, once, cross(axis, once), strict=True)
        ]

    return turn


def _about(axis: Vector, angle: Number) -> Turn:
    if not angle:
        return lambda v: v
    (cos, sin), square = cos_sin(angle), dot(axis, axis)
    first, second = sin / sqrt(square), (ONE - cos) / square

    def turn(v: Vector) -> Vector:
        once = cross(axis, v)
        return [
            x + first * a + second * b for x, a, b in zip(v, once, cross(axis, once), strict=True)
        ]

    return turn


def _nearest(rows: list[Vector]) -> Turn:
    """The manual's rule: the column of K squared at the first largest entry of K's diagonal."""
    if dot(rows[0], cross(rows[1], rows[2])).sign() <= 0:
        raise InputError("matrix: it is no rotation")
    if not any_nonzero([dot(rows[i], rows[j]) - AXES[i][j] for i in range(3) for j in range(3)]):
        return lambda v: [dot(row, v) for row in rows]
    trace = rows[0][0] + rows[1][1] + rows[2][2]
    skew = [rows[n - 1][n - 2] - rows[n - 2][n - 1] for n in range(3)]
    k = [[ONE + trace, *skew]] + [
        [skew[i], *(rows[i][j] + rows[j][i] + AXES[i][j] * (ONE - trace) for j in range(3))]
        for i in range(3)
    ]
    best = 0
    for n in range(1, 4):
        best = n if k[best][best] < k[n][n] else best
    return _by_quaternion([dot(row, k[best]) for row in k])
