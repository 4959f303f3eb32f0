"""Exact rotations and poses in space, in the spellings that people have.

>>> pose = read_spatial_pose({"axis": [0, 0, 2], "angle": 90, "position": [1, 0, 0]}, "deg")
>>> pose.to_ground((Real(1), Real(0), Real(5)))
(Real(1), Real(1), Real(5))
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypedDict

from algsynth.algebra.bilinear import units
from algsynth.aliases import Json
from algsynth.data.angles import radians
from algsynth.data.fields import Fields, as_list, read_numbers, read_text
from algsynth.errors import InputError
from algsynth.exact.estimates import rough, vanish
from algsynth.exact.functions import cos_sin, surd
from algsynth.exact.limits import quoted
from algsynth.exact.linear import Vector, rationals, vector
from algsynth.exact.numbers import write_number
from algsynth.exact.real import ONE, ZERO, Real
from algsynth.geometry.space import cross, dot, minus, plus, scaled, transposed, turned
from algsynth.kernels.rotations import agreement_matrix, axis_matrix, quaternion_matrix

SPELLINGS = {
    "quaternion": ("quaternion",),
    "axis": ("axis", "angle"),
    "euler": ("euler", "convention"),
    "matrix": ("matrix",),
}
ORIGIN = (ZERO, ZERO, ZERO)
UNITS = units(3)
_IDENTITY = tuple(entry for row in UNITS for entry in row)
_KEYS = ("position", *(key for keys in SPELLINGS.values() for key in keys))
# Two decimals move an entry by 0.005, and the nearest rotation is at most three times as far.
_MOST_MOVED = Real(1) / 50
_CONVENTION = (
    'name the turns in order and whose axes they are about, as in "intrinsic ZYX" (the body\'s,'
    ' for yaw, pitch, roll) or "extrinsic XYZ" (the ground\'s, for roll, pitch, yaw)'
)


class TypedPose(TypedDict, total=False):
    """The numbers and words that were given, by key. Angles are in the task's unit."""

    position: Vector
    quaternion: Vector
    axis: Vector
    angle: Real
    euler: Vector
    convention: str
    matrix: tuple[Vector, ...]


@dataclass(frozen=True)
class SpatialPose:
    """Maps the body to the ground by `X = rotation x + position`. The matrix is row by row."""

    rotation: Vector
    position: Vector = ORIGIN
    typed: TypedPose = field(default_factory=TypedPose, compare=False, repr=False)

    def to_ground(self, point: Sequence[Real]) -> Vector:
        return plus(turned(self.rotation, point), self.position)

    def to_body(self, point: Sequence[Real]) -> Vector:
        return turned(transposed(self.rotation), minus(point, self.position))

    def rough(self) -> tuple[list[float], list[float]]:
        """The rotation and the position, in floats."""
        return list(map(rough, self.rotation)), list(map(rough, self.position))

    def coincides_with(self, other: SpatialPose) -> bool:
        ours, theirs = self.position + self.rotation, other.position + other.rotation
        if (plain := rationals(ours)) and (others := rationals(theirs)):
            return plain == others
        return vanish(minus(ours, theirs))

    @property
    def correction(self) -> float:
        """How far an entry of a typed matrix was moved, at most, to make it a rotation."""
        rows = self.typed.get("matrix")
        gaps = minus(sum(rows, ()), self.rotation) if rows else ()
        return max((abs(rough(gap)) for gap in gaps), default=0.0)

    def to_dict(self) -> Json:
        def written(value: object) -> object:
            if isinstance(value, tuple):
                return list(map(written, value))
            return write_number(value) if isinstance(value, Real) else value

        return {key: written(value) for key, value in self.typed.items()}


def from_quaternion(quaternion: Sequence[Real]) -> Vector:
    matrix, norm = quaternion_matrix(rationals(quaternion) or quaternion)
    if not norm:
        raise InputError("it is zero, which is no rotation; no turn is [1, 0, 0, 0]")
    return vector(scaled(matrix, 1 / norm))


def from_axis(axis: Sequence[Real], angle: Real) -> Vector:
    """Right-handed, by an angle in radians."""
    norm, (cos, sin) = dot(axis, axis), cos_sin(angle)
    if not norm:
        if angle:
            raise InputError("axis: it is zero, and the angle is not")
        return _IDENTITY
    return scaled(axis_matrix(axis, cos, sin * surd(norm)), 1 / norm)


def from_euler(angles: Sequence[Real], convention: str) -> Vector:
    """`convention` is as `read_convention` gives it, and the angles are in its order."""
    frame, axes = convention.split()
    turns = [from_axis(UNITS["XYZ".index(a)], t) for a, t in zip(axes, angles, strict=True)]
    left, middle, right = turns if frame == "intrinsic" else turns[::-1]
    columns = (turned(left, turned(middle, right[column::3])) for column in range(3))
    return transposed([entry for column in columns for entry in column])


def from_matrix(matrix: Vector) -> Vector:
    """An exact rotation is kept. A rounded one gives way to the nearest, to second order."""
    rows = [matrix[start : start + 3] for start in (0, 3, 6)]
    if dot(rows[0], cross(rows[1], rows[2])) <= 0:
        raise InputError("its determinant is not positive, so it is no rotation")
    if vanish(minus([dot(a, b) for a in rows for b in rows], _IDENTITY)):
        return matrix
    agreement = agreement_matrix(matrix)
    column = max(range(4), key=lambda index: agreement[5 * index])
    rotation = from_quaternion(turned(agreement, agreement[column::4]))
    gaps = minus(matrix, rotation)
    if any(gap * gap > _MOST_MOVED**2 for gap in gaps):
        moved = max(abs(rough(gap)) for gap in gaps)
        raise InputError(
            f"it is no rotation, even if rounded: an entry is {moved:.2g} from that of the nearest"
        )
    return rotation


def read_convention(value: object) -> str:
    """As in "intrinsic ZYX". Primes, as in z-y'-x'', also say intrinsic."""
    text = read_text(value).lower()
    frames = set(re.findall("[ie][nx]trinsic", text))
    rest = (
        re.sub(r"(?:in|ex)trinsic|[\s,()_-]", "", text).replace('"', "''").replace("\u2033", "''")
    )
    if re.fullmatch("[xyz][xyz]['\u2032][xyz]['\u2032]{2}", rest):
        frames, rest = frames | {"intrinsic"}, re.sub("[^xyz]", "", rest)
    if len(frames) != 1 or not re.fullmatch(r"([xyz])(?!\1)([xyz])(?!\2)[xyz]", rest):
        raise InputError(f"{quoted(value)} does not fix the rotation; {_CONVENTION}")
    return f"{frames.pop()} {rest.upper()}"


def _read_quaternion(value: object) -> Vector:
    if isinstance(value, Mapping):
        return tuple(map(Fields(value, tuple("wxyz")).number, "wxyz"))
    return read_numbers(value, 4)


def _read_rows(value: object) -> tuple[Vector, ...]:
    """Three rows of three; or of four with the position, and perhaps the row 0, 0, 0, 1."""
    given = as_list(value)
    if len(given) not in (3, 4):
        raise InputError(f"expected three rows, as lists, not {len(given)} entries")
    width = 4 if len(given) == 4 or len(as_list(given[0])) == 4 else 3
    rows = tuple(read_numbers(row, width) for row in given)
    if rows[3:] and rows[3] != (*ORIGIN, ONE):
        raise InputError("its last row must be 0, 0, 0, 1; is it transposed?")
    return rows[:3]


def read_spatial_pose(table: object, angle_unit: str) -> SpatialPose:
    """Without a position, it is a rotation about the origin."""
    if not isinstance(table, Mapping):
        raise InputError(
            "expected a table that names its numbers, such as {quaternion = [w, x, y, z]} or"
            f" {{axis = [x, y, z], angle = 25}}, not {quoted(table)}"
        )
    if not {"roll", "pitch", "yaw", "rpy"}.isdisjoint(table):
        raise InputError(f"give the three angles as 'euler'; in 'convention', {_CONVENTION}")
    fields = Fields(table, _KEYS)
    given = [name for name, keys in SPELLINGS.items() if any(key in fields for key in keys)]
    if len(given) != 1:
        raise InputError(
            "give its rotation in one way: as quaternion, as axis and angle, as euler and"
            " convention, or as matrix"
        )
    typed = TypedPose()
    if "position" in fields:
        typed["position"] = fields.numbers("position", 3)
    rotation = _read_rotation(given[0], fields, angle_unit, typed)
    return SpatialPose(rotation, typed.get("position", ORIGIN), typed)


def _read_rotation(spelling: str, fields: Fields, unit: str, typed: TypedPose) -> Vector:
    """It adds what it reads to `typed`."""
    if spelling == "quaternion":
        typed["quaternion"] = fields.read("quaternion", _read_quaternion)
        return fields.read("quaternion", lambda _: from_quaternion(typed["quaternion"]))
    if spelling == "axis":
        typed["axis"], typed["angle"] = fields.numbers("axis", 3), fields.angle("angle", unit)
        return from_axis(typed["axis"], radians(typed["angle"], unit))
    if spelling == "euler":
        typed["euler"] = fields.angles("euler", 3, unit)
        if "convention" not in fields:
            raise InputError(f"Euler angles need a 'convention': {_CONVENTION}")
        typed["convention"] = fields.read("convention", read_convention)
        return from_euler([radians(angle, unit) for angle in typed["euler"]], typed["convention"])
    rows = fields.read("matrix", _read_rows)
    if len(rows[0]) == 4:
        if "position" in typed:
            raise InputError("the position is given twice: as a key, and in the matrix")
        typed["position"] = tuple(row[3] for row in rows)
    typed["matrix"] = tuple(row[:3] for row in rows)
    return fields.read("matrix", lambda _: from_matrix(sum(typed["matrix"], ())))
