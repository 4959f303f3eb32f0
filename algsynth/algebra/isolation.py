"""Proved enclosures of the real roots of a polynomial with ball coefficients."""

from collections.abc import Sequence
from itertools import pairwise

from flint import acb_poly, arb, arb_poly, ctx


def isolate(coefficients: Sequence[arb], accuracy: int | None = None) -> list[arb] | None:
    """Disjoint intervals, in order, one for each real root; None if that is not proved here.

    Success also proves that the leading coefficient is not zero and that every root is simple.
    `accuracy` asks FLINT for that many bits after the point, which tight clusters need.
    """
    if coefficients[-1].contains(0) or not all(c.is_finite() for c in coefficients):
        return None
    tolerance = None if accuracy is None else arb(2) ** -accuracy
    try:
        boxes = acb_poly(list(coefficients)).roots(tolerance, ctx.prec)
    except ValueError:
        return None
    real = []
    for box in boxes:
        if box.imag.contains(0):
            # A root's conjugate is a root. If it can lie in no other box, the two are one.
            mirror = box.conjugate()
            if any(mirror.overlaps(other) for other in boxes if other is not box):
                return None
            real.append(box.real)
    real.sort(key=arb.mid)
    if not all(low < high for low, high in pairwise(real)):
        return None
    return real


def refine(polynomial: arb_poly, root: arb) -> arb:
    """Interval Newton steps on an enclosure of a root, for as long as they gain."""
    slope = polynomial.derivative()
    while not root.is_exact():
        middle = root.mid()
        step = middle - polynomial(middle) / slope(root)
        if not (step.is_finite() and 2 * step.rad() < root.rad()):
            break
        root = step
    return root


def suits_newton(polynomial: arb_poly, root: arb) -> bool:
    """Whether the slope is so even over an enclosure that `refine` can take over."""
    return polynomial.derivative()(root).rel_accuracy_bits() > 8


def bisect(polynomial: arb_poly, low: arb, high: arb) -> arb | None:
    """Narrows a change of sign until it suits Newton's method; None if precision runs out."""
    if not (low < high and polynomial(low) * polynomial(high) < 0):
        return None
    rising = polynomial(high) > 0
    while not suits_newton(polynomial, interval := low.union(high)):
        # The second cut serves when the first lands on the root itself.
        cuts = (cut.mid() for cut in (_between(low, high), (2 * low + high) / 3))
        middle = next((c for c in cuts if low < c < high and not polynomial(c).contains(0)), None)
        if middle is None:
            return None
        low, high = (low, middle) if (polynomial(middle) > 0) == rising else (middle, high)
    return interval


def _between(low: arb, high: arb) -> arb:
    """The geometric mean where it exists, which crosses many orders of magnitude quickly."""
    if low * high > 0:
        return (low * high).sqrt() * (1 if low > 0 else -1)
    return (low + high) / 2
