"""The branch on which a mechanism is drawn: how far its driver can go, and every position on it.

The input is the first coordinate. Inputs and limits are in radians, or lengths for a slide.
"""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from algsynth.analysis.fourbar import loop
from algsynth.analysis.multibar import singular
from algsynth.analysis.multibar.arcs import Arc, Until, start_heading, trace
from algsynth.analysis.multibar.loop_arrays import LoopArrays
from algsynth.errors import UndecidedError
from algsynth.exact.estimates import sign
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


class BranchEnd(NamedTuple):
    """Where following stops. The motion is proved for all inputs up to `reached`."""

    type: str
    input: float
    reached: float
    point: Array
    enclosure: tuple[float, float] | None = None
    """Proved bounds on the input at the driver's limit."""
    proved: bool = False
    """Whether the type is proved. If not, floats suggest it, and the motion may go on."""


class BranchPoints(NamedTuple):
    """A row for each input. All NaN past the ends."""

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
    end: BranchEnd | None


class Branch:
    """`ends` holds the lower and the upper one; it is empty if the driver turns for ever."""

    def __init__(self, loops: LoopArrays) -> None:
        self.loops, self.unit = loops, float(loops.units[0])
        heading = start_heading(loops)
        forward = self._run(heading)
        self._runs, self.period = [forward], 0.0
        """The input after which the motion repeats, if it does."""
        self.ends: tuple[BranchEnd, ...] = ()
        self.has_twin = False
        """Whether it is drawn at a dead centre, so that a second branch has as good a claim."""
        if forward.end is None:
            self.period = abs(float(forward.arc.nodes[-1, 0])) * self.unit
            return
        runs = [forward, self._run(-heading, may_close=False)]
        if runs[0].sense == runs[1].sense != 0:
            with suppress(UndecidedError):
                self._from_dead_centre(runs)
                return
        # Steps without a sign may hide a pair of dead centres, so they lead nowhere.
        lost = BranchEnd(UNDECIDED, 0.0, 0.0, 0 * heading)
        self._runs = [_Run(run.arc, 0, 0, 0, lost) if run.first else run for run in runs]
        if not any(run.sense for run in self._runs) and self._is_drawn_singular():
            self.ends = (
                BranchEnd(CHANGE_POINT, 0.0, 0.0, lost.point, (0.0, 0.0), proved=True),
            ) * 2
            return
        way = self._runs[0].sense or -self._runs[1].sense or 1
        self.ends = (self._end(1, -way), self._end(0, way))[::way]

    def _from_dead_centre(self, runs: list[_Run]) -> None:
        """Both ways move the driver alike, so it turns back at the drawing or next to it.

        If next to it, however near, the drawing is on just one of the two branches.
        """
        (tangent,), coordinates = singular.tangents(self.loops.exact), list(self.loops.index)
        rate, tubes = sign(tangent[coordinates[0]]), runs[0].arc.tubes
        held = int(tubes.held[0])
        leaving = rate * sign(tangent[coordinates[held]]) * np.sign(tubes.halves[0, held])
        run = runs[int(leaving == -runs[0].sense)]
        reach = [self._range(own.arc, 0, own.first) for own in runs if own.first]
        bounds = min(low for low, _ in reach), max(high for _, high in reach)
        start = BranchEnd(DEAD_CENTRE, 0.0, 0.0, run.arc.nodes[0], bounds, proved=True)
        self._runs, self.has_twin = [run], not rate
        self.ends = (start, self._end(0, run.sense))[:: run.sense]

    def _is_drawn_singular(self) -> bool:
        with suppress(UndecidedError):
            return len(singular.tangents(self.loops.exact)) > 1
        return False

    def _end(self, index: int, way: int) -> BranchEnd:
        """That of a run. A four-bar's exact numbers confirm what floats suggest, or refute it."""
        end = self._runs[index].end
        assert end is not None
        if end.type in (CHANGE_POINT, UNBOUNDED):
            with suppress(UndecidedError):
                if found := singular.ahead(self.loops.exact, end.reached, way):
                    end = self._confirmed(end, found)
        self._runs[index] = self._runs[index]._replace(end=end)
        return end

    def _confirmed(self, end: BranchEnd, found: singular.Ahead) -> BranchEnd:
        at, bounds = found.input, None
        if at is not None:
            bounds = outward(at.lower(), -1), outward(at.upper(), 1)
        if end.type == UNBOUNDED and found.kind is loop.End.OPEN:
            return end._replace(enclosure=bounds, proved=True)
        is_near = at is not None and abs(float(at) - end.input) < _SHORT * self.unit
        if at is not None and is_near and (end.type, found.kind) == (CHANGE_POINT, loop.End.CHANGE):
            return end._replace(input=float(at), enclosure=bounds, proved=True)
        return end._replace(type=UNDECIDED, input=end.reached)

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
        end = BranchEnd(UNDECIDED, reached, reached, nodes[last])
        if last < back < arc.steps and np.abs(nodes[back] - nodes[last]).max() < _SHORT:
            extreme = nodes[last + (sense * nodes[last : back + 1, 0]).argmax()]
            bounds = self._range(arc, last, back)
            end = BranchEnd(
                DEAD_CENTRE, float(extreme[0]) * self.unit, reached, extreme, bounds, True
            )
        elif arc.end == "far" and np.abs(nodes[last] * self.loops.sliding).max() > _OUT_OF_SIGHT:
            end = end._replace(type=UNBOUNDED)
        elif (point := _singular_point(self.loops, nodes[last])) is not None:
            end = BranchEnd(CHANGE_POINT, float(point[0]) * self.unit, reached, point)
        return _Run(arc, sense, first, last, end)

    def _range(self, arc: Arc, start: int, stop: int) -> tuple[float, float]:
        """Of the input over some steps."""
        tubes, steps = arc.tubes, slice(start, stop)
        reach = 3 * (np.abs(tubes.halves) + tubes.rate_errors) + tubes.start_errors
        low, high = (tubes.nodes[steps, 0] + way * reach[steps, 0] for way in (-1, 1))
        return outward(low.min() * self.unit, -1), outward(high.max() * self.unit, 1)

    def positions(self, inputs: Array) -> BranchPoints:
        """Each input is a float within a few roundings of the one that is meant."""
        turns = np.floor(inputs / self.period) if self.period else 0 * inputs
        wanted = (inputs - turns * self.period) / self.unit
        points = np.full((len(inputs), len(self.loops.index)), np.nan)
        errors = points.copy()
        # Taking off whole turns leaves the roundings of the larger number.
        play = 2.0**-50 * (np.abs(inputs) + np.abs(turns) * self.period) / self.unit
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
            whole = turns[:, None] * self._runs[0].arc.nodes[-1]
            points += whole
            errors += 2.0**-50 * (np.abs(points) + np.abs(whole)) * (turns != 0)[:, None]
        for way, end in zip((-1, 1), self.ends, strict=False):
            self._near(end, way, inputs, points, errors)
        points[inputs == 0] = 0
        first, second = np.full((2, *points.shape), np.nan)
        regular = ~np.isnan(errors[:, 0])
        first[regular], second[regular] = self.loops.rates(points[regular], 0)
        return BranchPoints(points, errors, first / self.unit, second / self.unit**2)

    def _near(self, end: BranchEnd, way: int, inputs: Array, points: Array, errors: Array) -> None:
        """Fills in the positions between the last proved one and an end, which is close to it."""
        if end.type not in (DEAD_CENTRE, CHANGE_POINT):
            return
        slack = _AT_LIMIT * max(self.unit, abs(end.input))
        low, high = end.enclosure or (end.input, end.input)
        # Only past the enclosure is the driver proved not to get there.
        at_end = (inputs >= low - slack) & (inputs <= high + slack)
        points[at_end], errors[at_end] = end.point, np.nan
        last = next((run.arc.nodes[run.last] for run in self._runs if run.end is end), end.point)
        between = ~at_end & (way * inputs > way * end.reached) & (way * inputs < way * end.input)
        share = (inputs[between] - end.reached) / (end.input - end.reached or 1)
        points[between] = last + share[:, None] * (end.point - last)

    def stations(self) -> Array:
        """The inputs of the steps' ends, in order. They are closest where the motion is hardest."""
        own = [run.arc.nodes[run.first : run.last + 1, 0] for run in self._runs]
        stations: Array = np.unique(np.concatenate(own)) * self.unit
        return stations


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
