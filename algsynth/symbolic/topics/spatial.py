"""The bilinear equations of SS dyads, their limits at infinity, and when five legs are singular."""

from functools import cache

import sympy as sp

from algsynth.symbolic.expressions import coefficients
from algsynth.symbolic.matrices import carry, point, quaternion_rotation, translation, vector
from algsynth.symbolic.steps import (
    Derivation,
    Identity,
    Kernel,
    Reference,
    Step,
    definitions,
    equation,
)
from algsynth.symbolic.topics.rotations import NORM, QUATERNION

ROTATION = sp.Matrix(3, 3, sp.symbols("r_1:4(1:4)", real=True))
FIXED, MOVING, _POSITION, _PLACE, _SPIN, _DRIFT = (
    vector(name, 3) for name in ("a", "x", "d", "p", "omega", "v")
)
_M, _LINE = sp.symbols("M L")
_POSE = translation(*_POSITION) * sp.diag(ROTATION, 1)
_CARRIED = carry(_POSE, MOVING)
_TURNED = ROTATION * MOVING
_LEG = _CARRIED - FIXED
_VARYING = sp.expand(_LEG.dot(_LEG) - _TURNED.dot(_TURNED) - FIXED.dot(FIXED))
FORM = coefficients(_VARYING, (*FIXED, *MOVING), point(*FIXED) * point(*MOVING).T).reshape(4, 4)


def _form_step() -> Step:
    shown = equation(_M, sp.ImmutableMatrix(FORM.applyfunc(sp.factor)))
    value = point(*FIXED).dot(FORM * point(*MOVING))
    residual = _LEG.dot(_LEG) - FIXED.dot(FIXED) - MOVING.dot(MOVING) - value
    exact = dict(zip(ROTATION, quaternion_rotation(*QUATERNION) / NORM, strict=True))
    return Step(
        (
            "An SS dyad keeps a point of the body at one distance from a point of the ground. A"
            " rotation keeps lengths, so the squared distance is the sum of the two points' squared"
            " lengths, which no pose changes, and of the form ",
            Reference(shown),
            " between ",
            sp.Tuple(*point(*FIXED)),
            " and ",
            sp.Tuple(*point(*MOVING)),
            ". Each pose's form less the first pose's is one bilinear equation. Six of them on two"
            " projective spaces have at most 20 isolated roots, the number of ways to give three"
            " equations to each point.",
        ),
        [shown],
        Identity("the squared distance is that sum", [residual.xreplace(exact)]),
        heading="The equation of one pose",
        kernels=[
            Kernel(
                "pose_form",
                "Row by row, the part of a leg's squared length that depends on the pose.",
                [("rotation", ROTATION), ("position", _POSITION)],
                FORM,
                lambda found: point(*FIXED).dot(found * point(*MOVING)) - _VARYING,
            )
        ],
    )


def _infinity_step() -> Step:
    far_fixed, far_moving = (sp.Matrix([*v, 0]) for v in (FIXED, MOVING))
    limits = [
        far_fixed.dot(FORM * point(*MOVING)),
        point(*FIXED).dot(FORM * far_moving),
        far_fixed.dot(FORM * far_moving),
    ]
    meanings = [
        FIXED.dot(_CARRIED),
        MOVING.dot(ROTATION.T * (FIXED - _POSITION)),
        FIXED.dot(_TURNED),
    ]
    names = sp.symbols("h_ES h_SE h_0")
    return Step(
        (
            "A centre whose last coordinate is zero is a direction. If it is the fixed one, the"
            " moving point keeps its height ",
            names[0],
            " along it, and so stays on a plane of the ground. If it is the moving one, a plane of"
            " the body, at the height ",
            names[1],
            ", passes through the fixed point. If both are, two directions keep the angle whose"
            " cosine is ",
            names[2],
            ", which guides no point.",
        ),
        definitions(names, meanings),
        Identity(
            "in each case the form is minus twice that quantity",
            [limit + 2 * meaning for limit, meaning in zip(limits, meanings, strict=True)],
        ),
        heading="Centres at infinity",
    )


def _leg_step() -> Step:
    direction = vector("u", 3)
    twist, time = sp.Matrix([*_DRIFT, *_SPIN]), sp.Symbol("t", real=True)
    # To first order in the time, this is the motion with that velocity and spin.
    moved = time * _DRIFT + quaternion_rotation(1, *(time * _SPIN / 2)) * _PLACE
    rate = direction.dot(moved.diff(time).subs(time, 0))
    line = sp.Matrix([rate]).jacobian(twist).T.expand()
    return Step(
        (
            "A leg allows its point ",
            sp.Tuple(*_PLACE),
            " no velocity along its direction ",
            sp.Tuple(*direction),
            ". That is linear in the body's velocity and spin, with the Pluecker coordinates of the"
            " leg's line as coefficients. Five legs leave exactly one way to move if their five"
            " lines are independent. Otherwise the platform is singular at that pose.",
        ),
        [equation(_LINE, sp.ImmutableMatrix(line))],
        Identity(
            "the coefficients are the direction, and its moment from any point of the line",
            [line - direction.col_join((_PLACE + time * direction).cross(direction))],
        ),
        heading="Five legs",
        kernels=[
            Kernel(
                "leg_line",
                "The Pluecker coordinates of the line through a place, along a direction.",
                [("place", _PLACE), ("direction", direction)],
                line,
                lambda found: found.dot(twist) - rate,
            )
        ],
    )


@cache
def derive() -> Derivation:
    return Derivation(
        title="Spatial dyads",
        source="The distance between a point of the ground and a point that a pose carries",
        notation=[
            (ROTATION[0, 1], ("the entry in row 1 and column 2 of a pose's rotation",)),
            (sp.Tuple(*_POSITION), ("its position",)),
            (sp.Tuple(*FIXED), ("the fixed centre, in the ground's frame",)),
            (sp.Tuple(*MOVING), ("the moving centre, in the body's frame",)),
        ],
        steps=[_form_step(), _infinity_step(), _leg_step()],
        expressions={"form": FORM},
    )
