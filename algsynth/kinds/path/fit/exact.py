"""Turns a design in floats into a linkage in exact numbers, and bounds its distances."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from algsynth.analysis.fourbar.cognates import CouplerFourBar, cognates
from algsynth.analysis.fourbar.origin import held_origin
from algsynth.exact.context import BASE_BITS, precision
from algsynth.exact.estimates import likely_sign
from algsynth.exact.numbers import read_number
from algsynth.exact.real import ONE, ZERO, Real
from algsynth.exact.rounding import outward, rounded_up
from algsynth.geometry.dyad import ExactDyad, ExactPR, ExactRR
from algsynth.geometry.plane import Vector, dot, minus, ratio, square
from algsynth.geometry.pose import Point, Pose, from_tan_half
from algsynth.kinds.path.fit.designs import PathDesign
from algsynth.kinds.path.fit.problem import PathProblem
from algsynth.kinds.path.linkage import Assembled, Judging, PathLinkage
from algsynth.kinds.path.task import PathTask
from algsynth.numeric.zones import short_decimal

_STEP = 1e-11
_DIGITS = 10


@dataclass(frozen=True, kw_only=True)
class FittedLinkage(PathLinkage):
    """Its `P` is where it really comes. The figures are proved upper bounds."""

    error: float
    """The largest distance from P to its task point."""
    rms: float
    distances: list[float]


@dataclass(frozen=True)
class ExactDesign:
    """The joints at each point. A slider-crank's B0 is any other point of the line that B runs on,
    the same step from B at every point."""

    positions: Sequence[CouplerFourBar]
    slides: bool

    @staticmethod
    def of(design: PathDesign) -> "ExactDesign | None":
        """None if rounding has left it unable to close at some point."""
        space, task = design.space, design.space.problem.task
        slides = space.follower == "PR"
        a0, a, b, b0, p = (placed(space.problem, z) for z in design.joints)
        a0, b0 = task.pivots or (a0, b0)
        step = minus(b, b)
        if slides:
            step = _decimals(
                design.joints[3] * space.problem.frame.turn, space.problem.size * _STEP
            )
        positions = [first := CouplerFourBar(a0, a, b, minus(b, step) if slides else b0, p)]
        follower = _follower(first, b, slides)
        guesses = design.linkage.displacements(design.inputs)(design.joints[2])
        turns = [turn.terms for turn in task.turns] or list(map(_turn, design.inputs))
        for turn, guess in zip(turns[1:], guesses[1:], strict=True):
            if turn == (ONE, ZERO):
                positions.append(first)
                continue
            pin = Pose(*a0, *turn).to_ground(minus(a, a0))
            coupler = ExactRR(pin, (ZERO, ZERO), square(minus(b, a)))
            other = held_origin([coupler, follower], Pose(*placed(space.problem, guess), ONE, ZERO))
            if other is None:
                return None
            tracer = Pose(*pin, *ratio(minus(other, pin), minus(b, a))).to_ground(minus(p, a))
            base = minus(other, step) if slides else b0
            positions.append(CouplerFourBar(a0, pin, other, base, tracer))
        return ExactDesign(positions, slides)

    @property
    def assembled(self) -> Assembled:
        first = self.positions[0]
        side = minus(first.B, first.A)
        poses = [Pose(first.P[0], first.P[1], ONE, ZERO)]
        for at in self.positions[1:]:
            x, y = at.P
            poses.append(poses[0] if at is first else Pose(x, y, *ratio(minus(at.B, at.A), side)))
        crank = ExactRR(first.A0, minus(first.A, first.P), square(minus(first.A, first.A0)))
        return Assembled(crank, _follower(first, first.P, self.slides), poses)

    def cognates(self) -> Iterator[tuple["ExactDesign", bool]]:
        """Each, and whether the link at its A0 turns as this one's crank does."""
        first = self.positions[0]
        if not all(likely_sign(square(minus(first.P, pin))) for pin in (first.A, first.B)):
            return
        own = cognates(first)
        for side in (0,) if self.slides else (1, 0):
            start = own[side]
            found = [start if at is first else cognates(at)[side] for at in self.positions]
            if side:
                swapped = {id(at): CouplerFourBar(at.B0, at.B, at.A, at.A0, at.P) for at in found}
                found = [swapped[id(at)] for at in found]
            yield ExactDesign(found, self.slides), bool(side)


def fitted(
    exact: ExactDesign, judging: Judging, *, crank_drives: bool = True
) -> FittedLinkage | None:
    """With its verdicts, whatever they are."""
    bounds = list(_distances(exact, judging.task))
    rms = math.hypot(*bounds) / math.sqrt(len(bounds)) * (1 + 1e-14)
    return FittedLinkage.judged(
        exact.assembled,
        judging,
        crank_drives=crank_drives,
        error=max(bounds),
        rms=rounded_up(rms, _DIGITS),
        distances=bounds,
    )


def fitted_cognates(exact: ExactDesign, judging: Judging) -> Iterator[FittedLinkage]:
    untimed = judging._replace(task=replace(judging.task, rotations=()))
    for cognate, keeps_timing in exact.cognates():
        if found := fitted(cognate, judging if keeps_timing else untimed, crank_drives=False):
            yield found


def _distances(exact: ExactDesign, task: PathTask) -> Iterator[float]:
    """They hold for the floats that are printed for P, too."""
    for at, point in zip(exact.positions, task.points, strict=True):
        with precision(BASE_BITS):
            x, y = (part.ball().abs_upper() for part in minus(at.P, point))
            bound = outward((x * x + y * y).sqrt().upper(), 1)
        yield rounded_up(bound + 4 * math.ulp(math.hypot(*map(float, point), bound)), _DIGITS)


def _follower(at: CouplerFourBar, origin: Vector, slides: bool) -> ExactDyad:
    arm, (x, y) = minus(at.B, origin), minus(at.B, at.B0)
    if slides:
        return ExactPR(arm, (-y, x, -dot((-y, x), at.B)))
    return ExactRR(at.B0, arm, square((x, y)))


def _turn(angle: float) -> Point:
    return from_tan_half(read_number(f"{math.tan(angle / 2):.12e}"))


def placed(problem: PathProblem, point: complex) -> Point:
    """A point of the problem's frame, in the task's."""
    x, y = _decimals(problem.frame(point), problem.size * _STEP)
    return problem.task.points[0][0] + x, problem.task.points[0][1] + y


def _decimals(point: complex, step: float) -> tuple[Real, Real]:
    x, y = (read_number(short_decimal(float(part), step)) for part in (point.real, point.imag))
    return x, y
