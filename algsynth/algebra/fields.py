"""Writes algebraic coefficients as rational polynomials in one real number, the generator.

>>> from algsynth.exact.functions import surd
>>> root_two = surd(Real(2))
>>> field = number_field([root_two, surd(Real(8))], 4, Meter())
>>> field.modulus.degree(), field.image(root_two * root_two)
(2, 2)
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import lcm

from flint import arb_poly, fmpq, fmpq_poly, fmpz, fmpz_poly

from algsynth.algebra.groebner import STEP_WORK, WORDS_PER_UNIT, Integers, buchberger, product_work
from algsynth.algebra.krawczyk import disjoint
from algsynth.algebra.multivariate import Monomial, Poly
from algsynth.algebra.representation import represent
from algsynth.exact.algebraic import defining_polynomial
from algsynth.exact.context import Meter, over_budget, precision, rising_precision
from algsynth.exact.expansion import RING_OPERATIONS, Walk, leaves
from algsynth.exact.functions import PiAngle, Turn
from algsynth.exact.real import OPERATIONS, Real, balls

_T = fmpq_poly([0, 1])


class NumberField(Walk[fmpq_poly]):
    """Q(generator). `modulus` is the generator's minimal polynomial."""

    def __init__(
        self,
        generator: Real,
        modulus: fmpq_poly,
        images: Sequence[tuple[Real, fmpq_poly]],
        meter: Meter,
    ) -> None:
        self.generator, self.modulus, self.meter = generator, modulus, meter
        self._images = {id(leaf): (leaf, image) for leaf, image in images}

    def image(self, x: Real) -> fmpq_poly:
        return self.evaluate(x)

    def leaf(self, node: Real) -> fmpq_poly | None:
        if node.rational is not None:
            return fmpq_poly([node.rational])
        return None if node.op in OPERATIONS else self._images[id(node)][1]

    def combine(self, op: str, a: fmpq_poly, b: fmpq_poly) -> fmpq_poly:
        bits = max(p.numer().height_bits() + p.denom().bit_length() for p in (a, b))
        degree = self.modulus.degree()
        words = degree**2 * product_work(bits * degree if op == "/" else bits)
        self.meter.spend(3 * STEP_WORK + words // WORDS_PER_UNIT)
        if op == "/":
            op, b = "*", b.xgcd(self.modulus)[1]
        result: fmpq_poly = RING_OPERATIONS[op](a, b) % self.modulus
        return result

    def is_generator(self, conjugate: Real) -> bool:
        """Whether a real root of the modulus is the generator itself."""
        for bits in rising_precision():
            with precision(bits):
                ours, theirs = balls([self.generator, conjugate], bits)
                if not ours.overlaps(theirs):
                    return False
                # Between two different roots the slope would be zero.
                if not arb_poly(self.modulus.derivative().coeffs())(ours.union(theirs)).contains(0):
                    return True
        raise over_budget("two algebraic numbers could not be told apart")

    def adjoin(self, leaf: Real) -> NumberField:
        """With a square root, or a polynomial's root, whose coefficients are in this field."""
        relation: dict[Monomial, fmpq] = {
            (i, power): c
            for power, coefficient in enumerate(defining_polynomial(leaf).coefficients)
            for i, c in enumerate(self.image(coefficient).coeffs())
        }
        modulus: dict[Monomial, fmpq] = {(i, 0): c for i, c in enumerate(self.modulus.coeffs())}
        ring = Integers(2, self.meter)
        basis = buchberger([ring.element(Poly.from_terms(t)) for t in (modulus, relation)], ring)
        found = represent(basis, ring)
        # The true pair is one of these, so it is the last that balls do not exclude.
        candidates = list(found.real_roots(self.meter))
        for bits in rising_precision():
            pair = balls([self.generator, leaf], bits)
            candidates = [c for c in candidates if not disjoint(balls(c[0], bits), pair)]
            if len(candidates) == 1:
                break
        else:
            raise over_budget("two algebraic numbers could not be told apart")
        generator = self.generator * found.form[0] + leaf * found.form[1]
        wider = NumberField(generator, candidates[0][2], [], self.meter)
        old, new = (wider.combine("/", p, found.denominator) for p in found.numerators)
        images = [(x, wider._value_at(image, old)) for x, image in self._images.values()]
        return NumberField(generator, wider.modulus, [*images, (leaf, new)], self.meter)

    def _value_at(self, polynomial: fmpq_poly, element: fmpq_poly) -> fmpq_poly:
        """By Horner's rule. FLINT's composition would reduce only at the end, and unpaid."""
        value = fmpq_poly()
        for c in reversed(polynomial.coeffs()):
            value = self.combine("*", value, element) + c
        return value


def number_field(numbers: Iterable[Real], max_degree: int, meter: Meter) -> NumberField | None:
    """A field that holds them all; None if one is not plainly algebraic, or it is too large."""
    constants: dict[int, Real] = {}
    if not all(_collect(x, constants) for x in numbers):
        return None
    turns = [(x, x.data) for x in constants.values() if isinstance(x.data, Turn)]
    field = _cosine_field(turns, max_degree, meter)
    for leaf in constants.values():
        if field is not None and leaf.op != "turn":
            if field.modulus.degree() * max(2, len(leaf.args) - 1) > 2 * max_degree:
                return None
            field = field.adjoin(leaf)
            if field.modulus.degree() > max_degree:
                return None
    return field


def _collect(x: Real, constants: dict[int, Real]) -> bool:
    """Adds the constants in `x`, each after those that define it."""
    for leaf in leaves(x):
        if id(leaf) not in constants:
            is_cosine = isinstance(leaf.data, Turn) and not leaf.data.angle.radians
            if not (is_cosine or leaf.op in ("surd", "sqrt", "root")):
                return False
            if not all(_collect(arg, constants) for arg in leaf.args):
                return False
            constants[id(leaf)] = leaf
    return True


def _cosine_field(
    turns: list[tuple[Real, Turn]], max_degree: int, meter: Meter
) -> NumberField | None:
    """Each is cos(2 pi k / n), which is a Chebyshev polynomial in cos(2 pi / n)."""
    fractions = [turn.angle.half_turns / 2 - fmpq(int(turn.sine), 4) for _, turn in turns]
    order = lcm(*(int(fraction.q) for fraction in fractions))
    if order > 20 * max_degree or fmpz(order).euler_phi() > 2 * max_degree:
        return None
    modulus = fmpq_poly(fmpz_poly.cos_minpoly(order))
    multiples = [int((fraction * order).p) % order for fraction in fractions]
    images = [fmpq_poly(fmpz_poly.chebyshev_t(k))(_T / 2) % modulus for k in multiples]
    generator = 2 * PiAngle(fmpq(2, order), fmpq(0)).cos_sin()[0]
    pairs = [(x, image) for (x, _), image in zip(turns, images, strict=True)]
    return NumberField(generator, modulus, pairs, meter)
