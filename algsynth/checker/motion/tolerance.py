"""Tests of a tolerance: the witnesses that a count changes, and the bounds where it holds."""

import math
from collections.abc import Mapping, Sequence

from algsynth.aliases import Json
from algsynth.checker.arithmetic.number import ONE, PI, Number, cos_sin, dot, exact
from algsynth.checker.arithmetic.vectors import differ
from algsynth.checker.estimates import read_floats, span
from algsynth.checker.findings import entry, naming, require
from algsynth.checker.fourbar.dyad import Pose
from algsynth.checker.ledger import unrecorded
from algsynth.checker.motion.answer import TYPES, Answer
from algsynth.checker.motion.audit import MotionAudit
from algsynth.checker.motion.task import Motion, read_motion
from algsynth.checker.printed import read_float
from algsynth.checker.reader import Reader
from algsynth.errors import UndecidedError


def screen_tolerance(proof: MotionAudit) -> str:
    saved = proof.audit.saved["tolerance"]
    verdict = unrecorded(saved).get("verdict") if isinstance(saved, Mapping) else None
    if verdict == "holds" and "dyads" in saved:
        _refute_bounds(proof, entry(saved, "dyads", list))
    if verdict == "holds":
        require("witnesses" not in saved, "with witnesses, the count does not hold")
    if verdict != "changes":
        raise UndecidedError  # only the solver proves that a count holds
    entry(saved, "verdict", str)
    witnesses, reader = entry(saved, "witnesses", list), Reader("rad")
    require(len(witnesses) == 2, "it needs two witnesses")
    with naming("its size"):
        length, angle = (reader.number(entry(saved, key, object)) for key in ("length", "angle"))
    answers = []
    for n, witness in enumerate(witnesses, 1):
        with naming(f"witness {n}"):
            motion = read_motion(entry(witness, "task", dict))
            _require_within(motion, proof.motion, length, angle * proof.motion.unit)
            answers.append(_answer(witness, motion))
    require(answers[0] != answers[1], "its witnesses have the same count")
    return "its witnesses lie within it, and have the different counts that they state"


def _answer(witness: Json, motion: Motion) -> tuple[int, bool]:
    answer = Answer(motion)
    parts = {name: answer.part(name) for name in TYPES}
    count = sum(len(part.dyads) for part in parts.values())
    require(entry(witness, "count", int) == count, f"its count is {count}")
    families = [name for name, part in parts.items() if part.dimension]
    said = list(entry(witness, "families", list))
    right = len(said) == len(families) and all(name in said for name in families)
    require(right, f"its families are {', '.join(families) or 'none'}")
    return count, bool(families)


def _require_within(moved: Motion, task: Motion, length: Number, angle: Number) -> None:
    require(_kept(moved) == _kept(task), "it has other conditions than the task")
    require(not differ(_fixed(moved), _fixed(task)), "its rates or constraints are not the task's")
    least_cosine = cos_sin(angle)[0] if angle < PI else -ONE
    for n, poses in enumerate(zip(moved.poses, task.poses, strict=True), 1):
        (*a, cos, sin), (*b, other_cos, other_sin) = (pose.place for pose in poses)
        room = [length + (p - q) * exact(s) for p, q in zip(a, b, strict=True) for s in (1, -1)]
        room += [angle, dot([cos, sin], [other_cos, other_sin]) - least_cosine]
        inside = all(x.plain_sign(1024) >= 0 for x in room)
        require(inside, f"its pose {n} is not within the tolerance")


def _kept(motion: Motion) -> list[object]:
    return [*(len(pose.x.rates) for pose in motion.poses), *(c.type for c in motion.constraints)]


def _fixed(motion: Motion) -> list[Number]:
    """The numbers that a tolerance leaves as they are."""

    def rates(pose: Pose) -> list[Number]:
        cos, sin = pose.place[2:]
        turning = zip(pose.cos.rates[1:], pose.sin.rates[1:], strict=True)
        return [*pose.x.rates[1:], *pose.y.rates[1:], *(cos * s - sin * c for c, s in turning)]

    return [x for p in motion.poses for x in rates(p)] + [
        x for constraint in motion.constraints for x in constraint.values
    ]


def _refute_bounds(proof: MotionAudit, bounds: Sequence[Json]) -> None:
    """The task itself is within its tolerance, so its own pivots are within their bounds."""
    require(len(bounds) == len(entry(unrecorded(proof.audit.saved), "dyads", list)), "dyads differ")
    for n, dyad in proof.proved.items():
        require(isinstance(bounds[n], Mapping), f"dyad {n + 1} has no table of bounds")
        for pivot in (pivot for pivot in ("fixed", "moving") if pivot in bounds[n]):
            ranges = entry(bounds[n], pivot, list)
            require(pivot in dyad.dimensions and len(ranges) == 2, f"dyad {n + 1}: no such pivot")
            for ends, x in zip(ranges, dyad.dimensions[pivot], strict=True):
                (low, high), (least, most) = read_floats({pivot: ends}, pivot, 2), span(x)
                inside = low <= math.nextafter(most, math.inf) and (
                    math.nextafter(least, -math.inf) <= high
                )
                require(inside, f"the {pivot} pivot of dyad {n + 1} is outside its bounds")
            shift = read_float(entry(bounds[n], f"{pivot}_shift", object))
            require(shift >= 0, f"dyad {n + 1}: a shift cannot be negative")
