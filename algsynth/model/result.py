"""What results of every kind have in common."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from algsynth.model.display import Displayable
from algsynth.model.task import Task

FORMAT = 1


def plain(value: Any) -> Any:
    """Records, tuples and mappings as JSON values."""
    if hasattr(value, "to_dict"):
        return value.to_dict()
    if isinstance(value, list | tuple):
        return [plain(entry) for entry in value]
    if isinstance(value, Mapping):
        return {key: plain(entry) for key, entry in value.items()}
    return value


class Record:
    """A dataclass whose fields are JSON keys.

    A field whose default is None is left out while it is None; one with `repr=False` always is.
    """

    def to_dict(self) -> dict[str, Any]:
        fields = dataclasses.fields(self)  # type: ignore[arg-type]
        values = ((f, getattr(self, f.name)) for f in fields if f.repr)
        return {f.name: plain(v) for f, v in values if v is not None or f.default is not None}


@dataclass(frozen=True, kw_only=True)
class Result(Record, Displayable):
    """`status` is "certified", "undecided" (with a `reason`) or "approximate"."""

    format: ClassVar[int] = FORMAT

    status: str
    task: Task
    reason: str | None = None

    @property
    def kind(self) -> str:
        return self.task.kind

    @property
    def view(self) -> str:
        """The name of the modules that present this result as text, figure and report."""
        return self.kind

    def to_dict(self) -> dict[str, Any]:
        data = {"format": self.format, "kind": self.kind} | super().to_dict()
        if self.task.reading:
            data["reading"] = list(self.task.reading)
        return data
