"""Claimed four-bars: their class and defects, and whether one is joined up the wrong way."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from flint import fmpq

from algsynth.analysis.fourbar.loop import squared_lengths
from algsynth.analysis.fourbar.proved import four_bar
from algsynth.analysis.transmission import poor_remark
from algsynth.errors import InputError, UndecidedError
from algsynth.exact.estimates import nearby, rough
from algsynth.geometry.dyad import ExactDyad
from algsynth.geometry.plane import dot, minus, square
from algsynth.kinds.motion.verify.claims import DyadClaim
from algsynth.kinds.motion.verify.placing import as_typed, carry, common_pivot, own_frame
from algsynth.model.printed import Printed
from algsynth.verification.claims import FourBarClaim
from algsynth.verification.fourbars import analysed, near_change_point, unanalysed
from algsynth.verification.judge import Finding
from algsynth.verification.result import FourBarVerdict, Slip

if TYPE_CHECKING:
    from algsynth.kinds.motion.verify.judge import DyadJudge

Found = Finding[DyadClaim, ExactDyad]


def judge_fourbar(
    claim: FourBarClaim, findings: Sequence[Found], judge: DyadJudge, budget: int
) -> FourBarVerdict:
    pair = [findings[index] for index in claim.dyads]
    for verdict in ("wrong", "undecided"):
        if faulty := [str(i + 1) for i in claim.dyads if findings[i].verdict == verdict]:
            which = f"claims {' and '.join(faulty)} are" if faulty[1:] else f"claim {faulty[0]} is"
            return unanalysed(claim, verdict, f"{which} {verdict}")
    # Only two isolated solutions are known to be apart however they are printed.
    if not all(finding.fits for finding in pair):
        with suppress(UndecidedError):
            if name := common_pivot(pair[0].claim, pair[1].claim, judge.task):
                note = f"its dyads share a pivot, the {name} one, so it is no mechanism"
                return unanalysed(claim, "wrong", note)
    verdict = "approximate" if any(f.verdict == "approximate" for f in pair) else "correct"
    if any(finding.claim.type == "PP" for finding in pair):
        return unanalysed(claim, verdict, "a four-bar with a PP dyad has no dimensions to analyse")
    task, notes, fourbar, found = judge.task, [], None, None

    def links(*dyads: DyadClaim) -> list[float]:
        typed = (as_typed(dyad.with_parts({"length": ()}), task) for dyad in dyads)
        return [math.sqrt(rough(squared)) for squared, _ in squared_lengths(*typed).values()]

    def is_open() -> bool:
        return near_change_point(links, *(finding.claim for finding in pair))

    if verdict == "correct":
        first, second = (f.exact or as_typed(f.claim, task) for f in pair)
        unit = task.angle_unit
        fourbar = four_bar(
            first, second, task.poses, indices=claim.dyads, angle_unit=unit, budget=budget
        )
        if fourbar is None:
            return unanalysed(claim, "wrong", "its dyads share a pivot, so it is no mechanism")
        isolated = all(finding.match is not None for finding in pair)
        found = analysed(claim, verdict, fourbar, lambda: not isolated and is_open())
    # What is said of a fit's exact dyads holds for their rounded dimensions, and within its errors.
    if found is None or (found.verdict == "wrong" and judge.tolerance):
        from algsynth.kinds.motion.fit.problem import MotionProblem, NotAssembledError

        first, second = (as_typed(finding.claim, task) for finding in pair)
        try:
            fitted = MotionProblem(task).judged(first, second, claim.dyads, budget)
        except (NotAssembledError, UndecidedError, InputError) as error:
            if found is None:
                is_wrong = isinstance(error, NotAssembledError)
                return unanalysed(claim, "wrong" if is_wrong else "undecided", str(error))
        else:
            own = analysed(claim, "approximate", fitted, is_open)
            holds = own.verdict != "wrong" and fitted.position_error <= float(judge.tolerance)
            if found is None or holds:
                fourbar, found = fitted, replace(own, checked_poses=fitted.checked_poses)
                notes.append(
                    "it is analysed as typed, at the poses that it reaches nearest to the task's"
                )
    assert fourbar is not None and found is not None
    for drive in fourbar.usable:
        subject = f"the drive by claim {drive.dyad + 1}"
        if remark := poor_remark(drive.transmission_angle, task.angle_unit, subject):
            notes.append(remark.removesuffix("."))
    return replace(found, notes=found.notes + notes)


def mirrored_assemblies(
    claim: FourBarClaim, findings: Sequence[Found], judge: DyadJudge
) -> Iterator[tuple[int, Slip]]:
    """Each wrong dyad that would be right were the same links joined up the other way."""
    for held, free in (claim.dyads, claim.dyads[::-1]):
        sound, faulty = findings[held], findings[free]
        pinned = "moving" in sound.claim.parts and "moving" in faulty.claim.parts
        if pinned and faulty.verdict == "wrong" and sound.verdict != "wrong":
            other = _other_assembly(sound.claim, faulty.claim, judge)
            if other and judge.accepts(other):
                x, y = (rough(number.value) for number in other.part("moving"))
                text = (
                    "the four-bar is in its mirrored assembly: the same links meet the task with"
                    f" this joint at ({x:.6g}, {y:.6g}) in the first pose"
                )
                yield free, Slip("mirrored_assembly", text, next(iter(judge.fits(other)), None))


def _other_assembly(held: DyadClaim, free: DyadClaim, judge: DyadJudge) -> DyadClaim | None:
    """`free`, with its moving pivot reflected in the line on which both assemblies agree."""
    task = judge.task
    anchor, joint = (carry(task.poses[0], own_frame(c, "moving", task)) for c in (held, free))
    if free.type == "RR":
        mirror = minus(own_frame(free, "fixed", task), anchor)
    else:
        mirror = own_frame(free, "line", task)[:2]
    if not square(mirror):
        return None
    coupler = minus(joint, anchor)
    along = 2 * dot(coupler, mirror) / square(mirror)
    lever = fmpq(1) + nearby(square(coupler) / square(mirror)) * (free.type == "RR")
    pivots = held.part("moving") + free.part("moving") + free.part("fixed")
    play = 4 * lever * max(number.rounding for number in pivots)
    moving = tuple(
        Printed(start + along * step - reach, play, play)
        for start, step, reach in zip(anchor, mirror, coupler, strict=True)
    )
    return replace(free.with_parts({"moving": moving}), other_frame=free.other_frame | {"moving"})
