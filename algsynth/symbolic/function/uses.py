"""What the four-bar's polynomial gives: outputs, limit positions, classes and synthesis."""

from functools import cache

import sympy as sp

from algsynth.symbolic.expressions import Vector, at, coefficients_in, reduce
from algsynth.symbolic.function import forms, study
from algsynth.symbolic.function.elimination import factored
from algsynth.symbolic.function.forms import INPUT_TERMS, OUTPUT_TERMS, UNIT_INPUT, K, in_terms
from algsynth.symbolic.function.four_bar import CLOSURE, P, polynomial
from algsynth.symbolic.function.study import LENGTHS, a, b, c, d, phi, psi, u, v
from algsynth.symbolic.matrices import cos_sin, cross
from algsynth.symbolic.steps import (
    Identity,
    Kernel,
    Prose,
    Step,
    Vanishes,
    definitions,
    equation,
    fraction_kernel,
    named,
)

_LENGTHS = ("lengths", LENGTHS)


def outputs() -> Step:
    weights = p, q, r = sp.symbols("p q r", real=True)
    root = sp.Symbol("w", real=True)
    cos, sin = OUTPUT_TERMS
    harmonic = p * cos + q * sin + r
    slope = cos * harmonic.diff(sin) - sin * harmonic.diff(cos)
    values = [sp.factor(w) for w in coefficients_in(in_terms(CLOSURE), (cos, sin, 1), OUTPUT_TERMS)]
    solved = sp.solve([harmonic, slope - root], OUTPUT_TERMS)
    (cos_top, bottom), (sin_top, _) = (sp.fraction(sp.factor(solved[t])) for t in OUTPUT_TERMS)
    discriminant = root**2 - sp.cancel((cos_top**2 + sin_top**2 - bottom**2) / bottom)
    # As a product it loses no digits when a linkage is nearly flat.
    product = factored(reduce(at(discriminant, weights, values), [UNIT_INPUT]))
    shown = [at(value, INPUT_TERMS, cos_sin(psi)) for value in values]
    coupler = study.OUTPUT_JOINT - study.INPUT_JOINT
    follower = study.OUTPUT_JOINT - sp.Matrix([d, 0])
    kernels = [
        Kernel(
            "four_bar_weights",
            "p, q and r, where p*cos(output) + q*sin(output) + r = 0.",
            [_LENGTHS, *INPUT_TERMS],
            values,
            lambda found: at(harmonic, weights, found) - in_terms(CLOSURE),
        ),
        Kernel(
            "four_bar_discriminant",
            "The square of w, the derivative of the closure in the output.",
            [_LENGTHS, INPUT_TERMS[0]],
            product,
            lambda found: found - at(discriminant, weights, values),
            [UNIT_INPUT],
        ),
        Kernel(
            "four_bar_output",
            "The output's cosine and sine, each times the third result, which is not negative.",
            [("weights", weights), root],
            (cos_top, sin_top, bottom),
            lambda found: (
                at(
                    sp.Matrix([harmonic, slope - root]),
                    OUTPUT_TERMS,
                    [x / found[2] for x in found[:2]],
                ),
                found[2] - p**2 - q**2,
            ),
        ),
    ]
    return Step(
        (
            "At a given input the equation is linear in the output's cosine and sine. So is its"
            " derivative in the output angle, ",
            root,
            ", and the two can be solved together. The two signs of ",
            root,
            " are the two branches: it is twice the cross product of the output link and the"
            " coupler, and vanishes at a dead centre.",
        ),
        [
            equation(at(harmonic, OUTPUT_TERMS, cos_sin(phi))),
            *definitions(weights, shown),
            *definitions(cos_sin(phi), (cos_top / bottom, sin_top / bottom)),
            equation(root**2, discriminant),
            equation(root**2, at(product, INPUT_TERMS, cos_sin(psi))),
        ],
        Identity(
            ("this is a unit vector that solves the equation, and ", root, " is that product"),
            [
                harmonic.subs(solved),
                solved[cos] ** 2 + solved[sin] ** 2 - 1,
                at(discriminant, weights, values) - product,
                Vanishes(slope - 2 * in_terms(cross(follower, coupler)), weights, values),
            ],
            [root**2 - discriminant, UNIT_INPUT],
        ),
        kernels=kernels,
    )


def _limits_kernel(
    name: str, symbols: Vector, driven: sp.Symbol, constant: sp.Expr, parts: Vector
) -> Kernel:
    return Kernel(
        f"{name}_limits",
        f"A constant and two quadratics in {driven}, whose product is the discriminant.",
        [("lengths", symbols)],
        (constant, *(forms.quadratic(part, driven) for part in parts)),
        lambda found: (
            found[0] - constant,
            sp.Matrix(found[1:]) * forms.powers(driven) - sp.Matrix(parts),
        ),
    )


def limit_step(
    name: str, symbols: Vector, shape: sp.Expr, output: sp.Symbol, reasoning: Prose
) -> Step:
    """The discriminants of `shape`, a polynomial in u and `output`."""
    equations, residuals, kernels = [], [], []
    for side, driven, solved_for in (("input", u, output), ("output", output, u)):
        constant, parts = forms.limit_factors(shape, solved_for, driven)
        product = sp.Mul(constant, *parts, evaluate=False)
        equations.append(equation(sp.Symbol(f"Delta_{solved_for}"), product))
        residuals.append(sp.discriminant(shape, solved_for) - product)
        kernels.append(_limits_kernel(f"{name}_{side}", symbols, driven, constant, parts))
    check = Identity("each product equals the discriminant that SymPy computes", residuals)
    return Step(reasoning, equations, check, kernels=kernels)


def limits() -> Step:
    reasoning = (
        P,
        " is quadratic in each tangent. A link can be wherever the discriminant in the other"
        " tangent is not negative, and its limit positions are the roots of the two factors. It"
        " passes through 0 if the discriminant's constant term is not negative, and through a"
        " half turn if its leading term is not. It is a crank if it passes both, and otherwise a"
        " rocker. Each of these terms is a product of four signed sums of the lengths.",
    )
    return limit_step("four_bar", LENGTHS, polynomial(), v, reasoning)


def linear_step(name: str, form: forms.LinearForm, reasoning: Prose) -> Step:
    terms = [*INPUT_TERMS, *(OUTPUT_TERMS if form.closure.has(phi) else [study.xi])]
    given = [symbol for symbol in form.lengths if symbol not in (*form.unknowns, c)]
    lengths, (first, second) = ("lengths", form.lengths), form.unknowns
    row, closure = in_terms(form.row), in_terms(form.closure)
    kernels = [
        Kernel(
            f"{name}_row",
            "A pair's weights on the parameters k.",
            terms,
            row,
            lambda found: found.dot(form.parameters) - closure,
        ),
        Kernel(
            f"{name}_parameters",
            "The parameters k.",
            [lengths],
            form.parameters,
            lambda found: row.dot(found) - closure,
        ),
        fraction_kernel(
            f"{name}_dimensions",
            f"{first}, {second} and c squared, each as a numerator and a denominator.",
            [("parameters", K), *given],
            [dimension.rhs for dimension in form.dimensions],
            form.restored,
        ),
    ]
    return Step(
        reasoning,
        [named("k", form.parameters), equation(form.equation), *form.dimensions],
        Identity(
            "the linear form is the closure equation, and these lengths give back its weights",
            form.residuals(),
        ),
        kernels=kernels,
    )


@cache
def four_bar_form() -> forms.LinearForm:
    """Freudenstein's parameters, each times twice the product of the two links."""
    constant = CLOSURE.as_independent(psi, phi)[0]
    parameters = sp.Matrix([2 * a * b, constant, 2 * b * d, 2 * a * d])
    return forms.LinearForm(CLOSURE, parameters, LENGTHS, (a, b))


def synthesis() -> Step:
    reasoning = (
        "For synthesis the angles are known. The equation is linear in four parameters, whose"
        " ratios to the first are Freudenstein's. Three pairs of angles fix them up to a factor,"
        " and the ground link then fixes the rest. A root whose first parameter is zero has a"
        " link of no length; one whose third or fourth is zero has an infinite link.",
    )
    return linear_step("four_bar", four_bar_form(), reasoning)
