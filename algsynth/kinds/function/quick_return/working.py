"""The working of a quick-return task's report."""

from collections.abc import Iterator

import sympy as sp

from algsynth.exact.context import work_budget
from algsynth.exact.real import Real
from algsynth.kinds.function.quick_return.equations import Layout
from algsynth.kinds.function.quick_return.result import QuickReturnResult
from algsynth.reports.blocks import sections
from algsynth.reports.document import Block, Code, Equation, Paragraph
from algsynth.reports.numbers import number
from algsynth.symbolic.steps import equation
from algsynth.symbolic.topics import quick_return as topic


def working(result: QuickReturnResult) -> Iterator[Block]:
    with work_budget(result.budget):
        contents: dict[str, list[Block]] = {
            "The equations": list(_equations(result)),
            "Solving": [block for each in result.layouts for block in _solving(result, each)],
            "Why the count is certain": [
                Paragraph(
                    "Every linkage with these strokes has one of the advances above, and meets its"
                    " equations and inequalities; and all lengths that meet them make such a"
                    " linkage. The task was not rounded, and each rank and sign was proved. The two"
                    " assemblies of a linkage are mirror images, and count once."
                )
            ],
        }
    return sections(contents)


def _equations(result: QuickReturnResult) -> Iterator[Block]:
    derivation = topic.derive()
    time, rocker, sides, slider = derivation.steps
    yield Paragraph(
        [(symbol, " stands for ", meaning, ". ") for symbol, meaning in derivation.notation],
        ("See ", Code("algsynth derive quick-return"), "."),
    )
    for step in (time, slider) if result.task.slider else (time, rocker, sides):
        yield Paragraph(step.reasoning)
        yield from map(Equation, step.equations)
    if not result.layouts:
        yield Paragraph("Here no sign of the advance lets the inequalities hold.")


def _solving(result: QuickReturnResult, layout: Layout) -> Iterator[Block]:
    task = result.task

    def shown(value: Real) -> sp.Expr:
        return number(float(value))

    yield Paragraph(
        ("With ", equation(topic.delta, shown(layout.advance.value / task.unit))),
        (f" {task.angle_unit}, the inequalities hold while ", (topic.b - topic.a)),
        (" is positive and under ", number(layout.most_folded), " times ", topic.b + topic.a),
        f". From the given {' and '.join(layout.given)},",
    )
    for first, second, value in layout.rows:
        left = shown(first) * topic.a**2 + shown(second) * topic.b**2
        yield Equation(equation(left, shown(-value)))
    if layout.is_family:
        yield Paragraph(
            "That leaves the coupler's proportion to the crank free. A grid of proportions is"
            " refined about the one whose least transmission angle is greatest. That is rounded to"
            " a short decimal, from which the lengths follow exactly. Further proposals are the"
            " best with a smaller link ratio."
        )
    elif generator := next(layout.isolated(), None):
        lengths = zip((topic.a, topic.b), (generator.input.length, generator.coupler), strict=True)
        first, second = (equation(symbol, shown(length)) for symbol, length in lengths)
        yield Paragraph("So ", first, " and ", second, ", which meet the inequalities.")
    else:
        yield Paragraph("No positive lengths meet both these and the inequalities.")
