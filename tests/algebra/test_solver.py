import doctest
import importlib
import json
import pickle
import pkgutil
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from math import prod

import mpmath
import pytest
from flint import fmpq

import algsynth.algebra
from algsynth.algebra.fields import number_field
from algsynth.algebra.multivariate import constant, variables
from algsynth.algebra.solver import Assumption, solve
from algsynth.algebra.system import System
from algsynth.errors import InputError, UndecidedError
from algsynth.exact.context import Meter, work_budget
from algsynth.exact.functions import DEGREE, PI, cos_sin, sqrt, surd
from algsynth.exact.real import Real
from algsynth.exact.rounding import rounded
from tests.oracles import singular, systems

x, y, z, w = variables(4)
TINY = fmpq(1, 10**60)


def floats(solution):
    return [tuple(map(float, root.point)) for root in solution.roots]


def platform(first_pivot=(-6, -7)):
    """Three legs, with z and w as the cosine and sine of the platform's angle."""
    legs = [((3, -5), first_pivot, 12), ((1, 6), (-5, 8), 10), ((2, 8), (-4, -2), 6)]
    return [z * z + w * w - 1] + [
        (x + z * a - w * b - p) ** 2 + (y + w * a + z * b - q) ** 2 - length**2
        for (a, b), (p, q), length in legs
    ]


# The project's reference cases for systems, whose roots were found before this solver was written.
REFERENCE = {
    "a platform on three legs": (
        System(platform(), 4),
        [
            (-16.359695417793617, -3.1784350229001856, 0.69594483233136, -0.7180952515866369),
            (-3.4465838223398055, 4.174624598564688, -0.5682217843072681, -0.8228754485574743),
            (-1.7810619652217101, -2.3669726286626163, -0.03799953104404076, 0.9992777570027429),
            (1.1640477516474041, -6.4868417309428565, 0.954497348003019, 0.2982194035524914),
        ],
    ),
    "a double root": (System([x * x + y * y - 25, 3 * x + 4 * y - 25], 2), [(3, 4)]),
    "roots lost to infinity": (
        System([x * y - 1, x * z - 2, x * x + y + z - 7 * x], 3),
        [
            (-0.6271611754458695, -1.5944864560359102, -3.1889729120718204),
            (0.6894907153041732, 1.450345853546184, 2.900691707092368),
            (6.937670460141696, 0.14414060248972618, 0.28828120497945237),
        ],
    ),
    "more equations than unknowns": (
        System([x * x - 2, y * y - 8, x * y - 4], 2),
        [(-1.4142135623730951, -2.8284271247461903), (1.4142135623730951, 2.8284271247461903)],
    ),
    "no real root": (System([x * x + y * y - 1, x + y - 2], 2), []),
}


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize("name", REFERENCE)
def test_reference_cases(name, method):
    system, expected = REFERENCE[name]
    solution = solve(system, method=method)
    assert (solution.status, solution.count) == ("certified", len(expected))
    assert floats(solution) == [pytest.approx(point, rel=1e-15) for point in expected]


@pytest.mark.parametrize(
    "module", [*pkgutil.iter_modules(algsynth.algebra.__path__)], ids=lambda m: m.name
)
def test_examples_in_docstrings(module):
    assert not doctest.testmod(importlib.import_module(f"algsynth.algebra.{module.name}")).failed


@pytest.mark.skipif(not singular.is_installed(), reason="needs Singular")
def test_seeded_systems_agree_with_singular():
    with systems.start_singular() as running:
        for seed in range(1, 29, 2):
            _, system, equations, relation = systems.make(seed)
            if system.size < 4:
                solution = solve(system)
                oracle = systems.Oracle(running, system.size, equations, relation)
                assert systems.disagreement(solution, oracle) is None, seed
                assert solution.status == "certified" or oracle.dimension > 0, seed


@pytest.mark.skipif(not singular.is_installed(), reason="needs Singular")
def test_the_comparison_notices_wrong_answers():
    equations = [x * x * (x - 1), y - x]
    right = solve(System(equations, 2))
    double, simple = right.roots
    moved = simple._replace(point=(Real(1), Real(1 + TINY)))
    with systems.start_singular() as running:
        oracle = systems.Oracle(running, 2, equations, "w - 1")
        assert systems.disagreement(right, oracle) is None
        for roots in (
            [simple],
            [simple] * 2,
            [double, moved],
            [double._replace(multiplicity=1), simple],
        ):
            assert systems.disagreement(replace(right, roots=roots), oracle)


@pytest.mark.parametrize(("gap", "multiplicities"), [(TINY, [1, 1]), (0, [2]), (-TINY, [])])
def test_a_tangency_is_told_from_its_neighbours(gap, multiplicities):
    solution = solve(System([x * x + y * y - 25 - gap, 3 * x + 4 * y - 25], 2))
    assert solution.status == "certified"
    assert [root.multiplicity for root in solution.roots] == multiplicities


def test_a_cluster_that_floats_miss_needs_no_elimination():
    system = System([x * x + y * y - 25 - fmpq(1, 10**24), 3 * x + 4 * y - 25], 2)
    solution = pickle.loads(pickle.dumps(solve(system, method="numeric")))
    offsets = [float((root.point[0] - 3) * 10**13) for root in solution.roots]
    assert (solution.status, offsets) == ("certified", [pytest.approx(-8), pytest.approx(8)])


def test_multiplicity_that_no_single_form_shows():
    solution = solve(System([x * x * (x - 1), y**3], 2))
    assert [(root.point, root.multiplicity) for root in solution.roots] == [
        ((0, 0), 6),
        ((1, 0), 3),
    ]


def test_roots_that_the_first_form_confuses():
    solution = solve(System([x * (x - 3) * (x + 3), y * (y - 1) * (y + 1)], 2), method="exact")
    assert solution.certificate()["form"] != [1, -3]
    assert floats(solution) == [(a, b) for a in (-3, 0, 3) for b in (-1, 0, 1)]


@pytest.mark.parametrize(
    ("equations", "size", "dimension", "isolated"),
    [
        ([x, 2 * x], 2, 1, []),  # its Bezout bound is zero
        ([], 2, 2, []),
        ([x * x + y * y], 3, 2, []),
        ([y * y - x**3], 2, 1, []),
        ([y - x * x, z - x * y, x * z - y * y], 3, 1, []),
        ([(x - 100) ** 2 + y * y - TINY], 2, 1, []),
        ([x * x + y * y - PI], 2, 1, []),
        ([x * (x - 1), x * (y - 2)], 2, 1, [(1, 2)]),
        ([(x + y) * (x + 10**20 * y - 1), (x + y) * y], 2, 1, [(1, 0)]),
        ([x * (x - 1) ** 2, x * y, x * (x - 1) * y], 2, 1, [(1, 0)]),
        ([(y - 1) * (x * x - 1), (y - 1) * (y - x)], 2, 1, [(-1, -1)]),  # (1, 1) is on the line
    ],
)
def test_an_infinite_set_has_no_count(equations, size, dimension, isolated):
    solution = solve(System(equations, size))
    assert (solution.status, solution.count, solution.is_infinite) == ("partial", None, True)
    assert (solution.dimension, floats(solution)) == (dimension, isolated)
    assert f"dimension {dimension}" in solution.reason


@pytest.mark.parametrize(
    ("equation", "points"),
    [
        (x * x + y * y + 1, []),
        ((x - 1) ** 2 + y * y, [(1, 0)]),
        ((x * x - 1) ** 2 + y * y, [(-1, 0), (1, 0)]),
        ((x * x + y * y) * (x * x + 2 * y * y), [(0, 0)]),
    ],
)
def test_a_complex_curve_with_few_real_points(equation, points):
    solution = solve(System([equation], 2))
    assert (solution.status, solution.dimension, floats(solution)) == ("certified", 1, points)


@pytest.mark.parametrize("equations", [[constant(1), x], [x - PI, x - 3, y], [x * y - 1, x]])
def test_contradictions(equations):
    solution = solve(System(equations, 2))
    assert (solution.status, solution.count, solution.dimension) == ("certified", 0, -1)


@pytest.mark.parametrize("angle", [30 * DEGREE, 37 * DEGREE, Real(1)], ids=["30", "37", "radian"])
def test_tangency_at_an_irrational_point(angle):
    cos, sin = cos_sin(angle)
    for gap, count in ((0, 1), (TINY, 0), (-TINY, 2)):
        solution = solve(System([x * x + y * y - 4, x * cos + y * sin - 2 - gap], 2))
        assert floats(solution) == [pytest.approx((2 * float(cos), 2 * float(sin)))] * count
        assert solution.status == "certified"


def test_the_sign_of_a_square_root_is_kept():
    for sign in (1, -1):
        solution = solve(System([x * x - 2, y * y - 3, x * y - surd(Real(6)) * sign], 2))
        assert [a * b for a, b in floats(solution)] == [pytest.approx(sign * 6**0.5)] * 2
    nested = sqrt(1 + surd(Real(2)))
    (root,) = solve(System([(x - nested) ** 2, x * y - 1], 2)).roots
    assert (root.point[0] == nested, root.multiplicity) == (True, 2)


def test_a_square_root_joins_a_large_field():
    (cos, sin), root = cos_sin(37 * DEGREE), surd(Real(3))
    field = number_field([cos, sin, root], 48, Meter())
    assert (field.image(cos * cos + sin * sin), field.image(root * root)) == (1, 3)


def test_only_a_square_system_has_a_limit_on_paths():
    solution = solve(System([x**20 - y, y**20 - z, z**20 - x, x - 1], 3))
    assert (solution.status, floats(solution)) == ("certified", [(1, 1, 1)])


def test_roots_at_infinity_with_transcendental_coefficients():
    """The pivot is within 1e-5 of the reference's."""
    solution = solve(System(platform((PI * Real(fmpq(-678, 355)), -7)), 4))
    assert (solution.status, solution.complex_count) == ("certified", 6)
    expected = REFERENCE["a platform on three legs"][1]
    assert floats(solution) == [pytest.approx(point, abs=1e-4) for point in expected]


def test_a_coefficient_that_is_zero_in_disguise():
    cos, sin = cos_sin(37 * DEGREE)
    assert floats(solve(System([x * x * (cos * cos + sin * sin - 1) + x - 2], 1))) == [(2,)]


@pytest.mark.parametrize("method", ["numeric", "exact"])
@pytest.mark.parametrize("second", [y * (x + 5), x * x + 2 * y * y + y - 2], ids=["axis", "conic"])
def test_digits_and_exact_zeros(second, method):
    solution = solve(System([x * x + y * y + x * y - 2, second], 2), method=method)
    a, b = next(root.point for root in solution.roots if 1.41 < float(root.point[0]) < 1.42)
    with mpmath.workdps(1100):
        assert abs(rounded(a, 1000) - mpmath.sqrt(2)) < mpmath.mpf(10) ** -1000
    assert b.rational == 0


@pytest.mark.parametrize("power", [60, 400])
def test_a_tiny_coordinate_is_not_zero(power):
    tiny = fmpq(1, 10**power)
    root = solve(System([x * x - 2 + y, x * y + x * x - 2 + y - tiny], 2)).roots[-1]
    assert float(root.point[1] / Real(tiny)) == pytest.approx(0.5**0.5)


def test_close_coordinates_are_not_taken_for_equal():
    a, b = solve(System([x * x - 2, y * y - 2 - fmpq(1, 10**500)], 2)).roots[-1].point
    assert a < b


def test_equal_coordinates_need_the_exact_method():
    system = System([x * x - 2, y * y - 2], 2)
    a, b = solve(system, method="exact").roots[-1].point
    assert a == b
    a, b = solve(system).roots[-1].point
    with work_budget(2), pytest.raises(UndecidedError):
        (a - b).sign()


def test_sizes_that_no_float_holds():
    solution = solve(System([x * x - 4 * 10**900, x * y - 1], 2), method="numeric")
    assert [float(root.point[0] / 10**450) for root in solution.roots] == [-2, 2]
    assert solution.status == "certified"


def test_what_is_not_proved_complete_has_no_count():
    system = System(platform(), 4)
    with work_budget(0):
        starved = solve(system)
    for solution in (starved, solve(system, method="numeric")):
        assert (solution.status, solution.count, solution.at_least) == ("partial", None, 4)
        assert solution.reason.startswith("of at most") and "the proof has 6;" in solution.reason
    assert solve(REFERENCE["a double root"][0], method="numeric").status == "undecided"


def test_guesses_and_assumptions():
    system = System([x**3 - x], 1)
    assumed = solve(system, guesses=[[1.0], [1.0001], [-1.0]], assume=Assumption(2, "a paper"))
    assert (assumed.status, assumed.count) == ("conditional", 2)
    assert assumed.certificate()["assumes"] == "a paper"
    repeated = solve(system, guesses=[[1.0], [1.0], [1.0 + 1e-15], [float("nan")]])
    assert (repeated.status, floats(repeated)) == ("certified", [(-1,), (0,), (1,)])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: solve(System(variables(17), 17)), "17 unknowns; the limit is 16"),
        (lambda: solve(System([x - k for k in range(65)], 1)), "65 equations"),
        (lambda: solve(System([x**20 - y, y**20 - z, z**20 - x], 3)), "8000 paths"),
        (lambda: (x + y) ** 10**9, "the limit is 100"),
        (lambda: sum(variables(16)) ** 16, "too large"),
        (lambda: System([x], ["a", "a"]), "same name"),
    ],
)
def test_limits(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_floats_are_refused():
    with pytest.raises(TypeError):
        x * 0.1


def test_a_bezout_certificate_needs_only_fractions():
    certificate = json.loads(json.dumps(solve(System([x**3 - 8], 1)).certificate()))
    assert (certificate["bound"], certificate["groups"], certificate["degrees"]) == (
        3,
        [[0]],
        [[3]],
    )
    real = sorted([[*map(Fraction, box["real"][0])] for box in certificate["boxes"]])
    imag = sorted(
        [[*map(Fraction, box["imag"][0])] for box in certificate["boxes"] if "imag" in box]
    )
    assert [low < at < high for (low, high), at in zip(real, (-1, -1, 2), strict=True)] == [
        True
    ] * 3
    assert imag[0] == [-imag[1][1], -imag[1][0]]
    assert imag[1][0] ** 2 < 3 < imag[1][1] ** 2


def test_an_eliminant_certificate_gives_the_roots():
    system = System([prod(x - k for k in (1, 1, 2)), x * y - 1], 2)
    certificate = json.loads(json.dumps(solve(system).certificate()))

    def value(falling, t):
        return sum(Fraction(c) * t**k for k, c in enumerate(reversed(falling)))

    roots = {}
    for factor in certificate["factors"]:
        t = -Fraction(factor["polynomial"][1]) / Fraction(factor["polynomial"][0])
        below = value(certificate["denominator"], t)
        roots[tuple(value(p, t) / below for p in certificate["numerators"])] = factor[
            "multiplicity"
        ]
    assert roots == {(1, 1): 2, (2, Fraction(1, 2)): 1}


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_solutions_repeat_and_pickle(method):
    system = System([x**3 - y - 1, y * y - x - 3], 2)
    first, second = solve(system, method=method), solve(System(system.equations, 2), method=method)
    assert first.certificate() == second.certificate()
    copy = pickle.loads(pickle.dumps(first))
    assert (
        abs(rounded(copy.roots[0].point[0], 90) / rounded(first.roots[0].point[0], 90) - 1) < 1e-80
    )


def test_elimination_loads_no_numpy():
    code = (
        "import sys; from algsynth.algebra import multivariate as m, solver, system;"
        "x, = m.variables(1); solver.solve(system.System([x * x - 2], 1), method='exact');"
        "assert not {'numpy', 'sympy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
