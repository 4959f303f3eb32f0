"""The figure of an analysis: the linkage with its curves, and graphs over the input."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from algsynth.analysis.multibar.branch import UNDECIDED
from algsynth.analysis.transmission import per_radian
from algsynth.kinds.mechanism.kinematics import State
from algsynth.kinds.mechanism.result import Analysis
from algsynth.kinds.mechanism.solve import solve
from algsynth.kinds.mechanism.summary import unit_of
from algsynth.kinds.mechanism.task import MechanismTask
from algsynth.model.curve import Curve
from algsynth.numeric.arrays import Array
from algsynth.reports.figures.canvas import COLOURS, FAINT, TRACE, label, panels
from algsynth.reports.figures.mechanism import MOST_SCENES, draw_labelled, mechanism_scene
from algsynth.reports.scene import Scene

Graph = tuple[str, dict[str, Array]]


def scene_of(result: Analysis, title: str) -> Scene:
    scene = mechanism_scene(title, next(result.ranked_mechanisms()))
    stops = dict.fromkeys(scene.stops, "as drawn")
    if result.stops and scene.frames > 1:
        first, last = (stop.type if stop.proved else UNDECIDED for stop in result.stops)
        stops = {0: first, scene.frames - 1: last} | stops
    return replace(scene, traced=scene.traced or scene.joints, stops=stops)


def scenes(result: Analysis) -> list[Scene]:
    """The linkage, and then its cognates."""
    others = (
        solve(MechanismTask.from_dict(c), steps=1) for c in result.cognates[: MOST_SCENES - 1]
    )
    own = scene_of(result, f"Driven by {result.task.driver}")
    return [own, *(scene_of(other, other.task.title or "") for other in others)]


def draw_as_drawn(axes: Axes, scene: Scene) -> None:
    frame = next(k for k, text in scene.stops.items() if text == "as drawn")
    draw_labelled(axes, scene, frame)
    for name in (name for name in scene.traced if name not in scene.joints):
        axes.plot(*scene.points[name][frame], "o", color=TRACE, markersize=4, zorder=8)
        label(axes, scene.points[name][frame], f"  {name}", TRACE, ha="left", va="bottom")


def _draw_whole(axes: Axes, curve: Curve) -> None:
    """The parts of a coupler curve that other branches trace, beneath the part that this does."""
    x, y = np.meshgrid(np.linspace(*axes.get_xlim(), 400), np.linspace(*axes.get_ylim(), 400))
    terms = zip(curve.coefficients, curve.powers("xy"), strict=True)
    with np.errstate(all="ignore"):
        values = np.sum([float(c) * x**i * y**j for c, (i, j) in terms], axis=0)
    # Far from the origin, rounded coefficients no longer place the curve.
    near = max(np.abs(x).max(), np.abs(y).max()) < 10 * np.ptp(x)
    if near and np.isfinite(values).all() and values.min() < 0 < values.max():
        axes.contour(x, y, values, [0], colors=FAINT, linewidths=0.7, linestyles=":", zorder=1)


def draw(result: Analysis) -> Figure:
    kinematics = result.kinematics
    inputs = kinematics.dense
    graphs = list(_graphs(result, kinematics.at(inputs))) if len(inputs) > 1 else []
    figure, (first, *others) = panels(1 + len(graphs), result.task.title)
    draw_as_drawn(first, scene_of(result, f"Driven by {result.task.driver}"))
    for curve in result.curves.values():
        _draw_whole(first, curve)
    inputs = inputs * result.task.input_unit
    for axes, (title, curves) in zip(others, graphs, strict=True):
        for number, (name, values) in enumerate(curves.items()):
            axes.plot(inputs, values, color=COLOURS[number % len(COLOURS)], label=f" {name}")
        for stop in result.stops:
            if inputs[0] <= stop.input <= inputs[-1]:
                axes.axvline(stop.input, color=FAINT, linestyle="--", linewidth=0.8)
        if result.stops or title.startswith("Mechanical"):
            _leave_out_poles(axes, inputs, list(curves.values()))
        axes.set_title(title, fontsize=9, parse_math=False)
        axes.set_xlabel(
            _with_unit("input", unit_of(result, result.task.driver)), fontsize=8, parse_math=False
        )
        if len(curves) > 1:
            for text in axes.legend(fontsize=8).get_texts():
                text.set_parse_math(False)
    return figure


def _with_unit(text: str, unit: str) -> str:
    return f"{text} ({unit.strip()})" if unit else text


def _graphs(result: Analysis, state: State) -> Iterator[Graph]:
    task, radian = result.task, per_radian(result.task.angle_unit)
    if (name := result.output) and (coordinate := task.coordinate_of(name)):
        value, velocity, acceleration = state.member(name)
        noun, scale = ("Travel", 1) if coordinate.sliding else ("Angle", radian)
        yield _with_unit(f"{noun} of {name}", unit_of(result, name)), {name: value * scale}
        yield f"Velocity of {name}", {name: velocity}
        yield f"Acceleration of {name}", {name: acceleration}
    if joints := list(result.kinematics.dyads):
        title = f"Transmission angle{f' at {joints[0]}' * (len(joints) == 1)} ({task.angle_unit})"
        yield title, {joint: state.transmission(joint)[0] * radian for joint in joints}
    if task.loads:
        yield f"Driving {'force' if task.loops.input.sliding else 'torque'}", {"": state.effort}
    elif result.output:
        advantage = state.advantage(result.output)
        # It passes through infinity where the output turns back: draw no line across.
        advantage[1:][advantage[1:] * advantage[:-1] < 0] = np.nan
        yield "Mechanical advantage", {"": advantage}


def _leave_out_poles(axes: Axes, inputs: Array, curves: list[Array]) -> None:
    """Rates grow without bound at a dead centre, which would flatten the rest of the graph."""
    evenly = np.searchsorted(inputs, np.linspace(inputs[0], inputs[-1], 200)[:-1])
    values = np.concatenate(curves)
    usual = np.concatenate([curve[evenly] for curve in curves])
    if np.isfinite(usual).any():
        low, high = np.nanquantile(usual, (0.08, 0.92))
        low, high = low - (high - low), high + (high - low)
        if low < high and (np.nanmin(values) < low or np.nanmax(values) > high):
            margin = 0.03 * (high - low)
            axes.set_ylim(
                max(low, np.nanmin(values) - margin), min(high, np.nanmax(values) + margin)
            )
