"""`fit` for path tasks."""

import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Unpack

import numpy as np

from algsynth.analysis.transmission import GOOD_CLEARANCE
from algsynth.errors import InputError, UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.kinds.path.fit.designs import PathDesign
from algsynth.kinds.path.fit.exact import ExactDesign, FittedLinkage, fitted, fitted_cognates
from algsynth.kinds.path.fit.problem import PathProblem
from algsynth.kinds.path.fit.result import PathFit
from algsynth.kinds.path.fit.search import (
    NEGLIGIBLE,
    SPARE,
    closest,
    distinct,
    rough_optima,
    smoothest,
)
from algsynth.kinds.path.linkage import Judging
from algsynth.kinds.path.task import PathTask
from algsynth.model.options import LimitOptions
from algsynth.numeric.zones import without_repeats
from algsynth.progress import track

# A good drive leads if its error is within this factor of the least, or this share of the size.
_COMPARABLE, _SLIGHT = 1.5, 1e-3
_SAME = 0.05


def fit(
    task: PathTask,
    *,
    digits: int | None = None,
    budget: int = DEFAULT_BUDGET,
    **options: Unpack[LimitOptions],
) -> PathFit:
    limits = task.limits.merged(options, task.angle_unit).without("within")
    if not limits.proposals:
        raise InputError("proposals: a fit lists at least one linkage")
    problem, judging = PathProblem(task, limits), Judging(task, limits, digits, budget)
    with np.errstate(all="ignore"), work_budget(budget):
        found = list(islice(_proved(_ranked(problem), judging), limits.proposals))
        cognates = list(fitted_cognates(found[0][0], judging)) if found else []
    if not found:
        within = " and within the limits" * limits.restricts
        reason = f"the search found no linkage that is free of defects{within}"
        return PathFit(status="undecided", reason=reason, task=task, limits=limits)
    mechanisms = [linkage for _, linkage in found]
    return PathFit(
        status="approximate",
        task=task,
        error=mechanisms[0].error,
        mechanisms=mechanisms,
        cognates=cognates,
        digits=digits,
        limits=limits,
    )


def _optima(problem: PathProblem) -> Iterator[PathDesign]:
    """One search asks little of the transmission angle, and the other asks for a good one."""
    floors = sorted({problem.least_transmission, max(problem.least_transmission, GOOD_CLEARANCE)})
    rough = [(floor, rough_optima(problem, floor, seed)) for seed, floor in enumerate(floors)]
    count = problem.limits.proposals + SPARE
    pending = [
        (floor, design) for floor, designs in rough for design in _other_curves(designs)[:count]
    ]
    many = len(pending) > 20
    for floor, design in track(pending, "Fitting", len(pending)) if many else pending:
        if found := closest(design, floor):
            # With nothing left to gain in accuracy, any freedom goes to the linkage's quality.
            is_free = found.error <= NEGLIGIBLE and problem.task.freedom > 0
            yield _compact((is_free and smoothest(found)) or found)


def _compact(design: PathDesign) -> PathDesign:
    """It or the cognate with the same timing and transmission angles, whichever is the smaller."""
    space, own = design.space, design.cognate_joints
    if not own or space.problem.task.pivots:
        return design
    other = PathDesign(space, space.rows(own[-1], design.inputs))
    keeps = space.slack(other.row, space.problem.least_transmission).min() > -1e-6
    is_smaller = abs(other.joints).max() < 0.99 * abs(design.joints).max()
    is_as_close = other.error <= design.error + NEGLIGIBLE
    return other if keeps and is_smaller and is_as_close else design


def _ranked(problem: PathProblem) -> list[PathDesign]:
    """The recommended one, then the most accurate and the best good one, then the rest by error."""

    def order(design: PathDesign) -> tuple[float, float]:
        return round(math.log(max(design.error, 10 * NEGLIGIBLE)), 3), -design.merit

    designs = sorted((each for each in _optima(problem) if each.error < math.inf), key=order)
    good = [design for design in designs if design.transmission >= GOOD_CLEARANCE][:1]
    if good and good[0].error <= max(_COMPARABLE * designs[0].error, _SLIGHT):
        return _other_curves(distinct([*good, *designs]))
    return _other_curves(distinct([*designs[:1], *good, *designs]))


def _other_curves(designs: list[PathDesign]) -> list[PathDesign]:
    """Without the cognates of an earlier one, which the search often finds as well."""

    def is_cognate(design: PathDesign, earlier: PathDesign) -> bool:
        near = _SAME * abs(design.joints).max()
        return any(abs(design.joints - joints).max() < near for joints in earlier.cognate_joints)

    return without_repeats(designs, is_cognate)


def _proved(
    designs: list[PathDesign], judging: Judging
) -> Iterator[tuple[ExactDesign, FittedLinkage]]:
    for design in designs:
        with suppress(UndecidedError):
            if (
                (exact := ExactDesign.of(design))
                and (found := fitted(exact, judging))
                and found.serves
            ):
                yield exact, found
