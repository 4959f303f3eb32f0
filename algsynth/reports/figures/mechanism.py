"""Scenes and panels of a mechanism with named joints, from the displacements of its links."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from algsynth.analysis.mechanism import Mechanism, as_complex
from algsynth.geometry.pose import Pose
from algsynth.geometry.poses import Poses
from algsynth.numeric.arrays import Array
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


def _xy(points: Array) -> Array:
    return np.column_stack([points.real, points.imag])


def mechanism_scene(
    title: str,
    mechanism: Mechanism,
    poses: Sequence[Pose],
    moved: Mapping[str, Poses],
    stops: Mapping[int, int],
    tracked: Sequence[complex] = (0,),
) -> Scene:
    """`moved` has links' displacements from the first pose, one for each frame: enough of them to
    carry every joint. `stops` gives the frame of each pose met, and `tracked` are body points."""
    start = dict(
        zip(mechanism.joints, as_complex(p[0] for p in mechanism.joints.values()), strict=True)
    )
    links = {link: list(names) for link, names in mechanism.links.items()}
    paths = {name: moved[link](start[name]) for link in moved for name in links[link]}
    body = moved["body"] @ Poses.of(poses[0])
    traced = {f"point {number}": body(point) for number, point in enumerate(tracked, 1)}
    paths |= traced
    links["body"] += traced
    margin = 0.08 * float(np.ptp(_xy(np.concatenate(list(traced.values()))), axis=0).max())
    slides = []
    for name, slide in mechanism.slides.items():
        pins = mechanism.links[slide.block]
        path = paths[pins[0]] if pins else moved[slide.block](Poses.of(poses[0]).origin)
        (along,) = as_complex(slide.direction[:1])
        on_guide = moved[slide.guide].inverse()(path)
        travel = ((on_guide - on_guide[0]) / along).real
        ends = f"{name} start", f"{name} end"
        for end, reach in zip(ends, (travel.min() - margin, travel.max() + margin), strict=True):
            paths[end] = moved[slide.guide](on_guide[0] + reach * along)
        paths[name] = path
        links[slide.guide] += ends
        slides.append((name, *ends))
    rows = body.table
    rows[:, 2] = np.unwrap(rows[:, 2])
    pivots = tuple(mechanism.links["ground"])
    return Scene(
        title,
        {name: _xy(path) for name, path in paths.items()},
        [tuple(names) for link, names in links.items() if link != "ground" and len(names) > 1],
        pivots=pivots,
        joints=tuple(name for name in mechanism.joints if name not in pivots),
        slides=slides,
        traced=tuple(traced),
        body=rows,
        targets=pose_array(poses),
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
