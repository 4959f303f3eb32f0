"""What an editor knows of the API. mypy reads this file; nothing runs it.

Strict mypy reports an `ignore` that is not needed, so each one asserts that its line is an error.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import assert_type

import algsynth


def results(motion: algsynth.MotionTask, function: algsynth.FunctionTask) -> None:
    assert_type(algsynth.solve(motion, digits=30, max_link_ratio="6"), algsynth.MotionResult)
    assert_type(algsynth.solve(motion).dyads[0].type, str)
    twice: float = 2 * algsynth.solve(motion).dyads[0].length
    assert_type(round(twice), int)
    assert_type(algsynth.fit(motion, exact_poses=[0, 3]), algsynth.MotionFit)
    assert_type(algsynth.solve(function), algsynth.FunctionResult)
    assert_type(algsynth.fit(function, samples=20), algsynth.FunctionResult)
    assert_type(algsynth.verify(motion, "claims.csv", tolerance=0.1).complete, bool | None)
    assert_type(algsynth.check("result.json"), algsynth.CheckReport)
    assert_type(algsynth.report(motion, "report.html"), str | Path)
    many: Iterator[algsynth.Result | algsynth.Failure] = algsynth.solve_many([motion], digits=20)
    assert_type(next(many).status, str)


def tasks() -> None:
    assert_type(algsynth.load("task.toml"), algsynth.Task)
    assert_type(algsynth.load("task.toml", algsynth.SixbarTask), algsynth.SixbarTask)
    assert_type(algsynth.solve(algsynth.SeriesTask.from_dict({})), algsynth.SeriesResult)
    assert_type(algsynth.solve({"poses": [[0, 0, 0]]}, exact=True), algsynth.Result)


def mistakes(motion: algsynth.MotionTask) -> None:
    algsynth.slove(motion)  # type: ignore[attr-defined]
    algsynth.solve(motion, digitz=3)  # type: ignore[call-overload]
    algsynth.solve(motion, digits="3")  # type: ignore[call-overload]
    algsynth.fit(motion, methd="gamma")  # type: ignore[call-overload]
    algsynth.verify(motion, [], tolerence=1)  # type: ignore[call-arg]
    algsynth.solve_many([motion], digitz=3)  # type: ignore[call-arg]
    algsynth.solve(motion).diads  # type: ignore[attr-defined]  # noqa: B018
    algsynth.solve(motion).dyads[0].length.upper()  # type: ignore[union-attr]
