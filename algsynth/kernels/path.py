"""Generated from algsynth.symbolic.topics.path. Do not edit."""
# fmt: off

from typing import Any


def coupler_turn(linkage: Any, point: Any) -> Any:
    """The numerators of the cosine and the sine of the turn, and their denominator."""
    a1, a2, b1, b2, u1, u2, v1, v2 = linkage
    p1, p2 = point
    tmp0 = p2 - u2
    tmp1 = 2*a1
    tmp2 = p1 - u1
    tmp3 = 2*a2
    tmp4 = tmp0*tmp1 - tmp2*tmp3
    tmp5 = 2*b1
    tmp6 = 2*b2
    tmp7 = p1 - v1
    tmp8 = p2 - v2
    tmp9 = tmp5*v1 + tmp6*v2 + tmp7*tmp7 + tmp8*tmp8 - v1*v1 - v2*v2
    tmp10 = tmp5*tmp8 - tmp6*tmp7
    tmp11 = tmp0*tmp0 + tmp1*u1 + tmp2*tmp2 + tmp3*u2 - u1*u1 - u2*u2
    tmp12 = tmp0*tmp3 + tmp1*tmp2
    tmp13 = tmp5*tmp7 + tmp6*tmp8
    return (tmp4*tmp9 - tmp10*tmp11, tmp11*tmp13 - tmp12*tmp9, tmp10*tmp12 - tmp13*tmp4)


def coupler_curve(linkage: Any, point: Any) -> Any:
    """Zero where the point is on the curve."""
    a1, a2, b1, b2, u1, u2, v1, v2 = linkage
    p1, p2 = point
    tmp0 = p1 - u1
    tmp1 = 2*a1
    tmp2 = p2 - u2
    tmp3 = 2*a2
    tmp4 = tmp0*tmp1 + tmp2*tmp3
    tmp5 = p2 - v2
    tmp6 = 2*b1
    tmp7 = p1 - v1
    tmp8 = 2*b2
    tmp9 = tmp5*tmp6 - tmp7*tmp8
    tmp10 = tmp1*tmp2 - tmp0*tmp3
    tmp11 = tmp5*tmp8 + tmp6*tmp7
    tmp12 = tmp4*tmp9 - tmp10*tmp11
    tmp13 = tmp5*tmp5 + tmp6*v1 + tmp7*tmp7 + tmp8*v2 - v1*v1 - v2*v2
    tmp14 = tmp0*tmp0 + tmp1*u1 + tmp2*tmp2 + tmp3*u2 - u1*u1 - u2*u2
    tmp15 = tmp11*tmp14 - tmp13*tmp4
    tmp16 = tmp10*tmp13 - tmp14*tmp9
    return tmp15*tmp15 + tmp16*tmp16 - tmp12*tmp12


def curve_slopes(linkage: Any, point: Any) -> Any:
    """The curve's value and its gradient."""
    a1, a2, b1, b2, u1, u2, v1, v2 = linkage
    p1, p2 = point
    tmp0 = p1 - u1
    tmp1 = 2*a1
    tmp2 = p2 - u2
    tmp3 = 2*a2
    tmp4 = tmp0*tmp1 + tmp2*tmp3
    tmp5 = p2 - v2
    tmp6 = 2*b1
    tmp7 = p1 - v1
    tmp8 = 2*b2
    tmp9 = tmp5*tmp6 - tmp7*tmp8
    tmp10 = tmp1*tmp2 - tmp0*tmp3
    tmp11 = tmp5*tmp8 + tmp6*tmp7
    tmp12 = tmp4*tmp9 - tmp10*tmp11
    tmp13 = 2*v1
    tmp14 = 2*v2
    tmp15 = b1*tmp13 + b2*tmp14 + tmp5*tmp5 + tmp7*tmp7 - v1*v1 - v2*v2
    tmp16 = 2*u1
    tmp17 = 2*u2
    tmp18 = a1*tmp16 + a2*tmp17 + tmp0*tmp0 + tmp2*tmp2 - u1*u1 - u2*u2
    tmp19 = tmp11*tmp18 - tmp15*tmp4
    tmp20 = tmp10*tmp15 - tmp18*tmp9
    tmp21 = 2*p1
    tmp22 = tmp21 - tmp16
    tmp23 = 2*tmp12
    tmp24 = 2*tmp15
    tmp25 = -tmp19*tmp24 - tmp23*tmp9
    tmp26 = 2*p2
    tmp27 = tmp26 - tmp17
    tmp28 = tmp11*tmp23 + tmp20*tmp24
    tmp29 = 2*tmp19
    tmp30 = 2*tmp20
    tmp31 = tmp11*tmp29 - tmp30*tmp9
    tmp32 = tmp21 - tmp13
    tmp33 = tmp10*tmp23 + tmp18*tmp29
    tmp34 = tmp26 - tmp14
    tmp35 = -tmp18*tmp30 - tmp23*tmp4
    tmp36 = 2*tmp10*tmp20 - tmp29*tmp4
    tmp37 = tmp1*tmp25
    tmp38 = tmp28*tmp3
    tmp39 = -tmp21
    tmp40 = -tmp26
    tmp41 = tmp1*tmp28 + tmp25*tmp3
    tmp42 = tmp33*tmp6
    tmp43 = tmp35*tmp8
    tmp44 = tmp33*tmp8 + tmp35*tmp6
    return (tmp19*tmp19 + tmp20*tmp20 - tmp12*tmp12, tmp16*tmp31 + tmp22*tmp25 + tmp27*tmp28, tmp17*tmp31 + tmp25*tmp27 - tmp22*tmp28, tmp13*tmp36 + tmp32*tmp33 + tmp34*tmp35, tmp14*tmp36 + tmp33*tmp34 - tmp32*tmp35, tmp31*(tmp1 + tmp39) + tmp38 - tmp37, tmp31*(tmp3 + tmp40) - tmp41, tmp36*(tmp39 + tmp6) + tmp43 - tmp42, tmp36*(tmp40 + tmp8) - tmp44, tmp22*tmp31 + tmp32*tmp36 + tmp37 + tmp42 - tmp38 - tmp43, tmp27*tmp31 + tmp34*tmp36 + tmp41 + tmp44)


def isotropic_slopes(linkage: Any, point: Any) -> Any:
    """The curve's value and its gradient, in isotropic coordinates."""
    a1, a2, b1, b2, u1, u2, v1, v2 = linkage
    p1, p2 = point
    tmp0 = p1 - v1
    tmp1 = b2*tmp0
    tmp2 = p2 - u2
    tmp3 = a1*tmp2
    tmp4 = p1 - u1
    tmp5 = a2*tmp4
    tmp6 = p2 - v2
    tmp7 = b1*tmp6
    tmp8 = tmp1*tmp3 - tmp5*tmp7
    tmp9 = b1*v2 + b2*v1 + tmp0*tmp6 - v1*v2
    tmp10 = a1*u2 + a2*u1 + tmp2*tmp4 - u1*u2
    tmp11 = b1*tmp10*tmp6 - tmp3*tmp9
    tmp12 = tmp5*tmp9 - tmp1*tmp10
    tmp13 = 2*tmp8
    tmp14 = -tmp1*tmp13 - tmp12*tmp9
    tmp15 = tmp12*tmp7 - tmp1*tmp11
    tmp16 = tmp11*tmp9 + tmp13*tmp7
    tmp17 = tmp10*tmp12 + tmp13*tmp5
    tmp18 = a2*tmp11*tmp4 - tmp12*tmp3
    tmp19 = -tmp10*tmp11 - tmp13*tmp3
    tmp20 = a2*tmp16
    tmp21 = -p2
    tmp22 = a1*tmp14
    tmp23 = -p1
    tmp24 = b2*tmp19
    tmp25 = b1*tmp17
    return (tmp11*tmp12 - tmp8*tmp8, tmp14*tmp2 + tmp15*u2, tmp15*u1 + tmp16*tmp4, tmp17*tmp6 + tmp18*v2, tmp0*tmp19 + tmp18*v1, tmp15*(a2 + tmp21) - tmp20, tmp15*(a1 + tmp23) - tmp22, tmp18*(b2 + tmp21) - tmp24, tmp18*(b1 + tmp23) - tmp25, tmp15*tmp2 + tmp18*tmp6 + tmp20 + tmp24, tmp0*tmp18 + tmp15*tmp4 + tmp22 + tmp25)


def arm_at_point(t: Any, first: Any, second: Any, X: Any, Y: Any) -> Any:
    """The numerators of the arm from P to A, and their denominator."""
    e1, e2 = first
    f1, f2 = second
    tmp0 = X*f1
    tmp1 = 2*f1
    return (X*f2 - Y*e2 - t*tmp0, Y*e1 - X*f2*t - tmp0, 2*e1*f2 - e1*t*tmp1 - 2*e2*f2*t - e2*tmp1)
