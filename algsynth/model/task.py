"""What tasks of every kind have in common."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cache
from typing import ClassVar, Self, TypedDict, Unpack

from algsynth.aliases import Json
from algsynth.data.angles import ANGLE_UNITS, read_angle, stated_unit
from algsynth.data.fields import Fields, as_list, read_text
from algsynth.errors import InputError, UndecidedError
from algsynth.exact.numbers import holds_pi
from algsynth.exact.real import Real
from algsynth.model.kind import KINDS, kind_named
from algsynth.model.limits import NO_LIMITS, Limits

_LABELS = ("title", "source", "length_unit")
_SMALL_ANGLES = (
    "Warning: the angles have no unit and all lie within 2 pi; they were read as degrees."
    ' For radians, give --angle-unit rad or angle_unit = "rad".'
)


class CommonKeys(TypedDict):
    """The fields of `Task` itself, as read from a document."""

    title: str | None
    source: str | None
    length_unit: str | None
    angle_unit: str
    limits: Limits


@dataclass(frozen=True, kw_only=True)
class Task:
    """A design problem. Each kind of task has a subclass."""

    kind: ClassVar[str]
    keys: ClassVar[tuple[str, ...]]

    angle_unit: str = "deg"
    title: str | None = None
    source: str | None = None
    length_unit: str | None = None
    limits: Limits = NO_LIMITS
    """Those that the task sets, of the ones that are among its `keys`."""
    reading: tuple[str, ...] = field(default=(), compare=False)
    """How a file was understood, and any warnings: for the user to see, and no part of the task."""

    @classmethod
    def from_dict(cls, data: Mapping[str, object]) -> Self:
        """The task that a TOML or JSON file of this structure describes, or a saved result's.

        Called on a subclass, it needs no `kind`, and refuses another.

        >>> Task.from_dict({"poses": [[0, 0, 0], [1, 2, 20]]}).kind
        'motion'
        """
        if is_result(data):
            data = saved_task(data)
        default = "motion" if cls is Task else cls.kind
        table = {"kind": data.get("kind", default)} if isinstance(data, Mapping) else data
        task_class, keys = _class_and_keys(Fields(table, ("kind",)).choice("kind", KINDS))
        if "kind" not in data and cls is Task:
            _require_no_other_kind(data, keys)
        fields = Fields(data, keys)
        title, source, length_unit = (
            None if data.get(key) is None else fields.read(key, read_text) for key in _LABELS
        )
        angle_unit = fields.choice("angle_unit", ANGLE_UNITS, "deg")
        try:
            task = task_class.read(
                fields,
                title=title,
                source=source,
                length_unit=length_unit,
                angle_unit=angle_unit,
                limits=NO_LIMITS.merged(data, angle_unit),
            )
        except UndecidedError:
            raise InputError("a number in the task cannot be told from zero") from None
        if "angle_unit" not in data and _may_be_radians(task_class.typed_angles(data)):
            task = replace(task, reading=(*task.reading, _SMALL_ANGLES))
        return cls.expect(task)

    @classmethod
    def expect(cls, task: Task) -> Self:
        """`task` itself, which must be of this class."""
        if not isinstance(task, cls):
            raise InputError(f"it is a {task.kind} task, not a {cls.kind} one")
        return task

    @classmethod
    def read(cls, fields: Fields, **common: Unpack[CommonKeys]) -> Task:
        """Build the task from its own `keys`."""
        raise NotImplementedError

    @classmethod
    def typed_angles(cls, data: Mapping[str, object]) -> Iterable[object]:
        """The angles of a valid document that show, by their size, which unit was meant."""
        return ()

    def limited(self, options: Mapping[str, object]) -> Self:
        """With the limits among a job's options in place of its own."""
        task = replace(self, limits=self.limits.merged(options, self.angle_unit))
        task._check()
        return task

    def _check(self) -> None:
        """Raise InputError if the task, with its limits, has no meaning."""

    @property
    def max_link_ratio(self) -> Real | None:
        """The key of that name, if the task has it."""
        return self.limits.typed_number("max_link_ratio")

    @property
    def min_transmission_angle(self) -> Real | None:
        """The key of that name, in the task's unit, if the task has it."""
        return self.limits.typed_number("min_transmission_angle")

    @property
    def has_formula(self) -> bool:
        """A formula is in radians whatever the task's unit, and a file's comments may say so."""
        return False

    def to_dict(self) -> Json:
        """The task as plain data, which `from_dict` reads back."""
        labels = {label: getattr(self, label) for label in _LABELS if getattr(self, label)}
        return {"kind": self.kind, **labels, "angle_unit": self.angle_unit, **self.limits.to_dict()}

    def _repr_html_(self) -> str:
        from algsynth.model.jupyter import as_html

        return as_html(self)


def is_result(data: object) -> bool:
    return isinstance(data, Mapping) and "format" in data and "task" in data


def saved_task(result: Mapping[str, object]) -> Mapping[str, object]:
    """A saved result's task, with the limits and the zones that its job's options added."""
    task, limits = result["task"], result.get("limits")
    if not isinstance(task, Mapping):
        raise InputError("task: expected a table of keys and values")
    added = dict(limits) if isinstance(limits, Mapping) else {}
    return {**task, **added, **{key: result[key] for key in ("within",) if key in result}}


@cache
def _class_and_keys(kind: str) -> tuple[type[Task], tuple[str, ...]]:
    task_class = kind_named(kind).task()
    return task_class, ("kind", *task_class.keys, "angle_unit", *_LABELS, "$schema")


def _require_no_other_kind(data: Mapping[str, object], motion_keys: tuple[str, ...]) -> None:
    for key in (key for key in data if key not in motion_keys):
        if kinds := [kind for kind in KINDS if key in _class_and_keys(kind)[1]]:
            fitting = [k for k in kinds if set(data) <= set(_class_and_keys(k)[1])] or kinds
            lines = " or ".join(f'kind = "{kind}"' for kind in fitting)
            raise InputError(f"'{key}' is no key of a motion task, the default; add {lines}")


def _may_be_radians(angles: Iterable[object]) -> bool:
    """Whether the angles of a valid task, which states no unit, all lie within 2 pi."""
    turned = False
    for value in angles:
        if isinstance(value, str) and stated_unit(value) == "deg":
            return False
        if isinstance(value, Decimal):
            value = float(value)
        elif not isinstance(value, float | int):
            angle = read_angle(value, "deg")
            if holds_pi(angle):
                continue
            value = float(angle.ball())
        # The slack admits 2 pi rounded up, as in 6.3.
        if abs(value) > math.tau + 0.02:
            return False
        turned |= value != 0
    return turned


def typed_column(rows: object, key: str, index: int) -> Iterator[object]:
    """One entry of each row, which is a table with this key or a list with this index."""
    for row in as_list(rows):
        if not isinstance(row, Mapping):
            yield as_list(row)[index]
        elif key in row:
            yield row[key]
