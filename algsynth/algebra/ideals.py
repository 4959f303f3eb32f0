"""Exact elimination: the dimension of a solution set, a bound on its size, and its real roots."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq_poly, fmpz_mpoly

from algsynth.algebra.fields import NumberField, number_field
from algsynth.algebra.groebner import Integers, buchberger, dimension, staircase
from algsynth.algebra.multivariate import Poly
from algsynth.algebra.real_ideals import RealIdeal
from algsynth.algebra.representation import represent
from algsynth.algebra.result import RealRoot
from algsynth.aliases import Json
from algsynth.exact.context import Meter
from algsynth.exact.minimal import primitive
from algsynth.exact.rounding import ends

# Up to this degree, a number field is the quicker way for irrational coefficients.
SMALL_FIELD = 8
LARGE_FIELD = 48


class RationalIdeal:
    """Equations over the rationals, or over a number field.

    The field's generator is one more unknown, with its minimal polynomial as an equation. That is
    irreducible, so every conjugate system has the same dimension and as many roots as ours.
    """

    def __init__(
        self, equations: Sequence[Poly], size: int, meter: Meter, field: NumberField | None = None
    ) -> None:
        self.equations, self.size, self._field = list(filter(len, equations)), size, field
        self._conjugates = field.modulus.degree() if field else 1
        self._ring = ring = Integers(size + bool(field), meter)
        lifted = self._lifted(field) if field else self.equations
        self._basis = buchberger([ring.element(f) for f in lifted if len(f)], ring)
        self._leads = [ring.lead(f) for f in self._basis]
        self.dimension = dimension(self._leads, ring.size)

    def _lifted(self, field: NumberField) -> list[Poly]:
        tables = [
            {m: field.image(c) for m, c in f.terms(self.size).items()} for f in self.equations
        ]
        return [
            Poly.from_terms({(*m, k): c for m, p in t.items() for k, c in enumerate(p.coeffs())})
            for t in ({(0,) * self.size: field.modulus}, *tables)
        ]

    def bound(self) -> int:
        """The number of complex roots with multiplicity, if the dimension is below one."""
        return len(staircase(self._leads, self._ring.size)) // self._conjugates

    def evidence(self) -> Json:
        found: Json = {"leading_monomials": sorted(map(list, self._leads))}
        if self._field:
            found["generator"] = {
                "polynomial": [str(c) for c in primitive(self._field.modulus)],
                "interval": [str(end) for end in ends(self._field.generator.ball())],
            }
        return found

    def solve(self) -> tuple[list[RealRoot], Json]:
        """Every real root, if the dimension is below one, and the facts that lead to them."""
        if self.dimension < 0:
            return [], {"method": "inconsistent", "complex_count": 0}
        found = represent(self._basis, self._ring)
        roots = [
            RealRoot(point[: self.size], multiplicity)
            for point, multiplicity, _ in found.real_roots(self._ring.meter)
            if self._field is None or self._field.is_generator(point[-1])
        ]
        return roots, {
            "method": "eliminant",
            "complex_count": found.distinct // self._conjugates,
            "form": found.form,
            "factors": [
                {"polynomial": [str(c) for c in primitive(factor)], "multiplicity": power}
                for factor, power in found.factors
            ],
            "numerators": [_falling(p) for p in found.numerators],
            "denominator": _falling(found.denominator),
        }

    def generators(self) -> list[Poly]:
        """Few polynomials, of low degree, that generate it."""
        if self._field:
            return self.equations
        ring = self._ring
        pool = [*self._basis, *map(ring.element, self.equations)]
        chosen, basis = list[Poly](), list[fmpz_mpoly]()
        for f in sorted(pool, key=lambda f: (f.total_degree(), len(f))):
            if ring.remainder(f, basis) is not None:
                chosen.append(ring.poly(f))
                basis = buchberger([*basis, f], ring)
        # The lowest degrees may take more polynomials than were given, as for a chain of links.
        return min(chosen, self.equations, key=len)

    def pieces(self) -> list[Ideal]:
        """Ideals whose solution sets make up this one, found by factoring. None is empty."""
        if self.dimension < 0:
            return []
        if self._field or not self.dimension:
            return [self]
        ring = self._ring
        for f in sorted([*map(ring.element, self.equations), *self._basis], key=len):
            factors = ring.factors(f)
            # A factor that is in the ideal already would give this ideal again.
            if all(ring.remainder(factor, self._basis) is not None for factor in factors):
                known = [*self.equations, *map(ring.poly, self._basis)]
                parts = ([ring.poly(factor), *known] for factor in factors)
                return [p for e in parts for p in RationalIdeal(e, self.size, ring.meter).pieces()]
        return [self]


Ideal = RationalIdeal | RealIdeal


def eliminate(
    equations: Sequence[Poly], size: int, meter: Meter, field_degree: int = SMALL_FIELD
) -> Ideal:
    """The ideal of the equations, in the arithmetic that suits their coefficients."""
    if all(f.is_rational for f in equations):
        return RationalIdeal(equations, size, meter)
    if field := number_field((c for f in equations for c in f.coefficients), field_degree, meter):
        return RationalIdeal(equations, size, meter, field)
    return RealIdeal(equations, size, meter)


def _falling(polynomial: fmpq_poly) -> list[str]:
    return [str(c) for c in reversed(polynomial.coeffs())]
