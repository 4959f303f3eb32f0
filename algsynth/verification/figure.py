"""The figure of `verify`: each claim in the colour of its verdict, over the exact solutions."""

import cmath
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from algsynth.data.angles import radians
from algsynth.exact.functions import cos_sin
from algsynth.exact.numbers import read_number
from algsynth.geometry.dyad import Dyad, round_dyad
from algsynth.kinds.function.target import precision_pairs
from algsynth.kinds.function.task import FunctionTask
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.motion.verify.placing import as_typed
from algsynth.reports.drawn import place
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


class _Sketch(NamedTuple):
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


def draw(result: Verification) -> Figure:
    task, claimed = result.task, result.claimed
    if isinstance(task, MotionTask):
        poses = canvas.pose_array(task.poses)
        exact = [_dyad(dyad, task) for dyad in result.solutions]
        sketches = [
            None if claim.type == "PP" else _dyad(round_dyad(as_typed(claim, task)), task)
            for claim in claimed.entries[:_MOST_DRAWN]
        ]
    else:
        assert isinstance(task, FunctionTask)
        poses = np.zeros((0, 3))
        exact = [_linkage(linkage.to_dict(), task) for linkage in result.solutions]
        sketches = [
            _linkage({key: number.value for key, number in claim.dimensions.items()}, task)
            for claim in claimed.entries[:_MOST_DRAWN]
        ]
    exact = [sketch for sketch in exact if sketch.in_range]
    sketches = [sketch if sketch and sketch.in_range else None for sketch in sketches]
    joints = _xy(z for sketch in (*exact, *sketches) if sketch for z in sketch.points)
    window = canvas.Window.around(poses[:, :2] if len(poses) else [(0, 0), *joints], joints)
    figure, (axes,) = canvas.panels(1, task.title)
    window.apply(axes)
    axes.set_title(f"Claims at the first {'pose' if len(poses) else 'pair'}", fontsize=9)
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


def _dyad(dyad: Dyad, task: MotionTask) -> _Sketch:
    (side,), origin = place([dyad], task.poses[0])
    if dyad.line is None:
        return _Sketch([[side.fixed, side.moving]], [side.fixed], [side.moving])
    a, b, c = map(float, dyad.line)
    pin = side.moving if dyad.type == "PR" else side.fixed
    # The line's own frame is the body's for a swinging block; `along` has been turned from it.
    seen = (pin - origin * (dyad.type == "RP")) * complex(-b, a) / side.along
    block = pin + 1j * side.along * (a * seen.real + b * seen.imag + c)
    return _Sketch(
        [], [pin] * (dyad.type == "RP"), [pin] * (dyad.type == "PR"), (block, side.along)
    )


def _linkage(sizes: Mapping[str, Any], task: FunctionTask) -> _Sketch:
    pair = precision_pairs(task)[0]

    def arm(side: str) -> complex:
        offset = radians(read_number(sizes.get(f"{side}_offset", 0)), task.angle_unit)
        cos, sin = cos_sin(getattr(pair, side).value + offset)
        return float(sizes[side]) * complex(float(cos), float(sin))

    ground = complex(float(sizes.get("ground", task.ground)))
    if task.slider:
        wanted = complex(float(pair.output.value), float(sizes.get("eccentricity", 0)))
    else:
        wanted = ground + arm("output")
    start = arm("input")
    end = start + float(sizes["coupler"]) * cmath.exp(1j * cmath.phase(wanted - start))
    if task.slider:
        return _Sketch([[0j, start, end]], [0j], [start, end], (wanted, 1))
    return _Sketch([[0j, start, end], [ground, wanted]], [0j, ground], [start, wanted, end])


def _xy(points: Iterable[complex]) -> list[tuple[float, float]]:
    return [(z.real, z.imag) for z in points]


def _rail(slide: tuple[complex, complex], window: canvas.Window) -> list[complex]:
    return [slide[0] + slide[1] * window.half * reach for reach in (-0.4, 0.4)]


def _draw_claim(
    axes: Any, sketch: _Sketch, window: canvas.Window, colour: str, number: int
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
