"""Tables and phrases that reports of every view share."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import fields, is_dataclass
from typing import Any

import sympy as sp

from algsynth.errors import UndecidedError
from algsynth.exact.functions import sqrt
from algsynth.exact.real import Real
from algsynth.model.dyad import Dyad, ExactDyad, ExactRR, unit_line
from algsynth.model.task import Task
from algsynth.reports.document import Block, Code, Heading, Items, Paragraph, Prose, Table
from algsynth.reports.numbers import DIGITS, number, point

MOST_ROWS = 60
NONE = "\N{EN DASH}"
_IN_THE_HEAD = ("kind", "title", "source")


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count} {noun if count == 1 else plural or noun + 's'}"


def listed(entries: Sequence[Prose]) -> Prose:
    """As in "1, 2 and 3"."""
    joints = [*[", "] * (len(entries) - 2), " and ", ""][-len(entries) :]
    return list(zip(entries, joints, strict=False))


def marked(text: str) -> Prose:
    """One of the program's own messages, with what it puts in backticks as code."""
    return [Code(part) if index % 2 else part for index, part in enumerate(text.split("`"))]


def within_budget(blocks: Iterable[Block]) -> Iterator[Block]:
    """Showing the working can take sign decisions that the proof itself did not need."""
    try:
        yield from blocks
    except UndecidedError as error:
        yield Paragraph(f"The rest of this working is left out, since {error}. The result stands.")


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
    if task.reading:
        yield Heading("How the file was read", 2)
        yield from map(Paragraph, task.reading)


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


def fourbar_table(fourbars: Sequence[Any], caption: Prose = ()) -> Table:
    """One row for each driver of each of a result's `fourbars`."""
    rows = []
    for index, fourbar in enumerate((fourbar.to_dict() for fourbar in fourbars), 1):
        pair = ", ".join(str(dyad + 1) for dyad in fourbar["dyads"])
        head: list[Prose] = [index, pair, fourbar["type"], fourbar.get("grashof") or NONE]
        for drive in fourbar["drives"]:
            angles = drive.get("transmission_angle")
            span = (
                f"{angles[0]:.1f}\N{DEGREE SIGN} to {angles[1]:.1f}\N{DEGREE SIGN}"
                if angles
                else NONE
            )
            rows.append([*head, drive["dyad"] + 1, drive["defect"] or Code("none"), span])
            head = [""] * len(head)
    header = ["#", "dyads", "type", "class", "driver", "defect", "transmission angle"]
    return Table(header, rows, caption)
