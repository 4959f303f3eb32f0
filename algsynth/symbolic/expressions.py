"""What all derivations do with SymPy expressions: substitute, reduce, and read off weights."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

import sympy as sp

Vector: TypeAlias = "sp.Matrix | Sequence[sp.Expr]"
Nested: TypeAlias = "sp.Expr | sp.Matrix | Sequence[Nested]"


def is_nested(value: Nested) -> bool:
    return isinstance(value, list | tuple | sp.MatrixBase)


def entries(value: Nested) -> list[sp.Expr]:
    """The expressions in nested lists, tuples and matrices."""
    if is_nested(value):
        return [entry for part in value for entry in entries(part)]
    return [sp.sympify(value, strict=True)]


def shaped(shape: Nested, values: Iterator[sp.Expr]) -> Nested:
    """The inverse of `entries`: the next values, nested as `shape` is."""
    if not is_nested(shape):
        return next(values)
    parts = [shaped(part, values) for part in shape]
    return sp.Matrix(*shape.shape, parts) if isinstance(shape, sp.MatrixBase) else parts


def at(
    expression: sp.Basic | sp.Matrix, symbols: Iterable[sp.Expr], values: Iterable[sp.Expr]
) -> sp.Basic | sp.Matrix:
    """Simultaneous substitution."""
    return expression.xreplace(dict(zip(symbols, map(sp.sympify, values), strict=True)))


def reduce(polynomial: sp.Expr, relations: Sequence[sp.Expr]) -> sp.Expr:
    """The expanded remainder on division by `relations`."""
    expanded = sp.expand(polynomial)
    for relation in relations:
        expanded = sp.expand(sp.rem(expanded, relation, max(relation.free_symbols, key=str)))
    return expanded


def coefficients(polynomial: sp.Expr, variables: Vector, monomials: Vector) -> sp.Matrix:
    """Those of some monomials in `variables`."""
    terms = sp.Poly(polynomial, *variables)
    return sp.Matrix([terms.coeff_monomial(monomial) for monomial in monomials])


def coefficients_in(
    target: sp.Expr, basis: Vector, variables: Vector, relations: Sequence[sp.Expr] = ()
) -> sp.Matrix:
    """The weights, free of `variables`, with which the entries of `basis` add up to `target`."""
    weights = sp.symbols(f"w0:{len(basis)}", cls=sp.Dummy)
    difference = target - sum(w * entry for w, entry in zip(weights, basis, strict=True))
    conditions = sp.Poly(reduce(difference, relations), *variables).coeffs()
    (solution,) = sp.linsolve(conditions, weights)
    return sp.Matrix(solution).applyfunc(sp.expand)


def from_multiple(given: sp.Matrix, own: sp.Matrix, unknowns: Vector) -> dict[sp.Expr, sp.Expr]:
    """The `unknowns` for which `given` is a multiple of `own`. One may be a square, as r**2 is."""
    scale, plain = sp.Dummy(), {unknown: sp.Dummy() for unknown in unknowns}
    conditions = scale * given - own.xreplace(plain)
    solutions = sp.solve(list(conditions), [scale, *plain.values()], dict=True)
    (solution,) = (found for found in solutions if found[scale] != 0)
    return {unknown: sp.factor(solution[name]) for unknown, name in plain.items()}


def polar(quadratic: sp.Expr, first: sp.Matrix, second: sp.Matrix) -> sp.Expr:
    """The symmetric bilinear form that is twice a quadratic form in `first`, at equal vectors."""
    return sp.expand(sp.Matrix([quadratic]).jacobian(first).dot(second))
