"""The figure of a spatial task: its poses, its dyads at the first pose, and the best platform."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
from matplotlib.figure import Figure
from mpl_toolkits.mplot3d import Axes3D

from algsynth.geometry.spatial.dyad import SpatialDyad
from algsynth.kinds.spatial.result import SpatialResult
from algsynth.kinds.spatial.summary import legs
from algsynth.numeric.arrays import Array
from algsynth.reports.figures import canvas, space

# Ends beyond this many spans of the poses are pointed at, and not fitted in.
_FAR = 2


def draw(result: SpatialResult) -> Figure:
    rotations, places = space.pose_arrays(result.task.poses)
    numbered = list(enumerate(result.dyads, 1))
    views = {"The poses": numbered[:0]}
    if numbered:
        views["The dyads, at pose 1"] = numbered
    elif samples := [dyad for family in result.families for dyad in family.samples[:2]]:
        views["Some dyads of the families, at pose 1"] = list(enumerate(samples, 1))
    for best in result.platforms.best[:1]:
        views[f"Best platform: {legs(best.dyads)}"] = [numbered[index] for index in best.dyads]
    figure, panels = space.panels(len(views), result.task.title)
    for index, (axes, (title, dyads)) in enumerate(zip(panels, views.items(), strict=True)):
        axes.set_title(title, fontsize=9)
        _draw(axes, rotations, places, dyads, joined=index == 2)
    return figure


def _ends(dyad: SpatialDyad, rotation: Array, place: Array) -> tuple[Array, Array]:
    """In the ground. With a plane, both are its point."""
    fixed = np.array(dyad.fixed or (), float)
    moving = rotation @ np.array(dyad.moving, float) + place if dyad.moving else fixed
    return fixed if dyad.fixed else moving, moving


def _draw(
    axes: Axes3D,
    rotations: Array,
    places: Array,
    dyads: Sequence[tuple[int, SpatialDyad]],
    *,
    joined: bool,
) -> None:
    ends = np.array([_ends(dyad, rotations[0], places[0]) for _, dyad in dyads]).reshape(-1, 3)
    middle = (places.min(axis=0) + places.max(axis=0)) / 2
    distances = np.abs(ends - middle).max(axis=1)
    span = float(np.ptp(places, axis=0).max()) or float(np.median([*distances, 1.0])) or 1.0
    reach = max(_FAR * span, float(np.quantile(distances, 0.4)) if dyads else 0)
    reach = min(distances.max(), 10 * reach) if joined else reach
    shown = np.vstack([places, ends[distances <= reach]])
    centre = (shown.min(axis=0) + shown.max(axis=0)) / 2
    half = max(0.58 * max(float(np.ptp(shown, axis=0).max()), span), 1e-9 * np.abs(centre).max())
    space.show_cube(axes, centre, half)
    axes.set(xlabel="x", ylabel="y", zlabel="z")
    space.frames(axes, rotations[: 1 if dyads else None], places[: 1 if dyads else None], half / 5)

    def inside(point: Array) -> bool:
        return bool(np.abs(point - centre).max() <= half)

    pairs = ends.reshape(-1, 2, 3)
    for one, other in combinations(pairs[:, 1], 2) if joined else ():
        if inside(one) and inside(other):
            space.line(axes, [one, other], canvas.FAINT, linewidth=0.8, zorder=1)
    beyond = []
    for (number, dyad), (fixed, moving) in zip(dyads, pairs, strict=True):
        colour = canvas.COLOURS[(number - 1) % len(canvas.COLOURS)]
        if not inside(fixed) and not inside(moving):
            beyond.append(str(number))
            continue
        near, far = (moving, fixed) if inside(moving) else (fixed, moving)
        if dyad.plane:
            normal = np.array(dyad.plane[:3], float)
            across = space.across(rotations[0] @ normal if dyad.fixed else normal)
            corners = np.array([[1, 1], [1, -1], [-1, -1], [-1, 1], [1, 1]]) @ across
            space.line(axes, near + corners * half / 6, colour, linewidth=1.2)
        elif inside(far):
            space.line(axes, [near, far], colour, linewidth=1.5)
        else:
            step = far - near
            share = min((centre + np.sign(step) * half - near)[step != 0] / step[step != 0])
            space.line(axes, [near, near + share * step], colour, linewidth=1.5, linestyle="--")
        for point, grounded in ((fixed, True), (moving, False)):
            if inside(point) and (dyad.fixed if grounded else dyad.moving):
                space.joint(axes, point, colour, grounded=grounded)
        space.label(axes, fixed if inside(fixed) else moving, str(number), colour)
    if dyads:
        key = "\N{BLACK UP-POINTING TRIANGLE} fixed   \N{WHITE CIRCLE} moving"
        key += f"   out of view: {', '.join(beyond)}" if beyond else ""
        axes.text2D(0.5, 0.97, key, transform=axes.transAxes, fontsize=8, ha="center")
