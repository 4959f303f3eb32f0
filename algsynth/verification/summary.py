"""The result of `verify`, as text."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from algsynth.reports.document import Block
from algsynth.reports.writers.terminal import paragraph, table
from algsynth.verification import wording
from algsynth.verification.result import Verification


def render(result: Verification) -> list[str]:
    title = [result.task.title] if result.task.title else []
    sections = [
        [line for note in (*result.task.reading, *result.notes) for line in paragraph(note)],
        title + paragraph(wording.summary(result)),
        _verdicts(result),
        _findings(result),
        _missed(result),
    ]
    return [line for lines in map(list, sections) if lines for line in ("", *lines)][1:]


def _verdicts(result: Verification) -> list[str]:
    rows = [wording.row(index, claim) for index, claim in enumerate(result.claims)]
    return table(wording.COLUMNS, rows) if rows else []


def _findings(result: Verification) -> Iterator[str]:
    for title, sentences in wording.findings(result):
        yield f"{title}:"
        yield from (line for text in sentences for line in paragraph(f"  {text}", "    "))


def _missed(result: Verification) -> Iterator[str]:
    for index in result.missed_indices:
        yield from paragraph(wording.missed(result, index), "  ")


def summary(result: Verification) -> "list[Block]":
    from algsynth.reports.document import Paragraph

    return [Paragraph(line) for line in render(result)]
