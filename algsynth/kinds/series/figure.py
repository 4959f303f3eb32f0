"""Figures of two four-bars in series."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from algsynth.exact.numbers import read_number
from algsynth.kinds.series.result import Series, SeriesResult, spelt
from algsynth.kinds.series.task import DRIVERS
from algsynth.reports.figures.canvas import COLOURS, panels
from algsynth.reports.figures.mechanism import (
    MOST_SCENES,
    draw_labelled,
    draw_unmet,
    mechanism_scene,
)
from algsynth.reports.scene import Scene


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
    axes.plot(range(1, len(values) + 1), values, "o-", markersize=4, label=names)
    axes.set_title(title, fontsize=9)
    axes.set_xlabel("pose", fontsize=8)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.legend(fontsize=8)


def scenes(result: SeriesResult) -> list[Scene]:
    best = result.mechanisms[:MOST_SCENES]
    return [_scene(result, number, mechanism) for number, mechanism in enumerate(best, 1)]


def _scene(result: SeriesResult, number: int, mechanism: Series) -> Scene:
    verdict = f", {mechanism.defect} defect" if mechanism.defect else ""
    if not mechanism.defect and any(stage.drive.poor for stage in mechanism.stages):
        verdict = ", poor"
    order = f"Moves {spelt(mechanism.moves)}" if len(mechanism.moves) <= 20 else "Mechanism"
    tracked = result.task.track or [tuple(map(read_number, p)) for p in result.track or [(0, 0)]]
    points = {f"point {n}": (x, y) for n, (x, y) in enumerate(tracked, 1)}
    title = f"{number}. {order}{verdict}"
    return mechanism_scene(title, mechanism.mechanism.tracing(points), result.task.poses)
