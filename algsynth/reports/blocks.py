"""Tables and phrases that reports of every view share."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import fields, is_dataclass
from typing import Any

import sympy as sp

from algsynth.analysis.fourbar import UNDECIDED, Drive, FourBar
from algsynth.errors import UndecidedError
from algsynth.exact.functions import sqrt
from algsynth.exact.real import Real
from algsynth.geometry.dyad import Dyad, ExactDyad, ExactRR, unit_line
from algsynth.model.task import Task
from algsynth.reports.document import Block, Code, Items, Paragraph, Prose, Strong, Table
from algsynth.reports.numbers import DIGITS, number, point

MOST_ROWS = 60
NONE = "\N{EN DASH}"
_MOST_POSES_NAMED = 4
_CODE = re.compile(r"(`[^`]+`|\b[a-z]+(?:_[a-z]+)+\b|--[a-z-]+)")
_IN_THE_HEAD = ("kind", "title", "source", "angle_unit", "length_unit")


def listed(entries: Sequence[Prose]) -> Prose:
    """As in "1, 2 and 3"."""
    joints = [*[", "] * (len(entries) - 2), " and ", ""][-len(entries) :]
    return list(zip(entries, joints, strict=False))


def marked(text: str) -> Prose:
    """One of the program's own messages, with its commands and keys as code."""
    parts = enumerate(_CODE.split(text))
    return [Code(part.strip("`")) if index % 2 else part for index, part in parts]


def within_budget(blocks: Iterable[Block]) -> Iterator[Block]:
    """Showing the working can take sign decisions that the proof itself did not need."""
    try:
        yield from blocks
    except UndecidedError as error:
        yield Paragraph(marked(f"The rest of this working is left out, since {error}."))


def task_as_typed(task: Task) -> Iterator[Block]:
    """Every key of a task of any kind: a table for each list of tables, and the rest as items."""
    data = {key: value for key, value in task.to_dict().items() if key not in _IN_THE_HEAD}
    spellings = _spellings(task)

    def typed(value: Any) -> str:
        if isinstance(value, Mapping):
            return ", ".join(f"{key} = {typed(entry)}" for key, entry in value.items())
        if isinstance(value, list | tuple):
            return f"[{', '.join(map(typed, value))}]"
        return spellings.get(value, str(value))

    def is_table(value: Any) -> bool:
        return isinstance(value, list) and bool(value) and isinstance(value[0], Mapping)

    unit = "radians" if task.angle_unit == "rad" else "degrees"
    if task.angle_unit != "rad" and re.search(r"pi\b|\u03c0", typed(data)):
        unit += ", but for those written with pi, which are in radians"
    if "velocity" in typed(data):
        unit += "; their rates are in radians"
    lengths = f" Lengths are in {task.length_unit}." if task.length_unit else ""
    yield Paragraph(f"Angles are in {unit}.{lengths}")
    yield Items([(Code(k), ": ", Code(typed(v))) for k, v in data.items() if not is_table(v)])
    for key, entries in data.items():
        if is_table(entries):
            columns = list(dict.fromkeys(column for entry in entries for column in entry))
            rows = [
                [index, *(Code(typed(entry[c])) if c in entry else NONE for c in columns)]
                for index, entry in enumerate(entries[:MOST_ROWS], 1)
            ]
            cut = f": the first {len(rows)} of {len(entries)}" if len(rows) < len(entries) else ""
            yield Table(["#", *columns], rows, f"The {key}, as typed{cut}.")


def _spellings(task: Task) -> dict[Any, str]:
    """How each JSON number was typed, as 1.50 for 1.5, where it was always typed one way."""
    found: dict[float, set[str]] = {}
    pending: list[Any] = [task]
    while pending:
        value = pending.pop()
        if isinstance(value, Real):
            exact = value.rational
            if value.text and exact is not None and exact.height_bits() < 900:
                found.setdefault(int(exact.p) / int(exact.q), set()).add(value.text)
        elif is_dataclass(value):
            pending += [getattr(value, field.name) for field in fields(value)]
        elif isinstance(value, tuple | list | dict):
            pending += value.values() if isinstance(value, dict) else value[:MOST_ROWS]
    return {value: texts.pop() for value, texts in found.items() if len(texts) == 1}


def dyad_table(
    dyads: Sequence[Dyad | ExactDyad],
    caption: Prose = (),
    extra: Mapping[str, Sequence[Prose]] | None = None,
) -> Table:
    """Rounded or exact dyads, numbered from 1. `extra` holds more columns, by their headers."""
    extra = extra or {}
    header = ["#", "type", "fixed pivot (ground)", "moving pivot (body)", "length or line", *extra]
    rows = [
        [index + 1, dyad.type, *dyad_cells(dyad), *(column[index] for column in extra.values())]
        for index, dyad in enumerate(dyads)
    ]
    return Table(header, rows, caption)


def dyad_cells(dyad: Any) -> list[Prose]:
    """The fixed pivot, the moving pivot, and the length or the line with a unit normal."""
    pivots = [getattr(dyad, name, None) for name in ("fixed", "moving")]
    digits = DIGITS
    if dyad.type == "RR":
        size = number(sqrt(dyad.length_squared) if isinstance(dyad, ExactRR) else dyad.length)
        if size:
            # Pivots far from the origin need more digits to show the crank between them.
            reach = max(abs(value) for pivot in pivots for value in point(pivot or ())) / size
            digits += sum(bool(reach > 10**power) for power in range(2, 11))
    else:
        rounded = isinstance(dyad, Dyad)
        size = sp.Array(point(dyad.line if rounded else unit_line(dyad.line)))
    return [*(point(pivot, digits) if pivot else NONE for pivot in pivots), size]


def fourbar_table(fourbars: Sequence[FourBar], caption: Prose = ()) -> Table:
    """The verdict on each driver of each four-bar."""
    rows = []
    for fourbar in fourbars:
        head: list[Prose] = [listed([index + 1 for index in fourbar.dyads]), fourbar_class(fourbar)]
        for drive in fourbar.drives:
            ranges = [span(drive.input_range), span(drive.transmission_angle)]
            rows.append([*head, drive.dyad + 1, _verdict(drive), *ranges])
            head = ["", ""]
    header = ["dyads", "class", "driver", "verdict", "input", "transmission angle"]
    shown = len(header) if any(fourbar.usable for fourbar in fourbars) else -2
    return Table(header[:shown], [row[:shown] for row in rows], caption)


def fourbar_class(fourbar: FourBar) -> str:
    name = fourbar.grashof if fourbar.shape in (None, UNDECIDED) else fourbar.shape
    return f"{fourbar.type} {name}"


def _verdict(drive: Drive) -> Prose:
    if drive.defect is None:
        return "no defect, but poor" if drive.poor else Strong("no defect")
    if drive.defect == UNDECIDED:
        return UNDECIDED
    at_fault = (": ", poses_named(drive.poses_at_fault)) if drive.poses_at_fault else ""
    return f"{drive.defect} defect", at_fault


def poses_named(indices: Sequence[int]) -> Prose:
    named: list[Prose] = [index + 1 for index in indices]
    if len(named) > _MOST_POSES_NAMED:
        named[2:] = [f"{len(named) - 2} more"]
    return "poses " if len(named) > 1 else "pose ", listed(named)


def span(ends: Sequence[float] | None) -> Prose:
    """As in "20.4 to 149.5", with enough digits to tell the ends apart."""
    if not ends:
        return NONE
    for digits in (4, 6, 8, 10):
        low, high = point(ends, digits)
        if low != high:
            return low, " to ", high
    return number(ends[0], 4)
