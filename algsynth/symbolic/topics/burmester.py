"""The centre-point and circle-point cubics of four poses, and the poles."""

from functools import cache
from itertools import combinations

import sympy as sp

from algsynth.symbolic.expressions import Vector, at, coefficients
from algsynth.symbolic.matrices import carry, displacement, point, unit_circle
from algsynth.symbolic.planar import (
    DENG_PURWAR,
    DESIGN_EQUATION,
    FIXED,
    MOVING,
    POINT_TRANSFORM,
    POSE,
    UNIT_CIRCLE,
    A,
    P,
    a1,
    a2,
    notation,
    x1,
    x2,
)
from algsynth.symbolic.steps import (
    Degree,
    Derivation,
    Identity,
    Kernel,
    Reference,
    Step,
    Vanishes,
    definitions,
    elided,
    equation,
    fraction_kernel,
    in_order,
)
from algsynth.symbolic.topics.design_equation import coordinates, position_row

_ROWS = [sp.symbols(f"{letter}_1:8", real=True) for letter in "BCD"]
_OTHER_POSE = sp.symbols("e_1 e_2 c_2 s_2", real=True)
MONOMIAL_POWERS = [(total - j, j) for total in (3, 2, 1, 0) for j in range(total + 1)]


def _bilinear(row: Vector) -> sp.Expr:
    return sp.expand(sum(b * p for b, p in zip(row, coordinates("RR"), strict=False)))


def _linear_in(row: Vector, pivot: Vector) -> list[sp.Expr]:
    """An equation's coefficients of the two coordinates of one pivot, and its constant."""
    return list(coefficients(_bilinear(row), pivot, point(*pivot)))


@cache
def _cubic(kept: Vector, eliminated: Vector) -> sp.Poly:
    matrix = sp.Matrix([_linear_in(row, eliminated) for row in _ROWS])
    return sp.Poly(matrix.det(method="laplace"), *kept).primitive()[1]


def _coefficients(cubic: sp.Poly) -> list[sp.Expr]:
    return [cubic.coeff_monomial(powers) for powers in MONOMIAL_POWERS]


@cache
def _in_minors(kept: Vector, eliminated: Vector) -> tuple[sp.Poly, dict[sp.Symbol, sp.Expr]]:
    """The cubic in the minors of the three rows, by the Cauchy-Binet formula; and those minors."""
    weights = sp.Matrix(_linear_in(_ROWS[0], eliminated)).jacobian(_ROWS[0])
    cubic, minors = sp.Integer(0), {}
    for columns in map(list, combinations(range(weights.cols), 3)):
        if factor := weights[:, columns].det(method="laplace"):
            minor = sp.Symbol("m_" + "".join(str(column + 1) for column in columns))
            minors[minor] = sp.Matrix(_ROWS)[:, columns].det(method="laplace")
            cubic += minor * factor
    return sp.Poly(cubic, *kept).primitive()[1], minors


def _curve_step(name: str, kept: Vector, eliminated: Vector) -> Step:
    matrix = sp.ImmutableMatrix([_linear_in(row, eliminated) for row in _ROWS])
    cubic, minors = _in_minors(kept, eliminated)
    (x, y), weights = kept, _coefficients(cubic)
    lower = zip(weights[4:], MONOMIAL_POWERS[4:], strict=True)
    top = (x**2 + y**2) * sp.factor(weights[0] * x + weights[1] * y)
    curve = in_order([top, *(weight * x**i * y**j for weight, (i, j) in lower)])
    determinant, expanded = equation(sp.Determinant(matrix)), equation(curve)
    return Step(
        (
            "The three equations are linear in ",
            sp.Tuple(*eliminated),
            ", and have a common solution only where their determinant vanishes. Expanded in"
            f" minors, that is the {name} curve. Its terms of degree three have the factor ",
            x**2 + y**2,
            ", so it is a circular cubic.",
        ),
        [determinant, expanded],
        Identity(
            (
                "the rows of ",
                Reference(determinant),
                " restate the three equations, and up to a constant factor it expands to ",
                Reference(expanded),
            ),
            [
                matrix * sp.Matrix([*eliminated, 1]) - sp.Matrix(list(map(_bilinear, _ROWS))),
                curve.xreplace(minors) - _cubic(kept, eliminated).as_expr(),
            ],
        ),
        heading=f"The {name} curve",
        kernels=[
            Kernel(
                f"{name.replace('-', '_')}_cubic",
                "The coefficients, in the order of `cubic_powers`.",
                list(zip(("first", "second", "third"), _ROWS, strict=True)),
                _coefficients(_cubic(kept, eliminated)),
                lambda found: _monomials(x, y).dot(found) - curve.xreplace(minors),
            ),
            *([_powers_kernel(x, y)] if kept == (x1, x2) else []),
        ],
    )


def _monomials(x: sp.Symbol, y: sp.Symbol) -> sp.Matrix:
    return sp.Matrix([x**i * y**j for i, j in MONOMIAL_POWERS])


def _powers_kernel(x: sp.Symbol, y: sp.Symbol) -> Kernel:
    terms = _monomials(x, y)
    return Kernel(
        "cubic_powers",
        "The powers of x and y that each coefficient of a cubic multiplies.",
        [],
        MONOMIAL_POWERS,
        lambda powers: sp.diag(*terms) * sp.Matrix(powers) - terms.jacobian([x, y]) * sp.diag(x, y),
    )


def _bisector_kernel() -> Kernel:
    """The same equation for one point, with the origin at its first place."""
    chord = POSE[:2]
    row = at(position_row(), POSE, (*chord, 1, 0)) - at(position_row(), POSE, (0, 0, 1, 0))
    line = at(_bilinear(_ROWS[0]), (*_ROWS[0], x1, x2), (*row[:7], 0, 0))
    return Kernel(
        "bisector",
        "The line of the centres that are as far from the origin as from this point.",
        chord,
        coefficients(line, (a1, a2), FIXED),
        lambda found: (
            FIXED.dot(found) + (a1 - chord[0]) ** 2 + (a2 - chord[1]) ** 2 - a1**2 - a2**2
        ),
    )


def _gap() -> sp.Matrix:
    """How far apart the two poses put the moving pivot."""
    return carry(POINT_TRANSFORM - displacement(*_OTHER_POSE), (x1, x2))


def _pole(gap: sp.Matrix) -> dict[sp.Symbol, sp.Expr]:
    return {x: sp.together(value) for x, value in sp.solve(list(gap), [x1, x2]).items()}


def _pole_step() -> Step:
    changes = sp.symbols("delta_1 delta_2 delta_c delta_s", real=True)
    differences = [other - own for own, other in zip(POSE, _OTHER_POSE, strict=True)]
    pole = _pole(at(_gap(), _OTHER_POSE, [own + d for own, d in zip(POSE, changes, strict=True)]))
    in_body = {x: at(value, changes, differences) for x, value in pole.items()}
    in_ground = dict(zip((a1, a2), (POINT_TRANSFORM * MOVING).xreplace(in_body), strict=False))
    row = at(position_row(), POSE, _OTHER_POSE) - position_row()
    circles = [*UNIT_CIRCLE, unit_circle(*_OTHER_POSE[2:])]
    return Step(
        "The pole of two poses is the point of the body that has the same place in both. It"
        " exists when their orientations differ. A pivot put there cannot tell the two poses"
        " apart, so one equation is lost and the determinant vanishes. Each of the six poles"
        " therefore lies on the circle-point curve in the body, and on the centre-point curve"
        " in the ground.",
        [equation(sp.Tuple(*changes), sp.Tuple(*differences)), *definitions(pole, pole.values())],
        Identity(
            "both poses carry this point to one place, and with either pivot there the"
            " difference of their rows gives no equation",
            [
                _gap().xreplace(in_body),
                *(_bilinear(row[:7]).xreplace(place) for place in (in_body, in_ground)),
            ],
            circles,
        ),
        heading="The poles",
        kernels=[
            fraction_kernel(
                "pole",
                "Numerator and denominator of each body coordinate of the pole of two poses.",
                [("first", POSE), ("second", _OTHER_POSE)],
                _pole(_gap()).values(),
                lambda found: at(_gap(), (x1, x2), found),
            )
        ],
    )


@cache
def derive() -> Derivation:
    curves = {"circle_point": ((x1, x2), (a1, a2)), "centre_point": ((a1, a2), (x1, x2))}
    row = _ROWS[0]
    return Derivation(
        title="Burmester curves",
        abstract=(
            "Four poses leave a one-parameter family of cranks. Their moving pivots lie on one"
            " cubic curve of the body, and their fixed pivots on another of the ground. Both are"
            " derived here from the unified design equation ",
            DESIGN_EQUATION,
            ", so they also serve when a velocity or an acceleration takes the place of a pose.",
        ),
        source="the curves are those of L. Burmester's theory of four poses. The design equation"
        f" is from {DENG_PURWAR}",
        notation=[
            *notation("fixed", "moving", "A", "P"),
            *(
                (elided(symbols), (f"the row of the {which} pose, less that of the first",))
                for symbols, which in zip(_ROWS, ("second", "third", "fourth"), strict=True)
            ),
            (
                sp.Symbol("m_ijk"),
                ("the minor of those three rows on columns ", sp.Tuple(*sp.symbols("i j k"))),
            ),
            *notation("pose", "angle"),
            (sp.Tuple(*_OTHER_POSE), ("another pose",)),
        ],
        steps=[
            Step(
                (
                    "The last entry of every pose's row is 1. So subtracting the first row from the"
                    " other three removes ",
                    P[7],
                    ", and with it the crank's length. Three equations of this form remain.",
                ),
                [equation(sp.collect(_bilinear(row), row))],
                Identity(
                    "the last entry is 1, and this equation is of the first degree in each pivot",
                    [
                        Vanishes(A[7] - 1, A, position_row()),
                        *(Degree(_bilinear(row), pivot, 1) for pivot, _ in curves.values()),
                    ],
                ),
                heading="Removing the length",
                kernels=[_bisector_kernel()],
            ),
            *(_curve_step(name.replace("_", "-"), *pivots) for name, pivots in curves.items()),
            _pole_step(),
        ],
        expressions={f"{name}_curve": _cubic(*pivots).as_expr() for name, pivots in curves.items()},
    )
