"""The two quadrics on which all dyads lie, and the quartic that five constraints leave."""

from functools import cache
from itertools import combinations_with_replacement
from typing import Any

import sympy as sp

from algsynth.exact.conics import eliminate
from algsynth.symbolic.planar import DENG_PURWAR, P, Q, at, definitions, polar
from algsynth.symbolic.steps import Derivation, Identity, Kernel, Step, equation
from algsynth.symbolic.topics.design_equation import (
    CONDITIONS,
    DIMENSIONS,
    coordinates,
    dimensions,
)

u, v = sp.symbols("u v", real=True)
_BASIS = [sp.Matrix(sp.symbols(f"{letter}_1:9", real=True)) for letter in "OUV"]


@cache
def quadrics() -> list[Any]:
    """A basis of all quadratic forms that vanish on the coordinates of every RR dyad."""
    monomials = [p * q for p, q in combinations_with_replacement(P, 2)]
    values = [sp.Poly(at(m, P, coordinates("RR")), *DIMENSIONS["RR"]).as_dict() for m in monomials]
    powers = sorted({power for value in values for power in value})
    matrix = sp.Matrix([[value.get(power, 0) for value in values] for power in powers])
    forms = [sp.expand(weights.dot(monomials)).primitive()[1] for weights in matrix.nullspace()]
    forms = [form * sp.sign(form.coeff(P[0]).as_coeff_Mul()[0]) for form in forms]
    return sorted(forms, key=lambda form: not form.has(P[5]))


def _conic(form: Any) -> list[Any]:
    """The coefficients of 1, v and v**2 on the null space, each as a list by powers of u."""
    origin, along, across = _BASIS
    conic = sp.Poly(at(form, P, origin + u * along + v * across), u, v)
    return [[conic.coeff_monomial(u**i * v**j) for i in range(3 - j)] for j in range(3)]


def _converse_step() -> Step:
    rebuilt = coordinates("RR").xreplace(dimensions("RR"))
    (on_quadrics,) = sp.solve(quadrics(), [P[5], P[6]], dict=True)
    return Step(
        (
            "Conversely, where ",
            sp.Ne(P[0], 0),
            " the quadrics fix two coordinates, and the point is that of an RR dyad.",
        ),
        definitions(on_quadrics, map(sp.factor, on_quadrics.values())),
        Identity(
            ("the dyad with the dimensions of such a point has that point as its coordinates",),
            (P[0] * rebuilt - P).xreplace(on_quadrics),
        ),
    )


def _infinity_step() -> Step:
    product = (P[1] ** 2 + P[2] ** 2) * (P[3] ** 2 + P[4] ** 2)
    return Step(
        (
            "Where ",
            equation(P[0]),
            " the sum of their squares factors. So a real root is a PR dyad, an RP dyad, or has"
            " the pattern of a PP dyad: there is no other kind.",
        ),
        [equation(product)],
        Identity(
            ("this is the sum of the squares of the quadrics there",),
            [sum(form.subs(P[0], 0) ** 2 for form in quadrics()) - product],
        ),
    )


def _elimination_steps() -> list[Step]:
    first, second = (sp.symbols(f"{letter}_0:3", real=True) for letter in "FG")
    conics = [sum(c * v**j for j, c in enumerate(conic)) for conic in (first, second)]
    offset, slope, resultant = eliminate(first, second)
    general = [[sum(sp.Dummy() * u**i for i in range(3 - j)) for j in range(3)] for _ in range(2)]
    origin, along, across = (sp.Symbol(letter) for letter in "OUV")
    return [
        Step(
            (
                "Five independent rows leave a plane of points ",
                origin + u * along + v * across,
                ". On it the quadrics are two conics, whose coefficients ",
                sp.Tuple(*first),
                " and ",
                sp.Tuple(*second),
                " are polynomials in ",
                u,
                ". One combination of them is linear in ",
                v,
                ".",
            ),
            [*map(equation, conics), equation(offset + slope * v)],
            Identity(
                ("the last equation is a combination of the first two",),
                [first[2] * conics[1] - second[2] * conics[0] - offset - slope * v],
            ),
        ),
        Step(
            (
                "Eliminating ",
                v,
                " leaves a quartic in ",
                u,
                ". Each real root gives a real point, so five constraints have at most four"
                " isolated dyads.",
            ),
            [equation(resultant)],
            Identity(
                ("this is Sylvester's resultant of the conics, and its degree is four",),
                [
                    resultant - sp.resultant(*conics, v),
                    sp.degree(sp.expand(eliminate(*general)[2]), u) - 4,
                ],
            ),
        ),
    ]


@cache
def derive() -> Derivation:
    return Derivation(
        title="The two quadrics and the quartic",
        source=DENG_PURWAR,
        notation=[
            (sp.Tuple(P[0], sp.Symbol("..."), P[7]), ("the homogeneous coordinates of a dyad",)),
            (sp.Tuple(u, v), ("coordinates on the null space of the constraint rows",)),
        ],
        steps=[
            Step(
                (
                    "A dyad has five dimensions but seven ratios of coordinates. Solving for every"
                    " quadratic form that vanishes on all RR dyads gives exactly two.",
                ),
                list(map(equation, quadrics())),
                Identity(
                    ("there are two, and both vanish on dyads of all four types",),
                    [
                        sp.Integer(len(quadrics()) - 2),
                        *(at(form, P, coordinates(t)) for form in quadrics() for t in CONDITIONS),
                    ],
                ),
            ),
            _converse_step(),
            _infinity_step(),
            *_elimination_steps(),
        ],
        expressions={"quadrics": quadrics()},
        kernels=[
            *(
                Kernel(
                    f"{name}_quadric",
                    "The symmetric bilinear form of this quadric.",
                    [("first", P), ("second", Q)],
                    polar(form),
                )
                for name, form in zip(("first", "second"), quadrics(), strict=True)
            ),
            Kernel(
                "conics",
                "Both quadrics on origin + u*along + v*across, by powers of v and then of u.",
                list(zip(("origin", "along", "across"), _BASIS, strict=True)),
                [_conic(form) for form in quadrics()],
            ),
        ],
    )
