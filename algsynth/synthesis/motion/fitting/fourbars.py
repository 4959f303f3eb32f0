"""The best four-bars that fitted dyads make, judged at the poses that they really reach."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import KDTree

from algsynth.analysis.assembly import nearest_pose
from algsynth.analysis.fourbar import FourBar, four_bar, per_radian
from algsynth.analysis.screen import DEFECTS, Candidates, screen
from algsynth.errors import UndecidedError
from algsynth.exact.numbers import read_number
from algsynth.model.dyad import Dyad, ExactDyad, ExactPR, ExactRP, ExactRR
from algsynth.model.motion import MotionTask
from algsynth.progress import track
from algsynth.synthesis.motion.fitting.bounds import FittedDyad
from algsynth.synthesis.motion.fitting.frame import Frame
from algsynth.synthesis.motion.fitting.places import Array, Places, floats, spread
from algsynth.synthesis.motion.fitting.reach import corrections, independence, representatives
from algsynth.synthesis.motion.fitting.straight import is_as_good, resembled

_MOST_BY_ERROR, _MOST_USABLE = 3, 3
_LEAST_INDEPENDENCE = 0.02
_CIRCUIT_FRAMES = 4000
# A crank this many times longer than its pivot's travel turns by under 15 degrees.
_LONG = 4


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


class _Pair(NamedTuple):
    indices: tuple[int, int]
    checked: list[int]
    error: float
    transmission: float
    """The better driver's worst angle by a quick look; 0 if both have defects."""


class Pairing:
    def __init__(self, task: MotionTask, dyads: Sequence[FittedDyad]) -> None:
        self.task, self.dyads = task, dyads
        self.places = Places.of(task.poses)
        self.frame = Frame.of(self.places)
        travel = spread(self.places.origins)
        self.size = travel if travel > 1e3 * self.frame.resolution else self.frame.unit
        self.rounding = 1e-9 * self.size + 1e3 * self.frame.resolution
        self._resembled = [{s.type for s in resembled(d, self.places, _LONG)} for d in dyads]

    def fourbars(self) -> list[FittedFourBar]:
        """The most accurate few, and the most accurate few that are usable; least error first."""
        if self.frame.pivots_only:
            return []
        pairs = sorted(self._pairs(), key=lambda pair: (pair.error, -pair.transmission))
        ranked = [pair for pair in pairs if not any(self._gives_way(pair, o) for o in pairs)]
        usable = [pair for pair in ranked if pair.transmission][:_MOST_USABLE]
        found: list[FittedFourBar] = []
        for pair in track(ranked, "Judging four-bars"):
            if (len(found) < _MOST_BY_ERROR or pair in usable) and (fourbar := self._judged(pair)):
                found.append(fourbar)
        return found

    def _gives_way(self, pair: _Pair, other: _Pair) -> bool:
        """Whether `other` has a slider in place of a long crank of `pair`, and does as well."""
        lost, gained = ({*a.indices} - {*b.indices} for a, b in ((pair, other), (other, pair)))
        return (
            len(lost) == 1
            and self.dyads[gained.pop()].type in self._resembled[lost.pop()]
            and is_as_good(other.error, pair.error, self.task.equations)
            and bool(other.transmission or not pair.transmission)
        )

    def _pairs(self) -> Iterator[_Pair]:
        outlines = [representatives(self.places, self.size, dyad.error) for dyad in self.dyads]
        for first, second in combinations(range(len(self.dyads)), 2):
            pair, checked = (self.dyads[first], self.dyads[second]), outlines[second]
            places = self.places[checked]
            if not independence(pair, places, self.size) > _LEAST_INDEPENDENCE:
                continue
            steps = corrections(pair, places, self.size)
            poses = places.table + np.nan_to_num(steps)
            rates: list[Any] = [
                v and floats(v).tolist() for v in (self.task.poses[i].velocity for i in checked)
            ]
            both = [Candidates(d.type, d.fixed, d.moving, d.line, d.length) for d in pair]
            looks = [screen(both[way], both[1 - way], poses, rates) for way in (0, 1)]
            if DEFECTS[int(looks[0].defect)] != "no mechanism":
                error = np.nan_to_num(np.linalg.norm(steps * [1, 1, self.size], axis=1), nan=np.inf)
                transmission = max(float(look.transmission) for look in looks)
                yield _Pair((first, second), checked, max(error.max(), self.rounding), transmission)

    def _judged(self, pair: _Pair) -> FittedFourBar | None:
        """None if the linkage cannot be assembled near every checked pose."""
        dyads = [self.dyads[index] for index in pair.indices]
        first, second = map(_as_exact, dyads)
        reached = []
        try:
            for target in (self.task.poses[index] for index in pair.checked):
                pose = nearest_pose(first, second, target, self.size)
                if pose is None:
                    return None
                reached.append(replace(pose, velocity=target.velocity))
        except UndecidedError:
            return None
        unit = self.task.angle_unit
        fourbar = four_bar(first, second, reached, indices=pair.indices, angle_unit=unit)
        if fourbar is None or not fourbar.exact_dyads:
            return None

        poses = self.places.table + corrections(dyads, self.places, self.size)
        poses[pair.checked] = Places.of(reached).table
        if (lost := np.isnan(poses).any(axis=1)).any():
            poses[lost] = self._nearest_on_circuit(fourbar, self.places[lost])
        x, y, turn = (poses - self.places.table).T
        shifts, turns = np.hypot(x, y), abs(np.angle(np.exp(1j * turn))) * per_radian(unit)
        drives = [
            replace(
                drive,
                poses_at_fault=[pair.checked[i] for i in drive.poses_at_fault],
                dead_centres=[pair.checked[i] for i in drive.dead_centres],
            )
            for drive in fourbar.drives
        ]
        return FittedFourBar(
            **vars(replace(fourbar, drives=drives)),
            checked_poses=pair.checked,
            position_error=float(shifts.max()),
            angle_error=float(turns.max()),
            position_errors=shifts.tolist(),
            angle_errors=turns.tolist(),
        )

    def _nearest_on_circuit(self, fourbar: FourBar, targets: Places) -> Array:
        def embedded(poses: Array) -> Array:
            x, y, angle = poses.T
            return np.column_stack([x, y, self.size * np.cos(angle), self.size * np.sin(angle)])

        circuit = fourbar.linkage().circuit(_CIRCUIT_FRAMES).body
        nearest: Array = circuit[KDTree(embedded(circuit)).query(embedded(targets.table))[1]]
        return nearest


def _as_exact(dyad: Dyad) -> ExactDyad:
    """With each dimension read as the decimal that is printed."""
    fixed: Any
    moving: Any
    line: Any
    fixed, moving, line = (
        tuple(map(read_number, values or ())) for values in (dyad.fixed, dyad.moving, dyad.line)
    )
    if dyad.type == "RR":
        return ExactRR(fixed, moving, read_number(dyad.length) ** 2)
    return ExactPR(moving, line) if dyad.type == "PR" else ExactRP(fixed, line)
