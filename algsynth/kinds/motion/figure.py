"""The figure of a solved motion task: its dyads and Burmester curves, then its best four-bars."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.polynomial.polynomial import polyval2d

from algsynth.analysis.fourbar.proved import FourBar, best_first
from algsynth.errors import UndecidedError
from algsynth.geometry.poses import Poses
from algsynth.kinds.motion.result import MotionResult
from algsynth.kinds.motion.task import Constraint
from algsynth.model.curve import Curve
from algsynth.numeric.arrays import Array
from algsynth.reports.figures import canvas
from algsynth.reports.figures.canvas import Window, carried
from algsynth.reports.figures.fourbar import draw_dyads, draw_fourbar, dyad_window, fourbar_scene
from algsynth.reports.scene import Scene

_MOST_FOURBARS = 5
_LEGEND_INCHES = 0.6


def _mechanisms(result: MotionResult) -> Iterator[tuple[Scene, FourBar]]:
    poses = canvas.pose_array(result.task.poses)
    proposed = enumerate((proposal.fourbar for proposal in result.proposals), 1)
    choices = [(fourbar, f"Proposal {i}", fourbar.drives[0]) for i, fourbar in proposed]
    choices += [(fourbar, "", fourbar.drive) for fourbar in best_first(result.fourbars)]
    for fourbar, name, drive in choices:
        with suppress(UndecidedError):
            yield fourbar_scene(fourbar, poses, name, drive), fourbar


def scenes(result: MotionResult) -> list[Scene]:
    return [scene for scene, _ in _mechanisms(result)]


def draw(result: MotionResult) -> Figure:
    shown = list(islice(_mechanisms(result), _MOST_FOURBARS))
    if len(shown) == 4:
        shown.pop()  # five panels would leave a hole
    figure, (overview, *others) = canvas.panels(1 + len(shown), result.task.title)
    if len(shown) in (1, 2):
        # The layout misjudges square panels that fill the height, and would clip the legend.
        figure.set_figheight(figure.get_figheight() + _LEGEND_INCHES)
    _draw_overview(overview, result)
    for axes, (scene, fourbar) in zip(others, shown, strict=True):
        draw_fourbar(axes, scene, fourbar)
    return figure


def _draw_overview(axes: Axes, result: MotionResult) -> None:
    poses = canvas.pose_array(result.task.poses)
    samples = [dyad for family in result.families for dyad in family.samples]
    window = dyad_window([*result.dyads, *samples], poses)
    window.apply(axes)
    count = len(result.dyads)
    noun = f"{'isolated' if result.families else 'real'} dyad{'s' * (count != 1)}"
    families = "".join(dict.fromkeys(f", {family.type} family" for family in result.families))
    axes.set_title(f"Certified: {count} {noun}{families}", fontsize=9)
    canvas.draw_poses(axes, poses, window)
    draw_dyads(axes, result.dyads, poses, window)
    own = (constraint for side in result.task.sides for constraint in side.constraints)
    for constraint in (*result.task.constraints, *own):
        _draw_constraint(axes, constraint, poses, window)
    if result.centre_point_curve and result.circle_point_curve:
        _draw_cubic(axes, result.centre_point_curve, np.zeros(3), window, "solid", "centre points")
        _draw_cubic(axes, result.circle_point_curve, poses[0], window, "dashed", "circle points")
    elif cranks := [dyad for dyad in samples if dyad.fixed]:
        places = window.pulled_in(np.array([dyad.fixed for dyad in cranks], dtype=float))
        axes.plot(*places.T, "^", color=canvas.FAINT, markersize=4, label="sample fixed pivots")
    if result.poles:
        places = window.pulled_in(np.array([pole.ground for pole in result.poles], dtype=float))
        axes.plot(*places.T, "x", color=canvas.INK, markersize=5, label="poles")
    if axes.get_legend_handles_labels()[0]:
        axes.legend(
            fontsize=7, ncols=4, loc="upper center", bbox_to_anchor=(0.5, -0.06), frameon=False
        )


def _draw_constraint(axes: Axes, constraint: Constraint, poses: Array, window: Window) -> None:
    if not constraint.type.endswith("on_line"):
        return
    a, b, c = map(float, constraint.values)
    foot = -c * np.array([a, b]) / (a * a + b * b)
    ends = [foot, foot + window.half * np.array([b, -a]) / np.hypot(a, b)]
    if constraint.type.startswith("moving"):
        ends = [carried(poses, end)[0] for end in ends]
    name = constraint.type.split("_")[0]
    style = ":" if name == "fixed" else "-."
    axes.axline(
        *map(tuple, ends), color=canvas.FAINT, linestyle=style, label=f"{name} pivot's line"
    )


def cubic_grid(cubic: Curve, frame: Array, window: Window, size: int) -> tuple[Array, Array, Array]:
    """Ground x, y and the cubic's value on a grid. `frame` is the pose in which it is given."""
    steps = np.linspace(-window.half, window.half, size)
    ground_x, ground_y = np.meshgrid(window.centre[0] + steps, window.centre[1] + steps)
    seen = Poses.from_table(frame).inverse()(ground_x + 1j * ground_y)
    return ground_x, ground_y, polyval2d(seen.real, seen.imag, cubic_table(cubic))


def cubic_table(cubic: Curve) -> Array:
    """The coefficient of x^i y^j, in row i and column j."""
    table = np.zeros((4, 4))
    for coefficient, powers in zip(cubic.coefficients, cubic.powers("xy"), strict=True):
        table[powers] = float(coefficient)
    return table


def _draw_cubic(
    axes: Axes, cubic: Curve, frame: Array, window: Window, style: str, name: str
) -> None:
    ground_x, ground_y, values = cubic_grid(cubic, frame, window, 500)
    if values.min() < 0 < values.max():
        axes.contour(
            ground_x, ground_y, values, [0], colors="#666666", linewidths=1, linestyles=style
        )
    axes.plot([], [], color="#666666", linewidth=1, linestyle=style, label=name)
