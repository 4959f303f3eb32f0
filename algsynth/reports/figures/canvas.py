"""The drawing that figures of every kind share: panels, poses, linkages and far pivots."""

import io
import math
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon
from numpy.typing import ArrayLike

from algsynth.errors import InputError
from algsynth.geometry.pose import Pose
from algsynth.geometry.poses import Poses
from algsynth.numeric.arrays import Array, xy
from algsynth.reports.scene import Scene
from algsynth.words import printable

# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
INK, FAINT, TRACE = "#222222", "#9a9a9a", "#7b3294"
_PANEL_INCHES = 4.2
_MOST_LABELLED_POSES = 12
# A point is pointed at, not fitted in, if it is this many spans away from the action and is
# either the odd one out or very far.
_FAR, _VERY_FAR = 3.5, 30


@dataclass(frozen=True)
class Window:
    """The square of the plane that a panel shows."""

    centre: Array
    half: float

    @classmethod
    def around(cls, needed: ArrayLike, wanted: ArrayLike = ()) -> "Window":
        """All the `needed` points, and those `wanted` points that are not far from them."""
        core, extra = (np.asarray(p, dtype=float).reshape(-1, 2) for p in (needed, wanted))
        _require_drawable(core)
        extra = extra[np.isfinite(extra).all(axis=1)]
        distance = np.abs(extra - (core.min(axis=0) + core.max(axis=0)) / 2).max(axis=1)
        span = float(np.ptp(core, axis=0).max()) or float(np.median([*distance, 1.0])) or 1.0
        typical = float(np.quantile(distance, 0.4, method="lower")) if len(extra) else 0.0
        reach = max(_FAR * span, 2.5 * typical if typical < _VERY_FAR * span else 0)
        points = np.vstack([core, extra[distance <= reach]])
        half = 0.6 * (float(np.ptp(points, axis=0).max()) or span)
        centre = (points.min(axis=0) + points.max(axis=0)) / 2
        return cls(centre, max(half, 1e-9 * float(np.abs(centre).max())))

    def holds(self, point: ArrayLike) -> bool:
        return bool(np.abs(np.asarray(point) - self.centre).max() <= self.half)

    def pulled_in(self, points: ArrayLike) -> Array:
        """Very far points brought nearer along their bearing, to where a renderer can cope."""
        offsets = np.asarray(points, dtype=float) - self.centre
        reach = np.abs(offsets).max(axis=-1, keepdims=True) / (1e4 * self.half)
        pulled: Array = self.centre + offsets / np.maximum(reach, 1)
        return pulled

    def apply(self, axes: Axes) -> None:
        (x, y), half = self.centre, self.half
        axes.set(xlim=(x - half, x + half), ylim=(y - half, y + half), aspect="equal")


def panels(count: int, title: str | None = None, columns: int = 3) -> tuple[Figure, list[Axes]]:
    """A figure of `count` square panels. The title may be a user's text."""
    columns = 2 if count == 4 else min(count, columns)
    rows = math.ceil(count / columns)
    side = _PANEL_INCHES * (1.4 if count == 1 else 1)
    figure = Figure(figsize=(side * columns, side * rows + 0.5), layout="constrained")
    if title:
        figure.suptitle(printable(title)[:120], parse_math=False, fontweight="bold")
    axes = [figure.add_subplot(rows, columns, index + 1) for index in range(count)]
    for panel in axes:
        panel.grid(color="#eeeeee", linewidth=0.6)
        panel.set_axisbelow(True)
        panel.tick_params(labelsize=8, colors="#555555")
        panel.spines[:].set_color("#bbbbbb")
    return figure, axes


def render(figure: Figure, file_format: str) -> bytes:
    """The bytes of an "svg", "png" or "pdf" file; the same figure gives the same bytes."""
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(file_format)
    buffer = io.BytesIO()
    with rc_context({"svg.hashsalt": "algsynth"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(buffer, format=file_format, dpi=120, metadata=undated)
    return buffer.getvalue()


def pose_array(poses: Iterable[Pose]) -> Array:
    """One row (x, y, angle in radians) for each pose."""
    rows = Poses.of(poses).table
    _require_drawable(rows)
    return rows


def _require_drawable(coordinates: Array) -> None:
    if not (np.abs(coordinates) < 1e300).all():
        raise InputError("the task's lengths are too large to draw; use a larger unit")


def carried(poses: Array, point: ArrayLike) -> Array:
    """Where a body point is on the ground, at each row of `poses`."""
    return xy(Poses.from_table(poses)(complex(*np.asarray(point, dtype=float))))


def draw_poses(
    axes: Axes, poses: Array, window: Window, colour: str = INK, *, labelled: bool = True
) -> None:
    """Each pose as its body frame: a long x arm and a short y arm."""
    size = float(np.clip(0.25 * np.ptp(poses[:, :2], axis=0).max() / window.half or 1, 0.06, 0.11))
    size *= window.half
    many = len(poses) > _MOST_LABELLED_POSES
    shown = poses[:: max(1, len(poses) // 60)]
    arms = np.stack([carried(shown, (size, 0)), shown[:, :2], carried(shown, (0, size / 2))])
    axes.plot(arms[..., 0], arms[..., 1], color=colour, linewidth=0.7 if many else 1.5, zorder=6)
    axes.plot(*shown[:, :2].T, ".", color=colour, markersize=3 if many else 6, zorder=6)
    if labelled:
        spots = carried(poses, (-0.4 * size, -0.4 * size))
        for index in (0, len(poses) - 1) if many else range(len(poses)):
            label(axes, spots[index], str(index + 1), colour)


def draw_marks(axes: Axes, points: Array, window: Window) -> None:
    """The points of a path, numbered."""
    many = len(points) > _MOST_LABELLED_POSES
    axes.plot(*points.T, ".", color=INK, markersize=3 if many else 6, zorder=8)
    for index in (0, len(points) - 1) if many else range(len(points)):
        label(axes, points[index] + window.half * np.array([-0.03, 0.05]), str(index + 1))


def label(axes: Axes, point: ArrayLike, text: str, colour: str = INK, **style: object) -> None:
    x, y = np.asarray(point, dtype=float)
    style = {"ha": "center", "va": "center", "fontsize": 8, "zorder": 9, "clip_on": True, **style}
    axes.text(x, y, text, style, color=colour, parse_math=False)


def draw_bar(axes: Axes, ends: ArrayLike, window: Window, colour: str, **style: object) -> None:
    (line,) = axes.plot(*window.pulled_in(ends).T, color=colour)
    line.update({"linewidth": 2.4, "solid_capstyle": "round", "zorder": 4, **style})


def draw_joint(
    axes: Axes,
    point: ArrayLike,
    window: Window,
    colour: str = INK,
    *,
    grounded: bool = False,
    neighbour: ArrayLike | None = None,
) -> None:
    """A revolute joint. One outside is named where the link from its `neighbour` leaves."""
    place = np.asarray(point, dtype=float)
    if window.holds(place):
        if grounded:
            axes.plot(*place, marker=6, markersize=11, color=colour, zorder=5)
        axes.plot(*place, "o", markersize=6, mfc="white", mec=colour, mew=1.4, zorder=7)
        return
    start = (
        np.asarray(neighbour)
        if neighbour is not None and window.holds(neighbour)
        else window.centre
    )
    start, step = (start - window.centre) / window.half, (place - start) / window.half
    edge = start + step * min((np.sign(s) - at) / s for at, s in zip(start, step, strict=True) if s)
    x, y = np.clip(edge + np.array([0.06, 0.06]) * -np.sign(edge), -0.97, 0.97)
    label(
        axes,
        window.centre + window.half * np.array([x, y]),
        f"to the {'fixed' if grounded else 'moving'} pivot\nat ({place[0]:.5g}, {place[1]:.5g})",
        colour,
        bbox={"boxstyle": "round,pad=0.2", "fc": "white", "ec": "none", "alpha": 0.8},
        fontsize=7,
        ha="right" if x > 0 else "left",
        va="top" if y > 0 else "bottom",
    )


def draw_slide(axes: Axes, block: ArrayLike, rail: ArrayLike, window: Window, colour: str) -> None:
    """A prismatic joint: a block on a rail, which is given by its two ends."""
    start, end = np.asarray(rail, dtype=float)
    draw_bar(axes, [start, end], window, colour, linewidth=1.2, zorder=3)
    along = (end - start) / (np.hypot(*(end - start)) or 1) * 0.07 * window.half
    across = 0.55 * np.array([-along[1], along[0]])
    corners = [block + a * along + b * across for a, b in ((1, 1), (1, -1), (-1, -1), (-1, 1))]
    if window.holds(block):
        axes.add_patch(Polygon(np.array(corners), fc="white", ec=colour, lw=1.4, zorder=5))


def scene_window(scene: Scene) -> Window:
    frames = [a[:, :2] for a in (scene.targets, scene.body, scene.marks) if a is not None]
    paths = list(scene.points.values())
    # The guided body is what matters; with none, the ground pivots stand in for it.
    needed = frames or [scene.points[name][:1] for name in scene.pivots] or paths
    return Window.around(np.vstack(needed), np.vstack(paths))


def draw_backdrop(axes: Axes, scene: Scene, window: Window) -> None:
    """What does not move: the poses and the traced paths."""
    window.apply(axes)
    axes.set_title(scene.title, fontsize=9, parse_math=False, wrap=True)
    for name in scene.traced:
        draw_bar(axes, scene.points[name], window, TRACE, linewidth=1, zorder=2)
    if scene.targets is not None:
        draw_poses(axes, scene.targets, window)
    if scene.marks is not None:
        draw_marks(axes, scene.marks, window)


def link_colour(scene: Scene, index: int) -> str:
    return scene.colours[index] if scene.colours else COLOURS[index % len(COLOURS)]


def draw_mechanism(axes: Axes, scene: Scene, window: Window, frame: int) -> None:
    at = {name: path[frame] for name, path in scene.points.items()}
    for index, link in enumerate(scene.links):
        colour = link_colour(scene, index)
        corners = _convex_order(np.array([at[name] for name in link]))
        if len(corners) > 2:
            plate = Polygon(window.pulled_in(corners), fc=colour, ec="none", alpha=0.15, zorder=1)
            axes.add_patch(plate)
        draw_bar(axes, [*corners, corners[0]], window, colour)
    for block, *rail in scene.slides:
        draw_slide(axes, at[block], [at[end] for end in rail], window, "#555555")
    for name in (*scene.pivots, *scene.joints):
        bar = next((link for link in scene.links if name in link and len(link) == 2), ())
        neighbour = next((at[other] for other in bar if other != name), None)
        draw_joint(axes, at[name], window, grounded=name in scene.pivots, neighbour=neighbour)
    if scene.body is not None:
        draw_poses(axes, scene.body[frame : frame + 1], window, TRACE, labelled=False)


def _convex_order(corners: Array) -> Array:
    offsets = corners - corners.mean(axis=0)
    return corners[np.argsort(np.arctan2(offsets[:, 1], offsets[:, 0]))]


def draw_scene(axes: Axes, scene: Scene, frame: int | None = None) -> Window:
    """The mechanism at one frame, by default its first stop, over its poses and paths."""
    window = scene_window(scene)
    draw_backdrop(axes, scene, window)
    draw_mechanism(axes, scene, window, min(scene.stops, default=0) if frame is None else frame)
    return window


def scene_figure(scenes: Sequence[Scene], title: str | None = None) -> Figure:
    figure, axes = panels(len(scenes), title)
    for panel, scene in zip(axes, scenes, strict=True):
        draw_scene(panel, scene)
    return figure
