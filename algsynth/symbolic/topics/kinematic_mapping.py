"""Ge et al.'s G-manifold, which is the design equation in other coordinates."""

from functools import cache

import sympy as sp

from algsynth.symbolic.expressions import at, coefficients_in
from algsynth.symbolic.matrices import (
    cos_sin,
    displacement,
    planar_rotation,
    translation,
    turned,
    unit_circle,
    vector,
)
from algsynth.symbolic.planar import (
    DESIGN_EQUATION,
    GE_ET_AL,
    NOTATION,
    POSE,
    P,
    d1,
    d2,
    notation,
    phi,
)
from algsynth.symbolic.steps import (
    Derivation,
    Identity,
    Kernel,
    Reference,
    Step,
    Vanishes,
    elided,
    equation,
    in_order,
    named,
)
from algsynth.symbolic.topics.design_equation import CONDITIONS, coordinates, position_row
from algsynth.symbolic.topics.quartic import quadrics

Z = Z1, Z2, Z3, Z4 = sp.symbols("Z_1:5", real=True)
q = vector("q", 8)
_UNIT = (unit_circle(Z4, Z3),)
_LAST_ROW = sp.Matrix([[0, 0, Z3**2 + Z4**2]])
_HALF_ANGLE = {Z3: sp.sin(phi / 2), Z4: sp.cos(phi / 2)}
# The definition of the mapping, and Ge et al.'s choice of basis for the quadrics that occur.
_TRANSLATION_PART = [(d1 * Z3 - d2 * Z4) / 2, (d1 * Z4 + d2 * Z3) / 2]
_BASIS = sp.Matrix(
    [
        Z1**2 + Z2**2,
        Z1 * Z3 - Z2 * Z4,
        Z2 * Z3 + Z1 * Z4,
        Z1 * Z3 + Z2 * Z4,
        Z2 * Z3 - Z1 * Z4,
        Z3 * Z4,
        Z3**2 - Z4**2,
        Z3**2 + Z4**2,
    ]
)


@cache
def _pose_in_image_space() -> list[sp.Expr]:
    solution = sp.solve([Z1 - _TRANSLATION_PART[0], Z2 - _TRANSLATION_PART[1]], [d1, d2])
    origin = [sp.expand(sp.cancel(solution[d] * (Z3**2 + Z4**2))) for d in (d1, d2)]
    return [*origin, *turned((Z4, Z3), Z4, Z3)]


def _in_basis(expression: sp.Expr) -> sp.Matrix:
    """The coefficients q of a function of the pose."""
    return coefficients_in(at(expression, POSE, _pose_in_image_space()), _BASIS, Z, _UNIT)


def _kernels(q_of_p: sp.Matrix, p_of_q: sp.Matrix) -> list[Kernel]:
    scale = sp.lcm([sp.denom(entry) for entry in p_of_q])
    return [
        Kernel(
            "g_manifold_row",
            f"{scale} times the row of a pose in the coefficients q.",
            POSE,
            (scale * position_row().T * p_of_q.jacobian(q)).expand(),
            lambda row: row.dot(q_of_p) - scale * position_row().dot(P),
        ),
        Kernel(
            "coordinates_from_g_manifold",
            "The coordinates P, up to scale.",
            [("coefficients", q)],
            scale * p_of_q,
            lambda found: at(q_of_p, P, found) - scale * q,
        ),
    ]


@cache
def derive() -> Derivation:
    pose = _pose_in_image_space()
    image = [*(part.xreplace(_HALF_ANGLE) for part in _TRANSLATION_PART), *_HALF_ANGLE.values()]
    manifolds = {dyad_type: _in_basis(condition) for dyad_type, condition in CONDITIONS.items()}
    q_of_p = _in_basis(position_row().dot(P))
    p_of_q = q_of_p.jacobian(P).inv() * q
    relations = [sp.expand(at(form, P, p_of_q)).primitive()[1] for form in quadrics()]
    half_turned = planar_rotation(*cos_sin(phi / 2))
    matrix = displacement(*pose)[:2, :].col_join(_LAST_ROW)
    manifold = equation(in_order(q.multiply_elementwise(_BASIS)))
    steps = [
        Step(
            "The kinematic mapping sends a pose to a point of a projective space of dimension"
            " three, the image space. Solved for the pose, it makes each entry of the matrix"
            " that carries points from body to ground a quadratic form.",
            [
                equation(sp.Tuple(*Z), sp.Tuple(*map(sp.together, image))),
                named("T", matrix),
            ],
            Identity(
                "at the image point this is the matrix of the pose",
                at(matrix, Z, image) - translation(d1, d2) * half_turned**2,
                [unit_circle(*cos_sin(phi / 2))],
            ),
            heading="The image space",
        ),
        Step(
            (
                "With that matrix, the poses that a dyad allows form a quadric surface. For every"
                " type it belongs to the family ",
                Reference(manifold),
                ", the G-manifolds, with the coefficients below. A four-bar's motion is the curve"
                " in which the surfaces of its two dyads meet.",
            ),
            [manifold, *(named(f"q_{t}", manifolds[t].T) for t in CONDITIONS)],
            Identity(
                (
                    "each type's geometric condition equals its G-manifold, given that ",
                    equation(_LAST_ROW[2], 1),
                ),
                [at(CONDITIONS[t], POSE, pose) - manifolds[t].dot(_BASIS) for t in CONDITIONS],
                _UNIT,
            ),
            heading="G-manifolds",
        ),
        Step(
            (
                "The unified design equation ",
                DESIGN_EQUATION,
                " is the same family, for each coefficient is a constant multiple of one of the"
                " dyad's coordinates. The two methods have the same exact solutions. In a least"
                " squares fit they differ, since they weight the eight unknowns differently.",
            ),
            [named("q", q_of_p.T)],
            Identity(
                "this change of coordinates turns one equation into the other, for every type",
                [
                    at(position_row().dot(P), POSE, pose) - q_of_p.dot(_BASIS),
                    *(Vanishes(q_of_p - manifolds[t], P, coordinates(t)) for t in CONDITIONS),
                ],
                _UNIT,
            ),
            heading="The link to the design equation",
            kernels=_kernels(q_of_p, p_of_q),
        ),
        Step(
            "The two quadrics on which all dyads lie become the conditions for a G-manifold to"
            " belong to a dyad.",
            [equation(sp.expand(sp.factor(form).as_coeff_Mul()[1])) for form in relations],
            Identity(
                "both hold for the G-manifolds of all four types",
                [Vanishes(relations, q, manifolds[t]) for t in CONDITIONS],
            ),
        ),
    ]
    return Derivation(
        title="Kinematic mapping and G-manifolds",
        abstract=(
            "Kinematic mapping turns a pose into a point, a motion into a curve, and a dyad into a"
            " quadric surface. Synthesis is then the fitting of such surfaces to points. This page"
            " derives them, and shows that they are the unified design equation in other"
            " coordinates.",
        ),
        source=GE_ET_AL,
        notation=[
            *notation(*NOTATION),
            (sp.Tuple(*Z), ("the image point of a pose",)),
            (elided(q), ("the coefficients of a G-manifold",)),
        ],
        steps=steps,
        notes=[
            (
                "Ge et al. print the first two image coordinates in two ways, in Eqs. 3 and 31."
                " That of Eq. 31 is the one that yields their matrix, and is used here.",
            )
        ],
        expressions={"g_manifold": q.dot(_BASIS), "q": q_of_p, "relations": relations},
    )
