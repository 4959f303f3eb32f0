"""A mechanism from the rounded numbers of a saved result, without solving its task again."""

import cmath
from collections.abc import Mapping, Sequence

from algsynth.aliases import Json
from algsynth.analysis.mechanism import GROUND, TRACER
from algsynth.analysis.transmission import per_radian
from algsynth.errors import InputError
from algsynth.geometry.plane import as_pair
from algsynth.kinds.motion.task import MotionTask
from algsynth.model.task import Task

_KEYS = ("mechanisms", "proposals", "fourbars", "linkages")
_SIDES = (("A0", "A", "first"), ("B0", "B", "second"))


def is_self_contained(saved: Mapping[str, object], number: int) -> bool:
    """Whether it lists that many whole mechanisms, tracer and all, with the best first."""
    listed = saved.get(
        {"motion": "proposals", "path": "mechanisms"}.get(str(saved.get("kind")), "")
    )
    return isinstance(listed, list) and number <= len(listed)


def listed_document(saved: Json, task: Task, number: int) -> Json:
    """The task's document for an entry of the first list of linkages, counting from 1."""
    key = next((key for key in _KEYS if saved.get(key)), None)
    if key is None:
        raise InputError("the result has no planar mechanism to analyse")
    try:
        if not 1 <= number <= len(saved[key]):
            raise InputError(f"--mechanism: choose a number from 1 to {len(saved[key])}")
        entry = saved[key][number - 1]
        if key == "mechanisms":
            return _by_joints(entry)
        return _by_dyads(entry, saved, task) if "dyads" in entry else _by_lengths(entry)
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError):
        raise InputError(f"{key}: entry {number} cannot be read as a planar mechanism") from None


def _best_drive(entry: Json) -> Json:
    drives: Sequence[Json] = entry.get("drives") or [{}]
    return next((drive for drive in drives if drive.get("defect") is None), drives[0])


def _by_joints(entry: Json) -> Json:
    drive, links = _best_drive(entry), entry["links"]
    pivot = drive.get("joint") or _SIDES[drive.get("dyad", 0)][0]
    driver = next((name for name, held in links.items() if name != GROUND and pivot in held), None)
    return {
        "joints": {name: path[0] for name, path in entry["joints"].items()},
        "links": links,
        "sliders": [
            {"link": slide["block"], "on": slide["guide"], "direction": slide["direction"][0]}
            for slide in entry.get("slides", {}).values()
        ],
    } | ({"driver": driver} if driver else {})


def _by_dyads(entry: Json, saved: Json, task: Task) -> Json:
    if entry.get("poses"):
        x, y, angle = (float(entry["poses"][0][key]) for key in ("x", "y", "angle"))
        origin, turn = complex(x, y), cmath.rect(1, angle / per_radian(task.angle_unit))
    elif isinstance(task, MotionTask):
        x, y, cos, sin = map(float, task.poses[0].terms)
        origin, turn = complex(x, y), complex(cos, sin)
    else:
        raise ValueError
    joints, sliders = {TRACER: origin}, []
    links: dict[str, list[str]] = {GROUND: [], "first": [], "coupler": [], "second": []}
    indices = [n if isinstance(dyad, Mapping) else dyad for n, dyad in enumerate(entry["dyads"])]
    for (base, end, link), dyad in zip(_SIDES, entry["dyads"], strict=True):
        dyad = dyad if isinstance(dyad, Mapping) else saved["dyads"][dyad]
        fixed, moving, line = (dyad.get(key) for key in ("fixed", "moving", "line"))
        if fixed:
            joints[base] = complex(*map(float, fixed))
            links[GROUND].append(base)
        if moving:
            joints[end] = origin + turn * complex(*map(float, moving))
            links["coupler"].append(end)
        links[link] = [name for name in (base, end) if name in joints]
        if line:
            along = complex(float(line[1]), -float(line[0])) * (turn if fixed else 1)
            guide = "coupler" if fixed else GROUND
            sliders.append({"link": link, "on": guide, "direction": as_pair(along)})
    links["coupler"].append(TRACER)
    driver = _SIDES[_best_drive(entry).get("dyad") == indices[1]][2]
    places = {
        name: as_pair(joints[name]) for name in ("A0", "A", "B", "B0", TRACER) if name in joints
    }
    return {"joints": places, "links": links, "sliders": sliders, "driver": driver}


def _by_lengths(entry: Json) -> Json:
    """A function generator of four pins, on its branch."""
    if entry.get("type", "RRRR") != "RRRR":
        raise ValueError
    lengths = [entry[key] for key in ("ground", "input", "coupler", "output")]
    return {"lengths": lengths, "elbow": "right" if entry.get("branch") == 1 else "left"}
