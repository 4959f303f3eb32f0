"""Bounds the exact work spent on one claim, so that every check ends."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

from algsynth.errors import UndecidedError

DEFAULT_BUDGET = 100
_STEPS_PER_UNIT = 100_000
_DEFAULT_STEPS = DEFAULT_BUDGET * _STEPS_PER_UNIT
_MOST_BITS, _CHEAP_BITS, _FEW_BITS = 1 << 16, 8192, 2048

_left: ContextVar[int] = ContextVar("steps_left", default=_DEFAULT_STEPS)
# An account of its own, so that a zero test which ran out leaves a tiny number its chance.
_left_to_narrow: ContextVar[int] = ContextVar("steps_left_to_narrow", default=_DEFAULT_STEPS)
most_bits: ContextVar[int] = ContextVar("most_bits", default=_MOST_BITS)


@contextmanager
def allowance(units: int) -> Iterator[None]:
    tokens = [account.set(units * _STEPS_PER_UNIT) for account in (_left, _left_to_narrow)]
    try:
        yield
    finally:
        for token in tokens:
            token.var.reset(token)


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
    _draw(_left, steps)


def spend_on_narrowing(operations: int, bits: int) -> None:
    """Pay for interval arithmetic that seeks a sign, once its precision makes it dear."""
    if bits > _CHEAP_BITS:
        _draw(_left_to_narrow, operations * int((bits / 512) ** 1.6))


def _draw(account: ContextVar[int], steps: int) -> None:
    if steps > account.get():
        raise UndecidedError("an exact zero test did not finish; a larger --budget may settle it")
    account.set(account.get() - steps)
