"""The cells of an .xlsx workbook, as the text that its author typed."""

import datetime
import io
import warnings
import zipfile
from typing import Any

from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.cells import Grid, Row, check_size, is_comment, is_numeric

MAX_UNPACKED = 20_000_000
MAX_PARTS = 1000

_TYPED_DIGITS = 15


def read_sheet(data: bytes) -> Grid:
    """The sheet that was open when the file was saved or, if that has no table, the next."""
    try:
        _check_archive(data)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return _read(data)
    except InputError:
        raise
    except Exception:
        # A damaged archive raises whatever zipfile, zlib, the XML parser or openpyxl meets first.
        raise InputError("it is not a readable .xlsx workbook; save it as .xlsx or CSV") from None


def _check_archive(data: bytes) -> None:
    if data.count(b"PK\x01\x02") > MAX_PARTS:
        raise InputError(f"the workbook has more than {MAX_PARTS:,} parts")
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > MAX_UNPACKED:
            raise InputError(f"the workbook unpacks to more than {MAX_UNPACKED // 10**6} MB")
        for part in parts:
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile
            with archive.open(part) as stream:
                # One byte more than the declared size, so that a false size fails its checksum.
                content = stream.read(part.file_size + 1)
            check_size(rows=content.count(b"</c></row>"))
            if b"<!ENTITY" in content.replace(b"\0", b""):
                raise InputError("the workbook declares XML entities, which no spreadsheet does")


def _read(data: bytes) -> Grid:
    from openpyxl import load_workbook

    values, formulas = (
        load_workbook(io.BytesIO(data), read_only=True, data_only=cached, keep_links=False)
        for cached in (True, False)
    )
    sheets = [sheet for sheet in values.worksheets if sheet.sheet_state == "visible"]
    for sheet in sorted(sheets, key=lambda sheet: sheet is not values.active):
        grid = _cells(sheet, formulas[sheet.title])
        if any(sum(map(is_numeric, row.cells)) > 1 for row in grid.rows):
            if len(sheets) > 1:
                note = f"Read sheet {quoted(sheet.title)}, one of {len(sheets)}."
                return grid._replace(notes=(note, *grid.notes))
            return grid
    raise InputError("no sheet of the workbook holds a table of numbers")


def _cells(sheet: Any, formulas: Any) -> Grid:
    # The size that a sheet declares is often wrong.
    sheet.reset_dimensions()
    formulas.reset_dimensions()
    rows: list[Row] = []
    comments, size, computed = [], 0, False
    both = zip(sheet.iter_rows(), formulas.iter_rows(), strict=True)
    for line, (cells, typed) in enumerate(both, 1):
        size += len(cells)
        check_size(lines=line, cells=size)
        for cell, source in zip(cells, typed, strict=True):
            if source.data_type == "f":
                computed = True
                if cell.value is None and cell.data_type != "str":
                    raise InputError(
                        f"cell {source.coordinate}: its formula has no saved value;"
                        " open the workbook in a spreadsheet program and save it"
                    )
        texts = [_text(cell.value) for cell in cells]
        while texts and not texts[-1]:
            texts.pop()
        if texts and is_comment(next(filter(None, texts))):
            comments.append((line, "\t".join(texts).strip()))
        elif texts:
            check_size(rows=len(rows) + 1, columns=len(texts))
            rows.append(Row(line, tuple(texts)))
    notes = ("Formulas were read as their saved values, which are rounded.",) if computed else ()
    return Grid(rows, comments, None, notes)


def _text(value: Any) -> str:
    if isinstance(value, float):
        # A spreadsheet shows 0.1 + 0.2 as 0.3. A long number, as programs write, keeps its digits.
        shown = f"{value:.{_TYPED_DIGITS}g}"
        return shown if shown == f"{value:.{_TYPED_DIGITS - 3}g}" else repr(value)
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    return "" if value is None else " ".join(str(value).split())
