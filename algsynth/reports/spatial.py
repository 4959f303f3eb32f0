"""Dyads on the sphere and in space, in words and tables."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from algsynth.algebra.bilinear import kernels
from algsynth.exact.estimates import rough, vanish
from algsynth.exact.linear import Vector
from algsynth.exact.rounding import DIGITS, Rounded, printed, printed_point
from algsynth.geometry.spatial import minus, scaled
from algsynth.geometry.spatial_dyad import NAMES, SpatialDyad, unit
from algsynth.geometry.spatial_equations import DyadEquations
from algsynth.geometry.spatial_solver import DyadSolution
from algsynth.reports.blocks import cell, headline, multiple_root, sentences
from algsynth.reports.document import (
    Block,
    Code,
    Equation,
    Gap,
    Items,
    Line,
    Paragraph,
    Point,
    Prose,
    Remark,
    Strong,
    Table,
)
from algsynth.words import counted

if TYPE_CHECKING:
    from algsynth.symbolic.steps import Step

_MOST_MATRICES = 12


def dyad_table(dyads: Sequence[SpatialDyad], caption: str = "") -> Table:
    def end(dyad: SpatialDyad, point: Sequence[Rounded] | None) -> Prose:
        return Point(point, DIGITS) if point else Point(dyad.plane or (), 4, "[]")

    on_sphere = dyads[0].type == "RR"
    ends = ("fixed axis", "moving axis", "arc") if on_sphere else ("fixed", "moving", "length")
    rows: list[list[Prose]] = [
        [n, d.type, end(d, d.fixed), end(d, d.moving), cell(d.length, DIGITS)]
        for n, d in enumerate(dyads, 1)
    ]
    return Table(("#", "type", *ends), rows, caption)


def dyad_blocks(dyads: Sequence[SpatialDyad], rejected: Sequence[Any]) -> Iterator[Block]:
    if dyads:
        caption = "The isolated dyads. Fixed is in the ground's frame, and moving in the body's."
        yield from (dyad_table(dyads, caption), Gap())
    if any(dyad.plane for dyad in dyads):
        kinds = "; ".join(
            f"{t} is a {NAMES[t]}" for t in ("ES", "SE") if any(d.type == t for d in dyads)
        )
        yield Remark(f"{kinds}. The plane [a, b, c, d] is a x + b y + c z + d = 0.")
    for number, dyad in enumerate(dyads, 1):
        yield from multiple_root(f"Dyad {number}", dyad.multiplicity or 1)
        if dyad.note:
            yield Remark(f"Dyad {number}: {dyad.note}.")
    if rejected:
        yield Remark(f"Rejected {counted(len(rejected), 'root')}: {rejected[0].reason}.")


def family_blocks(families: Sequence[Any]) -> Iterator[Block]:
    for family in families:
        title = f"{family.type} ({NAMES[family.type]}) family of dimension {family.dimension}"
        yield Paragraph(Strong(title), ", for example:" if family.samples else ".")
        yield from (dyad_table(family.samples), Gap()) if family.samples else ()


def long_forms(dyads: Sequence[SpatialDyad], digits: int | None) -> Iterator[Block]:
    for number, dyad in enumerate(dyads if digits else (), 1):
        yield Paragraph(Strong(f"Dyad {number}"), f", to {digits} digits:")
        for key, value in dyad.dimensions.items():
            labels = "abcd" if key == "plane" else "xyz"
            named = zip(labels, value, strict=True) if isinstance(value, tuple) else [("", value)]
            for label, x in named:
                yield Line(f"  {key} {label}".rstrip() + " = " + printed(x, digits or DIGITS))


def dyad_headline(status: str, isolated: int, families: Sequence[Any]) -> Block:
    bound = "at least" if status == "partial" else "exactly"
    found = f"{bound} {counted(isolated, 'real dyad')}"
    if families:
        types = ", ".join(family.type for family in families)
        alone = f"{bound} {counted(isolated, 'isolated dyad')}" if isolated else "none is isolated"
        found = f"infinitely many dyads ({types})" + f", and {alone}" * bool(
            isolated or bound == "exactly"
        )
    return headline(status, found)


def described(solution: DyadSolution) -> Iterator[str]:
    """What is special about the poses."""
    equations = solution.equations
    for index, copy in enumerate(equations.copies):
        if copy != index:
            yield f"Pose {index + 1} repeats pose {copy + 1}."
    count, rank = len(equations.distinct), len(equations.used)
    motion = count > 2 and _motion(equations)
    if motion:
        yield motion
    elif rank < min(count - 1, equations.size):
        yield f"The {count} distinct poses give only {counted(rank, 'independent equation')}."
    if solution.families and rank < equations.size and not motion:
        more = counted(equations.size - rank, "more pose")
        yield f"{more} would, as a rule, leave finitely many dyads."
    if not solution.dyads and not solution.families and not solution.doubt:
        if equations.is_overdetermined:
            yield f"A dyad meets {equations.size + 1} poses as a rule, and no more. Leave some out."
        elif not motion:
            yield "No real dyad meets these poses. Moving one of them may give some."


def _shown(vector: Vector) -> str:
    return printed_point(map(rough, vector))


def _motion(equations: DyadEquations) -> str:
    (fixed, moving), first = equations.kernels, equations.poses[0]
    if equations.width == 3:
        return (
            f"Every pose turns about the axis {_shown(unit(fixed[0]))} of the ground, so one"
            " revolute joint makes this motion. A dyad that has it as either axis meets the poses."
            if fixed
            else ""
        )
    if all(vanish(minus(pose.rotation, first.rotation)) for pose in equations.poses):
        return (
            "The body only translates, so all its points have congruent paths. There are SS dyads"
            " only if its positions lie on a sphere, and ES and SE ones only if on a plane."
        )
    points = [scaled(v[:3], 1 / v[3]) for v in fixed if v[3]]
    if len(moving) > 1:
        line = f"one line, through {_shown(points[0])}"
        return f"Every pose turns about {line}, so one revolute joint makes this motion."
    if points:
        return (
            f"The motion is spherical, about the point {_shown(points[0])} of the ground. A dyad"
            ' with a centre there meets the poses. Solve the rotations with kind = "spherical".'
        )
    if fixed:
        return (
            f"The motion is planar, across the direction {_shown(unit(fixed[0][:3]))}, so every"
            ' point stays on a plane. Solve it in that plane with kind = "motion".'
        )
    offsets = [minus(pose.rotation, first.rotation) for pose in equations.poses]
    if axes := kernels(offsets, 3)[0]:
        return f"Every pose turns about the direction {_shown(unit(axes[0]))}, and shifts along it."
    return ""


def chart_unknowns(chart: Sequence[Sequence[object]]) -> list[str]:
    return [f"{c}{n}" for c, side in zip("st", chart, strict=True) for n in range(1, len(side))]


def chart_blocks(chart: Sequence[Sequence[Sequence[str]]]) -> Iterator[Block]:
    """How the unknowns of a certificate give the two ends."""

    def entry(vectors: Sequence[Sequence[str]], letter: str, index: int) -> str:
        names = [*(f"{letter}{n}" for n in range(1, len(vectors))), ""]
        terms = [
            name if v[index] == "1" and name else f"{v[index]} {name}".strip()
            for v, name in zip(vectors, names, strict=True)
            if v[index] != "0"
        ]
        return " + ".join(terms).replace("+ -", "- ") or "0"

    yield Items(
        [
            (
                f"{end} = ",
                Code(f"({', '.join(entry(side, letter, i) for i in range(len(side[0])))})"),
            )
            for end, letter, side in zip(("fixed", "moving"), "st", chart, strict=True)
        ]
    )


def proof_blocks(solution: DyadSolution) -> Iterator[Block]:
    """The working, from the equations' rank on."""
    from algsynth.reports.certificate import proof

    certificate, equations = solution.certificate, solution.equations
    rank = counted(len(equations.used), "independent equation")
    yield Paragraph(
        f"The task has {counted(len(equations.distinct), 'distinct pose')}. They give"
        f" {'more than ' * equations.is_overdetermined}{rank} for {equations.size} unknowns."
    )
    yield from sentences(_ARGUMENTS.get(certificate.get("method", "")))
    if "poses" in certificate and equations.is_overdetermined:
        used = ", ".join(str(pose + 1) for pose in certificate["poses"])
        yield Paragraph(f"The poses {used} are solved, and each root is tested at the others.")
    for part in certificate.get("cells", [certificate] if "chart" in certificate else []):
        if part.get("method") == "inconsistent" and part is not certificate["cells"][0]:
            continue
        yield Paragraph("Each end is written, up to a factor, in unknowns of its own:")
        yield from chart_blocks(part["chart"])
        yield from proof(part, chart_unknowns(part["chart"]))


def step_blocks(step: "Step") -> Iterator[Block]:
    yield Paragraph(step.reasoning)
    yield from map(Equation, step.equations)


def matrix_table(equations: DyadEquations) -> Table:
    rows: list[list[Prose]] = []
    for index in equations.distinct[:_MOST_MATRICES]:
        pose = equations.poses[index]
        for row in range(3):
            entries = (*pose.rotation[3 * row : 3 * row + 3], pose.position[row])[: equations.width]
            rows.append(["" if row else index + 1, *(cell(rough(x), DIGITS) for x in entries)])
    header = ["pose", "column 1", "column 2", "column 3", "position"][: equations.width + 1]
    return Table(header, rows, "Each pose's exact rotation, rounded for print.")


_ARGUMENTS = {
    "rank": "So few equations leave a partner for every moving end, and no dyad is isolated.",
    "kernel": "One end solves every equation, whatever the other is. Any dyad's end can slide"
    " towards it and still solve them, so no dyad is isolated.",
    "cone": "A dyad is isolated only where the cone of moving axes has an acnode, a singular line"
    " with no real sheet through it. The real zeros of the cone's gradient were found exactly.",
    "cells": "Fewer regular roots were proved than Bezout's bound allows. So the two projective"
    " spaces were cut into cells, and each cell was solved by elimination. The open cell follows,"
    " and any other that may hold a root.",
}
