"""Claims in the textbooks' standard form: W and Z, as components or as a length and an angle."""

from collections.abc import Iterator
from functools import partial

from flint import fmpq

from algsynth.data.angles import radians
from algsynth.data.fields import Fields
from algsynth.errors import InputError
from algsynth.exact.estimates import nearby
from algsynth.exact.functions import cos_sin
from algsynth.exact.real import Real
from algsynth.geometry.dyad import ExactDyad, ExactRR, standard_vectors
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.motion.verify.claims import DyadClaim
from algsynth.kinds.motion.verify.placing import as_typed
from algsynth.model.printed import Printed, read_precision
from algsynth.verification.claims import Numbers
from algsynth.verification.precision import NumberGap, exactly, floored, gap, printed_together
from algsynth.verification.reader import read_name, read_part

# Each vector's other key, which holds its length if the angle beside it is given.
_POLAR = {"W": ("w", "theta"), "Z": ("z", "phi")}
KEYS = ("W", "Z", "w", "theta", "z", "phi")
COLUMNS = ("w_x", "w_y", "z_x", "z_y", "w", "theta", "z", "phi")


def read_vectors(fields: Fields, unit: str, *, rounded: bool) -> tuple[Numbers, Numbers] | None:
    given = {key for key in KEYS if fields.table.get(key) is not None}
    if not given:
        return None
    typed: dict[str, tuple[Real, ...]] = {}
    for name, (size, angle) in _POLAR.items():
        if {name, size} <= given or {name, angle} <= given:
            raise InputError(f"give {name}, or {size} and {angle}, not both")
        key = size if given & {size, angle} else name
        typed[name] = fields.read(key, partial(read_part, size=None if angle in given else 2))
    parts = printed_together(typed, rounded=rounded)
    for name, (_, angle) in _POLAR.items():
        if angle in given:
            parts[name] = _components(parts[name][0], fields.angle(angle, unit), unit)
    return parts["W"], parts["Z"]


def _components(length: Printed, angle: Real, unit: str) -> Numbers:
    """Each is as uncertain as the length and the arc of the angle's last digit together."""
    (turn,) = read_precision([angle])
    # An upper bound on one unit of angle, in radians.
    arc = (abs(nearby(length.value)) + length.unit) * (fmpq(7, 400) if unit == "deg" else 1)
    return tuple(
        Printed(
            length.value * part,
            length.unit + arc * turn.unit,
            length.rounding + arc * turn.rounding,
            length.digits,
        )
        for part in cos_sin(radians(angle, unit))
    )


def _less(point: Numbers, vector: Numbers) -> Numbers:
    return tuple(
        Printed(
            p.value - v.value, p.unit + v.unit, p.rounding + v.rounding, max(p.digits, v.digits)
        )
        for p, v in zip(point, vector, strict=True)
    )


def crank_of(fields: Fields, crank: Numbers, arm: Numbers, task: MotionTask) -> DyadClaim:
    """The pivots that W and Z lead back to from the body's origin."""
    if str(fields.table.get("type", "RR")).upper() != "RR":
        raise InputError("type: only a crank, RR, has W and Z")
    first = task.poses[0]
    moving = _less((exactly(first.x), exactly(first.y)), arm)
    parts = {"fixed": _less(moving, crank), "moving": moving}
    if length := fields.optional("length", read_part):
        parts["length"] = tuple(read_precision(length))
    return DyadClaim("RR", parts, read_name(fields), other_frame=frozenset({"moving"}))


def gaps(claim: DyadClaim, exact: ExactDyad, task: MotionTask, size: fmpq) -> Iterator[NumberGap]:
    assert isinstance(exact, ExactRR)
    crank, arm = standard_vectors(exact, task.poses[0])
    return map(gap, floored(claim.W + claim.Z, size), (*crank, *arm))


def require_agreement(claim: DyadClaim, task: MotionTask, size: fmpq) -> None:
    """A claim may give its pivots as well as W and Z, so long as they agree."""
    if claim.W:
        play = Real(
            sum((number.unit for number in claim.part("fixed") + claim.part("moving")), fmpq(0))
        )
        found = gaps(claim, as_typed(claim, task), task, size)
        if not all(NumberGap(each[0], each[1] + play).is_closed for each in found):
            raise InputError("W and Z disagree with its pivots; give only one of the two forms")
