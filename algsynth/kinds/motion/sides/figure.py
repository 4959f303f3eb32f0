"""The figure of a task in standard form: that of any motion task, with W and Z marked."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from algsynth.geometry.dyad import Dyad
from algsynth.kinds.motion import figure
from algsynth.kinds.motion.figure import scenes as scenes
from algsynth.kinds.motion.sides.result import SidedResult
from algsynth.reports.figures import canvas


def draw(result: SidedResult) -> Figure:
    drawing = figure.draw(result)
    first = result.task.poses[0]
    for index, dyad in enumerate(result.dyads):
        _mark(drawing.axes[0], index, dyad, complex(float(first.x), float(first.y)))
    return drawing


def _mark(axes: Axes, index: int, dyad: Dyad, origin: complex) -> None:
    """Matplotlib leaves out what lies beyond the axes."""
    if not dyad.W or not dyad.Z:
        return
    crank, arm = (complex(*map(float, vector)) for vector in (dyad.W, dyad.Z))
    colour, pin = canvas.COLOURS[index % len(canvas.COLOURS)], origin - arm
    (left, right), (low, high) = axes.get_xlim(), axes.get_ylim()
    if arm and left < pin.real < right and low < pin.imag < high:
        arrow = {"arrowstyle": "-|>", "color": colour, "linewidth": 0.9, "shrinkA": 4}
        axes.annotate("", (origin.real, origin.imag), (pin.real, pin.imag), arrowprops=arrow)
    for name, vector, middle in (("W", crank, pin - crank / 2), ("Z", arm, pin + arm / 2)):
        if vector:
            aside = 9j * vector / abs(vector)
            axes.annotate(
                f"${name}_{{{index + 1}}}$",
                (middle.real, middle.imag),
                (aside.real, aside.imag),
                textcoords="offset points",
                color=colour,
                fontsize=8,
                ha="center",
                va="center",
            )
