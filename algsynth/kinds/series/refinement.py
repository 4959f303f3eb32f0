"""Moves the pivots and the drivers' stops to lessen the true error at the tracked points."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from algsynth.analysis.fourbar.crank_driven import CrankDriven
from algsynth.geometry.poses import Poses
from algsynth.kinds.series.decomposition import STAGES, own_poses, places
from algsynth.kinds.series.limits import of_stage
from algsynth.kinds.series.problem import SeriesDesign, SeriesProblem
from algsynth.kinds.series.search import REACH
from algsynth.kinds.series.task import Moves
from algsynth.numeric.arrays import Array
from algsynth.numeric.least_squares import least_squares
from algsynth.numeric.minimax import Terms, minimax
from algsynth.numeric.slopes import DIFFERENCE, linearised, principal_axes
from algsynth.progress import track

_PIVOTS = 16
_BARS = [(4 * s + i, 4 * s + j) for s in STAGES for i, j in pairwise((0, 1, 3, 2, 0))]
# Every two joints of one link: the first coupler also joins A and B to C0 and D0.
_SPANS = np.array([*_BARS, *product((1, 3), (4, 6))])
# From the body's joints to its tracked points. These may be as short as they like.
_ARMS = np.array([(5, 8), (7, 8)])
_LEAST_TURN = 1e-4
# Every limit is kept with this to spare, so that the solver's tolerance cannot break it.
_SPARE = 1e-3
_MINIMAX_STEPS, _MINIMAX_ROUNDS = 25, 5
_LEAST_GAIN = 0.005
# Starts are refined together up to this many positions, beyond which arrays outgrow the cache.
_POSITIONS_AT_ONCE = 12_000
_PENALTY = 0.3
# Where the error hardly depends on a pivot, this keeps the pivot near the task.
_PULL = 3e-4


class Iterate(NamedTuple):
    moves: Moves
    directions: tuple[int, ...]
    """The way in which each driver turns."""
    stops: Array
    """For each stage and pose, its driver's turn by number, counting from 1; 0 for none yet."""
    variables: Array
    """The pivots, each driver's turn at each of its stops, and the shortest bar."""
    error: float = math.inf
    """The largest distance, in units of the task's size."""
    shortfall: float = math.inf
    """By how much the worst-kept limit is missed."""

    @property
    def feasible(self) -> bool:
        return self.shortfall < _LEAST_TURN / 2

    @property
    def cost(self) -> float:
        return self.error + _PENALTY * self.shortfall


class Refiner:
    """The first pose is met exactly, and each stage keeps its assembly and direction of drive."""

    def __init__(self, problem: SeriesProblem, least_transmission: float) -> None:
        self.problem, self._most_cosine = problem, math.cos(least_transmission)
        others = problem.task.limits.without("max_link_ratio", "min_transmission_angle")
        self._placing = [of_stage(others, stage) for stage in STAGES if others.restricts]

    def start(self, design: SeriesDesign) -> Iterate:
        turns = [
            _driver_turns(design.pivots[stage], motion[own_poses(design.moves, stage)])
            for stage, motion in enumerate(self.problem.stages(design.moves))
        ]
        directions = tuple(-1 if own.size and own[-1] < 0 else 1 for own in turns)
        stops = np.array([places(design.moves, stage) for stage in STAGES])
        stops[1, stops[1] > 0] += len(turns[0])
        pivots = design.pivots.ravel()
        shortest = min(abs(pivots[i] - pivots[j]) for i, j in _BARS)
        variables = np.concatenate([pivots.view(float), *turns, [shortest]])
        return self._judged(Iterate(design.moves, directions, stops, variables), variables)

    def _evaluate(self, each: Sequence[Iterate], variables: Array) -> tuple[Poses, Array]:
        """The body's displacements, and margins that must be >= 0.

        `variables` has any number of rows for each iterate, along its second axis.
        """
        shape = variables.shape[:2]
        pivots = np.ascontiguousarray(variables[..., :_PIVOTS]).view(complex)
        numbered = np.concatenate([np.zeros((*shape, 1)), variables[..., _PIVOTS:-1]], axis=-1)
        turns = np.array([rows[:, c.stops] for rows, c in zip(numbered, each, strict=True)])
        fourbars = _fourbars(pivots.reshape(*shape, 2, 4))
        couplers = fourbars.displacements(turns)

        # Scaled so that a dead centre falls short by about 1.
        cosines = fourbars.cosines(turns[..., -1]).reshape(*shape, -1)
        margins = [(self._most_cosine - cosines) / (1.01 - self._most_cosine)]
        forwards = np.array([c.directions for c in each])[:, None, :, None] * turns
        margins += [np.diff(forwards).sum(axis=2) + _SPARE - _LEAST_TURN]
        margins += [math.tau - forwards[..., -1]]
        points = np.concatenate([pivots, np.full((*shape, 1), self.problem.track.mean())], axis=-1)
        spans, arms = (abs(np.diff(points[..., pairs])[..., 0]) for pairs in (_SPANS, _ARMS))
        shortest = np.abs(variables[..., -1:])
        longest = self.problem.task.ratio_limit * shortest
        margins += [spans / shortest - 1, 1 - spans / longest, 1 - arms / longest]
        margins += [1 - np.abs(pivots) / (2 * REACH), *self._placed(pivots)]
        return couplers[:, :, 0] @ couplers[:, :, 1], np.concatenate(margins, axis=-1) - _SPARE

    def _placed(self, pivots: Array) -> Iterator[Array]:
        """The margins on the lengths of each stage's links, and on the regions of pivots."""
        problem = self.problem
        for stage, limits in enumerate(self._placing):
            own = pivots[..., None, 4 * stage : 4 * stage + 4]
            to_body = problem.poses[0].inverse() @ problem.to_ground
            fixed = (problem.to_ground(own[..., k]) for k in (0, 2))
            moving = (to_body(own[..., k]) for k in (1, 3))
            placement = _fourbars(own).placement(problem.size, fixed, moving)
            yield from limits.slack(placement, problem.size)

    def _misses(self, each: Sequence[Iterate], variables: Array) -> tuple[Array, Array]:
        body, margins = self._evaluate(each, variables)
        misses = body[..., None, 1:](self.problem.track[:, None]) - self.problem.targets[1:].T
        return misses.reshape(*variables.shape[:2], -1), margins

    def _judged(self, iterate: Iterate, variables: Array) -> Iterate:
        misses, margins = self._misses([iterate], variables[None, None])
        worst = np.abs(misses).max(), np.maximum(-margins, 0).max()
        error, shortfall = np.nan_to_num(worst, nan=math.inf).tolist()
        return iterate._replace(variables=variables, error=error, shortfall=shortfall)

    def design(self, iterate: Iterate) -> SeriesDesign:
        pivots = iterate.variables[:_PIVOTS].copy().view(complex).reshape(2, 4)
        body, _ = self._evaluate([iterate], iterate.variables[None, None])
        return SeriesDesign(iterate.moves, pivots, body[0, 0])

    def least_squares(self, iterates: Sequence[Iterate], steps: int) -> list[Iterate]:
        """Quick, with the limits as penalties: they may end a little beyond them."""
        poses = len(self.problem.poses)
        size = max(1, _POSITIONS_AT_ONCE // (2 * poses * (poses + _PIVOTS)))
        groups = [iterates[k : k + size] for k in range(0, len(iterates), size)]
        return [c for group in track(groups, "Refining") for c in self._descended(group, steps)]

    def _descended(self, group: Sequence[Iterate], steps: int) -> list[Iterate]:
        pulls = np.array([min(_PULL, iterate.error / 10) for iterate in group])

        def residuals(variables: Array, which: Array) -> Array:
            misses, margins = self._misses([group[k] for k in which], variables)
            pulled = pulls[which, None, None] * variables[..., :_PIVOTS]
            parts = misses.real, misses.imag, _PENALTY * np.minimum(margins, 0), pulled
            return np.concatenate(parts, axis=-1)

        starts = np.array([iterate.variables for iterate in group])
        ends = least_squares(residuals, starts, iterations=steps, tolerance=1e-5)
        return list(map(self._judged, group, ends))

    def minimax(self, iterate: Iterate) -> Iterate:
        """The least largest error within the limits; the best point met on the way."""
        best = last = iterate
        for _ in range(_MINIMAX_ROUNDS):
            before, ends = best, self._minimax_round(last)
            best, last = min(best, *ends, key=lambda end: (not end.feasible, end.error)), ends[-1]
            if before.feasible and best.error > (1 - _LEAST_GAIN) * before.error:
                break
        return best

    def _minimax_round(self, start: Iterate) -> list[Iterate]:
        """In variables that all change the misses alike."""
        unit = max(start.error, 1e-6)
        _, slopes = linearised(lambda rows: self._misses([start], rows)[0], start.variables[None])
        axes, scales = principal_axes(np.nan_to_num(slopes[0]), unit)

        def moved(steps: Array) -> Array:
            return np.asarray(start.variables + (steps * scales) @ axes.T)

        def terms(steps: Array) -> Terms:
            misses, margins = self._misses([start], moved(steps)[None])
            return Terms(abs(misses[0]) / unit, margins[0])

        nudges = np.minimum(DIFFERENCE / scales, 1e-4)
        found = minimax(terms, 0 * scales, slopes=nudges, iterations=_MINIMAX_STEPS, tolerance=1e-5)
        return [
            self._judged(start, moved(end)) for end in (found.best, found.last) if end is not None
        ]


def _fourbars(pivots: Array) -> CrankDriven:
    """From a stage's pivots along the last axis, in the order of `PIVOTS`."""
    return CrankDriven(*(pivots[..., k] for k in (0, 1, 3, 2)))


def _driver_turns(pivots: Array, motion: Poses) -> Array:
    """The driver's turn from the first pose to each later one, in the direction that turns less."""
    arms = motion(pivots[1]) - pivots[0]
    steps = np.angle(arms[1:] * arms[:-1].conj())
    return min((np.cumsum(way * (way * steps % math.tau)) for way in (1, -1)), key=_total)


def _total(turns: Array) -> float:
    return float(np.abs(turns).max(initial=0))
