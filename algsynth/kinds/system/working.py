"""The working of `solve` on a system: its polynomials, and the engine's proof."""

from collections.abc import Iterator, Sequence

import sympy as sp

from algsynth.algebra.multivariate import Poly
from algsynth.kinds.system.formulation import Formulation
from algsynth.kinds.system.result import SystemResult
from algsynth.reports import numbers
from algsynth.reports.blocks import MOST_ROWS
from algsynth.reports.certificate import proof
from algsynth.reports.document import Block, Code, Equation, Heading, Paragraph, Prose, Table

_MOST_TERMS = 40
_MOST_JACOBIAN_TERMS = 30
_MOST_EXACT_VALUES = 64


def working(result: SystemResult) -> Iterator[Block]:
    formulation = result.task.formulation
    symbols = _symbols(formulation)
    yield Heading("The polynomial system")
    yield from _polynomials(formulation, symbols)
    yield from _jacobian(formulation, symbols)
    yield from proof(result.certificate or {"boxes": []}, formulation.names)
    yield from _closed_forms(result)


def _symbols(formulation: Formulation) -> list[sp.Expr]:
    found: list[sp.Expr] = []
    for name in formulation.unknowns:
        symbol = sp.Symbol(name)
        found += [sp.cos(symbol), sp.sin(symbol)] if name in formulation.angles else [symbol]
    return found + [sp.Symbol(name) for name in formulation.names[len(found) :]]


def _expression(polynomial: Poly, symbols: Sequence[sp.Expr]) -> sp.Expr:
    terms = polynomial.terms(len(symbols))
    monomials = [sp.prod(x**k for x, k in zip(symbols, m, strict=True)) for m in terms]
    return numbers.polynomial(terms.values(), monomials) if terms else sp.S.Zero


def _stated(polynomial: Poly, symbols: Sequence[sp.Expr]) -> Block:
    if len(polynomial) > _MOST_TERMS:
        size = f"degree {polynomial.degree} and {len(polynomial)} terms"
        return Paragraph(f"The next equation has {size}, and is too long to print.")
    return Equation(sp.Eq(_expression(polynomial, symbols), 0, evaluate=False))


def _polynomials(formulation: Formulation, symbols: Sequence[sp.Expr]) -> Iterator[Block]:
    yield Paragraph(
        "Each equation is taken as its left side less its right, and is multiplied out exactly."
    )
    if formulation.angles:
        yield Paragraph(
            "The cosine and sine of each unknown angle are two unknowns, whose squares add up to 1."
            " Sums of angles are expanded by the addition theorems, and each square of a sine is"
            " replaced. A point of the circle is one angle, so none is lost at a half turn."
        )
    first = len(symbols) - len(formulation.divisors)
    for name in formulation.names[first:]:
        yield Paragraph(
            "The unknown ",
            sp.Symbol(name),
            " is the reciprocal of a divisor. Its own equation keeps that divisor from being zero.",
        )
    yield from (_stated(equation, symbols) for equation in formulation.system.equations)


def _jacobian(formulation: Formulation, symbols: Sequence[sp.Expr]) -> Iterator[Block]:
    system = formulation.system
    terms = sum(len(entry) for row in system.derivatives for entry in row)
    if system.is_square and terms <= _MOST_JACOBIAN_TERMS and system.size <= 4:
        rows = [[_expression(entry, symbols) for entry in row] for row in system.derivatives]
        yield Paragraph("Their Jacobian matrix, with a column for each unknown in turn, is")
        yield Equation(sp.Eq(sp.Symbol("J"), sp.ImmutableMatrix(rows), evaluate=False))


def _closed_forms(result: SystemResult) -> Iterator[Block]:
    """Where some value is a fraction or a short surd, which the summary shows only rounded."""
    if result.task.angles or sum(map(len, result.exact)) > _MOST_EXACT_VALUES:
        return
    rows = [list(map(numbers.number, values)) for values in result.exact[:MOST_ROWS]]
    if any(not (value.is_Float or value.is_Integer) for row in rows for value in row):
        yield Heading("The solutions in closed form")
        header: list[Prose] = ["#", *map(Code, result.task.unknowns)]
        table = [[number, *row] for number, row in enumerate(rows, 1)]
        yield Table(header, table, "A fraction or a surd is exact; other values are rounded.")
