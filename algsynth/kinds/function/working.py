"""The working of `solve` or `fit` on a function task."""

from collections.abc import Iterator

from algsynth.exact.context import work_budget
from algsynth.kinds.function import worked_solve
from algsynth.kinds.function.result import FunctionResult
from algsynth.reports.blocks import listed, sections, within_budget
from algsynth.reports.document import Block, Equation, Heading, Paragraph, Prose
from algsynth.reports.numbers import number, polynomial
from algsynth.symbolic.function import study
from algsynth.symbolic.steps import equation


def working(result: FunctionResult) -> Iterator[Block]:
    with work_budget(result.budget):
        solving = worked_solve.fit_working if result.method else worked_solve.exact_working
        contents = {
            "The wanted function": list(worked_solve.wanted(result)),
            "The input-output equation": list(worked_solve.equations(result)),
            "The fit" if result.method else "Solving": list(within_budget(solving(result))),
            "Why the count is certain": []
            if result.method
            else list(worked_solve.certainty(result)),
            "How the proposals were found": list(worked_solve.proposing(result)),
            "Each linkage": list(within_budget(_each_linkage(result))),
            "Why the error bound holds": list(worked_solve.bound(result)),
        }
    return sections(contents)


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
        yield Paragraph([(remark, " ") for remark in remarks])
