"""Rational points, rotations and poses, from which tasks with known answers are built."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from random import Random

from algsynth.aliases import Json


@dataclass(frozen=True)
class Point:
    """A complex number with rational parts. One of size 1 is a rotation."""

    x: Fraction
    y: Fraction

    def __add__(self, other: Point) -> Point:
        return Point(self.x + other.x, self.y + other.y)

    def __sub__(self, other: Point) -> Point:
        return Point(self.x - other.x, self.y - other.y)

    def __mul__(self, other: Point | Fraction | int) -> Point:
        if not isinstance(other, Point):
            return Point(self.x * other, self.y * other)
        return Point(self.x * other.x - self.y * other.y, self.x * other.y + self.y * other.x)

    def __truediv__(self, other: Point) -> Point:
        return self * other.conjugate() * (1 / other.dot(other))

    def conjugate(self) -> Point:
        return Point(self.x, -self.y)

    def dot(self, other: Point) -> Fraction:
        return self.x * other.x + self.y * other.y

    @property
    def tan_half(self) -> Fraction:
        return self.y / (1 + self.x)

    def typed(self) -> list[str]:
        return [str(self.x), str(self.y)]


ORIGIN = Point(Fraction(0), Fraction(0))
EAST = Point(Fraction(1), Fraction(0))
NORTH = Point(Fraction(0), Fraction(1))


@dataclass(frozen=True)
class Placed:
    """The pose that maps a body point p to `origin + turn * p`."""

    origin: Point
    turn: Point

    @staticmethod
    def taking(on_body: Point, on_ground: Point, turn: Point) -> Placed:
        return Placed(on_ground - turn * on_body, turn)

    def __call__(self, on_body: Point) -> Point:
        return self.origin + self.turn * on_body

    def inverse(self) -> Placed:
        return Placed.taking(self.origin, ORIGIN, self.turn.conjugate())

    def typed(self) -> Json:
        x, y = self.origin.typed()
        turn = {"angle": 180} if self.turn.x == -1 else {"tan_half": str(self.turn.tan_half)}
        return {"x": x, "y": y, **turn}


def numbers(rng: Random, count: int, size: int = 5, denominator: int = 20) -> list[Fraction]:
    """Different fractions, none of them zero. Only `random()` is alike in every Python."""
    found: dict[Fraction, None] = {}
    while len(found) < count:
        if value := round((2 * rng.random() - 1) * size * denominator):
            found[Fraction(value, denominator)] = None
    return list(found)


def points(rng: Random, count: int) -> list[Point]:
    return list(map(Point, numbers(rng, count), numbers(rng, count)))


def rotation(tan_half: Fraction) -> Point:
    half = Point(Fraction(1), tan_half)
    return half / half.conjugate()


def rotations(rng: Random, count: int) -> list[Point]:
    return list(map(rotation, numbers(rng, count, 2, 15)))


def line(through: Point, along: Point) -> list[str]:
    normal = along * NORTH
    return [*normal.typed(), str(-normal.dot(through))]
