"""The one linear equation that a pose imposes on a dyad of any type."""

from functools import cache
from typing import Any

import sympy as sp

from algsynth.symbolic.planar import (
    BODY_LINE,
    DENG_PURWAR,
    FIXED,
    GROUND_LINE,
    LINE_TRANSFORM,
    MOVING,
    POINT_TRANSFORM,
    POSE,
    UNIT_CIRCLE,
    A,
    P,
    a1,
    a2,
    at,
    c,
    coefficients_in,
    d1,
    d2,
    definitions,
    k,
    named,
    phi,
    r,
    s,
    x1,
    x2,
)
from algsynth.symbolic.steps import Derivation, Identity, Kernel, Step, equation, reduce

L1, L2, L3 = GROUND_LINE
l1, l2, l3 = BODY_LINE
_ARM = POINT_TRANSFORM * MOVING - FIXED
_LINE_ON_GROUND = LINE_TRANSFORM * BODY_LINE

CONDITIONS = {
    "RR": r**2 - _ARM.dot(_ARM),
    "PR": GROUND_LINE.dot(POINT_TRANSFORM * MOVING),
    "RP": FIXED.dot(_LINE_ON_GROUND),
    "PP": L1 * _LINE_ON_GROUND[0] + L2 * _LINE_ON_GROUND[1] - k,
}
DIMENSIONS = {
    "RR": (a1, a2, x1, x2, r),
    "PR": (x1, x2, L1, L2, L3),
    "RP": (a1, a2, l1, l2, l3),
}


@cache
def coordinates(dyad_type: str) -> Any:
    """P for a dyad of this type. For RR it is read off the expanded condition."""
    if dyad_type != "RR":
        return coefficients_in(CONDITIONS[dyad_type], position_row(), POSE)
    # These monomials fix only the order and scale of the coordinates, as Deng and Purwar's are.
    expanded = sp.Poly(reduce(CONDITIONS["RR"], UNIT_CIRCLE), *POSE)
    monomials = (-(d1**2), -c * d1, s * d1, d1, d2, s, c, sp.Integer(1))
    signed = (monomial.as_coeff_Mul() for monomial in monomials)
    return sp.Matrix([sign * expanded.coeff_monomial(monomial) for sign, monomial in signed])


@cache
def position_row() -> Any:
    return coefficients_in(CONDITIONS["RR"], coordinates("RR"), DIMENSIONS["RR"])


@cache
def dimensions(dyad_type: str) -> dict[Any, Any]:
    """A dyad's dimensions as rational functions of any multiple of its P."""
    scale, square = sp.Dummy(), sp.Dummy()
    own = coordinates(dyad_type).subs(r**2, square)
    if dyad_type == "RR":
        unknowns, equations = (
            [a1, a2, x1, x2, square, scale],
            (P - scale * own)[[0, 1, 2, 3, 4, 7], 0],
        )
    else:
        unknowns = list(DIMENSIONS[dyad_type])
        equations = [p - entry for p, entry in zip(P, own, strict=True) if entry != 0]
    (solution,) = sp.solve(list(equations), unknowns, dict=True)
    wanted = [unknown for unknown in unknowns if unknown is not scale]
    return {(r**2 if u is square else u): sp.factor(solution[u]) for u in wanted}


def _matches(dyad_type: str) -> Identity:
    return Identity(
        ("the condition, less ", A.dot(P), ", expands to zero"),
        [CONDITIONS[dyad_type] - position_row().dot(coordinates(dyad_type))],
        UNIT_CIRCLE,
    )


def _type_step(dyad_type: str, reasoning: str) -> Step:
    shown = [equation(CONDITIONS[dyad_type]), named("P", coordinates(dyad_type))]
    return Step((reasoning,), shown, _matches(dyad_type))


def _inverse_step(dyad_type: str, reasoning: tuple[Any, ...]) -> Step:
    found = dimensions(dyad_type)
    return Step(
        reasoning,
        definitions(found, found.values()),
        Identity(
            (f"putting in the coordinates of a {dyad_type} dyad returns its dimensions",),
            [at(value, P, coordinates(dyad_type)) - name for name, value in found.items()],
        ),
    )


def _fractions(dyad_type: str) -> list[Any]:
    return [sp.fraction(value) for value in dimensions(dyad_type).values()]


@cache
def derive() -> Derivation:
    steps = [
        Step(
            (
                "A pose carries the points of the body to the ground by one matrix, and its lines"
                " by the inverse transpose, so that a point on a line stays on it.",
            ),
            [named("T", POINT_TRANSFORM), named("H", LINE_TRANSFORM)],
            Identity(
                ("the transpose of one matrix is the inverse of the other",),
                LINE_TRANSFORM.T * POINT_TRANSFORM - sp.eye(3),
                UNIT_CIRCLE,
            ),
        ),
        Step(
            (
                "An RR dyad keeps its moving pivot at the distance ",
                r,
                " from its fixed pivot. Expanded, this condition separates into eight products,"
                " each of a function of the pose and a function of the dyad.",
            ),
            [
                equation(CONDITIONS["RR"]),
                equation(A.dot(P)),
                named("A", position_row()),
                named("P", coordinates("RR")),
            ],
            _matches("RR"),
        ),
        _type_step(
            "PR",
            "A PR dyad keeps its moving pivot on a ground line. The same row serves, and the"
            " first three coordinates vanish.",
        ),
        _type_step(
            "RP",
            "An RP dyad keeps a line of the body on its fixed pivot. Now the first, fourth and"
            " fifth coordinates vanish.",
        ),
        _type_step(
            "PP",
            "A PP dyad keeps the angle between a body line and a ground line, and the first five"
            " coordinates vanish. So the pattern of zeros gives the type.",
        ),
        _inverse_step("RR", ("Where ", sp.Ne(P[0], 0), " the dyad is an RR, of these dimensions.")),
        _inverse_step("PR", ("A PR dyad's line can be read off, and its pivot solved for.",)),
        _inverse_step("RP", ("The same holds for an RP dyad.",)),
    ]
    return Derivation(
        title="The unified design equation",
        source=DENG_PURWAR,
        notation=[
            (sp.Tuple(d1, d2), ("the origin of the body frame, on the ground",)),
            (sp.Tuple(c, s), ("the cosine and sine of the body's angle ", phi)),
            (sp.Tuple(a1, a2), ("the fixed pivot, in the ground frame",)),
            (sp.Tuple(x1, x2), ("the moving pivot, in the body frame",)),
            (r, ("the length of the crank",)),
            (sp.Tuple(*GROUND_LINE), ("a line of the ground",)),
            (sp.Tuple(*BODY_LINE), ("a line of the body",)),
            (k, ("the scalar product of the normals of those two lines",)),
        ],
        steps=steps,
        notes=[
            (
                "Deng and Purwar's Eq. 29 gives the last coordinate of an RP dyad's line as ",
                2 * P[7],
                ". With their own Eq. 28 it is ",
                dimensions("RP")[l3],
                ".",
            )
        ],
        expressions={"A": position_row(), **{f"P_{t}": coordinates(t) for t in CONDITIONS}},
        kernels=[
            Kernel("position_row", "The row A of one pose.", POSE, position_row()),
            *(
                Kernel(
                    f"{dyad_type.lower()}_dimensions",
                    f"Numerator and denominator of {', '.join(map(str, dimensions(dyad_type)))}.",
                    [("point", P)],
                    _fractions(dyad_type),
                )
                for dyad_type in DIMENSIONS
            ),
            *(
                Kernel(
                    f"{dyad_type.lower()}_coordinates",
                    f"The coordinates P of a {dyad_type} dyad.",
                    symbols,
                    coordinates(dyad_type),
                )
                for dyad_type, symbols in DIMENSIONS.items()
            ),
        ],
    )
