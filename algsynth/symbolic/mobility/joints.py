"""The closure equations of any planar linkage, one joint at a time."""

from collections.abc import Callable

import sympy as sp

from algsynth.symbolic.expressions import Vector, at
from algsynth.symbolic.matrices import (
    about,
    carry,
    cos_sin,
    cross,
    displacement,
    dual,
    inverse,
    planar_rotation,
    point,
    pose_of,
    translation,
    turned,
    unit_circle,
    vector,
    velocity_matrix,
)
from algsynth.symbolic.steps import (
    Identity,
    Kernel,
    Rank,
    Reference,
    Step,
    Vanishes,
    equation,
    named,
)

FIRST = sp.symbols("X_1 Y_1 c_1 s_1", real=True)
SECOND = sp.symbols("X_2 Y_2 c_2 s_2", real=True)
ANGLES = sp.symbols("phi_1 phi_2", real=True)
p, q, n, k = (sp.symbols(f"{letter}_1:3", real=True) for letter in "pqnk")
LINE = (*n, sp.Symbol("n_3", real=True))
AMOUNT = sp.Symbol("theta", real=True)

_T1, _T2 = displacement(*FIRST), displacement(*SECOND)
_CIRCLES = [unit_circle(*pose[2:]) for pose in (FIRST, SECOND)]
_TERMS = (*FIRST[2:], *SECOND[2:])
_TRIGONOMETRIC = (*cos_sin(ANGLES[0]), *cos_sin(ANGLES[1]))
_LINKS, _JOINTS = sp.symbols("N j", positive=True)

_COS_SIN = cos_sin(AMOUNT)
_TURN = about(p, planar_rotation(*_COS_SIN))
_SLIDE = translation(*(AMOUNT * x for x in k))


def _pin(first: sp.Matrix, own: Vector, second: sp.Matrix, other: Vector) -> sp.Matrix:
    return carry(second, other) - carry(first, own)


def _on_line(first: sp.Matrix, line: Vector, second: sp.Matrix, other: Vector) -> sp.Matrix:
    return sp.Matrix([sp.Matrix(line).dot(inverse(first) * second * point(*other))])


def _parallel(first: sp.Matrix, own: Vector, second: sp.Matrix, other: Vector) -> sp.Matrix:
    return sp.Matrix([cross(first * sp.Matrix([*own, 0]), second * sp.Matrix([*other, 0]))])


def _jacobian(closure: sp.Matrix) -> sp.Matrix:
    """In the two links' positions and angles."""
    variables = [*FIRST[:2], ANGLES[0], *SECOND[:2], ANGLES[1]]
    return at(at(closure, _TERMS, _TRIGONOMETRIC).jacobian(variables), _TRIGONOMETRIC, _TERMS)


def _pin_step() -> Step:
    closure = _pin(_T1, p, _T2, q)
    shown, jacobian = equation(sp.ImmutableMatrix(closure)), _jacobian(closure)
    # The links turn at any rates, and the pin has any velocity: an origin turns about the pin.
    rates = []
    for pose, pin, spin in zip((FIRST, SECOND), (p, q), vector("omega"), strict=True):
        rates += [*vector("v") - turned(turned(pin, *pose[2:]), 0, spin), spin]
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
        [named("T_1", _T1), shown, named("G", jacobian)],
        Identity(
            "the equations hold however the second link turns about the pin, and the Jacobian"
            " allows every such motion and has rank two, so a pin removes two freedoms",
            [
                Vanishes(_pin(_T1, p, _T2, p), SECOND, pose_of(_T1 * _TURN)),
                jacobian * sp.Matrix(rates),
                Rank(jacobian, 2),
            ],
        ),
        "The closure of a joint",
        [
            Kernel(
                "point_to_ground",
                "Where a link's point is on the ground. A pose is (x, y, cos, sin).",
                [("pose", FIRST), ("point", p)],
                carry(_T1, p),
                lambda found: _pin(_T1, p, sp.eye(3), found),
            ),
        ],
    )


def _slide_step() -> Step:
    normal = (dual(_T1) * sp.Matrix(LINE))[:2, 0]
    on_line = sp.Matrix([normal.dot(_pin(_T1, (0, 0), _T2, q)) + LINE[2]])
    parallel = _parallel(_T1, k, _T2, n)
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
            "the first is the line's equation at that point, sliding along the line changes"
            " neither left side, and their Jacobian has rank two",
            [
                on_line - _on_line(_T1, LINE, _T2, q),
                Vanishes(both - at(both, SECOND, FIRST), SECOND, slid),
                Rank(_jacobian(both), 2),
            ],
        ),
        kernels=[
            Kernel(
                "direction_to_ground",
                "A link's direction, or the normal of its line, on the ground.",
                [("pose", FIRST), ("direction", k)],
                turned(k, *FIRST[2:]),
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


def _loop_step() -> Step:
    start, end, own, other = map(vector, "fjvz")
    ground, inner, outer = sp.eye(3), sp.Matrix(p) + own, sp.Matrix(q) + other
    pins = _pin(ground, start, _T1, p) + _pin(_T1, inner, _T2, q) + _pin(_T2, outer, ground, end)
    loop = start + turned(own, *FIRST[2:]) + turned(other, *SECOND[2:]) - end
    return Step(
        (
            "A motion is followed in fewer unknowns. Add up the equations of the pins round a loop,"
            " and the links' positions drop out. What remains is the sum of each link's vector"
            " from one pin to the next, turned by that link's angle. Here two links, with the"
            " vectors ",
            sp.Tuple(*own),
            " and ",
            sp.Tuple(*other),
            ", lead from ",
            sp.Tuple(*start),
            " to ",
            sp.Tuple(*end),
            " on the ground. A slide makes one of the vectors grow with its travel.",
        ),
        [equation(sp.ImmutableMatrix(loop))],
        Identity("but for its sign, this is the sum of the three pins' equations", [loop + pins]),
        "Loops",
    )


def _joint_coordinates_step() -> Step:
    return Step(
        (
            "Each joint also has one coordinate ",
            AMOUNT,
            ". Let every link's frame be the ground's at the start. A link's pose is then that of"
            " the link before it times the joint's own matrix: a turn about the pin, or a shift"
            " along the slide.",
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
    )


def _twist(motion: sp.Matrix) -> sp.Matrix:
    """The angular velocity and the velocity of the origin, read from the velocity matrix."""
    velocity = (motion.diff(AMOUNT) * inverse(motion)).subs(AMOUNT, 0)
    return sp.Matrix([velocity[1, 0], *velocity[:2, 2]])


def _twist_step() -> Step:
    joints = {
        "pin": (_TURN, ("point", p), carry(_T1, p)),
        "slide": (_SLIDE, ("direction", k), turned(k, *FIRST[2:])),
    }

    def in_a_chain(own: sp.Matrix, argument: tuple[str, Vector], on_ground: sp.Matrix) -> Vanishes:
        chain, twist = _T1 * own * _T2, sp.symbols("w0:3", cls=sp.Dummy)
        gap = chain.diff(AMOUNT) - velocity_matrix(twist) * chain
        return Vanishes(gap, twist, at(_twist(own), argument[1], on_ground))

    def alone(own: sp.Matrix) -> Callable[[sp.Matrix], sp.Matrix]:
        return lambda twist: own.diff(AMOUNT) - velocity_matrix(twist) * own

    relations = [*_CIRCLES, unit_circle(*_COS_SIN)]
    return Step(
        "A joint's twist is the angular velocity that it allows, with the velocity that it"
        " gives to the origin. Round a closed loop the twists, each times its joint's rate,"
        " add up to zero. So they are the columns of the loop's Jacobian, with a minus sign"
        " where the loop runs backwards through a joint. A six-bar has six such equations in"
        " seven rates. Where the minor without one joint's column is not zero, the linkage has"
        " one freedom and that joint can drive it.",
        [named(f"S_{name}", _twist(own).T) for name, (own, *_) in joints.items()],
        Identity(
            "with any links before and after the joint, the twist at the joint's place on the"
            " ground gives the derivative of the last link's pose",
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
    apex = turned((along, across), *k)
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
            "this point is at the two lengths from the two ends",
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


def _differences_of_squares(product: sp.Expr, square: sp.Symbol) -> sp.Expr:
    """With the rest of each factor written as a square, which loses fewer digits."""
    constant, factors = sp.factor_list(product)
    parts = (factor.as_independent(square) for factor, _ in factors)
    return sp.Mul(constant, *(sp.factor(rest) + own for rest, own in parts))


def steps() -> list[Step]:
    return [
        _pin_step(),
        _slide_step(),
        _loop_step(),
        _joint_coordinates_step(),
        _twist_step(),
        _triangle_step(),
    ]
