"""The rows of the six placement constraints, and the false roots they admit."""

from functools import cache

import sympy as sp

from algsynth.symbolic.expressions import Vector, at
from algsynth.symbolic.matrices import vector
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
    an,
    notation,
    x1,
    x2,
)
from algsynth.symbolic.steps import (
    Degree,
    Derivation,
    Identity,
    Kernel,
    Reference,
    Step,
    Vanishes,
    equation,
    polar_kernel,
)
from algsynth.symbolic.topics.design_equation import DIMENSIONS, coordinates, dimensions, zeros
from algsynth.symbolic.topics.quartic import quadrics

LINE = vector("K", 3)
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
    "fixed_pivot_on_line": "A crank's fixed pivot is to lie on a given ground line. Writing the"
    " pivot in the dyad's coordinates, and clearing the denominator, makes this one linear"
    " equation.",
    "fixed_pivot_at": "A given fixed pivot lies on two lines, and so gives two equations.",
    "moving_pivot_on_line": "A moving pivot on a given line of the body is treated in the same"
    " way.",
    "moving_pivot_at": "A given moving pivot gives two equations.",
    "slider_direction": "A slider runs in a given direction if the normal of its line is"
    " perpendicular to it. Only a PR dyad can meet this constraint.",
    "moving_line_through": "The line of a swinging block can be made to pass through a given point"
    " of the body. Only an RP dyad can meet this constraint.",
}
_HEADINGS = {"fixed_pivot_on_line": "Pivots", "slider_direction": "Lines"}
_SLIDING = {"PR": ("moving", MOVING), "RP": ("fixed", FIXED)}


def _cleared(condition: sp.Expr, dyad_type: str) -> sp.Expr:
    return sp.expand(sp.numer(sp.together(condition.xreplace(dimensions(dyad_type)))))


def _rows_kernel(
    name: str, summary: str, data: Vector, forms: list[sp.Expr], dyad_type: str
) -> Kernel:
    """The checks on a dyad of this type cannot see its zero coordinates, so those get no weight."""
    rows = [[form.coeff(p) for p in P] for form in forms]
    seen = sp.Matrix(forms).xreplace(dict.fromkeys(zeros(dyad_type), 0))
    return Kernel(name, summary, data, rows, lambda found: sp.Matrix(found) * P - seen)


def _forms(name: str) -> list[sp.Expr]:
    dyad_type, _, conditions = _CONSTRAINTS[name]
    return [_cleared(condition, dyad_type) for condition in conditions]


def _row_step(name: str) -> Step:
    dyad_type, data, conditions = _CONSTRAINTS[name]
    own = coordinates(dyad_type)
    factor = at(sp.denom(sp.together(conditions[0].xreplace(dimensions(dyad_type)))), P, own)
    stated = [part for condition in conditions for part in (" and ", equation(condition))][1:]
    return Step(
        _REASONING[name],
        [equation(form) for form in _forms(name)],
        Identity(
            (f"on {an(dyad_type)}, up to a constant factor, this reads ", *stated),
            [
                Vanishes(sp.Matrix(_forms(name)) / factor - sp.Matrix(conditions), P, own),
                Degree(factor, DIMENSIONS[dyad_type], 0),
            ],
        ),
        heading=_HEADINGS.get(name, ""),
        kernels=[_rows_kernel(name, "The rows of this constraint.", data, _forms(name), dyad_type)],
    )


def _false_root_step(dyad_type: str, *reasoning: sp.Expr | str) -> Step:
    side = _SLIDING[dyad_type][0]
    rows = _forms(f"{side}_pivot_on_line") + _forms(f"{side}_pivot_at")
    first, last = (Reference(equation(row)) for row in (rows[0], rows[-1]))
    return Step(
        reasoning,
        [equation(sp.Tuple(*zeros(dyad_type)), sp.Tuple(0, 0, 0))],
        Identity(
            (first, " to ", last, " and both quadrics vanish at every such point"),
            [Vanishes([*rows, *quadrics()], zeros(dyad_type), [0, 0, 0])],
        ),
        heading="False roots" if dyad_type == "RP" else "",
    )


def _on_line(dyad_type: str) -> sp.Expr:
    return _cleared(LINE.dot(_SLIDING[dyad_type][1]), dyad_type)


def _at_point(dyad_type: str) -> list[sp.Expr]:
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
    norm = line[0] ** 2 + line[1] ** 2
    on_line = equation(sp.collect(_on_line(dyad_type), LINE))
    at_point = [equation(form) for form in _at_point(dyad_type)]
    solved = sp.solve([at(form, P, own) for form in _at_point(dyad_type)], [p1, p2])
    return Step(
        (
            f"The {side} pivot of {an(dyad_type)} must be taken from that type's own formulas. It"
            " is on the given line if ",
            Reference(on_line),
            " holds, and at the given point if ",
            Reference(at_point[0]),
            " and ",
            Reference(at_point[1]),
            " do. A root that fails its test is rejected.",
        ),
        [on_line, *at_point],
        Identity(
            (
                f"on {an(dyad_type)} the first is ",
                norm * LINE.dot(pivot),
                ", and the pivot is the only point that solves the other two",
            ),
            [
                at(_on_line(dyad_type), P, own) - LINE.dot(pivot) * norm,
                Degree(_on_line(dyad_type), zeros(dyad_type), 0),
                Vanishes(sp.Matrix([p1, p2, p3]) / p3 - pivot, solved, solved.values()),
            ],
        ),
        heading="Telling true roots from false" if dyad_type == "RP" else "",
        kernels=_sliding_kernels(dyad_type),
    )


def _sliding_kernels(dyad_type: str) -> list[Kernel]:
    prefix = dyad_type.lower()
    return [
        polar_kernel(
            f"{prefix}_pivot_on_line",
            f"The bilinear form of the quadric that puts a {dyad_type} dyad's pivot on a line.",
            _on_line(dyad_type),
            P,
            Q,
            ("line", LINE),
        ),
        _rows_kernel(
            f"{prefix}_pivot_at",
            f"The rows that put a {dyad_type} dyad's pivot at a homogeneous point.",
            (p1, p2, p3),
            _at_point(dyad_type),
            dyad_type,
        ),
    ]


@cache
def derive() -> Derivation:
    return Derivation(
        title="Placement constraints and their false roots",
        abstract=(
            "A designer can spend conditions on where the joints are, in place of poses. Each such"
            " constraint is linear in the coordinates of the unified design equation, and so is one"
            " or two more rows. But the rows for a pivot also hold for dyads whose pivot is"
            " elsewhere, and those roots must be found and removed.",
        ),
        source=DENG_PURWAR,
        notation=[
            *notation("P", "fixed", "moving", "ground_line", "body_line"),
            (sp.Tuple(*LINE), ("a given line",)),
            (sp.Tuple(p1, p2), ("a given point; ", p3, " makes it homogeneous")),
            (sp.Tuple(e1, e2), ("a given direction",)),
        ],
        steps=[
            *map(_row_step, _CONSTRAINTS),
            _false_root_step(
                "RP",
                "The denominator that was cleared is ",
                P[0],
                ", which vanishes for a sliding joint. So every RP dyad satisfies the rows for the"
                " fixed pivot, wherever its pivot is. Its zeros, below, leave five coordinates."
                " Four poses then leave one root that is false as a rule, and three poses with a"
                " given pivot leave a whole line of them, which makes the resultant vanish.",
            ),
            _false_root_step(
                "PR", "Likewise every PR dyad satisfies the rows for the moving pivot."
            ),
            _sliding_step("RP"),
            _sliding_step("PR"),
        ],
        notes=[
            (
                "Deng and Purwar's Eq. 38 has ",
                2 * P[7],
                " for ",
                P[7],
                ", as their Eq. 29 does.",
            ),
            ("The RP dyad of their Example 6.2 is a false root: its pivot is off the given line.",),
        ],
        expressions={name: _forms(name) for name in _CONSTRAINTS},
    )
