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
