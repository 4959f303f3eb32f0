"""The two quadrics on which all dyads lie, and the quartic of five conditions."""

from collections.abc import Sequence
from functools import cache
from itertools import combinations_with_replacement

import sympy as sp

from algsynth.algebra.quartic import eliminate
from algsynth.symbolic.expressions import Vector, at
from algsynth.symbolic.matrices import vector
from algsynth.symbolic.planar import DENG_PURWAR, DESIGN_EQUATION, P, Q, notation
from algsynth.symbolic.steps import (
    Degree,
    Derivation,
    Identity,
    Kernel,
    Rank,
    Reference,
    Step,
    Vanishes,
    definitions,
    equation,
    polar_kernel,
)
from algsynth.symbolic.topics.design_equation import CONDITIONS, DIMENSIONS, coordinates, dimensions

u, v = sp.symbols("u v", real=True)
_BASIS = [vector(letter, 8) for letter in "OUV"]
_PLANE = sp.Matrix.hstack(*_BASIS) * sp.Matrix([1, u, v])
_MONOMIALS = [p * q for p, q in combinations_with_replacement(P, 2)]


@cache
def _on_cranks() -> sp.Matrix:
    """A column for each product of two coordinates: its coefficients in a crank's dimensions."""
    values = [sp.Poly(at(m, P, coordinates("RR")), *DIMENSIONS["RR"]).as_dict() for m in _MONOMIALS]
    powers = sorted({power for value in values for power in value})
    return sp.Matrix([[value.get(power, 0) for value in values] for power in powers])


@cache
def quadrics() -> list[sp.Expr]:
    """A basis of all quadratic forms that vanish on the coordinates of every RR dyad."""
    forms = [
        sp.expand(weights.dot(_MONOMIALS)).primitive()[1] for weights in _on_cranks().nullspace()
    ]
    forms = [form * sp.sign(form.coeff(P[0]).as_coeff_Mul()[0]) for form in forms]
    return sorted(forms, key=lambda form: not form.has(P[5]))


def _on_plane(form: sp.Expr) -> sp.Poly:
    return sp.Poly(at(form, P, _PLANE), u, v)


def _conic(form: sp.Expr) -> list[Vector]:
    """The coefficients of 1, v and v**2 on the null space, each as a list by powers of u."""
    conic = _on_plane(form)
    return [[conic.coeff_monomial(u**i * v**j) for i in range(3 - j)] for j in range(3)]


def _conics_kernel() -> Kernel:
    def written_out(conic: Sequence[Vector]) -> sp.Expr:
        return sum(k * u**i * v**j for j, part in enumerate(conic) for i, k in enumerate(part))

    return Kernel(
        "conics",
        "Both quadrics on origin + u*along + v*across, by powers of v and then of u.",
        list(zip(("origin", "along", "across"), _BASIS, strict=True)),
        [_conic(form) for form in quadrics()],
        lambda conics: [
            written_out(conic) - at(form, P, _PLANE)
            for conic, form in zip(conics, quadrics(), strict=True)
        ],
    )


def _converse_step() -> Step:
    rebuilt = coordinates("RR").xreplace(dimensions("RR"))
    (on_quadrics,) = sp.solve(quadrics(), [P[5], P[6]], dict=True)
    return Step(
        (
            "Conversely, where ",
            sp.Ne(P[0], 0),
            " the quadrics fix two coordinates and leave the others free. Such a point is that of"
            " an RR dyad. If it also meets a pose, the crank's squared length is a squared"
            " distance, and so is not negative.",
        ),
        definitions(on_quadrics, map(sp.factor, on_quadrics.values())),
        Identity(
            "the dyad with the dimensions of such a point has that point as its coordinates",
            (P[0] * rebuilt - P).xreplace(on_quadrics),
        ),
    )


def _infinity_step() -> Step:
    product = (P[1] ** 2 + P[2] ** 2) * (P[3] ** 2 + P[4] ** 2)
    return Step(
        (
            "Where ",
            equation(P[0]),
            " the sum of the squares of the two quadrics factors. At a real point one factor or"
            " both must vanish, which gives the zeros of a PR, an RP or a PP dyad. There is no"
            " other kind of real root.",
        ),
        [equation(product)],
        Identity(
            "this is the sum of the squares of the quadrics there",
            [sum(form.subs(P[0], 0) ** 2 for form in quadrics()) - product],
        ),
    )


def _elimination_steps() -> list[Step]:
    first, second = (sp.symbols(f"{letter}_0:3", real=True) for letter in "FG")
    conics = [sum(c * v**j for j, c in enumerate(conic)) for conic in (first, second)]
    offset, slope, resultant = eliminate(first, second)
    general = [[sum(sp.Dummy() * u**i for i in range(3 - j)) for j in range(3)] for _ in range(2)]
    origin, along, across = (sp.Symbol(letter) for letter in "OUV")
    shown, linear = [equation(conic) for conic in conics], equation(v, -offset / slope)
    return [
        Step(
            (
                "Five independent rows leave a null space of dimension three: a projective plane,"
                " whose finite points are ",
                origin + u * along + v * across,
                ". On it the quadrics are two conics. Ordered by powers of ",
                v,
                ", their coefficients are polynomials in ",
                u,
                " of degrees two, one and zero.",
            ),
            shown,
            Identity(
                (
                    "the plane holds the three points that span it, and on it each quadric is a"
                    " polynomial of degree two in ",
                    sp.Tuple(u, v),
                ),
                [
                    Vanishes(_PLANE - _BASIS[0], (u, v), (0, 0)),
                    Vanishes(_PLANE - _BASIS[0] - _BASIS[1], (u, v), (1, 0)),
                    Vanishes(_PLANE - _BASIS[0] - _BASIS[2], (u, v), (0, 1)),
                    *(Degree(_on_plane(form), (u, v), 2) for form in quadrics()),
                ],
            ),
            heading="Five conditions",
            kernels=[_conics_kernel()],
        ),
        Step(
            (
                "One combination of the conics is free of ",
                v**2,
                ", and gives ",
                v,
                " from ",
                u,
                ".",
            ),
            [linear],
            Identity(
                (
                    "with its denominator cleared, this is ",
                    first[2],
                    " times ",
                    Reference(shown[1]),
                    " less ",
                    second[2],
                    " times ",
                    Reference(shown[0]),
                ),
                [first[2] * conics[1] - second[2] * conics[0] - slope * (linear.lhs - linear.rhs)],
            ),
        ),
        Step(
            (
                "Putting this into either conic leaves a quartic in ",
                u,
                ", so five conditions have at most four isolated dyads. A real root gives one real"
                " dyad through ",
                Reference(linear),
                " unless that denominator vanishes. Then two points, real or not, can share the"
                " root, and they are found from the conics themselves.",
            ),
            [equation(resultant)],
            Identity(
                ("this is Sylvester's resultant of the conics, and its degree in ", u, " is four"),
                [
                    resultant - sp.resultant(*conics, v),
                    Degree(eliminate(*general)[2], [u], 4),
                ],
            ),
        ),
    ]


@cache
def derive() -> Derivation:
    return Derivation(
        title="The two quadrics and the quartic",
        abstract=(
            "Not every solution of the linear system ",
            DESIGN_EQUATION,
            " is a dyad. Those that are lie on two quadrics. With five conditions the problem"
            " becomes that of two conics in a plane, and then one quartic in one unknown.",
        ),
        source=DENG_PURWAR,
        notation=[
            *notation("A", "P"),
            (sp.Tuple(*sp.symbols("O U V")), ("a basis of the null space of the rows",)),
            (sp.Tuple(u, v), ("coordinates on that null space",)),
            (
                sp.Tuple(*sp.symbols("F_j G_j")),
                ("the coefficients of ", v ** sp.Symbol("j"), " in the two conics"),
            ),
        ],
        steps=[
            Step(
                "A crank has five dimensions, but its eight coordinates have seven ratios, so"
                " two relations are to be expected. Solving for every quadratic form that"
                " vanishes on all RR dyads gives exactly two that are independent.",
                list(map(equation, quadrics())),
                Identity(
                    "there are two, and both vanish on dyads of all four types",
                    [
                        Rank(_on_cranks(), len(_MONOMIALS) - 2),
                        Rank(sp.Matrix(quadrics()).jacobian(P), 2),
                        *(Vanishes(quadrics(), P, coordinates(t)) for t in CONDITIONS),
                    ],
                ),
                heading="Which points are dyads",
                kernels=[
                    polar_kernel(
                        f"{name}_quadric",
                        "The symmetric bilinear form of this quadric.",
                        form,
                        P,
                        Q,
                    )
                    for name, form in zip(("first", "second"), quadrics(), strict=True)
                ],
            ),
            _converse_step(),
            _infinity_step(),
            *_elimination_steps(),
        ],
        notes=[
            (
                "Deng and Purwar set the last weight of their Eq. 42 to 1, which loses any root at"
                " which it is zero. algsynth chooses the basis so that the finite points are"
                " exactly those with ",
                sp.Ne(P[0], 0),
                ", and finds the sliding dyads, which are the rest, by linear algebra.",
            )
        ],
        expressions={"quadrics": quadrics()},
    )
