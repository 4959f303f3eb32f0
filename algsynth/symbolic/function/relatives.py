"""The same elimination for the slider-crank and for the spherical four-bar."""

from functools import cache

import sympy as sp

from algsynth.symbolic.expressions import at
from algsynth.symbolic.function import forms, four_bar, study
from algsynth.symbolic.function.elimination import Resultant, eliminate, factored
from algsynth.symbolic.function.study import ARCS, LENGTHS, a, c, e, u, v, x0, x1, x2, x3, xi
from algsynth.symbolic.function.uses import limit_step, linear_step
from algsynth.symbolic.steps import (
    Identity,
    Kernel,
    Reference,
    Step,
    Vanishes,
    definitions,
    equation,
)

_SLIDER = (a, c, e)
_SLIDER_CLOSURE = forms.closure(study.INPUT_JOINT, study.SLIDER_JOINT, c)
_RESULTANT = sp.Function("Res")(x3)
S, Q = sp.symbols("S Q")


@cache
def slider_crank() -> Resultant:
    discarded, polynomial = four_bar.eliminate_coupler(study.SLIDER_JOINT)[1]
    return Resultant(discarded, forms.collected(polynomial, u, xi))


@cache
def slider_crank_form() -> forms.LinearForm:
    constant = _SLIDER_CLOSURE.as_independent(study.psi, xi)[0]
    return forms.LinearForm(_SLIDER_CLOSURE, sp.Matrix([1, constant, a, a * e]), _SLIDER, (a, e))


def slider_crank_steps() -> list[Step]:
    discarded, polynomial = slider_crank()
    step = Step(
        (
            "In a slider-crank the coupler's far joint is at ",
            sp.Tuple(*study.SLIDER_JOINT),
            ". The same elimination gives its polynomial, with factors discarded for the same"
            " reasons.",
        ),
        [equation(_RESULTANT, discarded * S), equation(S, polynomial)],
        Identity(
            (S, " is ", 1 + u**2, " times the condition on the distance between the joints"),
            [_SLIDER_CLOSURE.xreplace(study.HALF_ANGLE) * (1 + u**2) - polynomial],
        ),
        kernels=[forms.polynomial_kernel("slider_crank", _SLIDER, polynomial, u, xi), _output()],
    )
    limits = ("Its discriminants give the limit positions of the crank and of the slider.",)
    linear = ("It too is linear in four parameters, which three pairs fix up to a factor.",)
    return [
        step,
        limit_step("slider_crank", _SLIDER, polynomial, xi, limits),
        linear_step("slider_crank", slider_crank_form(), linear),
    ]


def _output() -> Kernel:
    closure = forms.in_terms(_SLIDER_CLOSURE)
    low, middle, high = forms.quadratic(closure, xi)
    cos, sin = forms.INPUT_TERMS
    square = sp.expand((middle**2 - 4 * low * high) / (2 * high) ** 2)
    return Kernel(
        "slider_crank_output",
        "The slider is at the first result, plus or minus the square root of the second.",
        [("lengths", _SLIDER), cos, sin],
        (-middle / (2 * high), factored(square.subs(cos**2, 1 - sin**2))),
        lambda found: (xi - found[0]) ** 2 - found[1] - closure,
        [forms.UNIT_INPUT],
    )


@cache
def spherical() -> tuple[dict[sp.Symbol, sp.Expr], Resultant]:
    first, second = ([k.subs(x0, 1) for k in joint] for joint in study.spherical_constraints())
    solved, (discarded, polynomial) = eliminate(first, second, (x1, x2), x3)
    return solved, Resultant(discarded, forms.collected(polynomial, u, v))


def spherical_steps() -> list[Step]:
    solved, (discarded, polynomial) = spherical()
    terms = sp.Poly(polynomial, u, v).as_dict()
    names = [sp.Symbol(f"Q_{i}{j}") for i, j in terms]
    short = sum(name * u**i * v**j for name, (i, j) in zip(names, terms, strict=True))
    result = equation(Q, short)
    first, second, on_coupler = study.spherical_axes()
    small = sp.Symbol("epsilon", positive=True)
    shrunk = sp.Poly(at(polynomial, ARCS, [small * length for length in LENGTHS]), small).as_expr()
    return [
        Step(
            (
                "A spherical four-bar only turns, so its second quaternion is zero. The coupler"
                " carries its third axis onto the input link's moving axis, a condition that is"
                " linear in the first quaternion. Carrying the other axis gives three quadratics"
                " in ",
                x3,
                ", and the common divisor of their resultants is the polynomial. The discarded"
                " factors have no real root but a coupler of no arc.",
            ),
            [
                *definitions(solved, solved.values()),
                equation(_RESULTANT, discarded * Q),
                result,
                *definitions(names, map(factored, terms.values())),
            ],
            Identity(
                (
                    Q,
                    " is a positive multiple of the cosine of the coupler's arc, less the cosine"
                    " of the angle between the two moving axes",
                ),
                [
                    (on_coupler[2] - first.dot(second)) * study.SPHERICAL_DENOMINATOR
                    - 2 * polynomial
                ],
            ),
        ),
        Step(
            (
                "On a very large sphere the linkage is planar. Put ",
                equation(sp.Tuple(*ARCS), sp.Tuple(*(small * length for length in LENGTHS))),
                " into ",
                Reference(result),
                ": its lowest term is the planar polynomial.",
            ),
            [equation(sp.Limit(Q / small**2, small, 0), four_bar.P)],
            Identity(
                ("the two lowest powers of ", small, " vanish, and the next has ", four_bar.P),
                [
                    Vanishes(
                        [
                            shrunk,
                            shrunk.diff(small),
                            shrunk.diff(small, 2) / 2 - four_bar.polynomial(),
                        ],
                        [small],
                        [0],
                    )
                ],
            ),
        ),
    ]
