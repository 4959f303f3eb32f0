"""Writes files whole or not at all, and never over an input."""

import errno
import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from os import PathLike
from pathlib import Path
from typing import IO, NamedTuple

from algsynth.errors import InputError
from algsynth.formats.inputs import input_at, regular_file

EXPORT_FORMATS = ("dxf", "pylinkage", "pyslvs", "csv")
_STREAMS = {"-": 1, "/dev/stdout": 1, "/dev/stderr": 2}
_MOST_LINKS = 40
Name = str | PathLike[str]
Content = str | bytes | Iterable[bytes]


class _Draft(NamedTuple):
    name: str
    target: Path
    path: Path


def write_file(path: Name, content: Content) -> None:
    """Replace a file atomically, keeping its permissions and any symbolic link to it.

    A pipe, a device, or "-" for standard output is written to as it stands.
    """
    write_files({os.fspath(path): content})


def write_files(files: Mapping[str, Content]) -> None:
    """As `write_file`, for files that belong together: if one fails, all stay as they were."""
    for name in files:
        check_output(name)
    streams = [name for name in files if is_stream(name)]
    with ExitStack() as litter:
        drafts: dict[Path, _Draft] = {}
        for name, content in files.items():
            if name not in streams:
                with _writing(name):
                    draft = _draft(name, content, litter)
                    if (first := drafts.setdefault(draft.target, draft)) is not draft:
                        raise ValueError(f"it is the same file as {first.name}")
        for name in streams:
            with _writing(name), open_output(name) as stream:
                stream.writelines(_pieces(files[name]))
        _install(list(drafts.values()), litter)


def check_output(path: Name) -> None:
    """Refuse a name that leads to an input, by whatever spelling, link or redirection."""
    name = os.fspath(path)
    if victim := input_at(_place(name)):
        shown = "standard output" if name == "-" else name
        raise InputError(f"{shown}: writing there would overwrite {victim}; choose another file")


def is_stream(path: Name) -> bool:
    """Whether it is a pipe, a device or an open stream, which has no folder for other files."""
    name = os.fspath(path)
    try:
        mode = Path(name).stat().st_mode
    except (OSError, ValueError):
        mode = stat.S_IFREG
    return isinstance(_place(name), int) or not (stat.S_ISREG(mode) or stat.S_ISDIR(mode))


def is_standard_output(name: str) -> bool:
    ours, standard = regular_file(_place(name)), regular_file(1)
    return _place(name) == 1 or bool(ours and standard and os.path.samestat(ours, standard))


def open_output(name: str, mode: str = "wb") -> IO[bytes]:
    """For an output that grows where it stands."""
    check_output(name)
    place = _place(name)
    if sys.stdout is not None:
        sys.stdout.flush()
    with _writing(name):
        return open(place, mode, closefd=isinstance(place, str))


@contextmanager
def _writing(name: str) -> Iterator[None]:
    try:
        yield
    except (BrokenPipeError, InputError):
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        if isinstance(error, FileNotFoundError):
            cause = "its folder does not exist"
        raise InputError(f"{name}: cannot write: {cause}") from None


def _place(name: str) -> str | int:
    """The open stream that a name stands for, if any. Opening it anew would undo a shell's `>>`."""
    spelt = name
    with suppress(OSError, ValueError, RuntimeError):
        for _ in range(_MOST_LINKS):
            if spelt in _STREAMS:
                return _STREAMS[spelt]
            path = Path(spelt).parent.resolve() / Path(spelt).name
            if found := re.fullmatch(rf"/(?:dev|proc/{os.getpid()})/fd/([0-9]{{1,9}})", str(path)):
                return int(found[1])
            spelt = str(path.parent / path.readlink())
    return name


def _pieces(content: Content) -> Iterable[bytes]:
    if isinstance(content, str):
        return [content.encode(errors="replace")]
    return [content] if isinstance(content, bytes) else content


def _spare_name(target: Path, litter: ExitStack) -> Path:
    path = target.with_name(f".algsynth-{os.urandom(8).hex()}.tmp")
    litter.callback(_remove, path)
    return path


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _draft(name: str, content: Content, litter: ExitStack) -> _Draft:
    if not name or name.endswith(("/", os.sep)):
        raise ValueError("it needs a file name")
    try:
        old = Path(name).stat()
    except FileNotFoundError:
        old = None
    if old and stat.S_ISDIR(old.st_mode):
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
    if old and not os.access(name, os.W_OK):
        raise PermissionError(errno.EACCES, "it is read-only")
    target = Path(name).resolve()
    path = _spare_name(target, litter)
    with path.open("xb") as stream:
        if old:
            # Some file systems have no owners or modes.
            with suppress(OSError, AttributeError):
                os.chown(path, old.st_uid, old.st_gid)
            with suppress(OSError):
                path.chmod(stat.S_IMODE(old.st_mode))
        stream.writelines(_pieces(content))
        stream.flush()
        os.fsync(stream.fileno())
    return _Draft(name, target, path)


def _install(drafts: list[_Draft], litter: ExitStack) -> None:
    """Rename each draft into place. If one cannot be, put back what the others replaced."""
    with ExitStack() as undo:
        for name, target, path in drafts:
            with _writing(name):
                if len(drafts) > 1 and target.exists():
                    undo.callback(_restore, _kept(target, litter), target)
                elif len(drafts) > 1:
                    undo.callback(_remove, target)
                path.replace(target)
        undo.pop_all()


def _kept(target: Path, litter: ExitStack) -> Path:
    spare = _spare_name(target, litter)
    try:
        spare.hardlink_to(target)
    except OSError:
        import shutil

        shutil.copy2(target, spare)
    return spare


def _restore(spare: Path, target: Path) -> None:
    with suppress(OSError):
        spare.replace(target)
