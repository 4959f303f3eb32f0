"""`fit` for series tasks."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Unpack

import numpy as np

from algsynth.analysis.drive import severity
from algsynth.data.fields import unknown
from algsynth.errors import InputError, UndecidedError
from algsynth.kinds.motion.fit.options import read_exact_poses
from algsynth.kinds.series import chung, search
from algsynth.kinds.series.assembly import stage_task
from algsynth.kinds.series.decomposition import (
    STAGES,
    decompose,
    exact_start,
    own_poses,
    switches,
    with_switches,
)
from algsynth.kinds.series.evaluation import UnreachableError, evaluate, given_design
from algsynth.kinds.series.limits import judged
from algsynth.kinds.series.problem import SeriesDesign, SeriesProblem
from algsynth.kinds.series.refinement import Iterate, Refiner
from algsynth.kinds.series.result import Assignment, Series, SeriesResult
from algsynth.kinds.series.task import DRIVERS, Moves, SeriesTask
from algsynth.model.limit_words import kept_by
from algsynth.model.options import LimitOptions
from algsynth.numeric.zones import without_repeats
from algsynth.progress import track

METHODS = ("refine", "chung", "evaluate")
MOST_POSES = 120
DEFAULT_TRANSMISSION = math.radians(15)
_STARTS, _POLISHED, _LISTED = 60, 8, 3
_ROUGH_STEPS, _POLISHING_STEPS = 40, 50
# Minimax divides the error of least squares by about this. A start that needs more is passed over.
_USUAL_GAIN = 1.5
_MOST_SPLITS = 12
# Errors below this share of the task's size are as good as none, and errors this close are alike.
_NEGLIGIBLE = 1e-7
_ALIKE = 0.05


def fit(
    task: SeriesTask,
    *,
    method: str = "refine",
    exact_poses: Sequence[int] | None = None,
    **options: Unpack[LimitOptions],
) -> SeriesResult:
    task = task.limited(options)
    _check(task, method, exact_poses)
    exact = None if exact_poses is None else read_exact_poses(exact_poses, len(task.poses))
    with np.errstate(all="ignore"):
        problem = SeriesProblem(task)
        if method == "chung":
            found = list(_by_chung(problem, exact))
        else:
            found = list(_refined(problem) if method == "refine" else _as_given(problem))
    floor = _NEGLIGIBLE * problem.size
    found = [judged(task.limits, mechanism) for mechanism in found]
    found.sort(
        key=lambda m: (
            not m.within_limits,
            severity(m.defect),
            max(m.error or 0, floor),
            m.link_ratio,
        )
    )
    verdicts = [mechanism.within_limits for mechanism in found[:_LISTED]]
    notes = [] if all(verdicts) else kept_by(verdicts, "mechanism")
    if not found:
        notes.append(
            "The search found no mechanism free of defects within the limits. Try other `moves`,"
            " a larger `max_link_ratio` or a smaller `min_transmission_angle`."
        )
    moves = dict.fromkeys(tuple(map(DRIVERS.index, m.moves)) for m in found[:_LISTED])
    return SeriesResult(
        status="approximate",
        task=task,
        method=method,
        mechanisms=found[:_LISTED],
        assignments=[_assignment(task, each) for each in moves],
        track=[(z.real, z.imag) for z in problem.body_points.tolist()],
        exact_poses=exact,
        notes=notes,
    )


def _check(task: SeriesTask, method: str, exact: Sequence[int] | None) -> None:
    count = len(task.poses)
    if method not in METHODS:
        raise unknown("method for a series task", method, METHODS)
    if count < 3:
        raise InputError("poses: a fit needs three or more; `algsynth solve` meets these exactly")
    if count > MOST_POSES:
        raise InputError(f"poses: a series fit takes up to {MOST_POSES}, and the task has {count}")
    if exact is not None and method != "chung":
        raise InputError("in a series task, exact poses are chosen only for the chung method")


def _assignment(task: SeriesTask, moves: Moves) -> Assignment:
    motions = decompose(task.poses, exact_start(task), moves)
    stages = tuple(stage_task(motions[s], moves, s, task.angle_unit) for s in STAGES)
    return Assignment([DRIVERS[stage] for stage in moves], stages)


def _least_transmission(task: SeriesTask, default: float) -> float:
    given = task.limits.min_transmission_angle
    return default if given is None else given


def _with_deviations(
    problem: SeriesProblem,
    design: SeriesDesign,
    mechanism: Series,
    exact: Sequence[list[int] | None],
) -> Series:
    stages = []
    for stage, motion in zip(STAGES, problem.stages(design.moves), strict=True):
        pivots = design.pivots[stage]
        index = chung.deviations(pivots[::2], pivots[1::2], motion[own_poses(design.moves, stage)])
        stages.append(
            replace(mechanism.stages[stage], deviation=float(index.max()), exact_poses=exact[stage])
        )
    return replace(mechanism, stages=(stages[0], stages[1]))


def _as_given(problem: SeriesProblem) -> Iterator[Series]:
    design = given_design(problem)
    if design is None:
        raise InputError("the evaluate method needs the task's `design` and `moves`")
    yield _with_deviations(problem, design, evaluate(problem, design, as_typed=True), [None, None])


def _by_chung(problem: SeriesProblem, exact: list[int] | None) -> Iterator[Series]:
    task = problem.task
    splits = [task.moves] if task.moves else _splits(len(task.poses) - 1, exact)
    for moves in track(splits, "Sweeping circle-point curves"):
        if found := chung.synthesise(problem, moves, exact, _least_transmission(task, 0)):
            design, choices = found
            with suppress(UnreachableError, UndecidedError):
                mechanism = evaluate(problem, design)
                exact_poses = [choice.exact_poses for choice in choices]
                yield _with_deviations(problem, design, mechanism, exact_poses)


def _splits(count: int, exact: list[int] | None) -> list[Moves]:
    """As in the paper, one driver makes all its moves and then the other does."""
    splits = [moves for moves in with_switches(count, 1) if chung.applies(moves, exact)]
    if not splits:
        raise InputError(
            "the chung method needs four exact poses for each driver, of which the two share one:"
            " seven in all, starting with the first pose"
        )
    return sorted(splits, key=lambda moves: abs(2 * sum(moves) - count))[:_MOST_SPLITS]


def _starts(problem: SeriesProblem) -> list[SeriesDesign]:
    """The best rough designs, taking turns among the assignments so that none crowds the rest."""
    shortlist = search.shortlist(problem)
    each = max(6, _STARTS // len(shortlist))
    rough = [
        (estimate * 1.5**rank, design)
        for moves in track(shortlist, "Pairing cranks")
        for rank, (estimate, design) in enumerate(search.starts(problem, moves, each))
    ]
    rough.sort(key=lambda entry: entry[0])
    return [*filter(None, [given_design(problem)]), *(design for _, design in rough[:_STARTS])]


def _refined(problem: SeriesProblem) -> Iterator[Series]:
    least = _least_transmission(problem.task, DEFAULT_TRANSMISSION)
    refiner = Refiner(problem, least)
    best = _unlike(refiner.least_squares(list(map(refiner.start, _starts(problem))), _ROUGH_STEPS))
    # The pull on the pivots fades with the error, so later rounds can reach an exact fit.
    for _ in range(3):
        best = refiner.least_squares(best[:_POLISHED], _POLISHING_STEPS)
    polished: list[Iterate] = []
    gain = _USUAL_GAIN
    for start in track(_unlike(best), "Lessening the largest error"):
        if len(polished) >= _LISTED and start.error / gain > polished[_LISTED - 1].error:
            continue
        if (found := refiner.minimax(start)).feasible:
            polished = _unlike([*polished, found])
            gain = max(gain, start.error / max(found.error, _NEGLIGIBLE))
    for found in polished[: _LISTED + 1]:
        with suppress(UnreachableError, UndecidedError):
            yield evaluate(problem, refiner.design(found))


def _unlike(iterates: list[Iterate]) -> list[Iterate]:
    """The least error first, without those that repeat a better one."""

    def alike(one: Iterate, other: Iterate) -> bool:
        return one.moves == other.moves and abs(one.variables - other.variables).max() < _ALIKE

    ranked = sorted(iterates, key=lambda one: (max(one.cost, _NEGLIGIBLE), switches(one.moves)))
    return without_repeats(ranked, alike)
