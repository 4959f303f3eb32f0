import cmath
import json
import math
import random
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy as sp

import algsynth
from algsynth import analyse, examples
from tests.oracles.branches import BUTTERFLY, TRIAD, disagreement, dyad_chain, meet, scattered

CASES = json.loads((Path(__file__).parents[2] / "data" / "mechanisms.json").read_text())


def drawn(joints, links, **more):
    return {"joints": joints, "links": {k: v.split() for k, v in links.items()}, **more}


SQUARE = {"A0": [0, 0], "A": [0, 1], "B": [3, 2], "B0": [3, 0], "P": [1, 3]}
FOUR_BAR = {"ground": "A0 B0", "crank": "A0 A", "coupler": "A B P", "rocker": "B0 B"}
YOKE = drawn(
    {"O": [0, 0], "A": [2, 0], "Y": [3, 0]},
    {"ground": "O", "crank": "O A", "yoke": "Y"},
    sliders=[
        {"joint": "A", "on": "yoke", "direction": [0, 1]},
        {"link": "yoke", "on": "ground", "direction": [5, 0]},
    ],
)
PEAUCELLIER = drawn(
    {"O": [0, 0], "Q": [1, 0], "A": [2, 0], "B": [3, 1.5], "C": [3, -1.5], "P": [4, 0]},
    {"ground": "O Q", "crank": "Q A"} | {p + q: f"{p} {q}" for p in "OAP" for q in "BC"},
    driver="crank",
)


def path(table, name):
    return np.array([complex(*point) for point in table[name]])


def residual(curve, names, points):
    """The largest value of a polynomial, over the sum of its terms' sizes."""
    terms = sp.lambdify(sp.symbols(names), [sp.sympify(m) for m in curve.monomials], "math")
    rows = np.array([terms(*point) for point in points]) * curve.coefficients
    return (np.abs(rows.sum(axis=1)) / (np.abs(rows).sum(axis=1) + 1e-9)).max()


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_reference_counts(case):
    result = analyse(case["task"], steps=1).to_dict()
    assert result["status"] == "certified"
    assert {key: result[key] for key in case["expected"]} == case["expected"]
    first, *_ = found = result["configurations"]
    assert first["drawn"] and first["joints"] == case["task"]["joints"]
    assert len({str(own["joints"]) for own in found}) == result["assemblies"]
    for own in found:
        for p, q, *_ in case["task"]["links"].values():
            lengths = (math.dist(j[p], j[q]) for j in (own["joints"], first["joints"]))
            assert math.isclose(*lengths, rel_tol=1e-12)


@pytest.mark.parametrize(
    "make",
    [
        lambda rng: dyad_chain(rng, 1, 3e-7),
        lambda rng: dyad_chain(rng, 2, -3e-7),
        lambda rng: dyad_chain(rng, 3, 3e-7),
        lambda rng: scattered(rng, TRIAD),
    ],
)
def test_it_keeps_to_the_branch_of_a_precise_simulation(make):
    task = make(random.Random(5))
    result = analyse(task, steps=8)
    assert result.status == "certified"
    assert disagreement(task, result) < 1e-8


def test_a_double_butterfly_is_counted_and_has_its_polynomial():
    result = analyse(scattered(random.Random(2), BUTTERFLY), output="fork", steps=5)
    assert result.status == "certified" and result.assemblies % 2 == 0
    drawn_at = math.degrees(result.kinematics.directions["fork"])
    halves = np.tan(np.radians([result.inputs, np.subtract(result.angles["fork"], drawn_at)]) / 2)
    assert residual(result.input_output, "u v", halves.T) < 1e-9


@pytest.mark.parametrize("lengths", [(3, 1, 3, 1.5), (8, 5, 8, 9), (1, 0.5, 1.2, 0.8)])
def test_crank_rockers_that_other_programs_lost(lengths):
    ground, crank, coupler, rocker = lengths
    result = analyse({"lengths": lengths}, inputs=range(-400, 800, 37))
    assert (result.fourbar.grashof, result.input_limits) == ("crank-rocker", None)
    pins = [cmath.rect(crank, math.radians(turn)) for turn in result.inputs]
    true = [meet(pin, coupler, ground, rocker, 1) for pin in pins]
    assert (np.abs(path(result.joints, "B") - true) < result.radius).all()
    assert max(result.radius) < 1e-10

    def angle(opposite, first, second):
        return math.degrees(math.acos((first**2 + second**2 - opposite**2) / (2 * first * second)))

    reaches = coupler + crank, coupler - crank
    far, near = (angle(reach, ground, rocker) for reach in reaches)
    lead = abs(angle(rocker, ground, reaches[0]) - angle(rocker, ground, reaches[1]))
    assert result.swing == pytest.approx(far - near, rel=1e-10)
    assert result.time_ratio == pytest.approx((180 + lead) / (180 - lead), rel=1e-9)
    extremes = [angle(ground + way * crank, coupler, rocker) for way in (-1, 1)]
    assert result.transmission_ranges["B"] == pytest.approx(extremes, rel=1e-10)


def test_a_parallelogram_stops_at_its_change_points():
    result = analyse({"lengths": [3, 1, 3, 1]}, inputs=[-91, -90, 45, 89.9999, 90, 91])
    assert result.fourbar.shape == "parallelogram" and "90 degrees" in result.task.reading[0]
    assert [(s.type, s.proved) for s in result.stops] == [("change point", True)] * 2
    assert result.input_limits == pytest.approx((-90, 90), abs=1e-10)
    assert result.angles["rocker"] == pytest.approx([None, 0, 135, 179.9999, 180, None], abs=1e-7)
    assert [v is not None for v in result.velocities["B"]] == [0, 0, 1, 0, 0, 0]


@pytest.mark.parametrize(("gap", "status"), [("10^-9", "certified"), ("10^-14", "partial")])
def test_a_near_miss_is_never_called_a_change_point(gap, status):
    result = analyse({"lengths": [3, 1, 3, f"1 + {gap}"]}, steps=4)
    assert result.status == status
    assert {stop.type for stop in result.stops} == ({"undecided"} if result.reason else set())


def test_dead_centres_are_enclosed():
    result = analyse({"lengths": [4, 3, 3, 3]}, inputs=[118], at=118)
    limit = math.degrees(math.acos(-11 / 24))
    for way, stop in zip((-1, 1), result.stops, strict=True):
        low, high = stop.enclosure
        assert stop.proved and low < way * limit < high < low + 1e-9
    assert result.assemblies == 0 and result.joints["B"] == [None]


def test_a_slider_drives_from_its_dead_centre():
    result = analyse({"lengths": [1, 3]}, driver="B", steps=2)
    assert result.input_limits == pytest.approx((-2, 0), abs=1e-12) and result.assemblies == 1
    assert abs(result.angles["crank"][1]) == pytest.approx(math.degrees(math.acos(1 / 6)))


@pytest.mark.parametrize("task", [examples.load("shaper"), CASES[3]["task"], PEAUCELLIER])
def test_rates_agree_with_differences(task):
    result = analyse(task, inputs=[4.99, 5, 5.01])
    step = math.radians(0.01)
    for name in result.joints:
        before, at, after = path(result.joints, name)
        size = 1 + abs(path(result.velocities, name)[1]) + abs(path(result.accelerations, name)[1])
        assert abs(path(result.velocities, name)[1] - (after - before) / (2 * step)) < 1e-6 * size
        second = (after - 2 * at + before) / step**2
        assert abs(path(result.accelerations, name)[1] - second) < 1e-4 * size
    tables = [
        (result.angles, math.radians(1), result.angular_velocities, result.angular_accelerations),
        (result.travels, 1, result.sliding_velocities, result.sliding_accelerations),
    ]
    for values, unit, first, second in tables:
        for name, (before, at, after) in values.items():
            rates = (after - before) / (2 * step), (after - 2 * at + before) / step**2
            assert (first[name][1], second[name][1]) == pytest.approx(
                np.multiply(rates, unit), rel=1e-4, abs=1e-5
            )


def test_a_scotch_yoke_and_its_load():
    result = analyse(YOKE | {"loads": [{"joint": "Y", "force": [-10, 7]}]}, inputs=[30])
    assert result.travels["yoke on ground"] == pytest.approx([math.sqrt(3) - 2])
    assert result.mechanical_advantage == pytest.approx([-1])
    assert result.driving_torque == pytest.approx([-10])
    assert (result.assemblies, result.swing) == (1, pytest.approx(4))


def test_a_shaper_returns_twice_as_fast():
    result = analyse(examples.load("shaper"), steps=7)
    assert (result.swings["lever"].swing, result.time_ratio) == pytest.approx((60, 2))
    halves = np.tan(np.radians(result.inputs) / 2)
    points = zip(halves, result.travels["ram on ground"], strict=True)
    assert residual(result.input_output, "u v", list(points)[:-1]) < 1e-11


def test_peaucellier_draws_a_line_until_its_rhombus_folds():
    result = analyse(PEAUCELLIER, steps=6)
    assert path(result.joints, "P").real == pytest.approx([4] * 7, abs=1e-9)
    folded = 2 * math.degrees(math.acos((math.hypot(3, 1.5) - math.hypot(1, 1.5)) / 2))
    assert result.input_limits == pytest.approx((-folded, folded))
    assert (result.assemblies, result.infinite_sets) == (4, 2)


def test_a_slide_that_runs_off_is_no_limit():
    slots = [
        {"joint": "A", "on": on, "direction": d} for on, d in (("arm", [0, 1]), ("ground", [1, 0]))
    ]
    task = drawn({"O": [0, 0], "A": [0, 1]}, {"ground": "O", "arm": "O"}, sliders=slots)
    result = analyse(task, inputs=[45])
    assert [(stop.type, stop.proved) for stop in result.stops] == [("unbounded", True)] * 2
    assert result.input_limits == pytest.approx((-90, 90), abs=1e-12)
    assert result.joints["A"][0] == pytest.approx((-1, 1))


SWINGING_BLOCK = drawn(
    SQUARE,
    {"ground": "A0 B0", "crank": "A0 A", "coupler": "A B P"},
    sliders=[{"joint": "B0", "on": "coupler", "direction": [4, -1]}],
)


@pytest.mark.parametrize(
    ("task", "degree", "cognates"),
    [
        (drawn(SQUARE, FOUR_BAR), 6, 2),
        ({"lengths": [4, 3, 3, "sqrt(8)"], "tracer": [1, -2]}, 6, 2),
        ({"lengths": [1, 3, 0.5], "tracer": [1, 1]}, 4, 1),
        (SWINGING_BLOCK, 6, 0),
    ],
)
def test_the_coupler_curve_and_its_cognates(task, degree, cognates):
    result = analyse(task, steps=9)
    curve = result.curves["P"]
    assert len(curve.monomials) == (degree + 1) * (degree + 2) // 2
    assert residual(curve, "x y", result.joints["P"]) < 1e-10
    assert residual(curve, "x y", [(x + 0.1, y) for x, y in result.joints["P"]]) > 1e-5
    assert len(result.cognates) == cognates
    for cognate in result.cognates:
        assert residual(curve, "x y", analyse(cognate, steps=5).joints["P"]) < 1e-9


def test_symbolic_lengths_give_freudensteins_equation():
    task = {"lengths": [3, 1, 3, 1.5], "tracer": [1, 1]}
    result = analyse(task, symbols="all", steps=1)
    a, b, c, d, p, q, u, v, x, y = sp.symbols("a b c d p q u v x y")
    crank, rocker = ((1 + sp.I * t) / (1 - sp.I * t) for t in (u, v))
    gap = (d + c * rocker - a * crank) * (d + c / rocker - a / crank) - b**2
    found = sp.sympify(result.symbolic["input_output"])
    assert sp.cancel(sp.together(gap) * (1 + u**2) * (1 + v**2) / found).is_number
    at = dict(zip((a, b, c, d, p, q), (1, 3, sp.Rational(3, 2), 3, 1, 1), strict=True))
    sextic = sp.Poly(sp.sympify(result.symbolic["P"]).subs(at), x, y)
    exact = zip(result.curves["P"].exact, result.curves["P"].monomials, strict=True)
    assert sextic.monic() == sp.Poly(sum(int(k) * sp.sympify(m) for k, m in exact), x, y).monic()


@pytest.mark.parametrize(
    ("task", "message"),
    [
        (
            {"lengths": [9, 1, 3, 1]},
            "does not close: the ground is 9, and the other lengths add up to 5",
        ),
        ({"lengths": [1, 2, 3]}, "closes only in a line"),
        ({"lengths": [4, 3, 3, 3], "angle": 180}, "A is 7 from B0"),
        ({"lengths": [3, 0, 3, 1]}, "crank: a length must be positive"),
        ({"lengths": [3, 1, 3, 2], "joints": {}}, "'joints' goes with"),
        (drawn(SQUARE, FOUR_BAR | {"coupler": "A P", "rod": "P B"}), "mobility of 2, not 1"),
        (drawn(SQUARE, FOUR_BAR | {"brace": "A0 B"}), "mobility of 0, not 1: it is a structure"),
        (drawn(SQUARE, FOUR_BAR | {"coupler": "A B", "arm": "B P"}), "arm hangs on B alone"),
        (drawn(SQUARE, FOUR_BAR | {"plate": "A B"}), "share the pins A and B"),
        (drawn(SQUARE | {"A": [0, 0]}, FOUR_BAR), "crank has no length"),
        (drawn(SQUARE, FOUR_BAR | {"rocker": "B0 b"}), "unknown joint 'b'"),
        (drawn(SQUARE, FOUR_BAR, driver="coupler"), "choose crank or rocker"),
        (drawn(SQUARE, FOUR_BAR, output="crank"), "moves as the driver does"),
        (drawn(SQUARE | {"Q": [5, 5]}, FOUR_BAR | {"brace": "A0 B", "arm": "P Q"}), "rigid"),
        (examples.load("ankle"), "solve it with --json"),
    ],
)
def test_a_faulty_linkage_is_told_why(task, message):
    with pytest.raises(algsynth.InputError, match=message):
        analyse(task)


def test_a_task_keeps_its_numbers():
    task = algsynth.Task.from_dict({"kind": "mechanism", **YOKE, "inputs": [Fraction(1, 3)]})
    assert algsynth.Task.from_dict(task.to_dict()) == task
