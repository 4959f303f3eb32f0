"""The one linear equation that a pose imposes on a dyad of any type."""

from functools import cache
from itertools import groupby

import sympy as sp

from algsynth.symbolic.expressions import at, coefficients_in, from_multiple, reduce
from algsynth.symbolic.planar import (
    BODY_LINE,
    DENG_PURWAR,
    DESIGN_EQUATION,
    FIXED,
    GROUND_LINE,
    LINE_TRANSFORM,
    MOVING,
    NOTATION,
    POINT_TRANSFORM,
    POSE,
    UNIT_CIRCLE,
    A,
    P,
    a1,
    a2,
    an,
    c,
    crank,
    d1,
    d2,
    k,
    notation,
    r,
    s,
    x1,
    x2,
)
from algsynth.symbolic.steps import (
    Derivation,
    Identity,
    Kernel,
    Reference,
    Step,
    Vanishes,
    equation,
    fraction_kernel,
    named,
)

L1, L2, L3 = GROUND_LINE
l1, l2, l3 = BODY_LINE
_ARM = crank(POINT_TRANSFORM)
_LINE_ON_GROUND = LINE_TRANSFORM * BODY_LINE
_T, _H = sp.symbols("T H")
_UNIFIED = equation(A.dot(P))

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
def coordinates(dyad_type: str) -> sp.Matrix:
    """P for a dyad of this type. For RR it is read off the expanded condition."""
    if dyad_type != "RR":
        return coefficients_in(CONDITIONS[dyad_type], position_row(), POSE)
    # These monomials fix only the order and scale of the coordinates, as Deng and Purwar's are.
    expanded = sp.Poly(reduce(CONDITIONS["RR"], UNIT_CIRCLE), *POSE)
    monomials = (-(d1**2), -c * d1, s * d1, d1, d2, s, c, sp.Integer(1))
    signed = (monomial.as_coeff_Mul() for monomial in monomials)
    return sp.Matrix([sign * expanded.coeff_monomial(monomial) for sign, monomial in signed])


@cache
def position_row() -> sp.Matrix:
    return coefficients_in(CONDITIONS["RR"], coordinates("RR"), DIMENSIONS["RR"], UNIT_CIRCLE)


@cache
def dimensions(dyad_type: str) -> dict[sp.Expr, sp.Expr]:
    """A dyad's dimensions as rational functions of any multiple of its P."""
    own, read = coordinates(dyad_type), _read(dyad_type)
    if dyad_type == "RR":
        return from_multiple(P[read, 0], own[read, 0], [a1, a2, x1, x2, r**2])
    # A line's own scale takes up the factor.
    (solution,) = sp.solve(list((P - own)[read, 0]), DIMENSIONS[dyad_type], dict=True)
    return {name: sp.factor(solution[name]) for name in DIMENSIONS[dyad_type]}


def zeros(dyad_type: str) -> list[sp.Symbol]:
    """The coordinates that vanish for this type."""
    return [p for p, entry in zip(P, coordinates(dyad_type), strict=True) if entry == 0]


def _read(dyad_type: str) -> list[int]:
    """The coordinates from which the dimensions are read. For a crank the other two follow."""
    left_out = P[5:7] if dyad_type == "RR" else zeros(dyad_type)
    return [index for index, p in enumerate(P) if p not in left_out]


def _coordinates_kernel(dyad_type: str) -> Kernel:
    return Kernel(
        f"{dyad_type.lower()}_coordinates",
        f"The coordinates P of {an(dyad_type)}.",
        DIMENSIONS[dyad_type],
        coordinates(dyad_type),
        lambda own: position_row().dot(own) - CONDITIONS[dyad_type],
        UNIT_CIRCLE,
    )


def _row_kernels() -> list[Kernel]:
    row = position_row()
    scaling = d1 * row.diff(d1) + d2 * row.diff(d2)
    return [
        Kernel(
            "position_row",
            "The row A of one pose.",
            POSE,
            row,
            lambda found: found.dot(coordinates("RR")) - CONDITIONS["RR"],
            UNIT_CIRCLE,
        ),
        Kernel(
            "row_powers",
            "The power of length in each entry of the row.",
            [],
            sp.Matrix([sp.total_degree(entry, d1, d2) for entry in row]),
            lambda powers: powers.multiply_elementwise(row) - scaling,
        ),
    ]


def _dimensions_kernel(dyad_type: str) -> Kernel:
    found, own = dimensions(dyad_type), coordinates(dyad_type)
    scale = P[0] if dyad_type == "RR" else 1
    return fraction_kernel(
        f"{dyad_type.lower()}_dimensions",
        f"Numerator and denominator of {', '.join(map(str, found))}.",
        [("point", P)],
        found.values(),
        lambda values: (scale * at(own, found, values) - P)[_read(dyad_type), 0],
    )


def _condition_step(dyad_type: str, reasoning: str) -> Step:
    condition, own = equation(CONDITIONS[dyad_type]), coordinates(dyad_type)
    *others, last = zeros(dyad_type)
    vanishing = [part for p in others for part in (p, ", ")][:-1]
    return Step(
        (reasoning, " The same row serves, and ", *vanishing, " and ", last, " vanish."),
        [condition, named(f"P_{dyad_type}", own.T)],
        Identity(
            ("with these coordinates ", Reference(_UNIFIED), " expands to ", Reference(condition)),
            [CONDITIONS[dyad_type] - position_row().dot(own)],
            UNIT_CIRCLE,
        ),
        heading="Sliding joints" if dyad_type == "PR" else "",
        kernels=[_coordinates_kernel(dyad_type)] if dyad_type in DIMENSIONS else [],
    )


def _crank_step() -> Step:
    condition = equation(CONDITIONS["RR"])
    return Step(
        (
            "An RR dyad keeps its moving pivot at the distance ",
            r,
            " from its fixed pivot, which is ",
            Reference(condition),
            ". Expanded, this separates into the eight products of ",
            Reference(_UNIFIED),
            ", each of a function of the pose and a function of the dyad. That is the unified"
            " design equation: a pose gives one row, and the unknowns enter linearly.",
        ),
        [condition, _UNIFIED, named("A", position_row().T), named("P_RR", coordinates("RR").T)],
        Identity(
            (
                "the left sides of ",
                Reference(condition),
                " and ",
                Reference(_UNIFIED),
                " are equal, given that ",
                equation(UNIT_CIRCLE[0] + 1, 1),
            ),
            [CONDITIONS["RR"] - position_row().dot(coordinates("RR"))],
            UNIT_CIRCLE,
        ),
        heading="The crank",
        kernels=[*_row_kernels(), _coordinates_kernel("RR")],
    )


def _inverse_step(dyad_type: str, *reasoning: str | sp.Basic) -> Step:
    found = dimensions(dyad_type)
    return Step(
        reasoning,
        [equation(_grouped(names), _grouped([found[n] for n in names])) for names in _parts(found)],
        Identity(
            f"putting in the coordinates of {an(dyad_type)} returns its dimensions",
            [Vanishes([value - name for name, value in found.items()], P, coordinates(dyad_type))],
        ),
        heading="From coordinates back to dimensions" if dyad_type == "RR" else "",
        kernels=[_dimensions_kernel(dyad_type)],
    )


def _grouped(values: list[sp.Expr]) -> sp.Basic:
    return values[0] if len(values) == 1 else sp.Tuple(*values)


def _parts(found: dict[sp.Expr, sp.Expr]) -> list[list[sp.Expr]]:
    """The dimensions, grouped into pivots, line and length."""
    return [list(part) for _, part in groupby(found, key=lambda name: str(name)[0])]


@cache
def derive() -> Derivation:
    steps = [
        Step(
            "A pose carries the points of the body to the ground by one matrix, and its lines"
            " by the inverse transpose, so that a point on a line stays on it.",
            [named("T", POINT_TRANSFORM), named("H", LINE_TRANSFORM)],
            Identity(
                (
                    "the transpose of ",
                    _H,
                    " is the inverse of ",
                    _T,
                    ", so a point stays on a line",
                ),
                [
                    LINE_TRANSFORM.T * POINT_TRANSFORM - sp.eye(3),
                    _LINE_ON_GROUND.dot(POINT_TRANSFORM * MOVING) - BODY_LINE.dot(MOVING),
                ],
                UNIT_CIRCLE,
            ),
            heading="Points and lines",
        ),
        _crank_step(),
        _condition_step("PR", "A PR dyad keeps its moving pivot on a ground line."),
        _condition_step("RP", "An RP dyad keeps a line of the body on its fixed pivot."),
        _condition_step("PP", "A PP dyad keeps the angle between a body line and a ground line."),
        _inverse_step(
            "RR",
            "The design equation is homogeneous, so a solution is known only up to a factor. Its"
            " pattern of zeros gives its type, and ratios give its dimensions. Where ",
            sp.Ne(P[0], 0),
            " it is an RR dyad.",
        ),
        _inverse_step("PR", "For a PR dyad the line is read off, and the pivot is solved for."),
        _inverse_step("RP", "An RP dyad is its inversion, with ground and body exchanged."),
    ]
    return Derivation(
        title="The unified design equation",
        abstract=(
            "A planar four-bar is two dyads, each of type RR, PR, RP or PP. For all four types, the"
            " condition that a dyad meets a pose is one linear equation ",
            DESIGN_EQUATION,
            " with the same row. So type and dimensions are found together, from one null space.",
        ),
        source=DENG_PURWAR,
        notation=[
            *notation(*NOTATION),
            (sp.Tuple(_T, _H), ("the matrices that carry points and lines from body to ground",)),
        ],
        steps=steps,
        notes=[
            (
                "Deng and Purwar's Eq. 29 gives the last coordinate of an RP dyad's line as ",
                2 * P[7],
                ". With their own Eq. 28 it is ",
                dimensions("RP")[l3],
                ", as here. The factor 2 puts the line of their Example 6.1 off its pivot.",
            )
        ],
        expressions={"A": position_row(), **{f"P_{t}": coordinates(t) for t in CONDITIONS}},
    )
