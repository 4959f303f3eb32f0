"""The verdict on a mechanism with one joint as its driver, and the order of defects."""

from dataclasses import dataclass

from algsynth.data.record import Record

UNDECIDED = "undecided"
DEFECTS = (None, "order", "branch", "circuit", UNDECIDED)
"""From the best to the worst."""


def severity(defect: str | None) -> int:
    """A sort key that puts the defect-free first."""
    return DEFECTS.index(defect)


@dataclass(frozen=True, kw_only=True)
class Drive(Record):
    """What happens when `joint` drives. Angles are in the task's unit.

    `defect` is one of `DEFECTS`. The figures are estimates as good as a float, and each is None
    where the analysis does not give it.
    """

    joint: str
    defect: str | None
    poses_at_fault: list[int] | None = None
    """The fewest poses without which this defect would be gone."""
    dead_centres: list[int] | None = None
    """The poses that are exactly at a dead centre."""
    full_turn: bool | None = None
    inputs: list[float] | None = None
    """The driver's angle or place at each pose."""
    input_limits: list[float | None] | None = None
    """How far the driver can go either way from the first pose. None in it is no limit."""
    input_range: list[float] | None = None
    """The input at the start and at the end of the travel, if there is no defect."""
    transmission_angle: list[float] | None = None
    """Its least and greatest value over that travel. A right angle is best."""
    reason: str | None = None
    poor: bool | None = None
    """With no defect, whether that angle comes within 30 degrees of a dead centre."""
