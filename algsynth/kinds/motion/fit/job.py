"""Runs a fit's method, and bounds the errors of what that found."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Unpack

import numpy as np

from algsynth.geometry.dyad import Dyad, sliding
from algsynth.geometry.plane import as_complex
from algsynth.kinds.motion.fit.bounds import Bounds, FittedDyad
from algsynth.kinds.motion.fit.frame import OwnFrames
from algsynth.kinds.motion.fit.gamma import fit_gamma
from algsynth.kinds.motion.fit.options import check_method, read_exact_poses, read_length
from algsynth.kinds.motion.fit.pencil import fit_pencil
from algsynth.kinds.motion.fit.problem import MotionProblem
from algsynth.kinds.motion.fit.rates import rate_rows
from algsynth.kinds.motion.fit.refinement import refined_pairs
from algsynth.kinds.motion.fit.result import MotionFit
from algsynth.kinds.motion.fit.search import fit_minimax, search_spaces
from algsynth.kinds.motion.nearest import with_nearest
from algsynth.kinds.motion.solution import is_translation
from algsynth.kinds.motion.task import MotionTask
from algsynth.model.options import LimitOptions
from algsynth.model.roots import Family
from algsynth.numeric.arrays import EPSILON, spread
from algsynth.progress import track

_ALL_BUT = 0.005
_NO_DYAD = {
    "minimax": "No dyad was found that meets the constraints and the exact poses.",
    "pencil": "The pencil holds no real dyad. The default method does not need one.",
    "gamma": "Gamma has no minimum in the region searched. The default method does not need one.",
}
_TRANSLATION = (
    "The body never turns, so any PP dyad (two sliders in series) meets the poses exactly. Every"
    " body point takes the same path, so a crank or slider does equally well at any of them."
)
_ZONES = (
    "The task's zones (`within`) are left aside: a fit makes the errors from the poses themselves"
    " least. `algsynth solve` makes proposals in the zones."
)


def fit(
    task: MotionTask,
    *,
    method: str = "minimax",
    exact_poses: Sequence[int] | None = None,
    characteristic_length: float | None = None,
    search_radius: float | None = None,
    **options: Unpack[LimitOptions],
) -> MotionFit:
    # A saved result of `solve` may bring its number of proposals, and its zones, along.
    has_zones = bool(task.limits.within) or any(pose.within for pose in task.poses)
    limits = task.limits.without("proposals", "within").merged(options, task.angle_unit)
    poses = tuple(replace(pose, within=None) for pose in task.poses) if has_zones else task.poses
    task = replace(task, poses=poses, limits=limits)
    limits.require_slack()
    limits.refuse(proposals="`fit` lists its best four-bars; `solve` makes proposals")
    check_method(
        task,
        method,
        exact_poses=exact_poses,
        characteristic_length=characteristic_length,
        search_radius=search_radius,
    )
    problem = MotionProblem(task)
    motion, frame = problem.motion, problem.frame
    rates, steps = rate_rows(task.poses, frame.own_motion(motion), frame)
    length = read_length("characteristic_length", characteristic_length)
    radius = read_length("search_radius", search_radius)
    exact = read_exact_poses(exact_poses, len(motion))
    pencil = None
    gammas: list[float | None] = []
    refined: list[Dyad] = []
    if method == "pencil":
        pencil, dyads = fit_pencil(motion, length or 1.0)
    elif method == "gamma":
        minima = fit_gamma(motion, radius)
        dyads, gammas = [m.dyad for m in minima], [m.gamma for m in minima]
    else:
        held = sorted({problem.distinct.index(problem.firsts[index]) for index in exact})
        distinct = problem.without_repeats, motion[problem.distinct], frame
        spaces = search_spaces(*distinct, rates, held)
        dyads = fit_minimax(*distinct, spaces, held)
        refined = [dyad for pair in refined_pairs(problem, spaces, dyads) for dyad in pair]

    single = len(dyads)
    sides = [_place_among(dyads, dyad, frame) for dyad in refined]
    dyads = [_without_dust(dyad, frame.resolution / 4) for dyad in dyads]
    bounds = Bounds(task.poses, steps)
    pairs = list(zip(with_nearest(dyads, task), gammas or [None] * len(dyads), strict=True))
    fitted = [bounds.measured(*pair) for pair in track(pairs, "Bounding errors")]
    fitted[single:] = [replace(dyad, refined=True) for dyad in fitted[single:]]
    errors = [max(dyad.error, dyad.rate_error or 0) for dyad in fitted]
    order = sorted(range(len(fitted)), key=errors.__getitem__)
    fitted, ranks = [fitted[index] for index in order], list(map(order.index, sides))
    translates = not task.constraints and is_translation(task)
    return MotionFit(
        status="approximate",
        task=task,
        method=method,
        dyads=fitted,
        refined=[(min(pair), max(pair)) for pair in zip(ranks[::2], ranks[1::2], strict=True)],
        families=[Family("PP", 2, [])] if translates else [],
        notes=_notes(problem, method, fitted) + [_TRANSLATION] * translates + [_ZONES] * has_zones,
        exact_poses=exact or None,
        time_steps=[steps.get(index) for index in range(len(motion))] if steps else None,
        pencil=pencil,
        search_radius=radius,
    )


def _place_among(dyads: list[Dyad], dyad: Dyad, frame: OwnFrames) -> int:
    """Appends a refined dyad, unless refinement left it where one of `dyads` is."""
    own = np.array(frame.inverse().carry(dyad).sort_key())
    for index, other in enumerate(dyads):
        if other.type == dyad.type and np.allclose(
            frame.inverse().carry(other).sort_key(), own, 1e-8
        ):
            return index
    dyads.append(dyad)
    return len(dyads) - 1


def _without_dust(dyad: Dyad, resolution: float) -> Dyad:
    """Zero for a coordinate that is only rounding error."""

    def cleaned(values: Sequence[float], least: float) -> tuple[float, ...]:
        return tuple(value if abs(value) > least else 0.0 for value in values)

    fixed, moving = (pivot and cleaned(pivot, resolution) for pivot in (dyad.fixed, dyad.moving))
    if dyad.line is None:
        return replace(dyad, fixed=fixed, moving=moving)
    normal, (offset,) = cleaned(dyad.line[:2], 8 * EPSILON), cleaned(dyad.line[2:], resolution)
    return sliding(dyad.type, as_complex(fixed or moving), as_complex(normal), offset)


def _notes(problem: MotionProblem, method: str, dyads: list[FittedDyad]) -> list[str]:
    task, motion, frame = problem.task, problem.motion, problem.frame
    notes = []
    if problem.conditions < 5:
        notes.append(
            "With fewer than five conditions, infinitely many dyads meet the task as a rule, and"
            " these are only a few. `algsynth solve` describes them all."
        )
    wander = float(abs(motion(frame.body.origin) - frame.ground.origin).max())
    # A body origin far from the action makes any motion look like a rotation; the dyads tell.
    no_better = not dyads or wander < 10 * dyads[0].error
    if frame.pivots_only or (no_better and wander < _ALL_BUT * spread(motion.origin)):
        centre = frame.ground.origin
        x, y = (0 if abs(v) < frame.resolution else v for v in (centre.real, centre.imag))
        nearly = "" if frame.pivots_only else f", to within about {wander:.2g}"
        notes.append(
            f"The poses are a rotation about the ground point ({x:.6g}, {y:.6g}){nearly}. One"
            " revolute joint there makes the motion, and any dyad with a pivot there meets it."
        )
    if any(pose.velocity for pose in task.poses):
        notes.append(
            "A velocity or acceleration counts as the distance by which it would take the pivot"
            " off its circle or line in a mean step between poses: the rate error."
            + ("" if method == "minimax" else f" The {method} method itself fits only the poses.")
        )
    if not dyads:
        notes.append(_NO_DYAD[method])
    return notes
