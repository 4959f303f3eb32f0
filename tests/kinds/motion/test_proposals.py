"""The four-bars that `solve` proposes from a family."""

import json
import math

import numpy as np
import pytest

import algsynth
from tests.oracles.linkages import FourR
from tests.support import case, dimensions

FOUR = case("6.2")["task"]["poses"]
THREE = [FOUR[0], *FOUR[2:]]
ON_LINE = {"type": "fixed_pivot_on_line", "line": [1, 2, -3]}
TASKS = {
    "four poses": {"poses": FOUR},
    "three poses": {"poses": THREE},
    "two poses": {"poses": FOUR[::3]},
    "a velocity": {"poses": case("6.3")["task"]["poses"][:2] + FOUR[3:]},
    "a fixed pivot line": {"poses": THREE, "constraints": [ON_LINE]},
    "a moving pivot line": {
        "poses": THREE,
        "constraints": [{"type": "moving_pivot_on_line", "line": [0, 1, -1]}],
    },
    "far from the origin": {"poses": [p | {"x": f"{p['x']}+10**7"} for p in FOUR]},
    "in tiny units": {"poses": [p | {k: f"{p[k]}e-90" for k in "xy"} for p in FOUR]},
    "a translation": {"poses": [p | {"angle": 12.5} for p in FOUR[:3]]},
}


def pins(dyad, poses):
    """The moving pivot at each pose, from the fixed one."""
    return np.array(
        [
            complex(float(p.x) - dyad.fixed[0], float(p.y) - dyad.fixed[1])
            + complex(float(p.cos), float(p.sin)) * complex(*dyad.moving)
            for p in poses
        ]
    )


@pytest.mark.parametrize("name", TASKS)
def test_proposals_meet_the_task_and_work(name):
    result = algsynth.solve(TASKS[name])
    scores = [proposal.score for proposal in result.proposals]
    assert len(scores) == 3
    assert scores == sorted(scores, reverse=True)
    assert scores[0] > 0.4
    poses = result.task.poses
    for proposal in result.proposals:
        driver, follower = (pins(dyad, poses) for dyad in proposal.dyads)
        for dyad, arms in zip(proposal.dyads, (driver, follower), strict=True):
            assert abs(arms) == pytest.approx(dyad.length, rel=1e-7, abs=0)
        ground = complex(*proposal.dyads[1].fixed) - complex(*proposal.dyads[0].fixed)
        assert len(set(np.sign((follower / (ground + follower - driver)).imag))) == 1
        inputs = proposal.fourbar.drives[0].inputs
        assert np.exp(1j * np.radians(inputs)) == pytest.approx(driver / abs(driver), abs=1e-7)
        assert inputs in (sorted(inputs), sorted(inputs, reverse=True))
        if poses[0].velocity:
            vx, vy, omega = map(float, poses[0].velocity)
            arm = driver[0] + complex(*proposal.dyads[0].fixed) - complex(poses[0].x, poses[0].y)
            rate = (complex(vx, vy) + 1j * omega * arm) / driver[0]
            assert rate.real == pytest.approx(0, abs=1e-12)
            assert rate.imag * (inputs[-1] - inputs[0]) > 0


def test_the_listed_constraints_single_out_each_dyad():
    task = TASKS["a fixed pivot line"]
    saved = json.loads(json.dumps(algsynth.solve(task, proposals=1, digits=30).to_dict()))
    assert saved == algsynth.solve(task, proposals=1, digits=30).to_dict()
    (proposal,) = saved["proposals"]
    for dyad, added in zip(proposal["dyads"], proposal["constraints"], strict=True):
        assert np.dot(dimensions(dyad)[:2], [1, 2]) == pytest.approx(3)
        assert len(dyad["length"]) == 31
        solved = algsynth.solve(task | {"constraints": [ON_LINE, *added]})
        assert pytest.approx(dimensions(dyad)) in map(dimensions, solved.dyads)


@pytest.mark.parametrize("count", [3, 4])
def test_tight_limits_about_a_planted_four_bar_are_met(count):
    planted = FourR(1, 4, 3, 4.5)  # over this travel its transmission angle is 62 to 94 degrees
    poses = [planted.at(t) for t in ("1/5", "1/2", 1, 2)[-count:]]
    rows = [{"x": float(p.x), "y": float(p.y), "angle": math.degrees(p.angle)} for p in poses]
    result = algsynth.solve(
        {"poses": rows},
        fixed_region=(-0.3, -0.3, 4.8, 0.3),
        moving_region=(-0.3, -0.3, 4.3, 0.3),
        max_link_ratio=4.6,
        min_transmission_angle=58,
        full_turn=True,
    )
    assert result.proposals
    for proposal in result.proposals:
        for x, y, u, v, _ in map(dimensions, proposal.dyads):
            assert -0.3 <= min(x, y, u, v) <= max(x - 4.5, y, u - 4, v) <= 0.3
        shortest, *others, longest = sorted(proposal.fourbar.lengths.values())
        assert shortest == pytest.approx(proposal.dyads[0].length)
        assert shortest + longest < sum(others)
        assert longest <= 4.6 * shortest
        low, high = proposal.fourbar.drives[0].transmission_angle
        assert 58 <= low <= high <= 122


def test_a_region_may_be_a_line_or_vast():
    for region in ((-9, 0.1, 9, 0.1), (-1e9, 4, 1e9, 1e9)):
        proposals = algsynth.solve({"poses": THREE}, fixed_region=region, proposals=1).proposals
        assert all(region[1] <= dyad.fixed[1] <= region[3] for dyad in proposals[0].dyads)


def test_sliders_are_proposed_where_cranks_are_not():
    poses = sorted(case("trammel")["task"]["poses"], key=lambda p: int(p["tan_half"][:-3]))
    proposals = algsynth.solve({"poses": poses}).proposals
    assert proposals
    assert all("P" in proposal.fourbar.type for proposal in proposals)


def test_limits_choose_among_the_four_bars_of_five_poses(cli):
    task = case("ankle")["task"]
    assert algsynth.solve(task).proposals == []
    proposals = algsynth.solve(task, max_link_ratio=30).proposals
    assert [round(p.dyads[1].length, 2) for p in proposals] == [43.15, 43.15]
    status, output, _ = cli("solve", "--example", "ankle", "--min-transmission-angle", 40)
    assert status == 0
    assert "Proposed: none. A search found no defect-free four-bar within the limits." in output


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--proposals", -1], "proposals: it must be a whole number"),
        (["--fixed-region", 1, 0, 0, 1], "fixed_region: give the box as least x"),
        (["--moving-region", 0, 0, 1, "wide"], "moving_region: "),
        (["--moving-region", 0, 0, 1, "1e200"], "within 1e100"),
        (["--max-link-ratio", 0.5], "at least 1"),
        (["--min-transmission-angle", 91], "from 0 to 90 degrees"),
    ],
)
def test_bad_limits(cli, flags, message):
    status, output, error = cli("solve", "--example", "ankle-four-poses", *flags)
    assert (status, output) == (2, "")
    assert message in error
