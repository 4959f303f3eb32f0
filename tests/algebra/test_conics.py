"""Two conics whose intersections can be read off by hand."""

import pytest
import sympy as sp

from algsynth.algebra.conics import affine_zeros
from algsynth.exact.linear import dot, vector
from algsynth.kinds.motion.cranks import crank_system

w, x, y = sp.symbols("w x y")
CIRCLE = x**2 + y**2 - 25
MEETINGS = {
    "four points": (CIRCLE, x * y - 12, {(3, 4, 1), (4, 3, 1), (-3, -4, 1), (-4, -3, 1)}, None),
    "none real": (CIRCLE, x * y - 13, set(), None),
    "shared projections": (CIRCLE, x**2 - 9, {(s, t, 1) for s in (3, -3) for t in (4, -4)}, None),
    "two tangencies": (CIRCLE, x**2 + 4 * y**2 - 25, {(5, 0, 2), (-5, 0, 2)}, None),
    "two circles touching": (CIRCLE, (x - 6) ** 2 + y**2 - 1, {(5, 0, 2)}, None),
    "osculation": (y - x**2, y - x**2 + y * (x - y), {(0, 0, 3), (1, 1, 1)}, None),
    "hyperosculation": (y - x**2, y - x**2 + y**2, {(0, 0, 4)}, None),
    "a node on a conic": (CIRCLE, (x - 3) * (y - 4), {(3, 4, 2), (3, -4, 1), (-3, 4, 1)}, None),
    "two nodes at one point": (x * y, x**2 - y**2, {(0, 0, 4)}, None),
    "a double line": (CIRCLE, (x - 3) ** 2, {(3, 4, 2), (3, -4, 2)}, None),
    "points at infinity": (x * y - 2, x * y + x - 3, {(1, 2, 1)}, None),
    "two lines": (x + y - 3, x - y - 1, {(2, 1, 1)}, None),
    "a common line and a point": ((x - y) * (x - 1), (x - y) * (y - 2), {(1, 2, 1)}, 1),
    "a common line through that point": ((x - y) * (x - 1), (x - y) * (y - 1), set(), 1),
    "a common upright line": (x * (y - 1), x * (x - 2), {(2, 1, 1)}, 1),
    "a common level line": (y * (y - 1), y * (x - 2), {(2, 1, 1)}, 1),
    "a common conic": (CIRCLE, 2 * CIRCLE, set(), 1),
    "a vanishing conic": (0 * x, x * y - 1, set(), 1),
    "a complex family with one real point": (x**2 + (y - 1) ** 2, 0 * x, {(0, 1, 2)}, None),
    "a complex family with none": (x**2 + y**2 + 1, 0 * x, set(), None),
    "both vanish": (0 * x, 0 * x, set(), 2),
}


def bilinear(conic):
    homogeneous = sp.expand(w**2 * conic.subs({x: x / w, y: y / w}))
    matrix = [vector(map(int, row)) for row in sp.hessian(homogeneous, (w, x, y)).tolist()]
    return lambda p, q: dot(p, [dot(row, q) for row in matrix])


@pytest.mark.parametrize("name", MEETINGS)
@pytest.mark.parametrize(
    "frame", [[(1, 0, 0), (0, 1, 0), (0, 0, 1)], [(2, 1, 3), (0, 1, 2), (0, -1, 1)]]
)
def test_meeting(name, frame):
    *conics, points, dimension = MEETINGS[name]
    forms = list(map(bilinear, conics))
    zeros = affine_zeros(forms, list(map(vector, frame)))
    found = [(float(p[1] / p[0]), float(p[2] / p[0]), times) for p, times in zeros.points]
    assert sorted(found) == sorted(points)
    assert max((c.dimension for c in zeros.components), default=None) == dimension
    assert all(form(p, p) == 0 for p in zeros.samples() for form in forms)


def test_an_isolated_real_point_of_a_space_curve_is_found():
    """With t = x1 = -a1, u = x2, v = a2 these rows say u*v = t**2 and (t - 1)*(u + v) = -t.

    That is real where t**2 * (1 - 4*(t - 1)**2) >= 0: at t = 0, and from 1/2 to 3/2.
    """
    rows = [
        (0, 1, 0, 1, 0, 0, 0, 0),
        (0, 0, 0, 0, 0, 0, 1, 0),
        (0, 1, -1, 0, -1, 1, 0, 0),
        (-1, 0, 0, 0, 0, 0, 0, 1),
    ]
    system = crank_system(list(map(vector, rows)))
    zeros = system.zeros()
    (alone,) = (system.dyad(point) for point, _ in zeros.points)
    assert (*alone.fixed, *alone.moving) == (0, 0, 0, 0)
    (curve,) = zeros.components
    places = [float(system.dyad(point).moving[0]) for point in curve.samples()]
    assert 0.5 < min(places) < 1 < max(places) < 1.5
