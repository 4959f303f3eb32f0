"""Tasks and results as HTML for a notebook."""

from algsynth.model import report as frame
from algsynth.model.result import Result
from algsynth.model.task import Task
from algsynth.model.typed import task_as_typed
from algsynth.reports.document import Document, Paragraph
from algsynth.reports.writers.html import fragment


def as_html(shown: Task | Result) -> str:
    return fragment(_document(shown), top=3)


def _document(shown: Task | Result) -> Document:
    if isinstance(shown, Task):
        source = [Paragraph(shown.source)] if shown.source else []
        return Document(frame.title(shown), [*source, *task_as_typed(shown)])
    figure = [] if shown.status == "undecided" else [frame.figure(shown)]
    return Document(frame.title(shown.task), [*shown.summary(), *figure])
