"""Generated from algsynth.symbolic.topics.placement. Do not edit."""
# fmt: off

from typing import Any


def fixed_pivot_on_line(K1: Any, K2: Any, K3: Any) -> Any:
    """The rows of this constraint."""
    return ((2*K3, 0, 0, K1, K2, 0, 0, 0),)


def fixed_pivot_at(p1: Any, p2: Any) -> Any:
    """The rows of this constraint."""
    return ((-2*p1, 0, 0, 1, 0, 0, 0, 0), (-2*p2, 0, 0, 0, 1, 0, 0, 0))


def moving_pivot_on_line(K1: Any, K2: Any, K3: Any) -> Any:
    """The rows of this constraint."""
    return ((2*K3, K1, K2, 0, 0, 0, 0, 0),)


def moving_pivot_at(p1: Any, p2: Any) -> Any:
    """The rows of this constraint."""
    return ((-2*p1, 1, 0, 0, 0, 0, 0, 0), (-2*p2, 0, 1, 0, 0, 0, 0, 0))


def slider_direction(e1: Any, e2: Any) -> Any:
    """The rows of this constraint."""
    return ((0, 0, 0, e1, e2, 0, 0, 0),)


def moving_line_through(p1: Any, p2: Any) -> Any:
    """The rows of this constraint."""
    return ((0, p1, p2, 0, 0, 0, 0, 1),)


def rp_pivot_on_line(line: Any, first: Any, second: Any) -> Any:
    """The bilinear form of the quadric that puts a RP dyad's pivot on a line."""
    K1, K2, K3 = line
    P1, P2, P3, P4, P5, P6, P7, P8 = first
    Q1, Q2, Q3, Q4, Q5, Q6, Q7, Q8 = second
    tmp0 = 2*K3
    return K1*P2*Q7 + K1*P7*Q2 + K2*P2*Q6 + K2*P3*Q7 + K2*P6*Q2 + K2*P7*Q3 + P2*Q2*tmp0 + P3*Q3*tmp0 - K1*P3*Q6 - K1*P6*Q3


def rp_pivot_at(p1: Any, p2: Any, p3: Any) -> Any:
    """The rows that put a RP dyad's pivot at a homogeneous point."""
    tmp0 = -p2
    return ((0, tmp0, p1, 0, 0, p3, 0, 0), (0, -p1, tmp0, 0, 0, 0, p3, 0))


def pr_pivot_on_line(line: Any, first: Any, second: Any) -> Any:
    """The bilinear form of the quadric that puts a PR dyad's pivot on a line."""
    K1, K2, K3 = line
    P1, P2, P3, P4, P5, P6, P7, P8 = first
    Q1, Q2, Q3, Q4, Q5, Q6, Q7, Q8 = second
    tmp0 = 2*K3
    return K1*P4*Q7 + K1*P5*Q6 + K1*P6*Q5 + K1*P7*Q4 + K2*P5*Q7 + K2*P7*Q5 + P4*Q4*tmp0 + P5*Q5*tmp0 - K2*P4*Q6 - K2*P6*Q4


def pr_pivot_at(p1: Any, p2: Any, p3: Any) -> Any:
    """The rows that put a PR dyad's pivot at a homogeneous point."""
    tmp0 = -p1
    return ((0, 0, 0, p2, tmp0, p3, 0, 0), (0, 0, 0, tmp0, -p2, 0, p3, 0))
