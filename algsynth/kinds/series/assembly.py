"""Puts two judged four-bars together as one mechanism."""

from collections.abc import Sequence
from typing import Any

from algsynth.analysis.fourbar import FourBar, per_radian
from algsynth.analysis.mechanism import Places, Slide, link_ratio, severity
from algsynth.exact.estimates import angle, estimate
from algsynth.exact.real import ONE, ZERO
from algsynth.exact.rounding import rounded
from algsynth.geometry.dyad import ExactPR, ExactRP, unit_line
from algsynth.geometry.pose import Pose
from algsynth.kinds.series.decomposition import STAGES, own_poses, places
from algsynth.kinds.series.result import TOPOLOGY, Series, Setting, Stage, StageTask
from algsynth.kinds.series.task import DRIVERS, PIVOTS, Moves

LINKS = {
    "ground": ("A0", "B0"),
    "driver1": ("A0", "A"),
    "follower1": ("B0", "B"),
    "coupler": ("A", "B", "C0", "D0"),
    "driver2": ("C0", "C"),
    "follower2": ("D0", "D"),
    "body": ("C", "D"),
}
_CARRIERS = ("ground", "coupler", "body")
_GROUND = Pose(ZERO, ZERO, ONE, ZERO)

Frames = tuple[Sequence[Pose], Sequence[Pose]]
"""The intermediate frame and the body, both on the ground, at every pose."""


def in_unit(pose: Pose, angle_unit: str) -> tuple[float, float, float]:
    x, y = float(estimate(pose.x)), float(estimate(pose.y))
    return x + 0.0, y + 0.0, angle(pose.sin, pose.cos) * per_radian(angle_unit) + 0.0


def stage_task(
    motion: Sequence[Pose], moves: Moves, stage: int, angle_unit: str, **counts: Any
) -> StageTask:
    """`motion` is the stage's part of the decomposition, at every pose."""
    own, back = own_poses(moves, stage), motion[0].inverse()
    later = (in_unit(motion[index] @ back, angle_unit) for index in own[1:])
    return StageTask(own, [(0.0, 0.0, 0.0), *later], **counts)


def build_stage(
    stage: int, fourbar: FourBar, frames: Frames, driver: int | None, digits: int | None = None
) -> Stage:
    """`driver` is 0 or 1 for the four-bar's first or second dyad; None picks the better."""
    if driver is None:
        best = (fourbar.usable or sorted(fourbar.drives, key=lambda d: severity(d.defect)))[0]
        driver = fourbar.drives.index(best)
    drive, way = fourbar.drives[driver], -1 if driver else 1
    carriers = (frames[0], frames[1]) if stage else ([_GROUND] * len(frames[0]), frames[0])
    joints: dict[str, Places] = {}
    slides: dict[str, Slide] = {}
    pivots = {}
    for index, name in enumerate(PIVOTS[stage]):
        dyad, end = fourbar.exact_dyads[::way][index // 2], index % 2
        if isinstance(dyad, ExactRP if end else ExactPR):
            a, b, _ = unit_line(dyad.line)
            along = (Pose(ZERO, ZERO, f.cos, f.sin).to_ground((b, -a)) for f in carriers[end])
            block = f"{('driver', 'follower')[index // 2]}{stage + 1}"
            slides[name] = Slide(
                block, _CARRIERS[stage + end], [(float(x), float(y)) for x, y in along]
            )
            continue
        point = getattr(dyad, "moving" if end else "fixed")
        path = (frame.to_ground(point) for frame in carriers[end])
        joints[name] = [(rounded(x, digits), rounded(y, digits)) for x, y in path]
        x, y = fourbar.poses[0].to_ground(point) if end else point
        pivots[name] = float(x), float(y)
    own, other = ("first", "second")[::way]
    names = {"driver": own, "coupler": "coupler", "follower": other, "base": "ground"}
    return Stage(
        type=fourbar.type[::way],
        grashof=fourbar.grashof,
        defect=drive.defect,
        lengths={new: fourbar.lengths[old] for new, old in names.items() if old in fourbar.lengths},
        link_ratio=fourbar.link_ratio,
        transmission_angle=drive.transmission_angle,
        poor=drive.poor,
        pivots=pivots,
        fourbar=fourbar,
        drive=drive,
        joints=joints,
        slides=slides,
    )


def build_series(stages: tuple[Stage, Stage], moves: Moves, **more: Any) -> Series:
    joints = stages[0].joints | stages[1].joints
    links = {link: [name for name in held if name in joints] for link, held in LINKS.items()}
    inputs = [
        [given[k] if (given := stages[s].drive.inputs) else None for k in places(moves, s)]
        for s in STAGES
    ]
    names = [DRIVERS[stage] for stage in moves]
    return Series(
        topology=TOPOLOGY,
        defect=max((stage.defect for stage in stages), key=severity),
        link_ratio=link_ratio(joints, links),
        joints=joints,
        links=links,
        slides=stages[0].slides | stages[1].slides,
        moves=names,
        stages=stages,
        schedule=[
            Setting(pose, driver, (inputs[0][pose], inputs[1][pose]))
            for pose, driver in enumerate([None, *names])
        ],
        **more,
    )
