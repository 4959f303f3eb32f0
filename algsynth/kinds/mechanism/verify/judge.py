"""Holds each claimed position to the branch on which the mechanism is drawn.

The task's solutions are one continuous motion, so there is no list for the claims to match or miss.
"""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

import numpy as np

from algsynth.analysis.mechanism import GROUND
from algsynth.analysis.multibar.branch import CHANGE_POINT, DEAD_CENTRE
from algsynth.analysis.multibar.vector_loops import value
from algsynth.errors import InputError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.exact.real import Real
from algsynth.exact.rounding import printed
from algsynth.kinds.mechanism.assemblies import assemblies_at
from algsynth.kinds.mechanism.kinematics import Kinematics
from algsynth.kinds.mechanism.task import MechanismTask
from algsynth.kinds.mechanism.verify.claims import Position, PositionReader
from algsynth.kinds.mechanism.verify.result import PositionVerification
from algsynth.model.options import Number
from algsynth.numeric.arrays import Array
from algsynth.progress import track
from algsynth.verification.precision import CEILING, FLOAT_RESOLUTION, FLOOR, read_tolerance
from algsynth.verification.result import Slip, Verdict, Violation

_MOST_COUNTED = 24
"""So many wrong positions are compared with every assembly at their inputs."""
_SAMPLES, _NARROWINGS = 33, 10


def verify(
    task: MechanismTask,
    claims: object,
    *,
    tolerance: Number | None = None,
    budget: int = DEFAULT_BUDGET,
    decimal: str | None = None,
) -> PositionVerification:
    allowed, read = float(read_tolerance(tolerance)), PositionReader(task).read(claims, decimal)
    judge, verdicts = _Judge(task, allowed), []
    with work_budget(budget):
        for number, claim in enumerate(track(read.entries, "Verifying", len(read.entries)), 1):
            try:
                verdicts.append(judge.verdict(claim))
            except InputError as error:
                raise error.within(f"position {number}") from None
    is_open = any(verdict.verdict == "undecided" for verdict in verdicts)
    return PositionVerification(
        task=task,
        status="undecided" if is_open else "certified",
        reason="a position could not be judged" if is_open else None,
        claims=verdicts,
        fourbars=[],
        solutions=[],
        families=[{"type": "motion", "dimension": 1}],
        missed_indices=[],
        complete=None if is_open else True,
        tolerance=allowed or None,
        notes=list(read.reading),
        claimed=read,
        dimensions=(),
        error_meaning="distance of a joint from its true place",
    )


class _Places(NamedTuple):
    """The claimed joints in floats, and how far the last digits of each can move it."""

    points: dict[str, complex]
    units: dict[str, float]


class _Input(NamedTuple):
    """In radians or a length, with how far rounding may have moved it."""

    given: float
    play: float


def _verdict(verdict: str, name: str | None = None, *notes: str) -> Verdict:
    return Verdict(verdict=verdict, type="position", match=None, name=name, notes=list(notes))


class _Judge:
    def __init__(self, task: MechanismTask, tolerance: float) -> None:
        self.task, self.tolerance, self.kinematics = task, tolerance, Kinematics(task)
        self.drawn = {name: complex(*map(float, point)) for name, point in task.joints.items()}
        spans = (abs(p - q) for p, q in combinations(self.drawn.values(), 2))
        self.size = max(spans, default=0) or 1.0
        self._counted = 0

    def verdict(self, claim: Position) -> Verdict:
        points = {n: complex(*(float(x.value) for x in p)) for n, p in claim.parts.items()}
        units = {
            name: math.hypot(*(self._unit(float(x.unit), points[name]) for x in point))
            for name, point in claim.parts.items()
        }
        places = _Places(points, units)
        options = [self._at(claim, places, at) for at in self._inputs(claim, places)]
        if not options and self.kinematics.branch.ends:
            return _verdict("undecided", None, "it has no input, so the driver may be past a limit")
        if not options:
            lost = Violation("missing", "a joint has no place, though the driver turns fully")
            return _verdict("wrong").wrong([lost])
        best = min(options, key=lambda v: (v.verdict == "wrong", v.error is None, v.error))
        if best.verdict == "wrong" and claim.input and points:
            slips = (s for s, at in self._slips(claim) if self._miss(places, at)[1] <= 0)
            return replace(best, slips=list(slips)[:1])
        return best

    def _unit(self, unit: float, point: complex) -> float:
        floor = max(float(FLOOR) * self.size, float(FLOAT_RESOLUTION) * abs(point))
        return max(floor, min(unit, float(CEILING) * self.size))

    def _inputs(self, claim: Position, places: _Places) -> Iterator[_Input]:
        """What the input may be."""
        task, sliding, (points, units) = self.task, self.task.loops.input.sliding, places
        most = float(CEILING) * (self.size if sliding else 1)
        if claim.input:
            play = float(claim.input.rounding) / task.input_unit
            yield _Input(float(task.natural(claim.input.value)), min(play, most))
            return
        joint, link = task.joint_of(task.driver) or ("", None)
        guide, block = task.linkage.slides.get(joint, (GROUND, link or ""))
        held = [n for n in task.linkage.held[block] if n in (*points, *claim.lost) and n != joint]
        if guide != GROUND or not held:
            raise InputError("give its input, or the place of a joint of the driver")
        if (name := held[0]) not in points:
            return
        if sliding:
            along = task.linkage.joints[joint].rounded_path[0]
            yield _Input(((points[name] - self.drawn[name]) / along).real, units[name])
            return
        arm = self.drawn[name] - self.drawn[joint]
        turn = cmath.phase((points[name] - self.drawn[joint]) / (arm or 1))
        low, high = self.kinematics.span
        for turns in range(math.floor(low / math.tau), math.ceil(high / math.tau) + 1):
            yield _Input(turn + turns * math.tau, min(2 * units[name] / abs(arm or 1), most))

    def _slips(self, claim: Position) -> Iterator[tuple[Slip, _Input]]:
        assert claim.input is not None
        if not self.task.loops.input.sliding:
            given, play = float(self.task.natural(claim.input.value)), float(claim.input.rounding)
            start, unit = self.kinematics.directions.get(self.task.driver, 0), self.task.input_unit
            text = (
                "the input is the driver's angle from the x axis, and not its turn from the drawing"
            )
            yield Slip("absolute input", text), _Input(given - start, play / unit)
            yield Slip("clockwise", "the input is measured clockwise"), _Input(-given, play / unit)
            if unit != 1:
                yield Slip("radians", "the input is in radians"), _Input(given * unit, play)

    def _miss(self, places: _Places, at: _Input, tolerance: float = 0) -> tuple[float, float, str]:
        """The distance of the worst joint, how much rounding leaves unexplained, and the joint.

        They are infinite if the driver cannot get to the input. One rounding of the input must
        explain all the joints, so the search closes in on the input that suits them best.
        """
        given, play = at
        inputs = given + play * np.array([0.0, -1, 1])
        if ends := self.kinematics.branch.ends:
            within = np.clip(inputs, ends[0].input, ends[1].input)
            inputs = within if abs(within[0] - given) <= play else inputs
        names, points = list(places.points), np.array(list(places.points.values()))
        units = np.array([places.units[name] for name in names])

        def compared(inputs: Array) -> tuple[Array, Array]:
            """The joints' true places at each input, and the most by which one is too far off."""
            state = self.kinematics.at(inputs)
            true = np.stack([state.joints[name].value for name in names], axis=1)
            radius = np.nan_to_num(state.radius, nan=1e-6 * self.size)[:, None]
            return true, (abs(true - points) - np.maximum(units + radius, tolerance)).max(axis=1)

        true, beyond = compared(inputs[:1])
        distances, excess, (_, low, high) = abs(true[0] - points), beyond[0], inputs
        if math.isnan(excess):
            return math.inf, math.inf, names[0]
        for _ in range(_NARROWINGS if excess > 0 and play else 0):
            true, beyond = compared(inputs := np.linspace(low, high, _SAMPLES))
            best = int(np.nan_to_num(beyond, nan=math.inf).argmin())
            beside = [max(best - 1, 0), min(best + 1, _SAMPLES - 1)]
            excess = beyond[best] - 1.1 * np.nan_to_num(abs(true[beside] - true[best])).max()
            if not excess <= 0 < beyond[best]:
                break
            low, high = inputs[beside]
        return float(distances.max()), float(excess), names[distances.argmax()]

    def _at(self, claim: Position, places: _Places, at: _Input) -> Verdict:
        points, given, lost = places.points, at.given, claim.lost
        name = f"input {printed(given * self.task.input_unit)}"
        ends = self.kinematics.branch.ends
        passed = next(
            (e for way, e in zip((-1, 1), ends, strict=False) if way * (given - e.input) >= 0), None
        )
        error, excess, worst = math.inf if passed else 0.0, 0.0, ""
        if points:
            error, excess, worst = self._miss(places, at)
        is_off = excess > 0 and (
            not self.tolerance or self._miss(places, at, self.tolerance)[1] > 0
        )
        faults = self._stretched(*places) if is_off else []
        if lost and not passed:
            faults.append(
                Violation("missing", f"{lost[0]} has no place, though the linkage gets there")
            )
        elif math.isinf(error) and passed and not faults:
            if passed.type == DEAD_CENTRE and self._is_rest_only(points):
                error = excess = 0.0
                faults += self._misturned(places, at)
            elif passed.type == DEAD_CENTRE:
                limit = printed(passed.input * self.task.input_unit)
                faults.append(Violation("reach", f"the driver is past its dead centre at {limit}"))
            else:
                what = (
                    "a change point, where the way on is open"
                    if passed.type == CHANGE_POINT and passed.proved
                    else "what was followed"
                )
                return _verdict("undecided", name, f"it is past {what}")
        elif is_off and not faults:
            faults.append(self._elsewhere(places, at, error, worst))
        verdict = _verdict("approximate" if excess > 0 else "correct", name)
        verdict = replace(verdict, error=error if math.isfinite(error) and points else None)
        return verdict.wrong(faults) if faults else verdict

    def _is_rest_only(self, points: dict[str, complex]) -> bool:
        """A program may still place the ground and the driver where the rest does not close."""
        turns = self.task.loops.turns
        known = (link for link in turns if link == GROUND or turns[link] == self.task.loops.input)
        return points.keys() <= {name for link in known for name in self.task.linkage.held[link]}

    def _misturned(self, places: _Places, at: _Input) -> Iterator[Violation]:
        """The pins of a crank have their places even where the rest does not close."""
        joint, link = self.task.joint_of(self.task.driver) or ("", None)
        if link and joint in self.task.links[GROUND] and not self.task.loops.input.sliding:
            for name in (name for name in self.task.links[link] if name in places.points):
                arm = (self.drawn[name] - self.drawn[joint]) * cmath.rect(1, at.given)
                miss = abs(places.points[name] - self.drawn[joint] - arm)
                if miss > max(places.units[name] + at.play * abs(arm), self.tolerance):
                    yield Violation("position", f"{name} is {miss:.3g} from its place", None, miss)

    def _stretched(self, points: dict[str, complex], units: dict[str, float]) -> list[Violation]:
        places = {name: self.drawn[name] for name in self.task.links[GROUND]} | points
        found = []
        for link, held in self.task.links.items():
            for p, q in combinations([name for name in held if name in places], 2):
                true, length = abs(self.drawn[p] - self.drawn[q]), abs(places[p] - places[q])
                allowed = units.get(p, 0) + units.get(q, 0) + 2.0**-48 * (abs(places[p]) + true)
                if (miss := abs(length - true)) > max(allowed, 2 * self.tolerance):
                    sizes = f"{printed(length)} apart, not {printed(true)}"
                    text = (
                        f"the link {link} changes its length by {miss:.2g}: {p} and {q} are {sizes}"
                    )
                    found.append(Violation("length", text, None, miss, allowed))
        return sorted(found, key=lambda violation: -(violation.miss or 0))[:3]

    def _elsewhere(self, places: _Places, at: _Input, error: float, worst: str) -> Violation:
        points, units = places
        text = f"{worst} is {error:.3g} from its place"
        self._counted += 1
        is_quick = all(len(group.loops) == 1 for group in self.task.loops.groups)
        if is_quick or self._counted <= _MOST_COUNTED:
            near = min(error / 4, 4 * (max(units.values()) + at.play * self.size) + self.tolerance)
            for values in assemblies_at(self.task, Real(Fraction(at.given))).found:
                exact = {name: value(self.task.loops.points[name], values) for name in points}
                joints = {n: complex(*(float(x.ball()) for x in p)) for n, p in exact.items()}
                if all(abs(joints[name] - point) < near for name, point in points.items()):
                    text = f"the linkage has jumped to another assembly: {text}"
                    return Violation("branch", text, None, error)
        return Violation("position", text, None, error)
