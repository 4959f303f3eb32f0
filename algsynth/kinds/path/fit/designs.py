"""Path generators as rows of floats, and what a search asks of them.

A row has A0, A, B, B0 and P at the first point, and then, unless the task is timed, the crank's
turn to each later point. A slider-crank has the direction of its slide in the place of B0.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import permutations

import numpy as np

from algsynth.analysis.fourbar.cognates import CouplerFourBar, cognates
from algsynth.analysis.fourbar.crank_driven import CrankDriven
from algsynth.analysis.fourbar.qualities import score
from algsynth.kinds.path.fit.problem import PathProblem
from algsynth.numeric.arrays import Array
from algsynth.numeric.slopes import DIFFERENCE

DIMENSIONS = 10
GAP = 1e-8
"""The least turn of an untimed crank from one point to the next."""
# Limits are kept by this much, so that they still hold after rounding.
_MARGIN = 2e-5
# Over a full turn that is demanded, the crank keeps at least this far from a dead centre.
_LEAST_CLEARANCE = math.radians(2)
# A slide wears and costs more than a pin, so it must be the better by this much.
_SLIDER_MERIT = 0.8


@dataclass(frozen=True)
class DesignSpace:
    """The linkages with one type of follower, measured at some of the problem's points."""

    problem: PathProblem
    follower: str
    indices: Array

    def joints(self, rows: Array) -> Array:
        joints: Array = rows[..., 0:DIMENSIONS:2] + 1j * rows[..., 1:DIMENSIONS:2]
        if len(self.problem.pivots):
            joints[..., [0, 3]] = self.problem.pivots
        if self.follower == "PR":
            joints[..., 3] /= abs(joints[..., 3])
        return joints

    def places(self, rows: Array) -> Array:
        """Numbers that are near for like linkages. A slide and its opposite are one."""
        joints = self.joints(rows)
        if self.follower == "PR":
            joints[..., 3] **= 2
        return joints

    def inputs(self, rows: Array) -> Array:
        if self.problem.inputs is not None:
            return np.broadcast_to(
                self.problem.inputs[self.indices], (*rows.shape[:-1], len(self.indices))
            )
        return np.concatenate([0 * rows[..., :1], rows[..., DIMENSIONS:]], axis=-1)

    def rows(self, joints: Array, inputs: Array) -> Array:
        flat = np.ascontiguousarray(joints).view(float)
        is_timed = self.problem.inputs is not None
        return flat if is_timed else np.concatenate([flat, inputs[..., 1:]], axis=-1)

    def linkages(self, joints: Array) -> CrankDriven:
        a0, a, b, b0 = (joints[..., k] for k in range(4))
        return CrankDriven(a0, a, b, b0, slides=self.follower == "PR")

    def traced(self, joints: Array, inputs: Array) -> Array:
        """The path of P, with the inputs on the last axis."""
        path: Array = self.linkages(joints).displacements(inputs)(joints[..., 4:])
        return path

    def misses(self, rows: Array) -> Array:
        traced = self.traced(self.joints(rows), self.inputs(rows))
        return np.asarray(traced - self.problem.points[self.indices])

    def nearby_misses(self, rows: Array) -> Array:
        """For finite differences, with a row and then its neighbours on the last axis but one.

        Each input moves its own point only, so one nudge of them all gives every such slope.
        """
        if rows.shape[-1] == DIMENSIONS:
            return self.misses(rows)
        own, first = DIMENSIONS + 1, rows[..., :1, :]
        nudged = first + DIFFERENCE * (np.arange(rows.shape[-1]) >= DIMENSIONS)
        found = self.misses(np.concatenate([rows[..., :own, :], nudged], axis=-2))
        velocity = (found[..., -1:, :] - found[..., :1, :]) / DIFFERENCE
        turns = self.inputs(rows[..., own:, :]) - self.inputs(first)
        return np.concatenate([found[..., :-1, :], found[..., :1, :] + velocity * turns], axis=-2)

    def travel(self, inputs: Array) -> Array:
        last = inputs[..., -1]
        return np.copysign(math.tau, last) if self.problem.task.closed else last

    def slack(self, rows: Array, transmission: float) -> Array:
        """None is negative for a linkage that is free of defects and within the limits."""
        problem, joints, inputs = self.problem, self.joints(rows), self.inputs(rows)
        linkages = self.linkages(joints)
        found = [
            np.cos(transmission) - linkages.cosines(self.travel(inputs)),
            math.log(problem.link_ratio) - log_ratios(linkages),
            1 - abs(joints[..., :4]) / problem.reach,
            *self._placing_slack(joints, linkages),
        ]
        if problem.full_turn and not problem.task.closed:
            clearance = max(problem.limits.min_transmission_angle or 0, _LEAST_CLEARANCE)
            found.append(math.cos(clearance) - linkages.cosines(math.tau))
        slack = np.concatenate(found, axis=-1) - _MARGIN
        if problem.inputs is not None:
            return slack
        onward = inputs * np.sign(inputs[..., -1:])
        return np.concatenate([slack, np.diff(onward, append=math.tau) - GAP], axis=-1)

    def _placing_slack(self, joints: Array, linkages: CrankDriven) -> list[Array]:
        problem = self.problem
        if problem.placing is None:
            return []
        sought = () if problem.task.pivots else (0, 3) if self.follower == "RR" else (0,)
        fixed = (problem.frame(joints[..., k]) + problem.origin for k in sought)
        moving = (problem.frame.turn * (joints[..., k] - joints[..., 4]) for k in (1, 2))
        placement = linkages.placement(problem.size, fixed, moving)
        return [slack[..., None] for slack in problem.placing.slack(placement, problem.size)]

    def widened(self, rows: Array, indices: Array) -> tuple["DesignSpace", Array]:
        """The same linkages at other points, whose inputs are guessed from their neighbours'."""
        wider = replace(self, indices=indices)
        inputs = np.array([np.interp(indices, self.indices, own) for own in self.inputs(rows)])
        return wider, wider.rows(self.joints(rows), inputs)


@dataclass(frozen=True, eq=False)
class PathDesign:
    space: DesignSpace
    row: Array

    @cached_property
    def joints(self) -> Array:
        return self.space.joints(self.row)

    @property
    def inputs(self) -> Array:
        return self.space.inputs(self.row)

    @property
    def linkage(self) -> CrankDriven:
        return self.space.linkages(self.joints)

    @cached_property
    def error(self) -> float:
        return float(np.nan_to_num(abs(self.space.misses(self.row)).max(), nan=np.inf))

    @property
    def transmission(self) -> float:
        cosines = self.linkage.cosines(self.space.travel(self.inputs))
        return math.acos(min(1, cosines.max()))

    @property
    def merit(self) -> float:
        ratio = math.exp(log_ratios(self.linkage).max())
        share = 1 if self.space.follower == "RR" else _SLIDER_MERIT
        return share * float(score(self.transmission, ratio))

    @cached_property
    def cognate_joints(self) -> list[Array]:
        """Of a four-bar, with either side of each as the first. The last keeps the timing."""
        if self.space.follower != "RR":
            return []
        found = cognates(CouplerFourBar(*((z.real, z.imag) for z in self.joints)))
        joints = [np.array([x + 1j * y for x, y in cognate]) for cognate in found]
        return [*joints, *(own[[3, 2, 1, 0, 4]] for own in joints)]


def log_ratios(linkages: CrankDriven) -> Array:
    """The logarithm of each link's length over that of each other that joins two pins."""
    links = linkages.squared_lengths.values()
    pairs = permutations([(np.log(squared + 1e-12) / 2, pins) for squared, pins in links], 2)
    return np.stack([own - other for (own, _), (other, pins) in pairs if pins], axis=-1)
