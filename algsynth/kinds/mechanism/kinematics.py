"""The places and rates of a task's joints and links along its branch, as arrays.

Inputs and angles are in radians here, and the driver moves at unit speed.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from algsynth.analysis.mechanism import GROUND, Movement
from algsynth.analysis.multibar.branch import UNBOUNDED, Branch, BranchPoints
from algsynth.analysis.multibar.loop_arrays import LoopArrays
from algsynth.analysis.multibar.tubes import sum_errors
from algsynth.analysis.multibar.vector_loops import Coordinate
from algsynth.errors import InputError
from algsynth.geometry.plane import minus
from algsynth.kinds.mechanism.task import MechanismTask
from algsynth.numeric.arrays import Array

_FRAMES, _SAMPLES, _MOST_STATIONS = 180, 360, 1500
_IN_VIEW = 6
"""A slide that runs without bound is shown for this many times the mechanism's size."""
_CANDIDATES = 3
_AT_REST = 1e-13


class Rates(NamedTuple):
    """A quantity at each input, and its first two derivatives."""

    value: Array
    velocity: Array
    acceleration: Array


class Extremes(NamedTuple):
    values: tuple[float, float]
    inputs: tuple[float, float]


class Kinematics:
    def __init__(self, task: MechanismTask) -> None:
        self.task, self.loops = task, LoopArrays(task.loops)
        if not 1e-100 < self.loops.size < 1e101:
            raise InputError("the links are too short to follow; use a smaller unit")
        self.branch = Branch(self.loops)
        self.joint_sums = self.loops.coefficients([task.loops.points[name] for name in task.joints])

    def at(self, inputs: Array) -> State:
        return State(self, self.branch.positions(inputs))

    @cached_property
    def span(self) -> tuple[float, float]:
        """The driver's whole range, or one period."""
        branch = self.branch
        if not branch.ends:
            return 0.0, branch.period
        stations = branch.stations()
        travels = np.abs(branch.positions(stations).points * self.loops.sliding).max(axis=1)
        near = [0.0, *stations[travels < _IN_VIEW]]
        low, high = (
            float(pick(near)) if end.type == UNBOUNDED else end.input
            for pick, end in zip((min, max), branch.ends, strict=True)
        )
        return low, high

    def spread(self, count: int) -> Array:
        """Inputs over the span, closer towards a limit, where the links move fastest."""
        low, high = self.span
        shares = np.linspace(0, 1, count + 1)
        if self.branch.ends:
            shares = (1 - np.cos(math.pi * shares)) / 2
        inputs: Array = np.clip(low + shares * (high - low), low, high)
        return inputs

    @cached_property
    def dense(self) -> Array:
        """Inputs enough to show every feature of the motion."""
        stations, (low, high) = self.branch.stations(), self.span
        stations = stations[(stations >= low) & (stations <= high)]
        stations = stations[:: 1 + len(stations) // _MOST_STATIONS]
        return np.unique(np.concatenate([self.spread(_SAMPLES), stations, [0.0]]))

    @cached_property
    def _dense_state(self) -> State:
        return self.at(self.dense)

    def extremes(self, measure: Callable[[State], tuple[Array, Array]]) -> Extremes | None:
        """Of a quantity that is given with its derivative. They are estimates, not proved."""
        inputs = self.dense
        values, slopes = measure(self._dense_state)
        if np.isnan(values).all():
            return None
        crossings = np.flatnonzero(slopes[:-1] * slopes[1:] < 0)
        # Only the highest and the lowest matter, and a constant's slope is all noise.
        ranked = crossings[np.argsort(values[crossings])]
        crossings = np.unique(np.concatenate([ranked[:_CANDIDATES], ranked[-_CANDIDATES:]]))
        low, high, way = inputs[crossings], inputs[crossings + 1], np.sign(slopes[crossings])
        for _ in range(7 if len(crossings) else 0):
            grid = np.linspace(low, high, 33, axis=1)
            onward = measure(self.at(grid.ravel()))[1].reshape(grid.shape) * way[:, None] > 0
            last, rows = np.clip(np.argmin(onward, axis=1), 1, 32), np.arange(len(grid))
            low, high = grid[rows, last - 1], grid[rows, last]
        inputs = np.concatenate([low, inputs])
        values = np.concatenate([measure(self.at(low))[0], values])
        i, j = np.nanargmin(values), np.nanargmax(values)
        return Extremes((float(values[i]), float(values[j])), (float(inputs[i]), float(inputs[j])))

    def movement(self) -> Movement:
        inputs = np.unique([*self.spread(_FRAMES), 0.0])
        moved = self.loops.displacements(self.branch.positions(inputs).points)
        return Movement(moved, {0: int(np.searchsorted(inputs, 0))})

    @cached_property
    def directions(self) -> dict[str, float]:
        """Each moving link's angle as drawn: from its pivot or first joint to its next, or else
        along its slide."""
        mechanism, found = self.task.linkage, {}
        for link, held in mechanism.held.items():
            held = sorted(held, key=lambda name: GROUND not in mechanism.joined[name])
            arms = [minus(self.task.joints[name], self.task.joints[held[0]]) for name in held[1:]]
            slides = (name for name, ends in mechanism.slides.items() if link in ends)
            arms += [mechanism.joints[name].path[0] for name in slides]
            x, y = next((arm for arm in arms if any(arm)), (1, 0))
            found[link] = math.atan2(float(y), float(x))
        del found[GROUND]
        return found

    @cached_property
    def dyads(self) -> dict[str, tuple[int, list[int]]]:
        """For the joint within each dyad: the dyad's loop, and its two coordinates."""
        exact, found, row = self.task.loops, {}, 0
        for group in exact.groups:
            inner = (n for n, links in exact.mechanism.joined.items() if {*group.links} <= {*links})
            if len(group.loops) == 1:
                name = next(inner) if len(group.links) == 2 else group.links[0]
                found[name] = row, [self.loops.index[unknown] for unknown in group.unknowns]
            row += len(group.loops)
        return found


class State:
    """The mechanism at some inputs. NaN stands for what it does not have there."""

    def __init__(self, kinematics: Kinematics, positions: BranchPoints) -> None:
        self.kinematics, self.loops, self.positions = kinematics, kinematics.loops, positions

    @cached_property
    def joints(self) -> dict[str, Rates]:
        """As complex numbers."""
        points, _, first, second = self.positions
        found = self.loops.derivatives(self.kinematics.joint_sums.values, points, first, second)
        rates = [self.loops.size * part for part in found]
        names = enumerate(self.kinematics.task.joints)
        return {name: Rates(*(part[:, i] for part in rates)) for i, name in names}

    @property
    def radius(self) -> Array:
        """Every joint is proved to be within this of where it is given."""
        points, errors, *_ = self.positions
        with np.errstate(all="ignore"):
            bounds = sum_errors(self.loops, self.kinematics.joint_sums, points, errors)
        radius: Array = self.loops.size * bounds.max(axis=1, initial=0)
        return radius

    def coordinate(self, coordinate: Coordinate | None) -> Rates:
        points, _, *rates = self.positions
        if coordinate is None:
            return Rates(*(0 * part[:, 0] for part in (points, *rates)))
        index = self.loops.index[coordinate]
        return Rates(*(part[:, index] * self.loops.units[index] for part in (points, *rates)))

    def link(self, name: str) -> Rates:
        turn = self.coordinate(self.kinematics.task.loops.turns[name])
        return turn._replace(value=turn.value + self.kinematics.directions.get(name, 0.0))

    def member(self, name: str) -> Rates:
        """The angle of a link that turns, or else the travel of what slides."""
        coordinate = self.kinematics.task.coordinate_of(name)
        return self.coordinate(coordinate) if coordinate and coordinate.sliding else self.link(name)

    def transmission(self, joint: str) -> tuple[Array, Array]:
        """The angle between the two motions that a dyad allows that joint, and its derivative.

        For three pins it is the angle between the links. It is 0 or a half turn at a dead centre.
        """
        row, unknowns = self.kinematics.dyads[joint]
        loops, (points, _, first, _) = self.loops, self.positions
        turn, stretch = loops.factors(points)
        loop, spin = loops.loops.values[row], 1j * (first @ loops.angles)
        slopes = loops.slopes(turn, stretch)
        changes = spin[..., None] * slopes + loops.slopes(turn, first @ loops.travels)
        changes -= turn[..., None] * loops.travels.T
        (one, other), (d_one, d_other) = (
            (loop @ part)[:, unknowns].T for part in (slopes, changes)
        )
        with np.errstate(all="ignore"):
            angle = np.angle(-other / one)
            return np.abs(angle), np.sign(angle) * (d_other / other - d_one / one).imag

    def advantage(self, output: str) -> Array:
        """The output's force or torque for each unit of the driver's: the inverse of its rate."""
        rate = self.member(output).velocity
        scale = np.abs(self.positions.first).max(axis=1)
        coordinate = self.kinematics.task.coordinate_of(output)
        assert coordinate is not None
        moving = np.abs(rate) > _AT_REST * scale * self.loops.units[self.loops.index[coordinate]]
        advantage: Array = 1 / np.where(moving, rate, np.nan)
        return advantage

    @property
    def effort(self) -> Array:
        """The driver's torque or force that balances the loads, by virtual work."""
        power: Array = 0 * self.positions.first[:, 0]
        for at, force, torque in self.kinematics.task.loads:
            if force:
                power += (self.joints[at].velocity * complex(*map(float, force)).conjugate()).real
            else:
                power += float(torque) * self.link(at).velocity
        return -power
