"""The working of `solve` on a six-bar task."""

from collections.abc import Iterator

from algsynth.kinds.motion.solution import solve_exactly
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.motion.worked_solve import worked_solve
from algsynth.kinds.sixbar.chain import elbows, open_chain
from algsynth.kinds.sixbar.result import Names, SixbarResult
from algsynth.kinds.sixbar.steps import aside
from algsynth.kinds.sixbar.topology import LINKS
from algsynth.reports.blocks import listed, within_budget
from algsynth.reports.document import NONE, Block, Code, Heading, Items, Paragraph, Prose, Table
from algsynth.reports.numbers import number, point


def working(result: SixbarResult) -> Iterator[Block]:
    yield Heading("The open chain")
    yield from _chain(result)
    yield Heading("The added dyads")
    yield from _steps(result)
    yield Heading("Why the count is certain")
    yield from _certainty(result)
    if result.shown:
        yield Heading("The verdicts")
        yield Paragraph(
            "Each linkage was followed once round its motion, in steps that Krawczyk's test proves"
            " to stay on one branch, and each joint on the ground was tried as the driver. Where"
            " that proof fails, as at a change point, the verdict is marked numerical: it comes"
            " from continuation in floats."
            " The link ratio is the longest distance between two joints of a link over the"
            " shortest."
        )
        yield Heading("The first step of the best six-bar, in full")
        yield from within_budget(_first_step(result))


def _between(links: Names) -> Prose:
    return Code(links[0]), NONE, Code(links[1])


def _chain(result: SixbarResult) -> Iterator[Block]:
    yield Paragraph(
        "The chain runs from the ground through ",
        listed([Code(name) for name in LINKS[1:3]]),
        " to the body, by the joints ",
        listed([Code(name) for name in "ABC"]),
        ". A pose places the last joint, and the elbow ",
        Code("B"),
        " is where two circles meet, to the left or the right of the line from the first joint to"
        " the last. That fixes the pose of both links.",
    )
    chains = {
        name: open_chain(result.task, sides)[1] for name, sides in elbows(result.task).items()
    }
    paths = [next(iter(chains.values()))[2].path, *(joints[1].path for joints in chains.values())]
    rows = [[k, *map(point, places)] for k, places in enumerate(zip(*paths, strict=True), 1)]
    header: list[Prose] = ["pose", Code("C"), *((Code("B"), f", {name}") for name in chains)]
    yield Table(header, rows, "The chain's moving joints, on the ground.")


def _steps(result: SixbarResult) -> Iterator[Block]:
    yield Paragraph(
        "An added link joins two links, so it is a dyad for the five poses of one relative to the"
        " other. The second may also end on the first, ",
        Code("added1"),
        ". A link that joins the two already is one of the roots, and is taken out.",
    )
    rows = [
        [
            step.elbow,
            _between(step.links),
            (_between(step.after["links"]), f" {step.after['dyad'] + 1}") if step.after else NONE,
            step.roots,
            step.existing,
            step.found,
        ]
        for step in result.steps
    ]
    header = ["elbow", "between", (Code("added1"), " is dyad"), "real roots", "existing", "new"]
    yield Table(header, rows, "The certified count at each step.")


def _certainty(result: SixbarResult) -> Iterator[Block]:
    yield Items(
        [
            "Of all the ways to attach two binary links, those in the table are the ones in which"
            " every set of links keeps a freedom by Gruebler's count.",
            "Each step is a motion task in exact numbers, square roots and earlier roots included,"
            " and its count is proved as for any motion task.",
            "An existing link meets its step exactly. So it is the one root that is left when"
            " enclosures have excluded the others.",
            "For each six-bar, minors of the loop equations' Jacobian are proved not to vanish:"
            " it has one freedom, and each of its seven joints moves.",
        ]
    )
    families = {(family.elbow, family.attachments) for family in result.families}
    counts: dict[tuple[str, tuple[Names, Names]], dict[str, str]] = {}
    for group in result.groups:
        text = str(group.count)
        text += " and a family" if (group.elbow, group.attachments) in families else ""
        text += f" ({group.rejected} rigid)" if group.rejected else ""
        counts.setdefault((group.topology, group.attachments), {})[f"{group.elbow} elbow"] = text
    rows = [[name, *map(_between, pairs), *n.values()] for (name, pairs), n in counts.items()]
    header: list[Prose] = ["topology", Code("added1"), Code("added2"), *next(iter(counts.values()))]
    yield Table(header, rows, "The isolated six-bars of each attachment.")


def _first_step(result: SixbarResult) -> Iterator[Block]:
    best = result.shown[0]
    links = open_chain(result.task, elbows(result.task)[best.elbow])[0]
    base, other = (links[LINKS.index(name)] for name in best.attachments[0])
    poses = tuple(aside(other, result.task).seen_from(base))
    yield Paragraph(
        "With the ",
        best.elbow,
        " elbow, these are the poses of ",
        Code(best.attachments[0][1]),
        " relative to ",
        Code(best.attachments[0][0]),
        ". Each link's frame is at its first joint of the chain. The moving frame is set a"
        " little aside, so that the existing link is not a root at its origin.",
    )
    rows = [[k, *map(number, (p.x, p.y, p.cos, p.sin))] for k, p in enumerate(poses, 1)]
    yield Table(["pose", "x", "y", "cosine", "sine"], rows, "The relative poses.")
    yield from worked_solve(solve_exactly(MotionTask(poses)), level=2)
