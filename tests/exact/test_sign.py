"""The sign decision. Every identity here is a textbook one."""

import pickle
import random
from fractions import Fraction

import pytest
from flint import arb_poly, fmpz_poly

from algsynth.algebra.quartic import quartic_roots
from algsynth.algebra.roots import real_roots
from algsynth.errors import UndecidedError
from algsynth.exact.context import precision, work_budget
from algsynth.exact.functions import DEGREE, PI, cos_sin, exp, log, sqrt, surd
from algsynth.exact.polynomial import Polynomial
from algsynth.exact.real import Real
from tests.support import seeds

TINY = Real(Fraction(1, 10**700))


def cos(degrees):
    return cos_sin(Real(Fraction(degrees)) * DEGREE)[0]


def sin(degrees):
    return cos_sin(Real(Fraction(degrees)) * DEGREE)[1]


def root(n):
    return surd(Real(Fraction(n)))


def cube_root_of_two():
    return real_roots(Polynomial([-2, 0, 0, 1]))[0].value


ZEROS = {
    "Morrie's law": lambda: 8 * cos(20) * cos(40) * cos(80) - 1,
    "a pentagon": lambda: 4 * cos(36) - 1 - root(5),
    "fifteen degrees": lambda: 4 * sin(15) - root(6) + root(2),
    "a heptagon": lambda: 2 * (sin("360/7") + sin("720/7") - sin("1080/7")) - root(7),
    "three phases": lambda: cos("12.79") + cos("132.79") + cos("252.79"),
    "five phases": lambda: sum(sin(Fraction("0.0001") + 72 * k) for k in range(5)),
    "a large prime order": lambda: sin("2/1000003") - 2 * sin("1/1000003") * cos("1/1000003"),
    "products of surds": lambda: root("2/3") * root(15) - root(10),
    "a square in a large radicand": lambda: root(1000003**2 * 999983) - 1000003 * root(999983),
    "a nested root": lambda: sqrt(3 + 2 * root(2)) - 1 - root(2),
    "a root that equals a cosine": lambda: sqrt(Real(3)) - 2 * cos(30),
    "a cube root": lambda: cube_root_of_two() ** 3 - 2,
    "two copies of one root": lambda: cube_root_of_two() - cube_root_of_two(),
    "a root of a reducible cubic": lambda: (
        real_roots(Polynomial([-cos(10), 1]) * Polynomial([2, 0, 1]))[0].value - sin(80)
    ),
    "powers of pi": lambda: (PI + 1) * (PI - 1) - PI * PI + 1,
    "an irrational angle": lambda: sum(part * part for part in cos_sin(root(2))) - 1,
    "a quotient": lambda: sin(50) / cos(50) - cos(40) / sin(40),
}


@pytest.mark.parametrize("name", ZEROS)
def test_zero_is_told_from_very_nearly_zero(name):
    assert ZEROS[name]().sign() == 0
    assert (ZEROS[name]() + TINY).sign() == 1
    assert (ZEROS[name]() - TINY).sign() == -1


@pytest.mark.parametrize("seed", seeds(30))
def test_the_addition_theorem_holds_for_mixed_units(seed):
    rng = random.Random(seed)
    a, b = (
        Real(Fraction(rng.randint(-9999, 9999), 100)) * rng.choice([DEGREE, Real(1), PI])
        for _ in range(2)
    )
    (ca, sa), (cb, sb) = cos_sin(a), cos_sin(b)
    assert cos_sin(a + b) == (ca * cb - sa * sb, sa * cb + ca * sb)
    assert cos_sin(7 * a)[0] == 64 * ca**7 - 112 * ca**5 + 56 * ca**3 - 7 * ca
    assert cos_sin(a + b)[0] != ca * cb - sa * sb + TINY


def test_a_zero_outside_the_theory_is_undecided_and_not_guessed():
    with pytest.raises(UndecidedError, match="budget"):
        (exp(log(Real(2))) - 2).sign()


def test_a_larger_budget_settles_what_a_small_one_cannot():
    def nearly_zero():
        return exp(log(Real(2))) - 2 + TINY

    with work_budget(1), pytest.raises(UndecidedError):
        nearly_zero().sign()
    with work_budget(10):
        assert nearly_zero().sign() == 1


def test_an_enormous_angle_does_not_recurse():
    assert cos_sin(exp(Real(5000)))[0].sign() in (-1, 1)


def test_floats_cannot_enter_a_proof():
    with pytest.raises(TypeError):
        Real(1) * 0.5


def test_division_by_a_hidden_zero_is_refused():
    with pytest.raises(ZeroDivisionError):
        1 / ZEROS["Morrie's law"]()


def test_algebraic_numbers_pickle():
    assert pickle.loads(pickle.dumps(cube_root_of_two() * cos(10))) ** 3 == 2 * cos(10) ** 3


@pytest.mark.parametrize("powers", [(1, 1, 1), (2, 1, 1), (2, 2, 0), (1, 0, 3), (0, 4, 0)])
@pytest.mark.parametrize("gap", [Real(1), Real(Fraction(1, 10**60))], ids=["apart", "clustered"])
def test_planted_roots_come_back_with_their_multiplicities(powers, gap):
    values = [cos("40.01") + k * gap for k in range(3)]
    polynomial = Polynomial([1])
    for value, power in zip(values, powers, strict=True):
        for _ in range(power):
            polynomial *= Polynomial([-value, 1])
    assert real_roots(polynomial) == [pair for pair in zip(values, powers, strict=True) if pair[1]]


def test_a_complex_pair_next_to_the_real_axis_is_not_real():
    pair = Polynomial([cos(10) ** 2 + Real(Fraction(1, 10**200)), -2 * cos(10), 1])
    assert real_roots(pair * Polynomial([-5, 1])) == [(5, 1)]


def test_a_multiple_root_at_zero_needs_no_gcd():
    """The coefficients are beyond the exact test, so only their plain zeros can be used."""
    third = exp(log(Real(3)))
    roots = real_roots(Polynomial([0, 0, -third, 1]))
    assert [(float(value), times) for value, times in roots] == [(0, 2), (3, 1)]


@pytest.mark.parametrize("seed", seeds(10))
def test_the_quick_quartic_never_disagrees_with_flint(seed):
    """Small coefficients give many multiple roots, which it must decline."""
    rng, answered = random.Random(seed), 0
    for size in [2, 4, 1000] * 40:
        coefficients = [rng.randint(-size, size) for _ in range(4)] + [rng.choice([-3, 1, 2])]
        with precision(128):
            found = quartic_roots(arb_poly(coefficients))
            if found is not None:
                roots = fmpz_poly(coefficients).complex_roots()
                real = [root.real for root, _ in roots if root.imag.is_zero()]
                assert len(roots) == 4
                assert all(a.overlaps(b) for a, b in zip(found, real, strict=True))
                answered += 1
    assert answered > 80
