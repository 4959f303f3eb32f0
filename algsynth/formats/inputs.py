"""Remembers the files that were read, so that no output takes the place of one."""

import os
import stat
import sys
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

# A program may load any number of tasks, and its memory must not grow with them.
_MOST_REMEMBERED = 10_000


class _Input(NamedTuple):
    name: str
    status: os.stat_result | None
    """None if it came through a pipe. Only its `content`, a length and a checksum, is known."""
    content: tuple[int, int] | None = None


_OF_PROGRAM: deque[_Input] = deque(maxlen=_MOST_REMEMBERED)
_OF_COMMAND: ContextVar[deque[_Input] | None] = ContextVar("inputs", default=None)


@contextmanager
def one_command() -> Iterator[None]:
    """Within the block, only what is read within it is an input."""
    token = _OF_COMMAND.set(deque())
    try:
        yield
    finally:
        _OF_COMMAND.reset(token)


def _inputs() -> deque[_Input]:
    of_command = _OF_COMMAND.get()
    return _OF_PROGRAM if of_command is None else of_command


def regular_file(place: str | int) -> os.stat_result | None:
    """The status of the file behind a name or descriptor; None for a pipe, a device or nothing."""
    try:
        status = os.stat(place)  # noqa: PTH116, since a Path takes no descriptor
    except (OSError, ValueError):
        return None
    return status if stat.S_ISREG(status.st_mode) else None


def input_file(name: str) -> os.stat_result | None:
    """As `regular_file`, where "-" is standard input."""
    try:
        return regular_file(sys.stdin.fileno() if name == "-" else name)
    except (AttributeError, OSError, ValueError):  # closed, or replaced by an object in memory
        return None


def protect(name: str, data: bytes | None = None) -> None:
    """Note that `name`, or standard input for "-", is an input. `data` is what was read."""
    shown = "the file on standard input" if name == "-" else f"the input {name}"
    if status := input_file(name):
        _inputs().append(_Input(shown, status))
    elif data:
        _inputs().append(_Input("the text that was piped in", None, (len(data), crc32(data))))


def input_at(place: str | int) -> str | None:
    """The input, in words, that writing to a name or descriptor would change."""
    target = regular_file(place)
    if target is None:
        return None
    for name, status, content in tuple(_inputs()):
        if status is None:
            if isinstance(place, str) and content and _holds(place, target, content):
                return name
        elif os.path.samestat(status, target) and (
            # A program may outlive the file, whose number then goes to another.
            _OF_COMMAND.get() is not None
            or (status.st_size, status.st_mtime_ns) == (target.st_size, target.st_mtime_ns)
        ):
            return name
    return None


def _holds(name: str, status: os.stat_result, content: tuple[int, int]) -> bool:
    try:
        return status.st_size == content[0] and crc32(Path(name).read_bytes()) == content[1]
    except OSError:
        return False
