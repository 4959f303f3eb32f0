"""The quick proof for a generic task, in ball arithmetic alone.

If the two conics meet in four distinct finite points, Bezout's theorem leaves room for nothing
else: no slider, no family and no multiple root. Whatever the balls do not prove is left to the
exact solver.
"""

from flint import arb, arb_mat, arb_poly

from algsynth.exact.conics import eliminate
from algsynth.exact.context import FLOAT_BITS, precision
from algsynth.exact.isolation import isolate, refine
from algsynth.exact.real import balls
from algsynth.exact.rounding import FLOAT_RANGE
from algsynth.kernels.design_equation import rr_dimensions
from algsynth.kernels.quartic import conics
from algsynth.model.dyad import Dyad
from algsynth.model.motion import MotionTask
from algsynth.synthesis.motion.rows import pose_rows

_FREE = 3


def generic_dyads(task: MotionTask) -> list[Dyad] | None:
    if task.constraints or task.equations != 5:
        return None
    for bits in (128, 384):
        with precision(bits):
            dyads = _attempt(task, bits)
        if dyads is not None:
            return dyads
    return None


def _attempt(task: MotionTask, bits: int) -> list[Dyad] | None:
    places = balls([value for p in task.poses for value in (p.x, p.y, p.cos, p.sin)], bits)
    rows = [
        row
        for index, pose in enumerate(task.poses)
        for row in pose_rows(pose, lambda x: x.ball(bits), places[4 * index : 4 * index + 4])
    ]
    try:
        square, rest = arb_mat([r[_FREE:] for r in rows]), arb_mat([r[:_FREE] for r in rows])
        solved = (-square.solve(rest)).transpose().tolist()
    except ZeroDivisionError:
        return None
    origin, along, across = [1, 0, 0, *solved[0]], [0, 1, 0, *solved[1]], [0, 0, 1, *solved[2]]
    first, second = ([arb_poly(list(c)) for c in conic] for conic in conics(origin, along, across))
    offset, slope, quartic = eliminate(first, second)
    roots = isolate(quartic.coeffs()) if quartic.degree() == 4 else None
    if roots is None:
        return None
    dyads = []
    for interval in roots:
        u = refine(quartic, interval)
        v = -offset(u) / slope(u)
        point = [1, u, v, *(o + u * a + v * b for o, a, b in zip(*solved, strict=True))]
        *pivots, length_squared = (top / bottom for top, bottom in rr_dimensions(point))
        values = _floats([*pivots, length_squared.sqrt()])
        if values is None:
            return None
        dyads.append(Dyad("RR", values[:2], values[2:4], length=values[4]))
    distinct = len({dyad.moving for dyad in dyads}) == len(dyads)
    return dyads if distinct else None


def _floats(enclosures: list[arb]) -> tuple[float, ...] | None:
    values = tuple(map(float, enclosures))
    sizes = sorted(map(abs, values))
    accurate = min(map(arb.rel_accuracy_bits, enclosures)) >= FLOAT_BITS
    return values if accurate and FLOAT_RANGE[0] < sizes[0] <= sizes[-1] < FLOAT_RANGE[1] else None
