import random
from itertools import product
from math import comb

import numpy as np
import pytest

from algsynth.algebra.bezout import best_bound, bezout_bound
from algsynth.algebra.homotopy import parameter_homotopy
from algsynth.algebra.multivariate import Poly, variables
from algsynth.algebra.regular import RegularRoots
from algsynth.algebra.search import find_roots
from algsynth.algebra.solver import solve
from algsynth.algebra.system import System
from algsynth.progress import tracked_by


def multilinear(groups):
    rng, size = random.Random(0), sum(map(len, groups))
    unknowns = variables(size)
    terms = [1]
    for group in groups:
        terms = [term * factor for term in terms for factor in (1, *(unknowns[i] for i in group))]
    return System([sum(term * rng.randint(1, 999) for term in terms) for _ in unknowns], size)


@pytest.mark.parametrize("attempt", [0, 1], ids=["eigenvalues", "homotopy"])
@pytest.mark.parametrize("groups", [((0,), (1,)), ((0, 2, 3), (1,)), ((0, 2, 4), (1, 3, 5))])
def test_bilinear_systems_have_a_binomial_number_of_roots(groups, attempt):
    system = multilinear(groups)
    bound, proved = best_bound(system), RegularRoots(system)
    proved.add(find_roots(system, bound, attempt))
    assert bound.groups == groups
    assert len(proved) == bound.count == comb(system.size, len(groups[0]))


def test_groups_are_found_among_many_unknowns():
    groups = ((0, 3, 6), (1, 4, 7), (2, 5, 8))
    assert best_bound(multilinear(groups))[:2] == (1680, groups)  # 9! / 3!^3


def test_the_bound_of_an_eigenvalue_problem():
    x, y, value = variables(3)
    system = System([x + 2 * y + 1 - value * x, 3 * x - y + 2 - value * y, x + y + 5 - value], 3)
    assert bezout_bound(system, [[0, 1], [2]]).count == 3
    assert bezout_bound(system, [[0, 1, 2]]).count == 4
    with pytest.raises(ValueError, match="each unknown once"):
        bezout_bound(system, [[0, 1]])


def test_a_dense_system_has_the_same_roots_by_paths_and_by_elimination():
    rng = random.Random(1)
    tables = [[m for m in product(range(4), repeat=4) if sum(m) <= d] for d in (2, 2, 3, 3)]
    system = System([Poly.from_terms({m: rng.randint(-9, 9) for m in t}) for t in tables], 4)
    numeric, exact = solve(system, method="numeric"), solve(system, method="exact")
    assert numeric.complex_count == exact.complex_count == 36
    assert numeric.count == exact.count > 0
    for ours, theirs in zip(numeric.roots, exact.roots, strict=True):
        assert all(a.overlaps(b) for a, b in zip(ours.box(300), theirs.box(300), strict=True))


def test_a_parameter_homotopy_feeds_the_solver_and_shows_progress():
    x, y, a, b = variables(4)
    move = parameter_homotopy(System([x**20 - a, y**15 - b * x], 4))
    turns = [np.exp(2j * np.pi * np.arange(n) / n) for n in (20, 15)]
    start = (np.exp(0.7j), np.exp(2j))
    xs = turns[0] * np.exp(0.7j / 20)
    roots = [(u, (start[1] * u) ** (1 / 15) * turn) for u in xs for turn in turns[1]]
    shown = []
    with tracked_by(lambda items, label, total: shown.append(label) or items):
        guesses = move(roots, start, (1, 2))
    solution = solve(System([x**20 - 1, y**15 - 2 * x], 2), guesses=guesses, method="numeric")
    assert (solution.status, solution.complex_count, solution.count) == ("certified", 300, 2)
    assert np.allclose(guesses[:, 0] ** 20, 1)
    assert shown.count("Tracking paths") == 1
