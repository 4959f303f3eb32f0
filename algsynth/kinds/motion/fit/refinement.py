"""Refines whole four-bars: both dyads at once, on the error of the body, and free of defects.

The two best dyads need not make the best four-bar. On a short or noisy motion whole curves of
dyads fit almost equally well, and the minima along them may well pair up with a defect.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from algsynth.analysis.fourbar.projection import first_order_steps, independence, stepped
from algsynth.analysis.fourbar.qualities import Qualities
from algsynth.analysis.fourbar.screen import Screening, as_candidates, screen
from algsynth.analysis.transmission import GOOD_CLEARANCE
from algsynth.geometry.dyad import Dyad
from algsynth.geometry.poses import Poses
from algsynth.kernels.design_equation import position_row
from algsynth.kinds.motion.fit import pauses, starts
from algsynth.kinds.motion.fit.descent import Chart, held, independent
from algsynth.kinds.motion.fit.fourbars import LEAST_INDEPENDENCE, LONG_IN_FOUR_BAR, pairs
from algsynth.kinds.motion.fit.problem import MotionProblem
from algsynth.kinds.motion.fit.space import DyadPoint, DyadSpace
from algsynth.kinds.motion.fit.straight import is_as_good, resembled
from algsynth.numeric.arrays import Array, peaks, stacked
from algsynth.numeric.minimax import Terms, minimax
from algsynth.progress import track

# The transmission angles that a search keeps to: one that is safely good, and one merely usable.
_GOOD, _USABLE = np.radians([35, 3])
_LINK_RATIO = 20
# A refined four-bar is listed if it has at most this part of the error of what was there.
_WORTH_LISTING = 0.6
# A four-bar whose error is within this many times the best dyad's leaves little to search for.
_NEAR_THE_LEAST, _SETTLED = 3, 1.5
# As parts of the motion's extent.
_NEGLIGIBLE, _LARGEST_ERROR = 1e-5, 0.25
_STARTS, _POSES_SCREENED, _STRETCHES = 3, 12, 12
_ROUNDS, _ITERATIONS, _STRIDE = 5, 15, 30
_LEAST_UNIT = 1e-7
# What is kept in hand on each of the user's limits, and the error that missing one is worth.
_SPARE, _CHARGE = 2e-3, 0.01


class _Side(NamedTuple):
    space: DyadSpace
    point: DyadPoint


_Sides = Sequence[_Side]
"""The driver, then the follower."""


class _Design(NamedTuple):
    error: float
    transmission: float
    dyads: Sequence[Dyad]
    """In the user's frames."""
    is_new: bool = True


def refined_pairs(
    problem: MotionProblem, spaces: Sequence[DyadSpace], dyads: Sequence[Dyad]
) -> list[Sequence[Dyad]]:
    """Up to two four-bars that beat all pairs of `dyads`: a good one, and a more accurate one."""
    if problem.frame.pivots_only or not dyads or problem.extent <= problem.rounding:
        return []
    known = [
        _Design(*pair[1:3], [dyads[i] for i in pair.indices][:: 1 - 2 * pair.driver], False)
        for pair in pairs(problem, dyads, combinations(range(len(dyads)), 2))
        if pair.transmission and pair.error < np.inf
    ]
    good = [design for design in known if design.transmission >= GOOD_CLEARANCE]
    is_met = known and known[0].error <= problem.rounding and problem.conditions >= 5
    if is_met or (good and good[0].error < _NEGLIGIBLE * problem.extent / 3):
        return []

    least = min(map(problem.motion.error, dyads))
    refiner = _Refiner(problem, spaces, min(4 * least, known[0].error if known else np.inf))
    work = [(refiner.sides(design.dyads), _GOOD) for design in good[:1]]
    if known and known[0].transmission < _GOOD:
        work += [(refiner.sides(known[0].dyads), floor) for floor in (_GOOD, _USABLE)]
    if not good or good[0].error > _NEAR_THE_LEAST * least:
        work += refiner.starts(dyads)
    found: list[_Design] = []
    for sides, floor in track(work, "Refining four-bars"):
        wanted = GOOD_CLEARANCE if floor == _GOOD else 0
        rival = min((d.error for d in found if d.transmission >= wanted), default=np.inf)
        is_settled = rival < _SETTLED * least + _NEGLIGIBLE * problem.extent
        if len(sides) == 2 and not is_settled and (design := refiner.refined(sides, floor, rival)):
            found.append(design)
    best_good = _best(problem, good[:1], [d for d in found if d.transmission >= GOOD_CLEARANCE])
    best = _best(problem, [*known[:1], *best_good], found)
    listed = [design for design in best_good if problem.is_comparable(design.error, best[0].error)]
    listed += [design for design in best if design not in listed]
    return [design.dyads for design in listed if design.is_new]


def _best(problem: MotionProblem, known: list[_Design], found: list[_Design]) -> list[_Design]:
    """The most accurate, if there is any. One that is found must beat the known by a margin."""

    def cost(design: _Design) -> float:
        return (design.error + _NEGLIGIBLE * problem.extent) / (
            1 if design in known else _WORTH_LISTING
        )

    def long_cranks(design: _Design) -> int:
        return sum(bool(resembled(d, problem.motion, LONG_IN_FOUR_BAR)) for d in design.dyads)

    designs = sorted(known + found, key=cost)
    equal = [d for d in designs if is_as_good(cost(d), cost(designs[0]), problem.conditions)]
    return sorted(equal, key=lambda design: long_cranks(design) > 0)[:1]


def _shortfall(slack: Array) -> Array:
    return np.asarray(np.log1p(np.maximum(-slack - _SPARE / 2, 0)).sum(axis=-1))


class _Refiner:
    """It works in the motion's own frames, but with the body's origin where the user put it."""

    def __init__(self, problem: MotionProblem, spaces: Sequence[DyadSpace], error: float) -> None:
        self.problem, self.spaces = problem, {space.type: space for space in spaces}
        self.inward, self.unit = problem.frame.inverse(), problem.frame.unit
        self.limits = problem.task.limits
        self.origin, self.size = self.inward.body(0), problem.size / self.unit
        own = problem.frame.own_motion(problem.motion)
        self.rows = stacked(position_row(*own.terms))
        self.motion = Poses(own(self.origin), own.turn)
        self.strides = np.array(problem.outline)[
            pauses.strides(problem.gaps <= problem.noise(error))
        ]

    def sides(self, dyads: Sequence[Dyad]) -> _Sides:
        spaces = [self.spaces[dyad.type] for dyad in dyads]
        points = (s.point(self.inward.carry(d)) for s, d in zip(spaces, dyads, strict=True))
        return [_Side(space, point) for space, point in zip(spaces, points, strict=True) if point]

    def _measure(
        self, pair: Sequence[Dyad], poses: Array, strides: Array
    ) -> tuple[Array, Screening, Array]:
        """To first order, the error at `poses`; the verdict on the first dyad as the driver; and
        along a last axis, the slack on each of the user's limits."""
        with np.errstate(all="ignore"):
            steps = first_order_steps(pair, self.motion[np.append(poses, strides)], self.size)
            reached = stepped(self.motion[strides], steps[..., len(poses) :, :], self.size)
            driver, follower = map(as_candidates, pair)
            errors = np.linalg.norm(steps[..., : len(poses), :], axis=-1)
            seen = screen(driver, follower, reached.table)
            own = self.problem.qualities(seen, (driver, follower), reached.table)
            return errors, seen, self._slack(seen, own)

    def _slack(self, seen: Screening, own: Qualities) -> Array:
        frame = self.problem.frame
        fixed = [frame.ground(x + 1j * y) for x, y in own.fixed]
        moving = [frame.body(x + 1j * y + self.origin) for x, y in own.moving]
        carried = own._replace(
            lengths={name: length * self.unit for name, length in own.lengths.items()},
            fixed=[(z.real, z.imag) for z in fixed],
            moving=[(z.real, z.imag) for z in moving],
        )
        slack = self.limits.slack(carried, self.problem.size)
        if self.limits.needs_full_turn:
            slack += [np.nan_to_num(margin[..., 0], nan=-1) for margin in seen.margins]
        columns = np.broadcast_arrays(seen.transmission, *slack)
        return np.asarray(np.stack(columns, axis=-1)[..., 1:] - _SPARE)

    def starts(self, dyads: Sequence[Dyad]) -> Iterator[tuple[_Sides, float]]:
        """The most accurate usable pairs among many dyads that fit fairly well."""
        pool = {name: starts.along_valleys(space) for name, space in self.spaces.items()}
        for space, point in self.sides(dyads):
            pool[space.type].append(point)
        few = np.linspace(0, len(self.strides) - 1, _POSES_SCREENED).round().astype(int)
        poses = self.strides[np.unique(few)]
        ranked = []
        for names in product([name for name in pool if pool[name]], repeat=2):
            if not self.limits.admits_dyads(*names):
                continue
            first, second = (np.array([np.hstack(p) for p in pool[name]]) for name in names)
            pair = [
                self.spaces[name].dyads(points, self.origin)
                for name, points in zip(names, (first[:, None], second[None]), strict=True)
            ]
            errors, seen, slack = self._measure(pair, poses, poses)
            costs = errors.max(axis=-1) * np.sqrt(np.maximum(seen.link_ratio / _LINK_RATIO, 1))
            short = _shortfall(slack)
            costs = (costs + _CHARGE * self.size * short) * (1 + short)
            sound = independence(pair, self.motion[poses], self.size) > LEAST_INDEPENDENCE
            ranked += [
                (costs[i, j], seen.transmission[i, j], ((names[0], i), (names[1], j)))
                for i, j in np.argwhere(sound & (seen.transmission > _USABLE) & (costs < np.inf))
            ]
        ranked.sort()
        for floor, least in ((_GOOD, GOOD_CLEARANCE), (_USABLE, 0)):
            used: list[tuple[str, int]] = []
            for _, transmission, members in ranked:
                if transmission >= least and len(used) < 2 * _STARTS and not {*members} & {*used}:
                    used += members
                    yield [_Side(self.spaces[name], pool[name][i]) for name, i in members], floor

    def refined(self, sides: _Sides, floor: float, rival: float) -> _Design | None:
        """None unless it ends free of defects, and anywhere near the poses.

        It gives up when two more rounds like the last would not beat the error of a `rival`.
        """
        poses = np.array(self.problem.outline)
        best = None
        for _ in range(_ROUNDS):
            poses = np.union1d(poses, self._worst_poses(sides))
            sides, gain = self._improved(sides, poses, floor)
            design = self._design(sides)
            if design and (not best or design.error < best.error or best.transmission < floor):
                best = design
            is_done = gain < 0.05 and np.isin(self._worst_poses(sides, 1), poses).all()
            if is_done or (design and design.error * (1 - gain) ** 2 > rival):
                break
        return best

    def _design(self, sides: _Sides) -> _Design | None:
        problem, dyads = self.problem, []
        for space, point in sides:
            kept = held(space, point)
            if not (dyad := kept and space.dyad(kept)):
                return None
            dyads.append(space.carried(dyad, problem.frame))
        for pair in pairs(problem, dyads, [(0, 1)]):
            if pair.transmission and pair.error < _LARGEST_ERROR * problem.extent:
                return _Design(pair.error, pair.transmission, dyads)
        return None

    def _worst_poses(self, sides: _Sides, stretches: int = _STRETCHES) -> list[int]:
        pair = [space.dyads(np.hstack(point), self.origin) for space, point in sides]
        with np.errstate(all="ignore"):
            errors = np.linalg.norm(first_order_steps(pair, self.motion, self.size), axis=-1)
        return peaks(errors, stretches)

    def _improved(self, sides: _Sides, poses: Array, floor: float) -> tuple[_Sides, float]:
        """One run of the minimax search, and the part of the error that it took off."""
        near = [Chart(*side) for side in sides]
        conditions = sides[0].space.conditions
        rates, cut = conditions.rows[conditions.poses :], len(near[0].origin)

        def measured(steps: Array) -> tuple[Array, Screening, Array]:
            parts = list(zip(near, np.split(steps, [cut], axis=-1), strict=True))
            pair = [
                side.space.dyads(chart.centre + part @ chart.axes.T, self.origin)
                for side, (chart, part) in zip(sides, parts, strict=True)
            ]
            errors, seen, slack = self._measure(pair, poses, self.strides)
            if len(rates):
                drifts = ([chart.values(rates, step) for step in part] for chart, part in parts)
                errors = np.hstack([errors, *map(np.abs, drifts)])
            return errors, seen, slack

        start = np.zeros(cut + len(near[1].origin))
        errors, seen, slack = measured(start[None])
        short = _shortfall(slack)[0]
        if not np.isfinite(errors).all():
            return sides, 0
        unit, ratio = max(errors.max(), _LEAST_UNIT), max(seen.link_ratio[0], _LINK_RATIO)
        # From a poor start the way to a good angle is long, and the error may grow along it.
        unit = max(unit, _CHARGE * self.size * max(floor - seen.transmission[0], short))
        for chart in near:
            chart.rescale(self.rows[poses], unit)
        blends = [independent(side.space, chart) for side, chart in zip(sides, near, strict=True)]

        def terms(steps: Array) -> Terms:
            errors, seen, given = measured(steps)
            slack = np.column_stack(
                [seen.transmission - floor, np.log(ratio / seen.link_ratio), given]
            )
            kept = [
                np.array([blend @ chart.values(side.space.held, step) for step in part])
                for side, chart, blend, part in zip(
                    sides, near, blends, np.split(steps, [cut], axis=-1), strict=True
                )
                if len(blend)
            ]
            return Terms(errors / unit, slack, np.hstack(kept) if kept else None)

        def moved(step: Array) -> _Sides:
            parts = zip(sides, near, np.split(step, [cut]), strict=True)
            return [_Side(s.space, chart.point(part).normalised()) for s, chart, part in parts]

        with np.errstate(all="ignore"):
            outcome = minimax(
                terms, start, slopes=1e-5, iterations=_ITERATIONS, tolerance=1e-3, reach=_STRIDE
            )
        # The search closes on a limit from outside, so its last point may be just beyond one.
        ends = np.array([outcome.last, start if outcome.best is None else outcome.best])
        after, then, slack = measured(ends)
        shortfall = np.maximum(0.9 * floor - then.transmission, 0) + _shortfall(slack)
        choice = np.lexsort([after.max(axis=1), shortfall])[0]
        gain = 1 - after[choice].max() / max(errors.max(), _LEAST_UNIT)
        closer = min(then.transmission[choice], floor) - seen.transmission[0]
        closer = max(closer, short - _shortfall(slack)[choice])
        return moved(ends[choice]), max(gain if errors.max() > _LEAST_UNIT else 0, closer)
