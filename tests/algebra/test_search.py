import random
from itertools import product
from math import comb

import numpy as np
import pytest

from algsynth.algebra.bezout import best_bound
from algsynth.algebra.homotopy import follow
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
    bound = best_bound(multilinear(groups))
    assert (bound.count, bound.groups) == (1680, groups)  # 9! / 3!^3


def test_the_bound_of_an_eigenvalue_problem():
    x, y, value = variables(3)
    system = System([x + 2 * y + 1 - value * x, 3 * x - y + 2 - value * y, x + y + 5 - value], 3)
    bound = best_bound(system)
    assert (bound.count, bound.groups) == (3, ((0, 1), (2,)))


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
    x, y = variables(2)
    start, end = np.exp([0.7j, 2j]), np.array([1, 2])

    def homotopy(points, times):
        """x^20 = a and y^15 = b x, as (a, b) runs from start to end."""
        (u, v), (a, b), (da, db) = points.T, (start + np.outer(times, end - start)).T, end - start
        slopes = np.array([[20 * u**19, 0 * u], [-b, 15 * v**14]]).transpose(2, 0, 1)
        return np.array([u**20 - a, v**15 - b * u]).T, slopes, np.array([0 * u - da, -db * u]).T

    turns = [np.exp(2j * np.pi * np.arange(n) / n) for n in (20, 15)]
    xs = turns[0] * np.exp(0.7j / 20)
    roots = [(u, (start[1] * u) ** (1 / 15) * turn) for u in xs for turn in turns[1]]
    shown = []
    with tracked_by(lambda items, label, total: shown.append(label) or items):
        guesses = follow(homotopy, np.array(roots))
    solution = solve(System([x**20 - 1, y**15 - 2 * x], 2), guesses=guesses, method="numeric")
    assert (solution.status, solution.complex_count, solution.count) == ("certified", 300, 2)
    assert np.allclose(guesses[:, 0] ** 20, 1)
    assert shown.count("Tracking paths") == 1
