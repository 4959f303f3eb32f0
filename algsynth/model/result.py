"""What results of every kind have in common."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

from algsynth.data.record import Record
from algsynth.errors import DONE, UNDECIDED
from algsynth.model.task import Task

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from algsynth.reports.document import Block
    from algsynth.reports.reproduction import Call
    from algsynth.reports.scene import Scene

FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Result(Record):
    """`status` is "certified", "conditional" or "approximate"; or else, with a `reason`, "partial"
    or "undecided".

    Each kind presents itself by the methods below, and imports what they need when they are called.
    """

    format: ClassVar[int] = FORMAT

    status: str
    task: Task
    reason: str | None = None

    @property
    def kind(self) -> str:
        return self.task.kind

    @property
    def exit_status(self) -> int:
        return UNDECIDED if self.status in ("undecided", "partial") else DONE

    def summary(self) -> list[Block]:
        """The answer, headline first, for the terminal, a notebook and the head of a report."""
        raise NotImplementedError

    def working(self) -> list[Block]:
        """The sections of a report that show how the answer was reached."""
        raise NotImplementedError

    def figure(self) -> Figure:
        """The task and its solutions, drawn with Matplotlib."""
        raise NotImplementedError

    def scenes(self) -> list[Scene]:
        """The mechanisms in motion, best first."""
        return []

    def job(self) -> Call:
        """The call that computes this result again."""
        return "solve", {}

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
