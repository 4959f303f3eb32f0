"""Tests of what is said of a function generator besides its dimensions. They can only refute."""

import math
from contextlib import suppress
from fractions import Fraction
from functools import cached_property

from algsynth.aliases import Json
from algsynth.checker.arithmetic.number import ONE, PI, TWO, ZERO, Box, Number, cos_sin, dot, exact
from algsynth.checker.arithmetic.vectors import TURN, arccos, direction, length, minus, times
from algsynth.checker.estimates import middle, span
from algsynth.checker.findings import Screen, decided, entry, require, require_said
from algsynth.checker.fourbar.claims import grashof, screen_transmission, screen_travel
from algsynth.checker.fourbar.drive import Drive, extremes
from algsynth.checker.fourbar.dyad import Dyad, Pose
from algsynth.checker.fourbar.track import DEAD, FREE
from algsynth.checker.function.generators import Generator
from algsynth.checker.function.pairs import SIDES, FunctionTask, Target
from algsynth.checker.ledger import unrecorded
from algsynth.checker.printed import read_float
from algsynth.errors import InputError, UndecidedError

_ERROR_SAMPLES = 8
_ALMOST_A_HALF_TURN = exact(Fraction(314159, 100000))
"""The solver follows a longer range only this far either way from its middle."""


def screen_link_ratio(saved: Json, digits: int | None) -> None:
    """The longest link, or eccentricity, over the shortest link."""
    if "link_ratio" in saved:
        printed = unrecorded(saved)
        keys = (key for key in ("input", "coupler", "output", "ground") if key in printed)
        links = [float(printed[key]) for key in keys]
        true = max(*links, abs(float(printed.get("eccentricity", 0)))) / min(links)
        slack = 20 / 10 ** min(digits or 13, 13)
        near = math.isclose(read_float(saved["link_ratio"]), true, rel_tol=slack)
        require(near, "its link_ratio is not right")


class Verdicts:
    """The generator as a four-bar, whose body is its coupler."""

    def __init__(self, task: FunctionTask, linkage: Generator, saved: Json) -> None:
        self.task, self.linkage, self.saved = task, linkage, saved

    @cached_property
    def coupler(self) -> Number:
        return length(self.linkage.coupler(self.task, self.task.pairs[0]))

    @cached_property
    def drives(self) -> tuple[Drive, Drive]:
        task, linkage, scale = self.task, self.linkage, self.coupler.inverse()
        poses = [
            Pose.at(*times(linkage.input, pair[0]), x * scale, y * scale)
            for pair in task.distinct_pairs
            for x, y in [linkage.coupler(task, pair)]
        ]
        origin, pin = [ZERO, ZERO], [self.coupler, ZERO]
        driver = Dyad("RR", {"fixed": origin, "moving": origin, "length": [length(linkage.input)]})
        if task.slider:
            follower = Dyad("PR", {"moving": pin, "line": [ZERO, ONE, -linkage.output[1]]})
        else:
            rocker = {"fixed": [task.ground, ZERO], "length": [length(linkage.output)]}
            follower = Dyad("RR", rocker | {"moving": pin})
        return Drive(driver, follower, poses), Drive(follower, driver, poses)

    def screen(self, screen: Screen) -> None:
        saved = self.saved
        screen(lambda: require_said(saved, "grashof", grashof(*self.drives)))
        for n in range(2):
            screen(self._link_class, n)
        screen(self._branch)
        if self.task.target is None or unrecorded(saved).get("error") is None:
            screen(lambda: require_said(saved, "defect", self.drives[0].defect))
            screen(lambda: screen_travel(saved, self.drives[0], self.task.unit))
        else:
            screen(self._runs_the_range, self.task.target)
            screen(self._transmission, self.task.target)
            screen(self._error, self.task.target)
            screen(self._error_at, self.task.target)

    def _link_class(self, n: int) -> None:
        track = self.drives[n].track
        true = "slider" if not track.turns else "rocker" if track.has(DEAD) else "crank"
        require_said(self.saved, f"{SIDES[n]}_class", true)

    @cached_property
    def branch(self) -> int | None:
        ways = set(self.drives[0].assemblies) - {0}
        return ways.pop() * (1 if self.task.slider else -1) if len(ways) == 1 else None

    def _branch(self) -> None:
        dead = 0 in self.drives[0].assemblies
        if dead and entry(self.saved, "branch", object) is None and self.branch:
            raise UndecidedError  # null is also what a solver says that could not prove that zero
        require_said(self.saved, "branch", self.branch)

    def _place(self, given: Number) -> Number:
        return given + direction(*self.linkage.input) - self.drives[0].track.origin

    def _runs_the_range(self, target: Target) -> None:
        """A linkage with an `error` is said to have no defect over the whole range."""
        require(decided(self.saved, "defect") is None, "with an error it can have no defect")
        require(self.branch, "it has an error, but its precision points are not on one branch")
        track, (centre, half) = self.drives[0].track, target.input
        for end in (track.near, track.far):
            for stop in (end.at, -end.at) if end.kind != FREE and end.at is not None else ():
                gap = stop - self._place(centre)
                gap -= exact(round(middle(gap) / math.tau)) * TURN
                require(half * half < gap * gap, "it has an error, but cannot run the whole range")

    def _transmission(self, target: Target) -> None:
        track, (centre, half) = self.drives[0].track, target.input
        long = abs(middle(half)) > middle(_ALMOST_A_HALF_TURN)
        options = []
        for reach in (half, _ALMOST_A_HALF_TURN) if long else (half,):
            ends = [self._place(centre + way) for way in (-reach, reach)]
            options.append(extremes(track, list(map(track.transmission, ends)), *ends))
        screen_transmission(self.saved, options, self.task.unit)

    def _miss(self, target: Target, x: Number) -> tuple[float, float]:
        """Bounds on the size of the output's error at `x`, in the output's unit."""
        task, linkage, coupler = self.task, self.linkage, self.coupler
        try:
            given, wanted = target.at(x)
        except InputError:
            raise UndecidedError from None
        pin, way = times(linkage.input, cos_sin(given)), exact(self.branch or 0)
        if task.slider:
            drop = linkage.output[1] - pin[1]
            miss = pin[0] + way * Number("sqrt", coupler * coupler - drop * drop) - wanted
        else:
            diagonal = minus(pin, (task.ground, ZERO))
            square, rocker = dot(diagonal, diagonal), dot(linkage.output, linkage.output)
            cosine = (square + rocker - coupler * coupler) / (TWO * Number("sqrt", square * rocker))
            miss = direction(*diagonal) + way * arccos(cosine) - direction(*linkage.output) - wanted
            miss = (miss - exact(round(middle(miss) / math.tau)) * TURN) / task.unit
            if (miss * miss * task.unit * task.unit - PI * PI).plain_sign() >= 0:
                raise UndecidedError
        low, high = span(miss)
        return max(low, -high, 0.0), max(-low, high)

    def _error(self, target: Target) -> None:
        """It is at least the error at even steps of x."""
        bound, tested = read_float(self.saved["error"]), 0
        for n in range(_ERROR_SAMPLES + 1):
            x = target.x[0] + target.x[1] * exact(Fraction(2 * n, _ERROR_SAMPLES) - 1)
            with suppress(UndecidedError):
                least, most = self._miss(target, x)
                require(least <= bound, f"its error is {least:.4g} at x = {middle(x):.6g}")
                tested += most - least <= bound / 100
        if not tested:
            raise UndecidedError

    def _error_at(self, target: Target) -> None:
        """The error there is within 1% of the bound, unless that is negligible or has a note."""
        bound = read_float(unrecorded(self.saved)["error"])
        x = read_float(entry(self.saved, "error_at", object))
        box = Box(Fraction(x) - Fraction(math.ulp(x)), Fraction(x) + Fraction(math.ulp(x)))
        centre, half = target.x
        beyond = ((box - centre) * (box - centre) - half * half).plain_sign()
        require(beyond <= 0, "its error_at is outside the range of x")
        least, most = self._miss(target, box)
        require(least <= bound, f"its error is {least:.4g} at error_at")
        unit = 1.0 if self.task.slider else middle(self.task.unit)
        if "note" in self.saved or bound * unit < 1e-13 * abs(middle(target.output[1])):
            raise UndecidedError
        require(bound <= 1.01 * most, f"its error is only {most:.4g} at error_at")
        if most - least > bound / 100:
            raise UndecidedError
