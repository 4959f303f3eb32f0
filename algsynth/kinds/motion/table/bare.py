"""The layouts of poses that columns with no header fit, as far as their numbers show it."""

import math
from collections.abc import Sequence

from algsynth.errors import InputError
from algsynth.formats.notation.numbers import estimate, read_cell
from algsynth.kinds.motion.table.headings import ACCELERATION, COS_SIN, POINTS, POSE, VELOCITY

_SAMPLE = 200
# How far rounding may take bare columns from a unit vector, or from a constant distance.
_FIT = 0.02


def fitting_layouts(columns: Sequence[Sequence[str]]) -> list[tuple[str, ...]]:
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


def are_unit_vectors(columns: Sequence[Sequence[str]]) -> bool:
    rows = _sample(columns)
    return any(z for _, _, z in rows) and all(abs(math.hypot(*row) - 1) <= _FIT for row in rows)
