"""A task as it was typed, in document blocks."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass

from algsynth.exact.real import Real
from algsynth.model.task import Task
from algsynth.reports.blocks import MOST_ROWS
from algsynth.reports.document import NONE, Block, Code, Items, Paragraph, Table

_IN_THE_HEAD = ("kind", "title", "source", "angle_unit", "length_unit")


def task_as_typed(task: Task) -> Iterator[Block]:
    """Every key of a task of any kind: a table for each list of tables, and the rest as items."""
    data = {key: value for key, value in task.to_dict().items() if key not in _IN_THE_HEAD}
    spellings = _spellings(task)

    def typed(value: object) -> str:
        if isinstance(value, Mapping):
            return ", ".join(f"{key} = {typed(entry)}" for key, entry in value.items())
        if isinstance(value, list | tuple):
            return f"[{', '.join(map(typed, value))}]"
        return spellings.get(value, str(value))

    def is_table(value: object) -> bool:
        return isinstance(value, list) and bool(value) and isinstance(value[0], Mapping)

    unit = "radians" if task.angle_unit == "rad" else "degrees"
    if task.angle_unit != "rad" and re.search(r"pi\b|\u03c0", typed(data)):
        unit += ", but for those written with pi, which are in radians"
    if "velocity" in typed(data):
        unit += "; their rates are in radians"
    lengths = f" Lengths are in {task.length_unit}." if task.length_unit else ""
    yield Paragraph(f"Angles are in {unit}.{lengths}")
    items = {key: value for key, value in data.items() if not is_table(value)}
    items |= {f"equation {n}": text for n, text in enumerate(items.pop("equations", ()), 1)}
    yield Items([(Code(key), ": ", Code(typed(value))) for key, value in items.items()])
    for key, entries in data.items():
        if is_table(entries):
            columns = list(dict.fromkeys(column for entry in entries for column in entry))
            rows = [
                [index, *(Code(typed(entry[c])) if c in entry else NONE for c in columns)]
                for index, entry in enumerate(entries[:MOST_ROWS], 1)
            ]
            cut = f": the first {len(rows)} of {len(entries)}" if len(rows) < len(entries) else ""
            yield Table(["#", *columns], rows, f"The {key}, as typed{cut}.")


def _spellings(task: Task) -> dict[object, str]:
    """How each JSON number was typed, as 1.50 for 1.5, where it was always typed one way."""
    found: dict[float, set[str]] = {}
    pending: list[object] = [task]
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
