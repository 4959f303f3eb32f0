"""`algsynth.analyse`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import islice
from os import PathLike
from typing import TYPE_CHECKING, Unpack, cast

from algsynth.analysis.mechanism import Mechanism
from algsynth.api import jobs
from algsynth.errors import InputError
from algsynth.formats.exchange.importing import (
    linkage_in_document,
    linkage_in_file,
    linkage_in_text,
)
from algsynth.formats.exchange.importing import task_document as drawn_document
from algsynth.formats.files import opened
from algsynth.kinds.mechanism import listed, saved
from algsynth.kinds.mechanism.kind import AnalysisOptions
from algsynth.kinds.mechanism.task import MOST_INPUTS, MechanismTask
from algsynth.model.kind import KINDS
from algsynth.model.result import Result
from algsynth.model.task import Task, is_result

if TYPE_CHECKING:
    from collections.abc import Iterable

    from algsynth.kinds.mechanism.result import Analysis
    from algsynth.model.options import Number

LinkageLike = Task | Result | Mechanism | Mapping[str, object] | str | PathLike[str]


def analyse(
    linkage: LinkageLike,
    *,
    mechanism: int | None = None,
    inputs: Iterable[Number] | None = None,
    driver: str | None = None,
    output: str | None = None,
    **options: Unpack[AnalysisOptions],
) -> Analysis:
    """The assemblies, limits, motion and equations of a linkage with one degree of freedom.

    `linkage` is a task or its dict, a path, a Pyslvs expression, a pylinkage dict, or a result, of
    which `mechanism` chooses one, counting from 1. `inputs`, `driver` and `output` replace the
    task's own. The `options` are `steps`, `at`, `symbols`, `digits` and `budget`.

    >>> result = analyse({"lengths": [3, 1, 3, 1.5]}, inputs=[0, 90])
    >>> result.assemblies, result.fourbar.grashof, result.input_limits
    (2, 'crank-rocker', None)
    >>> [round(x, 6) for x in result.joints["B"][0]]
    [3.6875, 1.333171]
    """
    task = mechanism_task(linkage, mechanism, inputs=inputs, driver=driver, output=output)
    return cast("Analysis", jobs.run("solve", task, options))


analyze = analyse


def mechanism_task(
    linkage: LinkageLike, number: int | None = None, **changes: object
) -> MechanismTask:
    """`changes` are keys of the task; those that are None are left as they are."""
    if number is not None and type(number) is not int:
        raise InputError("mechanism must be a whole number")
    changes = {key: value for key, value in changes.items() if value is not None}
    if isinstance(inputs := changes.get("inputs"), range | Iterator):
        changes["inputs"] = list(islice(inputs, MOST_INPUTS + 1))
    if isinstance(linkage, str) and (drawing := linkage_in_text(linkage)):
        return _task(*drawn_document(drawing), changes)
    if not isinstance(linkage, str | PathLike):
        return _task(*_document(linkage, number), changes)
    with opened(linkage) as file:
        if drawing := linkage_in_file(file):
            return _task(*drawn_document(drawing), changes)
        if not file.is_document:
            raise InputError(
                "expected a mechanism in JSON or TOML, a Pyslvs file or a saved result"
            )
        document, said = _document(file.document(), number)
        return _task(document, [*said, *file.notes], changes)


def _task(
    document: Mapping[str, object], said: list[str], changes: Mapping[str, object]
) -> MechanismTask:
    task = MechanismTask.from_dict({**document, **changes})
    return replace(task, reading=tuple(dict.fromkeys((*said, *task.reading))))


def _document(linkage: object, number: int | None) -> tuple[Mapping[str, object], list[str]]:
    if isinstance(linkage, Mapping) and is_result(linkage):
        task = Task.from_dict(linkage)
        if isinstance(task, MechanismTask) and number in (None, 1):
            return _document(task, None)
        return _saved_document(task, linkage, 1 if number is None else number)
    if isinstance(linkage, Result):
        if not isinstance(linkage.task, MechanismTask) or number not in (None, 1):
            return saved.found_document(linkage, number)
        linkage, number = linkage.task, None
    if number not in (None, 1):
        raise InputError("--mechanism chooses among those of a result, and this is one linkage")
    if isinstance(linkage, Mechanism):
        return saved.document(linkage)
    if drawing := linkage_in_document(linkage):
        return drawn_document(drawing)
    document = linkage.to_dict() if isinstance(linkage, Task) else linkage
    if not isinstance(document, Mapping):
        raise InputError("expected a mechanism: a table with joints and links, or with lengths")
    kind = document.get("kind", "motion" if "poses" in document else "mechanism")
    if isinstance(kind, str) and kind != "mechanism" and kind in KINDS:
        raise InputError(f"it is a {kind} task: solve it with --json, and analyse the result")
    return document, list(linkage.reading) if isinstance(linkage, Task) else []


def _saved_document(
    task: Task, document: Mapping[str, object], number: int
) -> tuple[Mapping[str, object], list[str]]:
    """Where the file does not rank its mechanisms or place them whole, its task is solved again."""
    is_ranked = listed.is_self_contained(document, number)
    is_fit = document.get("status") == "approximate"
    method = document.get("method") if is_fit else None
    for options in () if is_ranked else [{"method": method}] * isinstance(method, str) + [{}]:
        try:
            result = jobs.run("fit" if is_fit else "solve", task, options)
        except InputError:
            continue
        if saved.lists_the_same(result, document):
            return saved.found_document(result, number)
    order = "" if is_ranked else ", in the file's order, since its task alone gives others"
    said = f"This is mechanism {number} of the {task.kind} result{order}. Its numbers are rounded."
    return listed.listed_document(dict(document), task, number) | saved.labels(task), [said]
