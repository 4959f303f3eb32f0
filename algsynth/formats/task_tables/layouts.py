"""How a kind of task declares the tables that it reads."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from importlib import import_module
from typing import ClassVar

from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.notation.numbers import estimate, read_cell
from algsynth.formats.tables.table import InputTable
from algsynth.formats.task_tables.quantities import Quantity, Units, by_role
from algsynth.formats.task_tables.roles import UNUSED, Role, TaskColumn, read_heading
from algsynth.model.kind import KINDS, kind_named
from algsynth.model.task import Task

Cells = Sequence[str]
"""One column, from top to bottom."""
ROUNDING = 0.02
"""How far rounding may take columns from a unit vector, or from a constant distance."""

_SAMPLE = 200


class TaskTable:
    """A kind gives `noun`, `key`, `roles` and `layouts`, and may refine any method.

    Each kind reads a header in its own words, so two may use one heading differently.
    """

    noun: ClassVar[str]
    """What one row is."""
    key: ClassVar[str]
    """The key of the task that lists the rows."""
    roles: ClassVar[Mapping[str, Role]]
    layouts: ClassVar[Sequence[tuple[str, ...]]]
    """The sets of roles that make a row, the usual one first."""
    optional: ClassVar[Sequence[tuple[str, tuple[str, ...]]]] = ()
    """Groups that a row may leave blank, each with its key. A group needs those before it."""
    extras: ClassVar[Sequence[str]] = ()
    """Roles that go with any layout, and that any row may leave blank."""
    notes: ClassVar[Mapping[str, str]] = {}
    """What to tell the user of a table that has this role."""
    of_body: ClassVar[bool] = False
    """The angles are a body's, so they may be measured from any direction."""

    def header(self, columns: list[TaskColumn]) -> list[TaskColumn]:
        """What the headings say together, from what each says alone."""
        return columns

    def named(self, columns: list[TaskColumn]) -> list[TaskColumn]:
        """The same for the names given with --columns, which are taken more literally."""
        return columns

    def skips(self, column: TaskColumn, cells: Cells) -> bool:
        """Whether numbers under a heading that is none of `roles` can be left out."""
        return False

    def check(self, columns: Sequence[TaskColumn]) -> None:
        """Refuse columns that are no layout."""
        roles = [column.role for column in columns if column.role not in UNUSED]
        for role, count in Counter(roles).items():
            if count > 1:
                named = [quoted(c.heading or role) for c in columns if c.role == role]
                raise InputError(f"the columns {' and '.join(named[:2])} both give {role}")
        layout = max(self.layouts, key=lambda layout: len(set(layout) & set(roles)))
        groups = [group for _, group in self.optional]
        while groups and set(groups[-1]).isdisjoint(roles):
            groups.pop()
        needed = [role for group in (layout, *groups) for role in group]
        if missing := [role for role in needed if role not in roles]:
            raise InputError(f"no column gives {', '.join(missing)}")
        if extra := [c for c in columns if c.role not in (*needed, *self.extras, *UNUSED)]:
            role = extra[0].role
            name = role if extra[0].name in ("", role) else f"{quoted(extra[0].heading)} ({role})"
            raise InputError(f"the column {name} does not go with {', '.join(layout)}")

    def doubt(self, columns: Sequence[TaskColumn], table: InputTable) -> str | None:
        """Why columns that fit, with a header or without, should be confirmed with --columns."""
        return None

    def bare_layouts(self, columns: Sequence[Cells], *, indexed: bool) -> list[tuple[str, ...]]:
        """The layouts that numbers with no header fit. If `indexed`, an index was before them."""
        return []

    def bare_example(self, width: int) -> tuple[str, ...] | None:
        """A layout to suggest for so many columns."""
        return next((layout for layout in self.layouts if len(layout) == width), None)

    def completed(
        self,
        rows: list[list[Quantity]],
        columns: Sequence[TaskColumn],
        table: InputTable,
        notes: list[str],
    ) -> list[list[Quantity]]:
        """The rows, with any that the table only implies."""
        return rows

    def measure(self, quantities: Sequence[Quantity], units: Units) -> None:
        """Before the units are settled: correct the measure of a role that has two."""

    def entry(self, row: list[Quantity], angle_unit: str) -> object:
        """A row in settled units, as a task file would give it."""
        entry: dict[str, object] = {**by_role(row)}
        for key, roles in self.optional:
            if roles[0] in entry:
                entry[key] = [entry.pop(role) for role in roles]
        return entry

    def document(self, rows: list[list[Quantity]], angle_unit: str) -> dict[str, object]:
        """The task's own keys."""
        return {self.key: [self.entry(row, angle_unit) for row in rows]}

    def cautions(
        self, task: Task, table: InputTable, columns: Sequence[TaskColumn], *, named: bool
    ) -> Iterator[str]:
        """Signs that the table was not meant as read. If `named`, the user gave --columns."""
        return iter(())


@cache
def task_tables() -> dict[str, TaskTable]:
    """By kind, in the order of the registry."""
    modules = {kind: kind_named(kind).table for kind in KINDS}
    return {kind: import_module(module).TABLE for kind, module in modules.items() if module}


def any_role(heading: str) -> str:
    """What a heading means to the first kind that knows it."""
    roles = (read_heading(heading, reader.roles).role for reader in task_tables().values())
    return next(filter(None, roles), "")


def sampled(columns: Sequence[Cells]) -> list[tuple[float, ...]]:
    """The first rows in floats, or none if a cell cannot be read."""
    try:
        values = [[estimate(read_cell(cell)[0]) for cell in cells[:_SAMPLE]] for cells in columns]
    except InputError:
        return []
    return list(zip(*values, strict=True))


def are_unit_vectors(rows: Sequence[Sequence[float]]) -> bool:
    return all(abs(math.hypot(*row) - 1) <= ROUNDING for row in rows)


def is_heading(cell: str) -> bool:
    name = read_heading(cell, {}).name
    of_a_point = re.fullmatch(r"[a-z][0-9]?[xy]|[xy][a-z]?[0-9]?|[xy]_[^_]+|[^_]+_[xy]", name)
    return bool(any_role(cell) or (of_a_point and cell not in ("by", "my")))
