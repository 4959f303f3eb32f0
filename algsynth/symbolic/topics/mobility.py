"""The closure of pins and slides, and the signs that decide a four-bar's defects."""

from functools import cache

import sympy as sp

from algsynth.symbolic.mobility import four_bar, joints
from algsynth.symbolic.steps import Derivation


@cache
def derive() -> Derivation:
    crank, follower, ground, coupler = four_bar.LENGTHS
    lines = [sp.Tuple(*sp.symbols(f"{letter}_1:4")) for letter in "LlMm"]
    steps = [*joints.steps(), *four_bar.steps()]
    return Derivation(
        title="Mobility and defects",
        abstract=(
            "A linkage that meets its poses may still be unable to move from one to the next. This"
            " page derives the closure equations and Jacobians with which the motion of any planar"
            " linkage is followed. It then shows that a four-bar of any type needs no following: a"
            " few signs give its circuits, branches and dead centres, and so prove its defects.",
        ),
        source="classical kinematics: the counts of Gruebler and Grashof, and the twists of screw"
        " theory. Every formula is derived here from the displacement matrix of a link",
        notation=[
            (
                sp.Tuple(*joints.FIRST),
                ("a link's pose: its origin, and the cosine and sine of its angle",),
            ),
            (sp.Tuple(*joints.SECOND), ("another link's pose",)),
            (sp.Tuple(*joints.LINE), ("a line of a link; the first two numbers are its normal",)),
            (sp.Tuple(*four_bar.a), ("the driver's fixed pivot",)),
            (
                lines[0],
                (
                    "a PR driver's line, on the ground; an RP driver's, on the coupler, is ",
                    lines[1],
                ),
            ),
            (lines[2], ("a PR follower's line; an RP follower's is ", lines[3])),
            (
                sp.Tuple(crank, follower),
                ("the length of the driver's and the follower's crank, or of its line's normal",),
            ),
            (
                sp.Tuple(*four_bar.g),
                ("the vector from the driver's fixed pivot to the follower's, of length ", ground),
            ),
            (coupler, ("the distance between the two moving pivots",)),
            (
                four_bar.offset,
                ("one dyad's line of the coupler, evaluated at the other's moving pivot",),
            ),
            (
                four_bar.rail,
                ("minus one dyad's line of the ground, evaluated at the other's fixed pivot",),
            ),
            (
                sp.Tuple(*four_bar.e),
                ("the input of a driver that turns: its crank, or its block's normal",),
            ),
            (
                sp.Tuple(four_bar.t, four_bar.t0),
                (
                    "the cross products of a driving slider's pin, and of the follower's fixed"
                    " pivot, with the normal of the slider's line; the first is the input",
                ),
            ),
            (
                sp.Tuple(*four_bar.u),
                (
                    "the driver's push: from its pin to the follower's pin or block, or"
                    " the normal of its own block",
                ),
            ),
            (
                sp.Tuple(*four_bar.w),
                ("the follower's resistance: along its crank, or its line's normal",),
            ),
        ],
        steps=steps,
        expressions={
            "pin_closure": steps[0].equations[1].lhs,
            "pin_jacobian": steps[0].equations[2].rhs,
            **{
                f"lambda_{name.replace(',', '_')}": value
                for name, value in four_bar.cosines().items()
            },
        },
    )
