"""Generated from algsynth.symbolic.topics.rotations. Do not edit."""
# fmt: off

from typing import Any


def quaternion_matrix(quaternion: Any) -> Any:
    """The rotation times the quaternion's squared length, row by row; and that length."""
    qw, qx, qy, qz = quaternion
    tmp0 = qx*qx
    tmp1 = qy*qy
    tmp2 = -tmp1
    tmp3 = qw*qw
    tmp4 = qz*qz
    tmp5 = tmp3 - tmp4
    tmp6 = 2*qw
    tmp7 = qz*tmp6
    tmp8 = qy*tmp6
    tmp9 = 2*qx
    tmp10 = -tmp0
    tmp11 = qx*tmp6
    tmp12 = tmp3 + tmp4
    return ((tmp0 + tmp2 + tmp5, 2*qx*qy - tmp7, qz*tmp9 + tmp8, qy*tmp9 + tmp7, tmp1 + tmp10 + tmp5, 2*qy*qz - tmp11, 2*qx*qz - tmp8, 2*qy*qz + tmp11, tmp10 + tmp12 + tmp2), tmp0 + tmp1 + tmp12)


def axis_matrix(axis: Any, c: Any, k: Any) -> Any:
    """The rotation times the axis's squared length. k is the sine times its length."""
    a1, a2, a3 = axis
    tmp0 = a1*a1
    tmp1 = a2*a2
    tmp2 = a3*a3
    tmp3 = a3*k
    tmp4 = a1*a2
    tmp5 = c*tmp4
    tmp6 = a1*a3
    tmp7 = a2*k
    tmp8 = c*tmp6
    tmp9 = a1*k
    tmp10 = a2*a3
    tmp11 = c*tmp10
    return (c*(tmp1 + tmp2) + tmp0, a1*a2 - tmp3 - tmp5, tmp6 + tmp7 - tmp8, tmp3 + tmp4 - tmp5, c*(tmp0 + tmp2) + tmp1, a2*a3 - tmp11 - tmp9, a1*a3 - tmp7 - tmp8, tmp10 + tmp9 - tmp11, c*(tmp0 + tmp1) + tmp2)


def agreement_matrix(matrix: Any) -> Any:
    """Its leading eigenvector is the quaternion of the rotation nearest to the matrix."""
    m11, m12, m13, m21, m22, m23, m31, m32, m33 = matrix
    tmp0 = m11 + 1
    tmp1 = m32 - m23
    tmp2 = m13 - m31
    tmp3 = m21 - m12
    tmp4 = -m22
    tmp5 = -m33
    tmp6 = m12 + m21
    tmp7 = m13 + m31
    tmp8 = m11 - 1
    tmp9 = m23 + m32
    return (m22 + m33 + tmp0, tmp1, tmp2, tmp3, tmp1, tmp0 + tmp4 + tmp5, tmp6, tmp7, tmp2, tmp6, -m33 - tmp4 - tmp8, tmp9, tmp3, tmp7, tmp9, -m22 - tmp5 - tmp8)
