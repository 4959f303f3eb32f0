"""How precisely a number was given, read from its printed digits."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from flint import fmpq

from algsynth.exact.real import Real

_NUMERAL = re.compile(r"[-+]?(\d*)\.?(\d*)(?:[eE]([-+]?\d+))?")
_TEN = fmpq(10)


class Numeral(NamedTuple):
    place: int
    """The power of ten of the last digit."""
    digits: int
    """How many digits are significant."""
    whole: bool
    """Like `3` or `3.0`, which is how programs print a number whose decimals are all zero."""


def numeral(number: Real) -> Numeral | None:
    """None for what is not a decimal numeral: a fraction or a formula is exact."""
    match = _NUMERAL.fullmatch(number.text or "")
    if not match or not (match[1] or match[2]):
        return None
    exponent = int(match[3] or 0)
    digits = len((match[1] + match[2]).lstrip("0"))
    return Numeral(exponent - len(match[2]), digits, match[2] in ("", "0") and exponent >= 0)


@dataclass(frozen=True)
class Printed:
    """A number, and one `unit` of its last printed digit (zero if it is exact).

    `rounding` is how far rounding may have moved it. That is `unit`, but for a whole number,
    which is taken to have as many digits as the numbers printed with it.
    """

    value: Real
    unit: fmpq
    rounding: fmpq
    digits: int = 0

    def tightened(self) -> Printed:
        return replace(self, unit=self.rounding)

    def loosened(self) -> Printed:
        return replace(self, rounding=self.unit)

    def times(self, factor: int | fmpq) -> Printed:
        size = abs(fmpq(factor))
        return Printed(
            self.value * Real(factor), self.unit * size, self.rounding * size, self.digits
        )

    def at_least(self, floor: fmpq) -> Printed:
        return replace(self, unit=max(self.unit, floor), rounding=max(self.rounding, floor))

    def at_most(self, ceiling: fmpq) -> Printed:
        return replace(self, unit=min(self.unit, ceiling), rounding=min(self.rounding, ceiling))


def read_precision(numbers: Iterable[Real]) -> list[Printed]:
    """The precision of each of some numbers that were printed together."""
    spelt = [(number, numeral(number)) for number in numbers]
    decimals = [s for _, s in spelt if s and not s.whole]
    finest = min((s.place for s in decimals), default=0)
    most = max((s.digits or -s.place for s in decimals), default=0)
    in_fractions = not decimals and any(s is None for _, s in spelt)

    def printed(number: Real, s: Numeral | None) -> Printed:
        if s is None or in_fractions:
            return Printed(number, fmpq(0), fmpq(0))
        rounding = unit = _TEN**s.place
        if s.place > 0 and abs(number) == Real(unit):
            rounding = unit = unit / 2  # or 1e+16 would stand for everything down to zero
        if s.whole:
            padded = max(finest, s.place + s.digits - most) if s.digits else finest
            rounding = min(unit, _TEN**padded) if decimals else fmpq(0)
        return Printed(number, unit, rounding, s.digits)

    return [printed(*pair) for pair in spelt]


def values(numbers: Sequence[Printed]) -> tuple[Real, ...]:
    return tuple(number.value for number in numbers)
