from itertools import product

import numpy as np
import pytest

from algsynth.analysis.fourbar.closure import FourBars, JointAxis

TYPES = ("RR", "PR", "RP")


def random_dyads(dyad_type, rng):
    ends = rng.normal(size=(2, 50, 2)).view(complex)
    return [
        JointAxis(z if letter == "R" else z / abs(z), letter == "R")
        for z, letter in zip(ends, dyad_type, strict=True)
    ]


def miss(base, end, moved):
    """By plain geometry: a crank's change in length, or a pin's distance from its slot."""
    if not base.turns:
        return ((moved(end.vector) - end.vector) / base.vector).imag
    if not end.turns:
        return ((moved.inverse()(base.vector) - base.vector) / end.vector).imag
    return abs(moved(end.vector) - base.vector) - abs(end.vector - base.vector)


@pytest.mark.parametrize("types", list(product(TYPES, repeat=2)), ids="+".join)
def test_many_linkages_meet_both_their_dyads_at_many_inputs(types):
    rng = np.random.default_rng(0)
    (base, passive), follower = (random_dyads(name, rng) for name in types)
    fourbars, inputs = FourBars.of(base, passive, *follower), np.linspace(0, 2, 9)
    moved, margin = fourbars.at(inputs, np.array([1, -1])[:, None, None] * fourbars.assembly)
    joined = margin > 0
    assert joined.mean() > 0.3
    for dyad in ((base, passive), follower):
        with np.errstate(invalid="ignore"):
            assert abs(miss(*dyad, moved))[joined].max() < 1e-8
    assert abs(moved[0, :, 0].origin).max() + abs(moved[0, :, 0].turn - 1).max() < 1e-9
    if not base.turns:
        assert abs(moved(passive.vector) - passive.vector - inputs * base.vector).max() < 1e-9
    elif passive.turns:
        swing = (moved(passive.vector) - base.vector) / (passive.vector - base.vector)
        assert abs(swing - np.exp(1j * inputs)).max() < 1e-9


def test_beyond_a_dead_centre_the_coupler_points_at_the_followers_pivot():
    # At a half turn the crank pin is 7 from that pivot, and coupler and follower are 2 and 5**0.5.
    fourbar = FourBars.of(*map(JointAxis, (0j, 3 + 0j, 4 + 0j, 3 + 2j)))
    moved, margin = fourbar.at(np.array([np.pi]), 1)
    assert margin < 0
    assert moved(3 + 2j) == pytest.approx([-1])
