"""Velocity and acceleration rows, as time derivatives of the position row."""

from functools import cache
from typing import Any

import sympy as sp

from algsynth.symbolic.planar import (
    DENG_PURWAR,
    DESIGN_EQUATION,
    POSE,
    UNIT_CIRCLE,
    at,
    c,
    d1,
    d2,
    named,
    notation,
    phi,
    s,
)
from algsynth.symbolic.steps import Derivation, Identity, Kernel, Step, equation
from algsynth.symbolic.topics.design_equation import CONDITIONS, coordinates, position_row

VELOCITY = sp.symbols("v_1 v_2 omega", real=True)
ACCELERATION = sp.symbols("g_1 g_2 alpha", real=True)
_TIME = sp.Symbol("t", real=True)


def _rates() -> dict[Any, Any]:
    v1, v2, omega = VELOCITY
    rates = {d1: v1, d2: v2, c: -omega * s, s: omega * c}
    return rates | dict(zip(VELOCITY, ACCELERATION, strict=True))


def _chain_rule(expression: Any) -> Any:
    return sp.expand(sum(sp.diff(expression, name) * rate for name, rate in _rates().items()))


def _along_a_motion(condition: Any, order: int) -> Any:
    """The derivative at time zero on an explicit motion: a check that shares no chain rule."""
    x, y, turn = (v * _TIME + g * _TIME**2 / 2 for v, g in zip(VELOCITY, ACCELERATION, strict=True))
    cos, sin = c * sp.cos(turn) - s * sp.sin(turn), s * sp.cos(turn) + c * sp.sin(turn)
    return sp.diff(at(condition, POSE, (d1 + x, d2 + y, cos, sin)), _TIME, order).subs(_TIME, 0)


def _pose_step() -> Step:
    dotted = [sp.Symbol(rf"\dot{{{name.name[0]}}}{name.name[1:]}") for name in POSE]
    rates = [_rates()[name] for name in POSE]
    return Step(
        (
            "The row depends on time only through the pose. These are the rates of its four"
            " numbers, from which the chain rule gives the rest.",
        ),
        [equation(sp.Tuple(*dotted), sp.Tuple(*rates))],
        Identity(
            ("these are the derivatives along a motion with the given velocity",),
            [_along_a_motion(name, 1) - rate for name, rate in zip(POSE, rates, strict=True)],
        ),
        heading="Velocity",
    )


def _row_step(reasoning: str, row: Any, order: int) -> Step:
    name, which = ("Adot", "first") if order == 1 else ("Addot", "second")
    return Step(
        (
            reasoning,
            equation(sp.Symbol(name) * sp.Symbol("P")),
            ". Written as a column, its row is",
        ),
        [named(name, row.applyfunc(lambda entry: sp.collect(entry, [c, s])))],
        Identity(
            (
                f"for each of the four types of dyad, this row gives the {which} derivative of the"
                " dyad's own geometric condition, taken along an explicit motion",
            ),
            [_along_a_motion(CONDITIONS[t], order) - row.dot(coordinates(t)) for t in CONDITIONS],
            UNIT_CIRCLE,
        ),
        heading="Acceleration" if order == 2 else "",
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
        kernels=[
            Kernel("velocity_row", "The row of a velocity.", POSE + VELOCITY, velocity_row),
            Kernel(
                "acceleration_row",
                "The row of an acceleration.",
                POSE + VELOCITY + ACCELERATION,
                acceleration_row,
            ),
        ],
    )
