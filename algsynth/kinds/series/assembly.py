"""Puts two judged four-bars together as one mechanism."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from algsynth.analysis.drive import severity
from algsynth.analysis.fourbar.proved import FourBar
from algsynth.analysis.mechanism import GROUND, TRACER, Mechanism, Movement
from algsynth.analysis.parts import Joint, Link, attached
from algsynth.analysis.record import geometry
from algsynth.analysis.transmission import per_radian
from algsynth.exact.estimates import angle, estimate
from algsynth.exact.real import ZERO
from algsynth.geometry.dyad import parts
from algsynth.geometry.pose import Pose
from algsynth.geometry.poses import Poses
from algsynth.kinds.series.decomposition import STAGES, own_poses, places
from algsynth.kinds.series.result import TOPOLOGY, Series, Setting, Stage, StageTask
from algsynth.kinds.series.task import DRIVERS, PIVOTS, Moves

_CARRIERS = (GROUND, "coupler", "body")
_LINKS = (GROUND, "driver1", "follower1", "coupler", "driver2", "follower2", "body")
_FRAMES = 120


def carriers(coupler: Sequence[Pose], body: Sequence[Pose]) -> list[Link]:
    """The links that the two stages join, from their frames on the ground at every pose."""
    return [Link.at_rest(len(body)), Link(coupler), Link(body)]


def in_unit(pose: Pose, angle_unit: str) -> tuple[float, float, float]:
    x, y = float(estimate(pose.x)), float(estimate(pose.y))
    return x + 0.0, y + 0.0, angle(pose.sin, pose.cos) * per_radian(angle_unit) + 0.0


def stage_task(motion: Sequence[Pose], moves: Moves, stage: int, angle_unit: str) -> StageTask:
    """`motion` is the stage's part of the decomposition, at every pose."""
    own, back = own_poses(moves, stage), motion[0].inverse()
    later = (in_unit(motion[index] @ back, angle_unit) for index in own[1:])
    return StageTask(own, [(0.0, 0.0, 0.0), *later])


def build_stage(stage: int, fourbar: FourBar, carried: list[Link], driver: int | None) -> Stage:
    """`driver` is 0 or 1 for the four-bar's first or second dyad; None picks the better."""
    drive = fourbar.drive if driver is None else fourbar.drives[driver]
    way = 1 if drive is fourbar.drives[0] else -1
    links = dict(zip(_CARRIERS, carried, strict=True))
    joints: dict[str, Joint] = {}
    pivots = {}
    for side, dyad in enumerate(fourbar.exact_dyads[::way]):
        own_joints = PIVOTS[stage][2 * side : 2 * side + 2]
        link, ends = attached(dyad, carried[stage], carried[stage + 1])
        links[f"{('driver', 'follower')[side]}{stage + 1}"] = link
        joints |= zip(own_joints, ends, strict=True)
        for name, pivot in zip(own_joints, ("fixed", "moving"), strict=True):
            if point := parts(dyad).get(pivot):
                x, y = point
                x, y = fourbar.poses[0].to_ground((x, y)) if pivot == "moving" else (x, y)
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
        links=links,
    )


def build_series(stages: tuple[Stage, Stage], moves: Moves, digits: int | None = None) -> Series:
    links, drivers = stages[0].links | stages[1].links, tuple(own[0] for own in PIVOTS)
    mechanism = Mechanism(
        {name: links[name] for name in _LINKS},
        stages[0].joints | stages[1].joints,
        drivers,
        [replace(stage.drive, joint=joint) for stage, joint in zip(stages, drivers, strict=True)],
        "body",
        closed_form=partial(_movement, stages, moves),
    )
    inputs = [
        [given[k] if (given := stages[s].drive.inputs) else None for k in places(moves, s)]
        for s in STAGES
    ]
    names = [DRIVERS[stage] for stage in moves]
    return Series(
        **geometry(mechanism.tracing({TRACER: (ZERO, ZERO)}), digits),
        topology=TOPOLOGY,
        defect=max((stage.defect for stage in stages), key=severity),
        moves=names,
        stages=stages,
        schedule=[
            Setting(pose, driver, (inputs[0][pose], inputs[1][pose]))
            for pose, driver in enumerate([None, *names])
        ],
    )


def _movement(stages: tuple[Stage, Stage], moves: Moves) -> Movement:
    steps = max(2, _FRAMES // max(1, len(moves)))
    frames = tuple(stage for stage in moves for _ in range(steps))
    lower, upper = (_travel(stages[s], steps)[places(frames, s)] for s in STAGES)
    poses = Poses.from_table(np.zeros((len(frames) + 1, 3))), lower, lower @ upper
    moved = {name: own @ own[0].inverse() for name, own in zip(_CARRIERS, poses, strict=True)}
    return Movement(moved, {pose: pose * steps for pose in range(len(moves) + 1)})


def _travel(stage: Stage, steps: int) -> Poses:
    """A stage's poses, `steps` to each of its moves. With a defect it jumps from stop to stop."""
    stops = Poses.of(stage.fourbar.poses)
    count = len(stage.fourbar.poses) - 1
    rows = stops[np.arange(count * steps + 1) // steps].table
    if stage.defect is None and stage.drive.inputs and count:
        moves = (np.linspace(*ends, steps, endpoint=False) for ends in pairwise(stage.drive.inputs))
        found = stage.fourbar.linkage(stage.drive.dyad).at(np.concatenate(list(moves)))
        between = np.flatnonzero(found.assembled & (np.arange(count * steps) % steps > 0))
        rows[between] = found.body[between]
    return Poses.from_table(rows)
