"""The best few defect-free four-bars of a family.

Floats search, so a better one may exist. What is proposed is then solved and judged exactly.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, islice, product, starmap
from typing import Any, NamedTuple

import numpy as np

from algsynth.analysis.fourbar.pose_balls import pose_balls
from algsynth.analysis.fourbar.proved import FourBar, four_bar
from algsynth.analysis.fourbar.qualities import Qualities, score
from algsynth.analysis.fourbar.screen import Candidates, screen
from algsynth.analysis.mechanism import Mechanism
from algsynth.analysis.transmission import is_poor
from algsynth.data.record import Record
from algsynth.errors import UndecidedError
from algsynth.exact.context import work_budget
from algsynth.exact.estimates import estimate
from algsynth.exact.linear import Vector
from algsynth.geometry.dyad import Dyad, ExactDyad, ExactRR, parts, round_dyad
from algsynth.geometry.pose import Pose
from algsynth.geometry.poses import Poses
from algsynth.kinds.motion.candidates import CrankFamily, Cranks, Window, task_size
from algsynth.kinds.motion.cranks import crank_system
from algsynth.kinds.motion.rows import constraint_rows
from algsynth.kinds.motion.solution import Solution
from algsynth.kinds.motion.task import Constraint, MotionTask
from algsynth.model.limits import Limits
from algsynth.numeric.arrays import Array

# Pivots are sought within this many times the task's size, further out only if need be.
REACHES = (2, 8, 40)
COARSE, FINE = 260, 40
ZOOMS = (0.08, 0.02)
# Two proposals differ in some coordinate by this share of the window.
DISTINCT = 0.12
SPARE_STARTS = 3
SHARE_OF_BUDGET = 10
# The poses of a long task on which all pairs of cranks, and the few listed dyads, are screened.
_ALL_SCREENED, _FEW, _MANY = 10, 4, 40
# Pairs times poses in one call of the screen, which keeps some thirty arrays of that size.
_AT_ONCE = 30_000


@dataclass(frozen=True)
class Proposal(Record):
    """Two exact dyads of the task. The first drives, and is proved free of defects."""

    dyads: list[Dyad]
    constraints: list[tuple[Constraint, ...]]
    """For each dyad, the constraints that single it out when added to the task, if it has any."""
    fourbar: FourBar
    score: float
    poses: list[dict[str, Any]] | None = None
    """With zones: the poses in them that it meets, as a task gives them."""
    reached: list[int] | None = None
    """Those whose x and y are rounded from where the four-bar is, exactly, at their angle."""
    turn_transmission_angle: list[float] | None = None
    """If the limits ask for a full turn: the least and greatest value over all of it."""

    @property
    def judged_angles(self) -> list[float] | None:
        """The range of the transmission angle on which the limits and the score rest."""
        return self.turn_transmission_angle or self.fourbar.drives[0].transmission_angle

    @property
    def poor(self) -> bool:
        return bool(is_poor(self.judged_angles, self.fourbar.angle_unit))

    @property
    def mechanism(self) -> Mechanism:
        return self.fourbar.driven_by(0)


class Choice(NamedTuple):
    """A crank by its row in a table of them."""

    cranks: Cranks
    row: int

    @property
    def pivots(self) -> Array:
        pivots: Array = self.cranks.pivots[self.row]
        return pivots


class Placed(NamedTuple):
    dyad: ExactDyad
    constraints: tuple[Constraint, ...] = ()


def propose(
    task: MotionTask, solution: Solution, limits: Limits, digits: int | None, budget: int
) -> list[Proposal]:
    search = Search(task, solution, limits, digits, budget)
    found: list[Proposal] = []
    if comes_back(task):
        return found
    with np.errstate(all="ignore"):
        if limits.admits_dyads("RR", "RR") and any(f.type == "RR" for f in solution.families):
            found = next(filter(None, map(search.among_cranks, REACHES)), [])
        found = found or search.among_listed()
    return sorted(found, key=lambda p: (p.poor, -p.score))


@dataclass
class Search:
    task: MotionTask
    solution: Solution
    limits: Limits
    digits: int | None
    budget: int

    @cached_property
    def stops(self) -> list[Pose]:
        """The poses, with each pause as one."""
        poses, rows = self.task.poses, pose_balls(self.task.poses).rows
        return [p for i, p in enumerate(poses) if not i or rows[i] != rows[i - 1] or p.velocity]

    def _sample(self, count: int) -> tuple[Array, list[list[float] | None]]:
        """About so many poses of a long task, with their velocities.

        A long task with a family is a motion of one freedom, which a few poses show to the search.
        """
        stops = self.stops
        if len(stops) > max(count, _ALL_SCREENED):
            spread = np.linspace(0, len(stops) - 1, count).round().astype(int).tolist()
            moving = islice((i for i, pose in enumerate(stops) if pose.velocity), 1)
            stops = [stops[index] for index in sorted({*spread, *moving})]
        velocities = [[*map(float, p.velocity)] if p.velocity else None for p in stops]
        return Poses.of(stops).table, velocities

    @cached_property
    def few(self) -> tuple[Array, list[list[float] | None]]:
        return self._sample(_FEW)

    @cached_property
    def many(self) -> tuple[Array, list[list[float] | None]]:
        return self._sample(_MANY)

    @property
    def poses(self) -> Array:
        return self.many[0]

    @cached_property
    def size(self) -> float:
        return task_size(self.poses)

    @cached_property
    def family(self) -> CrankFamily:
        return CrankFamily(self.solution.essential, self.solution.system.rank, self.size)

    def _window(self, reach: float) -> Window:
        return Window.about(self.poses, self.limits, reach)

    def merits(self, drivers: Candidates, followers: Candidates, sample: tuple[Any, Any]) -> Array:
        """The score, less a steep charge for missing a limit, which a closer look may yet meet."""
        seen = screen(drivers, followers, *sample, whole_turn=self.limits.needs_full_turn)
        short = self.limits.shortfall(seen.qualities(drivers, followers), self.size)
        # Pivots on the edge of a region may be a rounding error beyond it.
        merit = score(seen.transmission, seen.link_ratio) - np.where(short > 1e-9, 1 + short, 0)
        usable = (seen.defect == 0) & (seen.full_turn | (not self.limits.needs_full_turn))
        return np.where(usable, merit, -np.inf)

    def _crank_merits(self, drivers: Cranks, followers: Cranks) -> Array:
        def merits(some: Array) -> Array:
            tables = some[:, None], followers.pivots[None]
            first, second = (Candidates("RR", t[..., :2], t[..., 2:]) for t in tables)
            return self.merits(first, second, self.few)

        size = len(drivers.pivots) * len(followers.pivots) * len(self.few[0])
        return np.vstack([*map(merits, np.array_split(drivers.pivots, 1 + size // _AT_ONCE))])

    def among_cranks(self, reach: float) -> list[Proposal]:
        if not 1e-100 < self.size < 1e100 or not np.isfinite(self.poses).all():
            return []
        window = self._window(reach)
        cranks = self.family.within(window, COARSE)
        starts = list(islice(self._starts(cranks, window), self.limits.proposals + SPARE_STARTS))
        # Two starts can refine to one place, so they stay in the running themselves.
        ranked = [*(self._refined(*start, window) for start in starts), *starts]
        chosen: list[list[Choice]] = []
        for merit, pair in sorted(ranked, key=lambda entry: -entry[0]):
            if merit > 0 and not any(_alike(pair, other, window) for other in chosen):
                chosen.append(pair)
        return self._first_proved([self._exact(choice) for choice in pair] for pair in chosen)

    def _first_proved(self, pairs: Iterable[Sequence[Placed | None]]) -> list[Proposal]:
        wanted = self.limits.proposals
        tried = islice(pairs, wanted + SPARE_STARTS)
        judged = (self._judged(first, second) for first, second in tried if first and second)
        return list(islice(filter(None, judged), wanted))

    def _starts(self, cranks: Cranks, window: Window) -> Iterator[tuple[float, list[Choice]]]:
        """The best pairs, no two of them alike."""
        merits = self._crank_merits(cranks, cranks)
        while np.isfinite(merits).any():
            i, j = np.unravel_index(merits.argmax(), merits.shape)
            yield merits[i, j], [Choice(cranks, int(i)), Choice(cranks, int(j))]
            alike = np.outer(*(_near(cranks.pivots, cranks.pivots[k], window) for k in (i, j)))
            merits[alike | alike.T] = -np.inf

    def _refined(
        self, merit: float, pair: list[Choice], window: Window
    ) -> tuple[float, list[Choice]]:
        for zoom in ZOOMS:
            half = zoom * (window.high - window.low)
            around = (
                Window(np.maximum(window.low, at - half), np.minimum(window.high, at + half))
                for at in (choice.pivots for choice in pair)
            )
            drivers, followers = (self.family.within(closer, FINE) for closer in around)
            merits = self._crank_merits(drivers, followers)
            if merits.size and merits.max() > merit:
                i, j = np.unravel_index(merits.argmax(), merits.shape)
                merit, pair = merits[i, j], [Choice(drivers, int(i)), Choice(followers, int(j))]
        return merit, pair

    def _exact(self, choice: Choice) -> Placed | None:
        def distance(crank: ExactRR) -> float:
            pivots = [float(value.ball()) for value in (*crank.fixed, *crank.moving)]
            return math.dist(pivots, choice.pivots)

        added = choice.cranks.placement(choice.row)
        rows = constraint_rows(MotionTask((), added))
        with work_budget(max(1, self.budget // SHARE_OF_BUDGET)), suppress(UndecidedError):
            if cranks := isolated_cranks([*self.solution.basis, *rows]):
                return Placed(min(cranks, key=distance), added)
        return None

    def among_listed(self) -> list[Proposal]:
        """Four-bars of any type, from the isolated dyads and the families' samples."""
        listed = [self.solution.dyads, *(family.samples() for family in self.solution.families)]
        groups: dict[str, list[ExactDyad]] = {}
        for dyads in listed:
            with suppress(UndecidedError):
                for dyad in filter(self._in_regions, dyads):
                    groups.setdefault(dyad.type, []).append(dyad)
        ranked = []
        for drivers, followers in product(groups.values(), repeat=2):
            merits = self.merits(
                crank_table(drivers, (-1, 1)), crank_table(followers, (1, -1)), self.many
            )
            ranked += [(merits[i, j], drivers[i], followers[j]) for i, j in np.argwhere(merits > 0)]
        ranked.sort(key=lambda entry: -entry[0])
        pairs: dict[frozenset[int], tuple[Placed, Placed]] = {}
        for _, first, second in ranked:
            pairs.setdefault(frozenset(map(id, (first, second))), (Placed(first), Placed(second)))
        return self._first_proved(pairs.values())

    def _in_regions(self, dyad: ExactDyad) -> bool:
        return all(
            self.limits.admits_pivot(name, parts(dyad)[name])
            for name in ("fixed", "moving")
            if name in parts(dyad)
        )

    def _judged(self, first: Placed, second: Placed) -> Proposal | None:
        return judged(self.task, first, second, self.limits, self.digits, self.budget)


def judged(
    task: MotionTask, first: Placed, second: Placed, limits: Limits, digits: int | None, budget: int
) -> Proposal | None:
    """Two exact dyads of the task, if the first drives them without a defect, within the limits."""
    pair = first, second
    fourbar = four_bar(
        first.dyad, second.dyad, task.poses, angle_unit=task.angle_unit, budget=budget
    )
    if fourbar is None:
        return None
    with suppress(UndecidedError):
        drive, whole = fourbar.drives[0], limits.needs_full_turn
        if not drive.defect and limits.admits(
            own := Qualities.of(fourbar, drive, whole_turn=whole)
        ):
            dyads = [round_dyad(placed.dyad, digits) for placed in pair]
            merit = float(score(own.transmission, own.link_ratio))
            placements = [placed.constraints for placed in pair]
            angles = fourbar.turn_transmission(drive) if whole else None
            return Proposal(dyads, placements, fourbar, merit, turn_transmission_angle=angles)
    return None


def isolated_cranks(rows: list[Vector]) -> list[ExactRR]:
    system = crank_system(rows)
    return [crank for crank in starmap(system.dyad, system.zeros().points) if crank.length_squared]


def comes_back(task: MotionTask) -> bool:
    """A pose is met again, other than to close a cycle: no driver meets these in order."""
    rows = [row for row, _ in groupby(pose_balls(task.poses).rows)]
    return len(set(rows)) < len(rows) - (len(rows) > 1 and rows[0] == rows[-1])


def crank_table(dyads: Sequence[ExactDyad], shape: tuple[int, int]) -> Candidates:
    def column(name: str) -> Array:
        rows = np.array([[float(estimate(x)) for x in parts(dyad)[name]] for dyad in dyads])
        return rows.reshape(*shape, rows.shape[1])

    return Candidates(dyads[0].type, **{name: column(name) for name in parts(dyads[0])})


def _alike(pair: list[Choice], other: list[Choice], window: Window) -> bool:
    own, others = (np.array([choice.pivots for choice in cranks]) for cranks in (pair, other))
    return any(_near(own[::way], others, window).all() for way in (1, -1))


def _near(pivots: Array, others: Array, window: Window) -> Any:
    return (abs(pivots - others) <= DISTINCT * (window.high - window.low)).all(axis=-1)
