"""Generated from algsynth.symbolic.topics.standard_form. Do not edit."""
# fmt: off

from typing import Any


def crank_rotation(first: Any, later: Any, turn: Any) -> Any:
    """The two rows of a crank's given turn from the first pose to a later one."""
    d1, d2, c, s = first
    f1, f2, cj, sj = later
    cbeta, sbeta = turn
    tmp0 = 2*cbeta
    tmp1 = 2*sbeta
    tmp2 = cj + s*sbeta - c*cbeta
    tmp3 = c*sbeta + cbeta*s - sj
    tmp4 = cbeta - 1
    return ((d2*tmp1 + 2*f1 - d1*tmp0, tmp2, tmp3, tmp4, -sbeta, 0, 0, 0), (2*f2 - d1*tmp1 - d2*tmp0, -tmp3, tmp2, sbeta, tmp4, 0, 0, 0))


def pivot_circle(row: Any, first: Any, crank: Any, r: Any) -> Any:
    """A row's weights on 1, x, y and x*x + y*y of the moving pivot, given the crank."""
    A1, A2, A3, A4, A5, A6, A7, A8 = row
    d1, d2, c, s = first
    w1, w2 = crank
    tmp0 = 2*A4
    tmp1 = 2*A5
    tmp2 = 2*A8
    tmp3 = d1*tmp2
    tmp4 = d2*tmp2
    tmp5 = 2*A6
    tmp6 = 2*A7
    tmp7 = tmp2*w1
    tmp8 = tmp2*w2
    return (A1 + d1*tmp0 + d2*tmp1 + tmp3*w1 + tmp4*w2 - A8*d1*d1 - A8*d2*d2 - tmp0*w1 - tmp1*w2, 2*A2 + c*tmp0 + c*tmp7 + d1*tmp6 + d2*tmp5 + s*tmp1 + s*tmp8 - c*tmp3 - s*tmp4 - tmp5*w2 - tmp6*w1, 2*A3 + c*tmp1 + c*tmp8 + d2*tmp6 + s*tmp3 + tmp5*w1 - c*tmp4 - d1*tmp5 - s*tmp0 - s*tmp7 - tmp6*w2, c*tmp6 + s*tmp5 - tmp2)


def circle_product(first: Any, second: Any) -> Any:
    """The inner product of two circles, given by their weights."""
    k0, k1, k2, k3 = first
    m0, m1, m2, m3 = second
    return k1*m1 + k2*m2 - 2*k0*m3 - 2*k3*m0


def point_form(first: Any, second: Any) -> Any:
    """A bilinear form that is zero on (1, x, y, x*x + y*y), taken twice."""
    z0, z1, z2, z3 = first
    m0, m1, m2, m3 = second
    return 2*m1*z1 + 2*m2*z2 - m0*z3 - m3*z0
