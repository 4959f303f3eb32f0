"""Proves that a chain of steps stays on one branch of a mechanism's motion.

A step is the chord between two approximate positions, and its parameter is the coordinate that
changes most. Krawczyk's test, with that parameter, shows that a tube about the chord holds exactly
one position for each of its values, and that the Jacobian is regular there. So the tube holds one
smooth arc and no other part of the motion. Tubes reach a little past their ends, and each holds the
end of the last. All steps are tested at once, in floats; docs/analysis.md has the bounds.
"""

from __future__ import annotations

import numpy as np

from algsynth.analysis.multibar.loop_arrays import (
    Coefficients,
    LoopArrays,
    applied,
    partial_inverse,
)
from algsynth.numeric.arrays import Array
from algsynth.numeric.balls import ROUNDOFF, Balls, cos_sin

REACH = 1 + 1 / 16
"""Half a tube's length, where half its chord is 1."""
# Makes up for the roundings in a bound, which is a short sum of products of positive floats.
_UP = 1 + 2.0**-30
_LEAST_WIDTH = 2.0**-6
_GROWTH, _ROUNDS = 1.2, 3


class Tubes:
    """The steps between `nodes`. Arrays have a row for each step; a NaN proves nothing."""

    def __init__(self, loops: LoopArrays, nodes: Array) -> None:
        self.loops, self.nodes = loops, nodes
        self.centres, self.halves = (nodes[1:] + nodes[:-1]) / 2, (nodes[1:] - nodes[:-1]) / 2
        self.lengths = np.abs(self.halves).max(axis=1)
        self.held = np.abs(self.halves).argmax(axis=1)
        self._free = 1 - np.eye(nodes.shape[1])[self.held]
        self._rounding = 8 * ROUNDOFF * (np.abs(self.centres) + np.abs(self.halves))
        with np.errstate(all="ignore"):
            self._test()
            self.proved = self.regular & self._joined()
            """Whether a step is regular, and the next, if it is regular too, goes on from it."""

    def __len__(self) -> int:
        return len(self.halves)

    def _test(self) -> None:
        loops, sizes = self.loops, np.abs(self.halves)
        turn, stretch, error = _factors(loops, self.centres)
        jacobian = (loops.loops.values @ loops.slopes(turn, stretch)).real
        self._inverse = partial_inverse(jacobian, self.held)
        doubt = np.abs(self._inverse) @ _doubts(loops.loops, error)
        weights = np.abs(self._inverse @ loops.loops.values) + doubt
        product = self._inverse @ jacobian
        blur = doubt @ np.abs(loops.slopes(np.ones_like(stretch), stretch))
        identity = np.eye(sizes.shape[1]) * self._free[:, None]
        slack = np.abs(identity - product) * self._free[:, None]
        steps = np.arange(len(self))
        ends = [self._residual(steps, nodes) for nodes in (self.nodes[:-1], self.nodes[1:])]

        self.noise = np.maximum(*ends).max(axis=1)
        """About how well the nodes are known."""

        def variation(radii: Array) -> Array:
            """Bounds the change in the preconditioned Jacobian over the tube."""
            spans = REACH * sizes + radii + self._rounding
            sweep, run = spans @ loops.angles, spans @ loops.travels
            moved = weights * ((np.abs(stretch) + run) * sweep + run)[:, None]
            turned = (weights * sweep[:, None]) @ loops.travels.T
            bound: Array = moved @ loops.angles.T + turned + blur
            return bound

        # Along the chord, the residual is its linear interpolant plus a second derivative.
        sweep, run = sizes @ loops.angles, sizes @ loops.travels
        longest = np.abs(stretch) + (REACH * sizes + self._rounding) @ loops.travels
        bend = applied(weights, sweep * (longest * sweep + 2 * run)) / 2
        residual = REACH * np.maximum(*ends) + bend
        least = _LEAST_WIDTH * self.lengths[:, None] * self._free
        radii = 2 * residual + least
        self.strain = np.abs(np.einsum("nii->n", variation(radii) * self._free[:, None]))
        """Roughly how many times too long a step is."""
        for _ in range(_ROUNDS):
            radii = _GROWTH * (residual + applied(slack + variation(radii), radii)) + least
        change = variation(radii)
        self.radii, self._contraction = radii, slack + change
        image = _UP * (residual + applied(self._contraction, radii))
        narrow = ((REACH * sizes + radii) @ loops.angles).max(axis=1) < 1
        self.regular = ((image < radii) | (self._free == 0)).all(axis=1) & narrow
        self.regular &= self.lengths > 0
        self.start_errors, self.end_errors = (self._solved(steps, end) for end in ends)
        """How far the arc is from each node, at the node's value of the parameter."""
        drift = np.abs(applied(product, self.halves)) + applied(change, sizes)
        self.rate_errors = self._solved(steps, drift) + 2 * ROUNDOFF * sizes
        """The arc's derivative, with the chord from -1 to 1, is within this of `halves`."""

    def _residual(self, steps: Array, points: Array) -> Array:
        turn, stretch, error = _factors(self.loops, points)
        gaps = ((turn * stretch) @ self.loops.loops.values.T).real
        doubt = applied(_doubts(self.loops.loops, error), np.abs(stretch))
        inverse = self._inverse[steps]
        bound: Array = np.abs(applied(inverse, gaps)) + applied(np.abs(inverse), doubt)
        return bound

    def _solved(self, steps: Array, sides: Array) -> Array:
        """Bounds every y that has |y| <= sides + contraction |y| and no part in the parameter."""
        radii, contraction = self.radii[steps], self._contraction[steps]
        divisors = np.where(self._free[steps], radii, np.inf)
        factor = _UP * (applied(contraction, radii) / divisors).max(axis=1)
        norm = _UP * (sides / divisors).max(axis=1) / np.where(factor < 1, 1 - factor, np.nan)
        bound: Array = radii * norm[:, None]
        for _ in range(_ROUNDS):
            bound = _UP * (sides + applied(contraction, bound))
        return bound

    def _joined(self) -> Array:
        earlier = np.arange(len(self) - 1)
        inside = self.locate(earlier + 1, self.nodes[1:-1], self.end_errors[:-1])[1]
        held = self.held[1:]
        onward = self.halves[earlier, held] * np.sign(self.halves[earlier + 1, held])
        joined = inside & (onward > self.rate_errors[earlier, held])
        return np.append(joined | ~self.regular[1:], True)

    def locate(self, steps: Array, points: Array, errors: Array) -> tuple[Array, Array, Array]:
        """For a box at each step: its parameter, and proofs that it is in the tube, or out."""
        rows, held = np.arange(len(steps)), self.held[steps]
        offsets, halves = points - self.centres[steps], self.halves[steps]
        errors = errors + self._rounding[steps] + 8 * ROUNDOFF * np.abs(offsets)
        along = offsets[rows, held] / halves[rows, held]
        play = errors[rows, held] / self.lengths[steps]
        across = np.abs(offsets - along[:, None] * halves)
        errors = _UP * (errors + play[:, None] * np.abs(halves))
        free, radii = self._free[steps] > 0, self.radii[steps]
        inside = (~free | (_UP * across + errors < radii)).all(axis=1)
        outside = (free & (across > _UP * (radii + errors))).any(axis=1)
        inside &= _UP * (np.abs(along) + play) < REACH
        return along, inside, outside | (np.abs(along) > _UP * (REACH + play))

    def signs(self, coordinate: int) -> Array:
        """The way in which a coordinate goes throughout each step; 0 if that is not proved."""
        rates = self.halves[:, coordinate]
        signs: Array = np.sign(rates) * (np.abs(rates) > 2 * self.rate_errors[:, coordinate])
        return signs

    def errors(self, steps: Array, points: Array, coordinate: int, play: Array) -> Array:
        """How far each point is from that of its step's arc with the same `coordinate`, which may
        itself be off by `play`. The coordinate must have a sign on the step."""
        with np.errstate(all="ignore"):
            across = self._solved(steps, self._residual(steps, points))
            rates, blur = np.abs(self.halves[steps]), self.rate_errors[steps]
            miss = across[:, coordinate] + play
            shift = _UP * miss / (rates - blur)[:, coordinate]
            along, inside, _ = self.locate(steps, points, 0 * points)
            inside &= (shift >= 0) & (np.abs(along) + shift < (1 + REACH) / 2)
            bound = _UP * (across + shift[:, None] * (rates + blur))
        return np.where(inside[:, None], bound, np.nan)


def sum_errors(loops: LoopArrays, sums: Coefficients, points: Array, errors: Array) -> Array:
    """Bounds the error of each sum as `derivatives` gives it, from those of the coordinates."""
    turn, stretch, error = _factors(loops, points)
    error = error + np.abs(turn - loops.factors(points)[0]).max(axis=1)
    run = errors @ loops.travels
    longest = np.abs(stretch) + run
    moved = (longest * (errors @ loops.angles) + run) @ np.abs(sums.values).T
    bound: Array = _UP * (moved + applied(_doubts(sums, error), longest))
    return bound


def _factors(loops: LoopArrays, points: Array) -> tuple[Array, Array, Array]:
    """`LoopArrays.factors`, and a bound on the rotations' errors in each row."""
    cos, sin = cos_sin(Balls.exact(points @ loops.angles), degrees=False)
    stretch = points @ loops.travels + loops.rigid
    return cos.mid + 1j * sin.mid, stretch, 2 * cos.rad.max(axis=1)


def _doubts(sums: Coefficients, error: Array) -> Array:
    """For each row of factors: the most by which each term can be off, for a stretch of one."""
    roundings = (2 * sum(sums.values.shape) + 16) * ROUNDOFF
    doubts: Array = np.abs(sums.values) * (error + roundings)[:, None, None] + 2 * sums.errors
    return doubts
