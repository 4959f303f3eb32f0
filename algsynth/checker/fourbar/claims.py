"""Tests of what is said of a four-bar's class and of its drives. They can only refute."""

import math
from collections.abc import Sequence

from algsynth.aliases import Json
from algsynth.checker.arithmetic.number import Number, any_nonzero, dot, exact
from algsynth.checker.arithmetic.vectors import TURN, minus
from algsynth.checker.estimates import (
    ANGLE_SLACK,
    Span,
    middle,
    read_angles,
    read_floats,
    require_sharp,
    require_within,
    span,
    within,
)
from algsynth.checker.findings import Screen, decided, entry, indices, require, require_said
from algsynth.checker.fourbar.drive import Drive
from algsynth.checker.fourbar.order import Traversal
from algsynth.checker.fourbar.track import CHANGE, FREE, OPEN
from algsynth.checker.ledger import unrecorded
from algsynth.checker.printed import read_float
from algsynth.errors import UndecidedError

_POOR = math.pi / 6
"""How near to a dead centre a drive may come before it is poor."""
_LARGEST_INPUT = 1e300
"""A slider's place beyond this may be too large for a float, and be left out."""
_TRAVEL_KEYS = ("input_range", "transmission_angle", "poor")


def grashof(first: Drive, second: Drive) -> str:
    """The class of a four-bar, from its two drives."""
    types = [dyad.type for dyad in first.dyads]
    if first.track.has(CHANGE):
        return "change-point"
    if types == ["PR", "PR"]:
        return "translation" if first.track.has(OPEN) else "double-slider"
    if first.stuck:
        return "translation" if types == ["RP", "RP"] else "rigid"
    cranks = first.full_turn + second.full_turn
    if "PR" in types:
        return "crank-slider" if cranks else "rocker-slider"
    return class_by_cranks(cranks, is_triple=types == ["RR", "RR"] and first.track.has(FREE))


def class_by_cranks(cranks: int, *, is_triple: bool) -> str:
    """`is_triple` says whether a rocker passes the line of the ground link."""
    rockers = "triple-rocker" if is_triple else "double-rocker"
    return (rockers, "crank-rocker", "double-crank")[cranks]


def shape(drive: Drive) -> str | None:
    own, other = (dyad.dimensions for dyad in drive.dyads)
    if "line" in own or "line" in other or not drive.track.has(CHANGE):
        return None
    links = own["length"], minus(own["moving"], other["moving"])
    a, b, c, d = (
        dot(link, link) for link in (*links, other["length"], minus(own["fixed"], other["fixed"]))
    )
    if not any_nonzero([a - c, b - d]):
        return "parallelogram" if a - b else "rhombus"
    return None if any_nonzero([a - b, c - d]) and any_nonzero([a - d, b - c]) else "kite"


def screen_drive(screen: Screen, saved: Json, drive: Drive, unit: Number) -> None:
    """Each key is tested apart, so that one which is beyond the checker holds back no other."""
    if unrecorded(saved).get("defect") == "undecided":
        return
    screen(lambda: require_said(saved, "full_turn", drive.full_turn))
    screen(screen_dead_centres, saved, drive)
    screen(lambda: require_said(saved, "defect", drive.defect))
    screen(screen_poses_at_fault, saved, drive)
    figures = _Figures(saved, drive, unit)
    screen(figures.inputs)
    screen(figures.limits)
    screen(screen_travel, saved, drive, unit)


def screen_dead_centres(saved: Json, drive: Traversal) -> None:
    true = [n for n, assembly in enumerate(drive.assemblies) if not assembly]
    said = indices(saved, "dead_centres", len(drive.assemblies))
    require(said == true, "its dead_centres are not the poses that are at one")


def screen_poses_at_fault(saved: Json, drive: Traversal) -> None:
    said = indices(saved, "poses_at_fault", len(drive.assemblies))
    if drive.defect is None:
        require(not said, "no pose is at fault")
    elif drive.defect == "order":
        require(drive.senses(set(said)), "without its poses_at_fault, the rest are out of order")
        require(not drive.fewer_would_do(len(said)), "its poses_at_fault are not the fewest")
    else:
        fewest = drive.apart(drive.defect)
        require(said in fewest, "its poses_at_fault are not the fewest that stand apart")


def screen_travel(saved: Json, drive: Drive, unit: Number) -> None:
    if decided(unrecorded(saved), "defect") is not None:
        for key in _TRAVEL_KEYS:
            require(saved.get(key) is None, f"with a defect it can have no {key}")
    elif drive.defect is None:
        screen_transmission(saved, list(map(drive.transmission, drive.travels())), unit)


def screen_transmission(saved: Json, options: Sequence[Sequence[Span]], unit: Number) -> None:
    """`options` has the least and greatest angle for each way in which it may be driven."""
    said = read_angles(saved, "transmission_angle", 2, unit)
    true = next((each for each in options if within(said, each, ANGLE_SLACK)), options[0])
    require(within(said, true, ANGLE_SLACK), "its transmission_angle is not right")
    margin = min(said[0], math.pi - said[1]) - _POOR
    # The solver allows 1e-9 radians, so that exactly 30 degrees is not poor.
    if "poor" in saved and abs(margin + 1e-9) > 1e-12:
        require_said(saved, "poor", margin < -1e-9)
    require_sharp(true, ANGLE_SLACK)


class _Figures:
    """The inputs of a drive: angles in the task's unit, or a slider's places."""

    def __init__(self, saved: Json, drive: Drive, unit: Number) -> None:
        self.saved, self.drive, self.unit = saved, drive, unit

    def _radians(self, values: Sequence[float]) -> list[float]:
        scale = middle(self.unit) if self.drive.track.turns else 1.0
        return [value * scale for value in values]

    def _slack(self, inputs: Sequence[Number]) -> float:
        if self.drive.track.turns:
            return ANGLE_SLACK
        size = max(abs(bound) for x in inputs for bound in span(x, 0))
        if not size < _LARGEST_INPUT:
            raise UndecidedError
        return 1e-12 * size + 1e-300

    def _near(self, true: Number, said: float) -> Number:
        """The same input, with the whole turns that bring it nearest to what is said."""
        if not self.drive.track.turns:
            return true
        return true + exact(round((said - middle(true)) / math.tau)) * TURN

    def _from_first(self, places: Sequence[Number]) -> list[Number]:
        """As inputs, of which the first is the first pose's."""
        start = self.drive.track.origin + places[0]
        if self.drive.track.turns:
            said = read_floats(unrecorded(self.saved), "inputs", len(self.drive.poses))
            start = self._near(start, self._radians(said[:1])[0])
        return [start + (place - places[0]) for place in places]

    def inputs(self) -> None:
        saved, drive, track = self.saved, self.drive, self.drive.track
        true = [track.origin + track.place(pose) for pose in drive.poses]
        slack = self._slack(true)
        typed = read_floats(saved, "inputs", len(true))
        said = self._radians(typed)
        usable = unrecorded(saved).get("defect") is None
        if track.turns:
            turned = [said[0], *(x - said[0] for x in said if not usable)]
            require(max(map(abs, turned)) < math.pi + slack, "its inputs are a whole turn out")
        spans = [span(self._near(x, near), slack) for x, near in zip(true, said, strict=True)]
        require(within(said, spans, slack), "its inputs are not the driver's at the poses")
        if usable:
            ends = read_floats(saved, "input_range", 2)
            require(ends == [typed[0], typed[-1]], "its input_range is not that of its inputs")
        if usable and track.turns and drive.defect is None:
            ways = (list(map(span, self._from_first(places))) for places in drive.travels())
            follows = any(within(said, way, slack) for way in ways)
            require(follows, "its inputs do not follow the travel")
        require_sharp(spans, slack)

    def limits(self) -> None:
        if self.drive.full_turn:
            require(self.saved.get("input_limits") is None, "a full turn has no input_limits")
            return
        first, *ends = self.drive.reach()
        true = self._from_first([first, *(end for end in ends if end is not None)])
        slack = self._slack(true)
        listed = list(entry(self.saved, "input_limits", list))
        absent = [limit is None for limit in listed]
        require(absent == [end is None for end in ends], "its input_limits are not right")
        said = self._radians([read_float(limit) for limit in listed if limit is not None])
        require_within(said, [span(x, slack) for x in true[1:]], slack, "its input_limits are")
