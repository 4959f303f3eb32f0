"""What a printed number and its enclosure say about the exact one.

A float is within one unit in its last place, and its enclosure is two floats either way. Text is
rounded to `digits` digits; its enclosure has one digit more, and is one step beyond the two
decimals that surround the number. Without `digits`, text has 17, and is beyond a float's range.
"""

import math
import re
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction

from algsynth.checker.arithmetic.number import BASE_BITS, Box, Number, exact
from algsynth.checker.findings import DisprovedError, require, sized
from algsynth.checker.shown import shown
from algsynth.checker.syntax import NUMERAL

MOST_DIGITS = 10_000
_FLOAT_DIGITS = 17
_LARGEST_EXPONENT = 200_000


@dataclass(frozen=True)
class Printed:
    """The claim that a number lies strictly between two bounds, or equals them if they meet."""

    text: str
    low: Fraction
    high: Fraction
    bits: int = BASE_BITS

    def holds_for(self, x: Number) -> bool:
        above = (x - exact(self.low)).sign(self.bits)
        if self.low == self.high:
            return above == 0
        return above > 0 and (x - exact(self.high)).sign(self.bits) < 0


def may_vanish(x: Number, digits: int | None) -> bool:
    """False if `x` is not zero for any numbers within the boxes that it is made of."""
    return not x.plain_sign(_bits(digits))


def read_printed(value: object, digits: int | None) -> Printed:
    if not isinstance(value, str):
        require(digits is None, f"{shown(value)} is a float, though digits is {digits}")
        number = read_float(value)
        step = Fraction(math.ulp(number))
        bits = BASE_BITS if number else BASE_BITS + step.denominator.bit_length()
        return Printed(repr(number), Fraction(number) - step, Fraction(number) + step, bits)
    places = digits or _FLOAT_DIGITS
    decimal = _decimal(value, places)
    reach = _unit(decimal, places) * (Fraction(1, 2) + _slack(digits))
    middle = Fraction(decimal)
    # Just inside a power of ten, the last place is ten times finer.
    inward = reach / 10 if abs(middle) == Fraction(10) ** decimal.adjusted() else reach
    below, above = (inward, reach) if middle > 0 else (reach, inward)
    return Printed(shown(value)[1:-1], middle - below, middle + above, _bits(digits))


def read_estimate(value: object, floor: float = 1e-300) -> Number:
    """A figure that is good to 13 digits, or is within `floor`."""
    middle = Fraction(_decimal(value, MOST_DIGITS) if isinstance(value, str) else read_float(value))
    reach = abs(middle) / 10**13 + Fraction(floor)
    return Box(middle - reach, middle + reach)


def read_enclosed(value: object, enclosure: object, digits: int | None) -> list[Printed]:
    """What the number claims; then, if that adds anything, what its enclosure does."""
    printed = read_printed(value, digits)
    bounds = sized(enclosure, 2, "an enclosure needs two bounds")
    misfit = f"the enclosure of {printed.text} is not the one that goes with it"
    if not isinstance(value, str):
        ends = [
            math.nextafter(math.nextafter(read_float(value), to), to)
            for to in (-math.inf, math.inf)
        ]
        require([read_float(bound) for bound in bounds] == ends, misfit)
        return [printed]
    places = (digits or _FLOAT_DIGITS) + 1
    low, high = (_decimal(bound, places) for bound in bounds)
    if not (low and high and printed.low):
        require(low == high == printed.low, misfit)
        return [printed]
    context = Context(prec=places, Emax=MAX_EMAX, Emin=MIN_EMIN)
    floor, ceiling = context.next_plus(low), context.next_minus(high)
    require(floor <= ceiling <= context.next_plus(floor), misfit)
    reach = min(_unit(floor, places), _unit(ceiling, places)) * 10 * _slack(digits)
    text = f"the enclosure of {printed.text}"
    return [
        printed,
        Printed(text, Fraction(floor) - reach, Fraction(ceiling) + reach, printed.bits),
    ]


def _bits(digits: int | None) -> int:
    return BASE_BITS + 10 * (digits or 0) // 3


def _slack(digits: int | None) -> Fraction:
    """The error that a number may have before it is rounded, in units of its last place."""
    return Fraction(1, 10**6 if digits else 100)


def _unit(value: Decimal, places: int) -> Fraction:
    return Fraction(10) ** (value.adjusted() - places + 1) if value else Fraction(0)


def read_float(value: object) -> float:
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        number = Decimal(value)
        if number.is_finite() and math.isfinite(float(number)):
            return float(number)
    raise DisprovedError(f"{shown(value)} is not a float")


def _decimal(text: object, places: int) -> Decimal:
    if not isinstance(text, str) or not re.fullmatch(f"-?{NUMERAL}", text):
        raise DisprovedError(f"{shown(text)} is not a decimal number in text")
    value = Decimal(text)
    require(len(value.as_tuple().digits) <= places, f"{shown(text)} has more than {places} digits")
    require(abs(value.adjusted()) < _LARGEST_EXPONENT, f"{shown(text)} is out of all range")
    return value
