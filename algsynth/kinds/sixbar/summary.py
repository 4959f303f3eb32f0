"""The result of `solve` on a six-bar task, as text."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from algsynth.reports.document import Block
from algsynth.kinds.sixbar.result import Sixbar, SixbarResult
from algsynth.reports.mechanism_text import LISTED, joint_lines, rest
from algsynth.reports.writers.terminal import number, paragraph, table
from algsynth.words import counted


def render(result: SixbarResult) -> list[str]:
    lines = [*_headline(result), "", *_steps(result)]
    if shown := result.shown:
        lines += ["", *_ranking(shown), "", *_best(shown[0])]
    return lines


def _headline(result: SixbarResult) -> Iterator[str]:
    count, usable = len(result.mechanisms), sum(not m.defect for m in result.mechanisms)
    yield f"Certified: {count_found(result)}."
    if count:
        yield f"Free of defects: {usable}. Verdicts come from following the motion numerically."
    elif result.families:
        yield "Those below are samples, with verdicts from following the motion numerically."
    if rejected := sum(group.rejected for group in result.groups):
        yield f"Left out: {counted(rejected, 'pair')} of dyads with a rigid part."
    if not usable:
        yield "Other pivots or lengths for the chain give other six-bars."
    for note in result.notes:
        yield from paragraph(note)


def _steps(result: SixbarResult) -> Iterator[str]:
    rows: dict[tuple[str, ...], list[str]] = {}
    for step in result.steps:
        after = "-".join(step.after["links"]) if step.after else ""
        rows.setdefault((step.elbow, after, "-".join(step.links)), []).append(step.found)
    yield "New dyads at each step, less the links that are there already:"
    cells = [
        [elbow, after or "-", links, ", ".join(n)] for (elbow, after, links), n in rows.items()
    ]
    yield from table(("elbow", "with added1 on", "between", "count"), cells)


def _ranking(mechanisms: list[Sixbar]) -> Iterator[str]:
    rows = [
        [
            index,
            m.topology,
            m.elbow,
            *m.added,
            m.defect or f"none, driven at {m.drive.joint}",
            number(m.link_ratio, 3),
        ]
        for index, m in enumerate(mechanisms[:LISTED], 1)
    ]
    yield from table(("#", "topology", "elbow", "added1", "added2", "defect", "link ratio"), rows)
    yield from rest(len(mechanisms))


def _best(mechanism: Sixbar) -> Iterator[str]:
    yield "Six-bar 1:"
    yield from joint_lines(mechanism)
    if inputs := mechanism.drive.inputs:
        travel = ", ".join(number(value, 5) for value in inputs)
        yield f"Input at {mechanism.drive.joint}, from pose 1: {travel}."


def summary(result: SixbarResult) -> "list[Block]":
    from algsynth.reports.document import Paragraph

    return [Paragraph(line) for line in render(result)]


def count_found(result: SixbarResult) -> str:
    """The count in words. A step's family may hold six-bars even if no sample of it is one."""
    kind = "isolated six-bar" if any(step.families for step in result.steps) else "six-bar"
    words = f"exactly {result.count} {kind}{'s' * (result.count != 1)} on this chain"
    others = len(result.families)
    return words + (f", besides {others} famil{'ies' if others > 1 else 'y'}" if others else "")
