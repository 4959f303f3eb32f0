"""The coupler curve, and the three ways in which path synthesis uses it."""

from functools import cache

import sympy as sp

from algsynth.symbolic.expressions import at, coefficients, reduce
from algsynth.symbolic.matrices import carry, displacement, turned, vector
from algsynth.symbolic.planar import UNIT_CIRCLE, c, s
from algsynth.symbolic.steps import (
    Degree,
    Derivation,
    Identity,
    Kernel,
    Reference,
    Step,
    Vanishes,
    definitions,
    equation,
)

a, b, u, v, p, e, f, q = map(vector, "abuvpefq")
LINKAGE = (*a, *b, *u, *v)
_ARGUMENTS = [("linkage", LINKAGE), ("point", tuple(p))]
# For each side, the weights of the cosine, the sine and 1 in its equation.
ROWS = sp.Matrix([sp.symbols(f"alpha_{n} beta_{n} gamma_{n}", real=True) for n in (1, 2)])
MINORS = ROWS[0, :].cross(ROWS[1, :])
CURVE = MINORS[0] ** 2 + MINORS[1] ** 2 - MINORS[2] ** 2
ISOTROPIC_CURVE = MINORS[0] * MINORS[1] - MINORS[2] ** 2
F, i, t, X, Y, R, m, lam = sp.symbols("F i t X Y R m lambda", real=True)
_TURN = sp.Matrix([c, s, 1])


def _square(side: sp.Matrix) -> sp.Expr:
    return side[0] ** 2 + side[1] ** 2


def _product(side: sp.Matrix) -> sp.Expr:
    """The squared length, in isotropic coordinates."""
    return side[0] * side[1]


def _stretch(arm: sp.Matrix, pivot: sp.Matrix, origin: sp.Matrix) -> sp.Expr:
    """The change in a link's squared length when P moves to `origin`, seen from the pivot."""
    return _square(carry(displacement(origin[0], origin[1], c, s), arm)) - _square(arm - pivot)


def _isotropic_stretch(arm: sp.Matrix, pivot: sp.Matrix, origin: sp.Matrix) -> sp.Expr:
    """Here c and s stand for the turn and its conjugate."""
    return _product(origin + sp.diag(c, s) * arm) - _product(arm - pivot)


def _rows(*, isotropic: bool = False) -> sp.Matrix:
    """The values of ROWS. Each side's p - pivot is left whole, so that a kernel forms it once."""
    rows = []
    for arm, pivot in ((a, u), (b, v)):
        if isotropic:
            linear = sp.expand(_isotropic_stretch(arm, pivot, e)).subs(c * s, 1)
        else:
            linear = reduce(_stretch(arm, pivot, e), UNIT_CIRCLE)
        rows.append(at(coefficients(linear, (c, s), _TURN).T, e, p - pivot))
    return sp.Matrix(rows)


def _with_slopes(name: str, summary: str, form: sp.Expr, rows: sp.Matrix) -> Kernel:
    """By the chain rule, which keeps the kernel short."""
    value, variables = at(form, ROWS, rows), [*LINKAGE, *p]
    outer = [at(form.diff(entry), ROWS, rows) for entry in ROWS]
    slopes = [sum(w * x.diff(y) for w, x in zip(outer, rows, strict=True)) for y in variables]
    true = [value, *(value.diff(y) for y in variables)]
    return Kernel(
        name,
        summary,
        _ARGUMENTS,
        [value, *slopes],
        lambda found: [x - y for x, y in zip(found, true, strict=True)],
    )


def _sides() -> Step:
    stretches = sp.Matrix([_stretch(a, u, p - u), _stretch(b, v, p - v)])
    return Step(
        "Put the origin at the first point, and give the coupler a frame at P that is not"
        " turned there. When P is at another point, the coupler has turned through an unknown"
        " angle. Each of the two links on the ground keeps its length, and that is linear in"
        " the cosine and sine of the turn.",
        [
            *(equation(row) for row in ROWS * _TURN),
            *definitions(ROWS[0, :], _rows()[0, :].expand()),
        ],
        Identity(
            "each is the change in the squared length of its link; the second has b and v",
            [_rows() * _TURN - stretches],
            UNIT_CIRCLE,
        ),
        heading="The coupler curve",
    )


def _curve() -> Step:
    rows, minors = _rows(), at(MINORS, ROWS, _rows())
    curve = at(CURVE, ROWS, rows)
    turn = [MINORS[0] / MINORS[2], MINORS[1] / MINORS[2]]
    return Step(
        "Cramer's rule gives the cosine and sine, and their squares add up to 1. This is the"
        " coupler curve, a sextic in the point. Where the denominator is zero on the curve, the"
        " two equations are one, which two turns or one or none may meet. The curve has a"
        " singular point there.",
        [*definitions((c, s), turn), equation(F, CURVE)],
        Identity(
            ("the turn solves both equations, and ", F, " has degree 6 in the point"),
            [Vanishes(ROWS * _TURN, (c, s), turn), Degree(curve, list(p), 6)],
        ),
        kernels=[
            Kernel(
                "coupler_turn",
                "The numerators of the cosine and the sine of the turn, and their denominator.",
                _ARGUMENTS,
                list(minors),
                lambda found: [rows * sp.Matrix(found), found[2] - rows[:, :2].det()],
            ),
            Kernel(
                "coupler_curve",
                "Zero where the point is on the curve.",
                _ARGUMENTS,
                curve,
                lambda found: _square(minors) - minors[2] ** 2 - found,
            ),
            _with_slopes("curve_slopes", "The curve's value and its gradient.", CURVE, rows),
        ],
    )


def _isotropic() -> Step:
    rows = _rows(isotropic=True)
    curve = at(ISOTROPIC_CURVE, ROWS, rows)
    vectors = (a, b, u, v, p)
    changed = [x + sign * i * y for x, y in vectors for sign in (1, -1)]
    return Step(
        "Five points with given ground pivots are four such equations in a and b, and nine"
        " points are eight in a, b, u and v. They have fewest terms in isotropic coordinates,"
        " where each vector (x, y) is replaced by (x + iy, x - iy) and the turn multiplies each"
        " coordinate by a number. The weights below then take the place of the former ones."
        " A real arm that is not zero has no zero coordinate, so Kushnirenko's bound on the"
        " roots with no zero coordinate covers every four-bar.",
        [*definitions(ROWS[0, :], rows[0, :].expand()), equation(F, -4 * ISOTROPIC_CURVE)],
        Identity(
            "this is the same curve, after the change of coordinates",
            [at(CURVE, ROWS, _rows()) + 4 * at(curve, [*LINKAGE, *p], changed)],
            (i**2 + 1,),
        ),
        heading="Isotropic coordinates",
        kernels=[
            _with_slopes(
                "isotropic_slopes",
                "The curve's value and its gradient, in isotropic coordinates.",
                ISOTROPIC_CURVE,
                rows,
            )
        ],
    )


def _shape() -> Step:
    other = turned(q, 1, t)
    sides = sp.Matrix([2 * e.dot(q) - X, 2 * f.dot(other) - Y])
    weights, values = sp.linear_eq_to_matrix(sides, list(q))
    tops, bottom = (weights.adjugate() * values / 2).expand(), sp.expand(weights.det() / 2)
    first, second = (equation(side) for side in sides)
    to_b = sp.Matrix((lam * (1 + sp.I * t) * q.dot([1, sp.I])).expand().as_real_imag())
    return Step(
        (
            "Special points need an exact elimination, in unknowns that give each linkage once."
            " Let q be the arm from P to A at any point, and let the arm to B be q turned and"
            " scaled by the complex number ",
            lam * (1 + i * t),
            ". With e and f the vectors to the point from A0 and B0, the links keep their lengths"
            " if ",
            Reference(first),
            " and ",
            Reference(second),
            " hold. Here ",
            equation(X, m - _square(e)),
            " for a constant ",
            m,
            ", and ",
            lam * Y,
            " is the like for f. Solving for q, whose squared length is a constant ",
            R,
            ", leaves a quadric in X and Y for each point. For one ",
            t,
            ", five points give five quadrics in four homogeneous unknowns and ",
            R,
            ". Their resultant is a polynomial in ",
            t,
            " alone.",
        ),
        [first, second, *definitions(q, tops / bottom)],
        Identity(
            "this arm solves both equations, and each says that a link keeps its length",
            [
                Vanishes(sides, q, tops / bottom),
                _square(e + q) - _square(q) - m - at(sides[0], [X], [m - _square(e)]),
                _square(f + to_b)
                - _square(to_b)
                - m
                - lam * at(sides[1], [Y], [(m - _square(f)) / lam]),
            ],
        ),
        heading="The coupler's shape as the unknown",
        kernels=[
            Kernel(
                "arm_at_point",
                "The numerators of the arm from P to A, and their denominator.",
                [t, ("first", tuple(e)), ("second", tuple(f)), X, Y],
                [*tops, bottom],
                lambda found: [
                    weights * sp.Matrix(found[:2]) - values * found[2],
                    2 * found[2] - weights.det(),
                ],
            )
        ],
    )


@cache
def derive() -> Derivation:
    return Derivation(
        title="Path generation",
        abstract=(
            "A four-bar passes through a point if the point is on its coupler curve. The curve"
            " follows from the displacement matrix once the coupler's turn is eliminated.",
        ),
        source="C. W. Wampler, A. P. Morgan and A. J. Sommese, Complete Solution of the Nine-Point"
        " Path Synthesis Problem for Four-Bar Linkages (1992)",
        notation=[
            (sp.Tuple(*a), ("the arm a from P to the joint A, at the first point",)),
            (sp.Tuple(*b), ("the arm b from P to the joint B, at the first point",)),
            (sp.Tuple(*u), ("the ground pivot A0, from the first point",)),
            (sp.Tuple(*v), ("the ground pivot B0, from the first point",)),
            (sp.Tuple(*p), ("another point of the path, from the first",)),
            (sp.Tuple(c, s), ("the cosine and sine of the coupler's turn from the first point",)),
        ],
        steps=[_sides(), _curve(), _isotropic(), _shape()],
        expressions={"coupler_curve": at(CURVE, ROWS, _rows())},
    )
