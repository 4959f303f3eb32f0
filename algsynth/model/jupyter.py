"""Tasks and results as HTML for a notebook."""

from algsynth.model import report as frame
from algsynth.model.result import Result
from algsynth.model.task import Task
from algsynth.reports.blocks import task_as_typed
from algsynth.reports.document import Block, Document, Paragraph
from algsynth.reports.writers.html import fragment


def as_html(shown: Task | Result) -> str:
    return fragment(_document(shown), top=3)


def _document(shown: Task | Result) -> Document:
    if isinstance(shown, Task):
        source = [Paragraph(shown.source)] if shown.source else []
        return Document(frame.title(shown), [*source, *task_as_typed(shown)])
    blocks: list[Block] = [frame.headline(shown)]
    if shown.status != "undecided":
        view = frame.view(shown)
        blocks += [*getattr(view, "answer", view.working)(shown), frame.figure(shown)]
    return Document(frame.title(shown.task), blocks)
