"""The textbooks' standard form of a dyad: given crank rotations, and a given crank length."""

from collections.abc import Sequence
from functools import cache

import sympy as sp

from algsynth.symbolic.expressions import Vector, at, coefficients, coefficients_in, polar, reduce
from algsynth.symbolic.matrices import carry, displacement, turned, unit_circle, vector
from algsynth.symbolic.planar import (
    MOVING,
    POINT_TRANSFORM,
    POSE,
    UNIT_CIRCLE,
    A,
    P,
    a1,
    a2,
    crank,
    notation,
    r,
    x1,
    x2,
)
from algsynth.symbolic.steps import (
    Degree,
    Derivation,
    Identity,
    Kernel,
    Reference,
    Step,
    Vanishes,
    definitions,
    equation,
    in_order,
    polar_kernel,
)
from algsynth.symbolic.topics.design_equation import coordinates, dimensions

LATER = f1, f2, cj, sj = sp.symbols("f_1 f_2 c_j s_j", real=True)
TURN = sp.symbols("c_beta s_beta", real=True)
CRANK = w1, w2 = sp.symbols("w_1 w_2", real=True)
CIRCLE, OTHER = (sp.Matrix(sp.symbols(f"{name}_0:4", real=True)) for name in "km")
W, Z = sp.symbols("W Z")
_POWERS = sp.Matrix([1, x1, x2, x1**2 + x2**2])
_ON_CIRCLES = (*UNIT_CIRCLE, w1**2 + w2**2 - r**2)


def symbols_of(pose: int | str) -> tuple[sp.Symbol, sp.Symbol, sp.Symbol]:
    """The crank's turn, the body's turn and the displacement to a pose, counted from 1."""
    beta, alpha = sp.symbols(f"beta_{pose} alpha_{pose}", real=True)
    return beta, alpha, sp.Symbol(f"delta_{pose}")


def chord(angle: sp.Symbol) -> sp.Expr:
    """What a vector is multiplied by to give the displacement of its tip."""
    return in_order([sp.exp(sp.I * angle), -1])


def _row(pose: int | str) -> list[sp.Expr]:
    beta, alpha, delta = symbols_of(pose)
    return [chord(beta), chord(alpha), delta]


def standard_form(pose: int | str) -> sp.Eq:
    link, body, delta = _row(pose)
    terms = (sp.Mul(*factors, evaluate=False) for factors in ((W, link), (Z, body)))
    return equation(in_order(terms), delta)


def _determinant(rows: Sequence[Vector], columns: tuple[int, ...]) -> sp.Expr:
    return sp.Determinant(sp.ImmutableMatrix([[row[k] for k in columns] for row in rows]))


def cramer(first: int, second: int) -> list[sp.Eq]:
    """W and Z from the equations of two poses."""
    rows = [_row(first), _row(second)]
    below = sp.Pow(_determinant(rows, (0, 1)), -1, evaluate=False)
    tops = (_determinant(rows, columns) for columns in ((2, 1), (0, 2)))
    return definitions((W, Z), (sp.Mul(top, below, evaluate=False) for top in tops))


def cofactors(poses: tuple[int, ...]) -> list[sp.Expr]:
    """The determinants that weight the crank's three turns in the compatibility equation."""
    rows = [_row(pose) for pose in poses]
    pairs = ((1, 2), (2, 0), (0, 1))
    return [_determinant([rows[i], rows[j]], (1, 2)) for i, j in pairs]


def compatibility(poses: tuple[int, ...]) -> sp.Eq:
    turns = (sp.Symbol(f"Delta_{pose}") * sp.exp(sp.I * symbols_of(pose)[0]) for pose in poses)
    return equation(in_order([sp.Symbol("Delta_1"), *turns]))


def ground_pivot() -> tuple[sp.Eq, sp.Eq, list[sp.Eq]]:
    """A loop from a given ground pivot, the condition that three agree, and its weights."""

    def row(pose: int | str) -> list[sp.Expr]:
        turns = (1, 1) if pose == 1 else (sp.exp(sp.I * angle) for angle in symbols_of(pose)[:2])
        return [*turns, sp.Symbol(f"R_{pose}")]

    link, body, reach = row("j")
    rows, names = [row(pose) for pose in (1, 2, 3)], sp.symbols("D_1:4")
    weights = [sp.Matrix([rows[j - 2][1:], rows[j - 1][1:]]).det() for j in range(3)]
    closure = in_order(name * own[0] for name, own in zip(names, rows, strict=True))
    return (
        equation(in_order([W * link, Z * body]), reach),
        equation(closure),
        definitions(names, weights),
    )


def _plain(expression: sp.Expr | sp.Matrix) -> sp.Expr | sp.Matrix:
    """Multiplied out, with an unknown for each exponential."""
    expanded = sp.sympify(expression).doit()
    return expanded.xreplace(
        {turn: sp.Symbol(f"e({turn.args[0]})") for turn in expanded.atoms(sp.exp)}
    )


def _gap() -> sp.Matrix:
    """The crank at the later pose, less the first one turned."""
    return crank(displacement(*LATER)) - turned(crank(POINT_TRANSFORM), *TURN)


def _complex(side: Vector) -> sp.Expr:
    return side[0] + sp.I * side[1]


def _loop_step() -> Step:
    d1, d2, c, s = POSE
    beta, alpha, delta = symbols_of("j")
    arm = (POINT_TRANSFORM * (sp.Matrix([0, 0, 1]) - MOVING))[:2, :]
    values = {
        W: _complex(crank(POINT_TRANSFORM)),
        Z: _complex(arm),
        delta: _complex([f1 - d1, f2 - d2]),
        sp.exp(sp.I * beta): _complex(TURN),
        sp.exp(sp.I * alpha): _complex(turned((cj, sj), c, -s)),
    }
    shown = standard_form("j")
    miss = sp.expand((shown.rhs - shown.lhs).xreplace(values).doit())
    return Step(
        (
            "At the first pose, let ",
            W,
            " run from the fixed pivot to the moving pivot, and ",
            Z,
            " from there to the body's origin, as complex numbers. On the way to pose ",
            sp.Symbol("j"),
            " the crank turns by ",
            beta,
            ", the body by ",
            alpha,
            ", and the origin moves by ",
            delta,
            ". The loop through both positions of the dyad closes.",
        ),
        [shown],
        Identity(
            "its two sides differ by the crank at that pose less the first one, turned",
            [sp.Matrix(miss.as_real_imag()) - _gap()],
            UNIT_CIRCLE,
        ),
        heading="The standard form",
    )


def _rotation_forms() -> list[sp.Expr]:
    return [sp.expand(2 * P[0] * entry.xreplace(dimensions("RR"))) for entry in _gap()]


def _rotation_step() -> Step:
    forms = _rotation_forms()
    return Step(
        "If the crank's turn is given, that is linear in the pivots. Writing them in the dyad's"
        " coordinates, and clearing the denominator, gives two rows.",
        [equation(sp.collect(form, P)) for form in forms],
        Identity(
            "on an RR dyad these are twice the two parts of that difference",
            [Vanishes(sp.Matrix(forms) - 2 * _gap(), P, coordinates("RR"))],
        ),
        heading="A given rotation",
        kernels=[
            Kernel(
                "crank_rotation",
                "The two rows of a crank's given turn from the first pose to a later one.",
                [("first", POSE), ("later", LATER), ("turn", TURN)],
                [[form.coeff(p) for p in P] for form in forms],
                lambda rows: at(sp.Matrix(rows) * P, P, coordinates("RR")) - 2 * _gap(),
            )
        ],
    )


def _implied_step() -> Step:
    first, later = crank(POINT_TRANSFORM), crank(displacement(*LATER))
    return Step(
        "A turned crank keeps its length. So the two rows replace that of the later pose, and a"
        " given rotation counts as one more condition.",
        [equation(sp.Abs(W * sp.exp(sp.I * symbols_of("j")[0]), evaluate=False), sp.Abs(W))],
        Identity(
            "the change in the crank's squared length is a combination of the two rows",
            [later.dot(later) - first.dot(first) - _gap().dot(later + turned(first, *TURN))],
            [unit_circle(*TURN)],
        ),
    )


def _cramer_step() -> Step:
    shown = cramer(2, 3)
    solved = {each.lhs: _plain(each.rhs) for each in shown}
    misses = [_plain(e.lhs - e.rhs) for e in map(standard_form, (2, 3))]
    return Step(
        "Three poses with both turns given leave two linear equations. If their determinant is"
        " not zero, Cramer's rule gives the one dyad.",
        shown,
        Identity("these solve both equations", [Vanishes(misses, solved, solved.values())]),
        heading="Three and four poses",
    )


def _compatibility_step() -> Step:
    poses = (2, 3, 4)
    first, *names = sp.symbols("Delta_1:5")
    weights = cofactors(poses)
    shown = compatibility(poses)
    matrix = sp.Matrix([_row(pose) for pose in poses])
    miss = _plain(shown.lhs).xreplace({first: -sum(names)}) - _plain(matrix).det()
    return Step(
        (
            "Four poses give three equations in the same two unknowns, so their augmented matrix"
            " is singular. Expanding it by its first column gives the compatibility equation. With"
            " one turn given, ",
            Reference(shown),
            " is a triangle with known sides, which closes in two ways at most.",
        ),
        [shown, *definitions(names, weights), equation(first, -sum(names))],
        Identity("its left side is the determinant", [Vanishes(miss, names, map(_plain, weights))]),
    )


def _ground_pivot_step() -> Step:
    loop, closure, weights = ground_pivot()
    sums = at(closure.lhs, [w.lhs for w in weights], [w.rhs for w in weights])
    later = (at(loop.lhs, symbols_of("j"), symbols_of(pose)) for pose in (2, 3))
    return Step(
        (
            "If the ground pivot is given, let ",
            loop.rhs,
            " run from it to the body's origin at each of three poses. These loops agree only if"
            " their determinant is zero, which is a triangle again.",
        ),
        [loop, closure, *weights],
        Identity(
            "the second equation holds whenever the three loops close",
            [_plain(at(sums, sp.symbols("R_1:4"), [W + Z, *later]))],
        ),
    )


def _on_crank() -> sp.Expr:
    """Any row, on the cranks that are (w1, w2) at the first pose."""
    fixed = carry(POINT_TRANSFORM, (x1, x2)) - sp.Matrix(CRANK)
    return at(A.dot(coordinates("RR")), (a1, a2), fixed)


@cache
def _circle() -> sp.Matrix:
    return coefficients(reduce(_on_crank(), _ON_CIRCLES), (x1, x2), (1, x1, x2, x1**2))


def _circle_step() -> Step:
    return Step(
        (
            "A given length is not linear in the dyad's coordinates. So let the crank at the first"
            " pose be ",
            sp.Tuple(*CRANK),
            ", of length ",
            r,
            ". The fixed pivot then follows from the moving one, and any row ",
            sp.Symbol("A"),
            " puts the moving pivot on a circle or a line.",
        ),
        [
            equation(in_order(k * power for k, power in zip(CIRCLE, _POWERS, strict=True))),
            *definitions(CIRCLE, (sp.collect(k, A) for k in _circle())),
        ],
        Identity(
            "this is the row's product with the coordinates of that crank",
            [_circle().dot(_POWERS) - _on_crank()],
            _ON_CIRCLES,
        ),
        heading="A given length",
        kernels=[
            Kernel(
                "pivot_circle",
                "A row's weights on 1, x, y and x*x + y*y of the moving pivot, given the crank.",
                [("row", A), ("first", POSE), ("crank", CRANK), r],
                list(_circle()),
                lambda circle: sp.Matrix(circle).dot(_POWERS) - _on_crank(),
                _ON_CIRCLES,
            )
        ],
    )


def _squared_diameter(circle: sp.Matrix) -> sp.Expr:
    """Times the square of the leading weight."""
    centre = sp.solve(sp.Matrix([circle.dot(_POWERS)]).jacobian([x1, x2]), [x1, x2])
    return sp.cancel(-4 * circle[3] * circle.dot(_POWERS).xreplace(centre))


def _product_step() -> Step:
    own = _squared_diameter(CIRCLE)
    product = polar(own / 2, CIRCLE, OTHER)
    any_circle = coefficients_in(
        CIRCLE[3] * ((x1 - a1) ** 2 + (x2 - a2) ** 2 - r**2), _POWERS, (x1, x2)
    )
    second = at(_circle(), A, vector("B", 8))
    of_rows = reduce(at(product, [*CIRCLE, *OTHER], [*_circle(), *second]), _ON_CIRCLES)
    return Step(
        "A circle's squared diameter is a quadratic form in its weights, with the product"
        " below. Take the determinant of the products of independent circles. One or two have"
        " real points in common if it is positive, and three meet only if it is zero. Each"
        " product is linear in the crank, so four poses leave a polynomial of degree six in the"
        " tangent of half the crank's angle.",
        [equation(sp.Symbol("G"), product)],
        Identity(
            (
                "a circle's product with itself is the square of its diameter times ",
                CIRCLE[3],
                ", and that of the circles of any two rows has degree one in the crank",
            ),
            [
                Vanishes(product - (2 * r * CIRCLE[3]) ** 2, [*CIRCLE, *OTHER], 2 * [*any_circle]),
                Degree(of_rows, CRANK, 1),
            ],
        ),
        kernels=[
            polar_kernel(
                "circle_product",
                "The inner product of two circles, given by their weights.",
                own / 2,
                CIRCLE,
                OTHER,
            )
        ],
    )


def _point_step() -> Step:
    terms = sp.Matrix(sp.symbols("z_0:4", real=True))
    scaled = terms / terms[0]
    quadric = sp.expand(terms[0] ** 2 * (at(_POWERS[3], (x1, x2), scaled[1:3]) - scaled[3]))
    return Step(
        (
            "To find the common points, solve the circles as linear equations in their four terms ",
            sp.Tuple(*terms),
            ". A solution is a multiple of the terms of a point only if it lies on this quadric.",
        ),
        [equation(quadric)],
        Identity("the terms of every point do", [Vanishes(quadric, terms, _POWERS)]),
        kernels=[
            polar_kernel(
                "point_form",
                "A bilinear form that is zero on (1, x, y, x*x + y*y), taken twice.",
                quadric,
                terms,
                OTHER,
            )
        ],
    )


@cache
def derive() -> Derivation:
    beta, alpha, delta = symbols_of("j")
    return Derivation(
        title="The standard form: given crank rotations and lengths",
        abstract=(
            "Textbooks write a dyad as two vectors, and spend its free choices on the turns of its"
            " crank. Each given turn is two more rows for the unified design equation. A given"
            " length is not linear, and leads to a polynomial in the direction of the crank.",
        ),
        source="The standard dyad form, in the usual notation of textbooks on mechanism design",
        notation=[
            *notation("pose", "angle", "fixed", "moving", "length", "P"),
            (sp.Tuple(*LATER), ("a later pose, written as the first is",)),
            (sp.Tuple(*TURN), ("the cosine and sine of the crank's turn ", beta)),
            (sp.Tuple(alpha, delta), ("the body's turn, and the displacement of its origin",)),
        ],
        steps=[
            _loop_step(),
            _cramer_step(),
            _compatibility_step(),
            _ground_pivot_step(),
            _rotation_step(),
            _implied_step(),
            _circle_step(),
            _product_step(),
            _point_step(),
        ],
        expressions={"crank_rotation": _rotation_forms(), "pivot_circle": list(_circle())},
    )
