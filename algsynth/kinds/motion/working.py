"""The report of `solve` on a motion task."""

import json
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import sympy as sp

from algsynth.analysis.fourbar import all_poor
from algsynth.errors import UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.kinds.motion.result import MotionResult
from algsynth.kinds.motion.task import CONSTRAINT_TYPES, MotionTask
from algsynth.kinds.motion.worked_solve import worked_solve
from algsynth.kinds.motion.worked_verdicts import proposals, usable_fourbars, verdicts
from algsynth.reports.blocks import dyad_table, fourbar_table, listed, marked, within_budget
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
from algsynth.reports.numbers import DIGITS, point, polynomial
from algsynth.symbolic import planar
from algsynth.symbolic.steps import equation
from algsynth.symbolic.topics.burmester import MONOMIAL_POWERS
from algsynth.words import counted

_SAMPLES_SHOWN = 6
_MOST_ROWS_NAMED = 14


def summary(result: MotionResult) -> Prose:
    count = len(result.dyads)
    if result.families:
        types = listed([family.type for family in result.families])
        isolated = f", and {counted(count, 'isolated dyad')}" if count else ""
        found: Prose = ("infinitely many dyads (", types, f"){isolated}.")
    else:
        found = f"exactly {counted(count, 'real dyad')}."
    usable = ""
    if result.proposals:
        usable = f" A search proposes {counted(len(result.proposals), 'defect-free four-bar')}."
    elif result.fourbars and not result.families:
        usable = f" {usable_fourbars(result.fourbars)}"
    if warning := all_poor([*result.fourbars, *(p.fourbar for p in result.proposals)]):
        usable = f" {warning}{usable}"
    notes = [(" ", marked(note)) for note in result.notes]
    return Strong("Certified:"), " the task has ", found, usable, notes


def answer(result: MotionResult) -> Iterator[Block]:
    yield from _dyads(result)
    yield from _families(result)
    if result.fourbars:
        yield fourbar_table(result.fourbars, "The verdict on each driver of each four-bar.")
    yield from proposals(result)


def working(result: MotionResult) -> Iterator[Block]:
    yield from within_budget(_working(result))
    yield Heading("Why the count is certain")
    yield from _certainty(result)
    sections = {
        "The dyads": _dyads(result),
        "The dyads in full": _long_forms(result),
        "Families of dyads": _families(result),
        "Burmester curves and poles": _curves(result),
        "Four-bars": verdicts(result.fourbars),
        "Proposed four-bars": proposals(result),
    }
    for title, section in sections.items():
        if blocks := list(section):
            yield from (Heading(title), *blocks)


def _working(result: MotionResult) -> Iterator[Block]:
    with work_budget(result.budget):
        rows = _origin_of_rows(result.task)
        yield from worked_solve(result.solution, rows=rows, dyads=result.exact_dyads)


def _origin_of_rows(task: MotionTask) -> Prose:
    rows: list[Prose] = []
    for index, pose in enumerate(task.poses, 1):
        rates = [name for name in ("velocity", "acceleration") if getattr(pose, name)]
        rows += [f"pose {index}", *(f"its {name}" for name in rates)]
    has_rates = len(rows) > len(task.poses)
    for constraint in task.constraints:
        two = CONSTRAINT_TYPES[constraint.type].equations == 2
        rows.append((Code(constraint.type), " (two rows)" if two else ""))
    text: list[Prose] = ["Each pose gives one such row."]
    if has_rates:
        text += [" A velocity or an acceleration adds its time derivative (see "]
        text += [Code("algsynth derive rates"), ")."]
    if task.constraints:
        text += [" A placement constraint is linear too, once its denominator is cleared (see "]
        text += [Code("algsynth derive placement"), ")."]
    if len(task.poses) < len(rows) <= _MOST_ROWS_NAMED:
        text += [" In order, the rows are for ", listed(rows), "."]
    return text


def _certainty(result: MotionResult) -> Iterator[Block]:
    reasons: list[Prose] = [
        "Nothing is lost on the way. Every dyad that meets the task lies in the null space and on"
        " both quadrics. Every real point there is a crank, or has the pattern of a PR, RP or PP"
        " dyad, and all four cases were solved.",
        "The task was not rounded. Each sign was read from an interval that is proved to hold the"
        " true value and that excludes zero, and each zero was proved in exact arithmetic.",
    ]
    if result.generic:
        real = len(result.dyads)
        reasons.append(
            "The conics are proved to meet in four distinct finite points, real or complex. By"
            " B\N{LATIN SMALL LETTER E WITH ACUTE}zout's theorem, two conics with no common"
            " component have no more. So there is no other root, and of these four"
            f" {counted(real, 'is', 'are') if real else 'none is'} real."
        )
    elif result.dyads or result.rejected:
        reasons.append(
            "A root counts only if it is a mechanism for this task: a crank must have a length,"
            " and a pivot must be where the constraints put it. Each root was tested for that."
        )
    yield Items(reasons)
    yield Paragraph(
        Code("algsynth check"),
        " proves the count a second time, by other means, from the output of ",
        Code("algsynth solve --json"),
        ".",
    )


def _dyads(result: MotionResult) -> Iterator[Block]:
    if not result.dyads:
        return
    dyads: Any = result.dyads
    with suppress(UndecidedError):
        dyads = result.exact_dyads
    caption = "The isolated dyads." if result.families else "Every real dyad."
    if any(dyad.type != "RR" for dyad in dyads):
        a, b, c, x, y = sp.symbols("a b c x y")
        line = (sp.Array([a, b, c]), " is ", equation(a * x + b * y + c))
        frames = ", in the ground for a PR dyad and in the body for an RP dyad."
        yield dyad_table(dyads, (caption, " A line ", line, frames))
    else:
        yield dyad_table(dyads, caption)
    remarks = []
    for index, dyad in enumerate(result.dyads, 1):
        if dyad.multiplicity > 1:
            remarks.append(
                f"Dyad {index} is a root of multiplicity {dyad.multiplicity}, and counts once. The"
                " least change in the task can split it or remove it."
            )
        if dyad.note:
            remarks.append(f"Dyad {index} is {dyad.note}.")
    yield from map(Paragraph, remarks)


def _long_forms(result: MotionResult) -> Iterator[Block]:
    """What `digits` and `exact` ask for, as text that can be broken anywhere and copied."""

    def coded(values: Any) -> Code:
        return Code(json.dumps(values).replace('"', ""))

    if result.polynomial:
        variable, coefficients = (result.polynomial[key] for key in ("variable", "coefficients"))
        yield Paragraph(
            "Polynomials are given by their coefficients, highest power first. That in ",
            Code(variable),
            ", whose roots are those of all the cranks, is ",
            coded(coefficients),
            ".",
        )
    for index, dyad in enumerate(result.dyads, 1):
        data = dyad.to_dict()
        forms = {
            f"to {counted(result.digits or 0, 'digit')}": result.digits and data,
            "as minimal polynomials": dyad.minimal_polynomials,
        }
        for name, form in forms.items():
            if form:
                yield Paragraph(f"Dyad {index}, {name}:")
                yield Items([(f"{key}: ", coded(form[key])) for key in dyad.enclosures])


def _families(result: MotionResult) -> Iterator[Block]:
    for family in result.families:
        yield Paragraph(f"The {family.type} dyads form a family of dimension {family.dimension}.")
        if shown := family.samples[:: -(-len(family.samples) // _SAMPLES_SHOWN) or 1]:
            yield dyad_table(shown, f"Members of the {family.type} family, each certified exact.")


def _curves(result: MotionResult) -> Iterator[Block]:
    curves = [
        ("fixed", "centre", "ground", result.centre_point_curve, (planar.a1, planar.a2)),
        ("moving", "circle", "body", result.circle_point_curve, (planar.x1, planar.x2)),
    ]
    for pivot, name, frame, curve, (x, y) in curves:
        if curve:
            yield Paragraph(
                f"The {pivot} pivots lie on the {name}-point curve, which in the {frame} frame is"
            )
            short = curve.exact and max(map(len, curve.exact)) <= DIGITS + 2
            values = map(int, curve.exact) if curve.exact and short else curve.coefficients
            monomials = [x**i * y**j for i, j in MONOMIAL_POWERS]
            yield Equation(equation(polynomial(values, monomials)))
    if result.poles:
        rows = [
            [listed([index + 1 for index in pole.poses]), point(pole.ground), point(pole.body)]
            for pole in result.poles
        ]
        caption = "The poles: each is the point that two poses leave in place."
        yield Table(["poses", "in the ground", "in the body"], rows, caption)


def job(result: MotionResult) -> tuple[str, dict[str, Any]]:
    budget = None if result.budget == DEFAULT_BUDGET else result.budget
    options = {"digits": result.digits, "budget": budget, **result.limits.to_dict()}
    return "solve", {name: value for name, value in options.items() if value is not None}
