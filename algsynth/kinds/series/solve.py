"""`solve` for series tasks: each stage is a motion task of its own."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import Unpack

from algsynth.analysis.drive import UNDECIDED, severity
from algsynth.analysis.fourbar.proved import DyadDrive, FourBar, pair_dyads
from algsynth.errors import InputError, UndecidedError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.geometry.dyad import ExactDyad
from algsynth.kinds.motion import solve as motion
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.series.assembly import assemble, stage_task
from algsynth.kinds.series.decomposition import (
    STAGES,
    decompose,
    exact_start,
    own_poses,
    with_switches,
)
from algsynth.kinds.series.limits import judged, of_stage
from algsynth.kinds.series.result import Assignment, Series, SeriesResult, Stage
from algsynth.kinds.series.task import DRIVERS, Moves, SeriesTask
from algsynth.model.limit_words import kept_by
from algsynth.model.options import LimitOptions
from algsynth.model.roots import FamilySize
from algsynth.progress import track

MOST_MOVES = 4
"""Of one stage: five poses fix a dyad."""
_PROPOSALS = 2
_SAMPLES = 4
_LONGEST_RATIO = 1e15
_MOST_SAMPLED, _ENOUGH_USABLE = 10, 2


def solve(
    task: SeriesTask,
    *,
    digits: int | None = None,
    budget: int = DEFAULT_BUDGET,
    **options: Unpack[LimitOptions],
) -> SeriesResult:
    task = task.limited(options)
    choices = _assignments(task)
    try:
        with work_budget(budget):
            splits = (_Split(task, moves, digits, budget) for moves in choices)
            return _result(task, list(track(splits, "Solving stages", len(choices))), digits)
    except UndecidedError as error:
        return SeriesResult(
            status="undecided", reason=str(error), task=task, mechanisms=[], assignments=[]
        )


def _assignments(task: SeriesTask) -> list[Moves]:
    """The fewest changes of driver first, and among those the most even."""
    count = len(task.poses) - 1
    if count > 2 * MOST_MOVES:
        raise InputError(
            f"poses: two four-bars that move in turn meet at most {2 * MOST_MOVES + 1} exactly,"
            f" and the task has {count + 1}; `algsynth fit` finds approximate mechanisms"
        )
    if task.moves is not None or count < 2:
        return [(0,) * count if task.moves is None else task.moves]
    return [
        moves
        for changes in range(1, count)
        for moves in sorted(with_switches(count, changes), key=lambda m: abs(2 * sum(m) - count))
        if max(map(moves.count, STAGES)) <= MOST_MOVES
    ]


class _Split:
    """The two motion tasks of one assignment, solved."""

    def __init__(self, task: SeriesTask, moves: Moves, digits: int | None, budget: int) -> None:
        self.task, self.moves, self.digits, self.budget = task, moves, digits, budget
        self.motions = decompose(task.poses, exact_start(task), self.moves)
        limits = task.limits.merged({"max_link_ratio": task.ratio_limit}, task.angle_unit)
        self.results = [
            motion.solve(
                MotionTask(
                    tuple(self.motions[stage][index] for index in own_poses(self.moves, stage)),
                    angle_unit=task.angle_unit,
                ),
                budget=self.budget,
                proposals=_PROPOSALS,
                **of_stage(limits, stage).to_dict(),
            )
            for stage in STAGES
        ]
        for name, result in zip(DRIVERS, self.results, strict=True):
            if result.status == "undecided":
                raise UndecidedError(f"in the {name} stage, {result.reason}")
        self.families = [[] if r.generic else r.solution.families for r in self.results]
        # A PP dyad makes a four-bar only with another dyad of a translation, which is in a family.
        self.open = [any(family.type != "PP" for family in found) for found in self.families]
        self.isolated = [
            [self._stage(stage, fourbar, fourbar.drive) for fourbar in self.results[stage].fourbars]
            for stage in STAGES
        ]

    @property
    def infinite(self) -> bool:
        return any(self.open) and all(self.open[s] or self.isolated[s] for s in STAGES)

    @property
    def promising(self) -> bool:
        return all(self.open[s] or any(not x.defect for x in self.isolated[s]) for s in STAGES)

    def _stage(self, stage: int, fourbar: FourBar, drive: DyadDrive) -> Stage:
        # Without a class or a link ratio, it is not even proved that the dyads share no pivot.
        if fourbar.grashof == UNDECIDED and (fourbar.link_ratio or math.inf) > _LONGEST_RATIO:
            raise UndecidedError(fourbar.drives[0].reason or "a four-bar could not be classified")
        return Stage.of(stage, fourbar, drive)

    def _sampled(self, stage: int) -> list[Stage]:
        """Defect-free members of a stage's families if a search finds any, or else some others."""
        result = self.results[stage]
        if not self.open[stage]:
            return self.isolated[stage]
        if result.proposals:
            return [self._stage(stage, p.fourbar, p.fourbar.drives[0]) for p in result.proposals]
        dyads: list[ExactDyad] = list(result.solution.dyads)
        for family in self.families[stage]:
            with suppress(UndecidedError):
                dyads.extend(islice(family.samples(), _SAMPLES))
        fourbars = pair_dyads(
            dyads, result.task.poses, angle_unit=self.task.angle_unit, budget=self.budget
        )
        fourbars.sort(key=lambda fourbar: (not fourbar.usable, fourbar.link_ratio or 1))
        return [self._stage(stage, fourbar, fourbar.drive) for fourbar in fourbars[:_PROPOSALS]]

    @cached_property
    def mechanisms(self) -> list[Series]:
        choices = list(map(self._sampled, STAGES)) if self.infinite else self.isolated
        found = assemble(choices, self.moves, self.motions[0], self.task.poses, self.digits)
        return [replace(series, sampled=self.infinite) for series in found]

    def record(self) -> Assignment:
        stages = tuple(
            replace(
                stage_task(self.motions[stage], self.moves, stage, self.task.angle_unit),
                count=self.results[stage].count,
                families=[
                    FamilySize(type=f.type, dimension=f.dimension) for f in self.families[stage]
                ],
                fourbars=len(self.isolated[stage]),
            )
            for stage in STAGES
        )
        count = None if self.infinite else len(self.isolated[0]) * len(self.isolated[1])
        return Assignment([DRIVERS[stage] for stage in self.moves], stages, count, self.infinite)


def _samples(splits: list[_Split]) -> Iterator[Series]:
    """Mechanisms of a few assignments with families, until some are free of defects."""
    usable = 0
    ordered = sorted(splits, key=lambda split: not split.promising)[:_MOST_SAMPLED]
    for split in track(ordered, "Choosing from families"):
        yield from split.mechanisms
        usable += any(mechanism.defect is None for mechanism in split.mechanisms)
        if usable == _ENOUGH_USABLE:
            return


def _result(task: SeriesTask, splits: list[_Split], digits: int | None) -> SeriesResult:
    def rank(mechanism: Series) -> tuple[float, ...]:
        angle, ratio = mechanism.worst_transmission, mechanism.link_ratio
        poor = any(stage.poor for stage in mechanism.stages)
        beyond = not mechanism.within_limits
        return beyond, severity(mechanism.defect), poor, max(ratio, task.ratio_limit), -angle, ratio

    infinite = [split for split in splits if split.infinite]
    isolated = [m for split in splits if not split.infinite for m in split.mechanisms]
    notes = [
        f"The {name} driver has {task.moves.count(stage)} moves, and a four-bar can as a rule make"
        f" only {MOST_MOVES} exactly."
        for stage, name in enumerate(DRIVERS)
        if task.moves and task.moves.count(stage) > MOST_MOVES
    ]
    mechanisms = sorted(
        (judged(task.limits, m) for m in (*isolated, *_samples(infinite))), key=rank
    )
    notes += kept_by([mechanism.within_limits for mechanism in mechanisms], "mechanism")
    if not any(mechanism.defect is None for mechanism in mechanisms):
        notes.append("For an approximate mechanism that is free of defects, try `algsynth fit`.")
    return SeriesResult(
        status="certified",
        task=task,
        count=None if infinite else len(isolated),
        infinite=bool(infinite),
        mechanisms=mechanisms,
        assignments=[split.record() for split in splits],
        notes=notes,
        digits=digits,
    )
