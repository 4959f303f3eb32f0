"""The function task: outputs for a linkage to give at its inputs, as pairs or as a formula.

The input link turns about the origin. A four-bar's output link turns about (ground, 0); a
slider-crank's output is the x coordinate of a slider that runs parallel to the x axis.

On a sphere the input link turns about the z axis, and the output link about that axis turned about
y by the ground's arc. Each angle is right-handed from the plane of the two axes.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Integral, Number
from typing import ClassVar, Unpack

from algsynth.aliases import Json
from algsynth.data.angles import radians
from algsynth.data.fields import Fields, as_list, read_text, unknown
from algsynth.errors import InputError, UndecidedError
from algsynth.exact.context import work_budget
from algsynth.exact.functions import DEGREE, PI
from algsynth.exact.limits import quoted
from algsynth.exact.numbers import read_number, write_number
from algsynth.exact.real import ONE, Real
from algsynth.geometry.angle import HALF_TURN, Angle, InputOutputPair, Travel
from algsynth.geometry.pose import from_tan_half
from algsynth.kinds.function.formula import Formula
from algsynth.kinds.function.quick_return import request
from algsynth.kinds.function.quick_return.request import QuickReturn
from algsynth.model.limits import LIMIT_KEYS
from algsynth.model.task import CommonKeys, Task, typed_column

LINKAGES = ("four-bar", "slider-crank", "spherical")
OFFSETS = ("input_offset", "output_offset")
_RANGES = ("x", "y", "input_range", "output_range")
_TARGET_KEYS = ("function", *_RANGES, "precision_points")
_MOST_POINTS = 100
_MOST_SPHERICAL_PAIRS = 60
# Fits, figures and errors are in floats, which must hold a length's eighth power, and an angle to a
# small part of a degree.
LARGEST_LENGTH, _LARGEST_ANGLE = 10**30, 10**9

Range = tuple[Real, ...]


def _require_size(key: str, value: Real, *, angle: bool = False, span: bool = False) -> Real:
    largest = _LARGEST_ANGLE if angle else LARGEST_LENGTH
    size = abs(float(value))
    if size > float(largest):
        raise InputError(f"{key}: it is beyond {largest:.0e}")
    if span and size < 1 / LARGEST_LENGTH:
        raise InputError(f"{key}: it spans less than {1 / LARGEST_LENGTH:.0e}")
    return value


def _read_tangent(value: object) -> Real | None:
    infinite = str(value).strip().lower().lstrip("+-") in ("inf", "infinity")
    return None if infinite else read_number(value)


def _read_pair(table: object, angle_unit: str, *, slider: bool) -> InputOutputPair:
    is_row = isinstance(table, list | tuple) or getattr(table, "ndim", 0) > 0
    if is_row and isinstance(table, Collection):
        if len(table) != 2:
            raise InputError(f"expected 2 numbers, an input and an output, not {len(table)}")
        table = dict(zip(("input", "output"), table, strict=True))
    fields = Fields(table, ("input", "output", "u") if slider else ("input", "output", "u", "v"))
    typed: dict[str, Real | None] = {}

    def angle(key: str, tangent_key: str) -> Angle:
        if (key in fields) == (tangent_key in fields):
            problem = "is given twice" if key in fields else "is missing"
            raise InputError(f"the {key} {problem}: give one of {key} and {tangent_key}")
        if key in fields:
            typed[key] = value = _require_size(key, fields.angle(key, angle_unit), angle=True)
            return Angle.of(radians(value, angle_unit))
        typed[tangent_key] = tangent = fields.read(tangent_key, _read_tangent)
        return HALF_TURN if tangent is None else Angle.along(*from_tan_half(tangent))

    driven = angle("input", "u")
    if not slider:
        return InputOutputPair(driven, angle("output", "v"), typed)
    typed["output"] = position = _require_size("output", fields.number("output"))
    return InputOutputPair(driven, Travel(position), typed)


@dataclass(frozen=True)
class WantedFunction:
    """A function to generate. `x` maps onto `input_range`, and `y` onto `output_range`.

    The ranges are as typed. Without `y`, the function's values at the ends of `x` are used.
    """

    formula: Formula
    x: Range
    input_range: Range
    output_range: Range
    y: Range | None = None
    precision_points: tuple[Real, ...] = ()
    point_count: int | None = None
    """How many Chebyshev points, if `precision_points` was typed as a count."""

    @property
    def values(self) -> Range:
        """The two values of the function that map onto the ends of the output range."""
        return self.y or tuple(map(self.formula.exact, self.x))

    def to_dict(self) -> Json:
        values = self.x, self.y, self.input_range, self.output_range, self.precision_points
        lists = zip(_TARGET_KEYS[1:], values, strict=True)
        numbers = {key: list(map(write_number, value)) for key, value in lists if value}
        count = {"precision_points": self.point_count} if self.point_count else {}
        return {"function": self.formula.text, **numbers, **count}


def _read_target(fields: Fields, angle_unit: str, *, slider: bool) -> WantedFunction:
    angles = ("input_range",) if slider else ("input_range", "output_range")
    ranges = {
        key: fields.angles(key, 2, angle_unit) if key in angles else fields.numbers(key, 2)
        for key in _RANGES
        if key != "y" or key in fields
    }
    for key, ends in ranges.items():
        start, end = (radians(value, angle_unit) if key in angles else value for value in ends)
        if start == end:
            raise InputError(f"{key}: its two ends are equal")
        for value in ends:
            _require_size(key, value, angle=key in angles)
        _require_size(key, end - start, span=True)
    count = _point_count(fields.table.get("precision_points"))
    points = () if count else fields.rows("precision_points", "precision point", read_number)
    start, end = ranges["x"]
    for number, point in enumerate(points, 1):
        if (point - start) * (point - end) > 0:
            raise InputError(f"precision point {number}: it is outside the range of x")

    def read_formula(value: object) -> Formula:
        formula = Formula.parse(read_text(value))
        if "x" not in formula.tree.names():
            raise InputError(f"{quoted(formula.text)} is constant: it does not hold x")
        rise = formula.exact(end) - formula.exact(start)
        formula.require_defined(start, end)
        if "y" not in ranges and not _is_proved_non_zero(rise):
            raise InputError(
                f"{quoted(formula.text)} has the same value at both ends of x; unless it is"
                " constant, add y = [first, last], the values that map onto output_range"
            )
        return formula

    formula = fields.read("function", read_formula)
    return WantedFunction(formula, precision_points=points, point_count=count, **ranges)


def _point_count(value: object) -> int | None:
    if not isinstance(value, Number):
        return None
    if (
        isinstance(value, bool)
        or not isinstance(value, Integral)
        or not 0 < int(value) <= _MOST_POINTS
    ):
        raise InputError(
            f"precision_points: give a whole number from 1 to {_MOST_POINTS}, or a list of x values"
        )
    return int(value)


def _is_proved_non_zero(value: Real) -> bool:
    try:
        with work_budget(4):
            return bool(value)
    except UndecidedError:
        return False


def _read_free(value: object) -> tuple[str, ...]:
    names = [read_text(name) for name in as_list(value)]
    for name in names:
        if name not in OFFSETS:
            raise unknown("offset", name, OFFSETS)
    return tuple(name for name in OFFSETS if name in names)


def _first_given(fields: Fields, *keys: str) -> str | None:
    return next((key for key in keys if key in fields), None)


@dataclass(frozen=True)
class FunctionTask(Task):
    """An output that is to follow an input.

    One of `pairs`, `target` and `quick_return` is set. `ground` is as typed, even negative. A
    spherical linkage has `ground_arc` in its place, without which the ground is an unknown.
    """

    kind: ClassVar[str] = "function"
    keys: ClassVar[tuple[str, ...]] = (
        "linkage",
        "ground",
        "free",
        "pairs",
        *_TARGET_KEYS,
        *request.KEYS,
        *LIMIT_KEYS,
    )

    pairs: tuple[InputOutputPair, ...] = ()
    target: WantedFunction | None = None
    linkage: str = "four-bar"
    ground: Real = field(default_factory=lambda: ONE)
    free: tuple[str, ...] = ()
    quick_return: QuickReturn | None = None
    ground_arc: Real | None = None

    @classmethod
    def read(cls, fields: Fields, **common: Unpack[CommonKeys]) -> FunctionTask:
        sliding = "stroke" in fields or common["limits"].linkage_type == "slider-crank"
        linkage = fields.choice("linkage", LINKAGES, LINKAGES[sliding])
        slider, unit = linkage == "slider-crank", common["angle_unit"]
        spherical = linkage == "spherical"
        if spherical and (extra := _first_given(fields, *request.KEYS, *LIMIT_KEYS)):
            raise InputError(f"{extra}: it is for planar linkages, and not for a spherical one")
        if own := _first_given(fields, *request.KEYS):
            if extra := _first_given(fields, "pairs", "free", *_TARGET_KEYS):
                raise InputError(f"{own}: it is for a quick-return task, which has no {extra}")
            wanted = QuickReturn.read(fields, unit, slider=slider)
            ground = wanted.lengths.get("ground", ONE)
            return cls(linkage=linkage, ground=ground, quick_return=wanted, **common).limited({})
        pairs = fields.rows("pairs", "pair", lambda table: _read_pair(table, unit, slider=slider))
        if "pairs" in fields:
            if extra := _first_given(fields, *_TARGET_KEYS):
                raise InputError(f"{extra}: give either pairs, or a function with its ranges")
            if not pairs:
                raise InputError("pairs: the task has none")
        elif "function" not in fields:
            raise InputError(
                "give either pairs, or function, x, input_range and output_range;"
                " or else time_ratio, with swing or stroke"
            )
        task = cls(
            pairs,
            None if pairs else _read_target(fields, unit, slider=slider),
            linkage,
            fields.number("ground") if "ground" in fields and not spherical else ONE,
            fields.optional("free", _read_free) or (),
            ground_arc=fields.angle("ground", unit) if "ground" in fields and spherical else None,
            **common,
        )
        if slider and "ground" in fields:
            raise InputError("ground: a slider-crank has no ground link; its outputs set its size")
        task._check()
        return task

    def _check(self) -> None:
        if self.spherical:
            self._check_spherical()
        if not self.ground:
            raise InputError("ground: it cannot be zero, or the two pivots would coincide")
        _require_size("ground", self.ground, span=True)
        if self.slider and self.free:
            raise InputError("free: only a four-bar can have free offsets")
        self.limits.require_slack()
        fixed = "a function task sets its own pivots; link_lengths bounds its links"
        self.limits.refuse(fixed_region=fixed, moving_region=fixed)
        wanted = self.limits.linkage_type
        if not self.limits.admits_dyads("RR", "PR" if self.slider else "RR"):
            key = "link_lengths" if wanted in (None, self.linkage) else "linkage_type"
            raise InputError(f"{key}: it does not suit the task's linkage, a {self.linkage}")
        if self.quick_return and wanted == "double-crank":
            raise InputError("linkage_type: a quick-return four-bar is a crank-rocker")
        if (self.limits.max_link_ratio or 0) > 10**6:
            raise InputError("max_link_ratio: it must be at most a million")

    def _check_spherical(self) -> None:
        if self.ground_arc is not None and not 0 < radians(self.ground_arc, self.angle_unit) < PI:
            raise InputError(
                "ground: it is the arc between the fixed axes: more than 0, and under a half turn"
            )
        if self.free and self.ground_arc is None:
            raise InputError(
                "free: a spherical linkage with free offsets needs its ground, as an arc"
            )
        if len(self.pairs) > _MOST_SPHERICAL_PAIRS:
            raise InputError(f"pairs: a spherical linkage takes at most {_MOST_SPHERICAL_PAIRS}")

    @property
    def spherical(self) -> bool:
        return self.linkage == "spherical"

    @property
    def slider(self) -> bool:
        return self.linkage == "slider-crank"

    @property
    def unknowns(self) -> int:
        """So many pairs make a finite answer, as a rule."""
        return 3 + len(self.free) + (self.spherical and self.ground_arc is None)

    @property
    def unit(self) -> Real:
        """The task's unit of angle, in radians."""
        return DEGREE if self.angle_unit == "deg" else ONE

    @property
    def output_unit(self) -> Real:
        return ONE if self.slider else self.unit

    def ranges(self) -> tuple[Range, Range]:
        """The target's input and output ranges, with angles in radians."""
        assert self.target is not None
        inputs, outputs = (
            tuple(radians(end, self.angle_unit) for end in ends)
            for ends in (self.target.input_range, self.target.output_range)
        )
        return inputs, self.target.output_range if self.slider else outputs

    @classmethod
    def typed_angles(cls, data: Mapping[str, object]) -> Iterable[object]:
        pairs = typed_column(data.get("pairs", ()), "input", 0)
        swing = [data["swing"]] if "swing" in data else []
        return (*as_list(data.get("input_range", ())), *pairs, *swing)

    @property
    def has_formula(self) -> bool:
        return self.target is not None

    def to_dict(self) -> Json:
        data = super().to_dict()
        if self.linkage != "four-bar":
            data["linkage"] = self.linkage
        if self.quick_return:
            return data | self.quick_return.to_dict()
        ground = self.ground_arc if self.spherical else self.ground
        if ground is not None and not self.slider:
            data["ground"] = write_number(ground)
        if self.free:
            data["free"] = list(self.free)
        if self.target is not None:
            return data | self.target.to_dict()
        return data | {"pairs": [pair.to_dict() for pair in self.pairs]}
