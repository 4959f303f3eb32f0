"""The task of analysing a mechanism that a solver found."""

from collections.abc import Mapping
from itertools import islice
from typing import Any

from algsynth.analysis.mechanism import GROUND, Mechanism
from algsynth.errors import InputError
from algsynth.exact.numbers import write_number
from algsynth.exact.real import Real
from algsynth.model.result import Result
from algsynth.model.task import Task

_LINKAGES = ("mechanisms", "proposals", "fourbars", "linkages", "dyads")
_PLACES = {"dyads", "fixed", "moving", "line", "joints", "input", "coupler", "output", "ground"}
_ROUNDED = "Its irrational coordinates are rounded to floats; the proofs are about that linkage."


def found_document(result: Result, number: int | None) -> tuple[dict[str, Any], list[str]]:
    """The task's document, and what to say of it. `number` counts from 1, the best first."""
    rank = 1 if number is None else number
    listed = list(islice(result.ranked_mechanisms(), rank if 0 < rank < 2**31 else None))
    if not listed:
        raise InputError("the result has no planar mechanism to analyse")
    if not 1 <= rank <= len(listed):
        raise InputError(f"--mechanism: choose a number from 1 to {len(listed)}")
    mechanism, task = listed[-1], result.task
    said = [f"This is mechanism {rank} of the {task.kind} result, at its first position."]
    if any(x.rational is None for joint in mechanism.joints.values() for x in joint.path[0]):
        said.append(_ROUNDED)
    return document(mechanism) | labels(task), said


def labels(task: Task) -> dict[str, str]:
    own = {"angle_unit": task.angle_unit, "length_unit": task.length_unit, "title": task.title}
    return {key: text for key, text in own.items() if text}


def document(mechanism: Mechanism) -> dict[str, Any]:
    def written(joint: str) -> list[int | float | str]:
        return list(map(_written, mechanism.joints[joint].path[0]))

    data: dict[str, Any] = {
        "kind": "mechanism",
        "joints": {n: written(n) for n, joint in mechanism.joints.items() if not joint.sliding},
        "links": mechanism.held,
        "sliders": [
            {"link": block, "on": guide, "direction": written(name)}
            for name, (guide, block) in mechanism.slides.items()
        ],
    }
    driven = (mechanism.joined[joint] for joint in mechanism.drivers)
    drivers = (link for links in driven if GROUND in links for link in links if link != GROUND)
    return data | ({"driver": driver} if (driver := next(drivers, None)) else {})


def _written(x: Real) -> int | float | str:
    return (
        write_number(x) if x.rational is not None and x.rational.height_bits() < 256 else float(x)
    )


def lists_the_same(result: Result, saved: Mapping[str, Any]) -> bool:
    """Whether a result that was computed again has the linkages of a saved one, to six digits."""
    found = result.to_dict()
    return all(_agrees(found.get(key) or [], saved.get(key) or []) for key in _LINKAGES)


def _agrees(found: object, saved: Any) -> bool:
    if isinstance(found, Mapping):
        keys = found.keys() & saved.keys() & _PLACES if isinstance(saved, Mapping) else None
        own = keys is not None and (keys or found.keys() & saved.keys())
        return own is not False and all(_agrees(found[key], saved[key]) for key in own)
    if isinstance(found, list):
        return (
            isinstance(saved, list) and len(found) == len(saved) and all(map(_agrees, found, saved))
        )
    if isinstance(found, float):
        try:
            return abs(found - float(saved)) <= 1e-6 * abs(found) + 1e-9
        except (TypeError, ValueError):
            return False
    return bool(found == saved)
