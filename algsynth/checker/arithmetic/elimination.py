"""Counts the roots of a system by a Groebner basis, where no Bezout bound is met.

Modulo the equations, polynomials form a space that the staircase spans, so there are no more roots
than it has monomials. By Hermite's theorem, the form (f, g) -> trace of multiplication by f g has
the number of distinct roots as its rank, and that of the real ones as its signature.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from operator import add, le, sub
from typing import NamedTuple

from algsynth.checker.arithmetic.multivariate import Monomial, Poly
from algsynth.checker.arithmetic.number import ONE, ZERO, Number, dot, first_nonzero, height
from algsynth.checker.budget import spend
from algsynth.errors import UndecidedError

Terms = dict[Monomial, Number]
"""Monomials keep their trailing zeros. A member of a basis is monic, and has its lead first."""

_STEPS, _IRRATIONAL_STEPS = 20, 400
_MOST_ROOTS = 500


class Count(NamedTuple):
    """Of distinct roots."""

    real: int
    complex: int


def count_roots(equations: Sequence[Poly], size: int, known: Count) -> Count:
    """`known` roots are proved already. If they fill the staircase, that is enough."""
    padded = [{(*m, *[0] * size)[:size]: c for m, c in f.terms.items()} for f in equations]
    basis, doubtful = _groebner(padded)
    staircase = _staircase([next(iter(f)) for f in basis], size)
    if len(staircase) == known.complex:
        return known
    if any(doubtful):
        raise UndecidedError("a remainder is too near zero")
    return _inertia(_hermite(basis, staircase))


def _order(monomial: Monomial) -> tuple[int, ...]:
    return sum(monomial), *(-power for power in monomial[::-1])


def _divides(a: Monomial, b: Monomial) -> bool:
    return all(map(le, a, b))


def _pay(factor: Number, count: int) -> None:
    value = factor.rational
    spend(count * (_IRRATIONAL_STEPS if value is None else _STEPS + (height(value) // 200) ** 2))


def _subtract(f: Terms, factor: Number, highest: Monomial, g: Terms) -> None:
    """The tail of the multiple of g that leads with factor * highest."""
    _pay(factor, len(g))
    (lead, _), *tail = g.items()
    shift, factor = tuple(map(sub, highest, lead)), -factor
    for monomial, c in tail:
        product = tuple(map(add, monomial, shift))
        f[product] = f.get(product, ZERO) + factor * c


def _remainder(f: Terms, basis: Sequence[Terms]) -> Terms:
    f, left = dict(f), Terms()
    while f:
        spend(len(f) + len(basis))
        c = f.pop(highest := max(f, key=_order))
        if c.rational != 0:
            divisor = next((g for g in basis if _divides(next(iter(g)), highest)), None)
            if divisor is None:
                left[highest] = c
            else:
                _subtract(f, c, highest, divisor)
    return left


def _groebner(generators: Iterable[Terms]) -> tuple[list[Terms], list[Number]]:
    """Members of the ideal, which are a Groebner basis if the numbers returned too are all zero."""
    basis: list[Terms] = []
    leads: list[Monomial] = []
    pairs: dict[tuple[int, int], Monomial] = {}
    doubtful: list[Number] = []

    def insert(f: Terms) -> None:
        left = _remainder(f, basis[::-1])
        if not any(c.rational or c.plain_sign(1024) for c in left.values()):
            doubtful.extend(left.values())
            return
        while not left[lead := next(iter(left))]:
            del left[lead]
        scale = left[lead].inverse()
        pairs.update({(n, len(leads)): tuple(map(max, lead, m)) for n, m in enumerate(leads)})
        leads.append(lead)
        basis.append({monomial: c * scale for monomial, c in left.items()})
        for n, g in enumerate(basis[:-1]):  # reduced tails keep the numbers short
            if any(_divides(lead, monomial) for monomial in list(g)[1:]):
                basis[n] = {leads[n]: ONE} | _remainder(dict(list(g.items())[1:]), basis[::-1])

    for f in sorted(filter(None, generators), key=lambda f: max(map(sum, f))):
        insert(f)
    while pairs:
        spend(len(pairs) + len(leads))
        i, j = min(pairs, key=lambda pair: _order(pairs[pair]))
        common = pairs.pop((i, j))
        # Buchberger's two criteria: coprime leads, and a chain through pairs that are done.
        links = (k for k, lead in enumerate(leads) if k not in (i, j) and _divides(lead, common))
        is_chained = any(all((min(k, n), max(k, n)) not in pairs for n in (i, j)) for k in links)
        if sum(common) < sum(leads[i]) + sum(leads[j]) and not is_chained:
            difference = Terms()
            _subtract(difference, ONE, common, basis[i])
            _subtract(difference, -ONE, common, basis[j])
            insert(difference)
    return basis[::-1], doubtful


def _staircase(leads: Sequence[Monomial], size: int) -> list[Monomial]:
    found, of_degree = list[Monomial](), {(0,) * size}
    while of_degree := {m for m in of_degree if not any(_divides(lead, m) for lead in leads)}:
        found += sorted(of_degree)
        if len(found) > _MOST_ROOTS:
            raise UndecidedError("the complex solutions are too many to count, or infinitely many")
        of_degree = {(*m[:i], m[i] + 1, *m[i + 1 :]) for m in of_degree for i in range(size)}
    return found


def _hermite(basis: Sequence[Terms], staircase: Sequence[Monomial]) -> list[list[Number]]:
    @cache
    def reduced(monomial: Monomial) -> Terms:
        return _remainder({monomial: ONE}, basis)

    spend(_STEPS * len(staircase) ** 3)
    table = [[reduced(tuple(map(add, a, b))) for b in staircase] for a in staircase]
    traces = [
        sum((product.get(m, ZERO) for product, m in zip(row, staircase, strict=True)), ZERO)
        for row in table
    ]
    return [[dot((f.get(m, ZERO) for m in staircase), traces) for f in row] for row in table]


def _inertia(form: list[list[Number]]) -> Count:
    """By completing squares."""
    signs = []
    while form:
        size = len(form)
        if (k := first_nonzero([form[n][n] for n in range(size)])) is None:
            if (place := first_nonzero([c for row in form for c in row])) is None:
                break
            k, other = divmod(place, size)  # adding one vector to another makes a square
            form[k] = list(map(add, form[k], form[other]))
            for row in form:
                row[k] += row[other]
        signs.append(form[k][k].sign())
        _pay(form[k][k], size * size)
        scale, rest = form[k][k].inverse(), [n for n in range(size) if n != k]
        ratios = {i: form[i][k] * scale for i in rest}
        form = [[form[i][j] - ratios[i] * form[k][j] for j in rest] for i in rest]
    return Count(sum(signs), len(signs))
