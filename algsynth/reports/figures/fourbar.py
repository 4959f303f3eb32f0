"""Dyads on their poses, and a four-bar as a scene."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from algsynth.analysis.fourbar.proved import DyadDrive, FourBar
from algsynth.exact.rounding import Rounded
from algsynth.geometry.dyad import Dyad
from algsynth.geometry.poses import Poses
from algsynth.numeric.arrays import Array, xy
from algsynth.reports.figures import canvas
from algsynth.reports.figures.canvas import Window, carried
from algsynth.reports.figures.mechanism import mechanism_scene
from algsynth.reports.fourbars import pair
from algsynth.reports.scene import Scene


def _floats(values: Sequence[Rounded] | None) -> Array:
    """Numbers beyond a float's range are drawn as merely very large."""
    return np.clip([float(value) for value in values or ()], -1e150, 1e150)


def _rail(line: Array, places: Array) -> Array:
    """The ends of the stretch of a line that covers these places on it, with a margin."""
    normal, along = line[:2], np.array([line[1], -line[0]])
    reach = places @ along
    margin = 0.15 * float(np.ptp(reach)) or 1.0
    return np.array(
        [t * along - line[2] * normal for t in (reach.min() - margin, reach.max() + margin)]
    )


def dyad_window(dyads: Sequence[Dyad], poses: Array) -> Window:
    pivots = [_floats(d.fixed) for d in dyads if d.fixed]
    pivots += [place for d in dyads if d.moving for place in carried(poses, _floats(d.moving))]
    return Window.around(poses[:, :2], pivots)


def draw_dyads(axes: Axes, dyads: Sequence[Dyad], poses: Array, window: Window) -> None:
    """Each dyad at the first pose, with the circle or line that its pivot keeps to."""
    for index, dyad in enumerate(dyads):
        colour = canvas.COLOURS[index % len(canvas.COLOURS)]
        side = "" if dyad.side is None else f", side {dyad.side + 1}"
        axes.plot([], [], color=colour, linewidth=2.4, label=f"{index + 1} {dyad.type}{side}")
        fixed = _floats(dyad.fixed)
        if dyad.moving is None:
            ends = _rail(_floats(dyad.line), xy(Poses.from_table(poses).inverse()(complex(*fixed))))
            rail = [carried(poses, end)[0] for end in ends]
            canvas.draw_slide(axes, fixed, rail, window, colour)
        else:
            path = carried(poses, _floats(dyad.moving))
            if dyad.fixed is None:
                canvas.draw_slide(axes, path[0], _rail(_floats(dyad.line), path), window, colour)
            else:
                _draw_crank(axes, fixed, path, window, colour)
            shown = window.pulled_in(path[:: max(1, len(path) // 60)])
            axes.plot(*shown.T, "o", color=colour, markersize=3, zorder=5)
            canvas.draw_joint(
                axes, path[0], window, colour, neighbour=fixed if dyad.fixed else None
            )
        if dyad.fixed is not None:
            neighbour = path[0] if dyad.moving else None
            canvas.draw_joint(axes, fixed, window, colour, grounded=True, neighbour=neighbour)


def _draw_crank(axes: Axes, fixed: Array, path: Array, window: Window, colour: str) -> None:
    canvas.draw_bar(axes, [fixed, path[0]], window, colour)
    arm = complex(*(path[0] - fixed))
    # Measured from the moving pivot, so that a huge circle is still drawn where it is seen.
    reach = min(np.pi, 6 * window.half / (abs(arm) or 1))
    turns = np.linspace(-reach, reach, 241)
    arc = complex(*path[0]) + arm * 2j * np.sin(turns / 2) * np.exp(0.5j * turns)
    canvas.draw_bar(axes, xy(arc), window, colour, linewidth=0.8, linestyle=(0, (3, 3)), zorder=2)


def dyad_scene(dyad: Dyad, poses: Array) -> Scene:
    """One dyad, with a frame for each pose."""
    points = {}
    if dyad.fixed is not None:
        points["fixed"] = np.tile(_floats(dyad.fixed), (len(poses), 1))
    if dyad.moving is not None:
        points["moving"] = carried(poses, _floats(dyad.moving))
    if dyad.type == "PR":
        ends = [
            np.tile(end, (len(poses), 1)) for end in _rail(_floats(dyad.line), points["moving"])
        ]
    elif dyad.type == "RP":
        seen = xy(Poses.from_table(poses).inverse()(complex(*points["fixed"][0])))
        ends = [carried(poses, end) for end in _rail(_floats(dyad.line), seen)]
    else:
        ends = []
    return Scene(
        dyad.type,
        points | dict(zip(("start", "end"), ends, strict=False)),
        [("start", "end") if ends else tuple(points)],
        pivots=("fixed",) * ("fixed" in points),
        joints=("moving",) * ("moving" in points),
        slides=[(block, "start", "end") for block in points if ends],
    )


def fourbar_scene(
    fourbar: FourBar, targets: Array, name: str | None = None, drive: DyadDrive | None = None
) -> Scene:
    """Each crank has its dyad's colour. `targets` are the task's poses, which a fit misses."""
    drive = drive or fourbar.drive
    verdict = f"{'poor' if drive.poor else 'usable'}, driven by {drive.dyad + 1}"
    if drive.defect:
        verdict = f"{drive.defect} defect"
    elif drive.poor:
        gap = fourbar.worst_transmission(drive)
        verdict += f"\n({gap:.3g} {fourbar.angle_unit} from a dead centre)"
    title = f"{name or f'Dyads {pair(fourbar)}'}: {fourbar.grashof}; {verdict}"
    scene = mechanism_scene(title, fourbar.driven_by(drive.dyad), fourbar.poses)
    return replace(scene, targets=targets, colours=link_colours(scene, fourbar))


def link_colours(scene: Scene, fourbar: FourBar) -> tuple[str, ...]:
    first, second = (canvas.COLOURS[index % len(canvas.COLOURS)] for index in fourbar.dyads)
    return tuple(
        first if "A0" in link else second if "B0" in link else canvas.FAINT for link in scene.links
    )


def draw_fourbar(axes: Axes, scene: Scene, fourbar: FourBar) -> None:
    """The scene at the first pose, with the whole coupler curve of the body's origin behind it."""
    window = canvas.draw_scene(axes, scene)
    for curve in fourbar.linkage().coupler_curves():
        canvas.draw_bar(axes, curve, window, canvas.TRACE, linewidth=0.7, alpha=0.4, zorder=2)
