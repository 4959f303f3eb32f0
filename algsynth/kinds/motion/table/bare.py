"""The layouts of poses that columns with no header fit, as far as their numbers show it."""

import math
from collections.abc import Sequence

from algsynth.formats.task_tables.layouts import ROUNDING, are_unit_vectors, sampled
from algsynth.kinds.motion.table.headings import ACCELERATION, COS_SIN, POINTS, POSE, VELOCITY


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
    rows = sampled(columns)
    if not rows:
        return []
    spans = [math.hypot(c - a, d - b) for a, b, c, d in rows]
    fits = {
        COS_SIN: are_unit_vectors([row[2:] for row in rows]),
        POINTS: len(rows) > 2 and max(spans) - min(spans) < ROUNDING * max(spans),
    }
    return [layout for layout, fit in fits.items() if fit]


def are_directions_in_space(columns: Sequence[Sequence[str]]) -> bool:
    rows = sampled(columns)
    return any(z for _, _, z in rows) and are_unit_vectors(rows)
