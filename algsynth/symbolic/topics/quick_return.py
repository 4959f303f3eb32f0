"""The crank-rocker and the offset slider-crank with a given time ratio."""

from collections.abc import Sequence
from functools import cache

import sympy as sp
from sympy.simplify.fu import TR5, TR7

from algsynth.symbolic.expressions import Vector, at
from algsynth.symbolic.matrices import cos_sin, cross, turned, unit_circle
from algsynth.symbolic.steps import Derivation, Identity, Kernel, Step, Vanishes, equation

a, b, c, d, e, s, Q, delta, psi = sp.symbols("a b c d e s Q delta psi", real=True)
COS_DELTA, SIN_DELTA, COS_HALF, SIN_HALF = sp.symbols("c_delta s_delta C S", real=True)
_ADVANCE, _HALF_SWING = (COS_DELTA, SIN_DELTA), (COS_HALF, SIN_HALF)
_CIRCLES = [unit_circle(*_ADVANCE), unit_circle(*_HALF_SWING)]
_EXTENDED = sp.Matrix([b + a, 0])
_FOLDED = (b - a) * sp.Matrix(_ADVANCE)
_CHORD = _FOLDED - _EXTENDED
# The rocker's pivot, times twice the sine of half the swing.
_PIVOT = SIN_HALF * (_EXTENDED + _FOLDED) + COS_HALF * turned(_CHORD, 0, 1)


def _plain(expression: sp.Expr) -> sp.Expr:
    """A displayed formula as a polynomial in the symbols that stand for cosines and sines."""
    half = sp.Dummy()
    doubled = TR7(TR5(expression.subs(psi, 2 * half)))
    terms = (*cos_sin(delta), *cos_sin(half))
    return at(sp.expand_trig(doubled), terms, (*_ADVANCE, *_HALF_SWING))


def _inequality(first: sp.Expr, second: sp.Expr) -> sp.Gt:
    return sp.Gt((b + a) * first, (b - a) * second)


def _weights(form: sp.Expr) -> list[sp.Expr]:
    """Of the squares of the crank and the coupler."""
    _, rest = sp.reduced(sp.expand(form), _CIRCLES, SIN_DELTA, COS_HALF, COS_DELTA, SIN_HALF, a, b)
    return [rest.coeff(length, 2) for length in (a, b)]


def _form(weights: Vector) -> sp.Expr:
    return weights[0] * a**2 + weights[1] * b**2


def _time_step() -> Step:
    share = (Q - 1) / (Q + 1)
    return Step(
        (
            "The output stops where the crank and the coupler are in line. Seen from the crank's"
            " pivot, let the coupler's far pin lie along the x axis when they are extended, and at"
            " the angle ",
            delta,
            " when they are folded. The crank turns by ",
            sp.pi + delta,
            " from the first position to the second, and by the rest of a turn back. Either stroke"
            " may be the slow one, so both signs give the time ratio.",
        ),
        [equation(sp.Abs(delta), sp.pi * share)],
        Identity(
            ("the two turns are then in the ratio ", Q),
            [(1 + share) / (1 - share) - Q],
        ),
        heading="The dead positions",
    )


def _rocker_step() -> Step:
    forms = [_CHORD.dot(_CHORD), _PIVOT.dot(_PIVOT)]
    weights = [_weights(form) for form in forms]
    first, second = (2 * SIN_HALF * pin - _PIVOT for pin in (_EXTENDED, _FOLDED))
    shown = [
        equation(length**2 * sp.sin(psi / 2) ** 2, _form([sp.cos(angle) ** 2, sp.sin(angle) ** 2]))
        for length, angle in ((c, delta / 2), (d, (delta - psi) / 2))
    ]
    squares = [form / (2 * SIN_HALF) ** 2 for form in forms]
    return Step(
        (
            "The rocker's pivot is the centre of the turn by ",
            psi,
            " that takes the first pin to the second. Its distances from a pin and from the crank's"
            " pivot are the rocker and the ground. Their squares are linear in those of the crank"
            " and the coupler, so two given lengths make a linear system.",
        ),
        shown,
        Identity(
            "that point is the centre of the turn, and these are its distances",
            [
                turned(turned(first, *_HALF_SWING), *_HALF_SWING) - second,
                first.dot(first) - forms[0],
                Vanishes([_plain(each.lhs - each.rhs) for each in shown], (c**2, d**2), squares),
            ],
            _CIRCLES,
        ),
        heading="The crank-rocker",
        kernels=[
            Kernel(
                "rocker_squares",
                "Weights on a**2 and b**2 that give c**2 and d**2, and their common divisor.",
                (*_ADVANCE, *_HALF_SWING),
                (*weights, 4 * SIN_HALF**2),
                lambda found: [
                    _form(found[0]) - first.dot(first),
                    _form(found[1]) - forms[1],
                    found[2] - (2 * SIN_HALF) ** 2,
                ],
                _CIRCLES,
            )
        ],
    )


def _sides_step() -> Step:
    cosines = sp.cos(psi / 2), sp.cos(delta - psi / 2)
    sides = [cosines, cosines[::-1]]
    weights = [tuple(map(_plain, side)) for side in sides]

    def claim(found: Sequence[Vector]) -> list[sp.Expr]:
        return [
            cross(_PIVOT, pin) - reach * (first * (b + a) - second * (b - a))
            for pin, reach, (first, second) in zip(
                (_EXTENDED, _FOLDED), (b + a, b - a), found, strict=True
            )
        ]

    return Step(
        "One circuit holds both positions just if both pins lie to the left of the ground link."
        " Each then makes a proper triangle with it, which is Grashof's condition for a"
        " crank-rocker. Some lengths meet these conditions whenever both cosines are positive.",
        [_inequality(*side) for side in sides],
        Identity(
            "these are the signs of the ground link's cross products with the pins",
            claim(weights),
            _CIRCLES,
        ),
        kernels=[
            Kernel(
                "rocker_sides",
                "Each (m, n) for which a crank-rocker has m * (b + a) > n * (b - a).",
                (*_ADVANCE, *_HALF_SWING),
                weights,
                claim,
                _CIRCLES,
            )
        ],
    )


def _slider_step() -> Step:
    forms = [_CHORD.dot(_CHORD), cross(_EXTENDED, _FOLDED)]
    weights = [_weights(form) for form in forms]

    def squares(found: Sequence[Vector]) -> list[sp.Expr]:
        return [_form(each) - form for each, form in zip(found, forms, strict=True)]

    def side(found: Sequence[Vector]) -> list[sp.Expr]:
        return [-_FOLDED.dot(_CHORD) - (b - a) * (m * (b + a) - n * (b - a)) for m, n in found]

    sides = [(COS_DELTA, sp.Integer(1))]
    return Step(
        "A slider's stroke is the distance between the two pins, and its eccentricity is the"
        " height of their triangle with the crank's pivot. The crank turns fully, with both"
        " positions on one circuit, just if the foot of that height lies beyond the nearer pin."
        " So the time ratio is under 3.",
        [
            *(
                equation(left, at(_form(each), _ADVANCE, cos_sin(delta)))
                for left, each in zip((s**2, e * s), weights, strict=True)
            ),
            at(_inequality(*sides[0]), _ADVANCE, cos_sin(delta)),
        ],
        Identity(
            "these are the chord's square, twice the area, and the side of the foot",
            [*squares(weights), *side(sides)],
            _CIRCLES,
        ),
        heading="The offset slider-crank",
        kernels=[
            Kernel(
                "slider_squares",
                "Weights on a**2 and b**2 that give s**2 and e * s.",
                _ADVANCE,
                weights,
                squares,
                _CIRCLES,
            ),
            Kernel(
                "slider_sides",
                "Each (m, n) for which a slider-crank has m * (b + a) > n * (b - a).",
                _ADVANCE,
                sides,
                side,
                _CIRCLES,
            ),
        ],
    )


@cache
def derive() -> Derivation:
    steps = [_time_step(), _rocker_step(), _sides_step(), _slider_step()]
    return Derivation(
        title="Quick-return linkages",
        source="The classical construction of dead positions, after Alt",
        abstract=(
            "Every crank-rocker with a given swing, or slider-crank with a given stroke,"
            " whose two strokes take times in a given ratio.",
        ),
        notation=[
            (sp.Tuple(a, b, c, d), ("the lengths of the crank, coupler, rocker and ground",)),
            (Q, ("the time ratio: the slow stroke's share of a turn over the quick one's",)),
            (delta, ("the advance: how much more than a half turn the crank makes in a stroke",)),
            (psi, ("the rocker's swing",)),
            (sp.Tuple(s, e), ("a slider's stroke, and the height of its line",)),
        ],
        steps=steps,
        expressions={"rocker": steps[1].equations[0], "ground": steps[1].equations[1]},
    )
