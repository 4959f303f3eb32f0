"""A scene as an animated GIF."""

import io
import warnings

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from algsynth.progress import track
from algsynth.reports.figures import canvas
from algsynth.reports.scene import Scene

_MOST_FRAMES = 60
_MOST_PAUSES = 12
_FRAME_MS, _PAUSE_MS = 60, 600


def gif(scene: Scene, title: str | None = None) -> bytes:
    figure, (axes,) = canvas.panels(1, title)
    window = canvas.scene_window(scene)
    canvas.draw_backdrop(axes, scene, window)
    surface = FigureCanvasAgg(figure)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        surface.draw()
    backdrop = surface.copy_from_bbox(figure.bbox)
    still = set(axes.get_children())

    pauses = scene.stops if len(scene.stops) <= _MOST_PAUSES else {}
    evenly = np.linspace(0, scene.frames - 1, _MOST_FRAMES).round().astype(int).tolist()
    frames = sorted({*evenly, *pauses})
    images = []
    for frame in track(frames, "Drawing", len(frames)):
        surface.restore_region(backdrop)
        canvas.draw_mechanism(axes, scene, window, frame)
        corner = window.centre + window.half * np.array([-0.96, 0.94])
        canvas.label(axes, corner, pauses.get(frame, ""), ha="left", fontsize=11)
        for artist in sorted(set(axes.get_children()) - still, key=lambda a: a.get_zorder()):
            axes.draw_artist(artist)
            artist.remove()
        pixels = np.asarray(surface.buffer_rgba())
        images.append(Image.fromarray(pixels).convert("RGB"))

    buffer = io.BytesIO()
    durations = [_PAUSE_MS if frame in pauses else _FRAME_MS for frame in frames]
    images[0].save(
        buffer, "GIF", save_all=True, append_images=images[1:], duration=durations, loop=0
    )
    return buffer.getvalue()
