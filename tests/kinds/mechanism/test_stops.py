"""Nothing that floats only suggest about a stop may be certified."""

import cmath
import math

import mpmath
import pytest

from algsynth import analyse
from tests.oracles.branches import meet


def stops(result):
    return [(stop.type, stop.proved) for stop in result.stops]


@pytest.mark.parametrize("gap", [14, 30])
@pytest.mark.parametrize(("way", "elbow"), [(1, "left"), (-1, "left"), (1, "right")])
def test_drawn_next_to_a_dead_centre_it_keeps_its_elbow(gap, way, elbow):
    with mpmath.workdps(60):
        limit = mpmath.degrees(mpmath.acos(mpmath.mpf(-11) / 24))
        angle = mpmath.nstr(way * (limit - mpmath.mpf(10) ** -gap), 55)
    result = analyse({"lengths": [4, 3, 3, 3], "angle": angle, "elbow": elbow}, inputs=[-way * 100])
    pin = cmath.rect(3, math.radians(float(angle) - way * 100))
    true = meet(pin, 3, 4, 3, 1 if elbow == "left" else -1)
    assert result.status == "certified" and abs(complex(*result.joints["B"][0]) - true) < 1e-11
    low, high = result.stops[way > 0].enclosure
    assert low < way * 10.0**-gap < high < low + 1e-9


def test_each_fold_of_a_change_point_linkage_is_judged_alone():
    """Ground + rocker = crank + coupler, but ground + crank falls short of coupler + rocker."""
    result = analyse({"lengths": [3, 1, "3 + 10^-30", "1 + 10^-30"], "angle": 90}, steps=2)
    assert (result.status, result.fourbar.grashof) == ("partial", "change-point")
    assert stops(result) == [("change point", True), ("undecided", False)]


@pytest.mark.parametrize(("angle", "status"), [(0, "certified"), ("10^-13", "partial")])
def test_drawn_next_to_a_change_point_is_not_drawn_at_it(angle, status):
    result = analyse({"lengths": [3, 1, 3, 1], "angle": angle}, inputs=[45])
    assert result.status == status and result.stops[0].proved
    assert result.stops[1].proved == (angle == 0)


@pytest.mark.parametrize(
    ("task", "limit"),
    [
        ({"lengths": [4, 1, 3, 2], "angle": 33}, -213),
        ({"lengths": [1, 1], "angle": 30}, -120),
        ({"lengths": [1, 1], "angle": 30, "driver": "B"}, -math.sqrt(3)),
    ],
)
def test_a_four_bars_change_point_is_enclosed(task, limit):
    result = analyse(task, steps=1)
    assert result.status == "certified" and stops(result)[0] == ("change point", True)
    low, high = result.stops[0].enclosure
    assert low < limit < high < low + 1e-12


def test_a_six_bar_that_misses_a_change_point_is_partial():
    joints = {"A0": [0, 0], "A": [0, 1], "B": [3, "1 + 10^-30"], "B0": [3, 0], "C": [5, 5]}
    links = {"ground": ["A0", "B0", "C0"], "crank": ["A0", "A"], "coupler": ["A", "B"]}
    links |= {"rocker": ["B0", "B"], "rod": ["B", "C"], "lever": ["C0", "C"]}
    result = analyse({"joints": joints | {"C0": [8, 0]}, "links": links}, inputs=[100])
    assert result.status == "partial" and not any(stop.proved for stop in result.stops)
    assert result.assemblies == 4


def test_a_long_slide_is_not_certified_as_endless():
    """The pins of a rod run in slots that all but agree, so the rod jams after about 1e9."""
    slots = [("A", [1, 0]), ("B", [1, "10^-9"])]
    task = {
        "joints": {"A": [0, 0], "B": [1, 1]},
        "links": {"ground": [], "rod": ["A", "B"]},
        "sliders": [{"joint": name, "direction": along} for name, along in slots],
        "driver": "A",
    }
    result = analyse(task, steps=1)
    assert result.status == "partial" and None not in result.input_limits
    task["sliders"][1]["direction"] = [1, 0]
    result = analyse(task, steps=1)
    assert (result.status, result.input_limits) == ("certified", (None, None))
