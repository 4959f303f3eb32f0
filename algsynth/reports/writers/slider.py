"""The markup and data from which `slider.js` draws and moves each mechanism."""

import json
from collections.abc import Callable, Sequence
from html import escape

import numpy as np

from algsynth.numeric.arrays import Array
from algsynth.reports.figures.canvas import COLOURS, carried, scene_window
from algsynth.reports.scene import Scene

_HALF_SIDE = 200
_MOST_TARGETS = 60
_MOST_STOP_BUTTONS = 12


def sliders(scenes: Sequence[Scene]) -> str:
    return f'<div class="mechanisms">{"".join(map(_mechanism, scenes))}</div>'


def _mechanism(scene: Scene) -> str:
    title = escape(scene.title)
    stops = sorted(scene.stops.items())
    buttons = "".join(
        f'<button type="button" value="{frame}">{escape(label)}</button>'
        for frame, label in stops[:: -(-len(stops) // _MOST_STOP_BUTTONS) or 1]
    )
    box = f"{-_HALF_SIDE} {-_HALF_SIDE} {2 * _HALF_SIDE} {2 * _HALF_SIDE}"
    data = json.dumps(_data(scene), separators=(",", ":"), allow_nan=False).replace("<", r"\u003c")
    return f"""
<div class="mechanism">
<p class="caption">{title}</p>
<svg viewBox="{box}" role="img" aria-label="{title}"></svg>
<input type="range" min="0" max="{scene.frames - 1}" value="{min(scene.stops, default=0)}"
 aria-label="Move the mechanism: {title}">
<div class="stops">{buttons}</div>
<script type="application/json">{data}</script>
</div>"""


def _data(scene: Scene) -> dict[str, object]:
    window = scene_window(scene)

    def on_screen(points: Array) -> list[object]:
        offsets = (window.pulled_in(points) - window.centre) * _HALF_SIDE / window.half
        return list(np.round(offsets * (1, -1), 2).tolist())

    def frames(poses: Array | None) -> list[object]:
        """Each pose as three points: the tip of its x arm, its origin, and that of its y arm."""
        if poses is None:
            return []
        size = 0.11 * window.half
        corners = [carried(poses, point) for point in ((size, 0), (0, 0), (0, size / 2))]
        return on_screen(np.stack(corners, axis=1))

    targets = frames(scene.targets)
    marks = [] if scene.marks is None else on_screen(scene.marks)
    return scene_data(scene, on_screen) | {
        "body": frames(scene.body),
        "targets": targets[:: len(targets) // _MOST_TARGETS + 1],
        "marks": marks[:: len(marks) // _MOST_TARGETS + 1],
        "numbered": len(targets) + len(marks) <= _MOST_STOP_BUTTONS,
    }


def scene_data(scene: Scene, placed: Callable[[Array], object]) -> dict[str, object]:
    """The linkage alone, for `scene.js`. `placed` turns a point's path into the page's numbers."""
    return {
        "points": {name: placed(path) for name, path in scene.points.items()},
        "links": scene.links,
        "pivots": scene.pivots,
        "joints": scene.joints,
        "slides": scene.slides,
        "traced": scene.traced,
        "body": [],
        "colours": COLOURS,
    }
