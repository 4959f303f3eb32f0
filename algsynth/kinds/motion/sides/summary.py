"""The summary of `solve` on a task in standard form."""

from collections.abc import Iterator

from algsynth.kinds.motion.sides.description import side_name
from algsynth.kinds.motion.sides.result import SidedResult
from algsynth.kinds.motion.summary import summary as plain_summary
from algsynth.reports.document import Block, Paragraph
from algsynth.words import counted


def summary(result: SidedResult) -> list[Block]:
    headline, *rest = plain_summary(result)
    return [headline, *_sides(result), *rest]


def _sides(result: SidedResult) -> Iterator[Block]:
    if not result.task.sides:
        return
    said = []
    for side, part in result.numbered:
        types = ", ".join(family.type for family in part.solution.families)
        found = [f"infinitely many dyads ({types})"] * bool(types)
        if part.dyads or not types:
            found.append(counted(len(part.dyads), "isolated dyad" if types else "dyad"))
        said.append(f"{side_name(side)} has {' and '.join(found)}.")
    yield Paragraph(" ".join(said))
