"""The loop equations in floats, at many positions at once, with their rates.

A position is a row of coordinates. Lengths are in units of `size`, and the turn of a long link is
scaled up to about the arc that it causes. Every scale is a power of two, and so loses nothing.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from flint import acb, arb

from algsynth.analysis.mechanism import Mechanism
from algsynth.analysis.multibar.vector_loops import Coordinate, Sum, Term, VectorLoops
from algsynth.errors import InputError
from algsynth.exact.context import BASE_BITS, precision
from algsynth.exact.real import ZERO, balls
from algsynth.geometry.poses import Poses
from algsynth.numeric.arrays import Array

_BITS = (BASE_BITS, 8 * BASE_BITS)
_POLISH_STEPS = 6


class Coefficients(NamedTuple):
    """A row of complex numbers for each sum, and bounds on their errors beyond one rounding."""

    values: Array
    errors: Array


class LoopArrays:
    """Each term is its coefficient times `exp(i * angle) * stretch`."""

    def __init__(self, exact: VectorLoops) -> None:
        self.exact = exact
        self.index = {coordinate: i for i, coordinate in enumerate(exact.coordinates)}
        self.sliding = np.array([coordinate.sliding for coordinate in exact.coordinates])
        travels = (Term(exact.turns[guide], Coordinate(name, sliding=True))
                   for name, (guide, _) in exact.mechanism.slides.items())  # fmt: skip
        self.terms = [Term(None), *(Term(c) for c in self.index if not c.sliding), *travels]
        self.rigid = np.array([float(term.travel is None) for term in self.terms])
        self.size = 1.0
        raw = self.coefficients(exact.loops)
        bars = np.abs(raw.values * self.rigid)
        self.size = _power_of_two(float(np.median(bars[bars > 0])) if bars.any() else 1.0)
        units = np.where(self.rigid, self.size, 1)
        values, errors = raw.values / units, raw.errors / units
        self.loops = Coefficients(np.vstack([values, -1j * values]), np.vstack([errors, errors]))
        """The real parts of these sums are the equations."""
        reach = dict(zip(self.terms, np.abs(values).max(axis=0, initial=0).tolist(), strict=True))
        self.scales = np.array(
            [_power_of_two(max(1, self._scale(c, reach.get(Term(c), 1)))) for c in self.index]
        )
        self.angles = np.array([[term.turn == c for term in self.terms] for c in self.index])
        self.angles = self.angles / self.scales[:, None]
        self.travels = np.array([[float(t.travel == c) for t in self.terms] for c in self.index])
        self.periods = np.where(self.sliding, 1e300, math.tau * self.scales)
        self.units = np.where(self.sliding, self.size, 1 / self.scales)
        """From coordinates to radians and lengths."""

    def _scale(self, coordinate: Coordinate, reach: float) -> float:
        return reach

    @classmethod
    def of(cls, mechanism: Mechanism) -> Self:
        """Where it does not matter which joint drives. Raises InputError unless one joint can."""
        first = mechanism.pairs[0]
        if mechanism.mobility != 1:
            raise InputError(f"the linkage has {mechanism.mobility} freedoms by count, not one")
        return cls(VectorLoops(mechanism, first.joint, first.end))

    def _amounts(self, coordinate: Coordinate) -> list[float]:
        """Its value at each of the mechanism's own positions, in radians or as a length."""
        mechanism, name = self.exact.mechanism, coordinate.name
        return mechanism.joints[name].travels if coordinate.sliding else mechanism.links[name].turns

    @cached_property
    def poses(self) -> Array:
        """The mechanism's own positions. They are right to a few roundings."""
        poses: Array = np.column_stack([self._amounts(c) for c in self.index]) / self.units
        return poses

    def displacements(self, points: Array) -> dict[str, Poses]:
        """Each link's, from the reference position."""
        links, (turn, stretch) = self.exact.turns, self.factors(points)
        origins = self.coefficients([self.exact.place(link, (ZERO, ZERO)) for link in links])
        shifts = self.size * ((turn * stretch) @ origins.values.T)
        return {
            link: Poses(shift, turn[:, self.terms.index(Term(own))])
            for (link, own), shift in zip(links.items(), shifts.T, strict=True)
        }

    def coefficients(self, sums: Sequence[Sum]) -> Coefficients:
        """In units of `size`. A slide's direction is a unit vector."""
        values = np.zeros((len(sums), len(self.terms)), dtype=complex)
        errors = np.zeros(values.shape)
        for row, vectors in enumerate(sums):
            for term, vector in vectors.items():
                for bits in _BITS:
                    with precision(bits):
                        z = acb(*balls(vector, bits))
                        z /= arb(self.size) if term.travel is None else self._norm(term, bits)
                        if z.rel_accuracy_bits() > 64 or z.is_zero():
                            break
                at = row, self.terms.index(term)
                values[at], errors[at] = complex(z), 2 * float(z.rad())
        return Coefficients(values, errors)

    def _norm(self, term: Term, bits: int) -> arb:
        assert term.travel is not None
        return abs(acb(*balls(self.exact.mechanism.joints[term.travel.name].path[0], bits)))

    def factors(self, points: Array) -> tuple[Array, Array]:
        """Each term's rotation, and its stretch."""
        return np.exp(1j * (points @ self.angles)), points @ self.travels + self.rigid

    def slopes(self, turn: Array, stretch: Array) -> Array:
        """The derivative of each term (rows) in each coordinate."""
        slopes: Array = turn[..., None] * (1j * stretch[..., None] * self.angles.T + self.travels.T)
        return slopes

    def equations(self, points: Array) -> tuple[Array, Array]:
        """The loops' gaps and their Jacobian."""
        turn, stretch = self.factors(points)
        loops = self.loops.values
        return ((turn * stretch) @ loops.T).real, (loops @ self.slopes(turn, stretch)).real

    def apart(self, points: Array, origin: Array) -> Array:
        """The differences, less whole turns."""
        gaps: Array = points - origin
        gaps -= self.periods * np.rint(gaps / self.periods)
        return gaps

    def polished(self, points: Array, held: Array | int) -> Array:
        """By Newton's method, with one coordinate of each row held. NaN where that fails."""
        for _ in range(_POLISH_STEPS):
            gaps, jacobian = self.equations(points)
            step = applied(partial_inverse(jacobian, held), gaps)
            points = points - step
            if not (np.abs(step) > 1e-10).any():
                break
        return points

    def rates(self, points: Array, driver: int) -> tuple[Array, Array]:
        """The coordinates' first and second derivatives in one of them."""
        jacobian = self.equations(points)[1]
        inverse = partial_inverse(jacobian, driver)
        first = np.eye(len(self.index))[driver] - applied(inverse, jacobian[..., driver])
        curving = self.derivatives(self.loops.values, points, first, 0 * first)[2].real
        return first, -applied(inverse, curving)

    def derivatives(self, sums: Array, points: Array, first: Array, second: Array) -> list[Array]:
        """The sums, and their first and second derivatives along a motion."""
        turn, stretch = self.factors(points)
        spin, run = 1j * (first @ self.angles), first @ self.travels
        linear = 1j * (second @ self.angles) * stretch + second @ self.travels
        parts = stretch, spin * stretch + run, linear + spin * (spin * stretch + 2 * run)
        return [(turn * part) @ sums.T for part in parts]


class FollowedLoops(LoopArrays):
    """The same loops, as they are best followed without proof."""

    def _scale(self, coordinate: Coordinate, reach: float) -> float:
        """No more than makes its travel 1. Long links that turn a lot then get round in few steps,
        and motions that cross at a change point do so at a wide angle."""
        return min(reach, 1 / (max(map(abs, self._amounts(coordinate))) + 1e-300))

    def equations(self, points: Array) -> tuple[Array, Array]:
        """The loops close at the reference position, so only each term's change is added up. That
        keeps the digits of a very long link's small turn."""
        change, run = np.expm1(1j * (points @ self.angles)), points @ self.travels
        loops, stretch = self.loops.values, run + self.rigid
        gaps = (change * stretch + run) @ loops.T
        return gaps.real, (loops @ self.slopes(1 + change, stretch)).real


def partial_inverse(jacobian: Array, held: Array | int) -> Array:
    """The inverse of the Jacobian less one column, with a row of zeros in that column's place."""
    count, _, size = jacobian.shape
    unit = np.broadcast_to(np.eye(size)[held], (count, size))
    square = np.concatenate([jacobian, unit[:, None]], axis=1)
    try:
        inverse = np.linalg.inv(square)
    except np.linalg.LinAlgError:
        singular = ~(np.abs(np.linalg.det(square)) > 0)[:, None, None]
        inverse = np.where(
            singular, np.nan, np.linalg.inv(np.where(singular, np.eye(size), square))
        )
    kept: Array = inverse[..., :-1] * (1 - unit)[..., None]
    return kept


def applied(matrices: Array, vectors: Array) -> Array:
    products: Array = np.einsum("...ij,...j->...i", matrices, vectors)
    return products


def _power_of_two(size: float) -> float:
    return math.ldexp(1, math.frexp(size)[1] - 1)
