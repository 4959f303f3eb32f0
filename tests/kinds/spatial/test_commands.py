"""`verify`, `check`, `report`, `plot` and `batch` on spherical and spatial tasks."""

import json
from copy import deepcopy
from random import Random

import numpy as np
import pytest

import algsynth
from tests.kinds.spatial.support import (
    AXES,
    CASES,
    FIVE,
    POSITIONS,
    SEVEN,
    saved,
    solved,
    task_of,
    turns,
)
from tests.oracles.spatial import planted

ON_A_PLANE = task_of(SEVEN["poses"], [[x, y, 2] for x, y, _ in POSITIONS])
FOUR = task_of(FIVE["poses"][:4])


def printed(dyad, scale=1):
    return {
        key: [f"{scale * x:.4f}" for x in dyad[key]]
        for key in ("fixed", "moving", "plane")
        if key in dyad
    }


@pytest.mark.parametrize("index", [1, 5])
def test_claims_are_judged(index):
    task, (first, second, *_) = CASES[index]["task"], CASES[index]["expected"]["dyads"]
    swapped = {"fixed": second["moving"], "moving": second["fixed"]}
    off = second | {"fixed": np.add(second["fixed"], [0.3, 0.2, 0])}
    claims = [
        printed(first),
        first,
        printed(swapped),
        printed(off),
        printed(second) | {"length": 17.25},
    ]
    found = algsynth.verify(task, claims)
    assert [claim.verdict for claim in found.claims] == ["correct", "duplicate", *["wrong"] * 3]
    assert found.claims[2].slips[0].name == "swapped_pivots"
    assert len(found.missed) == CASES[index]["expected"]["count"] - 1


def test_an_axis_may_have_any_length_and_sign():
    dyad = solved(1).dyads[0].to_dict()
    claim = printed(dyad, 7) | {
        "fixed": printed(dyad, -3)["fixed"],
        "length": f"{180 - dyad['length']:.3f}",
    }
    assert algsynth.verify(FIVE, [claim]).counts == {"correct": 1}


def test_planes_and_members_of_families_are_judged():
    claims = [{"moving": [0, 0, 0], "plane": [0, 0, -3, height]} for height in (6, "6.600")]
    assert [c.verdict for c in algsynth.verify(ON_A_PLANE, claims).claims] == ["correct", "wrong"]
    claims = [printed(dyad) for dyad in CASES[1]["expected"]["dyads"]]
    found = algsynth.verify(FOUR, [*claims, {"fixed": [1, 0, 0], "moving": [0, 1, 0]}])
    assert [(c.verdict, bool(c.member)) for c in found.claims] == [("correct", True)] * 2 + [
        ("wrong", False)
    ]


@pytest.mark.parametrize("kind", ["spherical", "spatial"])
def test_a_dyad_of_no_length_is_wrong_at_any_tolerance(kind):
    # The body turns about the line through (1, 2, 2), which so stays where it is.
    place = {"position": [0, 0, 0]} if kind == "spatial" else {}
    poses = [{"axis": [1, 2, 2], "angle": angle, **place} for angle in (0, 40)]
    axis, nearly = ["0.333", "0.667", "0.667"], ["0.33333", "0.66667", "0.66667"]
    crank = {"fixed": axis, "moving": ["0.333", "0.667", "0.657"]}
    claims = [{"fixed": axis, "moving": end} for end in (axis, nearly)] + [crank | {"length": 0}]
    result = algsynth.verify({"kind": kind, "poses": poses}, [*claims, crank], tolerance=5)
    assert [claim.constraint for claim in result.claims] == ["length"] * 3 + [None]


def test_a_fourbar_whose_digits_do_not_tell_two_axes_apart_is_wrong():
    task = {"kind": "spherical", "poses": [{"axis": [1, 2, 2], "angle": x} for x in (0, 40)]}
    ends = (["0.333", "0.667", "0.667"], [1, 0, 0]), (["-0.3333", "-0.6667", "-0.6666"], [0, 1, 0])
    dyads = [{"fixed": fixed, "moving": moving} for fixed, moving in ends]
    rough = [{"fixed": [0, 0, 1], "moving": moving} for _, moving in ends]
    claims = {"fourbars": [{"dyads": dyads}, {"dyads": rough}]}
    result = algsynth.verify(task, claims, tolerance=90)
    assert result.counts == {"correct": 2, "approximate": 2}
    assert all(f.verdict == "wrong" and "no mechanism" in f.notes[0] for f in result.fourbars)


def test_a_false_defect_or_type_is_found():
    document = saved(solved(1))
    assert not algsynth.verify(FIVE, document).any_wrong
    drive = document["fourbars"][0]["drives"][0]
    drive["defect"] = None if drive["defect"] else "order"
    document["fourbars"].append({"dyads": [0, 1], "type": "RRRP"})
    first, second = algsynth.verify(FIVE, document).fourbars
    assert (first.verdict, second.verdict) == ("wrong", "wrong")
    assert second.notes == ["it is said to be of type RRRP, but is RRRR"]


@pytest.mark.parametrize(
    "task",
    [
        task_of(turns(AXES[:5])),
        task_of(
            {"matrix": np.round(m, 3).tolist()}
            for m in np.linalg.qr(np.random.default_rng(1).normal(size=(5, 3, 3)))[0]
        ),
        task_of(
            {"euler": [t, 2 * t, t * t], "convention": "extrinsic ZXZ"} for t in (3, 10, 25, 30, 44)
        ),
        task_of(turns(AXES[:4])),
        ON_A_PLANE,
        planted(Random(0), "SE", 8)[0],
        task_of(SEVEN["poses"], [[1, 2, 3]] * 7),
    ],
)
def test_the_checker_proves_results_again(task):
    options = {"proposals": 0} if task["kind"] == "spherical" else {}
    assert algsynth.check(saved(algsynth.solve(task, digits=25, **options))).status == "proved"


def test_cells_are_proved_again_and_must_all_be_there():
    document = saved(algsynth.solve(task_of([{"quaternion": [1, 0, 0, 0]}] * 7, POSITIONS)))
    assert (document["certificate"]["method"], algsynth.check(document).status) == (
        "cells",
        "proved",
    )
    document["certificate"]["cells"].pop()
    assert algsynth.check(document).status == "wrong"


def _drop_a_dyad(document):
    document["dyads"].pop()
    document["count"] -= 1


def _move_a_pose(document):
    document["task"]["poses"][2]["quaternion"][1] += 1e-9


def _flatten_the_chart(document):
    side = document["certificate"]["chart"][0]
    side[0] = side[1]


def _change(*path, to):
    def change(document):
        for key in path[:-1]:
            document = document[key]
        document[path[-1]] = to(document[path[-1]])

    return change


@pytest.mark.parametrize(
    ("index", "forge"),
    [
        *(
            (index, forge)
            for index in (1, 5)
            for forge in (_drop_a_dyad, _move_a_pose, _flatten_the_chart)
        ),
        (1, _change("dyads", 0, "length", to=lambda x: x + 1e-9)),
        (1, _change("certificate", "boxes", to=lambda boxes: boxes[1:])),
        (1, _change("certificate", to=lambda _: {"method": "kernel", "rank": 4, "boxes": []})),
        (1, _change("fourbars", 0, "drives", 0, "defect", to=lambda d: None if d else "order")),
        (1, _change("fourbars", 0, "grashof", to=lambda _: "change-point")),
        (1, _change("fourbars", to=lambda _: [])),
        (
            6,
            _change(
                "platforms",
                to=lambda p: (
                    p
                    | {
                        "regular": 5,
                        "best": [],
                        "singular": [{"dyads": [0, 1, 2, 3, 4], "poses": [2]}],
                    }
                ),
            ),
        ),
    ],
)
def test_the_checker_refutes_a_forged_result(index, forge):
    document = deepcopy(saved(solved(index)))
    forge(document)
    assert algsynth.check(document).status == "wrong"


@pytest.mark.parametrize(
    ("task", "words"), [(FIVE, "The four-bars"), (ON_A_PLANE, "The platforms")]
)
def test_a_report_shows_the_proof(cli, tmp_path, task, words):
    (tmp_path / "task.json").write_text(json.dumps(task))
    assert cli("report", tmp_path / "task.json", "-o", tmp_path / "report.html")[0] == 0
    page = (tmp_path / "report.html").read_text()
    assert all(text in page for text in ("No root is missing", words))


def test_a_batch_takes_both_kinds():
    assert [result.count for result in algsynth.solve_many([FIVE, SEVEN], workers=1)] == [2, 4]
