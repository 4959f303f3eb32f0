"""Scenes and panels of any `Mechanism`."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from algsynth.analysis.mechanism import GROUND, Mechanism
from algsynth.geometry.pose import Pose
from algsynth.geometry.poses import Poses
from algsynth.numeric.arrays import xy
from algsynth.reports.figures.canvas import (
    Window,
    draw_poses,
    draw_scene,
    label,
    panels,
    pose_array,
)
from algsynth.reports.scene import Scene

MOST_SCENES = 6
_HALO = {"boxstyle": "round,pad=0.1", "fc": "white", "ec": "none", "alpha": 0.8}


def mechanism_scene(title: str, mechanism: Mechanism, poses: Sequence[Pose] = ()) -> Scene:
    """Its movement. `poses` are the targets of its body, which starts at the first of them."""
    moved, stops = mechanism.movement()
    joints = mechanism.joints
    links = {link: list(names) for link, names in mechanism.held.items()}
    paths = {p: moved[link](joints[p].rounded_path[0]) for link in links for p in links[link]}
    pins = [name for name in joints if name in paths and not joints[name].is_tracer]
    traced = tuple(name for name in paths if name not in pins)
    pivots = tuple(name for name in pins if name in links[GROUND])
    in_view = np.concatenate([paths[name] for name in traced or pins])
    margin = 0.08 * float(np.ptp(xy(in_view), axis=0).max())
    slides = []
    for name, (guide, block) in mechanism.slides.items():
        held, along = mechanism.held[block], joints[name].rounded_path[0]
        path = paths[name] = paths[held[0]] if held else moved[block](in_view[0])
        on_guide = moved[guide].inverse()(path)
        travel = ((on_guide - on_guide[0]) / along).real
        ends = f"{name} start", f"{name} end"
        for end, reach in zip(ends, (travel.min() - margin, travel.max() + margin), strict=True):
            paths[end] = moved[guide](on_guide[0] + reach * along)
        links[guide] += ends
        slides.append((name, *ends))
    body = None
    if mechanism.body and poses:
        body = (moved[mechanism.body] @ Poses.of(poses[0])).table
        body[:, 2] = np.unwrap(body[:, 2])
    return Scene(
        title,
        {name: xy(path) for name, path in paths.items()},
        [tuple(names) for link, names in links.items() if link != GROUND and len(names) > 1],
        pivots=pivots,
        joints=tuple(name for name in pins if name not in pivots),
        slides=slides,
        traced=traced,
        body=body,
        targets=Poses.of(poses).table if poses else None,
        stops={frame: f"pose {pose + 1}" for pose, frame in sorted(stops.items())},
    )


def draw_labelled(axes: Axes, scene: Scene, frame: int | None = None) -> None:
    """The scene at a frame, by default that of its first stop, with its joints named."""
    frame = min(scene.stops, default=0) if frame is None else frame
    window = draw_scene(axes, scene, frame)
    for name in (*scene.pivots, *scene.joints):
        if window.holds(place := scene.points[name][frame]):
            label(
                axes, place + 0.045 * window.half, name, ha="left", fontstyle="italic", bbox=_HALO
            )


def draw_unmet(poses: Sequence[Pose], title: str | None) -> Figure:
    """The poses alone, for a result without a mechanism."""
    figure, (axes,) = panels(1, title)
    rows = pose_array(poses)
    window = Window.around(rows[:, :2])
    window.apply(axes)
    axes.set_title("No mechanism was found for these poses", fontsize=9)
    draw_poses(axes, rows, window)
    return figure
