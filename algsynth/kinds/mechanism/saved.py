"""The task of analysing a mechanism that a solver found."""

from collections.abc import Iterable, Mapping
from itertools import islice

from algsynth.aliases import Json
from algsynth.analysis.mechanism import GROUND, Mechanism
from algsynth.errors import InputError
from algsynth.exact.numbers import write_number
from algsynth.exact.real import Real
from algsynth.model.result import Result
from algsynth.model.task import Task

_LINKAGES = ("mechanisms", "proposals", "fourbars", "linkages", "dyads")
_PLACES = {"dyads", "fixed", "moving", "line", "joints", "input", "coupler", "output", "ground"}
# Longer fractions make the analysis slow.
_MOST_BITS = 256
_ROUNDED = "Some of its coordinates are rounded to floats; the proofs are about that linkage."


def found_document(result: Result, number: int | None) -> tuple[Json, list[str]]:
    """The task's document, and what to say of it. `number` counts from 1, the best first."""
    rank = 1 if number is None else number
    listed = list(islice(result.ranked_mechanisms(), rank if 0 < rank < 2**31 else None))
    if not listed:
        raise InputError("the result has no planar mechanism to analyse")
    if not 1 <= rank <= len(listed):
        raise InputError(f"--mechanism: choose a number from 1 to {len(listed)}")
    data, said = document(listed[-1])
    which = f"This is mechanism {rank} of the {result.task.kind} result, at its first position."
    return data | labels(result.task), [which, *said]


def labels(task: Task) -> dict[str, str]:
    own = {"angle_unit": task.angle_unit, "length_unit": task.length_unit, "title": task.title}
    return {key: text for key, text in own.items() if text}


def document(mechanism: Mechanism) -> tuple[Json, list[str]]:
    """A task's document for it, and a warning if that is not quite the same linkage."""
    places = {name: joint.path[0] for name, joint in mechanism.joints.items()}
    written = {name: write_point(place, _MOST_BITS) for name, place in places.items()}
    data: Json = {
        "kind": "mechanism",
        "joints": {n: written[n] for n, joint in mechanism.joints.items() if not joint.sliding},
        "links": mechanism.held,
        "sliders": [
            {"link": block, "on": guide, "direction": written[name]}
            for name, (guide, block) in mechanism.slides.items()
        ],
    }
    driven = (mechanism.joined[joint] for joint in mechanism.drivers)
    drivers = (link for links in driven if GROUND in links for link in links if link != GROUND)
    if driver := next(drivers, None):
        data["driver"] = driver
    is_exact = all(_is_short(x, _MOST_BITS) for place in places.values() for x in place)
    return data, [] if is_exact else [_ROUNDED]


def write_point(point: Iterable[Real], most_bits: int) -> list[int | float | str]:
    """A fraction of fewer bits than this is written exactly, and any other number as a float."""
    return [write_number(x) if _is_short(x, most_bits) else float(x) for x in point]


def _is_short(x: Real, most_bits: int) -> bool:
    return x.rational is not None and x.rational.height_bits() < most_bits


def lists_the_same(result: Result, saved: Mapping[str, object]) -> bool:
    """Whether a result that was computed again has the linkages of a saved one, to six digits."""
    found = result.to_dict()
    return all(_agrees(found.get(key) or [], saved.get(key) or []) for key in _LINKAGES)


def _agrees(found: object, saved: object) -> bool:
    if isinstance(found, Mapping):
        if not isinstance(saved, Mapping):
            return False
        shared = found.keys() & saved.keys()
        return all(_agrees(found[key], saved[key]) for key in shared & _PLACES or shared)
    if isinstance(found, list):
        return (
            isinstance(saved, list) and len(found) == len(saved) and all(map(_agrees, found, saved))
        )
    if isinstance(found, float):
        try:
            return abs(found - float(str(saved))) <= 1e-6 * abs(found) + 1e-9
        except ValueError:
            return False
    return bool(found == saved)
