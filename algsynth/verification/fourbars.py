"""What a claim may say of a four-bar: its dyads, class and defects; and whether that is false."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import cast

from algsynth.analysis.drive import DEFECTS, UNDECIDED
from algsynth.analysis.fourbar.proved import FourBar
from algsynth.data.fields import Fields, read_text, unknown
from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.verification.claims import Claims, FourBarClaim
from algsynth.verification.reader import C, ClaimsReader
from algsynth.verification.result import DriveKeys, FourBarVerdict, Violation

_CLASSES = (
    *("crank-rocker", "double-crank", "double-rocker", "triple-rocker", "change-point"),
    *("crank-slider", "rocker-slider", "double-slider", "translation", "rigid", "undecided"),
)
REMARKS = (
    *("transmission_angle", "lengths", "link_ratio", "shape", "poses_at_fault", "dead_centres"),
    *("full_turn", "inputs", "input_limits", "input_range", "branch", "poor", "refined"),
    *("input_class", "output_class"),
)
"""What results say of a four-bar besides."""

NOT_EXACT = "it is not exact, so what it says of its class or defect is not judged"


def read_joints(value: object) -> str:
    joints = read_text(value).upper().replace("4R", "RRRR")
    if not re.fullmatch("[RP]{4}", joints):
        raise InputError(f"expected four joints, as in RRRR or RRRP, not {quoted(value)}")
    return joints


def read_class(fields: Fields) -> str | None:
    """A word that names no class is bad input, and not a false statement."""
    if fields.table.get("grashof") is None:
        return None
    name = re.sub("[ _]", "-", fields.read("grashof", read_text).lower())
    if name not in _CLASSES:
        raise unknown("class", name, _CLASSES).within("grashof")
    return name


def read_defect(fields: Fields) -> str | None:
    """TOML and tables have no null, so "none" stands for it."""
    if "defect" not in fields:
        return "undecided"
    if fields.read("defect", lambda value: value is None or str(value).lower() == "none"):
        return None
    return fields.choice("defect", [name for name in DEFECTS if name])


def read_fourbars(reader: ClaimsReader[C], document: Fields) -> Claims[C]:
    """A document's `dyads` and `fourbars`. A four-bar gives each dyad by index or in full."""
    dyads = list(document.rows("dyads", reader.noun, reader.claim))
    listed = len(dyads)

    def index_of(entry: object) -> int:
        if isinstance(entry, Mapping) or hasattr(entry, "to_dict"):
            dyads.append(reader.claim(entry))
            return len(dyads) - 1
        return _read_index(entry, range(listed))

    def read_drive(pair: tuple[int, ...], entry: object) -> tuple[int, str | None]:
        drive = reader.fields(entry, ("dyad", "defect"))
        return drive.read("dyad", lambda value: _read_index(value, pair)), read_defect(drive)

    def read_fourbar(entry: object) -> FourBarClaim:
        fourbar = reader.fields(entry, ("dyads", "grashof", "drives", "type"))
        pair = fourbar.rows("dyads", "dyad", index_of)
        if len(pair) != 2 or pair[0] == pair[1]:
            raise InputError("dyads: a four-bar has two different ones")
        drives = fourbar.rows("drives", "drive", partial(read_drive, pair))
        joints = fourbar.optional("type", read_joints)
        return FourBarClaim(pair, read_class(fourbar), dict(drives), joints)

    fourbars = document.rows("fourbars", "four-bar", read_fourbar)
    return Claims(tuple(dyads), fourbars)


def _read_index(value: object, allowed: Iterable[int]) -> int:
    for index in allowed:
        if str(index) == str(value):
            return index
    raise InputError(f"{quoted(value)} is not the index of one of its dyads; they count from 0")


def false_defect(said: str | None, found: str | None) -> str | None:
    if said == found or UNDECIDED in (said, found):
        return None
    said, found = (f"the defect {name}" if name else "no defect" for name in (said, found))
    return f"it is said to have {said}, but has {found}"


def false_class(said: str | None, found: str | None, *, isolated: bool) -> str | None:
    # A change point is an equality, which a linkage that is merely near the claim need not keep.
    open_classes = {None, "undecided"} | (set() if isolated else {"change-point"})
    if said == found or {said, found} & open_classes:
        return None
    return f"it is said to be a {said}, but is a {found}"


def misstatements(grashof: str | None, defect: str | None) -> list[Violation]:
    """From what `false_class` and `false_defect` find in a whole linkage."""
    faults = {"defect": defect, "grashof": grashof}
    return [Violation(key, fault) for key, fault in faults.items() if fault]


def false_statements(claim: FourBarClaim, fourbar: FourBar, *, isolated: bool) -> Iterator[str]:
    if claim.type not in (None, fourbar.type, fourbar.type[::-1]):
        yield f"it is said to be of type {claim.type}, but is {fourbar.type}"
    if fault := false_class(claim.grashof, fourbar.grashof, isolated=isolated):
        yield fault
    for drive in fourbar.drives:
        if fault := false_defect(claim.defects.get(drive.dyad, UNDECIDED), drive.defect):
            yield f"driven by claim {drive.dyad + 1} {fault}"


def unanalysed(claim: FourBarClaim, verdict: str, note: str) -> FourBarVerdict:
    return FourBarVerdict(verdict=verdict, dyads=claim.dyads, notes=[note])


def analysed(
    claim: FourBarClaim, verdict: str, fourbar: FourBar, faults: list[str]
) -> FourBarVerdict:
    """`verdict` is that of its dyads, and stands unless it has `faults`."""
    return FourBarVerdict(
        verdict="wrong" if faults else verdict,
        dyads=claim.dyads,
        type=fourbar.type,
        grashof=fourbar.grashof,
        drives=[cast("DriveKeys", drive.to_dict()) for drive in fourbar.drives],
        notes=faults,
    )
