"""A claimed path generator: its joints at the first point."""

from collections.abc import Mapping
from dataclasses import dataclass

from algsynth.analysis.drive import UNDECIDED
from algsynth.analysis.fourbar.proved import GROUND_JOINTS
from algsynth.data.fields import Fields, as_list, read_text, unknown
from algsynth.data.record import Record
from algsynth.errors import InputError
from algsynth.exact.real import Real
from algsynth.exact.rounding import Rounded
from algsynth.kinds.path.task import PathTask
from algsynth.verification.claims import Claim, Claims
from algsynth.verification.fourbars import REMARKS, read_class, read_defect
from algsynth.verification.precision import exactly, printed_together
from algsynth.verification.reader import ClaimsReader, read_name, read_part
from algsynth.verification.table import Columns

JOINTS = ("A0", "A", "B", "B0")
SLIDE = "slide"
_PARTS = (*JOINTS, "P", SLIDE)
_STATEMENTS = ("topology", "grashof", "defect", "driver", "drives")
_COLUMNS = tuple(f"{joint}_{axis}" for joint in (*JOINTS, "P") for axis in "xy")


@dataclass(frozen=True)
class ListedJoints(Record):
    """A solution in the form of a claim."""

    A0: tuple[Rounded, ...]
    A: tuple[Rounded, ...]
    B: tuple[Rounded, ...] | None = None
    B0: tuple[Rounded, ...] | None = None
    slide: tuple[Rounded, ...] | None = None


@dataclass(frozen=True, kw_only=True)
class PathClaim(Claim):
    grashof: str | None
    defects: tuple[tuple[str | None, str | None], ...]
    """Each defect that is stated, after the joint that is said to drive, if one is."""


def _topology(parts: Mapping[str, object]) -> str:
    if SLIDE not in parts:
        return "four-bar"
    return "slider-crank" if "B" in parts else "inverted slider-crank"


class PathReader(ClaimsReader[PathClaim]):
    task: PathTask
    noun, lists = "linkage", ("mechanisms", "linkages")
    remarks = (*REMARKS, "links", "within_limits", "triple")
    columns = Columns(
        known=_COLUMNS,
        bare=_COLUMNS[:-2],
        vectors=dict.fromkeys((*JOINTS, "P"), "xy"),
        synonyms={r"^([xy])_?([abp]_?0?)$": r"\2\1", "a": "A", "b": "B", "p": "P"},
    )

    def claims(self, document: Fields) -> Claims[PathClaim]:
        keys = [*self.lists, "proposals"] if self.saved else list(self.lists)
        self._unjudged.discard("proposals")
        if not self.task.rotations:
            keys.append("cognates")
        elif document.table.get("cognates"):  # they keep the curve, but not all keep the timing
            self._unjudged.add("cognates")
        return Claims(tuple(c for key in keys for c in document.rows(key, self.noun, self.claim)))

    def claim(self, entry: object) -> PathClaim:
        """Its parts are the joints. In place of B or B0 it may have the direction of a `SLIDE`.

        Without P, the coupler point is the task's first point.
        """
        fields = self.fields(entry, (*_PARTS, "joints", "slides", "name", *_STATEMENTS))
        joints = fields.optional("joints", lambda table: Fields(table, (*JOINTS, "P"))) or fields
        if joints is not fields:
            self._unjudged.update(key for key in _PARTS if key in fields)
        given = {key: joints.read(key, self._first) for key in _PARTS if key in joints}
        slides = fields.optional("slides", lambda table: Fields(table, ("B", "B0")))
        for table in slides.table.values() if slides else ():
            slide = Fields(table, ("block", "guide", "direction"))
            given[SLIDE] = slide.read("direction", self._first)
        parts = printed_together(given)
        for key, pivot in zip(("A0", "B0"), self.task.pivots, strict=False):
            if key not in parts and not (key == "B0" and {SLIDE, "B"} <= parts.keys()):
                parts[key] = tuple(map(exactly, pivot))
        if missing := [key for key in JOINTS if key not in parts][SLIDE in parts :]:
            raise InputError(f"'{missing[0]}' is missing; give each joint at the first point")
        if SLIDE in parts and (("B" in parts) == ("B0" in parts) or not any(given[SLIDE])):
            raise InputError("a slide is a direction, and takes the place of either B or B0")
        ordered = {key: parts[key] for key in _PARTS if key in parts}
        topology = _topology(parts)
        if fields.optional("topology", read_text) not in (None, topology):
            raise InputError(f"topology: with these joints, it is {topology}")
        drives = fields.rows("drives", "drive", self._drive)
        said = (fields.optional("driver", _read_driver), read_defect(fields)), *drives
        defects = tuple(pair for pair in said if pair[1] != UNDECIDED)
        name = read_name(fields)
        return PathClaim(topology, ordered, name, grashof=read_class(fields), defects=defects)

    def _drive(self, entry: object) -> tuple[str, str | None]:
        drive = self.fields(entry, ("joint", "defect"))
        return drive.read("joint", _read_driver), read_defect(drive)

    def _first(self, value: object) -> tuple[Real, ...]:
        """A point, or the first of a result's list of them."""
        entries = as_list(value)
        first = entries[0] if len(entries) else None
        if not (isinstance(first, list | tuple) or getattr(first, "ndim", 0) > 0):
            return read_part(entries, 2)
        if len(entries) > 1:
            self._unjudged.add("joints after the first point")
        return read_part(as_list(first), 2)


def _read_driver(value: object) -> str:
    if (joint := read_text(value)) not in GROUND_JOINTS:
        raise unknown("driver", joint, GROUND_JOINTS)
    return joint
