"""The default fit."""

import numpy as np
import pytest

import algsynth
from algsynth import examples
from tests.oracles.linkage_poses import (
    TYPES,
    as_task,
    bounds_hold,
    known_linkage,
    misses,
    moved,
    noisy,
    wandering,
)
from tests.support import case, dimensions, seeds


def noisy_linkage(name="4R", count=20, seed=0, noise=1e-3):
    rng = np.random.default_rng(seed)
    origins, turns, known = known_linkage(name, rng, count)
    return *noisy(origins, turns, rng, noise), known


@pytest.mark.parametrize("seed", seeds(1))
@pytest.mark.parametrize("name", TYPES)
def test_noisy_poses_give_the_linkage_back(name, seed):
    # Some of these motions have a third dyad with an error of 1e-3, which more noise would hide.
    origins, turns, known = noisy_linkage(name, 24, seed, noise=1e-4)
    result = algsynth.fit(as_task(origins, turns))
    best = result.fourbars[0]
    found = [result.dyads[index] for index in best.dyads]
    assert sorted(dyad.type for dyad in found) == sorted(TYPES[name])
    for truth in known:
        near = pytest.approx(np.abs(dimensions(truth)), abs=0.02)
        (dyad,) = (d for d in found if d.type == truth["type"] and np.abs(dimensions(d)) == near)
        assert dyad.error <= misses(truth, origins, turns).max()
    assert best.usable
    assert best.position_error < 0.0005


def test_a_slider_is_preferred_to_a_long_crank_that_only_fits_the_noise():
    origins, turns, _ = noisy_linkage("slider and block", 24, seed=8)
    result = algsynth.fit(as_task(origins, turns))
    assert any(dyad.type == "RR" and dyad.error < 0.002 for dyad in result.dyads)
    assert sorted(result.dyads[i].type for i in result.fourbars[0].dyads) == ["PR", "RP"]


@pytest.mark.parametrize("seed", seeds(2))
def test_it_is_bounded_invariant_and_no_worse_than_the_papers(seed):
    rng = np.random.default_rng(seed)
    origins, turns = wandering(rng, rng.integers(6, 30))
    task = as_task(origins, turns)
    dyads = algsynth.fit(task).dyads
    errors = [dyad.error for dyad in dyads]
    assert errors == sorted(errors)
    assert {dyad.type for dyad in dyads} >= {"PR", "RP"}
    assert all(bounds_hold(dyad, task) for dyad in dyads)
    for method in ("pencil", "gamma"):
        assert all(errors[0] <= dyad.error for dyad in algsynth.fit(task, method=method).dyads)
    *elsewhere, scale = moved(origins, turns, rng)
    # A refined dyad serves a four-bar, whose error is measured at the body's origin.
    own, again = (
        [dyad.error for dyad in found if not dyad.refined][:2]
        for found in (dyads, algsynth.fit(as_task(*elsewhere)).dyads)
    )
    assert np.array(again) / scale == pytest.approx(own, rel=1e-6)


def test_every_dyad_is_a_local_minimum():
    """There, the worst distance is reached at more poses than the dyad has dimensions."""
    origins, turns, _ = noisy_linkage(count=200)
    for dyad in algsynth.fit(as_task(origins, turns)).dyads:
        distances = misses(dyad.to_dict(), origins, turns)
        assert (distances > dyad.error * (1 - 1e-6)).sum() > (5 if dyad.type == "RR" else 4)
        assert distances[dyad.worst_pose] == pytest.approx(dyad.error)


@pytest.fixture(scope="module")
def errors_near_home():
    return [dyad.error for dyad in algsynth.fit(as_task(*noisy_linkage()[:2])).dyads[:2]]


@pytest.mark.parametrize(("ground", "body", "unit"), [(1e9, 0, 1), (0, 1e7j, 1), (0, 0, 1e-30)])
def test_far_origins_and_odd_units(errors_near_home, ground, body, unit):
    origins, turns, _ = noisy_linkage()
    far = algsynth.fit(as_task(unit * (ground + origins + turns * body), turns))
    assert [d.error / unit for d in far.dyads[:2]] == pytest.approx(errors_near_home, rel=1e-3)
    assert far.notes == []


@pytest.mark.parametrize(
    "name",
    ["(ankle)", "6.2", "6.4", "fixed pivot given", "slider direction", "moving line", "on a rail"],
)
def test_five_conditions_give_the_exact_dyads(name):
    exact = [d for d in algsynth.fit(case(name)["task"]).dyads if d.error < 1e-10]
    expected = case(name)["expected"]["dyads"]
    assert len(exact) == len(expected)
    for dyad in expected:
        assert pytest.approx(np.abs(dimensions(dyad)), rel=1e-6, abs=1e-9) in [
            list(np.abs(dimensions(d))) for d in exact if d.type == dyad["type"]
        ]


def test_five_poses_with_no_real_dyad_still_get_an_answer():
    task = examples.load("no-real-dyad")
    assert algsynth.fit(task, method="pencil").dyads == []
    result = algsynth.fit(task)
    assert {dyad.type for dyad in result.dyads} == {"RR", "PR", "RP"}
    assert result.best_usable


@pytest.mark.parametrize("chosen", [[2, 6, 19], [0, 4, 8, 12, 16]])
def test_chosen_poses_are_exact(chosen):
    origins, turns, _ = noisy_linkage()
    dyads = algsynth.fit(as_task(origins, turns), exact_poses=chosen).dyads
    assert dyads[1].error < 0.05
    assert all(misses(d.to_dict(), origins, turns)[chosen].max() < 1e-9 for d in dyads)


def test_six_noisy_poses_cannot_be_exact():
    result = algsynth.fit(as_task(*noisy_linkage()[:2]), exact_poses=range(6))
    assert (result.dyads, result.fourbars) == ([], [])
    assert "No dyad" in result.notes[0]


PLACEMENTS = {
    "fixed_pivot_on_line": ("line", [1, 2, -3], "RR RP", lambda d: np.dot([1, 2], d.fixed) - 3),
    "fixed_pivot_at": ("point", [0.1, 0.2], "RR RP", lambda d: d.fixed != (0.1, 0.2)),
    "moving_pivot_on_line": ("line", [0, 2, -3], "RR PR", lambda d: 2 * d.moving[1] - 3),
    "moving_pivot_at": ("point", [0.3, 1], "RR PR", lambda d: d.moving != (0.3, 1)),
    "slider_direction": ("direction", [2, 1], "PR", lambda d: np.dot([2, 1, 0], d.line)),
    "moving_line_through": ("point", [1, 2], "RP", lambda d: np.dot([1, 2, 1], d.line)),
}


@pytest.mark.parametrize("name", PLACEMENTS)
def test_placement_constraints_hold(name):
    key, value, types, violation = PLACEMENTS[name]
    task = as_task(*noisy_linkage()[:2], constraints=[{"type": name, key: value}])
    dyads = algsynth.fit(task).dyads
    assert {dyad.type for dyad in dyads} == set(types.split())
    assert all(abs(violation(dyad)) < 1e-10 for dyad in dyads)


def test_a_constraint_that_the_truth_meets_finds_it():
    origins, turns, known = noisy_linkage()
    constraint = {"type": "fixed_pivot_at", "point": known[1]["fixed"]}
    best = algsynth.fit(as_task(origins, turns, constraints=[constraint])).dyads[0]
    assert dimensions(best) == pytest.approx(dimensions(known[1]), abs=0.01)


def test_rates_count_whatever_the_unit_of_time():
    def best(speed):
        task = examples.load("ankle").to_dict()
        task["poses"][0]["velocity"] = [speed * v for v in (-0.155, 0.033, -0.02)]
        task["poses"][0]["acceleration"] = [speed**2 * v for v in (0.01, 0.02, 0)]
        result = algsynth.fit(task)
        return result.dyads[0], result.time_steps[0] * speed

    (slow, slow_step), (fast, fast_step) = best(1), best(1000)
    assert 1e-4 < slow.error == pytest.approx(slow.rate_error, rel=1e-6)
    assert [*dimensions(fast), fast_step] == pytest.approx([*dimensions(slow), slow_step], rel=1e-5)


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_few_poses_are_met_by_compact_cranks(count):
    origins, turns = wandering(np.random.default_rng(count), count)
    result = algsynth.fit(as_task(origins, turns))
    assert sum(d.type == "RR" and d.error < 1e-12 and d.length < 20 for d in result.dyads) >= 2
    assert "infinitely many" in result.notes[0]


@pytest.mark.parametrize("noise", [0, 1e-2])
def test_a_translation_round_a_circle_gives_a_parallelogram(noise):
    poses = np.exp(1j * np.linspace(0, 2, 12)), np.ones(12, complex)
    result = algsynth.fit(as_task(*noisy(*poses, np.random.default_rng(0), noise)))
    best = result.best_usable
    assert [result.dyads[i].length for i in best.dyads] == pytest.approx(
        [1, 1], abs=5 * noise + 1e-9
    )
    assert best.position_error < 3 * noise + 1e-9
    assert bool(result.families) == (noise == 0)


def test_a_rotation_is_named():
    turns = np.exp(1j * np.linspace(0, 2, 8))
    result = algsynth.fit(as_task(3 + 2 * turns, turns))
    assert "rotation about the ground point (3, 0)" in result.notes[0]
    assert all(dyad.error < 1e-12 for dyad in result.dyads)
    assert result.fourbars == []
