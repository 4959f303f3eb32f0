import json
import pickle
import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from pytest import approx

import algsynth
from algsynth import examples
from algsynth.analysis.input_output import four_bar
from tests.oracles.generators import (
    FREE,
    IN,
    LOG10,
    OUT,
    closure_gap,
    pair_task,
    planted,
    rational_pairs,
    wrapped,
)
from tests.support import seeds

GENERIC = [[10, 20], [35, 33], [62, 51], [90, 77], [121, 95], [140, 99]]


def solve(pairs, free=(), **keys):
    result = algsynth.solve(pair_task(pairs, free, **keys))
    assert result.status == "certified"
    return result


def dimensions(linkage):
    return list(linkage.dimensions.values())


def reasons(result):
    return " ".join(false.reason for false in result.rejected)


@pytest.mark.parametrize(
    ("chosen", "a", "b", "c"),
    [
        ((1, 4, 8), -0.2331334475, 1.425287926, 1.201240823),
        ((2, 4, 7), -0.2342195647, 1.385076604, 1.175791406),
    ],
)
def test_the_example_of_hayes_husty_and_pfurner(chosen, a, b, c):
    pairs = examples.load("hayes-eight-pairs").to_dict()["pairs"]
    result = solve([pairs[number - 1] for number in chosen])
    (linkage,) = result.linkages
    assert dimensions(linkage) == approx([-a, c, b, 1, 180, 0], abs=1e-9)
    assert (result.count, linkage.defect, linkage.input_class) == (1, None, "crank")
    assert "ground link" in reasons(result)


@pytest.mark.parametrize("free", FREE)
@pytest.mark.parametrize("seed", seeds(8))
def test_a_planted_linkage_is_recovered(seed, free):
    task, wanted = planted(random.Random(seed), free, 3 + len(free))
    result = algsynth.solve(task)
    assert sum(dimensions(x) == approx(wanted, abs=1e-12) for x in result.linkages) == 1
    assert result.count in ((1,), (1, 2), (1, 2, 3))[len(free)]
    pairs = np.degrees([[float(p.input.value), float(p.output.value)] for p in result.task.pairs])
    assert all(closure_gap(x, pairs) < 1e-9 * x.coupler + 1e-11 for x in result.linkages)


@pytest.mark.parametrize("free", FREE)
def test_more_pairs_than_unknowns(free):
    task, wanted = rational_pairs(free, 5 + len(free))
    (linkage,) = algsynth.solve(task).linkages
    assert dimensions(linkage) == approx(wanted, abs=1e-12)
    task["pairs"][-1]["v"] += Fraction(1, 10**40)
    result = algsynth.solve(task)
    assert result.count == 0 and "algsynth fit" in result.notes[-1]


@pytest.mark.parametrize("free", FREE)
@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_too_few_pairs_leave_a_family(count, free):
    result = solve(GENERIC[:count], free)
    spare = 3 + len(free) - count
    assert [family.dimension for family in result.families] == [spare] * (spare > 0)
    for family in result.families:
        assert family.samples
        assert all(closure_gap(x, GENERIC[:count]) < 1e-9 for x in family.samples)


@pytest.mark.parametrize(
    ("pairs", "free", "dimension", "rejected"),
    [
        ([[10, 10], [40, 40], [75, 75]], [], 1, "ground link"),
        ([[0, 30], [30, 60], [90, 120]], [], None, "both links are infinite"),
        ([[0, 30], [30, 60], [90, 120], [150, 180]], [IN], 1, "ground link"),
        ([[30, 50], [-30, -50], [80, 90]], [], 1, "ground link"),
        # An output that stands still: only a kite with its joint on the input pivot does that.
        ([[10, 40], [50, 40], [90, 40]], [], None, "input link has no length"),
        ([[10, 40], [50, 40], [90, 40]], [IN], None, "input link has no length"),
        ([[10, 40], [50, 40], [90, 40]], [OUT], 1, "input link has no length"),
        ([[10, 40], [50, 40], [90, 40]], [IN, OUT], 2, "input link has no length"),
        ([[40, 10], [40, 50], [40, 90]], [IN, OUT], 2, "output link has no length"),
        ([[10, 0], [50, 0], [90, 0]], [], 1, "ground link"),
        ([[30, 40], [-30, 40]], [OUT], 2, "output link has no length"),
        # An output at half the speed is the inscribed angle: a swinging block.
        ([[0, 10], [30, 25], [60, 40], [90, 55], [120, 70]], [IN, OUT], None, "link is infinite"),
    ],
)
def test_singular_pairs(pairs, free, dimension, rejected):
    result = solve(pairs, free)
    assert result.count == 0
    assert [family.dimension for family in result.families] == [dimension] * bool(dimension)
    assert all(closure_gap(x, pairs) < 1e-9 for f in result.families for x in f.samples)
    assert rejected in reasons(result)


def linkages_on_a_grid(pairs, free):
    """(offsets, dimension) wherever Freudenstein's equations have a true solution, by SVD."""
    grids = [np.arange(0, 180, 15) if name in free else [0] for name in (IN, OUT)]
    for offsets in np.stack(np.meshgrid(*grids), axis=-1).reshape(-1, 2):
        psi, phi = np.radians(pairs + offsets).T
        rows = np.c_[np.cos(psi - phi), np.cos(psi), np.cos(phi), np.ones(len(psi))]
        _, sizes, axes = np.linalg.svd(rows)
        null = axes[(sizes > 1e-9).sum() :]
        if len(null) and (np.abs(null[:, :3]).max(axis=0) > 1e-7).all():
            yield offsets, len(null) - 1


@pytest.mark.parametrize("seed", seeds(28))
def test_nothing_is_missed_when_angles_repeat(seed):
    rng = random.Random(seed)
    inputs, outputs = (rng.sample(range(0, 360, 30), rng.randint(1, 4)) for _ in range(2))
    pairs = [[rng.choice(inputs), rng.choice(outputs)] for _ in range(rng.randint(2, 6))]
    free = rng.choice(FREE)
    result = solve(pairs, free)
    members = [sample for family in result.families for sample in family.samples]
    for linkage in result.linkages + members:
        assert closure_gap(linkage, pairs) < 1e-9 and min(dimensions(linkage)[:4]) > 1e-9
    largest = max((family.dimension for family in result.families), default=0)
    for offsets, dimension in linkages_on_a_grid(pairs, free):
        gaps = [np.abs(wrapped(2 * (dimensions(x)[4:] - offsets))).max() for x in result.linkages]
        assert dimension <= largest and (largest or min(gaps) < 1e-9)


def test_a_symmetric_function_is_proved_singular():
    linear = LOG10 | {"function": "x", "input_range": [60, 120]}
    assert algsynth.solve(linear | {"output_range": [45, 135]}).count == 0
    (family,) = algsynth.solve(linear | {"output_range": [60, 120]}).families
    assert all((x.input, x.coupler) == approx((x.output, 1)) for x in family.samples)


def test_related_angles_are_decided():
    # With the input at twice the output, five pairs force the equation to hold identically,
    # and its term in the input alone then needs a link of no length.
    halving = LOG10 | {"function": "x", "input_range": [30, 120], "output_range": [60, 105]}
    result = algsynth.solve(halving | {"free": [IN, OUT]})
    assert (result.count, result.families) == (0, [])
    # The outer pairs are mirror images in the ground line, and so one equation.
    mirrored = LOG10 | {"input_range": [-30, 30], "output_range": [-45, 45]}
    for function, x in (("sin(x)", [-1, 1]), ("cos(x)", [0, "pi"]), ("tan(x)", [-1, 1])):
        result = algsynth.solve(mirrored | {"function": function, "x": x})
        assert [family.dimension for family in result.families] == [1]


def test_repeated_pairs_count_once():
    result = solve([*GENERIC[:3], [370, -340]])
    assert result.linkages == solve(GENERIC[:3]).linkages
    assert result.notes == ["Pair 4 repeats pair 1."]


def test_half_turns():
    by_angle = solve([[180, 180], [90, 100], [0, 50]])
    by_tangent = solve([{"u": "inf", "v": float("-inf")}, {"u": 1, "output": 100}, [0, 50]])
    assert by_angle.linkages == by_tangent.linkages
    assert closure_gap(by_angle.linkages[0], [[180, 180], [90, 100], [0, 50]]) < 1e-12


@pytest.mark.parametrize("free", FREE)
def test_ground_scales_the_linkage_and_radians_change_only_the_unit(free):
    pairs = GENERIC[: 3 + len(free)]
    unit = [dimensions(linkage) for linkage in solve(pairs, free).linkages]
    in_radians = [[f"{angle}*pi/180" for angle in pair] for pair in pairs]
    result = solve(in_radians, free, ground=-2.5, angle_unit="rad")
    scale = [2.5] * 4 + [np.pi / 180] * 2
    assert np.array(list(map(dimensions, result.linkages))) == approx(np.multiply(unit, scale))
    assert "negative" in result.notes[0]


@pytest.mark.parametrize(
    ("branches", "inputs", "defect"),
    [
        ((0, 0, 0), (20, 80, 150), None),
        ((0, 1, 0), (20, 80, 150), "circuit"),
        ((1, 1, 1, 1), (20, 150, 80, 200), "order"),
    ],
)
def test_defects_of_a_crank_rocker(branches, inputs, defect):
    source = four_bar(1, 3, 2.5, 3.2)
    pairs = [[x, source.outputs(x)[side].value] for x, side in zip(inputs, branches, strict=True)]
    found = solve(pairs, [IN] * (len(pairs) - 3), ground=3.2).linkages
    (linkage,) = (x for x in found if x.coupler == approx(3))
    assert (linkage.defect, linkage.grashof) == (defect, "crank-rocker")


@pytest.mark.parametrize("turn", [0, 180])
def test_slider_crank(turn):
    # Crank 3 and coupler 5 on the line y = 0 make right triangles; likewise 5, 13 and y = 5.
    pairs = [[turn, 8], [turn + 90, 4], [turn + 180, 2]]
    (linkage,) = solve(pairs, linkage="slider-crank").linkages
    assert linkage.dimensions == {"input": 3, "coupler": 5, "eccentricity": 0, IN: turn}
    pairs = [[turn, 17], [turn + 90, -13], [turn + 180, 7]]
    (linkage,) = solve(pairs, linkage="slider-crank").linkages
    assert (dimensions(linkage), linkage.defect) == ([5, 13, 5, turn], "circuit")


def test_singular_slider_cranks():
    still = solve([[0, 5], [90, 5], [180, 5]], linkage="slider-crank")
    assert (still.count, still.families) == (0, []) and "no length" in reasons(still)
    (family,) = solve([[0, 1], [90, 0], [180, -1]], linkage="slider-crank").families
    assert family.dimension == 1


def test_digits():
    task = examples.load("hayes")
    (linkage,) = algsynth.solve(task, digits=60).to_dict()["linkages"]
    with mpmath.workdps(80):
        tangents = [[mpmath.mpmathify(x) for x in p.values()] for p in task.to_dict()["pairs"]]
        angles = [[2 * mpmath.atan(t) for t in pair] for pair in tangents]
        rows = [[1, mpmath.cos(phi), -mpmath.cos(psi)] for psi, phi in angles]
        _, k2, _ = mpmath.lu_solve(rows, [mpmath.cos(psi - phi) for psi, phi in angles])
        assert abs(mpmath.mpf(linkage["input"]) + 1 / k2) < 1e-60
        low, high = map(mpmath.mpf, linkage["enclosures"]["input"])
        assert low < -1 / k2 < high


def test_results_pickle_and_are_json():
    result = algsynth.solve(examples.load("five-pairs"))
    copy = pickle.loads(pickle.dumps(result))
    assert json.dumps(copy.to_dict(), allow_nan=False) == json.dumps(result.to_dict())
    assert float(copy.exact_linkages[0].coupler) == result.linkages[0].coupler


def test_an_undecided_result_has_no_count():
    # The same number, written so that no exact test here can tell.
    pairs = [{"u": "log(6)", "v": 1}, {"u": "log(2) + log(3)", "v": 1}, [0, 10]]
    data = algsynth.solve(pair_task(pairs), budget=1).to_dict()
    assert data["status"] == "undecided" and data["reason"]
    assert not {"count", "linkages"} & set(data)


def test_an_output_that_stands_still_through_four_of_five_pairs():
    pairs = [[10, 20], [35, 20], [62, 20], [80, 20], [97, 45]]
    (family,) = solve(pairs, [IN, OUT]).families
    assert family.dimension == 1 and family.samples
    for kite in family.samples:
        assert closure_gap(kite, pairs) < 1e-9
        assert (kite.output, kite.coupler) == approx((kite.ground, kite.input))
