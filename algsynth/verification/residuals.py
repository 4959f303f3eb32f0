"""Conditions as quantities that should vanish, and the proof that one does not."""

from collections.abc import Iterable
from functools import reduce
from typing import NamedTuple

from flint import arb, fmpq

from algsynth.exact.estimates import finite
from algsynth.verification.affine import Affine
from algsynth.verification.precision import CEILING
from algsynth.verification.result import Violation

MOST_LISTED = 10


class Residual(NamedTuple):
    """`value / scale` is the miss. `message` has `{miss}` where its size belongs.

    `gauge` is the task's size in the units of the miss: a length, a speed or an angle.
    """

    constraint: str
    place: int | None
    message: str
    value: Affine
    scale: arb
    gauge: arb


class Measured(NamedTuple):
    error: float | None
    violations: list[Violation]


class Allowance(NamedTuple):
    """What excuses a miss: the tolerance, or rounding as far as the ceiling."""

    tolerance: fmpq = fmpq(0)
    to_ceiling: bool = False
    """Any miss up to the ceiling is excused, whether or not rounding explains it."""

    def times(self, factor: int) -> "Allowance":
        return self._replace(tolerance=factor * self.tolerance)


GROSS = Allowance(to_ceiling=True)
"""Leaves only what no rounding could excuse."""


def violations(residuals: Iterable[Residual], allowance: Allowance) -> list[Violation]:
    """Those proved to be beyond the allowance, the largest first."""
    found = []
    for constraint, index, message, value, scale, gauge in residuals:
        size, spread = abs(value.centre), value.spread
        unexplained = not allowance.to_ceiling and size > spread
        if (unexplained or size > scale * gauge * CEILING) and size > scale * allowance.tolerance:
            # Only a crank of no length has no scale.
            divisor = scale if scale > 0 else arb(1)
            miss, allowed = finite(size / divisor), finite((spread / divisor).upper())
            text = message.replace("{miss}", f"{miss:.3g}")
            found.append(Violation(constraint, text, index, miss, allowed))
    return sorted(found, key=lambda violation: -(violation.miss or 0))[:MOST_LISTED]


def measured(residuals: Iterable[Residual], allowance: Allowance) -> Measured:
    """The largest miss, and those that are violations."""
    residuals = list(residuals)
    misses = [abs(r.value.centre) / r.scale for r in residuals if r.scale > 0]
    return Measured(finite(largest(misses)) if misses else 0.0, violations(residuals, allowance))


def arc_scale(first: arb, second: arb) -> arb:
    """The difference of two cosines over that of their arcs, which stays finite as they meet."""
    a, b = (cos.mid().max(arb(-1)).min(arb(1)).mid().acos() for cos in (first, second))
    return ((a + b) / 2).sin() * ((a - b) / 2).sinc()


def largest(balls: Iterable[arb]) -> arb:
    return reduce(arb.max, balls)
