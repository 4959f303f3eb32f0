"""Claimed dyads on the sphere and in space."""

from dataclasses import dataclass
from functools import partial
from typing import ClassVar

from algsynth.data.angles import read_angle
from algsynth.data.fields import read_text
from algsynth.errors import InputError
from algsynth.exact.numbers import read_number
from algsynth.exact.real import Real
from algsynth.verification.claims import Claim
from algsynth.verification.precision import printed_together
from algsynth.verification.reader import ClaimsReader, read_name, read_part, shortened
from algsynth.verification.table import Columns

_SIZES = {"fixed": 3, "moving": 3, "plane": 4}
_TYPES: dict[tuple[str, ...], str] = {
    ("fixed", "moving"): "SS",
    ("moving", "plane"): "ES",
    ("fixed", "plane"): "SE",
}
_ENDS = tuple(f"{end}_{axis}" for end in ("fixed", "moving") for axis in "xyz")
_VECTORS = {"fixed": "xyz", "moving": "xyz", "plane": "abcd"}


@dataclass(frozen=True)
class SpatialClaim(Claim):
    """Its parts are two of "fixed", "moving" and "plane", and perhaps a "length"."""

    def is_direction(self, key: str) -> bool:
        """Whether these numbers mean the same at any scale."""
        return key == "plane" or (self.type == "RR" and key != "length")


class SpatialReader(ClaimsReader[SpatialClaim]):
    noun = "dyad"
    lists: ClassVar[tuple[str, ...]] = ("dyads",)
    columns = Columns(
        known=("type", *_ENDS, *(f"plane_{part}" for part in "abcd"), "length"),
        bare=_ENDS,
        vectors=_VECTORS,
        unitless=("type", "plane_a", "plane_b", "plane_c"),
        types=("SS", "ES", "SE"),
        synonyms={"^(radius|distance)$": "length"},
    )

    def claim(self, entry: object) -> SpatialClaim:
        fields = self.fields(entry, ("type", "name", *_SIZES, "length"))
        given = tuple(key for key in _SIZES if fields.table.get(key) is not None)
        on_sphere = self.task.kind == "spherical"
        dyad_type = _TYPES.get(given)
        if dyad_type is None or (on_sphere and dyad_type != "SS"):
            raise InputError(
                "give fixed and moving" + ", or one of them and a plane" * (not on_sphere)
            )
        dyad_type = "RR" if on_sphere else dyad_type
        if fields.table.get("type") and fields.read("type", read_text).upper() != dyad_type:
            raise InputError(f"type: with {' and '.join(given)}, it is {dyad_type}")
        numbers = {key: fields.read(key, partial(read_part, size=_SIZES[key])) for key in given}
        if fields.table.get("length") is not None:
            if "plane" in given:
                raise InputError("length: a dyad with a plane has none")
            numbers["length"] = (fields.read("length", self._length),)
        claim = SpatialClaim(dyad_type, printed_together(numbers), read_name(fields))
        for key in filter(claim.is_direction, given):
            if not any(numbers[key][:3]):
                raise InputError(f"{key}: it has no direction")
        return claim

    def _length(self, value: object) -> Real:
        if self.task.kind == "spherical":
            return read_angle(shortened(value), self.task.angle_unit)
        if (length := read_number(shortened(value))) < 0:
            raise InputError("it is negative")
        return length
