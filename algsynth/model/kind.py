"""The registry of the kinds of task, and what each tells the rest of the program."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Literal, NamedTuple

from algsynth.model.options import Flag, flags_of

if TYPE_CHECKING:
    from algsynth.model.result import Result
    from algsynth.model.task import Task

KINDS = {
    "motion": "algsynth.kinds.motion.kind",
    "function": "algsynth.kinds.function.kind",
    "sixbar": "algsynth.kinds.sixbar.kind",
    "series": "algsynth.kinds.series.kind",
    "system": "algsynth.kinds.system.kind",
    "path": "algsynth.kinds.path.kind",
    "mechanism": "algsynth.kinds.mechanism.kind",
    "spherical": "algsynth.kinds.spherical.kind",
    "spatial": "algsynth.kinds.spatial.kind",
}
"""The module that holds each kind's `KIND`. It is loaded on first use."""

JobName = Literal["solve", "fit", "verify"]


class Job(NamedTuple):
    """`run` takes the task, any claims, and the keys of the TypedDict `options`."""

    run: Callable[..., Result]
    options: type


class Refusal(NamedTuple):
    """Stands for a job that has no meaning for a kind, and says what to do instead."""

    advice: str


class Kind(NamedTuple):
    """Its functions import what they need when called, since a command's flags need every kind."""

    task: Callable[[], type[Task]]
    solve: Job | Refusal
    fit: Job | Refusal
    verify: Job | Refusal
    table: str | None = None
    """The module whose `TABLE`, a `TaskTable`, reads its tasks from tables."""

    def job(self, name: JobName) -> Job | Refusal:
        return self.solve if name == "solve" else self.fit if name == "fit" else self.verify


@cache
def kind_named(name: str) -> Kind:
    kind: Kind = import_module(KINDS[name]).KIND
    return kind


def flags(name: JobName) -> dict[str, Flag]:
    """The options of a job over all kinds. Each kind's own help for one is kept."""
    found: dict[str, dict[Flag, str]] = {}
    for kind in KINDS:
        if isinstance(job := kind_named(kind).job(name), Job):
            for key, flag in flags_of(job.options).items():
                found.setdefault(key, {}).setdefault(flag, kind)

    def merged(variants: dict[Flag, str]) -> Flag:
        first, *others = variants
        text = "; ".join(f"{kind}: {flag.help}" for flag, kind in variants.items())
        return first._replace(help=text) if others else first

    return {key: merged(variants) for key, variants in found.items()}
