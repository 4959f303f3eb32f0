"""Two dyads as a four-bar: its links, its class, and a proved verdict for each driver."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import combinations
from typing import TYPE_CHECKING

from algsynth.aliases import Json
from algsynth.analysis.drive import UNDECIDED, Drive, severity
from algsynth.analysis.fourbar.defects import DrivenFourBar
from algsynth.analysis.fourbar.loop import End, Loop, squared_lengths
from algsynth.analysis.fourbar.stroke import Stroke
from algsynth.analysis.transmission import clearance, is_poor, per_radian
from algsynth.data.record import Record
from algsynth.errors import InputError, UndecidedError
from algsynth.exact.context import BASE_BITS, DEFAULT_BUDGET, precision, work_budget
from algsynth.exact.estimates import estimate, likely_sign, rough_sqrt, sign, vanish
from algsynth.exact.real import ZERO, Real
from algsynth.geometry.dyad import ExactDyad, ExactRR, parts
from algsynth.geometry.plane import minus
from algsynth.geometry.pose import Pose

if TYPE_CHECKING:
    from algsynth.analysis.fourbar.position import PositionAnalysis
    from algsynth.analysis.mechanism import Mechanism, Movement

GROUND_JOINTS = ("A0", "B0")
# A task has up to eighteen verdicts and classes, and the count must not wait long for them.
_SHARE_OF_BUDGET = 5
_PAST_BUDGET = "the exact dyads are past the work budget; a larger --budget may settle them"


@dataclass(frozen=True, kw_only=True)
class DyadDrive(Drive):
    """A proved verdict, with the driver named by `dyad`, whose ground joint it is.

    The input is a crank's angle, a swinging block's (that of the body), or a slider's place along
    the direction (b, -a) of its line.
    """

    dyad: int
    joint: str = field(repr=False)
    poses_at_fault: list[int] = field(default_factory=list)
    dead_centres: list[int] = field(default_factory=list)

    def to_dict(self) -> Json:
        return {"dyad": self.dyad} | super().to_dict()


@dataclass(frozen=True)
class FourBar(Record):
    """`lengths` has those of "first", "second" (the cranks), "ground" and "coupler" that exist."""

    dyads: tuple[int, int]
    type: str
    grashof: str
    lengths: dict[str, float | str]
    link_ratio: float | None
    drives: list[DyadDrive]
    shape: str | None = None
    """For a change-point 4R: "parallelogram", "kite" or "rhombus", if it is one."""
    find_dyads: Callable[[], tuple[ExactDyad, ...]] = field(
        default=tuple, repr=False, compare=False
    )
    poses: tuple[Pose, ...] = field(default=(), repr=False, compare=False)
    angle_unit: str = field(default="deg", repr=False)

    @cached_property
    def exact_dyads(self) -> tuple[ExactDyad, ...]:
        """Empty if they are past the work budget. Verdicts that balls proved did not need them."""
        try:
            return self.find_dyads()
        except UndecidedError:
            return ()

    @property
    def usable(self) -> list[DyadDrive]:
        """The drives that are proved free of defects, the better transmission angle first."""
        good = (drive for drive in self.drives if drive.defect is None)
        return sorted(good, key=lambda drive: -self.worst_transmission(drive))

    @property
    def drive(self) -> DyadDrive:
        """The better of the two."""
        return (self.usable or sorted(self.drives, key=lambda drive: severity(drive.defect)))[0]

    @property
    def poor(self) -> bool:
        """It is usable, but only by drives that are poor."""
        return any(drive.poor for drive in self.usable[:1])

    def worst_transmission(self, drive: Drive) -> float:
        """How near a usable drive's transmission angle comes to 0 or to a half turn."""
        return clearance(drive.transmission_angle, self.angle_unit)

    def rank(self) -> tuple[int, float]:
        """A sort key that puts the best first."""
        return severity(self.drive.defect), -self.worst_transmission(self.drive)

    @property
    def mechanism(self) -> Mechanism:
        """With the better driver."""
        return self.driven_by(self.drive.dyad)

    def driven_by(self, driver: int) -> Mechanism:
        """The first dyad has the joints A0 and A, the second B0 and B. P is the body's origin."""
        from algsynth.analysis.mechanism import GROUND, TRACER, Mechanism
        from algsynth.analysis.parts import Link, attached

        drivers = (GROUND_JOINTS[self._side(driver)],)
        ground, body = Link.at_rest(len(self.poses)), Link(self.poses)
        (first, (a0, a)), (second, (b0, b)) = (attached(d, ground, body) for d in self.exact_dyads)
        return Mechanism(
            {GROUND: ground, "first": first, "coupler": body, "second": second},
            {"A0": a0, "A": a, "B": b, "B0": b0},
            drivers,
            self.drives,
            "coupler",
            closed_form=partial(self._movement, driver),
        ).tracing({TRACER: (ZERO, ZERO)})

    def _movement(self, driver: int) -> Movement:
        from algsynth.analysis.mechanism import GROUND, Movement
        from algsynth.geometry.poses import Poses

        linkage = self.linkage(driver)
        found = linkage.circuit(240) if linkage.defect or not self.poses[1:] else linkage.travel()
        body = Poses.from_table(found.body) @ Poses.of(self.poses[0]).inverse()
        return Movement({GROUND: Poses.from_table(0 * found.body), "coupler": body}, found.stops)

    def _side(self, driver: int | None) -> int:
        if not self.exact_dyads:
            raise UndecidedError(self.drives[0].reason or _PAST_BUDGET)
        if driver not in (None, *self.dyads):
            raise InputError(f"the driver must be dyad {self.dyads[0]} or {self.dyads[1]}")
        return self.dyads.index(self.drive.dyad if driver is None else driver)

    def linkage(self, driver: int | None = None) -> PositionAnalysis:
        """Position analysis, with `driver` (one of `dyads`) driving; by default the better one."""
        from algsynth.analysis.fourbar.position import PositionAnalysis

        return PositionAnalysis(self._stroke(driver), per_radian(self.angle_unit))

    def _stroke(self, driver: int | None) -> Stroke:
        pair = self.exact_dyads[:: -1 if self._side(driver) else 1]
        return Stroke(DrivenFourBar(Loop(*pair), self.poses, likely_sign))

    def turn_transmission(self, drive: DyadDrive) -> list[float] | None:
        """A usable drive's least and greatest transmission angle over a full turn, if any."""
        if drive.defect or not drive.full_turn:
            return None
        angles = self._stroke(drive.dyad).transmission(whole_turn=True)
        return [per_radian(self.angle_unit) * angle for angle in angles]

    def judged_angles(self, drive: DyadDrive, *, whole_turn: bool) -> list[float] | None:
        """The transmission angle over the travel, or with `whole_turn` over any full turn."""
        return (whole_turn and self.turn_transmission(drive)) or drive.transmission_angle


def best_first(fourbars: Sequence[FourBar]) -> list[FourBar]:
    """Those that are known exactly, by defect and then by transmission angle."""
    exact = (fourbar for fourbar in fourbars if fourbar.exact_dyads)
    return sorted(exact, key=FourBar.rank)


def pair_dyads(
    dyads: Sequence[ExactDyad],
    poses: Sequence[Pose],
    angle_unit: str = "deg",
    budget: int = DEFAULT_BUDGET,
) -> list[FourBar]:
    """Every four-bar that two of the dyads make."""
    pairs = combinations(range(len(dyads)), 2)
    found = (
        four_bar(dyads[i], dyads[j], poses, indices=(i, j), angle_unit=angle_unit, budget=budget)
        for i, j in pairs
    )
    return [fourbar for fourbar in found if fourbar is not None]


def pair_enclosed_cranks(
    cranks: Sequence[ExactRR],
    poses: Sequence[Pose],
    angle_unit: str,
    exact_pair: Callable[[int, int], tuple[ExactDyad, ...]],
) -> list[FourBar] | None:
    """`pair_dyads` for cranks whose dimensions are balls, and for poses without rates.

    None unless the balls prove every verdict. `exact_pair` is called only for a mechanism's motion.
    """
    fourbars = []
    for i, j in combinations(range(len(cranks)), 2):
        try:
            with precision(BASE_BITS):
                found = four_bar(cranks[i], cranks[j], poses, indices=(i, j), angle_unit=angle_unit)
        except UndecidedError:
            return None
        if found is None or UNDECIDED in (found.grashof, *(d.defect for d in found.drives)):
            return None
        fourbars.append(replace(found, find_dyads=partial(exact_pair, i, j)))
    return fourbars


def undecided_pairs(types: Sequence[str], reason: str) -> list[FourBar]:
    """The pairs of dyads that are known only as floats."""
    return [
        FourBar(
            (i, j), _type(types[i], types[j]), UNDECIDED, {}, None, undecided_drives((i, j), reason)
        )
        for i, j in combinations(range(len(types)), 2)
    ]


def _type(first: str, second: str) -> str:
    """The joints in order round the loop, from the first dyad's ground joint."""
    return first + second[::-1]


def undecided_drives(indices: tuple[int, int], reason: str) -> list[DyadDrive]:
    sides = zip(indices, GROUND_JOINTS, strict=True)
    return [DyadDrive(dyad=i, joint=joint, defect=UNDECIDED, reason=reason) for i, joint in sides]


def four_bar(
    first: ExactDyad,
    second: ExactDyad,
    poses: Sequence[Pose],
    *,
    indices: tuple[int, int] = (0, 1),
    angle_unit: str = "deg",
    budget: int = DEFAULT_BUDGET,
) -> FourBar | None:
    """The four-bar of two dyads that both meet every pose exactly, which is not checked.

    None if they share a pivot or a crank has no length: that is no mechanism. A verdict or class
    that cannot be proved is "undecided"; nothing is raised.
    """
    driven: list[DrivenFourBar] = []
    with work_budget(max(1, budget // _SHARE_OF_BUDGET)):
        try:
            if _is_no_mechanism(first, second):
                return None
            first, second = _oriented(first), _oriented(second)
            driven = [DrivenFourBar(Loop(*p), poses) for p in ((first, second), (second, first))]
        except UndecidedError as error:
            drives = undecided_drives(indices, str(error))
            grashof, shape = UNDECIDED, None
        else:
            drives = [
                _drive(*side, angle_unit)
                for side in zip(indices, GROUND_JOINTS, driven, strict=True)
            ]
            grashof, shape = _classify(driven)
        links = squared_lengths(first, second)
    return FourBar(
        indices,
        _type(first.type, second.type),
        grashof,
        {name: _length(squared) for name, (squared, _) in links.items()},
        _link_ratio(list(links.values())),
        drives,
        shape,
        partial(tuple, (first, second)),
        tuple(poses),
        angle_unit,
    )


def _is_no_mechanism(first: ExactDyad, second: ExactDyad) -> bool:
    one, two = parts(first), parts(second)
    gaps = [minus(one[p], two[p]) for p in ("fixed", "moving") if p in one and p in two]
    gaps += [(dyad.length_squared,) for dyad in (first, second) if isinstance(dyad, ExactRR)]
    return any(map(vanish, gaps))


def _oriented(dyad: ExactDyad) -> ExactDyad:
    """With its line's normal pointing as the printed one does."""
    if isinstance(dyad, ExactRR):
        return dyad
    a, b, c = dyad.line
    return dyad if (sign(a) or sign(b)) > 0 else replace(dyad, line=(-a, -b, -c))


def _length(squared: Real) -> float | str:
    length = estimate(rough_sqrt(squared))
    in_range = length.is_zero() or 0 < float(length) < math.inf
    return float(length) if in_range else length.str(17, radius=False)


def _link_ratio(links: list[tuple[Real, bool]]) -> float | None:
    """The longest link or offset over the shortest link between two pins."""
    lengths = [(estimate(rough_sqrt(squared)), between_pins) for squared, between_pins in links]
    pinned = [length for length, between_pins in lengths if between_pins]
    if not pinned:
        return None
    with precision(BASE_BITS):
        ratio = float(max(length for length, _ in lengths) / min(pinned))
    return ratio if math.isfinite(ratio) else None


def _drive(index: int, joint: str, driven: DrivenFourBar, angle_unit: str) -> DyadDrive:
    try:
        verdict, stroke = driven.verdict, Stroke(driven)
        unit = per_radian(angle_unit)

        def absolute(offset: float) -> float:
            return (stroke.start + offset) * (unit if driven.loop.turns else 1)

        inputs = list(map(absolute, stroke.offsets))
        limits = [absolute(limit.offset) for limit in stroke.limits or ()]
        usable, finite = verdict.defect is None, all(map(math.isfinite, inputs))
        angles = [unit * angle for angle in stroke.transmission()] if usable else None
        return DyadDrive(
            dyad=index,
            joint=joint,
            defect=verdict.defect,
            poses_at_fault=verdict.at_fault,
            dead_centres=[pose for pose, assembly in enumerate(driven.assemblies) if not assembly],
            full_turn=driven.full_turn,
            inputs=inputs if finite else None,
            input_limits=[limit if math.isfinite(limit) else None for limit in limits] or None,
            input_range=[inputs[0], inputs[-1]] if usable and finite else None,
            transmission_angle=angles,
            poor=is_poor(angles, angle_unit),
        )
    except UndecidedError as error:
        return DyadDrive(dyad=index, joint=joint, defect=UNDECIDED, reason=str(error))


def _classify(driven: list[DrivenFourBar]) -> tuple[str, str | None]:
    try:
        grashof = _grashof(*driven)
    except UndecidedError:
        return UNDECIDED, None
    try:
        return grashof, _shape(driven[0]) if grashof == "change-point" else None
    except UndecidedError:
        return grashof, UNDECIDED


def _grashof(first: DrivenFourBar, second: DrivenFourBar) -> str:
    types = first.loop.types
    if first.has(End.CHANGE):
        return "change-point"
    if types == ("PR", "PR"):
        return "translation" if first.has(End.OPEN) else "double-slider"
    if first.stuck:
        return "translation" if types == ("RP", "RP") else "rigid"
    cranks = first.full_turn + second.full_turn
    if "PR" in types:
        return "crank-slider" if cranks else "rocker-slider"
    if cranks:
        return "double-crank" if cranks == 2 else "crank-rocker"
    return "triple-rocker" if types == ("RR", "RR") and first.has(End.PASS) else "double-rocker"


def _shape(driven: DrivenFourBar) -> str | None:
    loop = driven.loop
    if loop.types != ("RR", "RR"):
        return None
    links = squared_lengths(loop.driver, loop.follower)
    a, b, c, d = (links[name][0] for name in ("first", "coupler", "second", "ground"))
    if driven.forced.translates or vanish([a - c, b - d]):
        return "parallelogram" if sign(a - b) else "rhombus"
    kite = driven.forced.driver_at_rest or driven.forced.follower_at_rest
    return "kite" if kite or vanish([a - b, c - d]) or vanish([a - d, b - c]) else None
