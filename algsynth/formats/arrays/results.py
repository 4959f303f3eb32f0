"""Writes results as records, one for each task."""

import io
import zipfile
from collections.abc import Iterable, Iterator
from functools import partial
from tempfile import TemporaryFile
from typing import IO

import numpy as np

_PIECE = 2**20


def records(arrays: dict[str, np.ndarray]) -> np.ndarray:
    """Arrays with a row for each task, as one array with a field for each of them."""
    fields = [(name, array.dtype, array.shape[1:]) for name, array in arrays.items()]
    table = np.empty(len(next(iter(arrays.values()))), dtype=fields)
    for name, array in arrays.items():
        table[name] = array
    return table


def csv_heading(dtype: np.dtype) -> bytes:
    """A field `fixed` of shape (4, 2) has the columns fixed1_x, fixed1_y, fixed2_x and so on."""
    names = [
        name + "".join(f"_{'xy'[k]}" if axis else str(k + 1) for axis, k in enumerate(index))
        for name in dtype.names or ()
        for index in np.ndindex(dtype[name].shape)
    ]
    return f"{','.join(names)}\n".encode()


def csv_rows(table: np.ndarray) -> bytes:
    """NaN is an empty cell, and a flag is 0 or 1."""
    columns = [
        (column if column.dtype.kind == "f" else column.astype(int)).tolist()
        for name in table.dtype.names or ()
        for column in table[name].reshape(len(table), -1).T
    ]
    lines = (",".join(map(repr, row)) + "\n" for row in zip(*columns, strict=True))
    return "".join(lines).replace("nan", "").encode()


def binary_pieces(suffix: str, dtype: np.dtype, blocks: Iterable[bytes]) -> Iterator[bytes]:
    """An .npy or .npz file of records. They wait on disk, since a header states their number."""
    with TemporaryFile() as spool, TemporaryFile() as packed:
        spool.writelines(blocks)
        count = spool.tell() // dtype.itemsize
        if suffix == ".npy":
            _write_header(packed, dtype, count)
            spool.seek(0)
        else:
            _pack(spool, dtype, count, packed)
            spool.seek(0, io.SEEK_END)
        packed.seek(0)
        for file in (packed, spool):
            yield from iter(partial(file.read, _PIECE), b"")


def _pack(spool: IO[bytes], dtype: np.dtype, count: int, packed: IO[bytes]) -> None:
    with zipfile.ZipFile(packed, "w") as archive:
        for name in dtype.names or ():
            with archive.open(zipfile.ZipInfo(f"{name}.npy"), "w", force_zip64=True) as member:
                _write_header(member, dtype[name], count)
                spool.seek(0)
                while piece := spool.read(_PIECE // dtype.itemsize * dtype.itemsize):
                    member.write(np.frombuffer(piece, dtype)[name].tobytes())


def _write_header(file: IO[bytes], row: np.dtype, count: int) -> None:
    header = np.lib.format.header_data_from_array_1_0(np.empty(0, row.base))
    header["shape"] = (count, *row.shape)
    np.lib.format.write_array_header_1_0(file, header)
