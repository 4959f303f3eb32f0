"""Ge et al.'s G-manifold, and the proof that it is the design equation in other coordinates."""

from functools import cache
from typing import Any

import sympy as sp

from algsynth.symbolic.planar import (
    GE_ET_AL,
    POINT_TRANSFORM,
    POSE,
    P,
    at,
    d1,
    d2,
    definitions,
    named,
    phi,
)
from algsynth.symbolic.steps import Derivation, Identity, Kernel, Step, equation, reduce
from algsynth.symbolic.topics.design_equation import CONDITIONS, coordinates, position_row
from algsynth.symbolic.topics.quartic import quadrics

Z = Z1, Z2, Z3, Z4 = sp.symbols("Z_1:5", real=True)
q = sp.Matrix(sp.symbols("q_1:9", real=True))
_UNIT = (Z3**2 + Z4**2 - 1,)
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
def _pose_in_image_space() -> list[Any]:
    solution = sp.solve([Z1 - _TRANSLATION_PART[0], Z2 - _TRANSLATION_PART[1]], [d1, d2])
    turned = sp.expand((Z4 + sp.I * Z3) ** 2)
    origin = [sp.expand(sp.cancel(solution[d] * (Z3**2 + Z4**2))) for d in (d1, d2)]
    return [*origin, sp.re(turned), sp.im(turned)]


def _in_basis(expression: Any) -> Any:
    """The coefficients q of a function of the pose."""
    difference = reduce(at(expression, POSE, _pose_in_image_space()) - q.dot(_BASIS), _UNIT)
    (solution,) = sp.linsolve(sp.Poly(difference, *Z).coeffs(), list(q))
    return sp.Matrix(solution).applyfunc(sp.expand)


@cache
def derive() -> Derivation:
    pose = _pose_in_image_space()
    image = [*(part.xreplace(_HALF_ANGLE) for part in _TRANSLATION_PART), *_HALF_ANGLE.values()]
    manifolds = {dyad_type: _in_basis(condition) for dyad_type, condition in CONDITIONS.items()}
    q_of_p = _in_basis(position_row().dot(P))
    p_of_q = q_of_p.jacobian(P).inv() * q
    relations = [sp.expand(at(form, P, p_of_q)).primitive()[1] for form in quadrics()]
    wanted = (d1, d2, sp.cos(phi), sp.sin(phi))
    steps = [
        Step(
            (
                "The kinematic mapping sends a pose to a point of a projective space. Solved for"
                " the pose, it makes each entry of the point matrix a quadratic form.",
            ),
            [*definitions(Z, image), named("T", at(POINT_TRANSFORM, POSE, pose))],
            Identity(
                ("putting the image point into the matrix returns the pose",),
                [sp.simplify(at(p, Z, image) - w) for p, w in zip(pose, wanted, strict=True)],
            ),
        ),
        Step(
            (
                "With that matrix, the condition of each type of dyad is a quadric of one family,"
                " the G-manifolds. These are the coefficients for an RR dyad.",
            ),
            [equation(q.dot(_BASIS)), named("q", manifolds["RR"])],
            Identity(
                ("each of the four conditions equals its G-manifold where ", equation(_UNIT[0])),
                [at(CONDITIONS[t], POSE, pose) - manifolds[t].dot(_BASIS) for t in CONDITIONS],
                _UNIT,
            ),
        ),
        Step(
            (
                "The unified design equation is the same family: each coefficient is a constant"
                " multiple of one of the dyad's coordinates.",
            ),
            [named("q", q_of_p)],
            Identity(
                ("this change of coordinates turns one equation into the other, for every type",),
                [
                    at(position_row().dot(P), POSE, pose) - q_of_p.dot(_BASIS),
                    *(e for t in CONDITIONS for e in at(q_of_p, P, coordinates(t)) - manifolds[t]),
                ],
                _UNIT,
            ),
        ),
        Step(
            ("The two quadrics become the conditions for a G-manifold to belong to a dyad.",),
            list(map(equation, relations)),
            Identity(
                ("both hold for the G-manifolds of all four types",),
                [at(relation, q, manifolds[t]) for relation in relations for t in CONDITIONS],
            ),
        ),
    ]
    row = position_row().T * p_of_q.jacobian(q)
    scale = sp.lcm([sp.denom(entry) for entry in p_of_q])
    return Derivation(
        title="Kinematic mapping and G-manifolds",
        source=GE_ET_AL,
        notation=[
            (sp.Tuple(*Z), ("the image point of a pose",)),
            (sp.Tuple(q[0], sp.Symbol("..."), q[7]), ("the coefficients of a G-manifold",)),
        ],
        steps=steps,
        notes=[
            (
                "Ge et al. print the first two image coordinates in two ways, in Eqs. 3 and 31."
                " That of Eq. 31 is the one that yields their matrix, and is used here.",
            )
        ],
        expressions={"g_manifold": q.dot(_BASIS), "q": q_of_p, "relations": relations},
        kernels=[
            Kernel(
                "g_manifold_row",
                f"{scale} times the row of a pose in the coefficients q.",
                POSE,
                (scale * row).applyfunc(sp.expand),
            ),
            Kernel(
                "coordinates_from_g_manifold",
                "The coordinates P, up to scale.",
                [("coefficients", q)],
                scale * p_of_q,
            ),
        ],
    )
