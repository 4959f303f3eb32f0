"""Long tasks with a structure: their answers, and that their work does not grow with them."""

import random
import tracemalloc

import pytest

import algsynth
from algsynth.exact import sign
from algsynth.exact.functions import DEGREE, cos_sin, surd
from algsynth.exact.linear import Echelon, vector
from algsynth.exact.real import Real
from algsynth.exact.span import span
from tests.oracles.long_tasks import functions, motions
from tests.support import seeds

ROTATION = {"RR": 2, "PR": 1, "RP": 1}
# The isolated dyads' types and the families' dimensions, by elementary kinematics.
MOTIONS = {
    "one pose": ([], {"RR": 4, "PR": 3, "RP": 3, "PP": 2}),
    "two poses, in turn": ([], {"RR": 3, "PR": 2, "RP": 2}),
    "four poses, with pauses": (["PR", "RP"], {"RR": 1}),
    "rotation about the body's origin": ([], ROTATION),
    "rotation in radians": ([], ROTATION),
    "rotation, by formulas": ([], ROTATION),
    "translation, straight": ([], {"PR": 2, "RP": 2, "PP": 2}),
    "translation": ([], {"PP": 2}),
    "translation, circular": ([], {"RR": 2, "PP": 2}),
    "one slider": (["PR"], {}),
    "one crank, by formulas": (["RR"], {}),
    "one swinging block": (["RP"], {}),
    "Cardan, by formulas": (["RR"], {"PR": 1}),
}


@pytest.fixture
def zero_tests(monkeypatch):
    tested, vanishes = [], sign._vanishes
    monkeypatch.setattr(sign, "_vanishes", lambda *args: tested.append(1) or vanishes(*args))
    return tested


@pytest.mark.parametrize("name", MOTIONS)
def test_a_motion_takes_fewer_zero_tests_than_it_has_poses(name, zero_tests):
    result = algsynth.solve(motions(200)[name], proposals=1)
    found = sorted(dyad.type for dyad in result.dyads)
    assert (found, {f.type: f.dimension for f in result.families}) == MOTIONS[name]
    if name.startswith("rotation") or name == "translation, circular":
        (proposal,) = result.proposals
        assert proposal.fourbar.shape in ("rhombus", "kite" if "rot" in name else "parallelogram")
        assert len(proposal.fourbar.drives[0].inputs) == 200
    assert len(zero_tests) < 100


@pytest.mark.parametrize(
    ("name", "dimensions"),
    [("equal angles", [1]), ("a constant difference", []), ("a double angle, free offsets", [])],
)
def test_a_table_takes_fewer_zero_tests_than_it_has_pairs(name, dimensions, zero_tests):
    result = algsynth.solve(functions(200)[name])
    assert (result.count, [family.dimension for family in result.families]) == (0, dimensions)
    assert len(zero_tests) < 100


def test_the_search_for_proposals_needs_little_memory():
    result = algsynth.solve(motions(100)["rotation about the body's origin"], proposals=1)
    import algsynth.kinds.motion.proposals as _  # noqa: F401 - NumPy itself is not counted

    tracemalloc.start()
    try:
        assert result.proposals
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("place", [1, 37, 99])
def test_one_pose_that_is_barely_off_a_rotation_is_not_overlooked(place):
    poses = [[1.5, 2.5, k] for k in range(100)]
    poses[place][0] = "1.5 + 1e-60"
    result = algsynth.solve({"poses": poses}, proposals=0)
    # The centre has two places, so a crank on it has its fixed pivot on their bisector.
    assert {family.type: family.dimension for family in result.families} == {"RR": 1}


def test_a_rare_second_orientation_is_cheap_too(zero_tests):
    poses = [[k % 17, k * k % 13, 10 if k < 280 else 50] for k in range(300)]
    result = algsynth.solve({"poses": poses})
    assert (result.count, result.families, result.certificate["rank"]) == (0, [], 7)
    assert len(zero_tests) < 100


def test_a_driver_at_rest_through_many_poses_is_at_a_dead_centre(zero_tests):
    result = algsynth.solve(motions(200)["rotation, then one more pose"], proposals=0)
    (fourbar,) = result.fourbars
    # The slider carries the centre of the rotation, and so waits until the last pose.
    (drive,) = (d for d in fourbar.drives if result.dyads[d.dyad].type == "PR")
    assert (drive.defect, drive.dead_centres[:199]) == ("branch", list(range(199)))
    assert drive.inputs[:199] == [drive.inputs[0]] * 199
    assert len(zero_tests) < 100


def test_one_velocity_in_a_long_pause_counts():
    poses = [{"x": 0, "y": 0, "angle": 10} for _ in range(20)]
    poses[13]["velocity"] = [1, 0, 1]
    assert algsynth.solve({"poses": poses}, proposals=0).certificate["rank"] == 2


@pytest.mark.parametrize("seed", seeds(12))
def test_span_agrees_with_a_zero_test_of_every_row(seed):
    rng, root = random.Random(seed), surd(Real(2))
    shift, multiple = rng.choice([0, 15, 90]), rng.choice([1, -1, 2, 3])

    def entries(degrees):
        (c, s), (d, t) = (cos_sin(DEGREE * a) for a in (degrees, multiple * degrees + shift))
        return [1, c, s, d, t, c * c + s * s, c * d + s * t, root * c, c * s, s * s, c / root]

    columns = rng.sample(range(11), 6)
    rows = [vector(entries(15 * rng.randrange(24))[c] for c in columns) for _ in range(14)]
    if seed % 2:
        rows[rng.randrange(14)] = vector([*rows[0][:5], rows[0][5] + Real(1) / 10**70])
    found, rank = span(rows), Echelon(rows, range(6)).rank
    assert len(found.rows) == len(found.indices) == rank
    assert Echelon([rows[index] for index in found.indices], range(6)).rank == rank
    assert (
        Echelon(found.rows, range(6)).rank == Echelon([*found.rows, *rows], range(6)).rank == rank
    )
