"""The planar four-bar's polynomial, as Hayes, Husty and Pfurner derive it."""

from functools import cache

import sympy as sp
from sympy.polys.subresultants_qq_zz import sylvester

from algsynth.symbolic.expressions import at, entries
from algsynth.symbolic.function import study
from algsynth.symbolic.function.elimination import Resultant, cleared, eliminate, resultant
from algsynth.symbolic.function.forms import closure, collected, polynomial_kernel, powers
from algsynth.symbolic.function.study import PLANAR_NORM, c, u, v, x0, x3, y1, y2
from algsynth.symbolic.matrices import vector
from algsynth.symbolic.steps import (
    Identity,
    Reference,
    Step,
    Vanishes,
    definitions,
    equation,
    named,
)

P = sp.Symbol("P")
CLOSURE = closure(study.INPUT_JOINT, study.OUTPUT_JOINT, c)


def _constraints(far_joint: sp.Matrix = study.OUTPUT_JOINT) -> list[sp.Matrix]:
    return [study.joint_constraint(0, study.INPUT_JOINT), study.joint_constraint(c, far_joint)]


def eliminate_coupler(far_joint: sp.Matrix) -> tuple[dict[sp.Symbol, sp.Expr], Resultant]:
    """For a coupler that runs from the input link's joint to `far_joint`."""
    first, second = ([k.subs(x0, 1) for k in study.algebraic(h)] for h in _constraints(far_joint))
    return eliminate(first, second, (y1, y2), x3)


@cache
def _eliminated() -> tuple[dict[sp.Symbol, sp.Expr], Resultant]:
    return eliminate_coupler(study.OUTPUT_JOINT)


@cache
def polynomial() -> sp.Expr:
    return collected(_eliminated()[1].polynomial, u, v)


@cache
def hyperboloids() -> list[Resultant]:
    return [resultant(study.algebraic(h), t) for h, t in zip(_constraints(), (u, v), strict=True)]


def _completed(quadric: sp.Expr) -> sp.Eq:
    """The equation of a circle in y1 and y2, with its squares completed."""
    centre = sp.solve([quadric.diff(y) for y in (y1, y2)], [y1, y2])
    squares = sum((2 * y - sp.factor(2 * centre[y])) ** 2 for y in (y1, y2))
    return equation(squares, sp.factor(quadric.subs(centre)))


def image_space_steps() -> list[Step]:
    full, shift = study.STUDY_MATRIX, vector("t", 3)
    second = (-sp.Quaternion(0, *shift) * sp.Quaternion(*study.X) / 2).args
    in_plane = [full[3, :] - study.NORM * sp.eye(4)[3, :], full[:3, 3], study.STUDY_QUADRIC]
    restricted = named("T", study.PLANAR_MATRIX)
    constraints = _constraints()
    equations = entries(constraints)
    algebraic = study.algebraic(equations)
    denominators = [1 + u**2, 1 + u**2, 1 + v**2, 1 + v**2]
    circles = [_completed(h.polynomial) for h in hyperboloids()]
    return [
        Step(
            (
                "Study describes a displacement in space by two quaternions, up to a common"
                " factor. Multiplied out, they move a point by a matrix and a translation, both"
                " to be divided by the norm ",
                sp.Symbol("N"),
                ", which is not zero for any real displacement. The matrix is that of the topic"
                " rotations. The two quaternions are orthogonal, a condition that is called"
                " Study's quadric.",
            ),
            [
                equation(sp.Symbol("N"), study.NORM),
                named("R", study.ROTATION),
                named("t", study.TRANSLATION),
                equation(study.STUDY_QUADRIC),
            ],
            Identity(
                "every translation comes from a second quaternion that is on Study's quadric",
                [
                    Vanishes(
                        [study.TRANSLATION - study.NORM * shift, study.STUDY_QUADRIC],
                        study.Y,
                        second,
                    )
                ],
            ),
        ),
        Step(
            (
                "A displacement in the plane has ",
                equation(sp.Tuple(*study.IN_PLANE), sp.Tuple(*study.IN_PLANE.values())),
                ". Four coordinates remain, and Study's matrix shrinks to one that acts on"
                " points whose first, homogeneous coordinate is 1.",
            ),
            [restricted],
            Identity(
                "the third axis is left alone, and Study's quadric is satisfied",
                [Vanishes(in_plane, study.IN_PLANE, study.IN_PLANE.values())],
            ),
        ),
        Step(
            (
                "Put the coupler's frame at the end of the input link, with its other joint at ",
                sp.Tuple(c, 0),
                ". Matrix ",
                Reference(restricted),
                " must carry these two points to the ends of the input and output links.",
            ),
            list(map(equation, equations)),
            Identity(
                "the four equations put the ends of the two links a coupler's length apart",
                [
                    closure(
                        constraints[0] / PLANAR_NORM + study.INPUT_JOINT,
                        constraints[1] / PLANAR_NORM + study.OUTPUT_JOINT,
                        c,
                    )
                ],
            ),
        ),
        Step(
            (
                "Tangents of half angles make the equations algebraic. The denominators ",
                denominators[0],
                " and ",
                denominators[2],
                " are at least 1, so they are cleared.",
            ),
            [
                *definitions(study.HALF_ANGLE, study.HALF_ANGLE.values()),
                *(equation(collected(k, t)) for k, t in zip(algebraic, (u, u, v, v), strict=True)),
            ],
            Identity(
                "each is the equation before it, times its denominator",
                [
                    k - bottom * h.xreplace(study.HALF_ANGLE)
                    for k, h, bottom in zip(algebraic, equations, denominators, strict=True)
                ],
            ),
        ),
        Step(
            (
                "The resultant of each pair in its own angle leaves one surface in the image"
                " space. The other factors, ",
                hyperboloids()[0].discarded,
                " and ",
                hyperboloids()[1].discarded,
                ", vanish only for a link of no length or for no displacement. With ",
                equation(x0, 1),
                " each surface is a hyperboloid of one sheet: a circle at every height ",
                x3,
                ", whose centre runs along a line.",
            ),
            circles,
            Identity(
                "completing the squares leaves each resultant's last factor unchanged",
                [
                    h.polynomial + circle.lhs - circle.rhs
                    for h, circle in zip(hyperboloids(), circles, strict=True)
                ],
            ),
        ),
    ]


def elimination_steps() -> list[Step]:
    solved, (discarded, _) = _eliminated()
    near, far = ([k.subs(x0, 1).subs(solved) for k in study.algebraic(h)] for h in _constraints())
    remaining = [collected(cleared(k), x3) for k in far]
    result = equation(P, polynomial())
    return [
        Step(
            (
                "To relate the two angles, eliminate the image point instead. Set ",
                equation(x0, 1),
                ". The first two equations are linear in the translation, and their determinant"
                " is never zero.",
            ),
            definitions(solved, solved.values()),
            Identity("these values satisfy the first two equations", near),
        ),
        Step(
            (
                "The other two equations become quadratics in ",
                x3,
                ". Their resultant vanishes exactly when they share a root, or when both lose"
                " their leading term, which is the half turn of the coupler that ",
                equation(x0, 1),
                " left out. Its factors before ",
                P,
                " are discarded: a coupler has a length, and the others have no real root.",
            ),
            [equation(sp.Function("Res")(x3), discarded * P), result],
            Identity(
                "the determinant of Sylvester's matrix equals this product",
                [_sylvester(*remaining) - discarded * polynomial()],
            ),
        ),
        Step(
            (
                "Freudenstein's equation comes by another road: the ends of the two links are a"
                " coupler's length apart. It is ",
                Reference(result),
                " in trigonometric form, so every real root of the polynomial is a position of"
                " the linkage. This form also holds at a half turn, where a tangent is infinite.",
            ),
            [equation(CLOSURE)],
            Identity(
                ("its left side, times ", (1 + u**2) * (1 + v**2), ", equals ", P),
                [CLOSURE.xreplace(study.HALF_ANGLE) * (1 + u**2) * (1 + v**2) - polynomial()],
            ),
            kernels=[polynomial_kernel("four_bar", study.LENGTHS, polynomial(), u, v)],
        ),
    ]


def _sylvester(first: sp.Expr, second: sp.Expr) -> sp.Expr:
    """The resultant of two quadratics by its definition, as a check on FLINT's."""
    names = vector("f", 3), vector("g", 3)
    determinant = sylvester(*(powers(x3).dot(name) for name in names), x3).det()
    values = (entry.coeff(x3, power) for entry in (first, second) for power in range(3))
    return at(determinant, entries(names), values)
