"""Elimination with any exact real coefficients: pi, radians, or angles in a large number field.

Proving a zero is what costs here. So a remainder that looks like zero is set aside unproved. The
rest still lie in the ideal, and their staircase still bounds the number of roots.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import add, sub

from algsynth.algebra.groebner import (
    STEP_WORK,
    Order,
    TermTables,
    buchberger,
    degree_reverse_lex,
    dimension,
    lcm,
    staircase,
)
from algsynth.algebra.multivariate import Monomial, Poly, divides
from algsynth.algebra.result import RealRoot
from algsynth.algebra.roots import real_roots
from algsynth.aliases import Json
from algsynth.exact.context import Meter, over_budget
from algsynth.exact.polynomial import Polynomial
from algsynth.exact.real import ONE, ZERO, Real
from algsynth.exact.sign import plain_sign, sharing

Terms = dict[Monomial, Real]
"""Largest monomial first."""

_NODE_WORK = 20 * STEP_WORK


class _Reals(TermTables[Real]):
    """Monic polynomials over `Real`."""

    def __init__(self, meter: Meter, order: Order) -> None:
        super().__init__(meter, order)
        self.set_aside: list[Real] = []

    def s_polynomial(self, f: Terms, g: Terms) -> Terms:
        common, difference = lcm(self.lead(f), self.lead(g)), dict[Monomial, Real]()
        self._subtract(difference, -ONE, common, f)
        self._subtract(difference, ONE, common, g)
        return difference

    def _subtract(self, f: Terms, factor: Real, highest: Monomial, g: Terms) -> None:
        """Takes from `f` the tail of the multiple of `g` that leads with factor * highest."""
        self.meter.spend(_NODE_WORK * len(g))
        (lead, _), *tail = g.items()
        shift = tuple(map(sub, highest, lead))
        for monomial, c in tail:
            product = tuple(map(add, monomial, shift))
            f[product] = f.get(product, ZERO) - factor * c

    def remainder(self, f: Terms, basis: list[Terms]) -> Terms | None:
        f, left = dict(f), dict[Monomial, Real]()
        while f:
            c = f.pop(highest := self.lead(f))
            if c.rational is None or c.rational:
                divisor = next((g for g in basis if divides(next(iter(g)), highest)), None)
                if divisor is None:
                    left[highest] = c
                else:
                    self._subtract(f, c, highest, divisor)
        if not any(map(plain_sign, left.values())):
            self.set_aside += left.values()
            return None
        while not (leading := left[highest := next(iter(left))]):
            del left[highest]
        return {monomial: c / leading for monomial, c in left.items()}

    def reduced(self, basis: list[Terms]) -> list[Terms]:
        return basis


class RealIdeal:
    def __init__(self, equations: Sequence[Poly], size: int, meter: Meter) -> None:
        self.equations, self.size, self._meter = list(filter(len, equations)), size, meter
        ring = _Reals(meter, degree_reverse_lex)
        with sharing(meter):
            self._basis = buchberger([f.terms(size) for f in self.equations], ring)
            self._leads = [ring.lead(f) for f in self._basis]
            self.dimension = dimension(self._leads, size)
            # A curve is a claim from below, so it needs a true Groebner basis.
            if self.dimension > 0 and any(ring.set_aside):
                raise over_budget("a quantity could not be told from zero")

    def bound(self) -> int:
        """No fewer than the complex roots with multiplicity, if the dimension is below one."""
        return len(staircase(self._leads, self.size))

    def evidence(self) -> Json:
        return {"leading_monomials": sorted(map(list, self._leads))}

    def solve(self) -> tuple[list[RealRoot], Json]:
        """Every real root, one coordinate at a time from the last.

        The equations themselves are among the polynomials solved, so no false root survives.
        """
        if self.dimension < 0:
            return [], {"method": "inconsistent", "complex_count": 0}
        with sharing(self._meter):
            triangular = buchberger(self._basis, _Reals(self._meter, order=tuple))
            pool = [*triangular, *(f.terms(self.size) for f in self.equations)]
            points: list[tuple[Real, ...]] = [()]
            for index in reversed(range(self.size)):
                equations = [f for f in pool if _first_variable(f) == index]
                points = [
                    (x, *rest) for rest in points for x in self._extend(equations, index, rest)
                ]
        return [RealRoot(point, None) for point in points], {"method": "substitution"}

    def _extend(self, equations: list[Terms], index: int, rest: tuple[Real, ...]) -> list[Real]:
        polynomials = []
        for f in equations:
            self._meter.spend(_NODE_WORK * len(f) * self.size)
            rising = [ZERO] * (1 + max(monomial[index] for monomial in f))
            for monomial, c in f.items():
                for x, power in zip(rest, monomial[index + 1 :], strict=True):
                    c *= x**power
                rising[monomial[index]] += c
            polynomials.append(Polynomial(rising))
        common = reduce(Polynomial.gcd, polynomials, Polynomial([]))
        if common.degree < 0:
            raise over_budget("the unknowns could not be separated")
        return [root.value for root in real_roots(common)]

    def generators(self) -> list[Poly]:
        return self.equations

    def pieces(self) -> list[RealIdeal]:
        return [self] if self.dimension >= 0 else []


def _first_variable(f: Terms) -> int:
    """A constant counts as a polynomial in the last variable."""
    highest = max(f)
    return next((index for index, power in enumerate(highest) if power), len(highest) - 1)
