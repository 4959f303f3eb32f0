"""Figures of path generators."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from algsynth.kinds.path.linkage import PathLinkage
from algsynth.kinds.path.result import PathResult
from algsynth.kinds.path.task import PathTask
from algsynth.numeric.arrays import Array
from algsynth.reports.figures.canvas import Window, draw_joint, draw_marks, panels
from algsynth.reports.figures.mechanism import MOST_SCENES, draw_labelled, mechanism_scene
from algsynth.reports.scene import Scene


def draw(result: PathResult) -> Figure:
    return draw_scenes(result.task, scenes(result))


def scenes(result: PathResult) -> list[Scene]:
    return linkage_scenes(result.task, result.shown)


def linkage_scenes(task: PathTask, linkages: Sequence[PathLinkage]) -> list[Scene]:
    return [_scene(task, number, each) for number, each in enumerate(linkages[:MOST_SCENES], 1)]


def draw_scenes(task: PathTask, found: Sequence[Scene]) -> Figure:
    figure, axes = panels(len(found) or 1, task.title)
    for panel, scene in zip(axes, found, strict=False):
        draw_labelled(panel, scene)
    if not found:
        window = Window.around(_points(task), np.array(task.pivots, float))
        window.apply(axes[0])
        axes[0].set_title("No linkage was found for these points", fontsize=9)
        for pivot in task.pivots:
            draw_joint(axes[0], np.array(pivot, float), window, grounded=True)
        draw_marks(axes[0], _points(task), window)
    return figure


def _points(task: PathTask) -> Array:
    return np.array(task.points, float)


def _scene(task: PathTask, number: int, linkage: PathLinkage) -> Scene:
    verdict = f"{linkage.defect} defect" if linkage.defect else f"driven at {linkage.driver}"
    scene = mechanism_scene(f"{number}. {linkage.grashof}: {verdict}", linkage.mechanism)
    stops = linkage.mechanism.movement().stops
    labels = {frame: f"point {index % len(task.points) + 1}" for index, frame in stops.items()}
    return replace(scene, stops=labels, marks=_points(task))
