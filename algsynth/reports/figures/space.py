"""The drawing that figures in three dimensions share."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from mpl_toolkits.mplot3d import Axes3D
from numpy.typing import ArrayLike

from algsynth.exact.estimates import rough
from algsynth.exact.real import Real
from algsynth.geometry.rotation import SpatialPose
from algsynth.numeric.arrays import Array
from algsynth.reports.figures import canvas

_AXIS_COLOURS = ("#D55E00", "#009E73", "#0072B2")
_MOST_LABELLED = 12
JOINTS = ("A0", "A", "B", "B0")
LINK_COLOURS = (canvas.COLOURS[0], canvas.COLOURS[2], canvas.COLOURS[1])
OBLIQUE = np.array([0.75, -0.43, 0.5])


def panels(count: int, title: str | None) -> tuple[Figure, list[Axes3D]]:
    figure, flat = canvas.panels(count, title)
    return figure, [in_space(figure, panel) for panel in flat]


def in_space(figure: Figure, flat: Axes) -> Axes3D:
    """A panel with three axes, in the place of a flat one."""
    place = flat.get_subplotspec()
    flat.remove()
    axes: Axes3D = figure.add_subplot(
        place, projection="3d", proj_type="ortho", computed_zorder=False
    )
    axes.tick_params(labelsize=7, colors="#555555", pad=0)
    for axis in (axes.xaxis, axes.yaxis, axes.zaxis):
        axis.set_pane_color("#fafafa")
    return axes


def floats(numbers: Sequence[Real]) -> Array:
    return np.array(list(map(rough, numbers)))


def pose_arrays(poses: Sequence[SpatialPose]) -> tuple[Array, Array]:
    """The rotations, and the positions."""
    rotations, positions = zip(*(pose.rough() for pose in poses), strict=True)
    return np.reshape(rotations, (-1, 3, 3)), np.array(positions)


def show_cube(axes: Axes3D, centre: ArrayLike, half: float, zoom: float = 0.9) -> None:
    x, y, z = ((c - half, c + half) for c in np.asarray(centre))
    axes.set(xlim=x, ylim=y, zlim=z)
    axes.set_box_aspect((1, 1, 1), zoom=zoom)


def line(axes: Axes3D, points: ArrayLike, colour: str, **style: object) -> None:
    axes.plot(*np.asarray(points, float).T, color=colour, **({"linewidth": 2} | style))


def joint(axes: Axes3D, point: ArrayLike, colour: str, *, grounded: bool) -> None:
    style = {"marker": "^", "mfc": colour} if grounded else {"marker": "o", "mfc": "white"}
    line(axes, [np.asarray(point)], colour, linestyle="", markersize=7, zorder=6, **style)


def label(axes: Axes3D, point: ArrayLike, text: str, colour: str = canvas.INK) -> None:
    axes.text(*np.asarray(point), f"  {text}", color=colour, fontsize=8, zorder=8, va="bottom")


def frames(axes: Axes3D, rotations: Array, places: Array, size: float) -> None:
    """Each pose as its x, y and z axes, in red, green and blue."""
    for number, (rotation, place) in enumerate(zip(rotations, places, strict=True), 1):
        for axis, colour in zip(rotation.T, _AXIS_COLOURS, strict=True):
            line(axes, [place, place + size * axis], colour, linewidth=1.2, zorder=4)
        if len(places) <= _MOST_LABELLED:
            label(axes, place, str(number))


def unit(vectors: Array) -> Array:
    """Along the last axis. A zero vector stays zero."""
    found: Array = vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300)
    return found


def across(direction: Array) -> Array:
    """Two unit vectors at right angles to it and to each other."""
    return np.linalg.svd(direction[None])[2][1:]


def great_arc(start: Array, end: Array, steps: int = 24) -> Array:
    """Between two unit vectors that are not opposite, or two arrays of them."""
    return unit(np.linspace(start, end, steps))


def towards(points: Array) -> Array:
    """A direction from which to see these points of the sphere."""
    middle = points.reshape(-1, 3).mean(axis=0)
    return unit(middle if np.linalg.norm(middle) > 1e-3 else OBLIQUE)


def four_bar(axes: Axes3D, joints: Array) -> None:
    for (one, other), colour in zip(pairwise(joints), LINK_COLOURS, strict=True):
        line(axes, great_arc(one, other), colour, linewidth=3)
    for name, point in zip(JOINTS, joints, strict=True):
        line(axes, [0 * point, point], canvas.FAINT, linewidth=0.7, linestyle=":")
        joint(axes, point, canvas.INK, grounded="0" in name)
        label(axes, point, name)


def globe(axes: Axes3D, towards: Array) -> None:
    """The unit sphere, seen from a direction."""
    turn = np.linspace(0, math.tau, 73)
    circle = np.column_stack([np.cos(turn), np.sin(turn), 0 * turn])
    rings = [circle * math.cos(t) + [0, 0, math.sin(t)] for t in np.radians([-60, -30, 0, 30, 60])]
    for t in np.radians(range(0, 180, 30)):
        rings.append(circle @ [[math.cos(t), math.sin(t), 0], [0, 0, 1], [0, 0, 0]])
    for ring in rings:
        in_view = np.where((ring @ towards)[:, None] > -0.05, ring, np.nan)
        line(axes, in_view, "#d5d5d5", linewidth=0.6, zorder=0)
    line(axes, circle[:, :2] @ across(towards), canvas.FAINT, linewidth=0.8, zorder=0)
    azimuth = math.degrees(math.atan2(towards[1], towards[0]))
    axes.view_init(elev=math.degrees(math.asin(np.clip(towards[2], -1, 1))), azim=azimuth)
    show_cube(axes, np.zeros(3), 1.0, zoom=1.45)
    axes.set_axis_off()
