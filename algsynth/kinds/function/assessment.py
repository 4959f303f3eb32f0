"""From an exact generator to its record: rounded dimensions, verdicts and the error bound."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from algsynth.analysis.drive import UNDECIDED
from algsynth.analysis.fourbar.proved import FourBar, four_bar
from algsynth.analysis.input_output import SIDES, FourBarGenerator, Generator, SliderCrankGenerator
from algsynth.errors import UndecidedError
from algsynth.exact.context import work_budget
from algsynth.exact.real import ONE, ZERO, Real
from algsynth.exact.rounding import accurate_ball, dyadic, rounded, rounded_up
from algsynth.geometry.angle import Angle, InputOutputPair
from algsynth.geometry.dyad import ExactDyad, ExactPR, ExactRR
from algsynth.geometry.pose import Pose
from algsynth.kinds.function.error_bound import Bound, blocking_limit, error_bound
from algsynth.kinds.function.result import Linkage
from algsynth.kinds.function.target import Curve
from algsynth.kinds.function.task import FunctionTask

T = TypeVar("T")
_DETAIL_BUDGET = 5
_ERROR_DIGITS = 4
_ALMOST_A_HALF_TURN = Real(314159) / 100000


def _if_decided(compute: Callable[[], T]) -> T | None:
    """A detail on which the count does not rest."""
    with work_budget(_DETAIL_BUDGET), suppress(UndecidedError):
        return compute()
    return None


def as_four_bar(generator: Generator, pairs: Sequence[InputOutputPair], budget: int) -> FourBar:
    """The generator as two dyads and the poses of its coupler, which starts unturned."""
    joints = [generator.joints(pair) for pair in pairs]
    spans = [(x2 - x1, y2 - y1) for (x1, y1), (x2, y2) in joints]
    (p, q), square = spans[0], generator.coupler_squared
    turns = [((x * p + y * q) / square, (y * p - x * q) / square) for x, y in spans[1:]]
    poses = [Pose(*at, *turn) for (at, _), turn in zip(joints, [(ONE, ZERO), *turns], strict=True)]
    follower: ExactDyad
    if isinstance(generator, FourBarGenerator):
        follower = ExactRR((generator.ground, ZERO), (p, q), generator.output.length_squared)
    else:
        follower = ExactPR((p, q), (ZERO, ONE, -joints[0][1][1]))
    driver = ExactRR((ZERO, ZERO), (ZERO, ZERO), generator.input.length_squared)
    fourbar = four_bar(
        driver, follower, tuple(poses), angle_unit=generator.angle_unit, budget=budget
    )
    assert fourbar is not None
    return fourbar


def _dimensions(generator: Generator) -> dict[str, Real]:
    values = {"coupler": generator.coupler}
    for side, link in generator.links.items():
        values |= {side: link.length, f"{side}_offset": link.offset.value / generator.unit}
    if isinstance(generator, SliderCrankGenerator):
        return values | {"eccentricity": generator.eccentricity}
    return values | {"ground": generator.lengths[-1]}


def _common_branch(generator: Generator, pairs: Sequence[InputOutputPair]) -> int | None:
    branches = filter(None, map(generator.branch, (pairs[-1], *pairs[:-1]) if pairs else ()))
    first = next(branches, None)
    return first if all(branch == first for branch in branches) else None


def at_pairs(
    generator: Generator, pairs: Sequence[InputOutputPair], budget: int, digits: int | None = None
) -> Linkage:
    """The record of a generator that meets the pairs exactly."""
    fourbar = as_four_bar(generator, pairs, budget)
    fields: dict[str, Any] = {k: rounded(v, digits) for k, v in _dimensions(generator).items()}
    for side in SIDES:
        found = _if_decided(partial(generator.link_class, side))
        fields[f"{side}_class"] = found or UNDECIDED
    drive = fourbar.drives[0]
    if drive.defect in (None, "order"):  # then all are on one branch, which one pair shows
        pairs = [pair for i, pair in enumerate(pairs) if i not in drive.dead_centres][:1]
    return Linkage(
        type=generator.type,
        defect=drive.defect,
        branch=_if_decided(lambda: _common_branch(generator, pairs)),
        grashof=fourbar.grashof,
        transmission_angle=drive.transmission_angle,
        poor=drive.poor,
        digits=digits,
        exact=generator,
        fourbar=fourbar,
        **fields,
    )


def judged(linkage: Linkage, task: FunctionTask) -> Linkage:
    """With whether it keeps to the task's limits, if there are any."""
    if not task.limits.restricts:
        return linkage
    return replace(linkage, within_limits=task.limits.admits(linkage.qualities))


def proposed(linkage: Linkage) -> Linkage:
    return replace(linkage, link_ratio=linkage.fourbar.link_ratio)


def generated(generator: Generator, branch: int, inputs: Sequence[Angle]) -> list[InputOutputPair]:
    """The pairs that the branch really gives. It must be proved to exist at each input."""
    return [InputOutputPair(given, generator.exact_outputs(given)[branch]) for given in inputs]


def _sweep(curve: Curve) -> list[Angle]:
    """Inputs that stand for the whole range, or for the first turn of a longer one."""
    middle, half = curve.input
    if abs(half) > _ALMOST_A_HALF_TURN:
        half = _ALMOST_A_HALF_TURN
    return [Angle.of(middle + half * t) for t in (-1, 0, 1)]


def with_error(linkage: Linkage, task: FunctionTask, bound: Bound, where: Real) -> Linkage:
    unit = accurate_ball(task.output_unit)
    upper = bound.upper / (dyadic(unit.mid()) - dyadic(unit.rad()))
    error = rounded_up(upper, _ERROR_DIGITS)
    note = "its error bound holds, but could not be brought within 1% of the true maximum"
    return replace(linkage, error=error, error_at=float(where), note=None if bound.tight else note)


def on_branch(
    generator: Generator,
    branch: int,
    task: FunctionTask,
    curve: Curve,
    budget: int,
    digits: int | None = None,
) -> Linkage | None:
    """The record over a function's range, if the branch is proved to run all of it."""
    bound = _if_decided(lambda: error_bound(generator, branch, curve))
    if bound is None:
        return None
    try:
        linkage = at_pairs(generator, generated(generator, branch, _sweep(curve)), budget, digits)
    except UndecidedError:  # the count does not rest on the error
        return None
    return with_error(replace(linkage, defect=None), task, bound, curve.x_at(Real(bound.t)))


def record(
    generator: Generator,
    pairs: Sequence[InputOutputPair],
    task: FunctionTask,
    budget: int,
    digits: int | None,
) -> Linkage:
    """For an exact solution: with its error over the function's range, or why it has none."""
    if task.target is None:
        return at_pairs(generator, pairs, budget, digits)
    curve, branch = Curve(task), _if_decided(lambda: _common_branch(generator, pairs))
    if branch and (whole := on_branch(generator, branch, task, curve, budget, digits)):
        return whole
    note = "no error bound could be proved for it over the whole range"
    if (limit := _if_decided(lambda: blocking_limit(generator, curve))) is not None:
        where = f"{limit / float(task.unit):.6g}"
        note = f"it meets a dead centre at the input {where}, so it cannot run the whole range"
    return replace(at_pairs(generator, pairs, budget, digits), note=note if branch else None)
