"""The cells of an .xlsx workbook, as the text that its author typed."""

from __future__ import annotations

import datetime
import io
import warnings
from typing import TYPE_CHECKING

from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.grids.cells import (
    Grid,
    Row,
    StoredNumber,
    check_size,
    is_comment,
    is_numeric,
    line_ranges,
    trimmed,
)
from algsynth.formats.grids.markup import plain_cell
from algsynth.formats.grids.number_formats import with_format
from algsynth.formats.grids.workbook_parts import WorkbookParts

if TYPE_CHECKING:
    from openpyxl.cell.cell import Cell, MergedCell
    from openpyxl.worksheet.worksheet import Worksheet

_TYPED_DIGITS = 15
_NOTES = 200


def read_sheet(data: bytes) -> Grid:
    """The sheet that was open when the file was saved or, if that has no table, the next."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return _read(data, WorkbookParts(data))
    except InputError:
        raise
    except Exception:
        # A damaged archive raises whatever zipfile, zlib, the XML parser or openpyxl meets first.
        raise InputError("it is not a readable .xlsx workbook; save it as .xlsx or CSV") from None


def _read(data: bytes, parts: WorkbookParts) -> Grid:
    from openpyxl import load_workbook

    values, formulas = (
        load_workbook(io.BytesIO(data), read_only=True, data_only=cached, keep_links=False)
        for cached in (True, False)
    )
    for sheet in (*values.worksheets, *formulas.worksheets):
        sheet.reset_dimensions()  # The size that a sheet declares is often wrong.
    sheets = [sheet for sheet in values.worksheets if sheet.sheet_state == "visible"]
    for sheet in sorted(sheets, key=lambda sheet: sheet is not values.active):
        grid = _cells(sheet, formulas[sheet.title], parts)
        if any(row.numbers > 1 for row in (*grid.rows, *grid.commented)):
            break
    else:
        raise InputError("no sheet of the workbook holds a table of numbers")
    notes, remarks = [], [(0, sheet.title), *parts.annotations(_part(sheet))]
    if others := [other for other in values.worksheets if other is not sheet]:
        names = ", ".join(quoted(other.title) for other in others)
        notes.append(f"Read sheet {quoted(sheet.title)}, one of {len(others) + 1}; not {names}.")
        remarks += [(0, text) for other in sheets if other is not sheet for text in _prose(other)]
    return grid._replace(notes=(*notes, *grid.notes), comments=grid.comments + remarks)


def _part(sheet: Worksheet) -> str:
    """Its name in the archive, for which openpyxl has no public attribute."""
    return str(vars(sheet)["_worksheet_path"])


def _prose(sheet: Worksheet) -> list[str]:
    """The lines of a sheet of notes. One that holds a table speaks only of itself."""
    rows = [list(map(_text, row)) for row in sheet.iter_rows(max_row=_NOTES, values_only=True)]
    if any(sum(map(is_numeric, row)) > 1 for row in rows):
        return []
    return [" ".join(row).strip() for row in rows if any(row)]


def _cells(sheet: Worksheet, formulas: Worksheet, parts: WorkbookParts) -> Grid:
    last = parts.last_row(_part(sheet))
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
        row = Row(line, trimmed(list(map(_shown, cells))))
        if is_comment(row.first):
            commented.append(row)
        elif row.cells:
            check_size(rows=len(rows) + 1, columns=len(row.cells))
            rows.append(row)
            if parts.has_struck_text and any(c.value is not None and c.font.strike for c in cells):
                struck.append(line)
    notes = ["Formulas were read as their saved values, which are rounded."] if results else []
    if results and (parts.is_calculated_by_hand or (len(results) > 2 and not any(results))):
        notes.append("Warning: the saved values may be out of date; recalculate the workbook.")
    hidden = sorted(parts.hidden_rows(_part(sheet)) & {row.line for row in rows})
    for lines, how in ((hidden, "hidden"), (struck, "struck out")):
        if lines:
            notes.append(f"Warning: what is {how} on {line_ranges(lines)} was read like the rest.")
    if parts.has_hidden_columns(_part(sheet)):
        notes.append("Warning: the sheet has hidden columns, which were read like the rest.")
    comments = [(row.line, "\t".join(row.cells).strip()) for row in commented]
    return Grid(rows, comments, None, tuple(notes), commented=commented)


def _shown(cell: Cell | MergedCell) -> str:
    text = _text(cell.value)
    if type(cell.value) not in (int, float):
        return plain_cell(text)
    try:
        return StoredNumber(with_format(text, cell.number_format))
    except InputError as error:
        raise error.within(f"cell {cell.coordinate}") from None


def _text(value: object) -> str:
    if isinstance(value, float):
        # A spreadsheet shows 0.1 + 0.2 as 0.3. A long number, as programs write, keeps its digits.
        shown = f"{value:.{_TYPED_DIGITS}g}"
        return shown if shown == f"{value:.{_TYPED_DIGITS - 3}g}" else repr(value)
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    return "" if value is None else " ".join(str(value).split())
