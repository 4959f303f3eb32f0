"""What is said beside the roots of a spherical task is judged, and not only read."""

from random import Random

import algsynth
from algsynth import examples
from algsynth.algebra.bilinear import solve_regular
from tests.checker.support import changed, saved


def refuted(result):
    return [f.key for f in algsynth.check(result).findings if f.verdict == "wrong"]


def test_a_sample_has_multiplicity_one():
    poses = [{"quaternion": q} for q in ([1, 0, 0, 0], [3, 1, 0, 1], [2, -1, 1, 0])]
    result = saved({"kind": "spherical", "poses": poses}, proposals=0)
    assert algsynth.check(result)
    doctored = changed(result, ("families", 0, "samples", 0, "multiplicity"), 2)
    assert refuted(doctored) == ["families"]


def test_a_double_root_is_not_taken_for_a_simple_one():
    quaternions = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [1, 1, 1, 1]]
    result = saved({"kind": "spherical", "poses": [{"quaternion": q} for q in quaternions]})
    assert "dyads" in refuted(changed(result, ("dyads", 0, "multiplicity"), 1))


def test_a_member_of_a_family_is_not_proved_isolated_by_a_slice():
    quaternions = [[1, 0, 0, 0], [3, 1, 0, 1], [2, -1, 1, 0], [5, 1, 2, -3]]
    solved = algsynth.solve(
        {"kind": "spherical", "poses": [{"quaternion": q} for q in quaternions]}
    )
    equations = solved.task.equations()
    cut = solve_regular(equations.forms, equations.used, equations.slice("RR", (2, 1), Random(0)))
    member = equations.dyad(cut.roots[0]).rounded(solved.task.poses[0], "deg", None)
    forged = {key: solved.to_brief_dict()[key] for key in ("format", "kind", "task")} | {
        "status": "partial",
        "at_least": 1,
        "dyads": [member.to_dict()],
        "families": [],
        "rejected": [],
        "certificate": cut.certificate() | {"poses": [0, 1, 2, 3]},
    }
    assert algsynth.check(forged).status == "wrong"


def test_a_fourbar_is_listed_once():
    result = saved(examples.load("spherical-five"))
    assert refuted(result | {"fourbars": result["fourbars"] + result["fourbars"][:1]}) == [
        "fourbars"
    ]


def test_a_family_of_generators_has_the_tasks_type():
    task = {"kind": "function", "linkage": "spherical", "ground": 60, "pairs": [[10, 30], [40, 55]]}
    result = saved(task)
    assert algsynth.check(result)
    assert refuted(changed(result, ("families", 0, "type"), "RRRP")) == ["families"]
