"""Every real dyad through poses on the sphere or in space. docs/spatial.md has the argument."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from algsynth.algebra.bilinear import (
    BilinearRoot,
    Chart,
    Form,
    Side,
    Solved,
    cells,
    may_solve,
    pinned,
    roots_in,
    solve_in,
    solve_regular,
    solves,
    units,
)
from algsynth.aliases import Json
from algsynth.errors import UndecidedError
from algsynth.exact.context import BASE_BITS
from algsynth.exact.linear import Vector
from algsynth.geometry.spatial.cones import isolated_on_cone
from algsynth.geometry.spatial.dyad import NO_DYAD, ExactSpatialDyad
from algsynth.geometry.spatial.equations import DyadEquations
from algsynth.geometry.spatial.families import (
    SAMPLES,
    ExactSpatialFamily,
    excess_family,
    find_family,
)

_BESIDE = "an isolated dyad beside the infinite family is not ruled out"


@dataclass
class DyadSolution:
    """Unless there is a `doubt`, `dyads` are all the isolated real ones."""

    equations: DyadEquations
    dyads: list[ExactSpatialDyad] = field(default_factory=list)
    families: list[ExactSpatialFamily] = field(default_factory=list)
    rejected: list[ExactSpatialDyad] = field(default_factory=list)
    doubt: str | None = None
    certificate: Json = field(default_factory=lambda: {"boxes": []})

    def take(self, roots: list[BilinearRoot]) -> None:
        found = list(map(self.equations.dyad, roots))
        self.dyads = [dyad for dyad in found if dyad.type != NO_DYAD]
        self.rejected = [dyad for dyad in found if dyad.type == NO_DYAD]


def solve_dyads(equations: DyadEquations, *, algebraic: bool = False) -> DyadSolution:
    """If `algebraic`, isolated dyads come from elimination, so that exact tests can use them."""
    solution, rank = DyadSolution(equations), len(equations.used)
    if any(equations.kernels) or rank < equations.width:
        _without_isolated(solution)
    elif rank < equations.size:
        _with_few_equations(solution)
    elif algebraic or not _by_bezout(solution):
        _by_cells(solution)
    if solution.certificate.get("method") in ("kernel", "rank", "cone") and not solution.families:
        solution.doubt = "there are infinitely many, but none of them was singled out"
    return solution


def _poses_of(equations: DyadEquations, forms: list[int]) -> list[int]:
    return [0, *(equations.distinct[index + 1] for index in forms)]


def _by_bezout(solution: DyadSolution) -> bool:
    """If it fails, the roots that it did prove are left in the solution."""
    equations = solution.equations
    square = [equations.forms[index] for index in equations.used]
    best = -1
    for chart in equations.charts():
        solved = solve_regular(equations.forms, equations.used, chart)
        if len(solved.solution.regular) <= best:
            break
        best, is_whole = len(solved.solution.regular), solved.is_whole
        roots: list[BilinearRoot] = []
        for root in solved.roots:
            try:
                roots += _settled(equations, square, root)
            except UndecidedError:
                is_whole = False
        solution.take(roots)
        solution.certificate = solved.certificate() | {"poses": _poses_of(equations, solved.used)}
        if solved.is_whole:
            return is_whole
    return False


def _settled(
    equations: DyadEquations, square: list[Form], root: BilinearRoot
) -> Iterator[BilinearRoot]:
    """The root, if it meets the other poses too, in a form in which its type can be told."""
    if equations.is_overdetermined:
        others = [f for index, f in enumerate(equations.forms) if index not in equations.used]
        if not may_solve(others, root) or not solves(others, root := pinned(square, root)):
            return
    elif any(x.ball(BASE_BITS).contains(0) for side in root.pair for x in side):
        root = pinned(square, root)
    equations.dyad(root)
    yield root


def _families(equations: DyadEquations) -> list[ExactSpatialFamily]:
    found = (find_family(equations, dyad_type) for dyad_type in equations.types)
    return [family for family in found if family]


def _without_isolated(solution: DyadSolution) -> None:
    """An end can move along a kernel; and with few equations, one end follows the other."""
    equations = solution.equations
    solution.families = _families(equations)
    method = "kernel" if any(equations.kernels) else "rank"
    solution.certificate |= {"method": method, "rank": len(equations.used)}
    has_spheres = any(family.type == "SS" for family in solution.families)
    if equations.width == 4 and len(equations.used) > 3 and not has_spheres:
        try:
            solution.families[:0] = _over_planar_dyads(equations)
        except UndecidedError as error:
            solution.doubt = f"it is not decided whether there are SS dyads, since {error}"


def _over_planar_dyads(equations: DyadEquations) -> Iterator[ExactSpatialFamily]:
    """In a planar motion, the centres of an SS dyad can slide along the pins of a planar one."""

    def plane(normal: Vector) -> Side:
        steep = max(range(3), key=lambda index: abs(float(normal[index])))
        return tuple(v for index, v in enumerate(units(4)) if index != steep)

    chart = Chart(*(plane(kernel[0]) for kernel in equations.kernels))
    if roots := roots_in(equations.essential, chart):
        yield ExactSpatialFamily("SS", 2, [equations.dyad(root) for root in roots[:SAMPLES]])


def _with_few_equations(solution: DyadSolution) -> None:
    equations = solution.equations
    solution.families = _families(equations)
    solution.certificate["rank"] = len(equations.used)
    if equations.width == 3:
        try:
            solution.take(isolated_on_cone(equations.essential))
            solution.certificate["method"] = "cone"
        except UndecidedError:
            solution.doubt = _BESIDE
    elif solution.families:
        solution.doubt = _BESIDE
    else:
        _by_cells(solution)


def _by_cells(solution: DyadSolution) -> None:
    """Elimination, for roots that are multiple, or that lie beside a curve."""
    equations = solution.equations
    # On the sphere no axis is special, so the open cell is made to hold them all, as a rule.
    basis = next(equations.tilted_sides()) if equations.width == 3 else None
    parts: list[Solved] = []
    for chart in cells(equations.width, basis):
        dyad_type = "RR" if basis else "".join("S" if len(side) == 4 else "E" for side in chart)
        if dyad_type == NO_DYAD:
            continue
        solved = solve_in(equations.essential, chart)
        if solved.solution.is_infinite:
            if all(family.type != dyad_type for family in solution.families):
                with suppress(UndecidedError):
                    dimension = solved.solution.dimension or 1
                    solution.families.append(excess_family(equations, dyad_type, dimension))
            solution.doubt = _BESIDE
        elif solved.solution.count is None:
            solution.doubt = solution.doubt or solved.solution.reason
            break
        parts.append(solved)
    if solution.doubt:
        solution.certificate.pop("method", None)
        return
    opened, *others = parts
    # In a smaller cell, a root's multiplicity is not that which it has in the whole space.
    solution.take(
        [*opened.roots, *(r._replace(multiplicity=None) for p in others for r in p.roots)]
    )
    certificates = [part.certificate() for part in parts]
    solution.certificate = {"method": "cells", "boxes": [], "cells": certificates}
