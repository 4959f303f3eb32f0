"""When a drive that is free of defects is still poor, and the words that say so.

Each function takes a `transmission_angle` of a result: its least and greatest value over the
travel, or None if the drive has a defect. These are estimates, so "poor" is advice and no proof.
"""

import math
from collections.abc import Iterable, Sequence

GOOD_CLEARANCE = math.radians(30)
# A linkage built to have exactly 30 degrees must not be poor by a rounding error.
_ROUNDING = 1e-9

Angles = Sequence[float] | None


def per_radian(angle_unit: str) -> float:
    return 1.0 if angle_unit == "rad" else math.degrees(1)


def clearance(angles: Angles, angle_unit: str) -> float:
    """How near the transmission angle comes to 0 or to a half turn, which are dead centres."""
    low, high = angles or (0.0, 0.0)
    return max(0.0, min(low, math.pi * per_radian(angle_unit) - high))


def is_poor(angles: Angles, angle_unit: str) -> bool | None:
    if not angles:
        return None
    return clearance(angles, angle_unit) / per_radian(angle_unit) < GOOD_CLEARANCE - _ROUNDING


def poor_remark(angles: Angles, angle_unit: str, subject: str = "It") -> str:
    """Empty unless the drive is poor."""
    if not is_poor(angles, angle_unit):
        return ""
    gap = clearance(angles, angle_unit)
    near = f"comes within {gap:.3g} {angle_unit} of" if gap else "reaches"
    return f"{subject} is poor: it {near} a dead centre."


def all_poor_remark(drives: Iterable[Angles], angle_unit: str, noun: str = "four-bar") -> str:
    """What leads a result whose drives without defects are all poor; empty for any other."""
    best = max(filter(None, drives), key=lambda a: clearance(a, angle_unit), default=None)
    remark = poor_remark(best, angle_unit, "Even the best")
    return remark and f"No {noun} here is good. {remark}"


def series_remarks(
    mechanisms: Iterable[Iterable[Angles]], angle_unit: str
) -> tuple[str, list[str]]:
    """The lead for mechanisms of several stages, and a remark on each, by its worst stage."""
    worst = [
        min(stages, key=lambda angles: clearance(angles, angle_unit) if angles else -1)
        for stages in mechanisms
    ]
    remarks = [poor_remark(a, angle_unit, f"Mechanism {n}") for n, a in enumerate(worst, 1)]
    return all_poor_remark(worst, angle_unit, "mechanism"), remarks
