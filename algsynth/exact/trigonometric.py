"""The exact zero test for numbers built from rationals, angles and square roots of rationals.

Each such number is a polynomial in roots of unity (one variable per prime power), in
exp(i/Q), and in square roots. Every relation used is true, so "zero" is always sound. The
reduced form is canonical by Lindemann-Weierstrass, so every zero is found. Other constants
(pi, logarithms) enter as free variables, which keeps the test sound.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from math import gcd, lcm, prod

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz

from algsynth.exact.context import Meter
from algsynth.exact.expansion import Expansion, Form, constant_key, leaves
from algsynth.exact.factored import factors, words_of
from algsynth.exact.functions import Turn
from algsynth.exact.real import OPERATIONS, Real

# A sum needs p terms to vanish through the p-th cyclotomic polynomial, so for a larger prime
# the relation is not worth its size.
_LARGEST_CYCLOTOMIC_PRIME = 2000
# Up to these orders, dense arithmetic in the field is quicker than factoring, whose cost grows
# steeply with the number of angles.
_SMALL_ORDER, _MODEST_ORDER, _FEW_ANGLES = 120, 720, 5


@dataclass(frozen=True)
class _Atoms:
    """What generates the ring: the order of the root of unity, Q, radicands, free constants."""

    order: int
    radian_denominator: int
    radicands: frozenset[int]
    free: frozenset[Hashable]


@dataclass(frozen=True)
class _Polynomial:
    """A polynomial with an estimate of its coefficients' size, to price products."""

    terms: fmpq_mpoly
    bits: int


def vanishes(x: Real, meter: Meter) -> bool:
    """True if `x`, which depends on no algebraic node, is zero by the relations above."""
    constants = list(leaves(x))  # in an elimination, this walk is most of a test's cost
    atoms = _atoms(constants)
    turns = {leaf.data.angle for leaf in constants if isinstance(leaf.data, Turn)}
    small = atoms.order <= (_SMALL_ORDER if len(turns) <= _FEW_ANGLES else _MODEST_ORDER)
    if small and not atoms.free and not any(radians for _, radians in turns):
        return _reduces_to_zero(x, atoms, meter)
    suspects = (f for f in factors(x, constants, meter) if f.ball(512).contains(0))
    return any(_reduces_to_zero(f, _atoms(leaves(f)), meter) for f in suspects)


def _reduces_to_zero(x: Real, atoms: _Atoms, meter: Meter) -> bool:
    ring = _ring(atoms)
    ring.meter = meter
    return ring.is_zero(ring.evaluate(x)[0])


def _atoms(constants: Iterable[Real]) -> _Atoms:
    order, radian_denominator = 4, 1
    radicands: set[int] = set()
    free: set[Hashable] = set()
    for node in constants:
        if isinstance(node.data, Turn):
            order = lcm(order, int((node.data.angle.half_turns / 2).q))
            radian_denominator = lcm(radian_denominator, int(node.data.angle.radians.q))
        elif node.op == "surd":
            radicands.add(_radicand(node))
        else:
            free.add(constant_key(node))
    return _Atoms(order, radian_denominator, frozenset(radicands), frozenset(free))


def _radicand(surd: Real) -> int:
    value = surd.args[0].rational
    assert value is not None
    return int(value.p * value.q)


def _coprime_base(numbers: list[int]) -> list[int]:
    """Pairwise coprime integers of which each number is a product; it needs no factoring."""
    base: list[int] = []
    while numbers:
        number = numbers.pop()
        if number == 1:
            continue
        for known in base:
            common = gcd(number, known)
            if common > 1:
                base.remove(known)
                numbers += [common, known // common, number // common]
                break
        else:
            base.append(number)
    return sorted(base)


def _valuation(number: int, base: int) -> int:
    power = 0
    while number % base == 0:
        number //= base
        power += 1
    return power


class _Ring(Expansion[_Polynomial]):
    def __init__(self, atoms: _Atoms) -> None:
        self.meter = Meter()  # replaced by that of each test
        self.atoms = atoms
        divisors = (p for p in range(2, _LARGEST_CYCLOTOMIC_PRIME) if atoms.order % p == 0)
        small = [p for p in divisors if fmpz(p).is_prime()]
        self.bases = _coprime_base([*atoms.radicands, *small])
        # sqrt(2) lies in the field of the eighth roots of unity.
        needs_eighth = any(_valuation(radicand, 2) % 2 for radicand in atoms.radicands)
        self.order = lcm(atoms.order, 8 if needs_eighth else 4)
        self.moduli = [p ** _valuation(self.order, p) for p in small]
        if prod(self.moduli) < self.order:
            self.moduli.append(self.order // prod(self.moduli))
        self.small_primes = small
        surds = [base for base in self.bases if base not in small]
        size = len(self.moduli) + 1 + len(surds) + len(atoms.free)
        self.context = fmpq_mpoly_ctx.get(("v", size), "lex")
        variables = iter(self.context.gens())
        self.unity = [next(variables) for _ in self.moduli]
        self.radian = _Polynomial(next(variables), 0)
        self.surds = {base: next(variables) for base in surds}
        self.free = {key: _Polynomial(next(variables), 0) for key in atoms.free}
        # These keep products sparse. The full cyclotomic relations are applied only at the end.
        self.relations = [self.unity[0] ** (self.moduli[0] // 2) + 1]
        self.relations += [y**m - 1 for y, m in zip(self.unity[1:], self.moduli[1:], strict=True)]
        self.relations += [s * s - base for base, s in self.surds.items()]

    def is_zero(self, a: _Polynomial) -> bool:
        terms = a.terms
        for p, y, m in list(zip(self.small_primes, self.unity, self.moduli, strict=False))[1:]:
            self.meter.spend(len(terms) * p)
            terms %= sum((y ** (j * m // p) for j in range(1, p)), self.context.constant(1))
        return terms.is_zero()

    def leaf(self, node: Real) -> Form[_Polynomial] | None:
        if node.rational is not None:
            return _Polynomial(
                self.context.constant(node.rational), node.rational.height_bits()
            ), {}
        if node.op in OPERATIONS:
            return None
        if isinstance(node.data, Turn):
            half_turns, radians = node.data.angle
            steps = int((radians * self.atoms.radian_denominator).p)
            return self._cos_or_sin(half_turns / 2, self.radian, steps, sine=node.data.sine)
        if node.op == "surd":
            return self._surd(node), {}
        variable = self.free[constant_key(node)]
        if node.op in ("cos", "sin"):
            return self._cos_or_sin(fmpq(0), variable, 1, sine=node.op == "sin")
        return variable, {}

    def _root_of_unity(self, turns: fmpq) -> fmpq_mpoly:
        exponent = int((turns * self.order).p)
        result = self.context.constant(1)
        for y, m in zip(self.unity, self.moduli, strict=True):
            result *= y ** (exponent * pow(self.order // m, -1, m) % m)
        return result

    def _cos_or_sin(
        self, turns: fmpq, unit: _Polynomial, steps: int, *, sine: bool
    ) -> Form[_Polynomial]:
        """The real or imaginary part of exp(2 pi i turns) * unit**steps."""
        if sine:
            turns -= fmpq(1, 4)
        if steps < 0:
            turns, steps = -turns, -steps
        twice = self._root_of_unity(turns) * unit.terms ** (2 * steps) + self._root_of_unity(-turns)
        return _Polynomial(self._reduce(twice / 2), 1), {id(unit): (unit, steps)} if steps else {}

    def _surd(self, node: Real) -> _Polynomial:
        radicand, value = _radicand(node), node.args[0].rational
        assert value is not None
        result = self.context.constant(fmpq(1, value.q))
        for base in self.bases:
            squares, odd = divmod(_valuation(radicand, base), 2)
            result *= base**squares
            if odd:
                result = self._reduce(result * self._square_root(base))
        return _Polynomial(result, value.height_bits())

    def _square_root(self, base: int) -> fmpq_mpoly:
        if fmpz(base).is_square():
            return self.context.constant(fmpz(base).isqrt())
        if base in self.surds:
            return self.surds[base]
        if base == 2:
            return self._root_of_unity(fmpq(1, 8)) + self._root_of_unity(fmpq(-1, 8))
        gauss_sum = sum(
            (self._root_of_unity(fmpq(k * k, base)) for k in range(base)), self.context.constant(0)
        )
        return gauss_sum if base % 4 == 1 else gauss_sum * self._root_of_unity(fmpq(-1, 4))

    def _reduce(self, terms: fmpq_mpoly) -> fmpq_mpoly:
        for relation in self.relations:
            terms %= relation
        return terms

    def add(self, a: _Polynomial, b: _Polynomial, *, subtract: bool) -> _Polynomial:
        bits = max(a.bits, b.bits) + 1
        self.meter.spend(500 + (len(a.terms) + len(b.terms)) * (4 + bits // 64))
        return _Polynomial(a.terms - b.terms if subtract else a.terms + b.terms, bits)

    def multiply(self, a: _Polynomial, b: _Polynomial) -> _Polynomial:
        words = (1 + a.bits // 64) * (1 + b.bits // 64)
        self.meter.spend(1000 + len(a.terms) * len(b.terms) * (4 + words // 4))
        terms = self._reduce(a.terms * b.terms)
        return _Polynomial(terms, 64 * words_of(terms) - 32)

    def power(self, a: _Polynomial, exponent: int) -> _Polynomial:
        if a is self.radian:
            return _Polynomial(a.terms**exponent, 0)
        return super().power(a, exponent)


# The same ring for the same atoms lets successive tests reuse each other's expansions.
_ring = lru_cache(maxsize=32)(_Ring)
