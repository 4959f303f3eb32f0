import json

import pytest

import algsynth
from tests.support import CASES, dimensions


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_agrees_with_msolve(case):
    result = algsynth.solve(case["task"])
    expected = case["expected"]
    assert result.status == "certified"
    assert result.count == len(expected["dyads"])
    assert {family.type for family in result.families} - {"PP"} == set(expected["families"])
    unmatched = [(dyad.type, dimensions(dyad)) for dyad in result.dyads]
    for wanted in expected["dyads"]:
        match = wanted["type"], pytest.approx(dimensions(wanted), rel=1e-12, abs=1e-300)
        assert match in unmatched
        unmatched.remove(match)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_a_saved_result_holds_its_task_exactly(case):
    task = algsynth.Task.from_dict(case["task"])
    saved = json.loads(json.dumps(algsynth.solve(task).to_dict(), allow_nan=False))
    assert (saved["format"], saved["kind"]) == (1, "motion")
    assert algsynth.Task.from_dict(saved["task"]) == task
