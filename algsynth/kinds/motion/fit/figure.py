"""The result of `fit` on a motion task: dyads, best four-bar, distances, and the gamma plot."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from algsynth.geometry.plane import as_pair
from algsynth.geometry.poses import Poses
from algsynth.kinds.motion.fit.bounds import FittedDyad
from algsynth.kinds.motion.fit.frame import OwnFrames, in_floats
from algsynth.kinds.motion.fit.gamma import Gamma
from algsynth.kinds.motion.fit.pencil import Pencil
from algsynth.kinds.motion.fit.problem import FittedFourBar
from algsynth.kinds.motion.fit.result import MotionFit
from algsynth.numeric.arrays import EPSILON
from algsynth.reports.figures import canvas
from algsynth.reports.figures.canvas import COLOURS, Window
from algsynth.reports.figures.fourbar import draw_dyads, draw_fourbar, dyad_window, fourbar_scene
from algsynth.reports.scene import Scene

_MOST_DRAWN = 4
_GRID = 121
_MOST_MARKED = 40
_FAR_WORSE = 10


def scenes(result: MotionFit) -> list[Scene]:
    motion = in_floats(result.task.poses)
    ranked = sorted(result.fourbars, key=lambda fourbar: fourbar is not result.recommended)
    return [_scene(fourbar, motion) for fourbar in ranked]


def _scene(fourbar: FittedFourBar, motion: Poses) -> Scene:
    """The linkage knows only the checked poses, so its stops take the task's numbers."""
    scene = fourbar_scene(fourbar, motion.table)
    names = {f"pose {n}": f"pose {i + 1}" for n, i in enumerate(fourbar.checked_poses, 1)}
    return replace(scene, stops={frame: names[name] for frame, name in scene.stops.items()})


def draw(result: MotionFit) -> Figure:
    motion, dyads = in_floats(result.task.poses), result.dyads[:_MOST_DRAWN]
    shown = [result.recommended] if result.recommended else []
    shown += [fourbar for fourbar in result.fourbars[:1] if fourbar is not result.recommended]
    # With fewer than four poses every point is on a circle, and gamma is zero everywhere.
    has_gamma = len(motion) >= 4
    figure, axes = canvas.panels(1 + len(shown) + bool(dyads) + has_gamma, result.task.title)
    for panel in axes:
        panel.set_box_aspect(1)
    panels = iter(axes)
    _draw_dyads(next(panels), dyads, motion)
    for fourbar in shown:
        draw_fourbar(next(panels), _scene(fourbar, motion), fourbar)
    if dyads:
        _draw_distances(next(panels), dyads, motion)
    if result.pencil:
        _draw_singular_values(next(panels), result.pencil)
    elif has_gamma:
        _draw_gamma(next(panels), dyads, motion)
    return figure


def _draw_dyads(axes: Axes, dyads: Sequence[FittedDyad], motion: Poses) -> None:
    window = dyad_window(dyads, motion.table)
    window.apply(axes)
    canvas.draw_poses(axes, motion.table, window)
    draw_dyads(axes, dyads, motion.table, window)
    axes.set_title("The best dyads, at the first pose" if dyads else "No dyad", fontsize=9)
    if dyads:
        axes.legend(fontsize=7)


def _draw_distances(axes: Axes, dyads: Sequence[FittedDyad], motion: Poses) -> None:
    """Far worse dyads are left out, since they would flatten the curves that matter."""
    limit = _FAR_WORSE * dyads[:2][-1].error
    numbers, style = np.arange(len(motion)) + 1, ".-" if len(motion) <= _MOST_MARKED else "-"
    for index, dyad in enumerate(dyad for dyad in dyads if dyad.error <= limit):
        distances, name = motion.distances(dyad), f"{index + 1} {dyad.type}"
        axes.plot(numbers, distances, style, color=COLOURS[index], label=name, linewidth=1)
    axes.axhline(0, color=canvas.FAINT, linewidth=0.8)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set_xlabel("pose", fontsize=8)
    axes.set_title("Each pivot's distance from its circle or line", fontsize=9)
    axes.legend(fontsize=7)


def _draw_singular_values(axes: Axes, pencil: Pencil) -> None:
    values = np.maximum(pencil.singular_values, EPSILON * pencil.singular_values[0])
    kept = len(pencil.vectors)
    colours = [canvas.FAINT] * (len(values) - kept) + [COLOURS[0]] * kept
    axes.scatter(np.arange(len(values)) + 1, values, color=colours)
    axes.set_yscale("log")
    axes.set_title("Singular values: the last three span the pencil", fontsize=9)


def _draw_gamma(axes: Axes, dyads: Sequence[FittedDyad], motion: Poses) -> None:
    frame = OwnFrames.of(motion)
    near = [as_pair(frame.body(corner)) for corner in (2, 2j, -2, -2j)]
    window = Window.around(near, [dyad.moving for dyad in dyads if dyad.moving])
    x, y = window.centre[:, None] + np.linspace(-window.half, window.half, _GRID)
    points = x + 1j * y[:, None]
    values = np.maximum(Gamma(motion)(points.ravel()), EPSILON).reshape(points.shape)
    filled = axes.contourf(x, y, np.log10(values), levels=16, cmap="cividis")
    bar = axes.figure.colorbar(filled, cax=axes.inset_axes((1.03, 0, 0.04, 1)))
    bar.ax.tick_params(labelsize=7)
    for index, dyad in enumerate(dyads):
        if dyad.moving and window.holds(dyad.moving):
            axes.plot(*dyad.moving, "o", color=COLOURS[index], markersize=11, mec="white")
            canvas.label(axes, dyad.moving, str(index + 1), "white")
    window.apply(axes)
    axes.set_title(r"$\log_{10}\gamma$ over the body, with the moving pivots", fontsize=9)
