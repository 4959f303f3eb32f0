"""Draws the glossary's diagrams: `python -m docs.tools.diagrams`.

The four-bars' positions, curves and dead centres come from `algsynth.analyse`. Points are complex.
"""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.gridspec import SubplotSpec
from matplotlib.patches import Polygon
from numpy.typing import ArrayLike, NDArray

import algsynth
from algsynth.numeric.arrays import xy
from algsynth.reports.figures.canvas import COLOURS, FAINT, INK, TRACE, render

Linkage = dict[str, Any]
Points = NDArray[np.complex128]

BLUE, ORANGE, GREEN = COLOURS[:3]
CRANK_ROCKER: Linkage = {"lengths": [3, 1.3, 3, 2.4], "tracer": [1.3, 1.2]}
TRIPLE_ROCKER: Linkage = {"lengths": [3.4, 2, 2.4, 1.9], "tracer": [1.2, 1]}


def turn(degrees: float) -> complex:
    return complex(np.exp(1j * np.radians(degrees)))


def motion(linkage: Linkage, inputs: list[float] | None = None) -> dict[str, Points]:
    """Each joint's places, by default over the driver's whole range."""
    where: dict[str, Any] = {"inputs": inputs} if inputs else {"steps": 240}
    joints = algsynth.analyse(linkage, **where).joints
    return {name: np.array(places) @ [1, 1j] for name, places in joints.items()}


def position(linkage: Linkage, angle: float) -> dict[str, complex]:
    return {name: places[0] for name, places in motion(linkage, [angle]).items()}


class Panel:
    def __init__(
        self, figure: Figure, cell: SubplotSpec, title: str, corner: complex, size: complex
    ):
        self.axes = figure.add_subplot(cell)
        self.axes.set_title(title, fontsize=12, fontweight="bold")
        self.axes.set(xlim=(corner.real, (corner + size).real), aspect="equal")
        self.axes.set(ylim=(corner.imag, (corner + size).imag))
        self.axes.axis("off")

    def line(self, points: ArrayLike, colour: str = INK, width: float = 1, **style: Any) -> None:
        self.axes.plot(*xy(np.asarray(points)).T, color=colour, lw=width, **style)

    def text(self, at: complex, words: str, colour: str = INK, **style: Any) -> None:
        style = {"ha": "center", "va": "center", "fontsize": 10.5, **style}
        self.axes.text(at.real, at.imag, words, color=colour, **style)

    def arrow(self, start: complex, end: complex, colour: str = INK, **style: Any) -> None:
        style = {"arrowstyle": "->", "color": colour, "shrinkA": 0, "shrinkB": 0, **style}
        self.axes.annotate("", (end.real, end.imag), (start.real, start.imag), arrowprops=style)

    def callout(self, at: complex, offset: complex, words: str, colour: str = INK) -> None:
        self.text(at + offset, words, colour, bbox={"fc": "white", "ec": "none", "pad": 2})
        self.line([at, at + offset], FAINT, 0.7, zorder=0)

    def plate(
        self, corners: ArrayLike, colour: str = FAINT, fill: float | None = 0.18, zorder: int = 1
    ) -> None:
        face = "white" if fill is None else (colour, fill)
        self.axes.add_patch(
            Polygon(xy(np.asarray(corners)), fc=face, ec=colour, lw=1.5, zorder=zorder)
        )

    def pin(self, at: complex, colour: str = INK, *, fixed: bool = False) -> None:
        if fixed:
            self.line([at], colour, marker=6, markersize=14, zorder=5)
        self.line([at], colour, marker="o", markersize=7, mfc="white", mew=1.5, zorder=6)

    def block(self, at: complex, along: complex) -> None:
        corners = np.array([1 + 0.6j, -1 + 0.6j, -1 - 0.6j, 1 - 0.6j])
        self.plate(at + 0.33 * along * corners, BLUE, None, zorder=4)

    def frame(self, origin: complex, degrees: float, colour: str, size: float) -> None:
        for name, axis in (("x", turn(degrees)), ("y", 0.7j * turn(degrees))):
            self.arrow(origin, origin + size * axis, colour, lw=1.4)
            self.text(origin + size * axis + 0.17 * axis / abs(axis), name, colour)

    def angle(self, at: complex, start: complex, end: complex, radius: float, colour: str) -> None:
        """The arc at `at` from the direction `start` to the direction `end`."""
        angles = np.angle(start) + np.linspace(0, np.angle(end / start), 30)
        self.line(at + radius * np.exp(1j * angles), colour, 1.6)

    def fourbar(self, at: dict[str, complex], *, faint: bool = False) -> None:
        width, alpha = (2, 0.35) if faint else (3, 1)
        self.plate([at["A"], at["B"], at["P"]], fill=0.05 if faint else 0.25)
        self.line([at["A0"], at["A"]], BLUE, width, alpha=alpha)
        self.line([at["B0"], at["B"]], ORANGE, width, alpha=alpha)
        for name in ("A0", "A", "B", "B0"):
            fixed = name.endswith("0")
            self.pin(at[name], FAINT if faint and not fixed else INK, fixed=fixed)

    def pose(self, at: complex, number: int, offset: complex) -> None:
        self.line([at], marker="o", markersize=5, zorder=7)
        self.text(at + offset, str(number), fontweight="bold")


def dyads() -> Figure:
    figure = Figure(figsize=(11, 4), layout="constrained")
    cells = figure.add_gridspec(1, 3)
    titles = "RR dyad: a crank", "PR dyad: a slider", "RP dyad: a swinging block"
    crank, slider, block = panels = [
        Panel(figure, cells[index], title, -0.4 - 0.5j, 5.9 + 5.6j)
        for index, title in enumerate(titles)
    ]
    origin, tilt = 2.5 + 2.9j, 25

    def on_body(point: complex) -> complex:
        return origin + turn(tilt) * point

    for panel in panels:
        panel.plate([on_body(z) for z in (-0.5 - 1.1j, 2.1 - 1.1j, 2.1 + 1.15j, -0.5 + 1.15j)])
        panel.frame(0j, 0, INK, 1)
        panel.frame(origin, tilt, TRACE, 1.2)

    moving, fixed = on_body(0.5 - 0.75j), 4.0 + 0.5j
    crank.text(0.75 - 0.3j, "ground frame")
    crank.callout(on_body(0.4j), -1.5 + 0.7j, "body frame", TRACE)
    crank.arrow(0j, origin, TRACE, ls=":")
    crank.text(0.7 + 1.7j, "pose's\nx and y", TRACE)
    crank.line([origin, origin + 1.1], TRACE, 0.8, ls=":")
    crank.angle(origin, 1, turn(tilt), 0.85, TRACE)
    crank.text(origin + 1.35 + 0.2j, "angle", TRACE)
    crank.line([fixed + (moving - fixed) * turn(by) for by in range(-40, 56)], BLUE, ls="--")
    crank.line([fixed, moving], BLUE, 3)
    crank.pin(fixed, fixed=True)
    crank.pin(moving)
    crank.text(fixed - 0.62j, "fixed pivot (ground)")
    crank.callout(moving, -0.85 - 1.55j, "moving pivot\n(body)")
    crank.text((fixed + moving) / 2 + 0.6, "length", BLUE)

    rail = turn(-20)
    slider.line([moving - 2.8 * rail, moving + 2 * rail], BLUE, 2)
    for along in (-2.8, 2):
        slider.line([moving + along * rail], marker=6, markersize=14)
    slider.block(moving, rail)
    slider.pin(moving)
    slider.callout(moving, -0.2 - 1.4j, "moving pivot (body)")
    slider.callout(moving - 2 * rail, -0.3 - 1.2j, "line (ground)", BLUE)

    rod = turn(tilt - 85)
    fixed = moving + 1.5 * rod
    block.line([moving, moving + 2.6 * rod], BLUE, 3)
    block.line([moving], BLUE, marker="s", markersize=8)
    block.block(fixed, rod)
    block.pin(fixed, fixed=True)
    block.callout(fixed, -1.5 - 0.5j, "fixed pivot\n(ground)")
    block.callout(moving + 0.7 * rod, -2.1 - 0.1j, "line (body)", BLUE)
    return figure


def fourbar() -> Figure:
    figure = Figure(figsize=(7.5, 4.2), layout="constrained")
    panel = Panel(figure, figure.add_gridspec()[0], "", -2.5 - 0.5j, 7.2 + 4.1j)
    at = position(CRANK_ROCKER, 115)
    panel.line(motion(CRANK_ROCKER)["P"], TRACE)
    panel.line([at["A0"], at["B0"]], FAINT, ls="--")
    panel.fourbar(at)
    panel.line([at["P"]], TRACE, marker="o")
    offsets = {"A0": -0.35 - 0.1j, "A": -0.28, "B": 0.2 + 0.2j, "B0": 0.35, "P": 0.25j - 0.1}
    for name, offset in offsets.items():
        panel.text(at[name] + offset, name, fontweight="bold")
    panel.text(1.5 - 0.2j, "ground")
    panel.callout(0.6 * at["A"], -1.5 - 0.4j, "crank\n(the driver)", BLUE)
    panel.text((at["B"] + at["B0"]) / 2 + 0.8 - 0.3j, "rocker\n(the follower)", ORANGE)
    panel.callout(0.15 * at["A"] + 0.45 * at["P"] + 0.4 * at["B"], 0.7 + 1j, "coupler (the body)")
    panel.callout(position(CRANK_ROCKER, 170)["P"], -1.05 + 0.3j, "coupler curve", TRACE)
    panel.angle(0, 1, at["A"], 0.4, GREEN)
    panel.text(0.75 + 0.3j, "input", GREEN)
    panel.angle(at["B"], at["A"] - at["B"], at["B0"] - at["B"], 0.45, GREEN)
    panel.text(at["B"] - 0.55 - 0.95j, "transmission\nangle", GREEN)
    return figure


def defects() -> Figure:
    figure = Figure(figsize=(11, 4.7), layout="constrained")
    cells = figure.add_gridspec(1, 3)
    corner, size = -1.7 - 3.3j, 5.9 + 7j

    panel = Panel(figure, cells[0], "Circuit defect", corner, size)
    other = {**CRANK_ROCKER, "elbow": "right"}
    panel.line(motion(CRANK_ROCKER)["P"], TRACE)
    panel.line(motion(other)["P"], GREEN)
    panel.fourbar(position(other, 200), faint=True)
    panel.fourbar(position(CRANK_ROCKER, 60))
    for number, (linkage, angle) in enumerate(
        [(CRANK_ROCKER, 60), (CRANK_ROCKER, 140), (other, 200)], 1
    ):
        panel.pose(position(linkage, angle)["P"], number, 0.3 if number == 3 else 0.3j - 0.1)
    panel.text(1.25 - 2.9j, "Pose 3 is on the other circuit: the\nlinkage must be taken apart.")

    panel = Panel(figure, cells[1], "Branch defect", corner, size)
    other = {**TRIPLE_ROCKER, "elbow": "right"}
    whole = motion(TRIPLE_ROCKER)
    panel.line(whole["P"], TRACE)
    panel.line(motion(other)["P"], GREEN)
    dead = {name: places[-1] for name, places in whole.items()}
    panel.fourbar(dead)
    panel.line(whole["P"][[0, -1]], width=0, marker="x", markersize=8, mew=2, zorder=7)
    panel.callout(dead["P"], -1.3 + 1.15j, "dead centre")
    for number, (linkage, angle) in enumerate(
        [(TRIPLE_ROCKER, 25), (TRIPLE_ROCKER, 65), (other, 72)], 1
    ):
        panel.pose(position(linkage, angle)["P"], number, 0.3 + 0.15j)
    panel.text(
        1.25 - 2.9j, "Pose 3 is past a dead centre, where\ncoupler and follower are in line."
    )

    panel = Panel(figure, cells[2], "Order defect", corner, size)
    panel.line(motion(CRANK_ROCKER)["P"], TRACE)
    panel.fourbar(position(CRANK_ROCKER, 60))
    for number, angle, offset in [(1, 60, 0.3j), (3, 120, 0.3j), (2, 175, -0.3), (4, 270, -0.3j)]:
        panel.pose(position(CRANK_ROCKER, angle)["P"], number, offset)
    panel.text(1.25 - 2.9j, "The crank meets the poses as\n1, 3, 2, 4, or as 1, 4, 2, 3.")
    return figure


def main(folder: Path) -> None:
    for draw in (dyads, fourbar, defects):
        (folder / f"{draw.__name__}.png").write_bytes(render(draw(), "png"))


if __name__ == "__main__":
    main(Path(__file__).parents[1] / "pictures")
