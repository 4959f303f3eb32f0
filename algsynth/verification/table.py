"""Claims as a table, with one in each row."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from algsynth.data.angles import ANGLE_UNITS
from algsynth.data.fields import unknown
from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.files import InputFile
from algsynth.formats.grids.cells import Row, counts_rows, is_numeric, is_summary
from algsynth.formats.notation.headings import split_heading
from algsynth.formats.notation.numbers import read_cell
from algsynth.formats.notation.units import MILLIMETRES, is_scale, standard_unit
from algsynth.formats.notation.words import folded
from algsynth.formats.tables.remarks import (
    TableRemark,
    disputes_angles,
    gather,
    other_doubts,
    stated_length_units,
)
from algsynth.formats.tables.table import InputTable
from algsynth.formats.tables.transposed import SIDEWAYS, is_square
from algsynth.model.task import Task

_LABELS = ("name", "label", "index", "id", "dyad", "linkage", "no", "n", "#", "")
_UNUSED = ("multiplicity", "error", "rms", "note", "notes")
_FRAME = r"[- ](?:frame|coord\w*|system|axes)\b"
_GROUND_FRAME = rf"\b(?:world|ground|global|fixed|absolute|lab|base|inertial){_FRAME}"
_BODY_FRAME = rf"\b(?:body|moving|local|coupler){_FRAME}"

Entry = dict[str, str | list[str]]


@dataclass(frozen=True, kw_only=True)
class Columns:
    """The columns of one kind's claims. Each is a length, unless it is listed as something else."""

    known: Sequence[str]
    bare: Sequence[str]
    """Those of a table with no header."""
    vectors: Mapping[str, str] = field(default_factory=dict)
    """With {"fixed": "xy"}, the columns fixed_x and fixed_y become the list `fixed`."""
    angles: Collection[str] = ()
    unitless: Collection[str] = ()
    in_body: Collection[str] = ()
    """Points in the body's frame. Each has a twin in the ground's, as moving has moving_world."""
    types: Collection[str] = ()
    """The words by which an unnamed first column is known to be `type`."""
    synonyms: Mapping[str, str] = field(default_factory=dict)
    """Patterns and their replacements, applied in turn to a heading in lower case."""

    def named(self, heading: str) -> str | None:
        """The column under a heading; empty for one that is not used."""
        if heading in self.known:
            return heading
        name = re.sub("_(pivot|point)", "", split_heading(heading)[0])
        if name in _LABELS or name in _UNUSED:
            return "name" if name in _LABELS else ""
        for pattern, meant in self.synonyms.items():
            name = re.sub(pattern, meant, name)
        return next((k for k in self.known if k.replace("_", "") == name.replace("_", "")), None)

    def mentioned(self, text: str) -> list[str]:
        """The columns that a remark's words name, in its order. A point stands for its x."""
        words = re.findall(r"\w+", re.sub(f"{_GROUND_FRAME}|{_BODY_FRAME}", "", text[:500]))
        named = (self.named(word) or self.named(f"{word}_x") for word in words)
        return list(dict.fromkeys(name for name in named if name and name in self.known))

    def unit(self, heading: str) -> str | None:
        """What a heading gives as its unit. The brackets of "Re(x)" are part of the name."""
        outside = re.sub(r"\s*[(\[][^()\[\]]*[)\]]$", "", heading)
        is_name = heading in self.known or self.named(outside) != self.named(heading)
        return None if is_name else split_heading(heading)[1]


def read_entries(
    file: InputFile, layout: Columns, task: Task, decimal: str | None
) -> tuple[list[Entry], list[int], tuple[str, ...]]:
    """Each row as the entry of a document, its line, and notes on the reading."""
    table = file.table(lambda cell: layout.named(cell) in layout.known, decimal)
    table = _without_summaries(table)
    notes = table.notes
    if table.header is None:
        columns = _bare_columns(table.rows, layout)
        notes += (f"The claims have no header, and were read as {', '.join(columns)}.",)
    else:
        columns = _named_columns(table.header, table.rows, layout)
        if unused := [quoted(h) for h, c in zip(table.header, columns, strict=True) if not c]:
            notes += (f"Columns of the claims that were not used: {', '.join(unused)}.",)
    remarks = _remarks(table)
    _refuse_contrary_remarks(remarks, task, angles=any(c in layout.angles for c in columns))
    notes += tuple(_cautions(table, columns, layout, remarks))
    entries = []
    for row, cells in zip(table.rows, _without_units(table, columns, layout, task), strict=True):
        try:
            entries.append(_gathered(cells, layout))
        except InputError as error:
            raise error.within(f"line {row.line}") from None
    return entries, [row.line for row in table.rows], notes


def _remarks(table: InputTable) -> list[TableRemark]:
    found = list(table.remarks)
    for index, heading in enumerate(table.header or ()):
        if heading.lower() in ("unit", "units"):
            found += (TableRemark(row.line, f"units: {row.cells[index]}") for row in table.rows)
        elif heading.lower() in ("frame", "coordinates"):
            found += (TableRemark(row.line, f"{row.cells[index]} frame") for row in table.rows)
    return gather(found, table.rows)


def _cautions(
    table: InputTable, columns: Sequence[str], layout: Columns, remarks: Sequence[TableRemark]
) -> Iterator[str]:
    """Signs that the table was not meant as read."""
    for remark, cause in other_doubts(remarks, poses=True):
        yield remark.warning(f"{cause}; they were read as they stand")
    for heading, column in zip(table.header or (), columns, strict=False):
        unit = layout.unit(heading)
        if column not in ("", "name") and unit not in (None, *MILLIMETRES, *ANGLE_UNITS):
            yield f"Warning: {quoted(heading)} was read as plain {column}."
    for point in (point for point in layout.in_body if f"{point}_x" in columns):
        for remark in [r for r in remarks if _puts_in_ground(folded(r.text), point, layout)][:1]:
            yield remark.warning(
                f"may give {point} in the ground frame, but it was read in the body's; if so, head"
                f" its columns {point}_world_x and {point}_world_y"
            )
    if table.header is None:
        for remark in [r for r in remarks if _reorders(folded(r.text), layout)][:1]:
            yield remark.warning("may give the columns another order; if so, add a header")
        first = table.rows[0]
        if len(table.rows) > 1 and first.cells == tuple(map(str, range(len(columns)))):
            yield f"Warning: line {first.line} may only number the columns, but it was judged."
        if is_square(table.rows):
            yield SIDEWAYS


def _puts_in_ground(text: str, point: str, layout: Columns) -> bool:
    """Whether a remark speaks of the ground frame for this point, or for no part by name."""
    text = re.sub(rf"\bnot (?:\w+ ){{0,2}}{_BODY_FRAME}", "", text)
    if not re.search(_GROUND_FRAME, text):
        return False
    clauses = re.split(r"[,;.]|(?<=frame) and ", text)
    subjects = [layout.mentioned(clause) for clause in clauses if re.search(_GROUND_FRAME, clause)]
    if any(f"{point}_x" in named for named in subjects):
        return True
    return not all(subjects) and not re.search(_BODY_FRAME, text)


def _reorders(text: str, layout: Columns) -> bool:
    """Whether a remark names the bare columns in another order, or a wrong one as first or last."""
    text = re.sub(r"\b(?:first|second|last) pos\w+", "", text)
    usual = [column for column in layout.bare if not column.endswith("_y")]
    named = [column for column in layout.mentioned(text) if column in usual]
    if re.search(r"\bafter\b", text):
        named.reverse()
    if len(named) != 1:
        return named != sorted(named, key=usual.index)
    places = {"first": usual[:1], "second": usual[1:2], "last": usual[-1:]}
    return any(named != due for word, due in places.items() if re.search(rf"\b{word}\b", text))


def _refuse_contrary_remarks(remarks: Sequence[TableRemark], task: Task, *, angles: bool) -> None:
    """Claims are read in the task's units and sense, so a remark must not give them others."""
    stated = stated_length_units(remarks).values()
    for unit, remark in stated:
        if any(unit != other for other, _ in stated):
            raise remark.error("gives the lengths more than one unit; convert them to one")
        if task.length_unit and unit != standard_unit(task.length_unit):
            raise remark.error(f"gives lengths in {unit}, but the task is in {task.length_unit}")
    for remark in remarks if angles else ():
        if disputes_angles(remark, task.angle_unit):
            raise remark.error(
                "may give the angles another unit or sense than the task's, which is"
                f" counter-clockwise, in {ANGLE_UNITS[task.angle_unit]}; convert them, or remove it"
            )


def _without_summaries(table: InputTable) -> InputTable:
    totals = [row for row in table.rows[1:] if is_summary(next(filter(None, row.cells), ""))]
    # A linkage may well be named for its least or greatest something.
    totals = [row for row in totals if not {"min", "max"} & set(map(str.lower, row.cells))]
    notes = tuple(f"Line {row.line} is a summary and no claim; it was left out." for row in totals)
    rows = tuple(row for row in table.rows if row not in totals)
    return replace(table, rows=rows, notes=table.notes + notes)


def _bare_columns(rows: Sequence[Row], layout: Columns) -> list[str]:
    usual = list(layout.bare)
    first, width = [row.cells[0] for row in rows], len(rows[0].cells)
    if width == len(usual) + 1 and (counts_rows(first) or not any(map(is_numeric, first))):
        typed = any(cell.upper() in layout.types for cell in first)
        return ["type" if typed else "name", *usual]
    if width != len(usual):
        raise InputError(f"the table needs a header, such as {','.join(usual)}")
    return usual


def _named_columns(header: tuple[str, ...], rows: Sequence[Row], layout: Columns) -> list[str]:
    columns: list[str] = []
    for index, heading in enumerate(header):
        column = layout.named(heading)
        if column is None:
            if any(is_numeric(row.cells[index]) for row in rows):
                raise unknown("column", heading, layout.known)
            column = ""  # remarks in words
        if column in layout.known and column in columns:
            raise InputError(f"two columns are {column}")
        columns.append(column)
    return columns


def _without_units(
    table: InputTable, columns: list[str], layout: Columns, task: Task
) -> Iterator[dict[str, str]]:
    """Each row's filled cells. Units, in the header or in a cell, must agree with the task's."""
    headed = [layout.unit(heading) for heading in table.header or [""] * len(columns)]
    length = (task.length_unit, "the task")
    for row in table.rows:
        cells = {}
        for column, cell, heading_unit in zip(columns, row.cells, headed, strict=True):
            if column and cell and column != "name" and column not in layout.unitless:
                try:
                    cell, cell_unit = read_cell(cell, heading_unit)
                except InputError as error:
                    raise error.within(f"line {row.line}: {column}") from None
                is_angle = column in layout.angles
                for unit in filter(None, (heading_unit, cell_unit)):
                    if not is_angle and (is_scale(unit) or unit in ANGLE_UNITS):
                        raise InputError(
                            f"column {column} is in {unit}, which is no unit of length"
                        )
                    if not is_angle and not length[0]:
                        length = (unit, column)
                    wanted, source = (task.angle_unit, "the task") if is_angle else length
                    if unit != standard_unit(wanted or ""):
                        raise InputError(
                            f"column {column} is in {unit}, but {source} is in {wanted}"
                        )
            if column and cell:
                cells[column] = cell
        yield cells


def _gathered(cells: dict[str, str], layout: Columns) -> Entry:
    entry: Entry = dict(cells)
    for name, parts in layout.vectors.items():
        keys = [f"{name}_{part}" for part in parts]
        if missing := [key for key in keys if key not in cells]:
            if len(missing) < len(keys):
                raise InputError(f"{missing[0]} is missing")
        else:
            entry[name] = [str(entry.pop(key)) for key in keys]
    return entry
