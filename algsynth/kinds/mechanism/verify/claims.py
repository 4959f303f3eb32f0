"""Claimed positions of a given mechanism: an input, and where some joints are."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from algsynth.data.fields import Fields, as_list, read_numbers
from algsynth.errors import InputError
from algsynth.exact.real import Real
from algsynth.kinds.mechanism.task import MechanismTask
from algsynth.model.printed import Printed, read_precision
from algsynth.model.task import Task
from algsynth.verification.claims import Claim, Claims
from algsynth.verification.precision import printed_together
from algsynth.verification.reader import ClaimsReader
from algsynth.verification.table import Columns, Entry

_NO_NUMBER = re.compile(r"(?i)\s*([-+]?(nan|inf(inity)?)|none|null|n/?a|#(n/a|num!|value!))?\s*")
_INPUTS = ("input", "angle", "theta", "turn", "travel")
_UNJUDGED = re.compile(
    r".*_([va][xy]|angle|omega|alpha|travel|speed|acceleration|transmission|advantage|torque)"
    r"|radius|time|t|step|frame"
)


@dataclass(frozen=True, kw_only=True)
class Position(Claim):
    """Its parts are the places of joints."""

    input: Printed | None
    lost: tuple[str, ...]
    """The joints for which the program gave no number."""


@dataclass(frozen=True, kw_only=True)
class _JointColumns(Columns):
    joints: list[str] = field(default_factory=list)

    def named(self, heading: str) -> str | None:
        bare = re.sub(r"\s*[(\[].*", "", heading).strip().lstrip("'")
        for case in (str, str.lower):
            for name, axis in ((name, axis) for name in self.joints for axis in "xy"):
                pairs = ((name, axis), (axis, name))
                if any(
                    case(bare) == case(gap.join(p)) for p in pairs for gap in ("_", ".", " ", "")
                ):
                    return f"{name}_{axis}"
        if bare.lower() in _INPUTS:
            return "input"
        return "" if _UNJUDGED.fullmatch(bare.lower()) else super().named(heading)


class PositionReader(ClaimsReader[Position]):
    noun, lists = "position", ("positions", "inputs", "joints")
    task: MechanismTask

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        names = list(self.task.joints)
        known = ["input", *(f"{name}_{axis}" for name in names for axis in "xy")]
        angles = () if self.task.loops.input.sliding else ("input",)
        self.columns = _JointColumns(known=known, bare=known, angles=angles, joints=names)

    def table_document(self, entries: list[Entry]) -> Mapping[str, object]:
        names = [n for n in self.task.joints if any(f"{n}_{a}" in e for e in entries for a in "xy")]
        for key in (f"{name}_{axis}" for name in names for axis in "xy"):
            if not any(key in entry for entry in entries):
                raise InputError(f"there is no column {key}, or it is empty")
        rows = [
            {"joints": {name: [entry.get(f"{name}_{a}") for a in "xy"] for name in names}}
            | {key: entry[key] for key in ("input",) if key in entry}
            for entry in entries
        ]
        return {"positions": rows}

    def claims(self, document: Fields) -> Claims[Position]:
        """A list of `positions`; or, as in a result, `inputs` and each joint's list of places."""
        if "positions" in document:
            self._unjudged.update(key for key in self.lists[1:] if key in document)
            return super().claims(document)
        table = document.read("joints", lambda joints: Fields(joints, self.task.joints))
        paths = {name: table.read(name, as_list) for name in table.table}
        inputs = document.optional("inputs", as_list)
        sizes = {len(path) for path in (*paths.values(), *([] if inputs is None else [inputs]))}
        if len(sizes) != 1:
            raise InputError("joints: each needs one place for each input")
        rows = [
            {"joints": {name: path[row] for name, path in paths.items()}}
            | ({} if inputs is None else {"input": inputs[row]})
            for row in range(sizes.pop())
        ]
        return super().claims(Fields({"positions": rows}, self.lists))

    def claim(self, entry: object) -> Position:
        fields = self.fields(entry, ("input", "joints"))
        table = fields.read("joints", lambda joints: Fields(joints, self.task.joints))
        if not table.table:
            raise InputError("it places no joint")
        places = {name: table.read(name, _place) for name in table.table}
        given = fields.optional("input", self.task.read_input)
        return Position(
            "position",
            printed_together({name: place for name, place in places.items() if place}),
            input=None if given is None else read_precision([given])[0],
            lost=tuple(name for name, place in places.items() if not place),
        )


def _place(value: object) -> tuple[Real, ...]:
    if value is None or any(map(_is_no_number, as_list(value))):
        return ()
    place = read_numbers(value, 2)
    if not all(x.ball().abs_upper() < 1e150 for x in place):
        raise InputError("a coordinate is larger than 1e150")
    return place


def _is_no_number(value: object) -> bool:
    if isinstance(value, float):
        return not math.isfinite(value)
    return value is None or bool(_NO_NUMBER.fullmatch(str(value)[:20]))
