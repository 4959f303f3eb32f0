"""The real roots of an irreducible rational polynomial, by Descartes' rule of signs.

An eliminant can have huge coefficients and tight clusters. Bisection in integers minds neither, and
its work can be paid for step by step.

>>> [float(t) for t in irreducible_roots(fmpq_poly([1, -3, 0, 1]), Meter())]
[-1.8793852415718169, 0.3472963553338607, 1.532088886237956]
"""

from collections.abc import Iterator
from itertools import pairwise

from flint import fmpq, fmpq_poly, fmpz_poly

from algsynth.algebra.groebner import STEP_WORK, WORDS_PER_UNIT
from algsynth.algebra.roots import real_roots, root_between
from algsynth.exact.context import Meter
from algsynth.exact.polynomial import Polynomial
from algsynth.exact.real import Real

_PLUS_ONE = fmpz_poly([1, 1])


def irreducible_roots(polynomial: fmpq_poly, meter: Meter) -> list[Real]:
    """In increasing order. No root is rational, so none falls on the end of an interval."""
    exact = Polynomial.from_rational(polynomial)
    if polynomial.degree() <= 2:
        return [root.value for root in real_roots(exact)]
    integral = polynomial.numer()
    mirrored = _positive_roots(integral(fmpz_poly([0, -1])), meter)
    brackets = [*((-high, -low) for low, high in mirrored), *_positive_roots(integral, meter)]
    return [root_between(exact, Real(low), Real(high)) for low, high in sorted(brackets)]


def _positive_roots(polynomial: fmpz_poly, meter: Meter) -> Iterator[tuple[fmpq, fmpq]]:
    """Intervals with one root each."""
    degree = polynomial.degree()
    sizes = [c.bit_length() for c in polynomial.coeffs()]
    # Fujiwara: no root exceeds twice the largest |a_k / a_n| ** (1 / (n - k)).
    ratios = ((size - sizes[-1] + 1) // (degree - k) for k, size in enumerate(sizes[:-1]))
    bound = 2 ** (2 + max(0, *ratios))
    # Each polynomial has in (0, 1) the roots that the given one has in its interval.
    waiting = [(polynomial(fmpz_poly([0, bound])), fmpq(0), fmpq(bound))]
    while waiting:
        part, low, width = waiting.pop()
        words = degree**2 * (8 + part.height_bits() // 64)
        meter.spend(STEP_WORK * (5 + degree) + 2 * words // WORDS_PER_UNIT)
        rising = part.coeffs()
        signs = [c > 0 for c in fmpz_poly(rising[::-1])(_PLUS_ONE).coeffs() if c]
        changes = sum(a != b for a, b in pairwise(signs))
        if changes == 1:
            yield low, low + width
        elif changes:
            left = fmpz_poly([c << (degree - k) for k, c in enumerate(rising)])
            waiting += [(left, low, width / 2), (left(_PLUS_ONE), low + width / 2, width / 2)]
