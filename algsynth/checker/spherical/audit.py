"""The proof of a spherical result, and tests of its cones and four-bars."""

from functools import partial
from itertools import combinations, combinations_with_replacement
from typing import Any

from algsynth.checker.arithmetic.linear import rank
from algsynth.checker.arithmetic.multivariate import Poly, constant, trimmed, variables
from algsynth.checker.arithmetic.number import ONE, ZERO, first_nonzero
from algsynth.checker.findings import Audit, entry, index_pair, require
from algsynth.checker.ledger import unrecorded
from algsynth.checker.matching import Measures
from algsynth.checker.printed import may_vanish
from algsynth.checker.spatial import dyads as geometry
from algsynth.checker.spatial.audit import DyadAudit
from algsynth.checker.spatial.poses import AXES, Vector, cross
from algsynth.checker.spherical.fourbars import screen_fourbar
from algsynth.errors import UndecidedError

_MONOMIALS = ["x^3", "x^2*y", "x^2*z", "x*y^2", "x*y*z", "x*z^2", "y^3", "y^2*z", "y*z^2", "z^3"]


def prove_spherical(audit: Audit, digits: int | None) -> None:
    proof = DyadAudit(audit, digits)
    proof.run(_smooth_cone)
    tests: dict[str, Any] = {"fourbars": _fourbars, "proposals": _proposals}
    tests |= {f"{end}_cone": partial(_screen_cone, end=end) for end in ("fixed", "moving")}
    for key, test in tests.items():
        if unrecorded(audit.saved).get(key) or (
            key == "fourbars" and key in audit.saved and len(proof.proved) > 1
        ):
            audit.screen(key, test, proof)
        elif key in audit.saved:
            audit.attempt(entry, audit.saved, key, list)


def _determinant(rows: list[list[Poly]]) -> Poly:
    return sum((a * b for a, b in zip(rows[0], cross(*rows[1:]), strict=True)), constant(0))


def _cone(proof: DyadAudit, end: str) -> Poly:
    rows = geometry.independent(geometry.rows(proof.task.poses, [AXES, AXES]), 4)
    require(len(rows) == 3, "the task has no three independent equations")
    own, other = (3, 1) if end == "fixed" else (1, 3)
    axis = list(enumerate(variables(3)))
    return _determinant(
        [
            [sum((x * row[own * i + other * j] for i, x in axis), constant(0)) for j in range(3)]
            for row in rows
        ]
    )


def _coefficients(form: Poly, degree: int) -> Vector:
    choices = combinations_with_replacement(range(3), degree)
    return [form.terms.get(trimmed([c.count(i) for i in range(3)]), ZERO) for c in choices]


def _smooth_cone(proof: DyadAudit) -> str:
    """At a singular point the gradients of the cubic and of its Hessian both vanish."""
    gradient = [_cone(proof, "moving").derivative(i) for i in range(3)]
    hessian = _determinant([[slope.derivative(i) for i in range(3)] for slope in gradient])
    quadrics = [*gradient, *(hessian.derivative(i) for i in range(3))]
    if rank([_coefficients(quadric, 2) for quadric in quadrics], range(6)) < 6:
        raise UndecidedError("the cone is singular, and the checker does not look for its acnodes")
    return "the cone is smooth"


def _screen_cone(proof: DyadAudit, end: str) -> str:
    saved = entry(proof.audit.saved, f"{end}_cone", dict)
    require(list(entry(saved, "monomials", list)) == _MONOMIALS, "its monomials are not a cubic's")
    table = {
        "c": entry(saved, "coefficients", list),
        "enclosures": {"c": entry(saved, "enclosures", list)},
    }
    said = Measures.read(table, {"c": len(_MONOMIALS)}, proof.digits).boxes["c"]
    true = _coefficients(_cone(proof, end), 3)
    lead = first_nonzero(true)
    require(lead is not None, f"the {end} axes lie on no cone")
    misses = (x * true[lead or 0] - said[lead or 0] * c for x, c in zip(said, true, strict=True))
    is_scaled = any(may_vanish(x * x - ONE, proof.digits) for x in said)
    require(
        is_scaled and all(may_vanish(m, proof.digits) for m in misses),
        f"it is not the cone of the {end} axes",
    )
    return f"it is the cone on which the {end} axes lie"


def _fourbars(proof: DyadAudit) -> str:
    dyads = unrecorded(proof.audit.saved)["dyads"]
    if len(proof.proved) < len(dyads):
        raise UndecidedError
    ends = [geometry.as_pair("RR", proof.read(dyad).measures.boxes) for dyad in dyads]
    pairs = []
    for saved in entry(proof.audit.saved, "fourbars", list):
        pairs.append(pair := index_pair(saved, "dyads", len(dyads)))
        screen_fourbar(
            proof.audit.screener(exact=False), saved, proof.task, [ends[n] for n in pair]
        )
    for i, j in combinations(range(len(dyads)), 2):
        apart = all(
            any(map(geometry.plain, cross(a, b))) for a, b in zip(ends[i], ends[j], strict=True)
        )
        require(not apart or [i, j] in pairs, f"it lacks the four-bar of dyads {i + 1} and {j + 1}")
    return "their arcs, classes and defects agree with the dyads"


def _proposals(proof: DyadAudit) -> str:
    for saved in entry(proof.audit.saved, "proposals", list):
        claims = [proof.read(dyad) for dyad in entry(saved, "dyads", list)]
        require(len(claims) == 2, "a proposal has two dyads")
        for claim in claims:
            proof.screen(claim)
        fourbar = entry(saved, "fourbar", dict)
        require(index_pair(fourbar, "dyads", 2) == [0, 1], "its four-bar is that of its two dyads")
        ends = [geometry.as_pair("RR", claim.measures.boxes) for claim in claims]
        screen_fourbar(proof.audit.screener(exact=False), fourbar, proof.task, ends)
        require(unrecorded(fourbar)["drives"][0].get("defect") is None, "a proposal has a defect")
    return "each meets the poses, and has no defect"
