"""How the textbooks find a side's open rotations, for each of their usual sets of givens."""

from collections.abc import Iterator

import sympy as sp

from algsynth.kinds.motion.sides.loops import Loops, as_number, real, shown
from algsynth.kinds.motion.task import MotionTask
from algsynth.reports.document import Block, Code, Equation, Paragraph, Table
from algsynth.symbolic.steps import equation, in_order
from algsynth.symbolic.topics import standard_form as form


def method(task: MotionTask, loops: Loops) -> Iterator[Block]:
    given = {constraint.type: constraint.values for constraint in task.constraints}
    count = len(task.poses)
    if count == 3 and "fixed_pivot_at" in given:
        yield from _ground_pivot(as_number(given["fixed_pivot_at"]), loops)
    elif count == 3 and "moving_pivot_at" in given:
        x, y = given["moving_pivot_at"]
        yield from _moving_pivot([as_number(pose.to_ground((x, y))) for pose in task.poses])
    elif count in (4, 5) and len(task.turns) < 2:
        yield from _compatibility(task, loops)
    if task.crank_length is not None:
        yield Paragraph(
            "The length adds ",
            equation(sp.Abs(form.W), real(float(task.crank_length))),
            ". Once the direction of ",
            form.W,
            " is chosen, each pose after the first puts the moving pivot on a circle. The"
            " directions in which all the circles meet follow from one polynomial, whose real roots"
            " were isolated (see ",
            Code("algsynth derive standard-form"),
            ").",
        )


def _ground_pivot(pivot: complex, loops: Loops) -> Iterator[Block]:
    reaches, turns = [origin - pivot for origin in loops.origins], loops.turns
    loop, closure, weights = form.ground_pivot()
    yield Paragraph(
        "Let ",
        sp.Symbol("R_j"),
        " run from the given ground pivot to the body's origin at each pose. Then",
    )
    yield Equation(loop)
    rows = [[j, *loops.polar(reach)] for j, reach in enumerate(reaches, 1)]
    yield Table(["pose", sp.Symbol("R_j"), "length", "angle"], rows, "From the ground pivot.")
    yield Paragraph("Three such equations in two unknowns agree only if their determinant is zero:")
    yield Equation(closure)
    values = [
        turns[(j + 1) % 3] * reaches[(j + 2) % 3] - turns[(j + 2) % 3] * reaches[(j + 1) % 3]
        for j in range(3)
    ]
    scale = max(map(abs, reaches))
    for weight, value in zip(weights, values, strict=True):
        yield Equation(equation(weight.lhs, equation(weight.rhs, shown(value, scale))))
    yield Paragraph(
        "These are the sides of a triangle, which closes in two ways. One is ",
        equation(*form.symbols_of("j")[:2]),
        ", which gives no crank as a rule. The other is its mirror image, and gives the rotations"
        " below.",
    )


def _moving_pivot(places: list[complex]) -> Iterator[Block]:
    rows = [[j, shown(place)] for j, place in enumerate(places, 1)]
    yield Paragraph("The moving pivot is given, so ", form.Z, " is known, and so is its path.")
    yield Table(["pose", sp.Symbol("A_j")], rows, "The moving pivot at each pose.")
    x, y = sp.symbols("x y", real=True)
    yield Paragraph(
        "The ground pivot ",
        sp.Tuple(x, y),
        " is as far from each of these, so it lies on two perpendicular bisectors:",
    )
    for place in places[1:]:
        chord, middle = place - places[0], (place + places[0]) / 2
        scale = abs(place) + abs(places[0])
        terms = in_order([real(chord.real, scale) * x, real(chord.imag, scale) * y])
        yield Equation(equation(terms, real((chord * middle.conjugate()).real, scale * scale)))


def _compatibility(task: MotionTask, loops: Loops) -> Iterator[Block]:
    chords, moves = [turn - 1 for turn in loops.turns], loops.displacements
    groups = [(2, 3, 4), (2, 3, 5)][: len(task.poses) - 3]
    yield Paragraph(
        "Any three of the equations have only two unknowns, ",
        form.W,
        " and ",
        form.Z,
        ". They agree only if their augmented matrix is singular, which is the compatibility"
        " equation.",
    )
    for poses in groups:
        names = sp.symbols([f"Delta_{pose}" for pose in poses])
        pairs = ((poses[i] - 1, poses[j] - 1) for i, j in ((1, 2), (2, 0), (0, 1)))
        values = [chords[i] * moves[j] - chords[j] * moves[i] for i, j in pairs]
        if poses != groups[0]:
            yield Paragraph("The fifth pose gives a second one, with weights of its own.")
        yield Equation(form.compatibility(poses))
        for name, cofactor, value in zip(names, form.cofactors(poses), values, strict=True):
            yield Equation(equation(name, equation(cofactor, shown(value, loops.size))))
        first = equation(-sum(names), shown(-sum(values), loops.size))
        yield Equation(equation(sp.Symbol("Delta_1"), first))
    if len(groups) == 2:
        yield Paragraph("Together they leave a quartic, so there are four cranks at most.")
    elif task.turns:
        ((index, turn),) = task.turns.items()
        known = values[index - 1] * as_number((turn.cos, turn.sin)) - sum(values)
        del names[index - 1], values[index - 1]
        yield Paragraph(
            "With ",
            form.symbols_of(index + 1)[0],
            " given, two of the terms are known, and add up to ",
            shown(known, loops.size),
            ". They and the other two must close a triangle, with sides of length ",
            real(abs(known), loops.size),
            ", ",
            real(abs(values[0]), loops.size),
            ", and ",
            real(abs(values[1]), loops.size),
            ". It closes in two mirrored ways if no side is longer than the other two together, and"
            " the law of cosines then gives the other rotations.",
        )
