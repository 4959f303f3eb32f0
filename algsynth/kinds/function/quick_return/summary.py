"""The summary of a quick-return result."""

from collections.abc import Iterator, Sequence

from algsynth.analysis.transmission import all_poor_remark
from algsynth.kinds.function.quick_return.result import QuickReturnLinkage, QuickReturnResult
from algsynth.kinds.function.result import FunctionLinkage
from algsynth.kinds.function.summary import long_forms, no_proposal, within
from algsynth.reports.blocks import cell, headline, interval, sections, sentences
from algsynth.reports.document import Block, Gap, Number, Paragraph, Prose, Table
from algsynth.words import counted


def summary(result: QuickReturnResult) -> list[Block]:
    task = result.task
    noun = "slider-crank" if task.slider else "crank-rocker"
    found = f"exactly {counted(len(result.linkages), noun)}"
    shown = result.proposals if result.families else result.linkages
    lead: list[Block] = []
    if result.families:
        found = f"infinitely many {noun}s"
        found += f", and {counted(result.count, 'isolated one')}" if result.count else ""
        ranked = "Proposals, the best least transmission angle first"
        lead = [Paragraph(ranked, within(result), ":")] if shown else list(no_proposal(result))
    poor = all_poor_remark((x.transmission_angle for x in shown), task.angle_unit, noun)
    name = "Proposal" if result.families else "Linkage"
    contents = {
        f"The {name.lower()}s": [*lead, *_tables(result, shown)],
        "The linkages in full": long_forms(result, name, shown),
    }
    return [headline(result.status, found), *sentences(poor, *result.notes), *sections(contents)]


def _tables(result: QuickReturnResult, linkages: Sequence[FunctionLinkage]) -> Iterator[Block]:
    if not linkages:
        return
    task = result.task
    keys = [key for key in linkages[0].dimensions if not key.endswith("_offset")]
    yield Table(
        ["#", *keys, "link ratio"],
        [
            [n, *(Number(x.dimensions[key]) for key in keys), cell(x.fourbar.link_ratio, 3)]
            for n, x in enumerate(linkages, 1)
        ],
        "Their dimensions.",
    )
    rows: list[list[Prose]] = [
        [
            n,
            cell(x.least_transmission, 4),
            interval(x.transmission_angle),
            *(cell(angle, 5) for angle in (*x.dead_positions, x.forward_turn)),
        ]
        for n, x in enumerate(linkages, 1)
        if isinstance(x, QuickReturnLinkage)
    ]
    header = ["#", "least", "transmission angle", "extended at", "folded at", "turn between"]
    yield from (Gap(), Table(header, rows, "How they move."), Gap())
    yield Paragraph(
        f"Each is proved to have exactly this {'stroke' if task.slider else 'swing'} and time"
        " ratio, with a crank that turns fully. The output stops where the crank and coupler are"
        f" extended or folded, at these angles of the crank ({task.angle_unit}, anticlockwise)."
    )
    if result.families:
        yield Paragraph("The search for the best is numerical.")
