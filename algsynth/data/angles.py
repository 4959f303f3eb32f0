"""Typed angles, and the unit that may follow one."""

import re

from algsynth.errors import InputError
from algsynth.exact.functions import DEGREE
from algsynth.exact.limits import MAX_LENGTH, quoted
from algsynth.exact.numbers import holds_pi, read_number
from algsynth.exact.real import Real

ANGLE_UNITS = {"deg": "degrees", "rad": "radians"}
DEGREES, RADIANS = r"[\xb0\xba\u02da]|deg(?:rees?|s)?", r"rad(?:ians?|s)?"

_SUFFIX = re.compile(rf"(?:({DEGREES})|{RADIANS})\s*\Z", re.IGNORECASE)


def radians(angle: Real, unit: str) -> Real:
    """A typed angle in radians. One that holds pi is in radians whatever the unit."""
    return angle if unit == "rad" or holds_pi(angle) else angle * DEGREE


def stated_unit(text: str) -> str | None:
    suffix = _SUFFIX.search(text)
    return None if suffix is None else "deg" if suffix[1] else "rad"


def read_angle(value: object, unit: str) -> Real:
    """An angle as `radians` takes it. Text may end in the task's unit, as in "52.6 deg"."""
    if not isinstance(value, str) or len(value) > MAX_LENGTH:
        return read_number(value)
    stated = stated_unit(value)
    angle = read_number(_SUFFIX.sub("", value) if stated else value)
    if holds_pi(angle):
        if stated == "deg" or (unit == "deg" and re.search(r"180\)?\s*/\s*pi", str(angle.text))):
            raise InputError(
                f"{quoted(value)} is meant in degrees, but an angle that holds pi is in radians"
            )
    elif stated and stated != unit:
        raise InputError(
            f"{quoted(value)} is in {ANGLE_UNITS[stated]}, but the task's angles are in"
            f' {ANGLE_UNITS[unit]}; use one unit, and state it with angle_unit = "{stated}"'
            f" or --angle-unit {stated}"
        )
    return angle


def override_warning(own: str, given: str) -> str:
    return (
        f"Warning: the file gives its angles in {ANGLE_UNITS[own]};"
        f" --angle-unit had them read as {ANGLE_UNITS[given]}."
    )
