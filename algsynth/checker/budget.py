"""Bounds the exact work spent on one claim, so that every check ends."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from algsynth.errors import UndecidedError

DEFAULT_BUDGET = 100
_STEPS_PER_UNIT = 100_000

_left: ContextVar[int] = ContextVar("steps_left", default=DEFAULT_BUDGET * _STEPS_PER_UNIT)


@contextmanager
def allowance(units: int) -> Iterator[None]:
    token = _left.set(units * _STEPS_PER_UNIT)
    try:
        yield
    finally:
        _left.reset(token)


def spend(steps: int) -> None:
    """Pay for work before it is done. A step is about one product of two small integers."""
    if steps > _left.get():
        raise UndecidedError("an exact zero test did not finish; a larger --budget may settle it")
    _left.set(_left.get() - steps)
