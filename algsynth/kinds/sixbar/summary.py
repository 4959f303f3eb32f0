"""The summary of `solve` on a six-bar task."""

from collections.abc import Iterator

from algsynth.kinds.sixbar.result import SixbarResult
from algsynth.reports.blocks import headline, joined, sections, sentences
from algsynth.reports.document import (
    NONE,
    Block,
    Code,
    Gap,
    Number,
    Paragraph,
    Prose,
    Strong,
    Table,
)
from algsynth.reports.mechanisms import LISTED, joint_table, rest
from algsynth.words import counted


def summary(result: SixbarResult) -> list[Block]:
    contents = {"The steps": _steps(result), "The six-bars": _sixbars(result)}
    return [*_headline(result), *sections(contents)]


def _headline(result: SixbarResult) -> Iterator[Block]:
    count, usable = len(result.mechanisms), sum(not m.defect for m in result.mechanisms)
    # A step's family may hold six-bars even if no sample of it is one.
    noun = "isolated six-bar" if any(step.families for step in result.steps) else "six-bar"
    found = f"exactly {counted(count, noun)} on this chain"
    if result.families:
        found += f", besides {counted(len(result.families), 'family', 'families')}"
    yield headline(result.status, found)
    unproved = sum(m.defect_method != "proved" for m in result.shown)
    method = f"proved, but for {unproved} marked numerical" if unproved else "proved"
    if count:
        yield Paragraph(f"Free of defects: {usable}. Verdicts are {method}.")
    elif result.families:
        yield Paragraph(f"Those below are samples, whose verdicts are {method}.")
    if rejected := sum(group.rejected for group in result.groups):
        yield Paragraph(f"Left out: {counted(rejected, 'pair')} of dyads with a rigid part.")
    if not usable:
        yield Paragraph("Other pivots or lengths for the chain give other six-bars.")
    yield from sentences(*result.notes)


def _steps(result: SixbarResult) -> Iterator[Block]:
    counts: dict[tuple[str, ...], list[str]] = {}
    for step in result.steps:
        after = "-".join(step.after["links"]) if step.after else NONE
        counts.setdefault((step.elbow, after, "-".join(step.links)), []).append(step.found)
    yield Paragraph("New dyads at each step, less the links that are there already:")
    rows = [[*step, ", ".join(found)] for step, found in counts.items()]
    yield Table(("elbow", "with added1 on", "between", "count"), rows)


def _sixbars(result: SixbarResult) -> Iterator[Block]:
    if not (shown := result.shown):
        return
    rows: list[list[Prose]] = [
        [
            index,
            m.topology,
            m.elbow,
            *m.added,
            (m.defect or f"none, driven at {m.drive.joint}")
            + " (numerical)" * (m.defect_method != "proved"),
            Number(m.link_ratio, 3),
        ]
        for index, m in enumerate(shown[:LISTED], 1)
    ]
    header = ("#", "topology", "elbow", Code("added1"), Code("added2"), "defect", "link ratio")
    what = "The six-bars" if result.mechanisms else "Samples of the families"
    yield from (Table(header, rows, f"{what}, best first."), *rest(len(shown)))
    yield from (Gap(), Paragraph(Strong("Six-bar 1:")), joint_table(shown[0]))
    if (drive := shown[0].drive).inputs:
        travel = joined(Number(value, 5) for value in drive.inputs)
        yield Paragraph(f"Input at {drive.joint}, from pose 1: ", travel, ".")
