"""What is said beside the roots of a spherical task is judged, and not only read."""

import algsynth
from algsynth import examples
from tests.checker.support import changed, saved


def refuted(result):
    return [f.key for f in algsynth.check(result).findings if f.verdict == "wrong"]


def test_a_sample_has_multiplicity_one():
    poses = [{"quaternion": q} for q in ([1, 0, 0, 0], [3, 1, 0, 1], [2, -1, 1, 0])]
    result = saved({"kind": "spherical", "poses": poses}, proposals=0)
    assert algsynth.check(result)
    doctored = changed(result, ("families", 0, "samples", 0, "multiplicity"), 2)
    assert refuted(doctored) == ["families"]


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
