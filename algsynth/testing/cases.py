"""Seeded tasks, each with its certified answer."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count as counter

from algsynth.aliases import Json
from algsynth.api import jobs
from algsynth.data.fields import unknown
from algsynth.errors import InputError, UndecidedError
from algsynth.kinds.motion.result import MotionResult
from algsynth.kinds.motion.task import MotionTask
from algsynth.model.task import Task
from algsynth.testing.recipes import RECIPES

KINDS = tuple(RECIPES)


@dataclass(frozen=True, repr=False)
class Case:
    """A seeded `task`, with its `poses` as floats: x, y and the angle in radians.

    `planted` holds exact solutions that the task was built round, in the form of claims.
    `result` is what `solve` certifies, and so lists all the others as well.
    """

    kind: str
    seed: int
    task: MotionTask
    planted: list[Json]
    result: MotionResult

    @property
    def poses(self) -> list[tuple[float, float, float]]:
        """(x, y, angle in radians) in floats; the task itself keeps them exact."""
        poses = self.task.poses
        return [(float(pose.x), float(pose.y), float(pose.angle)) for pose in poses]

    def __repr__(self) -> str:
        return f"make_case({self.kind!r}, {self.seed})"


def make_case(kind: str = "generic", seed: int = 0) -> Case:
    """One `Case`. The same `kind`, which is one of `KINDS`, and `seed` always give the same task.

    >>> "PR" in [dyad.type for dyad in make_case("slider", 3).result.dyads]
    True
    """
    if kind not in RECIPES:
        raise unknown("kind", kind, KINDS)
    # A draw is repeated if its numbers happen to be special.
    for attempt in counter():
        try:
            data, planted = RECIPES[kind](random.Random(f"{kind} {seed} {attempt}"))
        except ZeroDivisionError:
            continue
        task = Task.from_dict({"title": f"{kind}, seed {seed}", **data})
        break
    assert isinstance(task, MotionTask)
    result = jobs.solve(task)
    if result.status != "certified":
        raise UndecidedError(f"{task.title}: {result.reason}")
    return Case(kind, seed, task, planted, result)


def random_cases(count: int, *, seed: int = 0, kinds: Sequence[str] = KINDS) -> Iterator[Case]:
    """`count` cases that take the `kinds` in turn, with seeds from `seed` up.

    >>> list(random_cases(3, seed=1, kinds=["generic", "slider"]))
    [make_case('generic', 1), make_case('slider', 1), make_case('generic', 2)]
    """
    kinds = [kinds] if isinstance(kinds, str) else kinds
    if not kinds:
        raise InputError("kinds: give at least one")
    return (make_case(kinds[n % len(kinds)], seed + n // len(kinds)) for n in range(count))
