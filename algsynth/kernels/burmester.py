"""Generated from algsynth.symbolic.topics.burmester. Do not edit."""
# fmt: off

from typing import Any


def bisector(d1: Any, d2: Any) -> Any:
    """The line of the centres that are as far from the origin as from this point."""
    return (2*d1, 2*d2, -d1*d1 - d2*d2)


def circle_point_cubic(first: Any, second: Any, third: Any) -> Any:
    """The coefficients, in the order of `cubic_powers`."""
    B1, B2, B3, B4, B5, B6, B7 = first
    C1, C2, C3, C4, C5, C6, C7 = second
    D1, D2, D3, D4, D5, D6, D7 = third
    tmp0 = 2*B2
    tmp1 = C6*D7
    tmp2 = 2*B6
    tmp3 = C7*tmp2
    tmp4 = 2*B7
    tmp5 = D6*tmp4
    tmp6 = 2*B2*C7*D6 + 2*B6*C2*D7 + 2*B7*C6*D2 - C2*tmp5 - D2*tmp3 - tmp0*tmp1
    tmp7 = 2*B3
    tmp8 = 2*B3*C7*D6 + 2*B6*C3*D7 + 2*B7*C6*D3 - C3*tmp5 - D3*tmp3 - tmp1*tmp7
    tmp9 = C5*D7
    tmp10 = C6*tmp0
    tmp11 = 2*B4
    tmp12 = C2*tmp11
    tmp13 = 2*B5
    tmp14 = C7*D2
    tmp15 = C4*tmp2
    tmp16 = D5*tmp4
    tmp17 = B1*D7
    tmp18 = C7*D1
    tmp19 = C1*D6
    tmp20 = B6*tmp18 + B7*tmp19 + C6*tmp17 - B1*C7*D6 - B6*C1*D7 - B7*C6*D1
    tmp21 = C4*tmp0
    tmp22 = C4*tmp7
    tmp23 = C6*tmp7
    tmp24 = C7*tmp7
    tmp25 = C3*tmp11
    tmp26 = C3*tmp13
    tmp27 = C5*D2
    tmp28 = C4*tmp4
    tmp29 = C5*D3
    tmp30 = B1*D6
    tmp31 = B1*D5
    tmp32 = C6*D1
    tmp33 = C1*D7
    tmp34 = B6*C1
    tmp35 = C5*D1
    tmp36 = B1*D4
    tmp37 = C5*D4
    tmp38 = B4*D5
    tmp39 = 2*C2
    tmp40 = B5*D4
    tmp41 = C4*tmp13
    tmp42 = C4*D1
    tmp43 = B7*C1
    tmp44 = 2*C3
    return (tmp6, tmp8, tmp6, tmp8, 2*B2*C4*D6 + 2*B2*C7*D5 + 2*B4*C6*D2 + 2*B5*C2*D7 + 2*B6*C2*D4 + 2*B7*C5*D2 - C2*tmp16 - D2*tmp15 - D4*tmp10 - D6*tmp12 - tmp0*tmp9 - tmp13*tmp14 - tmp20, C2*D4*tmp4 + C2*D5*tmp2 + C3*D4*tmp2 + C5*D6*tmp0 + C6*D2*tmp13 + C6*D3*tmp11 + D5*tmp24 + D6*tmp22 + D7*tmp21 + D7*tmp26 + tmp11*tmp14 + tmp29*tmp4 - C2*D6*tmp13 - C3*tmp16 - C7*D3*tmp13 - C7*D4*tmp0 - D2*tmp28 - D3*tmp15 - D4*tmp23 - D5*tmp10 - D6*tmp25 - D7*tmp12 - tmp2*tmp27 - tmp7*tmp9, 2*B3*C4*D7 + 2*B3*C5*D6 + 2*B4*C7*D3 + 2*B5*C6*D3 + 2*B6*C3*D5 + 2*B7*C3*D4 - D3*tmp28 - D4*tmp24 - D5*tmp23 - D6*tmp26 - D7*tmp25 - tmp2*tmp29 - tmp20, B4*tmp32 + B5*tmp33 + B7*tmp35 + C4*tmp30 + C7*tmp31 + D4*tmp34 + D5*tmp21 + tmp11*tmp27 + tmp39*tmp40 - B4*tmp19 - B5*tmp18 - B6*tmp42 - C5*tmp17 - C6*tmp36 - D2*tmp41 - D5*tmp43 - tmp0*tmp37 - tmp38*tmp39, B4*tmp18 + B5*tmp32 + C4*tmp17 + C5*tmp30 + D4*tmp43 + D5*tmp22 + D5*tmp34 + tmp11*tmp29 + tmp40*tmp44 - B4*tmp33 - B5*tmp19 - B6*tmp35 - B7*tmp42 - C6*tmp31 - C7*tmp36 - D3*tmp41 - tmp37*tmp7 - tmp38*tmp44, B4*tmp35 + C1*tmp40 + C4*tmp31 - B5*tmp42 - C1*tmp38 - C5*tmp36)


def cubic_powers() -> Any:
    """The powers of x and y that each coefficient of a cubic multiplies."""
    return ((3, 0), (2, 1), (1, 2), (0, 3), (2, 0), (1, 1), (0, 2), (1, 0), (0, 1), (0, 0))


def centre_point_cubic(first: Any, second: Any, third: Any) -> Any:
    """The coefficients, in the order of `cubic_powers`."""
    B1, B2, B3, B4, B5, B6, B7 = first
    C1, C2, C3, C4, C5, C6, C7 = second
    D1, D2, D3, D4, D5, D6, D7 = third
    tmp0 = 2*B4
    tmp1 = C6*D7
    tmp2 = C7*D6
    tmp3 = 2*B6
    tmp4 = D7*tmp3
    tmp5 = C7*tmp3
    tmp6 = 2*B7
    tmp7 = D6*tmp6
    tmp8 = C6*tmp6
    tmp9 = C4*tmp7 + D4*tmp5 + tmp0*tmp1 - C4*tmp4 - D4*tmp8 - tmp0*tmp2
    tmp10 = 2*B5
    tmp11 = C5*tmp7 + D5*tmp5 + tmp1*tmp10 - C5*tmp4 - D5*tmp8 - tmp10*tmp2
    tmp12 = 2*D4
    tmp13 = B2*C6
    tmp14 = B3*tmp12
    tmp15 = D6*tmp0
    tmp16 = C3*D7
    tmp17 = C4*tmp3
    tmp18 = D3*tmp6
    tmp19 = 2*C4
    tmp20 = B2*tmp19
    tmp21 = D2*tmp0
    tmp22 = C2*D4
    tmp23 = B1*C6
    tmp24 = B6*D1
    tmp25 = C1*D6
    tmp26 = B1*C7
    tmp27 = C1*D7
    tmp28 = B7*D1
    tmp29 = B7*tmp25 + C7*tmp24 + D7*tmp23 - B6*tmp27 - C6*tmp28 - D6*tmp26
    tmp30 = 2*D5
    tmp31 = B3*tmp30
    tmp32 = D6*tmp10
    tmp33 = C5*tmp3
    tmp34 = 2*C5
    tmp35 = B2*tmp34
    tmp36 = D2*tmp10
    tmp37 = B3*tmp34
    tmp38 = D3*tmp10
    tmp39 = B1*C2
    tmp40 = B1*C3
    tmp41 = B2*D1
    tmp42 = B3*D1
    tmp43 = C1*D2
    tmp44 = C1*D3
    return (tmp9, tmp11, tmp9, tmp11, B3*D7*tmp19 + C3*D4*tmp6 + C6*tmp21 + C7*D3*tmp0 + D6*tmp20 + tmp22*tmp3 + tmp29 - C2*tmp15 - C4*tmp18 - C7*tmp14 - D2*tmp17 - tmp0*tmp16 - tmp12*tmp13, 2*B2*C5*D6 + 2*B2*C7*D4 + 2*B3*C4*D6 + 2*B3*C5*D7 + 2*B4*C2*D7 + 2*B4*C6*D3 + 2*B5*C6*D2 + 2*B5*C7*D3 + 2*B6*C2*D5 + 2*B6*C3*D4 + 2*B7*C3*D5 + 2*B7*C4*D2 - C2*tmp32 - C3*tmp15 - C5*tmp18 - C6*tmp14 - C7*tmp21 - C7*tmp31 - D2*tmp33 - D3*tmp17 - D7*tmp20 - tmp10*tmp16 - tmp13*tmp30 - tmp22*tmp6, B2*C7*tmp30 + C2*D7*tmp10 + C3*D5*tmp3 + C5*D2*tmp6 + C6*tmp38 + D6*tmp37 + tmp29 - C2*D5*tmp6 - C3*tmp32 - C6*tmp31 - C7*tmp36 - D3*tmp33 - D7*tmp35, B1*C6*D2 + B1*C7*D3 + B2*C1*D6 + 2*B2*C3*D4 + B3*C1*D7 + 2*B3*C4*D2 + 2*B4*C2*D3 + B6*C2*D1 + B7*C3*D1 - B6*tmp43 - B7*tmp44 - C2*tmp14 - C3*tmp21 - C6*tmp41 - C7*tmp42 - D3*tmp20 - D6*tmp39 - D7*tmp40, B2*C3*tmp30 + B3*tmp25 + B7*tmp43 + C2*tmp38 + C3*tmp24 + C7*tmp41 + D2*tmp37 + D3*tmp23 + D7*tmp39 - B2*tmp27 - B6*tmp44 - C2*tmp28 - C2*tmp31 - C3*tmp36 - C6*tmp42 - D2*tmp26 - D3*tmp35 - D6*tmp40, B3*tmp43 + C3*tmp41 + D3*tmp39 - B2*tmp44 - C2*tmp42 - D2*tmp40)


def pole(first: Any, second: Any) -> Any:
    """Numerator and denominator of each body coordinate of the pole of two poses."""
    d1, d2, c, s = first
    e1, e2, c2, s2 = second
    tmp0 = c*c + c2*c2 + s*s + s2*s2 - 2*c*c2 - 2*s*s2
    return ((c*e1 + c2*d1 + d2*s2 + e2*s - c*d1 - c2*e1 - d2*s - e2*s2, tmp0), (c*e2 + c2*d2 + d1*s + e1*s2 - c*d2 - c2*e2 - d1*s2 - e1*s, tmp0))
