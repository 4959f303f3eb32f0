"""Progress bars on standard error, when that is a terminal."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from typing import TypeVar

from algsynth.progress import tracked_by

T = TypeVar("T")


def progress_bars() -> AbstractContextManager[None]:
    return tracked_by(_Bars()) if sys.stderr.isatty() else nullcontext()


class _Bars:
    """Shows the outermost loop only, and imports Rich only if there is one."""

    def __init__(self) -> None:
        self.busy = False

    def __call__(self, items: Iterable[T], label: str, total: int | None) -> Iterator[T]:
        if self.busy:
            yield from items
            return
        from rich.console import Console
        from rich.progress import track

        self.busy = True
        try:
            yield from track(items, label, total, console=Console(stderr=True), transient=True)
        finally:
            self.busy = False
