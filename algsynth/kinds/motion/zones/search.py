"""Searches the zones in floats: many tasks at once, then a local optimum from the best few."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, permutations, starmap
from typing import NamedTuple

import numpy as np

from algsynth.aliases import Scalar
from algsynth.analysis.fourbar.qualities import Qualities, score
from algsynth.analysis.fourbar.screen import Screening, screen
from algsynth.geometry.poses import Poses
from algsynth.kinds.motion.arrays.estimate import estimate_dyads
from algsynth.kinds.motion.candidates import PivotWindow, velocities
from algsynth.kinds.motion.zones.bounds import Zones
from algsynth.kinds.motion.zones.side import SideSpace
from algsynth.model.limits import Limits
from algsynth.numeric.arrays import Array
from algsynth.numeric.minimax import Terms, minimax
from algsynth.numeric.zones import scatter, unlike

DISTINCT = 0.15
_FURTHEST = 40
# Tasks, and dyads of each: by the five-pose solver, for isolated dyads, and from families.
_QUICK, _ISOLATED, _FAMILIES = (4000, 4), (160, 10), (12, 48)
_AT_ONCE, _EVALUATIONS = 20_000, 28
# What is kept in hand for the rounding: on each limit, and on the zone of a pose that is reached.
_MARGIN, _REACHED_SHARE = 1e-3, 0.98


class _SpentError(Exception):
    """Ends an optimisation. Beside a defect, a limit on its iterations does not bound its time."""


class Design(NamedTuple):
    """One four-bar, or many along a first axis. `shifts` are in halves of each zone."""

    driver: Array
    follower: Array
    shifts: Array

    def at(self, index: int | Array) -> Design:
        return Design(*(part[index] for part in self))

    @property
    def dimensions(self) -> Array:
        return np.concatenate([self.driver, self.follower], axis=-1)


def merit(limits: Limits, transmission: Scalar, link_ratio: Scalar) -> Scalar:
    """A limit on the link ratio leaves only the transmission angle to care about."""
    return transmission / (np.pi / 2) if limits.max_link_ratio else score(transmission, link_ratio)


@dataclass
class ZoneSearch:
    """For one type of driver and one of follower. `reach` is as in `PivotWindow.about`."""

    zones: Zones
    sides: tuple[SideSpace, SideSpace]
    limits: Limits
    reach: float
    effort: int = 1

    @cached_property
    def freedoms(self) -> list[int]:
        return [side.freedom(self.poses(0 * self.zones.half)) for side in self.sides]

    @property
    def is_overdetermined(self) -> bool:
        """Whether a side has more conditions than a dyad can meet."""
        return min(self.freedoms) < 0

    @cached_property
    def rounded(self) -> list[int] | None:
        """The poses that will be rounded and then met. The four-bar reaches the others as it can.

        None if more must be rounded than a dyad can meet.
        """
        task, zones = self.zones.task, self.zones
        if not self.is_overdetermined:
            return list(range(len(task.poses)))
        bound = {0, *self.sides[0].task.turns, *self.sides[1].task.turns}
        bound |= {i for i, pose in enumerate(task.poses) if pose.velocity}
        rows = {zones.rows[i] for i in bound} | {*np.flatnonzero(~zones.half[:, :2].all(axis=1))}
        indices = [i for i, row in enumerate(zones.rows) if row in rows]
        poses = self.poses(0 * zones.half)[indices]
        return indices if all(s.only(indices).freedom(poses) >= 0 for s in self.sides) else None

    def table(self, shifts: Array) -> Array:
        table: Array = self.zones.centre + shifts * self.zones.half
        return table

    def poses(self, shifts: Array) -> Poses:
        return Poses.from_table(self.table(shifts)[..., self.zones.rows, :])

    @cached_property
    def _velocities(self) -> list[list[float] | None]:
        return velocities(self.zones.task.poses)

    def screened(self, design: Design) -> tuple[Screening, Qualities]:
        table = self.table(design.shifts)[..., self.zones.rows, :]
        first = Poses.from_table(table[..., :1, :])
        pair = [side.candidates(own, first) for side, own in zip(self.sides, design, strict=False)]
        whole = self.limits.needs_full_turn
        seen = screen(pair[0], pair[1], table, self._velocities, whole_turn=whole)
        return seen, seen.qualities(*pair)

    def _box(self, side: SideSpace, reach: float) -> tuple[Array, Array]:
        corners = self.zones.centre + np.multiply.outer([-1, 1], self.zones.half)
        window = PivotWindow.about(corners.reshape(-1, 3), self.limits, reach)
        low, high = map(side.scaled, window)
        if side.type != "RR":
            low[2], high[2] = -2 * np.pi, 2 * np.pi
        return low, high

    def overhang(self, designs: Design) -> Array:
        """How far the pivots lie beyond the window of `reach`; 0 for a compact four-bar."""
        return np.add(*(self._beyond(k, designs[k], self.reach) for k in (0, 1)))

    def _beyond(self, index: int, dyads: Array, reach: float) -> Array:
        low, high = self._box(side := self.sides[index], reach)
        beyond = np.maximum(low - dyads, dyads - high)[..., : side.pivot_width]
        return np.asarray(np.log1p(np.maximum(beyond, 0).sum(axis=-1)))

    def _starts(self, count: int) -> list[tuple[Design, bool]]:
        """The most promising, no two alike, and whether each is to end compact.

        Those of a task with too many poses miss some.
        """
        random = np.random.default_rng(0)
        quick = self._is_plain(0) and self._is_plain(1)
        tasks, each = _QUICK if quick else _FAMILIES if min(self.freedoms) > 0 else _ISOLATED
        tasks = max(2, self.effort * tasks * 5 // max(5, len(self.zones.rows)))
        shifts = scatter(random, tasks, self.zones.half.shape)
        if self.is_overdetermined:
            # The dyads need their share of the zones for the poses that they miss.
            shifts *= random.uniform(size=(tasks, 1, 1))
        first = self._dyads(0, shifts, each, random)
        alike = self.sides[0] is self.sides[1]
        second = first if alike else self._dyads(1, shifts, each, random)
        paired = np.isfinite(first[1])[:, :, None] & np.isfinite(second[1])[:, None]
        task, i, j = np.nonzero(paired & ~(alike & np.eye(each, dtype=bool)))
        if not len(task):
            return []
        designs = Design(first[0][task, i], second[0][task, j], shifts[task])
        blocks = np.array_split(np.arange(len(task)), 1 + designs.shifts.size // 3 // _AT_ONCE)
        merits = np.concatenate([self._promise(designs.at(block)) for block in blocks])
        merits -= first[1][task, i] + second[1][task, j]
        compact = 2 * count // 5 if min(self.freedoms) <= 0 else 0
        rankings = (
            (merits, count - compact, False),
            (merits - self.overhang(designs), compact, True),
        )
        return [
            (designs.at(k), is_compact)
            for values, number, is_compact in rankings
            for k in islice(unlike(designs.dimensions, values, DISTINCT), number)
        ]

    def _is_plain(self, index: int) -> bool:
        """Whether the five-pose solver's dyads suit this side."""
        side = self.sides[index]
        conditions = side.width - self.freedoms[index] + 1
        return side.type == "RR" and 5 <= conditions == len(self.zones.centre)

    def _dyads(
        self, index: int, shifts: Array, each: int, random: np.random.Generator
    ) -> tuple[Array, Array]:
        """So many for each task, and a charge for how far each misses it, infinite for no dyad."""
        poses = self.poses(shifts)[:, None]
        side, freedom = self.sides[index], self.freedoms[index]
        if each == _QUICK[1]:
            five = random.uniform(size=shifts.shape[:2]).argsort(axis=1)[:, :5, None]
            found = estimate_dyads(
                Poses.from_table(np.take_along_axis(self.table(shifts), five, 1))
            )
            dyads = side.scaled(np.concatenate([found.fixed, found.moving], axis=-1))
        else:
            low, high = self._box(side, self.reach)
            dyads = random.uniform(low, high, (len(shifts), each, side.width))
            dyads = side.settled(dyads, poses, 7 if freedom > 0 else 12)
        charge = self._beyond(index, dyads, self.reach if freedom > 0 else _FURTHEST)
        # A miss that moving the poses can make up for costs little.
        levers = side.size * np.hypot(dyads[..., -2], dyads[..., -1]) if side.type == "RR" else 0
        dx, dy, turn = self.zones.half.mean(axis=0)
        leeway = (np.hypot(dx, dy) + turn * (levers + side.size / 10)) / side.size
        miss = abs(side.misses(dyads, poses)).max(axis=-1, initial=0) / leeway
        charge += 0.05 * miss + np.maximum(miss - 1, 0) if freedom < 0 else 3 * miss
        if each != _QUICK[1]:
            gaps = abs(dyads[:, :, None] - dyads[:, None]).max(axis=-1)
            charge[np.tril(gaps < 1e-3, -1).any(axis=-1)] = np.inf
        return dyads, np.where(charge < 10, charge, np.inf)

    def _promise(self, designs: Design, *, strictly: bool = False) -> Array:
        seen, qualities = self.screened(designs)
        short = self.limits.shortfall(qualities, self.sides[0].size)
        value = merit(self.limits, seen.transmission, seen.link_ratio) - short
        value = value - strictly * (short > 1e-9)
        return np.where((seen.defect == 0) & np.isfinite(value), value, -np.inf)

    def _refined(self, start: Design, is_compact: bool) -> tuple[float, Design] | None:
        """The merit of a local optimum within the zones and the limits, and the design."""
        free = self.zones.half > 0
        cuts = np.cumsum([side.width for side in self.sides])

        def design(points: Array) -> Design:
            driver, follower, moved = np.split(points, cuts, axis=-1)
            shifts = np.zeros((*points.shape[:-1], *free.shape))
            shifts[..., free] = moved
            return Design(driver, follower, shifts)

        share = np.ones(free.shape)
        if self.is_overdetermined:
            share[:, :2] = _REACHED_SHARE
        boxes = [self._bounds(k, start[k], is_compact) for k in (0, 1)]
        boxes.append((-share[free], share[free]))
        low, high = (np.concatenate(ends) for ends in zip(*boxes, strict=True))
        steps = self._steps(self.screened(start)[0])
        first = np.concatenate([start.dimensions, start.shifts[free]])
        visited = [first]

        def terms(points: Array) -> Terms:
            if len(visited) > self.effort * _EVALUATIONS:
                raise _SpentError
            visited.append(points[0])
            return self._terms(design(points), steps)

        inside = np.clip(first, low, high)
        with suppress(_SpentError):
            minimax(terms, inside, slopes=1e-7, iterations=100, tolerance=1e-4, bounds=(low, high))
        # The optimiser meets the design equations only in the end, so all its steps are made to.
        designs, merits = self._met(design(np.array(visited)))
        best = int(merits.argmax())
        return (float(merits[best]), designs.at(best)) if merits[best] > 0 else None

    def _met(self, designs: Design) -> tuple[Design, Array]:
        """With dyads that meet their poses, and merits that are positive only within the limits."""
        poses, half = self.poses(designs.shifts), self.zones.half[:, :2]
        dyads = [
            side.settled(own, poses, 4) for side, own in zip(self.sides, designs, strict=False)
        ]
        misses = [side.misses(own, poses) for side, own in zip(self.sides, dyads, strict=True)]
        allowed = 1e-7
        if self.is_overdetermined:
            allowed = (1 - _REACHED_SHARE) / 10 * half[half > 0].min() / self.sides[0].size
        meets = abs(np.concatenate(misses, axis=-1)).max(axis=-1, initial=0) < allowed
        designs = Design(dyads[0], dyads[1], designs.shifts)
        return designs, np.where(meets, self._promise(designs, strictly=True), -np.inf)

    def survives(self, design: Design, share: float, least: float) -> bool:
        """Whether floats give hope that the rounded task still has a four-bar of this merit."""
        if any(self.freedoms):
            return True
        table = self.zones.roughly_rounded(self.table(design.shifts), share)
        shifts = np.nan_to_num((table - self.zones.centre) / self.zones.half)
        return bool(self._met(design._replace(shifts=shifts))[1] >= least)

    def _bounds(self, index: int, dyad: Array, is_compact: bool) -> tuple[Array, Array]:
        """An ever larger linkage is often ever better, so it may not grow much past its start."""
        side = self.sides[index]
        reach = self.reach
        if self.freedoms[index] <= 0 and not is_compact:
            reach = max(reach, 1.5 * abs(dyad[: side.pivot_width]).max())
        low, high = self._box(side, reach)
        if side.type != "RR":
            low[2], high[2] = dyad[2] - np.pi, dyad[2] + np.pi
        given = any(constraint.type.endswith("_at") for constraint in side.task.constraints)
        inset = 0 if given else _MARGIN * np.minimum(high - low, 1)
        return low + inset - 1e-12, high - inset + 1e-12

    def _steps(self, seen: Screening) -> Array:
        steps = np.diff(seen.inputs)
        turns = self.sides[0].type != "PR"
        return np.angle(np.exp(1j * steps)) if turns else steps / self.sides[0].size

    def _terms(self, designs: Design, first_steps: Array) -> Terms:
        seen, own = self.screened(designs)
        poses, limits = self.poses(designs.shifts), self.limits
        # The worst angle and the link ratio each have corners, so their parts stand in for them.
        angles = np.concatenate(np.broadcast_arrays(*seen.clearances), axis=-1)
        lengths = {name: length[:, None] for name, length in own.lengths.items()}
        ratios = seen.link_ratio[:, None]
        if own.dyads == ("RR", "RR"):
            ratios = np.hstack([a / b for a, b in permutations(lengths.values(), 2)])
        if limits.max_link_ratio:
            errors = -angles
        else:
            errors = -score(angles[:, :, None], np.maximum(ratios, 0.9)[:, None])
        faulty = (seen.defect > 0)[:, None]
        smooth = Qualities(own.dyads, lengths, ratios, angles, own.full_turn)
        slack = [part - _MARGIN for part in limits.slack(smooth)]
        if limits.needs_full_turn:
            slack += [np.broadcast_to(m, faulty.shape) - _MARGIN for m in seen.margins]
        # Poses whose zones overlap would otherwise meet, and then pass one another.
        least_step = 0.02 / len(self.zones.rows)
        small = (abs(first_steps) > 1e-9) & (abs(first_steps) < 1)
        slack.append(self._steps(seen)[:, small] * np.sign(first_steps[small]) - least_step)
        misses = [side.misses(dyad, poses) for side, dyad in zip(self.sides, designs, strict=False)]
        errors = errors.reshape(len(faulty), -1) + 2 * faulty
        return Terms(errors, np.hstack([*slack, 1.0 - 2 * faulty]), np.hstack(misses))

    def optima(self, count: int) -> Iterator[tuple[float, Design]]:
        """Up to so many, each with its merit."""
        return filter(None, starmap(self._refined, self._starts(count)))
