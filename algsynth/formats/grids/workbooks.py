"""The cells of an .xlsx workbook, as the text that its author typed."""

import datetime
import io
import warnings
import zipfile
from typing import Any

from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.grids.cells import Grid, Row, check_size, is_comment, is_numeric
from algsynth.formats.grids.markup import plain_cell
from algsynth.formats.grids.number_formats import with_format
from algsynth.formats.grids.workbook_parts import Parts
from algsynth.formats.tables.omissions import line_ranges

MAX_UNPACKED = 20_000_000
MAX_PARTS = 1000

_TYPED_DIGITS = 15
_NOTES = 200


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
    parts = Parts(data)
    sheets = [sheet for sheet in values.worksheets if sheet.sheet_state == "visible"]
    for sheet in sorted(sheets, key=lambda sheet: sheet is not values.active):
        grid = _cells(sheet, formulas[sheet.title], parts)
        if any(sum(map(is_numeric, row.cells)) > 1 for row in (*grid.rows, *grid.commented)):
            break
    else:
        raise InputError("no sheet of the workbook holds a table of numbers")
    notes, remarks = [], [(0, sheet.title), *parts.annotations(sheet)]
    if others := [other for other in values.worksheets if other is not sheet]:
        names = ", ".join(quoted(other.title) for other in others)
        notes.append(f"Read sheet {quoted(sheet.title)}, one of {len(others) + 1}; not {names}.")
        remarks += [(0, text) for other in sheets if other is not sheet for text in _prose(other)]
    return grid._replace(notes=(*notes, *grid.notes), comments=grid.comments + remarks)


def _prose(sheet: Any) -> list[str]:
    """The lines of a sheet of notes. One that holds a table speaks only of itself."""
    sheet.reset_dimensions()
    rows = [list(map(_text, row)) for row in sheet.iter_rows(max_row=_NOTES, values_only=True)]
    if any(sum(map(is_numeric, row)) > 1 for row in rows):
        return []
    return [" ".join(row).strip() for row in rows if any(row)]


def _cells(sheet: Any, formulas: Any, parts: Parts) -> Grid:
    # The size that a sheet declares is often wrong.
    sheet.reset_dimensions()
    formulas.reset_dimensions()
    last = parts.last_row(sheet)
    check_size(lines=last or 0)
    rows: list[Row] = []
    commented, struck, results, size = [], [], [], 0
    both = zip(sheet.iter_rows(max_row=last), formulas.iter_rows(max_row=last), strict=True)
    for line, (cells, typed) in enumerate(both, 1):
        size += len(cells)
        check_size(lines=line, cells=size)
        for cell, source in zip(cells, typed, strict=True):
            if source.data_type == "f":
                results.append(cell.value)
                # Programs that cannot calculate save nothing, or a zero and a request to do so.
                unsaved = cell.value is None and cell.data_type != "str"
                if unsaved or (cell.value == 0 and parts.awaits_calculation):
                    raise InputError(
                        f"cell {source.coordinate}: its formula has no saved value;"
                        " open the workbook in a spreadsheet program, recalculate it and save it"
                    )
        texts = list(map(_shown, cells))
        while texts and not texts[-1]:
            texts.pop()
        if texts and is_comment(next(filter(None, texts))):
            commented.append(Row(line, tuple(texts)))
        elif texts:
            check_size(rows=len(rows) + 1, columns=len(texts))
            rows.append(Row(line, tuple(texts)))
            if parts.has_struck_text and any(c.value is not None and c.font.strike for c in cells):
                struck.append(line)
    notes = ["Formulas were read as their saved values, which are rounded."] if results else []
    if results and (parts.is_calculated_by_hand or (len(results) > 2 and not any(results))):
        notes.append("Warning: the saved values may be out of date; recalculate the workbook.")
    hidden = sorted(parts.hidden_rows(sheet) & {row.line for row in rows})
    for lines, how in ((hidden, "hidden"), (struck, "struck out")):
        if lines:
            notes.append(f"Warning: what is {how} on {line_ranges(lines)} was read like the rest.")
    if parts.has_hidden_columns(sheet):
        notes.append("Warning: the sheet has hidden columns, which were read like the rest.")
    comments = [(row.line, "\t".join(row.cells).strip()) for row in commented]
    return Grid(rows, comments, None, tuple(notes), commented=commented)


def _shown(cell: Any) -> str:
    text = _text(cell.value)
    if type(cell.value) not in (int, float):
        return plain_cell(text)
    try:
        return with_format(text, cell.number_format)
    except InputError as error:
        raise error.within(f"cell {cell.coordinate}") from None


def _text(value: Any) -> str:
    if isinstance(value, float):
        # A spreadsheet shows 0.1 + 0.2 as 0.3. A long number, as programs write, keeps its digits.
        shown = f"{value:.{_TYPED_DIGITS}g}"
        return shown if shown == f"{value:.{_TYPED_DIGITS - 3}g}" else repr(value)
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    return "" if value is None else " ".join(str(value).split())
