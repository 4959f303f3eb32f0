"""Takes a four-bar that only roughly meets a task through its poses, and judges it there.

`fit` and `verify` both judge such a four-bar here, by its dimensions and the task alone, so
they agree.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from algsynth.analysis.fourbar.assembly import nearest_pose
from algsynth.analysis.fourbar.projection import between, corrections, stepped, tangents
from algsynth.analysis.fourbar.proved import DyadDrive, FourBar, four_bar
from algsynth.analysis.fourbar.qualities import Qualities
from algsynth.analysis.fourbar.screen import DEFECTS, Candidates, Screening, as_candidates, screen
from algsynth.analysis.transmission import per_radian
from algsynth.exact.context import DEFAULT_BUDGET
from algsynth.geometry.dyad import Dyad, ExactDyad, round_dyad
from algsynth.geometry.pose import Pose
from algsynth.geometry.poses import Poses
from algsynth.kinds.motion.fit import pauses
from algsynth.kinds.motion.fit.frame import OwnFrames, floats, in_floats
from algsynth.kinds.motion.task import MotionTask
from algsynth.numeric.arrays import Array, spread

_CIRCUIT_FRAMES = 4000
_COMPARABLE, _SLIGHT = 4, 0.01
_NOISE_IN_ERRORS = 8
# As parts of the motion's extent. The least is shared among the poses: few poses can all be met,
# noise and all, so that their error says nothing of the noise.
_LEAST_NOISE, _MOST_NOISE = 0.1, 0.15


@dataclass(frozen=True, kw_only=True)
class FittedFourBar(FourBar):
    """Verdicts are proved at the poses that the linkage reaches. The errors are estimates."""

    checked_poses: list[int]
    """The poses that the verdicts cover, and to which each drive's `inputs` belong."""
    position_error: float
    angle_error: float
    position_errors: list[float]
    """At every pose, how far the body's origin is from where it should be."""
    angle_errors: list[float]
    within_limits: list[int] | None = None
    """If limits were given: the dyads that drive it within them, and free of defects."""

    @property
    def usable(self) -> list[DyadDrive]:
        """Those within the limits first."""
        return sorted(super().usable, key=lambda d: d.dyad not in (self.within_limits or ()))

    @property
    def serves(self) -> bool:
        return bool(self.usable if self.within_limits is None else self.within_limits)


class Look(NamedTuple):
    """A four-bar by a quick look in floats."""

    stops: list[int]
    """For each checked pose, the pose at which the linkage stands."""
    error: float
    """The longest step from a checked pose to the linkage; infinite if it is no mechanism."""
    transmission: float
    """The better driver's worst angle; 0 if both have defects or miss a limit."""
    driver: int


class NotAssembledError(Exception):
    """The linkage is no mechanism, or cannot be put together near a pose. The message says so."""


class MotionProblem:
    def __init__(self, task: MotionTask) -> None:
        self.task, self.motion = task, in_floats(task.poses)
        self.firsts = pauses.first_occurrences(self.motion)
        has_rates = [pose.velocity is not None for pose in task.poses]
        self.distinct = np.union1d(self.firsts, np.flatnonzero(has_rates)).tolist()
        """The poses that ask something new of a dyad."""
        self.without_repeats = replace(task, poses=tuple(task.poses[i] for i in self.distinct))
        self.conditions = self.without_repeats.equations
        self.frame = OwnFrames.of(self.motion[self.distinct])
        travel = spread(self.motion.origin)
        self.size = travel if travel > 1e3 * self.frame.resolution else self.frame.unit
        self.rounding = 1e-9 * self.size + 1e3 * self.frame.resolution
        self.outline = pauses.outline(self.motion, self.size)
        self.gaps = np.linalg.norm(self._all_steps(self.motion[self.outline]), axis=-1)
        self.extent = float(self.gaps.max())

    def noise(self, error: float) -> float:
        """How far apart poses may be and still be one, for a linkage with this error."""
        least = _LEAST_NOISE * self.extent / len(self.motion)
        return max(min(_NOISE_IN_ERRORS * error, _MOST_NOISE * self.extent), least, self.rounding)

    def error(self, fourbar: FittedFourBar) -> float:
        """Its longest step from a pose, as a `Look` measures it."""
        turns = np.array(fourbar.angle_errors) / per_radian(fourbar.angle_unit)
        return float(np.hypot(fourbar.position_errors, self.size * turns).max())

    def is_comparable(self, error: float, least: float) -> bool:
        """Whether a designer would accept `error` in place of `least`, for a better linkage."""
        return error <= max(_COMPARABLE * least, _SLIGHT * self.extent)

    def velocities(self, poses: Sequence[int]) -> list[list[float] | None]:
        given = (self.task.poses[index].velocity for index in poses)
        return [floats(velocity).tolist() if velocity else None for velocity in given]

    def qualities(self, seen: Screening, pair: Sequence[Candidates], table: Array) -> Qualities:
        """For the limits. The search itself goes by the angle over the travel, which still guides
        it where the driver cannot turn fully yet."""
        if self.task.limits.needs_full_turn and self.task.limits.min_transmission_angle:
            seen = screen(pair[0], pair[1], table, whole_turn=True)
        return seen.qualities(*pair)

    def _all_steps(self, motion: Poses) -> Array:
        return between(motion[:, None], motion[None], self.size)

    def look(self, pair: Sequence[Dyad], checked: Sequence[int] | None = None) -> Look:
        checked = checked or self.outline
        wanted = self.motion[checked]
        steps = corrections(pair, wanted, self.size)
        reached = stepped(wanted, np.nan_to_num(steps), self.size)
        chords, along = self._all_steps(reached), tangents(pair, reached, self.size)
        lengths = np.linalg.norm(chords, axis=-1)
        ahead = np.vecdot(chords, along[:, None] + along) * (lengths > self.rounding)
        near = lengths <= self.noise(np.linalg.norm(np.nan_to_num(steps), axis=1).max())
        # With no pauses but for repeats, then with those that each sense of travel needs.
        options = np.array(
            [
                pauses.stops(lengths <= self.rounding, 0 * ahead),
                pauses.stops(near, ahead),
                pauses.stops(near, -ahead),
            ]
        )
        met = reached[np.where(pauses.overruns(options), np.arange(len(checked)), options)]
        errors = np.linalg.norm(between(wanted, met, self.size), axis=-1).max(axis=1)
        both, rates = list(map(as_candidates, pair)), self.velocities(checked)
        table = reached[options].table
        seen = [screen(both[way], both[1 - way], table, rates) for way in (0, 1)]
        defects = np.minimum(seen[0].defect, seen[1].defect)
        # An order defect that stays is to be laid at the poses that run against the others.
        against = np.sign(ahead.diagonal(1)).sum() * np.array([0, -1, 1])
        ties = np.where(defects == DEFECTS.index("order"), against, errors)
        best = np.lexsort([ties, defects])[0]
        sound = DEFECTS[defects[best]] != "no mechanism" and not np.isnan(steps).any()
        angles = []
        for way, own in enumerate(seen):
            short = self.task.limits.shortfall(self.qualities(own, both[:: 1 - 2 * way], table))
            angles.append(float(np.where(short > 0, 0, own.transmission)[best]))
        return Look(
            [checked[index] for index in options[best]],
            max(float(errors[best]), self.rounding) if sound else np.inf,
            max(angles),
            int(np.argmax(angles)),
        )

    def judged(
        self,
        first: ExactDyad,
        second: ExactDyad,
        indices: tuple[int, int],
        budget: int = DEFAULT_BUDGET,
    ) -> FittedFourBar:
        """Raises NotAssembledError, or UndecidedError if an assembled pose cannot be proved."""
        pair = [round_dyad(dyad, None) for dyad in (first, second)]
        steps = corrections(pair, self.motion, self.size)
        checked = sorted({*self.outline, *self._worst_reversal(pair, steps)})
        stops = self.look(pair, checked).stops
        reached = self._reached(first, second, checked, stops)
        unit = self.task.angle_unit
        fourbar = four_bar(first, second, reached, indices=indices, angle_unit=unit, budget=budget)
        if fourbar is None:
            raise NotAssembledError("its dyads share a pivot, so it is no mechanism")

        standing = between(self.motion[checked], in_floats(reached), self.size)
        runs_on = pauses.overruns(np.array(stops))[:, None]
        steps[checked] = np.where(runs_on, steps[checked], standing)
        if (lost := np.isnan(steps).any(axis=1)).any():
            steps[lost] = self._steps_to_circuit(fourbar, self.motion[lost])
        shifts = np.hypot(steps[:, 0], steps[:, 1])
        turns = abs(steps[:, 2]) / self.size * per_radian(unit)
        drives = [
            replace(
                drive,
                poses_at_fault=[checked[i] for i in drive.poses_at_fault],
                dead_centres=[checked[i] for i in drive.dead_centres],
            )
            for drive in fourbar.drives
        ]
        fourbar = replace(fourbar, drives=drives)
        return FittedFourBar(
            **{field.name: getattr(fourbar, field.name) for field in fields(fourbar)},
            checked_poses=checked,
            position_error=float(shifts.max()),
            angle_error=float(turns.max()),
            position_errors=shifts.tolist(),
            angle_errors=turns.tolist(),
            within_limits=self._within_limits(fourbar),
        )

    def _within_limits(self, fourbar: FourBar) -> list[int] | None:
        if not (limits := self.task.limits).restricts:
            return None
        return [d.dyad for d in fourbar.usable if limits.admits(limits.qualities(fourbar, d))]

    def _worst_reversal(self, pair: Sequence[Dyad], steps: Array) -> list[int]:
        """The ends of the longest run backwards, if more than noise: an outline can miss it."""
        if len(self.outline) == len(self.motion):
            return []
        steps = np.nan_to_num(steps)
        reached = stepped(self.motion, steps, self.size)
        along = tangents(pair, reached, self.size)
        strides = np.vecdot(between(reached[:-1], reached[1:], self.size), along[:-1] + along[1:])
        travel = np.append(0, np.cumsum(strides / 2)) * np.sign(strides.sum())
        behind = np.maximum.accumulate(travel) - travel
        end = int(behind.argmax())
        is_noise = behind[end] <= self.noise(np.linalg.norm(steps, axis=1).max())
        return [] if is_noise else [int(travel[:end].argmax()), end]

    def _reached(
        self, first: ExactDyad, second: ExactDyad, checked: list[int], stops: list[int]
    ) -> list[Pose]:
        """A pose that recurs is built once: to prove two such constructions equal is too dear."""
        built: dict[int, Pose] = {}
        reached = []
        for index, stop in zip(checked, stops, strict=True):
            key = self.firsts[stop]
            pose = built.get(key) or nearest_pose(first, second, self.task.poses[stop], self.size)
            if pose is None:
                raise NotAssembledError(f"it cannot be assembled near pose {stop + 1}")
            built[key], velocity = pose, self.task.poses[index].velocity
            reached.append(replace(pose, velocity=velocity) if velocity else pose)
        return reached

    def _steps_to_circuit(self, fourbar: FourBar, targets: Poses) -> Array:
        circuit = Poses.from_table(fourbar.linkage().circuit(_CIRCUIT_FRAMES).body)
        known, wanted = (pauses.embedded(motion, self.size) for motion in (circuit, targets))
        nearest = KDTree(known).query(wanted)[1]
        return between(targets, circuit[nearest], self.size)
