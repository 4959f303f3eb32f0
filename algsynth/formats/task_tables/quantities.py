"""Brings the numbers of a table to one unit of angle and one of length, or refuses to guess."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction

from algsynth.data.angles import ANGLE_UNITS, override_warning
from algsynth.data.fields import unknown
from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.exact.numbers import read_number
from algsynth.formats.notation.numbers import estimate
from algsynth.formats.notation.units import MILLIMETRES, is_scale, standard_unit
from algsynth.formats.tables.remarks import (
    TableRemark,
    refuse_rate_units,
    says_only_units,
    stated_angle_unit,
    stated_length_units,
)
from algsynth.formats.task_tables.roles import Measure

_TO_RADIANS = {"rad": "", "1": "", "deg": "pi/180", "rev": "2*pi", "rpm": "pi/30"}


@dataclass(slots=True)
class Quantity:
    """One number of a table. Settling the units rewrites `text`."""

    line: int
    role: str
    measure: Measure
    text: str
    cell_unit: str | None
    column_unit: str | None

    @property
    def whole_unit(self) -> str:
        """As in "deg/s"; empty if it has none."""
        return self.cell_unit or self.column_unit or ""

    @property
    def unit(self) -> str:
        """Of length or angle, without the time of a rate."""
        unit = self.cell_unit or self.column_unit
        return unit.partition("/")[0] if unit else ""

    @property
    def place(self) -> str:
        return f"{self.role} on line {self.line}" if self.cell_unit else self.role

    def error(self, cause: str) -> InputError:
        return InputError(f"line {self.line}: {self.role}: {cause}")

    def scale(self, factor: str | Fraction) -> None:
        try:
            number = read_number(self.text)
        except InputError as error:
            raise self.error(str(error)) from None
        self.text = f"({number.text})*{factor}"


def by_role(row: Sequence[Quantity]) -> dict[str, str]:
    return {quantity.role: quantity.text for quantity in row}


@dataclass
class Units:
    keys: dict[str, str] = field(default_factory=dict)
    """What the units add to the task."""
    statement: str = ""
    notes: list[str] = field(default_factory=list)


def settle_units(
    quantities: Sequence[Quantity],
    remarks: Sequence[TableRemark],
    angle_unit: str | None,
    length_unit: str | None,
    units: Units,
) -> None:
    for quantity in quantities:
        unit = quantity.whole_unit or "1"
        if unit != "1" and quantity.measure == "ratio":
            raise quantity.error(f"it is a plain number, so {quoted(unit)} cannot be its unit")
        if "/" in unit and quantity.measure in ("position", "length", "angle"):
            raise quantity.error(f"it is not a rate, so {quoted(unit)} cannot be its unit")
    if angles := [q for q in quantities if q.measure == "angle"]:
        _settle_angles(angles, remarks, angle_unit, units)
    if rates := [q for q in quantities if q.measure == "angular rate"]:
        _settle_rates(rates, remarks, units)
        _require_one_clock(quantities)
    if measured := [q for q in quantities if q.measure in ("position", "length", "linear rate")]:
        _take_stated_units(measured, remarks, units)
    _settle_lengths(measured, length_unit, units)


def _take_stated_units(
    lengths: Sequence[Quantity], remarks: Sequence[TableRemark], units: Units
) -> None:
    """Positions with no unit of their own take that which a remark states."""
    positions = [q for q in lengths if q.measure == "position"]
    if all(q.unit for q in positions):
        remarks = [remark for remark in remarks if not remark.local]
    stated, taken = stated_length_units(remarks), {}
    for length in positions:
        if said := stated.get(length.role[0] if length.role[0] in "yz" else "x"):
            if not length.unit:
                length.column_unit = taken[said[1]] = said[0]
            elif length.unit != said[0] and length.unit in MILLIMETRES and not length.cell_unit:
                raise said[1].error(f"says {said[0]}, but {length.role} is headed {length.unit}")
    units.notes += [f"The unit of length was taken from {remark.place}." for remark in taken]


def _first_of_each_unit(quantities: Sequence[Quantity]) -> dict[str, Quantity]:
    first: dict[str, Quantity] = {}
    for quantity in quantities:
        if quantity.unit:
            first.setdefault(quantity.unit, quantity)
    return first


def _unmarked(quantities: Sequence[Quantity]) -> Quantity | None:
    """A number that lacks the unit which other cells of its column carry, and that needs one."""
    marked = {q.role for q in quantities if q.cell_unit}
    unmarked = (q for q in quantities if q.role in marked and not q.unit)
    bare = (q for q in unmarked if q.text.strip("+-0.") and "pi" not in q.text)
    return next(bare, None)


def _settle_angles(
    angles: Sequence[Quantity], remarks: Sequence[TableRemark], given: str | None, units: Units
) -> None:
    largest = _largest(angles) if remarks else 0.0
    for angle in angles:
        stated = angle.whole_unit
        if stated and stated not in ANGLE_UNITS and (angle.cell_unit or not given):
            raise angle.error(
                f"{quoted(stated)} is not degrees or radians; --angle-unit states a column's unit"
            )
        wanted = given or angle.column_unit
        if angle.cell_unit and wanted in ANGLE_UNITS and angle.cell_unit != wanted:
            raise angle.error(
                f"the cell is in {ANGLE_UNITS[angle.cell_unit]}, but"
                f" {'--angle-unit' if given else 'the header'} says {ANGLE_UNITS[wanted]}"
            )
        if angle.cell_unit:
            angle.text += f" {angle.cell_unit}"
    first = {unit: q for unit, q in _first_of_each_unit(angles).items() if unit in ANGLE_UNITS}
    if len(first) > 1:
        raise InputError(
            f"mixed angle units: {first['deg'].place} is in degrees and {first['rad'].place} in"
            " radians; use one, or write the radians as multiples of pi"
        )
    own, source = next(iter(first), None), "as marked"
    if own == "rad" and not given:
        large = (q for q in angles if not q.unit and _largest([q]) > 2 * math.tau)
        if bare := _unmarked(angles) or next(large, None):
            raise bare.error(
                "it has no unit and others are in radians; convert it, or give --angle-unit rad"
            )
    try:
        said = stated_angle_unit(remarks, own, small=0 < largest <= math.tau + 0.02)
    except InputError:
        if not given:
            raise
        said = None
    if said:
        own, source = said[0], f"as {said[1].place} says"
        if own == "rad" and not given and largest > 2 * math.tau:
            if not says_only_units(said[1]):
                raise said[1].error(
                    f"speaks of radians, but an angle is {largest:g}; give --angle-unit deg or rad"
                )
            units.notes.append(f"Warning: an angle of {largest:g} radians is over two turns.")
    if given and own and given != own:
        units.notes.append(override_warning(own, given))
    if unit := given or own:
        units.keys["angle_unit"] = unit
    source = "--angle-unit" if given else source if own else "the default"
    units.statement += f"; angles in {ANGLE_UNITS[unit or 'deg']} ({source})"
    if unit != "rad" and any(re.search(r"^[^(]*pi|pi[^)]*$", q.text) for q in angles):
        units.notes.append("Angles that hold pi are in radians.")


def _largest(angles: Sequence[Quantity]) -> float:
    largest = 0.0
    for angle in angles:
        with suppress(InputError):  # It is refused later, with its place.
            largest = max(largest, 0.0 if "pi" in angle.text else abs(estimate(angle.text)))
    return largest


def _settle_rates(rates: Sequence[Quantity], remarks: Sequence[TableRemark], units: Units) -> None:
    first = _first_of_each_unit(rates)
    if not first:
        refuse_rate_units(remarks)
    if set(first) - {"rad", "1"} and (bare := next((q for q in rates if not q.unit), None)):
        raise bare.error("it has no unit, and other angular rates are not in radians; give it one")
    for rate in rates:
        factor = _TO_RADIANS.get(rate.unit or "rad")
        if factor is None:
            raise rate.error(f"{quoted(rate.unit)} is not rad/s, deg/s, rev/s or rpm")
        if factor:
            rate.scale(factor)
    converted = [unit for unit in first if _TO_RADIANS[unit]]
    units.statement += "; angular rates " + (
        f"converted from {' and '.join(converted)} to radians" if converted else "in radians"
    )


def _require_one_clock(quantities: Sequence[Quantity]) -> None:
    clocks: dict[str, Quantity] = {}
    for quantity in quantities:
        unit = quantity.whole_unit
        if clock := "s" if unit == "rpm" else unit.partition("/")[2].removesuffix("2"):
            clocks.setdefault(clock, quantity)
    if len(clocks) > 1:
        uses = [f"{q.place} is per {quoted(clock)}" for clock, q in clocks.items()]
        raise InputError(f"mixed time units: {' and '.join(uses[:2])}; use one")


def _settle_lengths(lengths: Sequence[Quantity], given: str | None, units: Units) -> None:
    first = _first_of_each_unit(lengths)
    for unit, length in first.items():
        if unit in ANGLE_UNITS:
            raise length.error(f"it is in {ANGLE_UNITS[unit]}; --columns says which is the angle")
        if is_scale(unit):
            raise length.error(f"{quoted(unit)} may scale the column; write the numbers in full")
    bare = _unmarked(lengths)
    if given is None:
        uses = [f"{q.place} is in {quoted(unit)}" for unit, q in first.items()]
        uses += [f"{bare.role} on line {bare.line} has none"] if bare else []
        if len(uses) > 1:
            raise InputError(
                f"mixed length units: {uses[0]} and {uses[1]}; --length-unit converts all to one"
            )
        target = next((unit for unit in first if unit in MILLIMETRES), None)
    else:
        target = standard_unit(given)
        if target not in MILLIMETRES:
            raise unknown("length unit", given, MILLIMETRES)
        # A column with no unit shares that of the others, if they agree.
        default = next(iter(first)) if len(first) == 1 and not bare else target
        for length in lengths:
            unit = length.unit or default
            if unit not in MILLIMETRES:
                raise length.error(f"{quoted(unit)} cannot be converted to {target}")
            if unit != target:
                length.scale(MILLIMETRES[unit] / MILLIMETRES[target])
        if converted := [unit for unit in first if unit != target]:
            units.notes.append(f"Lengths were converted from {', '.join(converted)} to {target}.")
    if target and lengths:
        units.keys["length_unit"] = target
        units.statement += f"; lengths in {'inches' if target == 'in' else target}"
