"""The centre-point and circle-point cubics of four poses, and the poles."""

from functools import cache
from typing import Any

import sympy as sp

from algsynth.symbolic.planar import (
    POINT_TRANSFORM,
    POSE,
    P,
    a1,
    a2,
    at,
    c,
    d1,
    d2,
    definitions,
    s,
    x1,
    x2,
)
from algsynth.symbolic.steps import Derivation, Identity, Kernel, Step, equation
from algsynth.symbolic.topics.design_equation import coordinates

_ROWS = [sp.symbols(f"{letter}_1:8", real=True) for letter in "BCD"]
_OTHER_POSE = sp.symbols("e_1 e_2 c_2 s_2", real=True)
MONOMIAL_POWERS = [(total - j, j) for total in (3, 2, 1, 0) for j in range(total + 1)]


def _bilinear(row: Any) -> Any:
    return sp.expand(sum(b * p for b, p in zip(row, coordinates("RR"), strict=False)))


def _linear_in(row: Any, pivot: tuple[Any, Any]) -> list[Any]:
    """An equation's coefficients of the two coordinates of one pivot, and its constant."""
    polynomial = sp.Poly(_bilinear(row), *pivot)
    return [polynomial.coeff_monomial(monomial) for monomial in (*pivot, 1)]


@cache
def _cubic(kept: tuple[Any, Any], eliminated: tuple[Any, Any]) -> Any:
    matrix = sp.Matrix([_linear_in(row, eliminated) for row in _ROWS])
    return sp.Poly(matrix.det(method="laplace"), *kept).primitive()[1]


def _coefficients(cubic: Any) -> list[Any]:
    return [cubic.coeff_monomial(powers) for powers in MONOMIAL_POWERS]


def _curve_step(name: str, kept: tuple[Any, Any], eliminated: tuple[Any, Any]) -> Step:
    entries = _linear_in(_ROWS[0], eliminated)
    top = _coefficients(_cubic(kept, eliminated))
    return Step(
        (
            "The three equations are linear in ",
            sp.Tuple(*eliminated),
            ". They have a common solution only where the determinant of their coefficients"
            f" vanishes. That is the {name} curve, a circular cubic in ",
            sp.Tuple(*kept),
            ". This is the determinant's first row, written as a column.",
        ),
        [equation(sp.MatrixSymbol("M", 3, 1), sp.ImmutableMatrix(entries))],
        Identity(
            (
                "the row restates its equation, and the determinant's cubic terms have the factor ",
                kept[0] ** 2 + kept[1] ** 2,
            ),
            [
                sp.Matrix(entries).dot([*eliminated, 1]) - _bilinear(_ROWS[0]),
                top[0] - top[2],
                top[1] - top[3],
            ],
        ),
    )


@cache
def derive() -> Derivation:
    other = at(POINT_TRANSFORM, POSE, _OTHER_POSE)
    gap = ((POINT_TRANSFORM - other) * sp.Matrix([x1, x2, 1]))[:2, 0]
    pole = {x: sp.together(value) for x, value in sp.solve(list(gap), [x1, x2]).items()}
    curves = {"circle_point": ((x1, x2), (a1, a2)), "centre_point": ((a1, a2), (x1, x2))}
    row = _ROWS[0]
    return Derivation(
        title="Burmester curves",
        source="L. Burmester's theory of four poses, derived here from the design equation",
        notation=[
            (sp.Tuple(row[0], sp.Symbol("..."), row[6]), ("one pose's row less the first pose's",)),
            (sp.Tuple(d1, d2, c, s), ("a pose",)),
            (sp.Tuple(*_OTHER_POSE), ("another pose",)),
        ],
        steps=[
            Step(
                (
                    "Subtracting the first pose's row from the other three removes ",
                    P[7],
                    ", and with it the crank's length. Three equations of this form remain.",
                ),
                [equation(sp.collect(_bilinear(row), row))],
                Identity(
                    ("the equation is of the first degree in each pivot",),
                    [
                        sp.Integer(sp.Poly(_bilinear(row), *pivot).total_degree() - 1)
                        for pivot, _ in curves.values()
                    ],
                ),
            ),
            *(_curve_step(name.replace("_", "-"), *pivots) for name, pivots in curves.items()),
            Step(
                (
                    "The pole of two poses is the body point that has the same place in both. It"
                    " exists when their orientations differ.",
                ),
                definitions(pole, pole.values()),
                Identity(("both poses carry this point to one place",), gap.xreplace(pole)),
            ),
        ],
        expressions={f"{name}_curve": _cubic(*pivots).as_expr() for name, pivots in curves.items()},
        kernels=[
            *(
                Kernel(
                    f"{name}_cubic",
                    "Coefficients of x^3, x^2 y, x y^2, y^3, x^2, x y, y^2, x, y and 1.",
                    list(zip(("first", "second", "third"), _ROWS, strict=True)),
                    _coefficients(_cubic(*pivots)),
                )
                for name, pivots in curves.items()
            ),
            Kernel(
                "pole",
                "Numerator and denominator of each body coordinate of the pole of two poses.",
                [("first", POSE), ("second", _OTHER_POSE)],
                [sp.fraction(value) for value in pole.values()],
            ),
        ],
    )
