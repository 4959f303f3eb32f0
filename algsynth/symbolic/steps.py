"""A derivation: steps that each carry a checked identity, and the kernels that they yield."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import sympy as sp

from algsynth.model.display import Displayable

Prose = Sequence[Any]
"""Text and SymPy expressions in reading order. Mathematics is never typed as text."""


class DerivationError(AssertionError):
    """An identity that a derivation rests on does not hold."""


@dataclass(frozen=True)
class Identity:
    """A claim that each of `residuals` is zero, modulo the polynomial `relations`.

    It is checked on construction, so an Identity that exists is true.
    """

    statement: Prose
    residuals: Iterable[Any]
    relations: Sequence[Any] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "residuals", tuple(self.residuals))
        if not self.residuals:
            raise DerivationError(f"nothing is checked in {self.statement}")
        for residual in self.residuals:
            if reduce(sp.numer(sp.together(residual)), self.relations) != 0:
                raise DerivationError(f"{self.statement}: {residual} is not zero")


def reduce(polynomial: Any, relations: Sequence[Any]) -> Any:
    """The expanded remainder on division by `relations`."""
    expanded = sp.expand(polynomial)
    for relation in relations:
        expanded = sp.expand(sp.rem(expanded, relation, max(relation.free_symbols, key=str)))
    return expanded


def equation(left: Any, right: Any = 0) -> Any:
    """An equation to display, which SymPy leaves as it is written."""
    return sp.Eq(left, right, evaluate=False)


class _WrittenSum(sp.Add):  # type: ignore[misc]
    def as_ordered_terms(self, order: Any = None, data: bool = False) -> Any:
        return super().as_ordered_terms(order, data) if data else list(self.args)


def in_order(terms: Iterable[Any]) -> Any:
    """A sum to display, whose terms SymPy leaves in this order."""
    return _WrittenSum(*(term for term in terms if term != 0), evaluate=False)


@dataclass(frozen=True)
class Reference:
    """In prose, the number of the displayed equation that is this expression."""

    expression: Any


@dataclass(frozen=True)
class Step:
    reasoning: Prose
    equations: Sequence[Any]
    check: Identity
    heading: str = ""
    """The title of the section that this step begins."""


@dataclass(frozen=True)
class Kernel:
    """A function to generate. An argument is a symbol, or a named tuple of symbols."""

    name: str
    summary: str
    arguments: Sequence[Any]
    results: Any


@dataclass(frozen=True)
class Derivation(Displayable):
    title: str
    source: str
    notation: Sequence[tuple[Any, Prose]]
    steps: Sequence[Step]
    notes: Sequence[Prose] = ()
    """Where a paper's printed formula differs from the derived one."""
    expressions: dict[str, Any] = field(default_factory=dict)
    """The main results by name, as SymPy expressions."""
    kernels: Sequence[Kernel] = ()
    abstract: Prose = ()
    """What is derived, and what for."""

    @property
    def equations(self) -> dict[int, Any]:
        """The displayed equations, by their numbers on the page."""
        return dict(enumerate((shown for step in self.steps for shown in step.equations), 1))
