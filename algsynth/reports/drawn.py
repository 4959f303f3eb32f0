"""Chooses a mechanism for other programs to read, and places a four-bar at its first pose."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from algsynth.analysis.drive import Drive
from algsynth.analysis.fourbar.proved import DyadDrive, FourBar, four_bar
from algsynth.analysis.fourbar.two_dyads import two_dyads
from algsynth.analysis.mechanism import GROUND, Mechanism
from algsynth.analysis.transmission import poor_remark
from algsynth.errors import InputError
from algsynth.exact.rounding import Rounded
from algsynth.geometry.dyad import Dyad, round_dyad
from algsynth.geometry.pose import Pose


@dataclass(frozen=True)
class DrawnDyad:
    """One dyad in ground coordinates. A slide runs in the direction `along`."""

    dyad: Dyad
    fixed: complex
    moving: complex
    along: complex

    @property
    def type(self) -> str:
        return self.dyad.type


class RockerRange(NamedTuple):
    """A rocker's angles, in radians from the first pose."""

    dead_centres: tuple[float, float]
    needed: tuple[float, float]
    """The least and greatest that the poses call for."""


@dataclass(frozen=True)
class Drawn:
    """`sides[0]` drives. `tracer` is the body's origin."""

    sides: list[DrawnDyad]
    tracer: complex
    title: str
    turn: int = 1
    """The sense in which a crank must turn to meet the poses in order."""
    rocker_range: RockerRange | None = None
    """None if the crank turns fully."""


def place(dyads: Sequence[Dyad], pose: Pose) -> tuple[list[DrawnDyad], complex]:
    """The dyads at a pose, and the body's origin."""
    origin, turn = _complex((pose.x, pose.y)), _complex((pose.cos, pose.sin))

    def side(dyad: Dyad) -> DrawnDyad:
        along = 1j * _complex(dyad.line) * (turn if dyad.type == "RP" else 1)
        return DrawnDyad(dyad, _complex(dyad.fixed), origin + turn * _complex(dyad.moving), along)

    return list(map(side, dyads)), origin


def _complex(pair: Sequence[Rounded] | None) -> complex:
    return complex(float(pair[0]), float(pair[1])) if pair else 0j


class Choice(NamedTuple):
    """Which mechanism to export, and its driver. They count from 1, and None asks for the best."""

    number: int | None = None
    driver: int | None = None
    cranked: bool = False
    """Whether those that a crank can move come first, for a format that has no other driver."""


class Export(NamedTuple):
    mechanism: Mechanism
    name: str
    verdict: str


def chosen(ranked: Iterator[Mechanism], choice: Choice, angle_unit: str) -> Export:
    """One of a result's mechanisms. Its drivers are numbered as its joints on the ground are."""
    number = 1 if choice.number is None else choice.number
    first = list(islice(ranked, number if 0 < number < 2**31 else None))
    if not first:
        raise InputError("--export: the task has no mechanism to write; it must be a planar one")
    if not 1 <= number <= len(first):
        raise InputError(f"--fourbar: choose a number from 1 to {len(first)}")
    mechanism = first[-1]
    if choice.driver is not None:
        grounded = [name for name, links in mechanism.joined.items() if GROUND in links]
        if len(mechanism.drivers) > 1:
            raise InputError("--driver: this mechanism has several drivers, which are fixed")
        if not 1 <= choice.driver <= len(grounded):
            numbers = ", ".join(f"{n} ({name})" for n, name in enumerate(grounded, 1))
            raise InputError(f"--driver: choose one of {numbers}")
        mechanism = replace(mechanism, drivers=(grounded[choice.driver - 1],))
    drives = (drive for drive in mechanism.drives if drive.joint in mechanism.drivers)
    verdicts = (verdict(drive, f"at {drive.joint}", angle_unit) for drive in drives)
    name = "the best mechanism" if number == 1 else f"the mechanism of rank {number}"
    return Export(mechanism, name, " ".join(verdicts))


def verdict(drive: Drive, driver: str, angle_unit: str) -> str:
    defect = f"has the defect {drive.defect}" if drive.defect else "has no defect"
    remark = poor_remark(drive.transmission_angle, angle_unit)
    return f"Driven {driver}, it {defect}. {remark}".rstrip()


def drawn_four_bar(mechanism: Mechanism, title: str | None) -> Drawn | None:
    """None unless it is a body held by two dyads, one of which is driven from the ground."""
    if (held := two_dyads(mechanism)) is None:
        return None
    joints, grounded = mechanism.joints, [base for base, _ in held.joints]
    fourbar = four_bar(*held.dyads, mechanism.links[held.coupler], angle_unit="rad")
    if fourbar is None:
        return None
    drives = (
        d for d, name in zip(fourbar.drives, grounded, strict=True) if name in mechanism.drivers
    )
    tracers = (joints[name] for name in mechanism.held[held.coupler] if joints[name].is_tracer)
    drawn = _driven(fourbar, next(drives, fourbar.drive), title or "four-bar")
    return next((replace(drawn, tracer=tracer.rounded_path[0]) for tracer in tracers), drawn)


def _driven(fourbar: FourBar, drive: DyadDrive, title: str) -> Drawn:
    order = 1 if drive.dyad == fourbar.dyads[0] else -1
    dyads = [round_dyad(dyad) for dyad in fourbar.exact_dyads[::order]]
    return Drawn(
        *place(dyads, fourbar.poses[0]),
        title=title,
        turn=-1 if drive.input_range and drive.input_range[1] < drive.input_range[0] else 1,
        rocker_range=_rocker_range(drive),
    )


def _rocker_range(drive: Drive) -> RockerRange | None:
    lower, upper = drive.input_limits or (None, None)
    if not drive.inputs or lower is None or upper is None:
        return None
    needed = drive.inputs if drive.defect is None else drive.inputs[:1]
    low, high, least, greatest = (
        angle - drive.inputs[0] for angle in (lower, upper, min(needed), max(needed))
    )
    return RockerRange((low, high), (least, greatest))
