"""The options of each job, with the kinds of task that take them."""

from collections.abc import Iterator
from typing import NamedTuple, get_args

from algsynth.model.kind import KINDS, Job, JobName, kind_named
from algsynth.model.options import Flag, LimitOptions, flags_of
from docs.tools.reference.schema import Schemas, is_refused

JOBS: tuple[JobName, ...] = get_args(JobName)
_REFUSED = {("fit", "motion", "proposals")}
"""Limits that a kind's task may hold, but that one of its jobs refuses."""


class Option(NamedTuple):
    name: str
    flag: Flag
    type: object
    kinds: str


def jobs_of_kinds(job: JobName) -> dict[str, Job]:
    found = {kind: kind_named(kind).job(job) for kind in KINDS}
    return {kind: own for kind, own in found.items() if isinstance(own, Job)}


def options(job: JobName) -> Iterator[Option]:
    """An option that means different things to different kinds comes once for each meaning."""
    jobs, schemas = jobs_of_kinds(job), Schemas("task")
    found: dict[str, dict[tuple[Flag, object], list[str]]] = {}
    for kind, own in jobs.items():
        keys = schemas.of_kind(kind)["properties"]
        for name, flag in flags_of(own.options).items():
            if (job, kind, name) in _REFUSED:
                continue
            # The limits are declared together, and a kind's schema says which it refuses.
            if name not in flags_of(LimitOptions) or not is_refused(keys.get(name, False)):
                hint = get_args(own.options.__annotations__[name])[0]
                found.setdefault(name, {}).setdefault((flag, hint), []).append(kind)
    for name, meanings in found.items():
        for (flag, hint), kinds in meanings.items():
            yield Option(name, flag, hint, "all" if len(kinds) == len(jobs) else ", ".join(kinds))
