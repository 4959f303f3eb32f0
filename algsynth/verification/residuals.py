"""Conditions as quantities that should vanish, and the proof that one does not."""

from collections.abc import Iterable
from functools import reduce
from typing import NamedTuple

from flint import arb, fmpq

from algsynth.verification.affine import Affine
from algsynth.verification.precision import finite
from algsynth.verification.result import Violation

MOST_LISTED = 10


class Residual(NamedTuple):
    """`value / scale` is the miss. `message` has `{miss}` where its size belongs."""

    constraint: str
    place: int | None
    message: str
    value: Affine
    scale: arb


def violations(residuals: Iterable[Residual], tolerance: fmpq) -> list[Violation]:
    """Those proved to be beyond both rounding and the tolerance, the largest first."""
    found = []
    for constraint, index, message, value, scale in residuals:
        size, spread = abs(value.centre), value.spread
        if size > spread and size > scale * tolerance:
            # Only a crank of no length has no scale.
            divisor = scale if scale > 0 else arb(1)
            miss, allowed = finite(size / divisor), finite((spread / divisor).upper())
            text = message.replace("{miss}", f"{miss:.3g}")
            found.append(Violation(constraint, text, index, miss, allowed))
    return sorted(found, key=lambda violation: -(violation.miss or 0))[:MOST_LISTED]


def largest(balls: Iterable[arb]) -> arb:
    return reduce(arb.max, balls)
