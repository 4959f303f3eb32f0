"""The bundled tasks: each TOML file in this folder is one."""

from pathlib import Path

from algsynth.data.fields import unknown
from algsynth.formats.tasks import load_task
from algsynth.model.task import Task

__all__ = ["load", "names", "path", "text"]

_FOLDER = Path(__file__).parent
_FIRST = "ankle"


def names() -> list[str]:
    """The names of the bundled tasks.

    >>> names()[0]
    'ankle'
    """
    return sorted((p.stem for p in _FOLDER.glob("*.toml")), key=lambda n: (n != _FIRST, n))


def path(name: str) -> Path:
    """Where a bundled task's file is.

    >>> path("ankle").name
    'ankle.toml'
    """
    if name not in names():
        raise unknown("example", name, names())
    return _FOLDER / f"{name}.toml"


def text(name: str) -> str:
    """A bundled task as TOML, to start one's own from.

    >>> 'kind = "function"' in text("log10")
    True
    """
    return path(name).read_text(encoding="utf-8")


def load(name: str) -> Task:
    """A bundled task.

    >>> load("sit-to-stand").kind
    'sixbar'
    """
    return load_task(path(name))
