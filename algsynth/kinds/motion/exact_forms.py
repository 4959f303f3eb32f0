"""The exact polynomial of a rational task, and the minimal polynomials of its dyads."""

from typing import Any, TypedDict

from flint import fmpq_poly

from algsynth.exact.functions import sqrt
from algsynth.exact.minimal import minimal_polynomial, minimal_polynomial_of_root, primitive
from algsynth.geometry.dyad import ExactDyad, ExactRR, parts, unit_line
from algsynth.kinds.motion.solution import Solution


class Eliminant(TypedDict):
    variable: str
    coefficients: list[str]


def is_rational(solution: Solution) -> bool:
    numbers = (*solution.rows, *(constraint.values for constraint in solution.task.constraints))
    return all(entry.rational is not None for row in numbers for entry in row)


def _coefficients(polynomial: fmpq_poly | None) -> list[str] | None:
    """As text, highest power first: these integers outgrow what JSON readers keep."""
    return None if polynomial is None else [str(c) for c in primitive(polynomial)]


def task_polynomial(solution: Solution) -> Eliminant | None:
    """The polynomial whose roots are one coordinate of every RR root, real or not."""
    elimination = solution.system.elimination()
    polynomial = elimination and elimination.polynomial.as_rational()
    if elimination is None or not polynomial:
        return None
    return {"variable": elimination.variables[0], "coefficients": _coefficients(polynomial) or []}


def minimal_polynomials(dyad: ExactDyad) -> dict[str, Any]:
    found: dict[str, Any] = {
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
