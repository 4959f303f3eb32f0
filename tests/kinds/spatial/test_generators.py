"""Spherical function generators, from pairs that a known linkage gives."""

import json

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.spatial.transform import Rotation

import algsynth
from tests.kinds.spatial.support import saved

KNOWN = {
    "input": 20,
    "coupler": 62,
    "output": 45,
    "ground": 70,
    "input_offset": 0,
    "output_offset": 0,
}
BOTH = ["input_offset", "output_offset"]


def coupler_miss(sizes, given, output):
    a = Rotation.from_euler("ZY", [given + sizes["input_offset"], sizes["input"]], degrees=True)
    b = Rotation.from_euler(
        "YZY", [sizes["ground"], output + sizes["output_offset"], sizes["output"]], degrees=True
    )
    return np.degrees(np.arccos(a.apply([0, 0, 1]) @ b.apply([0, 0, 1]))) - sizes["coupler"]


def task_from(sizes, inputs, **keys):
    span = np.array([0, 180]) - sizes["output_offset"]
    pairs = [
        [x, brentq(lambda y, x=x: coupler_miss(sizes, x, y), *span, xtol=1e-13)] for x in inputs
    ]
    return {"kind": "function", "linkage": "spherical", "pairs": pairs, **keys}


@pytest.mark.parametrize(
    ("count", "keys"),
    [
        (4, {}),
        (3, {"ground": 70}),
        *((3 + len(free), {"ground": 70, "free": free}) for free in (BOTH[:1], BOTH[1:], BOTH)),
    ],
)
def test_a_known_linkage_is_found_verified_and_checked(count, keys):
    sizes = KNOWN | dict(zip(keys.get("free", ()), (25, -40), strict=False))
    task = task_from(sizes, [10, 50, 95, 150, 220][:count], **keys)
    result = algsynth.solve(task)
    (found,) = (x for x in result.linkages if x.dimensions == pytest.approx(sizes, abs=1e-7))
    assert (result.status, found.grashof, found.defect) == ("certified", "crank-rocker", None)
    assert all(
        abs(coupler_miss(x.dimensions, *p)) < 1e-9 for x in result.linkages for p in task["pairs"]
    )
    assert algsynth.Task.from_dict(result.task.to_dict()) == result.task

    other_end = sizes | {"input": 160, "coupler": 118, "input_offset": sizes["input_offset"] + 180}
    claims = [
        {k: f"{v:.3f}" for k, v in claim.items()}
        for claim in (sizes, other_end, sizes | {"output": 46})
    ]
    assert [claim.verdict for claim in algsynth.verify(task, claims).claims] == [
        "correct",
        "duplicate",
        "wrong",
    ]

    document = saved(result)
    assert algsynth.check(document).status == "proved"
    assert (
        algsynth.check(
            document | {"linkages": document["linkages"][1:], "count": result.count - 1}
        ).status
        == "wrong"
    )
    document["linkages"][0]["defect"] = "order"
    assert algsynth.check(document).status == "wrong"


def test_too_few_pairs_give_a_family():
    task = task_from(KNOWN, [10, 50, 95])
    result = algsynth.solve(task)
    (family,) = result.families
    assert (result.count, family.dimension) == (0, 1)
    assert all(
        abs(coupler_miss(x.dimensions, *p)) < 1e-9 for x in family.samples for p in task["pairs"]
    )
    assert algsynth.verify(task, [{k: f"{v:.3f}" for k, v in KNOWN.items()}]).counts == {
        "correct": 1
    }


def test_enough_pairs_that_leave_a_family_are_called_singular(cli, tmp_path):
    # Negating both angles mirrors the linkage, so these are two conditions on four arcs.
    pairs = [[10, 20], [-10, -20], [50, 45], [-50, -45]]
    path = tmp_path / "task.json"
    path.write_text(json.dumps({"kind": "function", "linkage": "spherical", "pairs": pairs}))
    status, out, _ = cli("solve", path)
    assert status == 0 and "Family of dimension 2" in out and "pairs are singular" in out


def test_a_task_that_is_singular_by_an_unknown_identity_is_undecided():
    # The output equals the input, which only the law of logarithms shows.
    ranges = {"x": [1, 2], "input_range": [30, 120], "output_range": [30, 120]}
    function = {"function": "log(2*x) - log(x) - log(2) + x", **ranges}
    result = algsynth.solve({"kind": "function", "linkage": "spherical", "ground": 50, **function})
    assert (result.status, result.count, result.exit_status) == ("undecided", None, 3)
    assert "told from zero" in result.reason
    assert saved(result).keys().isdisjoint({"count", "linkages", "families", "proposals"})


def test_a_member_may_be_named_by_the_other_end_of_an_axis():
    other_end = KNOWN | {"output": 135, "coupler": 118, "output_offset": 180}
    claim = {key: f"{value:.3f}" for key, value in other_end.items()}
    assert algsynth.verify(task_from(KNOWN, [10, 50]), [claim]).counts == {"correct": 1}


def test_what_is_said_of_a_generator_is_judged():
    task = task_from(KNOWN, [10, 50, 95, 150])
    claim = {key: f"{value:.3f}" for key, value in KNOWN.items()}
    said = [{"type": "4R", "grashof": "crank-rocker"}, {"grashof": "rigid"}, {"defect": "order"}]
    result = algsynth.verify(task, [claim | keys for keys in said])
    assert [verdict.constraint for verdict in result.claims] == [None, "grashof", "defect"]
    assert {(verdict.grashof, verdict.defect) for verdict in result.claims} == {
        ("crank-rocker", None)
    }
    rough = claim | {"input": "20.100", "defect": "order"}
    assert "not judged" in algsynth.verify(task, [rough], tolerance=1).claims[0].notes[0]
    with pytest.raises(algsynth.InputError, match="of type RRRR"):
        algsynth.verify(task, [claim | {"type": "RRRP"}])


def test_a_claims_error_and_tolerance_are_in_the_output():
    inputs, other = [10, 50, 95, 150], KNOWN | {"coupler": 62.5}
    task, own = task_from(KNOWN, inputs), task_from(other, inputs)
    error = np.abs(np.subtract(task["pairs"], own["pairs"])).max()
    claim = {key: f"{value:.3f}" for key, value in other.items()}
    for share, expected in ((0.99, "wrong"), (1.01, "approximate")):
        (verdict,) = algsynth.verify(task, [claim], tolerance=share * error).claims
        assert (verdict.verdict, verdict.error) == (expected, pytest.approx(error))
    (short,) = algsynth.verify(task, [claim | {"coupler": "20.000"}], tolerance=90).claims
    assert short.error is None and "does not assemble" in short.violations[0].message


def test_the_error_of_a_function_is_that_of_the_linkage():
    ranges = {"x": [1, 2], "input_range": [30, 120], "output_range": [60, 120]}
    task = {
        "kind": "function",
        "linkage": "spherical",
        "function": "log2(x)",
        "ground": 50,
        **ranges,
    }
    (linkage,) = algsynth.solve(task).linkages
    misses = [
        brentq(
            lambda e, x=x: coupler_miss(linkage.dimensions, 90 * x - 60, 60 + 60 * np.log2(x) + e),
            -5,
            5,
        )
        for x in np.linspace(1, 2, 21)
    ]
    assert linkage.error == pytest.approx(max(map(abs, misses)), rel=0.02)

    # This all but meets the precision points, and must keep to its tolerance between them too.
    sizes = linkage.dimensions
    claim = {k: f"{v:.6f}" for k, v in (sizes | {"coupler": sizes["coupler"] + 1e-4}).items()}
    for share, expected in ((0.5, "wrong"), (1.1, "approximate")):
        (verdict,) = algsynth.verify(task, [claim], tolerance=share * linkage.error).claims
        assert verdict.verdict == expected
        assert verdict.error == pytest.approx(max(map(abs, misses)), rel=0.03)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"ground": 180}, "under a half turn"),
        ({"free": BOTH}, "needs its ground"),
        ({"free": BOTH, "ground": 40}, "needs 5 different pairs"),
        ({"full_turn": True}, "for planar linkages"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(algsynth.InputError, match=message):
        algsynth.solve(
            {"kind": "function", "linkage": "spherical", "pairs": [[1, 20], [30, 40]], **keys}
        )
