"""Mechanisms with named joints in words and tables."""

from collections.abc import Iterator

from algsynth.analysis.record import MechanismRecord
from algsynth.reports.blocks import joined, sentences
from algsynth.reports.document import Block, Code, Point, Prose, Table

LISTED = 12


def joint_table(mechanism: MechanismRecord, noun: str = "pose") -> Table:
    """Each joint at the first and the last pose, with the links that it joins."""
    rows: dict[str, list[Prose]] = {
        name: [
            joined(Code(link) for link, held in mechanism.links.items() if name in held),
            Point(places[0], mechanism.digits),
            Point(places[-1]),
        ]
        for name, places in mechanism.joints.items()
    }
    for name, slide in mechanism.slides.items():
        along = [("slides along ", Point(slide.direction[end])) for end in (0, -1)]
        rows[name] = [joined(map(Code, (slide.guide, slide.block))), *along]
    caption = "Its joints, in ground coordinates."
    if mechanism.slides:
        caption += " Of a slide's two links, the first is the guide and the second the block."
    header = ("joint", "links", f"at {noun} 1", f"at the last {noun}")
    return Table(header, [[Code(name), *rows[name]] for name in sorted(rows)], caption)


def rest(total: int) -> Iterator[Block]:
    return sentences(f"... and {total - LISTED} more; --json has all." if total > LISTED else "")
