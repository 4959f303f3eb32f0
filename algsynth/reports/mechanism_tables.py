"""What the reports of six-bars and of four-bars in series have in common."""

from collections.abc import Iterator

from algsynth.analysis.mechanism import Mechanism
from algsynth.reports.blocks import listed
from algsynth.reports.document import Block, Code, Table
from algsynth.reports.numbers import point

LISTED = 12


def first_of(total: int) -> str:
    """The end of a caption."""
    return f": the first {LISTED} of {total}." if total > LISTED else "."


def joint_tables(mechanism: Mechanism) -> Iterator[Block]:
    last = len(next(iter(mechanism.joints.values()), [()]))
    rows = [
        [
            Code(name),
            listed([Code(link) for link, held in mechanism.links.items() if name in held]),
            point(places[0]),
            point(places[-1]),
        ]
        for name, places in mechanism.joints.items()
    ]
    caption = "The revolute joints of the best mechanism, in ground coordinates."
    yield Table(["joint", "links", "at pose 1", f"at pose {last}"], rows, caption)
    if mechanism.slides:
        rows = [
            [Code(name), Code(slide.block), Code(slide.guide), point(slide.direction[0])]
            for name, slide in mechanism.slides.items()
        ]
        yield Table(
            ["joint", "block", "guide", "direction at pose 1"], rows, "Its prismatic joints."
        )
