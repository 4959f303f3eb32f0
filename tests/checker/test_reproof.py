"""The generic re-proof of the engine's certificates."""

import copy
from fractions import Fraction

import pytest

from algsynth.algebra import multivariate as engine
from algsynth.algebra.solver import Assumption, solve
from algsynth.algebra.system import System
from algsynth.checker.arithmetic import multivariate
from algsynth.checker.arithmetic.number import exact
from algsynth.checker.findings import Audit
from algsynth.checker.matching import Measures
from algsynth.checker.reproof import judge_solutions, reprove
from algsynth.exact.rounding import json_number, rounded
from algsynth.model.counted import outcome
from algsynth.reports.certificate import proof


def cubics(x, y):
    return [x**3 + y * y - 3, x * y * y + x - y - 2 + y**3]


def bilinear(x, y):
    return [x * y - 1, x * y + x - 3 * y]


def tangent(x, y):
    return [x * x + y * y - 25, 3 * x + 4 * y - 25]


def on_an_axis(x, y):
    return [x * (y + 5), x * x + y * y - 2]


def saved(equations, digits=None, **options):
    solution = solve(System(equations(*engine.variables(2)), 2), **options)
    points = [[json_number(rounded(x, digits), digits) for x in r.point] for r in solution.roots]
    keys = {k: v for k, v in outcome(solution, len(points)).items() if v is not None}
    return {"kind": "toy", "solutions": [{"at": point} for point in points], **keys}


def checked(result, equations, digits=None, assumed=None):
    audit = Audit(result, 100)
    roots = reprove(audit, equations(*multivariate.variables(2)), 2, assumed=assumed)
    judge_solutions(
        audit,
        "solutions",
        roots.real,
        roots,
        lambda entry: Measures.read(entry, {"at": 2}, digits, enclosed=False),
        lambda claim, point: claim.faults({"at": point}),
        lambda point: "root",
    )
    return audit.report


@pytest.mark.parametrize("digits", [None, 200])
@pytest.mark.parametrize("equations", [cubics, bilinear, on_an_axis])
def test_a_bezout_certificate_is_proved(equations, digits):
    result = saved(equations, digits)
    assert result["certificate"]["method"] == "bezout"
    assert checked(result, equations, digits).status == "proved"
    assert len(list(proof(result["certificate"], "xy"))) > 5


def test_a_double_root_is_proved_from_the_eliminant():
    verdicts = {f.key: f.verdict for f in checked(saved(tangent), tangent).findings}
    assert verdicts["solutions"] == verdicts["certificate"] == "proved"


def drop_a_root(result):
    certificate = result["certificate"]
    certificate["boxes"].remove(next(b for b in certificate["boxes"] if "imag" not in b))
    certificate["bound"] -= 1
    result["solutions"].pop()
    result["count"] -= 1


def repeat_a_box(result):
    result["certificate"]["boxes"][1] = result["certificate"]["boxes"][0]


def move_a_box(result):
    ends = result["certificate"]["boxes"][0]["real"][0]
    ends[:] = [str(Fraction(end) + Fraction(1, 10**9)) for end in ends]


def nudge_a_value(result):
    result["solutions"][0]["at"][1] *= 1 + 1e-14


def hide_a_solution(result):
    result["solutions"].pop()
    result["count"] -= 1


@pytest.mark.parametrize(
    "doctor", [drop_a_root, repeat_a_box, move_a_box, nudge_a_value, hide_a_solution]
)
def test_a_doctored_result_is_refuted(doctor):
    result = copy.deepcopy(saved(cubics))
    doctor(result)
    assert checked(result, cubics).status == "wrong"


def test_a_real_root_cannot_pass_as_a_complex_one():
    result = saved(bilinear)
    result["certificate"]["boxes"][0]["imag"] = [["-1/1000000", "1/1000000"]] * 2
    assert checked(result, bilinear).status != "proved"


def test_a_condition_must_be_the_kinds_own():
    result = saved(bilinear, guesses=[[1.30278, 0.76759]], assume=Assumption(1, "a paper"))
    assert result["status"] == "conditional"
    assert checked(result, bilinear, assumed=1).status == "proved"
    assert checked(result, bilinear, assumed=2).status == "wrong"
    assert checked(result | {"status": "certified"}, bilinear, assumed=1).status == "wrong"


def test_bezout_bounds_and_values():
    x, y = multivariate.variables(2)
    assert multivariate.bezout_bound(bilinear(x, y), [[0], [1]]) == 2
    assert multivariate.bezout_bound(cubics(x, y), [[0, 1]]) == 9
    assert cubics(x, y)[1]([exact(2), exact(3)]).rational == 42
