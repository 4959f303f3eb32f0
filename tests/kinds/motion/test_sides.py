"""Four-bars whose sides have their own pivots, rotations, lengths and types."""

import cmath
import copy
import json
import math
import pickle
from random import Random

import numpy as np
import pytest

import algsynth
import algsynth.examples
from algsynth.reports.writers.terminal import lines
from tests.oracles import sides
from tests.support import ROOT

CASES = json.loads((ROOT / "tests/data/sides.json").read_text())
TURNS, ONE_TURN, LENGTHS = (case["task"] for case in CASES[2:])
POSES = [[0, 0, 0], [2, 1, 25], [3, 3, 55]]


def length(value):
    return {"type": "crank_length", "length": value}


def at(pivot, *point):
    return {"type": f"{pivot}_pivot_at", "point": list(point)}


def turn(degrees):
    return cmath.exp(1j * math.radians(degrees))


def by_hand(moves, alphas, betas):
    """W and Z of the standard form, in floats."""
    matrix = [[turn(b) - 1, turn(a) - 1] for a, b in zip(alphas, betas, strict=True)]
    return np.linalg.solve(matrix, moves)


def table(tmp_path, text, name="task.csv"):
    (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path / name


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_reference_cases_are_solved_checked_and_verified(case):
    result, expected = algsynth.solve(case["task"]), case["expected"]["dyads"]
    assert (result.status, result.count, result.families) == ("certified", len(expected), [])
    found = sorted((d.side, *d.fixed, *d.moving, d.length) for d in result.dyads)
    true = sorted((d["side"], *d["fixed"], *d["moving"], d["length"]) for d in expected)
    assert np.allclose(found, true, rtol=1e-11)
    assert len(result.fourbars) == len(expected) ** 2 // 4
    assert all([result.dyads[i].side for i in f.dyads] == [0, 1] for f in result.fourbars)
    assert algsynth.check(json.loads(json.dumps(result.to_dict()))).status == "proved"
    verified = algsynth.verify(case["task"], expected)
    assert (verified.counts, verified.complete) == ({"correct": len(expected)}, True)


@pytest.mark.parametrize(("sort", "count"), [("general", 5), ("special", 5), ("singular", 15)])
def test_seeded_tasks_agree_with_newtons_method_and_the_checker(sort, count):
    for seed in range(count):
        task = getattr(sides, sort)(Random(seed))
        result = algsynth.solve(task, proposals=0)
        assert result.status == "certified", task
        assert sides.disagreement(task, result, None) is None, task
        assert algsynth.check(result.to_brief_dict()).status == "proved", task


@pytest.mark.parametrize("seed", [*range(4), 29, 34])
def test_a_planted_crank_is_found(seed):
    task, crank = sides.planted(Random(seed))
    assert crank in [(*d.fixed, *d.moving) for d in algsynth.solve(task).dyads]


HALF_TURN, SHIFT = [[0, 0, 0], [0, 0, 180]], [[0, 0, 0], [2, 0, 0]]
ABOVE = {"type": "moving_pivot_on_line", "line": [0, 1, -1]}


@pytest.mark.parametrize(
    ("task", "count", "dimensions"),
    [
        # Every body point moves by 2, which is a chord of the crank's circle.
        ({"poses": SHIFT, "constraints": [length(0.9)]}, 0, []),
        ({"poses": SHIFT, "constraints": [length(1)]}, 0, [2]),
        ({"poses": SHIFT, "constraints": [length(1), at("moving", 0, 0)]}, 1, []),
        ({"poses": SHIFT, "constraints": [length(2), at("moving", 0, 0)]}, 2, []),
        # The shortest chord of a point on that line is 2.
        ({"poses": HALF_TURN, "constraints": [length("1 - 1e-30"), ABOVE]}, 0, []),
        ({"poses": HALF_TURN, "constraints": [length(1), ABOVE]}, 1, []),
        ({"poses": HALF_TURN, "constraints": [length("1 + 1e-3"), ABOVE]}, 0, [1]),
        ({"poses": [[1, 2, 30]], "constraints": [length(1)]}, 0, [3]),
        # A crank that turns with the body, or not at all, needs a pole that all poses share.
        ({"poses": POSES, "rotations": [0, 25, 55]}, 0, []),
        ({"poses": POSES, "rotations": [0, 0, 0]}, 0, []),
        ({"poses": [[0, 0, 0], [0, 0, 25], [0, 0, 55]], "rotations": [0, 25, 55]}, 0, [2]),
    ],
)
def test_singular_choices_are_decided(task, count, dimensions):
    result = algsynth.solve(task, proposals=0)
    assert (result.count, [family.dimension for family in result.families]) == (count, dimensions)
    assert algsynth.check(result).status == "proved"


def test_a_side_without_a_solution_says_why():
    task = {"poses": POSES, "sides": [{"rotations": [0, 25, 55]}, {}]}
    first, second = algsynth.solve(task).notes
    assert first.startswith("Side 1 has no solution") and "singular" in first
    assert second.startswith("Side 2 has 2 free choices")


@pytest.mark.parametrize("case", [CASES[0], CASES[1], CASES[4]], ids=lambda case: case["name"])
def test_two_pivots_or_lengths_mean_one_for_each_side(case):
    task = case["task"]
    flat = {"poses": task["poses"], "constraints": [s["constraints"][0] for s in task["sides"]]}
    result = algsynth.solve(flat)
    assert result.dyads == algsynth.solve(task).dyads
    assert "one for each side" in result.to_dict()["reading"][0]


def test_one_pivot_given_twice_makes_no_sides():
    twice = [at("fixed", 1, 2), at("fixed", "2/2", 2)]
    assert [d.side for d in algsynth.solve({"poses": POSES, "constraints": twice}).dyads] == [None]


def test_equal_sides_share_their_dyads():
    task = algsynth.examples.load("ankle").to_dict() | {"sides": [{}, {"type": "RR"}]}
    result = pickle.loads(pickle.dumps(algsynth.solve(task, digits=30)))
    assert [dyad.side for dyad in result.dyads] == [0] * 4 + [1] * 4
    assert len(result.fourbars) == 12


@pytest.mark.parametrize(
    ("first", "second", "types"),
    [
        ({"constraints": [length(3)]}, {"rotations": [0, 15, "free"]}, ["RR", "RR"]),
        ({}, {"type": "PR"}, ["RR", "PR"]),
    ],
)
def test_proposals_pair_one_dyad_of_each_side(first, second, types):
    limits = {"linkage_type": "slider-crank"} if "PR" in types else {}
    result = algsynth.solve({"poses": POSES, "sides": [first, second]}, proposals=2, **limits)
    assert len(result.proposals) == 2
    for proposal in result.proposals:
        one, other = sorted(proposal.dyads, key=lambda dyad: dyad.side)
        assert [(d.side, d.type) for d in (one, other)] == list(enumerate(types))
        assert proposal.fourbar.drives[0].defect is None
        if first:
            closed = complex(*other.W) * (turn(15) - 1) + complex(*other.Z) * (turn(25) - 1)
            assert (one.length, closed) == (3, pytest.approx(2 + 1j))
    assert algsynth.check(result).status == "proved"


def test_proposals_that_must_turn_fully_are_judged_over_the_whole_turn():
    task = {
        "poses": [[0, 0, 0], [1.9, -0.6, 4], [3.9, -1.2, 9]],
        "sides": [{"constraints": [length(3)]}, {"rotations": [0, 15, "free"]}],
    }
    result = algsynth.solve(task, full_turn=True)
    scores, good_in_travel = [], []
    for proposal in result.proposals:
        links = proposal.fourbar.lengths
        a, b, c, d = (links[name] for name in ("first", "coupler", "second", "ground"))
        cosine = max(abs(b * b + c * c - reach**2) / (2 * b * c) for reach in (d - a, d + a))
        assert cosine > math.cos(math.radians(30))
        scores.append(math.sqrt(1 - cosine**2) * (min(a, b, c, d) / max(a, b, c, d)) ** 0.25)
        good_in_travel.append(not proposal.fourbar.drives[0].poor)
    assert set(good_in_travel) == {False, True}
    assert scores == sorted(scores, reverse=True)
    text = "\n".join(lines(result.summary()))
    assert "No four-bar here is good." in text
    assert "try --within" in text


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"sides": [{}]}, "a four-bar has two, not 1"),
        (
            {"sides": [{}, {"rotations": [15, 45]}]},
            "side 2: rotations: expected one for each of the 3",
        ),
        ({"sides": [{"rotations": [5, 15, 45]}, {}]}, "the first must be 0"),
        ({"sides": [{"rotations": [0, "any", 45]}, {}]}, "side 1: rotations: entry 2"),
        ({"sides": [{"type": "PR", "rotations": [0, 1, 2]}, {}]}, "can meet type PR and rotations"),
        ({"sides": [{}, {}], "rotations": [0, 1, 2]}, "give each side its own"),
        ({"constraints": [length(0)]}, "must be positive"),
    ],
)
def test_bad_sides_are_refused(keys, message):
    with pytest.raises(algsynth.InputError, match=message):
        algsynth.solve({"poses": POSES, **keys})


def test_jobs_that_would_ignore_the_sides_refuse_them():
    with pytest.raises(algsynth.InputError, match="not offered"):
        algsynth.fit(TURNS)
    with pytest.raises(algsynth.InputError, match="not offered"):
        algsynth.solve(TURNS, tolerance="0.1,1")


@pytest.mark.parametrize(
    "change",
    [
        lambda saved: saved["dyads"][0].update(side=1),
        lambda saved: saved["dyads"][0]["W"].reverse(),
        lambda saved: saved["dyads"][0]["Z"].reverse(),
        lambda saved: saved.update(dyads=saved["dyads"][:3], count=3, fourbars=[]),
        lambda saved: saved["fourbars"].pop(),
        lambda saved: saved["task"]["sides"].reverse(),
    ],
)
@pytest.mark.parametrize("task", [ONE_TURN, LENGTHS], ids=["turns", "lengths"])
def test_the_checker_refutes_a_changed_result(task, change):
    saved = copy.deepcopy(algsynth.solve(task).to_dict())
    change(saved)
    assert algsynth.check(saved).status == "wrong"


def test_a_textbook_table_gives_w_and_z(tmp_path, cli):
    path = table(
        tmp_path, "j,P,delta,alpha,beta,gamma\n2,2.4,20,-15,-30,-25\n3,4.1,10,-40,-65,-45\n"
    )
    moves = [2.4 * turn(20), 4.1 * turn(10)]
    for dyad, betas in zip(
        algsynth.solve(algsynth.load(path)).dyads, ([-30, -65], [-25, -45]), strict=True
    ):
        assert np.allclose([complex(*dyad.W), complex(*dyad.Z)], by_hand(moves, [-15, -40], betas))
    assert "'alpha' as angle, 'beta' as crank1, 'gamma' as crank2" in cli("solve", path)[1]


@pytest.mark.parametrize(
    ("header", "columns", "sign"),
    [
        ("x,y,\u03b1,\u03b2,\u03b3", None, 1),
        ("x,y,theta,beta_j (cw),gamma_j (cw)", None, -1),
        ("x,y,gamma,phi,psi", "x,y,angle,crank1,crank2", 1),
        ("x,y,a,b,c", "x,y,alpha,beta,gamma", 1),
    ],
)
def test_blank_and_free_cells_leave_a_turn_open(tmp_path, header, columns, sign):
    rows = f"0,0,0,0,0\n2.2,.19,17.4,{30 * sign},{-20 * sign}\n"
    rows += "2.16,2.56,36.6,free,\n3.71,2.89,58.4,,Free"
    task = algsynth.load(table(tmp_path, f"{header}\n{rows}\n"), columns=columns)
    assert algsynth.solve(task).dyads == algsynth.solve(ONE_TURN).dyads


@pytest.mark.parametrize("header", ["x,y,phi,gamma", "x,y,beta,gamma"])
def test_a_table_whose_body_angle_is_in_doubt_is_refused(tmp_path, header):
    with pytest.raises(algsynth.InputError, match="both give angle"):
        algsynth.load(table(tmp_path, f"{header}\n0,0,0,0\n2,1,25,15\n3,3,55,45\n"))


def test_beta_stays_the_body_angle_where_alpha_is_its_acceleration(tmp_path):
    text = "x,y,beta,vx,vy,omega,ax,ay,alpha\n0,0,10,1,0,1,0,1,7\n2,1,25,,,,,,\n"
    task = algsynth.load(table(tmp_path, text))
    first = task.to_dict()["poses"][0]
    assert (task.sides, first["angle"], first["acceleration"]) == ((), 10, [0, 1, 7])


def claims_by_hand():
    moves, alphas = [0.67 + 1.56j, 2.41 + 1.38j], [18.5, 29.3]
    return [by_hand(moves, alphas, betas) for betas in ([40, 85], [15, 45])]


def components(w, z):
    return {"W": [f"{w.real:.3f}", f"{w.imag:.3f}"], "Z": [f"{z.real:.3f}", f"{z.imag:.3f}"]}


def test_w_and_z_claims_find_their_sides(tmp_path):
    pairs = claims_by_hand()[::-1]
    rows = (",".join(f"{abs(v):.3f},{math.degrees(cmath.phase(v)):.2f}" for v in p) for p in pairs)
    polar = table(tmp_path, "w,theta,z,phi\n" + "\n".join(rows))
    for claims in ([components(*pair) for pair in pairs], polar):
        result = algsynth.verify(TURNS, claims)
        assert [(c.verdict, c.side, c.match) for c in result.claims] == [
            ("correct", 1, 1),
            ("correct", 0, 0),
        ]


def test_wrong_claims_are_told_what_they_miss():
    (w, z), _ = claims_by_hand()
    right = components(w, z)
    claims = [right | {"side": 1}, components(w + 0.2, z), right, right]
    result = algsynth.verify(TURNS, {"dyads": claims})
    assert [c.verdict for c in result.claims] == ["wrong", "wrong", "correct", "duplicate"]
    assert result.claims[0].constraint == "rotation"
    assert [slip.name for slip in result.claims[0].slips] == ["side"]
    with pytest.raises(algsynth.InputError, match="disagree"):
        algsynth.verify(TURNS, [right | {"fixed": [1.25, 2.5], "moving": [3.75, 4.5]}])


def test_a_claimed_four_bar_needs_both_sides_and_their_lengths():
    dyads = CASES[4]["expected"]["dyads"]
    claims = {"dyads": dyads, "fourbars": [{"dyads": [0, 1]}, {"dyads": [0, 2]}]}
    assert [f.verdict for f in algsynth.verify(LENGTHS, claims).fourbars] == ["wrong", "correct"]
    assert algsynth.verify(LENGTHS, [dyads[0] | {"side": 1}]).claims[0].constraint == "crank_length"


def test_the_report_works_the_standard_form(tmp_path):
    algsynth.report(TURNS, tmp_path / "worked.md")
    text = (tmp_path / "worked.md").read_text(encoding="utf-8")
    assert all(part in text for part in ("Side 2", "Cramer's rule", "each loop closes", "Grashof"))
    for w, _ in claims_by_hand():
        assert f"{w.real:.4f} {'-' if w.imag < 0 else '+'} {abs(w.imag):.4f}" in text
