"""Generated from algsynth.symbolic.topics.kinematic_mapping. Do not edit."""
# fmt: off

from typing import Any


def g_manifold_row(d1: Any, d2: Any, c: Any, s: Any) -> Any:
    """4 times the row of a pose in the coefficients q."""
    tmp0 = 2*d1
    tmp1 = 2*d2
    return (d1*d1 + d2*d2, -c*tmp0 - s*tmp1, 2*d1*s - c*tmp1, tmp0, tmp1, 2*s, -4*c, 4)


def coordinates_from_g_manifold(coefficients: Any) -> Any:
    """The coordinates P, up to scale."""
    q1, q2, q3, q4, q5, q6, q7, q8 = coefficients
    return (-q1, 2*q2, 2*q3, 2*q4, 2*q5, 2*q6, -4*q7, 4*q8)
