"""Arrays of real balls in float64: each exact value lies within `rad` of `mid`.

The rounding-error argument is in docs/proofs.md. A ball that is lost, to overflow or to a division
by what may be zero, has a radius of infinity or NaN, and no sign is ever proved of it. Callers
silence NumPy's warnings about these.
"""

from __future__ import annotations

import math
from typing import overload

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
_Index = int | slice | NDArray[np.intp] | Mask

ROUNDOFF = 2.0**-53
# A radius is itself computed in floats. These make up for its roundings and its underflows.
_INFLATION, _TINY = 1 + 2.0**-48, 2.0**-1000

_SINE = [(-1) ** k / math.factorial(2 * k + 1) for k in range(9)]
_COSINE = [(-1) ** k / math.factorial(2 * k) for k in range(9)]
_SERIES_RANGE, _SERIES_ERROR = 0.8, 4 * ROUNDOFF
_LARGEST_ANGLE = 2.0**40
_QUARTER_COS, _QUARTER_SIN = np.array([1.0, 0, -1, 0]), np.array([0.0, 1, 0, -1])


class Balls:
    """Combines with balls and with Python's integers. A product with 0 is the integer 0."""

    __slots__ = ("mid", "rad", "size")
    __array_ufunc__ = None  # so that an array of floats is never taken to be exact

    def __init__(self, mid: Floats, rad: Floats, size: Floats | None = None) -> None:
        self.mid, self.rad = mid, rad
        self.size = np.abs(mid) if size is None else size

    @staticmethod
    def exact(values: Floats) -> Balls:
        return Balls(values, values * 0.0)

    @staticmethod
    def around(values: Floats) -> Balls:
        """Holds every real number that rounds to the float, its shortest decimal among them."""
        return _rounded(values, np.full_like(values, _TINY))

    def __getitem__(self, index: _Index | tuple[_Index, ...]) -> Balls:
        return Balls(self.mid[index], self.rad[index])

    def __bool__(self) -> bool:
        raise TypeError("balls have no truth value")

    def __neg__(self) -> Balls:
        return Balls(-self.mid, self.rad, self.size)

    def __add__(self, other: Balls | int) -> Balls:
        if isinstance(other, Balls):
            return _rounded(self.mid + other.mid, self.rad + other.rad)
        return _rounded(self.mid + other, self.rad.copy()) if _integer(other) else self

    __radd__ = __add__

    def __sub__(self, other: Balls | int) -> Balls:
        if isinstance(other, Balls):
            return _rounded(self.mid - other.mid, self.rad + other.rad)
        return self + -other

    def __rsub__(self, other: int) -> Balls:
        return -self + other

    @overload
    def __mul__(self, other: Balls) -> Balls: ...

    @overload
    def __mul__(self, other: int) -> Balls | int: ...

    def __mul__(self, other: Balls | int) -> Balls | int:
        if isinstance(other, Balls):
            rad = self.rad * (other.size + other.rad)
            rad += self.size * other.rad
            mid = self.mid * other.mid
        elif _integer(other) in (0, 1, -1):
            return 0 if other == 0 else self if other == 1 else -self
        else:
            mid, rad = self.mid * other, self.rad * abs(other)
        rad += _TINY
        return _rounded(mid, rad)

    __rmul__ = __mul__

    def __truediv__(self, other: Balls | int) -> Balls:
        if not isinstance(other, Balls):
            return _rounded(self.mid / _integer(other), self.rad / abs(other) + _TINY)
        mid = self.mid / other.mid
        # Division would magnify an underflow above the line, so each is made up for at once.
        rad = ((np.abs(mid) + _TINY) * other.rad + self.rad + _TINY) / _least(other)
        rad += _TINY
        return _rounded(mid, rad)

    def sqrt(self) -> Balls:
        """Lost unless the ball is positive."""
        mid = np.sqrt(np.where(self.positive(), self.mid, np.nan))
        return _rounded(mid, self.rad / mid + _TINY)

    def scaled(self, factor: Floats) -> Balls:
        """Times floats that are taken to be exact."""
        return _rounded(self.mid * factor, self.rad * np.abs(factor) + _TINY)

    def positive(self) -> Mask:
        return self.mid > self.rad

    def negative(self) -> Mask:
        return -self.mid > self.rad

    def nonzero(self) -> Mask:
        return self.size > self.rad

    def bound(self) -> Floats:
        """No less than the absolute value."""
        return (self.size + self.rad) * _INFLATION


def _integer(value: int) -> int:
    if not isinstance(value, int) or abs(value) > 2**53:
        raise TypeError(f"{value!r} is not an integer that a float holds exactly")
    return value


def _rounded(mid: Floats, rad: Floats) -> Balls:
    """Adds the last rounding of `mid` to `rad`, in place."""
    size = np.abs(mid)
    rad += size * ROUNDOFF
    rad *= _INFLATION
    return Balls(mid, rad, size)


def _least(balls: Balls) -> Floats:
    return np.where(balls.nonzero(), balls.size - balls.rad, np.nan)


_DEGREE = Balls.around(np.array([0.017453292519943295]))
_QUARTER_TURN = Balls.around(np.array([1.5707963267948966]))


def cos_sin(angle: Balls, degrees: bool) -> tuple[Balls, Balls]:
    """By Taylor's series, since NumPy promises no accuracy for its own."""
    if degrees:
        quarters = np.rint(angle.mid / 90)
        rest = Balls(angle.mid - 90 * quarters, angle.rad) * _DEGREE  # an exact difference
    else:
        quarters = np.rint(angle.mid / _QUARTER_TURN.mid)
        rest = angle - _QUARTER_TURN.scaled(quarters)
    square = rest.mid * rest.mid
    cos, sin = _horner(_COSINE, square), _horner(_SINE, square) * rest.mid
    covered = (rest.size <= _SERIES_RANGE) & (angle.size <= _LARGEST_ANGLE)
    rad = np.where(covered, (rest.rad + _SERIES_ERROR) * _INFLATION, np.nan)
    quadrant = quarters.astype(np.int64) & 3
    along, across = _QUARTER_COS[quadrant], _QUARTER_SIN[quadrant]
    return Balls(cos * along - sin * across, rad), Balls(sin * along + cos * across, rad)


def _horner(coefficients: list[float], x: Floats) -> Floats:
    value = x * coefficients[-1]
    for coefficient in coefficients[-2:0:-1]:
        value += coefficient
        value *= x
    value += coefficients[0]
    return value
