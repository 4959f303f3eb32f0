"""Numbers for the page: exact where that is short, and correct digits where it is not.

An exact number becomes a SymPy rational or surd, and a rounded one a SymPy Float. So whatever is
built from them knows whether it is exact.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

import sympy as sp
from flint import fmpq, fmpz_mat

from algsynth.errors import UndecidedError
from algsynth.exact.context import precision, work_budget
from algsynth.exact.real import Real
from algsynth.exact.rounding import DIGITS, Rounded, accurate_ball, decimal, dyadic
from algsynth.symbolic.steps import in_order

Numeric: TypeAlias = "Rounded | Real | Fraction | fmpq | Decimal | str | sp.Expr"

_LONGEST_EXACT = 10
"""The most digits in a numerator and denominator together."""
_RELATION_BITS, _COEFFICIENT_BITS = 120, 24
_PROOF_BUDGET = 2


def number(value: Numeric, digits: int = DIGITS) -> sp.Expr:
    """A Real, Fraction, float or JSON number as SymPy. What is SymPy already is left alone."""
    if isinstance(value, sp.Basic | sp.MatrixBase):
        return value
    if isinstance(value, int | Fraction | fmpq):
        value = Real(value)
    if not isinstance(value, Real):
        return _float(str(value) if isinstance(value, Decimal) else value, digits)
    if value.rational is not None:
        exact = sp.Rational(int(value.rational.p), int(value.rational.q))
        return exact if _is_short(exact) else _float(value.rational, digits)
    with suppress(UndecidedError), work_budget(_PROOF_BUDGET):
        if not value:
            return sp.Integer(0)
        if (form := _short_form(value)) is not None:
            return form
    return _float(dyadic(accurate_ball(value, 64 + 4 * digits).mid()), digits)


def point(values: Iterable[Numeric], digits: int = DIGITS) -> sp.Tuple:
    return sp.Tuple(*(number(value, digits) for value in values))


def matrix(rows: Iterable[Iterable[Numeric]], digits: int = DIGITS) -> sp.ImmutableMatrix:
    return sp.ImmutableMatrix([[number(value, digits) for value in row] for row in rows])


def polynomial(
    coefficients: Iterable[Numeric], monomials: Sequence[sp.Expr], digits: int = DIGITS
) -> sp.Expr:
    """The sum of each coefficient times its SymPy monomial, highest degree first."""
    pairs = zip(coefficients, monomials, strict=False)
    terms = sorted(pairs, key=lambda pair: -_degree(sp.sympify(pair[1])))
    return in_order(number(value, digits) * monomial for value, monomial in terms)


def _degree(monomial: sp.Expr) -> int:
    return 0 if monomial.is_number else int(sp.Poly(monomial).total_degree())


def _float(value: Rounded | fmpq, digits: int) -> sp.Expr:
    nearest = decimal(value, digits)
    if nearest.is_infinite():
        return sp.oo if nearest > 0 else -sp.oo
    return sp.Float(f"{nearest:.{digits - 1}e}", digits)


def _is_short(form: sp.Expr) -> bool:
    def length(rational: sp.Expr) -> int:
        if max(abs(rational.p), rational.q) > 10**_LONGEST_EXACT:
            return _LONGEST_EXACT + 1
        is_decimal = 10**_LONGEST_EXACT % rational.q == 0
        return len(str(abs(rational.p))) + (0 if is_decimal else len(str(rational.q)))

    return sum(map(length, form.atoms(sp.Rational) - {sp.S.Half})) <= _LONGEST_EXACT


def _short_form(value: Real) -> sp.Expr:
    """A short rational or quadratic surd, guessed by lattice reduction and then proved equal."""
    with precision(2 * _RELATION_BITS):
        ball = value.ball(2 * _RELATION_BITS)
        if not ball.rel_accuracy_bits() > _RELATION_BITS or not 1e-9 < abs(ball) < 1e9:
            return None
        middle = dyadic(ball.mid())
    for size in (2, 3):
        scaled = [(middle**k * 2**_RELATION_BITS).floor() for k in range(size)]
        lattice = [[*(int(j == k) for j in range(size)), scaled[k]] for k in range(size)]
        relation = [int(entry) for entry in fmpz_mat(lattice).lll().tolist()[0]]
        if max(map(abs, relation)).bit_length() <= _COEFFICIENT_BITS:
            form = _root_near(value, relation[:size])
            vanishes = _is_short(form) and not sum(
                c * value**k for k, c in enumerate(relation[:-1])
            )
            return form if vanishes and form.is_real else None
    return None


def _root_near(value: Real, coefficients: list[int]) -> sp.Expr:
    if not any(coefficients[2:]):
        return sp.Rational(-coefficients[0], coefficients[1])
    c, b, a = coefficients
    side = (2 * a * value + b).sign()
    root = (-b + side * sp.sqrt(b * b - 4 * a * c)) / (2 * a)
    return root if sp.denom(sp.together(root)) == 1 else sp.together(root)
