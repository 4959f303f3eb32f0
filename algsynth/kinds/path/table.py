"""Tables of path points, with the crank's angle at each if the path is timed."""

import re
from collections.abc import Sequence

from algsynth.data.angles import ANGLE_UNITS
from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.grids.cells import counts_rows
from algsynth.formats.notation.words import ANGLES, folded
from algsynth.formats.tables.table import InputTable
from algsynth.formats.task_tables.layouts import Cells, TaskTable, any_role
from algsynth.formats.task_tables.quantities import Quantity, by_role
from algsynth.formats.task_tables.roles import ANGLE, UNUSED, Role, TaskColumn, axis_name

_FUNCTION = r"\bfun[ck]tion|\by ?(?:\(x\) ?)?=[^,;]*(?<![a-z])x\b|\bf ?\(x\)"
_NOTES = {"x": "No column is a body's angle, so these are the points of a path, and not poses."}
_ROLES = {axis: Role(axis_name(axis), "position") for axis in "xy"} | {
    # A bare "angle" or "rotation" is a body's, and makes the table one of poses.
    "crank": Role(
        rf"(?:crank|input|driver)(?:{ANGLE}|turn)?|timing|theta2|kurbel(?:winkel)?",
        "angle",
        signed=True,
    )
}


def _may_be_angles(column: TaskColumn, index: int, cells: Cells) -> bool:
    """Whether a column that would be left out holds numbers that its heading does not explain."""
    if column.role not in ("index", "label", "time") or not all(
        re.match(r"\W?\.?[0-9](?![0-9]*(?:st|nd|rd|th)\b)", cell) for cell in cells
    ):
        return False
    if column.unit in ANGLE_UNITS:
        return True
    if column.role == "time":  # A t after x and y may be short for theta.
        return index > 1 and column.name == "t" and column.unit is None
    return index > 0 and not (any_role(column.heading) and counts_rows(cells))


def _gives_angles(words: str, line: int, table: InputTable) -> bool:
    """Whether a remark lists numbers, or heads the comments that follow the rows."""
    listed = re.search(r"[0-9](?:[^\w.]+[0-9.]+){2}", words)
    return bool(listed) or (line == table.header_line and len(table.remarks) > len(table.rows))


class PointTable(TaskTable):
    noun, key, roles = "point", "points", _ROLES
    layouts = (("x", "y"), ("x", "y", "crank"))
    notes = _NOTES

    def skips(self, column: TaskColumn, cells: Cells) -> bool:
        return column.name == "z" and len(set(cells)) == 1

    def check(self, columns: Sequence[TaskColumn]) -> None:
        """Poses whose angles could not be read must not pass as points with labels."""
        for column in columns:
            if column.role in ("label", "index") and any_role(column.heading) not in ("", *UNUSED):
                raise InputError(f"the column {quoted(column.heading)} does not go with x, y")
        super().check(columns)

    def doubt(self, columns: Sequence[TaskColumn], table: InputTable) -> str | None:
        """Poses less their angles would make a path, and so would the values of a function."""
        timed = any(column.role == "crank" for column in columns)
        for index, column in enumerate(columns):
            if not timed and _may_be_angles(column, index, table.column(index)):
                return (
                    f"line {table.header_line}: {quoted(column.heading)} may be the body's angle;"
                    " if so, head it angle; for a path without it"
                )
        if columns[0].heading == "#" and not timed and not counts_rows(table.column(0)):
            return (
                f"line {table.header_line}: the # may start a comment, as its column does not count"
                " the rows; name every column or, if the first is not needed"
            )
        for remark in table.remarks:
            words = folded(remark.text[:500])
            if re.search(_FUNCTION, words):
                cause = 'may speak of a function, which needs input,output or kind = "function"'
            elif (
                not timed and re.search(ANGLES, words) and _gives_angles(words, remark.line, table)
            ):
                cause = "may give angles, which need a column of their own"
            else:
                continue
            return f"{remark.error(cause)}; for the points of a path"
        return None

    def document(self, rows: list[list[Quantity]], angle_unit: str) -> dict[str, object]:
        cells = list(map(by_role, rows))
        timing = {"rotations": [row["crank"] for row in cells]} if "crank" in cells[0] else {}
        return {"points": [[row["x"], row["y"]] for row in cells], **timing}


TABLE = PointTable()
