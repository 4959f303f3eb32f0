"""Follows a linkage's motion numerically, by continuation in its joint coordinates."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

import numpy as np

from algsynth.analysis.mechanism import GROUND, Mechanism
from algsynth.errors import InputError
from algsynth.geometry.poses import Poses
from algsynth.kernels import mobility as kernels
from algsynth.numeric.arrays import Array

_Pose = tuple[float, float, float, float]
Equations = Callable[[Array], tuple[Any, Array]]
"""The gaps at a point, and their Jacobian."""

LONGEST_STEP = 0.4
_SHORTEST_STEP = 1e-5
_LEAP = 1e-3
_SAME_PLACE = 1e-4
_MOST_STEPS = 5000
_LEAST_COSINE = math.cos(0.3)


class JointCoordinates:
    """A mechanism of one freedom in floats, with a coordinate for each of its pairs.

    `places` holds a point for each revolute pair, measured from `origin`, and a unit direction for
    each prismatic one. `poses` has each pair's travel from the reference position, in a row for
    each position. Lengths are in units of `size`, and a distant pivot's angle is scaled up to the
    arc that it causes, but no further than makes its travel 1: the joints of a short link far away
    turn a lot and all but cancel, and a step for each unit of their arcs would never get round.
    """

    def __init__(self, mechanism: Mechanism) -> None:
        if mechanism.mobility != 1:
            raise InputError(f"the linkage has {mechanism.mobility} freedoms by count, not one")
        self.pairs = mechanism.pairs
        joints = [mechanism.joints[pair.joint] for pair in self.pairs]
        origin = next(joint.path[0] for joint in mechanism.joints.values() if not joint.sliding)
        self.origin = complex(*map(float, origin))
        self.size = size = mechanism.size or _median_bar(mechanism)
        self.sliding = sliding = [joint.sliding for joint in joints]
        places = [joint.seen_from(origin) for joint in joints]
        rows = zip(joints, self.pairs, strict=True)
        travel = np.array(
            [pair.sense * np.array(joint.travels[pair.row]) for joint, pair in rows]
        ).T
        self.places = [z if slides else z / size for z, slides in zip(places, sliding, strict=True)]
        strokes = (np.abs(travel).max(axis=0) + 1e-300).tolist()
        self.scales = [
            max(1.0, min(abs(z) / 2, 1 / stroke))
            for z, stroke in zip(self.places, strokes, strict=True)
        ]
        self._points = [(z.real, z.imag) for z in self.places]
        self.units = np.where(sliding, size, 1 / np.array(self.scales))
        self.poses: Array = travel / self.units
        self.periods = np.where(sliding, 1e300, math.tau / self.units)
        self._signs = np.array(mechanism.loops, dtype=float)[:, None, :]

    def apart(self, points: Array, origin: Array) -> Array:
        """The differences, less whole turns."""
        gaps: Array = points - origin
        gaps -= self.periods * np.rint(gaps / self.periods)
        return gaps

    def _walk(self, point: Array) -> tuple[dict[str, _Pose], list[float], list[float]]:
        """Each link's displacement, each joint's twist, and how far each loop is from closing."""
        moved: dict[str, _Pose] = {GROUND: (0.0, 0.0, 1.0, 0.0)}
        twists: list[float] = []
        gaps: list[float] = []
        joints = zip(
            self.pairs, self._points, self.sliding, self.scales, point.tolist(), strict=True
        )
        for (_, start, end, _, _), place, slides, scale, amount in joints:
            pose = moved[start]
            if slides:
                twists += kernels.slide_twist(kernels.direction_to_ground(pose, place))
                pose = kernels.after_slide(pose, place, amount)
            else:
                spin, x, y = kernels.pin_twist(kernels.point_to_ground(pose, place))
                twists += (spin / scale, x / scale, y / scale)
                half = math.sin((angle := amount / scale) / 2)
                pose = kernels.after_pin(pose, place, 2 * half * half, math.sin(angle))
            if end in moved:
                x, y, cos, sin = kernels.loop_closure(pose, moved[end])
                gaps += (math.atan2(sin, cos), x, y)
            else:
                moved[end] = pose
        return moved, twists, gaps

    def displacements(self, point: Array) -> dict[str, Poses]:
        """Each link's displacement from the first pose, in the task's coordinates."""
        return {
            link: Poses(
                self.size * complex(x, y) + (1 - complex(cos, sin)) * self.origin, complex(cos, sin)
            )
            for link, (x, y, cos, sin) in self._walk(point)[0].items()
        }

    def equations(self, point: Array) -> tuple[list[float], Array]:
        """The loops' gaps and their Jacobian."""
        _, twists, gaps = self._walk(point)
        return gaps, (self._signs * np.array(twists).reshape(-1, 3).T).reshape(len(gaps), -1)


def advance(
    equations: Equations, point: Array, heading: Array, step: float
) -> tuple[Array, Array, float] | None:
    """One predictor-corrector step: the new point, its tangent, and a determinant.

    That is zero only at a change point, and its sign is the curve's orientation.
    """
    point = point + step * heading
    matrix, sides = np.empty((len(point), len(point))), np.zeros((len(point), 2))
    matrix[-1], sides[-1, 1] = heading, 1
    allowed = 0.2 * step + 1e-9
    for _ in range(6):
        sides[:-1, 0], matrix[:-1] = equations(point)
        try:
            correction, tangent = np.linalg.solve(matrix, sides).T
        except np.linalg.LinAlgError:
            return None
        size = math.sqrt(correction @ correction)
        if not size <= allowed:
            return None
        point, allowed = point - correction, size / 2
        if size < 1e-5 * step + 1e-10:
            tangent = tangent / math.sqrt(tangent @ tangent)
            smooth = tangent @ heading > _LEAST_COSINE
            return (point, tangent, float(np.linalg.det(matrix))) if smooth else None
    return None


def _median_bar(mechanism: Mechanism) -> float:
    held = ([mechanism.joints[p].rounded_path[0] for p in own] for own in mechanism.held.values())
    bars = [abs(p - q) for places in held for p, q in combinations(places, 2) if p != q]
    return float(np.median(bars or [1.0]))


@dataclass
class Circuit:
    """Points once round a motion. If it is `closed`, the last is the first again."""

    points: list[Array]
    tangents: list[Array]
    stops: dict[int, int]
    """For each pose on the way, the index of its point."""
    crossings: list[int] = field(default_factory=list)
    """Points just past a change point, where another motion crosses this one."""
    closed: bool = False


def follow(chain: JointCoordinates, start: int, longest: float = LONGEST_STEP) -> Circuit:
    """The motion through pose `start`."""
    point = chain.poses[start]
    jacobian = chain.equations(point)[1]
    heading = np.linalg.svd(jacobian)[2][-1]
    determinant = float(np.linalg.det(np.vstack([jacobian, heading]))) or 1e-300
    circuit = Circuit([point], [heading], {start: 0})
    step, away = longest / 4, False
    gaps = chain.apart(chain.poses, point)
    for _ in range(_MOST_STEPS):
        # A step that changes the determinant much may have jumped to a motion that passes close
        # by. If no step is short enough to avoid that, the two motions do cross.
        leap = step < _SHORTEST_STEP
        length = _LEAP if leap else _step_to_next_pose(gaps, heading, step)
        reached = advance(chain.equations, point, heading, length)
        if reached is None or not (leap or 0.4 < reached[2] / determinant < 2.5):
            if leap:
                break
            step = length / 2
            continue
        if reached[2] * determinant < 0:
            circuit.crossings.append(len(circuit.points))
        point, heading, determinant = reached
        step = min(1.5 * max(step, length), longest)
        circuit.points.append(point)
        circuit.tangents.append(heading)
        gaps = chain.apart(chain.poses, point)
        here = np.flatnonzero(np.abs(gaps).max(axis=1) < _SAME_PLACE).tolist()
        if away and start in here:
            circuit.closed = True
            break
        away = start not in here
        for pose in here:
            circuit.stops.setdefault(pose, len(circuit.points) - 1)
    return circuit


def _step_to_next_pose(gaps: Array, heading: Array, step: float) -> float:
    """Steps end abreast of any pose that is close ahead, to see whether the motion meets it."""
    ahead, squares = (gaps @ heading).tolist(), (gaps * gaps).sum(axis=1).tolist()
    near = (a for a, s in zip(ahead, squares, strict=True) if a > _SHORTEST_STEP and s < 2 * a * a)
    return min([step, *near])
