"""A proposal that breaks a limit of its task, or of its result, is refuted."""

from functools import cache

import pytest

import algsynth

POSES = [[0, 0, 0], [1, 1.5, 25], [3, 2, 50]]
LIMITS = {
    "max_link_ratio": 4,
    "min_transmission_angle": 30,
    "full_turn": True,
    "fixed_region": [-20, -20, 20, 20],
    "moving_region": [-20, -20, 20, 20],
    "linkage_type": "crank-rocker",
    "link_lengths": {"all": [0.5, 30], "input": [1, None]},
}

UNEXAMINED = ["certificate.method", "notes", "limits.proposals"]


@cache
def saved():
    return algsynth.solve({"poses": POSES}, proposals=1, **LIMITS).to_dict()


def test_a_result_states_its_limits_and_they_are_examined():
    report = algsynth.check(saved())
    assert saved()["limits"] == LIMITS | {"proposals": 1} and saved()["proposals"]
    assert report.status == "proved" and report.not_examined == UNEXAMINED


@pytest.mark.parametrize("place", ["limits", "task"])
@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("max_link_ratio", 1.001),
        ("max_link_ratio", "four"),
        ("min_transmission_angle", 89.99),
        ("fixed_region", [50, 50, 60, 60]),
        ("moving_region", [-60, -60, 60, -50]),
        ("linkage_type", "double-crank"),
        ("linkage_type", "slider-crank"),
        ("link_lengths", {"input": [None, 0.9]}),
        ("link_lengths", {"all": [31, None]}),
    ],
)
def test_a_broken_limit(place, key, value):
    result = saved() | {"limits": {}}
    report = algsynth.check(result | {place: result[place] | {key: value}})
    assert report.status == "wrong"
    assert any(key in finding.detail for finding in report.findings if finding.key == "proposals")


def test_the_angle_over_a_whole_turn_is_not_that_over_the_travel():
    proposal = saved()["proposals"][0]
    low, high = proposal["turn_transmission_angle"]
    changed = proposal | {"turn_transmission_angle": [low, high - 0.01]}
    findings = algsynth.check(saved() | {"proposals": [changed]}).findings
    assert any("turn_transmission_angle is not right" in finding.detail for finding in findings)
