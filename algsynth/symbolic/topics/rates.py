"""Velocity and acceleration rows, as time derivatives of the position row."""

from functools import cache
from typing import Any

import sympy as sp

from algsynth.symbolic.planar import (
    DENG_PURWAR,
    POSE,
    UNIT_CIRCLE,
    A,
    P,
    at,
    c,
    d1,
    d2,
    definitions,
    phi,
    s,
)
from algsynth.symbolic.steps import Derivation, Identity, Kernel, Step
from algsynth.symbolic.topics.design_equation import CONDITIONS, coordinates, position_row

VELOCITY = sp.symbols("v_1 v_2 omega", real=True)
ACCELERATION = sp.symbols("g_1 g_2 alpha", real=True)
_TIME = sp.Symbol("t", real=True)


def _chain_rule(expression: Any) -> Any:
    v1, v2, omega = VELOCITY
    rates = {d1: v1, d2: v2, c: -omega * s, s: omega * c}
    rates |= dict(zip(VELOCITY, ACCELERATION, strict=True))
    return sp.expand(sum(sp.diff(expression, name) * rate for name, rate in rates.items()))


def _along_a_motion(condition: Any, order: int) -> Any:
    """The derivative at time zero on an explicit motion: a check that shares no chain rule."""
    x, y, turn = (v * _TIME + g * _TIME**2 / 2 for v, g in zip(VELOCITY, ACCELERATION, strict=True))
    cos, sin = c * sp.cos(turn) - s * sp.sin(turn), s * sp.cos(turn) + c * sp.sin(turn)
    return sp.diff(at(condition, POSE, (d1 + x, d2 + y, cos, sin)), _TIME, order).subs(_TIME, 0)


def _step(reasoning: tuple[Any, ...], row: Any, order: int) -> Step:
    which = "first" if order == 1 else "second"
    return Step(
        reasoning,
        definitions(A, row),
        Identity(
            (f"for each of the four types, the {which} derivative of its condition is ", A.dot(P)),
            [_along_a_motion(CONDITIONS[t], order) - row.dot(coordinates(t)) for t in CONDITIONS],
            UNIT_CIRCLE,
        ),
    )


@cache
def derive() -> Derivation:
    velocity_row = position_row().applyfunc(_chain_rule)
    acceleration_row = velocity_row.applyfunc(_chain_rule)
    return Derivation(
        title="Velocity and acceleration",
        source=DENG_PURWAR,
        notation=[
            (sp.Tuple(*VELOCITY), ("the rates of ", sp.Tuple(d1, d2, phi))),
            (sp.Tuple(*ACCELERATION), ("the rates of ", sp.Tuple(*VELOCITY))),
        ],
        steps=[
            _step(
                (
                    "A dyad's coordinates do not change as the body moves. So a velocity adds one"
                    " equation of the same form, whose row is the position row's time derivative.",
                ),
                velocity_row,
                1,
            ),
            _step(("An acceleration adds the second derivative.",), acceleration_row, 2),
        ],
        notes=[
            (
                "Deng and Purwar give separate rows for RP and PP dyads (Eqs. 32 and 33), and scale"
                " those for RR and PR dyads (Eqs. 23 and 24). One pair of rows serves all four.",
            )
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
