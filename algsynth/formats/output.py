"""Writes a file whole or not at all."""

import errno
import os
import re
import stat
import sys
from contextlib import suppress
from os import PathLike
from pathlib import Path

from algsynth.errors import InputError

_STREAMS = {"-": 1, "/dev/stdout": 1, "/dev/stderr": 2}


def write_file(path: str | PathLike[str], content: str | bytes) -> None:
    """Replace a file atomically, keeping its permissions and any symbolic link to it.

    A pipe, a device, or "-" for standard output is written to as it stands.
    """
    name = os.fspath(path)
    data = content.encode(errors="replace") if isinstance(content, str) else content
    try:
        descriptor = _descriptor(name)
        if descriptor is None:
            _write_path(name, data)
        else:
            _write_descriptor(descriptor, data)
    except BrokenPipeError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        if isinstance(error, FileNotFoundError):
            cause = "its folder does not exist"
        raise InputError(f"{name}: cannot write: {cause}") from None


def _descriptor(name: str) -> int | None:
    """The open stream that a name stands for. Opening it anew would undo a shell's `>>`."""
    for spelt in (name, str(Path(name).readlink()) if Path(name).is_symlink() else name):
        if found := re.fullmatch(r"/(?:dev|proc/self)/fd/([0-9]{1,9})", spelt):
            return int(found[1])
        if spelt in _STREAMS:
            return _STREAMS[spelt]
    return None


def _write_descriptor(descriptor: int, data: bytes) -> None:
    if sys.stdout is not None:
        sys.stdout.flush()
    with open(descriptor, "wb", closefd=False) as stream:
        stream.write(data)


def _write_path(name: str, data: bytes) -> None:
    if not name or name.endswith(("/", os.sep)):
        raise ValueError("it needs a file name")
    try:
        old = Path(name).stat()
    except FileNotFoundError:
        old = None
    if old and not stat.S_ISREG(old.st_mode):
        Path(name).write_bytes(data)
    elif old and not os.access(name, os.W_OK):
        raise PermissionError(errno.EACCES, "it is read-only")
    else:
        _replace(Path(name).resolve(), data, old)


def _replace(target: Path, data: bytes, old: os.stat_result | None) -> None:
    draft = target.with_name(f".algsynth-{os.urandom(8).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            if old:
                # Some file systems have no owners or modes.
                with suppress(OSError, AttributeError):
                    os.chown(draft, old.st_uid, old.st_gid)
                with suppress(OSError):
                    draft.chmod(stat.S_IMODE(old.st_mode))
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
