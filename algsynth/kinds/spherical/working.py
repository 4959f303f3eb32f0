"""The working of `solve` on a spherical task."""

from collections.abc import Iterator

from algsynth.kinds.spherical.result import SphericalResult
from algsynth.reports.document import Block, Heading, Paragraph
from algsynth.reports.fourbars import link_table
from algsynth.reports.spatial import matrix_table, proof_blocks, step_blocks
from algsynth.symbolic.topics.spherical import derive


def working(result: SphericalResult) -> Iterator[Block]:
    assert result.solution is not None
    dyad, cone, _, loop = derive().steps
    yield Heading("The equations")
    yield matrix_table(result.solution.equations)
    for step in (dyad, cone) if result.moving_cone else (dyad,):
        yield from step_blocks(step)
    yield from proof_blocks(result.solution)
    if result.fourbars or result.proposals:
        yield Heading("The four-bars")
        yield from step_blocks(loop)
        yield Paragraph(
            "Here a, b, c and d are the arcs of the driver, follower, coupler and ground. The poses"
            " are then ranked by their inputs. Every sign in a verdict is proved."
        )
    if result.fourbars:
        yield link_table(result.fourbars)
