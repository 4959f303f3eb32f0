"""`check` refutes what is falsely said of a four-bar, or of a function generator."""

import cmath
import math
from functools import cache

import pytest

import algsynth
from tests.checker.support import at, changed, is_listed, saved, slider_task
from tests.support import seeds

IN_ORDER, OUT_OF_ORDER = (0.3, 1.2, 2.3, 3.6, 5), (0.3, 2.3, 1.2, 3.6, 5)


def coupler_pose(turn, assembly):
    """Of the crank-rocker with links 1, 4 and 3 on ground pivots 0 and 4."""
    pin = cmath.rect(1, turn)
    span = abs(4 - pin)
    angle = cmath.phase(4 - pin) + assembly * math.acos((16 + span**2 - 9) / (8 * span))
    return [round(x, 6) for x in (pin.real, pin.imag, math.degrees(angle))]


@cache
def crank_rocker(turns=IN_ORDER, assemblies=(1,) * 5):
    """A result, and the paths of that four-bar and of its crank's drive."""
    result = saved({"poses": list(map(coupler_pose, turns, assemblies))})
    crank, rocker = (
        next(n for n, d in enumerate(result["dyads"]) if math.dist(d["fixed"], (x, 0)) < 1e-2)
        for x in (0, 4)
    )
    pairs = [fourbar["dyads"] for fourbar in result["fourbars"]]
    fourbar = ("fourbars", pairs.index(sorted((crank, rocker))))
    return result, fourbar, (*fourbar, "drives", int(crank > rocker))


@pytest.mark.parametrize(
    ("options", "defect"),
    [
        ({}, None),
        ({"turns": OUT_OF_ORDER}, "order"),
        ({"assemblies": (1, 1, 1, -1, -1)}, "circuit"),
    ],
)
def test_only_the_true_defect_passes(options, defect):
    result, _, drive = crank_rocker(**options)
    for said in (None, "order", "branch", "circuit"):
        report = algsynth.check(changed(result, (*drive, "defect"), said))
        assert report.exit_status == (said != defect)
        assert said != defect or "fourbars.drives" not in report.not_examined


def test_a_changed_class_or_figure_is_refuted():
    result, fourbar, drive = crank_rocker()
    rocker = (*drive[:-1], 1 - drive[-1])
    # The cosine rule, with the crank pointing away from the rocker's pivot.
    assert at(result, (*drive, "transmission_angle", 1)) == pytest.approx(90, abs=0.01)
    figures = [
        (*fourbar, "link_ratio"),
        (*drive, "inputs", 2),
        (*drive, "input_range", 1),
        (*drive, "transmission_angle", 0),
        (*drive, "transmission_angle", 1),
        (*rocker, "input_limits", 0),
    ]
    changes = [(path, at(result, path) + 1e-6) for path in figures] + [
        ((*fourbar, "grashof"), "double-crank"),
        ((*drive, "full_turn"), False),
        ((*drive, "dead_centres"), [0]),
        ((*drive, "inputs"), "none"),
        ((*rocker, "poses_at_fault"), [0, 1, 2, 3]),
    ]
    for path, value in changes:
        assert algsynth.check(changed(result, path, value)).exit_status == 1, path


@pytest.mark.parametrize("change", [lambda low, high: (low, low), lambda low, high: (high, low)])
def test_input_limits_must_be_the_two_ends_of_the_first_branch(change):
    result, _, drive = crank_rocker()
    path = (*drive[:-1], 1 - drive[-1], "input_limits")
    assert algsynth.check(changed(result, path, change(*at(result, path)))).exit_status == 1


@pytest.mark.parametrize("key", ["inputs", "input_limits"])
def test_a_whole_turn_too_many_is_refuted(key):
    result, _, drive = crank_rocker()
    path = (*drive[:-1], 1 - drive[-1], key, 1)
    assert algsynth.check(changed(result, path, at(result, path) + 360)).exit_status == 1


@pytest.mark.parametrize(
    ("order", "right", "wrong"),
    [
        ((0, 1, 1, 2, 3, 4, 0), [[]], [[0]]),
        ((0, 2, 1, 1, 3, 4), [[1]], [[], [2], [2, 3]]),
        ((0, 2, 1, 3, 4, 0), [[1], [2]], [[0], [1, 2]]),
    ],
)
def test_any_fewest_poses_at_fault_pass_when_poses_repeat(order, right, wrong):
    result, _, drive = crank_rocker(tuple(IN_ORDER[n] for n in order), (1,) * len(order))
    for said in right + wrong:
        report = algsynth.check(changed(result, (*drive, "poses_at_fault"), said))
        assert report.exit_status == (said in wrong), said
        assert said in wrong or not is_listed((*drive, "poses_at_fault"), report)


def test_the_class_and_defects_of_seeded_slider_four_bars_are_examined():
    types = set()
    for seed in seeds(6):
        result = saved(slider_task(seed), proposals=0)
        report = algsynth.check(result)
        assert report.status == "proved", seed
        assert not is_listed(("fourbars", 0, "drives", 0, "defect"), report), seed
        types |= {fourbar["type"] for fourbar in result["fourbars"]}
    assert types >= {"RRRP", "RRPR", "PRPR"}


@pytest.mark.parametrize(
    "false",
    [
        {"defect": "circuit"},
        {"branch": 7},
        {"grashof": "triple-rocker"},
        {"input_class": "rocker"},
        {"transmission_angle": [89.0, 91.0]},
        {"multiplicity": 2},
    ],
    ids=str,
)
def test_a_doctored_sample_of_function_generators_is_refuted(false):
    result = saved({"kind": "function", "pairs": [[10, 20], [40, 35]]})
    path = ("families", 0, "samples", 0)
    assert algsynth.check(changed(result, path, at(result, path) | false)).exit_status == 1


def test_a_verdict_that_is_called_undecided_is_listed():
    result, _, drive = crank_rocker()
    report = algsynth.check(changed(result, (*drive, "defect"), "undecided"))
    assert report.exit_status == 0
    assert is_listed((*drive, "defect"), report)
    assert not is_listed((*drive[:-1], 1 - drive[-1], "defect"), report)
