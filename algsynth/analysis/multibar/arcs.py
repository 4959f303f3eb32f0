"""A proved arc of a mechanism's motion: floats find the way, and `Tubes` proves each step."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from algsynth.analysis.multibar.continuation import (
    LONGEST_STEP,
    advance,
    may_have_jumped,
    orientation,
)
from algsynth.analysis.multibar.loop_arrays import LoopArrays
from algsynth.analysis.multibar.tubes import Tubes
from algsynth.exact.context import Meter
from algsynth.numeric.arrays import Array
from algsynth.numeric.balls import ROUNDOFF

FAR = 1e4
"""A slide is followed for this many times the mechanism's size."""
MOST_STEPS = 20_000
_WORK_PER_STEP = 100_000
_MOST_GUESSES = 4000
_SHORTEST_GUESS, _SHORTEST_STEP, _SAME_PLACE = 4e-7, 1e-10, 1e-7
_ATTEMPTS, _ROUNDS = 4, 30
_GOOD_STRAIN, _MOST_PARTS = 0.3, 48
# A step must be this much longer than the errors of its ends, or its parts will not join.
_ROOM = 2.0**7

Until = Callable[[Array], bool]
"""Given each new tangent in turn, says when to stop."""


@dataclass(frozen=True)
class Arc:
    """It starts at the reference position. Every step of `tubes` before `steps` is proved."""

    tubes: Tubes
    steps: int
    end: str
    """"closed" if it is back at the start, "asked", "far", or "stuck"."""

    @property
    def nodes(self) -> Array:
        return self.tubes.nodes[: self.steps + 1]

    def signs(self, coordinate: int) -> Array:
        return self.tubes.signs(coordinate)[: self.steps]

    def refined(self, chosen: Array, parts: int, meter: Meter | None = None) -> Arc | None:
        """With the chosen steps divided; None if none can be, or the proof is lost by it."""
        counts = np.where(chosen & _divisible(self.tubes, parts)[: self.steps], parts, 1)
        if not self.steps < counts.sum() <= MOST_STEPS:
            return None
        nodes, whole = _divided(self.tubes, counts)
        arc = _proved(self.tubes.loops, nodes, self.end, meter) if whole else None
        return arc if arc and arc.steps == len(arc.tubes) and arc.end == self.end else None


def start_heading(loops: LoopArrays) -> Array:
    """A tangent at the reference position, which does not turn the driver back."""
    size = len(loops.index)
    square = np.vstack([loops.equations(np.zeros(size))[1], [0] * size])
    heading: Array = np.linalg.svd(square)[2][-1]
    return -heading if heading[0] < 0 else heading


def circuit(loops: LoopArrays, meter: Meter) -> Arc | None:
    """The whole way round, if that is proved. The meter pays for each step that is tested."""
    start, heading = np.zeros(len(loops.index)), start_heading(loops)
    with np.errstate(all="ignore"):
        guesses, end = _guesses(loops, start, heading, LONGEST_STEP / 2, None)
        arc = _proved(loops, np.vstack([start, guesses]), end, meter) if end == "closed" else None
    return arc if arc and arc.end == "closed" else None


def trace(loops: LoopArrays, heading: Array, until: Until | None = None) -> Arc:
    """From the reference position, for as far as can be proved."""
    nodes, step = np.zeros((1, len(heading))), LONGEST_STEP / 2
    best: Arc | None = None
    with np.errstate(all="ignore"):
        for _ in range(_ATTEMPTS):
            guesses, end = _guesses(loops, nodes[-1], heading, step, until)
            arc = _proved(loops, np.vstack([nodes, guesses]), end, None)
            if best and arc.steps <= best.steps:
                break
            best = arc
            if arc.end != "stuck" or end == "stuck" or not 0 < arc.steps < MOST_STEPS / 2:
                break
            # The guesses jumped to a motion that passes close by. Go on from the last sure one.
            nodes, chord = arc.nodes, arc.tubes.halves[arc.steps - 1]
            step = float(np.linalg.norm(chord))
            heading = chord / step
    assert best is not None
    return best


def _guesses(
    loops: LoopArrays, point: Array, heading: Array, step: float, until: Until | None
) -> tuple[Array, str]:
    found, end = [point], "stuck"
    determinant = orientation(loops, point, heading)
    turning = np.where(loops.sliding, 1e-3, loops.units / LONGEST_STEP)
    for _ in range(_MOST_GUESSES):
        if step < _SHORTEST_GUESS:
            break
        home = loops.apart(0 * point, point)
        ahead = float(home @ heading)
        homing = _SAME_PLACE < ahead < 1.5 * step and home @ home < 1.1 * ahead * ahead
        length = ahead if homing else step
        reached = advance(loops, point, heading, length)
        if reached is None or may_have_jumped(determinant, reached[2]):
            step = min(step, length) / 2
            continue
        if homing and np.abs(reached[0] - point - home).max() < _SAME_PLACE:
            found.append(loops.periods * np.rint(reached[0] / loops.periods))
            end = "closed"
            break
        point, heading, determinant = reached
        found.append(point)
        step = min(1.5 * step, 1 / float(np.abs(heading * turning).max()))
        if (far := (np.abs(point) * loops.sliding).max() > FAR) or (until and until(heading)):
            end = "far" if far else "asked"
            break
    points = np.array(found)
    inner = slice(1, -1 if end == "closed" else None)
    points[inner] = loops.polished(
        points[inner], np.abs(np.diff(points, axis=0)).argmax(1)[: len(points[inner])]
    )
    return points[1:], end


def _proved(loops: LoopArrays, nodes: Array, end: str, meter: Meter | None) -> Arc:
    """Divides the steps that fail, until all pass or one cannot be divided."""
    for _ in range(_ROUNDS):
        if meter:
            meter.spend(len(nodes) * _WORK_PER_STEP)
        tubes = Tubes(loops, nodes)
        if tubes.proved.all():
            break
        parts = np.clip(np.nan_to_num(np.ceil(tubes.strain / _GOOD_STRAIN)), 2, _MOST_PARTS)
        # Where two good steps do not join, either may be the one that is too long.
        unjoined = np.append(False, (tubes.regular & ~tubes.proved)[:-1])
        counts = np.where(tubes.proved & ~unjoined, 1, parts).astype(int)
        hopeless = (counts > 1) & ~_divisible(tubes, 2) | (np.cumsum(counts) > MOST_STEPS)
        counts = counts[: _leading(~hopeless)]
        if not (counts > 1).any():
            break
        nodes, whole = _divided(tubes, counts)
        if not whole or hopeless.any():
            end = "stuck"
    steps = _leading(tubes.proved)
    is_whole = 0 < steps == len(tubes) and (end != "closed" or _is_home(tubes))
    return Arc(tubes, steps, end if is_whole else "stuck")


def _is_home(tubes: Tubes) -> bool:
    """Whether the last tube holds the reference position, which the last node only rounds."""
    home = tubes.nodes[-1:]
    return bool(tubes.locate(np.array([len(tubes) - 1]), home, 4 * ROUNDOFF * np.abs(home))[1][0])


def _leading(mask: Array) -> int:
    return int(np.argmin(np.append(mask, False)))


def _divisible(tubes: Tubes, parts: int) -> Array:
    least = np.maximum(_SHORTEST_STEP, _ROOM * np.nan_to_num(tubes.noise))
    divisible: Array = tubes.lengths > parts * least
    return divisible


def _divided(tubes: Tubes, counts: Array) -> tuple[Array, bool]:
    """The nodes with each step in so many parts, as far as they stay near it; and if all do."""
    steps = np.repeat(np.arange(len(counts)), counts)
    share = (np.arange(len(steps)) - (np.cumsum(counts) - counts)[steps]) / counts[steps]
    guesses = tubes.nodes[steps] + 2 * share[:, None] * tubes.halves[steps]
    nodes, new = guesses.copy(), share > 0
    with np.errstate(all="ignore"):
        nodes[new] = tubes.loops.polished(guesses[new], tubes.held[steps[new]])
    near = _leading(np.abs(nodes - guesses).max(axis=1) < 0.3 * tubes.lengths[steps])
    if near < len(steps):
        return nodes[:near], False
    return np.vstack([nodes, tubes.nodes[len(counts)]]), True
