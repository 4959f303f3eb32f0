"""What the columns of a table with no header hold, as far as their numbers show it."""

import math
from collections import Counter
from collections.abc import Sequence

from algsynth.errors import InputError
from algsynth.formats.cells import is_numeric
from algsynth.formats.notation import estimate, read_cell
from algsynth.formats.roles import ACCELERATION, COS_SIN, PAIR, POINTS, POSE, VELOCITY
from algsynth.formats.tables import Table, counts_rows

_SAMPLE = 200
# How far rounding may take bare columns from a unit vector, or from a constant distance.
_FIT = 0.02


def bare_roles(table: Table) -> list[str]:
    """The one layout that bare columns fit."""
    every = list(zip(*(row.cells for row in table.rows), strict=True))
    numeric = [k for k, cells in enumerate(every) if any(map(is_numeric, cells))]
    columns = [every[k] for k in numeric]
    layouts = _layouts(columns)
    if counts_rows(columns[0]):
        indexed = [("input", "output")] if len(columns) == 3 else _layouts(columns[1:])
        layouts += [("index", *layout) for layout in indexed]

    def placed(layout: Sequence[str]) -> list[str]:
        roles = dict(zip(numeric, layout, strict=True))
        return [roles.get(k, "label") for k in range(len(every))]

    if layouts == [POSE] and len(table.rows) > 2 and _are_unit_vectors(columns):
        raise InputError(
            f"line {table.rows[0].line}: every row is a unit vector, so the third column may be z"
            f" and no angle; if it is the angle, give --columns {','.join(placed(POSE))}"
        )
    if len(layouts) == 1:
        return placed(layouts[0])
    if layouts:
        options = " or ".join(f"--columns {','.join(placed(layout))}" for layout in layouts)
        raise InputError(
            f"the {len(columns)} columns have no header and fit more than one layout;"
            f" give {options}"
        )
    counts = [sum(bool(row.cells[k]) for k in numeric) for row in table.rows]
    usual = Counter(counts).most_common(1)[0][0]
    for row, count in zip(table.rows, counts, strict=True):
        if count != usual:
            raise InputError(f"line {row.line}: it has {count} numbers and other rows have {usual}")
    rates = (*POSE, *VELOCITY, *ACCELERATION)
    examples = {2: PAIR[:2], 4: POINTS, 6: rates[:6], 9: rates}
    example = examples.get(len(columns)) or (*POSE, *["skip"] * (len(columns) - 3))[: len(columns)]
    raise InputError(
        f"the {len(columns)} columns have no header, and their numbers do not show what they"
        f" hold; name them with --columns, as in --columns {','.join(placed(example))}"
    )


def _layouts(columns: Sequence[Sequence[str]]) -> list[tuple[str, ...]]:
    if len(columns) == 3:
        return [POSE]
    if len(columns) in (6, 9):
        # Full columns could be anything, such as poses in space; gaps three wide are rates.
        filled = {tuple(map(bool, row)) for row in zip(*columns, strict=True)}
        patterns = {(True,) * n + (False,) * (len(columns) - n) for n in (3, 6, len(columns))}
        if len(filled) > 1 and filled <= patterns:
            return [(*POSE, *VELOCITY, *ACCELERATION)[: len(columns)]]
    if len(columns) != 4:
        return []
    rows = _sample(columns)
    if not rows:
        return []
    spans = [math.hypot(c - a, d - b) for a, b, c, d in rows]
    fits = {
        COS_SIN: all(abs(math.hypot(c, d) - 1) <= _FIT for _, _, c, d in rows),
        POINTS: len(rows) > 2 and max(spans) - min(spans) < _FIT * max(spans),
    }
    return [layout for layout, fit in fits.items() if fit]


def _sample(columns: Sequence[Sequence[str]]) -> list[tuple[float, ...]]:
    """The first rows in floats, or none if a cell cannot be read."""
    try:
        values = [[estimate(read_cell(cell)[0]) for cell in cells[:_SAMPLE]] for cells in columns]
    except InputError:
        return []
    return list(zip(*values, strict=True))


def _are_unit_vectors(columns: Sequence[Sequence[str]]) -> bool:
    rows = _sample(columns)
    return any(z for _, _, z in rows) and all(abs(math.hypot(*row) - 1) <= _FIT for row in rows)
