import cmath
import csv
import json
import math
import random

import pytest

import algsynth
from algsynth import analyse, examples
from algsynth.reports.writers.terminal import lines
from tests.support import solved_example

SLIDER_CRANK = """M[
    J[R, P[0, 0], L[ground, L1]], J[R, P[0, 1], L[L1, L2]], J[RP, A[0], P[3, 0], L[ground, L2]],
]"""


def test_a_pyslvs_project_names_its_driver(cli, tmp_path):
    line = " ".join(SLIDER_CRANK.split())
    (tmp_path / "a.pyslvs").write_text(
        f"input:\n- - 2\n  - 2\nmechanism: {line}\npyslvs_ver: 22.07.0\n"
    )
    result = json.loads(cli("analyze", tmp_path / "a.pyslvs", "--json")[1])
    assert result["task"]["driver"] == "J3"
    assert result["input_limits"] == pytest.approx([math.sqrt(10) - 4, math.sqrt(10) - 2])
    assert algsynth.load(tmp_path / "a.pyslvs").driver == "J3"
    assert analyse(SLIDER_CRANK).swing == pytest.approx(2)


@pytest.mark.parametrize("suffix", ["json", "pyslvs", "txt"])
def test_an_exported_linkage_reads_back(suffix, tmp_path):
    own = analyse(examples.load("crank-rocker"), inputs=[100])
    algsynth.export(own, tmp_path / f"a.{suffix}")
    *_, tracer = analyse(tmp_path / f"a.{suffix}", inputs=[100]).joints.values()
    assert tracer[0] == pytest.approx(own.joints["P"][0])


def test_a_saved_result_is_driven_through_its_poses(cli, tmp_path):
    solved = solved_example("ankle")
    saved = solved.to_dict()
    (tmp_path / "r.json").write_text(json.dumps(saved))
    best = next(solved.ranked_mechanisms())
    (inputs,) = (drive.inputs for drive in best.drives if drive.joint in best.drivers)
    turns = ",".join(str(x - inputs[0]) for x in inputs)
    rows = csv.DictReader(
        cli("analyse", tmp_path / "r.json", f"--inputs={turns}", "--csv", "-")[1].splitlines()
    )
    for row, pose in zip(rows, solved.task.poses, strict=True):
        assert (float(row["P_x"]), float(row["P_y"])) == pytest.approx(
            (float(pose.x), float(pose.y))
        )
    assert cli("analyse", tmp_path / "r.json", "--mechanism", 99)[0] == 2


@pytest.mark.parametrize("name", ["ankle", "slider-crank-pairs", "ankle-four-poses"])
def test_a_saved_result_gives_the_linkage_that_was_solved(name):
    solved = solved_example(name)
    exact, read = (analyse(r, inputs=[3]).joints for r in (solved, solved.to_dict()))
    assert read == {joint: [pytest.approx(path[0])] for joint, path in exact.items()}


def test_a_result_that_its_task_does_not_give_is_read_as_it_stands():
    saved = solved_example("ankle").to_dict()
    saved["dyads"][saved["fourbars"][0]["dyads"][0]]["fixed"] = [1.5, 2.5]
    task = analyse(saved, steps=1).task
    assert task.to_dict()["joints"]["A0"] == [1.5, 2.5] and "file's order" in task.reading[0]


def test_its_own_table_is_correct(cli, tmp_path):
    table = tmp_path / "t.csv"
    assert cli("analyse", "--example", "shaper", "--steps", 6, "--csv", table)[0] == 0
    assert algsynth.verify(examples.load("shaper"), table).counts == {"correct": 7}


def test_another_programs_faults_are_named(tmp_path):
    # With the crank along the x axis, B is at (3.6875, 1.33317), or mirrored in that axis.
    rows = {
        "0, 1.000, 0.000, 3.688, 1.333": None,
        "0, 1.000, 0.000, 3.688, -1.333": "branch",
        "0, 1.000, 0.000, 3.688, 1.340": "length",
        "0, 1.000, 0.000, nan, nan": "missing",
        "9, 1.000, 0.000, 3.688, 1.333": "position",
    }
    (tmp_path / "t.csv").write_text("\n".join(["theta, Ax, Ay, Bx, By", *rows]))
    result = algsynth.verify(examples.load("crank-rocker"), tmp_path / "t.csv")
    assert [claim.constraint for claim in result.claims] == list(rows.values())
    assert "jumped to another assembly" in " ".join(" ".join(lines(result.summary())).split())


def test_positions_past_a_limit():
    task = {"kind": "mechanism", "lengths": [4, 3, 3, 3]}
    claims = {"inputs": [150, 150], "joints": {"B": [[math.nan, math.nan], [1.0, 0.0]]}}
    assert [c.verdict for c in algsynth.verify(task, claims).claims] == ["correct", "wrong"]
    beyond = {"joints": {"A": [[0.0, -1.0]], "B": [[3.0, -1.0]]}}
    assert algsynth.verify(task | {"lengths": [3, 1, 3, 1]}, beyond).status == "undecided"


def test_one_input_within_its_digits_must_suit_all_joints():
    def joints(degrees):  # links 1, 3 and 1.5 on a ground of 3
        a = cmath.rect(1, math.radians(degrees))
        corner = math.acos((9 - 2.25 + abs(3 - a) ** 2) / (6 * abs(3 - a)))
        b = a + cmath.rect(3, cmath.phase(3 - a) + corner)
        return [[f"{z.real:.8f}", f"{z.imag:.8f}"] for z in (a, b)]

    turns = ((60.54, 60.54), (60.42, 60.58), (60.7, 60.7))
    claims = [{"input": 60.5, "joints": {"A": joints(a)[0], "B": joints(b)[1]}} for a, b in turns]
    result = algsynth.verify(examples.load("crank-rocker"), claims)
    assert [claim.constraint for claim in result.claims] == [None, "length", "position"]


def test_no_number_past_a_limit_excuses_nothing_else():
    task = {"kind": "mechanism", "lengths": [4, 3, 3, 3]}
    claims = [{"input": 180, "joints": {"A": [x, 0], "B": None}} for x in ("-3.000", "3.000")]
    assert [c.verdict for c in algsynth.verify(task, claims).claims] == ["correct", "wrong"]
    lost = [{"input": 270, "joints": {"B": None}}]  # a parallelogram does get there
    assert algsynth.verify(task | {"lengths": [3, 1, 3, 1]}, lost).status == "undecided"


def four_bar_of_long_numbers(digits):
    rng = random.Random(1)
    places = {"A0": (0, 0), "A": (0, 1), "B": (3, 3), "B0": (4, 0), "P": (1, 4)}
    joints = {
        name: [f"{x}.{rng.randrange(10**digits)}" for x in place] for name, place in places.items()
    }
    links = {"ground": ["A0", "B0"], "a": ["A0", "A"], "b": ["A", "B", "P"], "c": ["B", "B0"]}
    return algsynth.MechanismTask.from_dict({"joints": joints, "links": links})


@pytest.mark.parametrize("digits", [200, 400])
def test_cognates_of_long_numbers_read_back(digits):
    own, *cognates = analyse(four_bar_of_long_numbers(digits), steps=1).ranked_mechanisms()
    assert [m.joints["P"].rounded_path for m in cognates] == [own.joints["P"].rounded_path] * 2


@pytest.mark.parametrize(("digits", "is_rounded"), [(20, False), (100, True)])
def test_a_mechanism_that_is_rounded_for_analysis_says_so(digits, is_rounded):
    given = four_bar_of_long_numbers(digits)
    task = analyse(given.loops.mechanism, steps=1).task
    assert (task.joints != given.joints) == is_rounded
    assert any("rounded to floats" in note for note in task.reading) == is_rounded
