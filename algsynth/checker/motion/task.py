"""A motion task, and the plain equations that each type of dyad must meet."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from algsynth.checker.arithmetic.number import ONE, ZERO, Number, any_nonzero, cos_sin, dot, exact
from algsynth.checker.arithmetic.roots import sqrt
from algsynth.checker.arithmetic.vectors import Point, minus, times
from algsynth.checker.fourbar.dyad import Dyad, Pose
from algsynth.checker.reader import COMMON_KEYS, LIMIT_KEYS, Reader, Table, absolute, read_list
from algsynth.errors import InputError

DIMENSIONS = {
    "RR": {"fixed": 2, "moving": 2, "length": 1},
    "PR": {"moving": 2, "line": 3},
    "RP": {"fixed": 2, "line": 3},
}
"""Each type's keys, and how many numbers they hold."""

_CONSTRAINTS = {
    "fixed_pivot_on_line": ("line", "RR RP"),
    "fixed_pivot_at": ("point", "RR RP"),
    "moving_pivot_on_line": ("line", "RR PR"),
    "moving_pivot_at": ("point", "RR PR"),
    "slider_direction": ("direction", "PR"),
    "moving_line_through": ("point", "RP"),
    "crank_length": ("length", "RR"),
}
_OWN_KEYS = ("constraints", "rotations", "dyad_type")
_ORIENTATIONS = (["angle"], ["tan_half"], ["cos", "sin"])
_POSE_KEYS = ("x", "y", "angle", "tan_half", "cos", "sin", "velocity", "acceleration", "within")


class Constraint(NamedTuple):
    type: str
    values: list[Number]

    def lines(self, pivot: str) -> list[list[Number]]:
        """The lines on which it puts the "fixed" or the "moving" pivot."""
        if self.type == f"{pivot}_pivot_at":
            return [[ONE, ZERO, -self.values[0]], [ZERO, ONE, -self.values[1]]]
        return [self.values] if self.type == f"{pivot}_pivot_on_line" else []


@dataclass(frozen=True)
class Motion:
    poses: list[Pose]
    constraints: list[Constraint]
    unit: Number = ONE
    """The task's unit of angle, in radians."""
    turns: dict[int, Point] = field(default_factory=dict)
    """The crank's given turn to each of these poses."""
    dyad_type: str | None = None
    sides: tuple[Motion, ...] = ()
    """The whole task of each side's dyad."""

    @property
    def lengths(self) -> list[Number]:
        return [c.values[0] for c in self.constraints if c.type == "crank_length"]

    @property
    def is_standard_form(self) -> bool:
        return bool(self.sides or self.turns or self.dyad_type or self.lengths)

    def vectors(self, fixed: Sequence[Number], moving: Sequence[Number]) -> dict[str, list[Number]]:
        """A crank's W and Z."""
        first = self.poses[0]
        arm = first.arm(first.place[:2], moving)
        return {"W": list(first.arm(fixed, moving)), "Z": [-x for x in arm]}

    def admits(self, dyad_type: str) -> bool:
        if self.dyad_type not in (None, dyad_type) or (self.turns and dyad_type != "RR"):
            return False
        return all(dyad_type in _CONSTRAINTS[c.type][1] for c in self.constraints)

    def residuals(self, dyad: Dyad) -> Iterator[tuple[str, Number]]:
        """Each condition by name, with a quantity that is zero if the dyad meets it."""
        size = dyad.dimensions
        for n, pose in enumerate(self.poses, 1):
            if dyad.type == "RR":
                x, y = pose.to_ground(size["moving"])
                x, y = x - size["fixed"][0], y - size["fixed"][1]
                miss = x * x + y * y - dot(size["length"], size["length"])
            else:
                slides = dyad.type == "PR"
                x, y = pose.to_ground(size["moving"]) if slides else pose.to_body(size["fixed"])
                miss = x * size["line"][0] + y * size["line"][1] + size["line"][2]
            names = ("", "the velocity at ", "the acceleration at ")
            yield from ((f"{a}pose {n}", rate) for a, rate in zip(names, miss.rates, strict=False))
        for n, constraint in enumerate(self.constraints, 1):
            yield from ((f"constraint {n}", miss) for miss in _misses(constraint, dyad))
        if self.dyad_type not in (None, dyad_type := dyad.type) or (self.turns and "line" in size):
            yield f"the demand for another type than {dyad_type}", ONE
        elif dyad_type == "RR":
            yield from self._crank_residuals(size)
        if "line" in size:
            yield "the unit length of a normal", dot(size["line"][:2], size["line"][:2]) - ONE

    def _crank_residuals(self, size: dict[str, list[Number]]) -> Iterator[tuple[str, Number]]:
        vectors = self.vectors(size["fixed"], size["moving"])
        for name in vectors.keys() & size.keys():
            for miss in minus(size[name], vectors[name]):
                yield f"the definition of {name}", miss
        for n, turn in self.turns.items():
            arm = self.poses[n].arm(size["fixed"], size["moving"])
            for miss in minus(arm, times(turn, vectors["W"])):
                yield f"the rotation to pose {n + 1}", miss


def _misses(constraint: Constraint, dyad: Dyad) -> list[Number]:
    if dyad.type not in _CONSTRAINTS[constraint.type][1]:
        return [ONE]
    if constraint.type == "crank_length":
        return [dyad.dimensions["length"][0] - constraint.values[0]]
    if constraint.type in ("slider_direction", "moving_line_through"):
        weight = ZERO if constraint.type == "slider_direction" else ONE
        return [dot(dyad.dimensions["line"], [*constraint.values, weight])]
    pivot = constraint.type.partition("_")[0]
    return [dot(line, [*dyad.dimensions[pivot], ONE]) for line in constraint.lines(pivot)]


def read_motion(saved: object) -> Motion:
    task = Table(saved, (*COMMON_KEYS, *LIMIT_KEYS, "poses", *_OWN_KEYS, "sides"))
    task.choice("kind", ("motion",), "motion")
    reader = Reader.of(task)
    poses = task.each("poses", lambda entry: _read_pose(Table(entry, _POSE_KEYS), reader))
    if not poses:
        raise InputError("poses: there are none")
    shared = _with_own(Motion(poses, [], reader.unit), task, "dyad_type", reader)
    if "sides" not in task:
        return shared
    if shared.turns or shared.dyad_type:
        raise InputError("sides: rotations and types belong to each side")

    def side(entry: object) -> Motion:
        return _with_own(shared, Table(entry, ("constraints", "rotations", "type")), "type", reader)

    return replace(shared, sides=tuple(task.each("sides", side, 2)))


def _with_own(shared: Motion, table: Table, type_key: str, reader: Reader) -> Motion:
    own = table.each("constraints", lambda entry: _read_constraint(entry, reader))
    angles = []
    if "rotations" in table:
        count = len(shared.poses)
        angles = table.each("rotations", lambda a: None if a == "free" else reader.angle(a), count)
        if angles[0]:
            raise InputError("rotations: the first is not 0")
    return replace(
        shared,
        constraints=shared.constraints + own,
        turns={n: cos_sin(angle) for n, angle in enumerate(angles) if n and angle is not None},
        dyad_type=table.choice(type_key, DIMENSIONS) if type_key in table else None,
    )


def read_constraints(saved: object) -> list[Constraint]:
    return read_list("constraints", saved, lambda entry: _read_constraint(entry, Reader("deg")))


def _read_pose(pose: Table, reader: Reader) -> Pose:
    given = [key for keys in _ORIENTATIONS for key in keys if key in pose]
    if given not in _ORIENTATIONS:
        raise InputError("expected one of angle, tan_half, or cos and sin")
    if len(given) == 1:
        cos, sin = pose.read(given[0], reader.rotation if "angle" in pose else reader.tan_half)
    else:
        cos, sin = (pose.read(key, reader.number) for key in given)
        square = cos * cos + sin * sin
        if exact(10) * absolute(square - ONE) > ONE:
            raise InputError("the squares of cos and sin do not add up to about 1")
        scale = sqrt(square).inverse() if square - ONE else ONE
        cos, sin = cos * scale, sin * scale
    orders = 2 if "acceleration" in pose else int("velocity" in pose)
    rates = [pose.each(key, reader.number, 3) for key in ("velocity", "acceleration")[:orders]]
    return Pose.at(pose.read("x", reader.number), pose.read("y", reader.number), cos, sin, *rates)


def _read_constraint(saved: object, reader: Reader) -> Constraint:
    name = Table(saved).choice("type", _CONSTRAINTS)
    key = _CONSTRAINTS[name][0]
    if key == "length":
        if (length := Table(saved, ("type", key)).read(key, reader.number)).sign() <= 0:
            raise InputError("length: it is not positive")
        return Constraint(name, [length])
    values = Table(saved, ("type", key)).each(key, reader.number, 3 if key == "line" else 2)
    if key != "point" and not any_nonzero(values[:2]):
        raise InputError(f"{key}: its first two numbers are both zero")
    return Constraint(name, values)
