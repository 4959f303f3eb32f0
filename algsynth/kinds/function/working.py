"""The report of `solve` or `fit` on a function task."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from algsynth.analysis.transmission import all_poor_remark, poor_remark
from algsynth.exact.context import work_budget
from algsynth.kinds.function import worked_solve
from algsynth.kinds.function.result import METHODS, FunctionResult, Linkage
from algsynth.reports.blocks import NONE, listed, marked, span, within_budget
from algsynth.reports.document import (
    Block,
    Code,
    Equation,
    Heading,
    Items,
    Paragraph,
    Prose,
    Strong,
    Table,
)
from algsynth.reports.numbers import DIGITS, number, polynomial
from algsynth.symbolic.function import study
from algsynth.symbolic.steps import equation
from algsynth.words import counted


def summary(result: FunctionResult) -> Prose:
    count, noun = len(result.linkages), result.task.linkage
    if result.method:
        found = counted(count, noun) if count else f"no {noun}"
        text = [Strong("Approximate:"), f" {METHODS[result.method]} finds {found}."]
    elif result.families:
        isolated = f", and {counted(count, f'isolated {noun}')}" if count else ""
        text = [Strong("Certified:"), f" the task has infinitely many {noun}s{isolated}."]
    else:
        text = [Strong("Certified:"), f" the task has exactly {counted(count, noun)}."]
    shown = [*result.linkages, *(x for family in result.families for x in family.samples)]
    angles = (linkage.transmission_angle for linkage in shown)
    if warning := all_poor_remark(angles, result.task.angle_unit, noun):
        text.append(f" {warning}")
    if count and (error := result.linkages[0].error) is not None:
        unit = "" if result.task.slider else f" {result.task.angle_unit}"
        whose = "Its error" if count == 1 else "The error of the best"
        text.append(f" {whose} is proved to be at most {error:g}{unit}.")
    return text, [(" ", marked(note)) for note in result.notes]


def answer(result: FunctionResult) -> Iterator[Block]:
    if result.linkages:
        yield from _tables(result, result.linkages, "linkages")
    for family in result.families:
        yield Paragraph(f"There is a family of linkages of dimension {family.dimension}.")
        if family.samples:
            yield from _tables(result, family.samples, "samples, each certified exact")


def working(result: FunctionResult) -> Iterator[Block]:
    with work_budget(result.budget):
        solving = worked_solve.fit_working if result.method else worked_solve.exact_working
        sections = {
            "The wanted function": list(worked_solve.wanted(result)),
            "The input-output equation": list(worked_solve.equations(result)),
            "The fit" if result.method else "Solving": list(within_budget(solving(result))),
            "Rejected fits" if result.method else "Rejected roots": list(_rejected(result)),
            "Why the count is certain": []
            if result.method
            else list(worked_solve.certainty(result)),
            "The linkages": [*answer(result), *within_budget(_each_linkage(result))],
            "Why the error bound holds": list(worked_solve.bound(result)),
        }
    for title, blocks in sections.items():
        if blocks:
            yield from (Heading(title), *blocks)


def _rejected(result: FunctionResult) -> Iterator[Block]:
    entries = [
        f"A family of roots of dimension {false.dimension}: {false.reason}."
        if false.dimension
        else f"{counted(times, 'fit' if result.method else 'root')}: {false.reason}."
        for false, times in Counter(result.rejected).items()
    ]
    if entries:
        yield Paragraph("These solve the equations, but are no linkages for this task.")
        yield Items(entries)


def _tables(result: FunctionResult, linkages: Sequence[Linkage], noun: str) -> Iterator[Block]:
    def shown(value: Any) -> Prose:
        # A fit's bound is proved for its dimensions as they stand, so none of their digits is cut.
        if result.method or float(value).is_integer():
            return f"{float(value):.15g}".replace("-", "\N{MINUS SIGN}")
        return number(value, DIGITS)

    task = result.task
    yield Table(
        ["#", *(key.replace("_", " ") for key in linkages[0].dimensions)],
        [[i, *map(shown, x.dimensions.values())] for i, x in enumerate(linkages, 1)],
        f"The {noun}. A link's angle is the given angle plus its offset ({task.angle_unit}).",
    )
    header = ["#", "input", "output", "branch", "defect", "transmission angle"]
    rows: list[list[Prose]] = [
        [
            index,
            linkage.input_class,
            linkage.output_class,
            {1: "+", -1: "\N{MINUS SIGN}", None: NONE}[linkage.branch],
            linkage.defect or "none",
            span(linkage.transmission_angle),
        ]
        for index, linkage in enumerate(linkages, 1)
    ]
    caption = "How they move."
    if any(linkage.error is not None for linkage in linkages):
        header += ["error", "worst at x" if task.target else "worst at input"]
        caption += " The error is a proved upper bound."
        for row, linkage in zip(rows, linkages, strict=True):
            bounded = linkage.error is not None
            row += [f"{linkage.error:g}", f"{linkage.error_at:.4g}"] if bounded else [NONE, NONE]
    yield Table(header, rows, caption)
    for index, linkage in enumerate(linkages, 1):
        if remark := poor_remark(linkage.transmission_angle, task.angle_unit, f"Linkage {index}"):
            yield Paragraph(remark)


def _each_linkage(result: FunctionResult) -> Iterator[Block]:
    output = study.xi if result.task.slider else study.v
    monomials = [study.u**i * output**j for i in range(3) for j in range(3)]
    for index, linkage in enumerate(result.linkages, 1):
        generator = linkage.exact
        yield Heading(f"Linkage {index}", 2)
        yield Paragraph("In the links' own angles, its input-output polynomial is")
        coefficients = [c for row in generator.polynomial() for c in row]
        yield Equation(equation(polynomial(coefficients, monomials)))
        remarks: list[Prose] = []
        for side in ("input", "output"):
            limits = list(map(number, generator.limit_positions(side)))
            has = ("limit positions at ", listed(limits)) if limits else "no limit position"
            remarks.append((f"The {side} has ", has, "."))
        if linkage.multiplicity > 1:
            remarks.append(f"It is a root of multiplicity {linkage.multiplicity}, and counts once.")
        if linkage.note:
            remarks.append(f"{linkage.note[0].upper()}{linkage.note[1:]}.")
        yield Paragraph([(remark, " ") for remark in remarks])
        if result.digits:
            values = linkage.to_dict()
            yield Items([(f"{key}: ", Code(values[key])) for key in linkage.dimensions])
