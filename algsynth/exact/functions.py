"""Elementary functions of exact real numbers."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from flint import arb, fmpq

from algsynth.errors import UndecidedError
from algsynth.exact.context import BASE_BITS, precision
from algsynth.exact.real import ONE, ZERO, Real


@dataclass(frozen=True)
class Method:
    """Evaluates a node by the named method of `arb`; unlike the method itself, it pickles."""

    name: str

    def __call__(self, *balls: arb) -> arb:
        result: arb = getattr(arb, self.name)(*balls)
        return result


class PiAngle(NamedTuple):
    """`half_turns * pi + radians`. The zero tests know every relation among such angles."""

    half_turns: fmpq
    radians: fmpq

    def plus(self, multiple: int, other: PiAngle) -> PiAngle:
        return PiAngle(
            self.half_turns + multiple * other.half_turns, self.radians + multiple * other.radians
        )

    @property
    def is_multiple_of_30_degrees(self) -> bool:
        return not self.radians and (6 * self.half_turns).q == 1

    def cos_sin(self) -> tuple[Real, Real]:
        cos, sin = self._part(sine=False), self._part(sine=True)
        if not self.radians:
            # Nearly every angle is asked for its first balls, and one call gives both.
            with precision(BASE_BITS):
                both = arb.sin_cos_pi_fmpq(self.half_turns)
                for value, ball in zip((sin, cos), both, strict=True):
                    value.cached_ball, value.cached_bits = ball, BASE_BITS
        return cos, sin

    def _part(self, *, sine: bool) -> Real:
        if self.is_multiple_of_30_degrees:
            step = (int(6 * self.half_turns) - (3 if sine else 0)) % 12
            value = _RATIONAL_COSINES.get(min(step, 12 - step))
            if value is not None:
                return Real(value)
        return Real.node("turn", (), Turn(self, sine))


@dataclass(frozen=True)
class Turn:
    """Evaluates the cosine or the sine of a `PiAngle`."""

    angle: PiAngle
    sine: bool

    def __call__(self) -> arb:
        half_turns, radians = self.angle
        if not radians:
            return arb.sin_cos_pi_fmpq(half_turns)[0 if self.sine else 1]
        angle = arb.pi() * arb(half_turns) + arb(radians)
        return angle.sin() if self.sine else angle.cos()


PI = Real.node("pi", (), Method("pi"))
DEGREE = PI / 180

# By Niven's theorem these are the only rational cosines of a rational multiple of pi.
_RATIONAL_COSINES = {0: fmpq(1), 2: fmpq(1, 2), 3: fmpq(0), 4: fmpq(-1, 2), 6: fmpq(-1)}


def sqrt(x: Real) -> Real:
    """The non-negative square root, as an algebraic number over those in `x`."""
    sign = x.sign()
    if sign < 0:
        raise ValueError("the square root of a negative number")
    if sign == 0:
        return ZERO
    if x.rational is not None and x.rational.p.is_square() and x.rational.q.is_square():
        return Real(fmpq(x.rational.p.isqrt(), x.rational.q.isqrt()))
    return Real.node("sqrt", (x,), Method("sqrt"), algebraic=True)


def surd(x: Real) -> Real:
    """The same square root. That of a rational is tested along with sines and cosines, which
    is much the cheaper way for a number that enters a task."""
    root = sqrt(x)
    if root.rational is None and x.rational is not None:
        return Real.node("surd", (x,), Method("sqrt"))
    return root


def cos_sin(angle: Real) -> tuple[Real, Real]:
    """The cosine and sine of an angle in radians."""
    parts = _multiple_of_pi_plus_rational(angle)
    if parts is None:
        return Real.node("cos", (angle,), Method("cos")), Real.node("sin", (angle,), Method("sin"))
    return PiAngle(*parts).cos_sin()


def _multiple_of_pi_plus_rational(x: Real, depth: int = 12) -> tuple[fmpq, fmpq] | None:
    if x.rational is not None:
        return fmpq(0), x.rational
    if x.op == "pi":
        return fmpq(1), fmpq(0)
    if x.op not in ("+", "-", "*") or depth == 0:
        return None
    left = _multiple_of_pi_plus_rational(x.args[0], depth - 1)
    right = left and _multiple_of_pi_plus_rational(x.args[1], depth - 1)
    if left is None or right is None:
        return None
    if x.op == "+":
        return left[0] + right[0], left[1] + right[1]
    if x.op == "-":
        return left[0] - right[0], left[1] - right[1]
    if left[0] and right[0]:
        return None
    return left[0] * right[1] + left[1] * right[0], left[1] * right[1]


def atan2(y: Real, x: Real) -> Real:
    """The angle of the vector (x, y), in (-pi, pi]."""
    try:
        if not y:
            return PI if x < 0 else ZERO
    except UndecidedError:
        if not x.ball() > 0:  # only near a half turn does the value hang on that sign
            raise
    return Real.node("atan2", (y, x), Method("atan2"))


def exp(x: Real) -> Real:
    return Real.node("exp", (x,), Method("exp")) if x else ONE


def log(x: Real) -> Real:
    if x <= 0:
        raise ValueError("the logarithm of a number that is not positive")
    return ZERO if x == 1 else Real.node("log", (x,), Method("log"))
