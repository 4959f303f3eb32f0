import json
import random
from fractions import Fraction

import pytest

import algsynth
from tests.support import case, seeds


def tolerance_of(name, tolerance, **options):
    return algsynth.solve(case(name)["task"], tolerance=tolerance, **options).tolerance


def corner(task, rng, length, angle):
    def moved(value, size):
        return Fraction(str(value)) + rng.choice((-1, 1)) * Fraction(size)

    poses = [
        p
        | {
            "x": moved(p["x"], length),
            "y": moved(p["y"], length),
            "angle": moved(p["angle"], angle),
        }
        for p in task["poses"]
    ]
    return task | {"poses": poses}


def lies_within(dyad, bounds):
    return all(
        low <= value <= high
        for key in ("fixed", "moving")
        if getattr(bounds, key)
        for value, (low, high) in zip(getattr(dyad, key), getattr(bounds, key), strict=True)
    )


@pytest.mark.parametrize(
    ("name", "length", "angle"),
    [
        ("6.5", "1e-4", "0.001"),
        ("6.5", "0.016", "0.32"),
        ("(ankle)", "1e-4", "0.001"),
        ("6.2", "1e-4", "0.001"),
        ("6.4", "1e-3", "0"),
        ("landing gear", "1e-4", "0.001"),
        ("no real solution", "1e-3", "0.01"),
        ("fixed pivot given", "0.01", "0.1"),
        ("slider direction", "0.001", "0.1"),
        ("each pivot on a line", "0.001", "0.01"),
        ("straight rail, decimal", "1e-4", "0.001"),
    ],
)
def test_corners_of_a_proved_box_keep_the_count_and_stay_in_bounds(name, length, angle):
    tolerance = tolerance_of(name, (length, angle))
    assert tolerance.verdict == "holds"
    for seed in seeds(20):
        dyads = algsynth.solve(corner(case(name)["task"], random.Random(seed), length, angle)).dyads
        assert len(dyads) == len(case(name)["expected"]["dyads"])
        assert all(any(lies_within(dyad, b) for dyad in dyads) for b in tolerance.dyads)


def test_bounds_are_within_a_small_factor_of_the_true_movement():
    result = algsynth.solve(case("6.5")["task"], tolerance="1e-4,0.001")
    tasks = [corner(case("6.5")["task"], random.Random(k), "1e-4", "0.001") for k in range(150)]
    moved = [algsynth.solve(task).dyads for task in tasks]
    for index, bounds in enumerate(result.tolerance.dyads):
        values = [dyads[index].fixed[0] for dyads in moved]
        low, high = bounds.fixed[0]
        assert max(values) - min(values) <= high - low < 2.5 * (max(values) - min(values))


@pytest.mark.parametrize(
    ("name", "length", "angle"),
    [("(ankle)", "0.05", "1"), ("+1e-40", "1e-30", "0"), ("seven poses", "0", "1e-6")],
)
def test_a_changed_count_comes_with_two_tasks_in_the_box(name, length, angle):
    saved = json.loads(json.dumps(tolerance_of(name, (length, angle)).to_dict()))
    assert saved["verdict"] == "changes"
    first, second = (algsynth.solve(witness["task"]) for witness in saved["witnesses"])
    assert [first.count, second.count] == [witness["count"] for witness in saved["witnesses"]]
    assert first.count != second.count
    for p, q in zip(first.task.poses, second.task.poses, strict=True):
        assert max(abs(p.x - q.x), abs(p.y - q.y)) <= Fraction(length)
        assert abs(float(p.angle - q.angle)) <= float(angle) * 0.01745329252


def test_a_family_is_not_claimed(cli):
    status, out, _ = cli("solve", "--example", "ankle-four-poses", "--tolerance", "1e-6,1e-6")
    assert status == 3
    assert "could not tell" in out


@pytest.mark.parametrize("text", ["1", "1,2,3", "0.1,-1", "a,b", "1e500,0"])
def test_a_bad_tolerance_is_refused(cli, text):
    status, _, err = cli("solve", "--example", "ankle", "--tolerance", text)
    assert status == 2
    assert "tolerance" in err
