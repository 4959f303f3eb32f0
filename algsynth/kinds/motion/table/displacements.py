"""Tables that give each pose as a displacement from the first: along the axes, or polar."""

from collections.abc import Sequence
from dataclasses import replace

from algsynth.data.angles import read_angle
from algsynth.errors import InputError
from algsynth.exact.numbers import holds_pi, read_number
from algsynth.formats.tables.table import InputTable
from algsynth.formats.task_tables.quantities import Quantity
from algsynth.formats.task_tables.roles import TaskColumn
from algsynth.kinds.motion.table.headings import POLAR, POSE


def with_first_pose(
    rows: list[list[Quantity]], columns: Sequence[TaskColumn], table: InputTable, notes: list[str]
) -> list[list[Quantity]]:
    """The rows as poses. The first pose must be a row of zeros, unless the rows count from 2."""
    relative = {column.role for column in columns if column.relative}
    if not relative:
        return rows
    notes.append("The rows are displacements from the first pose, not each from the one before.")
    if all(_is_zero(quantity) for quantity in rows[0] if quantity.role in relative):
        return rows
    first = zip(columns, table.rows[0].cells, strict=True)
    # The textbooks' alpha is a turn from the first pose.
    turned = {"angle" for c in columns if c.role == "angle" and c.name.startswith("alpha")}
    whole = relative | turned >= set(POSE) or "distance" in relative
    if whole and any(column.role == "index" and cell == "2" for column, cell in first):
        notes.append("The rows count from 2, so pose 1 was added at the origin.")
        return [[replace(q, text="0") for q in rows[0] if q.role in POSE + POLAR], *rows]
    raise InputError(
        f"line {rows[0][0].line}: the columns are displacements, and the first is not zero; add a"
        " row of zeros for the first pose or, if the rows are all the poses, give --columns"
        f" {','.join(column.role for column in columns)}"
    )


def _is_zero(quantity: Quantity) -> bool:
    try:
        return read_number(quantity.text).rational == 0
    except InputError as error:
        raise quantity.error(str(error)) from None


def from_polar(row: list[Quantity], angle_unit: str) -> list[Quantity]:
    """The row with x and y in place of a distance and a direction, exactly."""
    polar = {quantity.role: quantity for quantity in row if quantity.role in POLAR[:2]}
    if not polar:
        return row
    distance, direction = polar["distance"], polar["direction"]
    try:
        angle = read_angle(direction.text, angle_unit)
    except InputError as error:
        raise direction.error(str(error)) from None
    # A formula's cosine needs pi in its argument, even in radians.
    in_radians = "" if holds_pi(angle) else "*pi/180" if angle_unit == "deg" else "+0*pi"
    zero = _is_zero(distance)
    position = [
        replace(distance, role=axis, text="0" if zero else f"({distance.text})*{part}")
        for axis, part in zip(
            "xy", (f"{f}(({angle.text}){in_radians})" for f in ("cos", "sin")), strict=True
        )
    ]
    return [*position, *(quantity for quantity in row if quantity.role not in polar)]
