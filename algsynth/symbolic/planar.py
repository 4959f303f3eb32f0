"""The symbols and transformation matrices that the derivations for planar motion share."""

from typing import Any

import sympy as sp

from algsynth.symbolic.steps import reduce

d1, d2, c, s, phi = sp.symbols("d_1 d_2 c s phi", real=True)
POSE = (d1, d2, c, s)
UNIT_CIRCLE = (c**2 + s**2 - 1,)

a1, a2, x1, x2, r, k = sp.symbols("a_1 a_2 x_1 x_2 r k", real=True)
GROUND_LINE = sp.Matrix(sp.symbols("L_1:4", real=True))
BODY_LINE = sp.Matrix(sp.symbols("l_1:4", real=True))
FIXED = sp.Matrix([a1, a2, 1])
MOVING = sp.Matrix([x1, x2, 1])

A = sp.Matrix(sp.symbols("A_1:9", real=True))
P = sp.Matrix(sp.symbols("P_1:9", real=True))
Q = sp.Matrix(sp.symbols("Q_1:9", real=True))

POINT_TRANSFORM = sp.Matrix([[c, -s, d1], [s, c, d2], [0, 0, 1]])
# The determinant is 1, so the inverse is the adjugate.
LINE_TRANSFORM = POINT_TRANSFORM.adjugate().T.applyfunc(lambda entry: reduce(entry, UNIT_CIRCLE))

DENG_PURWAR = (
    "X. Deng and A. Purwar, A Matrix-Based Approach to Unified Synthesis of Planar Four-Bar"
    " Mechanisms for Motion Generation With Position, Velocity, and Acceleration Constraints"
    " (2024), doi:10.1115/1.4066661"
)
GE_ET_AL = "Ge, Purwar, Zhao and Deshpande (2017), on fitting a pencil of G-manifolds"


def named(name: str, matrix: Any) -> Any:
    """The equation that gives a matrix its name."""
    return sp.Eq(sp.MatrixSymbol(name, *matrix.shape), sp.ImmutableMatrix(matrix), evaluate=False)


def definitions(symbols: Any, values: Any) -> list[Any]:
    return [sp.Eq(name, value, evaluate=False) for name, value in zip(symbols, values, strict=True)]


def at(expression: Any, symbols: Any, values: Any) -> Any:
    """Simultaneous substitution."""
    return expression.xreplace(dict(zip(symbols, map(sp.sympify, values), strict=True)))


def coefficients_in(target: Any, basis: Any, variables: Any) -> Any:
    """The weights, free of `variables`, with which the entries of `basis` add up to `target`."""
    weights = sp.symbols(f"w0:{len(basis)}", cls=sp.Dummy)
    difference = target - sum(w * entry for w, entry in zip(weights, basis, strict=True))
    conditions = sp.Poly(reduce(difference, UNIT_CIRCLE), *variables).coeffs()
    (solution,) = sp.linsolve(conditions, weights)
    return sp.Matrix(solution).applyfunc(sp.expand)


def polar(quadratic: Any) -> Any:
    """The symmetric bilinear form in P and Q that is twice `quadratic` where they are equal."""
    return sp.expand(sp.Matrix([quadratic]).jacobian(P).dot(Q))
