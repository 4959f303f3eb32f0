"""Generated from algsynth.symbolic.topics.rates. Do not edit."""
# fmt: off

from typing import Any


def pose_rate(c: Any, s: Any, v1: Any, v2: Any, omega: Any) -> Any:
    """The rates of a pose's four numbers."""
    return (v1, v2, -omega*s, c*omega)


def velocity_row(d1: Any, d2: Any, c: Any, s: Any, v1: Any, v2: Any, omega: Any) -> Any:
    """The row of a velocity."""
    tmp0 = c*omega
    tmp1 = omega*s
    return (-2*d1*v1 - 2*d2*v2, d1*omega*s - c*v1 - d2*tmp0 - s*v2, d1*tmp0 + d2*tmp1 + s*v1 - c*v2, v1, v2, tmp0, -tmp1, 0)


def acceleration_row(d1: Any, d2: Any, c: Any, s: Any, v1: Any, v2: Any, omega: Any, g1: Any, g2: Any, alpha: Any) -> Any:
    """The row of an acceleration."""
    tmp0 = alpha*c
    tmp1 = 2*omega
    tmp2 = c*tmp1
    tmp3 = omega*omega
    tmp4 = alpha*s
    tmp5 = c*tmp3
    tmp6 = s*tmp3
    return (-2*d1*g1 - 2*d2*g2 - 2*v1*v1 - 2*v2*v2, alpha*d1*s + c*d1*tmp3 + d2*s*tmp3 + 2*omega*s*v1 - c*g1 - d2*tmp0 - g2*s - tmp2*v2, d1*tmp0 + d2*tmp4 + d2*tmp5 + g1*s + s*tmp1*v2 + tmp2*v1 - c*g2 - d1*tmp6, g1, g2, tmp0 - tmp6, -tmp4 - tmp5, 0)


def joint_quadratic(d1: Any, d2: Any, c: Any, s: Any, twist: Any, equation: Any) -> Any:
    """The coefficients of t**2 and t in the equation's change, times 1 + (omega*t)**2."""
    omega, u1, u2 = twist
    P1, P2, P3, P4, P5, P6, P7, P8 = equation
    tmp0 = 4*P1
    tmp1 = 2*P3
    tmp2 = d2*tmp0 - 2*P5
    tmp3 = -tmp2
    tmp4 = d1*tmp0 - 2*P4
    tmp5 = c*tmp3 + s*tmp4
    tmp6 = 2*P2
    tmp7 = -tmp6
    tmp8 = d1*tmp6 + d2*tmp1 - 2*P7
    tmp9 = 2*P6 + d1*tmp1 - 2*P2*d2
    return (omega*(omega*(c*tmp8 - s*tmp9) + u1*(tmp1 + tmp5) + u2*(c*tmp4 + s*tmp2 + tmp7)) - tmp0*u1*u1 - tmp0*u2*u2, omega*(c*tmp9 + s*tmp8) + u1*(s*tmp3 + tmp7 - c*tmp4) + u2*(tmp5 - tmp1))
