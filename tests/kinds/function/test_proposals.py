"""Proposals and limits, judged by driving each linkage in floats."""

import numpy as np
import pytest
from pytest import approx

import algsynth

BOTH = ["input_offset", "output_offset"]
PAIRS = [[10, 20], [35, 33], [62, 51], [80, 66]]
LOG = {"function": "log10(x)", "x": [1, 2], "input_range": [90, 150], "output_range": [15, 75]}


def driven(x, pairs):
    """The least transmission angle in degrees, once it is seen to meet the pairs on one branch."""
    given, wanted = np.array(pairs, float).T
    inputs = np.concatenate([given, np.linspace(given.min(), given.max(), 500)])
    pin = x.input * np.exp(1j * np.radians(inputs + x.input_offset))
    if x.type == "RRRP":
        rod = np.arcsin((x.eccentricity - pin.imag) / x.coupler)
        assert (pin.real + x.branch * x.coupler * np.cos(rod))[: len(given)] == approx(wanted)
        return 90 - np.degrees(abs(rod)).max()
    span = pin - x.ground
    at_pivot = np.arccos((abs(span) ** 2 + x.output**2 - x.coupler**2) / (2 * abs(span) * x.output))
    arm = (span / abs(span) * np.exp(1j * x.branch * at_pivot))[: len(given)]
    assert arm == approx(np.exp(1j * np.radians(wanted + x.output_offset)))
    cosines = (x.coupler**2 + x.output**2 - abs(span) ** 2) / (2 * x.coupler * x.output)
    return np.degrees(np.arccos(abs(cosines).max()))


@pytest.mark.parametrize(
    "keys",
    [
        {"pairs": [[40, 70], [100, 105]]},
        {"pairs": PAIRS[:2], "free": BOTH},
        {"pairs": PAIRS[:3], "free": BOTH[:1]},
        {"pairs": PAIRS, "free": BOTH},
        {"pairs": [[40, 40], [70, 70], [100, 100], [120, 120]]},
        {"pairs": [[40, 900], [100, 700]], "linkage": "slider-crank"},
    ],
)
def test_a_family_has_good_proposals(keys):
    result = algsynth.solve({"kind": "function", **keys}, proposals=2)
    assert result.families and len(result.proposals) == 2
    for linkage in result.proposals:
        assert driven(linkage, keys["pairs"]) >= 30 and linkage.link_ratio < 8
    report = algsynth.check(result)
    assert report.status == "proved" and "proposals" in [f.key for f in report.findings]


def test_proposals_keep_to_the_limits():
    task = {"kind": "function", "ground": 50, "pairs": PAIRS[:3], "free": BOTH}
    limits = {"linkage_type": "crank-rocker", "link_lengths": "10:60", "min_transmission_angle": 50}
    result = algsynth.solve(task, **limits)
    assert result.proposals
    for x in result.proposals:
        lengths = sorted([x.input, x.coupler, x.output, x.ground])
        assert 10 <= lengths[0] == x.input and lengths[3] <= 60
        assert lengths[0] + lengths[3] < lengths[1] + lengths[2]
        assert driven(x, PAIRS[:3]) >= 50
    assert algsynth.solve(result.task.to_dict()).proposals == result.proposals


def test_limits_mark_an_isolated_linkage_and_leave_the_count():
    result = algsynth.solve({"kind": "function", **LOG}, max_link_ratio=1.01)
    assert result.count == 1 and result.linkages[0].within_limits is False


def test_precision_points_as_a_count():
    result = algsynth.solve({"kind": "function", **LOG, "precision_points": 2}, proposals=1)
    assert [p.x for p in result.precision_points] == approx([1.5 - 8**-0.5, 1.5 + 8**-0.5])
    assert result.proposals[0].error < 5 and algsynth.check(result).status == "proved"
    for count in (0, 2.5, True, 101):
        with pytest.raises(algsynth.InputError, match="whole number"):
            algsynth.solve({"kind": "function", **LOG, "precision_points": count})


def test_fit_keeps_to_the_limits():
    result = algsynth.fit({"kind": "function", **LOG}, full_turn=True, link_lengths=[0.2, 3])
    assert result.linkages
    for x in result.linkages:
        lengths = sorted([x.input, x.coupler, x.output, x.ground])
        assert 0.2 <= lengths[0] in (x.input, x.ground) and lengths[3] <= 3
        assert lengths[0] + lengths[3] < lengths[1] + lengths[2]


def test_fit_leads_with_a_good_linkage():
    task = {"function": "1/x", "x": [1, 3], "input_range": [30, 120], "output_range": [40, 130]}
    result = algsynth.fit({"kind": "function", **task, "free": BOTH[:1]}, proposals=1)
    accurate, good = result.linkages[0], result.proposals[0]
    assert accurate.poor and not good.poor and accurate.error < good.error < 1.01 * accurate.error
    assert next(iter(result.groups.values()))[0] is good


@pytest.mark.parametrize(
    "limit", [{"linkage_type": "double-slider"}, {"fixed_region": [0, 0, 1, 1]}]
)
def test_limits_without_meaning_are_refused(limit):
    with pytest.raises(algsynth.InputError, match=next(iter(limit))):
        algsynth.solve({"kind": "function", **LOG}, **limit)
