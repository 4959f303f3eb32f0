"""The working of a task in standard form, in the order in which a student hands it in."""

from collections.abc import Iterator
from itertools import combinations

import sympy as sp

from algsynth.analysis.fourbar.proved import FourBar, best_first
from algsynth.data.angles import ANGLE_UNITS
from algsynth.exact.context import work_budget
from algsynth.geometry.dyad import ExactDyad, ExactRR
from algsynth.kinds.motion import working as plain
from algsynth.kinds.motion.result import MotionResult
from algsynth.kinds.motion.sides.description import side_name
from algsynth.kinds.motion.sides.loops import DIGITS, Loops, real, shown
from algsynth.kinds.motion.sides.methods import method
from algsynth.kinds.motion.sides.result import SidedResult
from algsynth.kinds.motion.task import MotionTask
from algsynth.reports.blocks import MOST_ROWS, listed, sections, within_budget
from algsynth.reports.document import (
    Block,
    Code,
    Equation,
    Heading,
    Items,
    Paragraph,
    Prose,
    Table,
)
from algsynth.reports.dyads import NAMES, inline, unrounded
from algsynth.reports.fourbars import class_of, pair
from algsynth.reports.numbers import number
from algsynth.symbolic.steps import equation, in_order
from algsynth.symbolic.topics import standard_form as form
from algsynth.words import counted

_BETA, _ALPHA, _DELTA = form.symbols_of("j")
# The working is in floats, whose determinants must neither overflow nor vanish.
_RANGE = 1e-60, 1e60
_SINGULAR = 1e-9


def working(result: SidedResult) -> Iterator[Block]:
    yield from within_budget(_worked(result))
    yield Heading("Why the count is certain")
    yield from _certainty(result)
    yield from sections(plain.appendices(result))


def _worked(result: SidedResult) -> Iterator[Block]:
    task = result.task
    loops = Loops(task.poses[:MOST_ROWS], task.angle_unit)
    # A proposal from zones meets other poses than those worked here.
    proposal = next((p for p in result.proposals if p.poses is None), None)
    with work_budget(result.budget):
        sizes = [*map(abs, loops.origins), *(float(d.length) for d in result.dyads if d.W)]
        if not all(_RANGE[0] < size < _RANGE[1] for size in sizes if size):
            return
        yield Heading("The standard form")
        yield from _standard_form(loops)
        start = 1
        for side, part in result.numbered:
            yield Heading(side_name(side))
            yield from _givens(part)
            if part.task.admits("RR"):
                yield from method(part.task, loops)
            dyads = {f"Dyad {n}": dyad for n, dyad in enumerate(part.exact_dyads, start)}
            if proposal and part.solution.families:
                both = zip(proposal.dyads, proposal.fourbar.exact_dyads, strict=True)
                for n, (dyad, exact) in enumerate(both, 1):
                    if dyad.side == side:
                        dyads[f"One choice: dyad {n} of proposal 1"] = exact
            for title, exact in dyads.items():
                yield Heading(title, 2)
                yield from _dyad(exact, part.task, loops)
            start += len(part.dyads)
        if proposal:
            yield from _fourbar("proposal 1", proposal.fourbar, loops)
        elif fourbars := best_first(result.fourbars):
            yield from _fourbar(f"dyads {pair(fourbars[0])}", fourbars[0], loops)


def _standard_form(loops: Loops) -> Iterator[Block]:
    yield Paragraph(
        "Vectors are complex numbers in the ground frame. At the first pose, ",
        form.W,
        " runs from a crank's ground pivot to its moving pivot, and ",
        form.Z,
        " from there to the body's origin. From pose 1 to pose ",
        sp.Symbol("j"),
        " the crank turns by ",
        _BETA,
        ", the body turns by ",
        _ALPHA,
        " and its origin moves by ",
        _DELTA,
        ". The loop through the two positions closes:",
    )
    yield Equation(form.standard_form("j"))
    steps = enumerate(zip(loops.displacements, loops.turns, strict=True), 1)
    rows = [
        [j, *loops.polar(move), loops.angle(turn), shown(turn - 1, 1)] for j, (move, turn) in steps
    ]
    if rows[1:]:
        caption = (
            f"What the poses give. Angles are in {ANGLE_UNITS[loops.unit]}, counter-clockwise. The"
            f" working is rounded to {DIGITS} digits; the answers come from exact numbers."
        )
        yield Table(
            ["pose", _DELTA, "length", "angle", _ALPHA, form.chord(_ALPHA)], rows[1:], caption
        )


def _givens(part: MotionResult) -> Iterator[Block]:
    task = part.task
    count = len(task.poses)
    given: list[Prose] = [
        equation(form.symbols_of(index + 1)[0], number(turn.typed))
        for index, turn in [*task.turns.items()][:MOST_ROWS]
    ]
    given += [Code(constraint.type) for constraint in task.constraints[:MOST_ROWS]]
    given += ["the rates"] * any(pose.velocity for pose in task.poses)
    choices = counted(5 - count, "free choice") if count < 5 else "no free choice"
    families = ", ".join(family.type for family in part.solution.families)
    outcome = (
        f"infinitely many dyads ({families})" if families else counted(len(part.dyads), "real dyad")
    )
    if task.admits("RR"):
        yield Paragraph(
            f"The poses give {counted(2 * count - 2, 'real equation')} in {count + 3} unknowns: ",
            form.W,
            ", ",
            form.Z,
            f" and {counted(count - 1, 'rotation')}. That leaves {choices}.",
        )
    yield Paragraph(
        f"The dyad must be of type {task.dyad_type}. " if task.dyad_type else "",
        ("The task gives ", listed(given), ".") if given else "The task gives nothing more.",
        f" It is proved to have {outcome} here.",
    )


def _dyad(dyad: ExactDyad, task: MotionTask, loops: Loops) -> Iterator[Block]:
    if not isinstance(dyad, ExactRR):
        yield Paragraph(
            f"This is a {NAMES[dyad.type]} ({dyad.type}), which has no crank and so no standard"
            " form. It solves the unified design equation (see ",
            Code("algsynth derive design-equation"),
            "), with ",
            inline(unrounded(dyad)),
            ".",
        )
        return
    (crank, arm), own = loops.vectors(dyad), loops.crank_turns(dyad)
    steps = list(zip(own, loops.turns, loops.displacements, strict=True))
    rows = [
        [j + 1, *_turn(task, j, loops.angle(turn)), shown(turn - 1, 1)]
        for j, turn in enumerate(own)
    ]
    if rows[1:]:
        yield Table(["pose", _BETA, "", form.chord(_BETA)], rows[1:], "The crank's rotations.")
    yield from _cramer([(b - 1, a - 1, move) for b, a, move in steps], crank, arm, loops.size)
    pin = loops.origins[0] - arm
    named = {
        form.W: crank,
        form.Z: arm,
        equation(sp.Symbol("A_1"), sp.Symbol("P_1") - form.Z): pin,
        equation(sp.Symbol("A_0"), sp.Symbol("A_1") - form.W): pin - crank,
    }
    scale = abs(crank) + abs(arm) + abs(loops.origins[0])
    vectors = [[name, *loops.polar(value, scale)] for name, value in named.items()]
    caption = (
        "The dyad: its vectors, then its moving and ground pivots, from the body's origin ",
        sp.Symbol("P_1"),
        ".",
    )
    yield Table(["", "value", "length", "angle"], vectors, caption)
    checks = []
    for j, (own_turn, body_turn, move) in enumerate(steps, 1):
        first, second = crank * (own_turn - 1), arm * (body_turn - 1)
        checks.append([j, *(shown(x, scale) for x in (first, second, first + second, move))])
    if checks[1:]:
        terms = form.standard_form("j").lhs.args
        yield Table(["pose", *terms, "sum", _DELTA], checks[1:], "The check: each loop closes.")


def _turn(task: MotionTask, pose: int, found: Prose) -> list[Prose]:
    given = task.turns.get(pose)
    return [number(given.typed), "given"] if given else [found, "found"]


def _cramer(
    rows: list[tuple[complex, complex, complex]], crank: complex, arm: complex, size: float
) -> Iterator[Block]:
    def minor(poses: tuple[int, ...], left: int, right: int) -> complex:
        one, other = (rows[pose] for pose in poses)
        return one[left] * other[right] - one[right] * other[left]

    pairs = combinations(range(1, len(rows)), 2)
    poses = next((each for each in pairs if abs(minor(each, 0, 1)) > _SINGULAR), None)
    chosen = poses or range(1, min(len(rows), 3))
    if chosen:
        yield Paragraph("With these the standard form is linear:")
    for pose in chosen:
        left = zip(rows[pose], (form.W, form.Z), strict=False)
        terms = (sp.Mul(shown(x, 1), name, evaluate=False) for x, name in left if shown(x, 1) != 0)
        yield Equation(equation(in_order(terms), shown(rows[pose][2], size)))
    if poses is None:
        yield Paragraph("That does not fix both vectors; the other choices do.")
        return
    yield Paragraph("Cramer's rule solves it.")
    below = sp.Pow(shown(minor(poses, 0, 1)), -1, evaluate=False)
    numerators = minor(poses, 2, 1), minor(poses, 0, 2)
    for rule, numerator, value in zip(
        form.cramer(*(p + 1 for p in poses)), numerators, (crank, arm), strict=True
    ):
        yield Equation(rule)
        quotient = sp.Mul(shown(numerator, size), below, evaluate=False)
        yield Equation(equation(rule.lhs, equation(quotient, shown(value))))


def _fourbar(name: str, fourbar: FourBar, loops: Loops) -> Iterator[Block]:
    first, second = fourbar.exact_dyads
    if not isinstance(first, ExactRR) or not isinstance(second, ExactRR):
        return
    (w, z), (u, s) = loops.vectors(first), loops.vectors(second)
    crank, arm, other, other_arm, coupler, ground = sp.symbols("W Z U S V G")
    yield Heading("The four-bar")
    yield Paragraph(
        f"Take {name}, and call the second dyad's vectors ",
        other,
        " and ",
        other_arm,
        ". They close the four-bar.",
    )
    links = {
        "first crank": (crank, w),
        "coupler": (equation(coupler, in_order([arm, -other_arm])), z - s),
        "second crank": (other, u),
        "ground": (equation(ground, in_order([crank, coupler, -other])), w + z - s - u),
    }
    scale = abs(w) + abs(z)
    rows = [[link, vector, *loops.polar(value, scale)] for link, (vector, value) in links.items()]
    yield Table(
        ["link", "vector", "value", "length", "angle"], rows, "The links at the first pose."
    )
    least, *middle, most = sorted(abs(value) for _, value in links.values())
    yield Paragraph(
        "For Grashof's test, the shortest and longest links add up to ",
        real(least + most),
        ", and the other two to ",
        real(sum(middle)),
        f". Its class is {class_of(fourbar)}. The verdicts on its drivers are at the head of this"
        " report.",
    )


def _certainty(result: SidedResult) -> Iterator[Block]:
    reasons: list[Prose] = [
        "Each dyad was solved by itself. Its poses, pivots and rotations are linear equations in"
        " the coordinates of the unified design equation, which leave two conics at most. Every way"
        " in which those can meet was covered, singular choices included.",
        plain.NOT_ROUNDED,
    ]
    if any(part.task.crank_length is not None for part in result.parts):
        reasons.append(
            "For a given length, every direction of the crank was covered: each real root of one"
            " polynomial was solved, and its sign decides the arcs between them."
        )
    yield from (Items(reasons), plain.second_proof())
