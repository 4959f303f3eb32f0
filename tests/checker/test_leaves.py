"""No part of a result can be changed unseen: `check` refutes the change, or lists the part."""

import re
from functools import cache

import pytest

import algsynth
from algsynth import examples
from algsynth.checker.ledger import Ledger, unrecorded
from algsynth.checker.motion import audit, fourbars, tolerance
from algsynth.checker.motion.answer import Answer
from algsynth.errors import UndecidedError
from tests.checker.support import at, changed, is_listed, leaves, saved, slider_task

PREMISES = ("format", "kind", "status", "task")
FOUR_POSES = [
    {"x": x, "y": y, "tan_half": t}
    for x, y, t in [(0, 0, 0), (1, 2, "1/8"), (3, 3, "1/3"), (5, 2, "1/2")]
]
PIVOT_GIVEN = {
    "poses": FOUR_POSES[:3],
    "constraints": [{"type": "fixed_pivot_at", "point": [1, 0]}],
}
# Four poses leave no crank at a given pivot, unless they are on its circle, as these are.
ON_A_CIRCLE = {
    "poses": [
        {"x": x, "y": y, "angle": angle}
        for x, y, angle in [(5, 0, 0), (3, 4, 90), (0, 5, 180), (-4, 3, 0)]
    ],
    "constraints": [{"type": "fixed_pivot_at", "point": [0, 0]}],
}
SIDES = {
    "poses": FOUR_POSES[:3],
    "sides": [
        {"constraints": PIVOT_GIVEN["constraints"], "type": "RR"},
        {"constraints": [{"type": "moving_pivot_at", "point": [2, 1]}], "type": "RR"},
    ],
}
PAIRS = {"kind": "function", "pairs": [[10, 20], [40, 35]]}
SLIDER_FUNCTION = {
    "kind": "function",
    "linkage": "slider-crank",
    "function": "x^2",
    "x": [1, 2],
    "input_range": [120, 50],
    "output_range": [2, 3],
}


def without(result, *keys):
    return {key: value for key, value in result.items() if key not in keys}


@cache
def family():
    return saved({"poses": FOUR_POSES}, proposals=1)


def with_one_proposal(result):
    return result | {"proposals": result["proposals"][:1]}


def first_samples(result, count=1):
    families = [each | {"samples": each["samples"][:count]} for each in result["families"]]
    return result | {"families": families}


def part_of_family(*keys):
    """With no other optional part, which would only slow each check."""
    optional = {"proposals", "poles", "centre_point_curve", "circle_point_curve"} - set(keys)
    return first_samples(without(family(), *optional), int(not keys)), keys or None


RESULTS = {
    "finite, with a slider": lambda: (saved(slider_task(SLIDER)), None),
    "block": lambda: (saved(slider_task(BLOCK)), ("fourbars",)),
    "family": part_of_family,
    "curve": lambda: part_of_family("centre_point_curve"),
    "poles": lambda: part_of_family("poles"),
    "proposals": lambda: part_of_family("proposals"),
    "tolerance holds": lambda: (
        without(saved(PIVOT_GIVEN, tolerance="1e-9,1e-9"), "fourbars"),
        ("tolerance",),
    ),
    "tolerance changes": lambda: (
        without(saved(ON_A_CIRCLE, tolerance="1e-3,0.01"), "fourbars"),
        ("tolerance",),
    ),
    "exact": lambda: (
        without(saved(slider_task(SLIDER), exact=True, digits=20), "fourbars"),
        ("dyads", "polynomial", "digits"),
    ),
    "sides": lambda: (without(saved(SIDES), "fourbars"), ("dyads", "count", "certificate")),
    "four-bar generator": lambda: (saved(examples.load("log10")), None),
    "slider-crank": lambda: (saved(examples.load("slider-crank-pairs"), digits=20), None),
    "slider-crank for a function": lambda: (saved(SLIDER_FUNCTION), None),
    "generator family": lambda: (first_samples(with_one_proposal(saved(PAIRS)), 2), None),
}
SLIDER, BLOCK = 3, 19
"""Seeds that give one crank besides, and a usable drive."""


@pytest.fixture(autouse=True)
def solve_each_task_once(monkeypatch):
    """Most changes leave the task as it is, and to solve it again is most of a check's work."""
    answers = {}

    def answer(motion):
        numbers = [rate for pose in motion.poses for jet in pose for rate in jet.rates]
        numbers += [value for constraint in motion.constraints for value in constraint.values]
        key = (*(x.interval() for x in numbers), *(c.type for c in motion.constraints))
        if key not in answers:
            answers[key] = Answer(motion)
            answers[key].part = cache(answers[key].part)
        return answers[key]

    for module in (audit, fourbars, tolerance):
        monkeypatch.setattr(module, "Answer", answer)


def another(path, value):
    """A false value. A bound must move far, and inwards, to become false."""
    if isinstance(value, bool):
        return not value
    if path[-1] == "error_at":
        return value + 0.1
    if path[-1] == "error" or path in (("tolerance", "length"), ("tolerance", "angle")):
        return value / 2
    if path[:2] == ("tolerance", "witnesses") and isinstance(value, float):
        return value + 1
    if isinstance(value, int):
        return value + (7 if "poses_at_fault" in path else 1)  # another set may be as small
    if isinstance(value, float):
        return value + 1e-6 * (abs(value) + 1)
    if isinstance(value, str) and (digit := re.search(r"\d(?=(e.*)?$)", value)):
        return f"{value[: digit.start()]}{(int(digit[0]) + 3) % 10}{value[digit.end() :]}"
    others = {"RR": "PR", "PR": "RP", "crank": "rocker", "rocker": "crank", "circuit": "branch"}
    return [0] if value == [] else "order" if value is None else others.get(value, "circuit")


@pytest.mark.parametrize("name", RESULTS)
def test_each_leaf_is_examined_or_listed(name):
    result, keys = RESULTS[name]()
    honest = algsynth.check(result)
    assert honest.status == "proved"
    paths = [path for path, _ in leaves(result) if keys is None or path[0] in keys]
    refuted, unseen = 0, []
    for path in paths:
        try:
            report = algsynth.check(changed(result, path, another(path, at(result, path))))
        except algsynth.InputError:
            assert path[0] in PREMISES, path
            continue
        refuted += report.exit_status == 1
        if report.exit_status != 1 and not is_listed(path, report):
            unseen.append(path)
    assert not unseen
    assert refuted
    # Listing everything would pass too, so only words and the unproved verdict may be listed.
    words = "title|source|length_unit|notes?|reason|reading|method|rejected"
    allowed = rf"(.*\.)?({words})" + "|tolerance" * (name == "tolerance holds")
    # How many proposals were asked for is no claim.
    allowed += "|limits" * (list(result.get("limits", ())) == ["proposals"])
    assert [part for part in honest.not_examined if not re.fullmatch(allowed, part)] == []


def test_a_key_that_a_later_release_adds_lists_itself_in_any_table():
    result, _ = RESULTS["finite, with a slider"]()
    tables = {
        path[:n] for path, _ in leaves(result) for n, key in enumerate(path) if key == str(key)
    }
    for path in (path for path in tables if "task" not in path):
        report = algsynth.check(changed(result, (*path, "later"), {"deep": [1]}))
        assert report.exit_status == 0
        assert is_listed((*path, "later"), report), path
    assert len(tables) > 10


def test_the_ledger_names_the_shortest_paths_to_what_no_test_concluded_on():
    ledger = Ledger({"a": [{"x": 1, "y": [2, 3]}, {"x": 4, "y": [5]}], "b": [], "a.x": None})
    first, second = ledger.root["a"]
    assert (first["x"], unrecorded(first)["y"], "x" in second) == (1, [2, 3], True)
    with pytest.raises(UndecidedError), ledger.trial():
        assert ledger.root["b"] == []
        raise UndecidedError
    assert ledger.not_examined() == ["a.y", "a[1]", "b", "'a.x'"]
    assert list(second["y"]) == [5]
    assert ledger.not_examined() == ["a[0].y", "a[1].x", "b", "'a.x'"]
    ledger.give_back("a")
    assert ledger.not_examined() == ["a", "b", "'a.x'"]
