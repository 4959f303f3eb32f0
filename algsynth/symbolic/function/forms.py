"""Forms of a closure equation that the four-bar and the slider-crank share."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from algsynth.symbolic.expressions import Vector, at, coefficients, coefficients_in, from_multiple
from algsynth.symbolic.function.elimination import factored, factors
from algsynth.symbolic.function.study import TRIGONOMETRIC, c, phi, psi
from algsynth.symbolic.matrices import unit_circle
from algsynth.symbolic.steps import Kernel, Vanishes, definitions

K = sp.Matrix(sp.symbols("k_0:4", real=True))
INPUT_TERMS = sp.symbols("cos_in sin_in", real=True)
OUTPUT_TERMS = sp.symbols("cos_out sin_out", real=True)
UNIT_INPUT = unit_circle(*INPUT_TERMS)


def in_terms(expression: sp.Expr | sp.Matrix) -> sp.Expr | sp.Matrix:
    """With plain symbols for the cosines and sines, as a kernel takes them."""
    return at(expression, TRIGONOMETRIC, (*INPUT_TERMS, *OUTPUT_TERMS))


def closure(first: sp.Matrix, second: sp.Matrix, length: sp.Symbol) -> sp.Expr:
    """Zero where two points are `length` apart."""
    square = sp.expand((second - first).dot(second - first) - length**2)
    return sp.expand(square.subs({sp.sin(t) ** 2: 1 - sp.cos(t) ** 2 for t in (psi, phi)}))


def collected(polynomial: sp.Expr, *variables: sp.Symbol) -> sp.Expr:
    terms = sp.Poly(polynomial, *variables).as_dict().items()
    return sp.Add(*(factored(c) * sp.Monomial(degrees).as_expr(*variables) for degrees, c in terms))


def quadratic(polynomial: sp.Expr, variable: sp.Symbol) -> list[sp.Expr]:
    """The coefficients of 1, the variable and its square."""
    return [factored(k) for k in coefficients(polynomial, [variable], powers(variable))]


def limit_factors(
    polynomial: sp.Expr, solved_for: sp.Symbol, driven: sp.Symbol
) -> tuple[sp.Expr, list[sp.Expr]]:
    """The discriminant in `solved_for`, as a constant and two quadratics in `driven`."""
    low, middle, high = quadratic(polynomial, solved_for)
    constant, *parts = factors(middle**2 - 4 * low * high)
    return constant, sorted((collected(part, driven) for part in parts), key=sp.default_sort_key)


@dataclass(frozen=True)
class LinearForm:
    """A closure equation as a row times `parameters`, which fix the `unknowns` and the coupler."""

    closure: sp.Expr
    parameters: sp.Matrix
    lengths: Sequence[sp.Symbol]
    unknowns: Sequence[sp.Symbol]

    @cached_property
    def row(self) -> sp.Matrix:
        return coefficients_in(self.closure, self.parameters, self.lengths)

    @cached_property
    def equation(self) -> sp.Expr:
        return K.dot(self.row.applyfunc(lambda entry: sp.factor(sp.trigsimp(entry))))

    @cached_property
    def dimensions(self) -> list[sp.Eq]:
        """From any multiple K of the parameters. The coupler enters only by its square."""
        found = from_multiple(K, self.parameters, [*self.unknowns, c**2])
        return definitions(found, found.values())

    def restored(self, dimensions: Sequence[sp.Expr]) -> sp.Matrix:
        """Zero if a linkage with these dimensions has a multiple of K as its parameters."""
        own = at(self.parameters, [x.lhs for x in self.dimensions], dimensions)
        return own * K[0] - K * own[0]

    def residuals(self) -> list[Vanishes | sp.Matrix]:
        return [
            Vanishes(sp.expand_trig(self.equation) - self.closure, K, self.parameters),
            self.restored([x.rhs for x in self.dimensions]),
        ]


def polynomial_kernel(
    name: str, lengths: Vector, polynomial: sp.Expr, first: sp.Symbol, second: sp.Symbol
) -> Kernel:
    """The coefficients of a polynomial that is quadratic in each of two variables."""
    return Kernel(
        f"{name}_polynomial",
        f"Entry [i][j] is the coefficient of {first}**i * {second}**j.",
        [("lengths", lengths)],
        [quadratic(row, second) for row in quadratic(polynomial, first)],
        lambda rows: powers(first).dot(sp.Matrix(rows) * powers(second)) - polynomial,
    )


def powers(variable: sp.Symbol) -> sp.Matrix:
    """What the coefficients of `quadratic` multiply."""
    return sp.Matrix([1, variable, variable**2])
