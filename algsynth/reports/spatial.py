"""The working of dyads on the sphere and in space: poses, charts and the proof."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from algsynth.exact.estimates import rough
from algsynth.exact.rounding import DIGITS
from algsynth.geometry.spatial.equations import DyadEquations
from algsynth.geometry.spatial.solver import DyadSolution
from algsynth.reports.blocks import cell, sentences
from algsynth.reports.document import (
    Block,
    Code,
    Equation,
    Items,
    Paragraph,
    Prose,
    Table,
)
from algsynth.words import counted

if TYPE_CHECKING:
    from algsynth.symbolic.steps import Step

_MOST_MATRICES = 12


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
