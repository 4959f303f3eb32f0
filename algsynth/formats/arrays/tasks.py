"""Reads tasks, each a row of fifteen numbers. A file of any size is never held whole."""

import csv
import io
import re
import shutil
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import chain, islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from algsynth.data.angles import ANGLE_UNITS
from algsynth.errors import InputError, is_out_of_memory
from algsynth.exact.limits import quoted
from algsynth.formats.encodings import declared_encoding

_POSES, _COLUMNS = 5, 15
_LONGEST_LINE = 2**20
_HEADING = re.compile(r"(?:# *)?(x|y|angle|theta|phi)[_ ]?([0-5])")
_UNIT_NAME = re.compile(r"(?i)(?:angles?_?)?units?|(?:in_|is_)?radians?|degrees")


class TaskBlock(NamedTuple):
    poses: np.ndarray
    places: range | list[int]
    """Each task's index in an array, or its line in a table."""
    faults: dict[int, str]
    """For a place whose task could not be read: why."""


class Source(NamedTuple):
    blocks: Iterator[TaskBlock]
    place: str
    """The word for one of a block's `places`."""
    tasks: int | None = None
    angle_unit: str | None = None


def open_tasks(path: Path, size: int, stack: ExitStack) -> Source:
    """In blocks of `size` tasks. No pickle is ever loaded."""
    if path.suffix.lower() == ".csv":
        file = stack.enter_context(path.open("rb"))
        return Source(_table_blocks(path, file, size), "line")
    unit = None
    with _reading(path):
        if path.suffix.lower() == ".npz":
            array, unit = _unpacked(path, Path(stack.enter_context(TemporaryDirectory())))
        else:
            array = _mapped(path)
        if array.shape[1:] not in ((_POSES, 3), (_COLUMNS,)):
            raise InputError(f"expected the shape (N, 5, 3) or (N, 15), not {array.shape}")
        if array.dtype.kind not in "fiuU":
            raise InputError(f"expected real numbers, not {array.dtype}")
    places = (range(start, min(start + size, len(array))) for start in range(0, len(array), size))
    blocks = (
        TaskBlock(np.array(array[r.start : r.stop]).reshape(-1, _POSES, 3), r, {}) for r in places
    )
    return Source(blocks, "index", len(array), unit)


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.within(str(path)) from None
    except OSError as error:
        if is_out_of_memory(error):
            raise
        raise InputError(f"{path}: {error.strerror or error}") from None
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise InputError(f"{path}: it cannot be read as an .npz file ({error})") from None


def _mapped(path: Path) -> np.ndarray:
    try:
        array: np.ndarray = np.lib.format.open_memmap(path, mode="r")
    except (OSError, MemoryError):
        raise
    except Exception as error:  # a damaged header can raise nearly anything
        if "Python objects" in str(error):
            raise InputError("it holds pickled objects, which are never loaded") from None
        raise InputError(f"it is not a whole NumPy array ({error})") from None
    return array


def _unpacked(path: Path, folder: Path) -> tuple[np.ndarray, str | None]:
    """The poses, and the unit that the archive states. They go to disk, to be mapped from there."""
    with zipfile.ZipFile(path) as archive:
        members = {name.removesuffix(".npy"): name for name in archive.namelist()}

        def member(name: str, copy: str) -> np.ndarray:
            with archive.open(members[name]) as packed, (folder / copy).open("wb") as file:
                shutil.copyfileobj(packed, file)
            return _mapped(folder / copy)

        unit = None
        if "angle_unit" in members:
            stated = member("angle_unit", "unit")
            unit = str(stated.item()) if stated.size == 1 else ""
            if unit not in ANGLE_UNITS:
                raise InputError('its angle_unit must be "deg" or "rad"')
        names = [name for name in members if name != "angle_unit"]
        if not unit and (other := next(filter(_UNIT_NAME.fullmatch, names), None)):
            raise InputError(
                f'its {quoted(other)} is not read; state the unit as angle_unit, "deg" or "rad"'
            )
        if "poses" not in names and len(names) != 1:
            has = quoted(", ".join(names)) if names else "none"
            raise InputError(f"expected one array, or one named poses, but it has {has}")
        return member("poses" if "poses" in names else names[0], "poses"), unit


def _table_blocks(path: Path, file: io.BufferedReader, size: int) -> Iterator[TaskBlock]:
    with _reading(path):
        rows = _rows(file)
        if (first := next(rows, None)) is None:
            return
        line, cells = first
        if len(cells) != _COLUMNS:
            raise InputError(
                f"line {line}: {_miscount(cells)}. A row is one task: x, y and angle of five poses"
            )
        if cells in ([str(start + k) for k in range(_COLUMNS)] for start in (0, 1)):
            raise InputError(
                f"line {line}: these may be column numbers; put headings x1, y1, angle1 and so on"
                " in their place, or above them if they are a task"
            )
        if any(re.match(r"#|[^\W\d]", cell) and not _is_value(cell) for cell in cells):
            order = _column_order(line, cells)
        else:
            order, rows = list(range(_COLUMNS)), chain([first], rows)
        while block := list(islice(rows, size)):
            faults = {line: _miscount(cells) for line, cells in block if len(cells) != _COLUMNS}
            table = [[""] * _COLUMNS if line in faults else cells for line, cells in block]
            poses = np.array(table, dtype=object)[:, order].reshape(-1, _POSES, 3)
            yield TaskBlock(poses, [line for line, _ in block], faults)


def _is_value(cell: str) -> bool:
    return bool(re.match(r"(?i)(?:pi|nan|inf|infinity)\b|\u03c0|\w+\(", cell))


def _miscount(cells: list[str]) -> str:
    return f"expected {_COLUMNS} cells between commas, not {len(cells)}"


def _rows(file: io.BufferedReader) -> Iterator[tuple[int, list[str]]]:
    """Those that are not blank, with their line numbers. A row never runs over a line's end."""
    text = io.TextIOWrapper(file, declared_encoding(file.peek(4)) or "UTF-8", errors="replace")
    for number, line in enumerate(iter(partial(text.readline, _LONGEST_LINE), ""), 1):
        if len(line) == _LONGEST_LINE:
            raise InputError(f"line {number}: longer than {_LONGEST_LINE:,} characters")
        if line := line.removeprefix("\ufeff").strip():
            try:
                cells = next(csv.reader([line], skipinitialspace=True, strict=True))
            except csv.Error as error:
                raise InputError(f"line {number}: it is not CSV ({error})") from None
            yield number, [cell.strip() for cell in cells]


def _column_order(line: int, headings: list[str]) -> list[int]:
    keys = []
    for heading in headings:
        if not (match := _HEADING.fullmatch(heading.lower())):
            raise InputError(
                f"line {line}: {quoted(heading)} is no number, nor a heading such as x1, y1, angle1"
            )
        keys.append((int(match[2]), {"x": 0, "y": 1}.get(match[1], 2)))
    first = min(keys)[0]
    if sorted(keys) != [(first + pose, axis) for pose in range(_POSES) for axis in range(3)]:
        raise InputError(f"line {line}: the headings must name each of five poses' x, y and angle")
    return sorted(range(_COLUMNS), key=keys.__getitem__)
