"""Velocity and acceleration rows, as time derivatives of the position row."""

from functools import cache

import sympy as sp

from algsynth.symbolic.expressions import at, reduce
from algsynth.symbolic.matrices import cos_sin, pose_of, turned, velocity_matrix
from algsynth.symbolic.planar import (
    DENG_PURWAR,
    DESIGN_EQUATION,
    POINT_TRANSFORM,
    POSE,
    UNIT_CIRCLE,
    P,
    c,
    d1,
    d2,
    notation,
    phi,
    s,
)
from algsynth.symbolic.steps import Derivation, Identity, Kernel, Step, Vanishes, equation, named
from algsynth.symbolic.topics.design_equation import CONDITIONS, coordinates, position_row

VELOCITY = sp.symbols("v_1 v_2 omega", real=True)
ACCELERATION = sp.symbols("g_1 g_2 alpha", real=True)
_TIME = sp.Symbol("t", real=True)


def _rates() -> dict[sp.Symbol, sp.Expr]:
    v1, v2, omega = VELOCITY
    rates = {d1: v1, d2: v2, c: -omega * s, s: omega * c}
    return rates | dict(zip(VELOCITY, ACCELERATION, strict=True))


def _chain_rule(expression: sp.Expr) -> sp.Expr:
    return sp.expand(sum(sp.diff(expression, name) * rate for name, rate in _rates().items()))


def _along_a_motion(condition: sp.Expr | sp.Matrix, order: int) -> sp.Expr | sp.Matrix:
    """The derivative in time on an explicit motion: a check that shares no chain rule."""
    x, y, turn = (v * _TIME + g * _TIME**2 / 2 for v, g in zip(VELOCITY, ACCELERATION, strict=True))
    cos, sin = turned(cos_sin(turn), c, s)
    return sp.diff(at(condition, POSE, (d1 + x, d2 + y, cos, sin)), _TIME, order)


def _pose_step() -> Step:
    dotted = [sp.Symbol(rf"\dot{{{name.name[0]}}}{name.name[1:]}") for name in POSE]
    rates = [_rates()[name] for name in POSE]
    return Step(
        "The row depends on time only through the pose. These are the rates of its four"
        " numbers, from which the chain rule gives the rest.",
        [equation(sp.Tuple(*dotted), sp.Tuple(*rates))],
        Identity(
            "these are the derivatives along a motion with the given velocity",
            [Vanishes(_along_a_motion(sp.Matrix(POSE), 1) - sp.Matrix(rates), [_TIME], [0])],
        ),
        heading="Velocity",
        kernels=[
            Kernel(
                "pose_rate",
                "The rates of a pose's four numbers.",
                (c, s, *VELOCITY),
                sp.Matrix(rates),
                lambda found: _along_a_motion(sp.Matrix(POSE), 1).subs(_TIME, 0) - found,
            )
        ],
    )


def _row_step(reasoning: str, row: sp.Matrix, order: int) -> Step:
    name, which = ("Adot", "first") if order == 1 else ("Addot", "second")
    kind, what = ("velocity", "a velocity") if order == 1 else ("acceleration", "an acceleration")
    derivatives = {t: _along_a_motion(CONDITIONS[t], order).subs(_TIME, 0) for t in CONDITIONS}

    def claim(found: sp.Matrix) -> list[sp.Expr]:
        return [derivative - found.dot(coordinates(t)) for t, derivative in derivatives.items()]

    symbols = POSE + VELOCITY + (ACCELERATION if order == 2 else ())
    return Step(
        (
            reasoning,
            equation(sp.Symbol(name) * sp.Symbol("P")),
            ". Written as a column, its row is",
        ),
        [named(name, row.applyfunc(lambda entry: sp.collect(entry, [c, s])))],
        Identity(
            f"for each of the four types of dyad, this row gives the {which} derivative of the"
            " dyad's own geometric condition, taken along an explicit motion",
            claim(row),
            UNIT_CIRCLE,
        ),
        heading="Acceleration" if order == 2 else "",
        kernels=[Kernel(f"{kind}_row", f"The row of {what}.", symbols, row, claim, UNIT_CIRCLE)],
    )


def _joint_step(velocity_row: sp.Matrix, acceleration_row: sp.Matrix) -> Step:
    t, w, omega = sp.Symbol("t", real=True), sp.Symbol("w", real=True), VELOCITY[2]
    twist = sp.Matrix([omega, *sp.symbols("u_1 u_2", real=True)])
    generator = velocity_matrix(twist)
    behind = sp.eye(3) - t * generator
    further = behind.adjugate() * (sp.eye(3) + t * generator)
    first, second = (pose_of(POINT_TRANSFORM * generator**order)[:2] for order in (1, 2))
    rates = VELOCITY + ACCELERATION, (*first, omega, *second, 0)
    rows = (acceleration_row, velocity_row)
    terms = sp.Matrix([reduce(at(2 * row.dot(P), *rates), UNIT_CIRCLE) for row in rows])
    terms = terms.applyfunc(lambda entry: sp.horner(entry, *twist, c, s))

    def claim(found: sp.Matrix) -> list[sp.Expr]:
        value, moved = position_row().dot(P), pose_of(POINT_TRANSFORM * further)
        change = sp.expand(w**2 * (at(value, POSE, [entry / w for entry in moved]) - value))
        return [at(change - w * (found[0] * t**2 + found[1] * t), [w], [behind.det()])]

    return Step(
        (
            "Position analysis moves the body at one pin or slide until a dyad is met. Let the"
            " joint's twist in the body frame be ",
            sp.Tuple(*twist),
            ", with the matrix ",
            sp.Symbol("G"),
            ". Its Cayley transform, with the parameter ",
            t,
            ", is a turn whose half has the tangent ",
            omega * t,
            ", or a slide by ",
            2 * t,
            ". The change that this makes in the design equation, times ",
            sp.expand(behind.det()),
            ", is ",
            sp.Symbol("K_1") * t**2 + sp.Symbol("K_2") * t,
            ". The coefficients are twice the equations of acceleration and velocity for that"
            " twist, whose matrix is",
        ),
        [named("G", generator)],
        Identity(
            "this is the change in the equation under the product of the two matrices",
            claim(terms),
            UNIT_CIRCLE,
        ),
        heading="Moving at one joint",
        kernels=[
            Kernel(
                "joint_quadratic",
                "The coefficients of t**2 and t in the equation's change, times 1 + (omega*t)**2.",
                [*POSE, ("twist", twist), ("equation", P)],
                terms,
                claim,
                UNIT_CIRCLE,
            )
        ],
    )


@cache
def derive() -> Derivation:
    velocity_row = position_row().applyfunc(_chain_rule)
    acceleration_row = velocity_row.applyfunc(_chain_rule)
    return Derivation(
        title="Velocity and acceleration",
        abstract=(
            "A dyad meets the unified design equation ",
            DESIGN_EQUATION,
            " at every instant of its motion. So a prescribed velocity or acceleration adds one"
            " more linear equation in the same unknowns, and counts as one of the five conditions"
            " that fix a dyad.",
        ),
        source=DENG_PURWAR,
        notation=[
            *notation("pose", "angle", "A", "P"),
            (
                sp.Tuple(*VELOCITY),
                ("the rates of ", sp.Tuple(d1, d2, phi), ", the last in radians"),
            ),
            (sp.Tuple(*ACCELERATION), ("the rates of ", sp.Tuple(*VELOCITY))),
        ],
        steps=[
            _pose_step(),
            _row_step(
                "A dyad's coordinates do not change as the body moves. So a velocity gives the"
                " equation ",
                velocity_row,
                1,
            ),
            _row_step(
                "Differentiating again brings in the velocity as well, which is why an acceleration"
                " needs a velocity at the same pose. The equation is ",
                acceleration_row,
                2,
            ),
            _joint_step(velocity_row, acceleration_row),
        ],
        notes=[
            (
                "Deng and Purwar's rows for RR and PR dyads (Eqs. 23 and 24) are these times ",
                -sp.S.Half,
                ", and they give separate rows for RP and PP dyads (Eqs. 32 and 33). One pair of"
                " rows serves all four types.",
            ),
            (
                "Their Eq. 33 has a factor ",
                sp.S.Half,
                " in the second and third entries, but not in the sixth and seventh. The four must"
                " share one scale.",
            ),
        ],
        expressions={"velocity_row": velocity_row, "acceleration_row": acceleration_row},
    )
