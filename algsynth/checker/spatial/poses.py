"""Reads poses in space, and gives each as a map of points. No formula is the solver's."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from algsynth.checker.arithmetic.linear import combine
from algsynth.checker.arithmetic.number import ONE, TWO, ZERO, Number, any_nonzero, cos_sin, dot
from algsynth.checker.arithmetic.roots import sqrt
from algsynth.checker.arithmetic.vectors import Vector, minus, plus, standard_basis, vector_product
from algsynth.checker.reader import COMMON_KEYS, LIMIT_KEYS, Reader, Table, read_list
from algsynth.errors import InputError

Turn = Callable[[Vector], Vector]

AXES = standard_basis(3)
_MOST_POSES = 60
_SPELLINGS = (("quaternion",), ("axis", "angle"), ("euler", "convention"), ("matrix",))


@dataclass(frozen=True)
class SpatialPose:
    columns: list[Vector]
    """Where the body's three axes point."""
    position: Vector

    @property
    def numbers(self) -> Vector:
        return [*self.position, *(x for column in self.columns for x in column)]

    def turned(self, vector: Sequence[Number]) -> Vector:
        return combine(vector, self.columns)

    def to_ground(self, point: Sequence[Number]) -> Vector:
        return plus(self.turned(point), self.position)

    def to_body(self, point: Sequence[Number]) -> Vector:
        return [dot(column, minus(point, self.position)) for column in self.columns]


@dataclass(frozen=True)
class SpatialTask:
    poses: list[SpatialPose]
    unit: Number
    """Of angles, in radians."""
    on_sphere: bool


def read_task(saved: object) -> SpatialTask:
    task = Table(saved, (*COMMON_KEYS, *LIMIT_KEYS, "poses"))
    on_sphere = task.choice("kind", ("spherical", "spatial")) == "spherical"
    reader = Reader.of(task)
    poses = task.each("poses", lambda entry: _read_pose(entry, reader))
    if not 0 < len(poses) <= _MOST_POSES:
        raise InputError(f"poses: expected from 1 to {_MOST_POSES}")
    if on_sphere and any_nonzero([x for pose in poses for x in pose.position]):
        raise InputError("poses: a spherical pose has no position")
    return SpatialTask(poses, reader.unit, on_sphere)


def _read_pose(saved: object, reader: Reader) -> SpatialPose:
    given = Table(saved)
    keys = next((keys for keys in _SPELLINGS if keys[0] in given), _SPELLINGS[0])
    table = Table(saved, ("position", *keys))
    position = table.each("position", reader.number, 3) if "position" in table else [ZERO] * 3
    try:
        return SpatialPose(list(map(_read_turn(table, reader), AXES)), position)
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
        return _nearest(table.each("matrix", lambda r: read_list("row", r, reader.number, 3), 3))
    return _by_quaternion(table.each("quaternion", reader.number, 4))


def _by_quaternion(quaternion: Vector) -> Turn:
    scalar, *axis = quaternion
    scale = TWO / dot(quaternion, quaternion)

    return _rodrigues(axis, scale * scalar, scale)


def _about(axis: Vector, angle: Number) -> Turn:
    if not angle:
        return lambda v: v
    (cos, sin), square = cos_sin(angle), dot(axis, axis)
    return _rodrigues(axis, sin / sqrt(square), (ONE - cos) / square)


def _rodrigues(axis: Vector, first: Number, second: Number) -> Turn:
    """The map from v to v + first * axis x v + second * axis x (axis x v)."""

    def turn(v: Vector) -> Vector:
        once = vector_product(axis, v)
        return combine([ONE, first, second], [v, once, vector_product(axis, once)])

    return turn


def _nearest(rows: list[Vector]) -> Turn:
    """The manual's rule: the column of K squared at the first largest entry of K's diagonal."""
    if dot(rows[0], vector_product(rows[1], rows[2])).sign() <= 0:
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
