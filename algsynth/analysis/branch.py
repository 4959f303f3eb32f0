"""The branch on which a mechanism is drawn: how far its driver can go, and every position on it.

The input is the first coordinate. Inputs and limits are in radians, or lengths for a slide.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from algsynth.analysis.arcs import Arc, Until, start_heading, trace
from algsynth.analysis.loop_arrays import LoopArrays
from algsynth.exact.rounding import outward
from algsynth.numeric.arrays import Array

DEAD_CENTRE, CHANGE_POINT, UNBOUNDED, UNDECIDED = (
    "dead centre",
    "change point",
    "unbounded",
    "undecided",
)
_ROUNDS, _PARTS = 24, 8
_SHORT = 1e-4
"""The longest stretch, in coordinates, that counts as one dead centre or change point."""
_OUT_OF_SIGHT = 10
_AT_START, _AT_LIMIT = 1e-7, 1e-12


class End(NamedTuple):
    """Where following stops. The motion is proved for all inputs up to `reached`."""

    type: str
    input: float
    reached: float
    point: Array
    enclosure: tuple[float, float] | None = None
    """For a dead centre, proved bounds on the input at which the driver turns back."""


class Positions(NamedTuple):
    """A row for each input. All NaN where the driver cannot get to."""

    points: Array
    errors: Array
    """Proved bounds on the errors of `points`. NaN at an end, where there are no rates either."""
    first: Array
    second: Array
    """The derivatives of the coordinates in the input."""


class _Run(NamedTuple):
    """The steps from `first` to before `last` are proved to move the driver one way."""

    arc: Arc
    sense: int
    first: int
    last: int
    end: End | None


class Branch:
    """`ends` holds the lower and the upper one; it is empty if the driver turns for ever."""

    def __init__(self, loops: LoopArrays) -> None:
        self.loops, self.unit = loops, float(loops.units[0])
        heading = start_heading(loops)
        forward = self._run(heading)
        self._runs, self.period = [forward], 0.0
        """The input after which the motion repeats, if it does."""
        self.ends: tuple[End, ...] = ()
        if forward.end is None:
            self.period = abs(float(forward.arc.nodes[-1, 0])) * self.unit
            return
        back = self._run(-heading, may_close=False)
        assert back.end is not None
        ends = [back.end, forward.end]
        if back.sense == forward.sense != 0:
            # Drawn at a dead centre, from which two branches leave. The first is taken.
            reach = [self._range(run.arc, 0, max(run.first, 1)) for run in (forward, back)]
            bounds = min(low for low, _ in reach), max(high for _, high in reach)
            ends[0] = End(DEAD_CENTRE, 0.0, 0.0, 0 * heading, bounds)
        else:
            self._runs.append(back)
        self.ends = tuple(ends[:: forward.sense or -back.sense or 1])

    @property
    def steps(self) -> int:
        return sum(run.last for run in self._runs)

    def _run(self, heading: Array, *, may_close: bool = True) -> _Run:
        arc = trace(self.loops, heading, _reversal(heading))
        for _ in range(_ROUNDS):
            signs = arc.signs(0)
            _, _, back = _stretch(arc)
            finer = arc.refined((signs == 0) & (np.arange(arc.steps) < back), _PARTS)
            if finer is None:
                break
            arc = finer
        signs, nodes = arc.signs(0), arc.nodes
        first, last, back = _stretch(arc)
        if np.abs(nodes[first]).max() > _SHORT:
            first = last = back = 0
        sense = int(signs[first]) if first < last else 0
        if may_close and arc.end == "closed" and last - first == arc.steps:
            return _Run(arc, sense, first, last, None)
        reached = float(nodes[last, 0]) * self.unit
        end = End(UNDECIDED, reached, reached, nodes[last])
        if last < back < arc.steps and np.abs(nodes[back] - nodes[last]).max() < _SHORT:
            extreme = nodes[last + (sense * nodes[last : back + 1, 0]).argmax()]
            bounds = self._range(arc, last, back)
            end = End(DEAD_CENTRE, float(extreme[0]) * self.unit, reached, extreme, bounds)
        elif arc.end == "far" and np.abs(nodes[last] * self.loops.sliding).max() > _OUT_OF_SIGHT:
            end = end._replace(type=UNBOUNDED)
        elif (point := _singular_point(self.loops, nodes[last])) is not None:
            end = End(CHANGE_POINT, float(point[0]) * self.unit, reached, point)
        return _Run(arc, sense, first, last, end)

    def _range(self, arc: Arc, start: int, stop: int) -> tuple[float, float]:
        """Of the input over some steps."""
        tubes, steps = arc.tubes, slice(start, stop)
        reach = 3 * (np.abs(tubes.halves) + tubes.rate_errors) + tubes.start_errors
        low, high = (tubes.nodes[steps, 0] + way * reach[steps, 0] for way in (-1, 1))
        return outward(low.min() * self.unit, -1), outward(high.max() * self.unit, 1)

    def positions(self, inputs: Array) -> Positions:
        """Each input is a float within a few roundings of the one that is meant."""
        turns = np.floor(inputs / self.period) if self.period else 0 * inputs
        wanted = (inputs - turns * self.period) / self.unit
        points = np.full((len(inputs), len(self.loops.index)), np.nan)
        errors = points.copy()
        # Taking off whole turns leaves the roundings of the larger number.
        play = 2.0**-50 * np.abs(inputs) / self.unit
        for run in (run for run in self._runs if run.sense):
            nodes = run.arc.nodes[run.first : run.last + 1]
            stations, along = run.sense * nodes[:, 0], run.sense * wanted
            rows = np.flatnonzero(
                (along >= stations[0]) & (along <= stations[-1]) | bool(self.period)
            )
            steps = np.clip(np.searchsorted(stations, along[rows]) - 1, 0, len(nodes) - 2)
            guesses = np.column_stack([np.interp(along[rows], stations, x) for x in nodes.T])
            guesses[:, 0] = wanted[rows]
            with np.errstate(all="ignore"):
                found = self.loops.polished(guesses, 0)
            errors[rows] = run.arc.tubes.errors(steps + run.first, found, 0, play[rows])
            points[rows] = np.where(np.isnan(errors[rows]), guesses, found)
        if self.period:
            points += turns[:, None] * self._runs[0].arc.nodes[-1]
            errors += 2.0**-50 * np.abs(points) * (turns != 0)[:, None]
        for way, end in zip((-1, 1), self.ends, strict=False):
            self._near(end, way, inputs, points, errors)
        points[inputs == 0] = 0
        first, second = np.full((2, *points.shape), np.nan)
        regular = ~np.isnan(errors[:, 0])
        first[regular], second[regular] = self.loops.rates(points[regular], 0)
        return Positions(points, errors, first / self.unit, second / self.unit**2)

    def _near(self, end: End, way: int, inputs: Array, points: Array, errors: Array) -> None:
        """Fills in the positions between the last proved one and an end, which is close to it."""
        if end.type not in (DEAD_CENTRE, CHANGE_POINT):
            return
        slack = _AT_LIMIT * max(self.unit, abs(end.input))
        at_end = np.abs(inputs - end.input) <= slack
        points[at_end], errors[at_end] = end.point, np.nan
        last = next((run.arc.nodes[run.last] for run in self._runs if run.end is end), end.point)
        between = ~at_end & (way * inputs > way * end.reached) & (way * inputs < way * end.input)
        share = (inputs[between] - end.reached) / (end.input - end.reached or 1)
        points[between] = last + share[:, None] * (end.point - last)

    def stations(self) -> Array:
        """The inputs of the steps' ends, in order. They are closest where the motion is hardest."""
        own = [run.arc.nodes[run.first : run.last + 1, 0] for run in self._runs]
        return np.unique(np.concatenate(own)) * self.unit


def _reversal(heading: Array) -> Until:
    """True once the driver has clearly turned back."""
    ways = [float(heading[0])]

    def reversed_(tangent: Array) -> bool:
        if abs(ways[0]) < 1e-9:
            ways[0] = float(tangent[0])
        return bool(tangent[0] * np.sign(ways[0]) < -1e-9)

    return reversed_


def _stretch(arc: Arc) -> tuple[int, int, int]:
    """The first step with a sign, the next without that sign, and the first with the other."""

    def next_with(mask: Array, start: int) -> int:
        return start + int(np.argmax(np.append(mask[start:], True)))

    signs = arc.signs(0)
    # Next to a dead centre at the start, rounding decides which steps have a sign.
    close = next_with(np.abs(arc.nodes[:-1]).max(axis=1) > _AT_START, 0)
    unsigned = np.flatnonzero(signs[:close] == 0)
    first = next_with(signs != 0, int(unsigned.max(initial=0)))
    sense = signs[first] if first < len(signs) else 0
    return first, next_with(signs != sense, first), next_with(signs == -sense, first)


def _singular_point(loops: LoopArrays, start: Array) -> Array | None:
    """A position close by at which the loops are dependent to within rounding. It is no proof."""
    size = len(start)
    weights = np.linalg.svd(loops.equations(start)[1])[0][:, -1]

    def conditions(unknowns: Array) -> Array:
        gaps, jacobian = loops.equations(unknowns[:size])
        return np.concatenate([gaps, unknowns[size:] @ jacobian, [unknowns[size:] @ weights - 1]])

    unknowns = np.concatenate([start, weights])
    for _ in range(40):
        nudges = 1e-6 * np.eye(len(unknowns))
        slopes = np.array([conditions(unknowns + h) - conditions(unknowns - h) for h in nudges])
        step = np.linalg.lstsq(slopes.T / 2e-6, conditions(unknowns), rcond=1e-9)[0]
        unknowns = unknowns - step
        if np.abs(step).max() < 1e-14:
            break
    scale = np.abs(loops.loops.values).max() * (1 + np.abs(start).max())
    singular = np.abs(conditions(unknowns)).max() < 1e-14 * scale
    return (
        unknowns[:size]
        if singular and np.abs(unknowns[:size] - start).max() < 100 * _SHORT
        else None
    )
