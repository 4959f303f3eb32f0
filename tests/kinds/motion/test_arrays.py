"""`solve_array` against `solve`, which works in Arb and exact numbers."""

import tracemalloc
from fractions import Fraction

import numpy as np
import pytest

import algsynth
from algsynth.geometry.poses import Poses
from algsynth.kinds.motion.arrays import solve as module
from algsynth.kinds.motion.arrays.estimate import BLOCK, estimate_dyads
from tests.oracles import array_tasks
from tests.oracles.array_tasks import disagreements, ordinary
from tests.support import seeds

TASK = [[0, 0, 0], [2, 1, 25], [3, 3, 55], [2, 5, 70], [-1, 6, 110]]


@pytest.fixture
def left(monkeypatch):
    """The tasks that fell through to `solve`."""
    tasks, solve = [], module.solve
    monkeypatch.setattr(module, "solve", lambda t, **o: tasks.append(t) or solve(t, **o))
    return tasks


@pytest.mark.parametrize("seed", seeds(1))
@pytest.mark.parametrize("unit", ["deg", "rad"])
def test_ordinary_tasks_are_settled_in_arrays(unit, seed, left):
    poses = ordinary(np.random.default_rng(seed), 250) * [1, 1, 1 if unit == "deg" else 0.02]
    result = algsynth.solve_array(poses, unit)
    assert disagreements(poses, result, unit) == []
    assert set(result.count) == {0, 2, 4}
    assert len(left) < 5
    assert not result.flagged.any()
    assert np.nanmax(result.radius / np.maximum(result.length, 10)) < 1e-9


@pytest.mark.parametrize("seed", seeds(1))
@pytest.mark.parametrize("make", array_tasks.ILL_CONDITIONED)
def test_ill_conditioned_tasks(make, seed, left):
    poses = make(np.random.default_rng(seed), 60)
    assert disagreements(poses, algsynth.solve_array(poses)) == []
    assert 10 < len(left) < 60


@pytest.mark.parametrize("scale", [1e-320, 1e-300, 1e-280, 1e-160, 1e-30, 1e30, 1e160, 1e300])
def test_any_scale(scale):
    poses = ordinary(np.random.default_rng(1), 4) * [scale, scale, 1]
    assert disagreements(poses, algsynth.solve_array(poses)) == []


def test_a_pivot_past_the_largest_float_has_no_bound():
    result = algsynth.solve_array([np.array(TASK) * [2.9e307, 2.9e307, 1]])
    assert result.count[0] == 2
    beyond = np.isinf(result.length) | np.isinf([result.fixed, result.moving]).any(axis=(0, 3))
    assert beyond.any()
    assert (np.isinf(result.radius) == beyond).all()


def test_huge_angles():
    poses = np.array([TASK] * 3, dtype=float)
    poses[:, 2, 2] = 360e6 + 55, 1e15, 1e22
    assert disagreements(poses, algsynth.solve_array(poses)) == []


def test_special_tasks_are_flagged():
    # In binary, these origins are not on one line.
    slider = [[0, 0, 0], [0.1, 0.3, 20], [0.2, 0.6, 35], [0.3, 0.9, 80], [0.7, 2.1, 95]]
    repeated = [*TASK[:4], TASK[0]]  # four poses have a family, and one slider
    translations = [[x, y, 10] for x, y, _ in TASK]
    bad = [[[*TASK[0][:2], value], *TASK[1:]] for value in (np.nan, np.inf)]
    poses = np.array([TASK, slider, repeated, translations, *bad])
    result = algsynth.solve_array(poses)
    assert disagreements(poses[:4], result) == []
    flags = result.slider, result.family, result.invalid, result.undecided, result.flagged
    assert [np.flatnonzero(f).tolist() for f in flags] == [
        [1, 2],
        [2, 3],
        [4, 5],
        [],
        [*range(1, 6)],
    ]
    assert result.count[4:].tolist() == [-1, -1]
    assert np.isnan(result.fixed[4:]).all()
    for other in (poses.astype(np.float32), poses.astype(str), poses.astype(object)):
        again = algsynth.solve_array(other)
        assert (again.count == result.count).all()
        assert (again.slider == result.slider).all()


def test_no_decision_is_flagged():
    hidden = [["0", 0, 0], [1, "exp(log(2)/3)**3 - 2", 20], [2, 0, 35], [3, 0, 80], [7, 0, 95]]
    assert algsynth.solve({"poses": hidden}, budget=1).status == "undecided"
    result = algsynth.solve_array([hidden], budget=1)
    assert (result.count[0], result.undecided[0], result.flagged[0]) == (-1, True, True)


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.longdouble, ">f8", np.int16, str])
def test_each_type_means_what_it_means_to_solve(dtype):
    poses = (ordinary(np.random.default_rng(2), 8) * [9, 9, 1]).astype(dtype)
    assert disagreements(poses, algsynth.solve_array(poses)) == []


def test_integers_and_fractions_are_exact():
    far = np.array([TASK]) + np.array([2**60 + 1, 0, 0])
    thirds = np.array([TASK], dtype=object) * Fraction(1, 3)
    for poses in (far, thirds):
        assert disagreements(poses, algsynth.solve_array(poses)) == []


@pytest.mark.parametrize(
    ("poses", "options", "message"),
    [
        (TASK, {}, r"not \(5, 3\); for one task"),
        (np.zeros((2, 4, 3)), {}, r"not \(2, 4, 3\)"),
        (None, {}, "shape"),
        ([TASK, TASK[:4]], {}, "rows differ"),
        (np.zeros((1, 5, 3), complex), {}, "real numbers"),
        (np.zeros((1, 5, 3), bool), {}, "real numbers"),
        (np.ma.masked_equal([TASK], 55), {}, "masked"),
        ([TASK], {"angle_unit": "turns"}, "angle_unit"),
        ([TASK], {"budget": 0}, "budget"),
    ],
)
def test_bad_arguments(poses, options, message):
    with pytest.raises(algsynth.InputError, match=message):
        algsynth.solve_array(poses, **options)


def test_no_tasks():
    assert algsynth.solve_array([]).fixed.shape == (0, 4, 2)


def test_blocks_join_up_in_constant_memory():
    some = ordinary(np.random.default_rng(3), 100)
    expected, extra = algsynth.solve_array(some), []
    for blocks in (1, 4):
        order = np.arange(blocks * BLOCK + 7) % len(some)
        poses = some[order]
        tracemalloc.start()
        result = algsynth.solve_array(poses)
        kept, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        extra.append(peak - kept)
        np.testing.assert_allclose(result.fixed, expected.fixed[order], rtol=1e-7)
        assert (poses == some[order]).all()
    assert extra[1] < 1.1 * extra[0]


def test_estimates_are_near_the_proved_dyads():
    poses = ordinary(np.random.default_rng(4), 300) * [1, 1, np.pi / 180]
    proved, estimated = algsynth.solve_array(poses, "rad"), estimate_dyads(Poses.from_table(poses))
    for name, values in estimated._asdict().items():
        np.testing.assert_allclose(values, getattr(proved, name), rtol=1e-6, atol=1e-6)
    assert np.isnan(estimate_dyads(Poses.from_table(np.zeros((1, 5, 3)))).length).all()
