"""A claimed path generator: its joints at the first point."""

from collections.abc import Mapping
from dataclasses import dataclass

from algsynth.data.fields import Fields, as_list
from algsynth.data.record import Record
from algsynth.errors import InputError
from algsynth.exact.real import Real
from algsynth.exact.rounding import Rounded
from algsynth.kinds.path.task import PathTask
from algsynth.verification.claims import Claim, Claims
from algsynth.verification.precision import exactly, printed_together
from algsynth.verification.reader import ClaimsReader, read_name, read_part
from algsynth.verification.table import Columns

JOINTS = ("A0", "A", "B", "B0")
SLIDE = "slide"
_PARTS = (*JOINTS, "P", SLIDE)
_COLUMNS = tuple(f"{joint}_{axis}" for joint in (*JOINTS, "P") for axis in "xy")


@dataclass(frozen=True)
class ListedJoints(Record):
    """A solution in the form of a claim."""

    A0: tuple[Rounded, ...]
    A: tuple[Rounded, ...]
    B: tuple[Rounded, ...] | None = None
    B0: tuple[Rounded, ...] | None = None
    slide: tuple[Rounded, ...] | None = None


def _topology(parts: Mapping[str, object]) -> str:
    if SLIDE not in parts:
        return "four-bar"
    return "slider-crank" if "B" in parts else "inverted slider-crank"


class PathReader(ClaimsReader[Claim]):
    task: PathTask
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

    def claims(self, document: Fields) -> Claims[Claim]:
        keys = (*self.lists, "proposals", "cognates") if self.saved else self.lists
        return Claims(tuple(c for key in keys for c in document.rows(key, self.noun, self.claim)))

    def claim(self, entry: object) -> Claim:
        """Its parts are the joints. In place of B or B0 it may have the direction of a `SLIDE`.

        Without P, the coupler point is the task's first point.
        """
        fields = self.fields(entry, (*_PARTS, "joints", "slides", "name"))
        # They are reported of the exact linkage, which a reader could take for their proof.
        self._unjudged.update(key for key in ("defect", "grashof") if key in fields)
        joints = fields.optional("joints", lambda table: Fields(table, (*JOINTS, "P"))) or fields
        given = {key: joints.read(key, _first) for key in _PARTS if key in joints}
        slides = fields.optional("slides", lambda table: Fields(table, ("B", "B0")))
        for table in slides.table.values() if slides else ():
            slide = Fields(table, ("block", "guide", "direction"))
            given[SLIDE] = slide.read("direction", _first)
        parts = printed_together(given)
        for key, pivot in zip(("A0", "B0"), self.task.pivots, strict=False):
            if key not in parts and not (key == "B0" and {SLIDE, "B"} <= parts.keys()):
                parts[key] = tuple(map(exactly, pivot))
        if missing := [key for key in JOINTS if key not in parts][SLIDE in parts :]:
            raise InputError(f"'{missing[0]}' is missing; give each joint at the first point")
        if SLIDE in parts and (("B" in parts) == ("B0" in parts) or not any(given[SLIDE])):
            raise InputError("a slide is a direction, and takes the place of either B or B0")
        ordered = {key: parts[key] for key in _PARTS if key in parts}
        return Claim(_topology(parts), ordered, read_name(fields))


def _first(value: object) -> tuple[Real, ...]:
    """A point, or the first of a result's list of them."""
    entries = as_list(value)
    if len(entries) and (isinstance(entries[0], list | tuple) or getattr(entries[0], "ndim", 0)):
        entries = as_list(entries[0])
    return read_part(entries, 2)
