"""Breaks a number into the factors that it has for all values of its angles and constants.

Elimination piles up common factors, and a sum of roots of unity hides them. So each angle
becomes the free tangent of its half, and every value is kept as a product of irreducible
polynomials. Most zeros show at this stage. Otherwise one small factor is the one that vanishes.
"""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, product

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from algsynth.exact.context import Meter, over_budget
from algsynth.exact.expansion import Walk, constant_key
from algsynth.exact.functions import PiAngle, Turn, cos_sin
from algsynth.exact.real import OPERATIONS, ZERO, Real

# The search for relations grows with the fourth power of the number of angles.
_MOST_RELATED_ANGLES = 7
_QUARTERS = ((1, 0), (0, 1), (-1, 0), (0, -1))


_Sum = tuple[dict[Hashable, int], int]
"""Multiples of angles, and a number of quarter turns."""
_Term = tuple[tuple[int, ...], fmpq]


@dataclass(frozen=True)
class _Product:
    """`scale` times the field's factors, by index, to these powers."""

    scale: fmpq
    powers: dict[int, int]


def factors(x: Real, leaves: Iterable[Real], meter: Meter) -> Iterator[Real]:
    """Numbers of which one is zero exactly if `x` is. None of its `leaves` is an algebraic node."""
    constants = {_key(leaf): leaf for leaf in leaves}
    field = _field(frozenset(constants))
    field.meter = meter
    value = field.evaluate(x)
    if not value.scale:
        yield ZERO
        return
    values = [_value(constants[key]) for key in field.variables]
    for index, power in value.powers.items():
        if power > 0:
            meter.spend(3000 * len(field.factors[index]))
            yield _substitute(list(field.factors[index].terms()), values)


def _reduced(angle: PiAngle) -> tuple[PiAngle, int, int]:
    """An angle as `sign * rest + quarters * pi/2`: returns the rest, the sign and the quarters."""
    half_turns, radians = angle
    quarters = (2 * half_turns + fmpq(1, 2)).floor()
    half_turns -= fmpq(quarters, 2)
    sign = 1 if (radians or half_turns) > 0 else -1
    return PiAngle(sign * half_turns, sign * radians), sign, int(quarters)


def _relation(angle: PiAngle, others: list[PiAngle]) -> _Sum | None:
    """Small multiples of other angles that add up to this one, and the quarter turns left over."""
    for count in range(1, min(3, len(others)) + 1):
        for chosen in combinations(others, count):
            for multiples in product((1, -1, 2, -2), repeat=count):
                terms = list(zip(chosen, multiples, strict=True))
                quarters = 2 * (angle.half_turns - sum(k * a.half_turns for a, k in terms))
                if quarters.q == 1 and angle.radians == sum(k * a.radians for a, k in terms):
                    return dict(terms), int(quarters.p)
    return None


def _key(leaf: Real) -> Hashable:
    return _reduced(leaf.data.angle)[0] if isinstance(leaf.data, Turn) else constant_key(leaf)


def _value(leaf: Real) -> Real:
    """What this leaf's variable stands for."""
    if isinstance(angle := _key(leaf), PiAngle):
        cos, sin = angle.cos_sin()
    elif leaf.op in ("cos", "sin"):
        cos, sin = cos_sin(leaf.args[0])
    else:
        return leaf
    if not (1 + cos).ball(512) > 0:  # asking for its sign could lead back here
        raise over_budget("an angle could not be told from a half turn")
    return sin / (1 + cos)


def _substitute(terms: list[_Term], values: list[Real]) -> Real:
    """Horner's rule, one variable after another."""
    if not values:
        return Real(terms[0][1])
    by_power: dict[int, list[_Term]] = {}
    for exponents, coefficient in terms:
        by_power.setdefault(int(exponents[0]), []).append((exponents[1:], coefficient))
    total = ZERO
    for power in range(max(by_power), -1, -1):
        total *= values[0]
        if power in by_power:
            total += _substitute(by_power[power], values[1:])
    return total


class _Field(Walk[_Product]):
    def __init__(self, keys: frozenset[Hashable]) -> None:
        self.meter = Meter()  # replaced by that of each test
        angles = sorted(key for key in keys if isinstance(key, PiAngle))
        # Each relation saves a variable. Symmetric tasks, which have most zeros, have many.
        self.relations: dict[Hashable, _Sum] = {}
        for angle in angles[::-1] if len(angles) <= _MOST_RELATED_ANGLES else ():
            others = [a for a in angles if a != angle and a not in self.relations]
            if relation := _relation(angle, others):
                self.relations[angle] = relation
        free = [a for a in angles if a not in self.relations] + list(keys.difference(angles))
        self.context = fmpq_mpoly_ctx.get(("t", max(1, len(free))), "lex")
        self.variables = dict(zip(free, self.context.gens(), strict=False))
        self.squares = [
            t * t - key[-1]
            for key, t in self.variables.items()
            if isinstance(key, tuple) and key[0] == "surd"
        ]
        self.factors: list[fmpq_mpoly] = []
        self.sizes: list[int] = []
        self.indices: dict[str, int] = {}

    def leaf(self, node: Real) -> _Product | None:
        if node.rational is not None:
            return _Product(node.rational, {})
        if node.op in OPERATIONS:
            return None
        if isinstance(node.data, Turn):
            angle, sign, quarters = _reduced(node.data.angle)
            cos, _, scale = self._rotation({angle: sign}, quarters - node.data.sine)
        elif node.op in ("cos", "sin"):
            cos, _, scale = self._rotation({_key(node): 1}, -(node.op == "sin"))
        else:
            return self._factor(self.variables[_key(node)])
        return _times(self._factor(cos), self._factor(scale), -1)

    def _rotation(self, angles: dict[Hashable, int], quarters: int) -> tuple[fmpq_mpoly, ...]:
        """The cosine and sine of a sum of angles and quarter turns, and their denominator."""
        cos, sin, scale = (self.context.constant(c) for c in (*_QUARTERS[quarters % 4], 1))
        for angle, multiple in angles.items():
            if angle in self.relations:
                c, s, under = self._rotation(*self.relations[angle])
            else:
                t = self.variables[angle]
                c, s, under = 1 - t * t, 2 * t, 1 + t * t
            s = s if multiple > 0 else -s
            for _ in range(abs(multiple)):
                cos, sin, scale = cos * c - sin * s, sin * c + cos * s, scale * under
        return cos, sin, scale

    def combine(self, op: str, a: _Product, b: _Product) -> _Product:
        self.meter.spend(3000 + a.scale.height_bits() * b.scale.height_bits() // 1000)
        if op in "*/":
            return _times(a, b, 1 if op == "*" else -1)
        if op == "-":
            b = _Product(-b.scale, b.powers)
        if not a.scale or not b.scale:
            return a if a.scale else b
        shared = {i: min(a.powers.get(i, 0), b.powers.get(i, 0)) for i in a.powers | b.powers}
        common = _Product(fmpq(1), shared)
        total = self._expand(_times(a, common, -1)) + self._expand(_times(b, common, -1))
        for square in self.squares:
            total %= square
        return _times(common, self._factor(total), 1)

    def _expand(self, value: _Product) -> fmpq_mpoly:
        result, words = self.context.constant(1), 1
        for index, power in value.powers.items():
            factor, size = self.factors[index], self.sizes[index]
            for _ in range(power):
                self.meter.spend(100 + len(result) * len(factor) * (8 + words * size))
                result *= factor
                words += size - 1
        return result * value.scale

    def _factor(self, polynomial: fmpq_mpoly) -> _Product:
        if polynomial.is_zero():
            return _Product(fmpq(0), {})
        variables = sum(degree > 0 for degree in polynomial.degrees())
        effort = len(polynomial) * (10 + int(polynomial.total_degree())) * max(1, variables - 3)
        self.meter.spend(10_000 + effort * (100 + 3 * words_of(polynomial) ** 2))
        scale, parts = polynomial.factor()
        return _Product(scale, {self._index(factor): power for factor, power in parts})

    def _index(self, factor: fmpq_mpoly) -> int:
        index = self.indices.setdefault(factor.str(), len(self.factors))
        if index == len(self.factors):
            self.factors.append(factor)
            self.sizes.append(words_of(factor))
        return index


def words_of(polynomial: fmpq_mpoly) -> int:
    """The machine words in its largest coefficient, by which work on it is priced."""
    return 1 + max(map(fmpq.height_bits, polynomial.coeffs()), default=0) // 64


def _times(a: _Product, b: _Product, exponent: int) -> _Product:
    scale = a.scale * b.scale**exponent
    powers = {i: a.powers.get(i, 0) + exponent * b.powers.get(i, 0) for i in a.powers | b.powers}
    return _Product(scale, {i: power for i, power in powers.items() if power and scale})


# The same field for the same constants lets successive tests reuse each other's work.
_field = lru_cache(maxsize=8)(_Field)
