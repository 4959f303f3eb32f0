"""A pose of the moving body, with its rates."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from algsynth.errors import InputError
from algsynth.exact.functions import atan2, cos_sin, surd
from algsynth.exact.numbers import write_number
from algsynth.exact.real import Real
from algsynth.model.fields import Fields
from algsynth.model.task import radians

Point = tuple[Real, Real]
_ORIENTATIONS = (("angle",), ("tan_half",), ("cos", "sin"))
_KEYS = ("x", "y", "angle", "tan_half", "cos", "sin", "velocity", "acceleration")


@dataclass(frozen=True)
class Pose:
    """The map `X = R x + (x, y)` from the body to the ground. Rates are (x, y, angle in rad)."""

    x: Real
    y: Real
    cos: Real
    sin: Real
    velocity: tuple[Real, ...] | None = None
    acceleration: tuple[Real, ...] | None = None
    typed: dict[str, Real] = field(default_factory=dict, compare=False, repr=False)
    """The orientation as it was given; empty for a computed pose."""

    @property
    def angle(self) -> Real:
        """In radians, in (-pi, pi]."""
        return atan2(self.sin, self.cos)

    def to_ground(self, point: Point) -> Point:
        x, y = point
        return self.cos * x - self.sin * y + self.x, self.sin * x + self.cos * y + self.y

    def to_body(self, point: Point) -> Point:
        x, y = point[0] - self.x, point[1] - self.y
        return self.cos * x + self.sin * y, self.cos * y - self.sin * x

    def __matmul__(self, inner: Pose) -> Pose:
        """The product of the two displacement matrices, without rates."""
        return Pose(
            *self.to_ground((inner.x, inner.y)),
            self.cos * inner.cos - self.sin * inner.sin,
            self.sin * inner.cos + self.cos * inner.sin,
        )

    def inverse(self) -> Pose:
        return Pose(*self.to_body((Real(0), Real(0))), self.cos, -self.sin)

    def is_parallel_to(self, other: Pose) -> bool:
        return self.cos == other.cos and self.sin == other.sin

    def coincides_with(self, other: Pose) -> bool:
        return self.x == other.x and self.y == other.y and self.is_parallel_to(other)

    def to_dict(self) -> dict[str, Any]:
        numbers = {"x": self.x, "y": self.y, **(self.typed or {"cos": self.cos, "sin": self.sin})}
        rates = {"velocity": self.velocity, "acceleration": self.acceleration}
        return {key: write_number(value) for key, value in numbers.items()} | {
            key: [write_number(value) for value in rate] for key, rate in rates.items() if rate
        }


def from_tan_half(t: Real) -> Point:
    """The cosine and sine of the angle whose half has this tangent."""
    return (1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)


def read_pose(table: Any, angle_unit: str) -> Pose:
    fields = Fields(table, _KEYS)
    x, y = fields.number("x"), fields.number("y")
    given = [keys for keys in _ORIENTATIONS if any(key in fields for key in keys)]
    if len(given) != 1:
        problem = "is given twice" if given else "is missing"
        raise InputError(f"the orientation {problem}: give one of angle, tan_half, or cos and sin")
    typed = {key: fields.number(key) for key in given[0]}
    if "acceleration" in fields and "velocity" not in fields:
        raise InputError("acceleration: it needs a velocity at the same pose")
    velocity, acceleration = (
        fields.numbers(key, 3) if key in fields else None for key in ("velocity", "acceleration")
    )
    return Pose(x, y, *_orientation(typed, angle_unit), velocity, acceleration, typed)


def _orientation(typed: dict[str, Real], angle_unit: str) -> Point:
    if "angle" in typed:
        return cos_sin(radians(typed["angle"], angle_unit))
    if "tan_half" in typed:
        return from_tan_half(typed["tan_half"])
    cos, sin = typed["cos"], typed["sin"]
    square = cos * cos + sin * sin
    if 10 * abs(square - 1) > 1:
        raise InputError("cos and sin: their squares do not add up to about 1")
    norm = Real(1) if square == 1 else surd(square)
    return cos / norm, sin / norm
