"""One reader of limits serves a job's options and a task's keys."""

import math

import pytest

import algsynth
from algsynth import examples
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
    assert both.admits(link_ratio=4, transmission=0, full_turn=False)
    assert not both.admits(link_ratio=4.1, transmission=0, full_turn=True)
    assert not keys.admits(link_ratio=4, transmission=0, full_turn=False)
