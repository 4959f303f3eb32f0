"""Two four-bars in series: the decomposition, and the bound of 17 poses."""

from functools import cache

import sympy as sp
from sympy.polys.subresultants_qq_zz import sylvester

from algsynth.symbolic.expressions import at
from algsynth.symbolic.matrices import displacement, from_tangent, inverse, pose_of, unit_circle
from algsynth.symbolic.planar import FIXED, MOVING, POINT_TRANSFORM, POSE, P, crank, notation, r
from algsynth.symbolic.steps import (
    Derivation,
    Identity,
    Prose,
    Rank,
    Reference,
    Step,
    Vanishes,
    equation,
    named,
)
from algsynth.symbolic.topics.design_equation import (
    CONDITIONS,
    DIMENSIONS,
    coordinates,
    position_row,
)
from algsynth.symbolic.topics.quartic import quadrics

_T, _U, _V, _N, _M = (sp.MatrixSymbol(f"{letter}_j", 3, 3) for letter in "TUVNM")
_T_BEFORE, _U_BEFORE, _V_BEFORE = (sp.MatrixSymbol(f"{letter}_i", 3, 3) for letter in "TUV")
_T_START, _U_START, _V_START = (sp.MatrixSymbol(f"{letter}_1", 3, 3) for letter in "TUV")

PRODUCT = equation(_T, _U * _V)
FIRST_MOVES = equation(_U, _T * _V_BEFORE.inverse())
SECOND_MOVES = equation(_V, _U_BEFORE.inverse() * _T)

_n, _unknowns, _equations = sp.symbols("n u e", positive=True)
_moves = sp.symbols("m_1 m_2", positive=True)
_CRANKS = 4
_FREEDOMS = 3


# Four poses with symbols of their own.
_POSES = [sp.symbols(f"x{tag} y{tag} c{tag} s{tag}", real=True) for tag in "abcd"]
_GENERIC = [displacement(*pose) for pose in _POSES]
_RELATIONS = [unit_circle(*pose[2:]) for pose in _POSES]


def _explicit(expression: sp.MatrixExpr, values: dict[sp.MatrixExpr, sp.Matrix]) -> sp.Matrix:
    """A product of named matrices, written out."""
    if isinstance(expression, sp.MatMul):
        return sp.prod(_explicit(factor, values) for factor in expression.args).expand()
    if isinstance(expression, sp.Inverse):
        return inverse(_explicit(expression.arg, values))
    return values[expression]


def _gap(shown: sp.Eq, values: dict[sp.MatrixExpr, sp.Matrix]) -> sp.Matrix:
    return _explicit(shown.lhs, values) - _explicit(shown.rhs, values)


def _product_step() -> Step:
    lower, upper = _GENERIC[:2]
    product = lower * upper
    return Step(
        "A pose is a displacement matrix. The first four-bar moves an intermediate frame, on"
        " its coupler, over the ground, and the second moves the body in that frame. So the"
        " body's pose is the product of the two.",
        [named("T", POINT_TRANSFORM), PRODUCT],
        Identity(
            "a product of two displacement matrices is one too, with a determinant of 1",
            [Vanishes(product - POINT_TRANSFORM, POSE, pose_of(product)), product.det() - 1],
            _RELATIONS,
        ),
        heading="The decomposition",
    )


def _move_step(reasoning: Prose, held: sp.MatrixExpr, before: sp.MatrixExpr, solved: sp.Eq) -> Step:
    values = {_T: _GENERIC[0], before: _GENERIC[1], held: _GENERIC[1]}
    values[solved.lhs] = _explicit(solved.rhs, values)
    return Step(
        reasoning,
        [equation(held, before), solved],
        Identity(
            ("these two factors satisfy ", Reference(PRODUCT)), _gap(PRODUCT, values), _RELATIONS
        ),
    )


def _displacement_step() -> Step:
    stages = [equation(_N, _U * _U_START.inverse()), equation(_M, _V * _V_START.inverse())]
    chung = equation(_M, _U.inverse() * _T * _T_START.inverse() * _U_START)
    factors = (_U, _V, _U_START, _V_START)
    values = dict(zip(factors, _GENERIC, strict=True))
    values |= {_T: values[_U] * values[_V], _T_START: values[_U_START] * values[_V_START]}
    values |= {shown.lhs: _explicit(shown.rhs, values) for shown in stages}
    return Step(
        (
            "Given the factors at the first pose, of which ",
            _U_START,
            " may be chosen freely, these rules fix them at every pose, whatever the order of the"
            " moves. Each"
            " stage then has a motion task of its own. Measured from the first pose, its"
            " displacements are the first two matrices below. The third equation gives the second"
            " stage's directly from the poses.",
        ),
        [*stages, chung],
        Identity(("the two expressions for ", _M, " agree"), _gap(chung, values), _RELATIONS),
    )


def _frame_step() -> Step:
    """The first stage's crank condition does not change with the intermediate frame."""
    lower, upper, change = _GENERIC[:3]
    shift = sp.MatrixSymbol("G", 3, 3)
    moved, back = lower * change, inverse(change)
    arm, new_arm = lower * MOVING - FIXED, moved * (back * MOVING) - FIXED
    return Step(
        (
            "The intermediate frame can be put anywhere on the coupler. Moving it by ",
            shift,
            " changes only the coordinates of the pivots that the coupler holds, so its three"
            " parameters are no part of the design.",
        ),
        [equation(_U * _V, sp.MatMul(_U, shift, shift.inverse(), _V))],
        Identity(
            "the body's pose stays the same, and so does the vector along each crank",
            [moved * back * upper - lower * upper, new_arm - arm],
            _RELATIONS,
        ),
        heading="How many poses can be met",
    )


def _counts() -> tuple[sp.Expr, sp.Expr]:
    """Unknowns and equations for `n` poses, when both drivers may move at once."""
    return _CRANKS * len(DIMENSIONS["RR"]) + _FREEDOMS * (_n - 1), _CRANKS * _n


def _rational_pose(index: int) -> list[sp.Expr]:
    """One of a sequence of poses that follow no pattern."""
    return [index**2 % 11, index**3 % 13, *from_tangent(sp.Rational(index**2 % 7 + index, 5))]


def _rational_crank(index: int) -> list[int]:
    return [pow(3, 5 * index + k + 1, 17) for k in range(len(DIMENSIONS["RR"]))]


def _crank_jacobian(poses: int) -> sp.Matrix:
    """That of one crank's conditions in its dimensions, at a rational point."""
    slope = sp.Matrix([CONDITIONS["RR"]]).jacobian(DIMENSIONS["RR"])
    slope = at(slope, DIMENSIONS["RR"], _rational_crank(0))
    return sp.Matrix([at(slope, POSE, _rational_pose(j)) for j in range(poses)])


def _sylvester_matrix(poses: int) -> sp.Matrix:
    """That of the two quadrics, on the line of coordinates that so many rational poses leave."""
    rows = sp.Matrix([at(position_row().T, POSE, _rational_pose(j)) for j in range(poses)])
    first, second = rows.nullspace()
    t = sp.Symbol("t")
    return sylvester(*(sp.expand(at(form, P, first + t * second)) for form in quadrics()), t)


def _jacobian(poses: int) -> sp.Matrix:
    """That of all the crank conditions, at one rational point.

    Full rank at any point shows that the conditions are independent functions of the unknowns.
    """
    t = sp.Symbol("t")
    frame, body = displacement(*POSE[:2], *from_tangent(t)), _GENERIC[0]
    variables = [*DIMENSIONS["RR"], *POSE[:2], t]
    arms = crank(frame), body * MOVING - frame * FIXED
    slopes = [sp.Matrix([r**2 - arm.dot(arm)]).jacobian(variables) for arm in arms]
    width = len(DIMENSIONS["RR"])
    rows = []
    for j in range(poses):
        place = _rational_pose(j)
        for index in range(_CRANKS):
            values = [*_rational_crank(index), j**3 % 7, j * j % 5 + j, sp.Rational(j, 3)]
            slope = at(slopes[index // 2], [*variables, *_POSES[0]], values + place)
            row = [0] * int(_counts()[0].subs(_n, poses) + _FREEDOMS)
            row[width * index : width * (index + 1)] = slope[:width]
            start = _CRANKS * width + _FREEDOMS * j
            row[start : start + _FREEDOMS] = slope[width:]
            rows.append(row[: _CRANKS * width] + row[_CRANKS * width + _FREEDOMS :])
    return sp.Matrix(rows)


def _bound_steps() -> list[Step]:
    unknowns, equations = _counts()
    (bound,) = sp.solve(unknowns - equations, _n)
    counts = [equation(_unknowns, unknowns), equation(_equations, equations)]
    arm = crank(POINT_TRANSFORM)
    lower, upper = _GENERIC[:2]
    carried = lower * upper * MOVING - lower * FIXED
    stage_poses = len(DIMENSIONS["RR"])
    in_turn = 2 * (stage_poses - 1) + 1
    return [
        Step(
            (
                "Each of the four cranks has five dimensions, and sets this condition at every"
                " pose of its stage. If both drivers may move at once, the intermediate frame is"
                " unknown too, at every pose after the first. For ",
                _n,
                " poses that makes these numbers of unknowns and equations.",
            ),
            [equation(arm.dot(arm), r**2), *counts],
            Identity(
                (
                    "a crank that rides on the intermediate frame sets the same condition on ",
                    _V,
                    ", and a crank's five dimensions move its design coordinates independently",
                ),
                [
                    r**2 - carried.dot(carried) - at(CONDITIONS["RR"], POSE, pose_of(upper)),
                    Rank(coordinates("RR").jacobian(DIMENSIONS["RR"]), stage_poses),
                ],
                _RELATIONS,
            ),
        ),
        Step(
            (
                "Every further pose adds four equations and only three unknowns. Poses in general"
                " position can be met only until the numbers in ",
                Reference(counts[0]),
                " and ",
                Reference(counts[1]),
                " are equal. This counts freedoms: it does not say that a solution is real, or"
                " free of defects.",
            ),
            [sp.Le(_n, bound, evaluate=False)],
            Identity(
                f"the numbers are equal at {bound} poses, and there the Jacobian of the"
                f" {equations.subs(_n, bound)} equations has full rank at a rational point, so"
                " none of them follows from the others",
                [
                    Vanishes(unknowns - equations, [_n], [bound]),
                    Rank(_jacobian(int(bound)), equations.subs(_n, bound)),
                ],
            ),
        ),
        Step(
            (
                "If the drivers move in turn, the decomposition leaves nothing unknown but the"
                " cranks. A stage that makes ",
                _moves[0],
                " moves sets one more condition than that on the five dimensions of each of its"
                " cranks. So each stage can make four moves.",
            ),
            [
                equation(_n, sum(_moves) + 1),
                sp.Le(_n, in_turn, evaluate=False),
            ],
            Identity(
                f"at {stage_poses} rational poses a crank's conditions are independent, and"
                " with one pose more the two quadrics of the design equation have no common"
                " root, so that no dyad is left",
                [
                    Rank(_crank_jacobian(stage_poses), stage_poses),
                    Rank(_sylvester_matrix(stage_poses + 1), 4),
                ],
            ),
        ),
    ]


@cache
def derive() -> Derivation:
    unknowns, equations = _counts()
    return Derivation(
        title="Two four-bars in series",
        abstract=(
            "One four-bar rides on the coupler of another, and each has its own driver. If the"
            " drivers take turns, a body's poses split into one motion task for each four-bar, and"
            " nine can be met exactly. If they may move together, the bound is seventeen.",
        ),
        source="W.-Y. Chung, Synthesis of Two Four-bar in Series for Body Guidance",
        notation=[
            *notation("pose", "angle", "fixed", "moving", "length"),
            (_T, ("the body's pose on the ground; the pose before it is ", _T_BEFORE)),
            (_U, ("the pose of the intermediate frame on the ground",)),
            (_V, ("the body's pose in the intermediate frame",)),
            (sp.Tuple(_N, _M), ("the displacements of the two stages from the first pose",)),
            (_n, ("the number of poses",)),
            (sp.Tuple(_unknowns, _equations), ("the numbers of unknowns and of equations",)),
            (sp.Tuple(*_moves), ("the number of moves that each driver makes",)),
        ],
        steps=[
            _product_step(),
            _move_step(
                "While the first driver moves, the second is held, so the body keeps its place"
                " in the intermediate frame. That fixes the frame's new pose.",
                _V,
                _V_BEFORE,
                FIRST_MOVES,
            ),
            _move_step(
                "While the second driver moves, the intermediate frame stays where it is.",
                _U,
                _U_BEFORE,
                SECOND_MOVES,
            ),
            _displacement_step(),
            _frame_step(),
            *_bound_steps(),
        ],
        notes=[
            (
                "Chung counts the pivots and the frame differently, and removes the cranks' lengths"
                " by subtraction (his Eq. 5), with the same bound. He then speaks of 16 equations"
                " for 17 poses. That is the number of moves: in his count there are 64 equations.",
            ),
            (
                "His Eq. 7 builds the displacement from the first pose out of the later pose alone."
                " That holds only if the first pose is the identity, as in his example; in general"
                " it is ",
                _T * _T_START.inverse(),
                ".",
            ),
        ],
        expressions={
            "first_moves": FIRST_MOVES,
            "second_moves": SECOND_MOVES,
            "unknowns": unknowns,
            "equations": equations,
            "most_poses": sp.solve(unknowns - equations, _n)[0],
        },
    )
