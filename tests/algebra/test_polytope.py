import math
import random

import pytest
from scipy.spatial import ConvexHull

from algsynth.algebra.polytope import normalised_volume
from algsynth.checker.path import bound
from algsynth.kinds.path.five import root_bound
from tests.support import seeds


@pytest.mark.parametrize("seed", seeds(9))
def test_both_volumes_agree_with_qhull(seed):
    rng, size = random.Random(seed), 2 + seed % 3
    points = sorted({tuple(rng.randrange(3) for _ in range(size)) for _ in range(14)})
    true = round(ConvexHull(points).volume * math.factorial(size))
    assert normalised_volume(points) == bound.volume(points) == true


def test_a_flat_polytope_has_none():
    assert normalised_volume([(0, 0, 0), (1, 2, 0), (3, 1, 0), (1, 1, 0)]) == 0


def test_five_points_have_the_36_roots_that_morgan_and_wampler_found():
    assert root_bound() == bound.root_bound() == 36
