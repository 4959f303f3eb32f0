"""Tests of the two Burmester curves, against cubics that are found anew from the rows."""

from itertools import product

from algsynth.checker.arithmetic.linear import Vector, rank
from algsynth.checker.arithmetic.number import ZERO, Number, any_nonzero, dot, exact, first_nonzero
from algsynth.checker.findings import entry, require
from algsynth.checker.matching import Measures
from algsynth.checker.motion.audit import MotionAudit
from algsynth.checker.motion.equations import COLUMNS, CONSTANT, CROSS, DOT, FIXED, MOVING, SCALE
from algsynth.checker.motion.polynomials import read_integers
from algsynth.checker.printed import may_vanish

CURVES = {"centre_point_curve": "fixed", "circle_point_curve": "moving"}
_MONOMIALS = ["x^3", "x^2*y", "x*y^2", "y^3", "x^2", "x*y", "y^2", "x", "y", "1"]
_POWERS = [(x, degree - x) for degree in (3, 2, 1, 0) for x in range(degree, -1, -1)]


def screen_curve(proof: MotionAudit, key: str) -> str:
    saved, digits = proof.audit.saved[key], proof.digits
    require(list(entry(saved, "monomials", list)) == _MONOMIALS, "its monomials are not a cubic's")
    table = {
        "coefficients": entry(saved, "coefficients", list),
        "enclosures": {"coefficients": entry(saved, "enclosures", list)},
    }
    boxes = Measures.read(table, {"coefficients": 10}, digits).boxes["coefficients"]
    require(proof.answer.rank == 4, "the task has no four independent conditions")
    true = _cubic(proof.answer.rows, CURVES[key])
    lead = first_nonzero(true)
    require(lead is not None, f"the {CURVES[key]} pivots lie on no curve")

    def misses(said: list[Number]) -> list[Number]:
        return [x * true[lead or 0] - said[lead or 0] * c for x, c in zip(said, true, strict=True)]

    scaled = any(may_vanish(box * box - exact(1), digits) for box in boxes)
    right = scaled and all(may_vanish(miss, digits) for miss in misses(boxes))
    require(right, f"it is not the curve of the {CURVES[key]} pivots")
    if "exact" in saved:
        whole = read_integers(saved["exact"])
        right = len(whole) == len(true) and not any_nonzero(misses(list(map(exact, whole))))
        require(right, "exact is out of proportion to coefficients")
    return f"it is the cubic on which the {CURVES[key]} pivots lie"


def _cubic(rows: list[Vector], pivot: str) -> list[Number]:
    """With this pivot at (x, y), three equations are linear in the other. Their determinant."""
    kept = rows[:1]
    for each in rows[1:]:
        if len(kept) < 4 and rank([*kept, each], COLUMNS) > len(kept):
            kept.append(each)
    own, other, sense = (FIXED, MOVING, -1) if pivot == "fixed" else (MOVING, FIXED, 1)
    matrix = []
    for each in kept[1:]:
        r = [a - each[CONSTANT] * b for a, b in zip(each, kept[0], strict=True)]
        turn = exact(sense) * r[CROSS]
        # The factors of the other pivot's x and y, and of 1; each by its terms in x, y and 1.
        matrix.append(
            [
                (r[DOT], -turn, r[other[0]]),
                (turn, r[DOT], r[other[1]]),
                (r[own[0]], r[own[1]], r[SCALE]),
            ]
        )
    found = dict.fromkeys(_POWERS, ZERO)
    for terms in product(range(3), repeat=3):
        u, v, w = ([line[n][term] for line in matrix] for n, term in enumerate(terms))
        normal = [v[n - 2] * w[n - 1] - v[n - 1] * w[n - 2] for n in range(3)]
        found[terms.count(0), terms.count(1)] += dot(u, normal)
    return list(found.values())
