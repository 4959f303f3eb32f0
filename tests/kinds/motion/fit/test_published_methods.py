"""The pencil of Ge et al. and the gamma of Luu and Hayes."""

import numpy as np
import pytest

import algsynth
from algsynth import examples
from tests.oracles.linkage_poses import TYPES, as_task, bounds_hold, known_linkage, noisy, wandering
from tests.support import case, dimensions

LEFT_OUT_OF_TABLE_1 = (5, 9, 15)
# Moving pivot, fixed pivot, radius, gamma. The paper prints the centres (4.5843, -1.0539).
CORNER = {
    21: [
        (0.84125, -0.57058, -1.05392, 4.58441, 4.56698, 7.0015e-4),
        (0.84125, 0.57058, 4.58441, -1.05392, 4.56698, 7.0015e-4),
    ],
    18: [
        (0.83902, -0.57622, -1.06350, 4.61193, 4.60025, 7.4766e-4),
        (0.84197, 0.56905, 4.56791, -1.04634, 4.54768, 7.5908e-4),
    ],
}


@pytest.mark.parametrize("count", CORNER)
def test_luu_and_hayes_square_corner(count):
    poses = examples.load("square-corner").to_dict()["poses"]
    kept = [p for i, p in enumerate(poses) if count == 21 or i not in LEFT_OUT_OF_TABLE_1]
    best = algsynth.fit({"poses": kept}, method="gamma").dyads[:2]
    for dyad, row in zip(sorted(best, key=lambda d: d.moving[1]), CORNER[count], strict=True):
        assert [*dyad.moving, *dyad.fixed, dyad.length] == pytest.approx(row[:5], abs=1e-5)
        assert dyad.gamma == pytest.approx(row[5], abs=1e-8)


def test_the_search_radius_limits_the_moving_pivots():
    task = examples.load("square-corner")
    reaches = [
        max(np.hypot(*d.moving) for d in algsynth.fit(task, method="gamma", **limit).dyads)
        for limit in ({"search_radius": 2}, {})
    ]
    assert reaches[0] < 2 < reaches[1]


def test_ge_et_al_landing_gear():
    result = algsynth.fit(examples.load("landing-gear"), method="pencil")
    for dyad, exact in zip(result.dyads, case("landing gear")["expected"]["dyads"], strict=True):
        assert dimensions(dyad) == pytest.approx(dimensions(exact), rel=1e-6)
    assert result.dyads[1].nearest["type"] == "PR"
    assert result.pencil.singular_values[4] > 0.1 > 1e-12 > result.pencil.singular_values[5]


def test_the_landing_gear_is_nearly_the_papers_slider_crank():
    result = algsynth.fit(examples.load("landing-gear"))
    assert [dyad.type for dyad in result.dyads[:3]] == ["RR", "RR", "PR"]
    assert result.dyads[2].moving == pytest.approx((2.8282, 3.7737), abs=1e-3)
    assert result.dyads[2].error < 0.001


@pytest.mark.parametrize("length", [1, 7])
def test_singular_values_are_those_of_the_papers_matrix(length):
    origins, turns = wandering(np.random.default_rng(3), 12)
    d1, d2, half = origins.real / length, origins.imag / length, np.angle(turns) / 2
    z3, z4 = np.sin(half), np.cos(half)
    z1, z2 = (d1 * z3 - d2 * z4) / 2, (d1 * z4 + d2 * z3) / 2
    mixed = [z1 * z3 - z2 * z4, z2 * z3 + z1 * z4, z1 * z3 + z2 * z4, z2 * z3 - z1 * z4]
    matrix = np.array([z1**2 + z2**2, *mixed, z3 * z4, z3**2 - z4**2, z3**2 + z4**2]).T
    result = algsynth.fit(as_task(origins, turns), method="pencil", characteristic_length=length)
    assert result.pencil.singular_values == pytest.approx(np.linalg.svd(matrix)[1], abs=1e-12)


@pytest.mark.parametrize("name", TYPES)
@pytest.mark.parametrize(
    "options", [{"method": "gamma"}, {"method": "pencil", "characteristic_length": 3}]
)
def test_each_type_is_recognised(name, options):
    rng = np.random.default_rng(1)
    origins, turns, known = known_linkage(name, rng, 15)
    task = as_task(*noisy(origins, turns, rng, 1e-7))
    found = sorted(algsynth.fit(task, **options).dyads[:2], key=lambda dyad: dyad.type)
    assert [dyad.type for dyad in found] == sorted(TYPES[name])
    for dyad in found:
        assert bounds_hold(dyad, task)
        sizes = [
            pytest.approx(np.abs(dimensions(d)), abs=1e-3) for d in known if d["type"] == dyad.type
        ]
        assert list(np.abs(dimensions(dyad))) in sizes


@pytest.mark.parametrize("name", ["(ankle)", "mirror-symmetric", "rail, decimal"])
def test_gamma_finds_every_exact_dyad_of_five_poses(name):
    dyads = algsynth.fit(case(name)["task"], method="gamma").dyads
    expected = sorted(dyad["type"] for dyad in case(name)["expected"]["dyads"])
    assert sorted(dyad.type for dyad in dyads if dyad.error < 1e-8) == expected


def test_constant_orientation_is_a_pp_dyad():
    result = algsynth.fit(case("pure translation")["task"], method="gamma")
    assert [family.type for family in result.families] == ["PP"]
    assert algsynth.fit(examples.load("ankle"), method="gamma").families == []
