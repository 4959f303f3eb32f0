"""The summary of `solve` for a spherical function generator."""

from collections.abc import Iterator

from algsynth.analysis.transmission import all_poor_remark
from algsynth.exact.rounding import DIGITS, printed
from algsynth.kinds.function.spherical.result import ARCS, SphericalFunctionResult
from algsynth.reports.blocks import cell, headline, interval, sentences
from algsynth.reports.document import Block, Gap, Line, Paragraph, Prose, Remark, Table
from algsynth.words import counted


def summary(result: SphericalFunctionResult) -> Iterator[Block]:
    task, shown = result.task, result.shown
    if result.families:
        dimension = result.families[0].dimension
        yield headline(
            result.status,
            f"infinitely many spherical four-bars, with {counted(dimension, 'free parameter')}",
        )
        yield Paragraph(
            f"These are samples. {task.unknowns} pairs would, as a rule, leave one at most."
        )
    else:
        yield from result.headline("spherical four-bar")
    yield from sentences(
        all_poor_remark((x.transmission_angle for x in shown), task.angle_unit, "linkage")
    )
    if len(result.exact_pairs) > task.unknowns and not shown:
        yield Paragraph(f"Such a linkage meets {task.unknowns} pairs as a rule, and no more.")
    if shown:
        keys = (*ARCS, *task.free)
        header = [
            "#",
            *(key.replace("_", " ") for key in keys),
            "class",
            "defect",
            "transmission",
            "error",
        ]
        rows: list[list[Prose]] = [
            [
                n,
                *(cell(x.dimensions[key], DIGITS) for key in keys),
                x.grashof,
                x.defect or "none",
                interval(x.transmission_angle),
                cell(x.error, 3),
            ]
            for n, x in enumerate(shown, 1)
        ]
        width = len(header) - (task.target is None)
        yield from (
            Gap(),
            Table(header[:width], [row[:width] for row in rows], "The links are arcs."),
            Gap(),
        )
    yield from (Remark(f"Rejected a root: {false.reason}.") for false in result.rejected)
    for number, linkage in enumerate(result.linkages if result.digits else (), 1):
        for key, value in linkage.dimensions.items():
            yield Line(f"Linkage {number} {key} = {printed(value, result.digits or DIGITS)}")
