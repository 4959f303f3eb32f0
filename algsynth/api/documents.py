"""`algsynth.derive` and `algsynth.report`."""

from __future__ import annotations

import re
from dataclasses import fields
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Unpack, overload
from zlib import crc32

from algsynth.api import jobs
from algsynth.data.fields import unknown
from algsynth.errors import InputError
from algsynth.formats.output import is_stream, write_file, write_files
from algsynth.model.kind import JobName
from algsynth.model.result import Result
from algsynth.symbolic import topics

if TYPE_CHECKING:
    from algsynth.reports.document import Document
    from algsynth.reports.reproduction import Call
    from algsynth.symbolic.steps import Derivation

    class ReportOptions(jobs.SolveOptions, jobs.FitOptions, total=False):
        """Those of `solve` and of `fit`."""


FORMATS = ("md", "tex", "html", "ipynb")
_OTHER_NAMES = {"markdown": "md", "latex": "tex", "notebook": "ipynb", "htm": "html"}
Output = str | PathLike[str] | None


@overload
def derive(topic: None = None) -> list[str]: ...
@overload
def derive(topic: str, output: None = None, *, format: None = None) -> Derivation: ...
@overload
def derive(topic: str, output: None = None, *, format: str) -> str: ...
@overload
def derive(topic: str, output: str | PathLike[str], *, format: str | None = None) -> str | Path: ...
def derive(
    topic: str | None = None, output: Output = None, *, format: str | None = None
) -> list[str] | Derivation | str | Path:
    """The `Derivation` of a `topic`; without one, the names of all.

    With `output` or `format` it is written, or returned as text, in the way of `report`.

    >>> "quartic" in derive()
    True
    >>> first, second = derive("quartic").expressions["quadrics"]  # SymPy expressions
    """
    if topic is None:
        return [topics.short_name(name) for name in topics.names()]
    name = topics.find(topic)
    found = topics.derive(name)
    from algsynth.reports.derivations import ShownDerivation, derivation_document

    if output is None and format is None:
        return ShownDerivation(*(getattr(found, field.name) for field in fields(found)))
    path, format = destination(output, format)
    return _written(derivation_document(found, name), path, format)


@overload
def report(task: Result, output: None = None, *, format: str | None = None) -> str: ...
@overload
def report(task: Result, output: Output, *, format: str | None = None) -> str | Path: ...
@overload
def report(
    task: jobs.TaskLike,
    output: None = None,
    *,
    format: str | None = None,
    fit: bool = False,
    **options: Unpack[ReportOptions],
) -> str: ...
@overload
def report(
    task: jobs.TaskLike,
    output: Output,
    *,
    format: str | None = None,
    fit: bool = False,
    **options: Unpack[ReportOptions],
) -> str | Path: ...
def report(
    task: jobs.TaskLike | Result,
    output: Output = None,
    *,
    format: str | None = None,
    fit: bool = False,
    **options: object,
) -> str | Path:
    """The worked derivation of a task, or of a result of `solve`, `fit`, `analyse` or `verify`.

    `output` is a file, whose path is returned. Without one the text is returned. `format` is
    "md", "tex", "html" or "ipynb"; by default the file's suffix gives it, and it may stand in
    place of `output`. A task is solved with `options`, or fitted if `fit` or `method` is given.

    >>> from algsynth import examples
    >>> "exactly 1 " in report(examples.load("hayes"), "tex")
    True
    """
    path, format = destination(output, format)
    if isinstance(task, Result):
        if fit or options:
            raise InputError("a result is reported as it is: give a task to solve it with options")
        return write_report(task, None, path, format)
    job: JobName = "fit" if fit or options.get("method") else "solve"
    return write_report(jobs.run(job, task, options), (job, options), path, format)


def write_report(result: Result, job: Call | None, path: Path | None, format: str) -> str | Path:
    from algsynth.model.report import report_document

    return _written(report_document(result, job, sliders=format == "html"), path, format)


def destination(output: Output, format: str | None) -> tuple[Path | None, str]:
    """The file to write, if any, and one of `FORMATS`."""
    if format is None and isinstance(output, str) and output in (*FORMATS, *_OTHER_NAMES):
        output, format = None, output
    path = None if output is None or output == "-" else Path(output)
    name = str(format or ("md" if path is None else path.suffix)).lower().lstrip(".")
    name = _OTHER_NAMES.get(name, name)
    if name in FORMATS:
        return path, name
    if format:
        raise unknown("format", format, FORMATS)
    raise InputError(f"{output}: the name must end in .md, .tex, .html or .ipynb")


def _written(document: Document, path: Path | None, format: str) -> str | Path:
    from algsynth.reports.writers import html, latex, markdown, notebook

    write = {"md": markdown.write, "tex": latex.write, "html": html.write, "ipynb": notebook.write}[
        format
    ]
    if path is None:
        return write(document, None)
    if is_stream(path):
        write_file(path, write(document, None))
        return path
    beside: dict[str, bytes] = {}

    def attach(content: bytes, suffix: str) -> str:
        name = f"{_plain_stem(path)}-figure-{len(beside) + 1}.{suffix}"
        beside[name] = content
        return name

    text = write(document, attach)
    # The text goes last, so that it never points to a figure that is not there yet.
    figures = {str(path.with_name(name)): content for name, content in beside.items()}
    write_files({**figures, str(path): text})
    return path


def _plain_stem(path: Path) -> str:
    """A name that neither LaTeX nor a Markdown link can misread, and no other report shares."""
    plain = re.sub(r"[^A-Za-z0-9_-]+", "-", path.stem)[:100]
    return (
        plain if plain == path.stem else f"{plain.strip('-')}-{crc32(bytes(Path(path.stem))):08x}"
    )
