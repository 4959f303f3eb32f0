"""Tasks on their way to and from the page, which edits a task's own document."""

import json
from base64 import b64decode
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import PurePosixPath

from algsynth import examples
from algsynth.aliases import Json
from algsynth.data.angles import ANGLE_UNITS, read_angle
from algsynth.data.fields import Fields, read_text
from algsynth.errors import InputError, UndecidedError
from algsynth.formats.documents import parse_toml
from algsynth.formats.files import InputFile
from algsynth.formats.tasks import task_in
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.path.task import PathTask
from algsynth.model.task import Task

Editable = MotionTask | PathTask
MOST_ROWS = 400
_KINDS = ("motion", "path")


def first_task() -> Task:
    """Something to drag when no task is given. Its four dyads are all in view."""
    poses = [[-3.7, -1, 95], [-5, 0.8, 74], [-4.4, 4.2, 50], [-2.5, 6, 39], [-0.7, 5.5, 44]]
    return Task.from_dict({"title": "Five poses to drag", "poses": poses})


def editable(task: Task) -> Editable:
    if not isinstance(task, MotionTask | PathTask):
        raise InputError(
            f"the designer edits motion and path tasks, and this is a {task.kind} task;"
            " `algsynth report` makes a page of it"
        )
    _require_few(len(task.poses if isinstance(task, MotionTask) else task.points))
    return task


def _require_few(rows: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(
            f"the designer takes at most {MOST_ROWS} poses or points, not {rows};"
            " the other commands take more"
        )


def requested(request: Json) -> Editable:
    document = request.get("task")
    if not isinstance(document, dict):
        raise InputError("the request holds no task")
    for key in ("poses", "points"):
        if isinstance(rows := document.get(key), list):
            _require_few(len(rows))
    return editable(Task.from_dict(document))


def for_editing(task: Task) -> Json:
    """The whole task, how it was read, and the job that suits it."""
    task = editable(task)
    document = task.to_dict()
    is_long = (
        task.equations > 5 and not task.is_standard_form
        if isinstance(task, MotionTask)
        else task.freedom < 0
    )
    return {
        "task": document,
        "reading": list(task.reading),
        "job": "fit" if is_long else "solve",
        **estimates(document, task),
    }


def estimates(document: Json, task: Editable) -> Json:
    """Floats for what the page cannot work out: numbers such as "sqrt(2)", and poses' angles."""
    values = {}
    for text in set(_texts(document)):
        with suppress(InputError, UndecidedError, OverflowError):
            if abs(value := float(read_angle(text, task.angle_unit))) < 1e300:
                values[text] = value
    poses = task.poses if isinstance(task, MotionTask) else ()
    headings = [None if "angle" in p.typed else float(p.angle.ball()) for p in poses]
    return {"values": values, "headings": headings}


def _texts(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, Mapping):
        for key in value.keys() - {"kind", "title", "source", "type", "angle_unit", "length_unit"}:
            yield from _texts(value[key])
    elif isinstance(value, list):
        for entry in value:
            yield from _texts(entry)


def opened(request: Json) -> Json:
    """A file's bytes, or a bundled example. A file's name gives its suffix and is never opened."""
    keys = ("example", "name", "data", "columns", "angle_unit", "decimal")
    fields = Fields({key: request[key] for key in keys if request.get(key)}, keys)
    if "example" in fields:
        return for_editing(examples.load(fields.read("example", read_text)))
    name = fields.optional("name", read_text) or "the pasted text"
    try:
        data = b64decode(request.get("data") or "", validate=True)
    except (ValueError, TypeError):
        raise InputError("data: it must be in base64") from None
    try:
        task = task_in(
            InputFile(data, PurePosixPath(name).suffix.lower()),
            columns=fields.optional("columns", read_text),
            angle_unit=fields.choice("angle_unit", ANGLE_UNITS) if "angle_unit" in fields else None,
            decimal=fields.choice("decimal", ("point", "comma")) if "decimal" in fields else None,
        )
        return for_editing(task)
    except InputError as error:
        raise error.within(name) from None


def listed_examples() -> list[Json]:
    documents = {name: parse_toml(examples.text(name)) for name in examples.names()}
    return [
        {"name": name, "title": document.get("title", name)}
        for name, document in documents.items()
        if document.get("kind", "motion") in _KINDS
    ]


def task_file(request: Json) -> Json:
    """JSON with one line for each pose or point."""

    def written(value: object) -> str:
        if isinstance(value, list) and value and isinstance(value[0], list | dict):
            return "[\n    " + ",\n    ".join(map(json.dumps, value)) + "\n  ]"
        return json.dumps(value)

    entries = requested(request).to_dict().items()
    return {"text": "{\n" + ",\n".join(f'  "{k}": {written(v)}' for k, v in entries) + "\n}\n"}
