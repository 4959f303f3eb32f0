"""The cubic cones of four orientations, and the dyads that stand alone beside them."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from algsynth.algebra.bilinear import BilinearRoot, Form
from algsynth.algebra.multivariate import Poly, constant, variables
from algsynth.algebra.solver import solve
from algsynth.algebra.system import System
from algsynth.errors import UndecidedError
from algsynth.exact.estimates import likely_sign, sign, vanish
from algsynth.exact.linear import Vector
from algsynth.exact.real import ONE, ZERO
from algsynth.geometry.space import cross, dot, turned


def cone(forms: Sequence[Form]) -> Poly:
    """Of the right vectors, for three forms. Their transposes give that of the left ones."""
    first, second, third = (turned(list(map(constant, form)), variables(3)) for form in forms)
    cubic: Poly = dot(first, cross(second, third))
    return cubic


def isolated_on_cone(forms: Sequence[Form]) -> list[BilinearRoot]:
    """Where one axis fixes the other, the dyads are a copy of the cubic. So one is isolated only
    at an acnode. Anywhere else a whole line of partners passes through it."""
    cubic, roots = cone(forms), []
    gradient = [cubic.derivative(index) for index in range(3)]
    for point in _singular_points(gradient):
        hessian = [[slope.derivative(index)(point) for index in range(3)] for slope in gradient]
        minors = (
            hessian[i][i] * hessian[j][j] - hessian[i][j] ** 2 for i, j in combinations(range(3), 2)
        )
        if sign(sum(minors, ZERO)) > 0:
            partners = (cross(*pair) for pair in combinations([turned(f, point) for f in forms], 2))
            if partner := next((p for p in partners if not vanish(p)), None):
                roots.append(BilinearRoot((partner, point), None, True))
    return roots


def _singular_points(gradient: list[Poly]) -> Iterator[Vector]:
    """The real ones. If there is a whole line of them, none is an acnode, and none is given."""
    two = System([slope.substitute({2: 1}) for slope in gradient[:2]], 2)
    if two.is_square:
        quick = solve(two, method="numeric")
        is_whole = quick.complex_count == 4
        if is_whole and all(likely_sign(gradient[2]([*r.point, 1])) for r in quick.roots):
            return
    points: list[Vector] = []
    for rest in ((ONE,), (ONE, ZERO)):
        size = 3 - len(rest)
        known = dict(enumerate(rest, size))
        found = solve(System([slope.substitute(known) for slope in gradient], size), method="exact")
        if (found.dimension or 0) > 0:
            return
        if found.count is None:
            raise UndecidedError(found.reason)
        points += [(*root.point, *rest) for root in found.roots]
    yield from points
    if vanish([slope([1, 0, 0]) for slope in gradient]):
        yield ONE, ZERO, ZERO
