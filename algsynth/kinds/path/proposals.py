"""Proposals for untimed points that leave some freedom, and for points that may move.

Floats search, so a better linkage may exist. What is proposed is proved to meet its points exactly.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from algsynth.algebra.regular import prove_root
from algsynth.analysis.transmission import GOOD_CLEARANCE
from algsynth.errors import UndecidedError
from algsynth.exact.context import BASE_BITS, precision, work_budget
from algsynth.exact.estimates import likely_sign
from algsynth.exact.real import Real
from algsynth.exact.rounding import Rounded
from algsynth.geometry.plane import minus
from algsynth.kernels.path import coupler_turn
from algsynth.kinds.path.curve import CurveSystem
from algsynth.kinds.path.fit.designs import PathDesign
from algsynth.kinds.path.fit.exact import ExactDesign, placed
from algsynth.kinds.path.fit.problem import PathProblem
from algsynth.kinds.path.fit.search import SPARE, closest, distinct, rough_optima, smoothest
from algsynth.kinds.path.linkage import Judging, PathLinkage

_SHARE_OF_BUDGET = 5
_MET = 1e-5


@dataclass(frozen=True, kw_only=True)
class MovedLinkage(PathLinkage):
    points: list[tuple[Rounded, Rounded]] | None = None
    """Those within the zones that it meets exactly."""


def propose(judging: Judging) -> list[PathLinkage]:
    """Four-bars through the points themselves."""
    problem = PathProblem(judging.task, judging.limits, followers=("RR",))
    return _best(problem, judging, 0, _through)


def propose_within(judging: Judging, within: Real) -> list[PathLinkage]:
    """Linkages through points whose x and y are no further than this from the task's."""

    def near(design: PathDesign, judging: Judging) -> PathLinkage | None:
        if (exact := ExactDesign.of(design)) is None:
            return None
        pairs = zip(exact.positions, judging.task.points, strict=True)
        if not all(-within <= x <= within for at, point in pairs for x in minus(at.P, point)):
            return None
        found = MovedLinkage.judged(exact.assembled, judging, crank_drives=True)
        return found and replace(found, points=found.joints["P"])

    return _best(PathProblem(judging.task, judging.limits), judging, float(within), near)


def _best(
    problem: PathProblem,
    judging: Judging,
    within: float,
    prove: Callable[[PathDesign, Judging], PathLinkage | None],
) -> list[PathLinkage]:
    def proved(designs: list[PathDesign]) -> Iterator[PathLinkage]:
        for design in designs:
            with work_budget(max(1, judging.budget // _SHARE_OF_BUDGET)), suppress(UndecidedError):
                if (found := prove(design, judging)) and found.serves:
                    yield found

    with np.errstate(all="ignore"):
        designs = distinct(sorted(_optima(problem, within), key=lambda design: -design.merit))
        return sorted(islice(proved(designs), judging.limits.proposals), key=PathLinkage.rank)


def _optima(problem: PathProblem, within: float) -> list[PathDesign]:
    """Poor drives are searched only if there are too few good ones."""
    found: list[PathDesign] = []
    unpolished: list[PathDesign] = []
    least, wanted = problem.least_transmission, problem.limits.proposals
    enough = max(2**0.5 * within / problem.size, _MET)
    for seed, floor in enumerate((max(least, GOOD_CLEARANCE), least)):
        rough = rough_optima(problem, floor, seed)
        rough.sort(key=lambda design: -design.merit if design.error < enough else 0)
        for design in rough[: wanted + 2 * SPARE]:
            near = design if design.error < enough else closest(design, least)
            if near and near.error < enough:
                found += filter(None, [smoothest(near, within)])
                unpolished.append(near)
        if len(distinct(found)) >= wanted:
            return found
    # Every start can end at one optimum, and the starts themselves meet the points too.
    return found + unpolished


def _through(design: PathDesign, judging: Judging) -> PathLinkage | None:
    """Rounds the numbers on which the conditions depend least, and proves a root in the others."""
    from scipy.linalg import qr

    task, problem = judging.task, design.space.problem
    whole = CurveSystem(task)
    joints = (placed(problem, z) for z in design.joints[[1, 2, 0, 3]])
    linkage = [x for joint in joints for x in minus(joint, task.points[0])][: whole.size]
    with precision(BASE_BITS):
        rows = whole.jacobian([x.ball() for x in linkage])
        slopes = np.array(
            [[float(x / max(abs(s).mid() for s in row)) for x in row] for row in rows]
        )
    if not np.isfinite(slopes).all():
        return None
    free = sorted(qr(slopes, pivoting=True)[2][: len(rows)].tolist())
    system = CurveSystem(task, {k: x for k, x in enumerate(linkage) if k not in free})
    root = prove_root(system, [float(linkage[index]) for index in free])
    if root is None or not root.is_real:
        return None
    exact = system.linkage(root.point())
    if not all(likely_sign(coupler_turn(exact, point)[2]) for point in system.points):
        return None
    return PathLinkage.judged(system.assembled(exact), judging)
