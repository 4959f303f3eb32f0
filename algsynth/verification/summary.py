"""The summary of `verify`."""

from collections.abc import Iterator

from algsynth.reports.blocks import sections, sentences
from algsynth.reports.document import Block, Gap, Items, Paragraph, Remark, Strong, Table
from algsynth.verification import wording
from algsynth.verification.result import Verification


def summary(result: Verification) -> list[Block]:
    missed = [Remark(wording.missed(result, index)) for index in result.missed_indices]
    return [
        *map(Paragraph, result.notes),
        Gap(),
        *sentences(wording.summary(result)),
        *sections({"The verdicts": _verdicts(result), "What is missed": missed}),
    ]


def _verdicts(result: Verification) -> Iterator[Block]:
    if rows := [wording.row(index, claim) for index, claim in enumerate(result.claims)]:
        yield from (Table(wording.COLUMNS, rows), Gap())
    for title, remarks in wording.findings(result):
        yield from (Paragraph(Strong(f"{title}:")), Items(remarks, wrapped=True))
