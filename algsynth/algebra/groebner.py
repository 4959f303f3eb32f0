"""Groebner bases by Buchberger's algorithm, in exact arithmetic and under the work budget."""

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import combinations
from math import comb
from typing import Any, Protocol, TypeVar

from flint import fmpq, fmpz, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_mpoly_vec

from algsynth.algebra.multivariate import Monomial, Poly, divides, shifted
from algsynth.exact.context import Meter, over_budget

Element = TypeVar("Element")

MAX_STAIRCASE = 5000
# The meter's units for one step of Python, and the word products of FLINT that make one unit.
STEP_WORK = 20
WORDS_PER_UNIT = 40


class Arithmetic(Protocol[Element]):
    """What Buchberger's algorithm needs of polynomials."""

    meter: Meter

    def order(self, monomial: Monomial, /) -> Sequence[int]:
        """A key that sorts monomials."""

    def lead(self, f: Element, /) -> Monomial: ...

    def s_polynomial(self, f: Element, g: Element, /) -> Element: ...

    def remainder(self, f: Element, basis: list[Element], /) -> Element | None:
        """What is left of `f` on division by the basis; None if nothing is."""

    def simplified(self, f: Element, others: list[Element], /) -> Element:
        """`f`, perhaps less some smaller multiples of the others, the last of which is new."""


def degree_reverse_lex(monomial: Monomial) -> tuple[int, ...]:
    return sum(monomial), *(-power for power in reversed(monomial))


def buchberger(generators: Iterable[Element], ring: Arithmetic[Element]) -> list[Element]:
    """A minimal Groebner basis of polynomials that are not zero.

    The smallest pair goes first, and the criteria of Gebauer and Moeller drop needless ones.
    """
    found: list[Element] = []
    leads: list[Monomial] = []
    active: list[int] = []
    pairs: dict[tuple[int, int], Monomial] = {}
    waiting = sorted(generators, key=lambda f: tuple(ring.order(ring.lead(f))), reverse=True)
    while waiting or pairs:
        ring.meter.spend(STEP_WORK * (1 + len(pairs)))
        if waiting:
            candidate = waiting.pop()
        else:
            i, j = min(pairs, key=lambda pair: tuple(ring.order(pairs[pair])))
            del pairs[i, j]
            candidate = ring.s_polynomial(found[i], found[j])
        new = ring.remainder(candidate, [found[k] for k in active])
        if new is None:
            continue
        lead = ring.lead(new)
        if not any(lead):
            return [new]
        ring.meter.spend(STEP_WORK * (len(active) ** 2 + len(pairs)))
        pairs = _updated(pairs, leads, active, lead)
        active = [*(k for k in active if not divides(lead, leads[k])), len(found)]
        found.append(new)
        leads.append(lead)
        for k in active[:-1]:
            found[k] = ring.simplified(found[k], [found[other] for other in active if other != k])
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
    level = [(0,) * size]
    while level := [m for m in level if not any(divides(lead, m) for lead in leads)]:
        found += level
        if len(found) > MAX_STAIRCASE:
            raise over_budget("the roots are too many to eliminate")
        level = sorted({shifted(m, i, 1) for m in level for i in range(size)})
    return found


def product_work(bits: int) -> int:
    """The word products in multiplying two integers of this size."""
    return int(8 + (1 + bits // 64) ** 1.6)


class Integers:
    """Polynomials over the integers, in degree reverse lexicographic order."""

    order = staticmethod(degree_reverse_lex)

    def __init__(self, size: int, meter: Meter) -> None:
        self.size, self.meter = size, meter
        # FLINT's remainders are known up to a factor. One spare variable keeps track of it.
        self.context = fmpz_mpoly_ctx.get(("x", size + 1), "degrevlex")

    def element(self, polynomial: Poly) -> fmpz_mpoly:
        """A multiple of a polynomial with rational coefficients."""
        terms: dict[Monomial, Any] = {
            m: c.rational for m, c in polynomial.terms(self.size + 1).items()
        }
        denominator = reduce(fmpz.lcm, (c.q for c in terms.values()))
        integral = {m: (c * denominator).p for m, c in terms.items()}
        return self.context.from_dict(integral).primitive()[1]

    def poly(self, f: fmpz_mpoly) -> Poly:
        return Poly.from_terms({tuple(map(int, m)): fmpq(c) for m, c in f.terms()})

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
        words = steps * longest * product_work(bits) // 4  # few divisions take every step
        self.meter.spend(STEP_WORK * (5 + 2 * len(basis)) + words // WORDS_PER_UNIT)
        divisors = fmpz_mpoly_vec(basis, self.context)
        left = f.reduction_primitive_part(divisors) if basis else f  # type: ignore[attr-defined]
        return None if left.is_zero() else left

    def simplified(self, f: fmpz_mpoly, others: list[fmpz_mpoly]) -> fmpz_mpoly:
        """Reduced tails keep the coefficients small."""
        if not f[others[-1].monomial(0)]:
            return f
        left = self.remainder(f, others)
        assert left is not None
        return left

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
