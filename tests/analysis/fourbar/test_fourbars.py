"""Classes and defect verdicts."""

import json
import math
import pickle
import subprocess
import sys
from fractions import Fraction

import pytest

import algsynth
from algsynth import examples
from algsynth.analysis.fourbar.proved import four_bar, pair_dyads
from algsynth.errors import UndecidedError
from algsynth.exact.estimates import sign_of_roots
from algsynth.exact.functions import log
from algsynth.exact.real import Real
from algsynth.geometry.dyad import ExactPR, ExactRP, ExactRR
from algsynth.geometry.pose import Pose
from algsynth.kinds.motion import result as motion_result
from tests.oracles.linkages import FourR, moving, pose, reals, turned
from tests.oracles.simulation import TYPES, agreements
from tests.support import CASES, case, seeds

CRANK_ROCKER = FourR(1, 4, 3, 4.5)
TINY = Fraction(1, 10**200)


def faults(fourbar, driver=0):
    drive = fourbar.drives[driver]
    return drive.defect, drive.poses_at_fault


@pytest.mark.parametrize("seed", seeds(1))
@pytest.mark.parametrize("types", TYPES, ids="-".join)
def test_agrees_with_a_dense_simulation(types, seed):
    tally = agreements(types, 16, seed)
    assert tally.total() >= 20
    assert {None, "order"} <= {defect for *_, defect in tally}


def test_chungs_first_four_bar_is_free_of_defects():
    # Poses 1, 4, 5 and 6 of Chung's Table 1. He chose the moving pivots' x; the rest is Table 2.
    rows = [(0, 0, 0), (2.29, 0.17, -59.80), (2.88, -0.43, -79.97), (2.95, -0.97, -88.29)]
    poses = [{"x": x, "y": y, "angle": angle} for x, y, angle in rows]
    cranks = []
    for x, fixed in ((2, (1.4373, -1.7443)), ("4/3", (6.0457, -4.8063))):
        line = {"type": "moving_pivot_on_line", "line": [-1, 0, x]}
        result = algsynth.solve({"poses": poses, "constraints": [line]})
        pairs = zip(result.dyads, result.exact_dyads, strict=True)
        cranks += [e for d, e in pairs if d.fixed == pytest.approx(fixed, abs=1e-3)]
    fourbar = four_bar(*cranks, result.task.poses)
    assert fourbar.lengths["first"] == pytest.approx(3.2599, abs=1e-4)
    assert fourbar.lengths["second"] == pytest.approx(5.5327, abs=1e-4)
    assert faults(fourbar) == (None, [])


@pytest.mark.parametrize(
    ("lengths", "grashof", "shape", "full_turns"),
    [
        ((1, 4, 3, 4.5), "crank-rocker", None, [True, False]),
        ((3, 4, 1, 4.5), "crank-rocker", None, [False, True]),
        ((3, 4, 4.5, 1), "double-crank", None, [True, True]),
        ((3, 1, 4, 3), "double-rocker", None, [False, False]),
        ((2, 2, 3, 4), "triple-rocker", None, [False, False]),
        ((1, 3, 2, 4), "change-point", None, [False, False]),
        ((1, 3, 2, 4 - TINY), "crank-rocker", None, [True, False]),
        ((1, 3, 2, 4 + TINY), "triple-rocker", None, [False, False]),
        ((1, 3, 1, 3), "change-point", "parallelogram", [False, False]),
        ((1, 1, 3, 3), "change-point", "kite", [False, False]),
        ((2, 3, 3, 2), "change-point", "kite", [False, False]),
        ((2, 2, 2, 2), "change-point", "rhombus", [False, False]),
    ],
)
def test_grashof_class(lengths, grashof, shape, full_turns):
    fourbar = FourR(*lengths).through("3/5" if lengths[1] != 1 or lengths[0] == 1 else 1)
    assert (fourbar.grashof, fourbar.shape) == (grashof, shape)
    assert [drive.full_turn for drive in fourbar.drives] == full_turns
    named = dict(zip(("first", "coupler", "second", "ground"), map(float, lengths), strict=True))
    assert fourbar.lengths == pytest.approx(named)
    assert fourbar.link_ratio == pytest.approx(max(named.values()) / min(named.values()))


def test_transmission_angles_follow_the_law_of_cosines():
    def by_diagonal(diagonal):
        return math.degrees(math.acos((16 + 9 - diagonal**2) / 24))

    drive = CRANK_ROCKER.through(-1, "1/2", 1).drives[0]
    assert drive.input_range == pytest.approx([-90, 90])
    assert drive.transmission_angle == pytest.approx(
        [by_diagonal(3.5), by_diagonal(math.hypot(1, 4.5))]
    )
    drive = CRANK_ROCKER.through(0, 1, "inf", -1, 0).drives[0]
    assert drive.inputs == pytest.approx([0, 90, 180, 270, 360])
    assert drive.transmission_angle == pytest.approx([by_diagonal(3.5), by_diagonal(5.5)])


def test_a_rocker_has_two_circuits_with_the_same_elbow():
    rockers = FourR(3, 1, 4, 3)
    assert faults(rockers.through("4/5", 1, -1)) == ("circuit", [2])
    assert faults(rockers.through("4/5", 1, (1, -1))) == ("branch", [2])
    assert faults(CRANK_ROCKER.through((0, -1), 1, 2)) == ("circuit", [0])


def test_order_names_the_fewest_poses():
    assert faults(CRANK_ROCKER.through(0, "1/4", 5, "1/2", 1, 2)) == ("order", [2])
    assert faults(CRANK_ROCKER.through("3/4", 0, "1/4", "1/2", 1, 2)) == ("order", [0])
    assert faults(FourR(2, 2, 3, 4).through(0, 1, "1/2"))[0] == "order"


def test_repeated_poses():
    assert CRANK_ROCKER.through(0, 0, 1, 1).drives[0].inputs == pytest.approx([0, 0, 90, 90])
    assert faults(CRANK_ROCKER.through(0, 1, 0, 2))[0] == "order"
    assert faults(CRANK_ROCKER.through(0, 1, 2, 1))[0] == "order"
    assert faults(CRANK_ROCKER.through(0, 1, 0)) == (None, [])
    assert faults(FourR(2, 2, 3, 4).through(0, 1, 0)) == ("order", [2])


def test_velocities_choose_the_direction_or_oppose_it():
    # With the crank along the ground link the body turns about the other fixed pivot.
    forward, back = (moving(CRANK_ROCKER.at(0), 0, way, Fraction(-2 * way, 7)) for way in (1, -1))
    assert CRANK_ROCKER.through(forward, 1).drives[0].input_range == pytest.approx([0, 90])
    assert CRANK_ROCKER.through(back, 1).drives[0].input_range == pytest.approx([0, -270])
    assert faults(CRANK_ROCKER.through(back, 1, 2)) == ("order", [0])
    assert faults(CRANK_ROCKER.through(moving(forward, 0, 0, 0), 1, 2)) == (None, [])


def test_a_pose_at_a_dead_centre():
    rocker = FourR(3, 2.5, 2.5, 4)  # stretched straight at a crank angle of 90 degrees
    drive = rocker.through(-1, 0, 1).drives[0]
    assert (drive.defect, drive.dead_centres) == (None, [0, 2])
    assert drive.input_limits == pytest.approx([-90, 90])
    assert drive.transmission_angle[1] == 180
    assert rocker.through(0, 1 - TINY).drives[0].dead_centres == []
    assert faults(rocker.through(0, 1, ("1/2", -1)))[0] == "branch"
    assert faults(rocker.through(0, 1, "1/2"))[0] == "order"


def test_a_velocity_at_a_dead_centre_chooses_the_elbow():
    rocker = FourR(3, 2.5, 2.5, 4)
    raising_the_elbow = moving(rocker.at(1), 0, 0, 1)
    assert faults(rocker.through(raising_the_elbow, "1/2", 0)) == (None, [])
    assert faults(rocker.through(raising_the_elbow, ("1/2", -1), (0, -1))) == ("order", [0])
    assert faults(rocker.through((0, -1), ("1/2", -1), raising_the_elbow)) == (None, [])


def test_change_points_join_circuits_and_part_branches():
    parallelogram = FourR(1, 3, 1, 3)
    assert faults(parallelogram.through("1/2", 1, 2)) == (None, [])
    assert faults(parallelogram.through("1/2", 1, (2, -1))) == ("branch", [2])
    assert faults(parallelogram.through(("-1/2", -1), "1/2", 1)) == ("branch", [0])
    drive = parallelogram.through(0, 1, "inf").drives[0]
    assert (drive.defect, drive.dead_centres, drive.input_range) == (None, [0, 2], [0, 180])


@pytest.mark.parametrize("way", [1, -1])
def test_a_whole_turn_from_a_change_point_back_to_it(way):
    folding = FourR(1, 3, 2, 4)
    drive = folding.through("inf", -way, 0, way, "inf").drives[0]
    assert (drive.defect, drive.dead_centres) == (None, [0, 4])
    assert drive.input_range == pytest.approx([180, 180 + 360 * way])
    assert drive.input_limits == pytest.approx(sorted(drive.input_range))
    assert faults(folding.through(2 * way, "inf", -2 * way))[0] == "order"


def test_a_folded_kite_swings_with_its_driver_at_rest():
    kite = FourR(2, 3, 3, 2)
    outward, inward, between = pose(2, 0), pose(2, 0, -1), pose(2, 0, 0, 1)
    assert faults(kite.through(outward, "1/2", 1)) == (None, [])
    assert faults(kite.through(inward, "1/2", 1))[0] == "order"
    assert faults(kite.through(between, "1/2", 1)) == ("branch", [0])
    assert kite.through(outward, 1, inward).drives[0].input_range == pytest.approx([0, 360])


def test_a_slider_drives():
    crank = ExactRR(reals(0, 0), reals(0, 0), Real(9))
    slider = ExactPR(reals(5, 0), reals(0, -2, 0))
    up, down, stretched = pose(0, 3, "4/5", "-3/5"), pose(0, -3, "4/5", "3/5"), pose(3, 0)
    fourbar = four_bar(crank, slider, [up, stretched])
    assert (fourbar.type, fourbar.grashof) == ("RRRP", "crank-slider")
    drive = fourbar.drives[1]
    assert (drive.input_range, drive.input_limits, drive.dead_centres) == ([4, 8], [2, 8], [1])
    fourbar = four_bar(crank, slider, [up, stretched, down])
    assert [drive.defect for drive in fourbar.drives] == [None, "branch"]


def test_parallel_slides_only_translate():
    rails = ExactPR(reals(0, 0), reals(0, 1, 0)), ExactPR(reals(5, 0), reals(0, 1, -3))
    poses = [pose(x, 0, "4/5", "3/5") for x in (0, 1, 7)]
    fourbar = four_bar(*rails, poses)
    assert (fourbar.grashof, fourbar.drives[0].input_range) == ("translation", [0, 7])
    assert fourbar.drives[0].input_limits == [None, None]
    assert faults(four_bar(*rails, [*poses, pose(9, 0, "-4/5", "3/5")])) == ("circuit", [3])
    blocks = ExactRP(reals(0, 0), reals(0, 1, 0)), ExactRP(reals(4, 1), reals(0, 1, -1))
    fourbar = four_bar(*blocks, [pose(0, 0), pose(2, 0)])
    assert (fourbar.grashof, faults(fourbar)) == ("translation", ("branch", [0, 1]))
    assert fourbar.drives[0].dead_centres == [0, 1]


def test_what_is_no_mechanism():
    crank, home = CRANK_ROCKER.dyads[0], [pose(1, 0)]
    others = [
        crank,
        ExactRR(reals(0, 0), reals(1, 0), Real(4)),
        ExactRP(reals(0, 0), reals(0, 1, 0)),
        ExactPR(reals(0, 0), reals(0, 1, 0)),
        ExactRR(reals(2, 0), reals(1, 0), Real(0)),
    ]
    assert [four_bar(crank, other, home) for other in others] == [None] * 5
    assert [
        f.dyads for f in pair_dyads([crank, crank, CRANK_ROCKER.dyads[1]], [CRANK_ROCKER.at(0)])
    ] == [(0, 2), (1, 2)]
    flat = FourR(1, 1, 1, 3).through(0)
    assert (flat.grashof, faults(flat)) == ("rigid", ("branch", [0]))


def test_a_crank_of_1e26_is_judged_as_the_slider_that_it_nearly_is():
    poses = [turned(x, 0, t) for x, t in ((0, 0), (2, "1/9"), (3, "1/5"), (4, "1/2"), (3.5, "2/3"))]
    slider = algsynth.solve({"poses": [p.to_dict() for p in poses]})
    poses[2] = turned(3, Fraction(1, 10**28), "1/5")
    crank = algsynth.solve({"poses": [p.to_dict() for p in poses]})
    assert slider.dyads[-1].type == "PR"
    assert crank.dyads[-1].length > 1e26
    for long, straight in zip(crank.fourbars, slider.fourbars, strict=True):
        for own, other in zip(long.drives, straight.drives, strict=True):
            assert (own.defect is None) == (other.defect is None)
            assert long.worst_transmission(own) == pytest.approx(straight.worst_transmission(other))
    assert any(fourbar.usable for fourbar in crank.fourbars)


@pytest.mark.parametrize(
    ("name", "shape"), [("share an orientation", "parallelogram"), ("share a pole", "kite")]
)
def test_change_points_that_typed_poses_force(name, shape):
    (fourbar,) = algsynth.solve(case(name)["task"]).fourbars
    assert (fourbar.grashof, fourbar.shape) == ("change-point", shape)
    assert len({round(length, 9) for length in fourbar.lengths.values()}) == 2


@pytest.mark.parametrize("reference", CASES, ids=lambda reference: reference["name"])
def test_every_reference_case_is_decided(reference):
    result = algsynth.solve(reference["task"], proposals=0)
    assert "undecided" not in json.dumps(result.to_dict()["fourbars"], allow_nan=False)
    assert len(result.fourbars) == math.comb(result.count, 2)


def test_one_undecided_sign_spoils_one_verdict():
    zero = log(Real(6)) - log(Real(2)) - log(Real(3))  # which the exact test cannot recognise
    rocker = FourR(3, 2.5, 2.5, 4)
    dead = rocker.at(1)
    fourbar = rocker.through("1/2", Pose(dead.x + zero, dead.y, dead.cos, dead.sin))
    assert fourbar.grashof == "triple-rocker"
    assert [drive.defect for drive in fourbar.drives] == ["undecided", None]
    assert "budget" in fourbar.drives[0].reason
    assert fourbar.linkage(0).circuit().assembled.all()


def test_the_count_stands_if_the_exact_dyads_are_past_the_budget(monkeypatch, cli):
    def give_up(task):
        raise UndecidedError("too hard")

    monkeypatch.setattr("algsynth.kinds.motion.solution.solve_exactly", give_up)
    in_balls = algsynth.solve(examples.load("ankle")).fourbars
    assert len(in_balls) == 6
    assert all(drive.defect != "undecided" for fourbar in in_balls for drive in fourbar.drives)
    with pytest.raises(UndecidedError, match="budget"):
        in_balls[0].linkage()
    monkeypatch.setattr(motion_result, "enclosed_cranks", lambda task: [])
    status, output, _ = cli("solve", "--example", "ankle")
    assert status == 0
    assert "exactly 4 real dyads.\nUsable four-bars: none of 6 (12 verdicts undecided)." in output


def test_sign_of_roots_at_and_beside_zero():
    for first, second, rest in ((4, 9, 1), (9, 4, -1), (0, 4, 2), (4, 0, -2), (5, 5, 0)):
        for nudge in (-1, 0, 1):
            near = rest + Fraction(nudge, 10**3000)
            assert sign_of_roots(*reals(first, second, near)) == nudge


def test_the_text_leads_with_the_usable_four_bars_and_needs_no_numpy():
    script = (
        "import sys; from algsynth.cli.main import main;"
        " main(['solve', '--example', 'landing-gear']); sys.exit('numpy' in sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    lines = run.stdout.splitlines()
    assert lines[1:4:2] == ["Certified: exactly 2 real dyads.", "Usable four-bars: 1 of 1."]
    assert lines[2].startswith("No four-bar here is good.")
    assert lines[4].startswith("  Dyads 1+2, driven by 1: crank-rocker")


def test_four_bars_are_lazy_and_pickle():
    result = algsynth.solve(case("ankle")["task"])
    assert "fourbars" not in result.to_dict(fourbars=False)
    assert "fourbars" not in vars(result)
    copy = pickle.loads(pickle.dumps(result.fourbars[1]))
    assert copy == result.fourbars[1]
    assert len(copy.linkage().travel().stops) == 5
