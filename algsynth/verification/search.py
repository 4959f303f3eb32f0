"""Looks along a family of exact solutions for one that lies within a claim's digits."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from flint import fmpq

from algsynth.errors import UndecidedError
from algsynth.verification.precision import NumberGap

Exact = TypeVar("Exact")
Offsets = Callable[[Exact], list[NumberGap]]

_PROBE = fmpq(1, 64)
_ROUNDS = 4
# A cut that lands further than this from the claim, in its units, tells nothing of its slope.
_REACH = 1e6


@dataclass(frozen=True)
class Cut(Generic[Exact]):
    """The family's points when `size` of its coordinates are pinned, each some units from the
    claim's."""

    size: int
    points: Callable[[Sequence[fmpq]], list[Exact]]


def find_within(cuts: Iterable[Cut[Exact]], offsets: Offsets[Exact]) -> Exact | None:
    """Try each cut through the claim itself, then slide the two most promising ones."""
    failures: list[UndecidedError] = []

    def nearest(cut: Cut[Exact], steps: Sequence[fmpq]) -> tuple[list[float], Exact] | None:
        try:
            found = [([gap.units for gap in offsets(point)], point) for point in cut.points(steps)]
        except UndecidedError as error:  # another cut may be easier
            failures.append(error)
            return None
        return min(found, key=lambda pair: max(map(abs, pair[0])), default=None)

    def is_within(point: Exact) -> bool:
        return all(gap.is_closed for gap in offsets(point))

    tried = []
    for cut in cuts:
        if start := nearest(cut, [fmpq(0)] * cut.size):
            if is_within(start[1]):
                return start[1]
            tried.append((max(map(abs, start[0])), cut, start[0]))
    for distance, cut, here in sorted(tried, key=lambda entry: entry[0])[:2]:
        steps = [fmpq(0)] * cut.size
        for _ in range(_ROUNDS if distance < _REACH else 0):
            probes = [
                nearest(cut, [step + _PROBE * (k == axis) for k, step in enumerate(steps)])
                for axis in range(cut.size)
            ]
            moves = _best_move(here, [probe[0] for probe in probes if probe])
            if len(moves) < cut.size:
                break
            steps = [step + move for step, move in zip(steps, moves, strict=True)]
            if not (moved := nearest(cut, steps)):
                break
            if is_within(moved[1]):
                return moved[1]
            here = moved[0]
    if failures and not tried:
        raise failures[0]
    return None


def _best_move(here: list[float], probes: list[list[float]]) -> list[fmpq]:
    """The step that makes the largest offset least, were the family flat; none if it is no use."""
    import numpy as np
    from scipy.optimize import linprog

    if not probes or any(len(probe) != len(here) for probe in probes):
        return []
    start = np.array(here)
    slopes = (np.array(probes) - start).T / float(_PROBE)
    bound = -np.ones((len(here), 1))
    best = linprog(
        [0] * len(probes) + [1],
        A_ub=np.block([[slopes, bound], [-slopes, bound]]),
        b_ub=np.concatenate([-start, start]),
        bounds=(None, None),
    )
    if best.x is None or best.x[-1] > 2:
        return []
    return [fmpq(round(step * 2**40), 2**40) for step in best.x[:-1]]
