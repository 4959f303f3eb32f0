"""The working of `solve` on a motion task."""

from collections.abc import Iterator

from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.exact.rounding import DIGITS
from algsynth.kinds.motion.result import MotionResult
from algsynth.kinds.motion.task import CONSTRAINT_TYPES, MotionTask
from algsynth.kinds.motion.worked_solve import worked_solve
from algsynth.model.limit_words import in_words
from algsynth.reports.blocks import listed, sections, within_budget
from algsynth.reports.document import Block, Code, Equation, Heading, Items, Paragraph, Prose, Table
from algsynth.reports.dyads import dyad_table, unrounded
from algsynth.reports.fourbars import link_table
from algsynth.reports.numbers import number, point, polynomial
from algsynth.reports.reproduction import Call
from algsynth.symbolic import planar
from algsynth.symbolic.steps import equation
from algsynth.words import counted

_MOST_ROWS_NAMED = 14
NOT_ROUNDED = (
    "The task was not rounded. Each sign was read from an interval that is proved to hold the"
    " true value and that excludes zero, and each zero was proved in exact arithmetic."
)


def working(result: MotionResult) -> Iterator[Block]:
    yield from within_budget(_working(result))
    yield Heading("Why the count is certain")
    yield from _certainty(result)
    yield from sections(appendices(result))


def appendices(result: MotionResult) -> dict[str, Iterator[Block]]:
    return {
        "The dyads, exactly": within_budget(_exact_dyads(result)),
        "Burmester curves and poles": _curves(result),
        "The links of the four-bars": _links(result),
        "The search for proposals": _search(result),
    }


def _working(result: MotionResult) -> Iterator[Block]:
    with work_budget(result.budget):
        rows = _origin_of_rows(result.task)
        yield from worked_solve(result.solution, rows=rows, dyads=result.exact_dyads)


def _origin_of_rows(task: MotionTask) -> Prose:
    rows: list[Prose] = []
    for index, pose in enumerate(task.poses, 1):
        given = {"velocity": pose.velocity, "acceleration": pose.acceleration}
        rates = [name for name, rate in given.items() if rate]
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
        NOT_ROUNDED,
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
    yield from (Items(reasons), second_proof())


def second_proof() -> Paragraph:
    return Paragraph(
        Code("algsynth check"),
        " proves the count a second time, by other means, from the output of ",
        Code("algsynth solve --json"),
        ".",
    )


def _exact_dyads(result: MotionResult) -> Iterator[Block]:
    """Left out if no number has a short exact form, since the summary then has the same table."""
    dyads = list(map(unrounded, result.exact_dyads))
    numbers = (x for d in dyads for part in (d.fixed, d.moving, d.line) for x in part or ())
    if not all(number(x).is_Float for x in (*numbers, *(d.length for d in dyads if not d.line))):
        yield dyad_table(dyads, "The dyads, with each number exact where that is short.")


def _links(result: MotionResult) -> Iterator[Block]:
    if result.fourbars:
        yield Paragraph(
            "Two dyads that share no pivot make a four-bar, and the ground joint of either can"
            " drive it. It reaches every pose, but perhaps not in one run. Each verdict is proved"
            " from exact signs."
        )
        yield link_table(result.fourbars)


def _search(result: MotionResult) -> Iterator[Block]:
    if not result.proposes:
        return
    if result.has_zones:
        from algsynth.kinds.motion.zones.summary import working

        yield from working(result)
    limits = list(in_words(result.limits, result.task.angle_unit))
    outcome = "none that is free of defects. That is no proof that none exists."
    if result.proposals:
        outcome = (
            f"{counted(len(result.proposals), 'proposal')}, ranked by transmission angle and link"
            " ratio. Each meets the task exactly, and is proved free of defects when its first dyad"
            " drives. The search does not prove that none is better."
        )
    within = (" with ", listed(limits)) if limits else ""
    yield Paragraph("A search for four-bars", within, f" gave {outcome}")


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
            monomials = [x**i * y**j for i, j in curve.powers("xy")]
            yield Equation(equation(polynomial(values, monomials)))
    if result.poles:
        rows = [
            [listed([index + 1 for index in pole.poses]), point(pole.ground), point(pole.body)]
            for pole in result.poles
        ]
        caption = "The poles: each is the point that two poses leave in place."
        yield Table(["poses", "in the ground", "in the body"], rows, caption)


def job(result: MotionResult) -> Call:
    budget = None if result.budget == DEFAULT_BUDGET else result.budget
    options = {"digits": result.digits, "budget": budget, **result.limits.to_dict()}
    return "solve", {name: value for name, value in options.items() if value is not None}
