"""What results of every kind have in common."""

from dataclasses import dataclass
from typing import Any, ClassVar

from algsynth.data.record import Record
from algsynth.model.task import Task

FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Result(Record):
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
        """The package whose modules present this result as text, figure and report."""
        return f"algsynth.kinds.{self.kind}"

    def to_dict(self) -> dict[str, Any]:
        data = {"format": self.format, "kind": self.kind} | super().to_dict()
        if self.task.reading:
            data["reading"] = list(self.task.reading)
        return data

    def to_brief_dict(self) -> dict[str, Any]:
        """Without the parts that take most of the time, for a kind that has such."""
        return self.to_dict()

    def _repr_html_(self) -> str:
        from algsynth.model.jupyter import as_html

        return as_html(self)
