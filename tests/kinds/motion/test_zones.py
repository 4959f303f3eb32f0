"""Proposals from zones: their poses lie in the zones, and by plain geometry they meet them."""

import cmath
import copy
import json
import math
from functools import cache

import numpy as np
import pytest

import algsynth
from algsynth import examples

BEND = [[0, 0, 0], [2, 1, 10], [3, 3, 35], [2, 5, 60], [0, 6, 90]]


def measured(count):
    """Poses of the crank-rocker (1.5, 4, 3) on (0, 0) and (4, 0), to one decimal."""
    rows = []
    for turn in np.linspace(0.3, 3.3, count):
        pin = cmath.rect(1.5, turn)
        span = abs(4 - pin)
        angle = cmath.phase(4 - pin) + math.acos((7 + span**2) / (8 * span))
        place = pin + cmath.rect(1, angle) * (2 + 1.5j)
        rows.append([round(v, 1) for v in (place.real, place.imag, math.degrees(angle))])
    return rows


def text(result):
    return " ".join(result._repr_html_().split())


def on(x, y):
    return {"constraints": [{"type": "fixed_pivot_at", "point": [x, y]}]}


TASKS = {
    "three": {"poses": BEND[:3], "full_turn": True},
    "line": {
        "poses": BEND[:4],
        "constraints": [{"type": "fixed_pivot_on_line", "line": [1, 0, 2]}],
    },
    "seven": {"poses": measured(7)},
    "cycle": {"poses": [*measured(5), measured(5)[0]]},
    "slider": {"poses": BEND, "linkage_type": "slider-crank", "within": [0.3, 5]},
    "sides": {"poses": measured(5), "sides": [on(0, 0), on(4, 0)]},
}


@cache
def solved(name):
    task = {"within": [0.1, 3], "proposals": 1} | TASKS[name]
    return json.loads(json.dumps(algsynth.solve(task).to_dict()))


def misses(dyad, poses):
    for pose in poses:
        turn = cmath.rect(1, math.radians(pose["angle"]))
        pin = complex(pose["x"], pose["y"]) + turn * complex(*dyad["moving"])
        if dyad["type"] == "RR":
            yield abs(abs(pin - complex(*dyad["fixed"])) - dyad["length"])
        else:
            yield abs(np.dot(dyad["line"], [pin.real, pin.imag, 1]))


def assert_meets_its_zones(saved, proposal):
    length, angle = saved.get("within", [0, 0])
    for given, moved in zip(saved["task"]["poses"], proposal["poses"], strict=True):
        zone = given.get("within", [length, length, angle])
        for key, half in zip(("x", "y", "angle"), zone, strict=True):
            assert abs(moved[key] - given[key]) <= half * (1 + 1e-12)
    for dyad in proposal["dyads"]:
        assert max(misses(dyad, proposal["poses"])) < 1e-10
    assert proposal["fourbar"]["drives"][0]["defect"] is None


def test_the_ankle_gets_a_good_four_bar(cli):
    limits = "--within 0.1,3 --max-link-ratio 6 --min-transmission-angle 48"
    saved = json.loads(cli("solve", "--example", "ankle", *limits.split(), "--json")[1])
    assert saved["count"] == 4
    assert saved["proposals"]
    for proposal in saved["proposals"]:
        assert_meets_its_zones(saved, proposal)
        low, high = proposal["fourbar"]["drives"][0]["transmission_angle"]
        assert min(low, 180 - high) > 48.2
        assert proposal["fourbar"]["link_ratio"] <= 6
        assert all(len(str(value)) <= 11 for pose in proposal["poses"] for value in pose.values())
    best = saved["proposals"][0]
    again = algsynth.solve({"poses": best["poses"]}).dyads
    assert all(
        any(d.length == pytest.approx(own["length"]) for d in again) for own in best["dyads"]
    )


@pytest.mark.parametrize("name", TASKS)
def test_a_proposal_meets_its_poses_and_passes_check_and_verify(name):
    saved = solved(name)
    (proposal,) = saved["proposals"]
    assert_meets_its_zones(saved, proposal)
    assert ("proposals", "consistent") in [
        (f.key, f.verdict) for f in algsynth.check(saved).findings
    ]
    (verdict,) = algsynth.verify(saved["task"], saved).proposals
    assert verdict.verdict == ("approximate" if "reached" in proposal else "correct")


def test_the_tasks_other_demands_hold():
    best = {name: solved(name)["proposals"][0] for name in TASKS}
    assert best["three"]["fourbar"]["drives"][0]["full_turn"]
    assert [dyad["fixed"][0] for dyad in best["line"]["dyads"]] == [-2, -2]
    assert best["cycle"]["poses"][0] == best["cycle"]["poses"][-1]
    assert sorted(dyad["type"] for dyad in best["slider"]["dyads"]) == ["PR", "RR"]
    assert {d["side"]: d["fixed"] for d in best["sides"]["dyads"]} == {0: [0, 0], 1: [4, 0]}


def test_a_poses_own_zone_overrides_the_option():
    poses = [dict(zip(("x", "y", "angle"), row, strict=True)) for row in BEND]
    poses[0]["within"], poses[2]["within"] = [0, 0, 0], [0.5, 0, 0]
    saved = algsynth.solve({"poses": poses}, within="0.1,3", proposals=1).to_dict()
    assert_meets_its_zones(saved, saved["proposals"][0])
    assert saved["proposals"][0]["poses"][0] == {"x": 0, "y": 0, "angle": 0}


@pytest.mark.parametrize("name", ["line", "seven"])
@pytest.mark.parametrize("forgery", ["pose", "zone"])
def test_a_forged_proposal_is_caught(name, forgery):
    saved = copy.deepcopy(solved(name))
    if forgery == "pose":
        pose = saved["proposals"][0]["poses"][2]
        pose["x"] += math.copysign(0.02, saved["task"]["poses"][2]["x"] - pose["x"])
    else:
        saved["within"] = saved["task"]["within"] = [0.001, 3]
    assert algsynth.check(saved).status == "wrong"
    assert algsynth.verify(saved["task"], saved).any_wrong


def test_proposals_are_named_before_the_poor_exact_four_bars(cli):
    printed = cli("solve", "--example", "ankle", "--within", "0.1,3", "--proposals", 1)[1]
    assert printed.index("Proposed: 1") < printed.index("which is poor")


def test_zones_are_suggested_only_when_nothing_is_good():
    assert "try --within 0.1,3." in text(algsynth.solve(examples.load("ankle")))
    larger = {"poses": [[100 * x, 100 * y, angle] for x, y, angle in BEND]}
    assert "try --within 20,3." in text(algsynth.solve(larger, min_transmission_angle=89))
    assert "--within" not in text(algsynth.solve({"poses": BEND[:3]}, proposals=1))


def test_zones_that_cannot_be_searched_say_why():
    result = algsynth.solve({"poses": measured(7)}, within="0,10")
    assert not result.proposals
    assert "The zones were not searched." in text(result)


@pytest.mark.parametrize("own", [False, True])
def test_a_fit_leaves_the_zones_aside_and_says_so(own):
    poses = [dict(zip(("x", "y", "angle"), row, strict=True)) for row in BEND]
    plain = algsynth.fit({"poses": poses}, method="pencil")
    zone = {"within": [0.1, 0.1, 3] if own else [0.1, 3]}
    task = {"poses": [poses[0] | zone, *poses[1:]]} if own else {"poses": poses} | zone
    result = algsynth.fit(task, method="pencil")
    assert result.dyads == plain.dyads
    assert "left aside" in result.notes[-1]
    assert result.notes[:-1] == plain.notes
