"""What the user asks of the four-bars that `solve` proposes."""

import math
from typing import Any, NamedTuple

from algsynth.data.angles import radians
from algsynth.data.fields import Fields, read_numbers
from algsynth.errors import InputError
from algsynth.exact.numbers import read_number
from algsynth.exact.real import Real
from algsynth.model.options import DEFAULT_PROPOSALS

MAX_PROPOSALS = 50
_LARGEST_BOUND = 10**100

Region = tuple[Real, ...]
"""A box: least x, least y, greatest x, greatest y."""


class Limits(NamedTuple):
    proposals: int = DEFAULT_PROPOSALS
    fixed_region: Region | None = None
    moving_region: Region | None = None
    max_link_ratio: float | None = None
    min_transmission_angle: float | None = None
    """In radians."""
    full_turn: bool = False

    @property
    def restricts(self) -> bool:
        return self.full_turn or any(limit is not None for limit in self[1:-1])


NO_LIMITS = Limits()


def read_limits(angle_unit: str, *, proposals: Any, full_turn: Any, **others: Any) -> Limits:
    if type(proposals) is not int or not 0 <= proposals <= MAX_PROPOSALS:
        raise InputError(f"proposals must be a whole number from 0 to {MAX_PROPOSALS}")
    if not isinstance(full_turn, bool):
        raise InputError("full_turn must be true or false")
    given = {key: value for key, value in others.items() if value is not None}
    if not given:
        return Limits(proposals, full_turn=full_turn)
    fields = Fields(given, others)
    return Limits(
        proposals,
        fields.optional("fixed_region", _region),
        fields.optional("moving_region", _region),
        fields.optional("max_link_ratio", _ratio),
        fields.optional("min_transmission_angle", lambda value: _angle(value, angle_unit)),
        full_turn,
    )


def _region(value: Any) -> Region:
    left, bottom, right, top = box = read_numbers(value, 4)
    if float(left) > float(right) or float(bottom) > float(top):
        raise InputError("give the box as least x, least y, greatest x, greatest y")
    if any(abs(bound) > _LARGEST_BOUND for bound in box):
        raise InputError("its bounds must be within 1e100 of the origin")
    return box


def _ratio(value: Any) -> float:
    ratio = float(read_number(value))
    if ratio < 1:
        raise InputError("it is the longest link over the shortest, so it is at least 1")
    return ratio


def _angle(value: Any, unit: str) -> float:
    angle = float(radians(read_number(value), unit))
    if not 0 <= angle <= math.pi / 2:
        right = "pi/2, as the task is in radians" if unit == "rad" else "90 degrees"
        raise InputError(f"it must be from 0 to {right}")
    return angle
