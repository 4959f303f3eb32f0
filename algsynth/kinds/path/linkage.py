"""A four-bar of a path task as results show it, with its proved verdicts."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import NamedTuple, Self

from algsynth.analysis.drive import Drive, severity
from algsynth.analysis.fourbar.proved import DyadDrive, FourBar, four_bar
from algsynth.analysis.record import MechanismRecord, geometry
from algsynth.analysis.transmission import clearance
from algsynth.exact.context import DEFAULT_BUDGET
from algsynth.exact.estimates import vanish
from algsynth.exact.real import ONE, ZERO
from algsynth.geometry.dyad import ExactDyad, ExactPR, ExactRP
from algsynth.geometry.plane import minus
from algsynth.geometry.pose import Point, Pose
from algsynth.kinds.path.task import PathTask
from algsynth.model.limits import Limits

_TOPOLOGIES = {"RRRR": "four-bar", "RRRP": "slider-crank", "RRPR": "inverted slider-crank"}

LINKS = (("A0", "A"), ("A", "B"), ("B0", "B"), ("A0", "B0"))


class Assembled(NamedTuple):
    """Two exact dyads and the coupler's pose at each point. The coupler's origin is P."""

    first: ExactDyad
    second: ExactDyad
    poses: Sequence[Pose]

    def first_joints(self) -> dict[str, Point]:
        """Those of A0, A, B and B0 that are pins, at the first point."""
        joints = {}
        for name, dyad in (("A", self.first), ("B", self.second)):
            if not isinstance(dyad, ExactPR):
                joints[f"{name}0"] = dyad.fixed
            if not isinstance(dyad, ExactRP):
                joints[name] = self.poses[0].to_ground(dyad.moving)
        return joints

    def short_link(self) -> str | None:
        """The two pins of a link that has no length, if there is one."""
        at = self.first_joints()
        links = ((p, q) for p, q in LINKS if {p, q} <= at.keys())
        return next((f"{p} and {q}" for p, q in links if vanish(minus(at[p], at[q]))), None)


def coupler_poses(task: PathTask, turns: Iterable[Point]) -> list[Pose]:
    """With its origin at each point, from its turn to each point after the first."""
    headings = [(ONE, ZERO), *turns]
    return [Pose(*point, *turn) for point, turn in zip(task.points, headings, strict=True)]


class Judging(NamedTuple):
    """What a job asks of each linkage."""

    task: PathTask
    limits: Limits
    digits: int | None = None
    budget: int = DEFAULT_BUDGET


@dataclass(frozen=True, kw_only=True)
class PathLinkage(MechanismRecord):
    """`drives` has the verdicts with A0 and with B0 driving, and `defect` is that of `driver`.

    `lengths` has those of "first" and "second" (the links at A0 and B0), "ground" and "coupler".
    """

    driver: str
    grashof: str
    lengths: dict[str, float | str]
    drives: list[Drive]
    triple: int | None = None
    """Through nine points: cognates, which trace one curve, share this number."""
    fourbar: FourBar = field(repr=False, compare=False)
    ways: tuple[Assembled, ...] = field(repr=False, compare=False)
    """The one that is shown, then any others by which it meets the points."""

    @classmethod
    def judged(
        cls,
        assembled: Assembled,
        judging: Judging,
        *,
        crank_drives: bool = False,
        triple: int | None = None,
        **more: object,
    ) -> Self | None:
        """None if the dyads are no mechanism. A0 drives a timed task, or if `crank_drives`.

        `more` are the fields of a subclass.
        """
        task, limits, digits, budget = judging
        first, second, poses = assembled
        route = [*poses, poses[0]] if task.closed else poses
        fourbar = four_bar(first, second, route, angle_unit=task.angle_unit, budget=budget)
        if fourbar is None:
            return None
        if task.closed:
            drives = [_without_return(drive, len(poses)) for drive in fourbar.drives]
            fourbar = replace(fourbar, drives=drives)
        allowed = fourbar.drives[:1] if crank_drives or task.rotations else fourbar.drives
        kept = {
            drive.dyad: not limits.restricts or limits.admits(limits.qualities(fourbar, drive))
            for drive in allowed
        }
        best = min(allowed, key=lambda d: _rank(d, kept[d.dyad], task.angle_unit))
        mechanism = fourbar.driven_by(best.dyad)
        if task.closed:
            at_points = replace(fourbar, poses=tuple(poses)).driven_by(best.dyad)
            mechanism = replace(at_points, closed_form=mechanism.closed_form)
        record = cls(
            **geometry(mechanism, digits, tracers=True),
            topology=_TOPOLOGIES.get(fourbar.type, fourbar.type),
            defect=best.defect,
            driver=best.joint,
            grashof=fourbar.grashof,
            lengths=fourbar.lengths,
            drives=list(map(_by_joint, fourbar.drives)),
            within_limits=kept[best.dyad] if limits.restricts else None,
            triple=triple,
            fourbar=fourbar,
            ways=(assembled,),
            **more,
        )
        return replace(
            record,
            link_ratio=fourbar.link_ratio or record.link_ratio,
            links={_as_body(link): held for link, held in record.links.items()},
            slides={k: replace(s, guide=_as_body(s.guide)) for k, s in record.slides.items()},
        )

    @property
    def drive(self) -> Drive:
        return next(drive for drive in self.drives if drive.joint == self.driver)

    @property
    def worst_transmission(self) -> float:
        """How near it comes to a dead centre, in the task's unit; 0 if it has a defect."""
        return self.fourbar.worst_transmission(self.drive)

    @property
    def serves(self) -> bool:
        """It is proved free of defects, and keeps any limits."""
        return self.defect is None and self.within_limits is not False

    def rank(self) -> tuple[float, ...]:
        """A sort key that puts the best first."""
        kept = self.within_limits is not False
        return *_rank(self.drive, kept, self.fourbar.angle_unit), self.link_ratio


def _as_body(link: str) -> str:
    """Results of every kind call the guided link "body"."""
    return "body" if link == "coupler" else link


def _rank(drive: Drive, kept: bool, angle_unit: str) -> tuple[float, ...]:
    return severity(drive.defect), not kept, -clearance(drive.transmission_angle, angle_unit)


def _by_joint(drive: DyadDrive) -> Drive:
    return Drive(**{part.name: getattr(drive, part.name) for part in fields(Drive)})


def _without_return(drive: DyadDrive, count: int) -> DyadDrive:
    """A closed path is judged with its first point again at the end, which results do not list."""
    return replace(
        drive,
        poses_at_fault=sorted({index % count for index in drive.poses_at_fault}),
        dead_centres=[index for index in drive.dead_centres if index < count],
        inputs=drive.inputs and drive.inputs[:count],
    )
