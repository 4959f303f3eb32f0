"""The figure of `verify`: each claim in the colour of its verdict, over the exact solutions."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from algsynth.geometry.pose import Pose
from algsynth.reports.figures import canvas
from algsynth.verification.result import Verification

_BLUE, _RED, _GREEN, _PINK, _AMBER, _ = canvas.COLOURS
_GREY = "#c8c8c8"
_COLOURS = {
    "correct": _GREEN,
    "duplicate": _BLUE,
    "approximate": _AMBER,
    "wrong": _RED,
    "undecided": _PINK,
    "exact solution": _GREY,
}
_MOST_DRAWN = 24


class ClaimSketch(NamedTuple):
    """Bars, each drawn at its claimed size, so that a wrong claim shows as a gap."""

    bars: list[list[complex]]
    pivots: list[complex]
    joints: list[complex]
    slide: tuple[complex, complex] | None = None
    """A block's place and the direction of its rail."""

    @property
    def points(self) -> list[complex]:
        return [*self.pivots, *self.joints, *(self.slide or ())[:1]]

    @property
    def in_range(self) -> bool:
        return all(abs(z.real) + abs(z.imag) < 1e150 for z in self.points)


def draw_counts(result: Verification) -> Figure:
    """For a kind that has no sketch of its solutions."""
    figure, (axes,) = canvas.panels(1, result.task.title)
    counts = result.counts
    axes.bar(list(counts), list(counts.values()), color=[_COLOURS[name] for name in counts])
    axes.set_title("Claims by verdict", fontsize=9)
    return figure


def draw_claims(
    result: Verification,
    title: str,
    exact: Sequence[ClaimSketch],
    claimed: Iterable[ClaimSketch | None],
    targets: Sequence[Pose] = (),
) -> Figure:
    """`claimed` has a sketch for each claim that can be drawn. Only the first few are taken."""
    poses = canvas.pose_array(targets)
    exact = [sketch for sketch in exact if sketch.in_range]
    sketches = [
        sketch if sketch and sketch.in_range else None for sketch in islice(claimed, _MOST_DRAWN)
    ]
    joints = _xy(z for sketch in (*exact, *sketches) if sketch for z in sketch.points)
    window = canvas.Window.around(poses[:, :2] if len(poses) else [(0, 0), *joints], joints)
    figure, (axes,) = canvas.panels(1, result.task.title)
    window.apply(axes)
    axes.set_title(title, fontsize=9)
    if len(poses):
        canvas.draw_poses(axes, poses, window)
    for sketch in exact:
        for bar in sketch.bars + ([_rail(sketch.slide, window)] if sketch.slide else []):
            canvas.draw_bar(axes, _xy(bar), window, _GREY, linewidth=8, zorder=2)
    for number, (shape, claim) in enumerate(zip(sketches, result.claims, strict=False), 1):
        if shape:
            _draw_claim(axes, shape, window, _COLOURS[claim.verdict], number)
    names = [*result.counts, *(["exact solution"] if exact else [])]
    if names:
        keys = [Line2D([], [], color=_COLOURS[name], linewidth=3) for name in names]
        figure.legend(keys, names, loc="outside lower center", ncols=len(names), fontsize=8)
    return figure


def _xy(points: Iterable[complex]) -> list[tuple[float, float]]:
    return [(z.real, z.imag) for z in points]


def _rail(slide: tuple[complex, complex], window: canvas.Window) -> list[complex]:
    return [slide[0] + slide[1] * window.half * reach for reach in (-0.4, 0.4)]


def _draw_claim(
    axes: Axes, sketch: ClaimSketch, window: canvas.Window, colour: str, number: int
) -> None:
    for bar in sketch.bars:
        canvas.draw_bar(axes, _xy(bar), window, colour)
    if sketch.slide:
        block, rail = sketch.slide[0], _xy(_rail(sketch.slide, window))
        canvas.draw_slide(axes, np.array(_xy([block])[0]), rail, window, colour)
        gap = _xy(sketch.points[-2:])
        canvas.draw_bar(axes, gap, window, colour, linewidth=1, linestyle=":")
    for points, grounded in ((sketch.pivots, True), (sketch.joints, False)):
        for point in _xy(points):
            canvas.draw_joint(axes, point, window, colour, grounded=grounded)
    if seen := list(filter(window.holds, _xy(sketch.pivots + sketch.joints))):
        inward = 1 if seen[-1][0] < window.centre[0] else -1
        spot = np.array(seen[-1]) + window.half * np.array([0.04 * inward, 0.09])
        canvas.label(axes, spot, f"claim {number}", colour, ha="left" if inward > 0 else "right")
