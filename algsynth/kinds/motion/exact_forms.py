"""The exact polynomial of a rational task, and the minimal polynomials of its dyads."""

from dataclasses import replace
from typing import TypedDict

from flint import fmpq_poly

from algsynth.aliases import Json
from algsynth.errors import InputError
from algsynth.exact.functions import sqrt
from algsynth.exact.minimal import minimal_polynomial, minimal_polynomial_of_root, primitive
from algsynth.geometry.dyad import Dyad, ExactDyad, ExactRR, parts, unit_line
from algsynth.kinds.motion.solution import MotionSolution


class Eliminant(TypedDict):
    variable: str
    coefficients: list[str]


def exact_forms(solution: MotionSolution, dyads: list[Dyad]) -> tuple[list[Dyad], Eliminant | None]:
    """The solution's rounded `dyads` with their minimal polynomials, and the task's polynomial."""
    numbers = (*solution.rows, *(constraint.values for constraint in solution.task.constraints))
    if any(entry.rational is None for row in numbers for entry in row):
        raise InputError(
            "exact polynomials need a rational task: rational lengths, and rotations given as"
            " tan_half or as multiples of 90 degrees"
        )
    polynomial = _task_polynomial(solution) if solution.task.crank_length is None else None
    pairs = zip(dyads, map(_minimal_polynomials, solution.dyads), strict=True)
    return [replace(dyad, minimal_polynomials=own) for dyad, own in pairs], polynomial


def _coefficients(polynomial: fmpq_poly | None) -> list[str] | None:
    """As text, highest power first: these integers outgrow what JSON readers keep."""
    return None if polynomial is None else [str(c) for c in primitive(polynomial)]


def _task_polynomial(solution: MotionSolution) -> Eliminant | None:
    """The polynomial whose roots are one coordinate of every RR root, real or not."""
    elimination = solution.system.elimination()
    polynomial = elimination and elimination.polynomial.as_rational()
    if elimination is None or not polynomial:
        return None
    return {"variable": elimination.variables[0], "coefficients": _coefficients(polynomial) or []}


def _minimal_polynomials(dyad: ExactDyad) -> Json:
    found: Json = {
        name: [_coefficients(minimal_polynomial(x)) for x in part]
        for name, part in parts(dyad).items()
        if name != "line"
    }
    if isinstance(dyad, ExactRR):
        square = dyad.length_squared
        return found | {"length": _coefficients(minimal_polynomial_of_root(square, sqrt(square)))}
    norm = dyad.line[0] ** 2 + dyad.line[1] ** 2
    pairs = zip(dyad.line, unit_line(dyad.line), strict=True)
    line = [_coefficients(minimal_polynomial_of_root(c * c / norm, unit)) for c, unit in pairs]
    return found | {"line": line}
