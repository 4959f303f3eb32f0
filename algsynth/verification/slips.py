"""The slip that any kind with angles can make: degrees for radians, or the reverse."""

from algsynth.data.angles import ANGLE_UNITS
from algsynth.verification.result import Slip


def other_unit(unit: str) -> str:
    return "rad" if unit == "deg" else "deg"


def unit_slip(unit: str) -> Slip:
    """For a task whose angles are in `unit`."""
    taken, true = ANGLE_UNITS[other_unit(unit)], ANGLE_UNITS[unit]
    return Slip("angle_unit", f"the task's angles are taken for {taken}; they are {true}")
