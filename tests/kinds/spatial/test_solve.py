"""Spherical and spatial dyads against msolve's answers, planted dyads and plain geometry."""

import json
from collections import Counter
from fractions import Fraction
from random import Random

import mpmath
import numpy as np
import pytest

import algsynth
from algsynth.analysis.platforms import SingularSet, platforms
from algsynth.exact.linear import vector
from algsynth.geometry.spatial.cones import isolated_on_cone
from algsynth.geometry.spatial.dyad import ExactSpatialDyad
from tests.kinds.spatial.support import (
    ANGLES,
    AXES,
    CASES,
    FIVE,
    POSITIONS,
    SEVEN,
    meets,
    parallel,
    rotations,
    solved,
    task_of,
    turns,
)
from tests.oracles.spatial import place, planted, random_task, turn_transmission, walked_defect
from tests.support import seeds, solved_example

Z = [0, 0, 1]


@pytest.mark.parametrize("index", range(len(CASES)), ids=[case["name"] for case in CASES])
def test_reference_answers(index):
    result, expected = solved(index), CASES[index]["expected"]
    assert (result.status, result.count, result.families) == ("certified", expected["count"], [])
    same = parallel if result.kind == "spherical" else lambda a, b: np.allclose(a, b, rtol=1e-10)
    for wanted in expected["dyads"]:
        assert (
            sum(
                same(d.fixed, wanted["fixed"]) and same(d.moving, wanted["moving"])
                for d in result.dyads
            )
            == 1
        )
    assert all(meets(CASES[index]["task"], dyad) for dyad in result.dyads)


@pytest.mark.parametrize("extra", [0, 2])
@pytest.mark.parametrize("dyad_type", ["RR", "SS", "ES", "SE"])
@pytest.mark.parametrize("seed", seeds(2))
def test_a_planted_dyad_is_found(seed, dyad_type, extra):
    task, *ends = planted(Random(seed), dyad_type, (5 if dyad_type == "RR" else 7) + extra)
    result = algsynth.solve(task)

    def is_planted(dyad):
        found = dyad.fixed or dyad.plane[:3], dyad.moving or dyad.plane[:3]
        pairs = zip(dyad_type, found, ends, strict=True)
        return all(
            np.allclose(a, b.astype(float)) if j == "S" else parallel(a, b) for j, a, b in pairs
        )

    assert result.status == "certified"
    assert sum(dyad.type == dyad_type and is_planted(dyad) for dyad in result.dyads) == 1
    assert result.count == 1 if extra else result.count % 2 == 0


def test_an_origin_that_keeps_its_height_is_a_point_on_a_plane():
    task = task_of(turns(AXES), [[x, y, 2] for x, y, _ in POSITIONS])
    result = algsynth.solve(task, digits=30)
    (plane,) = (dyad for dyad in result.dyads if dyad.plane)
    assert (result.status, plane.type, plane.moving, plane.plane) == (
        "certified",
        "ES",
        (0, 0, 0),
        (0, 0, 1, -2),
    )


def test_a_huge_sphere_is_a_sphere_and_is_said_to_be_nearly_a_plane():
    heights = ["1e-40", *[0] * 6]
    task = task_of(
        SEVEN["poses"], [[x, y, z] for (x, y, _), z in zip(POSITIONS, heights, strict=True)]
    )
    longest = algsynth.solve(task).dyads[-1]
    assert longest.type == "SS" and longest.length > 1e35 and "nearly on a plane" in longest.note


def test_digits_are_right():
    with mpmath.workdps(80):
        dyad = algsynth.solve(SEVEN, digits=60).dyads[0]
        fixed, moving = (
            [Fraction(mpmath.nstr(x, 60)) for x in end] for end in (dyad.fixed, dyad.moving)
        )
        length = Fraction(mpmath.nstr(dyad.length, 60))
    for pose in SEVEN["poses"]:
        leg = place(pose, moving) - fixed
        assert abs(leg.dot(leg) - length**2) < 1e-56


ANKLE = [
    (2.757, -3.043, -12.79),
    (1.339, -3.118, -15.12),
    (-0.814, -2.364, -27.75),
    (-0.037, -1.574, -52.98),
    (1.434, -2.447, -48.33),
]
PLANES = {"ES": 3, "SE": 3}
DEGENERATE = {
    "one axis": (task_of(turns([[1, 2, 3]] * 5)), "certified", {"RR": 2}, "about the axis"),
    "repeated": (
        task_of(FIVE["poses"][:4] + FIVE["poses"][1:2]),
        "certified",
        {"RR": 1},
        "5 repeats pose 2",
    ),
    "three": (task_of(FIVE["poses"][:3]), "certified", {"RR": 2}, "2 more poses"),
    "four about one axis": (
        task_of(turns([Z] * 4 + AXES[:1])),
        "certified",
        {"RR": 1},
        "only 3 independent",
    ),
    "planar": (
        task_of(turns([Z] * 7), [[x, y, 0] for x, y, _ in POSITIONS]),
        "certified",
        PLANES,
        "is planar",
    ),
    "planar, with cranks": (
        task_of(turns([Z] * 5, [p[2] for p in ANKLE]), [[x, y, 0] for x, y, _ in ANKLE]),
        "certified",
        {"SS": 2} | PLANES,
        "is planar",
    ),
    "spherical": (
        task_of(SEVEN["poses"], [[1, 2, 3]] * 7),
        "certified",
        {"SS": 3, "ES": 2, "SE": 2},
        "about the point (1, 2, 3)",
    ),
    "translation": (
        task_of(turns([Z] * 7, [0] * 7), POSITIONS),
        "certified",
        {},
        "only translates",
    ),
    "six": (
        task_of(SEVEN["poses"][:6] + SEVEN["poses"][:1], POSITIONS[:6] + POSITIONS[:1]),
        "partial",
        {"SS": 1},
        "7 repeats pose 1",
    ),
}


@pytest.mark.parametrize("name", DEGENERATE)
def test_degenerate_tasks(name):
    task, status, families, words = DEGENERATE[name]
    result = algsynth.solve(task)
    assert (result.status, result.dyads, result.count) == (
        status,
        [],
        0 if status == "certified" else None,
    )
    assert {family.type: family.dimension for family in result.families} == families
    assert all(f.samples and all(meets(task, dyad) for dyad in f.samples) for f in result.families)
    assert words in " ".join(result.notes)


@pytest.mark.parametrize(
    "poses",
    [
        [{"quaternion": q} for q in ([0, 1, 0, 1], [0, 0, 1, 0], [0, 1, -1, 0], [1, -1, -1, -1])],
        turns([Z] * 3 + AXES[:1]),
    ],
    ids=["quaternions", "degrees"],
)
def test_digits_do_not_spoil_a_family_whose_samples_have_zeros(poses):
    result = algsynth.solve(task_of(poses), digits=20)
    assert (result.status, [family.dimension for family in result.families]) == ("certified", [1])
    assert result.families[0].samples


def test_a_spherical_motion_with_rounded_positions_is_certified():
    """The body's origin is far from the point that hardly moves. msolve finds the same count."""
    positions = np.round(rotations(SEVEN) @ [1, 2, 3], 7).tolist()
    result = algsynth.solve(task_of(SEVEN["poses"], positions))
    assert (result.status, result.count, result.certificate["method"]) == ("certified", 6, "bezout")


def test_roots_with_no_centre_are_rejected():
    """Five orientations among seven poses have their spherical dyads as roots at infinity."""
    result = algsynth.solve(task_of(FIVE["poses"] + FIVE["poses"][:2], POSITIONS))
    assert (result.status, len(result.rejected)) == ("certified", CASES[1]["expected"]["count"])
    assert all(dyad.type == "SS" for dyad in result.dyads)


def test_multiple_roots_count_once():
    """Each coordinate axis makes a right angle with the next at all five, and nothing else does."""
    quaternions = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [1, 1, 1, 1]]
    task = task_of({"quaternion": q} for q in quaternions)
    result = algsynth.solve(task)
    assert [(dyad.multiplicity, dyad.length) for dyad in result.dyads] == [(2, 90)] * 3
    assert all(meets(task, dyad) for dyad in result.dyads)


@pytest.mark.parametrize(("sign", "count"), [(1, 1), (-1, 0)])
def test_an_acnode_is_an_isolated_dyad_and_a_crossing_is_not(sign, count):
    """The cone is (x + z) y^2 + sign x^2 z = 0."""
    forms = [1, 0, 1, 0, 0, 0, 1, 0, 0], [0, 0, 0, 0, 0, sign, 0, 1, 0], [1, 0, 0, 0, 1, 0, 0, 0, 0]
    roots = isolated_on_cone(list(map(vector, forms)))
    assert [[parallel(list(map(float, end)), Z) for end in r.pair] for r in roots] == [
        [True] * 2
    ] * count


def walked(task, driver, follower):
    moving = (rotations(task) @ dyad.moving for dyad in (driver, follower))
    return walked_defect(np.array(driver.fixed), np.array(follower.fixed), *moving)


def test_verdicts_agree_with_a_walk_round_the_turn():
    seen = Counter()
    for seed in seeds(14):
        random = Random(seed)
        task = random_task(random, "spherical")
        if seed % 2:  # a smooth motion, so that some four-bars have no defect
            steps = [0, 1, 2, 3, 4] if seed % 4 == 1 else [0, 2, 1, 3, 4]
            a, b, c = (random.uniform(-1, 1) for _ in range(3))
            task = task_of(
                {"quaternion": [9, t, round(a * t * t / 3, 3), round(b * t + c * t**3 / 9, 3)]}
                for t in steps
            )
        result = algsynth.solve(task)
        for fourbar in result.fourbars:
            pair = [result.dyads[index] for index in fourbar.dyads]
            for drive, way in zip(fourbar.drives, (1, -1), strict=True):
                assert drive.defect == walked(task, *pair[::way]), seed
                seen[drive.defect] += 1
    assert len(seen) == 4


def test_a_drive_s_figures_are_those_of_its_axes():
    result = solved_example("spherical-five")
    turned = np.array([[float(x) for x in pose.rotation] for pose in result.task.poses]).reshape(
        -1, 3, 3
    )
    for fourbar in result.fourbars:
        for drive in fourbar.drives:
            driver, follower = (
                result.dyads[n] for n in (drive.dyad, sum(fourbar.dyads) - drive.dyad)
            )
            a0, b0, a, b = map(
                np.array,
                (
                    driver.fixed,
                    follower.fixed,
                    turned[0] @ driver.moving,
                    turned[0] @ follower.moving,
                ),
            )

            def cosines(inputs, a0=a0, b0=b0, a=a, b=b, start=drive.inputs[0]):
                t = np.radians(np.array(inputs) - start)[:, None]
                tips = a0 * (a0 @ a) * (1 - np.cos(t)) + a * np.cos(t) + np.cross(a0, a) * np.sin(t)
                return (tips @ b0 - (a @ b) * (b @ b0)) / np.sqrt(
                    (1 - (a @ b) ** 2) * (1 - (b @ b0) ** 2)
                )

            if drive.input_limits:
                assert np.allclose(abs(cosines(drive.input_limits)), 1)
                assert drive.input_limits[0] < drive.inputs[0] < drive.input_limits[1]
            if drive.defect is None:
                angles = np.degrees(np.arccos(cosines(np.linspace(*drive.input_range, 4000))))
                assert np.allclose(
                    drive.transmission_angle, [angles.min(), angles.max()], atol=1e-3
                )


@pytest.mark.parametrize(
    "poses",
    [turns([[x, y, 0] for x, y, _ in AXES[:5]]), turns([Z] * 3 + AXES[:2], [*ANGLES[:3], 20, 50])],
    ids=["axes in one plane", "three about one axis"],
)
def test_a_change_point_that_the_poses_force_is_proved(poses):
    assert [fourbar.grashof for fourbar in algsynth.solve(task_of(poses)).fourbars] == [
        "change-point"
    ]


def test_poses_along_the_swing_of_a_folded_kite_are_on_no_branch():
    """Three turns about one axis leave one crank at rest, so it cannot drive between them."""
    (fourbar,) = algsynth.solve(task_of(turns([Z] * 3 + AXES[:2], [*ANGLES[:3], 20, 50]))).fourbars
    (resting,) = (drive for drive in fourbar.drives if drive.dead_centres == [0, 1, 2])
    assert resting.defect == "branch" and {0, 1, 2} <= set(resting.poses_at_fault)


def test_four_orientations_give_cones_and_proposals():
    task = task_of(turns(AXES[:4]))
    result = algsynth.solve(task, proposals=1, min_transmission_angle=35)
    assert (result.status, result.count, len(result.proposals)) == ("certified", 0, 1)
    for proposal in result.proposals:
        drive = proposal.fourbar.drives[0]
        assert walked(task, *proposal.dyads) is None
        assert 35 <= drive.transmission_angle[0] <= drive.transmission_angle[1] <= 145
        for dyad in proposal.dyads:
            assert meets(task, dyad)
            for cone, (x, y, z) in (
                (result.fixed_cone, dyad.fixed),
                (result.moving_cone, dyad.moving),
            ):
                values = [
                    eval(m.replace("^", "**"), {"x": x, "y": y, "z": z}) for m in cone.monomials
                ]
                assert abs(np.dot(values, cone.coefficients)) < 1e-12


def test_a_demanded_full_turn_keeps_its_transmission_angle_all_the_way_round():
    task = task_of(turns(AXES[:3]))
    result = algsynth.solve(task, proposals=2, min_transmission_angle=45, full_turn=True)
    assert len(result.proposals) == 2
    for proposal in result.proposals:
        assert walked(task, *proposal.dyads) is None and proposal.fourbar.drives[0].full_turn
        fixed = (np.array(dyad.fixed) for dyad in proposal.dyads)
        moving = (rotations(task)[0] @ dyad.moving for dyad in proposal.dyads)
        least, greatest = turn_transmission(*fixed, *moving)
        assert 45 <= least <= greatest <= 135


def test_a_proposal_that_must_turn_fully_is_poor_if_it_binds_beyond_the_poses(cli, tmp_path):
    # From arcs of 25, 50, 45 and 68 degrees, whose transmission angle rises to 159 degrees.
    eulers = [
        [155.001, -24.248, 6.279],
        [144.618, -16.56, 18.999],
        [138.16, -3.787, 24.73],
        [135.375, 6.715, 24.137],
        [131.474, 17.804, 17.844],
    ]
    path = tmp_path / "task.json"
    poses = [{"euler": euler, "convention": "intrinsic ZYX"} for euler in eulers]
    path.write_text(json.dumps(task_of(poses)))
    assert "It is poor: it comes within 20.7 deg" in cli("solve", path, "--full-turn")[1]
    assert "poor" not in cli("solve", path, "--max-link-ratio", 5)[1]


def test_five_legs_are_singular_where_four_pass_through_one_point():
    task = task_of(
        [{"quaternion": [1, 0, 0, 0]}, {"quaternion": [3, 1, 0, 1]}], [[1, 2, 0], [0, 0, 1]]
    )
    poses = algsynth.Task.from_dict(task).poses
    ends = [[1, 0, 0], [0, 2, 1], [3, 1, -1], [-1, -2, 2], [2, 5, 3], [4, -3, 1]]
    # At the second pose the first four legs point at the origin.
    fixed = [*(2 * place(task["poses"][1], end) for end in ends[:4]), [7, 1, 2], [-3, 4, 9]]
    dyads = [ExactSpatialDyad("SS", vector(f), vector(m)) for f, m in zip(fixed, ends, strict=True)]
    found = platforms(dyads, poses)
    assert found.singular == [SingularSet((0, 1, 2, 3, last), [1]) for last in (4, 5)]
    assert (found.sets, found.regular, found.undecided, len(found.best)) == (6, 4, [], 4)
    assert found.is_regular([5, 4, 0, 1, 2]) and not found.is_regular([4, 0, 1, 2, 3])
