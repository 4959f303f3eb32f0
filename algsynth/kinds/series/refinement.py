"""Moves the pivots and the drivers' stops to lessen the true error at the tracked points."""

import math
from collections.abc import Callable
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares, minimize

from algsynth.geometry.poses import Poses
from algsynth.kernels.mobility import law_of_cosines, rr_rr_loop
from algsynth.kinds.series.decomposition import STAGES, own_poses, places
from algsynth.kinds.series.floating import Design, Problem
from algsynth.kinds.series.search import REACH
from algsynth.numeric.arrays import Array

Function = Callable[[Array], Array]

_PIVOTS = 16
_BARS = [(4 * s + i, 4 * s + j) for s in STAGES for i, j in pairwise((0, 1, 3, 2, 0))]
# Every two joints of one link: the first coupler also joins A and B to C0 and D0.
_SPANS = [*_BARS, *product((1, 3), (4, 6))]
# From the body's joints to its tracked points. These may be as short as they like.
_ARMS = [(5, 8), (7, 8)]
_DIFFERENCE = 1e-7
_LEAST_TURN = 1e-4
# Every limit is kept with this to spare, so that the solver's tolerance cannot break it.
_SPARE = 1e-3
_POLISHING_STEPS = 150
_PENALTY = 0.3
# Where the error hardly depends on a pivot, this keeps the pivot near the task.
_PULL = 3e-4


class Candidate(NamedTuple):
    """`error` is the largest distance, in units of the task's size."""

    error: float
    shortfall: float
    """By how much the worst-kept limit is missed."""
    refiner: "Refiner"
    variables: Array

    @property
    def feasible(self) -> bool:
        return self.shortfall < _LEAST_TURN / 2

    @property
    def cost(self) -> float:
        return self.error + _PENALTY * self.shortfall


class Refiner:
    """The variables are the pivots, each driver's turn at each of its stops, and the shortest bar.

    The first pose is met exactly, and each stage keeps its assembly and its direction of drive.
    """

    def __init__(self, problem: Problem, design: Design, least_transmission: float) -> None:
        self.problem, self.moves = problem, design.moves
        self._most_cosine = math.cos(least_transmission)
        self._places = [places(design.moves, stage) for stage in STAGES]
        turns = [
            _driver_turns(design.pivots[stage], motion[own_poses(design.moves, stage)])
            for stage, motion in enumerate(problem.stages(design.moves))
        ]
        self._ways = [-1 if own.size and own[-1] < 0 else 1 for own in turns]
        middle = _PIVOTS + len(turns[0])
        self._stops = [slice(_PIVOTS, middle), slice(middle, -1)]
        pivots = design.pivots.ravel()
        shortest = min(abs(pivots[i] - pivots[j]) for i, j in _BARS)
        self.start: Array = np.concatenate([pivots.view(float), *turns, [shortest]])

    def _evaluate(self, batch: Array) -> tuple[Poses, Array]:
        """For each row of variables: the body's displacements, and margins that must be >= 0."""
        pivots = np.ascontiguousarray(batch[:, :_PIVOTS]).view(complex)
        motions, margins = [], []
        for stage in STAGES:
            own = pivots[:, 4 * stage : 4 * stage + 4]
            turns = np.column_stack([np.zeros(len(batch)), batch[:, self._stops[stage]]])
            motions.append(_coupler(own, turns)[:, self._places[stage]])
            cosines = _transmission_cosines(own, turns[:, -1])
            forwards = self._ways[stage] * turns
            # Scaled so that a dead centre falls short by about 1.
            spare = self._most_cosine - np.column_stack([cosines, -cosines])
            margins.append(spare / (1.01 - self._most_cosine))
            margins += [np.diff(forwards) + _SPARE - _LEAST_TURN, math.tau - forwards[:, -1:]]
        points = np.column_stack([pivots, np.full(len(batch), self.problem.track.mean())])
        spans, arms = (
            np.abs(np.diff(points[:, np.array(pairs)])[..., 0]) for pairs in (_SPANS, _ARMS)
        )
        shortest = np.abs(batch[:, -1:])
        longest = self.problem.task.ratio_limit * shortest
        margins += [spans / shortest - 1, 1 - spans / longest, 1 - arms / longest]
        margins.append(1 - np.abs(pivots) / (2 * REACH))
        return motions[0] @ motions[1], np.column_stack(margins) - _SPARE

    def _misses(self, batch: Array) -> tuple[Array, Array]:
        body, margins = self._evaluate(batch)
        misses = body[:, 1:, None](self.problem.track) - self.problem.targets[1:]
        return misses.reshape(len(batch), -1), margins

    def candidate(self, variables: Array) -> Candidate:
        misses, margins = self._misses(variables[None])
        worst = np.nan_to_num([np.abs(misses).max(), np.maximum(-margins, 0).max()], nan=math.inf)
        return Candidate(float(worst[0]), float(worst[1]), self, variables)

    def design(self, variables: Array) -> Design:
        pivots = variables[:_PIVOTS].copy().view(complex).reshape(2, 4)
        return Design(self.moves, pivots, self._evaluate(variables[None])[0][0])

    def least_squares(self, variables: Array, steps: int) -> Candidate:
        """Quick, with the limits as penalties: it may end a little beyond them."""
        pull = min(_PULL, self.candidate(variables).error / 10)

        def residuals(batch: Array) -> Array:
            misses, margins = self._misses(batch)
            penalties = _PENALTY * np.minimum(margins, 0), pull * batch[:, :_PIVOTS]
            return np.column_stack([misses.real, misses.imag, *penalties])

        values, slopes = _with_jacobian(residuals)
        found = least_squares(values, variables, slopes, max_nfev=steps, ftol=1e-4)
        return self.candidate(found.x)

    def polished(self, variables: Array) -> Candidate:
        """The pull fades with the error, so later rounds can reach an exact fit."""
        for _ in range(3):
            variables = self.least_squares(variables, _POLISHING_STEPS // 2).variables
        return self._minimax(variables)

    def _minimax(self, variables: Array) -> Candidate:
        """The least largest error within the limits; the best point met on the way."""
        met = [self.candidate(variables)]
        unit = max(met[0].error, 1e-6)

        def margins(batch: Array) -> Array:
            misses, limits = self._misses(batch[:, :-1])
            return np.column_stack([batch[:, -1:] - np.abs(misses) / unit, limits])

        def note(point: Array) -> None:
            met.append(self.candidate(point[:-1].copy()))

        values, slopes = _with_jacobian(margins)
        last = np.eye(len(variables) + 1)[-1]
        minimize(  # type: ignore[call-overload]
            lambda point: point[-1],
            np.append(variables, 1.0),
            jac=lambda _: last,
            method="SLSQP",
            constraints={"type": "ineq", "fun": values, "jac": slopes},
            callback=note,
            options={"maxiter": _POLISHING_STEPS, "ftol": 1e-6},
        )
        return min(met, key=lambda found: (not found.feasible, found.error))


def _with_jacobian(function: Function) -> tuple[Function, Function]:
    """From a function of rows of variables: that of one row, and its forward differences."""

    def jacobian(variables: Array) -> Array:
        values = function(variables + _DIFFERENCE * np.eye(len(variables) + 1, len(variables), -1))
        slopes: Array = np.nan_to_num(values[1:] - values[0]).T / _DIFFERENCE
        return slopes

    return (lambda variables: function(variables[None])[0]), jacobian


def _driver_turns(pivots: Array, motion: Poses) -> Array:
    """The driver's turn from the first pose to each later one, in the direction that turns less."""
    arms = motion(pivots[1]) - pivots[0]
    steps = np.angle(arms[1:] * arms[:-1].conj())
    return min((np.cumsum(way * (way * steps % math.tau)) for way in (1, -1)), key=_total)


def _total(turns: Array) -> float:
    return float(np.abs(turns).max(initial=0))


def _coupler(pivots: Array, turns: Array) -> Poses:
    """A four-bar's coupler displacements. Past a dead centre the follower is left to stretch."""
    base, pin, other_base, other_pin = pivots.T[..., None]
    coupler, follower = other_pin - pin, abs(other_pin - other_base)
    side = np.where((coupler * (other_base - pin).conj()).imag < 0, -1, 1)
    moved = base + (pin - base) * np.exp(1j * turns)
    diagonal = other_base - moved
    span, length = abs(diagonal) + 1e-300, abs(coupler) + 1e-300
    cosine = np.clip(law_of_cosines(length**2, span**2, follower**2) / (2 * length * span), -1, 1)
    heading = diagonal / span * (cosine + 1j * side * np.sqrt(1 - cosine**2))
    turn = heading * coupler.conj() / length
    return Poses(moved - turn * pin, turn)


def _transmission_cosines(pivots: Array, travel: Array) -> Array:
    """The least and greatest cosine of the transmission angle over the driver's whole travel."""
    base, pin, other_base, other_pin = pivots.T
    crank, ground = pin - base, other_base - base
    middle = np.abs(np.angle(crank * ground.conj() * np.exp(0.5j * travel)))
    angles = np.clip([middle - abs(travel) / 2, middle + abs(travel) / 2], 0, math.pi)
    # With the ground link, and the coupler, along the x axis.
    coupler, follower = abs(other_pin - pin), abs(other_pin - other_base)
    _, (top, bottom), (axis, _), *_ = rr_rr_loop(
        (0, 0, 0, 0, abs(crank) ** 2), (abs(ground), 0, coupler, 0, follower**2)
    )
    products = top / bottom + axis * abs(crank) * np.cos(angles)
    cosines: Array = products / (coupler * follower + 1e-300)
    return cosines.T
