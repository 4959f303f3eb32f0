"""The exact zero test for expressions in the roots of polynomials, one root at a time."""

from functools import lru_cache

from algsynth.exact.context import Meter, over_budget, rising_precision
from algsynth.exact.expansion import ByIdentity, Expansion, Form
from algsynth.exact.polynomial import Polynomial
from algsynth.exact.real import ONE, ZERO, Real

# The cost of one Python-level operation on Reals, in FLINT word operations.
_NODE_WORK = 1500


def defining_polynomial(algebraic: Real) -> Polynomial:
    """That of which a root, or a square root, was made. Its coefficients are older numbers."""
    return Polynomial(algebraic.args if algebraic.op == "root" else [-algebraic.args[0], ZERO, ONE])


class _Extension(Expansion[Polynomial]):
    """Polynomials in one algebraic number, with older numbers as coefficients."""

    def __init__(self, generator: Real) -> None:
        self.generator, self.modulus = generator, defining_polynomial(generator)
        self.meter = Meter()  # replaced by that of each test

    def leaf(self, node: Real) -> Form[Polynomial] | None:
        if node is self.generator:
            return Polynomial([ZERO, ONE]), {}
        return None if node.outermost is self.generator else (Polynomial([node]), {})

    def add(self, a: Polynomial, b: Polynomial, *, subtract: bool) -> Polynomial:
        self.meter.spend(_NODE_WORK * max(len(a), len(b)))
        return a - b if subtract else a + b

    def multiply(self, a: Polynomial, b: Polynomial) -> Polynomial:
        self.meter.spend((2 * _NODE_WORK + _words(a) * _words(b)) * len(a) * len(b))
        return (a * b).divide(self.modulus)[1]


def _words(polynomial: Polynomial) -> int:
    rationals = (c.rational for c in polynomial.coefficients if c.rational is not None)
    return max((value.height_bits() for value in rationals), default=0) // 64


@lru_cache(maxsize=16)
def _extension(generator: ByIdentity[Real]) -> _Extension:
    return _Extension(generator.value)


def as_fraction(x: Real, meter: Meter) -> tuple[Polynomial, Polynomial, Polynomial]:
    """`x` as numerator(t) / denominator(t) at a root t of the third polynomial."""
    assert x.outermost is not None
    extension = _extension(ByIdentity(x.outermost))
    extension.meter = meter
    numerator, factors = extension.evaluate(x)
    return numerator, extension.times(Polynomial([ONE]), factors), extension.modulus


def vanishes(x: Real, meter: Meter) -> bool:
    """Whether `x` is zero. Its youngest algebraic number is a simple root of its polynomial."""
    root = x.outermost
    assert root is not None
    numerator, _, modulus = as_fraction(x, meter)
    common = modulus.gcd(numerator)
    if common.degree == 0:
        return False
    if common.degree == modulus.degree:
        return True
    # A simple root belongs to exactly one of the two factors, so balls must exclude the other.
    at_common, at_rest = common(root), modulus.divide(common)[0](root)
    for bits in rising_precision():
        if not at_rest.ball(bits).contains(0):
            return True
        if not at_common.ball(bits).contains(0):
            return False
    raise over_budget("two algebraic numbers could not be told apart")
