"""The working of `solve` for a spherical function generator."""

from collections.abc import Iterator

from algsynth.kernels.spherical_function import pair_row
from algsynth.kinds.function.result import FunctionResult
from algsynth.reports.blocks import cell
from algsynth.reports.certificate import proof
from algsynth.reports.document import Block, Heading, Paragraph, Prose, Table
from algsynth.reports.spatial import chart_blocks, chart_unknowns, step_blocks


def working(result: FunctionResult) -> Iterator[Block]:
    certificate = result.certificate or {}
    yield Heading("The equations")
    if not result.task.free:
        from algsynth.symbolic.topics.spherical_function import derive

        linear, arcs = derive().steps
        rows: list[list[Prose]] = [
            [n, *map(cell, pair_row(*map(float, pair.terms)))]
            for n, pair in enumerate(result.exact_pairs, 1)
        ]
        yield from step_blocks(linear)
        yield Table(
            ["pair", *(f"k{n}" for n in range(5))],
            rows,
            "Each pair's equation. Their null space is exact.",
        )
        yield from step_blocks(arcs)
    elif "chart" in certificate:
        yield Paragraph(
            "Seen from the input link, the output link takes one orientation at each pair, and the"
            " coupler is a spherical dyad through them. Its fixed axis is on the input link and its"
            " moving one on the output link. The ground link is one root, and is rejected."
        )
        yield from chart_blocks(certificate["chart"])
        yield from proof(certificate, chart_unknowns(certificate["chart"]))
