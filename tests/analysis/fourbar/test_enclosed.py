"""Four-bar verdicts that are proved in balls, against those on exact numbers."""

import math
import pickle

import numpy as np
import pytest

import algsynth
from algsynth import examples
from algsynth.analysis.fourbar.pose_balls import in_balls
from algsynth.analysis.fourbar.proved import pair_dyads, pair_enclosed_cranks
from algsynth.exact.real import Real
from algsynth.geometry.dyad import ExactRR
from algsynth.geometry.pose import Pose
from tests.oracles import array_tasks


def leaves(value):
    if isinstance(value, dict):
        value = list(value.items())
    if isinstance(value, list | tuple):
        return [leaf for entry in value for leaf in leaves(entry)]
    return [value]


@pytest.mark.parametrize("make", [array_tasks.ordinary, *array_tasks.ILL_CONDITIONED])
def test_balls_and_exact_numbers_agree(make):
    ordinary = make is array_tasks.ordinary
    for poses in make(np.random.default_rng(0), 40 if ordinary else 4).tolist():
        result = algsynth.solve({"poses": poses})
        found = [fourbar.to_dict() for fourbar in result.fourbars]
        assert not ordinary or "solution" not in vars(result)
        exact = [f.to_dict() for f in pair_dyads(result.exact_dyads, result.task.poses)]
        for ours, theirs in zip(leaves(found), leaves(exact), strict=True):
            assert ours == theirs or (
                type(ours) is float and math.isclose(ours, theirs, rel_tol=1e-13)
            )


@pytest.mark.parametrize(
    "other",
    [((4, 0), (4, 1), 1), ((3, 5), (0, 5), 9), ((0, 0), (3, 4), 25)],
    ids=["change point", "dead centre", "shared pivot"],
)
def test_balls_prove_no_zero(other):
    def crank(fixed, moving, length_squared):
        points = (tuple(map(Real, point)) for point in (fixed, moving))
        return in_balls(ExactRR(*points, Real(length_squared)))

    home = Pose(*map(Real, (0, 0, 1, 0)))
    cranks = [crank((0, 0), (0, 1), 1), crank(*other)]
    assert pair_enclosed_cranks(cranks, [home], "deg", None) is None


def test_a_copy_still_finds_its_exact_dyads():
    result = algsynth.solve(examples.load("ankle"))
    copy = pickle.loads(pickle.dumps(result.fourbars[-1]))
    assert copy == result.fourbars[-1]
    for dyad, index in zip(copy.exact_dyads, copy.dyads, strict=True):
        assert tuple(map(float, dyad.fixed)) == pytest.approx(result.dyads[index].fixed)
