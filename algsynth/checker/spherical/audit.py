"""The proof of a spherical result, and tests of its cones and four-bars."""

from collections.abc import Callable
from functools import partial
from itertools import combinations

from algsynth.checker.arithmetic.linear import determinant, independent, rank
from algsynth.checker.arithmetic.multivariate import Poly
from algsynth.checker.arithmetic.vectors import vector_product
from algsynth.checker.cubics import coefficients, cubic, may_be_scaled, read_cubic
from algsynth.checker.findings import Audit, entry, index_pair, require
from algsynth.checker.ledger import unrecorded
from algsynth.checker.spatial import dyads as geometry
from algsynth.checker.spatial.audit import DyadAudit
from algsynth.checker.spatial.poses import AXES
from algsynth.checker.spherical.fourbars import screen_fourbar
from algsynth.errors import UndecidedError

_MONOMIALS = ["x^3", "x^2*y", "x^2*z", "x*y^2", "x*y*z", "x*z^2", "y^3", "y^2*z", "y*z^2", "z^3"]
_SQUARES = ["x^2", "x*y", "x*z", "y^2", "y*z", "z^2"]


def prove_spherical(audit: Audit, digits: int | None) -> None:
    proof = DyadAudit(audit, digits)
    proof.run(_smooth_cone)
    tests: dict[str, Callable[[DyadAudit], str]] = {"fourbars": _fourbars, "proposals": _proposals}
    tests |= {f"{end}_cone": partial(_screen_cone, end=end) for end in ("fixed", "moving")}
    for key, test in tests.items():
        if unrecorded(audit.saved).get(key) or (
            key == "fourbars" and key in audit.saved and len(proof.proved) > 1
        ):
            audit.screen(key, test, proof)
        elif key in audit.saved:
            audit.attempt(entry, audit.saved, key, list)


def _cone(proof: DyadAudit, end: str) -> Poly:
    rows = independent(geometry.rows(proof.task.poses, [AXES, AXES]), 4)
    require(len(rows) == 3, "the task has no three independent equations")
    own, other = (3, 1) if end == "fixed" else (1, 3)
    places = [[own * i + other * j for i in range(3)] for j in range(3)]
    return cubic([[[row[n] for n in form] for form in places] for row in rows])


def _smooth_cone(proof: DyadAudit) -> str:
    """At a singular point the gradients of the cubic and of its Hessian both vanish."""
    gradient = [_cone(proof, "moving").derivative(i) for i in range(3)]
    hessian = determinant([[slope.derivative(i) for i in range(3)] for slope in gradient])
    quadrics = [*gradient, *(hessian.derivative(i) for i in range(3))]
    if rank([coefficients(quadric, _SQUARES) for quadric in quadrics], range(6)) < 6:
        raise UndecidedError("the cone is singular, and the checker does not look for its acnodes")
    return "the cone is smooth"


def _screen_cone(proof: DyadAudit, end: str) -> str:
    said = read_cubic(entry(proof.audit.saved, f"{end}_cone", dict), _MONOMIALS, proof.digits)
    true = coefficients(_cone(proof, end), _MONOMIALS)
    require(may_be_scaled(said, true, proof.digits), f"it is not the cone of the {end} axes")
    return f"it is the cone on which the {end} axes lie"


def _fourbars(proof: DyadAudit) -> str:
    dyads = unrecorded(proof.audit.saved)["dyads"]
    if len(proof.proved) < len(dyads):
        raise UndecidedError
    ends = [geometry.as_pair("RR", proof.read(dyad).measures.boxes) for dyad in dyads]
    pairs: list[list[int]] = []
    for saved in entry(proof.audit.saved, "fourbars", list):
        pair = index_pair(saved, "dyads", len(dyads))
        require(sorted(pair) not in map(sorted, pairs), "a four-bar is listed twice")
        pairs.append(pair)
        screen_fourbar(
            proof.audit.screener(exact=False), saved, proof.task, [ends[n] for n in pair]
        )
    for i, j in combinations(range(len(dyads)), 2):
        apart = all(
            any(map(geometry.plain, vector_product(a, b)))
            for a, b in zip(ends[i], ends[j], strict=True)
        )
        require(not apart or [i, j] in pairs, f"it lacks the four-bar of dyads {i + 1} and {j + 1}")
    return "their arcs, classes and defects agree with the dyads"


def _proposals(proof: DyadAudit) -> str:
    for saved in entry(proof.audit.saved, "proposals", list):
        claims = [proof.read(dyad) for dyad in entry(saved, "dyads", list)]
        require(len(claims) == 2, "a proposal has two dyads")
        for claim in claims:
            proof.screen_sample(claim)
        fourbar = entry(saved, "fourbar", dict)
        require(index_pair(fourbar, "dyads", 2) == [0, 1], "its four-bar is that of its two dyads")
        ends = [geometry.as_pair("RR", claim.measures.boxes) for claim in claims]
        screen_fourbar(proof.audit.screener(exact=False), fourbar, proof.task, ends)
        require(unrecorded(fourbar)["drives"][0].get("defect") is None, "a proposal has a defect")
    return "each meets the poses, and has no defect"
