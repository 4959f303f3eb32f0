"""Forms of a closure equation that the four-bar and the slider-crank share."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy as sp

from algsynth.symbolic.function.elimination import factored, factors
from algsynth.symbolic.function.study import c, phi, psi
from algsynth.symbolic.planar import at, coefficients_in, definitions
from algsynth.symbolic.steps import Kernel, Vanishes

K = sp.Matrix(sp.symbols("k_0:4", real=True))
INPUT_TERMS = sp.symbols("cos_in sin_in", real=True)
OUTPUT_TERMS = sp.symbols("cos_out sin_out", real=True)
UNIT_INPUT = INPUT_TERMS[0] ** 2 + INPUT_TERMS[1] ** 2 - 1
_TRIGONOMETRIC = (sp.cos(psi), sp.sin(psi), sp.cos(phi), sp.sin(phi))


def in_terms(expression: Any) -> Any:
    """With plain symbols for the cosines and sines, as a kernel takes them."""
    return at(expression, _TRIGONOMETRIC, (*INPUT_TERMS, *OUTPUT_TERMS))


def closure(first: Any, second: Any, length: Any) -> Any:
    """Zero where two points are `length` apart."""
    square = sp.expand((second - first).dot(second - first) - length**2)
    return sp.expand(square.subs({sp.sin(t) ** 2: 1 - sp.cos(t) ** 2 for t in (psi, phi)}))


def collected(polynomial: Any, *variables: Any) -> Any:
    terms = sp.Poly(polynomial, *variables).as_dict().items()
    return sp.Add(*(factored(c) * sp.Monomial(degrees).as_expr(*variables) for degrees, c in terms))


def quadratic(polynomial: Any, variable: Any) -> list[Any]:
    """The coefficients of 1, the variable and its square."""
    return [factored(sp.Poly(polynomial, variable).nth(power)) for power in range(3)]


def limit_factors(polynomial: Any, solved_for: Any, driven: Any) -> tuple[Any, list[Any]]:
    """The discriminant in `solved_for`, as a constant and two quadratics in `driven`."""
    low, middle, high = quadratic(polynomial, solved_for)
    constant, *parts = factors(middle**2 - 4 * low * high)
    return constant, sorted((collected(part, driven) for part in parts), key=sp.default_sort_key)


@dataclass(frozen=True)
class LinearForm:
    """A closure equation as a row times `parameters`, which fix the `unknowns` and the coupler."""

    closure: Any
    parameters: Any
    lengths: Sequence[Any]
    unknowns: Sequence[Any]

    @cached_property
    def row(self) -> Any:
        return coefficients_in(self.closure, self.parameters, self.lengths)

    @cached_property
    def equation(self) -> Any:
        return K.dot(self.row.applyfunc(lambda entry: sp.factor(sp.trigsimp(entry))))

    @cached_property
    def dimensions(self) -> list[Any]:
        """From any multiple K of the parameters. The coupler enters only by its square."""
        scale, square = sp.Dummy(), sp.Dummy()
        unknowns = [*self.unknowns, square]
        conditions = scale * K - self.parameters.subs(c**2, square)
        solutions = sp.solve(list(conditions), [scale, *unknowns], dict=True)
        (solution,) = (found for found in solutions if found[scale] != 0)
        return definitions([*self.unknowns, c**2], [sp.factor(solution[x]) for x in unknowns])

    def restored(self, dimensions: Sequence[Any]) -> Any:
        """Zero if a linkage with these dimensions has a multiple of K as its parameters."""
        own = at(self.parameters, [x.lhs for x in self.dimensions], dimensions)
        return own * K[0] - K * own[0]

    def residuals(self) -> list[Any]:
        return [
            Vanishes(sp.expand_trig(self.equation) - self.closure, K, self.parameters),
            self.restored([x.rhs for x in self.dimensions]),
        ]


def polynomial_kernel(name: str, lengths: Any, polynomial: Any, first: Any, second: Any) -> Kernel:
    """The coefficients of a polynomial that is quadratic in each of two variables."""
    return Kernel(
        f"{name}_polynomial",
        f"Entry [i][j] is the coefficient of {first}**i * {second}**j.",
        [("lengths", lengths)],
        [quadratic(row, second) for row in quadratic(polynomial, first)],
        lambda rows: powers(first).dot(sp.Matrix(rows) * powers(second)) - polynomial,
    )


def powers(variable: Any) -> Any:
    """What the coefficients of `quadratic` multiply."""
    return sp.Matrix([1, variable, variable**2])
