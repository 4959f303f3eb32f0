"""One reader of limits serves a job's options and a task's keys."""

import math

import numpy as np
import pytest

import algsynth
from algsynth import examples
from algsynth.analysis.fourbar.qualities import Qualities
from algsynth.model.limits import NO_LIMITS


@pytest.mark.parametrize("name", ["log10", "series-nine-poses"])
def test_a_task_keeps_its_limits_as_spelt(name):
    given = {"max_link_ratio": "22/3", "min_transmission_angle": "30 deg"}
    task = algsynth.Task.from_dict(examples.load(name).to_dict() | given)
    assert task.limits.min_transmission_angle == pytest.approx(math.pi / 6)
    saved = task.to_dict()
    assert (saved["max_link_ratio"], saved["min_transmission_angle"]) == ("22/3", 30)


def test_an_option_may_state_its_unit():
    task = examples.load("ankle")
    limits = algsynth.solve(task, min_transmission_angle="30 deg").limits
    assert limits.min_transmission_angle == pytest.approx(math.pi / 6)
    with pytest.raises(algsynth.InputError, match="is in radians"):
        algsynth.solve(task, min_transmission_angle="0.5 rad")


def test_options_override_keys_and_defaults_are_not_written():
    keys = NO_LIMITS.merged({"max_link_ratio": 4, "full_turn": True, "proposals": 1}, "deg")
    both = keys.merged({"full_turn": False, "fixed_region": [0, 0, 1, "1/3"]}, "deg")
    assert both.to_dict() == {"proposals": 1, "fixed_region": [0, 0, 1, "1/3"], "max_link_ratio": 4}
    rocker = Qualities(("RR", "RR"), {}, link_ratio=4, transmission=0, full_turn=False)
    assert both.admits(rocker)
    assert not both.admits(rocker._replace(link_ratio=4.1, full_turn=True))
    assert not keys.admits(rocker)


CRANK_ROCKER = Qualities(
    ("RR", "RR"),
    {"input": 1, "coupler": 4, "output": 3, "ground": 4},
    4,
    0.7,
    True,
    [(0, 0), (4, 0)],
)


@pytest.mark.parametrize(
    ("key", "kept", "missed"),
    [
        ("linkage_type", "4r", "slider-crank"),
        ("linkage_type", "crank-rocker", "double-crank"),
        ("link_lengths", [1, 4], [1.1, 9]),
        ("link_lengths", "input=:2,ground=3:", "output=3.5:"),
        ("link_lengths", {"coupler": [None, 4]}, {"all": [0, 9], "coupler": [0, 3.9]}),
        ("fixed_region", [0, 0, 4, 0], [0, 0, 3.9, 1]),
        ("min_transmission_angle", 40, 41),
    ],
)
def test_one_linkage_and_arrays_are_judged_alike(key, kept, missed):
    many = CRANK_ROCKER._replace(transmission=np.full(3, 0.7), full_turn=np.ones(3, bool))
    for value, expected in ((kept, True), (missed, False)):
        limits = NO_LIMITS.merged({key: value}, "deg")
        assert NO_LIMITS.merged(limits.to_dict(), "deg") == limits
        assert limits.admits(CRANK_ROCKER) == expected
        assert list(limits.shortfall(many) == 0) == [expected] * 3


@pytest.mark.parametrize(
    ("job", "name", "options", "message"),
    [
        ("solve", "ankle", {"link_lengths": "3"}, "link_lengths: give LEAST:MOST"),
        ("solve", "ankle", {"link_lengths": "5:2"}, "must be under the greatest"),
        ("solve", "ankle", {"link_lengths": "crank=1:2"}, "unknown key 'crank'"),
        ("solve", "ankle", {"link_lengths": "1:2,ground=3:4"}, "outside that of all links"),
        ("solve", "ankle", {"linkage_type": "slider crank"}, "did you mean 'slider-crank'"),
        ("solve", "ankle", {"within": 0.1}, "within: poses need LENGTH,ANGLE"),
        ("solve", "ankle", {"within": "-1,2"}, "within: each number must be 0, or positive"),
        ("fit", "ankle", {"proposals": 2}, "proposals: "),
        ("solve", "sit-to-stand", {"full_turn": True}, "full_turn: "),
        ("solve", "sit-to-stand", {"link_lengths": "input=1:2"}, "one range"),
        ("fit", "series-nine-poses", {"linkage_type": "4R"}, "linkage_type: "),
    ],
)
def test_a_limit_that_has_no_meaning_is_refused(job, name, options, message):
    with pytest.raises(algsynth.InputError, match=message):
        getattr(algsynth, job)(examples.load(name), **options)


def test_a_fit_is_refined_within_the_limits():
    task = examples.load("square-corner")
    result = algsynth.fit(task, linkage_type="crank-rocker", link_lengths=[1.5, 5])
    best = result.recommended
    assert best.grashof == "crank-rocker"
    assert best.drive.full_turn
    assert all(1.5 <= length <= 5 for length in best.lengths.values())
    assert best.position_error < 0.15


def test_series_within_the_limits_come_first():
    found = algsynth.solve(examples.load("series-nine-poses"), link_lengths=[1, 12]).mechanisms
    expected = [
        m.defect is None and all(1 <= x <= 12 for s in m.stages for x in s.lengths.values())
        for m in found
    ]
    assert [m.within_limits for m in found] == expected == sorted(expected, reverse=True)
    assert 0 < sum(expected) < len(found)
