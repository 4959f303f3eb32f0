"""The summary of `solve` on a system."""

from collections.abc import Iterator

from algsynth.data.angles import ANGLE_UNITS
from algsynth.exact.rounding import DIGITS, printed
from algsynth.kinds.system.result import SystemResult
from algsynth.reports.blocks import headline, listed, multiple_root, sentences
from algsynth.reports.document import Block, Code, Gap, Items, Number, Paragraph, Prose, Table
from algsynth.words import counted

_WIDEST_ROW = 130


def summary(result: SystemResult) -> Iterator[Block]:
    noun = "isolated real solution" if result.dimension else "real solution"
    if result.infinite:
        yield headline(result.status, "infinitely many real solutions, and so no count")
        yield Paragraph(
            f"The complex solutions form a set of dimension {result.dimension}.",
            " The real solutions below are isolated; there may be more such."
            * bool(result.at_least),
        )
    else:
        yield from result.headline(noun)
    if result.count is not None and (others := (result.complex_count or 0) - result.count) > 0:
        yield Paragraph(f"It has {counted(others, 'solution')} with an imaginary part.")
    if result.count is not None and result.dimension:
        yield Paragraph(
            f"Its complex solutions form a set of dimension {result.dimension}, which has no other"
            " real point."
        )
    yield from sentences(*result.notes)
    if result.solutions:
        yield from (Gap(), *_solutions(result))
    shown = {
        tuple(printed(x, result.digits or DIGITS) for x in s.values()) for s in result.solutions
    }
    if len(shown) < len(result.solutions):
        yield from sentences("Some solutions print alike, and are proved to differ; try --digits.")
    for number, multiplicity in enumerate(result.multiplicities, 1):
        yield from multiple_root(f"Solution {number}", multiplicity or 1)


def _solutions(result: SystemResult) -> Iterator[Block]:
    task, digits = result.task, result.digits
    if len(task.unknowns) * ((digits or 6) + 6) <= _WIDEST_ROW:
        rows: list[list[Prose]] = [
            [number, *(Number(value, digits) for value in solution.values())]
            for number, solution in enumerate(result.solutions, 1)
        ]
        yield Table(["#", *map(Code, task.unknowns)], rows, "The real solutions.")
    else:
        for number, solution in enumerate(result.solutions, 1):
            yield Paragraph(f"Solution {number}:")
            yield Items([(Code(name), " = ", Number(x, digits)) for name, x in solution.items()])
    if task.angles:
        names = listed([Code(name) for name in task.angles])
        verb = "are angles" if task.angles[1:] else "is an angle"
        yield Paragraph("Here ", names, f" {verb}, in {ANGLE_UNITS[task.angle_unit]}.")
