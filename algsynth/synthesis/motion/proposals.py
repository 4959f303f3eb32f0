"""The best few defect-free four-bars of a family.

Floats search, so a better one may exist. What is proposed is then solved and judged exactly.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, product
from typing import Any, NamedTuple

import numpy as np

from algsynth.analysis.fourbar import FourBar, four_bar, per_radian
from algsynth.analysis.numbers import estimate
from algsynth.analysis.position import pose_row
from algsynth.analysis.screen import Candidates, screen
from algsynth.errors import UndecidedError
from algsynth.exact.context import work_budget
from algsynth.model.dyad import Dyad, ExactDyad, ExactRR, round_dyad
from algsynth.model.motion import Constraint, MotionTask
from algsynth.model.result import Record
from algsynth.synthesis.motion.candidates import PIVOTS, CrankFamily, Cranks, Floats, Window
from algsynth.synthesis.motion.limits import Limits
from algsynth.synthesis.motion.solution import Solution, solve_exactly

# Pivots are sought within this many times the task's size, further out only if need be.
_REACHES = (2, 8, 40)
_COARSE, _FINE = 260, 40
_ZOOMS = (0.08, 0.02)
# Two proposals differ in some coordinate by this share of the window.
_DISTINCT = 0.12
_SPARE_STARTS = 3
_SHARE_OF_BUDGET = 10


@dataclass(frozen=True)
class Proposal(Record):
    """Two exact dyads of the task. The first drives, and is proved free of defects."""

    dyads: list[Dyad]
    constraints: list[tuple[Constraint, ...]]
    """For each dyad, the constraints that single it out when added to the task, if it has any."""
    fourbar: FourBar
    score: float


class _Choice(NamedTuple):
    """A crank by its row in a table of them."""

    cranks: Cranks
    row: int

    @property
    def pivots(self) -> Floats:
        pivots: Floats = self.cranks.pivots[self.row]
        return pivots


class _Placed(NamedTuple):
    dyad: ExactDyad
    constraints: tuple[Constraint, ...] = ()


def _score(transmission: Any, link_ratio: Any) -> Any:
    """1 for a right angle throughout and equal links; halved by 30 degrees, or a ratio of 16."""
    return np.sin(transmission) / link_ratio**0.25


def propose(
    task: MotionTask, solution: Solution, limits: Limits, digits: int | None, budget: int
) -> list[Proposal]:
    search = _Search(task, solution, limits, digits, budget)
    found: list[Proposal] = []
    with np.errstate(all="ignore"):
        if any(family.type == "RR" for family in solution.families):
            found = next(filter(None, map(search.among_cranks, _REACHES)), [])
        found = found or search.among_listed()
    return sorted(found, key=lambda proposal: -proposal.score)


@dataclass
class _Search:
    task: MotionTask
    solution: Solution
    limits: Limits
    digits: int | None
    budget: int

    @cached_property
    def poses(self) -> Floats:
        return np.array([pose_row(pose) for pose in self.task.poses])

    @cached_property
    def velocities(self) -> list[list[float] | None]:
        return [[*map(float, p.velocity)] if p.velocity else None for p in self.task.poses]

    @cached_property
    def size(self) -> float:
        """How far the body's origin travels, as a rule."""
        extent = float(np.hypot(*np.ptp(self.poses[:, :2], axis=0)))
        return extent or 1.0

    @cached_property
    def family(self) -> CrankFamily:
        return CrankFamily(self.task, self.solution.system.rank, self.size)

    def _window(self, reach: float) -> Window:
        centre = np.array([*self.poses[:, :2].mean(axis=0), 0, 0])
        low, high = centre - reach * self.size, centre + reach * self.size
        for start, region in ((0, self.limits.fixed_region), (2, self.limits.moving_region)):
            if region:
                axes = slice(start, start + 2)
                least, most = np.array([float(bound) for bound in region]).reshape(2, 2)
                # A vast region is searched from its point nearest the poses outwards.
                nearest = np.clip(centre[axes], least, most)
                low[axes] = np.maximum(least, nearest - 2 * reach * self.size)
                high[axes] = np.minimum(most, nearest + 2 * reach * self.size)
        return Window(low, high)

    def _merits(self, drivers: Candidates, followers: Candidates) -> Floats:
        """The score, less a steep charge for missing a limit, which a closer look may yet meet."""
        seen, limits = screen(drivers, followers, self.poses, self.velocities), self.limits
        short = np.maximum((limits.min_transmission_angle or 0) - seen.transmission, 0)
        short += np.maximum(np.log(seen.link_ratio / (limits.max_link_ratio or math.inf)), 0)
        merit = _score(seen.transmission, seen.link_ratio) - np.where(short > 0, 1 + short, 0)
        usable = (seen.defect == 0) & (seen.full_turn | (not limits.full_turn))
        return np.where(usable, merit, -np.inf)

    def _crank_merits(self, drivers: Cranks, followers: Cranks) -> Floats:
        tables = drivers.pivots[:, None], followers.pivots[None]
        return self._merits(*(Candidates("RR", t[..., :2], t[..., 2:]) for t in tables))

    def among_cranks(self, reach: float) -> list[Proposal]:
        if not 1e-100 < self.size < 1e100 or not np.isfinite(self.poses).all():
            return []
        window = self._window(reach)
        cranks = self.family.within(window, _COARSE)
        starts = list(islice(self._starts(cranks, window), self.limits.proposals + _SPARE_STARTS))
        # Two starts can refine to one place, so they stay in the running themselves.
        ranked = [*(self._refined(*start, window) for start in starts), *starts]
        chosen: list[list[_Choice]] = []
        for merit, pair in sorted(ranked, key=lambda entry: -entry[0]):
            if merit > 0 and not any(_alike(pair, other, window) for other in chosen):
                chosen.append(pair)
        return self._first_proved([self._exact(choice) for choice in pair] for pair in chosen)

    def _first_proved(self, pairs: Iterable[Sequence[_Placed | None]]) -> list[Proposal]:
        wanted = self.limits.proposals
        tried = islice(pairs, wanted + _SPARE_STARTS)
        judged = (self._judged(first, second) for first, second in tried if first and second)
        return list(islice(filter(None, judged), wanted))

    def _starts(self, cranks: Cranks, window: Window) -> Iterator[tuple[float, list[_Choice]]]:
        """The best pairs, no two of them alike."""
        merits = self._crank_merits(cranks, cranks)
        while np.isfinite(merits).any():
            i, j = np.unravel_index(merits.argmax(), merits.shape)
            yield merits[i, j], [_Choice(cranks, int(i)), _Choice(cranks, int(j))]
            alike = np.outer(*(_near(cranks.pivots, cranks.pivots[k], window) for k in (i, j)))
            merits[alike | alike.T] = -np.inf

    def _refined(
        self, merit: float, pair: list[_Choice], window: Window
    ) -> tuple[float, list[_Choice]]:
        for zoom in _ZOOMS:
            half = zoom * (window.high - window.low)
            around = (
                Window(np.maximum(window.low, at - half), np.minimum(window.high, at + half))
                for at in (choice.pivots for choice in pair)
            )
            drivers, followers = (self.family.within(closer, _FINE) for closer in around)
            merits = self._crank_merits(drivers, followers)
            if merits.size and merits.max() > merit:
                i, j = np.unravel_index(merits.argmax(), merits.shape)
                merit, pair = merits[i, j], [_Choice(drivers, int(i)), _Choice(followers, int(j))]
        return merit, pair

    def _exact(self, choice: _Choice) -> _Placed | None:
        def distance(crank: ExactRR) -> float:
            pivots = [float(value.ball()) for value in (*crank.fixed, *crank.moving)]
            return math.dist(pivots, choice.pivots)

        added = choice.cranks.placement(choice.row)
        task = replace(self.task, constraints=self.task.constraints + added)
        with work_budget(max(1, self.budget // _SHARE_OF_BUDGET)), suppress(UndecidedError):
            cranks = [dyad for dyad in solve_exactly(task).dyads if isinstance(dyad, ExactRR)]
            if cranks:
                return _Placed(min(cranks, key=distance), added)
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
            merits = self._merits(_table(drivers, (-1, 1)), _table(followers, (1, -1)))
            ranked += [(merits[i, j], drivers[i], followers[j]) for i, j in np.argwhere(merits > 0)]
        ranked.sort(key=lambda entry: -entry[0])
        pairs: dict[frozenset[int], tuple[_Placed, _Placed]] = {}
        for _, first, second in ranked:
            pairs.setdefault(frozenset(map(id, (first, second))), (_Placed(first), _Placed(second)))
        return self._first_proved(pairs.values())

    def _in_regions(self, dyad: ExactDyad) -> bool:
        regions = self.limits.fixed_region, self.limits.moving_region
        return all(
            region[axis] <= getattr(dyad, name)[axis] <= region[axis + 2]
            for name, region in zip(PIVOTS, regions, strict=True)
            if region and hasattr(dyad, name)
            for axis in (0, 1)
        )

    def _judged(self, first: _Placed, second: _Placed) -> Proposal | None:
        task, limits, pair = self.task, self.limits, (first, second)
        fourbar = four_bar(
            first.dyad, second.dyad, task.poses, angle_unit=task.angle_unit, budget=self.budget
        )
        if fourbar is None:
            return None
        drive, ratio = fourbar.drives[0], fourbar.link_ratio or 1
        worst = fourbar.worst_transmission(drive) / per_radian(task.angle_unit)
        with suppress(UndecidedError):
            if (
                drive.defect is None
                and (drive.full_turn or not limits.full_turn)
                and worst >= (limits.min_transmission_angle or 0)
                and ratio <= (limits.max_link_ratio or math.inf)
                and all(self._in_regions(placed.dyad) for placed in pair)
            ):
                dyads = [round_dyad(placed.dyad, self.digits) for placed in pair]
                constraints = [placed.constraints for placed in pair]
                return Proposal(dyads, constraints, fourbar, float(_score(worst, ratio)))
        return None


def _table(dyads: Sequence[ExactDyad], shape: tuple[int, int]) -> Candidates:
    def column(name: str) -> Floats:
        rows = np.array([[float(estimate(x)) for x in getattr(dyad, name)] for dyad in dyads])
        return rows.reshape(*shape, rows.shape[1])

    names = (name for name in (*PIVOTS, "line") if hasattr(dyads[0], name))
    return Candidates(dyads[0].type, **{name: column(name) for name in names})


def _alike(pair: list[_Choice], other: list[_Choice], window: Window) -> bool:
    own, others = (np.array([choice.pivots for choice in cranks]) for cranks in (pair, other))
    return any(_near(own[::way], others, window).all() for way in (1, -1))


def _near(pivots: Floats, others: Floats, window: Window) -> Any:
    return (abs(pivots - others) <= _DISTINCT * (window.high - window.low)).all(axis=-1)
