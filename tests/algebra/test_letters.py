"""A bound that holds for general letters is not claimed where their true values are special."""

import pytest

from algsynth.algebra.letters import leading_monomials
from algsynth.algebra.multivariate import variables
from algsynth.algebra.system import System
from algsynth.errors import UndecidedError
from algsynth.exact.context import Meter
from algsynth.exact.functions import DEGREE, cos_sin

X, Y = variables(2)
COS, DOUBLE = (cos_sin(angle * DEGREE)[0] for angle in (37, 74))


@pytest.mark.parametrize("equation", [X - (2 * COS**2 - 1) * Y, X - (2 * COS**2 - 1) * Y - 1])
def test_lines_that_are_parallel_in_disguise_get_no_bound(equation):
    with pytest.raises(UndecidedError, match="told from zero"):
        leading_monomials(System([X - DOUBLE * Y, equation], 2), 1, Meter())


def test_a_bound_above_the_proved_roots_is_not_met():
    system = System([X * X - COS, Y * Y - X - DOUBLE], 2)
    assert leading_monomials(system, 3, Meter()) is None
    assert leading_monomials(system, 4, Meter()) == [(0, 2), (2, 0)]
