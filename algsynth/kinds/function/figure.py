"""A function task's figure. Each linkage has a row: its function, its error, and itself."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from algsynth.analysis.mechanism import GROUND, Movement
from algsynth.geometry.poses import Poses
from algsynth.geometry.spatial.dyad import unit as unit_vector
from algsynth.kinds.function import samples
from algsynth.kinds.function.floats import FloatLinkage
from algsynth.kinds.function.result import FunctionLinkage, FunctionResult
from algsynth.kinds.function.samples import Samples
from algsynth.kinds.function.spherical.generator import SphericalGenerator
from algsynth.kinds.function.target import WantedCurve
from algsynth.numeric.arrays import Array
from algsynth.reports.figures import canvas
from algsynth.reports.figures.canvas import COLOURS, FAINT, INK, Window
from algsynth.reports.figures.mechanism import mechanism_scene
from algsynth.reports.scene import Scene

_MOST_ROWS = 3
_CURVE_POINTS = 401
_FRAMES = 60
_MOST_STOPS = 12


@dataclass(frozen=True)
class _Wanted:
    """What the task asks for, with angles in radians."""

    result: FunctionResult

    @cached_property
    def curve(self) -> Samples | None:
        task = self.result.task
        return samples.crowded_at_ends(WantedCurve(task), _CURVE_POINTS) if task.target else None

    @cached_property
    def points(self) -> Samples | None:
        """The pairs or the precision points."""
        pairs = self.result.exact_pairs or self.result.task.pairs
        if self.curve is None:
            return samples.of_pairs(pairs)
        return samples.as_given(pairs) if pairs else None

    @property
    def whole(self) -> Samples:
        whole = self.curve or self.points
        assert whole is not None
        return whole

    def sweep(self, count: int) -> Array:
        """Inputs in the order of driving, with those of a few points among them."""
        inputs = self.whole.inputs
        margin = 0 if np.ptp(inputs) else 0.5
        swept = np.linspace(inputs.min() - margin, inputs.max() + margin, count)
        if self.points and len(self.points.inputs) <= _MOST_STOPS:
            swept = np.union1d(swept, self.points.inputs)
        return swept[::-1] if inputs[-1] < inputs[0] else swept

    def scaled(self, inputs: Array, outputs: Array) -> tuple[Array, Array]:
        task = self.result.task
        return inputs / float(task.unit), outputs / float(task.output_unit)


def moving_scene(
    title: str, floats: FloatLinkage, inputs: Array, outputs: Array, stops: dict[int, str]
) -> Scene:
    """A planar linkage's mechanism, with a frame for each input and output."""
    lengths, offsets, mechanism = floats.lengths, floats.offsets, floats.linkage.mechanism
    start = lengths[0] * np.exp(1j * (inputs + offsets[0]))
    if floats.task.slider:
        end = outputs + 1j * lengths[2]
    else:
        end = lengths[3] + lengths[1] * np.exp(1j * (outputs + offsets[1]))
    first, second = (mechanism.joints[name].rounded_path[0] for name in "AB")
    coupler = Poses(start, end - start) @ Poses(first, second - first).inverse()
    movement = Movement({GROUND: Poses(0 * start, start**0), "coupler": coupler}, {})
    scene = mechanism_scene(title, replace(mechanism, closed_form=lambda: movement))
    return replace(scene, traced=("A", "B"), stops=stops)


class _Drawn(FloatLinkage):
    """On the branch of its first pair."""

    def __init__(self, name: str, linkage: FunctionLinkage, wanted: _Wanted) -> None:
        super().__init__(linkage, wanted.result.task)
        self.name, self.wanted = name, wanted
        self.branch = self.branch_at(wanted.points or wanted.whole)

    @property
    def title(self) -> str:
        linkage = self.linkage
        defect = f"{linkage.defect or 'no'} defect{', but poor' if linkage.poor else ''}"
        return f"{self.name}: {linkage.grashof}, {defect}"

    def scene(self) -> Scene:
        """It moves from its first pair as far as the wanted sweep and its dead centres allow."""
        points = self.wanted.points
        inputs = self.wanted.sweep(_FRAMES)
        outputs = self.at(inputs, self.branch).outputs
        runs = np.cumsum(np.isnan(outputs))
        start = np.abs(inputs - (points or self.wanted.whole).inputs[0]).argmin()
        kept = (runs == runs[start]) & ~np.isnan(outputs)
        if not kept.any():
            inputs, outputs = (values[:1] for values in (points or self.wanted.whole)[:2])
        else:
            inputs, outputs = inputs[kept], outputs[kept]
        return moving_scene(self.title, self, inputs, outputs, self._stops(inputs))

    def _stops(self, inputs: Array) -> dict[int, str]:
        points, result = self.wanted.points, self.wanted.result
        if points is None or len(points.inputs) > _MOST_STOPS:
            return {0: "start", len(inputs) - 1: "end"}
        noun = "point" if result.task.target else "pair"
        span = self.lengths[1] if result.task.slider else 1
        met = (np.abs(self.errors(points, self.branch)) < 1e-6 * span) | bool(result.method)
        return {
            int(frame): f"{noun} {index + 1}"
            for index in np.flatnonzero(met)
            for frame in np.flatnonzero(inputs == points.inputs[index])
        }


def _drawn(wanted: _Wanted) -> list[_Drawn]:
    return [_Drawn(*named, wanted) for named in wanted.result.named_linkages.items()]


def scenes(result: FunctionResult) -> list[Scene]:
    return [] if result.task.spherical else [drawn.scene() for drawn in _drawn(_Wanted(result))]


def draw(result: FunctionResult) -> Figure:
    wanted = _Wanted(result)
    shown = _drawn(wanted)[:_MOST_ROWS]
    figure, axes = canvas.panels(3 * len(shown) or 1, result.task.title)
    if not shown:
        _draw_wanted(axes[0], wanted, "No linkage")
    for row, drawn in enumerate(shown):
        function, error, mechanism = axes[3 * row : 3 * row + 3]
        _draw_generated(function, drawn)
        _draw_wanted(function, wanted, f"{drawn.name}: wanted and generated")
        (_draw_error if wanted.curve or result.method else _draw_transmission)(error, drawn)
        if isinstance(drawn.linkage.generator, SphericalGenerator):
            _draw_on_sphere(figure, mechanism, drawn, drawn.linkage.generator)
        else:
            _draw_linkage(mechanism, drawn.scene())
    return figure


def _name_axes(axes: Axes, wanted: _Wanted, title: str, quantity: str, *, angle: bool) -> None:
    task = wanted.result.task
    unit = task.angle_unit if angle else task.length_unit
    axes.set_title(title, fontsize=9)
    axes.set_xlabel(f"input ({task.angle_unit})", fontsize=8)
    axes.set_ylabel(f"{quantity} ({unit})" if unit else quantity, fontsize=8, parse_math=False)


def _draw_wanted(axes: Axes, wanted: _Wanted, title: str) -> None:
    if wanted.curve:
        axes.plot(*wanted.scaled(*wanted.curve[:2]), color=INK, dashes=(3, 3), label="wanted")
    if wanted.points:
        name = "precision points" if wanted.curve else "wanted"
        size = 5 if len(wanted.points.inputs) <= 40 else 1.5
        axes.plot(*wanted.scaled(*wanted.points[:2]), "o", color=INK, markersize=size, label=name)
    _name_axes(axes, wanted, title, "output", angle=not wanted.result.task.slider)
    axes.legend(fontsize=8)


def _draw_generated(axes: Axes, drawn: _Drawn) -> None:
    wanted = drawn.wanted
    inputs, order = wanted.sweep(_CURVE_POINTS), np.argsort(wanted.whole.inputs)
    near = np.interp(inputs, wanted.whole.inputs[order], wanted.whole.outputs[order])
    branches = [(drawn.branch, COLOURS[0], "generated")]
    if drawn.linkage.defect if drawn.task.spherical else drawn.linkage.branch is None:
        branches.append((-drawn.branch, COLOURS[1], "its other branch"))
    for branch, colour, name in branches:
        errors = drawn.errors(Samples(inputs, near, inputs), branch)
        outputs = _broken_at_jumps(errors, wanted) + near
        axes.plot(*wanted.scaled(inputs, outputs), color=colour, linewidth=2, label=name)


def _broken_at_jumps(errors: Array, wanted: _Wanted) -> Array:
    """An angle that passes a half turn from the wanted one comes back on the other side."""
    jumps = np.abs(np.diff(errors, prepend=errors[0])) > np.pi
    return np.where(jumps & (not wanted.result.task.slider), np.nan, errors)


def _draw_error(axes: Axes, drawn: _Drawn) -> None:
    wanted, bound = drawn.wanted, drawn.linkage.error
    axes.axhline(0, color=FAINT, linewidth=0.8)
    if wanted.curve:
        errors = _broken_at_jumps(drawn.errors(wanted.curve, drawn.branch), wanted)
        axes.plot(*wanted.scaled(wanted.curve.inputs, errors), color=COLOURS[0], linewidth=2)
    if wanted.points:
        errors = drawn.errors(wanted.points, drawn.branch)
        axes.plot(*wanted.scaled(wanted.points.inputs, errors), ".", color=INK)
    title = "Error: no bound over the whole range"
    if bound is not None:
        claim = "estimated" if drawn.task.spherical else "proved"
        title = f"Error: {claim} to be within \N{PLUS-MINUS SIGN}{bound:.4g}"
        for height in (bound, -bound):
            axes.axhline(height, color=COLOURS[1], linewidth=0.8, linestyle="dashed")
    _name_axes(axes, wanted, title, "generated less wanted", angle=not wanted.result.task.slider)


def _draw_transmission(axes: Axes, drawn: _Drawn) -> None:
    wanted = drawn.wanted
    inputs, unit = wanted.sweep(_CURVE_POINTS), float(wanted.result.task.unit)
    axes.plot(inputs / unit, drawn.transmission(inputs) / unit, color=COLOURS[0], linewidth=2)
    axes.set_ylim(0, 1.03 * np.pi / 2 / unit)
    title = "Transmission angle (0 is a dead centre)"
    _name_axes(axes, wanted, title, "acute transmission angle", angle=True)


def _draw_linkage(axes: Axes, scene: Scene) -> None:
    window = Window.around(np.vstack(list(scene.points.values())))
    canvas.draw_backdrop(axes, scene, window)
    first, *later = sorted(scene.stops) or [0]
    for frame in later:
        for link in scene.links:
            ends = [scene.points[name][frame] for name in link]
            canvas.draw_bar(axes, ends, window, FAINT, linewidth=0.7, zorder=1)
    canvas.draw_mechanism(axes, scene, window, first)
    for name, text in (("A0", "input"), ("B0", "output")):
        if name in scene.pivots:
            canvas.label(axes, scene.points[name][0] - (0, 0.14 * window.half), text)


def _draw_on_sphere(figure: Figure, flat: Axes, drawn: _Drawn, exact: SphericalGenerator) -> None:
    """At the first pair."""
    from algsynth.reports.figures import space

    axes = space.in_space(figure, flat)
    (a0, (a,)), (b0, (b,)) = exact.cranks(drawn.wanted.result.exact_pairs[:1])
    joints = np.array([space.floats(unit_vector(axis)) for axis in (a0, a, b, b0)])
    axes.set_title(drawn.title, fontsize=9)
    space.globe(axes, space.towards(joints))
    space.four_bar(axes, joints)
