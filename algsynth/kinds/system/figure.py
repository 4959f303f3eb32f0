"""Figures of systems: graphs for one unknown, curves for two, and projections for more."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from algsynth.errors import InputError
from algsynth.exact.real import Real
from algsynth.kinds.system.formulation import evaluated
from algsynth.kinds.system.result import SystemResult
from algsynth.kinds.system.task import SystemTask
from algsynth.numeric.arrays import Array
from algsynth.reports.figures.canvas import COLOURS, FAINT, INK, panels

_SAMPLES = 301
_MOST_LABELLED = 30
_MOST_PANELS = 6


def draw(result: SystemResult) -> Figure:
    task, size = result.task, len(result.task.unknowns)
    roots = np.array([[float(x) for x in s.values()] for s in result.solutions]).reshape(-1, size)
    if not (np.abs(roots) < 1e150).all():
        raise InputError("the solutions are too large to draw; use a larger unit")
    ranges = [_range(task, roots, index) for index in range(size)]
    pairs = [(min(i, size - 2), min(i + 1, size - 1)) for i in range(0, size, 2)][:_MOST_PANELS]
    figure, axes = panels(len(pairs), task.title)
    with np.errstate(all="ignore"):
        if size == 1:
            _draw_graphs(axes[0], task, ranges[0])
            _mark(axes[0], roots[:, 0], 0 * roots[:, 0])
            return figure
        if size == 2:
            _draw_curves(axes[0], task, ranges)
    for panel, (i, j) in zip(axes, pairs, strict=True):
        panel.set(xlim=ranges[i], ylim=ranges[j], xlabel=_label(task, i), ylabel=_label(task, j))
        _mark(panel, roots[:, i], roots[:, j])
    if not len(roots):
        axes[0].set_title("No isolated real solution is listed", fontsize=9)
    return figure


def _label(task: SystemTask, index: int) -> str:
    name = task.unknowns[index]
    return f"{name} ({task.angle_unit})" if name in task.angles else name


def _range(task: SystemTask, roots: Array, index: int) -> tuple[float, float]:
    if task.unknowns[index] in task.angles:
        half_turn = 1.05 * (180 if task.angle_unit == "deg" else np.pi)
        return -half_turn, half_turn
    if not len(roots):
        return -5, 5
    low, high = roots[:, index].min(), roots[:, index].max()
    reach = max(-low, high)
    if len(task.unknowns) > 2:
        margin = 0.15 * (high - low) if high - low > 1e-9 * reach else reach
    else:  # wide enough to show the shape of the curves
        low, high = (-reach, reach) if low < 0 < high else (low, high)
        margin = max(0.2 * (high - low), reach * (2 if len(roots) == 1 else 0.3))
    return low - (margin or 2), high + (margin or 2)


def _residuals(task: SystemTask, values: Sequence[Array]) -> list[Array]:
    """Each equation over a grid, with gaps where a divisor changes sign."""

    def turn(angle: Array) -> tuple[Array, Array]:
        radians = np.radians(angle) if task.angle_unit == "deg" else angle
        return np.cos(radians), np.sin(radians)

    def number(c: Real) -> np.float64:
        return np.float64(float(c.ball()))

    formulation = task.formulation
    point = formulation.lifted(values, turn, number)
    gaps = np.zeros(values[0].shape)
    for reciprocal in point[len(point) - len(formulation.divisors) :]:
        signs = np.sign(reciprocal + gaps * 0)
        for axis in range(gaps.ndim):
            changes = np.diff(signs, axis=axis, prepend=signs.take([0], axis))
            gaps[np.abs(changes) > 0] = np.nan
    return [evaluated(f, point, number) + gaps for f in formulation.equations]


def _draw_graphs(axes: Axes, task: SystemTask, span: tuple[float, float]) -> None:
    x = np.linspace(*span, 4 * _SAMPLES)
    graphs = _residuals(task, [x])
    for index, graph in enumerate(graphs):
        axes.plot(x, graph, color=COLOURS[index % len(COLOURS)])
    heights = np.abs(np.concatenate(graphs))
    heights = heights[heights < 1e300]
    reach = (2 * np.quantile(heights, 0.6) if len(heights) else 0) or 1
    axes.axhline(0, color=FAINT, linewidth=0.8)
    axes.set(xlim=span, ylim=(-reach, reach), xlabel=_label(task, 0), ylabel="left less right")
    _legend(axes, len(graphs))


def _draw_curves(axes: Axes, task: SystemTask, ranges: Sequence[tuple[float, float]]) -> None:
    x, y = np.meshgrid(*(np.linspace(*span, _SAMPLES) for span in ranges))
    surfaces = _residuals(task, [x, y])
    for index, surface in enumerate(surfaces):
        heights = np.ma.masked_invalid(surface)
        if heights.count() and heights.min() < 0 < heights.max():
            axes.contour(x, y, heights, [0], colors=[COLOURS[index % len(COLOURS)]])
    _legend(axes, len(surfaces))


def _legend(axes: Axes, count: int) -> None:
    lines = [Line2D([], [], color=colour) for colour in COLOURS[:count]]
    axes.legend(lines, [f"equation {n + 1}" for n in range(len(lines))], fontsize=8)


def _mark(axes: Axes, x: Array, y: Array) -> None:
    """Solutions that share a place in this view share a label."""
    axes.plot(x, y, "o", markersize=6, mfc="white", mec=INK, mew=1.4, zorder=7)
    widths = np.ptp(axes.get_xlim()) / 200, np.ptp(axes.get_ylim()) / 200
    labels: dict[tuple[int, int], list[int]] = {}
    for n in range(len(x) if len(x) <= _MOST_LABELLED else 0):
        labels.setdefault((round(x[n] / widths[0]), round(y[n] / widths[1])), []).append(n)
    for alike in labels.values():
        text, place = ", ".join(str(n + 1) for n in alike), (x[alike[0]], y[alike[0]])
        axes.annotate(text, place, (5, 5), textcoords="offset points", fontsize=9, zorder=8)
