"""The quartic of two conics, and a quick way to its real roots if it is generic.

The discriminant and two more signs prove how many there are. Floats then guess them, and
interval Newton steps prove each guess.
"""

import cmath
from collections.abc import Sequence
from typing import TypeVar

from flint import arb, arb_poly

from algsynth.aliases import Scalar

Coefficient = TypeVar("Coefficient", bound=Scalar)

# A root is sought within this share of a polished guess.
_WINDOW = arb(1, 2.0**-72)


def eliminate(
    first: Sequence[Coefficient], second: Sequence[Coefficient]
) -> tuple[Coefficient, Coefficient, Coefficient]:
    """From two quadratics in v: their combination `offset + slope*v`, and their resultant."""
    (c1, b1, a1), (c2, b2, a2) = first, second
    offset, slope = c2 * a1 - c1 * a2, b2 * a1 - b1 * a2
    return offset, slope, offset * offset - slope * (b1 * c2 - b2 * c1)


def quartic_roots(quartic: arb_poly) -> list[arb] | None:
    """As `isolate`, with narrow intervals. None means only that this way did not succeed."""
    e, d, c, b, a = quartic.coeffs()
    # With x = y - shift, the quartic is a multiple of y^4 + p y^2 + q y + r.
    shift, c, d, e = b / (4 * a), c / a, d / a, e / a
    square = shift * shift
    p = c - 6 * square
    q = d - 2 * shift * (c - 4 * square)
    r = e - shift * d + square * (c - 3 * square)
    first, second = p * p + 12 * r, (2 * p * p - 72 * r) * p + 27 * q * q
    discriminant = 4 * first * first * first - second * second
    if discriminant < 0:
        count = 2
    elif discriminant > 0 and (p > 0 or p * p < 4 * r):
        return []
    elif discriminant > 0 and p < 0 and p * p > 4 * r:
        count = 4
    else:
        return None
    try:
        guesses = _by_eulers_method(float(p), float(q), float(first), float(second))
    except (OverflowError, ZeroDivisionError):
        return None
    guesses.sort(key=lambda y: abs(y.imag))
    slope = quartic.derivative()
    roots: list[arb] = []
    for guess in sorted(y.real for y in guesses[:count]):
        root = _proved_near(quartic, slope, (guess - shift).mid())
        if root is None or (roots and not roots[-1] < root):
            return None
        roots.append(root)
    return roots


def _proved_near(quartic: arb_poly, slope: arb_poly, x: arb) -> arb | None:
    for _ in range(3):
        x = (x - quartic(x) / slope(x)).mid()
        window = x * _WINDOW
        root = x - quartic(x) / slope(window)
        if root.is_finite() and window.contains_interior(root):
            return root
    return None


def _by_eulers_method(p: float, q: float, first: float, second: float) -> list[complex]:
    """The roots of y^4 + p y^2 + q y + r, from its two invariants."""
    radical = cmath.sqrt(second * second - 4 * first * first * first)
    cube = ((second + (radical if second > 0 else -radical)) / 2) ** (1 / 3)
    turned = (cube, cube * complex(-0.5, 0.75**0.5), cube * complex(-0.5, -(0.75**0.5)))
    s = cmath.sqrt(max([(k + first / k - 2 * p) / 12 for k in turned], key=abs))
    left, right = (cmath.sqrt(-s * s - p / 2 + k * q / (4 * s)) for k in (1, -1))
    return [-s - left, -s + left, s - right, s + right]
