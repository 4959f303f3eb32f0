"""The motion task: poses for a body to pass through, and where its joints may be."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple, Unpack

from algsynth.aliases import Json
from algsynth.data.angles import radians, read_angle
from algsynth.data.fields import Fields, as_list, as_table, read_each
from algsynth.errors import InputError
from algsynth.exact.functions import cos_sin
from algsynth.exact.numbers import write_number
from algsynth.exact.real import ONE, ZERO, Real
from algsynth.exact.rounding import rounded
from algsynth.geometry.dyad import (
    DYAD_TYPES,
    Dyad,
    ExactDyad,
    ExactRR,
    round_dyad,
    standard_vectors,
)
from algsynth.geometry.pose import Pose
from algsynth.model.limits import LIMIT_KEYS
from algsynth.model.poses import read_poses
from algsynth.model.task import CommonKeys, Task, typed_column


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
    "crank_length": ConstraintType("length", ("RR",), 1),
}
SIDE_TYPES = ("RR", "PR", "RP")
FREE = "free"
MOST_ZONED_POSES = 50
NOT_IN_STANDARD_FORM = (
    "it is not offered for a task with sides, rotations, a dyad_type or a crank_length;"
    " plain `solve` is"
)
# A dyad has one of each of these, so two different ones can only be for the two sides.
_ONE_EACH = {
    "fixed_pivot_at": "ground pivots",
    "moving_pivot_at": "moving pivots",
    "crank_length": "crank lengths",
}


@dataclass(frozen=True)
class Constraint:
    """A placement constraint. `values` is its line, point, direction or length."""

    type: str
    values: tuple[Real, ...]

    def admits(self, dyad_type: str) -> bool:
        return dyad_type in CONSTRAINT_TYPES[self.type].dyads

    def to_dict(self) -> Json:
        values = [write_number(value) for value in self.values]
        key = CONSTRAINT_TYPES[self.type].field
        return {"type": self.type, key: values[0] if key == "length" else values}


def pinned(pivot: str, values: Mapping[int, Real]) -> tuple[Constraint, ...]:
    """What holds the "fixed" or "moving" pivot's coordinates, by axis, at these values."""
    if len(values) == 2:
        return (Constraint(f"{pivot}_pivot_at", (values[0], values[1])),)
    lines = ((ZERO, ONE, -x) if axis else (ONE, ZERO, -x) for axis, x in values.items())
    return tuple(Constraint(f"{pivot}_pivot_on_line", line) for line in lines)


def read_constraint(table: object) -> Constraint:
    keys = ("type", "line", "point", "direction", "length")
    name = Fields(table, keys).choice("type", CONSTRAINT_TYPES)
    key = CONSTRAINT_TYPES[name].field
    if key == "length":
        if (length := Fields(table, ("type", key)).number(key)) <= 0:
            raise InputError("length: it must be positive")
        return Constraint(name, (length,))
    values = Fields(table, ("type", key)).numbers(key, 3 if key == "line" else 2)
    if key != "point" and not any(values[:2]):
        raise InputError(f"{key}: its first two numbers cannot both be zero")
    return Constraint(name, values)


@dataclass(frozen=True)
class Rotation:
    """A crank's turn from the first pose. `typed` is in the task's unit."""

    typed: Real
    cos: Real
    sin: Real

    @staticmethod
    def of(angle: Real, unit: str) -> Rotation:
        return Rotation(angle, *cos_sin(radians(angle, unit)))


Rotations = tuple[Rotation | None, ...]
"""One for each pose, with None where it is free; or empty if all after the first are."""


@dataclass(frozen=True)
class Side:
    """What one dyad of the four-bar must meet, besides the task's own poses and constraints."""

    constraints: tuple[Constraint, ...] = ()
    type: str | None = None
    rotations: Rotations = ()

    def to_dict(self, type_key: str = "type") -> Json:
        data = {
            "constraints": [constraint.to_dict() for constraint in self.constraints],
            type_key: self.type,
            "rotations": [write_number(r.typed) if r else FREE for r in self.rotations],
        }
        return {key: value for key, value in data.items() if value}


def _is_free(value: object) -> bool:
    return value is None or (isinstance(value, str) and value.strip().lower() == FREE)


def _read_rotations(value: object, poses: int, unit: str) -> Rotations:
    if _is_free(value):
        return ()

    def rotation(entry: object) -> Rotation | None:
        return None if _is_free(entry) else Rotation.of(read_angle(entry, unit), unit)

    entries = as_list(value)
    if len(entries) != poses:
        raise InputError(
            f"expected one for each of the {poses} poses, not {len(entries)}; the first is 0, and"
            f' "{FREE}" leaves one open'
        )
    found = read_each(entries, "entry", rotation)
    if found[0] and found[0].typed:
        raise InputError(
            "they are turns from the first pose, so the first must be 0; if these are the crank's"
            " own angles, subtract the first from each"
        )
    return found if any(found[1:]) else ()


def _read_side(fields: Fields, type_key: str, poses: int, unit: str) -> Side:
    return Side(
        fields.rows("constraints", "constraint", read_constraint),
        fields.choice(type_key, SIDE_TYPES) if type_key in fields else None,
        fields.optional("rotations", lambda value: _read_rotations(value, poses, unit)) or (),
    )


@dataclass(frozen=True)
class MotionTask(Task):
    """Poses of a body in the plane, and conditions on the dyads that are to guide it."""

    kind: ClassVar[str] = "motion"
    keys: ClassVar[tuple[str, ...]] = (
        "poses",
        "constraints",
        "sides",
        "rotations",
        "dyad_type",
        *LIMIT_KEYS,
        "within",
    )

    poses: tuple[Pose, ...]
    constraints: tuple[Constraint, ...] = ()
    """Those of every dyad."""
    sides: tuple[Side, ...] = ()
    """None, or two."""
    rotations: Rotations = ()
    dyad_type: str | None = None
    """With `rotations`: what every dyad must have, in a task without `sides`."""

    @classmethod
    def read(cls, fields: Fields, **common: Unpack[CommonKeys]) -> MotionTask:
        poses = read_poses(fields, unit := common["angle_unit"])
        if fields.table.keys().isdisjoint(("constraints", "sides", "rotations", "dyad_type")):
            return cls(poses, **common)

        def side(table: object) -> Side:
            keys = ("constraints", "type", "rotations")
            return _read_side(Fields(table, keys), "type", len(poses), unit)

        own = _read_side(fields, "dyad_type", len(poses), unit)
        sides = fields.rows("sides", "side", side)
        if "sides" in fields and len(sides) != 2:
            raise InputError(f"sides: a four-bar has two, not {len(sides)}; a table may be empty")
        if sides and (own.rotations or own.type):
            key = "rotations" if own.rotations else "dyad_type"
            raise InputError(f"{key}: the task has sides, so give each side its own")
        task = cls(poses, own.constraints, sides, own.rotations, own.type, **common)
        task = task.with_implied_sides()
        for number, part in enumerate(task.by_side() if task.is_standard_form else (), 1):
            if not part.types:
                error = InputError(f"no type of dyad can meet {' and '.join(part._demands())}")
                raise error.within(f"side {number}") if task.sides else error
        return task

    def _demands(self) -> list[str]:
        own = [f"type {self.dyad_type}"] if self.dyad_type else []
        own += ["rotations"] if self.rotations else []
        return own + list(dict.fromkeys(constraint.type for constraint in self.constraints))

    def with_implied_sides(self) -> MotionTask:
        """Two different given ground pivots, moving pivots or lengths become one for each side."""
        if self.sides or len(self.constraints) < 2:
            return self
        pairs: dict[str, list[Constraint]] = {}
        for name in _ONE_EACH:
            different: list[Constraint] = []
            for constraint in self.constraints:
                if constraint.type == name and len(different) < 3 and constraint not in different:
                    different.append(constraint)
            if len(different) == 2:
                pairs[name] = different
        if not pairs:
            return self
        sides = (
            Side(own, self.dyad_type, self.rotations) for own in zip(*pairs.values(), strict=True)
        )
        shared = tuple(c for c in self.constraints if c.type not in pairs)
        given = " and ".join(f"two different {_ONE_EACH[name]}" for name in pairs)
        rest = " The other conditions hold for both." * bool(shared or self.rotations)
        said = (
            f"The task gives {given}, and a dyad has only one. They were taken as one for each side"
            f" of the four-bar, in the order given.{rest}"
        )
        return replace(
            self,
            constraints=shared,
            sides=tuple(sides),
            rotations=(),
            dyad_type=None,
            reading=(*self.reading, said),
        )

    def by_side(self) -> tuple[MotionTask, ...]:
        """For each side, the task of its one dyad; without `sides`, just this task."""
        return tuple(
            replace(
                self,
                constraints=self.constraints + side.constraints,
                sides=(),
                rotations=side.rotations,
                dyad_type=side.type,
            )
            for side in self.sides
        ) or (self,)

    @property
    def side_numbers(self) -> tuple[int | None, ...]:
        """The `side` that the dyads of each of `by_side()` have."""
        return (0, 1) if self.sides else (None,)

    def round_dyad(self, dyad: ExactDyad, side: int | None, digits: int | None) -> Dyad:
        """As a result lists it. In standard form it has its side and, for a crank, W and Z."""
        found = round_dyad(dyad, digits)
        if not self.is_standard_form:
            return found
        if not isinstance(dyad, ExactRR):
            return replace(found, side=side)
        vectors = standard_vectors(dyad, self.poses[0])
        crank, arm = (tuple(rounded(x, digits) for x in vector) for vector in vectors)
        return replace(found, side=side, W=crank, Z=arm)

    @property
    def is_standard_form(self) -> bool:
        """Whether it has sides, rotations, a type or a length. Its cranks then have W and Z."""
        return bool(self.sides or self.rotations or self.dyad_type) or self.crank_length is not None

    @property
    def crank_length(self) -> Real | None:
        for constraint in self.constraints:
            if constraint.type == "crank_length":
                return constraint.values[0]
        return None

    @property
    def turns(self) -> dict[int, Rotation]:
        """The given rotations after the first pose, by the index of their pose."""
        return {index: turn for index, turn in enumerate(self.rotations) if index and turn}

    @property
    def equations(self) -> int:
        """How many conditions it sets, its sides apart. Five make a finite answer, as a rule."""
        rates = sum((p.velocity is not None) + (p.acceleration is not None) for p in self.poses)
        placed = sum(CONSTRAINT_TYPES[c.type].equations for c in self.constraints)
        return len(self.poses) + rates + placed + (len(self.turns) if self.rotations else 0)

    def admits(self, dyad_type: str) -> bool:
        if self.dyad_type not in (None, dyad_type) or (self.rotations and dyad_type != "RR"):
            return False
        return all(constraint.admits(dyad_type) for constraint in self.constraints)

    @property
    def types(self) -> tuple[str, ...]:
        """Those whose roots are sought. A plain task also lists the false roots of the others."""
        return tuple(filter(self.admits, DYAD_TYPES)) if self.is_standard_form else DYAD_TYPES

    @classmethod
    def typed_angles(cls, data: Mapping[str, object]) -> Iterable[object]:
        yield from typed_column(data["poses"], "angle", 2)
        for table in (data, *map(as_table, as_list(data.get("sides", ())))):
            if not _is_free(rotations := table.get("rotations")):
                yield from (angle for angle in as_list(rotations) if not _is_free(angle))

    def to_dict(self) -> Json:
        data = super().to_dict() | {"poses": [pose.to_dict() for pose in self.poses]}
        if self.constraints or self.rotations or self.dyad_type:
            data |= Side(self.constraints, self.dyad_type, self.rotations).to_dict("dyad_type")
        if self.sides:
            data["sides"] = [side.to_dict() for side in self.sides]
        return data
