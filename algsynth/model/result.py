"""What results of every kind have in common.

A kind presents itself by `_summary`, `_working` and `_figure`, which an undecided result never
reaches, and by `scenes`, `job` and `export`. Unless overridden, the first four call `summary`
in summary.py, `working` in working.py, and `draw` and `scenes` in figure.py, all beside the
result's class. They load on first use, since they bring in SymPy and Matplotlib.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from algsynth.aliases import Json
from algsynth.data.record import Record
from algsynth.errors import DONE, UNDECIDED, UndecidedError
from algsynth.model import views
from algsynth.model.task import Task

if TYPE_CHECKING:
    from collections.abc import Iterator

    from matplotlib.figure import Figure

    from algsynth.analysis.mechanism import Mechanism
    from algsynth.reports.document import Block
    from algsynth.reports.drawn import Choice, Export
    from algsynth.reports.reproduction import Call
    from algsynth.reports.scene import Scene

FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Result(Record):
    """The answer to a task. Each kind has a subclass, whose attributes are its JSON keys.

    `status` is "certified", "conditional" or "approximate"; or else, with a `reason`, "partial"
    or "undecided".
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

    def ranked_mechanisms(self) -> Iterator[Mechanism]:
        """Every linkage that was found, in exact numbers, best first."""
        return iter(())

    def summary(self) -> list[Block]:
        """The answer, headline first, for the terminal, a notebook and the head of a report."""
        from algsynth.reports.blocks import headline, sentences

        if self.status == "undecided":
            return [headline(self.status, f"{self.reason}")]
        first, *rest = self._summary()
        return [first, *sentences(self._doubt() if self.status == "partial" else ""), *rest]

    def _doubt(self) -> str:
        return f"There may be more: {self.reason}."

    def working(self) -> list[Block]:
        """The sections of a report that show how the answer was reached."""
        from algsynth.reports.blocks import within_budget

        return [] if self.status == "undecided" else list(within_budget(self._working()))

    def figure(self) -> Figure:
        """The task and its solutions, drawn with Matplotlib."""
        if self.status == "undecided":
            raise UndecidedError(self.reason)
        return self._figure()

    def _summary(self) -> list[Block]:
        return list(views.summary_module(self).summary(self))

    def _working(self) -> Iterator[Block]:
        return iter(views.working_module(self).working(self))

    def _figure(self) -> Figure:
        return views.figure_module(self).draw(self)

    def scenes(self) -> list[Scene]:
        """The mechanisms in motion, best first."""
        module = views.figure_module(self)
        return module.scenes(self) if isinstance(module, views.Moving) else []

    def job(self) -> Call:
        """The call that computes this result again."""
        return "solve", {}

    def export(self, choice: Choice) -> Export:
        """One mechanism, for another program to read."""
        from algsynth.reports.drawn import chosen

        return chosen(self.ranked_mechanisms(), choice, self.task.angle_unit)

    def to_dict(self) -> Json:
        """What `--json` prints."""
        data = {"format": self.format, "kind": self.kind} | super().to_dict()
        if self.task.reading:
            data["reading"] = list(self.task.reading)
        return data

    def to_brief_dict(self) -> Json:
        """Without the parts that take most of the time, for a kind that has such."""
        return self.to_dict()

    def _repr_html_(self) -> str:
        from algsynth.model.jupyter import as_html

        return as_html(self)
