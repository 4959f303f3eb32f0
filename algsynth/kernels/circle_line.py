"""Generated from algsynth.symbolic.topics.circle_line. Do not edit."""
# fmt: off

from typing import Any


def circle_dimensions(coefficients: Any) -> Any:
    """Numerator and denominator of a_1, a_2, r**2."""
    K0, K1, K2, K3 = coefficients
    return ((-K1, K0), (-K2, K0), (K1*K1 + K2*K2 - K0*K3, K0*K0))


def circle_line_factor(x1: Any, x2: Any) -> Any:
    """B: a pose's row of the circle-and-line matrix is its design row times B."""
    tmp0 = 2*x1
    tmp1 = 2*x2
    tmp2 = -tmp1
    return ((-1, 0, 0, 0), (-tmp0, 0, 0, 0), (tmp2, 0, 0, 0), (0, 2, 0, 0), (0, 0, 2, 0), (0, tmp2, tmp0, 0), (0, tmp0, tmp1, 0), (x1*x1 + x2*x2, 0, 0, 1))
