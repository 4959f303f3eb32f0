"""Luu and Hayes's matrix, singular where a point moves on a circle or line."""

from functools import cache

import sympy as sp

from algsynth.symbolic.expressions import at, coefficients_in, from_multiple, reduce
from algsynth.symbolic.matrices import carry, displacement, inverse, pose_of
from algsynth.symbolic.planar import (
    BODY_LINE,
    GROUND_LINE,
    POINT_TRANSFORM,
    POSE,
    UNIT_CIRCLE,
    a1,
    a2,
    notation,
    r,
    x1,
    x2,
)
from algsynth.symbolic.steps import (
    Derivation,
    Identity,
    Kernel,
    Step,
    Vanishes,
    definitions,
    equation,
    fraction_kernel,
    named,
)
from algsynth.symbolic.topics.design_equation import CONDITIONS, position_row

X, Y = sp.symbols("X Y", real=True)
K = sp.Matrix(sp.symbols("K_0:4", real=True))
gamma, least, greatest = sp.symbols("gamma sigma_4 sigma_1", real=True)
GAMMA = equation(gamma, least / greatest)
# Luu and Hayes's choice of basis for circles and lines.
_BASIS = sp.Matrix([X**2 + Y**2, 2 * X, 2 * Y, 1])


@cache
def derive() -> Derivation:
    on_ground = carry(POINT_TRANSFORM, (x1, x2))
    row = at(_BASIS, (X, Y), on_ground).applyfunc(lambda entry: reduce(entry, UNIT_CIRCLE))
    circle = coefficients_in((X - a1) ** 2 + (Y - a2) ** 2 - r**2, _BASIS, (X, Y))
    line = coefficients_in(GROUND_LINE.dot([X, Y, 1]), _BASIS, (X, Y))

    names, scale = [a1, a2, r**2], sp.Dummy()
    dimensions = list(from_multiple(K, circle, names).values())

    factor = sp.Matrix.hstack(*(coefficients_in(entry, position_row(), POSE) for entry in row))
    back = inverse(POINT_TRANSFORM)
    swapped = at(
        CONDITIONS["PR"], (*POSE, x1, x2, *GROUND_LINE), (*pose_of(back), a1, a2, *BODY_LINE)
    )
    C, A, B = sp.MatrixSymbol("C", 1, 4), sp.MatrixSymbol("A", 1, 8), sp.MatrixSymbol("B", 8, 4)

    steps = [
        Step(
            "One equation with four homogeneous coefficients holds every circle and every"
            " line of the ground. The first coefficient is 1 for a circle and 0 for a line.",
            [equation(K.dot(_BASIS)), named("K_circle", circle), named("K_line", line)],
            Identity(
                "with these coefficients it holds all round the circle, and all along the line",
                [
                    Vanishes(
                        circle.dot(_BASIS), (X, Y), carry(displacement(a1, a2, *POSE[2:]), (r, 0))
                    ),
                    Vanishes(line.dot(_BASIS), [GROUND_LINE[2]], [-GROUND_LINE.dot([X, Y, 0])]),
                ],
                UNIT_CIRCLE,
            ),
            "Circles and lines",
        ),
        Step(
            (
                "A pose carries the moving pivot to the ground, so each pose gives one row ",
                C,
                ", written here as a column. The rows of all poses make a matrix that depends on"
                " the moving pivot alone: five unknowns have become two.",
            ),
            [*definitions((X, Y), on_ground), equation(C.T, sp.ImmutableMatrix(row))],
            Identity(
                "with the coefficients above, it gives the conditions of an RR and a PR dyad",
                [row.dot(circle) + CONDITIONS["RR"], row.dot(line) - CONDITIONS["PR"]],
                UNIT_CIRCLE,
            ),
            "The matrix and its conditioning",
        ),
        Step(
            (
                "The pivot moves on a circle or a line just where that matrix loses rank. Failing"
                " that, the pivot is taken where ",
                gamma,
                " is least, and the coefficients from the last right singular vector. Unless ",
                equation(K[0]),
                ", they give the centre and the radius.",
            ),
            [GAMMA, *definitions(names, dimensions)],
            Identity(
                "any multiple of a circle's coefficients returns its centre and radius",
                [Vanishes(sp.Matrix(dimensions) - sp.Matrix(names), K, scale * circle)],
            ),
            kernels=[
                fraction_kernel(
                    "circle_dimensions",
                    "Numerator and denominator of a_1, a_2, r**2.",
                    [("coefficients", K)],
                    dimensions,
                    lambda found: K[0] * at(circle, names, found) - K,
                )
            ],
        ),
        Step(
            (
                "The row is the row ",
                A,
                " of the unified design equation times a matrix that is the same at every pose."
                " One QR factorisation of the design rows therefore leaves eight rows with the"
                " same singular values, and the cost of ",
                gamma,
                " no longer depends on the number of poses.",
            ),
            [equation(C, A * B), named("B", factor)],
            Identity(
                "the product equals the row in each of its four entries",
                position_row().T * factor - row.T,
                UNIT_CIRCLE,
            ),
            "Many poses",
            [
                Kernel(
                    "circle_line_factor",
                    "B: a pose's row of the circle-and-line matrix is its design row times B.",
                    (x1, x2),
                    factor.tolist(),
                    lambda found: position_row().T * sp.Matrix(found) - row.T,
                    UNIT_CIRCLE,
                )
            ],
        ),
        Step(
            "Seen from the body, the fixed pivot of an RP dyad moves on a line. The same"
            " search over the inverse poses therefore finds those dyads.",
            [named("T_inverse", back)],
            Identity(
                "the PR condition at the inverse pose is the RP condition at the pose",
                [back * POINT_TRANSFORM - sp.eye(3), swapped - CONDITIONS["RP"]],
                UNIT_CIRCLE,
            ),
            "Swinging blocks",
        ),
    ]
    return Derivation(
        title="The circle-and-line matrix",
        abstract=(
            "The moving pivot of an RR dyad keeps to a circle, and that of a PR dyad to a line."
            " For a given body point both are linear conditions, so approximate synthesis from any"
            " number of poses becomes a search over the two coordinates of that point. This is the"
            " gamma method of fitting.",
        ),
        source=(
            "T. J. Luu and M. J. D. Hayes, Integrated Type and Dimensional Synthesis of Planar"
            " Four-Bar Mechanisms"
        ),
        notation=[
            *notation("pose", "angle", "moving"),
            (sp.Tuple(X, Y), ("the same point in the ground frame",)),
            (sp.Tuple(a1, a2, r), ("the centre and radius of a circle",)),
            *notation("ground_line"),
            (sp.Tuple(*K), ("the coefficients of a circle or line",)),
            (sp.Tuple(C, A), ("a pose's row of this matrix, and of the design equation",)),
            (sp.Tuple(greatest, least), ("the greatest and least singular values of the matrix",)),
        ],
        steps=steps,
        notes=[
            (
                "Luu and Hayes print a link length of 1.7307 for their square corner. It does not"
                " follow from their Eq. 3, which agrees with the formula for ",
                r**2,
                " here and gives 4.567.",
            )
        ],
        expressions={"row": row, "factor": factor, "circle": circle, "gamma": GAMMA},
    )
