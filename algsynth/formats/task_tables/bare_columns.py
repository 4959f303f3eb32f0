"""What the columns of a table with no header hold, as far as their numbers show it."""

from collections import Counter
from collections.abc import Sequence

from algsynth.errors import InputError
from algsynth.formats.grids.cells import is_numeric
from algsynth.formats.tables.table import InputTable, counts_rows
from algsynth.formats.task_tables.layouts import task_tables


def bare_roles(table: InputTable) -> tuple[str, list[str]]:
    """The one kind and layout that bare columns fit."""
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
        if doubt := readers[kind].bare_doubt(layout, columns):
            names = ",".join(placed(layout))
            raise InputError(f"line {table.rows[0].line}: {doubt}, give --columns {names}")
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
