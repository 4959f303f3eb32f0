"""`poses_at_fault` against every subset of the poses."""

import math
import random
from itertools import combinations, pairwise, product

import pytest

import algsynth
from algsynth.analysis.fourbar.ordering import longest_rising, longest_round
from algsynth.analysis.fourbar.proved import four_bar
from algsynth.geometry.dyad import ExactRP
from tests.oracles.linkages import FourR, moving, pose, reals
from tests.support import seeds

CRANK_ROCKER = FourR(1, 4, 3, 4.5)


def without(items, left_out):
    return [item for index, item in enumerate(items) if index not in left_out]


def assert_fewest(items, left_out, is_sound):
    assert is_sound(without(items, left_out)), (items, left_out)
    for size in range(len(left_out)):
        for fewer in combinations(range(len(items)), size):
            assert not is_sound(without(items, fewer)), (items, left_out, fewer)


def within_one_turn(angles, turn=360):
    return sum((b - a) % turn for a, b in pairwise(angles)) <= turn


def either_way(is_sound):
    return lambda angles: is_sound(angles) or is_sound(angles[::-1])


def rising(values):
    return values == sorted(values)


def degrees(tan_half):
    return round(math.degrees(2 * math.atan(tan_half)))


def test_every_short_sequence_of_ranks():
    for ranks in product(range(4), repeat=5):
        everything = set(range(5))
        assert_fewest(ranks, everything - longest_rising([[r] for r in ranks]), rising)
        assert_fewest(ranks, everything - longest_round(ranks), lambda r: within_one_turn(r, 4))


@pytest.mark.parametrize("seed", seeds(1))
@pytest.mark.parametrize(
    ("linkage", "stops", "is_sound"),
    [
        (CRANK_ROCKER, (-5, -1, 0, 0.5, 1, 3), within_one_turn),
        (FourR(3, 2.5, 2.5, 4), (-1, -0.5, 0, 0.25, 1), rising),
    ],
    ids=["crank", "rocker"],
)
def test_against_the_crank_angles_that_made_the_poses(linkage, stops, is_sound, seed):
    rng = random.Random(seed)
    poses = {stop: linkage.at(stop) for stop in stops}
    for _ in range(25):
        chosen = [
            s for _ in range(rng.randint(2, 6)) for s in [rng.choice(stops)] * rng.choice([1, 1, 2])
        ]
        chosen += chosen[: rng.randint(0, 1)]
        drive = linkage.through(*map(poses.get, chosen)).drives[0]
        assert drive.defect == ("order" if drive.poses_at_fault else None)
        assert_fewest(list(map(degrees, chosen)), drive.poses_at_fault, either_way(is_sound))


@pytest.mark.parametrize("seed", seeds(1))
@pytest.mark.parametrize(
    ("lengths", "stops"),
    [
        ((3, 2.5, 2.5, 4), (1, -1, 1, -1, 0, (0, -1))),
        ((1, 3, 2, 4), ("inf", "inf", 0, 1, -1)),
        ((1, 3, 1, 3), (0, "inf", 1, 2, (1, -1))),
        ((2, 3, 3, 2), (pose(2, 0), pose(2, 0, -1), 1, 2)),
        ((1, 4, 3, 4.5), (0, 1, 2, -1, (1, -1))),
    ],
    ids=["dead centres", "change point", "parallelogram", "kite", "two circuits"],
)
def test_leaving_them_out_cures_the_defect_and_no_fewer_do(lengths, stops, seed):
    rng, linkage = random.Random(seed), FourR(*lengths)
    poses = linkage.through(*stops).poses
    severity = [None, "order", "branch", "circuit"].index
    for _ in range(12):
        chosen = [
            moving(p, 0, rng.randint(-1, 1), rng.randint(-1, 1)) if rng.random() < 0.5 else p
            for p in rng.choices(poses, k=rng.randint(3, 5))
        ]
        drive = linkage.through(*chosen).drives[0]

        def is_cured(rest, defect=drive.defect):
            return not rest or severity(linkage.through(*rest).drives[0].defect) < severity(defect)

        if drive.defect:
            assert_fewest(chosen, drive.poses_at_fault, is_cured)


def test_the_fewest_may_be_any_number_of_the_first_poses():
    strays = [-k / 16 for k in range(1, 13)]
    onward = [k / 4 for k in range(-16, 17) if k not in range(-3, 0)]
    drive = CRANK_ROCKER.through(*strays, *onward, onward[0]).drives[0]
    assert drive.poses_at_fault == list(range(12))


def test_a_linkage_that_only_translates_keeps_its_fuller_circuit():
    blocks = ExactRP(reals(0, 0), reals(0, 1, 0)), ExactRP(reals(4, 0), reals(0, 1, 0))
    drive = four_bar(*blocks, [pose(0, 0, -1), pose(1, 0), pose(2, 0)]).drives[0]
    assert (drive.defect, drive.poses_at_fault) == ("circuit", [0])


A, B, C = [0.178, 2.355, 30.6], [0.889, 1.914, 44.09], [0.721, 2.263, 36.02]
D, E = [-0.538, 1.876, 31.6], [-0.577, 0.455, 54.55]


@pytest.mark.parametrize(
    ("poses", "expected"),
    [([A, B, C, D, E, A], 2), ([B, A, C, C, D, E], 1)],
    ids=["closed", "dwell"],
)
def test_typed_poses_that_repeat(poses, expected):
    result = algsynth.solve({"poses": poses})
    (drive,) = (d for f in result.fourbars for d in f.drives if f.dyads == (0, 2) and d.full_turn)
    assert (drive.defect, len(drive.poses_at_fault)) == ("order", expected)
    crank = result.dyads[drive.dyad]
    angles = []
    for x, y, angle in poses:
        turn = complex(math.cos(math.radians(angle)), math.sin(math.radians(angle)))
        arm = complex(x, y) + turn * complex(*crank.moving) - complex(*crank.fixed)
        angles.append(round(math.degrees(math.atan2(arm.imag, arm.real))))
    assert_fewest(angles, drive.poses_at_fault, either_way(within_one_turn))
