"""Tests of the two Burmester curves, against cubics that are found anew from the rows."""

from algsynth.checker.arithmetic.linear import independent
from algsynth.checker.arithmetic.multivariate import Poly
from algsynth.checker.arithmetic.number import any_nonzero, exact
from algsynth.checker.arithmetic.vectors import Vector
from algsynth.checker.cubics import coefficients, cubic, disproportion, may_be_scaled, read_cubic
from algsynth.checker.findings import require
from algsynth.checker.motion.audit import MotionAudit
from algsynth.checker.motion.equations import CONSTANT, CROSS, DOT, FIXED, MOVING, SCALE
from algsynth.checker.motion.polynomials import read_integers

CURVES = {"centre_point_curve": "fixed", "circle_point_curve": "moving"}
_MONOMIALS = ["x^3", "x^2*y", "x*y^2", "y^3", "x^2", "x*y", "y^2", "x", "y", "1"]


def screen_curve(proof: MotionAudit, key: str) -> str:
    saved, digits = proof.audit.saved[key], proof.digits
    said = read_cubic(saved, _MONOMIALS, digits)
    require(proof.answer.rank == 4, "the task has no four independent conditions")
    true = coefficients(_curve(proof.answer.rows, CURVES[key]), _MONOMIALS)
    require(may_be_scaled(said, true, digits), f"it is not the curve of the {CURVES[key]} pivots")
    if "exact" in saved:
        whole = list(map(exact, read_integers(saved["exact"])))
        right = len(whole) == len(true) and not any_nonzero(disproportion(whole, true))
        require(right, "exact is out of proportion to coefficients")
    return f"it is the cubic on which the {CURVES[key]} pivots lie"


def _curve(rows: list[Vector], pivot: str) -> Poly:
    """With this pivot at (x, y), three equations are linear in the other. Their determinant."""
    kept = independent(rows, 4)
    own, other, sense = (FIXED, MOVING, -1) if pivot == "fixed" else (MOVING, FIXED, 1)
    matrix = []
    for each in kept[1:]:
        r = [a - each[CONSTANT] * b for a, b in zip(each, kept[0], strict=True)]
        turn = exact(sense) * r[CROSS]
        # The factors of the other pivot's x and y, and of 1; each by its terms in x, y and 1.
        matrix.append(
            [
                [r[DOT], -turn, r[other[0]]],
                [turn, r[DOT], r[other[1]]],
                [r[own[0]], r[own[1]], r[SCALE]],
            ]
        )
    return cubic(matrix)
