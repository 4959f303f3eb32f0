"""Bounds the exact work spent on one claim, so that every check ends."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

from algsynth.errors import UndecidedError

DEFAULT_BUDGET = 100
_STEPS_PER_UNIT = 100_000
_MOST_BITS, _FEW_BITS = 1 << 16, 2048

_left: ContextVar[int] = ContextVar("steps_left", default=DEFAULT_BUDGET * _STEPS_PER_UNIT)
most_bits: ContextVar[int] = ContextVar("most_bits", default=_MOST_BITS)


@contextmanager
def allowance(units: int) -> Iterator[None]:
    token = _left.set(units * _STEPS_PER_UNIT)
    try:
        yield
    finally:
        _left.reset(token)


@contextmanager
def if_decided() -> Iterator[None]:
    """For signs on which no proof rests. They are given up early, and the block with them."""
    token = most_bits.set(_FEW_BITS)
    try:
        with suppress(UndecidedError, RecursionError):
            yield
    finally:
        most_bits.reset(token)


def spend(steps: int) -> None:
    """Pay for work before it is done. A step is about one product of two small integers."""
    if steps > _left.get():
        raise UndecidedError("an exact zero test did not finish; a larger --budget may settle it")
    _left.set(_left.get() - steps)
