"""Puts two judged four-bars together as one mechanism."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from algsynth.analysis.drive import severity
from algsynth.analysis.mechanism import GROUND, TRACER, Mechanism, Movement
from algsynth.analysis.parts import Joint, Link, attached
from algsynth.analysis.record import geometry
from algsynth.analysis.transmission import per_radian
from algsynth.exact.estimates import angle, estimate
from algsynth.exact.real import ZERO
from algsynth.geometry.pose import Pose
from algsynth.geometry.poses import Poses
from algsynth.kinds.series.decomposition import STAGES, own_poses, places
from algsynth.kinds.series.result import TOPOLOGY, Series, Setting, Stage, StageTask
from algsynth.kinds.series.task import DRIVERS, PIVOTS, Moves

_CARRIERS = (GROUND, "coupler", "body")
_FRAMES = 120


def in_unit(pose: Pose, angle_unit: str) -> tuple[float, float, float]:
    x, y = float(estimate(pose.x)), float(estimate(pose.y))
    return x + 0.0, y + 0.0, angle(pose.sin, pose.cos) * per_radian(angle_unit) + 0.0


def stage_task(motion: Sequence[Pose], moves: Moves, stage: int, angle_unit: str) -> StageTask:
    """`motion` is the stage's part of the decomposition, at every pose."""
    own, back = own_poses(moves, stage), motion[0].inverse()
    later = (in_unit(motion[index] @ back, angle_unit) for index in own[1:])
    return StageTask(own, [(0.0, 0.0, 0.0), *later])


class _Mounted(NamedTuple):
    """A stage's two side links and four joints. Every mechanism that has the stage shares them."""

    stage: Stage
    links: dict[str, Link]
    joints: dict[str, Joint]


def assemble(
    choices: Sequence[Sequence[Stage]],
    moves: Moves,
    coupler: Sequence[Pose],
    body: Sequence[Pose],
    digits: int | None = None,
) -> list[Series]:
    """Each first stage with each second, given the two moving frames on the ground at each pose."""
    if not all(choices):
        return []
    carriers = Link.at_rest(len(body)), Link(coupler), Link(body)
    mounted = [[_mounted(s, stage, carriers) for stage in choices[s]] for s in STAGES]
    return [_series(first, second, moves, digits) for first, second in product(*mounted)]


def _mounted(index: int, stage: Stage, carriers: Sequence[Link]) -> _Mounted:
    below, above = carriers[index : index + 2]
    (driver, own), (follower, other) = (attached(dyad, below, above) for dyad in stage.dyads)
    links = {
        _CARRIERS[index]: below,
        f"driver{index + 1}": driver,
        f"follower{index + 1}": follower,
        _CARRIERS[index + 1]: above,
    }
    return _Mounted(stage, links, dict(zip(PIVOTS[index], (*own, *other), strict=True)))


def _series(first: _Mounted, second: _Mounted, moves: Moves, digits: int | None) -> Series:
    stages, drivers = (first.stage, second.stage), tuple(own[0] for own in PIVOTS)
    mechanism = Mechanism(
        first.links | second.links,
        first.joints | second.joints,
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
