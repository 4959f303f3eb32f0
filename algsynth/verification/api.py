"""`algsynth.verify`."""

from importlib import import_module
from typing import Any

from flint import fmpq

from algsynth import api
from algsynth.errors import InputError
from algsynth.exact.context import DEFAULT_BUDGET, work_budget
from algsynth.exact.numbers import read_number
from algsynth.formats.claims import as_claims
from algsynth.verification.precision import nearby
from algsynth.verification.result import Verification

_KINDS = ("motion", "function")


def verify(
    task: api.TaskLike,
    claims: Any,
    *,
    tolerance: Any = None,
    budget: int | None = None,
    decimal: str | None = None,
) -> Verification:
    """Judge claimed solutions of a task, and find what they miss.

    `claims` is a path, a Pyslvs expression, a result, a dict, or a list of dyads or linkages. A
    claim that misses no condition by more than `tolerance` is approximate rather than wrong.
    `decimal` is "point" or "comma", for a table that could have either.
    """
    task = api.as_task(task)
    if task.kind not in _KINDS:
        raise InputError(
            f"verify takes motion and function tasks; for a {task.kind} task, verify each dyad"
            " against the poses that it guides"
        )
    allowed, read = _read_tolerance(tolerance), as_claims(claims, task, decimal)
    module = import_module(f"algsynth.verification.{task.kind}.verifier")
    solved = module.solve(task, budget)
    with work_budget(budget or DEFAULT_BUDGET):
        result: Verification = module.verify(solved, read, allowed)
    return result


def _read_tolerance(value: Any) -> fmpq:
    try:
        tolerance = nearby(read_number(0 if value is None else value))
    except InputError as error:
        raise error.within("tolerance") from None
    if not 0 <= tolerance < 10**100:
        raise InputError("tolerance: it must be from 0 to 1e100")
    return tolerance
