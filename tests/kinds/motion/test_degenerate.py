import math
from dataclasses import replace
from fractions import Fraction

import pytest

import algsynth
from algsynth.analysis.fourbar.symmetry import flat_poses
from algsynth.exact.real import Real
from tests.oracles import prime_decomposition, singular
from tests.oracles.grid_tasks import grid_task
from tests.support import case, seeds

needs_singular = pytest.mark.skipif(not singular.is_installed(), reason="Singular is not installed")


def motion(*poses, **more):
    keys = ("x", "y", "angle", "velocity", "acceleration")
    return {"poses": [dict(zip(keys, pose, strict=False)) for pose in poses], **more}


def families(result):
    return {family.type: family.dimension for family in result.families}


def on_ground(pose, point):
    c, s = float(pose.cos), float(pose.sin)
    return c * point[0] - s * point[1] + float(pose.x), s * point[0] + c * point[1] + float(pose.y)


TRIPLE_ROOT = motion((0, 1, 90), (0, 1, 0), (1, 0, 270), (-1, 0, 0), (-1, 0, 270))
BESIDE_A_FAMILY = motion((-1, -1, 0), (1, -1, 90), (0, 1, 180), (-1, 0, 270), (-1, 1, 270))


@needs_singular
def test_agrees_with_singular():
    with singular.Singular() as peer:
        for task in [TRIPLE_ROOT, BESIDE_A_FAMILY, *map(grid_task, seeds(60))]:
            assert not {"disagreement", "undecided"} & set(
                prime_decomposition.compare(peer, task)
            ), task


def test_multiplicities_add_up_to_bezouts_number():
    assert sorted(dyad.multiplicity for dyad in algsynth.solve(TRIPLE_ROOT).dyads) == [1, 3]


@pytest.mark.parametrize("exponent", [100, 900])
def test_a_tangent_line_moved_by_very_little_gains_or_loses_two_dyads(exponent):
    task = case("a double root")["task"]
    *normal, offset = task["constraints"][0]["line"]
    for side, count in ((1, 1), (-1, 3)):
        line = [*normal, Fraction(offset) + Fraction(side, 10**exponent)]
        moved = task | {"constraints": [{"type": "fixed_pivot_on_line", "line": line}]}
        assert algsynth.solve(moved).count == count


@pytest.mark.parametrize("exponent", [100, 900])
def test_a_rail_missed_by_very_little_gives_a_very_long_crank(exponent):
    *others, last = case("rail, decimal")["task"]["poses"]
    missed = last | {"y": Fraction("-0.79") + Fraction(1, 10**exponent)}
    dyads = algsynth.solve({"poses": [*others, missed]}).dyads
    assert [dyad.type for dyad in dyads] == ["RR"] * 4
    assert 10**exponent < dyads[-1].length < 10 ** (exponent + 2)


def test_a_tangent_line_gives_a_double_root():
    assert [d.multiplicity for d in algsynth.solve(case("a double root")["task"]).dyads] == [2, 1]


@pytest.mark.parametrize("unit", ["deg", "rad"])
@pytest.mark.parametrize(
    "poses",
    [
        [(38, 8, 47.8911, [-31, -6, 25]), (10, -7, 120.7777, [-17, -22, 17])],
        [(1, 0, 47.8911), (-1, 1, -88.1003), (1, 0, 120.7777), (1, 0, -88.1003)],
        [(0, 1, 30.03), (-1, 1, 40.04), (1, 0, 20.02), (1, -1, 10.01)],
        [(1.2, 0.7, 25.37), (-1.2, 0.7, -3.11), (2.9, -1.4, 58.2), (-2.9, -1.4, -35.94)],
    ],
    ids=["two velocities", "shared pole", "angles in step", "mirrored"],
)
def test_a_singular_burmester_curve_is_decided_for_any_angles(poses, unit):
    result = algsynth.solve(motion(*poses, angle_unit=unit))
    assert result.status == "certified"
    assert families(result)["RR"] == 1


def test_square_roots_are_decided():
    """The body point (1, 0) is on the line y = 0 in each pose."""
    heights = {30: "-1/2", 45: "-sqrt(2)/2", 60: "-sqrt(3)/2", 15: "(sqrt(2) - sqrt(6))/4", 0: 0}
    result = algsynth.solve(motion(*((k * k, y, a) for k, (a, y) in enumerate(heights.items()))))
    assert [(d.moving, d.line) for d in result.dyads if d.type == "PR"] == [((1, 0), (0, 1, 0))]


@pytest.mark.parametrize("kind", ["crank", "rail"])
def test_many_poses_on_one_dyad_are_decided_within_a_small_budget(kind):
    places = [(k, f"sqrt({200 - k * k})" if kind == "crank" else 2 * k + 1) for k in range(-6, 8)]
    task = motion(*((x, y, Fraction(713 * k * k + 29 * k, 100)) for k, (x, y) in enumerate(places)))
    (dyad,) = algsynth.solve(task, budget=10).dyads
    assert (dyad.type, dyad.moving) == ("RR" if kind == "crank" else "PR", (0, 0))


def test_the_budget_ends_in_undecided_with_no_count():
    task = motion((0, 0, 10), (1, 0, 25), (3, 0, 45), (4, 0, 70), (7, "exp(log(2)) - 2", 80))
    saved = algsynth.solve(task).to_dict()
    assert saved["status"] == "undecided"
    assert "budget" in saved["reason"]
    assert not {"count", "dyads"} & set(saved)


@pytest.mark.parametrize(
    ("name", "rejected"),
    [
        ("6.2", [("RP", 0)]),
        ("fixed pivot given", [("RP", 1)]),
        ("moving pivot given", [("PR", 1)]),
        ("only two orientations", [("PP", 0)]),
    ],
)
def test_false_roots_are_listed(name, rejected):
    assert [(r.type, r.dimension) for r in algsynth.solve(case(name)["task"]).rejected] == rejected


def test_a_crank_of_no_length_is_rejected():
    pinned = [
        {"type": "fixed_pivot_at", "point": [2, 3]},
        {"type": "moving_pivot_at", "point": [0, 0]},
    ]
    result = algsynth.solve(motion((2, 3, 0), (2, 3, 20), (2, 3, 50), constraints=pinned))
    assert result.count == 0
    assert "length is zero" in result.rejected[0].reason


def test_a_family_of_cranks_of_no_length_is_no_family():
    """Both pivots are on the x axis, along which the body is moving."""
    lines = [{"type": f"{side}_pivot_on_line", "line": [0, 1, 0]} for side in ("fixed", "moving")]
    assert families(algsynth.solve(motion((0, 0, 0, [1, 0, 0]), constraints=lines))) == {}
    assert families(algsynth.solve(motion((0, 0, 0, [0, 1, 0]), constraints=lines))) == {"RR": 2}


@pytest.mark.parametrize(
    ("name", "words", "found"),
    [
        ("translation round", "translation", {"RR": 2, "PP": 2}),
        ("pure translation", "translation", {"PP": 2}),
        ("pure rotation", "rotation about the ground point (1, -0.3)", {"RR": 2, "PR": 1, "RP": 1}),
        ("trammel", "trammel", {"PR": 1}),
        ("given twice", "Pose 5 repeats pose 2", {"RR": 1}),
    ],
)
def test_the_motion_is_named(name, words, found):
    result = algsynth.solve(case(name)["task"])
    assert families(result) == found
    assert words in " ".join(result.notes)


def test_there_is_no_burmester_curve_without_a_family_of_cranks():
    result = algsynth.solve(case("pure translation")["task"])
    assert (result.centre_point_curve, result.circle_point_curve) == (None, None)


def test_a_turning_rate_rules_out_the_double_slider():
    assert "PP" not in families(algsynth.solve(motion((0, 0, 0, [1, 0, 1]), (1, 2, 0))))


def test_too_many_poses_point_to_fit():
    result = algsynth.solve(motion(*((k, k * k % 7, 11 * k) for k in range(7))))
    assert result.count == 0
    assert "algsynth fit" in result.notes[0]


@pytest.mark.parametrize("name", ["ankle-four-poses", "made-up"])
def test_samples_and_poles_lie_on_the_burmester_curves(name):
    from algsynth import examples

    task = case("given twice")["task"] if name == "made-up" else examples.load(name)
    result = algsynth.solve(task)

    def assert_on(curve, point):
        x, y = point
        monomials = [x**3, x * x * y, x * y * y, y**3, x * x, x * y, y * y, x, y, 1]
        terms = [c * m for c, m in zip(curve.coefficients, monomials, strict=True)]
        assert abs(sum(terms)) < 1e-13 * sum(map(abs, terms))

    (family,) = result.families
    assert len(family.samples) >= 12
    for dyad in family.samples:
        reaches = [math.dist(on_ground(p, dyad.moving), dyad.fixed) for p in result.task.poses]
        assert reaches == pytest.approx([dyad.length] * len(reaches), rel=1e-12)
        assert_on(result.centre_point_curve, dyad.fixed)
        assert_on(result.circle_point_curve, dyad.moving)
    assert len(result.poles) == 6
    for pole in result.poles:
        assert_on(result.centre_point_curve, pole.ground)
        for index in pole.poses:
            assert on_ground(result.task.poses[index], pole.body) == pytest.approx(pole.ground)
    exact = result.centre_point_curve.exact
    assert (exact is not None) == (name == "made-up")
    if exact:
        largest = max(map(int, exact), key=abs)
        assert [
            float(Fraction(int(c), largest)) for c in exact
        ] == result.centre_point_curve.coefficients


@pytest.mark.parametrize("seed", seeds(8))
def test_every_piece_of_the_centre_point_curve_has_a_sample(seed):
    """The pieces are found apart from the solver, by labelling a picture of the cubic's zeros."""
    import numpy as np
    from scipy import ndimage

    from tests.oracles.random_tasks import degree_task

    result = algsynth.solve({"poses": degree_task(seed)["poses"][:4]})
    steps = np.tan(np.linspace(-1.55, 1.55, 700)) * 5
    x, y = np.meshgrid(steps, steps, indexing="ij")
    monomials = [x**3, x * x * y, x * y * y, y**3, x * x, x * y, y * y, x, y, 1]
    above = (
        sum(c * m for c, m in zip(result.centre_point_curve.coefficients, monomials, strict=True))
        > 0
    )
    edge = ndimage.maximum_filter(above, 3) != ndimage.minimum_filter(above, 3)
    pieces, count = ndimage.label(edge, np.ones((3, 3)))
    cells = (np.searchsorted(steps, dyad.fixed).clip(0, 699) for dyad in result.families[0].samples)
    assert {pieces[i, j] for i, j in cells} >= set(range(1, count + 1))


def mirrored(half, middle_y, axis_angle):
    left = [(-x, y, 2 * axis_angle - angle) for x, y, angle in half]
    return motion(*left[::-1], (0, middle_y, axis_angle), *half)


def test_two_cranks_on_the_axis_of_a_symmetric_task_make_a_change_point():
    half = [(Fraction("2.261"), 0.567, Fraction("-7.71")), (-1, 2.363, Fraction("-32.23"))]
    task = mirrored(half, -1.08, Fraction("10.02"))
    result = algsynth.solve(task)
    on_axis = tuple(i for i, dyad in enumerate(result.dyads) if dyad.fixed[0] == 0)
    assert len(on_axis) == 2
    for fourbar in result.fourbars:
        a, b, c, d = sorted(fourbar.lengths.values())
        assert (fourbar.dyads == on_axis) == math.isclose(a + d, b + c)
        assert (fourbar.dyads == on_axis) == (fourbar.grashof == "change-point")
        assert all(drive.defect != "undecided" for drive in fourbar.drives)
        assert all(
            (2 in drive.dead_centres) == (fourbar.dyads == on_axis) for drive in fourbar.drives
        )


def test_a_task_that_is_only_nearly_symmetric_has_no_flat_pose():
    """The flaw is below what balls are asked to see, so only the exact tests can refuse it."""
    task = algsynth.Task.from_dict(mirrored([(1, 0, -66), (0, -1, 33)], 2, 0))
    cranks = algsynth.solve(task).exact_dyads
    first, *rest = task.poses
    flawed = replace(first, y=first.y + Real(Fraction(1, 10**4000)))
    assert flat_poses(cranks, task.poses, Real.sign) == {2}
    assert flat_poses(cranks, [flawed, *rest], Real.sign) == set()
