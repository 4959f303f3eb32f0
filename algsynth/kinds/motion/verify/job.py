"""`verify` for motion tasks. A saved proposal is judged against the poses that it says it meets."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Unpack

import numpy as np

from algsynth.data.fields import Fields
from algsynth.errors import InputError
from algsynth.exact.numbers import read_number
from algsynth.exact.real import Real
from algsynth.geometry.pose import Pose
from algsynth.geometry.poses import Poses
from algsynth.kinds.motion.candidates import task_size
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.motion.verify.judge import DyadJudge
from algsynth.kinds.motion.verify.result import MotionVerification, ProposalVerdict
from algsynth.kinds.motion.verify.sides import SidesJudge
from algsynth.kinds.motion.zones.bounds import Zones
from algsynth.model.options import VerifyOptions
from algsynth.model.poses import read_poses
from algsynth.model.printed import numeral
from algsynth.numeric.arrays import Array
from algsynth.verification.result import WORST_FIRST, Verification

_ROUNDING, _FLOAT_DIGITS = 1e-12, 15


def verify(task: MotionTask, claims: object, **options: Unpack[VerifyOptions]) -> Verification:
    task = task.with_implied_sides()
    found = _judge(task).verify(task, claims, **options)
    saved = found.claimed.source
    if not isinstance(saved, Mapping) or not saved.get("proposals"):
        return found
    assert isinstance(found, MotionVerification)
    verdicts = _verdicts(found.task, saved, **options)
    is_open = found.status == "certified" and any(v.verdict == "undecided" for v in verdicts)
    if is_open:
        found = replace(found, status="undecided", reason="a proposal could not be judged")
    return replace(found, proposals=verdicts)


def _judge(task: MotionTask) -> type[DyadJudge] | type[SidesJudge]:
    return SidesJudge if task.is_standard_form else DyadJudge


def _verdicts(
    task: MotionTask, saved: Mapping[str, object], **options: Unpack[VerifyOptions]
) -> list[ProposalVerdict]:
    """The zones are the task's. Only if it sets none for all poses does the result's `within`."""
    limits = task.limits
    if limits.within is None:
        limits = limits.merged({"within": saved.get("within")}, task.angle_unit)

    def judged(entry: object) -> ProposalVerdict:
        fields, own, allowed = Fields(entry), task, options.copy()
        if "poses" in fields:
            poses = read_poses(fields, task.angle_unit)
            if len(poses) != len(task.poses):
                return ProposalVerdict("wrong", [f"It has {len(poses)} poses."])
            moved = Poses.of(poses).table
            if outside := _outside(Zones(task, limits), moved):
                return ProposalVerdict(
                    "wrong", [f"Its pose {k} is outside its zone." for k in outside]
                )
            both = zip(poses, task.poses, strict=True)
            poses = tuple(_as_exact(*pair) for pair in both)
            own = replace(task, poses=poses)
            if fields.table.get("reached") and allowed.get("tolerance") is None:
                allowed["tolerance"] = 1e-9 * task_size(moved)
        if "dyads" not in fields or "fourbar" not in fields:
            raise InputError("it needs dyads and a fourbar")
        found = _judge(task).verify(
            own, {"dyads": fields.table["dyads"], "fourbars": [fields.table["fourbar"]]}, **allowed
        )
        verdicts = [*found.counts, *(fourbar.verdict for fourbar in found.fourbars)]
        notes = [
            f"Dyad {k}: {v.message}"
            for k, c in enumerate(found.claims, 1)
            for v in c.violations[:1]
            if c.verdict == "wrong"
        ]
        notes += [note for f in found.fourbars if f.verdict == "wrong" for note in f.notes]
        return ProposalVerdict(next((v for v in WORST_FIRST if v in verdicts), "wrong"), notes)

    return list(Fields(saved).rows("proposals", "proposal", judged))


def _as_exact(moved: Pose, given: Pose) -> Pose:
    """A proposal's short decimals are no rounded measurements, so they excuse no miss."""

    def exact(value: Real) -> Real:
        spelt = numeral(value)
        return read_number(f"({value.text})") if spelt and spelt.digits < _FLOAT_DIGITS else value

    typed = {key: exact(value) for key, value in moved.typed.items()}
    place = exact(moved.x), exact(moved.y)
    return Pose(*place, moved.cos, moved.sin, given.velocity, given.acceleration, typed)


def _outside(zones: Zones, moved: Array) -> list[int]:
    centre, half = zones.centre[zones.rows], zones.half[zones.rows]
    shifts = moved - centre
    shifts[:, 2] = np.angle(np.exp(1j * shifts[:, 2]))
    beyond = abs(shifts) > half + _ROUNDING * (abs(centre) + half + [0, 0, 1])
    return [int(index) + 1 for index in np.flatnonzero(beyond.any(axis=1))]
