"""Lets long jobs say how far they are. Nothing is shown unless a caller asks."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Protocol, TypeVar

T = TypeVar("T")


class Tracker(Protocol):
    def __call__(self, items: Iterable[T], label: str, total: int | None) -> Iterable[T]: ...


_tracker: ContextVar[Tracker | None] = ContextVar("tracker", default=None)


def track(items: Iterable[T], label: str, total: int | None = None) -> Iterable[T]:
    tracker = _tracker.get()
    return items if tracker is None else tracker(items, label, total)


@contextmanager
def tracked_by(tracker: Tracker) -> Iterator[None]:
    token = _tracker.set(tracker)
    try:
        yield
    finally:
        _tracker.reset(token)
