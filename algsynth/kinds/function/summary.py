"""The summary of `solve` or `fit` on a function task."""

from collections import Counter
from collections.abc import Iterator, Sequence

from algsynth.analysis.transmission import all_poor_remark, poor_remark
from algsynth.exact.rounding import Rounded, printed
from algsynth.kinds.function.notes import spherical_notes
from algsynth.kinds.function.result import METHODS, FunctionLinkage, FunctionResult
from algsynth.kinds.function.task import FunctionTask
from algsynth.model.limit_words import in_words
from algsynth.reports.blocks import (
    cell,
    headline,
    interval,
    listed,
    multiple_root,
    sections,
    sentences,
)
from algsynth.reports.document import (
    NONE,
    Block,
    Code,
    Gap,
    Items,
    Number,
    Paragraph,
    Prose,
    Remark,
    Table,
)
from algsynth.words import counted


def summary(result: FunctionResult) -> list[Block]:
    contents = {
        "The precision points": _precision_points(result),
        "The proposals": _proposals(result),
        "The linkages": [*_tables(result, result.linkages), *_remarks(result)],
        "Families of linkages": _families(result),
        "The linkages in full": [
            *long_forms(result, "Proposal", result.proposals),
            *long_forms(result, "Linkage", result.linkages),
        ],
    }
    return [*_headline(result), *sections(contents)]


def _headline(result: FunctionResult) -> Iterator[Block]:
    task, count = result.task, len(result.linkages)
    noun = "spherical four-bar" if task.spherical else task.linkage
    found = f"{'exactly' if result.at_least is None else 'at least'} {counted(count, noun)}"
    if result.method:
        found = f"{counted(count, noun) if count else f'no {noun}'} by {METHODS[result.method]}"
    elif result.families:
        found = f"infinitely many {noun}s, and {counted(count, f'isolated {noun}')}"
    yield headline(result.status, found)
    angles = (linkage.transmission_angle for linkage in result.named_linkages.values())
    notes = spherical_notes(result) if task.spherical else result.notes
    yield from sentences(all_poor_remark(angles, task.angle_unit, noun), *notes)


def _precision_points(result: FunctionResult) -> Iterator[Block]:
    if result.precision_points and result.task.target:
        chosen = result.task.target.precision_points
        yield Paragraph(
            "Precision points:" if chosen else "Precision points, by Chebyshev spacing:"
        )
        rows = [list(map(Number, (p.x, p.input, p.output))) for p in result.precision_points]
        yield Table(("x", "input", "output"), rows)


def within(result: FunctionResult) -> Prose:
    words = list(in_words(result.task.limits, result.task.angle_unit))
    return (", with ", listed(words)) if words else ""


def no_proposal(result: FunctionResult) -> Iterator[Block]:
    if result.searches_family:
        yield Paragraph("The search found no member to propose", within(result), ".")


def _proposals(result: FunctionResult) -> Iterator[Block]:
    if not result.proposals:
        yield from no_proposal(result)
        return
    if result.method:
        flaw = "outside the limits" if result.linkages[0].within_limits is False else "poor"
        yield Paragraph(f"The most accurate is {flaw}, so a stricter minimax search proposes:")
    else:
        yield Paragraph("Proposals, exact and free of defects, best first", within(result), ":")
    yield from _tables(result, result.proposals, "Proposal")
    if result.linkages:
        yield Paragraph("The most accurate:" if result.method else "The isolated linkages:")


def _tables(
    result: FunctionResult, linkages: Sequence[FunctionLinkage], noun: str = "Linkage"
) -> Iterator[Block]:
    def shown(value: Rounded) -> Prose:
        # A fit's bound is proved for its dimensions as they stand, so none of their digits is cut.
        return printed(value, 15) if result.method else Number(value)

    if not linkages:
        return
    task = result.task
    yield Table(
        ["#", *(key.replace("_", " ") for key in linkages[0].dimensions)],
        [[i, *map(shown, x.dimensions.values())] for i, x in enumerate(linkages, 1)],
        "Their dimensions.",
    )
    columns = _motion_columns(task, linkages)
    rows = zip(range(1, len(linkages) + 1), *columns.values(), strict=True)
    yield from (Gap(), Table(["#", *columns], list(map(list, rows)), "How they move."))
    for index, x in enumerate(linkages, 1):
        yield from sentences(poor_remark(x.transmission_angle, task.angle_unit, f"{noun} {index}"))
    yield Gap()


def _motion_columns(
    task: FunctionTask, linkages: Sequence[FunctionLinkage]
) -> dict[str, list[Prose]]:
    columns: dict[str, list[Prose]] = {}
    if task.spherical:
        columns["class"] = [x.grashof for x in linkages]
    else:
        columns["input"] = [x.input_class or NONE for x in linkages]
        columns["output"] = [x.output_class or NONE for x in linkages]
        columns["branch"] = [f"{x.branch:+d}" if x.branch else NONE for x in linkages]
    columns["defect"] = [x.defect or "none" for x in linkages]
    columns["transmission angle"] = [interval(x.transmission_angle) for x in linkages]
    if any(x.error is not None for x in linkages):
        title = "error" if task.slider else f"error ({task.angle_unit})"
        columns[title] = [NONE if x.error is None else printed(x.error, 4) for x in linkages]
    if any(x.error_at is not None for x in linkages):
        title = "worst at x" if task.target else "worst at input"
        columns[title] = [cell(x.error_at, 4) for x in linkages]
    return columns


def _remarks(result: FunctionResult) -> Iterator[Block]:
    task = result.task
    if result.linkages or any(family.samples for family in result.families):
        arcs = "The links are arcs. " if task.spherical else ""
        yield Paragraph(
            f"{arcs}A link's angle is the given angle plus its offset ({task.angle_unit})."
        )
    if any(linkage.error is not None for linkage in result.named_linkages.values()):
        what = "an estimate of" if task.spherical else "a proved upper bound on"
        where = "the whole range" if task.target else "the pairs"
        yield Paragraph(f"The error is {what} the output's error over {where}.")
    for index, linkage in enumerate(result.linkages, 1):
        yield from multiple_root(f"Linkage {index}", linkage.multiplicity)
        if linkage.note:
            yield Remark(f"Linkage {index}: {linkage.note}.")
    for false, times in Counter(result.rejected).items():
        what = counted(times, "fit" if result.method else "root")
        if false.dimension:
            what = f"a family of roots of dimension {false.dimension}"
        yield Remark(f"Rejected {what}: {false.reason}.")


def _families(result: FunctionResult) -> Iterator[Block]:
    for family in result.families:
        if result.proposals:
            yield Paragraph(f"Family of dimension {family.dimension}. Its samples are in the JSON.")
            continue
        yield Paragraph(f"Family of dimension {family.dimension}, with certified samples:")
        yield from _tables(result, family.samples, "Sample")


def long_forms(
    result: FunctionResult, noun: str, linkages: Sequence[FunctionLinkage]
) -> Iterator[Block]:
    for index, linkage in enumerate(linkages if result.digits else (), 1):
        yield Paragraph(f"{noun} {index}, to {counted(result.digits or 0, 'digit')}:")
        values = linkage.to_dict()
        yield Items([(f"{key} = ", Code(str(values[key]))) for key in linkage.dimensions])
