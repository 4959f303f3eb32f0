"""Position analysis, exact poses near a target, and the float screen."""

from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

import algsynth
from algsynth.analysis.fourbar.assembly import nearest_pose
from algsynth.analysis.fourbar.proved import four_bar
from algsynth.analysis.fourbar.screen import DEFECTS, Candidates, screen
from algsynth.exact.real import Real
from algsynth.geometry.dyad import ExactPR, ExactRR
from algsynth.geometry.poses import Poses
from tests.oracles.linkages import FourR, pose, reals, turned
from tests.support import case

CRANK_ROCKER = FourR(1, 4, 3, 4.5)
TRAMMEL = ExactPR(reals(0, 0), reals(0, 1, 0)), ExactPR(reals(5, 0), reals(1, 0, 0))


def largest_step(positions):
    return np.abs(np.diff(positions.body, axis=0)).max()


@pytest.mark.parametrize("elbow", [1, -1])
def test_a_whole_turn_stays_on_its_branch(elbow):
    linkage = CRANK_ROCKER.through((0, elbow), (1, elbow)).linkage(0)
    halves = [Fraction(k, 4) for k in range(-20, 20)]
    inputs = np.degrees(2 * np.arctan(np.array(halves, dtype=float))).reshape(4, 10)
    for branch, side in ((None, elbow), (-linkage.branch, -elbow)):
        expected = np.array([Poses.of(CRANK_ROCKER.at(t, side)).table for t in halves])
        assert linkage.at(inputs, branch).body == pytest.approx(expected.reshape(4, 10, 3))


def test_a_mask_says_where_it_does_not_assemble():
    linkage = FourR(3, 2.5, 2.5, 4).through(0, "1/2").linkage(0)
    found = linkage.at([-90.001, -90, 0, 90, 90.001, 180, np.nan, np.inf])
    assert found.assembled.tolist() == [False, True, True, True] + [False] * 4
    assert (np.isfinite(found.body).all(axis=1) == found.assembled).all()
    assert linkage.at(90).path((2.5, 0)) == pytest.approx([2, 1.5], abs=1e-6)
    assert not FourR(2, 3, 3, 2).through(1, 2).linkage(0).at(0).assembled


def test_travel_meets_the_poses_in_order():
    result = algsynth.solve(case("ankle")["task"])
    travel = result.fourbars[1].linkage().travel(200)
    frames = [travel.stops[index] for index in range(5)]
    assert frames == sorted(frames)
    assert (frames[0], frames[-1]) == (0, len(travel.body) - 1)
    assert travel.body[frames] == pytest.approx(Poses.of(result.task.poses).table)
    assert largest_step(travel) < 0.2


def test_a_circuit_runs_through_dead_centres_and_closes():
    fourbar = FourR(3, 2.5, 2.5, 4).through(0, 1, ("1/2", -1))
    with pytest.raises(algsynth.InputError, match="branch defect"):
        fourbar.linkage(0).travel()
    circuit = fourbar.linkage(0).circuit(800)
    assert 0 == circuit.stops[0] < circuit.stops[1] < circuit.stops[2]
    assert circuit.path((1, 1))[0] == pytest.approx(circuit.path((1, 1))[-1])
    assert largest_step(circuit) < 0.15


def test_a_parallelogram_goes_straight_through_its_change_points():
    circuit = FourR(1, 3, 1, 3).through("1/2", 1).linkage(0).circuit()
    assert np.ptp(circuit.inputs) == pytest.approx(360)
    assert circuit.body[:, 2] == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(
    ("lengths", "count"),
    [
        ((1, 4, 3, 4.5), 2),
        ((3, 1, 4, 3), 2),
        ((2, 2, 3, 4), 1),
        ((1, 3, 2, 4), 1),
        ((1, 3, 1, 3), 2),
    ],
)
@pytest.mark.parametrize("driver", [0, 1])
def test_coupler_curves_make_up_one_whole(lengths, count, driver):
    curves = FourR(*lengths).through(1).linkage(driver).coupler_curves((lengths[1] / 2, 0), 1500)
    assert len(curves) == count
    # The curve of a point on the coupler's line is its own mirror image in the ground link.
    points = np.concatenate(curves) @ [1, 1j]
    assert np.abs(points[::10, None].conj() - points).min(axis=1).max() < 0.03


def test_a_trammel_draws_an_ellipse():
    (curve,) = four_bar(*TRAMMEL, [pose(-4, 0, "4/5", "3/5")]).linkage().coupler_curves((2, 0))
    assert np.hypot(curve[:, 0] / 3, curve[:, 1] / 2) == pytest.approx(1)
    assert np.ptp(curve, axis=0) == pytest.approx([6, 4], abs=1e-3)


EXTREMES = {
    name: case(name)["task"]
    for name in ("missed by 1e-25", "moved by -1e-40", "far from", "thousandths")
}
EXTREMES["nearly a translation"] = {
    "poses": [p | {"angle": f"{p['angle']}e-2"} for p in EXTREMES["thousandths"]["poses"]]
}


@pytest.mark.parametrize("name", EXTREMES)
def test_pivots_very_far_apart_or_very_close_keep_their_digits(name):
    result = algsynth.solve(EXTREMES[name])
    assert result.fourbars
    for fourbar in result.fourbars:
        for driver in fourbar.dyads:
            linkage = fourbar.linkage(driver)
            # The frames at the poses are the poses themselves, so solve for them again.
            both = [linkage._solve(np.array(linkage._offsets), way, 0).body for way in (1, -1)]
            misses = np.array(both) - Poses.of(result.task.poses).table
            assert np.abs(misses[..., :2]).max(axis=-1).min(axis=0).max() < 1e-7


def test_bad_arguments():
    fourbar = CRANK_ROCKER.through(0, 1)
    for call in (
        lambda: fourbar.linkage(2),
        lambda: fourbar.linkage().at(0, branch=2),
        lambda: fourbar.linkage().travel(0),
    ):
        with pytest.raises(algsynth.InputError):
            call()


def test_the_nearest_pose_is_exact_and_nearest():
    target, centre = turned("-4.1", "0.2", "3/10"), reals(1, 2)
    found = nearest_pose(*TRAMMEL, target, 2.0, centre)
    assert found.y == 0
    assert found.to_ground(reals(5, 0))[0] == 0
    assert found.cos * found.cos + found.sin * found.sin == 1

    def distance(angle):
        point = -5 * np.cos(angle) + (1 + 2j) * np.exp(1j * angle)
        wanted = complex(*map(float, target.to_ground(centre)))
        return np.hypot(abs(point - wanted), 2 * (angle - float(target.angle)))

    assert float(found.angle) == pytest.approx(minimize_scalar(distance, (0.5, 0.7)).x, abs=1e-7)


def test_the_nearest_pose_on_a_very_long_crank():
    far = 10**26
    dyads = ExactRR(reals(0, -far), reals(0, 0), Real(far * far)), TRAMMEL[1]
    target = turned("-4.1", "0.2", "3/10")
    found = nearest_pose(*dyads, target, 2.0)
    assert found.x * found.x + (found.y + far) * (found.y + far) == far * far
    assert Poses.of(found).table == pytest.approx(
        Poses.of(nearest_pose(*TRAMMEL, target, 2.0)).table
    )


def test_a_target_that_is_met_is_kept_and_one_out_of_reach_is_said_to_be():
    target = CRANK_ROCKER.at(2)
    assert nearest_pose(*CRANK_ROCKER.dyads, target, 1.0).x is target.x
    assert nearest_pose(*FourR(1, 1, 1, 4).dyads, pose(1, 0), 1.0) is None


def test_the_screen_judges_all_pairs_as_the_proof_does():
    result = algsynth.solve(case("ankle")["task"])
    fixed, moving = (np.array([getattr(d, k) for d in result.dyads]) for k in ("fixed", "moving"))
    seen = screen(
        Candidates("RR", fixed[:, None], moving[:, None]),
        Candidates("RR", fixed, moving),
        Poses.of(result.task.poses).table,
    )
    assert {DEFECTS[code] for code in seen.defect.diagonal()} == {"no mechanism"}
    for fourbar in result.fourbars:
        for drive, pair in zip(fourbar.drives, (fourbar.dyads, fourbar.dyads[::-1]), strict=True):
            assert DEFECTS[seen.defect[pair]] == drive.defect
            worst = np.degrees(seen.transmission[pair])
            assert worst == pytest.approx(fourbar.worst_transmission(drive))
            assert seen.link_ratio[pair] == pytest.approx(fourbar.link_ratio)
