"""The ends of a certificate's boxes are written exactly, and in lowest terms."""

from fractions import Fraction

import pytest
from flint import arb

from algsynth.algebra.result import _written_ends


@pytest.mark.parametrize("middle", [(0, 0), (3, -70), (-5, -2), (7, 40), (1, 2000), (3, -2000)])
@pytest.mark.parametrize("radius", [(0, 0), (1, -70), (5, -90), (3, 2), (1, -2100)])
def test_the_ends_are_exact(middle, radius):
    ball = arb(arb(middle), arb(radius))
    centre, reach = (
        int(m) * Fraction(2) ** int(e) for m, e in (ball.mid().man_exp(), ball.rad().man_exp())
    )
    assert _written_ends(ball) == [str(centre - reach), str(centre + reach)]
