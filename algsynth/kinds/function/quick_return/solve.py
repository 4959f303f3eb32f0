"""`solve` for quick-return tasks."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import fields
from fractions import Fraction
from itertools import islice

from algsynth.analysis.input_output import Generator, SliderCrankGenerator
from algsynth.errors import UndecidedError
from algsynth.exact.context import work_budget
from algsynth.exact.functions import PI
from algsynth.exact.real import ONE, Real
from algsynth.kernels.mobility import law_of_cosines
from algsynth.kinds.function.assessment import Assessor, proposed
from algsynth.kinds.function.notes import limit_notes
from algsynth.kinds.function.quick_return.equations import Layout, layouts
from algsynth.kinds.function.quick_return.result import QuickReturnLinkage, QuickReturnResult
from algsynth.kinds.function.quick_return.search import LONGEST_COUPLER, FamilySearch
from algsynth.kinds.function.result import FunctionLinkage
from algsynth.kinds.function.task import FunctionTask
from algsynth.model.roots import Family


def solve(task: FunctionTask, digits: int | None, budget: int) -> QuickReturnResult:
    found, assessor = layouts(task), Assessor(task, budget, digits)
    linkages: list[FunctionLinkage] = [
        record(generator, layout, assessor) for layout in found for generator in layout.isolated()
    ]
    linkages.sort(key=_rank)
    samples: list[FunctionLinkage] = [
        record(member, layout, assessor)
        for layout in found
        if layout.is_family and (member := layout.member(_middle(layout)))
    ]
    return QuickReturnResult(
        status="certified",
        task=task,
        digits=digits,
        count=len(linkages),
        linkages=linkages,
        families=[Family(samples[0].type, 1, samples)] if samples else [],
        notes=[*_notes(task, found, bool(linkages or samples)), *limit_notes(linkages)],
        budget=budget,
        layouts=tuple(found),
    )


def _middle(layout: Layout) -> Real:
    folded = Real(Fraction(f"{0.6 * layout.most_folded:.1g}"))
    return (1 + folded) / (1 - folded)


def _rank(linkage: FunctionLinkage) -> tuple[bool, float]:
    return linkage.within_limits is False, -linkage.least_transmission


def propose(result: QuickReturnResult) -> list[FunctionLinkage]:
    task, wanted = result.task, result.task.limits.proposals
    found, assessor = list(result.linkages), Assessor(task, result.budget, result.digits)
    for layout in (layout for layout in result.layouts if layout.is_family):
        for proportion in islice(FamilySearch(layout, task.limits).proportions(), wanted):
            with suppress(UndecidedError), work_budget(result.budget):
                if member := layout.member(proportion):
                    found.append(record(member, layout, assessor))
    usable = (x for x in found if x.defect is None and x.within_limits is not False)
    return list(map(proposed, sorted(usable, key=_rank)[:wanted]))


def record(generator: Generator, layout: Layout, assessor: Assessor) -> QuickReturnLinkage:
    task, request, plain = assessor.task, layout.request, assessor.over_a_turn(generator)
    forward = PI + layout.advance.value
    reach = generator.input.length + generator.coupler
    if isinstance(generator, SliderCrankGenerator):
        extended = math.asin(float(generator.eccentricity / reach))
        forward = 2 * PI - forward if generator.eccentricity < 0 else forward
    else:
        _, rocker, _, ground = generator.lengths
        dotted = law_of_cosines(reach**2, ground**2, rocker**2)
        extended = math.acos(float(dotted / (2 * reach * ground)))
    unit, travel = float(task.unit), float(request.travel)
    return QuickReturnLinkage(
        **{field.name: getattr(plain, field.name) for field in fields(plain)},
        swing=None if task.slider else travel,
        stroke=travel if task.slider else None,
        time_ratio=float(request.slow_over_quick),
        dead_positions=[(extended + turn) % math.tau / unit for turn in (0, float(forward))],
        forward_turn=float(forward / task.unit),
    )


def _notes(task: FunctionTask, found: list[Layout], solved: bool) -> Iterator[str]:
    request = task.quick_return
    assert request is not None
    if request.time_ratio < ONE:
        yield f"Slow stroke over quick, the time ratio is {float(request.slow_over_quick):.6g}."
    if not found and task.slider:
        yield "A slider-crank's time ratio is always under 3."
    elif not found:
        swing = float(request.travel * task.unit)
        yield (
            "With this swing a crank-rocker's time ratio is always under"
            f" {(3 * math.pi + swing) / (math.pi - swing):.6g}."
        )
    elif not solved:
        yield (
            f"No linkage has this {request.travel_key} and time ratio with the given"
            f" {' and '.join(request.lengths)}. Leave a length out, and the best is proposed."
        )
    elif found[0].is_family and FamilySearch(found[0], task.limits).is_unbounded:
        yield (
            "With a time ratio of 1, a longer coupler always has a better transmission angle."
            f" Proposals stop at {LONGEST_COUPLER} cranks if the limits allow; max_link_ratio sets"
            " another end."
        )
