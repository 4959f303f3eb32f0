"""The quick proof for a generic task, in ball arithmetic alone.

If the two conics meet in four distinct finite points, Bezout's theorem leaves room for nothing
else: no slider, no family and no multiple root. Whatever the balls do not prove is left to the
exact solver.
"""

from itertools import starmap
from operator import methodcaller, truediv

from flint import arb, arb_mat, arb_poly

from algsynth.algebra.isolation import isolate, refine
from algsynth.algebra.quartic import eliminate, quartic_roots
from algsynth.aliases import Scalar
from algsynth.exact.context import FLOAT_BITS, precision
from algsynth.exact.rounding import FLOAT_RANGE
from algsynth.geometry.dyad import Dyad, ExactRR
from algsynth.kernels.design_equation import rr_dimensions
from algsynth.kernels.quartic import conics
from algsynth.kinds.motion.rows import pose_rows
from algsynth.kinds.motion.task import MotionTask

_Crank = tuple[Dyad, list[Scalar]]
"""With a ball for each dimension, which a four-bar takes in place of a `Real`."""
_FREE = 3
# As balls, since arithmetic with Python's integers converts them each time.
_UNITS = [[arb(int(i == j)) for j in range(_FREE)] for i in range(_FREE)]


def generic_dyads(task: MotionTask) -> list[Dyad] | None:
    found = _proved(task)
    return None if found is None else [dyad for dyad, _ in found]


def enclosed_cranks(task: MotionTask) -> list[ExactRR]:
    """The `generic_dyads` in the order of a result, with a ball for each dimension."""
    found = sorted(_proved(task) or (), key=lambda crank: crank[0].sort_key())
    return [ExactRR((a, b), (x, y), length_squared) for _, (a, b, x, y, length_squared) in found]


def _proved(task: MotionTask) -> list[_Crank] | None:
    if task.constraints or task.equations != 5:
        return None
    for bits in (128, 384):
        with precision(bits):
            cranks = _attempt(task, bits)
        if cranks is not None:
            return cranks
    return None


def _attempt(task: MotionTask, bits: int) -> list[_Crank] | None:
    convert = methodcaller("ball", bits)
    exact = [x for p in task.poses for x in (p.x, p.y, p.cos, p.sin)]
    numbers = iter([x.ball(bits) if x.rational is None else arb(x.rational) for x in exact])
    rows: list[tuple[arb, ...]] = []
    for pose, *place in zip(task.poses, numbers, numbers, numbers, numbers, strict=True):
        rows += pose_rows(pose, convert, place)
    # FLINT's matrices are built and read much sooner flat than by rows.
    square = arb_mat(5, 5, [x for row in rows for x in row[_FREE:]])
    rest = arb_mat(5, _FREE, [x for row in rows for x in row[:_FREE]])
    try:
        solved = -square.solve(rest)
    except ZeroDivisionError:
        return None
    entries = solved.entries()
    basis = [unit + entries[k::_FREE] for k, unit in enumerate(_UNITS)]
    first, second = ([arb_poly(list(c)) for c in conic] for conic in conics(*basis))
    offset, slope, quartic = eliminate(first, second)
    if quartic.degree() != 4:
        return None
    roots = quartic_roots(quartic)
    if roots is None:
        intervals = isolate(quartic.coeffs())
        if intervals is None:
            return None
        roots = [refine(quartic, interval) for interval in intervals]
    cranks = []
    for u in roots:
        free = [_UNITS[0][0], u, -offset(u) / slope(u)]
        point = free + (solved * arb_mat(_FREE, 1, free)).entries()
        balls = list(starmap(truediv, rr_dimensions(point)))
        values = _floats([*balls[:4], balls[4].sqrt()])
        if values is None:
            return None
        cranks.append((Dyad("RR", values[:2], values[2:4], length=values[4]), balls))
    distinct = len({dyad.moving for dyad, _ in cranks}) == len(cranks)
    return cranks if distinct else None


def _floats(enclosures: list[arb]) -> tuple[float, ...] | None:
    values = tuple(map(float, enclosures))
    sizes = sorted(map(abs, values))
    accurate = min(map(arb.rel_accuracy_bits, enclosures)) >= FLOAT_BITS
    return values if accurate and FLOAT_RANGE[0] < sizes[0] <= sizes[-1] < FLOAT_RANGE[1] else None
