import json
import math
import pickle
import random
from fractions import Fraction

import pytest

import algsynth
from algsynth.testing import make_case
from algsynth.verification.matching import match
from tests.support import CASES, case, seeds
from tests.verification.helpers import ANKLE, on_ground, printed, radii, slips, verdicts

TASK, EXACT = ANKLE["task"], ANKLE["expected"]["dyads"]
CRANK = EXACT[0]
RAIL = case("a body point on a rail")
BLOCK = case("body axis through a fixed point")


def one(task, claim, **options):
    (verdict,) = algsynth.verify(task, [claim], **options).claims
    return verdict


@pytest.mark.parametrize("found", CASES, ids=lambda found: found["name"])
def test_our_results_and_those_of_msolve_are_correct_and_complete(found):
    saved = json.loads(json.dumps(algsynth.solve(found["task"], proposals=0).to_dict()))
    for claims in (saved, found["expected"]["dyads"]):
        result = algsynth.verify(found["task"], claims)
        assert verdicts(result) == ["correct"] * len(found["expected"]["dyads"])
        assert (result.status, result.complete, result.any_wrong) == ("certified", True, False)
        json.dumps(result.to_dict(), allow_nan=False)


@pytest.mark.parametrize("digits", [3, 4, 17, 40, 2000])
@pytest.mark.parametrize("found", [ANKLE, RAIL, BLOCK], ids=["RR", "PR", "RP"])
def test_results_with_digits(found, digits):
    result = algsynth.verify(found["task"], algsynth.solve(found["task"], digits=digits))
    assert set(verdicts(result)) == {"correct"}
    assert result.complete
    assert all(claim.digits >= min(digits, 500) - 1 for claim in result.claims)


@pytest.mark.parametrize(
    ("x", "correct"),
    [
        ("-2.801", True),
        ("-2.802", True),
        ("-2.800", False),
        ("-2.803", False),
        ("-2.8", True),
        ("-2.80", True),
        ("-2.8000", False),
        ("-28013e-4", True),
        ("-2.801295812", True),
        ("-2.801295813000000", True),  # within 1e-9 of the task's size
        ("-2.801295821000000", False),
    ],
)
def test_one_unit_of_the_last_digit(x, correct):
    claim = {"fixed": [x, CRANK["fixed"][1]], "moving": CRANK["moving"]}
    assert (one(TASK, claim).verdict == "correct") == correct


def test_digits_right_are_counted_whatever_is_printed():
    claim = {"fixed": [x + 1e-6 for x in CRANK["fixed"]], "moving": CRANK["moving"]}
    found = one(TASK, claim)
    assert (found.verdict, found.digits, found.match) == ("approximate", 7, 0)


def test_a_wrong_claim_has_its_true_error():
    claim = {"fixed": [-2.701, 2.285], "moving": [-5.713, 2.022]}
    lengths = radii(TASK["poses"], claim)
    found = one(TASK, claim)
    assert (found.verdict, found.constraint, found.nearest, found.match) == (
        "wrong",
        "pose",
        0,
        None,
    )
    assert found.error == pytest.approx((max(lengths) - min(lengths)) / 2)
    worst = found.violations[0]
    assert worst.miss == pytest.approx(abs(lengths[worst.index] - sorted(lengths)[2]))
    assert one(TASK, claim, tolerance=found.error * 1.001).verdict == "approximate"
    assert one(TASK, claim, tolerance=found.error * 0.999).verdict == "wrong"


@pytest.mark.parametrize("zero", [0, 0.0])
def test_whole_numbers_do_not_excuse_a_miss(zero):
    assert one(TASK, {"fixed": [zero, zero], "moving": [zero + 1, zero + 1]}).verdict == "wrong"


def test_one_stray_pose_of_many_is_named():
    found = make_case("over-determined", 1)
    task = found.task.to_dict()
    task["poses"][5]["x"] = Fraction(str(task["poses"][5]["x"])) + Fraction(4, 3)
    result = algsynth.verify(task, found.planted)
    assert [(v.constraint, v.index) for v in result.claims[0].violations] == [("pose", 5)]
    assert (result.solutions, result.complete) == ([], True)


@pytest.mark.parametrize(
    ("length", "verdict"), [("2.137", "correct"), ("2.2366", "wrong"), ("-2.137", "wrong")]
)
def test_length_is_part_of_the_claim(length, verdict):
    found = one(TASK, printed(CRANK) | {"length": length})
    assert (found.verdict, found.constraint) == (verdict, "length" if verdict == "wrong" else None)


def test_moving_world():
    world = on_ground(TASK["poses"][0], CRANK["moving"])
    assert one(TASK, {"fixed": CRANK["fixed"], "moving_world": world}).verdict == "correct"
    assert one(TASK, CRANK | {"moving_world": world}).verdict == "correct"
    with pytest.raises(algsynth.InputError, match="dyad 1: moving and moving_world disagree"):
        one(TASK, CRANK | {"moving_world": CRANK["moving"]})


@pytest.mark.parametrize("scale", [1, -1, 1e-7, -3.7e9])
@pytest.mark.parametrize("kind", ["slider", "swinging-block"])
def test_a_line_may_have_any_scale(kind, scale):
    found = make_case(kind, 0)
    dyad = found.result.dyads[-1].to_dict()
    a, b, c = dyad["line"]
    for line, verdict in (((a, b, c), "correct"), ((a, b, c + 0.1), "wrong")):
        claim = one(found.task, dyad | {"line": [f"{scale * x:.5e}" for x in line]})
        assert claim.verdict == verdict
    assert claim.miss == pytest.approx(0.1, abs=1e-3)


@pytest.mark.parametrize("scale", [1, -2, 0.001])
def test_a_line_in_round_numbers(scale):
    poses = [{"x": x, "y": 3, "angle": a} for x, a in [(0, 0), (1, 20), (3, 35), (4, 70), (7, 80)]]
    for line, verdict in (([0, 1, -3], "correct"), ([0, 1, -4], "wrong"), ([1, 1, -3], "wrong")):
        claim = {"moving": ["0.000", "0.000"], "line": [scale * x for x in line]}
        assert one({"poses": poses}, claim).verdict == verdict


@pytest.mark.parametrize(("height", "verdict"), [(3.04, "correct"), (3.4, "wrong")])
def test_a_result_with_one_digit_whose_numbers_are_all_whole(height, verdict):
    """The rail is printed as y = 3, and the body travels 4 along it."""
    poses = [{"x": x, "y": height, "angle": a} for x, a in enumerate([0, 20, 35, 70, 80])]
    result = algsynth.verify({"poses": poses}, algsynth.solve({"poses": poses}, digits=1))
    assert (result.claims[-1].type, verdicts(result)[-1]) == ("PR", verdict)


def test_a_huge_crank_stands_for_a_slider():
    slider = RAIL["expected"]["dyads"][-1]
    a, b, c = slider["line"]
    claim = {"moving": slider["moving"], "fixed": [(1e13 - c) * a + 0.5, (1e13 - c) * b + 0.5]}
    found = one(RAIL["task"], claim, tolerance=1e-9)
    assert (found.verdict, found.match) == ("approximate", 1)


def test_duplicates_and_misses():
    result = algsynth.verify(TASK, [printed(EXACT[1], 2), CRANK, EXACT[1]])
    assert verdicts(result) == ["correct", "correct", "duplicate"]
    assert [claim.match for claim in result.claims] == [1, 0, 1]
    assert (result.claims[2].duplicate_of, result.missed_indices) == (0, [2, 3])
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


def test_a_double_root_is_one_solution_and_a_split_one_is_two():
    for name, last in (("a double root", "duplicate"), ("moved by -1e-40", "correct")):
        task = case(name)["task"]
        dyads = algsynth.solve(task).dyads
        twin = next(
            d
            for d in dyads
            if d.multiplicity == 2 or sum(printed(e) == printed(d) for e in dyads) == 2
        )
        assert verdicts(algsynth.verify(task, [twin] * 3)) == ["correct", last, "duplicate"]


def test_a_coarse_claim_gives_way_to_a_fine_one():
    assert match([[0, 1], [0], [1, 0]]) == {0: 1, 1: 0}


def test_no_claims():
    assert algsynth.verify(TASK, []).missed_indices == [0, 1, 2, 3]
    assert algsynth.verify(case("0 real dyads")["task"], {"dyads": []}).complete


def test_a_type_that_a_constraint_rules_out():
    found = one(case("slider direction given")["task"], CRANK)
    assert (found.verdict, found.constraint, found.miss) == ("wrong", "slider_direction", None)


def test_a_crank_of_no_length_is_wrong():
    poses = [{"x": 0, "y": 0, "angle": angle} for angle in (0, 20, 50, 70, 100)]
    found = one({"poses": poses}, {"fixed": ["0.00", "0.00"], "moving": ["0.00", "0.00"]})
    assert (found.verdict, found.constraint) == ("wrong", "length")


def test_two_slides():
    result = algsynth.verify(case("pure translation")["task"], [{"type": "PP"}] * 2)
    assert verdicts(result) == ["correct", "duplicate"]
    assert one(TASK, {"type": "PP"}).constraint == "pose"


@pytest.mark.parametrize("seed", seeds(12))
def test_the_dyad_of_an_unrounded_task_is_never_wrong(seed):
    kinds = ["crank", "slider", "swinging-block", "acceleration", "near-slider", "far-from-origin"]
    found = make_case(kinds[seed % 6], seed)
    rng = random.Random(seed)
    shown = f"{{:.{rng.randint(2, 6)}f}}".format
    poses = []
    for pose, (x, y, angle) in zip(found.task.poses, found.poses, strict=True):
        rates = {key: getattr(pose, key) for key in ("velocity", "acceleration")}
        poses.append(
            {"x": shown(x), "y": shown(y), "angle": shown(math.degrees(angle))}
            | {key: [shown(float(v)) for v in rate] for key, rate in rates.items() if rate}
        )
    assert one({"poses": poses}, found.planted[0]).verdict in ("approximate", "correct")


def test_an_undecided_task_still_shows_what_is_wrong():
    poses = [{"x": k, "y": "0", "angle": 17 * k * k} for k in range(5)]
    poses[2]["y"] = "exp(1)*exp(1) - exp(2)"
    slider = {"moving": [0, 0], "line": [0, 1, 0]}
    result = algsynth.verify({"poses": poses}, [slider, CRANK], budget=1)
    assert (result.status, result.complete, result.missed) == ("undecided", None, [])
    assert verdicts(result) == ["undecided", "wrong"]


def _retyped(change):
    return {"poses": [pose | {"angle": change(pose["angle"])} for pose in TASK["poses"]]}


SLIPS = [
    ("swapped", lambda: {"fixed": CRANK["moving"], "moving": CRANK["fixed"]}),
    ("frame", lambda: CRANK | {"moving": on_ground(TASK["poses"][0], CRANK["moving"])}),
    ("frame", lambda: CRANK | {"moving": on_ground(TASK["poses"][3], CRANK["moving"])}),
    ("frame", lambda: {"fixed": CRANK["fixed"], "moving_world": CRANK["moving"]}),
    ("mirrored", lambda: {key: [CRANK[key][0], -CRANK[key][1]] for key in ("fixed", "moving")}),
    ("length", lambda: CRANK | {"length": 2 * CRANK["length"]}),
    ("angle_unit", lambda: algsynth.solve(TASK | {"angle_unit": "rad"}).dyads[0]),
    ("clockwise", lambda: algsynth.solve(_retyped(lambda angle: -angle)).dyads[0]),
]


@pytest.mark.parametrize(("name", "claim"), SLIPS)
def test_slips(name, claim):
    found = one(TASK, claim())
    assert (found.verdict, slips(found)) == ("wrong", {name})


def test_a_slider_given_for_a_swinging_block():
    block = BLOCK["expected"]["dyads"][-1]
    found = one(BLOCK["task"], {"moving": block["fixed"], "line": block["line"]})
    assert "swapped" in slips(found)
