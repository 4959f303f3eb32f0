"""`fit` for function tasks: a search in floats, then a proof about the linkage that it found."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import islice

import numpy as np

from algsynth.analysis.input_output import Generator, four_bar, slider_crank
from algsynth.analysis.transmission import GOOD_CLEARANCE
from algsynth.data.fields import unknown
from algsynth.errors import InputError
from algsynth.kinds.function import least_squares, minimax
from algsynth.kinds.function import samples as sampling
from algsynth.kinds.function.assessment import Assessor, proposed
from algsynth.kinds.function.designs import Designs
from algsynth.kinds.function.notes import limit_notes, task_notes
from algsynth.kinds.function.result import METHODS, FunctionLinkage, FunctionResult
from algsynth.kinds.function.samples import Samples
from algsynth.kinds.function.target import WantedCurve
from algsynth.kinds.function.task import FunctionTask
from algsynth.model.roots import Rejected
from algsynth.numeric.arrays import Array

DEFAULT_SAMPLES = {"minimax": 1001, "least-squares": 101, "continuous": 512}
DEFAULT_RATIO, DEFAULT_TRANSMISSION = 100.0, np.radians(1)
_SAMPLERS = {
    "minimax": sampling.crowded_at_ends,
    "least-squares": sampling.evenly,
    "continuous": sampling.quadrature,
}
_MOST_SAMPLES = 100_000
_GOOD_RATIO = 10
_RUNNER_UP = 10
"""A linkage is listed if its error is within this factor of the best."""
_INFINITE_RATIO = 1e9
_ALIKE = 0.05


def fit(
    task: FunctionTask, *, method: str = "minimax", samples: int | None = None
) -> FunctionResult:
    if task.quick_return:
        raise InputError("a quick-return task is met exactly: use `algsynth solve`")
    count = _sample_count(task, method, samples)
    curve = WantedCurve(task) if task.target else None
    wanted = _SAMPLERS[method](curve, count) if curve and count else sampling.of_pairs(task.pairs)
    with np.errstate(all="ignore"):
        fitter = _Fitter(task, curve, wanted)
        linkages = fitter.minimax() if method == "minimax" else fitter.least_squares()
    linkages = sorted(map(fitter.assessor.judged, linkages), key=lambda x: x.error or 0)
    return FunctionResult(
        status="approximate",
        task=task,
        method=method,
        samples=count,
        linkages=linkages,
        rejected=fitter.rejected,
        notes=[*task_notes(task), *_advice(task, method, linkages), *limit_notes(linkages)],
    )


def good_fits(result: FunctionResult) -> list[FunctionLinkage]:
    """A second minimax search, if the most accurate fit is poor or is outside the limits.

    A user who sets the least transmission angle has said what is poor.
    """
    task, given = result.task, result.task.limits
    if not result.linkages or not given.proposals:
        return []
    first, least = result.linkages[0], given.min_transmission_angle
    if first.within_limits is not False and not (first.poor and least is None):
        return []
    stricter = replace(
        given,
        min_transmission_angle=GOOD_CLEARANCE if least is None else least,
        max_link_ratio=given.max_link_ratio or _GOOD_RATIO,
    )
    found = fit(replace(task, limits=stricter)).linkages
    return [proposed(linkage) for linkage in found if linkage.defect is None]


def limits(task: FunctionTask) -> tuple[float, float]:
    """The greatest link ratio, and the least transmission angle in radians, for minimax."""
    ratio, least = task.limits.max_link_ratio, task.limits.min_transmission_angle
    return ratio or DEFAULT_RATIO, DEFAULT_TRANSMISSION if least is None else least


def _sample_count(task: FunctionTask, method: str, samples: int | None) -> int | None:
    if method not in METHODS:
        raise unknown("method", method, METHODS)
    if task.target is not None:
        if samples is None:
            return DEFAULT_SAMPLES[method]
        if type(samples) is not int or not task.unknowns <= samples <= _MOST_SAMPLES:
            raise InputError(
                f"samples must be a whole number from {task.unknowns} to {_MOST_SAMPLES:,}"
            )
        return samples
    if method == "continuous" or samples is not None:
        what = "samples" if samples is not None else "the method continuous"
        raise InputError(f"{what} needs a function with its ranges, and this task has pairs")
    if len({tuple(map(float, pair.input.terms)) for pair in task.pairs}) < task.unknowns:
        raise InputError(
            f"fit needs at least {task.unknowns} different inputs; `algsynth solve` gives the"
            " linkages that meet these pairs exactly"
        )
    return None


def _advice(task: FunctionTask, method: str, linkages: list[FunctionLinkage]) -> Iterator[str]:
    if task.target and (task.target.precision_points or task.target.point_count):
        yield "precision_points are for `algsynth solve`: fit uses the whole range."
    if not linkages and method == "minimax":
        more = task.limits.link_lengths or task.limits.needs_full_turn
        others = ", with the other limits" if more else ""
        yield f"The search found none within max_link_ratio and min_transmission_angle{others}."
    elif not linkages:
        yield "Least squares does not see whether a linkage can move; the default method does."


class _Fitter:
    def __init__(self, task: FunctionTask, curve: WantedCurve | None, wanted: Samples) -> None:
        self.task, self.wanted, self.assessor = task, wanted, Assessor(task)
        self.designs, self.most = Designs(task), max(1, task.limits.proposals)
        self.rejected: list[Rejected[None]] = []
        # Means are over the whole range, whichever samples the method took.
        self.whole = sampling.quadrature(curve, DEFAULT_SAMPLES["continuous"]) if curve else wanted

    def minimax(self) -> list[FunctionLinkage]:
        others = replace(self.task.limits, max_link_ratio=None, min_transmission_angle=None)
        problem = minimax.DesignProblem(self.designs, self.wanted, *limits(self.task), others)
        found = minimax.search(problem)
        worst = _RUNNER_UP * found[0].error + problem.negligible if found else 0
        good = [(c.design, c.branch) for c in found if c.error <= worst]
        records = self._records(good, lambda *new: problem.judged(*new).error)
        return [
            replace(linkage, note=linkage.note or _limit_reached(problem, design))
            for design, linkage in islice(records, self.most)
        ]

    def least_squares(self) -> list[FunctionLinkage]:
        found = []
        for design in least_squares.minima(self.designs, self.wanted):
            if not (self.designs.ratios(design) < _INFINITE_RATIO).all():
                self.rejected.append(Rejected("a link is infinite, or has no length"))
            else:
                found.append((design, self.designs.best_branch(design, self.wanted)))

        def cost(design: Array, _: int) -> float:
            return float(least_squares.design_error(self.designs, design, self.wanted))

        return [linkage for _, linkage in islice(self._records(found, cost), self.most)]

    def _records(
        self, found: list[tuple[Array, int]], cost: Callable[[Array, int], float]
    ) -> Iterator[tuple[Array, FunctionLinkage]]:
        """The different designs that are proved to run."""
        stack = np.reshape([design for design, _ in found], (-1, 5))
        for index in self.designs.best_unlike(stack, np.arange(len(found)), _ALIKE):
            design, branch = found[index]
            design, generator = self._shortest(design, branch, cost)
            linkage = self.assessor.fitted(generator, branch) if generator else None
            if linkage is None:
                self.rejected.append(Rejected("it cannot be driven through every input"))
                continue
            errors = self.designs.errors(design, self.whole, branch) / float(self.task.output_unit)
            rms = float(np.sqrt(errors**2 @ self.whole.weights))
            design_error = float(least_squares.design_error(self.designs, design, self.whole))
            yield design, replace(linkage, rms=rms, design_error=design_error)

    def _shortest(
        self, design: Array, branch: int, cost: Callable[[Array, int], float]
    ) -> tuple[Array, Generator | None]:
        """With the fewest digits, from 7, that lose next to nothing. Those are what is proved."""
        task = self.task
        scale, unit = self.designs.scale, float(task.unit)
        lengths = np.concatenate(self.designs.lengths(design))[:3] * scale
        offsets = design[3:].copy()
        for index in (i - 3 for i in self.designs.free_offsets):
            offsets[index] = sampling.wrapped(offsets[index] + np.pi * (lengths[index] < 0))
            lengths[index] = abs(lengths[index])
        allowed = 1.0002 * cost(design, branch) + 1e-14 * np.ptp(self.wanted.outputs)
        for digits in range(7, 16):
            typed = [Decimal(f"{x:.{digits - 1}e}") for x in (*lengths, *offsets / unit)]
            values = np.array(typed, dtype=float)
            sizes = [*values[:3, None] / scale, 1.0][: 3 if task.slider else 4]
            short = self.designs.of_lengths(sizes, values[3:] * unit)
            if cost(short, branch) <= allowed:
                break
        try:
            return short, _typed_generator(task, *typed)
        except InputError:
            return short, None


def _typed_generator(task: FunctionTask, *numbers: Decimal) -> Generator:
    """From three lengths in the kernels' order, and the two offsets."""
    a, b, c, first, second = numbers
    unit = task.angle_unit
    if task.slider:
        return slider_crank(a, b, c, input_offset=first, angle_unit=unit)
    ground = abs(task.ground)
    return four_bar(a, c, b, ground, input_offset=first, output_offset=second, angle_unit=unit)


def _limit_reached(problem: minimax.DesignProblem, design: Array) -> str | None:
    if problem.designs.ratios(design).max() > 0.99 * problem.max_ratio:
        return (
            f"its longest link is {problem.max_ratio:g} times its shortest, which is the limit;"
            " max_link_ratio sets another"
        )
    clearance = problem.designs.clearances(design, problem.samples).min()
    if np.arcsin(np.sqrt(clearance)) < problem.min_transmission + np.radians(0.1):
        return "its transmission angle reaches the limit; min_transmission_angle sets another"
    return None
