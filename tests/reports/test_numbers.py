import random
from fractions import Fraction

import mpmath
import pytest
import sympy as sp

from algsynth.algebra.roots import real_roots
from algsynth.exact.numbers import read_number
from algsynth.exact.polynomial import Polynomial
from algsynth.exact.real import Real
from algsynth.kinds.motion.worked_solve import isolating_intervals
from algsynth.reports.numbers import number, polynomial
from algsynth.reports.writers.formulas import latex
from algsynth.symbolic.steps import equation
from tests.support import seeds


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("2.757", "2.757"),
        ("-1/3", r"- \frac{1}{3}"),
        ("1/2", r"\frac{1}{2}"),
        ("cos(pi/6)", r"\frac{\sqrt{3}}{2}"),
        ("2*cos(pi/5)", r"\frac{1 + \sqrt{5}}{2}"),
        ("1 - sqrt(2)", r"1 - \sqrt{2}"),
        ("sin(pi/7)**2 + cos(pi/7)**2", "1"),
        ("sin(pi/7)**2 + cos(pi/7)**2 - 1", "0"),
        ("pi", "3.14159"),
        ("123456789012345/7", r"1.76367 \times 10^{13}"),
        ("1e-400", r"1.00000 \times 10^{-400}"),
        ("pi*1e-400", r"3.14159 \times 10^{-400}"),
        # Near misses must not be called exact.
        ("1 + 1e-60", "1.00000"),
        ("sqrt(2) + 1e-60", "1.41421"),
        ("sin(pi/7)**2 + cos(pi/7)**2 - 1e-60", "1.00000"),
    ],
)
def test_exact_where_short_and_digits_where_not(typed, printed):
    assert latex(number(read_number(typed))) == printed


@pytest.mark.parametrize("seed", seeds(20))
def test_digits_are_correctly_rounded(seed):
    rng = random.Random(seed)
    top, power = rng.randint(2, 10**6), rng.randint(-30, 30)
    shown = str(number(read_number(f"log({top})*1e{power}")))
    with mpmath.workdps(40):
        true = mpmath.log(top) * mpmath.mpf(10) ** power
        assert Fraction(shown) == Fraction(mpmath.nstr(true, 6))


def test_only_an_equation_with_a_rounded_number_is_approximate():
    x = sp.Symbol("x")
    exact, rounded = (polynomial([Real(-2), c], [1, x]) for c in map(read_number, ("0.1", "pi")))
    assert latex(equation(exact)) == r"0.1 \, x - 2 = 0"
    assert latex(equation(rounded)) == r"3.14159 \, x - 2 \approx 0"


def test_intervals_separate_close_roots_and_hold_short_ones_strictly():
    roots = [Fraction(-1), Fraction(0), Fraction(1), 1 + Fraction(1, 10**30)]
    product = Polynomial([1])
    for root in roots:
        product *= Polynomial([Real(-root), 1])
    intervals = isolating_intervals([root.value for root in real_roots(product)])
    inside = [[low < root < high for root in roots] for low, high in intervals]
    assert inside == [[i == j for j in range(4)] for i in range(4)]
