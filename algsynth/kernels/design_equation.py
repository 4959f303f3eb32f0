"""Generated from algsynth.symbolic.topics.design_equation. Do not edit."""
# fmt: off

from typing import Any


def position_row(d1: Any, d2: Any, c: Any, s: Any) -> Any:
    """The row A of one pose."""
    return (-d1*d1 - d2*d2, -c*d1 - d2*s, d1*s - c*d2, d1, d2, s, c, 1)


def row_powers() -> Any:
    """The power of length in each entry of the row."""
    return (2, 1, 1, 1, 1, 0, 0, 0)


def rr_coordinates(a1: Any, a2: Any, x1: Any, x2: Any, r: Any) -> Any:
    """The coordinates P of an RR dyad."""
    tmp0 = 2*x1
    tmp1 = 2*x2
    return (1, tmp0, tmp1, 2*a1, 2*a2, 2*a2*x1 - a1*tmp1, a1*tmp0 + a2*tmp1, r*r - a1*a1 - a2*a2 - x1*x1 - x2*x2)


def pr_coordinates(x1: Any, x2: Any, L1: Any, L2: Any, L3: Any) -> Any:
    """The coordinates P of a PR dyad."""
    return (0, 0, 0, L1, L2, L2*x1 - L1*x2, L1*x1 + L2*x2, L3)


def rp_coordinates(a1: Any, a2: Any, l1: Any, l2: Any, l3: Any) -> Any:
    """The coordinates P of an RP dyad."""
    return (0, l1, l2, 0, 0, a2*l1 - a1*l2, a1*l1 + a2*l2, l3)


def rr_dimensions(point: Any) -> Any:
    """Numerator and denominator of a_1, a_2, x_1, x_2, r**2."""
    P1, P2, P3, P4, P5, P6, P7, P8 = point
    tmp0 = 2*P1
    return ((P4, tmp0), (P5, tmp0), (P2, tmp0), (P3, tmp0), (4*P1*P8 + P2*P2 + P3*P3 + P4*P4 + P5*P5, 4*P1*P1))


def pr_dimensions(point: Any) -> Any:
    """Numerator and denominator of x_1, x_2, L_1, L_2, L_3."""
    P1, P2, P3, P4, P5, P6, P7, P8 = point
    tmp0 = P4*P4 + P5*P5
    return ((P4*P7 + P5*P6, tmp0), (P5*P7 - P4*P6, tmp0), (P4, 1), (P5, 1), (P8, 1))


def rp_dimensions(point: Any) -> Any:
    """Numerator and denominator of a_1, a_2, l_1, l_2, l_3."""
    P1, P2, P3, P4, P5, P6, P7, P8 = point
    tmp0 = P2*P2 + P3*P3
    return ((P2*P7 - P3*P6, tmp0), (P2*P6 + P3*P7, tmp0), (P2, 1), (P3, 1), (P8, 1))
