"""Figures of six-bars."""

from matplotlib.figure import Figure

from algsynth.geometry.poses import Poses
from algsynth.kinds.sixbar.defects import main_circuit, working_route
from algsynth.kinds.sixbar.result import Sixbar, SixbarResult
from algsynth.kinds.sixbar.topology import JOINTS, LINKS
from algsynth.reports.figures.canvas import panels
from algsynth.reports.figures.mechanism import (
    MOST_SCENES,
    draw_labelled,
    draw_unmet,
    mechanism_scene,
)
from algsynth.reports.scene import Scene

_STEP = 0.05
_MOST_FRAMES = 140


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


def _scene(result: SixbarResult, number: int, mechanism: Sixbar) -> Scene:
    """The travel through the poses; with a defect, the whole motion through the first."""
    linkage, driver = mechanism.linkage, mechanism.drive.joint
    circuit = main_circuit(linkage, _STEP)
    working = None if mechanism.defect else working_route(linkage, circuit, JOINTS.index(driver))
    route = working or list(range(len(circuit.points)))
    stride = -(-len(route) // _MOST_FRAMES)
    route = [p for k, p in enumerate(route) if k % stride == 0 or p in circuit.stops.values()]
    frames = [linkage.displacements(circuit.points[index]) for index in route]
    moved = {
        name: Poses.stacked(frame[link] for frame in frames) for link, name in enumerate(LINKS)
    }
    verdict = f"{mechanism.defect} defect" if mechanism.defect else f"driven at {driver}"
    stops = {pose: route.index(point) for pose, point in circuit.stops.items()}
    title = f"{number}. {mechanism.topology}, {mechanism.elbow} elbow: {verdict}"
    return mechanism_scene(title, mechanism, result.task.poses, moved, stops)
