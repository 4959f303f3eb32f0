import random
from types import SimpleNamespace

import numpy as np
import pytest
import sympy as sp
from pytest import approx

from algsynth import InputError
from algsynth.analysis.input_output import four_bar, slider_crank
from algsynth.symbolic import topics
from tests.oracles.generators import both_outputs, wrapped
from tests.support import seeds

TURN = np.arange(-179.95, 180, 0.1)


def reachable(linkage):
    with np.errstate(invalid="ignore"):
        return np.isfinite(both_outputs(linkage, TURN)[0])


def assert_mobility(generator, side, reach):
    assert generator.link_class(side) == ("crank" if reach.all() else "rocker")
    ends = TURN[reach != np.roll(reach, 1)] - 0.05
    assert generator.limit_positions(side) == approx(list(ends), abs=0.051)


@pytest.mark.parametrize("seed", seeds(25))
def test_a_four_bar_against_the_law_of_cosines(seed):
    rng = random.Random(seed)
    a, c, b, d = (round(rng.uniform(1, 2.9), 4) for _ in range(4))
    first, second = rng.randint(-170, 170), rng.randint(-170, 170)
    generator = four_bar(-a, c, b, d, input_offset=first + 180, output_offset=second)
    plain = {"type": "RRRR", "coupler": c, "ground": d}
    linkage = SimpleNamespace(input=a, output=b, input_offset=first, output_offset=second, **plain)
    # A half turn of the plane exchanges the two pivots.
    backwards = SimpleNamespace(
        input=b, output=a, input_offset=second + 180, output_offset=0, **plain
    )
    assert_mobility(generator, "input", reachable(linkage))
    assert_mobility(generator, "output", reachable(backwards))
    angle = rng.choice(TURN[reachable(linkage)].tolist())
    outputs = generator.outputs(angle)
    assert [output.branch for output in outputs] == [1, -1]
    assert [output.value for output in outputs] == approx(
        wrapped(np.array(both_outputs(linkage, angle)))
    )


@pytest.mark.parametrize(("a", "c", "e"), [(1, 3, 0.5), (2, 1, 0.3), (2, 2.5, -1), (1, 0.5, 1.2)])
def test_a_slider_crank_against_geometry(a, c, e):
    generator = slider_crank(a, c, e)
    linkage = SimpleNamespace(type="RRRP", input=a, coupler=c, eccentricity=e, input_offset=0)
    assert_mobility(generator, "input", reachable(linkage))
    angle = TURN[reachable(linkage)][50]
    assert [output.value for output in generator.outputs(angle)] == approx(
        both_outputs(linkage, angle)
    )
    assert generator.limit_positions("output")[-1] == approx(np.sqrt((a + c) ** 2 - e * e))


def test_dead_centres_are_exact():
    # At 90 degrees the diagonal is 5, just as long as the coupler and output link in line.
    generator = four_bar(3, 2, 3, 4)
    assert [(o.branch, o.value) for o in generator.outputs(90)] == [(0, approx(143.130102354))]
    assert [len(generator.outputs(f"90 {sign} 1e-50")) for sign in "-+"] == [2, 0]
    parallelogram = four_bar(1, 2, 1, 2)
    assert (parallelogram.link_class(), parallelogram.limit_positions()) == ("crank", [0, 180])


def test_outputs_to_many_digits():
    (_, output) = four_bar(1, 2, 1, 2, angle_unit="rad").outputs("pi/4", digits=40)
    low, high = map(sp.Rational, output.enclosure)
    assert low < sp.pi / 4 < high < low + sp.Rational(1, 10**39)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: four_bar(1, 1, 1, 4), "cannot be assembled"),
        (lambda: slider_crank(1, 1, 3), "cannot be assembled"),
        (lambda: four_bar(0, 1, 1), "input: a length cannot be zero"),
        (lambda: four_bar(1, 2, 2, 1).outputs(0), "can be anything"),
        (lambda: four_bar(1, 2, 2, 1).link_class("coupler"), "unknown side"),
    ],
)
def test_bad_analyses(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_the_derived_polynomial_is_equation_15_of_hayes_husty_and_pfurner():
    a, b, c, d, u, v = sp.symbols("a b c d u v", real=True)
    printed = (
        (a - b + c + d) * (a - b - c + d) * u**2 * v**2
        + (a + b - c + d) * (a + b + c + d) * u**2
        + (a + b - c - d) * (a + b + c - d) * v**2
        - 8 * a * b * u * v
        + (a - b + c - d) * (a - b - c - d)
    )
    assert sp.expand(topics.derive("input_output").expressions["four_bar"] - printed) == 0
    rows = four_bar(2, 5, 3, 7).polynomial()
    found = sum(int(float(rows[i][j])) * u**i * v**j for i in range(3) for j in range(3))
    assert sp.expand(found - printed.subs({a: 2, b: 3, c: 5, d: 7})) == 0
