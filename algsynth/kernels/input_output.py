"""Generated from algsynth.symbolic.topics.input_output. Do not edit."""
# fmt: off

from typing import Any


def four_bar_polynomial(lengths: Any) -> Any:
    """Entry [i][j] is the coefficient of u**i * v**j."""
    a, b, c, d = lengths
    tmp0 = -b
    tmp1 = a - d
    tmp2 = c + tmp1
    tmp3 = b + d
    tmp4 = c + tmp3
    tmp5 = -c
    tmp6 = a + tmp5
    tmp7 = d + tmp0
    return (((a - tmp4)*(tmp0 + tmp2), 0, (b + tmp2)*(b + tmp1 + tmp5)), (0, -8*a*b, 0), ((a + tmp4)*(tmp3 + tmp6), 0, (tmp6 + tmp7)*(a + c + tmp7)))


def four_bar_weights(lengths: Any, cosin: Any, sinin: Any) -> Any:
    """p, q and r, where p*cos(output) + q*sin(output) + r = 0."""
    a, b, c, d = lengths
    tmp0 = a*cosin
    tmp1 = 2*b
    return (-tmp1*(tmp0 - d), -a*sinin*tmp1, a*a + b*b + d*d - c*c - 2*d*tmp0)


def four_bar_discriminant(lengths: Any, cosin: Any) -> Any:
    """The square of w, the derivative of the closure in the output."""
    a, b, c, d = lengths
    tmp0 = b*b
    tmp1 = c*c
    tmp2 = 2*b*c
    tmp3 = a*a
    tmp4 = d*d
    tmp5 = 2*a*cosin*d
    return -(tmp3 + tmp4 - tmp0 - tmp1 - tmp2 - tmp5)*(tmp2 + tmp3 + tmp4 - tmp0 - tmp1 - tmp5)


def four_bar_output(weights: Any, w: Any) -> Any:
    """The output's cosine and sine, each times the third result, which is not negative."""
    p, q, r = weights
    return (q*w - p*r, -p*w - q*r, p*p + q*q)


def four_bar_input_limits(lengths: Any) -> Any:
    """A constant and two quadratics in u, whose product is the discriminant."""
    a, b, c, d = lengths
    tmp0 = -d
    tmp1 = b + c
    tmp2 = a + tmp1
    tmp3 = -b
    tmp4 = a - c
    tmp5 = d + tmp4
    tmp6 = a + c + tmp3
    return (-4, ((tmp0 + tmp2)*(a - d - tmp1), 0, (d + tmp2)*(tmp3 + tmp5)), ((tmp0 + tmp6)*(b + tmp0 + tmp4), 0, (b + tmp5)*(d + tmp6)))


def four_bar_output_limits(lengths: Any) -> Any:
    """A constant and two quadratics in v, whose product is the discriminant."""
    a, b, c, d = lengths
    tmp0 = b + d
    tmp1 = a - c
    tmp2 = c + tmp0
    tmp3 = -b
    tmp4 = d + tmp3
    tmp5 = -d
    tmp6 = b + tmp5
    tmp7 = a + c
    return (-4, ((a - tmp2)*(tmp0 + tmp1), 0, (tmp1 + tmp4)*(tmp1 + tmp6)), ((a + tmp2)*(tmp3 + tmp5 + tmp7), 0, (tmp4 + tmp7)*(tmp6 + tmp7)))


def four_bar_row(cosin: Any, sinin: Any, cosout: Any, sinout: Any) -> Any:
    """A pair's weights on the parameters k."""
    return (-cosin*cosout - sinin*sinout, 1, cosout, -cosin)


def four_bar_parameters(lengths: Any) -> Any:
    """The parameters k."""
    a, b, c, d = lengths
    tmp0 = 2*b
    return (a*tmp0, a*a + b*b + d*d - c*c, d*tmp0, 2*a*d)


def four_bar_dimensions(parameters: Any, d: Any) -> Any:
    """a, b and c squared, each as a numerator and a denominator."""
    k0, k1, k2, k3 = parameters
    tmp0 = d*k0
    tmp1 = k0*k0
    tmp2 = k2*k2
    tmp3 = k3*k3
    tmp4 = tmp2*tmp3
    return ((tmp0, k2), (tmp0, k3), (d*d*(tmp1*tmp2 + tmp1*tmp3 + tmp4 - 2*k0*k1*k2*k3), tmp4))


def slider_crank_polynomial(lengths: Any) -> Any:
    """Entry [i][j] is the coefficient of u**i * xi**j."""
    a, c, e = lengths
    tmp0 = a*a + e*e - c*c
    tmp1 = 2*a
    return ((tmp0, -tmp1, 1), (-4*a*e, 0, 0), (tmp0, tmp1, 1))


def slider_crank_output(lengths: Any, cosin: Any, sinin: Any) -> Any:
    """The slider is at the first result, plus or minus the square root of the second."""
    a, c, e = lengths
    return (a*cosin, -(a*sinin - c - e)*(a*sinin + c - e))


def slider_crank_input_limits(lengths: Any) -> Any:
    """A constant and two quadratics in u, whose product is the discriminant."""
    a, c, e = lengths
    tmp0 = -c - e
    tmp1 = 2*a
    tmp2 = c - e
    return (-4, (tmp0, tmp1, tmp0), (tmp2, tmp1, tmp2))


def slider_crank_output_limits(lengths: Any) -> Any:
    """A constant and two quadratics in xi, whose product is the discriminant."""
    a, c, e = lengths
    tmp0 = a + e
    return (-4, ((tmp0 - c)*(a - c - e), 0, -1), ((c + tmp0)*(a + c - e), 0, -1))


def slider_crank_row(cosin: Any, sinin: Any, xi: Any) -> Any:
    """A pair's weights on the parameters k."""
    return (xi*xi, 1, -2*cosin*xi, -2*sinin)


def slider_crank_parameters(lengths: Any) -> Any:
    """The parameters k."""
    a, c, e = lengths
    return (1, a*a + e*e - c*c, a, a*e)


def slider_crank_dimensions(parameters: Any) -> Any:
    """a, e and c squared, each as a numerator and a denominator."""
    k0, k1, k2, k3 = parameters
    tmp0 = k0*k0
    tmp1 = k2*k2
    return ((k2, k0), (k3, k2), (k2*k2*k2*k2 + k3*k3*tmp0 - k0*k1*tmp1, tmp0*tmp1))
