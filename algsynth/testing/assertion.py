"""`assert_solves`."""

from typing import Unpack

from algsynth.api.jobs import TaskLike, verify
from algsynth.model.options import VerifyOptions
from algsynth.verification import wording
from algsynth.verification.result import Verification


def assert_solves(
    task: TaskLike,
    claims: object,
    *,
    complete: bool = True,
    strict: bool = False,
    **options: Unpack[VerifyOptions],
) -> Verification:
    """Raise AssertionError, saying why, unless the claims solve the task.

    It fails on a claim that is wrong or undecided, and, unless `complete` is false, on a missed
    solution. `strict` also refuses approximate and duplicate claims. `options` are `verify`'s.

    >>> from algsynth import examples
    >>> claim = {"fixed": [-2.8013, 2.2853], "moving": [-5.7130, 2.0218]}
    >>> assert_solves(examples.load("ankle"), [claim], complete=False).counts
    {'correct': 1}
    """
    __tracebackhide__ = True  # pytest then points at the caller
    result = verify(task, claims, **options)
    inexact = strict and set(result.counts) - {"correct"}
    missed = result.missed_indices if complete else []
    if not (result.any_wrong or result.status in ("undecided", "partial") or missed or inexact):
        return result
    lines = [result.task.title, wording.summary(result)]
    for title, sentences in wording.findings(result, every=("approximate",) if strict else ()):
        lines += [f"{title}:", *(f"  {sentence}" for sentence in sentences)]
    lines += [wording.missed(result, index) for index in missed]
    raise AssertionError("\n".join(filter(None, lines)))
