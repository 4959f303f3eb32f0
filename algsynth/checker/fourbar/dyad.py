"""A planar pose, with any rates that it has, and a planar dyad."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import comb
from typing import NamedTuple

from algsynth.checker.arithmetic.number import Number, dot, exact
from algsynth.checker.arithmetic.vectors import Point


class Jet:
    """A quantity, then as many of its time derivatives as a pose gives."""

    def __init__(self, rates: Sequence[Number]) -> None:
        self.rates = list(rates)

    def __add__(self, other: Jet | Number) -> Jet:
        if isinstance(other, Number):
            return Jet([self.rates[0] + other, *self.rates[1:]])
        return Jet([a + b for a, b in zip(self.rates, other.rates, strict=True)])

    def __neg__(self) -> Jet:
        return Jet([-rate for rate in self.rates])

    def __sub__(self, other: Jet | Number) -> Jet:
        return self + -other

    def __mul__(self, other: Jet | Number) -> Jet:
        if isinstance(other, Number):
            return Jet([rate * other for rate in self.rates])
        a, b = self.rates, other.rates
        leibniz = ([exact(comb(n, k)) * a[k] for k in range(n + 1)] for n in range(len(a)))
        return Jet([dot(terms, b[n::-1]) for n, terms in enumerate(leibniz)])


class Pose(NamedTuple):
    x: Jet
    y: Jet
    cos: Jet
    sin: Jet

    @staticmethod
    def at(x: Number, y: Number, cos: Number, sin: Number, *rates: Sequence[Number]) -> Pose:
        """`rates` are the velocity and the acceleration, if given, each of (x, y, angle)."""
        cosines, sines = [cos], [sin]
        for order in range(len(rates)):  # cos' = -sin * angle' and sin' = cos * angle'
            spin = Jet([rate[2] for rate in rates[: order + 1]])
            turning = (-Jet(sines) * spin).rates[-1], (Jet(cosines) * spin).rates[-1]
            cosines.append(turning[0])
            sines.append(turning[1])
        xs, ys = ([start, *(rate[n] for rate in rates)] for n, start in enumerate((x, y)))
        return Pose(Jet(xs), Jet(ys), Jet(cosines), Jet(sines))

    @property
    def place(self) -> list[Number]:
        return [jet.rates[0] for jet in self]

    def to_ground(self, point: Sequence[Number]) -> tuple[Jet, Jet]:
        x, y = point
        return self.cos * x - self.sin * y + self.x, self.sin * x + self.cos * y + self.y

    def to_body(self, point: Sequence[Number]) -> tuple[Jet, Jet]:
        x, y = -self.x + point[0], -self.y + point[1]
        return self.cos * x + self.sin * y, self.cos * y - self.sin * x

    def arm(self, fixed: Sequence[Number], moving: Sequence[Number]) -> Point:
        """From a ground point to a body point."""
        x, y = self.to_ground(moving)
        return x.rates[0] - fixed[0], y.rates[0] - fixed[1]


@dataclass(frozen=True)
class Dyad:
    type: str
    dimensions: dict[str, list[Number]]
    multiplicity: int = 1
