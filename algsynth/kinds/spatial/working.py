"""The working of `solve` on a spatial task."""

from collections.abc import Iterator

from algsynth.kinds.spatial.result import SpatialResult
from algsynth.reports.document import Block, Heading, Paragraph
from algsynth.reports.spatial import matrix_table, proof_blocks, step_blocks
from algsynth.symbolic.topics.spatial import derive


def working(result: SpatialResult) -> Iterator[Block]:
    assert result.solution is not None
    form, infinity, legs = derive().steps
    yield Heading("The equations")
    yield matrix_table(result.solution.equations)
    for step in (form, infinity):
        yield from step_blocks(step)
    yield from proof_blocks(result.solution)
    if result.platforms.sets:
        yield Heading("The platforms")
        yield from step_blocks(legs)
        yield Paragraph(
            "A set is regular at a pose if, in ball arithmetic, one of the six minors of its five"
            " lines excludes zero. Its margin is the root of the sum of their squares, with each"
            " line scaled to length 1, at the worst pose."
        )
