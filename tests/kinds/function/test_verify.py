import cmath
import json
import math

import pytest

import algsynth
from tests.verification.helpers import slips, verdicts


def output_of(angle, a, c, b, branch=1, offsets=(0, 0)):
    """A four-bar's output by the law of cosines, with a ground link of 1."""
    diagonal = cmath.rect(a, math.radians(angle + offsets[0])) - 1
    turn = math.acos((b * b + abs(diagonal) ** 2 - c * c) / (2 * b * abs(diagonal)))
    return math.degrees(cmath.phase(diagonal) - branch * turn) - offsets[1]


def sampled(inputs, free=(), offsets=(0, 0), branches=(1,) * 9):
    pairs = [
        {"input": angle, "output": output_of(angle, 0.41, 1.23, 0.87, branch, offsets)}
        for angle, branch in zip(inputs, branches, strict=False)
    ]
    return {"kind": "function", "pairs": pairs, "free": list(free)}


PLANTED = {"input": "0.41000", "coupler": "1.23000", "output": "0.87000"}
THREE = sampled([30, 80, 150])
BOTH = ["input_offset", "output_offset"]
LOG = {
    "kind": "function",
    "function": "log(x)/log(10)",
    "x": [1, 2],
    "input_range": [90, 150],
    "output_range": [15, 75],
}
SLIDER = {
    "kind": "function",
    "linkage": "slider-crank",
    "pairs": [
        {"input": a, "output": math.cos(t) + math.sqrt(9 - (0.5 - math.sin(t)) ** 2)}
        for a in (20, 70, 130)
        for t in [math.radians(a)]
    ],
}
TASKS = {
    "three pairs": THREE,
    "half turn": sampled([30, 80, 150], offsets=(180, 0)),
    "negative ground": THREE | {"ground": -2},
    "four pairs": sampled([30, 80, 150, 190], ["input_offset"], (25, 0)),
    "five pairs": sampled([30, 80, 150, 190, 250], BOTH, (25, -40)),
    "formula": LOG,
    "slider-crank": SLIDER,
}


def one(task, claim, **options):
    (verdict,) = algsynth.verify(task, [claim], **options).claims
    return verdict


@pytest.mark.parametrize(("name", "digits"), [*((name, None) for name in TASKS), ("half turn", 4)])
def test_our_results_are_correct_and_complete(name, digits):
    saved = json.loads(json.dumps(algsynth.solve(TASKS[name], digits=digits).to_dict()))
    result = algsynth.verify(TASKS[name], saved)
    assert saved["linkages"]
    assert verdicts(result) == ["correct"] * saved["count"]
    assert result.complete
    assert [c["defect"] for c in result.to_dict()["claims"]] == [
        k["defect"] for k in saved["linkages"]
    ]


@pytest.mark.parametrize(
    "spelling",
    [{"input": "-0.41000"}, {"input_offset": 180}, {"input_offset": -180}, {"input_offset": "pi"}],
)
def test_a_negative_length_is_a_half_turn(spelling):
    assert one(TASKS["half turn"], PLANTED | spelling).verdict == "correct"


def test_a_wrong_generator_has_its_true_output_error():
    found = one(THREE, PLANTED | {"coupler": "1.25000"})
    errors = [abs(output_of(p["input"], 0.41, 1.25, 0.87) - p["output"]) for p in THREE["pairs"]]
    assert (found.verdict, found.constraint) == ("wrong", "pair")
    assert found.miss == found.error == pytest.approx(max(errors))
    assert found.violations[0].index == errors.index(max(errors))
    assert one(THREE, PLANTED | {"coupler": "1.25000"}, tolerance=1.01 * found.error).match == 0


@pytest.mark.parametrize(
    ("change", "constraint"),
    [
        ({"coupler": "9.000"}, "pair"),
        ({"output": 0}, "length"),
        ({"input_offset": 30}, "input_offset"),
    ],
)
def test_what_is_no_linkage_for_the_task(change, constraint):
    found = one(THREE, PLANTED | change)
    assert (found.verdict, found.constraint) == ("wrong", constraint)


def test_a_defect_is_reported_and_a_false_statement_of_it_is_wrong():
    task = sampled([30, 80, 150], branches=(1, -1, 1))
    assert (one(task, PLANTED).verdict, one(task, PLANTED).defect) == ("correct", "circuit")
    assert one(task, PLANTED | {"defect": None}).constraint == "defect"


@pytest.mark.parametrize(
    ("task", "offsets"),
    [
        (sampled([30]), {}),
        (sampled([30, 80]), {}),
        (sampled([30, 80, 150], ["input_offset"], (25, 0)), {"input_offset": "25.000"}),
        (
            sampled([30, 80, 150], BOTH, (25, -40)),
            {"input_offset": "25.0", "output_offset": "-40.000"},
        ),
    ],
)
def test_family_members(task, offsets):
    cut = PLANTED | {"coupler": "1.2300"}
    claims = [PLANTED | offsets, cut | offsets, PLANTED | offsets | {"coupler": "1.3000"}]
    assert verdicts(algsynth.verify(task, claims)) == ["correct", "duplicate", "wrong"]


def test_a_best_fit_is_judged_over_the_whole_range():
    fitted = algsynth.fit(LOG).linkages[0]
    wrong = one(LOG, fitted)
    assert (wrong.verdict, wrong.error) == ("wrong", pytest.approx(fitted.error, rel=0.01))
    assert one(LOG, fitted, tolerance=1.1 * fitted.error).verdict == "approximate"
    assert one(LOG, fitted, tolerance=0.9 * fitted.error).verdict == "wrong"


@pytest.mark.parametrize(
    ("name", "task", "change"),
    [
        ("half_turn", TASKS["half turn"], {}),
        ("swapped", THREE, {"input": "0.87000", "output": "0.41000"}),
        ("scaled", THREE, {"input": 4.1, "coupler": 12.3, "output": 8.7, "ground": 10}),
        ("angle_unit", TASKS["four pairs"], {"input_offset": math.radians(25)}),
        ("mirrored", TASKS["four pairs"], {"input_offset": -25}),
    ],
)
def test_slips(name, task, change):
    assert slips(one(task, PLANTED | change)) == {name}


def test_a_table_of_generators(tmp_path):
    path = tmp_path / "claims.csv"
    path.write_text("input,coupler,output,input offset (deg)\n0.410,1.230,0.870,25.00\n")
    assert verdicts(algsynth.verify(TASKS["four pairs"], path)) == ["correct"]
    with pytest.raises(algsynth.InputError, match="linkage 1: 'input_offset' is missing"):
        algsynth.verify(TASKS["four pairs"], [PLANTED])


@pytest.mark.parametrize("change", [{"coupler": 1e16}, {"coupler": "1e999"}, {"input": "1e-999"}])
def test_absurd_sizes_are_wrong_and_can_be_drawn(change):
    result = algsynth.verify(THREE, [PLANTED | change])
    assert verdicts(result) == ["wrong"]
    assert result.figure().axes[0].get_xlim()[1] > 1
