"""Generated from algsynth.symbolic.topics.spatial. Do not edit."""
# fmt: off

from typing import Any


def pose_form(rotation: Any, position: Any) -> Any:
    """Row by row, the part of a leg's squared length that depends on the pose."""
    r11, r12, r13, r21, r22, r23, r31, r32, r33 = rotation
    d1, d2, d3 = position
    tmp0 = 2*r11
    tmp1 = 2*r12
    tmp2 = 2*r13
    tmp3 = 2*r21
    tmp4 = 2*r22
    tmp5 = 2*r23
    tmp6 = 2*r31
    tmp7 = 2*r32
    tmp8 = 2*r33
    return (-tmp0, -tmp1, -tmp2, -2*d1, -tmp3, -tmp4, -tmp5, -2*d2, -tmp6, -tmp7, -tmp8, -2*d3, d1*tmp0 + d2*tmp3 + d3*tmp6, d1*tmp1 + d2*tmp4 + d3*tmp7, d1*tmp2 + d2*tmp5 + d3*tmp8, d1*d1 + d2*d2 + d3*d3)


def leg_line(place: Any, direction: Any) -> Any:
    """The Pluecker coordinates of the line through a place, along a direction."""
    p1, p2, p3 = place
    u1, u2, u3 = direction
    return (u1, u2, u3, p2*u3 - p3*u2, p3*u1 - p1*u3, p1*u2 - p2*u1)
