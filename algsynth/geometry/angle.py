"""Exact angles, and the input and output of a linkage at one position."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from algsynth.aliases import Json
from algsynth.exact.functions import PI, atan2, cos_sin
from algsynth.exact.numbers import write_number
from algsynth.exact.real import ONE, ZERO, Real
from algsynth.geometry.plane import turned


class Angle(NamedTuple):
    value: Real
    """In radians."""
    cos: Real
    sin: Real

    @staticmethod
    def of(value: Real) -> Angle:
        return Angle(value, *cos_sin(value))

    @staticmethod
    def along(cos: Real, sin: Real) -> Angle:
        return Angle(atan2(sin, cos), cos, sin)

    @property
    def terms(self) -> tuple[Real, Real]:
        """The numbers by which it enters a polynomial."""
        return self.cos, self.sin

    def plus(self, other: Angle) -> Angle:
        return Angle(self.value + other.value, *turned(other.terms, *self.terms))

    def negated(self) -> Angle:
        return Angle(-self.value, self.cos, -self.sin)


class Travel(NamedTuple):
    """A slider's position."""

    value: Real

    @property
    def terms(self) -> tuple[Real]:
        return (self.value,)


NO_TURN = Angle(ZERO, ONE, ZERO)


HALF_TURN = Angle(PI, -ONE, ZERO)


@dataclass(frozen=True)
class InputOutputPair:
    input: Angle
    output: Angle | Travel
    typed: dict[str, Real | None] = field(default_factory=dict, compare=False, repr=False)
    """The numbers as they were given, with None for an infinite tangent; empty if computed."""

    @property
    def terms(self) -> tuple[Real, ...]:
        return *self.input.terms, *self.output.terms

    def to_dict(self) -> Json:
        return {k: "inf" if v is None else write_number(v) for k, v in self.typed.items()}
