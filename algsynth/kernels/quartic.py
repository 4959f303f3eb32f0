"""Generated from algsynth.symbolic.topics.quartic. Do not edit."""
# fmt: off

from typing import Any


def first_quadric(first: Any, second: Any) -> Any:
    """The symmetric bilinear form of this quadric."""
    P1, P2, P3, P4, P5, P6, P7, P8 = first
    Q1, Q2, Q3, Q4, Q5, Q6, Q7, Q8 = second
    return 2*P1*Q6 + P3*Q4 + P4*Q3 + 2*P6*Q1 - P2*Q5 - P5*Q2


def second_quadric(first: Any, second: Any) -> Any:
    """The symmetric bilinear form of this quadric."""
    P1, P2, P3, P4, P5, P6, P7, P8 = first
    Q1, Q2, Q3, Q4, Q5, Q6, Q7, Q8 = second
    return 2*P1*Q7 + 2*P7*Q1 - P2*Q4 - P3*Q5 - P4*Q2 - P5*Q3


def conics(origin: Any, along: Any, across: Any) -> Any:
    """Both quadrics on origin + u*along + v*across, by powers of v and then of u."""
    O1, O2, O3, O4, O5, O6, O7, O8 = origin
    U1, U2, U3, U4, U5, U6, U7, U8 = along
    V1, V2, V3, V4, V5, V6, V7, V8 = across
    tmp0 = 2*O1
    tmp1 = 2*U1
    tmp2 = 2*V1
    return (((O3*O4 + O6*tmp0 - O2*O5, O3*U4 + O4*U3 + O6*tmp1 + U6*tmp0 - O2*U5 - O5*U2, U3*U4 + U6*tmp1 - U2*U5), (O3*V4 + O4*V3 + O6*tmp2 + V6*tmp0 - O2*V5 - O5*V2, U3*V4 + U4*V3 + U6*tmp2 + V6*tmp1 - U2*V5 - U5*V2), (V3*V4 + V6*tmp2 - V2*V5,)), ((2*O1*O7 - O2*O4 - O3*O5, 2*O1*U7 + 2*O7*U1 - O2*U4 - O3*U5 - O4*U2 - O5*U3, 2*U1*U7 - U2*U4 - U3*U5), (2*O1*V7 + 2*O7*V1 - O2*V4 - O3*V5 - O4*V2 - O5*V3, 2*U1*V7 + 2*U7*V1 - U2*V4 - U3*V5 - U4*V2 - U5*V3), (2*V1*V7 - V2*V4 - V3*V5,)))
