"""The dyads that Deng and Purwar (2024) print, and the landing gear of Ge et al. (2017)."""

import copy

import pytest

import algsynth
from tests.support import case
from tests.verification.helpers import ANKLE, slips, verdicts


def judged(name):
    found = case(name)
    return algsynth.verify(found["task"], found["printed"])


def test_the_ankle_swinging_block_is_a_long_crank_with_a_misscaled_line():
    result = judged("6.1 (ankle)")
    assert verdicts(result) == ["correct"] * 3 + ["wrong"]
    block = result.claims[3]
    assert (block.constraint, block.miss) == ("pose", pytest.approx(5.5, abs=0.01))
    assert "[0.064, -0.17, 1]" in block.slips[0].message
    assert "crank of length 681.63" in block.notes[0]
    assert [dyad.length for dyad in result.missed] == [pytest.approx(681.6342874)]
    assert result.complete is False


def test_with_its_line_put_right_the_block_is_approximate():
    block = {"type": "RP", "fixed": ["3.615", "2.641"], "line": ["0.064", "-0.171", "1"]}
    result = algsynth.verify(ANKLE["task"], [*ANKLE["printed"]["dyads"][:3], block])
    assert (result.claims[3].verdict, result.claims[3].match) == ("approximate", 3)
    assert result.complete


def test_the_fourth_dyad_with_a_pivot_line_is_a_false_root():
    result = judged("6.2, Table 9")
    assert verdicts(result) == ["correct"] * 3 + ["wrong"]
    false = result.claims[3]
    distance = abs(-0.1217 * 3.606 - 2.603 + 3.5866) / abs(complex(0.1217, 1))
    assert (false.constraint, false.miss) == ("fixed_pivot_on_line", pytest.approx(distance))
    assert "false RP root" in false.notes[0]
    assert result.complete


def test_the_printed_dyads_solve_the_line_of_the_equation_and_not_of_the_prose():
    found = copy.deepcopy(case("6.2, Table 9"))
    found["task"]["constraints"][0]["line"][2] = 7.1732
    for claim in algsynth.verify(found["task"], found["printed"]).claims[:3]:
        assert claim.constraint == "fixed_pivot_on_line"
        assert "taken as 3.5866" in claim.slips[0].message


@pytest.mark.parametrize(("name", "cut"), [("6.3", "fixed x 3.22 "), ("6.5", "fixed x 1.401 ")])
def test_digits_that_are_cut_off_are_correct_and_said_to_be_cut(name, cut):
    result = judged(name)
    assert verdicts(result) == ["correct"] * 4
    assert result.complete
    assert any(n.startswith(f"{cut}is cut off") for claim in result.claims for n in claim.notes)


def test_table_15_misses_only_the_acceleration():
    result = judged("6.4, Table 15")
    for claim in result.claims:
        assert [(v.constraint, v.index) for v in claim.violations] == [("acceleration", 2)]
        assert not slips(claim)
    assert len(result.missed) == 2


def test_the_landing_gear_slider_stands_for_a_long_crank():
    task = case("landing gear")["task"]
    slider = dict(algsynth.solve(task).dyads[1].nearest)
    (claim,) = algsynth.verify(task, [slider], tolerance=0.001).claims
    assert (claim.type, claim.verdict, claim.match) == ("PR", "approximate", 1)
    assert 1e-4 < claim.error < 1e-3
    assert "length 35027" in claim.notes[0]
