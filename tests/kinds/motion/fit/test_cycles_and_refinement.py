"""Closed cycles, pauses and short arcs: `fit` finds a usable four-bar, and `verify` agrees."""

import numpy as np
import pytest

import algsynth
from algsynth.geometry.dyad import Dyad
from algsynth.kinds.motion.fit.fourbars import _as_exact
from algsynth.kinds.motion.fit.problem import MotionProblem
from algsynth.kinds.motion.fit.summary import advice
from tests.oracles.linkage_poses import as_task, known_linkage, noisy, planted

# Noisy poses of a double-crank. The two best dyads make a four-bar with a branch defect.
SHORT_ARC = [
    [-3.528689264, -1.104790842, 177.0051907],
    [-3.701727217, -1.492916717, -178.640844008],
    [-3.823947085, -1.894242795, -174.751093435],
    [-3.89579421, -2.310707669, -171.149784511],
    [-3.908070832, -2.734030515, -167.712493165],
    [-3.860943219, -3.159436114, -164.325644968],
    [-3.752988295, -3.579147531, -160.864347607],
    [-3.580575787, -3.986960573, -157.31304677],
    [-3.347214567, -4.375861098, -153.494700683],
    [-3.055204628, -4.7355075, -149.400079491],
]


def assert_verify_agrees(task, result):
    found = algsynth.verify(task, result.to_dict(), tolerance=1000).fourbars
    assert [fourbar.verdict for fourbar in found] == ["approximate"] * len(result.fourbars)
    for verified, fitted in zip(found, result.fourbars, strict=True):
        assert verified.drives == [drive.to_dict() for drive in fitted.drives]


@pytest.fixture(scope="module")
def crank_rocker():
    """Twelve poses of one turn, and the linkage that makes them."""
    origins, turns, known = known_linkage("4R", np.random.default_rng(0), 12)
    dyads = [_as_exact(Dyad(**dyad)) for dyad in known]
    return origins, turns, dyads


TURN = [*range(12)]


@pytest.mark.parametrize("noise", [0, 1e-3])
@pytest.mark.parametrize(
    ("order", "defect"),
    [
        ([*TURN, 0], None),
        ([0, 0, 0, *TURN, 0, 0, 0], None),
        ([0, *TURN[::-1]], None),
        ([0, 1, 2, 2, 2, 2, 3, 4, 5, 5], None),
        ([*TURN[:5], *[5] * 300, *TURN[5:], *[0] * 100], None),
        ([0, 1, 2, 3, 2, 4, 5], "order"),
        ([*TURN, 0, 1], "order"),
    ],
)
def test_the_linkage_that_made_the_poses_is_judged_rightly(crank_rocker, order, defect, noise):
    origins, turns, dyads = crank_rocker
    poses = noisy(origins[order], turns[order], np.random.default_rng(1), noise)
    fourbar = MotionProblem(algsynth.Task.from_dict(as_task(*poses))).judged(*dyads, (0, 1))
    drive = fourbar.drives[0]
    assert drive.defect == defect
    assert fourbar.position_error < 3 * noise + 1e-12
    if not defect and order[-1] == 0:
        assert abs(np.diff(drive.input_range)) == pytest.approx(2 * np.pi, abs=0.01)


def test_a_short_reversal_among_many_poses_is_not_missed():
    origins, turns, known = known_linkage("4R", np.random.default_rng(0), 1000)
    order = [*range(500), 502, 501, 500, *range(503, 1000)]
    problem = MotionProblem(algsynth.Task.from_dict(as_task(origins[order], turns[order])))
    dyads = [_as_exact(Dyad(**dyad)) for dyad in known]
    assert problem.judged(*dyads, (0, 1)).drives[0].defect == "order"


@pytest.mark.parametrize(("name", "count", "noise"), [("RRRR", 9, 0), ("RRRP", 60, 3e-3)])
def test_a_closed_cycle_is_fitted(name, count, noise):
    rng = np.random.default_rng(3)
    origins, turns, _ = planted(name, "closed with pauses", count, rng)
    origins, turns = noisy(origins, turns, rng, noise)
    task = as_task(origins.round(5), turns)
    result = algsynth.fit(task)
    assert result.best_usable.position_error < 3 * noise + 1e-4
    assert any(drive.full_turn for drive in result.best_usable.usable)
    assert_verify_agrees(task, result)


def test_a_short_arc_gets_a_four_bar_that_no_two_best_dyads_make():
    task = {"poses": SHORT_ARC}
    result = algsynth.fit(task)
    best = result.recommended
    assert best is result.fourbars[result.to_dict()["recommended"]]
    assert not best.poor
    assert best.position_error < 0.002
    assert any(result.dyads[index].refined for index in best.dyads)
    assert_verify_agrees(task, result)


def test_a_good_four_bar_leads_a_poor_one_that_is_a_little_more_accurate():
    """The body's origin runs round an ellipse while the body rocks."""
    phase = 2 * np.pi * (np.arange(60) + 0.5) / 60
    angles = np.radians(22) * np.sin(phase / 2)
    result = algsynth.fit(as_task(30 * np.cos(phase) + 34j * np.sin(phase), np.exp(1j * angles)))
    assert result.best_usable.poor
    assert not result.recommended.poor
    lead, other = advice(result)
    assert lead.startswith("Recommended four-bar")
    assert "It is poor" in other


def test_repeats_add_no_conditions():
    result = algsynth.fit({"poses": [[0, 0, 0], [2, 2, 10], [0, 6, 20], [1, 2, 30], [1, 2, 30]]})
    assert "fewer than five conditions" in result.notes[0]
    assert result.best_usable.position_error < 1e-4
    assert "budget" not in str(result.to_dict())


def test_a_motion_that_runs_into_a_second_cycle_gets_advice(crank_rocker):
    origins, turns, _ = crank_rocker
    order = [*TURN, 0, 1, 2]
    result = algsynth.fit(as_task(origins[order], turns[order]), method="pencil")
    assert result.best_usable is None and "fit one cycle" in advice(result)[-1]


def test_a_demanded_full_turn_keeps_its_angle_beyond_the_poses():
    task = {"poses": SHORT_ARC}
    best = algsynth.fit(task, full_turn=True, min_transmission_angle=35).recommended
    order = ("first", "coupler", "second")[:: -1 if best.dyads.index(best.drive.dyad) else 1]
    a, b, c, d = (best.lengths[name] for name in (*order, "ground"))
    cosines = [(b * b + c * c - (d + way * a) ** 2) / (2 * b * c) for way in (-1, 1)]
    assert max(map(abs, cosines)) <= np.cos(np.radians(35))


def test_a_fit_that_must_turn_fully_is_poor_if_it_binds_beyond_the_poses():
    # From lengths 1, 2.6, 2.5 and 4. By the law of cosines it comes within 23 degrees.
    poses = [
        [0.9848, -0.1736, 55.4691],
        [0.9659, 0.2588, 46.9684],
        [0.766, 0.6428, 37.166],
        [0.5, 0.866, 30.0],
        [0.0872, 0.9962, 22.513],
    ]
    result = algsynth.fit({"poses": poses}, method="pencil", full_turn=True)
    assert not result.recommended.drive.poor
    assert "Over a whole turn it is poor: it comes within 23." in result.recommendation
