"""The rational univariate representation of a finite solution set (Rouillier, 1999).

Modulo the equations, polynomials form a vector space on the staircase, and the trace of
multiplication by v is the sum of v over the roots, with multiplicity. Traces of powers of a linear
form t give the polynomial whose roots are the values of t. If t tells all roots apart, each
coordinate is a rational function of it. All of this is exact.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_mpoly

from algsynth.algebra.descartes import irreducible_roots
from algsynth.algebra.groebner import STEP_WORK, WORDS_PER_UNIT, Integers, product_work, staircase
from algsynth.algebra.multivariate import shifted
from algsynth.algebra.system import monomial_steps
from algsynth.exact.context import Meter
from algsynth.exact.polynomial import Polynomial
from algsynth.exact.real import Real


@dataclass(frozen=True)
class Representation:
    """The roots are x_i = numerators[i](t) / denominator(t), one for each root t of a factor."""

    form: list[int]
    """t is the sum of these times the unknowns."""
    factors: list[tuple[fmpq_poly, int]]
    """The irreducible factors of the eliminant, each with the multiplicity of its roots."""
    numerators: list[fmpq_poly]
    denominator: fmpq_poly

    @property
    def distinct(self) -> int:
        return sum(factor.degree() for factor, _ in self.factors)

    def real_roots(self, meter: Meter) -> Iterator[tuple[tuple[Real, ...], int, fmpq_poly]]:
        """Each with its multiplicity and its factor. As t is a real form in the coordinates,
        and they are rational functions of t, a root is real exactly when its t is."""
        for factor, multiplicity in self.factors:
            values = irreducible_roots(factor, meter)
            below = self.denominator % factor
            above = [numerator % factor for numerator in self.numerators] if values else []
            for t in values:
                divisor = Polynomial.from_rational(below)(t)
                yield tuple(_ratio(p, below, t, divisor) for p in above), multiplicity, factor


def _ratio(above: fmpq_poly, below: fmpq_poly, t: Real, divisor: Real) -> Real:
    """Both are reduced modulo t's minimal polynomial, so a rational value shows at once."""
    ratio = above[below.degree()] / below[below.degree()]
    return Real(ratio) if above == below * ratio else Polynomial.from_rational(above)(t) / divisor


class _Quotient:
    """The polynomials modulo a Groebner basis with a finite staircase that is not empty."""

    def __init__(self, basis: list[fmpz_mpoly], ring: Integers) -> None:
        self.meter = ring.meter
        steps = monomial_steps(staircase([ring.lead(f) for f in basis], ring.size), ring.size)
        self.steps, self.size = list(steps.values()), len(steps)
        self.meter.spend(self.size**3)  # for the passes over dense matrices, and to bound memory
        places = {monomial: place for place, monomial in enumerate(steps)}
        forms = {monomial: {monomial: fmpq(1)} for monomial in steps}
        self.matrices = [fmpq_mat(self.size, self.size) for _ in range(ring.size)]
        """Column j of matrix i is x_i times monomial j."""
        self.bits = self.entries = 0
        for index, matrix in enumerate(self.matrices):
            for monomial, column in places.items():
                product = shifted(monomial, index, 1)
                if product not in forms:
                    forms[product] = ring.normal_form(product, basis)
                    self.entries += len(forms[product])
                for term, c in forms[product].items():
                    matrix[places[term], column] = c
                    self.bits = max(self.bits, c.height_bits())
        self.trace = self._trace()

    def times(self, row: fmpq_mat, matrix: fmpq_mat) -> fmpq_mat:
        bits = max(self.bits, row[0, self.size - 1].height_bits())
        words = (min(self.entries, self.size**2) + 20 * self.size) * product_work(bits)
        self.meter.spend(5 * STEP_WORK + 2 * words // WORDS_PER_UNIT)
        return row * matrix

    def _trace(self) -> fmpq_mat:
        """The row of the monomials' traces: the sum of row j of monomial j's matrix."""
        rows = [fmpq_mat(1, self.size) for _ in self.steps]
        for place in reversed(range(self.size)):
            rows[place][0, place] += 1
            if place:
                factor, index = self.steps[place]
                rows[factor] += self.times(rows[place], self.matrices[index])
        return rows[0]

    def distinct_roots(self) -> int:
        """The rank of Hermite's form, the trace of the product of two monomials."""
        rows = [self.trace]
        for factor, index in self.steps[1:]:
            rows.append(self.times(rows[factor], self.matrices[index]))
        bits = max(c.height_bits() for c in rows[-1].entries())
        self.meter.spend(self.size**3 * product_work(max(bits, self.bits)) // WORDS_PER_UNIT)
        return int(fmpq_mat([row.entries() for row in rows]).rref()[1])

    def traces(self, form: Sequence[int]) -> list[list[fmpq]]:
        """Of t**k, and then of x_i * t**k for each i, for k up to the size of the staircase."""
        matrix = fmpq_mat(self.size, self.size)
        for weight, unknown in zip(form, self.matrices, strict=True):
            matrix += unknown * weight
        columns: list[list[fmpq]] = [
            [fmpq(int(j == 0)), *(m[j, 0] for m in self.matrices)] for j in range(self.size)
        ]
        rows = [self.trace]
        for _ in range(self.size):
            rows.append(self.times(rows[-1], matrix))
        table = fmpq_mat([row.entries() for row in rows]) * fmpq_mat(columns)
        return [list(row) for row in table.transpose().tolist()]


def represent(basis: list[fmpz_mpoly], ring: Integers) -> Representation:
    """For a Groebner basis with finitely many roots, and at least one."""
    quotient, distinct = _Quotient(basis, ring), None
    # Two roots agree on fewer forms than there are unknowns, so the search ends.
    for base in count(1):
        form = [(-2 * base - 1) ** index for index in range(ring.size)]
        sums, *weighted = quotient.traces(form)
        bits = max(c.height_bits() for c in sums)
        ring.meter.spend(quotient.size**2 * (STEP_WORK + product_work(bits)))
        eliminant = _from_power_sums(sums)
        simple = eliminant // eliminant.gcd(eliminant.derivative())
        if simple.degree() < quotient.size:
            distinct = distinct or quotient.distinct_roots()
            if simple.degree() < distinct:
                continue
        numerators = [_weighted_sum(simple, traces) for traces in weighted]
        return Representation(form, eliminant.factor()[1], numerators, _weighted_sum(simple, sums))
    raise AssertionError


def _from_power_sums(sums: list[fmpq]) -> fmpq_poly:
    """Newton's identities."""
    falling = [fmpq(1)]
    for k in range(1, len(sums)):
        falling.append(-sum((falling[k - i] * sums[i] for i in range(1, k + 1)), fmpq(0)) / k)
    return fmpq_poly(falling[::-1])


def _weighted_sum(simple: fmpq_poly, traces: list[fmpq]) -> fmpq_poly:
    """The sum over the roots of multiplicity * v * simple(T) / (T - t), from the traces of
    v * t**k. At one root's t, only that root's term is left."""
    degree = simple.degree()
    return (simple * fmpq_poly(traces[:degree][::-1])).right_shift(degree)
