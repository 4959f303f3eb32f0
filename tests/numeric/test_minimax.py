"""The minimax driver, on problems whose answers are known in closed form."""

import numpy as np
import pytest

from algsynth.numeric.minimax import Terms, minimax

X = np.linspace(-1, 1, 21)
POWERS = X[:, None] ** np.arange(3)
OPTIONS = {"iterations": 50, "tolerance": 1e-10}


def cubic_misses(coefficients):
    misses = coefficients @ POWERS.T - X**3
    return np.concatenate([misses, -misses], axis=-1)


@pytest.mark.parametrize("slopes", [1e-6, lambda _: Terms(np.vstack([POWERS, -POWERS]))])
def test_the_best_quadratic_for_a_cubic_is_chebyshevs(slopes):
    found = minimax(lambda c: Terms(cubic_misses(c)), np.zeros(3), slopes=slopes, **OPTIONS)
    assert found.converged
    assert found.last == pytest.approx([0, 0.75, 0], abs=1e-6)
    assert found.best == pytest.approx(found.last, abs=1e-6)


def test_constraints_and_reach_hold():
    def problem(z):
        return Terms(-z.sum(axis=-1, keepdims=True), 1 - z[..., :1] ** 2, z[..., 1:2] - 0.5)

    found = minimax(problem, np.zeros(3), slopes=1e-7, reach=2, **OPTIONS)
    assert found.best == pytest.approx([1, 0.5, 2], abs=1e-5)


def test_no_point_is_best_if_none_keeps_the_constraints():
    found = minimax(lambda z: Terms(z, -1 - z * z), np.zeros(1), slopes=1e-6, reach=1, **OPTIONS)
    assert found.best is None
