"""Tables of path points, with the crank's angle at each if the path is timed."""

from collections.abc import Sequence

from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.layouts import Cells, TaskTable, any_role
from algsynth.formats.quantities import Quantity
from algsynth.formats.roles import ANGLE, UNUSED, Column, Role, axis_name

_ROLES = {axis: Role(axis_name(axis), "position") for axis in "xy"} | {
    # A bare "angle" or "rotation" is a body's, and makes the table one of poses.
    "crank": Role(
        rf"(?:crank|input|driver)(?:{ANGLE}|turn)?|timing|theta2|kurbel(?:winkel)?",
        "angle",
        signed=True,
    )
}


class PointTable(TaskTable):
    noun, key, roles = "point", "points", _ROLES
    layouts = (("x", "y"), ("x", "y", "crank"))

    def skips(self, column: Column, cells: Cells) -> bool:
        return column.name == "z" and len(set(cells)) == 1

    def check(self, columns: Sequence[Column]) -> None:
        """Poses whose angles could not be read must not pass as points with labels."""
        for column in columns:
            if column.role in ("label", "index") and any_role(column.heading) not in ("", *UNUSED):
                raise InputError(f"the column {quoted(column.heading)} does not go with x, y")
        super().check(columns)

    def document(self, rows: list[list[Quantity]], angle_unit: str) -> dict[str, object]:
        cells = [{quantity.role: quantity.text for quantity in row} for row in rows]
        timing = {"rotations": [row["crank"] for row in cells]} if "crank" in cells[0] else {}
        return {"points": [[row["x"], row["y"]] for row in cells], **timing}


TABLE = PointTable()
