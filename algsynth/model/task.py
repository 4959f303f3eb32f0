"""What tasks of every kind have in common."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, ClassVar

from algsynth.errors import InputError, UndecidedError
from algsynth.exact.functions import DEGREE
from algsynth.exact.numbers import holds_pi
from algsynth.exact.real import Real
from algsynth.model.display import Displayable
from algsynth.model.fields import Fields, read_text

KINDS = ("motion", "function", "sixbar", "series")
_LABELS = ("title", "source", "length_unit")


def radians(angle: Real, unit: str) -> Real:
    """A typed angle in radians. One that holds pi is in radians whatever the unit."""
    return angle if unit == "rad" or holds_pi(angle) else angle * DEGREE


@dataclass(frozen=True, kw_only=True)
class Task(Displayable):
    """A design problem. `algsynth.model.<kind>` defines each kind, and names its class `TASK`."""

    kind: ClassVar[str]
    keys: ClassVar[tuple[str, ...]]

    angle_unit: str = "deg"
    title: str | None = None
    source: str | None = None
    length_unit: str | None = None
    reading: tuple[str, ...] = field(default=(), compare=False)
    """How a file was understood, and any warnings: for the user to see, and no part of the task."""

    @staticmethod
    def from_dict(data: Mapping[str, Any]) -> Task:
        """The task that a TOML or JSON file of this structure describes."""
        table = {"kind": data.get("kind", "motion")} if isinstance(data, Mapping) else data
        kind = Fields(table, ("kind",)).choice("kind", KINDS)
        task_class: type[Task] = import_module(f"algsynth.model.{kind}").TASK
        fields = Fields(data, ("kind", "angle_unit", *_LABELS, *task_class.keys))
        common = {label: fields.optional(label, read_text) for label in _LABELS}
        common["angle_unit"] = fields.choice("angle_unit", ("deg", "rad"), "deg")
        try:
            return task_class.read(fields, **common)
        except UndecidedError:
            raise InputError("a number in the task cannot be told from zero") from None

    @classmethod
    def read(cls, fields: Fields, **common: Any) -> Task:
        """Build the task from its own `keys`; `common` holds the fields of this base class."""
        raise NotImplementedError

    def to_dict(self) -> dict[str, Any]:
        labels = {label: getattr(self, label) for label in _LABELS if getattr(self, label)}
        return {"kind": self.kind, **labels, "angle_unit": self.angle_unit}
