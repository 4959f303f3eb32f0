"""Quick-return synthesis, against a simulation and the classical optimum."""

import copy
import json
import math
import random

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize_scalar

import algsynth

TASK = {"kind": "function", "ground": 100, "swing": 50, "time_ratio": 1.2}


def simulate(x):
    """The travel, time ratio and least transmission angle, by intersecting circles."""

    def state(angle):
        pin = x["input"] * np.exp(1j * angle)
        if "ground" not in x:
            rod = np.arcsin((x["eccentricity"] - pin.imag) / x["coupler"])
            return pin.real + x["coupler"] * np.cos(rod), np.pi / 2 - abs(rod)
        span = x["ground"] - pin
        along = (x["coupler"] ** 2 - x["output"] ** 2 + abs(span) ** 2) / (2 * abs(span))
        end = pin + span / abs(span) * (along + 1j * np.sqrt(x["coupler"] ** 2 - along**2))
        between = abs(np.angle((end - pin) / (end - x["ground"])))
        return np.degrees(np.angle(end - x["ground"])), np.minimum(between, np.pi - between)

    angles = np.linspace(0, math.tau, 36001)
    outputs, transmission = state(angles)
    share = abs(angles[outputs.argmax()] - angles[outputs.argmin()]) / math.tau
    return np.ptp(outputs), max(share, 1 - share) / min(share, 1 - share), transmission.min()


def classical_best(swing, ratio):
    """By brute force over Freudenstein and Primrose's lengths, in both senses of the crank."""
    advance, best = 180 * (ratio - 1) / (ratio + 1), 0
    for turn in (180 + advance, 180 - advance):
        t, u, v = (math.tan(math.radians(x) / 2) for x in (turn, turn - swing, swing))

        def least(k, t=t, u=u, v=v):
            a, d = v / math.hypot(1, v), np.hypot(u, k) / math.hypot(1, u)
            b, c = k * a, np.hypot(t, k) / math.hypot(1, t)
            cosines = [(b * b + c * c - (d + way * a) ** 2) / (2 * b * c) for way in (1, -1)]
            return np.arccos(np.minimum(1, np.abs(cosines).max(axis=0)))

        if 90 + swing / 2 < turn < 270 + swing / 2:
            grid = np.geomspace(1, abs(u * t), 2000)
            near = grid[np.clip(least(grid).argmax() + np.array([-1, 1]), 0, 1999)]
            best = max(best, -minimize_scalar(lambda k: -least(k), bounds=near).fun)
    return best


def require_right(result, travel, ratio):
    for linkage in result.proposals:
        found = simulate(linkage.dimensions)
        assert found[0] == approx(travel, rel=1e-6)
        assert found[1] == approx(ratio, rel=3e-4 * ratio)
        assert found[2] == approx(linkage.qualities.transmission, abs=1e-6)
    angles = [linkage.qualities.transmission for linkage in result.proposals]
    assert angles == sorted(angles, reverse=True)
    assert algsynth.check(result).status == "proved"


def seeded_requests(count):
    rng = random.Random(5)
    return [(rng.randrange(10, 130), rng.randrange(103, 250) / 100) for _ in range(count)]


@pytest.mark.parametrize(
    ("swing", "ratio"), [(50, 1.2), (20, 1.25), (40, 1.25), *seeded_requests(4)]
)
def test_the_first_proposal_is_the_classical_optimum(swing, ratio):
    result = algsynth.solve(TASK | {"swing": swing, "time_ratio": ratio}, proposals=2)
    assert result.proposals[0].ground == 100
    assert result.proposals[0].qualities.transmission == approx(classical_best(swing, ratio), 1e-6)
    require_right(result, swing, ratio)


def test_the_best_slider_crank():
    result = algsynth.solve({"kind": "function", "stroke": 100, "time_ratio": 1.25})
    # The crank's pivot is on the circle from which the stroke is seen at 20 degrees.
    radius = 50 / math.sin(math.radians(20))
    pivots = radius * np.exp(1j * np.radians(np.linspace(-69, 69, 20001)))
    height = pivots.imag + radius * math.cos(math.radians(20))
    far, near = (np.hypot(pivots.real + x, height) for x in (50, -50))
    best = np.arccos(np.minimum(1, (far - near + 2 * height) / (far + near))).max()
    assert result.proposals[0].qualities.transmission == approx(best, abs=1e-6)
    require_right(result, 100, 1.25)


@pytest.mark.parametrize("key", ["input", "coupler", "output", "eccentricity"])
def test_a_given_length_finds_a_known_linkage(key):
    a, b, c, d = 2, 6, 5, 7
    known = {"input": a, "coupler": b, "output": c, "ground": d}
    if key == "eccentricity":
        known = {"input": a, "coupler": b, key: -1.5}
    travel, ratio, _ = simulate(known)
    task = {"stroke": travel} if key == "eccentricity" else {"swing": travel, "ground": d}
    result = algsynth.solve({"kind": "function", "time_ratio": ratio, key: known[key], **task})
    assert result.status == "certified" and not result.families
    assert any({k: x.dimensions[k] for k in known} == approx(known, 0.01) for x in result.linkages)
    require_right(result, travel, ratio)


@pytest.mark.parametrize(
    ("keys", "count", "family"),
    [
        ({"swing": 60, "time_ratio": 1, "input": 1, "output": 2}, 0, True),
        ({"swing": 60, "time_ratio": 1, "input": 1, "output": 2.001}, 0, False),
        ({"swing": 60, "time_ratio": 1, "output": 2, "coupler": 3}, 1, False),
        ({"swing": 40, "time_ratio": 1.25, "output": 5, "ground": 5}, 0, True),
        ({"swing": 60, "time_ratio": 5}, 0, False),
        ({"swing": 60, "time_ratio": 4.99}, 0, True),
        ({"stroke": 10, "time_ratio": 3}, 0, False),
        ({"stroke": 10, "time_ratio": 1, "eccentricity": 0}, 0, True),
        ({"stroke": 10, "time_ratio": 1, "eccentricity": 1}, 0, False),
        ({"stroke": 10, "time_ratio": 1, "coupler": 5}, 0, False),
        ({"stroke": 10, "time_ratio": 0.8, "coupler": 12}, 1, False),
    ],
)
def test_singular_and_impossible_requests(keys, count, family):
    result = algsynth.solve({"kind": "function", **keys}, proposals=1)
    assert (result.status, result.count, bool(result.families)) == ("certified", count, family)
    assert bool(result.proposals) == bool(count or family)
    assert result.proposals or result.notes
    assert algsynth.check(result).status == "proved"


def test_limits_end_the_gain_from_a_long_coupler():
    task = {"kind": "function", "stroke": 10, "time_ratio": 1}
    assert algsynth.solve(task).proposals[0].coupler == 30
    assert algsynth.solve(task, max_link_ratio=10).proposals[0].coupler == approx(50)
    assert algsynth.solve(task, link_lengths="coupler=:17").proposals[0].coupler == approx(17)
    assert not algsynth.solve(TASK, min_transmission_angle=60).proposals


@pytest.fixture(scope="module")
def saved():
    return json.loads(json.dumps(algsynth.solve(TASK).to_dict()))


def test_verify(saved):
    assert algsynth.verify(TASK, saved).counts == {"correct": 3}
    typed = {key: f"{saved['proposals'][0][key]:.2f}" for key in ("input", "coupler", "output")}
    claims = [typed, typed | {"coupler": "80.00"}, typed | {"input": "90.00"}]
    verdicts = algsynth.verify(TASK, claims).claims
    assert [v.verdict for v in verdicts] == ["correct", "wrong", "wrong"]
    assert verdicts[2].constraint == "grashof"


def test_a_claim_may_leave_out_the_tasks_eccentricity():
    # The slider stops at (16, 12) and (5, 12), which are 20 and 13 from the crank's pivot.
    advance = math.atan2(12, 5) - math.atan2(12, 16)
    ratio = (math.pi + advance) / (math.pi - advance)
    task = {"kind": "function", "stroke": 11, "time_ratio": ratio, "eccentricity": 12}
    result = algsynth.verify(task, [{"input": "3.500", "coupler": "16.500", "stroke": 1}])
    assert result.counts == {"correct": 1}
    assert result.notes == ["Given with the claims, and not judged: stroke."]


@pytest.mark.parametrize(
    "change",
    [
        lambda r: r["task"].update(time_ratio=1.2001),
        lambda r: r["task"].update(swing=50.001),
        lambda r: r.update(families=[]),
        lambda r: r["proposals"][1].update(forward_turn=180),
        lambda r: r["proposals"][1].update(transmission_angle=[60, 120]),
    ],
)
def test_check_refutes_a_changed_result(saved, change):
    change(changed := copy.deepcopy(saved))
    assert algsynth.check(changed).status == "wrong"


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"swing": 180}, "less than a half turn"),
        ({"swing": -5}, "must be positive"),
        ({"time_ratio": 0}, "must be positive"),
        ({"coupler": -1}, "positive length"),
        ({"stroke": 3}, "slider-crank has none"),
        ({"pairs": [[1, 2]]}, "has no pairs"),
        ({"linkage_type": "double-crank"}, "is a crank-rocker"),
    ],
)
def test_bad_requests(keys, message):
    with pytest.raises(algsynth.InputError, match=message):
        algsynth.solve(TASK | keys)


@pytest.mark.parametrize("key", ["input", "coupler", "output", "ground"])
def test_a_link_of_no_length_is_wrong_on_a_family(key):
    claim = {"input": 20, "coupler": 90, "output": 50, key: 0}
    (verdict,) = algsynth.verify(TASK, [claim]).claims
    assert (verdict.verdict, verdict.constraint) == ("wrong", "length")
