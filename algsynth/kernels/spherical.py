"""Generated from algsynth.symbolic.topics.spherical. Do not edit."""
# fmt: off

from typing import Any


def corner(first: Any, apex: Any, second: Any) -> Any:
    """The scaled cosine and sine of the angle at the apex; the cosine's squared bound."""
    p1, p2, p3 = first
    q1, q2, q3 = apex
    r1, r2, r3 = second
    tmp0 = p2*q1 - p1*q2
    tmp1 = q1*r2 - q2*r1
    tmp2 = p1*q3 - p3*q1
    tmp3 = q3*r1 - q1*r3
    tmp4 = p3*q2 - p2*q3
    tmp5 = q2*r3 - q3*r2
    return (tmp0*tmp1 + tmp2*tmp3 + tmp4*tmp5, r1*tmp4 + r2*tmp2 + r3*tmp0, (tmp0*tmp0 + tmp2*tmp2 + tmp4*tmp4)*(tmp1*tmp1 + tmp3*tmp3 + tmp5*tmp5))
