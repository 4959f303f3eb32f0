"""Groebner bases by Buchberger's algorithm, in exact arithmetic and under the work budget."""

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import combinations
from math import comb
from typing import Generic, Protocol, TypeVar

from flint import (
    fmpq,
    fmpq_mpoly,
    fmpz,
    fmpz_mat,
    fmpz_mpoly,
    fmpz_mpoly_ctx,
    fmpz_mpoly_vec,
    nmod_mat,
)

from algsynth.algebra.multivariate import Monomial, Poly, divides, shifted
from algsynth.exact.context import Meter, over_budget
from algsynth.exact.linear import rationals

Element = TypeVar("Element")
Coefficient = TypeVar("Coefficient")
Order = Callable[[Monomial], tuple[int, ...]]

MAX_STAIRCASE = 5000
# The meter's units for one step of Python, and the word products of FLINT that make one unit.
STEP_WORK = 20
WORDS_PER_UNIT = 40
_LIFT_WORK, _TALL, _PRIME = 400, 106, 2**61 - 1


class Arithmetic(Protocol[Element]):
    """What Buchberger's algorithm needs of polynomials."""

    meter: Meter

    def rank(self, monomial: Monomial, /) -> tuple[int, ...]:
        """A key that never falls as monomials grow."""

    def lead(self, f: Element, /) -> Monomial: ...

    def s_polynomial(self, f: Element, g: Element, /) -> Element: ...

    def remainder(self, f: Element, basis: list[Element], /) -> Element | None:
        """What is left of `f` on division by the basis; None if nothing is."""

    def echelon(self, remainders: list[Element], /) -> list[Element]:
        """Polynomials with the same span, largest first if they are several."""

    def reduced(self, basis: list[Element], /) -> list[Element]:
        """Each, perhaps less some smaller multiples of the others."""


def degree_reverse_lex(monomial: Monomial) -> tuple[int, ...]:
    return sum(monomial), *(-power for power in reversed(monomial))


class TermTables(Generic[Coefficient]):
    """The part of an `Arithmetic` on tables of terms that is the same for any coefficients."""

    def __init__(self, meter: Meter, order: Order = degree_reverse_lex) -> None:
        self.meter, self._order = meter, order

    def rank(self, monomial: Monomial) -> tuple[int, ...]:
        return self._order(monomial)

    def lead(self, f: dict[Monomial, Coefficient]) -> Monomial:
        return max(f, key=self._order)

    def echelon(
        self, remainders: list[dict[Monomial, Coefficient]]
    ) -> list[dict[Monomial, Coefficient]]:
        return sorted(remainders, key=lambda f: self.rank(self.lead(f)), reverse=True)


def buchberger(generators: Iterable[Element], ring: Arithmetic[Element]) -> list[Element]:
    """A minimal Groebner basis of polynomials that are not zero.

    The pairs of the lowest rank go first, all together, and the criteria of Gebauer and Moeller
    drop needless ones. Taken singly, they would pass through far larger coefficients.
    """
    found: list[Element] = []
    leads: list[Monomial] = []
    active: list[int] = []
    pairs: dict[tuple[int, int], Monomial] = {}
    waiting = list(generators)

    def rank(f: Element) -> tuple[int, ...]:
        return ring.rank(ring.lead(f))

    while waiting or pairs:
        ring.meter.spend(STEP_WORK * (1 + len(pairs) + len(waiting)))
        lowest = min([*map(rank, waiting), *map(ring.rank, pairs.values())])
        due = [pair for pair, common in pairs.items() if ring.rank(common) == lowest]
        batch = [f for f in waiting if rank(f) == lowest]
        waiting = [f for f in waiting if rank(f) != lowest]
        for i, j in due:
            del pairs[i, j]
            batch.append(ring.s_polynomial(found[i], found[j]))
        basis = [found[k] for k in active]
        rows = ring.echelon([left for f in batch if (left := ring.remainder(f, basis)) is not None])
        for row in reversed(rows):
            # The least rows go in now. They may divide the others, which wait for a new batch.
            if rank(row) != rank(rows[-1]):
                waiting.append(row)
            elif (new := ring.remainder(row, [found[k] for k in active])) is not None:
                lead = ring.lead(new)
                if not any(lead):
                    return [new]
                ring.meter.spend(STEP_WORK * (len(active) ** 2 + len(pairs)))
                pairs = _updated(pairs, leads, active, lead)
                active = [*(k for k in active if not divides(lead, leads[k])), len(found)]
                found.append(new)
                leads.append(lead)
        if rows:
            for k, f in zip(active, ring.reduced([found[k] for k in active]), strict=True):
                found[k] = f
    return [found[k] for k in active]


def lcm(a: Monomial, b: Monomial) -> Monomial:
    return tuple(map(max, a, b))


def _updated(
    pairs: dict[tuple[int, int], Monomial], leads: list[Monomial], active: list[int], lead: Monomial
) -> dict[tuple[int, int], Monomial]:
    """The pairs that are still needed once a polynomial with this lead joins the basis."""
    kept = {
        (i, j): common
        for (i, j), common in pairs.items()
        if not divides(lead, common) or common in (lcm(leads[i], lead), lcm(leads[j], lead))
    }
    partners: dict[Monomial, list[int]] = {}
    for k in active:
        partners.setdefault(lcm(leads[k], lead), []).append(k)
    for common, alike in partners.items():
        coprime = any(sum(common) == sum(lead) + sum(leads[k]) for k in alike)
        if not coprime and not any(m != common and divides(m, common) for m in partners):
            kept[alike[0], len(leads)] = common
    return kept


def dimension(leads: Sequence[Monomial], size: int) -> int:
    """Of the complex solution set, from a Groebner basis's leading monomials; -1 if empty.

    It is the size of the largest set of variables that makes up no leading monomial.
    """
    supports = {frozenset(i for i, power in enumerate(lead) if power) for lead in leads}
    for count in range(size + 1):
        sets = map(frozenset, combinations(range(size), count))
        if all(any(support <= chosen for support in supports) for chosen in sets):
            return count - 1
    return size


def staircase(leads: Sequence[Monomial], size: int) -> list[Monomial]:
    """The monomials that no lead divides, by degree. There must be finitely many."""
    found: list[Monomial] = []
    layer = [(0,) * size]
    while layer := [m for m in layer if not any(divides(lead, m) for lead in leads)]:
        found += layer
        if len(found) > MAX_STAIRCASE:
            raise over_budget("the roots are too many to eliminate")
        layer = sorted({shifted(m, i, 1) for m in layer for i in range(size)})
    return found


def product_work(bits: int) -> int:
    """The word products in multiplying two integers of this size."""
    return int(8 + (1 + bits // 64) ** 1.6)


class Integers:
    """Polynomials over the integers, in degree reverse lexicographic order."""

    def __init__(self, size: int, meter: Meter) -> None:
        self.size, self.meter = size, meter
        # FLINT's remainders are known up to a factor. One spare variable keeps track of it.
        self.context = fmpz_mpoly_ctx.get(("x", size + 1), "degrevlex")

    def element(self, polynomial: Poly) -> fmpz_mpoly:
        """A multiple of a polynomial with rational coefficients."""
        coefficients = rationals(polynomial.coefficients)
        assert coefficients is not None
        terms = dict(zip(polynomial.terms(self.size + 1), coefficients, strict=True))
        denominator = reduce(fmpz.lcm, (c.q for c in terms.values()))
        integral = {m: (c * denominator).p for m, c in terms.items()}
        return self.context.from_dict(integral).primitive()[1]

    def poly(self, f: fmpz_mpoly | fmpq_mpoly) -> Poly:
        return Poly.from_terms({tuple(map(int, m)): fmpq(c) for m, c in f.terms()})

    def factors(self, f: fmpz_mpoly) -> list[fmpz_mpoly]:
        """The irreducible ones, each once."""
        bits = max(c.bit_length() for c in f.coeffs())
        self.meter.spend(STEP_WORK * len(f) * int(f.total_degree()) ** 2 * product_work(bits))
        # Over the integers, python-flint 0.9 overflows as it sorts factors with large coefficients.
        return [self.element(self.poly(factor)) for factor, _ in fmpq_mpoly(f).factor()[1]]

    def rank(self, monomial: Monomial) -> tuple[int, ...]:
        return (sum(monomial),)

    def lead(self, f: fmpz_mpoly) -> Monomial:
        return tuple(map(int, f.monomial(0)[:-1]))

    def s_polynomial(self, f: fmpz_mpoly, g: fmpz_mpoly) -> fmpz_mpoly:
        difference: fmpz_mpoly = f.spoly(g)  # type: ignore[attr-defined]
        return difference

    def remainder(self, f: fmpz_mpoly, basis: list[fmpz_mpoly]) -> fmpz_mpoly | None:
        if f.is_zero():
            return None
        # Each step of a division removes one monomial, for a product with each term of a divisor.
        longest = max(map(len, basis), default=0)
        steps = min(comb(int(f.total_degree()) + self.size, self.size), len(f) + longest)
        bits = sum(_height(g) for g in basis) // max(1, len(basis)) + _height(f)
        words = steps * longest * product_work(bits) // 2  # few divisions take every step
        self.meter.spend(STEP_WORK * (5 + 2 * len(basis)) + words // WORDS_PER_UNIT)
        divisors = fmpz_mpoly_vec(basis, self.context)
        left = f.reduction_primitive_part(divisors) if basis else f  # type: ignore[attr-defined]
        return None if left.is_zero() else left

    def echelon(self, remainders: list[fmpz_mpoly]) -> list[fmpz_mpoly]:
        if len(remainders) < 2:
            return remainders
        self.meter.spend(3 * STEP_WORK * sum(map(len, remainders)))
        tables = [{tuple(map(int, m)): c for m, c in f.terms()} for f in remainders]
        monomials = sorted({m for t in tables for m in t}, key=degree_reverse_lex, reverse=True)
        rows: list[list[fmpz | int]] = [[table.get(m, 0) for m in monomials] for table in tables]
        bits, width = max(map(_height, remainders)), len(monomials)
        steps = nmod_mat(fmpz_mat(rows), _PRIME).rank()  # only to set the price
        fraction_free = 8 * len(rows) * width * steps * product_work(bits * steps // 2)
        modular = _LIFT_WORK * steps * (1 + width - steps) * product_work(bits)
        modular *= max(1, width // (2 * len(rows)))  # as measured on wide matrices
        self.meter.spend(min(fraction_free, modular) // WORDS_PER_UNIT)
        if modular < fraction_free:
            # FLINT turns to its modular method only for tall matrices. That method's cost follows
            # the size of the answer, which is often far below that of the minors.
            rows += [[0] * width] * (_TALL - len(rows))
        matrix, _, rank = fmpz_mat(rows).rref()
        reduced = (dict(zip(monomials, row, strict=True)) for row in matrix.tolist()[:rank])
        return [self.context.from_dict(terms).primitive()[1] for terms in reduced]

    def reduced(self, basis: list[fmpz_mpoly]) -> list[fmpz_mpoly]:
        """Reduced tails keep the coefficients small."""
        basis, leads = list(basis), [self.lead(f) for f in basis]
        for k in sorted(range(len(basis)), key=lambda k: degree_reverse_lex(leads[k])):
            left = self.remainder(basis[k], basis[:k] + basis[k + 1 :])
            assert left is not None
            basis[k] = left
        return basis

    def normal_form(self, monomial: Monomial, basis: list[fmpz_mpoly]) -> dict[Monomial, fmpq]:
        """The monomial, modulo a Groebner basis that is not 1, in those of the staircase."""
        marker = (*[0] * self.size, 1)
        left = self.remainder(self.context.from_dict({(*monomial, 0): 1, marker: 1}), basis)
        assert left is not None
        scale = left[marker]
        return {tuple(map(int, m[:-1])): fmpq(c, scale) for m, c in left.terms() if not m[-1]}


def _height(f: fmpz_mpoly) -> int:
    """The bits of a few coefficients, which stand for all."""
    return int(max(f.coefficient(i).bit_length() for i in (0, len(f) // 2, len(f) - 1)))
