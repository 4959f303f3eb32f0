"""A bound on the number of roots, by elimination with a letter for each irrational constant.

An angle's letter is the tangent of its half, so whatever cancels for every angle cancels here with
no zero test. With the letters at their true values, each polynomial that is made lies in the ideal,
and balls prove that its leading coefficient is not zero. So their staircase bounds the roots.

>>> from algsynth.algebra.multivariate import variables
>>> from algsynth.exact.functions import DEGREE
>>> (x, y), (cos, sin) = variables(2), cos_sin(37 * DEGREE)
>>> turned = (cos * x - sin * y - 1) ** 2 + (sin * x + cos * y) ** 2 - 2
>>> leading_monomials(System([x * x + y * y - 2, turned], 2), 2, Meter())
[(0, 2), (1, 0)]
"""

from collections.abc import Hashable, Iterable
from math import prod
from operator import add, sub

from flint import arb, fmpz_mpoly, fmpz_mpoly_ctx

from algsynth.algebra.groebner import (
    STEP_WORK,
    WORDS_PER_UNIT,
    TermTables,
    buchberger,
    degree_reverse_lex,
    lcm,
    product_work,
    staircase,
)
from algsynth.algebra.multivariate import Monomial, divides
from algsynth.algebra.system import System
from algsynth.exact.context import Meter, over_budget, precision
from algsynth.exact.expansion import Walk, constant_key, leaves, structure
from algsynth.exact.functions import Turn, cos_sin
from algsynth.exact.real import OPERATIONS, Real, balls

Terms = dict[Monomial, fmpz_mpoly]
Ratio = tuple[fmpz_mpoly, fmpz_mpoly]

_MOST_LETTERS = 3
_BITS = 1024
_GCD_PRODUCTS = 8


def leading_monomials(system: System, roots: int, meter: Meter) -> list[Monomial] | None:
    """Of polynomials in the ideal, as soon as they leave room for just so many `roots`."""
    letters = _Letters((c for f in system.equations for c in f.coefficients), meter)
    ring = _Ring(letters, roots)
    try:
        buchberger(filter(None, map(letters.cleared, system.terms)), ring)
    except _BoundMetError:
        return sorted(ring.leads)
    return None


class _BoundMetError(Exception):
    """Ends the elimination, whose other pairs could only reduce to zero."""


def _letter(constant: Real) -> tuple[Hashable, Real]:
    """A key that only equal letters share, and the letter's value."""
    key: Hashable
    if isinstance(constant.data, Turn):
        if constant.data.angle.is_multiple_of_30_degrees:
            # Its partner is the plain fraction 1/2, so their squares would not add up to 1.
            raise over_budget("no letter stands for a multiple of 30 degrees")
        key, (cos, sin) = constant.data.angle, constant.data.angle.cos_sin()
    elif constant.op in ("cos", "sin"):
        key, (cos, sin) = constant_key(constant), cos_sin(constant.args[0])
    else:
        return structure(constant), constant
    return key, sin / (1 + cos)


class _Letters(Walk[Ratio]):
    """Writes numbers as ratios of polynomials. No denominator is zero at the true values."""

    def __init__(self, numbers: Iterable[Real], meter: Meter) -> None:
        constants = {id(leaf): leaf for x in numbers for leaf in leaves(x)}
        found = {place: _letter(leaf) for place, leaf in constants.items()}
        values = dict(found.values())
        if not 0 < len(values) <= _MOST_LETTERS:
            raise over_budget("the constants are too many to eliminate with")
        self.meter, self._balls = meter, balls(list(values.values()), _BITS)
        context = fmpz_mpoly_ctx.get(("t", len(values)), "degrevlex")
        named = dict(zip(values, context.gens(), strict=True))
        self.one = context.constant(1)
        self._letters = {place: named[key] for place, (key, _) in found.items()}

    def leaf(self, node: Real) -> Ratio | None:
        if node.rational is not None:
            return self.one * node.rational.p, self.one * node.rational.q
        if node.op in OPERATIONS:
            return None
        t = self._letters[id(node)]
        if node.op not in ("turn", "cos", "sin"):
            return t, self.one
        is_sine = node.data.sine if isinstance(node.data, Turn) else node.op == "sin"
        return 2 * t if is_sine else 1 - t * t, 1 + t * t

    def combine(self, op: str, left: Ratio, right: Ratio) -> Ratio:
        (a, b), (c, d) = left, right[::-1] if op == "/" else right
        if op in ("*", "/"):
            above = self.times(a, c)
        else:
            above = (add if op == "+" else sub)(self.times(a, d), self.times(c, b))
        return self.coprime(above, self.times(b, d))

    def cleared(self, terms: dict[Monomial, Real]) -> Terms:
        """An equation times its denominators."""
        ratios, common = {m: self.evaluate(c) for m, c in terms.items()}, self.one
        for _, below in ratios.values():
            common *= self.coprime(below, common)[0]
        return {m: c for m, (a, b) in ratios.items() if (c := self.times(a, common / b))}

    def times(self, a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly:
        self._pay(a, b, 1)
        return a * b

    def gcd(self, a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly:
        self._pay(a, b, _GCD_PRODUCTS)
        return a.gcd(b)

    def coprime(self, a: fmpz_mpoly, b: fmpz_mpoly) -> Ratio:
        common = self.gcd(a, b)
        return a / common, b / common

    def _pay(self, a: fmpz_mpoly, b: fmpz_mpoly, products: int) -> None:
        bits = max((c.bit_length() for f in (a, b) for c in f.coeffs()), default=0)
        words = products * len(a) * len(b) * product_work(bits)
        self.meter.spend(3 * STEP_WORK + 2 * (len(a) + len(b)) + words // WORDS_PER_UNIT)

    def require_nonzero(self, f: fmpz_mpoly) -> None:
        self.meter.spend(3 * STEP_WORK * len(f) * len(self._balls))
        with precision(_BITS):
            terms: Iterable[arb] = (arb(c) * prod(map(pow, self._balls, m)) for m, c in f.terms())
            if not abs(sum(terms, arb(0))) > 0:
                raise over_budget("a quantity could not be told from zero")


class _Ring(TermTables[fmpz_mpoly]):
    """Polynomials whose coefficients are polynomials in the letters, with no common factor."""

    def __init__(self, letters: _Letters, roots: int) -> None:
        super().__init__(letters.meter)
        self._letters, self._roots = letters, roots
        self.leads: list[Monomial] = []

    def s_polynomial(self, f: Terms, g: Terms) -> Terms:
        common = lcm(self.lead(f), self.lead(g))
        return self._cancelled(self._raised(f, common), common, g)

    def _raised(self, f: Terms, target: Monomial) -> Terms:
        shift = tuple(map(sub, target, self.lead(f)))
        return {tuple(map(add, monomial, shift)): c for monomial, c in f.items()}

    def _cancelled(self, f: Terms, target: Monomial, g: Terms) -> Terms:
        """A combination of `f` and a multiple of `g`, without the monomial `target`."""
        g, times = self._raised(g, target), self._letters.times
        a, b = self._letters.coprime(g[target], f[target])
        total = {monomial: times(a, c) for monomial, c in f.items()}
        for monomial, c in g.items():
            total[monomial] = total.get(monomial, 0) - times(b, c)
        return {monomial: c for monomial, c in total.items() if c}

    def remainder(self, f: Terms, basis: list[Terms]) -> Terms | None:
        divisors = [(self.lead(g), g) for g in basis]
        while f:
            self.meter.spend(STEP_WORK * len(f) * (1 + len(basis) // 4))
            falling = sorted(f, key=degree_reverse_lex, reverse=True)
            steps = ((m, g) for m in falling for lead, g in divisors if divides(lead, m))
            if (step := next(steps, None)) is None:
                return self._primitive(f)
            f = self._cancelled(f, *step)
        return None

    def _primitive(self, f: Terms) -> Terms:
        content, *others = sorted(f.values(), key=len)
        for c in others:
            content = self._letters.gcd(content, c)
        f = {monomial: c / content for monomial, c in f.items()}
        # Divided by a factor that is zero at the true values, it would leave the ideal.
        self._letters.require_nonzero(content)
        self._letters.require_nonzero(f[lead := self.lead(f)])
        self._record(lead)
        return f

    def _record(self, lead: Monomial) -> None:
        if not any(divides(old, lead) for old in self.leads):
            self.leads = [lead, *(old for old in self.leads if not divides(lead, old))]
            # Each unknown needs a power of its own among them, or the staircase has no end.
            size, powers = len(lead), sum(max(m) == sum(m) for m in self.leads)
            if powers == size and len(staircase(self.leads, size)) == self._roots:
                raise _BoundMetError

    def reduced(self, basis: list[Terms]) -> list[Terms]:
        """Reduced tails keep the coefficients small."""
        basis = list(basis)
        for k in sorted(range(len(basis)), key=lambda k: self.rank(self.lead(basis[k]))):
            others, lead = basis[:k] + basis[k + 1 :], self.lead(basis[k])
            if any(divides(self.lead(g), m) for g in others for m in basis[k] if m != lead):
                basis[k] = self.remainder(basis[k], others) or basis[k]
        return basis
