"""The working of `fit` on a motion task."""

from collections.abc import Iterator

import sympy as sp

from algsynth.kinds.motion.fit.pencil import Pencil
from algsynth.kinds.motion.fit.result import MotionFit
from algsynth.reports.blocks import MOST_ROWS
from algsynth.reports.document import (
    Block,
    Code,
    Equation,
    Heading,
    Items,
    Number,
    Paragraph,
    Prose,
    Table,
)
from algsynth.reports.fourbars import link_table, pair, poses_named
from algsynth.reports.numbers import matrix, number
from algsynth.symbolic import planar, topics
from algsynth.symbolic.steps import equation, named
from algsynth.symbolic.topics import circle_line


def working(result: MotionFit) -> Iterator[Block]:
    yield Heading("The method")
    if result.pencil:
        yield from _pencil(result.pencil)
    else:
        yield from _gamma(result) if result.method == "gamma" else _minimax(result)
    if result.dyads:
        yield Heading("The errors of the dyads")
        yield Paragraph(
            "A dyad's error is the largest distance of its pivot from its circle or line, over the"
            " poses. The errors and their root mean squares are upper bounds, proved in ball"
            " arithmetic for the task as typed and the dimensions in full, as ",
            Code("algsynth fit --json"),
            " prints them. That no better dyad exists is not proved.",
        )
    if result.fourbars:
        yield Heading("The four-bars in detail")
        yield from _fourbars(result)


def _minimax(result: MotionFit) -> Iterator[Block]:
    yield Paragraph(
        "For each type of dyad, the fit seeks the dimensions whose largest distance from the"
        " circle or line, over all the poses, is least."
    )
    steps: list[Prose] = [
        "The motion is referred to frames and a unit of its own, so that the answer does not"
        " depend on those in which it was typed.",
        "Starts come from the pencil of G-manifolds, from the low points of Luu and Hayes's"
        " inverse condition number, from the certified solutions of five conditions at a time,"
        " and from a scan of each pivot over its whole plane.",
        "Sequential quadratic programming takes each start to a local minimum. Pivots are"
        " homogeneous, so a crank can pass through a slider on the way.",
        "A long crank gives way to the slider or swinging block that does about as well.",
        "The best pairs, and usable pairs of dyads that fit nearly as well, are refined as whole"
        " four-bars, free of defects and clear of dead centres. One is listed if it gains much.",
    ]
    if result.task.constraints:
        steps.append("The placement constraints hold throughout, but for rounding.")
    if result.exact_poses:
        steps.append(("The distance is held at zero at ", poses_named(result.exact_poses), "."))
    yield Items(steps)


def _pencil(pencil: Pencil) -> Iterator[Block]:
    derived = topics.derive("kinematic_mapping").expressions
    yield Paragraph(
        "Translations are divided by the characteristic length ",
        pencil.characteristic_length,
        ". Each pose then has an image point, and a dyad that meets it has a G-manifold through"
        " that point (see ",
        Code("algsynth derive kinematic-mapping"),
        "):",
    )
    yield Equation(equation(derived["g_manifold"]))
    yield Paragraph("That is one row for each pose. The matrix of these has the singular values")
    yield Equation(named("sigma", matrix([pencil.singular_values], 4)))
    yield Paragraph("The right singular vectors of the last three span the pencil that fits best:")
    yield Equation(named("V", matrix(pencil.vectors).T))
    yield Paragraph("A member of the pencil belongs to a dyad where")
    yield from (Equation(equation(relation)) for relation in derived["relations"])
    yield Paragraph(
        "These are two conics in the three weights. The vectors are read as exact rationals and"
        " the conics are solved by the certified routine, so no real root is lost."
    )


def _gamma(result: MotionFit) -> Iterator[Block]:
    derived = circle_line.derive().expressions
    yield Paragraph(
        "A body point ",
        sp.Tuple(planar.x1, planar.x2),
        " moves on a circle or a line just where a matrix loses rank (see ",
        Code("algsynth derive circle-line"),
        "). A pose with origin ",
        sp.Tuple(planar.d1, planar.d2),
        ", whose angle has cosine ",
        planar.c,
        " and sine ",
        planar.s,
        ", gives it the row",
    )
    yield Equation(named("C", sp.Matrix(derived["row"]).T))
    yield Paragraph("The pivots are the local minima, over the body, of")
    yield Equation(circle_line.GAMMA)
    within = (" within ", Number(result.search_radius), " of the body's origin")
    yield Paragraph(
        "the ratio of its least singular value to its greatest. A grid",
        within if result.search_radius else "",
        " finds them, and the Nelder-Mead method refines them. The last right singular vector is"
        " then the circle. A line is taken in its place if the crank is long and the line's error"
        " is at most twice the circle's. The same search over the inverse poses gives RP dyads.",
    )


def _fourbars(result: MotionFit) -> Iterator[Block]:
    yield Paragraph(
        "A four-bar of approximate dyads misses the poses. It is assembled as near to each as it"
        " goes, and judged at the poses that it then reaches. It stands still through poses that"
        " only noise puts out of order."
    )
    header = ["position error", f"angle error ({result.task.angle_unit})"]
    yield link_table(result.fourbars)
    best = result.recommended or result.fourbars[0]
    poses = range(len(result.task.poses))
    shown = poses if len(poses) <= MOST_ROWS else best.checked_poses
    rows = [
        [i + 1, number(best.position_errors[i], 3), number(best.angle_errors[i], 3)] for i in shown
    ]
    which = "each pose" if shown is poses else "the poses that were judged"
    yield Table(["pose", *header], rows, f"The four-bar of dyads {pair(best)}, at {which}.")
