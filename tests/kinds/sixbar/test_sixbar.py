"""Six-bars: Ge et al.'s sit-to-stand linkage, and counts and verdicts found a second way."""

import json
import pickle
from collections import Counter
from functools import cache
from itertools import combinations

import numpy as np
import pytest

import algsynth
from algsynth import examples
from algsynth.errors import InputError
from algsynth.kinds.sixbar.topology import attachments, topology
from tests.oracles import multibar as oracle
from tests.support import case, solved_example

ANKLE = {
    "kind": "sixbar",
    "poses": case("6.1 (ankle)")["task"]["poses"],
    "chain": {"fixed": [-3, 7.5], "lengths": [11, 10], "moving": [0.5, 0.25]},
}
ANGLES = (0, 20, 35, 70, 100)


def through(origins, **chain):
    poses = [[*origin, angle] for origin, angle in zip(origins, ANGLES, strict=True)]
    chain = {"fixed": [0, 0], "lengths": [4, 3], "moving": [0, 0]} | chain
    return {"kind": "sixbar", "poses": poses, "chain": chain}


@cache
def solved(name):
    return algsynth.solve(ANKLE) if name == "ankle" else solved_example(name)


def poses_of(result):
    return oracle.motion(result.task.to_dict()["poses"])


def test_there_are_eight_attachments():
    assert Counter(topology(*pair) for pair in attachments()) == {
        "Watt I": 3,
        "Stephenson I": 1,
        "Stephenson II": 2,
        "Stephenson III": 2,
    }


def test_sit_to_stand_linkage_of_ge_et_al():
    # Ge, Purwar, Zhao and Deshpande 2017, Table 16: M1, M3, L2, then F2 and M2.
    printed = {"B": 3.321 + 1.509j, "D": -10.309 - 4.651j, "E": -7.196 + 0.601j}
    result = solved("sit-to-stand")
    same = [
        m
        for m in result.mechanisms
        if m.attachments == (("link1", "body"), ("ground", "added1"))
        and all(abs(oracle.paths(m)[name][0] - z) < 3e-3 for name, z in printed.items())
    ]
    assert {m.topology for m in same} == {"Watt I"}
    cranks = sorted(((at["F"][0], at["G"][0]) for at in map(oracle.paths, same)), key=_length)
    pivots = [-9.190 + 11.341j, 16.902 + 8.747j, 20.707 - 2.924j]
    assert [pivot for pivot, _ in cranks] == pytest.approx(pivots, abs=3e-3)
    assert list(map(_length, cranks)) == pytest.approx([10.4335, 21.591, 27.379], abs=3e-3)
    assert cranks[0][1] == pytest.approx(-9.308 + 0.908j, abs=3e-3)
    # The loop ADGF is a Grashof four-bar with DG shortest, so on one circuit the angle at F
    # keeps its sign. Over the poses it does not.
    chosen = min(same, key=lambda m: oracle.paths(m)["F"][0].real)
    at = oracle.paths(chosen)
    loop = [abs(at[p][0] - at[q][0]) for p, q in ("DG", "GF", "FA", "AD")]
    assert loop[0] == min(loop)
    assert 2 * (min(loop) + max(loop)) < sum(loop)
    assert set(np.sign(((at["G"] - at["F"]) / (at["A"] - at["F"])).imag)) == {1, -1}
    assert chosen.defect == "circuit"


def _length(crank):
    return abs(crank[0] - crank[1])


def test_a_translating_body_has_a_family_of_double_sliders():
    result = solved("sit-to-stand")
    direct = [step for step in result.steps if step.links == ("ground", "body")]
    assert [(s.count, s.families) for s in direct] == [(0, [{"type": "PP", "dimension": 2}])] * 2
    assert result.status == "certified"
    assert result.families
    for sample in (sample for family in result.families for sample in family.samples):
        assert "PP" in sample.dyads
        oracle.assert_rigid(sample, poses_of(result))


def test_counts_agree_with_a_floating_point_enumeration():
    result, (first, second) = solved("ankle"), ANKLE["chain"]["lengths"]
    body = poses_of(result)
    base, wrist = complex(*ANKLE["chain"]["fixed"]), oracle.carry(body, 0.5 + 0.25j)
    expected = {}
    for elbow, side in (("left", 1), ("right", -1)):
        middle = oracle.meet(base, first, wrist, second, side)
        ground = oracle.motion([[0, 0, 0]] * 5)
        links = {"ground": ground, "body": body}
        links |= {"link1": oracle.bar(base, middle), "link2": oracle.bar(middle, wrist)}

        def added(one, other):
            ends = (
                (oracle.carry(one, fixed), oracle.carry(other, moving))
                for fixed, moving in oracle.burmester(oracle.times(oracle.inverse(one), other))
            )
            return list(ends)

        def new(one, other, joints):
            ends = added(one, other)
            return [e for e in ends if not all(any(np.allclose(p, j) for j in joints) for p in e)]

        chain = [base + 0 * wrist, middle, wrist]
        for group in (g for g in result.groups if g.elbow == elbow):
            one, two = group.attachments
            firsts = new(*map(links.get, one), chain)
            if one == two:
                count = len(list(combinations(firsts, 2)))
            else:
                count = sum(
                    len(
                        new(*map((links | {"added1": oracle.bar(*ends)}).get, two), [*chain, *ends])
                    )
                    for ends in firsts
                )
            expected[elbow, group.attachments] = count
    assert {(g.elbow, g.attachments): g.count for g in result.groups} == expected
    assert result.count == len(result.mechanisms) == sum(expected.values()) > 50
    assert len({m.topology for m in result.mechanisms}) == 4


@pytest.mark.parametrize("name", ["sit-to-stand", "ankle"])
def test_every_mechanism_meets_the_poses_and_has_one_freedom(name):
    result = solved(name)
    for mechanism in result.mechanisms:
        oracle.assert_rigid(mechanism, poses_of(result))
        at = oracle.paths(mechanism)
        moving = [link for link in mechanism.links if link != "ground"]
        equations = np.zeros((7, 5, 3), dtype=complex)
        for row, (joint, path) in zip(equations, at.items(), strict=True):
            holders = [link for link, held in mechanism.links.items() if joint in held]
            for link, sign in zip(holders, (1, -1), strict=True):
                if link in moving:
                    row[moving.index(link)] = sign * np.array([1j * path[0], 1, 1j])
        matrix = np.vstack([equations.real, equations.imag]).reshape(14, 15)
        assert np.linalg.matrix_rank(matrix, tol=1e-9) == 14
        spins = [0, *np.linalg.svd(matrix)[2][-1][::3]]
        for joint in at:
            one, other = (k for k, held in enumerate(mechanism.links.values()) if joint in held)
            assert abs(spins[one] - spins[other]) > 1e-11


@pytest.mark.parametrize("name", ["sit-to-stand", "ankle"])
def test_verdicts_agree_with_closed_form_position_analysis(name):
    compared = Counter()
    for mechanism in solved(name).mechanisms:
        at = oracle.paths(mechanism)
        for drive in mechanism.drives:
            works = oracle.drives_through(at, mechanism.links, drive.joint)
            if works is not None:
                assert works == (drive.defect is None)
                compared[works] += 1
            if drive.inputs:
                held = next(
                    h for k, h in mechanism.links.items() if drive.joint in h and k != "ground"
                )
                arm = at[next(n for n in held if n != drive.joint)] - at[drive.joint]
                assert np.exp(1j * np.radians(drive.inputs)) == pytest.approx(arm / arm[0])
                assert abs(np.sign(np.diff(drive.inputs)).sum()) == 4
    assert min(compared[True], compared[False]) >= 5
    ranks = [(m.defect is not None, m.link_ratio) for m in solved(name).mechanisms]
    assert ranks[0] == min(ranks)


def test_short_links_far_away_are_followed_round():
    # Turns of thousandths of a degree put the cranks of the body 1e4 sizes away.
    task = examples.load("sit-to-stand").to_dict()
    turns = (0, 0.001, 0.003, 0.002, 0.005)
    task["poses"] = [pose | {"angle": t} for pose, t in zip(task["poses"], turns, strict=True)]
    task["chain"]["elbow"] = "left"
    mechanisms = algsynth.solve(task).mechanisms
    assert any(abs(oracle.paths(m)["F"][0]) > 1e5 for m in mechanisms)
    assert {m.defect for m in mechanisms} <= {None, "order", "branch", "circuit"}
    compared = 0
    for mechanism in mechanisms:
        works = oracle.drives_through(oracle.paths(mechanism), mechanism.links, "A")
        if works is not None:
            assert works == (mechanism.drives[0].defect is None)
            compared += 1
    assert compared >= 5


def test_swapping_two_poses_of_a_usable_six_bar_is_an_order_defect():
    data = examples.load("sit-to-stand").to_dict()
    data["poses"][1:3] = data["poses"][2:0:-1]
    best = solved("sit-to-stand").mechanisms[0]
    data["chain"]["elbow"] = best.elbow
    pivot = oracle.paths(best)["F"][0]
    (same,) = (
        m for m in algsynth.solve(data).mechanisms if abs(oracle.paths(m)["F"][0] - pivot) < 1e-9
    )
    assert (best.defect, same.defect) == (None, "order")


def test_a_far_origin_and_a_small_unit_change_nothing():
    data = examples.load("sit-to-stand").to_dict()

    def moved(value):
        return f"({value} + 1e15) / 1e40"

    data["poses"] = [[moved(pose["x"]), moved(pose["y"]), 0] for pose in data["poses"]]
    data["chain"] |= {"fixed": list(map(moved, data["chain"]["fixed"])), "elbow": "right"}
    data["chain"]["lengths"] = ["10.5e-40", "14.92e-40"]
    expected = (m.defect for m in solved("sit-to-stand").mechanisms if m.elbow == "right")
    assert Counter(m.defect for m in algsynth.solve(data).mechanisms) == Counter(expected)


def test_a_slider_is_found_and_built_upon():
    task = through([(5, 2), (4, 2), (3, 2), (1, 2), (-1, 2)], moving=[0.5, 0.25], elbow="left")
    result = algsynth.solve(task)
    sliding = [m for m in result.mechanisms if "PR" in m.dyads]
    assert result.status == "certified"
    assert {"Stephenson I", "Stephenson II", "Stephenson III"} <= {m.topology for m in sliding}
    for mechanism in sliding:
        oracle.assert_rigid(mechanism, poses_of(result))
        (slide,) = mechanism.slides.values()
        assert (slide.guide, abs(slide.direction[0][0])) == ("ground", 1)
    assert all(step.existing == 1 for step in result.steps if step.after)


def test_a_crank_pinned_at_the_wrist_makes_no_rigid_part():
    # The origins lie on a circle about (1, 0), so one crank serves link2 and the body alike.
    result = algsynth.solve(through([(6, 0), (5, 3), (4, 4), (1, 5), (-2, 4)]))
    assert result.status == "certified"
    assert sum(group.rejected for group in result.groups) > 0
    shapes = {
        frozenset(np.round([path[0] for path in oracle.paths(m).values()], 6))
        for m in result.mechanisms
    }
    assert len(shapes) == result.count
    for mechanism in result.mechanisms:
        at = oracle.paths(mechanism)
        if mechanism.attachments == (("ground", "link2"), ("ground", "body")):
            assert not np.allclose(at["G"], at["C"])
        if "added1" in mechanism.attachments[1]:
            assert not np.allclose(at["E"], at["C"])


def test_a_stretched_chain():
    result = algsynth.solve(through([(7, 0), (5, 2), (3, 4), (1, 5), (-1, 3)]))
    assert result.status == "certified"
    assert "pose 1" in result.notes[0]
    assert {m.joints["B"][0] for m in result.mechanisms} == {(4, 0)}


def test_the_elbow_can_change_sides():
    sides = ["left", "left", "right", "right", "left"]
    result = algsynth.solve(ANKLE | {"chain": ANKLE["chain"] | {"elbow": sides}})
    at = oracle.paths(result.mechanisms[0])
    assert list(np.sign(((at["B"] - at["A"]) / (at["C"] - at["A"])).imag)) == [1, 1, -1, -1, 1]
    assert algsynth.Task.from_dict(result.task.to_dict()) == result.task


def test_digits():
    result = algsynth.solve(
        through([(7, 0), (5, 2), (3, 4), (1, 5), (-1, 3)], elbow="left"), digits=40
    )
    # At the third pose the chain is a 3-4-5 triangle.
    elbow = result.to_dict()["mechanisms"][0]["joints"]["B"][2]
    assert [float(value) for value in elbow] == [0, 4]
    assert len(result.to_dict()["mechanisms"][0]["joints"]["B"][1][0]) > 40


def test_result_is_json_and_pickles():
    result = solved("sit-to-stand")
    data = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert data == json.loads(json.dumps(pickle.loads(pickle.dumps(result)).to_dict()))
    assert algsynth.Task.from_dict(data["task"]) == result.task
    assert data["defect_method"] == "mixed"


ORIGINS = [(5, 1), (5, 2), (3, 4), (1, 5), (-1, 3)]


@pytest.mark.parametrize(
    ("task", "message"),
    [
        (through([*ORIGINS[:3], ("7 + 1e-30", 0), (2, 2)]), "pose 4: the chain cannot reach it"),
        (through([(0.5, 0), *ORIGINS[1:]]), "pose 1: the chain cannot reach it"),
        (through([*ORIGINS[:4], (0, 0)], lengths=[4, 4]), "pose 5: .* could be anywhere"),
        (through([(5, 0), (4, 3), (3, 4), (0, 5), (-3, 4)]), "act as one crank"),
        (through(ORIGINS, lengths=[4, 0]), "chain: lengths: both must be positive"),
        (through(ORIGINS, fixed=["1e400", 0]), "fixed: a number is larger"),
        (through(ORIGINS, elbow="up"), "unknown side"),
        (through(ORIGINS, elbow=["left"]), "one for each of 5"),
        (ANKLE | {"poses": ANKLE["poses"][:4]}, "exactly 5, not 4"),
        (ANKLE | {"poses": [*ANKLE["poses"][:4], ANKLE["poses"][1]]}, "pose 5: it repeats pose 2"),
        (ANKLE | {"poses": [p | {"velocity": [1, 0, 0]} for p in ANKLE["poses"]]}, "no velocity"),
    ],
)
def test_bad_tasks(task, message):
    with pytest.raises(InputError, match=message):
        algsynth.solve(task)


def test_fit_says_to_solve():
    with pytest.raises(InputError, match="algsynth solve"):
        algsynth.fit(ANKLE)


def test_every_usable_six_bar_of_the_example_is_proved_so():
    usable = [m for m in solved_example("sit-to-stand").mechanisms if not m.defect]
    assert usable and {m.defect_method for m in usable} == {"proved"}
