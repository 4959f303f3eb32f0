"""What somebody says solves a task: dyads, four-bars made of them, or function generators."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from typing import Any

from flint import fmpq

from algsynth.data.angles import read_angle
from algsynth.data.fields import Fields, as_list, read_numbers, read_text, unknown
from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.exact.numbers import read_number
from algsynth.exact.real import ZERO, Real
from algsynth.geometry.dyad import DYAD_TYPES
from algsynth.geometry.pose import Point
from algsynth.kinds.function.task import OFFSETS, FunctionTask
from algsynth.model.printed import Printed, read_precision
from algsynth.model.task import Task, is_result

Numbers = tuple[Printed, ...]
LINKAGE_DIMENSIONS = ("input", "coupler", "output", "ground", "eccentricity", *OFFSETS)
LINKAGE_KEYS = (*LINKAGE_DIMENSIONS, "defect")
DEFECTS = ("circuit", "branch", "order", "undecided")
_CLASSES = (
    *("crank-rocker", "double-crank", "double-rocker", "triple-rocker", "change-point"),
    *("crank-slider", "rocker-slider", "double-slider", "translation", "rigid", "undecided"),
)

_EXCESS_DIGITS = re.compile(r"(\.[0-9]{500})[0-9]+")
_PARTS = {
    "RR": ("fixed", "moving"),
    "PR": ("moving", "line"),
    "RP": ("fixed", "line"),
    "PP": (),
}
_SIZES = {"fixed": 2, "moving": 2, "moving_world": 2, "line": 3, "line_world": 3}
_DYAD_KEYS = ("type", "name", "length", *_SIZES)
_HEADINGS = ("title", "source", "name", "note", "kind", "count", "families")
_FOURBAR_KEYS = ("dyads", "grashof", "drives")
# What results say besides, so that their entries can be pasted into a claims file.
_REMARKS = (
    *("multiplicity", "note", "nearest", "enclosures", "minimal_polynomials", "error", "rms"),
    *("transmission_angle", "lengths", "link_ratio", "shape", "poses_at_fault", "dead_centres"),
    *(
        "full_turn",
        "inputs",
        "input_limits",
        "input_range",
        "branch",
        "input_class",
        "output_class",
    ),
    *("error_at", "design_error", "poor", "refined"),
)
# Those of them that a reader of the verdicts would most likely take to be confirmed.
_UNJUDGED = ("multiplicity", "transmission_angle", "lengths", "link_ratio", "error", "rms")


@dataclass(frozen=True)
class DyadClaim:
    """A claimed dyad. `line` is in coordinates measured from `line_origin`.

    The parts named in `other_frame` are given in the frame that they are not fixed in, as they
    lie at pose number `pose`.
    """

    type: str
    fixed: Numbers = ()
    moving: Numbers = ()
    line: Numbers = ()
    length: Numbers = ()
    other_frame: frozenset[str] = frozenset()
    pose: int = 0
    line_origin: Point = field(default=(ZERO, ZERO))
    name: str | None = None
    moving_world: Numbers = ()
    """Set only if it is given as well as `moving`."""

    @property
    def parts(self) -> dict[str, Numbers]:
        names = ("fixed", "moving", "length", "line")
        return {name: getattr(self, name) for name in names if getattr(self, name)}

    @property
    def numbers(self) -> list[Printed]:
        return [number for part in self.parts.values() for number in part]

    def on_body(self, part: str) -> bool:
        """Whether this part moves with the body."""
        return part == "moving" or (part == "line" and self.type == "RP")


@dataclass(frozen=True)
class FourBarClaim:
    """Two claimed dyads, by index, and whatever is said of the four-bar that they make."""

    dyads: tuple[int, int]
    grashof: str | None = None
    defects: dict[int, str | None] = field(default_factory=dict)
    """The defect said to come with each driving dyad."""
    type: str | None = None


@dataclass(frozen=True)
class LinkageClaim:
    """A claimed function generator: some of `LINKAGE_DIMENSIONS`, and what is said of it."""

    dimensions: dict[str, Printed]
    defect: str | None = "undecided"
    name: str | None = None
    grashof: str | None = None


@dataclass(frozen=True)
class Claims:
    dyads: tuple[DyadClaim, ...] = ()
    fourbars: tuple[FourBarClaim, ...] = ()
    linkages: tuple[LinkageClaim, ...] = ()
    reading: tuple[str, ...] = ()
    source: Any = None
    """A document or an expression that reads as these claims."""


def read_claims(document: Any, task: Task) -> Claims:
    """Claims from a result, from a table like {"dyads": [...]}, or from a bare list."""
    lists = ("dyads", "fourbars") if task.kind == "motion" else ("linkages",)
    if not isinstance(document, Mapping):
        document = {lists[0]: as_list(document)}
    saved = is_result(document)
    if saved and document.get("status") == "undecided":
        raise InputError("it is an undecided result, which claims nothing")
    if saved and document.get("kind", task.kind) != task.kind:
        raise InputError(
            f"it is the result of a {quoted(document['kind'])} task, not a {task.kind} one"
        )
    fields = Fields(document, document if saved else (*lists, *_HEADINGS))
    if not saved and not any(key in fields for key in lists):
        raise InputError(f"it holds no claims: expected {' or '.join(lists)}")

    unjudged = {key for key in ("count", "families", "proposals") if document.get(key)}

    def table(entry: Any, keys: tuple[str, ...]) -> Fields:
        entry = entry.to_dict() if hasattr(entry, "to_dict") else entry
        lenient = saved and isinstance(entry, Mapping)
        found = Fields(entry, entry if lenient else (*keys, *_REMARKS))
        unjudged.update(key for key in _UNJUDGED if entry.get(key))
        return found

    def reading() -> tuple[str, ...]:
        keys = ", ".join(sorted(unjudged))
        return (f"Given with the claims, and not judged: {keys}.",) if keys else ()

    if isinstance(task, FunctionTask):
        keys = (*LINKAGE_KEYS, "name", "type", "grashof")
        linkages = fields.rows("linkages", "linkage", lambda e: _read_linkage(table(e, keys), task))
        return Claims(linkages=linkages, reading=reading())

    def read_dyad(entry: Any) -> DyadClaim:
        if isinstance(entry, list | tuple) or getattr(entry, "ndim", 0) == 1:
            if len(entry) != 4:
                raise InputError("a row is fixed x, fixed y, moving x, moving y; or give keys")
            entry = {"fixed": entry[:2], "moving": entry[2:]}
        # With one digit, even the whole numbers of a result are rounded ones.
        return _read_dyad(table(entry, _DYAD_KEYS), rounded=saved and document.get("digits") == 1)

    dyads = list(fields.rows("dyads", "dyad", read_dyad))
    listed = len(dyads)

    def index_of(entry: Any) -> int:
        if isinstance(entry, Mapping) or hasattr(entry, "to_dict"):
            dyads.append(read_dyad(entry))
            return len(dyads) - 1
        return _read_index(entry, range(listed))

    def read_fourbar(entry: Any) -> FourBarClaim:
        fourbar = table(entry, (*_FOURBAR_KEYS, "type"))
        pair = fourbar.rows("dyads", "dyad", index_of)
        if len(pair) != 2 or pair[0] == pair[1]:
            raise InputError("dyads: a four-bar has two different ones")
        drives = fourbar.rows(
            "drives", "drive", lambda drive: _read_drive(table(drive, ("dyad", "defect")), pair)
        )
        joints = fourbar.optional("type", _read_joints)
        return FourBarClaim(pair, _read_class(fourbar), dict(drives), joints)

    fourbars = fields.rows("fourbars", "four-bar", read_fourbar)
    return Claims(tuple(dyads), fourbars, reading=reading())


def _read_linkage(fields: Fields, task: FunctionTask) -> LinkageClaim:
    given = [key for key in LINKAGE_DIMENSIONS if fields.table.get(key) is not None]
    needed = ("input", "coupler") if task.slider else ("input", "coupler", "output", *task.free)
    foreign = ("output", "ground", "output_offset") if task.slider else ("eccentricity",)
    if missing := next((key for key in needed if key not in given), None):
        raise InputError(f"'{missing}' is missing")
    if extra := next((key for key in foreign if key in given), None):
        raise InputError(f"{extra}: a {task.linkage} has none")
    joints = "RRRP" if task.slider else "RRRR"
    if fields.optional("type", _read_joints) not in (None, joints):
        raise InputError(f"type: the task's linkage is a {task.linkage}, of type {joints}")

    def read(key: str, value: Any) -> Real:
        text = _shortened(value)
        return read_angle(text, task.angle_unit) if key in OFFSETS else read_number(text)

    numbers = [fields.read(key, partial(read, key)) for key in given]
    return LinkageClaim(
        dict(zip(given, read_precision(numbers), strict=True)),
        _read_defect(fields),
        fields.optional("name", _read_name),
        _read_class(fields),
    )


def _read_joints(value: Any) -> str:
    joints = read_text(value).upper().replace("4R", "RRRR")
    if not re.fullmatch("[RP]{4}", joints):
        raise InputError(f"expected four joints, as in RRRR or RRRP, not {quoted(value)}")
    return joints


def _read_class(fields: Fields) -> str | None:
    """A word that names no class is bad input, and not a false statement."""
    if fields.table.get("grashof") is None:
        return None
    name = re.sub("[ _]", "-", fields.read("grashof", read_text).lower())
    if name not in _CLASSES:
        raise unknown("class", name, _CLASSES).within("grashof")
    return name


def _read_name(value: Any) -> str:
    return str(value) if isinstance(value, int) else read_text(value)


def _read_index(value: Any, allowed: range | tuple[int, ...]) -> int:
    for index in allowed:
        if str(index) == str(value):
            return index
    raise InputError(f"{quoted(value)} is not the index of one of its dyads; they count from 0")


def _read_drive(fields: Fields, pair: tuple[int, ...]) -> tuple[int, str | None]:
    driver = fields.read("dyad", lambda value: _read_index(value, pair))
    return driver, _read_defect(fields)


def _read_defect(fields: Fields) -> str | None:
    """TOML and tables have no null, so "none" stands for it."""
    if "defect" not in fields:
        return "undecided"
    if fields.read("defect", lambda value: value is None or str(value).lower() == "none"):
        return None
    return fields.choice("defect", DEFECTS)


def _read_dyad(fields: Fields, *, rounded: bool) -> DyadClaim:
    keys = [key for key in (*_SIZES, "length") if fields.table.get(key) is not None]
    names = [key.removesuffix("_world") for key in keys]
    kind = _dyad_type(fields, names)
    if names.count("line") > 1:
        raise InputError("give line or line_world, not both")
    for key, name in zip(keys, names, strict=True):
        if name not in _PARTS[kind] and (kind, name) != ("RR", "length"):
            raise InputError(f"{key}: a dyad of type {kind} has none")
    for name in _PARTS[kind]:
        if name not in names:
            raise InputError(f"'{name}' is missing")
    if names.count("moving") > 1:
        names[keys.index("moving_world")] = "moving_world"
    typed = [fields.read(key, partial(_read_part, size=_SIZES.get(key))) for key in keys]
    numbers = read_precision(number for part in typed for number in part)
    printed = iter(map(Printed.loosened, numbers) if rounded else numbers)
    parts: dict[str, Any] = {
        name: tuple(islice(printed, len(part))) for name, part in zip(names, typed, strict=True)
    }
    if "line" in parts:
        parts["line"] = read_line(*parts["line"], rounded=rounded)
    in_ground = {name for key, name in zip(keys, names, strict=True) if key != name}
    return DyadClaim(
        kind,
        **parts,
        other_frame=frozenset(in_ground - ({"line"} if kind == "PR" else set())),
        name=fields.optional("name", _read_name),
    )


def _read_part(value: Any, size: int | None) -> tuple[Real, ...]:
    entries = [value] if size is None else as_list(value)
    return read_numbers(list(map(_shortened, entries)), size or 1)


def _shortened(value: Any) -> Any:
    """A numeral cut to a readable length: `solve --digits` can print more than can be read."""
    return _EXCESS_DIGITS.sub(r"\1", value) if isinstance(value, str) else value


def _dyad_type(fields: Fields, names: list[str]) -> str:
    if "type" in fields:
        said = fields.read("type", read_text).upper()
        return said if said in DYAD_TYPES else fields.choice("type", DYAD_TYPES)
    for kind, parts in _PARTS.items():
        if parts and all(part in names for part in parts):
            return kind
    raise InputError("give fixed and moving (RR), moving and line (PR), or fixed and line (RP)")


def _whole_normal(a: Printed, b: Printed) -> tuple[Printed, Printed]:
    """Were the 1 of [0, 1, -0.5] held only to one digit, the line could be anywhere."""
    if a.unit == b.unit == 1:
        a, b = (replace(n, rounding=min(n.rounding, fmpq(1, 10))) for n in (a, b))
    if b.unit == 1 and abs(b.value) == 1:
        return a, replace(b, rounding=fmpq(0))
    if a.unit == 1 and abs(a.value) == 1:
        return replace(a, rounding=fmpq(0)), b
    return a, b


def read_line(a: Printed, b: Printed, c: Printed, *, rounded: bool = False) -> Numbers:
    """A line may have any scale. The whole numbers that set it are not rounded values."""
    if not a.value and not b.value:
        raise InputError("line: its first two numbers cannot both be zero")
    if not rounded:
        a, b = _whole_normal(a, b)
    rounded_normal = a.unit == a.rounding or b.unit == b.rounding
    if not rounded_normal or abs(c.value) == 1:
        c = c.tightened()
    line = (a.tightened(), b.tightened(), c)
    if all(abs(n.value) <= Real(n.unit) for n in line[:2]) and max(abs(a.value), abs(b.value)) != 1:
        # A whole unit either way would let the line point anywhere. [0, 0.001, -0.003] is exact,
        # but [0.01, 0.01, 1] is a far line, scaled to its constant and rounded.
        share = fmpq(1, 2) if abs(c.value) == 1 else fmpq(0)
        return tuple(Printed(n.value, n.unit * share, n.rounding * share) for n in line)
    return line
