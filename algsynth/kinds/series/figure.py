"""Figures of two four-bars in series."""

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from algsynth.geometry.poses import Poses
from algsynth.kinds.series.decomposition import STAGES, exact_start, places
from algsynth.kinds.series.result import Series, SeriesResult, Stage, spelt
from algsynth.kinds.series.task import DRIVERS
from algsynth.reports.figures.canvas import COLOURS, panels
from algsynth.reports.figures.mechanism import (
    MOST_SCENES,
    draw_labelled,
    draw_unmet,
    mechanism_scene,
)
from algsynth.reports.scene import Scene

_FRAMES = 120


def draw(result: SeriesResult) -> Figure:
    """The best mechanism at the first and the last pose, its drive schedule and its errors."""
    if not result.mechanisms:
        return draw_unmet(result.task.poses, result.task.title)
    best = result.mechanisms[0]
    scene = _scene(result, 1, best)
    figure, axes = panels(4 if best.errors else 3, result.task.title)
    for panel, frame in zip(axes, (0, scene.frames - 1), strict=False):
        draw_labelled(panel, scene, frame)
        panel.set_title(f"{scene.title}, at {scene.stops[frame]}", fontsize=9, wrap=True)
    inputs = np.array([setting.inputs for setting in best.schedule], dtype=float)
    names = [f"{name} driver" for name in DRIVERS]
    _chart(axes[2], f"Drive schedule (angles in {result.task.angle_unit})", inputs, names)
    if best.errors:
        names = [f"({x:.4g}, {y:.4g})" for x, y in result.track or ()]
        _chart(axes[3], "Error at the tracked points", np.array(best.errors), names)
    return figure


def _chart(axes: Axes, title: str, values: np.ndarray, names: list[str]) -> None:
    axes.set_prop_cycle(color=COLOURS)
    axes.plot(
        range(1, len(values) + 1),
        values,
        "o-",
        markersize=4,
        label=names,
    )
    axes.set_title(title, fontsize=9)
    axes.set_xlabel("pose", fontsize=8)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.legend(fontsize=8)


def scenes(result: SeriesResult) -> list[Scene]:
    best = result.mechanisms[:MOST_SCENES]
    return [_scene(result, number, mechanism) for number, mechanism in enumerate(best, 1)]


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


def _scene(result: SeriesResult, number: int, mechanism: Series) -> Scene:
    task, moves = result.task, tuple(map(DRIVERS.index, mechanism.moves))
    steps = max(2, _FRAMES // max(1, len(moves)))
    frames = tuple(stage for stage in moves for _ in range(steps))
    lower, upper = (_travel(mechanism.stages[s], steps)[places(frames, s)] for s in STAGES)
    moved = {
        "ground": Poses.from_table(np.zeros((len(frames) + 1, 3))),
        "coupler": lower @ Poses.of(exact_start(task)[0]).inverse(),
        "body": lower @ upper @ Poses.of(task.poses[0]).inverse(),
    }
    verdict = f", {mechanism.defect} defect" if mechanism.defect else ""
    if not mechanism.defect and any(stage.drive.poor for stage in mechanism.stages):
        verdict = ", poor"
    order = f"Moves {spelt(mechanism.moves)}" if len(moves) <= 20 else "Mechanism"
    tracked = [complex(*map(float, point)) for point in result.track or task.track] or [0]
    stops = {pose: pose * steps for pose in range(len(task.poses))}
    title = f"{number}. {order}{verdict}"
    return mechanism_scene(title, mechanism, task.poses, moved, stops, tracked)
