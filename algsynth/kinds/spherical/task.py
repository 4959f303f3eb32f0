"""The spherical task."""

from dataclasses import dataclass
from typing import ClassVar

from algsynth.model.spatial.task import RotationTask

SPHERICAL_LIMITS = ("proposals", "max_link_ratio", "min_transmission_angle", "full_turn")


@dataclass(frozen=True)
class SphericalTask(RotationTask):
    """Orientations of a body that turns about the origin. Five give finitely many RR dyads.

    >>> SphericalTask.from_dict({"poses": [{"axis": [0, 0, 1], "angle": 90}]}).poses[0].rotation[:3]
    (Real(0), Real(-1), Real(0))
    """

    kind: ClassVar[str] = "spherical"
    keys: ClassVar[tuple[str, ...]] = ("poses", *SPHERICAL_LIMITS)
    has_positions: ClassVar[bool] = False
