"""The bundled tasks: each TOML file in this folder is one."""

from pathlib import Path

from algsynth.data.fields import unknown
from algsynth.formats.tasks import load_task
from algsynth.model.task import Task

_FOLDER = Path(__file__).parent
_FIRST = "ankle"


def names() -> list[str]:
    return sorted((p.stem for p in _FOLDER.glob("*.toml")), key=lambda n: (n != _FIRST, n))


def path(name: str) -> Path:
    if name not in names():
        raise unknown("example", name, names())
    return _FOLDER / f"{name}.toml"


def text(name: str) -> str:
    return path(name).read_text(encoding="utf-8")


def load(name: str) -> Task:
    return load_task(path(name))
