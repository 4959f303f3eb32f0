"""The best few four-bars whose poses lie in the zones of a task's."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from algsynth.kinds.motion.candidates import task_size
from algsynth.kinds.motion.proposals import Proposal, comes_back
from algsynth.kinds.motion.task import MOST_ZONED_POSES, SIDE_TYPES, MotionTask
from algsynth.kinds.motion.zones.bounds import Zones
from algsynth.kinds.motion.zones.exact import merit_of, proved
from algsynth.kinds.motion.zones.search import DISTINCT, Design, ZoneSearch
from algsynth.kinds.motion.zones.side import SideSpace
from algsynth.model.limits import Limits
from algsynth.numeric.zones import unlike

# The reach of each pass, and its effort. The second is for when the first finds nothing.
_PASSES = ((2, 1), (8, 3))
_LEAST_STARTS = 5


def propose_within(
    task: MotionTask,
    limits: Limits,
    digits: int | None,
    budget: int,
    unmoved: Callable[[], list[Proposal]],
) -> list[Proposal]:
    """`unmoved` gives the task's own proposals, for when the search of the zones finds none."""
    zones = Zones(task, limits)
    with np.errstate(all="ignore"):
        for reach, effort in () if obstacle(task, limits) or not zones.half.any() else _PASSES:
            if found := _best(list(searches(zones, limits, reach, effort)), limits, digits, budget):
                return found
    return [replace(own, poses=list(map(zones.written, task.poses))) for own in unmoved()]


def obstacle(task: MotionTask, limits: Limits) -> str | None:
    """Why the zones cannot be searched, if they cannot."""
    if len(task.poses) > MOST_ZONED_POSES:
        most = MOST_ZONED_POSES
        return f"Zones are searched for up to {most} poses. `algsynth fit` takes any number."
    if comes_back(task):
        return "A pose comes again before the end, so no driver meets the poses in order."
    zones = Zones(task, limits)
    if not 1e-50 < task_size(zones.centre) < 1e50 or abs(zones.centre).max() > 1e50:
        return (
            "The poses are too large or too small for the search of the zones, which uses floats."
        )
    with np.errstate(all="ignore"):
        tried = [search.rounded for search in searches(zones, limits, 1)]
    if not tried:
        return (
            "No dyads that the task allows make a four-bar of the type and links that are wanted."
        )
    if all(rounded is None for rounded in tried):
        return (
            "The zones were not searched. With the constraints, the first pose and those that have"
            " a pinned x or y, a velocity or a crank rotation set more conditions than a dyad can"
            " meet."
        )
    return None


def searches(zones: Zones, limits: Limits, reach: float, effort: int = 1) -> Iterator[ZoneSearch]:
    """With either side driving, and as few slides as the task and the limits allow."""
    centre, size = complex(*zones.centre[:, :2].mean(axis=0)), task_size(zones.centre)
    sides = [
        [
            SideSpace(side, name, zones.rows, centre, size, number).kept_to(limits)
            for name in SIDE_TYPES
            if side.admits(name)
        ]
        for number, side in zip(zones.task.side_numbers, zones.task.by_side(), strict=True)
    ]
    pairs = list(product(sides[0], sides[-1]))
    if len(sides) > 1:
        pairs += [(second, first) for first, second in pairs]
    pairs = [pair for pair in pairs if limits.admits_dyads(pair[0].type, pair[1].type)]
    slides = [sum(side.type != "RR" for side in pair) for pair in pairs]
    for pair, count in zip(pairs, slides, strict=True):
        if count == min(slides):
            yield ZoneSearch(zones, pair, limits, reach, effort)


def _best(
    tried: list[ZoneSearch], limits: Limits, digits: int | None, budget: int
) -> list[Proposal]:
    wanted = limits.proposals
    optima: list[tuple[float, Design, ZoneSearch]] = []
    for search in (search for search in tried if search.rounded is not None):
        if own := list(search.optima(max(3, max(wanted + 2, _LEAST_STARTS) // len(tried)))):
            places = np.array([design.dimensions for _, design in own])
            kept = unlike(places, np.array([value for value, _ in own]), DISTINCT)
            optima += [(*own[index], search) for index in kept]
    found: list[tuple[float, Proposal]] = []
    optima.sort(key=lambda entry: -entry[0])
    # The best is often several times the task's size, so compact ones come next.
    optima[1:] = sorted(optima[1:], key=lambda entry: bool(entry[2].overhang(entry[1]) > 1e-6))
    for value, design, search in optima:
        if len(found) < wanted and (proposal := proved(search, design, value, digits, budget)):
            found.append((merit_of(search, proposal), proposal))
    return [proposal for _, proposal in sorted(found, key=lambda entry: -entry[0])]
