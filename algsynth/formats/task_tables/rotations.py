"""Tables of rotations, with or without positions. The header must say what each number is."""

import re
from collections.abc import Iterator, Sequence
from typing import ClassVar

from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.notation.words import folded
from algsynth.formats.tables.remarks import may_be_left_handed
from algsynth.formats.tables.table import InputTable
from algsynth.formats.task_tables.column_remarks import remarks_in
from algsynth.formats.task_tables.layouts import TaskTable, are_unit_vectors, sampled
from algsynth.formats.task_tables.quantities import Quantity, by_role
from algsynth.formats.task_tables.roles import UNUSED, Role, TaskColumn, axis_name
from algsynth.model.task import Task

POSITION = ("x", "y", "z")
_QUATERNION, _AXIS = ("qw", "qx", "qy", "qz"), ("axis_x", "axis_y", "axis_z")
_MATRIX = tuple(f"r{row}{column}" for row in "123" for column in "123")
_TURNS = tuple(f"{frame}_{axis}" for frame in ("intrinsic", "extrinsic") for axis in POSITION)
ROTATIONS = (_QUATERNION, (*_AXIS, "angle"), _MATRIX)
_IF_PLANAR = "if the motion is in a plane, name its columns as in --columns x,y,angle"
_PARTS = "(?:q|quat|quaternion|(?:pose)?orientation|rot|rotation)"
_INVERTED = (
    r"\b(?:inver(?:se|ted)|transposed?|conjugated?|passive|jpl|column.major|row.vectors?)\b"
    r"|\b(?:world|ground|global|fixed|inertial|lab)(?: frame)?[- ]*(?:to|>|\u2192)[- ]*(?:the )?"
    r"(?:body|camera|sensor|local|moving)\b"
)
_USUAL_AXES = {"roll": "x", "pitch": "y", "yaw": "z"}

ROTATION_ROLES = {
    **{role: Role(f"{_PARTS}{role[1]}", "ratio") for role in _QUATERNION},
    **{role: Role(f"axis{role[-1]}", "ratio") for role in _AXIS},
    **{role: Role(f"[rm]{role[1:]}", "ratio") for role in _MATRIX},
    **{role: Role(f"{role.replace('_', '')}[123]?", "angle") for role in _TURNS},
    "angle": Role("angle|theta", "angle"),
    "quaternion_part": Role("(?:q|quat|quaternion)[1-4]?", "ratio"),
    "euler_angle": Role("roll|pitch|euler[xyz123]?|(?:r|theta|angle)[xyz]", "angle"),
}
POSITION_ROLES = {axis: Role(axis_name(axis), "position") for axis in POSITION}


class RotationTable(TaskTable):
    noun, key = "pose", "poses"
    position: ClassVar[tuple[str, ...]] = ()

    def header(self, columns: list[TaskColumn]) -> list[TaskColumn]:
        """Some names mean a part of a rotation only in company."""
        names = sorted(column.name for column in columns if column.role not in UNUSED)
        if names == list("wxyz"):
            return [c if c.role in UNUSED else c._replace(role=f"q{c.name}") for c in columns]
        if any(column.role == "euler_angle" for column in columns):
            self._refuse_euler(columns)
        columns = self.named(columns)
        if any(column.role == "qw" for column in columns):
            return columns
        # Without their w, rot_x and the like are angles.
        return [
            c._replace(role="euler_angle") if c.name[:1] != "q" and c.role in _QUATERNION else c
            for c in columns
        ]

    def named(self, columns: list[TaskColumn]) -> list[TaskColumn]:
        numbers = [c.name[-1] for c in columns if c.role in _TURNS and c.name[-1].isdigit()]
        if numbers != sorted(numbers):
            raise InputError(
                "the turns are made in the order of their columns, and their numbers give another;"
                " put the columns in that order"
            )
        return columns

    def _refuse_euler(self, columns: Sequence[TaskColumn]) -> None:
        names = [column.name for column in columns]
        if len([c for c in columns if c.role not in (*UNUSED, *POSITION)]) == 1:
            raise InputError(f"one angle does not fix a rotation in space; {_IF_PLANAR}")
        raise InputError(
            "three angles do not fix a rotation without a convention. Name each column, in the"
            " order of its turn, by the axis and by whose it is, in the header or with --columns:"
            + (
                " yaw, pitch, roll are usually intrinsic_z,intrinsic_y,intrinsic_x"
                if names.count("yaw")
                and names.count("roll")
                and names.index("yaw") < names.index("roll")
                else " roll, pitch, yaw are usually extrinsic_x,extrinsic_y,extrinsic_z"
            )
        )

    def check(self, columns: Sequence[TaskColumn]) -> None:
        roles = [column.role for column in columns]
        if "quaternion_part" in roles:
            heading = columns[roles.index("quaternion_part")].heading
            raise InputError(
                f"{quoted(heading)} does not say whether the quaternion's scalar part is first or"
                " last; name its columns qw, qx, qy and qz, in the header or with --columns"
            )
        if any(column.clockwise for column in columns):
            raise InputError(
                "clockwise depends on the side from which an axis is seen; give right-handed angles"
            )
        if "euler_angle" in roles:
            self._refuse_euler(columns)
        if turns := [role for role in roles if role in _TURNS]:
            others = sorted(role for role in roles if role not in (*_TURNS, *UNUSED))
            if len(turns) != 3 or len({turn[0] for turn in turns}) > 1:
                raise InputError("Euler angles are three columns, all intrinsic or all extrinsic")
            if others != list(self.position):
                raise InputError("beside Euler angles, a pose has the columns x, y and z, or none")
        elif self.position and not any(role in _QUATERNION + _AXIS + _MATRIX for role in roles):
            raise InputError(
                "with a column 'z' the motion is not planar, and a pose in space needs a rotation,"
                f" such as qw, qx, qy, qz; {_IF_PLANAR}"
                if "z" in roles
                else "no column gives a rotation in space"
            )
        else:
            super().check(columns)

    def doubt(self, columns: Sequence[TaskColumn], table: InputTable) -> str | None:
        lettered = [k for k, c in enumerate(columns) if c.role == f"q{c.name}"]
        if lettered and not are_unit_vectors(sampled([table.column(k) for k in lettered])):
            return (
                f"line {table.header_line}: w, x, y and z are no unit quaternion, so x and y may be"
                " a position; if they are a quaternion"
            )
        if doubt := next(_other_conventions(table, columns), None):
            return f"{doubt}; to read the numbers as they stand"
        return None

    def entry(self, row: list[Quantity], angle_unit: str) -> object:
        cells = by_role(row)
        entry: dict[str, object] = (
            {"position": [cells[a] for a in POSITION]} if self.position else {}
        )
        if turns := [quantity for quantity in row if quantity.role in _TURNS]:
            convention = _convention([turn.role for turn in turns])
            return entry | {"euler": [turn.text for turn in turns], "convention": convention}
        if "qw" in cells:
            return entry | {"quaternion": [cells[role] for role in _QUATERNION]}
        if "angle" in cells:
            return entry | {"axis": [cells[role] for role in _AXIS], "angle": cells["angle"]}
        return entry | {"matrix": [[cells[r] for r in _MATRIX[i : i + 3]] for i in (0, 3, 6)]}

    def bare_example(self, width: int) -> tuple[str, ...] | None:
        return self.layouts[0] if self.position and width == len(self.layouts[0]) else None

    def cautions(
        self, task: Task, table: InputTable, columns: Sequence[TaskColumn], *, named: bool
    ) -> Iterator[str]:
        if turns := [column.role for column in columns if column.role in _TURNS]:
            yield f"The turns are made in the order of their columns: {_convention(turns)}."
        for doubt in _other_conventions(table, columns):
            yield f"Warning: {doubt}; the numbers were read as they stand."
        for column in columns:
            usual = _USUAL_AXES.get(column.name)
            if usual and column.role in _TURNS and column.role[-1] != usual:
                yield f"Warning: {column.name} is usually a turn about {usual}."


def _other_conventions(table: InputTable, columns: Sequence[TaskColumn]) -> Iterator[str]:
    """Remarks by which the same numbers would be other rotations."""
    axes = "".join(column.role[-1] for column in columns if column.role in _TURNS)
    frame = next((column.role[:9] for column in columns if column.role in _TURNS), "")
    for remark in remarks_in(table, columns):
        text = folded(remark.text)
        if may_be_left_handed(remark):
            yield f"{remark.place} may make turns left-handed"
        elif re.search(_INVERTED, text):
            yield f"{remark.place} may speak of the inverse rotations"
        elif axes:
            # "x, y, z" may as well be the position.
            orders = re.findall(r"\b(?!x, y, z)([xyz])\W{0,3}([xyz])\W{0,3}([xyz])\b", text)
            said = {*map("".join, orders), *re.findall(r"(?:in|ex)trinsic", text)}
            if said - {axes, frame}:
                yield f"{remark.place} may give the turns another order"


def _convention(turns: Sequence[str]) -> str:
    return f"{turns[0].partition('_')[0]} {''.join(turn[-1] for turn in turns).upper()}"
