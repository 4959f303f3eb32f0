"""Path generators as rows of floats, and what a search asks of them.

A row has A0, A, B, B0 and P at the first point, and then, unless the task is timed, the crank's
turn to each later point. A slider-crank has the direction of its slide in the place of B0.
"""

import math
from dataclasses import dataclass, replace
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np

from algsynth.analysis.fourbar.closure import FourBars, JointAxis
from algsynth.analysis.fourbar.cognates import CouplerFourBar, cognates
from algsynth.analysis.fourbar.loop import Loop, squared_lengths
from algsynth.analysis.fourbar.qualities import Qualities, pinned_links, score
from algsynth.geometry.dyad import ExactDyad, ExactPR, ExactRR
from algsynth.geometry.poses import Poses
from algsynth.kinds.path.fit.problem import PathProblem
from algsynth.numeric.arrays import Array

DIMENSIONS = 10
GAP = 1e-8
"""The least turn of an untimed crank from one point to the next."""
# Limits are kept by this much, so that they still hold after rounding.
_MARGIN = 2e-5
# Over a full turn that is demanded, the crank keeps at least this far from a dead centre.
_LEAST_CLEARANCE = math.radians(2)
_STEP = 1e-7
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

    def motion(self, joints: Array, inputs: Array) -> Poses:
        """The coupler's displacements, with the inputs on the last axis."""
        a0, a, b, b0 = (joints[..., k, None] for k in range(4))
        linkages = FourBars.of(
            JointAxis(a0), JointAxis(a), JointAxis(b0, self.follower == "RR"), JointAxis(b)
        )
        return linkages.at(inputs, linkages.assembly)[0]

    def traced(self, joints: Array, inputs: Array) -> Array:
        path: Array = self.motion(joints, inputs)(joints[..., 4:])
        return path

    def misses(self, rows: Array) -> Array:
        found: Array = self.traced(self.joints(rows), self.inputs(rows))
        return found - self.problem.points[self.indices]  # type: ignore[no-any-return]

    def nearby_misses(self, rows: Array) -> Array:
        """For finite differences, with a row and then its neighbours on the last axis but one.

        Each input moves its own point only, so one nudge of them all gives every such slope.
        """
        if rows.shape[-1] == DIMENSIONS:
            return self.misses(rows)
        own, first = DIMENSIONS + 1, rows[..., :1, :]
        nudged = first + _STEP * (np.arange(rows.shape[-1]) >= DIMENSIONS)
        found = self.misses(np.concatenate([rows[..., :own, :], nudged], axis=-2))
        velocity = (found[..., -1:, :] - found[..., :1, :]) / _STEP
        turns = self.inputs(rows[..., own:, :]) - self.inputs(first)
        return np.concatenate([found[..., :-1, :], found[..., :1, :] + velocity * turns], axis=-2)

    def cosines(self, joints: Array, travel: Any) -> Array:
        """The greatest cosine of the transmission angle over the travel, and minus the least."""
        loop = Loop(*self._dyads(joints))
        swing = (joints[..., 1] - joints[..., 0]) * (loop.axis[0] - 1j * loop.axis[1])
        bound = np.sqrt(loop.bound_squared)
        extremes = []
        for end in (1, -1):
            short = abs(np.angle(end * swing * np.exp(0.5j * travel))) - abs(travel) / 2
            extremes.append((end * loop.mean + abs(swing) * np.cos(np.maximum(short, 0))) / bound)
        return np.stack(extremes, axis=-1)

    def travel(self, inputs: Array) -> Array:
        last = inputs[..., -1]
        return np.copysign(math.tau, last) if self.problem.task.closed else last

    def ratios(self, joints: Array) -> Array:
        """The logarithm of each link's length over that of each other that joins two pins."""
        links = squared_lengths(*self._dyads(joints)).values()
        pairs = permutations([(np.log(squared + 1e-12) / 2, pins) for squared, pins in links], 2)
        return np.stack([own - other for (own, _), (other, pins) in pairs if pins], axis=-1)

    def slack(self, rows: Array, transmission: Any) -> Array:
        """None is negative for a linkage that is free of defects and within the limits."""
        problem, joints, inputs = self.problem, self.joints(rows), self.inputs(rows)
        found = [
            np.cos(transmission) - self.cosines(joints, self.travel(inputs)),
            math.log(problem.link_ratio) - self.ratios(joints),
            1 - abs(joints[..., :4]) / problem.reach,
            *self._limits(joints),
        ]
        if problem.full_turn and not problem.task.closed:
            clearance = max(problem.limits.min_transmission_angle or 0, _LEAST_CLEARANCE)
            found.append(math.cos(clearance) - self.cosines(joints, math.tau))
        slack = np.concatenate(found, axis=-1) - _MARGIN
        if problem.inputs is not None:
            return slack
        onward = inputs * np.sign(inputs[..., -1:])
        return np.concatenate([slack, np.diff(onward, append=math.tau) - GAP], axis=-1)

    def _limits(self, joints: Array) -> list[Array]:
        problem, types = self.problem, ("RR", self.follower)
        limits = problem.limits
        if not (
            limits.fixed_region
            or limits.moving_region
            or limits.link_lengths
            or limits.linkage_type
        ):
            return []
        links = squared_lengths(*self._dyads(joints))
        lengths = {name: problem.size * np.sqrt(squared) for name, (squared, _) in links.items()}
        placed = problem.frame(joints) + problem.origin
        arms = problem.frame.turn * (joints - joints[..., 4:])
        sought = () if problem.task.pivots else (0, 3) if self.follower == "RR" else (0,)
        qualities = Qualities(
            types,
            pinned_links(types, lengths),
            link_ratio=1,
            transmission=0,
            full_turn=True,
            fixed=[_pair(placed[..., k]) for k in sought],
            moving=[_pair(arms[..., k]) for k in (1, 2)],
        )
        # These two have smoother forms in `slack`.
        rest = limits.without("max_link_ratio", "min_transmission_angle")
        return [slack[..., None] for slack in rest.slack(qualities, problem.size)]

    def _dyads(self, joints: Array) -> tuple[ExactDyad, ExactDyad]:
        """In arrays of floats, which `Loop` takes as well."""
        pins: Any = np.moveaxis(joints, -1, 0)
        a0, a, b, b0, _ = pins
        crank = ExactRR(_pair(a0), _pair(a), abs(a - a0) ** 2)
        if self.follower == "RR":
            return crank, ExactRR(_pair(b0), _pair(b), abs(b - b0) ** 2)
        normal = 1j * b0
        return crank, ExactPR(_pair(b), (*_pair(normal), -(normal.conj() * b).real))

    def widened(self, rows: Array, indices: Array) -> tuple["DesignSpace", Array]:
        """The same linkages at other points, whose inputs are guessed from their neighbours'."""
        wider = replace(self, indices=indices)
        inputs = np.array([np.interp(indices, self.indices, own) for own in self.inputs(rows)])
        return wider, wider.rows(self.joints(rows), inputs)


class PathDesign(NamedTuple):
    space: DesignSpace
    row: Array

    @property
    def joints(self) -> Array:
        return self.space.joints(self.row)

    @property
    def inputs(self) -> Array:
        return self.space.inputs(self.row)

    @property
    def error(self) -> float:
        return float(np.nan_to_num(abs(self.space.misses(self.row)).max(), nan=np.inf))

    @property
    def transmission(self) -> float:
        cosines = self.space.cosines(self.joints, self.space.travel(self.inputs))
        return math.acos(min(1, cosines.max()))

    @property
    def merit(self) -> float:
        ratio = math.exp(self.space.ratios(self.joints).max())
        share = 1 if self.space.follower == "RR" else _SLIDER_MERIT
        return share * float(score(self.transmission, ratio))

    def cognate_joints(self) -> list[Array]:
        """Of a four-bar, with either side of each as the first. The last keeps the timing."""
        if self.space.follower != "RR":
            return []
        found = cognates(CouplerFourBar(*map(_pair, self.joints)))
        joints = [np.array([x + 1j * y for x, y in cognate]) for cognate in found]
        return [*joints, *(own[[3, 2, 1, 0, 4]] for own in joints)]


def _pair(points: Array) -> tuple[Any, Any]:
    return points.real, points.imag
