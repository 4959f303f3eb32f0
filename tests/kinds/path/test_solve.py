import cmath
import math
import pickle
import random
from collections import Counter
from itertools import combinations

import numpy as np
import pytest

import algsynth
from algsynth.algebra.regular import RegularRoots
from algsynth.kinds.path import nine
from algsynth.kinds.path.curve import CurveSystem
from algsynth.kinds.path.eliminant import eliminate, field_of
from algsynth.kinds.path.linkage import Judging
from algsynth.kinds.path.solve import result_of
from algsynth.kinds.path.starts.monodromy import generic_task
from algsynth.kinds.path.tracking import StartSystem, cartesian, evaluate, focal_sum, moved, start
from algsynth.reports.writers import terminal
from tests.kinds.path.cases import CASES, FOUR_TIMED, GENERAL, LINE, TIMED, path, places, solved
from tests.oracles.paths import planted


def assert_meets(linkage, task):
    """By plain geometry: rigid links, P at each point, and the crank at each turn."""
    at = places(linkage)
    size = max(abs(z) for each in at.values() for z in each)
    assert at["P"] == pytest.approx([complex(*point) for point in task["points"]])
    for p, q in (("A0", "A"), ("B0", "B")):
        lengths = [abs(z - w) for z, w in zip(at[p], at[q], strict=True)]
        assert max(lengths) - min(lengths) < 1e-12 * size
    shapes = [(p - a) / (b - a) for a, b, p in zip(at["A"], at["B"], at["P"], strict=True)]
    assert shapes == pytest.approx([shapes[0]] * len(shapes))
    for a, turn in zip(at["A"], task.get("rotations", ()), strict=False):
        crank = (at["A"][0] - at["A0"][0]) * cmath.rect(1, math.radians(turn))
        assert a - at["A0"][0] == pytest.approx(crank)


def matches(linkage, joints, error):
    return all(abs(places(linkage)[k][0] - z) < error * (1 + abs(z)) for k, z in joints.items())


@pytest.mark.parametrize("case", CASES[:5], ids=lambda case: case["name"])
def test_agrees_with_msolve(case):
    result = solved(case["task"])
    assert (result.status, result.count) == ("certified", case["expected"]["count"])
    for wanted in case["expected"]["first_joints"]:
        joints = {name: complex(*at) for name, at in wanted.items()}
        assert sum(matches(linkage, joints, 1e-8) for linkage in result.mechanisms) == 1
    for linkage in result.mechanisms:
        assert_meets(linkage, case["task"])
        assert "undecided" not in [drive.defect for drive in linkage.drives]
    usable = [linkage.defect is None for linkage in result.mechanisms]
    assert usable == sorted(usable, reverse=True)


@pytest.mark.parametrize("timed", [False, True])
def test_a_planted_crank_rocker_is_found_and_closes_the_path(timed):
    points, turns, joints = planted(random.Random(3))
    given = {"rotations": turns} if timed else {"pivots": [[0, 0], [4, 0]]}
    result = algsynth.solve(path(points, closed=True, **given), linkage_type="crank-rocker")
    (own,) = (linkage for linkage in result.mechanisms if matches(linkage, joints, 1e-3))
    assert (own.defect, own.driver, own.within_limits) == (None, "A0", True)
    assert own.drives[1].defect is not None
    assert np.diff(own.drive.inputs) == pytest.approx(np.diff(turns), abs=0.1)
    assert abs(np.diff(own.drive.input_range)) == pytest.approx(360)
    assert all(m.drive.full_turn for m in result.mechanisms if m.defect is None)


def test_the_eliminant_alone_finds_every_linkage():
    system = CurveSystem(algsynth.Task.from_dict(LINE))
    others, regular = eliminate(system, field_of(system), RegularRoots(system))
    assert (len(regular), others.linkages) == (5, [])


def test_a_task_turned_through_60_degrees_has_the_same_linkages():
    def turned(points):
        return [[f"({x} - ({y})*sqrt(3))/2", f"({x}*sqrt(3) + {y})/2"] for x, y in points]

    result = algsynth.solve(path(turned(LINE["points"]), pivots=turned(LINE["pivots"])))
    assert (result.status, result.certificate["method"]) == ("certified", "resultant")
    assert [m.lengths for m in result.mechanisms] == [
        pytest.approx(m.lengths) for m in solved(LINE).mechanisms
    ]


def test_a_curve_that_passes_the_first_point_twice_counts_once():
    points = [[0, 4.5], [1, 4], [2, 3], [-2, 3], [-1, 4]]
    result = algsynth.solve(path(points, pivots=[[-1.5, 0], [1.5, 0]]))
    assert result.count == 22  # msolve's, for the same points in another order
    assert any(len(linkage.ways) > 1 for linkage in result.mechanisms)


def test_points_about_a_pivot_have_only_families():
    result = algsynth.solve(
        path([[5, 0], [4, 3], [3, 4], [0, 5], [-3, 4]], pivots=[[9, 1], [0, 0]])
    )
    assert (result.status, result.count) == ("certified", 0)
    assert [family.type for family in result.families] == ["P on B", "kite"]


def test_four_points_about_a_pivot_are_not_counted():
    result = algsynth.solve(
        path([[5, 0], [4, 3], [3, 4], [0, 5], [-3, 2]], pivots=[[0, 0], [9, 1]])
    )
    assert (result.status, result.count, result.exit_status) == ("partial", None, 3)


def test_a_family_of_cranks_is_not_counted():
    turns = [0, 90, 180, 270, 45]
    points = [[1, 0], [0, 1], [-1, 0], [0, -1], ["sqrt(2)/2", "sqrt(2)/2"]]
    result = algsynth.solve(path(points, rotations=turns))
    assert (result.status, result.count) == ("partial", None)


def test_dyads_with_b_on_a_are_no_family_of_linkages():
    # A has two places, so any B0 on their bisector holds it. But that coupler has no length.
    points = [[0, 0], [1, 2], [3, 3], [4, 1], [2, -1]]
    result = algsynth.solve(path(points, rotations=[0, 0, 0, 90, 90]))
    assert (result.status, result.families, result.count) == ("certified", [], 2)
    # Here the second motion task is solved, and no sample of its family is a linkage.
    points = [[0, 2], [0, 2], [1, 0], [0, 1], [2, 1]]
    result = algsynth.solve(path(points, rotations=[0, 180, 0, 180, 180]))
    assert (result.status, result.families) == ("partial", [])


@pytest.mark.parametrize(
    ("points", "turns", "topologies"),
    [
        # Solving each crank's own motion task gives these counts for steps of 10 degrees.
        ([[-2, 0], [-1, 1], [0, 0], [1, -1], [2, 0]], [0, 17, 34, 51, 68], {"slider-crank": 1}),
        ([[x, 0] for x in range(5)], [0, 23, 40, 57, 80], {"four-bar": 6, "slider-crank": 3}),
    ],
)
def test_symmetric_timing_needs_no_hard_zero_test(points, turns, topologies):
    task = path(points, rotations=turns)
    result = algsynth.solve(task, budget=10)
    assert result.status == "certified"
    assert Counter(linkage.topology for linkage in result.mechanisms) == topologies
    for linkage in result.mechanisms:
        if linkage.topology == "four-bar":
            assert_meets(linkage, task)
        else:
            (first, *later), along = places(linkage)["B"], linkage.slides["B0"].direction[0]
            assert all(abs(((z - first) / complex(*along)).imag) < 1e-9 for z in later)


def test_a_timed_task_says_why_a_good_drive_at_b0_is_passed_over():
    result = algsynth.solve(path([[x, 0] for x in range(5)], rotations=[0, 20, 40, 60, 80]))
    assert [drive.poor for drive in result.mechanisms[0].drives] == [True, False]
    assert any("Only A0 keeps the timing" in line for line in terminal.lines(result.summary()))


def test_a_crank_that_is_a_double_root_drives_a_swinging_block():
    points = [[0, 1], [1, 0], [1, 2], [0, 2], [1, 1]]
    result = algsynth.solve(path(points, rotations=[225, 315, 180, 180, 315]))
    (linkage,) = (m for m in result.mechanisms if m.topology == "inverted slider-crank")
    at = places(linkage)
    sights = [(b - a) / (p - a) for a, b, p in zip(at["A"], at["B0"], at["P"], strict=True)]
    offsets = [((z - sights[0]) / (sights[1] - sights[0])).imag for z in sights]
    assert (result.status, offsets) == ("certified", pytest.approx([0] * 5, abs=1e-9))


@pytest.mark.parametrize(
    ("points", "keys", "dimension"),
    [
        # A parallelogram: A0 and B0 are both free.
        ([[5, 0], [0, 5], [-5, 0], [0, -5]], {"rotations": [0, 90, 180, 270]}, 4),
        # Three points, each of which takes two of the ten unknowns.
        ([[0, 0], [1, 2], [3, 3], [0, 0]], {"rotations": [0, 60, 180, 360]}, 4),
        # A kite: A is free, and B is on the line of the pivots.
        ([[5, 0], [0, 5]], {"rotations": [0, 90], "pivots": [[0, 0], [3, 1]]}, 3),
    ],
)
def test_special_timed_points_leave_a_larger_family(points, keys, dimension):
    result = algsynth.solve(path(points, **keys), proposals=0)
    assert [(family.type, family.dimension) for family in result.families] == [
        ("four-bar", dimension)
    ]


def test_a_repeated_timed_point_leaves_samples_that_are_not_called_isolated():
    task = path([[1, 2], [3, 0], [1, 2]], rotations=[0, 40, 360], pivots=[[0, 0], [4, 4]])
    result = algsynth.solve(task)
    assert (result.status, [family.type for family in result.families]) == ("partial", ["four-bar"])
    headline = terminal.lines(result.summary())[0]
    assert "linkages through" in headline and "isolated" not in headline
    assert "closed = true" in result.notes[0]


def test_timed_proposals_are_exact_usable_and_within_the_limits():
    result = algsynth.solve(FOUR_TIMED | {"closed": True}, max_link_ratio=4, proposals=1)
    (linkage,) = result.proposals
    assert_meets(linkage, FOUR_TIMED)
    ground, crank, *others = (linkage.lengths[k] for k in ("ground", "first", "coupler", "second"))
    shortest, p, q, longest = sorted([ground, crank, *others])
    assert shortest in (ground, crank) and shortest + longest < p + q and longest <= 4 * shortest
    assert (linkage.defect, linkage.driver) == (None, "A0")


def test_a_loop_typed_with_its_first_point_again_has_proposals():
    task = path([[0, 0], [1, 2], [3, 1], [0, 0]], rotations=[0, 110, 230, 360])
    (linkage,) = algsynth.solve(task, proposals=1).proposals
    assert_meets(linkage, task)
    assert linkage.drive.full_turn


def test_three_timed_points_with_pivots_have_one_linkage():
    points, turns, joints = planted(random.Random(1), 3)
    result = algsynth.solve(path(points, rotations=turns, pivots=[[0, 0], [4, 0]]))
    assert result.count == 1 and matches(result.mechanisms[0], joints, 1e-4)


def test_digits_and_pickling():
    result = algsynth.solve(GENERAL, digits=40)
    assert algsynth.check(result).status == "proved"
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


def test_monodromy_makes_the_start_solutions_of_five_points():
    made, kept = generic_task(4, seed=1), start(4)
    assert len(made.roots) == len(kept.roots) == 36
    assert abs(made.roots[:, None] - kept.roots).max(axis=2).min(axis=1).max() < 1e-8


def test_the_start_solutions_of_nine_points_are_distinct_triples():
    parameters, roots = start(8)
    values = evaluate(roots, np.tile(parameters, (len(roots), 1)), parameters)[0]
    assert (abs(values).max(axis=1) < 1e-12 * abs(roots).max(axis=1) ** 6 + 1e-11).all()
    sums = focal_sum(cartesian(roots).T)[0]
    assert len(set(sums.round(5))) == len(roots) == nine.TRIPLES


@pytest.fixture(scope="module")
def triples():
    found = nine.Triples(algsynth.Task.from_dict(CASES[6]["task"]))
    found.follow(start(8), range(60), 0)
    return found


def test_some_paths_of_nine_points_give_a_partial_result(triples):
    task = triples.system.task
    result = result_of(nine.listed(triples), Judging(task, task.limits))
    assert (result.status, result.count) == ("partial", None)
    assert 60 <= result.certificate["triples"] <= 120
    assert result.at_least == 3 * len({linkage.triple for linkage in result.mechanisms}) > 0
    for linkage in result.mechanisms:
        assert_meets(linkage, CASES[6]["task"])
    for one, other in combinations(result.mechanisms, 2):
        pivots = [{places(m)[k][0] for k in ("A0", "B0")} for m in (one, other)]
        assert len(pivots[0] & pivots[1]) == (one.triple == other.triple)


def test_a_cognate_followed_in_high_precision_is_no_new_triple(triples):
    source, before = start(8), len(triples.roots)
    cognate = nine.cognate_roots(source.roots[:1], source.parameters)[1]
    (end,) = moved(
        StartSystem(source.parameters, cognate), triples.target.parameters, 1e-3, 3, precise=True
    )
    triples._rough += 1  # so that only the enclosures can tell
    assert (triples.place(end), len(triples.roots)) == (0, before)


@pytest.mark.parametrize(
    ("task", "message"),
    [
        (path([[0, 0], [0, 0]]), "two different points"),
        ({"kind": "path"}, "'points' is missing"),
        (path([[0, 0], [1, 2, 3]]), "point 2: expected 2 numbers"),
        (GENERAL | {"pivots": [[0, 0]]}, "the 2 ground pivots"),
        (GENERAL | {"pivots": [[0, 0], [0, 0]]}, "coincide"),
        (TIMED | {"rotations": [0, 10]}, "one for each of the 5 points"),
        (GENERAL | {"closed": "yes"}, "true or false"),
        (GENERAL | {"points": [*GENERAL["points"], [7, 7]]}, "algsynth fit"),
        (GENERAL | {"points": [*GENERAL["points"][:4], GENERAL["points"][0]]}, "closed = true"),
    ],
)
def test_bad_tasks(task, message):
    with pytest.raises(algsynth.InputError, match=message):
        algsynth.solve(task)


def test_tables(tmp_path):
    def load(text):
        (tmp_path / "path.csv").write_text(text)
        return algsynth.load(tmp_path / "path.csv").to_dict()

    assert load("x,y\n0,0\n1,2\n")["points"] == [[0, 0], [1, 2]]
    assert load("x,y,crank angle (cw)\n0,0,0\n1,2,30\n")["rotations"] == [0, -30]
    assert load("x,y,rotation\n0,0,0\n1,2,30\n")["kind"] == "motion"
    with pytest.raises(algsynth.InputError):
        load("x,y,angle\n0,0,north\n1,2,east\n")
