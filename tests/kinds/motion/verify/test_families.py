import math
import random

import pytest

import algsynth
from tests.support import CASES, dimensions, seeds
from tests.verification.helpers import ANKLE, on_ground, printed, radii, verdicts

FAMILIES = [found for found in CASES if found["expected"]["families"]]
FOUR_POSES = {"poses": ANKLE["task"]["poses"][:4]}


@pytest.mark.parametrize("found", FAMILIES, ids=lambda found: found["name"])
def test_rounded_samples_are_on_their_family(found):
    families = algsynth.solve(found["task"]).families
    samples = [printed(dyad, 6) for family in families for dyad in family.samples[:2]]
    assert set(verdicts(algsynth.verify(found["task"], samples))) == {"correct"}


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_a_solution_of_five_poses_is_on_the_family_of_fewer(count):
    poses = ANKLE["task"]["poses"][:count]
    result = algsynth.verify({"poses": poses}, ANKLE["printed"]["dyads"][:3])
    for claim, typed in zip(result.claims, ANKLE["printed"]["dyads"], strict=False):
        assert (claim.verdict, claim.match) == ("correct", None)
        member = claim.member.to_dict()
        assert radii(poses, member) == pytest.approx([member["length"]] * count, rel=1e-12)
        assert dimensions(member)[:4] == pytest.approx(dimensions(typed), abs=1e-3)


@pytest.mark.parametrize("seed", seeds(8))
def test_a_member_near_a_corner_of_the_claim_is_found(seed):
    rng = random.Random(seed)
    poses = ANKLE["task"]["poses"][: 3 + seed % 2]
    exact = rng.choice(ANKLE["expected"]["dyads"])

    def further_neighbour(x):
        scale = 10 ** (decimals := rng.randint(2, 7))
        ends = math.floor(x * scale) / scale, math.ceil(x * scale) / scale
        return f"{max(ends, key=lambda end: abs(end - x)):.{decimals}f}"

    claim = {key: list(map(further_neighbour, exact[key])) for key in ("fixed", "moving")}
    assert verdicts(algsynth.verify({"poses": poses}, [claim])) == ["correct"]


def test_cut_off_digits_in_the_ground_frame_are_on_the_family():
    def cut(point):
        return [f"{math.trunc(x * 1e4) / 1e4:.4f}" for x in point]

    claims = [
        {
            "fixed": cut(d["fixed"]),
            "moving_world": cut(on_ground(FOUR_POSES["poses"][0], d["moving"])),
        }
        for d in ANKLE["expected"]["dyads"]
    ]
    assert verdicts(algsynth.verify(FOUR_POSES, claims)) == ["correct"] * 4


def test_off_the_family_and_twice_on_it():
    crank = ANKLE["expected"]["dyads"][0]
    near = crank | {"fixed": [x + 1e-6 for x in crank["fixed"]]}
    far = crank | {"fixed": [x + 0.1 for x in crank["fixed"]]}
    result = algsynth.verify(FOUR_POSES, [crank, printed(crank), near, far])
    assert verdicts(result) == ["correct", "duplicate", "approximate", "wrong"]
    assert [dyad.type for dyad in result.missed] == ["PR", "RP"]
