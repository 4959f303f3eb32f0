"""Dyads and four-bars as `scene.js` draws them, in ground coordinates. All of it is in floats."""

from dataclasses import fields, replace

import numpy as np

from algsynth.aliases import Json
from algsynth.analysis.fourbar.loop import forces
from algsynth.analysis.transmission import GOOD_CLEARANCE, per_radian
from algsynth.designer.ranking import Ranked
from algsynth.designer.tasks import Editable
from algsynth.errors import UndecidedError
from algsynth.exact.estimates import estimate
from algsynth.geometry.dyad import ExactDyad
from algsynth.geometry.pose import Pose
from algsynth.geometry.poses import Poses
from algsynth.kinds.motion.fit.result import MotionFit
from algsynth.kinds.motion.result import MotionResult
from algsynth.kinds.path.task import PathTask
from algsynth.model.result import Result
from algsynth.numeric.arrays import Array
from algsynth.reports.figures.canvas import COLOURS, pose_array
from algsynth.reports.figures.fourbar import dyad_scene, link_colours
from algsynth.reports.figures.mechanism import mechanism_scene
from algsynth.reports.writers.slider import scene_data

_MOST_DYADS = 12
# A coupler point can sweep far while its driver barely moves, so the driver takes small steps.
_CURVE_FRAMES, _CURVE_POINTS = 3000, 500


def listed(values: Array) -> object:
    """JSON has no infinity, so what is beyond a float's range is drawn as merely very far."""
    return np.clip(np.nan_to_num(values), -1e150, 1e150).tolist()


def dyad_drawings(result: Result) -> list[Json]:
    if not isinstance(result, MotionResult | MotionFit):
        return []
    poses = pose_array(result.task.poses)
    return [
        scene_data(dyad_scene(dyad, poses), listed)
        | {"colours": [COLOURS[index % len(COLOURS)]], "type": dyad.type, "side": dyad.side}
        for index, dyad in enumerate(result.dyads[:_MOST_DYADS])
        if dyad.type != "PP"
    ]


def linkage_drawing(entry: Ranked, task: Editable) -> Json | None:
    """None if the four-bar is not known exactly, and so cannot be followed."""
    fourbar = entry.fourbar
    try:
        scene = mechanism_scene(entry.name, entry.mechanism, fourbar.poses)
        curves = fourbar.linkage(entry.drive.dyad).coupler_curves(frames=_CURVE_FRAMES)
    except UndecidedError:
        return None
    assert scene.body is not None
    unit, stops = per_radian(task.angle_unit), entry.mechanism.movement().stops
    # A closed path's last stop is its first point again.
    count = len(task.points if isinstance(task, PathTask) else task.poses)
    numbers = {frame: (entry.met[i] if entry.met else i) % count + 1 for i, frame in stops.items()}
    return scene_data(scene, listed) | {
        "colours": link_colours(scene, fourbar),
        "poses": listed(scene.body),
        "stops": numbers,
        "curves": [listed(_thinned(curve)) for curve in curves],
        "transmission": listed(_transmission(entry, scene.body) * unit),
        "good": [GOOD_CLEARANCE * unit, (np.pi - GOOD_CLEARANCE) * unit],
        "straight": np.pi * unit,
    }


def _thinned(curve: Array) -> Array:
    """Some points at equal steps of the driver, and as many at about equal distances."""
    along = np.append(0, np.cumsum(np.hypot(*np.diff(curve, axis=0).T)))
    even = np.searchsorted(along, np.linspace(0, along[-1], _CURVE_POINTS // 2))
    timed = np.linspace(0, len(curve) - 1, _CURVE_POINTS // 2).astype(int)
    kept: Array = curve[np.union1d(np.minimum(even, len(curve) - 1), timed)]
    return kept


def _transmission(entry: Ranked, body: Array) -> Array:
    """In radians, at each of the body's poses."""
    order = 1 if entry.drive.dyad == entry.fourbar.dyads[0] else -1
    driver, follower = map(_in_floats, entry.fourbar.exact_dyads[::order])
    pair = forces(driver, follower, Pose(*Poses.from_table(body).terms))
    push, resistance = (np.arctan2(y, x) for x, y in pair)
    return np.broadcast_to(np.abs((push - resistance + np.pi) % (2 * np.pi) - np.pi), len(body))


def _in_floats(dyad: ExactDyad) -> ExactDyad:
    vectors = {f.name: v for f in fields(dyad) if isinstance(v := getattr(dyad, f.name), tuple)}
    floats: Json = {k: tuple(float(estimate(x)) for x in vector) for k, vector in vectors.items()}
    return replace(dyad, **floats)
