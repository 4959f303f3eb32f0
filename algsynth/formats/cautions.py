"""Signs that a table which was read without fault may still not be what its author meant."""

import math
from collections.abc import Iterator, Sequence

from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.notation import estimate, read_cell
from algsynth.formats.roles import UNUSED, Column
from algsynth.formats.tables import Table
from algsynth.model.task import Task

# In the textbooks' dyad equations, alpha is the body's turn and these are its links'.
_LINK_ANGLES = ("beta", "gamma")
_MOST_ROWS = 200


def cautions(task: Task, table: Table, columns: Sequence[Column], *, named: bool) -> Iterator[str]:
    """`named` tells whether the user has said what the columns hold."""
    for column in () if named else columns:
        if column.role == "angle" and any(name in column.name for name in _LINK_ANGLES):
            yield (
                f"Warning: {quoted(column.heading)} was taken as the body's angle, though"
                " textbooks use that name for the turn of a crank."
            )
    if any(column.role == "x1" for column in columns):
        yield from _scatter([float(p.span.ball().sqrt()) for p in getattr(task, "poses", ())])
    roles = [column.role for column in columns]
    if not named and not table.header and len(table.rows) == 2 and roles[0] == "label":
        yield "Warning: the two rows were read as poses; for pairs, name them input and output."
    if _ends_in_a_total(table, columns):
        yield "Warning: the last row is the sum of the others. It was read like them."


def _scatter(distances: Sequence[float]) -> Iterator[str]:
    mean = sum(distances) / len(distances)
    if 0 < mean < math.inf and (stray := max(abs(d / mean - 1) for d in distances)) > 1e-9:
        rms = math.sqrt(sum((d / mean - 1) ** 2 for d in distances) / len(distances))
        yield (
            f"{'Warning: the' if stray > 0.01 else 'The'} two points are {mean:.5g} apart on"
            f" average, with a scatter of {100 * rms:.2g}% (rms) and {100 * stray:.2g}% at most."
        )


def _ends_in_a_total(table: Table, columns: Sequence[Column]) -> bool:
    if not 4 <= len(table.rows) <= _MOST_ROWS:
        return False
    for index in (k for k, column in enumerate(columns) if column.role not in UNUSED):
        try:
            *others, last = (estimate(read_cell(row.cells[index])[0]) for row in table.rows)
        except InputError:
            return False
        if not last or not math.isclose(sum(others), last, rel_tol=1e-4):
            return False
    return True
