"""The spatial task."""

from dataclasses import dataclass
from typing import ClassVar

from algsynth.model.spatial.task import RotationTask


@dataclass(frozen=True)
class SpatialTask(RotationTask):
    """Poses of a body in space. Seven give finitely many SS dyads.

    >>> pose = {"position": [1, 0, 2], "quaternion": [1, 0, 0, 0]}
    >>> SpatialTask.from_dict({"poses": [pose]}).poses[0].position
    (Real(1), Real(0), Real(2))
    """

    kind: ClassVar[str] = "spatial"
    keys: ClassVar[tuple[str, ...]] = ("poses",)
    has_positions: ClassVar[bool] = True
