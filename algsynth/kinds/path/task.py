"""The path task: points for a coupler point to pass through, with any pivots and timing."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Unpack

from algsynth.aliases import Json
from algsynth.data.angles import radians, read_angle
from algsynth.data.fields import Fields, as_list
from algsynth.errors import InputError
from algsynth.exact.numbers import write_number
from algsynth.exact.real import Real
from algsynth.geometry.angle import Angle
from algsynth.geometry.pose import Point
from algsynth.model.limits import LIMIT_KEYS
from algsynth.model.poses import read_point, within_range
from algsynth.model.task import CommonKeys, Task


@dataclass(frozen=True)
class PathTask(Task):
    """Points for a four-bar's coupler to pass through, with any pivots and timing.

    >>> task = PathTask.from_dict({"points": [[0, 0], [1, 2], [3, 3]], "pivots": [[0, 1], [4, 0]]})
    >>> task.freedom
    2
    """

    kind: ClassVar[str] = "path"
    keys: ClassVar[tuple[str, ...]] = (
        "points",
        "pivots",
        "rotations",
        "closed",
        "within",
        *LIMIT_KEYS,
    )

    points: tuple[Point, ...]
    pivots: tuple[Point, ...] = ()
    """A0 and B0, or neither."""
    rotations: tuple[Real, ...] = ()
    """The angle of the crank at A0 at each point, as typed. Only differences matter."""
    closed: bool = False
    """The last point leads back to the first."""

    @classmethod
    def read(cls, fields: Fields, **common: Unpack[CommonKeys]) -> PathTask:
        fields.read("points", as_list)
        points = fields.rows("points", "point", _read_point)
        if not any(point != points[0] for point in points[1:]):
            raise InputError("points: a path needs at least two different points")
        pivots = fields.rows("pivots", "pivot", _read_point)
        if "pivots" in fields and len(pivots) != 2:
            raise InputError(f"pivots: expected the 2 ground pivots A0 and B0, not {len(pivots)}")
        if pivots and pivots[0] == pivots[1]:
            raise InputError("pivots: A0 and B0 coincide, so the linkage would turn as one body")
        unit = common["angle_unit"]
        rotations = fields.rows(
            "rotations", "rotation", lambda value: within_range([read_angle(value, unit)])[0]
        )
        if "rotations" in fields and len(rotations) != len(points):
            raise InputError(
                f"rotations: expected one for each of the {len(points)} points, not"
                f" {len(rotations)}; the first is 0 as a rule"
            )
        closed = fields.optional("closed", _read_switch) or False
        return cls(points, pivots, rotations, closed, **common)

    @cached_property
    def turns(self) -> tuple[Angle, ...]:
        """The crank's turn from the first point to each, if the task is timed."""
        angles = [radians(rotation, self.angle_unit) for rotation in self.rotations]
        return tuple(Angle.of(angle - angles[0]) for angle in angles)

    @property
    def freedom(self) -> int:
        """Unknowns less conditions. At 0 the answer is finite, as a rule."""
        unknowns = (10 if self.rotations else 9) - 2 * len(self.pivots)
        return unknowns - len(self.points) * (2 if self.rotations else 1)

    @classmethod
    def typed_angles(cls, data: Mapping[str, object]) -> Iterable[object]:
        return as_list(data.get("rotations", ()))

    def to_dict(self) -> Json:
        optional = {
            "pivots": [list(map(write_number, pivot)) for pivot in self.pivots],
            "rotations": list(map(write_number, self.rotations)),
            "closed": self.closed,
        }
        points = [list(map(write_number, point)) for point in self.points]
        return super().to_dict() | {"points": points} | {k: v for k, v in optional.items() if v}


def _read_point(value: object) -> Point:
    if isinstance(value, Mapping):
        fields = Fields(value, ("x", "y"))
        x, y = within_range(map(fields.number, "xy"))
        return x, y
    return read_point(value)


def _read_switch(value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError("it must be true or false")
    return value
