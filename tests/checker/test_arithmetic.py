"""The checker's own exact numbers, reader, roots and equations, against outside references."""

import random
from fractions import Fraction

import mpmath
import pytest
from flint import fmpz_poly

from algsynth.checker.arithmetic.linear import null_space
from algsynth.checker.arithmetic.number import HALF, ONE, ZERO, dot, exact
from algsynth.checker.arithmetic.polynomial import Polynomial
from algsynth.checker.arithmetic.roots import real_roots
from algsynth.checker.budget import allowance, spend
from algsynth.checker.fourbar.dyad import Dyad, Pose
from algsynth.checker.motion.cranks import crank_zeros
from algsynth.checker.motion.equations import COLUMNS, pose_rows
from algsynth.checker.motion.task import Motion
from algsynth.checker.printed import read_printed
from algsynth.checker.reader import Reader
from algsynth.errors import InputError, UndecidedError
from algsynth.exact.linear import vector
from algsynth.kinds.motion.cranks import crank_system
from tests.support import fraction, seeds, unit_vector


def number(text, x=None):
    return Reader("deg").number(text, x)


def middle(x):
    return float(mpmath.mpf(x.interval()[0]))


@pytest.mark.parametrize(
    "identity",
    [
        "cos(pi/6) - sqrt(3)/2",
        "cos(pi/5) - (1 + sqrt(5))/4",
        "cos(pi/7) - cos(2*pi/7) + cos(3*pi/7) - 1/2",
        "sin(12.79*pi/90) - 2*sin(12.79*pi/180)*cos(12.79*pi/180)",
        "cos(1 + pi/3) - cos(1)/2 + sin(1)*sin(pi/3)",
        "sin(sqrt(2))^2 + cos(sqrt(2))^2 - 1",
        "sqrt(5 + 2*sqrt(6)) - sqrt(2) - sqrt(3)",
        "tan(pi/8) - sqrt(2) + 1",
        "1/(pi - 1) - 1/(pi + 1) - 2/(pi^2 - 1)",
        "(8/27)^(-2/3) - 9/4",
    ],
)
def test_an_identity_is_zero_and_its_neighbours_are_not(identity):
    assert number(identity).sign() == 0
    assert number(f"{identity} + 1e-400").sign() == 1
    assert number(f"{identity} - 1e-400").sign() == -1


def test_a_root_is_not_confused_with_its_conjugate():
    """This is zero for the other sign of a square root, so its norm is zero."""
    assert number("(1e-400 * sqrt(3) + cos(pi/5) + 2e-400 * cos(pi/6)) - sin(3*pi/10)").sign() == 1


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-2^2", -4),
        ("2^-1", Fraction(1, 2)),
        ("2**3**2", 512),
        ("007.50e-1", Fraction(3, 4)),
        ("1 - 2 - 3/4/5", Fraction(-23, 20)),
        ("\u22121\u00d7\uff12", -2),
        (2.757, Fraction(2757, 1000)),
    ],
)
def test_numbers_mean_what_was_typed(text, value):
    assert number(text).rational == value


@pytest.mark.parametrize(
    "name",
    "sin cos tan asin acos atan exp log ln log10 sqrt sinh cosh tanh asinh acosh atanh".split(),  # noqa: SIM905
)
def test_functions_agree_with_mpmath(name):
    x = 1.25 if name == "acosh" else 0.25
    value = number(f"{name}(x)", exact(Fraction(x)))
    assert middle(value) == pytest.approx(float(getattr(mpmath, name)(x)), rel=1e-14)


@pytest.mark.parametrize(
    "text",
    [
        *("__import__('os')", "pi.real", "1 2", "()", "sqrt()", "sqrt", "pi(1)", "1//2", "_0", "x"),
        *("9^9^9", "1e999999", "exp(exp(99))", "(" * 199 + "1", "1+" * 999 + "1", "9" * 7000),
        *("sqrt(-1)", "log(0)", "1/(sqrt(2)^2 - 2)", "0^-1", "nan", "", "1\0", "sqrt(*1)", None),
    ],
    ids=lambda text: repr(text)[:20],
)
def test_what_is_no_number_is_refused(text):
    with pytest.raises(InputError):
        number(text)


def test_roots_and_multiplicities_agree_with_flint():
    for seed in seeds(150):
        rng, product = random.Random(seed), fmpz_poly([1])
        while product.degree() < 3:
            product *= fmpz_poly(
                [rng.randint(-2, 2) for _ in range(rng.randint(1, 2))] + [rng.randint(1, 2)]
            )
        found = real_roots(Polynomial(exact(int(c)) for c in product.coeffs()))
        wanted = sorted((float(z.real), n) for z, n in product.complex_roots() if z.imag == 0)
        assert [(middle(x), n) for x, n in found] == [(pytest.approx(x), n) for x, n in wanted], (
            seed
        )


def test_roots_that_nearly_meet_are_told_apart():
    def count(gap):
        return len(real_roots(Polynomial([number(f"pi^2 - {gap}"), number("-2*pi"), ONE])))

    assert [count("1e-200"), count("0"), count("-1e-200")] == [2, 1, 0]


def test_the_rows_are_the_plain_equations_multiplied_out():
    rng = random.Random(0)

    def numbers(size):
        return [exact(fraction(rng)) for _ in range(size)]

    pose = Pose.at(*numbers(2), *map(exact, unit_vector("3/7")), numbers(3), numbers(3))
    a, m, (r, c), none = numbers(2), numbers(2), numbers(2), [ZERO, ZERO]
    products = [dot(m, a), m[0] * a[1] - m[1] * a[0]]
    constant = (r * r - dot(a, a) - dot(m, m)) * HALF
    for dyad, unknowns, factor in (
        (
            Dyad("RR", {"fixed": a, "moving": m, "length": [r]}),
            [constant, *products, *a, *m, ONE],
            -HALF,
        ),
        (Dyad("PR", {"moving": m, "line": [*a, c]}), [c, *products, *a, *none, ZERO], ONE),
        (Dyad("RP", {"fixed": a, "line": [*m, c]}), [c, *products, *none, *m, ZERO], ONE),
    ):
        plain = [(miss * factor).rational for _, miss in Motion([pose], []).residuals(dyad)]
        assert [dot(row, unknowns).rational for row in pose_rows(pose)] == plain[:3]


@pytest.mark.parametrize("sign", ["", "-"])
@pytest.mark.parametrize(
    ("true", "right"), [("0.9994", False), ("0.9996", True), ("1.004", True), ("1.006", False)]
)
def test_text_claims_correct_rounding_on_both_sides_of_a_power_of_ten(sign, true, right):
    assert read_printed(f"{sign}1.00", 3).holds_for(number(sign + true)) == right


def test_cranks_of_arbitrary_rows_agree_with_the_solver():
    """Rows that no poses give reach the rarest shapes, such as an isolated point of a curve."""
    shapes = set()
    for seed in seeds(150):
        rng = random.Random(seed)
        rows = [
            [rng.choice([-1, 0, 0, 0, 1]) for _ in COLUMNS] for _ in range(rng.choice([4, 4, 5]))
        ]
        for n, row in enumerate(rows):
            row[:3] = [int(n == column) for column in range(3)]
        space = null_space([list(map(exact, row)) for row in rows], COLUMNS)
        ours = crank_zeros(space)
        reordered = [[2 * w, mx, my, ax, ay, q, p, k] for k, p, q, ax, ay, mx, my, w in rows]
        theirs = crank_system(list(map(vector, reordered))).zeros()
        times = sorted(multiplicity for _, multiplicity in ours.points)
        assert times == sorted(point.multiplicity for point in theirs.points), seed
        assert ours.dimension == max((c.dimension for c in theirs.components), default=0), seed
        shapes.add((len(space), *times))
    assert {(4, 2), (3, 1, 1), (3, 2)} <= shapes


@pytest.mark.parametrize(
    ("text", "degrees"),
    [("70*sin(pi/2)", 70), ("sin((pi)/6)", 0.5), ("pi*cos(pi/3)", 90), ("cos(0)*(pi)/6", 30)],
)
def test_only_a_pi_outside_every_function_makes_an_angle_radians(text, degrees):
    assert middle(Reader("deg").angle(text)) == pytest.approx(float(mpmath.radians(degrees)))


def test_high_precision_is_paid_for_apart_from_zero_tests():
    def tiny(terms):
        """2**-9000, as the difference of two sums that are too long to expand."""
        root = number("sqrt(2)")
        first, second = (
            sum([root] * terms, start) for start in (exact(Fraction(1, 2**9000)), ZERO)
        )
        return first - second

    with allowance(1):
        spend(100_000)
        assert tiny(20).sign() == 1
        with pytest.raises(UndecidedError, match="--budget"):
            tiny(200).sign()
