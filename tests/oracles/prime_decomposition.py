"""A motion task's answer by Singular, and its comparison with ours.

Singular decomposes each type's own equations into primes. Compared are the isolated real dyads,
to 1e-9, and the type and dimension of the real families.
"""

import math
from typing import Any

import algsynth
from tests.oracles import dyad_equations as geometry
from tests.oracles.singular import RealSolver, Singular

Answer = tuple[list[list[float]], int]
"""The isolated dyads of one type, and the dimension of its largest family, or 0."""


def _one_sign(point: list[float], dyad_type: str) -> list[float]:
    """A line has two unit normals; this is the same for both."""
    if dyad_type == "RR":
        return point
    x, y, m, n = point
    return [x, y, m * m, m * n]


def _same(p: list[float], q: list[float]) -> bool:
    return all(math.isclose(a, b, rel_tol=1e-9, abs_tol=1e-12) for a, b in zip(p, q, strict=True))


def reference(singular: Singular, task: dict[str, Any], dyad_type: str) -> Answer:
    equations = geometry.equations(task, dyad_type)
    if equations is None:
        return [], 0
    solver = RealSolver(singular, [*geometry.VARIABLES[dyad_type], "w"])
    strata = list(solver.strata(", ".join([geometry.constant(task), *equations])))
    if dyad_type == "RR":
        length_squared = geometry.invariant(task["poses"][0], "RR")[0]
        strata = [
            stratum for stratum in strata if not solver.vanishes_on(length_squared, stratum[1])
        ]
    families = [stratum for stratum in strata if stratum[0] and solver.is_real(*stratum)]
    isolated: list[list[float]] = []
    for prime in (prime for dimension, prime in strata if not dimension):
        through = [family for _, family in families if solver.vanishes_on(family, prime)]
        for point in solver.points(prime):
            numbers = _one_sign([float(c) for c in point[:-1]], dyad_type)
            known = any(_same(numbers, other) for other in isolated)
            if not known and not any(solver.comes_near(family, point) for family in through):
                isolated.append(numbers)
    return isolated, max((dimension for dimension, _ in families), default=0)


def _ours(result: Any, dyad_type: str) -> Answer:
    dyads = (dyad for dyad in result.dyads if dyad.type == dyad_type)
    points = [[*(d.fixed or ()), *(d.moving or ()), *(d.line or ())][:4] for d in dyads]
    dimension = sum(f.dimension for f in result.solution.families if f.type == dyad_type)
    return [_one_sign(point, dyad_type) for point in points], dimension


def _agree(ours: Answer, theirs: Answer) -> bool:
    matched = all(any(_same(p, q) for q in ours[0]) for p in theirs[0])
    return matched and len(ours[0]) == len(theirs[0]) and ours[1] == theirs[1]


def compare(singular: Singular, task: dict[str, Any]) -> list[str]:
    """Labels for the task: "undecided", "disagreement", and what is special about it."""
    result = algsynth.solve(task)
    if result.status != "certified":
        return ["undecided"]
    if result.task.sides:  # two different given pivots: each belongs to a side of its own
        sides = (side.to_dict()["constraints"] for side in result.task.by_side())
        found = (compare(singular, task | {"constraints": own}) for own in sides)
        return sorted({label for labels in found for label in labels})
    agreed = all(_agree(_ours(result, t), reference(singular, task, t)) for t in geometry.VARIABLES)
    types, families = {d.type for d in result.dyads}, {f.type for f in result.solution.families}
    labels = {
        "disagreement": not agreed,
        "with a family": bool(families),
        "with an isolated PR or RP dyad": bool(types - {"RR"}),
        "with an isolated dyad beside a family of its type": bool(types & families),
        "with a multiple root": any(dyad.multiplicity > 1 for dyad in result.dyads),
        "with a rejected root": bool(result.solution.rejected),
    }
    return [label for label, holds in labels.items() if holds]
