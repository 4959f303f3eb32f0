"""Tasks, results and derivations as HTML for a notebook."""

from algsynth.model.result import Result
from algsynth.model.task import Task
from algsynth.reports import frame
from algsynth.reports.derivations import derivation_document
from algsynth.reports.document import Block, Document, Paragraph
from algsynth.reports.worked.blocks import task_as_typed
from algsynth.reports.writers.html import fragment
from algsynth.symbolic.steps import Derivation


def as_html(shown: Task | Result | Derivation) -> str:
    return fragment(_document(shown), top=3)


def _document(shown: Task | Result | Derivation) -> Document:
    if isinstance(shown, Derivation):
        return derivation_document(shown)
    if isinstance(shown, Task):
        source = [Paragraph(shown.source)] if shown.source else []
        return Document(frame.title(shown), [*source, *task_as_typed(shown)])
    blocks: list[Block] = [frame.headline(shown)]
    if shown.status != "undecided":
        view = frame.view(shown)
        blocks += [*getattr(view, "answer", view.body)(shown), frame.figure(shown)]
    return Document(frame.title(shown.task), blocks)
