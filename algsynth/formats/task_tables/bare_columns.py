"""What the columns of a table with no header hold, as far as their numbers show it."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from algsynth.data.angles import ANGLE_UNITS
from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.grids.cells import Row, StoredNumber, counts_rows, is_numeric
from algsynth.formats.notation.units import MILLIMETRES
from algsynth.formats.tables.header import may_be_header
from algsynth.formats.tables.table import InputTable
from algsynth.formats.tables.transposed import SIDEWAYS, is_square
from algsynth.formats.task_tables.layouts import any_role, is_heading, task_tables
from algsynth.formats.task_tables.roles import UNUSED, TaskColumn, read_heading

_MOST_LABELS = 500


def bare_columns(table: InputTable) -> tuple[str, list[TaskColumn]]:
    """The one kind and layout that the columns fit, unless they could well be something else."""
    kind, roles = _fitting_roles(table)
    columns = [TaskColumn(role) for role in roles]
    if doubt := task_tables()[kind].doubt(columns, table):
        raise InputError(f"{doubt}, give --columns {','.join(roles)}")
    confirmed, names = f"give --columns {','.join(roles)}", _names_down_the_side(table, roles)
    # Among more rows than a pose has numbers, one "rotation" is likely to be a label.
    if len(names) > (len(table.rows) > table.rows[0].numbers):
        raise InputError(
            f"line {names[0].line}: {quoted(names[0].cells[0])} may name a row of a transposed"
            f" table; name every row by its role or, if it is a label, {confirmed}"
        )
    doubt = _numbers_as_header(table, roles)
    if doubt and (roles[0] == "label" or not _was_typed(table)):
        raise InputError(
            f"{doubt}; write their names there or, if it is a row like the others, {confirmed}"
        )
    return kind, columns


def _fitting_roles(table: InputTable) -> tuple[str, list[str]]:
    every = list(zip(*(row.cells for row in table.rows), strict=True))
    numeric = [k for k, cells in enumerate(every) if any(map(is_numeric, cells))]
    columns = [every[k] for k in numeric]
    readers = task_tables()
    layouts = [
        (kind, ("index",) * indexed + layout)
        for indexed in (False, True)
        if not indexed or counts_rows(columns[0])
        for kind, reader in readers.items()
        for layout in reader.bare_layouts(columns[indexed:], indexed=indexed)
    ]

    def placed(layout: Sequence[str]) -> list[str]:
        roles = dict(zip(numeric, layout, strict=True))
        return [roles.get(k, "label") for k in range(len(every))]

    if len(layouts) == 1:
        kind, layout = layouts[0]
        return kind, placed(layout)
    if layouts:
        options = " or ".join(f"--columns {','.join(placed(layout))}" for _, layout in layouts)
        raise InputError(
            f"the {len(columns)} columns have no header and fit more than one layout;"
            f" give {options}"
        )
    counts = [sum(bool(row.cells[k]) for k in numeric) for row in table.rows]
    usual = Counter(counts).most_common(1)[0][0]
    first = table.rows[0]
    if list(filter(None, first.cells)) == list(map(str, range(usual - 1))):
        raise InputError(f"line {first.line}: it only numbers the columns; write their names there")
    for row, count in zip(table.rows, counts, strict=True):
        if count != usual:
            raise InputError(f"line {row.line}: it has {count} numbers and other rows have {usual}")
    width, usual_layout = len(columns), next(iter(readers.values())).layouts[0]
    examples = (reader.bare_example(width) for reader in readers.values())
    fitting = list(filter(None, examples)) or [(*usual_layout, *["skip"] * width)[:width]]
    options = " or ".join(f"--columns {','.join(placed(example))}" for example in fitting[:2])
    raise InputError(
        f"the {len(columns)} columns have no header, and their numbers do not show what they"
        f" hold; name them with --columns, as in {options}"
    )


def _names_down_the_side(table: InputTable, roles: Sequence[str]) -> list[Row]:
    """The rows whose label could be the heading of a column."""
    usual = {role for reader in task_tables().values() for role in reader.layouts[0]}

    def is_name(label: str) -> bool:
        measured = read_heading(label, {}).unit in (*ANGLE_UNITS, *MILLIMETRES) and "(" in label
        return measured or (any_role(label) in usual and label.lower() not in ("in", "out"))

    labelled = table.rows[:_MOST_LABELS] if roles[0] == "label" else ()
    return [row for row in labelled if is_name(row.cells[0])]


def _numbers_as_header(table: InputTable, roles: Sequence[str]) -> str | None:
    """pandas heads its columns 0, 1, 2, and a transposed table numbers its poses from 1."""
    first = table.rows[0]
    cells = [cell for cell, role in zip(first.cells, roles, strict=True) if role not in UNUSED]
    # A row's own label is a letter or has a number, and a corner is empty or a word.
    corner = roles[0] == "label" and not re.search(r"[0-9]|^.$", first.cells[0])
    counted = [[str(start + k) for k in range(len(cells))] for start in range(1 + corner)]
    if cells in counted and len(table.rows) > 1:
        return f"line {first.line}: {', '.join(cells)} may only number the columns"
    return None


def _was_typed(table: InputTable) -> bool:
    """A program writes a point in all the numbers of a column, or in none."""
    if any(isinstance(cell, StoredNumber) for cell in table.rows[0].cells):
        return False
    columns = zip(*(row.cells for row in table.rows[1:]), strict=True)
    return any(len({"." in cell for cell in cells if is_numeric(cell)}) > 1 for cells in columns)


def bare_cautions(table: InputTable, roles: Sequence[str]) -> Iterator[str]:
    """The signs of another layout that were too weak to stop the run."""
    if doubt := _numbers_as_header(table, roles):
        yield f"Warning: {doubt}, but it was read as a row like the others."
    first = table.rows[0]
    for remark in table.remarks[:_MOST_LABELS]:
        if 0 < remark.line < first.line and may_be_header(remark.text, first, is_heading):
            yield remark.warning("may name the columns, but it was taken for a title")
    if is_square(table.rows) or _names_down_the_side(table, roles):
        yield SIDEWAYS
