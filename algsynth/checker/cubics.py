"""The cubic on which the pivots or the axes of four poses lie, and the test of a saved one.

It is a form in three unknowns. For a plane curve, the last of them stands for 1.
"""

from collections.abc import Sequence

from algsynth.aliases import Json
from algsynth.checker.arithmetic.linear import determinant
from algsynth.checker.arithmetic.multivariate import Poly, variables, weighted_sum
from algsynth.checker.arithmetic.number import ONE, first_nonzero
from algsynth.checker.arithmetic.vectors import Vector
from algsynth.checker.findings import DisprovedError, entry, require
from algsynth.checker.matching import Measures
from algsynth.checker.printed import may_vanish


def cubic(matrix: Sequence[Sequence[Vector]]) -> Poly:
    """The determinant of a matrix of linear forms, each given by its three coefficients."""
    unknowns = variables(3)
    return determinant([[weighted_sum(unknowns, form) for form in row] for row in matrix])


def coefficients(form: Poly, monomials: Sequence[str]) -> Vector:
    """Those of monomials such as "x^2*y", whose degree is made up by the last unknown."""
    degree = form.degree(range(3))
    powers = ([_power(monomial, name) for name in "xy"] for monomial in monomials)
    return [form.coefficient([x, y, degree - x - y]) for x, y in powers]


def _power(monomial: str, name: str) -> int:
    factors = (factor.partition("^") for factor in monomial.split("*"))
    return sum(int(power or 1) for base, _, power in factors if base == name)


def read_cubic(saved: Json, monomials: Sequence[str], digits: int | None) -> Vector:
    """The printed coefficients, give or take their last digit."""
    listed = entry(saved, "monomials", list)
    require(list(listed) == list(monomials), "its monomials are not a cubic's")
    table = {
        "coefficients": entry(saved, "coefficients", list),
        "enclosures": {"coefficients": entry(saved, "enclosures", list)},
    }
    return Measures.read(table, {"coefficients": len(monomials)}, digits).boxes["coefficients"]


def disproportion(said: Vector, true: Vector) -> Vector:
    """Numbers that are all zero if `said` is a multiple of `true`."""
    if (lead := first_nonzero(true)) is None:
        raise DisprovedError("the task has no such cubic")
    return [x * true[lead] - said[lead] * c for x, c in zip(said, true, strict=True)]


def may_be_scaled(said: Vector, true: Vector, digits: int | None) -> bool:
    """Whether printed coefficients can be the true ones, scaled so that one is 1 or -1."""
    in_proportion = all(may_vanish(miss, digits) for miss in disproportion(said, true))
    return in_proportion and any(may_vanish(x * x - ONE, digits) for x in said)
