"""What a claim may say of a four-bar: its joints, class and defect; and whether that is false."""

import re

from algsynth.analysis.drive import DEFECTS
from algsynth.data.fields import Fields, read_text, unknown
from algsynth.errors import InputError
from algsynth.exact.limits import quoted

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


def false_defect(said: str | None, found: str | None) -> str:
    said, found = (f"the defect {name}" if name else "no defect" for name in (said, found))
    return f"it is said to have {said}, but has {found}"


def false_class(said: str | None, found: str | None, *, isolated: bool) -> str | None:
    # A change point is an equality, which a linkage that is merely near the claim need not keep.
    open_classes = {None, "undecided"} | (set() if isolated else {"change-point"})
    if said == found or {said, found} & open_classes:
        return None
    return f"it is said to be a {said}, but is a {found}"
