"""A quick-return figure. Each linkage has a row: itself, its output, its transmission angle."""

import numpy as np
from matplotlib.figure import Figure

from algsynth.kinds.function.figure import moving_scene
from algsynth.kinds.function.floats import FloatLinkage
from algsynth.kinds.function.quick_return.result import QuickReturnLinkage, QuickReturnResult
from algsynth.kinds.function.result import FunctionLinkage
from algsynth.kinds.function.task import FunctionTask
from algsynth.reports.figures import canvas
from algsynth.reports.figures.canvas import COLOURS, FAINT
from algsynth.reports.scene import Scene

_MOST_ROWS, _FRAMES = 3, 90


class _Turn(FloatLinkage):
    """One turn of the crank from the extended position. `folded` is the other one's frame."""

    def __init__(self, name: str, linkage: FunctionLinkage, task: FunctionTask) -> None:
        assert isinstance(linkage, QuickReturnLinkage)
        super().__init__(linkage, task)
        self.name, self.time_ratio, unit = name, linkage.time_ratio, float(task.unit)
        start, forward = linkage.dead_positions[0] * unit, linkage.forward_turn * unit
        self.folded = round(_FRAMES * forward / (2 * np.pi))
        frames, turns = [0, self.folded, _FRAMES], [0, forward, 2 * np.pi]
        self.inputs = start + np.interp(range(_FRAMES + 1), frames, turns)
        self.outputs = self.at(self.inputs, 1 if task.slider else -1).outputs

    def scene(self) -> Scene:
        title = f"{self.name}: {self.linkage.grashof}{', but poor' if self.linkage.poor else ''}"
        stops = {0: "extended", self.folded: "folded"}
        return moving_scene(title, self, self.inputs, self.outputs, stops)


def _turns(result: QuickReturnResult) -> list[_Turn]:
    return [_Turn(*named, result.task) for named in result.named_linkages.items()]


def scenes(result: QuickReturnResult) -> list[Scene]:
    return [turn.scene() for turn in _turns(result)]


def draw(result: QuickReturnResult) -> Figure:
    task, shown = result.task, _turns(result)[:_MOST_ROWS]
    figure, axes = canvas.panels(3 * len(shown) or 1, task.title)
    if not shown:
        axes[0].set_title("No linkage")
    unit = float(task.unit)
    for row, turn in enumerate(shown):
        drawing, travel, transmission = axes[3 * row : 3 * row + 3]
        inputs, outputs, folded, scene = turn.inputs, turn.outputs, turn.folded, turn.scene()
        angles = turn.transmission(inputs)
        window = canvas.draw_scene(drawing, scene)
        for link in scene.links:
            ends = [scene.points[point][folded] for point in link]
            canvas.draw_bar(drawing, ends, window, FAINT, linewidth=0.9, zorder=1)
        turned = (inputs - inputs[0]) / unit
        moved = np.abs(outputs - outputs[0]) / float(task.output_unit)
        strokes = {"to folded": slice(folded + 1), "back": slice(folded, None)}
        for colour, (label, part) in zip(COLOURS, strokes.items(), strict=False):
            text = f"{label}: {np.ptp(turned[part]):.4g} {task.angle_unit}"
            travel.plot(turned[part], moved[part], color=colour, linewidth=2, label=text)
            transmission.plot(turned[part], angles[part] / unit, color=colour, linewidth=2)
        travel.legend(fontsize=8, loc="lower center")
        transmission.set_ylim(0, 1.03 * np.pi / 2 / unit)
        least = turn.linkage.least_transmission
        measure = task.length_unit if task.slider else task.angle_unit
        for panel, title, label in (
            (travel, f"Time ratio {turn.time_ratio:.4g}", f"travel ({measure or 'length'})"),
            (transmission, f"Transmission angle: at least {least:.4g}", task.angle_unit),
        ):
            panel.set_title(title, fontsize=9)
            panel.set_xlabel(f"crank's turn from extended ({task.angle_unit})", fontsize=8)
            panel.set_ylabel(label, fontsize=8, parse_math=False)
    return figure
