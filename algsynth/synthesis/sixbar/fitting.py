"""`fit` has no meaning for a six-bar task."""

from typing import NoReturn

from algsynth.errors import InputError
from algsynth.model.sixbar import SixbarTask


def fit(task: SixbarTask, *, method: str | None = None) -> NoReturn:
    raise InputError("a sixbar task has five poses, which are met exactly: use `algsynth solve`")
