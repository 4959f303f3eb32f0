"""The best few defect-free four-bars with one dyad of each side. Either side may drive."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from algsynth.analysis.fourbar.screen import Candidates
from algsynth.errors import UndecidedError
from algsynth.exact.linear import vector
from algsynth.exact.real import Real
from algsynth.geometry.dyad import ExactDyad
from algsynth.kinds.motion.candidates import Window
from algsynth.kinds.motion.length import Sweep
from algsynth.kinds.motion.proposals import (
    COARSE,
    DISTINCT,
    FINE,
    REACHES,
    SPARE_STARTS,
    ZOOMS,
    Choice,
    Placed,
    Proposal,
    Search,
    comes_back,
    crank_table,
)
from algsynth.kinds.motion.rows import WIDTH
from algsynth.kinds.motion.sides.solve import in_standard_form
from algsynth.kinds.motion.sliders import SLIDING_TYPES
from algsynth.kinds.motion.solution import ExactFamily, Solution
from algsynth.kinds.motion.task import MotionTask
from algsynth.model.limits import Limits
from algsynth.numeric.arrays import Array

# The directions in which slides, and cranks of a given length, are tried if they form a curve.
_DIRECTIONS = 90
_PARTS = ("fixed", "moving", "line")


class _Pool(NamedTuple):
    """Dyads of one type and side in floats, with the way from a row to its exact dyad."""

    side: int
    type: str
    parts: dict[str, Array]
    exact: Callable[[int], Placed | None]
    window: Window | None = None
    """Where they were sought, if a closer look can find others."""

    def candidates(self, shape: tuple[int, int]) -> Candidates:
        shaped = {name: rows.reshape(*shape, rows.shape[1]) for name, rows in self.parts.items()}
        return Candidates(self.type, **shaped)

    @property
    def places(self) -> Array:
        return np.hstack(list(self.parts.values()))


class _Pair(NamedTuple):
    """The driver first."""

    merit: float
    pools: tuple[_Pool, _Pool]
    rows: tuple[int, int]

    @property
    def by_side(self) -> list[tuple[_Pool, int]]:
        return sorted(zip(self.pools, self.rows, strict=True), key=lambda each: each[0].side)


def propose(
    task: MotionTask, solutions: Sequence[Solution], limits: Limits, digits: int | None, budget: int
) -> list[Proposal]:
    """`solutions` are those of `task.by_side()`. A single one serves for both sides."""
    own = [Search(solution.task, solution, limits, digits, budget) for solution in solutions]
    if comes_back(task) or not 1e-100 < own[0].size < 1e100:
        return []
    search = _Pairing(task, own[0], own[-1])
    with np.errstate(all="ignore"):
        found = next(filter(None, map(search.within, search.reaches)), [])
    return sorted(found, key=lambda p: (bool(p.fourbar.drives[0].poor), -p.score))


class _Pairing:
    def __init__(self, task: MotionTask, *sides: Search) -> None:
        self.task, self.sides, self.first = task, sides, sides[0]
        self.listed = [list(_listed(side, search)) for side, search in enumerate(sides)]
        self.reaches = REACHES if any(map(_is_searched, sides)) else REACHES[:1]

    def within(self, reach: float) -> list[Proposal]:
        window, wanted = self.first._window(reach), self.first.limits.proposals
        pools = [
            [*listed, *([self._cranks(side, window, COARSE)] if _is_searched(search) else [])]
            for side, (listed, search) in enumerate(zip(self.listed, self.sides, strict=True))
        ]
        ordered = [pair[::way] for pair in product(*pools) for way in (1, -1)]
        found = (pair for first, second in ordered for pair in self._best(first, second, window))
        starts = self._distinct(list(found), window)[: wanted + SPARE_STARTS]
        ranked = self._distinct([*map(self._refined, starts), *starts], window)
        tried = islice((pair for pair in ranked if pair.merit > 0), wanted + SPARE_STARTS)
        return list(islice(filter(None, map(self._judged, tried)), wanted))

    def _cranks(self, side: int, window: Window, count: int) -> _Pool:
        search = self.sides[side]
        cranks = search.family.within(window, count)
        parts = {"fixed": cranks.pivots[:, :2], "moving": cranks.pivots[:, 2:]}
        return _Pool(side, "RR", parts, lambda row: search._exact(Choice(cranks, row)), window)

    def _best(self, drivers: _Pool, followers: _Pool, window: Window) -> Iterator[_Pair]:
        """The best few pairs, no two of them alike."""
        pools, search = (drivers, followers), self.first
        if not search.limits.admits_dyads(drivers.type, followers.type):
            return
        if not all(pool.places.size for pool in pools):
            return
        merits = search.merits(
            drivers.candidates((-1, 1)), followers.candidates((1, -1)), search.few
        )
        for _ in range(search.limits.proposals + SPARE_STARTS):
            i, j = map(int, np.unravel_index(merits.argmax(), merits.shape))
            if not np.isfinite(merits[i, j]):
                return
            yield _Pair(float(merits[i, j]), pools, (i, j))
            near = (
                _near(p.places, p.places[k], window) for p, k in zip(pools, (i, j), strict=True)
            )
            merits[np.outer(*near)] = -np.inf

    def _refined(self, pair: _Pair) -> _Pair:
        windows = [pool.window for pool in pair.pools]
        for zoom in ZOOMS if (whole := windows[0] or windows[1]) else ():
            assert whole is not None
            half = zoom * (whole.high - whole.low)

            def closer(pool: _Pool, row: int, half: Array = half) -> _Pool:
                if pool.window is None or whole is None:
                    return pool
                at = pool.places[row]
                near = Window(np.maximum(whole.low, at - half), np.minimum(whole.high, at + half))
                return self._cranks(pool.side, near, FINE)

            drivers, followers = map(closer, pair.pools, pair.rows)
            best = next(self._best(drivers, followers, whole), pair)
            pair = best if best.merit > pair.merit else pair
        return pair

    def _distinct(self, pairs: list[_Pair], window: Window) -> list[_Pair]:
        def alike(one: _Pair, other: _Pair, way: int) -> bool:
            return all(
                a.type == b.type and _near(a.places[i], b.places[j], window)
                for (a, i), (b, j) in zip(one.by_side, other.by_side[::way], strict=True)
            )

        kept: list[_Pair] = []
        for pair in sorted(pairs, key=lambda pair: -pair.merit):
            if not any(alike(pair, other, way) for other in kept for way in (1, -1)):
                kept.append(pair)
        return kept

    def _judged(self, pair: _Pair) -> Proposal | None:
        first, second = (pool.exact(row) for pool, row in zip(pair.pools, pair.rows, strict=True))
        if not first or not second or not (proposal := self.first._judged(first, second)):
            return None
        task, digits = self.task, self.first.digits
        dyads = [
            in_standard_form(placed.dyad, task.poses[0], pool.side if task.sides else None, digits)
            for placed, pool in zip((first, second), pair.pools, strict=True)
        ]
        return replace(proposal, dyads=dyads)


def _is_searched(search: Search) -> bool:
    """Whether the side has a family of cranks that its rows alone define."""
    cranks = any(family.type == "RR" for family in search.solution.families)
    return cranks and search.task.crank_length is None


def _listed(side: int, search: Search) -> Iterator[_Pool]:
    """The isolated dyads and the families' samples, by type."""
    solution = search.solution
    groups: dict[str, list[ExactDyad]] = {}
    more = (_swept(solution, family) for family in solution.families)
    for dyads in (solution.dyads, *(family.samples() for family in solution.families), *more):
        with suppress(UndecidedError):
            for dyad in filter(search._in_regions, dyads):
                groups.setdefault(dyad.type, []).append(dyad)
    for name, own in groups.items():
        table = crank_table(own, (-1, 1))
        parts = {key: rows[:, 0] for key in _PARTS if (rows := getattr(table, key)) is not None}
        yield _Pool(side, name, parts, list(map(Placed, own)).__getitem__)


def _swept(solution: Solution, family: ExactFamily) -> Iterator[ExactDyad]:
    """Many more samples of a family that floats do not search."""
    task = solution.task
    count = _DIRECTIONS if family.dimension == 1 else _DIRECTIONS // 4
    angles = (math.pi * ((n + 0.5) / count - 0.5) for n in range(count))
    tangents = [Real(Fraction(round(100 * math.tan(angle)), 100)) for angle in angles]
    if task.crank_length is not None:
        sweep = Sweep(solution.basis, task.poses[0], task.crank_length)
        yield from map(sweep.dyad, sweep.samples(tangents, 8))
    elif sliding := SLIDING_TYPES.get(family.type):
        for tangent in tangents:
            weights = dict(zip(sliding.normal, (tangent, Real(1)), strict=True))
            direction = vector(weights.get(column, 0) for column in range(WIDTH))
            found = sliding.placed([*solution.basis, direction], task.constraints)
            yield from map(sliding.dyad, islice(found.samples(), 8))


def _near(places: Array, place: Array, window: Window) -> Array:
    near: Array = (abs(places - place) <= DISTINCT * (window.high - window.low).max()).all(axis=-1)
    return near
