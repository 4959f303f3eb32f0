"""What the text of six-bars and of four-bars in series have in common."""

from collections.abc import Iterator

from algsynth.analysis.mechanism import Mechanism
from algsynth.reports.writers.terminal import point, table

LISTED = 10


def joint_lines(mechanism: Mechanism) -> Iterator[str]:
    """Each joint at the first pose, with the links that it joins."""
    rows = {
        name: [
            ", ".join(link for link, held in mechanism.links.items() if name in held),
            point(places[0], mechanism.digits or 6),
        ]
        for name, places in mechanism.joints.items()
    }
    for name, slide in mechanism.slides.items():
        rows[name] = [f"{slide.guide}, {slide.block}", f"slides along {point(slide.direction[0])}"]
    yield from table(("joint", "links", "at pose 1"), [[n, *rows[n]] for n in sorted(rows)])


def rest(total: int) -> list[str]:
    return [f"... and {total - LISTED} more; --json has all."] if total > LISTED else []
