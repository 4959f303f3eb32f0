"""A quick-return figure. Each linkage has a row: itself, its output, its transmission angle."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from algsynth.kinds.function.approximate import generated
from algsynth.kinds.function.quick_return.result import QuickReturnLinkage, QuickReturnResult
from algsynth.kinds.function.task import FunctionTask
from algsynth.numeric.arrays import Array
from algsynth.reports.figures import canvas
from algsynth.reports.figures.canvas import COLOURS, FAINT
from algsynth.reports.scene import Scene

_MOST_ROWS, _FRAMES = 3, 90


def _shown(result: QuickReturnResult) -> Iterator[tuple[str, QuickReturnLinkage]]:
    for noun, linkages in result.groups.items():
        for number, linkage in enumerate(linkages, 1):
            assert isinstance(linkage, QuickReturnLinkage)
            yield f"{noun} {number}", linkage


def _turn(linkage: QuickReturnLinkage, task: FunctionTask) -> tuple[Array, Array, Array, int]:
    """Inputs from the extended position, outputs, transmission angles, and the folded frame."""
    start, forward = (
        x * float(task.unit) for x in (linkage.dead_positions[0], linkage.forward_turn)
    )
    folded = round(_FRAMES * forward / (2 * np.pi))
    inputs = start + np.interp(range(_FRAMES + 1), [0, folded, _FRAMES], [0, forward, 2 * np.pi])
    lengths = list(map(float, linkage.exact.lengths))
    outputs, clearance = generated(lengths, inputs, 1 if task.slider else -1)
    return inputs, outputs, np.arcsin(np.sqrt(np.clip(clearance, 0, 1))), folded


def _scene(name: str, linkage: QuickReturnLinkage, task: FunctionTask) -> Scene:
    inputs, outputs, _, folded = _turn(linkage, task)
    crank, *others, last = map(float, linkage.exact.lengths)
    places = {"A0": 0j * inputs, "A": crank * np.exp(1j * inputs)}
    if task.slider:
        ends = {"B": outputs, "R1": outputs.min() - crank / 2, "R2": outputs.max() + crank / 2}
        places |= {key: places["A0"] + x + 1j * last for key, x in ends.items()}
    else:
        places |= {"B0": places["A0"] + last, "B": last + others[0] * np.exp(1j * outputs)}
    return Scene(
        f"{name}: {linkage.grashof}{', but poor' if linkage.poor else ''}",
        {key: np.column_stack([path.real, path.imag]) for key, path in places.items()},
        [("A0", "A"), ("A", "B"), *([] if task.slider else [("B0", "B")])],
        pivots=("A0",) if task.slider else ("A0", "B0"),
        joints=("A", "B"),
        slides=[("B", "R1", "R2")] if task.slider else [],
        traced=("A", "B"),
        stops={0: "extended", folded: "folded"},
    )


def scenes(result: QuickReturnResult) -> list[Scene]:
    return [_scene(name, linkage, result.task) for name, linkage in _shown(result)]


def draw(result: QuickReturnResult) -> Figure:
    task, shown = result.task, list(_shown(result))[:_MOST_ROWS]
    figure, axes = canvas.panels(3 * len(shown) or 1, task.title)
    if not shown:
        axes[0].set_title("No linkage")
    unit = float(task.unit)
    for row, (name, linkage) in enumerate(shown):
        drawing, travel, transmission = axes[3 * row : 3 * row + 3]
        inputs, outputs, angles, folded = _turn(linkage, task)
        scene = _scene(name, linkage, task)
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
        least = linkage.fourbar.worst_transmission(linkage.fourbar.drives[0])
        measure = task.length_unit if task.slider else task.angle_unit
        for panel, title, label in (
            (travel, f"Time ratio {linkage.time_ratio:.4g}", f"travel ({measure or 'length'})"),
            (transmission, f"Transmission angle: at least {least:.4g}", task.angle_unit),
        ):
            panel.set_title(title, fontsize=9)
            panel.set_xlabel(f"crank's turn from extended ({task.angle_unit})", fontsize=8)
            panel.set_ylabel(label, fontsize=8, parse_math=False)
    return figure
