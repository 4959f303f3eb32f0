"""The bundled tasks: each TOML file in this folder is one."""

import tomllib
from pathlib import Path

from algsynth.model.fields import unknown
from algsynth.model.task import Task

_FOLDER = Path(__file__).parent
_FIRST = "ankle"


def names() -> list[str]:
    return sorted((p.stem for p in _FOLDER.glob("*.toml")), key=lambda n: (n != _FIRST, n))


def text(name: str) -> str:
    if name not in names():
        raise unknown("example", name, names())
    return (_FOLDER / f"{name}.toml").read_text(encoding="utf-8")


def load(name: str) -> Task:
    return Task.from_dict(tomllib.loads(text(name), parse_float=str))
