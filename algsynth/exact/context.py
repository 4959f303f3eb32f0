"""The working precision and the work budget."""

import os
import threading
from collections.abc import Iterator
from contextvars import ContextVar

from flint import ctx

from algsynth.errors import UndecidedError

DEFAULT_BUDGET = 100
BITS_PER_UNIT = 512
WORK_PER_UNIT = 4_000_000
BASE_BITS = 128
# A ball this accurate rounds to a float that is within one unit in the last place.
FLOAT_BITS = 64

# FLINT's precision is global to the process, so one thread at a time may use balls.
_lock = threading.RLock()
if hasattr(os, "register_at_fork"):  # a child must not inherit the lock from another thread
    os.register_at_fork(
        before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release
    )
_budget: ContextVar[int] = ContextVar("budget", default=DEFAULT_BUDGET)


class precision:  # noqa: N801 - used like a function: `with precision(128):`
    """Hold FLINT's precision at `bits`. All ball arithmetic happens inside one of these."""

    __slots__ = ("_bits", "_saved")

    def __init__(self, bits: int) -> None:
        self._bits = bits

    def __enter__(self) -> None:
        _lock.acquire()
        self._saved = ctx.prec
        ctx.prec = self._bits

    def __exit__(self, *_: object) -> None:
        ctx.prec = self._saved
        _lock.release()


class work_budget:  # noqa: N801 - a generator would cost a generic solve 2% of its time
    """Allow each sign decision in the block `units` of work."""

    __slots__ = ("_token", "_units")

    def __init__(self, units: int) -> None:
        self._units = units

    def __enter__(self) -> None:
        self._token = _budget.set(self._units)

    def __exit__(self, *_: object) -> None:
        _budget.reset(self._token)


def rising_precision(start: int = BASE_BITS, extra: int = 0) -> Iterator[int]:
    """Doubling precisions from `start`, up to the budget plus `extra` bits."""
    limit = max(start, _budget.get() * BITS_PER_UNIT + extra)
    bits = start
    while bits < limit:
        yield bits
        bits *= 2
    yield limit


def over_budget(what: str) -> UndecidedError:
    return UndecidedError(
        f"{what} within the work budget of {_budget.get()}; a larger --budget may settle it"
    )


class Meter:
    """Counts the word operations of one exact zero test.

    Work is paid for before it is done, since a FLINT call cannot be interrupted.
    """

    def __init__(self, share: int = 1) -> None:
        self._left = _budget.get() * WORK_PER_UNIT // share

    def spend(self, work: int) -> None:
        self._left -= work
        if self._left < 0:
            raise over_budget("an exact zero test did not finish")
