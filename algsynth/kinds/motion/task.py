"""The motion task: poses for a body to pass through, and where its joints may be."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from algsynth.data.fields import Fields
from algsynth.errors import InputError
from algsynth.exact.numbers import write_number
from algsynth.exact.real import Real
from algsynth.geometry.pose import Pose
from algsynth.model.limits import LIMIT_KEYS
from algsynth.model.poses import read_poses
from algsynth.model.task import Task, typed_column


class ConstraintType(NamedTuple):
    field: str
    dyads: tuple[str, ...]
    equations: int


CONSTRAINT_TYPES = {
    "fixed_pivot_on_line": ConstraintType("line", ("RR", "RP"), 1),
    "fixed_pivot_at": ConstraintType("point", ("RR", "RP"), 2),
    "moving_pivot_on_line": ConstraintType("line", ("RR", "PR"), 1),
    "moving_pivot_at": ConstraintType("point", ("RR", "PR"), 2),
    "slider_direction": ConstraintType("direction", ("PR",), 1),
    "moving_line_through": ConstraintType("point", ("RP",), 1),
}


@dataclass(frozen=True)
class Constraint:
    """A placement constraint. `values` is its line, point or direction."""

    type: str
    values: tuple[Real, ...]

    def admits(self, dyad_type: str) -> bool:
        return dyad_type in CONSTRAINT_TYPES[self.type].dyads

    def to_dict(self) -> dict[str, Any]:
        values = [write_number(value) for value in self.values]
        return {"type": self.type, CONSTRAINT_TYPES[self.type].field: values}


def read_constraint(table: object) -> Constraint:
    name = Fields(table, ("type", "line", "point", "direction")).choice("type", CONSTRAINT_TYPES)
    key = CONSTRAINT_TYPES[name].field
    values = Fields(table, ("type", key)).numbers(key, 3 if key == "line" else 2)
    if key != "point" and not any(values[:2]):
        raise InputError(f"{key}: its first two numbers cannot both be zero")
    return Constraint(name, values)


@dataclass(frozen=True)
class MotionTask(Task):
    kind: ClassVar[str] = "motion"
    keys: ClassVar[tuple[str, ...]] = ("poses", "constraints", *LIMIT_KEYS, "within")

    poses: tuple[Pose, ...]
    constraints: tuple[Constraint, ...] = ()

    @classmethod
    def read(cls, fields: Fields, **common: Any) -> MotionTask:
        poses = read_poses(fields, common["angle_unit"])
        return cls(poses, fields.rows("constraints", "constraint", read_constraint), **common)

    @property
    def equations(self) -> int:
        """How many conditions the task sets. Five make a finite answer, as a rule."""
        rates = sum((p.velocity is not None) + (p.acceleration is not None) for p in self.poses)
        placed = sum(CONSTRAINT_TYPES[c.type].equations for c in self.constraints)
        return len(self.poses) + rates + placed

    def admits(self, dyad_type: str) -> bool:
        return all(constraint.admits(dyad_type) for constraint in self.constraints)

    @classmethod
    def typed_angles(cls, data: Mapping[str, object]) -> Iterable[object]:
        return typed_column(data["poses"], "angle", 2)

    def to_dict(self) -> dict[str, Any]:
        data = super().to_dict() | {"poses": [pose.to_dict() for pose in self.poses]}
        if self.constraints:
            data["constraints"] = [constraint.to_dict() for constraint in self.constraints]
        return data
