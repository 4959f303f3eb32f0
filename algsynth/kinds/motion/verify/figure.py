"""The figure of `verify` for a motion task."""

from matplotlib.figure import Figure

from algsynth.geometry.dyad import Dyad, round_dyad
from algsynth.kinds.motion.task import MotionTask
from algsynth.kinds.motion.verify.placing import as_typed
from algsynth.kinds.motion.verify.result import MotionVerification
from algsynth.reports.drawn import place
from algsynth.verification.figure import ClaimSketch, draw_claims


def draw(result: MotionVerification) -> Figure:
    task = result.task
    exact = [_sketch(dyad, task) for dyad in result.solutions]
    claimed = (
        None if claim.type == "PP" else _sketch(round_dyad(as_typed(claim, task)), task)
        for claim in result.claimed.entries
    )
    return draw_claims(result, "Claims at the first pose", exact, claimed, task.poses)


def _sketch(dyad: Dyad, task: MotionTask) -> ClaimSketch:
    (side,), origin = place([dyad], task.poses[0])
    if dyad.line is None:
        return ClaimSketch([[side.fixed, side.moving]], [side.fixed], [side.moving])
    a, b, c = map(float, dyad.line)
    pin = side.moving if dyad.type == "PR" else side.fixed
    # The line's own frame is the body's for a swinging block; `along` has been turned from it.
    seen = (pin - origin * (dyad.type == "RP")) * complex(-b, a) / side.along
    block = pin + 1j * side.along * (a * seen.real + b * seen.imag + c)
    return ClaimSketch(
        [], [pin] * (dyad.type == "RP"), [pin] * (dyad.type == "PR"), (block, side.along)
    )
