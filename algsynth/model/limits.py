"""What the user asks of a linkage, by a job's options or by a task's keys."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import TYPE_CHECKING, Literal, NamedTuple

from algsynth.aliases import Json, Scalar
from algsynth.data.angles import radians, read_angle
from algsynth.data.fields import Fields, as_list, read_numbers, require_sizes, unknown
from algsynth.errors import InputError
from algsynth.exact.numbers import read_number, write_number
from algsynth.exact.real import Real
from algsynth.model.options import DEFAULT_PROPOSALS

if TYPE_CHECKING:
    from algsynth.analysis.fourbar.proved import DyadDrive, FourBar
    from algsynth.analysis.fourbar.qualities import Qualities

MAX_PROPOSALS = 50
LINKAGE_TYPES = {
    "4R": ({"RR"},),
    "crank-rocker": ({"RR"},),
    "double-crank": ({"RR"},),
    "slider-crank": ({"RR", "PR"},),
    "inverted-slider-crank": ({"RR", "RP"},),
    "double-slider": ({"PR"}, {"RP"}, {"PR", "RP"}),
}
"""The types of dyad that make each."""
_SHORTEST = {"crank-rocker": ("input", "ground"), "double-crank": ("ground", "input")}
"""Where the driver turns fully, which of these two links is the shorter settles the class."""
_RANGED = ("all", "input", "coupler", "output", "ground")

Region = tuple[Real, ...]
"""A box: least x, least y, greatest x, greatest y."""
_Ranges = tuple[tuple[str, tuple[Real | None, ...]], ...]
_Typed = int | str | Real | Region | _Ranges


class LengthRange(NamedTuple):
    link: str
    """One of `qualities.LINKS`, or "all"."""
    least: float
    most: float


class Leeway(NamedTuple):
    """How far a pose or a point may move, as typed: in x and in y, and in the task's angle unit."""

    length: Real
    angle: Real | None = None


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
    linkage_type: str | None = None
    link_lengths: tuple[LengthRange, ...] = ()
    within: Leeway | None = None
    """Not a limit on the linkage, but on how far the task may give way."""
    typed: tuple[tuple[str, _Typed], ...] = field(default=(), repr=False, compare=False)
    """Each limit that was given, as it was spelt."""

    def merged(self, given: Mapping[str, object], angle_unit: str) -> Limits:
        """These limits, overridden by those among a task's keys or a job's options."""
        keys = [key for key in _READERS if given.get(key) is not None] if given else []
        if not keys:
            return self
        typed = dict(self.typed)
        values = {}
        for key in keys:
            try:
                typed[key], values[key] = _READERS[key](given[key], angle_unit)
            except InputError as error:
                raise error.within(key) from None
        spelt = tuple((key, typed[key]) for key in _READERS if key in typed)
        return replace(self, **values, typed=spelt)  # type: ignore[arg-type]

    def without(self, *keys: str) -> Limits:
        defaults = {key: getattr(NO_LIMITS, key) for key in keys}
        return replace(self, **defaults, typed=tuple(e for e in self.typed if e[0] not in keys))

    def to_dict(self) -> Json:
        """The keys, or options, that give these limits again. Defaults are left out."""
        return {k: _written(v) for k, v in self.typed if getattr(self, k) != getattr(NO_LIMITS, k)}

    def typed_number(self, key: str) -> Real | None:
        value = dict(self.typed).get(key)
        return value if isinstance(value, Real) else None

    @property
    def restricts(self) -> bool:
        return bool(self.typed) and any(k not in ("proposals", "within") for k in self.to_dict())

    def refuse(self, **reasons: str) -> None:
        """Each keyword is a limit that has no meaning here, and the reason to give for that."""
        given = self.to_dict()
        for key, reason in reasons.items():
            if key in given:
                raise InputError(f"{key}: {reason}")

    @property
    def needs_full_turn(self) -> bool:
        return self.full_turn or self.linkage_type in _SHORTEST

    def admits_dyads(self, first: str, second: str) -> bool:
        """Whether dyads of these types make the wanted type, with every link that has a range."""
        types = (first, second)
        present = {
            "input": first == "RR",
            "output": second == "RR",
            "ground": "PR" not in types,
            "coupler": "RP" not in types,
        }
        wanted = not self.linkage_type or set(types) in LINKAGE_TYPES[self.linkage_type]
        return wanted and all(present.get(link, True) for link, _, _ in self.link_lengths)

    def admits_pivot(self, pivot: Literal["fixed", "moving"], point: Sequence[Real]) -> bool:
        box = self.fixed_region if pivot == "fixed" else self.moving_region
        return box is None or all(box[axis] <= point[axis] <= box[axis + 2] for axis in (0, 1))

    def qualities(self, fourbar: FourBar, drive: DyadDrive) -> Qualities:
        """Of a usable drive: over the whole turn if one is demanded, else over its travel."""
        from algsynth.analysis.fourbar.qualities import Qualities

        return Qualities.of(fourbar, drive, whole_turn=self.needs_full_turn)

    def admits(self, linkage: Qualities) -> bool:
        """For one linkage. Its pivots are compared exactly, which can raise UndecidedError."""
        return (
            self.admits_dyads(*linkage.dyads)
            and (linkage.full_turn or not self.needs_full_turn)
            and all(value >= least for value, least, _ in self._floors(linkage))
            and all(self.admits_pivot("fixed", point) for point in linkage.fixed)
            and all(self.admits_pivot("moving", point) for point in linkage.moving)
        )

    def slack(self, linkages: Qualities, size: float = 1.0) -> list[Scalar]:
        """For an optimiser: a smooth float or array for each bound, not negative where it is kept.

        Each is in radians, or a share of a length: the bound's own, or `size` for a region.
        The types of the dyads and `needs_full_turn` are not among them.
        """
        found = [(value - least) / unit for value, least, unit in self._floors(linkages)]
        boxes = (self.fixed_region, linkages.fixed), (self.moving_region, linkages.moving)
        for box, points in boxes:
            if box:
                for point, axis in product(points, (0, 1)):
                    least, value, most = float(box[axis]), point[axis], float(box[axis + 2])
                    found += [(value - least) / size, (most - value) / size]
        return found

    def shortfall(self, linkages: Qualities, size: float = 1.0) -> Scalar:
        """For a search in floats: 0 within every limit, and more the further beyond them."""
        import numpy as np

        short = sum(np.log1p(np.maximum(-slack, 0)) for slack in self.slack(linkages, size))
        stops = np.logical_not(linkages.full_turn) & self.needs_full_turn
        return short + stops + (0 if self.admits_dyads(*linkages.dyads) else math.inf)

    def merit(self, linkages: Qualities, size: float) -> Scalar:
        """The score, less a steep charge for missing a limit, which a closer look may yet meet."""
        import numpy as np

        from algsynth.analysis.fourbar.qualities import score

        short = self.shortfall(linkages, size)
        # Pivots on the edge of a region may be a rounding error beyond it.
        charge = np.where(short > 1e-9, 1 + short, 0)
        return score(linkages.transmission, linkages.link_ratio) - charge

    def _floors(self, linkage: Qualities) -> Iterator[tuple[Scalar, Scalar, Scalar]]:
        """A value, the least that it may be, and a unit for their difference."""
        if self.min_transmission_angle:
            yield linkage.transmission, self.min_transmission_angle, 1
        if self.max_link_ratio:
            yield self.max_link_ratio, linkage.link_ratio, self.max_link_ratio
        for link, least, most in self.link_lengths:
            for name, length in linkage.lengths.items():
                if link in (name, "all"):
                    yield from [(length, least, least)] if least else ()
                    yield from [(most, length, most)] if most < math.inf else ()
        if self.linkage_type in _SHORTEST and linkage.dyads == ("RR", "RR"):
            shorter, longer = (linkage.lengths[name] for name in _SHORTEST[self.linkage_type])
            yield longer, shorter, longer + shorter

    def require_slack(self) -> None:
        """An optimiser starts strictly inside the limits, so it cannot take the extreme ones."""
        if self.max_link_ratio == 1:
            raise InputError("max_link_ratio: it must be more than 1")
        if self.min_transmission_angle == math.pi / 2:
            raise InputError("min_transmission_angle: it must be under a right angle")


NO_LIMITS = Limits()


def _written(value: _Typed | tuple[Real | None, ...] | None) -> object:
    if isinstance(value, tuple):
        if isinstance(value[0], tuple):
            return {link: _written(bounds) for link, bounds in value}
        return list(map(_written, value))
    return value if value is None or isinstance(value, int | str) else write_number(value)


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


def _linkage_type(value: object, _: str) -> tuple[str, str]:
    spellings = {name.lower(): name for name in LINKAGE_TYPES} | {"rrrr": "4R", "four-bar": "4R"}
    if not isinstance(value, str) or value.lower() not in spellings:
        raise unknown("type", value, LINKAGE_TYPES)
    return spellings[value.lower()], spellings[value.lower()]


def _lengths(value: object, _: str) -> tuple[_Ranges, tuple[LengthRange, ...]]:
    """From [least, most], a table of those by link, or text such as "1:10,ground=4:"."""
    if isinstance(value, str):
        entries = [entry.rpartition("=") for entry in value.split(",")]
        if any(bounds.count(":") != 1 for _, _, bounds in entries):
            raise InputError("give LEAST:MOST, or ranges by link such as input=1:3,ground=5:")
        value = {
            link.strip() or "all": [bound.strip() or None for bound in bounds.split(":")]
            for link, _, bounds in entries
        }
        if len(value) < len(entries):
            raise InputError("a link has two ranges")
    fields = Fields(value if isinstance(value, Mapping) else {"all": value}, _RANGED)
    typed = tuple((link, fields.read(link, _range)) for link in _RANGED if link in fields)
    ranges = tuple(
        LengthRange(link, float(least or 0), math.inf if most is None else float(most))
        for link, (least, most) in typed
    )
    if not ranges:
        raise InputError("it holds no range")
    if ranges[0].link == "all":
        for link, least, most in ranges[1:]:
            if least > ranges[0].most or most < ranges[0].least:
                raise InputError(f"{link}: its range lies outside that of all links")
    return typed, ranges


def _range(value: object) -> tuple[Real | None, ...]:
    bounds = tuple(None if bound is None else read_number(bound) for bound in as_list(value))
    if len(bounds) != 2 or all(bound is None for bound in bounds):
        raise InputError("give the least and the greatest length")
    least, most = bounds
    require_sizes([bound for bound in bounds if bound is not None])
    if most is not None and not float(least or 0) < float(most):
        raise InputError("the least length must be under the greatest")
    return bounds


def _within(value: object, unit: str) -> tuple[Region, Leeway]:
    if isinstance(value, str):
        value = value.split(",")
    is_list = isinstance(value, Sequence) or bool(getattr(value, "ndim", 0))
    entries = as_list(value) if is_list else [value]
    if len(entries) not in (1, 2):
        raise InputError("give LENGTH,ANGLE such as 0.1,3")
    typed = (read_number(entries[0]), *(read_angle(angle, unit) for angle in entries[1:]))
    require_sizes(typed)
    return typed, Leeway(*typed)


# Each takes a value and the unit of angles, and gives the limit as typed and as it is used.
_READERS: dict[str, Callable[[object, str], tuple[_Typed, object]]] = {
    "proposals": _proposals,
    "fixed_region": _region,
    "moving_region": _region,
    "max_link_ratio": _ratio,
    "min_transmission_angle": _angle,
    "full_turn": _switch,
    "linkage_type": _linkage_type,
    "link_lengths": _lengths,
    "within": _within,
}
LIMIT_KEYS = tuple(key for key in _READERS if key != "within")
"""For a task's `keys`. A kind that has zones adds "within"."""
