"""Figures of six-bars."""

from matplotlib.figure import Figure

from algsynth.kinds.sixbar.result import Sixbar, SixbarResult
from algsynth.reports.figures.canvas import panels
from algsynth.reports.figures.mechanism import (
    MOST_SCENES,
    draw_labelled,
    draw_unmet,
    mechanism_scene,
)
from algsynth.reports.scene import Scene


def draw(result: SixbarResult) -> Figure:
    found = scenes(result)
    if not found:
        return draw_unmet(result.task.poses, result.task.title)
    figure, axes = panels(len(found), result.task.title)
    for panel, scene in zip(axes, found, strict=True):
        draw_labelled(panel, scene)
    return figure


def scenes(result: SixbarResult) -> list[Scene]:
    best = result.shown[:MOST_SCENES]
    return [_scene(result, number, mechanism) for number, mechanism in enumerate(best, 1)]


def _scene(result: SixbarResult, number: int, sixbar: Sixbar) -> Scene:
    verdict = f"{sixbar.defect} defect" if sixbar.defect else f"driven at {sixbar.drive.joint}"
    title = f"{number}. {sixbar.topology}, {sixbar.elbow} elbow: {verdict}"
    return mechanism_scene(title, sixbar.mechanism, result.task.poses)
