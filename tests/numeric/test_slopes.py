import numpy as np
import pytest

from algsynth.numeric.slopes import linearised, principal_axes


def test_each_point_has_a_jacobian_with_a_row_for_each_value():
    def function(points):
        x, y = np.moveaxis(points, -1, 0)
        return np.stack([x * y, x + 2 * y, y * y], axis=-1)

    values, slopes = linearised(function, np.array([[1.0, 2], [3, -1]]))
    assert values.tolist() == [[2, 5, 4], [-3, 1, 1]]
    expected = np.array([[[2, 1], [1, 2], [0, 4]], [[-1, 3], [1, 2], [0, -2]]])
    assert slopes == pytest.approx(expected, abs=1e-6)


def test_steps_change_the_values_alike_and_are_short_where_nothing_changes():
    slopes = np.array([[300, 300j, 0], [1, -1j, 0], [2j, 5, 0]])
    axes, steps = principal_axes(slopes, 1e-3, damping=4)
    changes = np.sqrt(np.mean(abs(slopes @ axes * steps) ** 2, axis=0))
    assert changes == pytest.approx([1e-3, 1e-3, 0], abs=1e-8)
    assert steps[2] == pytest.approx(1 / 4)
