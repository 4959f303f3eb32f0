"""Figures of spherical dyads and four-bars, on the unit sphere."""

import math
from collections.abc import Iterator, Sequence
from itertools import cycle, pairwise
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from mpl_toolkits.mplot3d import Axes3D

from algsynth.analysis.fourbar.proved import DyadDrive, FourBar
from algsynth.analysis.transmission import per_radian
from algsynth.geometry.spatial.dyad import SpatialDyad
from algsynth.kinds.spherical.result import POWERS, SphericalResult
from algsynth.numeric.arrays import Array
from algsynth.reports.figures import canvas, space
from algsynth.reports.fourbars import class_of, pair
from algsynth.reports.scene import Scene

_MOST_DRAWN, _FRAMES, _PIECES = 5, 120, 6


class _Shown(NamedTuple):
    title: str
    drive: DyadDrive
    driver: SpatialDyad
    follower: SpatialDyad


def _best(result: SphericalResult) -> Iterator[_Shown]:
    def verdict(fourbar: FourBar, drive: DyadDrive) -> str:
        return f"{class_of(fourbar)}, " + (
            f"{drive.defect} defect" if drive.defect else f"driven by {drive.dyad + 1}"
        )

    for number, proposal in enumerate(result.proposals, 1):
        drive = proposal.fourbar.drives[0]
        yield _Shown(
            f"Proposal {number}: {verdict(proposal.fourbar, drive)}", drive, *proposal.dyads
        )
    for f in sorted(result.fourbars, key=FourBar.rank):
        if f.drive.inputs:
            ends = (result.dyads[index] for index in (f.drive.dyad, sum(f.dyads) - f.drive.dyad))
            yield _Shown(f"Dyads {pair(f)}: {verdict(f, f.drive)}", f.drive, *ends)


def _frames(drive: DyadDrive, inputs: Array, unit: str) -> Array:
    """The input at each frame: along the travel, or else over all of the first pose's branch."""
    if drive.defect is None and inputs[0] != inputs[-1]:
        rising = np.union1d(np.linspace(inputs[0], inputs[-1], _FRAMES), inputs)
        return rising if inputs[-1] > inputs[0] else rising[::-1]
    first, last = inputs[0], inputs[0] + math.tau
    if drive.input_limits:
        first, last = np.array(drive.input_limits, float) / per_radian(unit)
    return np.union1d(np.linspace(first, last, _FRAMES), inputs[:1])


def _motion(shown: _Shown, rotations: Array, unit: str) -> tuple[Array, dict[int, str]]:
    """The joints A0, A, B and B0 in each frame, and the frames at which a pose is met."""
    (a0, a), (b0, b) = (
        (np.array(d.fixed, float), rotations @ np.array(d.moving, float)) for d in shown[2:]
    )
    drive = shown.drive
    inputs = np.array(drive.inputs) / per_radian(unit)
    angles = _frames(drive, inputs, unit)
    turns = (angles - inputs[0])[:, None]
    along = a0 * (a0 @ a[0])
    own = along + (a[0] - along) * np.cos(turns) + np.cross(a0, a[0]) * np.sin(turns)
    # B lies on a cone about A and on one about B0, on the side that the poses have.
    sides = np.einsum("ij,ij->i", np.cross(a, b0), b)
    side = np.sign(sides[0] if abs(sides[0]) > 1e-9 else sides.sum()) or 1
    cosine, near, far = (own @ b0)[:, None], a[0] @ b[0], b0 @ b[0]
    flat = ((near - far * cosine) * own + (far - near * cosine) * b0) / np.maximum(
        1 - cosine**2, 1e-12
    )
    height = np.sqrt(np.maximum(1 - (flat**2).sum(axis=1, keepdims=True), 0))
    other = space.unit(flat + side * height * space.unit(np.cross(own, b0)))
    met = inputs if drive.defect is None else inputs[:1]
    stops = {
        int(np.abs(angles - angle).argmin()): f"pose {n}"
        for n, angle in reversed(list(enumerate(met, 1)))
    }
    # A folded kite's input does not say where B is.
    other = np.where(1 - cosine**2 < 1e-9, b[0], other)
    joints = np.stack(np.broadcast_arrays(a0, own, other, b0), axis=1)
    # Either end of an axis will do: take those that make the links short.
    start = joints[min(stops, key=stops.__getitem__)]
    signs = np.cumprod([1, *(1 if p @ q >= 0 else -1 for p, q in pairwise(start))])
    return joints * signs[:, None], stops


def draw(result: SphericalResult) -> Figure:
    rotations, _ = space.pose_arrays(result.task.poses)
    best = list(_best(result))[:_MOST_DRAWN]
    figure, (first, *panels) = space.panels(1 + len(best), result.task.title)
    _draw_dyads(first, result, rotations)
    for axes, shown in zip(panels, best, strict=True):
        joints, stops = _motion(shown, rotations, result.task.angle_unit)
        start = joints[min(stops, key=stops.__getitem__)]
        axes.set_title(shown.title, fontsize=9)
        space.globe(axes, space.towards(joints))
        path = space.unit(joints[:, 1] + joints[:, 2])
        space.line(axes, path, canvas.TRACE, linewidth=1)
        for frame, name in stops.items():
            space.line(axes, [path[frame]], canvas.TRACE, marker=".")
            space.label(axes, path[frame], name.split()[-1], canvas.TRACE)
        space.four_bar(axes, start)
    return figure


def _draw_dyads(axes: Axes3D, result: SphericalResult, rotations: Array) -> None:
    samples = [dyad for family in result.families for dyad in family.samples]
    dyads: Sequence[SpatialDyad] = result.dyads or ([] if result.moving_cone else samples)
    fixed = np.array([dyad.fixed for dyad in dyads], float).reshape(-1, 3)
    towards = (
        space.unit(space.towards(fixed) + 0.3 * space.OBLIQUE)
        if dyads
        else space.unit(space.OBLIQUE)
    )
    space.globe(axes, towards)
    for number, (dyad, axis, colour) in enumerate(zip(dyads, fixed, cycle(canvas.COLOURS)), 1):
        sign = np.sign(axis @ towards) or 1
        places = sign * rotations @ np.array(dyad.moving, float)
        space.line(axes, space.great_arc(sign * axis, places[0]), colour)
        space.line(axes, places, colour, linestyle="", marker=".")
        space.joint(axes, sign * axis, colour, grounded=True)
        space.joint(axes, places[0], colour, grounded=False)
        space.label(axes, sign * axis, str(number), colour)
    cones = {
        "fixed axes": (result.fixed_cone, np.eye(3)),
        "moving axes at pose 1": (result.moving_cone, rotations[0]),
    }
    for (name, (cone, frame)), colour in zip(cones.items(), canvas.COLOURS, strict=False):
        if cone:
            curves = _on_cone(np.array(cone.coefficients, float), frame, towards)
            for index, curve in enumerate(curves):
                space.line(axes, curve, colour, linewidth=1.5, label="" if index else name)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(fontsize=8, loc="lower center", ncols=2, frameon=False)
    title = "The cones" if result.moving_cone else "Some dyads" if samples else "The dyads"
    axes.set_title(
        f"{title}, at pose 1" if dyads or samples else "No real dyad; the poses", fontsize=9
    )
    if not dyads and not samples:
        space.frames(axes, rotations, rotations[:, :, 2], 0.25)


def _on_cone(coefficients: Array, frame: Array, towards: Array) -> list[Array]:
    """Where the cone cuts the half of the sphere that is in view."""
    basis = np.vstack([space.across(towards), towards])

    def placed(tilt: Array, turn: Array) -> Array:
        local = [np.sin(tilt) * np.cos(turn), np.sin(tilt) * np.sin(turn), np.cos(tilt)]
        found: Array = np.stack(local, axis=-1) @ basis
        return found

    grid = np.meshgrid(np.linspace(0, math.pi / 2, 60), np.linspace(0, math.tau, 181))
    values = ((placed(*grid) @ frame)[..., None, :] ** POWERS).prod(axis=-1) @ coefficients
    curves = Figure().add_subplot().contour(*grid, values, [0]).allsegs[0]
    return [placed(*curve.T) for curve in curves]


def scenes(result: SphericalResult) -> list[Scene]:
    rotations, _ = space.pose_arrays(result.task.poses)
    unit = result.task.angle_unit
    return [_scene(shown.title, *_motion(shown, rotations, unit)) for shown in _best(result)]


def _scene(title: str, joints: Array, stops: dict[int, str]) -> Scene:
    """As it is seen from far along its mean axis, with its arcs in short pieces."""
    towards, names = space.towards(joints), space.JOINTS
    right = space.across(towards)[0]
    view = np.column_stack([right, np.cross(towards, right)])
    points: dict[str, Array] = {}
    links: list[tuple[str, ...]] = []
    for link, (start, end) in enumerate(pairwise(names)):
        chain = [start, *(f"{start}+{n}" for n in range(1, _PIECES)), end]
        arc = space.great_arc(joints[:, link], joints[:, link + 1], len(chain))
        points |= dict(zip(chain, arc @ view, strict=True))
        links += pairwise(chain)
    colours = tuple(colour for colour in space.LINK_COLOURS for _ in range(_PIECES))
    traced = (f"A+{_PIECES // 2}",)
    return Scene(
        title, points, links, names[::3], names[1:3], traced=traced, stops=stops, colours=colours
    )
