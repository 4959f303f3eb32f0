"""Builds the cosine and sine of an angle from those of a related one.

The zero test knows no relation between the sines of two irrational angles. Without this it could
not prove a task singular whose function is symmetric, or turns one link twice as far as the other.
"""

from collections.abc import Iterator

from algsynth.exact.functions import PI
from algsynth.exact.real import ONE, Real
from algsynth.exact.related import likely_ratio, proved_equal
from algsynth.geometry.angle import NO_TURN, Angle

_LARGEST_DENOMINATOR = 3600


class KnownAngles:
    """Floats only suggest a relation. It is used once it is proved."""

    def __init__(self) -> None:
        self._angles = [NO_TURN]

    def angle(self, value: Real) -> Angle:
        for known in self._angles:
            for shift in _simple_numbers_near(value - known.value):
                if proved_equal(known.value + shift, value):
                    return known.plus(Angle.of(shift))
        new = Angle.of(value)
        double = new.plus(new)
        self._angles += [new, new.negated(), double, double.negated()]
        return new

    def cos_sin(self, value: Real) -> tuple[Real, Real]:
        return self.angle(value).terms


def _simple_numbers_near(x: Real) -> Iterator[Real]:
    """The simple fractions, and simple fractions of pi, that `x` seems to equal."""
    for unit in (ONE, PI):
        if (ratio := likely_ratio(x, unit, _LARGEST_DENOMINATOR)) is not None:
            yield Real(ratio) * unit
