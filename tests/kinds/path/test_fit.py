import numpy as np
import pytest

import algsynth
from algsynth.errors import InputError
from algsynth.kinds.path.fit.designs import DesignSpace, PathDesign
from algsynth.kinds.path.fit.problem import PathProblem
from algsynth.kinds.path.fit.timing import at_every_point
from tests.oracles.coupler_points import (
    assert_rigid,
    assert_runs_in_order,
    joints,
    path_task,
    planted,
)

QUICK = {"proposals": 1, "min_transmission_angle": 30}
DEGREES = [0, 25, 70, 90, 130, 170, 200, 215, 260, 300, 330, 345]
ANGLES = np.radians(np.arange(0, 360, 36))
EGG = 3 * np.cos(ANGLES) + 2j * np.sin(ANGLES)
EGG += 0.3j * np.cos(2 * ANGLES) + 0.2 * np.sin(3 * ANGLES)


@pytest.fixture(scope="module")
def egg():
    return algsynth.fit(path_task(EGG, closed=True), linkage_type="4R", **QUICK)


def test_the_error_is_a_tight_bound(egg):
    (best,) = egg.mechanisms
    assert_runs_in_order(best)
    distances = abs(joints(best)["P"] - EGG)
    assert distances.max() <= egg.error <= distances.max() * (1 + 1e-8)
    # At a minimax optimum, many points share the largest distance.
    assert (distances > 0.99 * egg.error).sum() >= 5
    assert best.drive.full_turn
    assert best.worst_transmission >= 30


def test_cognates_trace_the_same_points(egg):
    assert len(egg.cognates) == 2
    for cognate in egg.cognates:
        assert_rigid(cognate)
        assert cognate.joints["P"] == egg.mechanisms[0].joints["P"]
    assert len({m.joints[name][0] for m in egg.shown for name in ("A0", "B0")}) == 3


def test_frame_and_unit_do_not_matter(egg):
    scale, shift = 250 * np.exp(2j), 1e3 - 4e3j
    moved = algsynth.fit(path_task(EGG * scale + shift, closed=True), linkage_type="4R", **QUICK)
    for name, places in joints(moved.mechanisms[0]).items():
        assert (places - shift) / scale == pytest.approx(joints(egg.mechanisms[0])[name], abs=1e-6)


def test_a_planted_linkage_is_found_from_its_pivots():
    task = path_task(planted(DEGREES), pivots=[[0, 0], [3.2, 0]])
    (best,) = algsynth.fit(task, **QUICK).mechanisms
    assert best.error < 1e-6
    assert best.joints["B0"][0] == (3.2, 0)
    assert [best.lengths[k] for k in ("first", "coupler", "second")] == pytest.approx([1, 3, 2.5])


def test_timing_is_kept_backwards_and_round_to_the_start():
    degrees = [-d for d in (*DEGREES, 360)]
    found = algsynth.fit(path_task(planted(degrees), rotations=degrees), **QUICK)
    assert found.error < 1e-6
    for linkage in (found.mechanisms[0], found.cognates[0]):
        crank = joints(linkage)["A"] - joints(linkage)["A0"]
        assert crank / crank[0] == pytest.approx(np.exp(1j * np.radians(degrees)))


def test_a_slider_crank_keeps_its_limits():
    task = path_task(EGG, closed=True, linkage_type="slider-crank", fixed_region=[-9, 3, 9, 9])
    found = algsynth.fit(task, max_link_ratio=3, **QUICK)
    (best,) = found.mechanisms
    assert_runs_in_order(best)
    at = joints(best)
    assert best.topology == "slider-crank"
    assert at["A0"][0].imag >= 3
    assert abs(at["B"] - at["A"])[0] <= 3 * abs(at["A"] - at["A0"])[0]
    assert_rigid(found.cognates[0])


def test_a_demanded_full_turn_keeps_its_transmission_angle_all_the_way_round():
    arc = np.array([complex(x, x * x / 9 + 0.2 * (x == 3)) for x in range(7)])
    limits = {"full_turn": True, "min_transmission_angle": 40, "linkage_type": "4R"}
    (best,) = algsynth.fit(path_task(arc), proposals=1, **limits).mechanisms
    crank, coupler, rocker, ground = map(best.lengths.get, ("first", "coupler", "second", "ground"))
    for span in (ground - crank, ground + crank):
        cosine = (coupler**2 + rocker**2 - span**2) / (2 * coupler * rocker)
        assert abs(cosine) <= np.cos(np.radians(40))


def test_many_noisy_points_are_given_turns_in_order():
    random, degrees = np.random.default_rng(0), np.linspace(0, 350, 300)
    noise = 0.01 * np.exp(7j * random.random(300))
    task = algsynth.PathTask.from_dict(path_task(planted(degrees) + noise))
    problem = PathProblem(task, task.limits)
    first = planted(0)
    true = np.array([0, 1, 1 + (first - 1) / (0.6 + 0.7j), 3.2, first]) - problem.origin
    space = DesignSpace(problem, "RR", np.array([0, 299]))
    design = PathDesign(space, space.rows(problem.frame.inverse()(true), np.radians([0, 350])))
    whole = at_every_point(design)
    assert (np.diff(whole.inputs) > 0).all()
    assert whole.error * problem.size < 0.0125


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"rotations": [0, 40, 20, 60] + [70] * 6}, "one way"),
        ({"rotations": [0] * 10}, "one way"),
        ({"linkage_type": "double-slider"}, "linkage_type"),
        ({"linkage_type": "slider-crank", "pivots": [[0, 0], [1, 0]]}, "four-bars only"),
        ({"proposals": 0}, "at least one"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(InputError, match=message):
        algsynth.fit(path_task(EGG, **keys))
