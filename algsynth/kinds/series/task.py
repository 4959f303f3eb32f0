"""The series task: poses for a body on a four-bar that rides on the coupler of another."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar, Unpack

from algsynth.aliases import Json
from algsynth.data.fields import Fields, read_numbers, read_text, unknown
from algsynth.errors import InputError
from algsynth.exact.numbers import write_number
from algsynth.exact.real import Real
from algsynth.geometry.pose import Point, Pose, read_pose
from algsynth.model.limits import LIMIT_KEYS
from algsynth.model.poses import plain_pose, read_plain_poses, read_point, within_range
from algsynth.model.task import CommonKeys, Task, typed_column

DRIVERS = ("first", "second")
PIVOTS = (("A0", "A", "B0", "B"), ("C0", "C", "D0", "D"))
"""For each stage: the driver's fixed and moving joints, then the follower's."""
_OWN_KEYS = ("poses", "track", "moves", "frame", "sweep", "design")
_MOST_TRACKED = 20
_MOST_SWEPT = 200

Moves = tuple[int, ...]
"""The stage, 0 or 1, that makes each move from one pose to the next."""


def _read_driver(value: object) -> int:
    if (name := read_text(value)) not in DRIVERS:
        raise unknown("driver", name, DRIVERS)
    return DRIVERS.index(name)


def _read_frame(value: object, angle_unit: str) -> Pose:
    return plain_pose(read_pose(value, angle_unit))


def _read_sweep(value: object) -> tuple[Real, ...]:
    low, high, count = sweep = within_range(read_numbers(value, 3))
    whole = count.rational is not None and count.rational.q == 1
    if not (low < high and whole and 2 <= count <= _MOST_SWEPT):
        raise InputError(f"give the least x, the greatest x, and a count from 2 to {_MOST_SWEPT}")
    return sweep


def _read_design(table: object) -> dict[str, Point]:
    names = [name for stage in PIVOTS for name in stage]
    fields = Fields(table, names)
    design = {name: fields.read(name, read_point) for name in names}
    for base, pin, other_base, other_pin in PIVOTS:
        for start, end in pairwise((base, pin, other_pin, other_base, base)):
            if design[start] == design[end]:
                raise InputError(f"{start} and {end} coincide, so there is no link between them")
    return design


@dataclass(frozen=True)
class SeriesTask(Task):
    """Poses for two four-bars in series.

    `frame` is the intermediate frame, on the first coupler, at the first pose. `design` holds
    eight pivots at the first pose: the first stage's on the ground, and the second stage's in
    the intermediate frame.
    """

    kind: ClassVar[str] = "series"
    keys: ClassVar[tuple[str, ...]] = (*_OWN_KEYS, *LIMIT_KEYS)

    poses: tuple[Pose, ...]
    track: tuple[Point, ...] = ()
    moves: Moves | None = None
    frame: Pose | None = None
    sweep: tuple[Real, ...] | None = None
    design: dict[str, Point] | None = None

    @classmethod
    def read(cls, fields: Fields, **common: Unpack[CommonKeys]) -> SeriesTask:
        unit = common["angle_unit"]
        task = cls(
            read_plain_poses(fields, unit),
            fields.rows("track", "track point", read_point),
            fields.rows("moves", "move", _read_driver) if "moves" in fields else None,
            fields.optional("frame", lambda value: _read_frame(value, unit)),
            fields.optional("sweep", _read_sweep),
            fields.optional("design", _read_design),
            **common,
        )
        task._check()
        return task

    def _check(self) -> None:
        for number, (before, pose) in enumerate(pairwise(self.poses), 2):
            if pose.coincides_with(before):
                raise InputError(f"pose {number}: it repeats pose {number - 1}, so nothing moves")
        if len(self.track) > _MOST_TRACKED:
            raise InputError(f"track: more than {_MOST_TRACKED} points")
        if self.moves is not None and len(self.moves) != len(self.poses) - 1:
            raise InputError(
                f"moves: {len(self.poses)} poses need {len(self.poses) - 1}, one from each pose to"
                f" the next, not {len(self.moves)}"
            )
        if self.design and self.moves is None:
            raise InputError("design: it needs `moves`, to say which driver makes each move")
        self.limits.require_slack()
        self.limits.refuse(
            proposals="a series task lists its own choice of mechanisms",
            full_turn="the drivers of a series task move in turn, and need not turn fully",
            linkage_type="it names the type of one four-bar, and a series task has two",
        )
        if self.ratio_limit > 1e100:
            raise InputError("max_link_ratio: it must be at most 1e100")

    @property
    def ratio_limit(self) -> float:
        return self.limits.max_link_ratio or 10.0

    @classmethod
    def typed_angles(cls, data: Mapping[str, object]) -> Iterable[object]:
        return typed_column(data["poses"], "angle", 2)

    def to_dict(self) -> Json:
        def written(numbers: Iterable[Real]) -> list[int | float | str]:
            return list(map(write_number, numbers))

        own = {
            "poses": [pose.to_dict() for pose in self.poses],
            "track": list(map(written, self.track)) or None,
            "moves": None if self.moves is None else [DRIVERS[stage] for stage in self.moves],
            "frame": self.frame and self.frame.to_dict(),
            "sweep": self.sweep and written(self.sweep),
            "design": {name: written(at) for name, at in (self.design or {}).items()} or None,
        }
        return super().to_dict() | {key: value for key, value in own.items() if value is not None}
