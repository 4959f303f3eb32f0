"""The four-bars of a fit: their real errors and their verdicts."""

import numpy as np
import pytest
from scipy.optimize import minimize

import algsynth
from algsynth import examples
from tests.oracles.linkage_poses import as_task, known_linkage, misses, noisy


def dense_poses(name, count):
    rng = np.random.default_rng(2)
    return noisy(*known_linkage(name, rng, count)[:2], rng, 1e-3)


@pytest.mark.parametrize("name", ["4R", "slider and block"])
def test_errors_are_those_of_the_nearest_assembled_pose(name):
    origins, turns = dense_poses(name, 100)
    result = algsynth.fit(as_task(origins, turns), method="pencil")
    fourbar, size = result.fourbars[0], np.std(origins)
    dyads = [result.dyads[index].to_dict() for index in fourbar.dyads]
    unchecked = min(set(range(100)) - set(fourbar.checked_poses))
    for pose in (unchecked, fourbar.checked_poses[5]):

        def loop(z, pose=pose):
            place = origins[pose] + complex(*z[:2]) / 1e3, turns[pose] * np.exp(1e-3j * z[2] / size)
            return [1e3 * misses(dyad, *place, signed=True) for dyad in dyads]

        z = minimize(
            lambda z: z @ z, [0, 0, 0], constraints={"type": "eq", "fun": loop}, tol=1e-12
        ).x
        found = fourbar.position_errors[pose], fourbar.angle_errors[pose] * size
        assert found == pytest.approx((np.hypot(*z[:2]) / 1e3, abs(z[2]) / 1e3), abs=1e-8)


def test_verdicts_on_exact_dyads_are_those_of_solve():
    def verdicts(result):
        return {
            tuple(
                round(result.dyads[i].length, 4) for i in (drive.dyad, sum(f.dyads) - drive.dyad)
            ): (
                drive.defect,
                drive.poses_at_fault,
            )
            for f in result.fourbars
            for drive in f.drives
        }

    task = examples.load("ankle-velocities")
    fitted, solved = verdicts(algsynth.fit(task)), verdicts(algsynth.solve(task))
    assert len(fitted) >= 6
    assert fitted == {key: solved[key] for key in fitted}


def test_noise_among_dense_poses_is_no_order_defect():
    origins, turns = dense_poses("4R", 3600)
    result = algsynth.fit(as_task(np.r_[origins, origins[:2]], np.r_[turns, turns[:2]]))
    best = result.fourbars[0]
    assert best.usable[0].full_turn
    assert len(best.position_errors) == 3602
    assert best.position_error < 0.002
    scene = result.scenes()[0]
    assert set(scene.stops.values()) == {f"pose {index + 1}" for index in best.checked_poses}


def test_one_stray_pose_among_many_is_named():
    origins, turns = dense_poses("4R", 500)
    origins[333], turns[333] = origins[100], turns[100]
    drives = algsynth.fit(as_task(origins, turns), method="pencil").fourbars[0].drives
    assert ("order", [333]) in [(drive.defect, drive.poses_at_fault) for drive in drives]
