"""The figure of a spherical function generator: its output, and the best linkage on the sphere."""

import numpy as np
from matplotlib.figure import Figure

from algsynth.geometry.spatial_dyad import unit
from algsynth.kinds.function.spherical.result import SphericalFunctionResult, errors, wanted_curve
from algsynth.reports.figures import canvas, space

_MOST_DRAWN = 5


def draw(result: SphericalFunctionResult) -> Figure:
    task, pairs, shown = result.task, result.exact_pairs, result.shown[:_MOST_DRAWN]
    wanted, scale = wanted_curve(task), float(task.unit)
    figure, (plot, *others) = canvas.panels(1 + bool(shown) * (1 + bool(wanted)), task.title)
    met = np.array([[float(pair.input.value), float(pair.output.value)] for pair in pairs])
    order = np.argsort(met[:, 0])
    around = np.linspace(met[:, 0].min() - 0.2, met[:, 0].max() + 0.2, 200)
    inputs = np.array([x for x, _ in wanted]) if wanted else around
    near = np.interp(inputs, *met[order].T)
    plot.plot(*(met / scale).T, "o", color=canvas.INK, zorder=3, label="met exactly")
    if wanted:
        plot.plot(*(np.array(wanted) / scale).T, color=canvas.FAINT, linewidth=4, label="wanted")
    for number, (linkage, colour) in enumerate(zip(shown, canvas.COLOURS, strict=False), 1):
        outputs = near + errors(linkage.exact, pairs[0], list(zip(inputs, near, strict=True)))
        plot.plot(inputs / scale, outputs / scale, color=colour, label=f"linkage {number}")
        if wanted:
            others[0].plot(
                inputs / scale,
                np.array(errors(linkage.exact, pairs[0], wanted)) / scale,
                color=colour,
            )
            others[0].set(xlabel=f"input ({task.angle_unit})", ylabel=f"error ({task.angle_unit})")
    plot.set(xlabel=f"input ({task.angle_unit})", ylabel=f"output ({task.angle_unit})")
    plot.legend(fontsize=8)
    if shown:
        axes = space.in_space(figure, others[-1])
        (a0, (a,)), (b0, (b,)) = shown[0].exact.cranks(pairs[:1])
        joints = np.array([space.floats(unit(axis)) for axis in (a0, a, b, b0)])
        axes.set_title("Linkage 1, at the first pair", fontsize=9)
        space.globe(axes, space.towards(joints))
        space.four_bar(axes, joints)
    return figure
