"""Bounds the exact work spent on one claim, so that every check ends."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from algsynth.errors import UndecidedError

DEFAULT_BUDGET = 100
_STEPS_PER_UNIT = 100_000
MOST_BITS = 1 << 16

_left: ContextVar[int] = ContextVar("steps_left", default=DEFAULT_BUDGET * _STEPS_PER_UNIT)
most_bits: ContextVar[int] = ContextVar("most_bits", default=MOST_BITS)


@contextmanager
def allowance(units: int, bits: int = MOST_BITS) -> Iterator[None]:
    """`bits` is the precision beyond which a sign is given up."""
    steps, precision = _left.set(units * _STEPS_PER_UNIT), most_bits.set(bits)
    try:
        yield
    finally:
        _left.reset(steps)
        most_bits.reset(precision)


def spend(steps: int) -> None:
    """Pay for work before it is done. A step is about one product of two small integers."""
    if steps > _left.get():
        raise UndecidedError("an exact zero test did not finish; a larger --budget may settle it")
    _left.set(_left.get() - steps)
