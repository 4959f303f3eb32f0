"""The spherical input-output polynomial as one linear equation for each pair."""

from functools import cache

import sympy as sp

from algsynth.symbolic.expressions import Vector
from algsynth.symbolic.function import relatives, study
from algsynth.symbolic.matrices import cos_sin, from_tangent
from algsynth.symbolic.steps import Derivation, Identity, Kernel, Step, equation

_TERMS = sp.symbols("c_psi s_psi c_phi s_phi", real=True)
_ARCS = study.LENGTHS
_K = sp.Matrix(sp.symbols("k_0:5", real=True))


def _cosine(first: sp.Matrix, ground: Vector, second: sp.Matrix) -> sp.Expr:
    """Between the two moving axes, each given in its link's frame."""
    one, other = study.moving_axes(first, second, ground, _TERMS)
    return one.dot(other)


def _closure() -> sp.Poly:
    a, b, c, d = map(cos_sin, _ARCS)
    return sp.Poly(_cosine(study.tilted(a), d, study.tilted(b)) - c[0], *_TERMS)


def _row() -> tuple[sp.Matrix, sp.Matrix]:
    """The products of the angles' terms, that of two sines first; and their coefficients."""
    terms = sorted(
        _closure().terms(), key=lambda term: (term[0][1], sum(term[0]), term[0]), reverse=True
    )
    products = [sp.prod(x**n for x, n in zip(_TERMS, powers, strict=True)) for powers, _ in terms]
    return sp.Matrix(products), sp.Matrix([coefficient for _, coefficient in terms])


def _linear_step() -> Step:
    row, parameters = _row()
    tangents = dict(zip(_TERMS, study.HALF_ANGLE.values(), strict=True))
    for arc, tangent in zip(_ARCS, study.ARCS, strict=True):
        tangents |= zip(cos_sin(arc), from_tangent(tangent), strict=True)
    polynomial = relatives.spherical()[1].polynomial
    return Step(
        "Put the arcs back for the tangents of their halves in the spherical four-bar's"
        " polynomial, and likewise the input and the output. It is then linear in five"
        " parameters, which four pairs fix up to a factor. A given ground is one more linear"
        " equation, since the ratio of the first two parameters is its cosine.",
        [equation(row.dot(_K)), *map(equation, _K, parameters)],
        Identity(
            "with its denominators cleared, this is twice the input-output polynomial, negated",
            [row.dot(parameters).xreplace(tangents) * study.SPHERICAL_DENOMINATOR + 2 * polynomial],
        ),
        kernels=[
            Kernel(
                "pair_row",
                "The coefficients of the five parameters in the equation of one pair.",
                list(_TERMS),
                row,
                lambda found: found.dot(parameters) - _closure().as_expr(),
            )
        ],
    )


def _axes_step() -> Step:
    row, _ = _row()
    sine, p, q = sp.symbols("s p q", real=True)

    def miss(heights: Vector) -> sp.Expr:
        first, second = (sp.Matrix([sine, 0, height]) for height in heights)
        varying = _cosine(first, (_K[1], sine), second) - heights[0] * heights[1] * _K[1]
        return varying - sine**2 * row.dot([1, *_K[1:4], 0])

    (found,) = sp.solve(sp.Poly(miss((p, q)), *_TERMS).coeffs(), (p, q), dict=True)
    heights = found[p], found[q]
    return Step(
        (
            "Scale the first parameter to 1. The second is then the ground's cosine, so a real"
            " linkage needs it between -1 and 1. With ",
            sine,
            " the ground's sine, the next two give the input's and the output's arcs. The coupler's"
            " is that between the two moving axes at any pair.",
        ),
        [equation(sp.cot(arc), height / sine) for arc, height in zip(_ARCS, heights, strict=False)],
        Identity("links with these arcs give the equation again", [miss(heights)]),
        kernels=[
            Kernel(
                "link_heights",
                "With the first parameter 1, each moving axis is (sin ground, 0, its height).",
                [("parameters", _K)],
                heights,
                miss,
            )
        ],
    )


@cache
def derive() -> Derivation:
    return Derivation(
        title="Spherical function generators",
        source="The polynomial of the spherical four-bar, in the topic input-output",
        notation=[
            (sp.Tuple(*_ARCS), ("the arcs of the input link, output link, coupler and ground",)),
            (sp.Tuple(*_TERMS), ("the cosine and sine of the input, and those of the output",)),
        ],
        steps=[_linear_step(), _axes_step()],
        expressions={"closure": _closure().as_expr()},
    )
