"""A plane algebraic curve, as results give it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import gcd, lcm
from typing import Self

from algsynth.data.record import Record
from algsynth.exact.real import Real
from algsynth.exact.rounding import enclosure, json_number, printed, rounded

_SHORT = 12


@dataclass(frozen=True)
class Curve(Record):
    """The sum of `coefficients` times `monomials` is zero. The largest coefficient is about 1.

    `exact` holds coprime integers, as text, when the curve is rational.
    """

    monomials: tuple[str, ...]
    coefficients: list[float | str]
    enclosures: list[list[float | str]]
    exact: list[str] | None = None

    def powers(self, names: Sequence[str]) -> list[tuple[int, ...]]:
        """Of the variables, in each monomial."""
        factors = ((f.partition("^") for f in text.split("*")) for text in self.monomials)
        tables = [{name: int(n or 1) for name, _, n in own} for own in factors]
        return [tuple(table.get(name, 0) for name in names) for table in tables]

    @property
    def short_exact(self) -> list[str] | None:
        """`exact`, if it is short enough for a summary."""
        return self.exact if self.exact and max(map(len, self.exact)) <= _SHORT else None

    def equation(self) -> str:
        """As text that can be copied. It is rounded unless there is a `short_exact`."""
        return equation(self.short_exact or list(map(printed, self.coefficients)), self.monomials)

    @classmethod
    def of(
        cls, terms: Mapping[tuple[int, ...], Real], names: Sequence[str], digits: int | None
    ) -> Self | None:
        """From the coefficient of each pair of powers. None if all are zero."""
        if not any(terms.values()):
            return None
        largest = max((c for c in terms.values() if c), key=lambda c: abs(rounded(c)))
        scaled = [c / largest for c in terms.values()]
        values = [rounded(c, digits) for c in scaled]
        rationals = [c.rational for c in scaled if c.rational is not None]
        exact = None
        if len(rationals) == len(scaled):
            common = lcm(*(int(c.q) for c in rationals))
            integers = [(c * common).p for c in rationals]
            divisor = gcd(*map(int, integers))
            exact = [str(c // divisor) for c in integers]
        return cls(
            tuple(monomial(names, powers) for powers in terms),
            [json_number(value, digits) for value in values],
            [enclosure(value, digits) for value in values],
            exact,
        )


def monomial(names: Sequence[str], powers: Sequence[int]) -> str:
    factors = (v if n == 1 else f"{v}^{n}" for v, n in zip(names, powers, strict=True) if n)
    return "*".join(factors) or "1"


def equation(coefficients: Sequence[str], monomials: Sequence[str]) -> str:
    """As in "x^2 - 3*y + 1 = 0"."""
    terms = [
        c if powers == "1" else f"{c[:-1]}{powers}" if c in ("1", "-1") else f"{c}*{powers}"
        for c, powers in zip(coefficients, monomials, strict=True)
        if c != "0"
    ]
    return " + ".join(terms).replace("+ -", "- ") + " = 0"
