"""The result of `solve` or `fit` on a function task, as text."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from algsynth.reports.document import Block
from algsynth.analysis.transmission import all_poor_remark, poor_remark
from algsynth.kinds.function.result import METHODS, FunctionResult, Linkage
from algsynth.reports.writers.terminal import number, paragraph, table
from algsynth.words import counted


def render(result: FunctionResult) -> list[str]:
    sections = [
        _headline(result),
        _precision_points(result),
        _dimensions(result, result.linkages),
        _behaviour(result, result.linkages),
        _remarks(result),
        *(_family(result, index) for index in range(len(result.families))),
        _long_forms(result),
    ]
    return [line for lines in map(list, sections) if lines for line in ("", *lines)][1:]


def _headline(result: FunctionResult) -> Iterator[str]:
    count, noun = len(result.linkages), result.task.linkage
    if result.method:
        found = counted(count, noun) if count else f"no {noun}"
        yield from paragraph(f"Approximate: {found} by {METHODS[result.method]}.")
    elif result.families:
        yield f"Certified: infinitely many {noun}s, and {counted(count, f'isolated {noun}')}."
    else:
        yield f"Certified: exactly {counted(count, noun)}."
    listed = [*result.linkages, *(x for family in result.families for x in family.samples)]
    angles = (linkage.transmission_angle for linkage in listed)
    yield from paragraph(all_poor_remark(angles, result.task.angle_unit, noun))
    for note in result.notes:
        yield from paragraph(note)


def _precision_points(result: FunctionResult) -> Iterator[str]:
    if result.precision_points and result.task.target:
        chosen = result.task.target.precision_points
        yield "Precision points:" if chosen else "Precision points, by Chebyshev spacing:"
        rows = [list(map(number, (p.x, p.input, p.output))) for p in result.precision_points]
        yield from table(("x", "input", "output"), rows)


def _dimensions(result: FunctionResult, linkages: Sequence[Linkage]) -> list[str]:
    if not linkages:
        return []
    # A fit's bound is proved for its dimensions as they stand, so none of their digits is cut.
    digits = 15 if result.method else 6
    header = ["#", *(key.replace("_", " ") for key in linkages[0].dimensions)]
    rows = [
        [index, *(number(value, digits) for value in linkage.dimensions.values())]
        for index, linkage in enumerate(linkages, 1)
    ]
    return table(header, rows)


def _behaviour(result: FunctionResult, linkages: Sequence[Linkage]) -> list[str]:
    if not linkages:
        return []
    task = result.task
    header = ["#", "input", "output", "branch", "defect", "transmission angle"]
    rows = [
        [
            index,
            linkage.input_class,
            linkage.output_class,
            f"{linkage.branch:+d}" if linkage.branch else "-",
            linkage.defect or "none",
            " to ".join(number(angle, 4) for angle in linkage.transmission_angle or ()) or "-",
        ]
        for index, linkage in enumerate(linkages, 1)
    ]
    if any(linkage.error is not None for linkage in linkages):
        unit = "" if task.slider else f" ({task.angle_unit})"
        header += [f"error{unit}", "worst at x" if task.target else "worst at input"]
        for row, linkage in zip(rows, linkages, strict=True):
            bounded = linkage.error is not None
            row += [number(linkage.error), number(linkage.error_at, 4)] if bounded else ["-", "-"]
    remarks = (
        poor_remark(linkage.transmission_angle, task.angle_unit, f"Linkage {index}")
        for index, linkage in enumerate(linkages, 1)
    )
    return [*table(header, rows), *filter(None, remarks)]


def _remarks(result: FunctionResult) -> Iterator[str]:
    if result.linkages:
        yield f"A link's angle is the given angle plus its offset ({result.task.angle_unit})."
    if any(linkage.error is not None for linkage in result.linkages):
        where = "the whole range" if result.task.target else "the pairs"
        yield f"The error is a proved upper bound on the output's error over {where}."
    for index, linkage in enumerate(result.linkages, 1):
        if linkage.multiplicity > 1:
            yield from paragraph(
                f"Linkage {index} is a root of multiplicity {linkage.multiplicity}: the least"
                " change in the task can split it or remove it.",
                "  ",
            )
        if linkage.note:
            yield from paragraph(f"Linkage {index}: {linkage.note}.", "  ")
    for false, times in Counter(result.rejected).items():
        noun = "fit" if result.method else "root"
        what = "a family of roots" if false.dimension else counted(times, noun)
        yield from paragraph(f"Rejected {what}: {false.reason}.", "  ")


def _family(result: FunctionResult, index: int) -> list[str]:
    family = result.families[index]
    return [
        f"Family of dimension {family.dimension}, with certified samples:",
        *_dimensions(result, family.samples),
        "",
        *_behaviour(result, family.samples),
    ]


def _long_forms(result: FunctionResult) -> Iterator[str]:
    for index, linkage in enumerate(result.linkages if result.digits else (), 1):
        yield f"Linkage {index}, to {counted(result.digits or 0, 'digit')}:"
        values = linkage.to_dict()
        yield from (f"  {key} = {values[key]}" for key in linkage.dimensions)


def summary(result: FunctionResult) -> "list[Block]":
    from algsynth.reports.document import Paragraph

    return [Paragraph(line) for line in render(result)]
