"""A claimed path generator: its joints at the first point."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self, cast

from flint import fmpq

from algsynth.data.fields import Fields, as_list, read_numbers
from algsynth.data.record import Record
from algsynth.errors import InputError
from algsynth.exact.numbers import read_number
from algsynth.exact.real import Real
from algsynth.kinds.path.task import PathTask
from algsynth.model.printed import Printed, read_precision
from algsynth.verification.claims import Claims, Numbers
from algsynth.verification.reader import ClaimsReader, read_name, shortened
from algsynth.verification.table import Columns

JOINTS = ("A0", "A", "B", "B0")
SLIDE = "slide"
_PARTS = (*JOINTS, "P", SLIDE)
_COLUMNS = tuple(f"{joint}_{axis}" for joint in (*JOINTS, "P") for axis in "xy")


@dataclass(frozen=True)
class PathClaim:
    """`parts` has the joints. In place of B or B0 it may have the direction of a `SLIDE`.

    Without P, the coupler point is the task's first point.
    """

    parts: Mapping[str, Numbers]
    name: str | None = None

    def printed(self) -> Mapping[str, Numbers]:
        return self.parts

    def changed(self, parts: Mapping[str, Numbers]) -> Self:
        return replace(self, parts=parts)


@dataclass(frozen=True)
class Drawing(Record):
    """A solution in the form of a claim."""

    A0: tuple[Any, ...]
    A: tuple[Any, ...]
    B: tuple[Any, ...] | None = None
    B0: tuple[Any, ...] | None = None
    slide: tuple[Any, ...] | None = None


def topology(parts: Mapping[str, object]) -> str:
    if SLIDE not in parts:
        return "four-bar"
    return "slider-crank" if "B" in parts else "inverted slider-crank"


class PathReader(ClaimsReader[PathClaim]):
    noun, lists = "linkage", ("mechanisms", "linkages")
    remarks = (
        *("topology", "defect", "link_ratio", "links", "driver", "grashof", "lengths", "drives"),
        *("within_limits", "triple"),
    )
    columns = Columns(
        known=_COLUMNS,
        bare=_COLUMNS[:-2],
        vectors=dict.fromkeys((*JOINTS, "P"), "xy"),
        synonyms={r"^([xy])_?([abp]_?0?)$": r"\2\1", "a": "A", "b": "B", "p": "P"},
    )

    def claims(self, document: Fields) -> Claims[PathClaim]:
        keys = (*self.lists, "proposals", "cognates") if self.saved else self.lists
        return Claims(tuple(c for key in keys for c in document.rows(key, self.noun, self.claim)))

    def claim(self, entry: object) -> PathClaim:
        fields = self.fields(entry, (*_PARTS, "joints", "slides", "name"))
        joints = fields.optional("joints", lambda table: Fields(table, (*JOINTS, "P"))) or fields
        given = {key: joints.read(key, _first) for key in _PARTS if key in joints}
        slides = fields.optional("slides", lambda table: Fields(table, ("B", "B0")))
        for name in slides.table if slides else ():
            slide = Fields(cast("Fields", slides).table[name], ("block", "guide", "direction"))
            given[SLIDE] = slide.read("direction", _first)
        numbers = iter(read_precision(x for point in given.values() for x in point))
        parts = {key: (next(numbers), next(numbers)) for key in given}
        for key, pivot in zip(("A0", "B0"), cast("PathTask", self.task).pivots, strict=False):
            if key not in parts and not (key == "B0" and {SLIDE, "B"} <= parts.keys()):
                parts[key] = (_exactly(pivot[0]), _exactly(pivot[1]))
        if missing := [key for key in JOINTS if key not in parts][SLIDE in parts :]:
            raise InputError(f"'{missing[0]}' is missing; give each joint at the first point")
        if SLIDE in parts and (("B" in parts) == ("B0" in parts) or not any(given[SLIDE])):
            raise InputError("a slide is a direction, and takes the place of either B or B0")
        ordered = {key: parts[key] for key in _PARTS if key in parts}
        return PathClaim(ordered, fields.optional("name", read_name))


def _exactly(value: Real) -> Printed:
    return Printed(value, fmpq(0), fmpq(0))


def _first(value: object) -> tuple[Real, ...]:
    """A point, or the first of a result's list of them."""
    entries = as_list(value)
    if len(entries) and (isinstance(entries[0], list | tuple) or getattr(entries[0], "ndim", 0)):
        entries = entries[0]
    return read_numbers(entries, 2, lambda number: read_number(shortened(number)))
