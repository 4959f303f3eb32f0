"""Minimal polynomials over the rationals."""

from flint import arb_poly, fmpq_mat, fmpq_poly, fmpz

from algsynth.exact.algebraic import as_fraction
from algsynth.exact.context import Meter, over_budget, precision, rising_precision
from algsynth.exact.real import Real


def primitive(polynomial: fmpq_poly) -> list[fmpz]:
    """Coprime integer coefficients, highest power first and positive."""
    integers = polynomial.numer()
    divisor = integers.content() * (1 if integers.leading_coefficient() > 0 else -1)
    return [c // divisor for c in reversed(integers.coeffs())]


def minimal_polynomial(x: Real) -> fmpq_poly | None:
    """For a number built from rationals and at most one root of a rational polynomial."""
    if x.rational is not None:
        return fmpq_poly([-x.rational, 1])
    if x.outermost is None:
        return None
    numerator, denominator, modulus = (p.as_rational() for p in as_fraction(x, Meter()))
    if numerator is None or denominator is None or modulus is None:
        return None
    element = numerator * denominator.xgcd(modulus)[1]
    size = modulus.degree()
    images = [element.left_shift(k) % modulus for k in range(size)]
    return fmpq_mat([[image[k] for k in range(size)] for image in images]).minpoly()


def minimal_polynomial_of_root(square: Real, root: Real) -> fmpq_poly | None:
    """For `root`, one of the two square roots of `square`."""
    of_square = minimal_polynomial(square)
    if of_square is None:
        return None
    factors = [factor for factor, _ in of_square(fmpq_poly([0, 0, 1])).factor()[1]]
    for bits in rising_precision():
        with precision(bits):
            factors = [f for f in factors if arb_poly(f.coeffs())(root.ball(bits)).contains(0)]
        if len(factors) == 1:
            return factors[0]
    raise over_budget("a minimal polynomial could not be singled out")
