"""`check` refutes what is falsely said of a 4R linkage."""

import cmath
import math
from functools import cache

import pytest

import algsynth
from tests.checker_support import at, changed, saved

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
