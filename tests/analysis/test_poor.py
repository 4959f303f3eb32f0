"""Drives that are free of defects, but come near a dead centre."""

import json
import math

import pytest

import algsynth
from algsynth import examples
from algsynth.analysis.transmission import is_poor
from tests.oracles.linkages import FourR

LEAD = "No four-bar here is good. Even the best is poor: it comes within 6.27 deg of a dead centre."


@pytest.mark.parametrize(
    ("angles", "unit", "poor"),
    [
        ([30, 150], "deg", False),
        ([29.9, 90], "deg", True),
        ([90, 150.1], "deg", True),
        ([0.6, 2.5], "rad", False),
        ([0.6, 2.7], "rad", True),
        (None, "deg", None),
    ],
)
def test_the_definition(angles, unit, poor):
    assert is_poor(angles, unit) is poor


@pytest.mark.parametrize("crank", [1, 2.4])
def test_a_crank_rocker_by_the_law_of_cosines(crank):
    least = math.degrees(math.acos((3.5**2 + 3**2 - (4 - crank) ** 2) / (2 * 3.5 * 3)))
    fourbar = FourR(crank, 3.5, 3, 4).through(-0.5, 0.25, 0.5)
    drive = fourbar.drives[0]
    assert drive.transmission_angle[0] == pytest.approx(least)
    assert drive.poor is drive.to_dict()["poor"] is (crank > 2)


def test_when_all_are_poor_that_comes_first(cli):
    assert cli("solve", "--example", "ankle")[1].splitlines()[2] == LEAD
    data = json.loads(cli("solve", "--example", "ankle", "--json")[1])
    drives = [drive for fourbar in data["fourbars"] for drive in fourbar["drives"]]
    assert [d.get("poor") for d in drives] == [None if d["defect"] else True for d in drives]


def test_verify_flags_a_poor_four_bar_and_still_calls_it_correct():
    task = examples.load("ankle")
    found = algsynth.verify(task, algsynth.solve(task).to_dict())
    assert not found.any_wrong
    assert sum("is poor" in note for fourbar in found.fourbars for note in fourbar.notes) == 4
