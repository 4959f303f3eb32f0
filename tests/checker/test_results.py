"""`algsynth check`: true results are proved, doctored ones refuted, and the rest named."""

import json
import random
from functools import cache

import pytest

import algsynth
from algsynth import examples
from algsynth.checker.motion import answer
from algsynth.errors import UndecidedError
from tests.checker.support import (
    at,
    changed,
    doctored,
    grid_function_task,
    grid_task,
    leaves,
    matching_enclosure,
    saved,
    with_another_digit,
)
from tests.support import CASES, case, seeds

FUNCTIONS = ("hayes", "five-pairs", "log10", "slider-crank-pairs")
DOCTORED = (
    "five-pairs",
    "6.2",
    "slider direction",
    "rail, radians",
    "a double root",
    "trammel",
    "-1e-40",
)


@cache
def result_of(name, **options):
    """Shared between tests, which change only copies."""
    task = examples.load(name) if name in examples.names() else case(name)["task"]
    return saved(task, **options)


def verdicts(result, verdict):
    return [(f.key, f.index) for f in algsynth.check(result).findings if f.verdict == verdict]


@cache
def consistent_in(name):
    return verdicts(result_of(name), "consistent")


def assert_proved(result):
    report = algsynth.check(result)
    assert report.status == "proved", [f for f in report.findings if f.verdict != "proved"]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_every_reference_case_is_proved(case):
    assert_proved(saved(case["task"], proposals=0))


@pytest.mark.parametrize("name", ["ankle", "mirror", "a double root", "trammel", *FUNCTIONS])
@pytest.mark.parametrize("digits", [1, 40])
def test_results_with_digits_are_proved(name, digits):
    assert_proved(result_of(name, digits=digits))


def test_the_last_of_ten_thousand_digits_is_checked():
    result = result_of("moving pivot given", digits=10_000)
    assert_proved(result)
    path = ("dyads", 0, "length")
    other = with_another_digit(at(result, path), random.Random(0), -1)
    assert verdicts(changed(result, path, other), "wrong") == [("dyads", 0), ("dyads", None)]


@pytest.mark.parametrize("scale", ["1e-400", "1e400"])
def test_numbers_beyond_a_float_are_proved(scale):
    poses = case("ankle")["task"]["poses"]
    scaled = [p | {key: f"{p[key]}*{scale}" for key in "xy"} for p in poses]
    result = saved({"poses": scaled}, digits=5)
    assert result["count"] == 4
    assert_proved(result)


def test_seeded_motion_tasks_are_proved():
    for seed in seeds(32):
        result = saved(grid_task(seed), proposals=0)
        assert algsynth.check(result).status == "proved", seed


def test_seeded_function_tasks_have_their_count_proved():
    for seed in seeds(16):
        result = saved(grid_function_task(seed), budget=5)
        if result["status"] == "certified":
            report = algsynth.check(result)
            assert {f.key for f in report.findings if f.verdict == "unproved"} <= {"families"}
            assert report.status != "wrong", seed


@pytest.mark.parametrize(
    ("name", "digits"),
    [*((name, None) for name in DOCTORED), ("landing-gear", 25), ("trammel", 25), ("hayes", 25)],
)
def test_every_doctoring_is_refuted(name, digits):
    result = {
        k: v
        for k, v in result_of(name, digits=digits).items()
        if k not in ("fourbars", "proposals")
    }
    assert_proved(result)
    for what, copy in doctored(result, random.Random(name)):
        assert algsynth.check(copy).status == "wrong", what


def test_each_digit_of_a_number_counts_even_with_its_enclosure_made_to_match():
    result, rng = result_of("fixed pivot given", digits=20), random.Random(0)
    for place in range(20):
        other = with_another_digit(result["dyads"][0]["length"], rng, place)
        copy = changed(result, ("dyads", 0, "length"), other)
        copy["dyads"][0]["enclosures"]["length"] = matching_enclosure(other, 20)
        assert algsynth.check(copy).status == "wrong"


@pytest.mark.parametrize("name", ["6.2", "6.4", "hayes"])
def test_any_number_of_the_task_counts(name):
    result = result_of(name)
    numbers = [(path, x) for path, x in leaves(result["task"], ("task",)) if path[1].endswith("s")]
    for path, number in numbers:
        if path[-1] != "type":
            copy = changed(result, path, f"{number} + 1e-9")
            assert algsynth.check(copy).status == "wrong", path
    assert len(numbers) >= 6


def test_a_task_nudged_off_its_degeneracy_loses_its_slider():
    result = result_of("rail, decimal")
    copy = changed(result, ("task", "poses", 4, "y"), "-0.79 + 1e-60")
    assert ("dyads", 3) in verdicts(copy, "wrong")


def test_a_complex_pair_cannot_pass_for_a_double_root():
    tangent, missed = result_of("a double root"), result_of("+1e-40")
    assert ("dyads", 0) in verdicts(tangent | {"task": missed["task"]}, "wrong")


def test_the_certificate_is_not_needed_and_not_believed():
    result = result_of("landing-gear")
    assert_proved({key: value for key, value in result.items() if key != "certificate"})
    none_real = changed(result, ("certificate", "complex"), 4)
    assert verdicts(none_real, "wrong") == [("certificate", None)]
    assert ("count", None) in verdicts(none_real | {"dyads": [], "count": 0}, "wrong")


@pytest.mark.parametrize(
    ("name", "accounted"),
    [
        ("landing-gear", "2 real RR, 2 complex"),
        ("no-real-dyad", "4 complex"),
        ("ankle-pivot-line", "3 real RR, 1 at infinity"),
    ],
)
def test_all_four_roots_are_accounted_for(name, accounted):
    (count,) = (f for f in algsynth.check(result_of(name)).findings if f.key == "count")
    assert f"the 4 roots are {accounted}" in count.detail


@pytest.mark.parametrize(
    ("name", "path", "value"),
    [
        ("ankle", ("fourbars", 0, "lengths", "ground"), 1.5),
        ("ankle", ("fourbars", 0, "dyads"), [0, 4]),
        ("ankle", ("fourbars", 0, "type"), "RRRP"),
        ("ankle", ("fourbars",), []),
        ("ankle-four-poses", ("families", 0, "samples", 1, "type"), "PR"),
        ("ankle-four-poses", ("task", "poses", 1, "x"), 1.34),
        ("ankle-four-poses", ("proposals", 0, "fourbar", "lengths", "coupler"), 1.5),
        ("ankle-four-poses", ("poles", 0, "body", 0), 1.5),
        ("log10", ("precision_points", 0, "x"), 1.07),
    ],
)
def test_cheap_tests_refute_what_is_outside_the_proof(name, path, value):
    result = result_of(name)
    key = "families.samples" if path[0] in ("families", "task") else path[0]
    assert (key, None) in consistent_in(name)
    assert (key, None) in verdicts(changed(result, path, value), "wrong")


def test_the_two_burmester_curves_cannot_be_swapped():
    result = result_of("ankle-four-poses")
    copy = result | {"centre_point_curve": result["circle_point_curve"]}
    assert verdicts(copy, "wrong") == [("centre_point_curve", None)]


@pytest.mark.parametrize(
    "path",
    [("polynomial", "coefficients", 2), ("dyads", 1, "minimal_polynomials", "length", 2)],
)
def test_a_digit_of_an_exact_polynomial_counts(path):
    result = result_of("rational rotations", exact=True)
    assert_proved(result)
    other = with_another_digit(at(result, path), random.Random(0), -1)
    assert len(verdicts(changed(result, path, other), "wrong")) == 1


def test_what_is_outside_the_scope_is_named_and_changes_nothing():
    copy = changed(result_of("ankle"), ("certificate", "method"), "invented")
    report = algsynth.check(copy | {"tolerance": {"count": 9}})
    assert report.exit_status == 0
    assert {"certificate.method", "tolerance"} <= set(report.not_examined)


def test_what_is_beyond_the_checker_is_named_yet_can_still_be_refuted(monkeypatch):
    def give_up(space):
        raise UndecidedError("too hard")

    monkeypatch.setattr(answer, "crank_zeros", give_up)
    result = result_of("a body point on a rail")
    assert algsynth.check(result).exit_status == 3
    assert verdicts(result, "unproved") == [
        ("dyads", 0),
        ("count", None),
        ("families", None),
        ("rejected", None),
    ]
    assert ("dyads", 1) in verdicts(result, "proved")
    moved = changed(result, ("task", "poses", 0, "x"), 0.3427)
    assert ("dyads", 0) in verdicts(moved, "wrong")


def test_a_zero_that_no_identity_shows_is_not_assumed():
    result = result_of("rail, decimal")
    copy = changed(result, ("task", "poses", 4, "y"), "-0.79 + log(6) - log(2) - log(3)")
    assert algsynth.check(copy).status == "undecided"


@pytest.mark.parametrize(
    "change",
    [
        {"status": "undecided"},
        {"status": "approximate"},
        {"kind": "sixbar", "task": {"kind": "sixbar"}},
        {"kind": "series", "task": {"kind": "series"}},
    ],
)
def test_results_with_no_proof_to_redo_exit_3(change):
    result = result_of("ankle") | change
    assert algsynth.check(result).exit_status == 3
    assert ("dyads", None) in verdicts(result, "unproved")
    assert not verdicts(result, "proved")


@pytest.mark.parametrize("name", ["6.2", "trammel", "log10"])
def test_nonsense_anywhere_ends_in_a_verdict_or_a_message(name):
    result, rng = result_of(name), random.Random(name)
    paths = sorted({path[:n] for path, _ in leaves(result) for n in range(1, 6)}, key=str)
    nonsense = [None, True, [], {}, "", "1e999999999999", -1, 10**5000, float("nan"), [[]], "\x1b"]
    for _ in seeds(16):
        try:
            report = algsynth.check(changed(result, rng.choice(paths), rng.choice(nonsense)))
        except algsynth.InputError as error:
            assert str(error).isprintable()
        else:
            assert json.loads(json.dumps(report.to_dict()))["status"] == report.status


@pytest.mark.parametrize(
    ("outputs", "status"), [([0, 0, 1], "proved"), ([0, 0, 0, 0, 1], "undecided")]
)
def test_a_family_is_not_confused_with_links_of_no_length(outputs, status):
    pairs = [{"u": u, "v": v} for u, v in zip([2, 1, 3, -2, 5], outputs, strict=False)]
    result = saved({"kind": "function", "free": ["output_offset"], "pairs": pairs})
    assert bool(result["families"]) == (status == "proved")
    assert algsynth.check(result).status == status
    invented = [] if result["families"] else [{"type": "RRRR", "dimension": 1, "samples": []}]
    assert algsynth.check(result | {"families": invented}).status != "proved"


def test_the_node_of_the_curve_of_two_poses_with_velocities_needs_no_exact_test():
    poses = [
        {"x": 0, "y": 1, "angle": -78.18, "velocity": [4, 4, -1]},
        {"x": -1, "y": 4, "angle": 54.51, "velocity": [3, 1, 1]},
    ]
    assert algsynth.check(saved({"poses": poses}, proposals=0), budget=1).status == "proved"


def test_the_verdicts_of_verify_are_no_result_to_check():
    verdicts = algsynth.verify(examples.load("ankle"), []).to_dict()
    with pytest.raises(algsynth.InputError, match="verdicts of `verify`"):
        algsynth.check(verdicts)


@pytest.mark.parametrize("function", ["sinh(x)", "tanh(x)", "atan(x)", "asin(x)", "asinh(x)"])
def test_an_odd_function_on_symmetric_ranges_is_proved(function):
    ranges = {"x": [-1, 1], "input_range": [-45, 45], "output_range": [-30, 30]}
    result = saved({"kind": "function", "function": function, **ranges})
    assert_proved(result)
    nudged = changed(result, ("task", "function"), f"{function} + 1e-30*x^2")
    assert ("count", None) in verdicts(nudged, "wrong")


def test_a_family_with_more_digits_than_python_prints_of_an_integer_is_proved():
    assert_proved(saved({"poses": case("ankle")["task"]["poses"][:3]}, digits=4400, proposals=0))


def test_a_timed_stop_may_repeat():
    points, turns = [[0, 0], [1, 2], [3, 3], [4, 1], [2, -1]], [0, 80, 150, 220, 290]
    task = {"kind": "path", "points": [*points, points[0]], "rotations": [*turns, 360]}
    saved = algsynth.solve(algsynth.Task.from_dict(task)).to_dict()
    assert algsynth.check(saved, budget=5).status == "proved"
    fewer = {"count": 1, "mechanisms": saved["mechanisms"][:1]}
    assert algsynth.check(saved | fewer, budget=5).status == "wrong"
