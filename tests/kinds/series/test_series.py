"""Four-bars in series: Chung's tables, exact counts, and fits checked by plain kinematics."""

import json
import math
import pickle
from functools import cache
from itertools import combinations

import numpy as np
import pytest

import algsynth
from algsynth import examples
from algsynth.errors import InputError
from algsynth.kinds.series import fit as fitting
from algsynth.symbolic.topics import series as topic
from tests.oracles import multibar as oracle

CHUNG = examples.load("series-chung-design").to_dict()
POSES = CHUNG["poses"]
TRACK = np.array([-2, -1])


def task(poses, moves=None, **keys):
    named = {"moves": [("first", "second")[int(m) - 1] for m in moves]} if moves else {}
    return {"kind": "series", "poses": poses, **named, **keys}


@cache
def evaluated():
    return algsynth.fit(CHUNG, method="evaluate")


def true_errors(mechanism, poses, track=TRACK):
    """From the body's two joints alone."""
    at, wanted = oracle.paths(mechanism), oracle.motion(poses)
    held = oracle.bar(at["C"], at["D"])
    reached = oracle.times(oracle.times(held, oracle.inverse(held[0])), wanted[0])
    return abs(oracle.carry(reached[:, None], track) - oracle.carry(wanted[:, None], track))


def stage_paths(mechanism):
    """Each stage's joints in its own base frame, under the first stage's names."""
    at = oracle.paths(mechanism)
    back = oracle.inverse(oracle.bar(at["C0"], at["D0"]))
    names = {"A0": "C0", "A": "C", "B0": "D0", "B": "D"}
    return [{n: at[n] for n in names}, {n: oracle.carry(back, at[m]) for n, m in names.items()}]


def assert_follows_its_schedule(mechanism):
    """One driver moves at a time, by the stated angle, and the verdicts are right."""
    links = {"ground": ["A0", "B0"], "in": ["A0", "A"], "on": ["A", "B"], "out": ["B0", "B"]}
    for index, (name, at) in enumerate(
        zip(("first", "second"), stage_paths(mechanism), strict=True)
    ):
        moving = np.array([True, *(move == name for move in mechanism.moves)])
        assert all(abs(np.diff(path))[~moving[1:]].max(initial=0) < 1e-9 for path in at.values())
        inputs = np.radians([setting.inputs[index] for setting in mechanism.schedule])
        arm = at["A"] - at["A0"]
        assert np.exp(1j * (inputs - inputs[0])) == pytest.approx(arm / arm[0])
        own = {joint: path[moving] for joint, path in at.items()}
        assert oracle.drives_through(own, links, "A0") == (mechanism.stages[index].defect is None)


def test_chungs_table_3():
    printed = [
        (0, 0, 0),
        (-0.066, -0.602, 8.32),
        (-0.442, -2.056, 28.49),
        (-0.359, -3.831, 53.32),
        (0.309, -5.272, 75.65),
        (0.927, -5.934, 88.29),
    ]
    second = evaluated().assignments[0].stages[1]
    assert second.poses == [5, 6, 7, 8, 9, 10]
    assert np.array(second.displacements) == pytest.approx(np.array(printed), abs=6e-4)


def test_chungs_printed_design():
    (mechanism,) = evaluated().mechanisms
    cranks = [s.lengths[link] for s in mechanism.stages for link in ("driver", "follower")]
    assert cranks == pytest.approx([3.2599, 5.5327, 2.1430, 2.2695], abs=1e-4)
    errors = true_errors(mechanism, POSES)
    assert np.array(mechanism.errors) == pytest.approx(errors, abs=1e-12)
    assert errors[[0, 3, 4, 5, 6, 8, 10]].max() < 2e-4
    assert mechanism.error == pytest.approx(errors.max())
    assert 0.01 < mechanism.error < 0.05
    assert mechanism.defect is None
    oracle.assert_rigid(mechanism)
    assert_follows_its_schedule(mechanism)


def test_chungs_method_gives_his_tables_2_and_4():
    result = algsynth.fit(CHUNG, method="chung", exact_poses=[0, 3, 4, 5, 6, 8, 10])
    (mechanism,) = result.mechanisms
    for stage, tolerance in zip(mechanism.stages, (1e-4, 1e-2), strict=True):
        for name, pivot in stage.pivots.items():
            assert pivot == pytest.approx(CHUNG["design"][name], abs=tolerance)
    assert [stage.exact_poses for stage in mechanism.stages] == [[0, 3, 4, 5], [5, 6, 8, 10]]
    assert true_errors(mechanism, POSES)[result.exact_poses].max() < 1e-9
    wanted = oracle.motion(POSES[:6])
    at = oracle.paths(mechanism)
    lengths = [abs(oracle.carry(wanted, at[n][0]) - at[n + "0"][0]) for n in "AB"]
    assert mechanism.stages[0].deviation == pytest.approx(
        max(abs(x / x[0] - 1).max() for x in lengths)
    )


def test_chungs_method_chooses_moves_and_exact_poses_itself():
    best = algsynth.fit(examples.load("series-eleven-poses"), method="chung").mechanisms[0]
    errors = true_errors(best, POSES).max(axis=1)
    assert best.defect is None
    assert errors.max() < 0.05
    assert (errors < 1e-9).sum() == 7


def plain_ratio(mechanism):
    at = oracle.paths(mechanism)
    pairs = (pair for held in mechanism.links.values() for pair in combinations(held, 2))
    spans = [abs(at[p][0] - at[q][0]) for p, q in pairs]
    return max(spans) / min(spans)


def test_the_link_ratio_covers_every_two_joints_of_a_link(monkeypatch):
    # In the printed design the nearest two, A and D0, belong to different four-bars.
    printed = evaluated().mechanisms[0]
    assert printed.link_ratio == pytest.approx(5.5329 / math.hypot(0.6963, 0.5464), abs=1e-3)
    monkeypatch.setattr(fitting, "_starts", lambda problem: [fitting.given_design(problem)])
    (refined,) = algsynth.fit(CHUNG | {"max_link_ratio": 4}).mechanisms
    assert plain_ratio(refined) <= 4


def test_default_fit_of_chungs_eleven_poses():
    result = algsynth.fit(examples.load("series-eleven-poses"))
    assert result.status == "approximate"
    assert true_errors(result.mechanisms[0], POSES).max() <= 0.01
    for mechanism in result.mechanisms:
        assert mechanism.defect is None
        assert mechanism.error == pytest.approx(true_errors(mechanism, POSES).max())
        assert mechanism.link_ratio == pytest.approx(plain_ratio(mechanism))
        assert mechanism.link_ratio < 10
        assert mechanism.worst_transmission >= 15
        oracle.assert_rigid(mechanism)
        assert_follows_its_schedule(mechanism)
    assert [m.error for m in result.mechanisms] == sorted(m.error for m in result.mechanisms)
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


def test_fit_finds_the_interleaved_moves_of_a_known_mechanism(monkeypatch):
    monkeypatch.setattr(fitting, "_STARTS", 8)
    monkeypatch.setattr(fitting, "_POLISHED", 2)
    moves, scale = "1221121221", 1000
    poses = oracle.known_poses(moves, scale)
    best = algsynth.fit(task(poses, track=[[0, 0], [scale, 0]])).mechanisms[0]
    assert best.moves == task(poses, moves)["moves"]
    assert best.defect is None
    assert true_errors(best, poses, np.array([0, scale])).max() < 1e-5 * scale


def test_solve_recovers_a_known_mechanism():
    poses = oracle.known_poses("12211221")
    result = algsynth.solve(task(poses, "12211221"))
    lengths = [sorted(s.lengths["base"] for s in m.stages) for m in result.mechanisms]
    found = lengths.index(pytest.approx([abs(2 + 0.5j), 3], rel=1e-6))
    assert result.mechanisms[found].defect is None
    for mechanism in result.mechanisms:
        oracle.assert_rigid(mechanism, oracle.motion(poses))
        assert_follows_its_schedule(mechanism)


def test_nine_poses_have_the_counts_that_floats_give():
    rng = np.random.default_rng(3)
    poses = np.round(np.cumsum(rng.uniform(-0.3, 1, (9, 3)), axis=0) * [1, 1, 25], 2).tolist()
    result, wanted = algsynth.solve(task(poses)), oracle.motion(poses)
    assert len({tuple(entry.moves) for entry in result.assignments}) == math.comb(8, 4)
    for entry in result.assignments:
        lower, upper = [wanted[0]], [np.array([1, 0j])]
        for pose, move in zip(wanted[1:], entry.moves, strict=True):
            if move == "first":
                lower.append(oracle.times(pose, oracle.inverse(upper[-1])))
            else:
                upper.append(oracle.times(oracle.inverse(lower[-1]), pose))
        counts = [len(oracle.burmester(np.array(stage))) for stage in (lower, upper)]
        assert [stage.count for stage in entry.stages] == counts
        assert entry.count == math.comb(counts[0], 2) * math.comb(counts[1], 2)
    assert result.count == len(result.mechanisms) == sum(e.count for e in result.assignments) > 70
    for mechanism in result.mechanisms[::20]:
        oracle.assert_rigid(mechanism, wanted)


@pytest.mark.parametrize("moves", [None, "2", "12", "212", "1111", "12121", "121212", "1122112"])
def test_fewer_poses_give_exact_samples_of_families(moves):
    poses = POSES[1 : 2 + len(moves or "")]
    result = algsynth.solve(task(poses, moves))
    assert (result.status, result.count, result.infinite) == ("certified", None, True)
    assert result.mechanisms
    for mechanism in result.mechanisms:
        assert mechanism.sampled
        oracle.assert_rigid(mechanism, oracle.motion(poses))
    assert "count" not in json.loads(json.dumps(result.to_dict(), allow_nan=False))


def test_solve_searches_the_moves_of_few_poses():
    best = algsynth.solve(task(POSES[:4])).mechanisms[0]
    assert best.defect is None
    assert set(best.moves) == {"first", "second"}
    assert_follows_its_schedule(best)


def test_a_stage_can_have_a_slider():
    poses = [[0, 0, 0], [1, 0, 10], [2, 0, 35], [3.5, 0, 45], [4, 0, 80]]
    poses += [[4, 1, 90], [3, 2, 120], [2, 2.5, 125], [0, 2, 160]]
    sliding = [m for m in algsynth.solve(task(poses, "11112222")).mechanisms if m.slides]
    assert sliding
    for mechanism in sliding:
        assert [slide.guide for slide in mechanism.slides.values()] == ["ground"]
        oracle.assert_rigid(mechanism, oracle.motion(poses))


def test_five_moves_are_too_many_for_one_driver():
    result = algsynth.solve(task(POSES[:7], "111112"))
    assert result.count == 0
    assert "first driver has 5 moves" in result.notes[0]


def test_task_round_trips():
    data = CHUNG | {"max_link_ratio": "22/3"}
    assert algsynth.Task.from_dict(data).to_dict() == data


def test_the_derived_bound():
    assert topic.derive().expressions["most_poses"] == 17


TOO_SHORT = CHUNG["design"] | {"A0": [0, 0], "A": [1, 0.1], "B": [2, 0.1], "B0": [3, 0]}


@pytest.mark.parametrize(
    ("job", "data", "options", "message"),
    [
        ("solve", CHUNG, {}, "at most 9 exactly.*algsynth fit"),
        ("solve", task(POSES[:4], "12"), {}, "4 poses need 3"),
        ("solve", task(POSES[:2]) | {"moves": ["third"]}, {}, "move 1: unknown driver"),
        ("solve", task([POSES[0], POSES[1], POSES[1]]), {}, "pose 3: it repeats pose 2"),
        ("fit", task(POSES[:2]), {}, "three or more"),
        ("fit", task(POSES, track=[[1]]), {}, "track point 1"),
        ("fit", task(POSES, max_link_ratio=1), {}, "more than 1"),
        ("fit", task(POSES, min_transmission_angle=90), {}, "right angle"),
        ("fit", task(POSES, sweep=[0, 1, 2.5]), {}, "sweep"),
        ("fit", task(POSES, design=CHUNG["design"]), {}, "needs `moves`"),
        ("fit", CHUNG | {"design": CHUNG["design"] | {"A": [1.4373, -1.7443]}}, {}, "coincide"),
        (
            "fit",
            CHUNG | {"design": TOO_SHORT},
            {"method": "evaluate"},
            "cannot be assembled near pose",
        ),
        ("fit", task(POSES), {"method": "evaluate"}, "needs the task's `design`"),
        ("fit", task(POSES), {"method": "gamma"}, "unknown method"),
        ("fit", task(POSES[:6]), {"method": "chung"}, "seven in all"),
        ("fit", CHUNG, {"exact_poses": [0]}, "only for the chung method"),
        ("fit", CHUNG, {"method": "chung", "exact_poses": [0, 11]}, "task's 11 poses"),
        ("fit", CHUNG, {"method": "chung", "exact_poses": [0, 1, 5]}, "first stage stands at 3"),
    ],
)
def test_bad_tasks(job, data, options, message):
    with pytest.raises(InputError, match=message):
        getattr(algsynth, job)(data, **options)
