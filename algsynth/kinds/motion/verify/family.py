"""Cuts a family of dyads down to points, by placement constraints through a claim.

The exact solver finds the points. Floats only choose where to cut.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from flint import fmpq

from algsynth.exact.estimates import nearby
from algsynth.exact.real import Real
from algsynth.geometry.dyad import ExactDyad
from algsynth.kinds.motion.cranks import crank_system
from algsynth.kinds.motion.rows import constraint_rows
from algsynth.kinds.motion.sliders import SLIDING_TYPES
from algsynth.kinds.motion.solution import solve_exactly
from algsynth.kinds.motion.task import Constraint, MotionTask
from algsynth.kinds.motion.verify.claims import DyadClaim
from algsynth.kinds.motion.verify.placing import own_frame
from algsynth.verification.search import Cut

Pin = Callable[[fmpq], Constraint]
"""A constraint through the claim, moved by so many of the claim's units."""


def cuts(
    claim: DyadClaim, task: MotionTask, dimension: int, size: fmpq
) -> Iterator[Cut[ExactDyad]]:
    pins = _pins(claim, task, size)

    def cut(chosen: tuple[Pin, ...]) -> Cut[ExactDyad]:
        def points(steps: Sequence[fmpq]) -> list[ExactDyad]:
            added = (pin(step) for pin, step in zip(chosen, steps, strict=True))
            return _isolated(claim.type, replace(task, constraints=(*task.constraints, *added)))

        return Cut(len(chosen), points)

    # A family may have parts of lower dimension.
    counts = range(dimension, 0, -1)
    return (cut(chosen) for count in counts for chosen in combinations(pins, count))


def _isolated(kind: str, task: MotionTask) -> list[ExactDyad]:
    """The isolated dyads of a type that the task admits. The other types would only cost time."""
    if task.crank_length is not None:
        return solve_exactly(task).dyads
    rows = constraint_rows(task)
    if kind in SLIDING_TYPES:
        sliding = SLIDING_TYPES[kind]
        return [sliding.dyad(point) for point, _ in sliding.placed(rows, task.constraints).points]
    system = crank_system(rows)
    cranks = (system.dyad(point) for point, _ in system.zeros().points)
    return [crank for crank in cranks if crank.length_squared]


def _pins(claim: DyadClaim, task: MotionTask, size: fmpq) -> list[Pin]:
    def near(name: str) -> list[fmpq]:
        return [nearby(x) for x in own_frame(claim, name, task)]

    def constraint(kind: str, *numbers: fmpq | int) -> Constraint:
        return Constraint(kind, tuple(map(Real, numbers)))

    def coordinate(name: str, axis: int) -> Pin:
        value, unit = near(name)[axis], claim.parts[name][axis].unit
        kind = f"{name}_pivot_on_line"
        return lambda step: constraint(kind, 1 - axis, axis, -value - step * unit)

    pivots = [name for name in ("fixed", "moving") if name in claim.parts]
    pins = [coordinate(name, axis) for name in pivots for axis in (0, 1)]
    if not claim.part("line"):
        return pins
    a, b, _ = near("line")
    scale = max(abs(a), abs(b))
    a, b, unit = a / scale, b / scale, max(number.unit for number in claim.part("line")[:2]) / scale

    def along(step: fmpq) -> tuple[fmpq, fmpq]:
        return b + step * unit * a, step * unit * b - a

    if claim.type == "PR":
        return [*pins, lambda step: constraint("slider_direction", *along(step))]
    fixed = near("fixed")
    x, y = (nearby(v) for v in task.poses[0].to_body((Real(fixed[0]), Real(fixed[1]))))

    def through(step: fmpq) -> Constraint:
        dx, dy = along(step)
        return constraint("moving_line_through", x + size * dx, y + size * dy)

    return [*pins, through]
