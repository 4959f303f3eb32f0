"""The base of spherical and spatial tasks."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import ClassVar, Self, Unpack

from algsynth.aliases import Json
from algsynth.data.fields import Fields, as_list, as_table
from algsynth.errors import InputError
from algsynth.exact.rounding import rounded_up
from algsynth.geometry.rotation import SpatialPose, read_spatial_pose
from algsynth.geometry.spatial.equations import DyadEquations
from algsynth.model.poses import within_range
from algsynth.model.task import CommonKeys, Task

MAX_POSES = 60


@dataclass(frozen=True)
class RotationTask(Task):
    """Poses whose rotations are about any axes."""

    has_positions: ClassVar[bool]

    poses: tuple[SpatialPose, ...]

    @classmethod
    def read(cls, fields: Fields, **common: Unpack[CommonKeys]) -> Self:
        def read_pose(table: object) -> SpatialPose:
            pose = read_spatial_pose(table, common["angle_unit"])
            if cls.has_positions and "position" not in pose.typed:
                raise InputError(
                    "'position' is missing; for rotations alone, the kind is spherical"
                )
            within_range(pose.position)
            if not cls.has_positions and any(pose.position):
                raise InputError(
                    'a spherical pose has no position; with one, write kind = "spatial"'
                )
            return pose

        if len(fields.optional("poses", as_list) or ()) > MAX_POSES:
            raise InputError(f"poses: a {cls.kind} task has at most {MAX_POSES}")
        if not (poses := fields.rows("poses", "pose", read_pose)):
            raise InputError("poses: the task has none")
        return cls(poses, reading=tuple(_corrections(poses)), **common)

    @classmethod
    def typed_angles(cls, data: Mapping[str, object]) -> Iterable[object]:
        for pose in map(as_table, as_list(data["poses"])):
            yield from [pose["angle"]] if "angle" in pose else as_list(pose.get("euler", ()))

    def equations(self) -> DyadEquations:
        return DyadEquations(self.poses, spherical=not self.has_positions)

    def to_dict(self) -> Json:
        return super().to_dict() | {"poses": [pose.to_dict() for pose in self.poses]}


def _corrections(poses: tuple[SpatialPose, ...]) -> Iterator[str]:
    if moved := {n: gap for n, pose in enumerate(poses, 1) if (gap := pose.correction)}:
        which = f"pose{'s' * (len(moved) > 1)} {', '.join(map(str, moved))}"
        yield (
            f"Not exactly orthogonal: the matrix of {which}. Each was replaced by the exact"
            " rotation of its best-fitting quaternion, which is the nearest rotation to second"
            f" order. No entry moved by more than {rounded_up(max(moved.values()), 2):.2g}."
        )
