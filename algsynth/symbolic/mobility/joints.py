"""The closure equations of any planar linkage, one joint at a time."""

from collections.abc import Sequence
from typing import Any

import sympy as sp

from algsynth.symbolic.matrices import (
    about,
    displacement,
    dual,
    inverse,
    planar_rotation,
    point,
    pose_of,
    translation,
)
from algsynth.symbolic.planar import at, cross, named
from algsynth.symbolic.steps import Identity, Kernel, Rank, Reference, Step, Vanishes, equation

FIRST = sp.symbols("X_1 Y_1 c_1 s_1", real=True)
SECOND = sp.symbols("X_2 Y_2 c_2 s_2", real=True)
ANGLES = sp.symbols("phi_1 phi_2", real=True)
p, q, n, k = (sp.symbols(f"{letter}_1:3", real=True) for letter in "pqnk")
LINE = (*n, sp.Symbol("n_3", real=True))
AMOUNT = sp.Symbol("theta", real=True)

_T1, _T2 = displacement(*FIRST), displacement(*SECOND)
_CIRCLES = [pose[2] ** 2 + pose[3] ** 2 - 1 for pose in (FIRST, SECOND)]
_TERMS = (*FIRST[2:], *SECOND[2:])
_TRIGONOMETRIC = [function(angle) for angle in ANGLES for function in (sp.cos, sp.sin)]
_LINKS, _JOINTS = sp.symbols("N j", positive=True)

_TURN = about(p, planar_rotation(sp.cos(AMOUNT), sp.sin(AMOUNT)))
_SLIDE = translation(*(AMOUNT * x for x in k))
_COS_SIN = (sp.cos(AMOUNT), sp.sin(AMOUNT))
_UNIT_TURN = _COS_SIN[0] ** 2 + _COS_SIN[1] ** 2 - 1


def _pin(first: Any, own: Any, second: Any, other: Any) -> Any:
    return (second * point(*other) - first * point(*own))[:2, 0]


def _on_line(first: Any, line: Any, second: Any, other: Any) -> Any:
    return sp.Matrix([sp.Matrix(line).dot(inverse(first) * second * point(*other))])


def _parallel(first: Any, own: Any, second: Any, other: Any) -> Any:
    return sp.Matrix([cross(first * sp.Matrix([*own, 0]), second * sp.Matrix([*other, 0]))])


def _jacobian(closure: Any) -> Any:
    """In the two links' positions and angles, by the chain rule."""
    chains = [sp.diag(sp.eye(2), sp.Matrix([-pose[3], pose[2]])) for pose in (FIRST, SECOND)]
    return closure.jacobian([*FIRST, *SECOND]) * sp.diag(*chains)


def _jacobian_in_angles(closure: Any) -> Any:
    """The same with the angles written out, as a check that shares no chain rule."""
    variables = [*FIRST[:2], ANGLES[0], *SECOND[:2], ANGLES[1]]
    return at(at(closure, _TERMS, _TRIGONOMETRIC).jacobian(variables), _TRIGONOMETRIC, _TERMS)


def _closure_kernels(
    name: str, summary: str, parts: Sequence[Any], closure: Any, meaning: Any
) -> list[Kernel]:
    """`meaning` is the closure by another road."""
    arguments = [("first", FIRST), parts[0], ("second", SECOND), parts[1]]
    return [
        Kernel(
            f"{name}_closure", summary, arguments, closure, lambda found: found - meaning, _CIRCLES
        ),
        Kernel(
            f"{name}_jacobian",
            "A row for each equation, in x, y and angle of the first link, then the second.",
            arguments,
            _jacobian(closure).tolist(),
            lambda rows: sp.Matrix(rows) - _jacobian_in_angles(closure),
        ),
    ]


def _pin_step() -> Step:
    closure = _pin(_T1, p, _T2, q)
    shown = equation(sp.ImmutableMatrix(closure))
    in_first = _T1[:2, :2] * _pin(sp.eye(3), p, inverse(_T1) * _T2, q)
    return Step(
        (
            "Each link has a pose. A pin keeps the point ",
            sp.Tuple(*p),
            " of one link on the point ",
            sp.Tuple(*q),
            " of another, which is ",
            Reference(shown),
            ". Its Jacobian is taken in the position and angle of the first link, and then in those"
            " of the second.",
        ),
        [named("T_1", _T1), shown, named("G", _jacobian(closure))],
        Identity(
            (
                "the equations hold however the second link turns about the pin, and the Jacobian"
                " has rank two, so a pin removes two freedoms",
            ),
            [
                Vanishes(_pin(_T1, p, _T2, p), SECOND, pose_of(_T1 * _TURN)),
                Rank(_jacobian(closure), 2),
            ],
        ),
        "The closure of a joint",
        [
            *_closure_kernels(
                "pin",
                "From a point of the first link to one of the second. A pose is (x, y, cos, sin).",
                [("point", p), ("other", q)],
                closure,
                in_first,
            ),
            Kernel(
                "point_to_ground",
                "Where a link's point is on the ground.",
                [("pose", FIRST), ("point", p)],
                (_T1 * point(*p))[:2, 0],
                lambda found: _pin(_T1, p, sp.eye(3), found),
            ),
        ],
    )


def _slide_step() -> Step:
    carried = dual(_T1) * sp.Matrix(LINE)
    gap = _pin(_T1, (0, 0), _T2, q)
    on_line = sp.Matrix([carried[:2, 0].dot(gap) + LINE[2]])
    parallel = _parallel(_T1, k, _T2, n)
    relative = inverse(_T1) * _T2
    slid = pose_of(_T1 * translation(AMOUNT * n[1], -AMOUNT * n[0]))
    both = on_line.col_join(parallel)
    return Step(
        (
            "A pin in a slot keeps a point of the second link on a line of the first, and removes"
            " one freedom. A slide also keeps a direction ",
            sp.Tuple(*k),
            " of the first link parallel to a direction of the second, here the normal ",
            sp.Tuple(*n),
            ". So a chain of ",
            _LINKS,
            " links with ",
            _JOINTS,
            " pins and slides has as a rule the mobility of Gruebler's count. It has more where the"
            " Jacobian of all its joints loses rank.",
        ),
        [
            equation(on_line[0]),
            equation(parallel[0]),
            equation(sp.Symbol("F"), sp.Mul(3, _LINKS - 1, evaluate=False) - 2 * _JOINTS),
        ],
        Identity(
            ("sliding along the line changes neither left side, and their Jacobian has rank two",),
            [
                Vanishes(both - at(both, SECOND, FIRST), SECOND, slid),
                Rank(_jacobian(both), 2),
            ],
        ),
        kernels=[
            *_closure_kernels(
                "slot",
                "The first's line at the second link's point: a distance times the normal's norm.",
                [("line", LINE), ("point", q)],
                on_line,
                _on_line(_T1, LINE, _T2, q),
            ),
            *_closure_kernels(
                "parallel",
                "The cross product of a direction of each link. With a slot it makes a slide.",
                [("direction", k), ("other", n)],
                parallel,
                _parallel(sp.eye(3), k, relative, n),
            ),
            Kernel(
                "direction_to_ground",
                "A link's direction, or the normal of its line, on the ground.",
                [("pose", FIRST), ("direction", k)],
                (_T1 * sp.Matrix([*k, 0]))[:2, 0],
                lambda found: _pin(_T1, (0, 0), _T1, k) - found,
            ),
            Kernel(
                "line_to_link",
                "A line of the ground, in a link's frame.",
                [("pose", FIRST), ("line", LINE)],
                _T1.T * sp.Matrix(LINE),
                lambda found: found.dot(point(*q)) - _on_line(sp.eye(3), LINE, _T1, q)[0],
            ),
        ],
    )


def _joint_coordinates_step() -> Step:
    versine, sin = sp.symbols("versine sin", real=True)
    change = at(_TURN - sp.eye(3), _COS_SIN, (1 - versine, sin)).expand()
    closed = _T1 * sp.diag(inverse(_T2)[:2, :2], 1)
    closed[:2, 2] -= closed[:2, :2] * _T2[:2, 2]
    return Step(
        (
            "A motion is followed in fewer unknowns by giving each joint one coordinate ",
            AMOUNT,
            ". Let every link's frame be the ground's at the start. A link's pose is then that of"
            " the link before it times the joint's own matrix: a turn about the pin, or a shift"
            " along the slide. A loop is closed where two routes from the ground give one pose, so"
            " that ",
            sp.MatrixSymbol("T_1", 3, 3) * sp.MatrixSymbol("T_2", 3, 3).inverse(),
            " is the identity.",
        ),
        [named("D_pin", _TURN), named("D_slide", _SLIDE)],
        Identity(
            ("for every ", AMOUNT, " the two links then meet the closure equations of their joint"),
            [
                _pin(_T1, p, _T1 * _TURN, p),
                _on_line(_T1, (k[1], -k[0], 0), _T1 * _SLIDE, (0, 0)),
                Vanishes(_parallel(_T1, k, _T2, k), SECOND, pose_of(_T1 * _SLIDE)),
            ],
            _CIRCLES,
        ),
        "Loops in joint coordinates",
        [
            Kernel(
                "after_pin",
                "The next link's pose. The versine, 1 - cos, keeps the digits of a small turn.",
                [("pose", FIRST), ("point", p), versine, sin],
                pose_of(_T1 + _T1 * change),
                lambda found: displacement(*found) - _T1 * at(_TURN, _COS_SIN, (1 - versine, sin)),
            ),
            Kernel(
                "after_slide",
                "The next link's pose.",
                [("pose", FIRST), ("direction", k), AMOUNT],
                pose_of(_T1 * _SLIDE),
                lambda found: inverse(_T1) * displacement(*found) - _SLIDE,
                _CIRCLES,
            ),
            Kernel(
                "loop_closure",
                "The displacement of the ground that takes the second pose to the first.",
                [("first", FIRST), ("second", SECOND)],
                pose_of(closed),
                lambda found: displacement(*found) * _T2 - _T1,
                _CIRCLES,
            ),
        ],
    )


def _twist(motion: Any) -> Any:
    """The angular velocity and the velocity of the origin, read from the velocity matrix."""
    velocity = (motion.diff(AMOUNT) * inverse(motion)).subs(AMOUNT, 0)
    return sp.Matrix([velocity[1, 0], *velocity[:2, 2]])


def _velocity_matrix(twist: Any) -> Any:
    matrix = displacement(twist[1], twist[2], 0, twist[0])
    matrix[2, 2] = 0
    return matrix


def _twist_step() -> Step:
    joints = {
        "pin": (_TURN, ("point", p), (_T1 * point(*p))[:2, 0]),
        "slide": (_SLIDE, ("direction", k), _T1[:2, :2] * sp.Matrix(k)),
    }

    def in_a_chain(own: Any, argument: Any, on_ground: Any) -> Vanishes:
        chain, twist = _T1 * own * _T2, sp.symbols("w0:3", cls=sp.Dummy)
        gap = chain.diff(AMOUNT) - _velocity_matrix(twist) * chain
        return Vanishes(gap, twist, at(_twist(own), argument[1], on_ground))

    def alone(own: Any) -> Any:
        return lambda twist: own.diff(AMOUNT) - _velocity_matrix(twist) * own

    relations = [*_CIRCLES, _UNIT_TURN]
    return Step(
        (
            "A joint's twist is the angular velocity that it allows, with the velocity that it"
            " gives to the origin. Round a closed loop the twists, each times its joint's rate,"
            " add up to zero. So they are the columns of the loop's Jacobian, with a minus sign"
            " where the loop runs backwards through a joint. A six-bar has six such equations in"
            " seven rates. Where the minor without one joint's column is not zero, the linkage has"
            " one freedom and that joint can drive it.",
        ),
        [named(f"S_{name}", _twist(own).T) for name, (own, *_) in joints.items()],
        Identity(
            (
                "with any links before and after the joint, the twist at the joint's place on the"
                " ground gives the derivative of the last link's pose",
            ),
            [in_a_chain(*joint) for joint in joints.values()],
            relations,
        ),
        kernels=[
            Kernel(
                f"{name}_twist",
                "The angular velocity, and the velocity of the origin.",
                [argument],
                _twist(own),
                alone(own),
                relations,
            )
            for name, (own, argument, _) in joints.items()
        ],
    )


def _triangle_step() -> Step:
    first, second, square = sp.symbols("r_1 r_2 z", real=True)
    along, across = sp.symbols("xi eta", real=True)
    # In units of the base, which runs from the origin to k.
    apex = (planar_rotation(*k) * point(along, across))[:2, 0]
    arms = [apex, apex - sp.Matrix(k)]
    norm = k[0] ** 2 + k[1] ** 2
    circles = [
        sp.rem(sp.expand(arm.dot(arm) - length**2), norm - square, k[1])
        for arm, length in zip(arms, (first, second), strict=True)
    ]
    (foot,) = sp.solve(circles[0] - circles[1], along)
    heron = sp.factor(sp.cancel(-4 * square * circles[0].subs({along: foot, across: 0})))
    heron = _differences_of_squares(heron, square)
    solved = {along: foot, across**2: heron / (2 * square) ** 2}
    sides = sp.symbols("first second opposite", real=True)
    squares = first**2, square, second**2
    chord = at(circles[0] - circles[1], squares, sides)
    return Step(
        (
            "Two links of lengths ",
            first,
            " and ",
            second,
            ", pinned to each other, can be placed in closed form once their far ends are known."
            " Let ",
            square,
            " be the squared distance between those ends. In units of that distance their common"
            " pin is at ",
            sp.Tuple(along, across),
            ". The first formula is the law of cosines, and the second is Heron's. Its roots are"
            " the two assemblies, which meet where the links are in line.",
        ),
        [equation(along, foot), equation(across**2, solved[across**2])],
        Identity(
            ("this point is at the two lengths from the two ends",),
            [Vanishes(circles, solved, solved.values())],
        ),
        "Two links between known points",
        [
            Kernel(
                "law_of_cosines",
                "From a triangle's squared sides, twice the dot product of the first two.",
                sides,
                at(sp.cancel(2 * square * foot), squares, sides),
                lambda found: at(chord, [along], [found / (2 * sides[1])]),
            ),
            Kernel(
                "heron",
                "From two sides and the square of the third, 16 times the squared area.",
                (first, second, square),
                heron,
                lambda found: at(circles[0], (along, across**2), (foot, found / (2 * square) ** 2)),
            ),
        ],
    )


def _differences_of_squares(product: Any, square: Any) -> Any:
    """With the rest of each factor written as a square, which loses fewer digits."""
    constant, factors = sp.factor_list(product)
    parts = (factor.as_independent(square) for factor, _ in factors)
    return sp.Mul(constant, *(sp.factor(rest) + own for rest, own in parts))


def steps() -> list[Step]:
    return [_pin_step(), _slide_step(), _joint_coordinates_step(), _twist_step(), _triangle_step()]
