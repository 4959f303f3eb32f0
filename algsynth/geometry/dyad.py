"""Dyads: exact ones for proofs, and rounded ones for people.

`fixed` and a PR dyad's `line` are in the ground frame; `moving` and an RP dyad's `line` are in
the body frame.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import ClassVar

from algsynth.aliases import Json
from algsynth.data.record import Record
from algsynth.exact.functions import sqrt
from algsynth.exact.real import Real
from algsynth.exact.rounding import FLOAT_RANGE, Rounded, enclosure, json_number, rounded
from algsynth.geometry.plane import Vector, as_pair, minus
from algsynth.geometry.pose import Point, Pose
from algsynth.kernels.design_equation import pr_coordinates, rp_coordinates, rr_coordinates
from algsynth.kernels.mobility import direction_to_ground, line_to_link

Line = tuple[Real, Real, Real]
DYAD_TYPES = ("RR", "PR", "RP", "PP")


@dataclass(frozen=True)
class ExactRR:
    """A crank: the body point `moving` stays on a circle about `fixed`."""

    type: ClassVar[str] = "RR"
    fixed: Point
    moving: Point
    length_squared: Real
    multiplicity: int = 1


@dataclass(frozen=True)
class ExactPR:
    """A slider: the body point `moving` stays on the ground `line`, whose normal has any length."""

    type: ClassVar[str] = "PR"
    moving: Point
    line: Line
    multiplicity: int = 1


@dataclass(frozen=True)
class ExactRP:
    """A swinging block: the body `line`, whose normal has any length, passes through `fixed`."""

    type: ClassVar[str] = "RP"
    fixed: Point
    line: Line
    multiplicity: int = 1


ExactDyad = ExactRR | ExactPR | ExactRP


@dataclass(frozen=True)
class Dyad(Record):
    """A dyad in floats, or in mpmath numbers when `digits` is set. A line has a unit normal."""

    type: str
    fixed: tuple[Rounded, ...] | None = None
    moving: tuple[Rounded, ...] | None = None
    line: tuple[Rounded, ...] | None = None
    length: Rounded = None
    multiplicity: int = 1
    note: str | None = None
    nearest: Json | None = None
    """For a crank that is nearly a slider or swinging block: that dyad and its error, roughly."""
    minimal_polynomials: Json | None = None
    digits: int | None = field(default=None, repr=False)
    side: int | None = None
    W: tuple[Rounded, ...] | None = None
    """From the fixed pivot to the moving one, in the ground frame at the first pose."""
    Z: tuple[Rounded, ...] | None = None
    """From there to the body's origin. Only the cranks of a task in standard form have these."""

    @property
    def enclosures(self) -> Json:
        """Proved lower and upper bounds on each dimension."""
        return self._each_number(enclosure)

    def _each_number(self, convert: Callable[[Rounded, int | None], object]) -> Json:
        values = {
            "fixed": self.fixed,
            "moving": self.moving,
            "line": self.line,
            "length": self.length,
        }
        if self.W:
            values |= {"W": self.W, "Z": self.Z}
        return each_number(values, convert, self.digits)

    def sort_key(self) -> tuple[Rounded, ...]:
        numbers = (self.length or 0, *(self.fixed or ()), *(self.moving or ()), *(self.line or ()))
        return DYAD_TYPES.index(self.type), *(map(_comparable, numbers) if self.digits else numbers)

    def to_dict(self) -> Json:
        return super().to_dict() | self._each_number(json_number) | {"enclosures": self.enclosures}


def each_number(
    dimensions: Mapping[str, Rounded | tuple[Rounded, ...] | None],
    convert: Callable[[Rounded, int | None], object],
    digits: int | None,
) -> Json:
    """The dimensions that a dyad has, with each of their numbers converted."""
    return {
        name: [convert(v, digits) for v in value]
        if isinstance(value, tuple)
        else convert(value, digits)
        for name, value in dimensions.items()
        if value is not None
    }


def _comparable(value: Rounded) -> Rounded:
    """A float where one will do, so that the order does not depend on the digits asked for."""
    return float(value) if FLOAT_RANGE[0] < abs(value) < FLOAT_RANGE[1] else value


def parts(dyad: ExactDyad) -> dict[str, tuple[Real, ...]]:
    """The two that it has of "fixed", "moving" and "line"."""
    if isinstance(dyad, ExactRR):
        return {"fixed": dyad.fixed, "moving": dyad.moving}
    if isinstance(dyad, ExactPR):
        return {"moving": dyad.moving, "line": dyad.line}
    return {"fixed": dyad.fixed, "line": dyad.line}


def unit_line(line: Line) -> Line:
    """The same line with a unit normal whose first non-zero component is positive."""
    a, b, c = line
    norm = sqrt(a * a + b * b) * (a.sign() or b.sign())
    return a / norm, b / norm, c / norm


def round_dyad(dyad: ExactDyad, digits: int | None = None) -> Dyad:
    def numbers(values: tuple[Real, ...]) -> tuple[Rounded, ...]:
        return tuple(rounded(value, digits) for value in values)

    return Dyad(
        dyad.type,
        fixed=None if isinstance(dyad, ExactPR) else numbers(dyad.fixed),
        moving=None if isinstance(dyad, ExactRP) else numbers(dyad.moving),
        line=None if isinstance(dyad, ExactRR) else numbers(unit_line(dyad.line)),
        length=rounded(sqrt(dyad.length_squared), digits) if isinstance(dyad, ExactRR) else None,
        multiplicity=dyad.multiplicity,
        digits=digits,
    )


def crank(fixed: complex, moving: complex, length: float) -> Dyad:
    return Dyad("RR", as_pair(fixed), as_pair(moving), length=float(length))


def sliding(dyad_type: str, pivot: complex, normal: complex, offset: float) -> Dyad:
    """A PR or RP dyad, its line scaled as those of `solve` are."""
    size = abs(normal) * (1 if as_pair(normal) > (0, 0) else -1)
    line = (*as_pair(normal / size), float(offset / size) + 0.0)
    if dyad_type == "PR":
        return Dyad("PR", moving=as_pair(pivot), line=line)
    return Dyad("RP", fixed=as_pair(pivot), line=line)


def joint(dyad: ExactDyad, pose: Pose) -> Vector:
    """Where the dyad bears on the body, in the ground frame."""
    return dyad.fixed if isinstance(dyad, ExactRP) else pose.to_ground(dyad.moving)


def reaction(dyad: ExactDyad, pose: Pose) -> Vector:
    """The direction of the one force that the dyad can carry: along a crank, across a slide."""
    if isinstance(dyad, ExactRR):
        return minus(joint(dyad, pose), dyad.fixed)
    normal = dyad.line[:2]
    if isinstance(dyad, ExactPR):
        return normal
    return tuple(direction_to_ground(pose.terms, normal))


def standard_vectors(dyad: ExactRR, pose: Pose) -> tuple[Vector, Vector]:
    """The textbooks' W and Z: from the fixed pivot to the moving one, and on to the origin."""
    return reaction(dyad, pose), minus((pose.x, pose.y), joint(dyad, pose))


def seen_from(pose: Pose, dyad: ExactDyad) -> ExactDyad:
    """The same dyad, with the body's frame at `pose` as the ground frame."""
    if isinstance(dyad, ExactRR):
        return ExactRR(pose.to_body(dyad.fixed), dyad.moving, dyad.length_squared)
    if isinstance(dyad, ExactRP):
        return ExactRP(pose.to_body(dyad.fixed), dyad.line)
    return ExactPR(dyad.moving, line_to_link(pose.terms, dyad.line))


def coordinates(dyad: ExactDyad) -> Vector:
    """The dyad's coordinates P in the design equation."""
    if isinstance(dyad, ExactRR):
        *rest, constant = rr_coordinates(*dyad.fixed, *dyad.moving, 0)
        return *rest, constant + dyad.length_squared
    if isinstance(dyad, ExactPR):
        return tuple(pr_coordinates(*dyad.moving, *dyad.line))
    return tuple(rp_coordinates(*dyad.fixed, *dyad.line))
