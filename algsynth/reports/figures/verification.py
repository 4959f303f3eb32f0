"""The figure of `verify`: each claim in the colour of its verdict, over the exact solutions."""

import cmath
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from algsynth.formats.export import place
from algsynth.model.dyad import Dyad, round_dyad
from algsynth.model.function import FunctionTask
from algsynth.model.motion import MotionTask
from algsynth.reports.figures import canvas
from algsynth.reports.scene import Scene
from algsynth.synthesis.function.target import precision_pairs
from algsynth.verification.motion.placing import as_typed
from algsynth.verification.result import Verification

_BLUE, _RED, _GREEN, _PINK, _AMBER, _ = canvas.COLOURS
_COLOURS = {
    "correct": _GREEN,
    "duplicate": _BLUE,
    "approximate": _AMBER,
    "wrong": _RED,
    "undecided": _PINK,
    "exact solution": "#c8c8c8",
}
_MOST_DRAWN = 24


class _Sketch(NamedTuple):
    """A chain of joints; those in `grounded` are pivots on the ground."""

    joints: list[complex]
    grounded: tuple[int, ...]
    slide: complex = 0j
    """The direction in which the last joint slides, if it does."""


def scenes(result: Verification) -> list[Scene]:
    return []


def draw(result: Verification) -> Figure:
    task, claimed = result.task, result.claimed
    if isinstance(task, MotionTask):
        poses = canvas.pose_array(task.poses)
        exact = [_dyad(dyad, task) for dyad in result.solutions]
        sketches = [
            None if claim.type == "PP" else _dyad(round_dyad(as_typed(claim, task)), task)
            for claim in claimed.dyads[:_MOST_DRAWN]
        ]
    else:
        assert isinstance(task, FunctionTask)
        poses = np.zeros((0, 3))
        exact = [_linkage(linkage.to_dict(), task) for linkage in result.solutions]
        sketches = [
            _linkage({key: number.value for key, number in claim.dimensions.items()}, task)
            for claim in claimed.linkages[:_MOST_DRAWN]
        ]
    joints = [(z.real, z.imag) for s in (*exact, *sketches) if s for z in s.joints]
    window = canvas.Window.around(poses[:, :2] if len(poses) else [(0, 0), *joints], joints)
    figure, (axes,) = canvas.panels(1, task.title)
    window.apply(axes)
    axes.set_title(f"Claims at the first {'pose' if len(poses) else 'pair'}", fontsize=9)
    if len(poses):
        canvas.draw_poses(axes, poses, window)
    for sketch in exact:
        for bar in _bars(sketch, window):
            canvas.draw_bar(axes, bar, window, _COLOURS["exact solution"], linewidth=8, zorder=2)
    for number, (drawn, claim) in enumerate(zip(sketches, result.claims, strict=False), 1):
        if drawn:
            _draw_claim(axes, drawn, window, _COLOURS[claim.verdict], f"claim {number}")
    names = [*result.counts, *(["exact solution"] if exact else [])]
    if names:
        keys = [Line2D([], [], color=_COLOURS[name], linewidth=3) for name in names]
        figure.legend(keys, names, loc="outside lower center", ncols=len(names), fontsize=8)
    return figure


def _dyad(dyad: Dyad, task: MotionTask) -> _Sketch:
    (side,), _ = place([dyad], task.poses[0])
    if dyad.type == "RR":
        return _Sketch([side.fixed, side.moving], (0,))
    if dyad.type == "PR":
        return _Sketch([side.moving], (), side.along)
    return _Sketch([side.fixed], (0,), side.along)


def _linkage(sizes: Mapping[str, Any], task: FunctionTask) -> _Sketch:
    pair = precision_pairs(task)[0]

    def arm(side: str) -> complex:
        offset = float(sizes.get(f"{side}_offset", 0)) * float(task.unit)
        return cmath.rect(float(sizes[side]), float(getattr(pair, side).value) + offset)

    if task.slider:
        block = complex(float(pair.output.value), float(sizes.get("eccentricity", 0)))
        return _Sketch([0j, arm("input"), block], (0,), 1)
    ground = complex(float(sizes.get("ground", task.ground)))
    return _Sketch([0j, arm("input"), ground + arm("output"), ground], (0, 3))


def _bars(sketch: _Sketch, window: canvas.Window) -> Iterator[list[tuple[float, float]]]:
    yield [(z.real, z.imag) for z in sketch.joints]
    if sketch.slide:
        ends = (sketch.joints[-1] + sketch.slide * window.half * k for k in (-0.4, 0.4))
        yield [(z.real, z.imag) for z in ends]


def _draw_claim(axes: Any, sketch: _Sketch, window: canvas.Window, colour: str, name: str) -> None:
    chain, *rail = _bars(sketch, window)
    canvas.draw_bar(axes, chain, window, colour)
    if rail:
        canvas.draw_slide(axes, np.array(chain[-1]), rail[0], window, colour)
    for index, joint in enumerate(chain):
        canvas.draw_joint(axes, joint, window, colour, grounded=index in sketch.grounded)
    if seen := [joint for joint in chain[:2] if window.holds(joint)]:
        spot = np.array(seen[-1]) + 0.05 * window.half
        canvas.label(axes, spot, name, colour, ha="left")
