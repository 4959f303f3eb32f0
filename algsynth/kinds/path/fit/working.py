"""The working of `fit` on a path task."""

from collections.abc import Iterator

from algsynth.exact.rounding import rounded_up
from algsynth.kinds.path.fit.result import PathFit
from algsynth.kinds.path.working import verdicts
from algsynth.reports.blocks import MOST_ROWS
from algsynth.reports.document import Block, Code, Heading, Number, Paragraph, Point, Prose, Table


def working(result: PathFit) -> Iterator[Block]:
    yield Heading("The search")
    yield Paragraph(
        "For a linkage of a given shape, and the crank's turn at each point, the best place, size"
        " and coupler point are a linear least-squares problem. That ranks thousands of shapes. The"
        " best are refined by least squares, and then by minimising the largest distance, with the"
        " points in order and the limits kept. All this is in floats, and proves nothing."
    )
    yield Heading("The bound on the error")
    yield Paragraph(
        "The joints at the first point are rounded to decimals, and the linkage is closed exactly"
        " at each turn of its crank. Ball arithmetic bounds the distance from P to each point."
    )
    best = result.mechanisms[0]
    worst = sorted(range(len(best.distances)), key=lambda index: -best.distances[index])
    rows: list[list[Prose]] = [
        [
            index + 1,
            Point(tuple(map(float, result.task.points[index])), 6),
            Point(best.joints["P"][index], 6),
            Number(rounded_up(best.distances[index]), 3),
        ]
        for index in sorted(worst[:MOST_ROWS])
    ]
    which = f"the {MOST_ROWS} points that it misses most" if worst[MOST_ROWS:] else "each point"
    yield Table(["#", "point", Code("P"), "distance"], rows, f"Linkage 1 at {which}.")
    yield from verdicts(result)
