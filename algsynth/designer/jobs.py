"""What the page can ask of the engine. Each job takes a request and gives its answer, as JSON."""

import json
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from algsynth.aliases import Json
from algsynth.api.jobs import run
from algsynth.designer import curves, tasks
from algsynth.designer.drawing import dyad_drawings, linkage_drawing
from algsynth.designer.ranking import Ranked, ranked
from algsynth.designer.words import blocks
from algsynth.errors import InputError
from algsynth.kinds.motion.result import MotionResult
from algsynth.kinds.path.task import PathTask
from algsynth.model.counted import CountedResult
from algsynth.model.kind import JobName
from algsynth.model.result import Result
from algsynth.model.task import Task


def quick(request: Json) -> Json:
    """All that can keep up with a drag: the count, dyads, verdicts and curves, with no search."""
    task = tasks.requested(request)
    answer = tasks.estimates(request["task"], task)
    # A path without timing has dozens of linkages or more, or a family that only a search shows.
    is_slow = isinstance(task, PathTask) and (not task.rotations or task.limits.within)
    if is_slow or _job(request) == "fit":
        return answer
    result = run("solve", task, {"proposals": 0})
    answer |= _answer(result, ranked(result))
    if not isinstance(result, MotionResult):
        return answer | {"searches": True}
    searches = replace(result, limits=task.limits).proposes
    return answer | curves.drawn(result, request) | {"searches": searches}


def full(request: Json) -> Json:
    """The command line's answer, searches included, with each four-bar in motion."""
    result, fourbars = _solved(request)
    answer = _answer(result, fourbars)
    for card, entry in zip(answer["fourbars"], fourbars, strict=True):
        card["scene"] = linkage_drawing(entry, tasks.editable(result.task))
    return answer


def _answer(result: Result, fourbars: list[Ranked]) -> Json:
    noun = "point" if isinstance(result.task, PathTask) else "pose"
    return {
        "status": result.status,
        "count": result.count if isinstance(result, MotionResult | CountedResult) else None,
        "summary": blocks(result.summary()),
        "dyads": dyad_drawings(result),
        "fourbars": [entry.card(noun) for entry in fourbars],
    }


def report(request: Json) -> Json:
    from algsynth.api.documents import write_report

    return {"text": write_report(_solved(request)[0], None, None, "html")}


def dxf(request: Json) -> Json:
    from algsynth.formats.exchange.dxf import write_dxf

    result, fourbars = _solved(request)
    chosen = next((entry for entry in fourbars if entry.name == request.get("fourbar")), None)
    if chosen is None:
        raise InputError("the task has no such four-bar to write")
    text, remarks = write_dxf(chosen.mechanism, result.task.length_unit)
    return {"text": text, "remarks": remarks}


def _job(request: Json) -> JobName:
    if request.get("job", "solve") not in ("solve", "fit"):
        raise InputError("job: it must be solve or fit")
    return "fit" if request.get("job") == "fit" else "solve"


def _solved(request: Json) -> tuple[Result, list[Ranked]]:
    return _remembered(_job(request), json.dumps(tasks.requested(request).to_dict()))


@lru_cache(maxsize=4)
def _remembered(job: JobName, document: str) -> tuple[Result, list[Ranked]]:
    result = run(job, Task.from_dict(json.loads(document)), {})
    return result, ranked(result)


JOBS: dict[str, Callable[[Json], Json]] = {
    "quick": quick,
    "full": full,
    "pick": curves.pick,
    "open": tasks.opened,
    "task": tasks.task_file,
    "report": report,
    "dxf": dxf,
}
