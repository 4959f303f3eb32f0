"""The remarks of a table whose columns are known, and whether they speak of other columns."""

import re
from collections.abc import Sequence

from algsynth.data.angles import ANGLE_UNITS
from algsynth.formats.notation.units import MILLIMETRES
from algsynth.formats.notation.words import ANGLES, any_of, folded
from algsynth.formats.tables.remarks import TableRemark, gather
from algsynth.formats.tables.table import InputTable
from algsynth.formats.task_tables.layouts import any_role, task_tables
from algsynth.formats.task_tables.roles import UNUSED, TaskColumn, read_heading

_REMARKS = 500
_ORDER = any_of(
    "first second third last before after then order columns? 1st 2nd erste[nr]? zuerst",
    "spalten? reihenfolge colonnes? premiere columnas? primera",
)
_UNITS_IN_TURN = r"x and y in|\bin \w+[,;] x, ?y in"
_NOT_OF_COLUMNS = (
    r"(?:first|last) pos\w+|\bthe last angle|crank(?:.| and )rocker|\bsorted by \w+(?:, then \w+)?"
    r"|\border of (?:in|de)creasing \w+|\b(?:from|to) (?:the )?(?:positive |\+)?x[- ]axis"
)


def remarks_in(table: InputTable, columns: Sequence[TaskColumn]) -> list[TableRemark]:
    """All the words that the table holds, beside the names and units of its columns."""
    found = list(table.remarks)
    for index, column in enumerate(columns):
        if column.role == "label" or (column.role not in UNUSED and _says_more(column)):
            found.append(TableRemark(table.header_line or 0, column.heading))
        if column.role in ("label", "index"):
            lead = "units: " if re.search(r"unit|einheit", column.name) else ""
            cells = ((row.line_of(index), row.cells[index]) for row in table.rows)
            # A name of one word, be it "rad" or "cw", is only a name.
            names = column.role == "index" or column.name in ("name", "label")
            found += (TableRemark(n, lead + c) for n, c in cells if (" " in c if names else c))
    if table.header is None:  # Between spaces, each word of a note is a cell.
        labels = [index for index, column in enumerate(columns) if column.role == "label"]
        for row in table.rows if len(labels) > 1 else ():
            found.append(TableRemark(row.line, " ".join(row.cells[index] for index in labels)))
    return gather(found, table.rows)


def _says_more(column: TaskColumn) -> bool:
    """Whether a heading has words that were not understood, as where --columns overrode it."""
    unit = (column.unit or "").partition("/")[0]
    return unit not in ("", *MILLIMETRES, *ANGLE_UNITS) or not any_role(column.heading)


def refuse_disputes(table: InputTable, kind: str, roles: Sequence[str]) -> None:
    first, bare = table.rows[0], table.header is None
    cells = zip(first.cells, roles, strict=True)
    notes = [TableRemark(first.line, cell) for cell, role in cells if role == "label"]
    for remark in (*table.remarks[:_REMARKS], *notes):
        if _disputes(remark.text[:500], kind, roles, bare=bare):
            raise remark.error(
                "may say what the columns hold; name them with --columns, as in"
                f" --columns {','.join(roles)}"
            )


def _disputes(remark: str, kind: str, roles: Sequence[str], *, bare: bool) -> bool:
    """Whether a remark names other columns than `roles`, or another order of them."""
    text = re.sub(_NOT_OF_COLUMNS, "", folded(remark))
    if roles[-1] == "angle":
        place = "last|third|3rd" if len(roles) == 3 else "last"
        text = re.sub(rf"{ANGLES} (?:is|comes) (?:in )?(?:the )?(?:{place})(?: column)?", "", text)
    if not bare and not re.search(r"\b(?:columns?|order)\b", text):
        return False
    # Short words such as "in", "u" and "w" are headings, but not in a sentence.
    found = re.findall(r"\b(?:[xy][12]?|[^\W\d]{3,}|[\u03b1-\u03c9])\b", text)
    own = task_tables()[kind].roles
    meant = (read_heading(word, own).role or any_role(word) for word in found)
    named = [role for role in meant if role and role not in UNUSED]
    order = [roles.index(role) for role in dict.fromkeys(named) if role in roles]
    every = len(order) == sum(role not in UNUSED for role in roles)
    if not bare:
        return every and order != sorted(order)
    layouts = (layout for reader in task_tables().values() for layout in reader.layouts)
    foreign = set(named) - own.keys()
    if any(foreign.issuperset(layout) for layout in layouts) or re.search(
        r"\bx\W+y\W+z\b|\bxyz\b", text
    ):
        return True
    if order != sorted(order):  # "angle in degrees, x and y in mm" speaks only of units.
        return bool(re.search(_ORDER, text)) or not re.search(_UNITS_IN_TURN, text)
    subject = re.compile(rf"{ANGLES}|\b(?:time|x|y)\b")
    clauses = re.split(r"[,;.]", text)
    return not every and any(subject.search(c) and re.search(_ORDER, c) for c in clauses)
