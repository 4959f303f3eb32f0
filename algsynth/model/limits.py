"""What the user asks of a linkage, by a job's options or by a task's keys."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from algsynth.data.angles import radians, read_angle
from algsynth.data.fields import read_numbers
from algsynth.errors import InputError
from algsynth.exact.numbers import read_number, write_number
from algsynth.exact.real import Real
from algsynth.model.options import DEFAULT_PROPOSALS

MAX_PROPOSALS = 50

Region = tuple[Real, ...]
"""A box: least x, least y, greatest x, greatest y."""
_Typed = int | Real | Region


@dataclass(frozen=True)
class Limits:
    """A new limit is a field here, a reader in `_READERS` and a flag in `LimitOptions`."""

    proposals: int = DEFAULT_PROPOSALS
    fixed_region: Region | None = None
    moving_region: Region | None = None
    max_link_ratio: float | None = None
    min_transmission_angle: float | None = None
    """In radians."""
    full_turn: bool = False
    typed: tuple[tuple[str, _Typed], ...] = field(default=(), repr=False, compare=False)
    """Each limit that was given, as it was spelt."""

    def merged(self, given: Mapping[str, object], angle_unit: str) -> Limits:
        """These limits, overridden by those among a task's keys or a job's options."""
        keys = [key for key in _READERS if given.get(key) is not None]
        if not keys:
            return self
        typed = dict(self.typed)
        values: dict[str, Any] = {}
        for key in keys:
            try:
                typed[key], values[key] = _READERS[key](given[key], angle_unit)
            except InputError as error:
                raise error.within(key) from None
        return replace(self, **values, typed=tuple((k, typed[k]) for k in _READERS if k in typed))

    def to_dict(self) -> dict[str, Any]:
        """The keys, or options, that give these limits again. Defaults are left out."""

        def written(value: _Typed) -> object:
            if isinstance(value, tuple):
                return list(map(write_number, value))
            return value if isinstance(value, int) else write_number(value)

        return {k: written(v) for k, v in self.typed if getattr(self, k) != getattr(NO_LIMITS, k)}

    @property
    def restricts(self) -> bool:
        return bool(self.typed) and any(key != "proposals" for key in self.to_dict())

    def admits(self, *, link_ratio: float, transmission: float, full_turn: bool) -> bool:
        """`transmission` is how near the linkage comes to a dead centre, in radians."""
        return (
            (full_turn or not self.full_turn)
            and transmission >= (self.min_transmission_angle or 0)
            and link_ratio <= (self.max_link_ratio or math.inf)
        )

    def admits_pivot(self, pivot: Literal["fixed", "moving"], point: Sequence[Real]) -> bool:
        box = self.fixed_region if pivot == "fixed" else self.moving_region
        return box is None or all(box[axis] <= point[axis] <= box[axis + 2] for axis in (0, 1))

    def require_slack(self) -> None:
        """An optimiser starts strictly inside the limits, so it cannot take the extreme ones."""
        if self.max_link_ratio == 1:
            raise InputError("max_link_ratio: it must be more than 1")
        if self.min_transmission_angle == math.pi / 2:
            raise InputError("min_transmission_angle: it must be under a right angle")


NO_LIMITS = Limits()


def _proposals(value: object, _: str) -> tuple[int, int]:
    if type(value) is not int or not 0 <= value <= MAX_PROPOSALS:
        raise InputError(f"it must be a whole number from 0 to {MAX_PROPOSALS}")
    return value, value


def _switch(value: object, _: str) -> tuple[bool, bool]:
    if not isinstance(value, bool):
        raise InputError("it must be true or false")
    return value, value


def _region(value: object, _: str) -> tuple[Region, Region]:
    left, bottom, right, top = box = read_numbers(value, 4)
    if float(left) > float(right) or float(bottom) > float(top):
        raise InputError("give the box as least x, least y, greatest x, greatest y")
    if any(abs(bound) > 10**100 for bound in box):
        raise InputError("its bounds must be within 1e100 of the origin")
    return box, box


def _ratio(value: object, _: str) -> tuple[Real, float]:
    ratio = read_number(value)
    if float(ratio) < 1:
        raise InputError("it is the longest link over the shortest, so it is at least 1")
    return ratio, float(ratio)


def _angle(value: object, unit: str) -> tuple[Real, float]:
    typed = read_angle(value, unit)
    angle = float(radians(typed, unit))
    if not 0 <= angle <= math.pi / 2:
        right = "pi/2, as the task is in radians" if unit == "rad" else "90 degrees"
        raise InputError(f"it must be from 0 to {right}")
    return typed, angle


# Each takes a value and the unit of angles, and gives the limit as typed and as it is used.
_READERS: dict[str, Callable[[object, str], tuple[_Typed, object]]] = {
    "proposals": _proposals,
    "fixed_region": _region,
    "moving_region": _region,
    "max_link_ratio": _ratio,
    "min_transmission_angle": _angle,
    "full_turn": _switch,
}
