"""Whole four-bars: claimed in each format, and exported."""

import argparse
import cmath
import copy
import json
import math
from pathlib import Path

import pytest
from pylinkage.mechanism import mechanism_from_json, mechanism_to_json

import algsynth
from algsynth.cli import export
from algsynth.testing import make_case
from tests.verification.helpers import ANKLE, on_ground, slips, verdicts

DATA = Path(__file__).parent / "data"
TASK, EXACT = ANKLE["task"], ANKLE["expected"]["dyads"]


def exported(result, path, *arguments):
    parser = argparse.ArgumentParser()
    export.add_arguments(parser)
    export.export(result, parser.parse_args(["--export", str(path), *map(str, arguments)]))
    return path


def slider_crank_poses(angles):
    """The rod of a slider-crank: a unit crank at the origin, and a rod of 3 that points to -x."""
    poses = []
    for angle in angles:
        pin = cmath.rect(1, math.radians(angle))
        rod = complex(-math.sqrt(9 - pin.imag**2), -pin.imag)
        poses.append({"x": pin.real, "y": pin.imag, "angle": math.degrees(cmath.phase(rod))})
    return {"poses": poses}


@pytest.mark.parametrize("suffix", [".json", ".txt", ".csv"])
@pytest.mark.parametrize("kind", ["crank", "slider", "swinging-block", "near-slider"])
def test_every_export_comes_back_correct(kind, suffix, tmp_path):
    case = make_case(kind, 0)
    for number, fourbar in list(enumerate(case.result.fourbars, 1))[-2:]:
        path = tmp_path / f"{number}{suffix}"
        if suffix == ".json" and "RP" in [dyad.type for dyad in fourbar.exact_dyads]:
            with pytest.raises(algsynth.InputError, match="no line that moves"):
                exported(case.result, path, "--fourbar", number)
            continue
        result = algsynth.verify(case.task, exported(case.result, path, "--fourbar", number))
        assert verdicts(result) == ["correct"] * 2
        assert {claim.match for claim in result.claims} == set(fourbar.dyads)
        assert (result.fourbars[0].verdict, result.fourbars[0].grashof) == (
            "correct",
            fourbar.grashof,
        )


@pytest.mark.parametrize("kind", ["proposal", "slider-crank"])
def test_pylinkage_moves_what_we_export_through_the_poses(kind, tmp_path):
    task, arguments = {"poses": TASK["poses"][:3]}, ()
    if kind == "slider-crank":
        task = slider_crank_poses([200, 140, 90, 40, -30])
        for pose in task["poses"]:  # seen from the slider's pin, which is then exactly on its rail
            pose |= {"x": on_ground(pose, (3, 0))[0], "y": 0}
    result = algsynth.solve(task, proposals=1)
    if kind == "slider-crank":
        pairs = [[result.dyads[i].length or 0 for i in f.dyads] for f in result.fourbars]
        arguments = "--fourbar", 1 + pairs.index(pytest.approx([1, 0]))
    path = exported(result, tmp_path / "best.json", *arguments)
    (fourbar,) = algsynth.verify(task, path).fourbars
    assert (fourbar.verdict, fourbar.drives[0]["defect"]) == ("correct", None)
    mechanism = mechanism_from_json(path)
    inputs, tracer = fourbar.drives[0]["inputs"], mechanism.get_joint("P")
    for before, after, pose in zip(inputs, inputs[1:], task["poses"][1:], strict=False):
        list(mechanism.step(200, dt=abs(after - before) / 200))
        assert tracer.position == pytest.approx((pose["x"], pose["y"]), abs=1e-6)
    mechanism = mechanism_from_json(path)
    mechanism_to_json(mechanism, tmp_path / "again.json")
    assert verdicts(algsynth.verify(task, tmp_path / "again.json")) == ["correct"] * 2
    assert len(list(mechanism.step(720))) == 720


def test_mechanisms_that_pylinkage_saved():
    result = algsynth.verify(slider_crank_poses([0, 40, 90]), DATA / "pylinkage-slider-crank.json")
    assert [(c.type, c.verdict) for c in result.claims] == [("RR", "correct"), ("PR", "correct")]
    assert (result.fourbars[0].grashof, result.fourbars[0].drives[0]["defect"]) == (
        "crank-slider",
        None,
    )
    saved = json.loads((DATA / "pylinkage-ankle-four-poses.json").read_text())
    poses = TASK["poses"][:4]
    result = algsynth.verify({"poses": poses}, saved)
    at = {joint["id"]: complex(*joint["position"]) for joint in saved["joints"]}
    for claim, (fixed, moving) in zip(result.claims, ("AB", "DC"), strict=True):
        body = (at[moving] - complex(poses[0]["x"], poses[0]["y"])) / cmath.rect(
            1, math.radians(poses[0]["angle"])
        )
        lengths = [abs(complex(*on_ground(p, (body.real, body.imag))) - at[fixed]) for p in poses]
        assert claim.error == pytest.approx((max(lengths) - min(lengths)) / 2)


CRANK = "J[R, color[Green], P[0, 0], L[ground, L1]], J[R, P[1.000, 0.000], L[L1, L2]]"


@pytest.mark.parametrize(
    ("slider", "verdict"),
    [
        ("J[RP, A[0], color[Blue], P[-2.000, 0.000], L[ground, L2]]", "correct"),
        ("J[RP, A[180.0], P[-2.000, 0.000], L[ground, L2]], J[R, P[7, 7], L[L2]],", "correct"),
        ("J[R, P[-2.000, 0.000], L[L2, L3]], J[P, A[0], P[5, 9], L[ground, L3]]", "correct"),
        ("J[RP, A[10], P[-2.000, 0.000], L[ground, L2]]", "wrong"),
        ("J[RP, A[0], P[-2.000, 0.000], L[L2, ground]]", "wrong"),
    ],
)
def test_pyslvs_sliders(slider, verdict):
    result = algsynth.verify(slider_crank_poses([0, 40, 90]), f"# a comment\nM[{CRANK},\n{slider}]")
    assert verdicts(result) == ["correct", verdict]
    assert result.claims[1].type == ("RP" if "L[L2, ground]" in slider else "PR")


def test_a_mirrored_assembly_is_named():
    first = TASK["poses"][0]
    b, c = (complex(*on_ground(first, dyad["moving"])) for dyad in EXACT[:2])
    d = complex(*EXACT[1]["fixed"])
    mirrored = b + (d - b) * ((c - b) / (d - b)).conjugate()
    other = {
        "fixed": EXACT[1]["fixed"],
        "moving_world": [f"{mirrored.real:.5f}", f"{mirrored.imag:.5f}"],
    }
    result = algsynth.verify(TASK, {"fourbars": [{"dyads": [EXACT[0], other]}]})
    assert (slips(result.claims[1]), result.claims[1].slips[0].match) == ({"mirrored_assembly"}, 1)
    assert result.fourbars[0].verdict == "wrong"
    other_side = f"M[{CRANK}, J[RP, A[0], P[4.000, 0.000], L[ground, L2]]]"
    assert "mirrored_assembly" in slips(
        algsynth.verify(slider_crank_poses([0, 40, 90, 140]), other_side).claims[1]
    )


def test_defects_of_a_four_bar_that_is_only_approximate():
    mechanism = f"M[{CRANK}, J[RP, A[0], P[-2.000, 0.020], L[ground, L2]]]"
    for angles, defect in (([0, 40, 90, 140, 200], None), ([0, 90, 40, 140, 200], "order")):
        (fourbar,) = algsynth.verify(slider_crank_poses(angles), mechanism, tolerance=0.05).fourbars
        assert (fourbar.verdict, fourbar.drives[0]["defect"]) == ("approximate", defect)


def test_false_statements_about_a_four_bar():
    saved = algsynth.solve(TASK).to_dict()
    drive = saved["fourbars"][0]["drives"][0]
    for change in (
        {"grashof": "rigid"},
        {"drives": [drive | {"defect": "order" if drive["defect"] is None else None}]},
    ):
        doctored = copy.deepcopy(saved)
        doctored["fourbars"][0] |= change
        result = algsynth.verify(TASK, doctored)
        assert [f.verdict for f in result.fourbars] == ["wrong"] + ["correct"] * 5
        assert "said to" in result.fourbars[0].notes[0]
    assert algsynth.verify(TASK, {"fourbars": [{"dyads": [EXACT[0]] * 2}]}).any_wrong


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("a.step", (), "must end in .json"),
        ("a.csv", ("--fourbar", 7), "from 1 to 6"),
        ("a.csv", ("--fourbar", 1, "--driver", 4), "dyad 4 is not part"),
    ],
)
def test_bad_exports_write_nothing(name, arguments, message, tmp_path):
    with pytest.raises(algsynth.InputError, match=message):
        exported(algsynth.solve(TASK), tmp_path / name, *arguments)
    assert not list(tmp_path.iterdir())
