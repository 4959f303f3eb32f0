"""Builds the value of an elementary function from its value at a related argument.

To the zero test, exp(a) and exp(-a) are two free variables. Written as v and 1/v they show every
symmetry that a formula has. Floats only suggest a relation; it is used once it is proved.
"""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from algsynth.errors import UndecidedError
from algsynth.exact import functions
from algsynth.exact.context import BASE_BITS, precision, work_budget
from algsynth.exact.functions import PI
from algsynth.exact.real import Real

# Higher powers would cost the zero test more than a further variable does.
_LARGEST_POWER = 6
_LARGEST_PART_OF_PI = 24
# A formula may have hundreds of terms, and each value is compared with all that are kept.
_MOST_KEPT = 60


def proved_equal(a: Real, b: Real) -> bool:
    """False also if a short test does not settle it."""
    with suppress(UndecidedError), work_budget(2):
        return a == b
    return False


def likely_ratio(x: Real, unit: Real, largest_denominator: int) -> Fraction | None:
    """The simple fraction that `x / unit` seems to equal."""
    with precision(BASE_BITS):
        ratio = float(x.ball() / unit.ball())
    if not abs(ratio) < 100:
        return None
    guess = Fraction(ratio).limit_denominator(largest_denominator)
    return guess if abs(ratio - guess) < 1e-13 else None


def _multiples(x: Real, units: list[Real], denominator: int = 1) -> Iterator[tuple[int, Fraction]]:
    """The places of the units of which `x` seems to be a small multiple, the smallest first."""
    ratios = ((i, likely_ratio(x, u, denominator)) for i, u in enumerate(units[:_MOST_KEPT]))
    small = ((i, r) for i, r in ratios if r and abs(r.numerator) <= _LARGEST_POWER)
    return iter(sorted(small, key=lambda found: abs(found[1].numerator) * found[1].denominator))


class RelatedValues:
    """The functions of `exact.functions`, with a memory of their arguments."""

    def __init__(self) -> None:
        self._exponentials: list[Real] = []
        self._logarithms: list[Real] = []
        self._angles: list[Real] = []
        self._roots: list[Real] = []

    def sqrt(self, x: Real) -> Real:
        for index, ratio in _multiples(x, [root.args[0] for root in self._roots]):
            if ratio == 1 and proved_equal(x, self._roots[index].args[0]):
                return self._roots[index]
        return _kept(functions.surd(x), self._roots)

    def exp(self, x: Real) -> Real:
        for index, power in _multiples(x, [known.args[0] for known in self._exponentials]):
            known = self._exponentials[index]
            if proved_equal(x, known.args[0] * Real(power)):
                return known**power.numerator
        for index, power in _multiples(x, self._logarithms):
            known = self._logarithms[index]
            if proved_equal(x, known * Real(power)):
                return known.args[0] ** power.numerator
        return _kept(functions.exp(x), self._exponentials)

    def log(self, x: Real) -> Real:
        if x.op == "exp":
            return x.args[0]
        new = functions.log(x)
        for index, ratio in _multiples(new, self._logarithms, _LARGEST_POWER):
            known = self._logarithms[index]
            if proved_equal(x**ratio.denominator, known.args[0] ** ratio.numerator):
                return known * Real(ratio)
        return _kept(new, self._logarithms)

    def atan2(self, y: Real, x: Real) -> Real:
        new = functions.atan2(y, x)

        def points_along(cos: Real, sin: Real) -> bool:
            return (x * cos + y * sin).ball() > 0 and proved_equal(y * cos, x * sin)

        part = likely_ratio(new, PI, _LARGEST_PART_OF_PI)
        if part and abs(part) < 1 and points_along(*functions.cos_sin(PI * Real(part))):
            return PI * Real(part)
        for index, way in _multiples(new, self._angles):
            sin, cos = self._angles[index].args
            if abs(way) == 1 and points_along(cos, sin * Real(way)):
                return self._angles[index] * Real(way)
        return _kept(new, self._angles)


def _kept(value: Real, known: list[Real]) -> Real:
    if value.args:
        known.append(value)
    return value
