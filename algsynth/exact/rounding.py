"""Rounding and printing: from exact numbers to floats, digits and bounds that are right."""

import math
from collections.abc import Iterable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias, Union

from flint import arb, fmpq, fmpz

from algsynth.exact.context import BASE_BITS, FLOAT_BITS, over_budget, rising_precision
from algsynth.exact.real import Real

if TYPE_CHECKING:
    from mpmath import mpf

DIGITS = 6
"""The significant digits that are printed, as a rule."""
MAX_DIGITS = 10_000
FLOAT_RANGE = (1e-300, 1e300)
_FLOAT_DIGITS = 17
_GUARD_BITS = 32
# A ball around zero that is narrower than this rounds to the float 0.0, whatever it holds.
NEGLIGIBLE = arb((1, -1100))

Rounded: TypeAlias = Union[float, "mpf"]
"""A float, or an mpmath number when digits are asked for or a float cannot hold the value."""


def dyadic(exact: arb) -> fmpq:
    """The value of a ball of radius zero, such as another ball's midpoint."""
    mantissa, exponent = exact.man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


def ends(ball: arb) -> tuple[fmpq, fmpq]:
    """The ends of a ball, exactly."""
    middle, radius = dyadic(ball.mid()), dyadic(ball.rad())
    return middle - radius, middle + radius


def fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def accurate_ball(x: Real, bits: int = FLOAT_BITS) -> arb:
    """A ball with `bits` correct leading bits, or an exact zero if `x` is zero as a float."""
    for working in rising_precision(max(BASE_BITS, bits + 2 * _GUARD_BITS), extra=2 * bits):
        ball = x.ball(working)
        if ball.rel_accuracy_bits() >= bits:
            return ball
        if ball.contains(0) and ball.rad() < NEGLIGIBLE and (bits <= FLOAT_BITS or not x):
            return arb(0)
    raise over_budget("a value could not be computed to the digits asked for")


def rounded(x: Real, digits: int | None = None) -> Rounded:
    """`x` as a float within one unit in the last place, or with `digits` correct digits."""
    if digits is None:
        ball = accurate_ball(x)
        value = float(ball)
        if ball.is_zero() or FLOAT_RANGE[0] < abs(value) < FLOAT_RANGE[1]:
            return value
    else:
        ball = accurate_ball(x, _bits(max(digits, _FLOAT_DIGITS)) + _GUARD_BITS)
    import mpmath

    mantissa, exponent = ball.mid().man_exp()
    # Built from its parts, since mpf(...) would round to mpmath's global precision.
    return mpmath.mp.make_mpf(mpmath.libmp.from_man_exp(int(mantissa), int(exponent)))


def _bits(digits: int) -> int:
    return math.ceil(digits * math.log2(10))


def decimal(value: Rounded | fmpq | str, digits: int, rounding: str | None = None) -> Decimal:
    """To so many significant digits: the nearest, or by a `rounding` of the decimal module."""
    context = Context(prec=digits, rounding=rounding, Emax=10**9, Emin=-(10**9))
    if isinstance(value, float | int | str):
        return context.create_decimal(value)
    if isinstance(value, fmpq):
        return context.divide(Decimal(int(value.p)), Decimal(int(value.q)))
    sign, mantissa, exponent, _ = value._mpf_
    # FLINT writes out the digits: Python's own conversions take quadratic time.
    scale = fmpz(5) ** -exponent if exponent < 0 else fmpz(2) ** exponent
    return context.create_decimal(f"{'-' * sign}{scale * int(mantissa)}e{min(exponent, 0)}")


def rounded_up(bound: float | fmpq, digits: int = 3) -> float:
    """An upper bound with few digits that is still one, however small it is."""
    return max(float(decimal(bound, digits, ROUND_CEILING)), FLOAT_RANGE[0]) if bound else 0.0


def decimal_interval(x: Real, digits: int) -> tuple[Decimal, Decimal]:
    """Two numbers of so many digits with `x` strictly between them."""
    ball = accurate_ball(x, 64 + 4 * digits)
    if ball.is_zero():
        return -Decimal(1).scaleb(-digits), Decimal(1).scaleb(-digits)
    middle = dyadic(ball.mid())
    margin = abs(middle) / 10 ** (digits + 8) + dyadic(ball.rad())
    low, high = middle - margin, middle + margin
    return decimal(low, digits, ROUND_FLOOR), decimal(high, digits, ROUND_CEILING)


def printed(value: Rounded | str, digits: int = DIGITS) -> str:
    """For people to read. `value` may also be the text that `json_number` made."""
    if isinstance(value, float | int) or not value:
        return f"{float(value) + 0.0:.{digits}g}"
    mantissa, e, exponent = f"{decimal(value, digits):g}".partition("e")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + e + exponent


def printed_point(values: Iterable[Rounded], digits: int = DIGITS, brackets: str = "()") -> str:
    return brackets[0] + ", ".join(printed(value, digits) for value in values) + brackets[1]


def json_number(value: Rounded, digits: int | None) -> float | str:
    """A float as it is. Longer numbers become text, which no JSON reader will round."""
    if isinstance(value, float):
        return value
    return str(decimal(value, digits or _FLOAT_DIGITS)).replace("E", "e")


def outward(value: float | arb, side: int) -> float:
    """Two floats below (-1) or above (1): a bound whether it is read as binary or as decimal."""
    return math.nextafter(math.nextafter(float(value), side * math.inf), side * math.inf)


def enclosure(value: Rounded, digits: int | None) -> list[float | str]:
    """Bounds on the exact number from which `rounded` made `value`."""
    if isinstance(value, float):
        return [outward(value, -1), outward(value, 1)]
    if not value:
        return ["0", "0"]
    context = Context(prec=(digits or _FLOAT_DIGITS) + 1, Emax=10**9, Emin=-(10**9))
    low = context.next_minus(decimal(value, context.prec, ROUND_FLOOR))
    high = context.next_plus(decimal(value, context.prec, ROUND_CEILING))
    return [str(bound).replace("E", "e") for bound in (low, high)]
