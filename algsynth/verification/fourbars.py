"""What a claim may say of a four-bar: its dyads, class and defects; and whether that is false."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from operator import mul
from typing import cast

from algsynth.analysis.drive import DEFECTS, UNDECIDED
from algsynth.analysis.fourbar.proved import FourBar
from algsynth.data.fields import Fields, read_text, unknown
from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.exact.real import Real
from algsynth.verification.claims import Claim, Claims, FourBarClaim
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
CLASS_IS_OPEN = "it is within its digits of a change point, so its class and defect are not judged"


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


def false_class(said: str | None, found: str | None) -> str | None:
    if said == found or {said, found} & {None, UNDECIDED}:
        return None
    return f"it is said to be a {said}, but is a {found}"


def near_change_point(
    links: Callable[..., Iterable[float]], *claims: Claim, turn: float = math.inf
) -> bool:
    """Whether four-bars within the claims' digits may be of different classes, to first order.

    `links` gives the lengths and offsets that the claims make. At a change point they lie in line,
    so that with some signs they add up to nothing, or on a sphere to a whole `turn`.
    """

    def sums(changed: Sequence[Claim]) -> list[float]:
        lengths = list(links(*changed))
        return [sum(map(mul, signs, lengths)) for signs in product((1, -1), repeat=len(lengths))]

    def moved(index: int, key: str, axis: int, sign: int) -> list[float]:
        part = list(claims[index].parts[key])
        part[axis] = replace(part[axis], value=part[axis].value + Real(sign * part[axis].unit))
        claim = claims[index].with_parts({key: tuple(part)})
        return sums([*claims[:index], claim, *claims[index + 1 :]])

    ranges = [
        (moved(index, key, axis, -1), moved(index, key, axis, 1))
        for index, claim in enumerate(claims)
        for key, part in claim.parts.items()
        for axis in range(len(part))
    ]
    return any(
        abs(math.remainder(typed, turn))
        <= sum(max(abs(end[k] - typed) for end in ends) for ends in ranges)
        for k, typed in enumerate(sums(claims))
    )


def misstatements(grashof: str | None, defect: str | None) -> list[Violation]:
    """From what `false_class` and `false_defect` find in a whole linkage."""
    faults = {"defect": defect, "grashof": grashof}
    return [Violation(key, fault) for key, fault in faults.items() if fault]


def unanalysed(claim: FourBarClaim, verdict: str, note: str) -> FourBarVerdict:
    return FourBarVerdict(verdict=verdict, dyads=claim.dyads, notes=[note])


def analysed(
    claim: FourBarClaim, verdict: str, fourbar: FourBar, is_open: Callable[[], bool]
) -> FourBarVerdict:
    """`verdict` is that of its dyads, and stands unless something false is said of `fourbar`.

    `is_open` tells whether the claim may as well mean a four-bar beyond a change point.
    """
    faults, notes = [], []
    if fault := false_class(claim.grashof, fourbar.grashof):
        faults.append(fault)
    for drive in fourbar.drives:
        if fault := false_defect(claim.defects.get(drive.dyad, UNDECIDED), drive.defect):
            faults.append(f"driven by claim {drive.dyad + 1} {fault}")
    if faults and is_open():
        faults, notes = [], [CLASS_IS_OPEN]
    if claim.type not in (None, fourbar.type, fourbar.type[::-1]):
        faults.insert(0, f"it is said to be of type {claim.type}, but is {fourbar.type}")
    return FourBarVerdict(
        verdict="wrong" if faults else verdict,
        dyads=claim.dyads,
        type=fourbar.type,
        grashof=fourbar.grashof,
        drives=[cast("DriveKeys", drive.to_dict()) for drive in fourbar.drives],
        notes=faults + notes,
    )
