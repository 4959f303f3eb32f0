"""A derivation: steps that each carry a checked identity, and the kernels that they yield."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from random import Random
from typing import NamedTuple, TypeAlias

import sympy as sp
from flint import fmpz_mat

from algsynth.symbolic.expressions import Nested, Vector, at, entries, polar, shaped
from algsynth.symbolic.ring import FlintRing, first_nonzero

Prose: TypeAlias = "str | Sequence[str | sp.Basic | Reference]"
"""Text and SymPy expressions in reading order. Mathematics is never typed as text."""
Argument: TypeAlias = "sp.Symbol | tuple[str, Vector]"
"""A kernel's argument: a symbol, or a named tuple of symbols."""


class DerivationError(AssertionError):
    """An identity that a derivation rests on does not hold."""


class Rank(NamedTuple):
    """In an Identity, the claim that a matrix has this rank."""

    matrix: sp.Matrix
    rank: int

    def residuals(self) -> list[sp.Expr]:
        return [sp.Integer(sp.Matrix(self.matrix).to_DM().to_field().rank() - self.rank)]


class Degree(NamedTuple):
    """In an Identity, the claim that a polynomial has this total degree in these variables."""

    polynomial: sp.Expr | sp.Poly
    variables: Vector
    degree: int

    def residuals(self) -> list[sp.Expr]:
        polynomial = self.polynomial.as_expr()
        ring = FlintRing([polynomial, *self.variables])
        return [sp.Integer(ring.degree(polynomial, self.variables) - self.degree)]


class Vanishes(NamedTuple):
    """In an Identity, the claim that expressions are zero once `symbols` take these `values`."""

    expressions: Nested
    symbols: Iterable[sp.Expr]
    values: Iterable[sp.Expr]

    def residuals(self) -> list[sp.Expr]:
        _require_content(self.expressions)
        return list(at(sp.Tuple(*entries(self.expressions)), self.symbols, self.values))


@dataclass(frozen=True)
class Identity:
    """A claim that each of `residuals` is zero, modulo the polynomial `relations`.

    It is checked on construction, so an Identity that exists is true. A residual is an expression,
    a matrix or list of them, or a `Rank`, `Degree` or `Vanishes`. One that arrives as zero, as
    20 - 20 or a formula less itself does, leaves nothing to check and is refused.
    """

    statement: Prose
    residuals: "Iterable[Nested | Rank | Degree | Vanishes]"
    relations: Sequence[sp.Expr] = ()

    def __post_init__(self) -> None:
        claims = [self.residuals] if isinstance(self.residuals, sp.MatrixBase) else self.residuals
        residuals = []
        for claim in claims:
            if isinstance(claim, Rank | Degree | Vanishes):
                residuals += claim.residuals()
            else:
                _require_content(claim)
                residuals += entries(claim)
        if not residuals:
            raise DerivationError(f"nothing is checked in {self.statement}")
        object.__setattr__(self, "residuals", tuple(residuals))
        if (false := first_nonzero(residuals, self.relations)) is not None:
            raise DerivationError(f"{self.statement}: {false} is not zero")


def _require_content(claim: Nested) -> None:
    if not any(entry.free_symbols for entry in entries(claim)):
        raise DerivationError(f"{claim} is a constant before it is checked, so it shows nothing")


def equation(left: sp.Basic, right: sp.Basic | int = 0) -> sp.Eq:
    """An equation to display, which SymPy leaves as it is written."""
    return sp.Eq(left, right, evaluate=False)


def named(name: str, matrix: sp.Matrix) -> sp.Eq:
    """The equation that gives a matrix its name."""
    return equation(sp.MatrixSymbol(name, *matrix.shape), sp.ImmutableMatrix(matrix))


def definitions(symbols: Iterable[sp.Expr], values: Iterable[sp.Expr]) -> list[sp.Eq]:
    return [equation(name, value) for name, value in zip(symbols, values, strict=True)]


def elided(symbols: Vector) -> sp.Tuple:
    """The first and the last, with dots between them."""
    return sp.Tuple(symbols[0], sp.Symbol("..."), symbols[-1])


class _WrittenSum(sp.Add):  # type: ignore[misc]
    def as_ordered_terms(self, order: str | None = None, data: bool = False) -> Sequence[object]:
        return super().as_ordered_terms(order, data) if data else list(self.args)


def in_order(terms: Iterable[sp.Expr]) -> sp.Expr:
    """A sum to display, whose terms SymPy leaves in this order."""
    return _WrittenSum(*(term for term in terms if term != 0), evaluate=False)


@dataclass(frozen=True)
class Reference:
    """In prose, the number of the displayed equation that is this expression."""

    expression: sp.Basic


@dataclass(frozen=True)
class Kernel:
    """A function to generate.

    `claim` says what the results mean. It is given unknowns, nested as the results are, and
    returns the expressions that are then zero, modulo `relations`. On construction the results must
    solve these equations, and the equations must leave no result free. So a changed result is
    refused, and so is a claim too weak to notice the change.
    """

    name: str
    summary: str
    arguments: Sequence[Argument]
    results: Nested
    claim: Callable[..., Nested]
    relations: Sequence[sp.Expr] = ()

    def __post_init__(self) -> None:
        for result in entries(self.results):
            numbers = [*result.atoms(sp.Number), *(power.exp for power in result.atoms(sp.Pow))]
            divides = any(power.exp.is_negative for power in result.atoms(sp.Pow))
            if divides or result.atoms(sp.Function) or not all(n.is_Integer for n in numbers):
                raise DerivationError(f"a kernel may use only + - * and integers, not {result}")
        self.check(self.results)
        if not self._is_determined():
            raise DerivationError(f"the claim of the kernel {self.name} does not fix its results")

    @property
    def symbols(self) -> list[sp.Symbol]:
        return entries(
            [given[1] if isinstance(given, tuple) else given for given in self.arguments]
        )

    @cached_property
    def _equations(self) -> tuple[list[sp.Symbol], list[sp.Expr]]:
        unknowns = [sp.Dummy(real=True) for _ in entries(self.results)]
        return unknowns, entries(self.claim(shaped(self.results, iter(unknowns))))

    def check(self, results: Nested) -> None:
        """Raises unless these results, such as those of the generated code, meet the claim."""
        unknowns, equations = self._equations
        values = dict(zip(unknowns, entries(results), strict=True))
        if strays := sp.Tuple(*values.values()).free_symbols - set(self.symbols):
            raise DerivationError(f"the kernel {self.name} has no argument for {strays}")
        residuals = [entry.xreplace(values) for entry in equations]
        if first_nonzero(residuals, self.relations) is not None:
            raise DerivationError(f"the kernel {self.name} does not meet its claim")

    def _is_determined(self) -> bool:
        """Whether the claim's Jacobian in the results has full rank, shown at one integer point.

        The claim holds for all values of any other symbols in it, so each choice gives more rows.
        """
        unknowns, equations = self._equations
        ring, random = FlintRing([*equations, *self.symbols, *unknowns]), Random(0)
        place = {symbol: sp.Integer(random.randrange(2, 10**6)) for symbol in self.symbols}
        place |= zip(unknowns, [r.xreplace(place) for r in entries(self.results)], strict=True)
        tops = [ring.fraction(entry)[0] for entry in equations]
        slopes = [[top.derivative(ring.symbols.index(y)) for y in unknowns] for top in tops]
        rows = []
        for _ in unknowns:
            values = [int(place.get(s, random.randrange(2, 10**6))) for s in ring.symbols]
            rows += [[slope(*values) for slope in row] for row in slopes]
        return bool(rows) and fmpz_mat(rows).rank() == len(unknowns)


def fraction_kernel(
    name: str,
    summary: str,
    arguments: Sequence[Argument],
    values: Iterable[sp.Expr],
    claim: Callable[..., Nested],
) -> Kernel:
    """A kernel of numerators and denominators. Its `claim` is given their quotients."""
    fractions = [sp.fraction(value) for value in values]

    def of_fractions(found: Sequence[Vector]) -> Sequence[Vector]:
        denominators = [own[1] - given[1] for own, given in zip(found, fractions, strict=True)]
        return claim([top / bottom for top, bottom in found]), denominators

    return Kernel(name, summary, arguments, fractions, of_fractions)


def polar_kernel(
    name: str,
    summary: str,
    quadratic: sp.Expr,
    first: sp.Matrix,
    second: sp.Matrix,
    *data: Argument,
) -> Kernel:
    """A kernel of the `polar` form of a quadratic form in `first`."""
    of_sum, of_second = (at(quadratic, first, values) for values in (first + second, second))
    return Kernel(
        name,
        summary,
        [*data, ("first", first), ("second", second)],
        polar(quadratic, first, second),
        lambda form: of_sum - quadratic - of_second - form,
    )


@dataclass(frozen=True)
class Step:
    reasoning: Prose
    equations: Sequence[sp.Rel]
    check: Identity
    heading: str = ""
    """The title of the section that this step begins."""
    kernels: Sequence[Kernel] = ()
    """The functions that compute what this step derives."""


@dataclass(frozen=True)
class Derivation:
    title: str
    source: str
    notation: Sequence[tuple[sp.Basic, Prose]]
    steps: Sequence[Step]
    notes: Sequence[Prose] = ()
    """Where a paper's printed formula differs from the derived one."""
    expressions: dict[str, Nested] = field(default_factory=dict)
    """The main results by name, as SymPy expressions."""
    abstract: Prose = ()
    """What is derived, and what for."""

    @property
    def kernels(self) -> list[Kernel]:
        return [kernel for step in self.steps for kernel in step.kernels]

    @property
    def equations(self) -> dict[int, sp.Rel]:
        """The displayed equations, by their numbers on the page."""
        return dict(enumerate((shown for step in self.steps for shown in step.equations), 1))
