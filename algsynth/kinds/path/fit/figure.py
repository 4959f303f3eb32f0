"""Figures of fitted path generators."""

from dataclasses import replace

from matplotlib.figure import Figure

from algsynth.exact.rounding import printed, rounded_up
from algsynth.kinds.path.figure import draw_scenes, linkage_scenes
from algsynth.kinds.path.fit.result import PathFit
from algsynth.reports.scene import Scene


def draw(result: PathFit) -> Figure:
    return draw_scenes(result.task, scenes(result))


def scenes(result: PathFit) -> list[Scene]:
    remarks = [f"error {printed(rounded_up(each.error), 3)}" for each in result.mechanisms]
    remarks += ["cognate of 1"] * len(result.cognates)
    found = zip(linkage_scenes(result.task, result.shown), remarks, strict=False)
    return [replace(scene, title=f"{scene.title}, {remark}") for scene, remark in found]
