"""`verify` and `check` on path tasks."""

import cmath
import math
import random

import pytest

import algsynth
from tests.kinds.path.cases import CASES, GENERAL, LINE, TIMED, path, saved
from tests.oracles.paths import planted


def verdicts(result):
    return [claim.verdict for claim in result.claims]


def rounded(joints, places):
    return {name: [f"{x:.{places}f}" for x in at] for name, at in joints.items()}


def test_msolves_linkages_are_correct_and_complete():
    result = algsynth.verify(TIMED, CASES[3]["expected"]["first_joints"])
    assert (result.counts, result.complete) == ({"correct": 12}, True)


def test_what_is_said_of_a_linkage_is_judged():
    # Links of 1.48, 4.45 and 3.06 on a ground of 4 make a crank-rocker. The rocker at B0 turns back
    # between the points, so only the crank can drive.
    points, _, joints = planted(random.Random(2), 4)
    true = rounded({name: (z.real, z.imag) for name, z in joints.items()}, 4)
    swapped = {"A0": true["B0"], "A": true["B"], "B": true["A"], "B0": true["A0"]}
    task = path(points, pivots=[[0, 0], [4, 0]])
    said = [
        (true | {"grashof": "crank-rocker", "defect": None, "link_ratio": 9}, None),
        (true | {"grashof": "double-crank"}, "grashof"),
        (true | {"driver": "A0", "defect": "circuit"}, "defect"),
        (true | {"drives": [{"joint": "B0", "defect": None}]}, "defect"),
        (swapped | {"driver": "B0", "defect": None}, None),
        (swapped | {"driver": "A0", "defect": None}, "defect"),
    ]
    result = algsynth.verify(task, [claim for claim, _ in said])
    assert [claim.constraint for claim in result.claims] == [fault for _, fault in said]
    assert verdicts(result)[::4] == ["correct", "duplicate"]
    assert result.notes == ["Given with the claims, and not judged: link_ratio."]
    rough = true | {"A": ["-0.4330", "-1.4135"], "grashof": "double-crank"}
    (verdict,) = algsynth.verify(task, [rough], tolerance=0.1).claims
    assert verdict.verdict == "approximate" and "not judged" in verdict.notes[0]
    with pytest.raises(algsynth.InputError, match="it is four-bar"):
        algsynth.verify(task, [true | {"topology": "slider-crank"}])


def test_the_class_is_open_within_the_digits_of_a_change_point():
    # The links are 1, 3, 3 and 5, and 1 + 5 = 3 + 3.
    pins = [1j, 1, -1j]
    ends = [a + cmath.rect(3, math.acos(abs(5 - a) / 6) + cmath.phase(5 - a)) for a in pins]
    traced = (a + (b - a) * (0.5 + 0.5j) for a, b in zip(pins, ends, strict=True))
    points = [[p.real, p.imag] for p in traced]
    claim = rounded({"A0": (0, 0), "A": (0, 1), "B": (ends[0].real, ends[0].imag), "B0": (5, 0)}, 5)
    claims = [claim | {"grashof": name} for name in ("crank-rocker", "triple-rocker")]
    assert verdicts(algsynth.verify(path(points), claims)) == ["correct", "duplicate"]


def test_a_timed_fits_cognates_are_not_held_to_its_timing():
    first, *others = CASES[3]["expected"]["first_joints"]
    untimed = first | {"A": [1, 2]}
    result = algsynth.verify(TIMED, saved(TIMED) | {"mechanisms": others, "cognates": [untimed]})
    assert result.counts == {"correct": 11} and "cognates" in result.notes[0]


def test_each_verdict(tmp_path):
    (tmp_path / "claims.csv").write_text(
        "A0x,A0y,Ax,Ay,Bx,By,B0x,B0y\n"
        "4.89,-3.82,3.980,2.691,0.731,16.676,4.86,4.05\n"
        "4.86,4.05,0.731,16.676,3.980,2.691,4.89,-3.82\n"  # the same, labelled from the other side
        "4.89,-3.82,3.76,-0.31,2.357,6.013,4.86,4.05\n"
        "4.99,-3.82,3.980,2.691,0.731,16.676,4.86,4.05\n"
    )
    result = algsynth.verify(GENERAL, tmp_path / "claims.csv")
    assert verdicts(result) == ["correct", "duplicate", "wrong", "wrong"]
    assert "pivot" in [violation.constraint for violation in result.claims[3].violations]
    assert len(result.missed) == 17


@pytest.mark.parametrize("timed", [False, True])
def test_a_member_of_a_family(timed):
    points, turns, joints = planted(random.Random(2), 4)
    task = path(points, **({"rotations": turns} if timed else {}))
    true = {name: (z.real, z.imag) for name, z in joints.items()}
    claims = [rounded(true, 4), rounded(true | {"B0": (4.2, 0)}, 4)]
    result = algsynth.verify(task, claims)
    assert verdicts(result) == ["correct", "wrong"]
    assert result.claims[0].defect is None


def test_a_linkage_with_its_own_coupler_point_meets_many_points_within_a_tolerance():
    points, _, joints = planted(random.Random(2), 12)
    claim = rounded({name: (z.real, z.imag) for name, z in joints.items()} | {"P": points[0]}, 6)
    points[0][1] += 0.01
    task = path([[f"{x:.6f}" for x in point] for point in points])
    assert verdicts(algsynth.verify(task, [claim])) == ["wrong"]
    assert verdicts(algsynth.verify(task, [claim], tolerance=0.011)) == ["approximate"]


def test_a_slider_crank_is_held_to_its_slide():
    """A crank of 5 about the origin, a rod of 5 to a slider on the x axis, and P at its middle."""
    pins = [(4, 3), (-3, 4), (-4, -3), (3, -4)]
    task = path([[f"{3 * x}/2", f"{y}/2"] for x, y in pins], rotations=[0, 90, 180, 270])
    claim = {"A0": [0, 0], "A": [4, 3], "B": [8, 0], "slide": ["1/1", 0]}
    found = algsynth.verify(task, [claim, claim | {"slide": [1, 1]}])
    assert [claim.type for claim in found.claims] == ["slider-crank"] * 2
    assert verdicts(found)[0] != "wrong" == verdicts(found)[1]


def wrong(result):
    return [(f.key, f.index) for f in algsynth.check(result).findings if f.verdict == "wrong"]


def test_check_proves_a_timed_result_and_finds_its_faults():
    assert algsynth.check(saved(TIMED)).status == "proved"
    result = saved(TIMED)
    result["mechanisms"][2]["joints"]["B"][3][0] *= 1 + 1e-12
    result["mechanisms"][-1]["drives"][1]["defect"] = None
    assert {("mechanisms", 2), ("drives", None)} <= set(wrong(result))


def test_check_finds_a_linkage_left_out_with_its_box():
    result = saved(GENERAL)
    boxes = result["certificate"]["boxes"]
    boxes.remove(next(box for box in boxes if "imag" not in box))
    result["certificate"]["bound"] -= 1
    assert ("certificate", None) in wrong(result)


def test_check_leaves_a_count_by_elimination_unproved():
    report = algsynth.check(saved(LINE))
    assert [f.key for f in report.findings if f.verdict == "unproved"] == ["count"]
