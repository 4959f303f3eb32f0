"""Generated from algsynth.symbolic.topics.mobility. Do not edit."""
# fmt: off

from typing import Any


def point_to_ground(pose: Any, point: Any) -> Any:
    """Where a link's point is on the ground. A pose is (x, y, cos, sin)."""
    X1, Y1, c1, s1 = pose
    p1, p2 = point
    return (X1 + c1*p1 - p2*s1, Y1 + c1*p2 + p1*s1)


def direction_to_ground(pose: Any, direction: Any) -> Any:
    """A link's direction, or the normal of its line, on the ground."""
    X1, Y1, c1, s1 = pose
    k1, k2 = direction
    return (c1*k1 - k2*s1, c1*k2 + k1*s1)


def line_to_link(pose: Any, line: Any) -> Any:
    """A line of the ground, in a link's frame."""
    X1, Y1, c1, s1 = pose
    n1, n2, n3 = line
    return (c1*n1 + n2*s1, c1*n2 - n1*s1, X1*n1 + Y1*n2 + n3)


def pin_twist(point: Any) -> Any:
    """The angular velocity, and the velocity of the origin."""
    p1, p2 = point
    return (1, p2, -p1)


def slide_twist(direction: Any) -> Any:
    """The angular velocity, and the velocity of the origin."""
    k1, k2 = direction
    return (0, k1, k2)


def law_of_cosines(first: Any, second: Any, opposite: Any) -> Any:
    """From a triangle's squared sides, twice the dot product of the first two."""
    return first + second - opposite


def heron(r1: Any, r2: Any, z: Any) -> Any:
    """From two sides and the square of the third, 16 times the squared area."""
    tmp0 = r1 + r2
    tmp1 = r1 - r2
    return -(z - tmp0*tmp0)*(z - tmp1*tmp1)


def transmission(B: Any, lam: Any) -> Any:
    """The squared cross product of the forces, and their dot product."""
    return (B - lam*lam, lam)


def block_transmission(RR: Any, o: Any, lam: Any) -> Any:
    """The same where a pin drives a swinging block, from R**2, o and lambda."""
    return (-2*RR*lam, -o)


def rr_rr_loop(driver: Any, follower: Any) -> Any:
    """(r**2, R**2, B), mu as a fraction, alpha, the weight of t / r**2, and (t_0, o, rho)."""
    a1, a2, x1, x2, rr = driver
    b1, b2, y1, y2, RR = follower
    tmp0 = y1 - x1
    tmp1 = y2 - x2
    tmp2 = tmp0*tmp0 + tmp1*tmp1
    tmp3 = b1 - a1
    tmp4 = b2 - a2
    return ((rr, RR, RR*tmp2), (RR + tmp2 - rr - tmp3*tmp3 - tmp4*tmp4, 2), (tmp3, tmp4), 0, (0, 0, 0))


def rr_pr_loop(driver: Any, follower: Any) -> Any:
    """(r**2, R**2, B), mu as a fraction, alpha, the weight of t / r**2, and (t_0, o, rho)."""
    a1, a2, x1, x2, rr = driver
    y1, y2, M1, M2, M3 = follower
    tmp0 = M1*M1 + M2*M2
    tmp1 = y1 - x1
    tmp2 = y2 - x2
    tmp3 = -M1*a1 - M2*a2 - M3
    return ((rr, tmp0, tmp0*(tmp1*tmp1 + tmp2*tmp2)), (tmp3, 1), (-M1, -M2), 0, (0, 0, tmp3))


def rr_rp_loop(driver: Any, follower: Any) -> Any:
    """(r**2, R**2, B), mu as a fraction, alpha, the weight of t / r**2, and (t_0, o, rho)."""
    a1, a2, x1, x2, rr = driver
    b1, b2, m1, m2, m3 = follower
    tmp0 = m1*m1
    tmp1 = m2*m2
    tmp2 = tmp0 + tmp1
    tmp3 = m1*x1 + m2*x2 + m3
    tmp4 = b1 - a1
    tmp5 = b2 - a2
    return ((rr, tmp2, 0), (tmp2*(-rr - tmp4*tmp4 - tmp5*tmp5) + tmp3*tmp3, 2*tmp0 + 2*tmp1), (tmp4, tmp5), 0, (0, tmp3, 0))


def rp_rr_loop(driver: Any, follower: Any) -> Any:
    """(r**2, R**2, B), mu as a fraction, alpha, the weight of t / r**2, and (t_0, o, rho)."""
    a1, a2, l1, l2, l3 = driver
    b1, b2, y1, y2, RR = follower
    tmp0 = l1*l1 + l2*l2
    tmp1 = l1*y1 + l2*y2 + l3
    return ((tmp0, RR, RR*tmp0), (tmp1, 1), (a1 - b1, a2 - b2), 0, (0, tmp1, 0))


def rp_pr_loop(driver: Any, follower: Any) -> Any:
    """(r**2, R**2, B), mu as a fraction, alpha, the weight of t / r**2, and (t_0, o, rho)."""
    a1, a2, l1, l2, l3 = driver
    y1, y2, M1, M2, M3 = follower
    tmp0 = l1*l1 + l2*l2
    tmp1 = M1*M1 + M2*M2
    return ((tmp0, tmp1, tmp0*tmp1), (0, 1), (M1, M2), 0, (0, l1*y1 + l2*y2 + l3, -M1*a1 - M2*a2 - M3))


def rp_rp_loop(driver: Any, follower: Any) -> Any:
    """(r**2, R**2, B), mu as a fraction, alpha, the weight of t / r**2, and (t_0, o, rho)."""
    a1, a2, l1, l2, l3 = driver
    b1, b2, m1, m2, m3 = follower
    tmp0 = l1*l1 + l2*l2
    tmp1 = m1*m1 + m2*m2
    return ((tmp0, tmp1, tmp0*tmp1), (l1*m1 + l2*m2, 1), (0, 0), 0, (0, 0, 0))


def pr_rr_loop(driver: Any, follower: Any) -> Any:
    """(r**2, R**2, B), mu as a fraction, alpha, the weight of t / r**2, and (t_0, o, rho)."""
    x1, x2, L1, L2, L3 = driver
    b1, b2, y1, y2, RR = follower
    tmp0 = L1*L1
    tmp1 = L2*L2
    tmp2 = tmp0 + tmp1
    tmp3 = y1 - x1
    tmp4 = y2 - x2
    tmp5 = tmp3*tmp3 + tmp4*tmp4
    tmp6 = -L1*b1 - L2*b2 - L3
    return ((tmp2, RR, RR*tmp5), (tmp2*(RR + tmp5) - tmp6*tmp6, 2*tmp0 + 2*tmp1), (0, 0), 0, (L2*b1 - L1*b2, 0, tmp6))


def pr_pr_loop(driver: Any, follower: Any) -> Any:
    """(r**2, R**2, B), mu as a fraction, alpha, the weight of t / r**2, and (t_0, o, rho)."""
    x1, x2, L1, L2, L3 = driver
    y1, y2, M1, M2, M3 = follower
    tmp0 = L1*L1 + L2*L2
    tmp1 = M1*M1 + M2*M2
    tmp2 = y1 - x1
    tmp3 = y2 - x2
    return ((tmp0, tmp1, tmp1*(tmp2*tmp2 + tmp3*tmp3)), (L3*(L1*M1 + L2*M2) - M3*tmp0, tmp0), (0, 0), L1*M2 - L2*M1, (0, 0, 0))


def pr_rp_loop(driver: Any, follower: Any) -> Any:
    """(r**2, R**2, B), mu as a fraction, alpha, the weight of t / r**2, and (t_0, o, rho)."""
    x1, x2, L1, L2, L3 = driver
    b1, b2, m1, m2, m3 = follower
    tmp0 = L1*L1 + L2*L2
    tmp1 = m1*m1 + m2*m2
    tmp2 = m1*x1 + m2*x2 + m3
    tmp3 = -L1*b1 - L2*b2 - L3
    return ((tmp0, tmp1, 0), (tmp0*tmp2*tmp2 - tmp1*tmp3*tmp3, 2*tmp0*tmp1), (0, 0), 0, (L2*b1 - L1*b2, tmp2, tmp3))


def turning_slope(direction: Any, axis: Any) -> Any:
    """The derivative of lambda in a turning driver's angle."""
    e1, e2 = direction
    alpha1, alpha2 = axis
    return alpha2*e1 - alpha1*e2


def squared_amplitude(rr: Any, axis: Any) -> Any:
    """That of lambda, from r**2 and alpha."""
    alpha1, alpha2 = axis
    return rr*(alpha1*alpha1 + alpha2*alpha2)
