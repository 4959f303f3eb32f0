"""The working of `solve` on a path task."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from algsynth.aliases import Json
from algsynth.kinds.motion.solution import solve_exactly
from algsynth.kinds.motion.worked_solve import worked_solve
from algsynth.kinds.path.curve import UNKNOWNS
from algsynth.kinds.path.result import PathResult
from algsynth.kinds.path.timed import crank_task
from algsynth.model.limit_words import in_words
from algsynth.reports.blocks import MOST_ROWS, listed, within_budget
from algsynth.reports.certificate import proof
from algsynth.reports.document import (
    Block,
    Code,
    Equation,
    Heading,
    Paragraph,
    Point,
    Prose,
    Table,
)
from algsynth.symbolic import topics

if TYPE_CHECKING:
    from algsynth.kinds.path.fit.result import PathFit

_JOINTS = ("A0", "A", "B", "B0")


def working(result: PathResult) -> Iterator[Block]:
    certificate = result.certificate or {}
    if result.task.rotations:
        yield from _timed(result, certificate)
    elif "boxes" in certificate:
        yield from _equations(result)
        yield from proof({"boxes": certificate["boxes"]}, UNKNOWNS[: len(result.task.points) - 1])
        if method := certificate.get("method"):
            yield Heading("No root is missing")
            yield from _ARGUMENTS[method](certificate)
    if result.shown:
        yield from verdicts(result)
    if result.task.rotations:
        yield Heading("The first motion task, in full")
        yield from within_budget(worked_solve(solve_exactly(crank_task(result.task)), level=2))


def _timed(result: PathResult, certificate: Json) -> Iterator[Block]:
    yield Heading("Two motion tasks")
    yield Paragraph(
        "A frame at P that turns with the crank has known poses. The point of that frame at minus"
        " the crank's vector keeps the distance AP from A0. So each RR dyad of those poses gives A0"
        " and A, and with them the coupler's poses. Each dyad of the coupler's poses, other than"
        " the crank itself, completes a linkage. Both counts are proved as for any motion task."
    )
    if not result.task.pivots:
        yield Paragraph(
            "In complex numbers, let B = A + k (P - A). Then B - A0 = k (M - A0), where M is the"
            " point of the turning frame at 1 - 1/k times the crank's. So B is on a circle or a"
            " line just when M is, and a swinging block, the limit of infinite k, makes the crank a"
            " multiple root. A simple root among finitely many therefore has one linkage for each"
            " other RR or PR dyad of the first task, and its second task need not be solved."
        )
    cranks = enumerate(certificate.get("cranks", ()), 1)
    rows: list[list[Prose]] = [[n, Point(crank["A0"]), crank["linkages"]] for n, crank in cranks]
    if rows:
        yield Table(["crank", Code("A0"), "linkages"], rows, "The isolated cranks.")


def _equations(result: PathResult) -> Iterator[Block]:
    sides, curve, *_ = topics.derive("path").steps
    yield Heading("The equations")
    yield Paragraph(
        "The arms from P to the joints A and B are a and b, and the ground pivots are u and v, all"
        " at the first point and measured from it. When P is at another point p, the coupler has"
        " turned through an angle with cosine c and sine s, and the links at A0 and B0 have kept"
        " their lengths. The second equation's weights are the first's, with b and v for a and u."
    )
    yield from map(Equation, sides.equations)
    yield Paragraph("Eliminating the turn leaves the coupler curve, F = 0.")
    yield from map(Equation, curve.equations)
    yield Paragraph(
        f"Each of the {len(result.task.points) - 1} later points gives one such equation, in ",
        "a and b" if result.task.pivots else "a, b, u and v",
        ". ",
        Code("algsynth derive path"),
        " has the whole derivation.",
    )


def _volume(certificate: Json) -> Iterator[Block]:
    yield Paragraph(
        "In the coordinates x + iy and x - iy, the exponents of each equation lie in one polytope,"
        f" whose normalised volume is {certificate['bound']}. By the theorems of Kushnirenko and"
        " Bernstein, once that many simple roots with no zero coordinate are proved, there is no"
        " other such root and no curve of them. A real root with a zero coordinate has P on a"
        " joint, so that the points lie on a circle about a ground pivot, and these do not."
    )


def _resultant(certificate: Json) -> Iterator[Block]:
    yield Paragraph(
        "Fewer simple roots are proved than general points have. So the unknowns are eliminated"
        " exactly, but for the tangent t of the coupler's angle at P. Every four-bar has a real"
        " root of the resultant for its t, and a root of multiplicity up to 3 serves at most that"
        " many solutions. Where as many are proved, there is no other. Any other factor is added"
        " to the equations, which a Groebner basis then solves exactly."
    )
    rows = [
        [
            len(factor["polynomial"]) - 1,
            factor["multiplicity"],
            factor["real_roots"],
            "exactly" if factor["solved_exactly"] else "by counting",
        ]
        for factor in certificate["factors"]
    ]
    header = ["degree", "multiplicity", "real roots", "settled"]
    yield Table(header, rows, "The irreducible factors of the resultant.")


def _circle(certificate: Json) -> Iterator[Block]:
    yield Paragraph(
        f"The points are equally far from {certificate['pivot']}. Unless P is the moving joint of"
        " that link, the triangle of pivot, joint and P is rigid but for a flip. So at three of the"
        " points the coupler only turns about the pivot. Its other joint is then at three places on"
        " circles about both pivots, unless it rests on this one."
    )


def _triples(certificate: Json) -> Iterator[Block]:
    yield Paragraph(
        "Each root has two cognates, which trace the same curve, and the three share three foci."
        f" Krawczyk's test passes for {certificate['triples']:,} roots, of which only the real ones"
        " are shown above. Enclosures of the sum of the foci do not meet, so no two are of one"
        " triple. Each real root gives three real linkages. That there are no more triples is not"
        f" proved here: it rests on {certificate['assumes']}."
    )


_ARGUMENTS = {"volume": _volume, "resultant": _resultant, "circle": _circle, "triples": _triples}


def verdicts(result: "PathResult | PathFit") -> Iterator[Block]:
    yield Heading("The linkages and their verdicts")
    yield Paragraph(
        "Each linkage is known in exact numbers, with its coupler's pose at every point. So its"
        " verdict for each driver is proved, as that of a motion task's four-bar is.",
        " Only A0 keeps the timing, so it ranks them." * bool(result.task.rotations),
    )
    if limits := list(in_words(result.limits, result.task.angle_unit)):
        yield Paragraph("The limits ask for four-bars with ", listed(limits), ".")
    rows: list[list[Prose]] = [
        [
            number,
            *(Point(each.joints[j][0], 5) if j in each.joints else "slides" for j in _JOINTS),
            each.defect or "none",
        ]
        for number, each in enumerate(result.shown[:MOST_ROWS], 1)
    ]
    cut = f": the best {MOST_ROWS} of {len(result.shown)}" if result.shown[MOST_ROWS:] else ""
    header: list[Prose] = ["#", *map(Code, _JOINTS), "defect"]
    yield Table(header, rows, f"The joints at the first point{cut}.")
