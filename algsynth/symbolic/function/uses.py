"""What the four-bar's polynomial gives: outputs, limit positions, classes and synthesis."""

from functools import cache
from typing import Any

import sympy as sp

from algsynth.symbolic.function import forms, study
from algsynth.symbolic.function.elimination import cleared, factored
from algsynth.symbolic.function.forms import INPUT_TERMS, OUTPUT_TERMS, K, in_terms
from algsynth.symbolic.function.four_bar import CLOSURE, P, polynomial
from algsynth.symbolic.function.study import LENGTHS, a, b, c, d, phi, psi, u, v
from algsynth.symbolic.planar import at, coefficients_in, definitions, named
from algsynth.symbolic.steps import Identity, Kernel, Step, equation, reduce

Part = tuple[list[Step], list[Kernel]]
_LENGTHS = ("lengths", LENGTHS)
_UNIT_INPUT = INPUT_TERMS[0] ** 2 + INPUT_TERMS[1] ** 2 - 1


def outputs() -> Part:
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
    product = factored(reduce(at(discriminant, weights, values), [_UNIT_INPUT]))
    shown = [at(value, INPUT_TERMS, (sp.cos(psi), sp.sin(psi))) for value in values]
    coupler = study.OUTPUT_JOINT - study.INPUT_JOINT
    follower = study.OUTPUT_JOINT - sp.Matrix([d, 0])
    step = Step(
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
            equation(at(harmonic, OUTPUT_TERMS, (sp.cos(phi), sp.sin(phi)))),
            *definitions(weights, shown),
            *definitions((sp.cos(phi), sp.sin(phi)), (cos_top / bottom, sin_top / bottom)),
            equation(root**2, discriminant),
            equation(root**2, at(product, INPUT_TERMS, (sp.cos(psi), sp.sin(psi)))),
        ],
        Identity(
            ("this is a unit vector that solves the equation, and ", root, " is that product"),
            [
                harmonic.subs(solved),
                solved[cos] ** 2 + solved[sin] ** 2 - 1,
                reduce(at(discriminant, weights, values) - product, [_UNIT_INPUT]),
                CLOSURE.diff(phi) - 2 * follower.row_join(coupler).det(),
            ],
            [root**2 - discriminant],
        ),
    )
    return [step], [
        Kernel(
            "four_bar_weights",
            "p, q and r, where p*cos(output) + q*sin(output) + r = 0.",
            [_LENGTHS, *INPUT_TERMS],
            values,
        ),
        Kernel(
            "four_bar_discriminant",
            "The square of w, the derivative of the closure in the output.",
            [_LENGTHS, INPUT_TERMS[0]],
            product,
        ),
        Kernel(
            "four_bar_output",
            "The output's cosine and sine, each times the third result, which is not negative.",
            [("weights", weights), root],
            (cos_top, sin_top, bottom),
        ),
    ]


def limit_part(name: str, symbols: Any, shape: Any, output: Any, reasoning: Any) -> Part:
    """The discriminants of `shape`, a polynomial in u and `output`."""
    equations, residuals, kernels = [], [], []
    for side, driven, solved_for in (("input", u, output), ("output", output, u)):
        constant, parts = forms.limit_factors(shape, solved_for, driven)
        product = sp.Mul(constant, *parts, evaluate=False)
        equations.append(equation(sp.Symbol(f"Delta_{solved_for}"), product))
        residuals.append(cleared(sp.discriminant(shape, solved_for) - product))
        kernels.append(
            Kernel(
                f"{name}_{side}_limits",
                f"A constant and two quadratics in {driven}, whose product is the discriminant.",
                [("lengths", symbols)],
                (constant, *(forms.quadratic(part, driven) for part in parts)),
            )
        )
    check = Identity(("each product equals the discriminant that SymPy computes",), residuals)
    return [Step(reasoning, equations, check)], kernels


def limits() -> Part:
    reasoning = (
        P,
        " is quadratic in each tangent. A link can be wherever the discriminant in the other"
        " tangent is not negative, and its limit positions are the roots of the two factors. It"
        " passes through 0 if the discriminant's constant term is not negative, and through a"
        " half turn if its leading term is not. It is a crank if it passes both, and otherwise a"
        " rocker. Each of these terms is a product of four signed sums of the lengths.",
    )
    steps, kernels = limit_part("four_bar", LENGTHS, polynomial(), v, reasoning)
    rows = [forms.quadratic(row, v) for row in forms.quadratic(polynomial(), u)]
    summary = "Entry [i][j] is the coefficient of u**i * v**j."
    return steps, [*kernels, Kernel("four_bar_polynomial", summary, [_LENGTHS], rows)]


def linear_part(name: str, form: forms.LinearForm, reasoning: Any) -> Part:
    step = Step(
        reasoning,
        [named("k", form.parameters), equation(form.equation), *form.dimensions],
        Identity(
            ("the linear form is the closure equation, and these lengths give back its weights",),
            form.residuals(),
        ),
    )
    terms = [*INPUT_TERMS, *(OUTPUT_TERMS if form.closure.has(phi) else [study.xi])]
    given = [symbol for symbol in form.lengths if symbol not in (*form.unknowns, c)]
    lengths, (first, second) = ("lengths", form.lengths), form.unknowns
    return [step], [
        Kernel(f"{name}_row", "A pair's weights on the parameters k.", terms, in_terms(form.row)),
        Kernel(f"{name}_parameters", "The parameters k.", [lengths], form.parameters),
        Kernel(
            f"{name}_dimensions",
            f"{first}, {second} and c squared, each as a numerator and a denominator.",
            [("parameters", K), *given],
            [sp.fraction(dimension.rhs) for dimension in form.dimensions],
        ),
    ]


@cache
def four_bar_form() -> forms.LinearForm:
    """Freudenstein's parameters, each times twice the product of the two links."""
    constant = CLOSURE.as_independent(psi, phi)[0]
    parameters = sp.Matrix([2 * a * b, constant, 2 * b * d, 2 * a * d])
    return forms.LinearForm(CLOSURE, parameters, LENGTHS, (a, b))


def synthesis() -> Part:
    reasoning = (
        "For synthesis the angles are known. The equation is linear in four parameters, whose"
        " ratios to the first are Freudenstein's. Three pairs of angles fix them up to a factor,"
        " and the ground link then fixes the rest. A root whose first parameter is zero has a"
        " link of no length; one whose third or fourth is zero has an infinite link.",
    )
    return linear_part("four_bar", four_bar_form(), reasoning)
