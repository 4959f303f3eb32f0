"""A proposal is the same four-bar, with the same driver, wherever it is used."""

import json
import math

import pytest

import algsynth
from algsynth.reports.drawn import Choice

TRAY = {"poses": [[0, 0, 0], [-10, 100, 0], [20, 200, -10], [90, 260, -40], [180, 270, -80]]}
THREE = {"poses": [[0, 0, 0], [1, 1.5, 25], [3, 2, 50]]}


def turn_range(lengths):
    """By the law of cosines, with the crank along the ground link, either way."""
    a, b, c, d = (lengths[name] for name in ("first", "coupler", "second", "ground"))
    cosines = ((b * b + c * c - (d + way * a) ** 2) / (2 * b * c) for way in (-1, 1))
    return [math.degrees(math.acos(cosine)) for cosine in cosines]


@pytest.mark.parametrize(
    ("task", "options"),
    [
        (THREE, {"linkage_type": "crank-rocker", "min_transmission_angle": 40}),
        (TRAY, {"within": (5, 3), "full_turn": True, "min_transmission_angle": 10}),
    ],
)
def test_a_full_turn_keeps_its_angle_and_a_saved_result_gives_it_again(tmp_path, task, options):
    result = algsynth.solve(task, proposals=1, **options)
    (proposal,) = result.proposals
    low, high = turn_range(proposal.fourbar.lengths)
    assert proposal.turn_transmission_angle == pytest.approx([low, high])
    assert min(low, 180 - high) >= options["min_transmission_angle"]
    (path := tmp_path / "saved.json").write_text(json.dumps(result.to_dict()))
    assert algsynth.solve(algsynth.load(path)).proposals[0].to_dict() == proposal.to_dict()


def test_the_first_dyad_drives_though_the_second_has_the_better_angle():
    (fourbar,) = algsynth.solve(TRAY).fourbars
    worse = fourbar.lengths["first" if fourbar.drive.dyad else "second"]
    result = algsynth.solve(TRAY, link_lengths={"input": [0.999 * worse, 1.001 * worse]})
    assert result.proposals[0].fourbar.drive.dyad == 1
    assert result.export(Choice()).mechanism.drivers == ("A0",)
    assert result.export(Choice(driver=2)).mechanism.drivers == ("B0",)
    assert "driven by 1" in result.scenes()[0].title


def test_a_saved_number_of_proposals_does_not_stop_a_fit():
    saved = {"format": 1, "task": TRAY, "limits": {"proposals": 1}}
    assert algsynth.fit(saved, method="pencil").status == "approximate"
