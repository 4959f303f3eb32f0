import numpy as np
import pytest

from algsynth.numeric.least_squares import least_squares


def test_each_start_reaches_the_minimum_of_its_own_valley():
    ends = np.array([1.0, 2.0, -0.5])

    def rosenbrock(points, which):
        x, y = np.moveaxis(points, -1, 0)
        return np.stack([10 * (y - x * x), ends[which, None] - x], axis=-1)

    found = least_squares(rosenbrock, np.tile([-1.2, 1], (3, 1)), iterations=200, tolerance=1e-12)
    assert found == pytest.approx(np.column_stack([ends, ends**2]), abs=1e-8)


def test_a_start_that_is_not_finite_or_a_step_that_is_not_leaves_the_others_alone():
    with np.errstate(invalid="ignore"):
        found = least_squares(
            lambda points, _: np.log(points), np.array([[-1], [9]]), iterations=99, tolerance=1e-12
        )
    assert found[:, 0] == pytest.approx([-1, 1])
