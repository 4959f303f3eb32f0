"""Dyads on the sphere and in space, exact and rounded.

A type names its joints from the ground outwards. RR joins two axes through the origin, and SS two
sphere centres. ES keeps a point of the body on a plane of the ground, and SE a plane of the body
on a point of the ground.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from algsynth.algebra.bilinear import BilinearRoot
from algsynth.aliases import Json
from algsynth.data.record import Record
from algsynth.exact.estimates import estimate, rough_sqrt, sign
from algsynth.exact.functions import DEGREE, atan2
from algsynth.exact.linear import Vector
from algsynth.exact.real import Real
from algsynth.exact.rounding import Rounded, enclosure, json_number, rounded
from algsynth.geometry.dyad import each_number
from algsynth.geometry.rotation import SpatialPose
from algsynth.geometry.space import cross, dot, minus, scaled

NAMES = {
    "RR": "spherical crank",
    "SS": "point on a sphere",
    "ES": "point on a fixed plane",
    "SE": "moving plane on a fixed point",
}
NO_DYAD = "EE"
"""The type of a root with both centres at infinity."""
_BY_FINITENESS = {(1, 1): "SS", (0, 1): "ES", (1, 0): "SE", (0, 0): NO_DYAD}


@dataclass(frozen=True)
class SpatialDyad(Record):
    """In floats, or in mpmath numbers when `digits` is set.

    An RR dyad's `fixed` and `moving` are unit axes, and its `length` is the arc between them, at
    most a right angle. `plane` is a x + b y + c z + d = 0, with a unit normal.
    """

    type: str
    fixed: tuple[Rounded, ...] | None = None
    moving: tuple[Rounded, ...] | None = None
    plane: tuple[Rounded, ...] | None = None
    length: Rounded | None = None
    multiplicity: int | None = None
    note: str | None = None
    digits: int | None = field(default=None, repr=False)

    @property
    def dimensions(self) -> dict[str, Rounded | tuple[Rounded, ...]]:
        found = {
            "fixed": self.fixed,
            "moving": self.moving,
            "plane": self.plane,
            "length": self.length,
        }
        return {key: value for key, value in found.items() if value is not None}

    def sort_key(self) -> tuple[float, ...]:
        numbers = (self.length or 0, *(self.fixed or ()), *(self.moving or ()), *(self.plane or ()))
        return list(NAMES).index(self.type), *map(float, numbers)

    def to_dict(self) -> Json:
        numbers, enclosures = (
            each_number(self.dimensions, form, self.digits) for form in (json_number, enclosure)
        )
        return super().to_dict() | numbers | {"enclosures": enclosures}


@dataclass(frozen=True)
class ExactSpatialDyad:
    """`fixed` is in the ground's frame and `moving` in the body's. Each is a centre, or else an
    axis or a plane's normal, of any length."""

    type: str
    fixed: Vector
    moving: Vector
    multiplicity: int | None = 1

    @staticmethod
    def of(root: BilinearRoot, first: SpatialPose) -> ExactSpatialDyad:
        """Directions are signed as they are printed. `first` is any pose that the dyad meets."""
        fixed, moving = root.pair
        if len(fixed) == 3:
            fixed = _upward(fixed)
            lean = estimate(dot(fixed, first.to_ground(moving)))
            moving = _upward(moving) if lean.is_zero() else scaled(moving, 1 if lean > 0 else -1)
            return ExactSpatialDyad("RR", fixed, moving, root.multiplicity)
        finite = abs(sign(fixed[3])), abs(sign(moving[3]))
        fixed, moving = (scaled(v[:3], 1 / v[3]) if v[3] else _upward(v[:3]) for v in root.pair)
        return ExactSpatialDyad(_BY_FINITENESS[finite], fixed, moving, root.multiplicity)

    def dimensions(self, first: SpatialPose, angle_unit: str) -> dict[str, Vector]:
        """Those of `SpatialDyad`, with the length as one entry. For balls, not for exact tests."""
        if self.type == "RR":
            length = arc(self.fixed, first.to_ground(self.moving))
            length = length if angle_unit == "rad" else length / DEGREE
            return {"fixed": unit(self.fixed), "moving": unit(self.moving), "length": (length,)}
        if self.type == "ES":
            return {
                "moving": self.moving,
                "plane": _plane(self.fixed, first.to_ground(self.moving)),
            }
        if self.type == "SE":
            return {"fixed": self.fixed, "plane": _plane(self.moving, first.to_body(self.fixed))}
        if self.type == NO_DYAD:
            return {"fixed": unit(self.fixed), "moving": unit(self.moving)}
        leg = minus(first.to_ground(self.moving), self.fixed)
        return {"fixed": self.fixed, "moving": self.moving, "length": (rough_sqrt(dot(leg, leg)),)}

    def rounded(self, first: SpatialPose, angle_unit: str, digits: int | None) -> SpatialDyad:
        exact = self.dimensions(first, angle_unit)
        numbers = {key: tuple(rounded(x, digits) for x in own) for key, own in exact.items()}
        fixed, moving, plane, length = map(numbers.get, ("fixed", "moving", "plane", "length"))
        size = length[0] if length else None
        return SpatialDyad(self.type, fixed, moving, plane, size, self.multiplicity, digits=digits)


def arc(first: Vector, second: Vector) -> Real:
    """In radians, from zero to a half turn."""
    normal = cross(first, second)
    square = dot(normal, normal)
    return atan2(rough_sqrt(square) if square else square, dot(first, second))


def unit(direction: Vector) -> Vector:
    return scaled(direction, 1 / rough_sqrt(dot(direction, direction)))


def _upward(direction: Vector) -> Vector:
    """With its last coordinate that is not zero positive."""
    last = next(x for x in map(estimate, reversed(direction)) if not x.is_zero())
    return direction if last > 0 else scaled(direction, -1)


def _plane(normal: Vector, through: Vector) -> Vector:
    return scaled((*normal, -dot(normal, through)), 1 / rough_sqrt(dot(normal, normal)))
