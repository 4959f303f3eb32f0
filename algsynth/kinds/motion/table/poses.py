"""How a table of poses becomes a motion task."""

import math
import re
from collections.abc import Iterator, Sequence

from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.tables.table import InputTable
from algsynth.formats.task_tables.layouts import Cells, TaskTable, sampled
from algsynth.formats.task_tables.quantities import Quantity
from algsynth.formats.task_tables.roles import UNUSED, TaskColumn
from algsynth.kinds.motion.table.bare import are_directions_in_space, fitting_layouts
from algsynth.kinds.motion.table.displacements import from_polar, with_first_pose
from algsynth.kinds.motion.table.headings import (
    ACCELERATION,
    COS_SIN,
    CRANKS,
    POINTS,
    POLAR,
    POSE,
    ROLES,
    RULES,
    VELOCITY,
    crank_turns,
)
from algsynth.kinds.motion.task import FREE, MotionTask
from algsynth.model.task import Task

# Motion in a plane keeps its height, and does not tilt.
_HEIGHT = r"(?:d|delta|p|pos|position)?_?z(?:_?[a-z0-9]|_\w+)?|(?:[a-z][0-9]?|\w+_)z"
_TILT = r"roll|pitch|r[xy]"
_NORMAL = r"axis|normal|dir|sign|sense|scale|^[nk]_?z$"
_ZERO = r"[-+]?0*\.?0*(?:[eE][-+]?[0-9]+)?(?: ?[^\W\d]+|\xb0)?"
_NOTES = {
    "x1": "The body's origin is (x1, y1), and its x axis points at (x2, y2).",
    "cos": "Each (cos, sin) is a direction, and was scaled to length 1.",
    "distance": "Each position is a distance along a direction from the x axis.",
    "crank1": "crank1 is the turn of side 1's crank from the first pose; a blank leaves it free.",
    "crank2": "crank2 is the turn of side 2's crank from the first pose; a blank leaves it free.",
}


class MotionTable(TaskTable):
    noun, key, roles, notes = "pose", "poses", ROLES, _NOTES
    layouts = (POSE, ("x", "y", "tan_half"), COS_SIN, POINTS, POLAR)
    optional = (("velocity", VELOCITY), ("acceleration", ACCELERATION))
    extras = tuple(CRANKS.values())
    of_body = True

    def header(self, columns: list[TaskColumn]) -> list[TaskColumn]:
        for rule in RULES:
            columns = rule(columns)
        return columns

    def named(self, columns: list[TaskColumn]) -> list[TaskColumn]:
        return crank_turns(columns)

    def skips(self, column: TaskColumn, cells: Cells) -> bool:
        level = all(re.fullmatch(_ZERO, cell) for cell in cells)
        if not re.fullmatch(_HEIGHT, column.name):
            return level and bool(re.fullmatch(_TILT, column.name))
        if level or (len(cells) > 1 and len(set(cells)) == 1):
            return True
        raise InputError(f"the column {quoted(column.heading)} varies, so the motion is not planar")

    def check(self, columns: Sequence[TaskColumn]) -> None:
        if [column.role for column in columns if column.role not in UNUSED] == ["angle", "angle"]:
            pair = iter(("input", "output"))
            names = ",".join(next(pair) if c.role == "angle" else "skip" for c in columns)
            raise InputError(
                "two angles may be an input and an output, in either order; give --columns"
                f" {names} if the first is the input"
            )
        roles = [column.role for column in columns]
        if {*POSE, "input"} <= set(roles):
            raise InputError(
                f"{quoted(columns[roles.index('input')].heading or 'input')} does not go with a"
                " pose; name it crank1 if it is a crank's turn from the first pose, or else skip"
            )
        super().check(columns)

    def doubt(self, columns: Sequence[TaskColumn], table: InputTable) -> str | None:
        used = {k: column.role for k, column in enumerate(columns) if column.role != "label"}
        is_bare = table.header is None and tuple(used.values()) == POSE
        if is_bare and len(table.rows) > 2 and are_directions_in_space([*map(table.column, used)]):
            return (
                f"line {table.rows[0].line}: every row is a unit vector, so the third column may"
                " be z and no angle; if it is the angle"
            )
        if any(column.clockwise is not None for column in columns):
            return None
        for index, column in enumerate(columns):
            is_normal = column.role == "skip" and re.search(_NORMAL, column.name)
            if is_normal and any(z < 0 for (z,) in sampled([table.column(index)])):
                return (
                    f"line {table.header_line}: {quoted(column.heading)} is negative, so the angles"
                    " may be clockwise; if so, head their column 'angle (cw)', and if not"
                )
        return None

    def bare_layouts(self, columns: Sequence[Cells], *, indexed: bool) -> list[tuple[str, ...]]:
        return fitting_layouts(columns)

    def bare_example(self, width: int) -> tuple[str, ...] | None:
        if width == len(POINTS):
            return POINTS
        return (*POSE, *VELOCITY, *ACCELERATION)[:width] if width in (6, 9) else None

    def completed(
        self,
        rows: list[list[Quantity]],
        columns: Sequence[TaskColumn],
        table: InputTable,
        notes: list[str],
    ) -> list[list[Quantity]]:
        rows = [
            [q for q in row if q.role not in self.extras or q.text.lower() != FREE] for row in rows
        ]
        return with_first_pose(rows, columns, table, notes)

    def entry(self, row: list[Quantity], angle_unit: str) -> object:
        own = [quantity for quantity in row if quantity.role not in self.extras]
        return super().entry(from_polar(own, angle_unit), angle_unit)

    def document(self, rows: list[list[Quantity]], angle_unit: str) -> dict[str, object]:
        document = super().document(rows, angle_unit)
        turns = [
            [next((q.text for q in row if q.role == role), FREE) for row in rows]
            for role in self.extras
        ]
        if any(turn != FREE for side in turns for turn in side):
            document["sides"] = [{"rotations": side} for side in turns]
        return document

    def cautions(
        self, task: Task, table: InputTable, columns: Sequence[TaskColumn], *, named: bool
    ) -> Iterator[str]:
        for column in () if named else columns:
            if column.role == "angle" and any(name in column.name for name in CRANKS):
                yield (
                    f"Warning: {quoted(column.heading)} was taken as the body's angle, though"
                    " textbooks use that name for the turn of a crank."
                )
        if any(column.role == "x1" for column in columns):
            spans = (p.span for p in MotionTask.expect(task).poses if p.span is not None)
            yield from _scatter([float(span.ball().sqrt()) for span in spans])
        roles = [column.role for column in columns]
        if not named and not table.header and len(table.rows) == 2 and roles[0] == "label":
            yield (
                "Warning: the two rows were read as poses; for pairs, name them input and output."
            )


def _scatter(distances: Sequence[float]) -> Iterator[str]:
    mean = sum(distances) / len(distances)
    if 0 < mean < math.inf and (stray := max(abs(d / mean - 1) for d in distances)) > 1e-9:
        rms = math.sqrt(sum((d / mean - 1) ** 2 for d in distances) / len(distances))
        yield (
            f"{'Warning: the' if stray > 0.01 else 'The'} two points are {mean:.5g} apart on"
            f" average, with a scatter of {100 * rms:.2g}% (rms) and {100 * stray:.2g}% at most."
        )


TABLE = MotionTable()
