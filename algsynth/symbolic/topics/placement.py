"""The rows of the six placement constraints, and what they fail to say about sliding joints."""

from functools import cache
from typing import Any

import sympy as sp

from algsynth.symbolic.planar import (
    BODY_LINE,
    DENG_PURWAR,
    FIXED,
    GROUND_LINE,
    MOVING,
    P,
    Q,
    a1,
    a2,
    at,
    polar,
    x1,
    x2,
)
from algsynth.symbolic.steps import Derivation, Identity, Kernel, Step, equation
from algsynth.symbolic.topics.design_equation import coordinates, dimensions

LINE = sp.Matrix(sp.symbols("K_1:4", real=True))
p1, p2, p3, e1, e2 = sp.symbols("p_1:4 e_1:3", real=True)

# For each constraint: the type whose dimensions state it, its data, and its conditions.
_CONSTRAINTS = {
    "fixed_pivot_on_line": ("RR", tuple(LINE), [LINE.dot(FIXED)]),
    "fixed_pivot_at": ("RR", (p1, p2), [a1 - p1, a2 - p2]),
    "moving_pivot_on_line": ("RR", tuple(LINE), [LINE.dot(MOVING)]),
    "moving_pivot_at": ("RR", (p1, p2), [x1 - p1, x2 - p2]),
    "slider_direction": ("PR", (e1, e2), [GROUND_LINE.dot([e1, e2, 0])]),
    "moving_line_through": ("RP", (p1, p2), [BODY_LINE.dot([p1, p2, 1])]),
}
_REASONING = {
    "fixed_pivot_on_line": "A fixed pivot on a ground line gives one linear equation, once the"
    " dimensions are written in the coordinates and the denominator is cleared.",
    "fixed_pivot_at": "A given fixed pivot gives two.",
    "moving_pivot_on_line": "A moving pivot on a body line gives one.",
    "moving_pivot_at": "A given moving pivot gives two.",
    "slider_direction": "A slider's direction is perpendicular to the normal of its line.",
    "moving_line_through": "The line of a swinging block can be made to pass through a body point.",
}
_SLIDING = {"PR": ("moving", MOVING), "RP": ("fixed", FIXED)}


def _cleared(condition: Any, dyad_type: str) -> Any:
    return sp.expand(sp.numer(sp.together(condition.xreplace(dimensions(dyad_type)))))


def _rows(forms: list[Any]) -> list[Any]:
    return [[form.coeff(p) for p in P] for form in forms]


def _forms(name: str) -> list[Any]:
    dyad_type, _, conditions = _CONSTRAINTS[name]
    return [_cleared(condition, dyad_type) for condition in conditions]


def _is_multiple(value: Any, condition: Any) -> Any:
    """Zero if `value` is `condition` times a non-zero number."""
    ratio = sp.cancel(value / condition)
    return sp.Integer(0 if ratio.is_number and ratio != 0 else 1)


def _row_step(name: str) -> Step:
    dyad_type, _, conditions = _CONSTRAINTS[name]
    values = [at(form, P, coordinates(dyad_type)) for form in _forms(name)]
    return Step(
        (_REASONING[name],),
        [equation(form) for form in _forms(name)],
        Identity(
            (f"on a {dyad_type} dyad this is a constant multiple of ", sp.Tuple(*conditions)),
            map(_is_multiple, values, conditions),
        ),
    )


def _on_line(dyad_type: str) -> Any:
    return _cleared(LINE.dot(_SLIDING[dyad_type][1]), dyad_type)


def _at_point(dyad_type: str) -> list[Any]:
    """The linear equations in P for a pivot at the homogeneous point (p1, p2, p3)."""
    pivot = _SLIDING[dyad_type][1]
    own = coordinates(dyad_type)
    normal = {entry: p for p, entry in zip(P, own, strict=True) if entry.is_Symbol}
    place = {pivot[0]: p1 / p3, pivot[1]: p2 / p3}
    return [sp.expand(p3 * (P[i] - own[i].xreplace(normal | place))) for i in (5, 6)]


def _sliding_step(dyad_type: str) -> Step:
    side, pivot = _SLIDING[dyad_type]
    own = coordinates(dyad_type)
    line = GROUND_LINE if dyad_type == "PR" else BODY_LINE
    vacuous = _forms(f"{side}_pivot_on_line") + _forms(f"{side}_pivot_at")
    there = {p1: pivot[0], p2: pivot[1], p3: 1}
    return Step(
        (
            f"Clearing the denominator has a price: every {dyad_type} dyad satisfies the rows for"
            f" the {side} pivot, wherever its pivot is. Such a root is false unless it also meets"
            " the first equation below, for a line, or the other two, for a point.",
        ),
        [equation(sp.collect(_on_line(dyad_type), LINE)), *map(equation, _at_point(dyad_type))],
        Identity(
            (f"on a {dyad_type} dyad the rows vanish, and these equations state the constraint",),
            [
                *(at(form, P, own) for form in vacuous),
                at(_on_line(dyad_type), P, own) - LINE.dot(pivot) * (line[0] ** 2 + line[1] ** 2),
                *(at(form, P, own).xreplace(there) for form in _at_point(dyad_type)),
            ],
        ),
    )


def _sliding_kernels(dyad_type: str) -> list[Kernel]:
    prefix = dyad_type.lower()
    return [
        Kernel(
            f"{prefix}_pivot_on_line",
            f"The bilinear form of the quadric that puts a {dyad_type} dyad's pivot on a line.",
            [("line", LINE), ("first", P), ("second", Q)],
            polar(_on_line(dyad_type)),
        ),
        Kernel(
            f"{prefix}_pivot_at",
            f"The rows that put a {dyad_type} dyad's pivot at a homogeneous point.",
            (p1, p2, p3),
            _rows(_at_point(dyad_type)),
        ),
    ]


@cache
def derive() -> Derivation:
    return Derivation(
        title="Placement constraints and their false roots",
        source=DENG_PURWAR,
        notation=[
            (sp.Tuple(*LINE), ("a given line",)),
            (sp.Tuple(p1, p2), ("a given point; ", p3, " makes it homogeneous")),
            (sp.Tuple(e1, e2), ("a given direction",)),
        ],
        steps=[*map(_row_step, _CONSTRAINTS), *map(_sliding_step, _SLIDING)],
        notes=[
            (
                "Deng and Purwar's Eq. 38 has ",
                2 * P[7],
                " for ",
                P[7],
                ", as their Eq. 29 does. The RP dyad of their Example 6.2 is a false root.",
            )
        ],
        expressions={name: _forms(name) for name in _CONSTRAINTS},
        kernels=[
            *(
                Kernel(name, "The rows of this constraint.", data, _rows(_forms(name)))
                for name, (_, data, _) in _CONSTRAINTS.items()
            ),
            *_sliding_kernels("PR"),
            *_sliding_kernels("RP"),
        ],
    )
