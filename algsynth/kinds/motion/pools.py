"""The dyads that one side of a four-bar may take, in floats, with the way to their exact forms."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from algsynth.analysis.fourbar.screen import Candidates
from algsynth.errors import UndecidedError
from algsynth.exact.context import work_budget
from algsynth.exact.estimates import rough
from algsynth.exact.linear import vector
from algsynth.exact.real import Real
from algsynth.geometry.dyad import ExactDyad, ExactPR, ExactRP, parts
from algsynth.kinds.motion.candidates import CrankFamily, Cranks, PivotWindow
from algsynth.kinds.motion.proposals import SHARE_OF_BUDGET, Placed
from algsynth.kinds.motion.rows import WIDTH
from algsynth.kinds.motion.sliders import SLIDING_TYPES
from algsynth.kinds.motion.solution import ExactFamily, MotionSolution
from algsynth.model.limits import Limits
from algsynth.numeric.arrays import Array

# The directions in which slides, and cranks of a given length, are tried if they form a curve.
_DIRECTIONS = 90


class Pool(NamedTuple):
    """Dyads of one type and side."""

    type: str
    dimensions: Array
    """A row for each: a pivot, and then the moving pivot or the line."""
    exact: Callable[[int], Placed | None]
    """The dyad of a row."""
    resampled: "Callable[[PivotWindow, int], Pool] | None" = None
    """So many others in a window, if these were taken from a family of cranks."""


def as_candidates(dyad_type: str, dimensions: Array) -> Candidates:
    pivot, rest = dimensions[..., :2], dimensions[..., 2:]
    if dyad_type == "PR":
        return Candidates("PR", moving=pivot, line=rest)
    return (
        Candidates("RR", pivot, rest) if dyad_type == "RR" else Candidates("RP", pivot, line=rest)
    )


@dataclass
class SidePools:
    """`side` is None in a task without sides, and `size` is the task's."""

    solution: MotionSolution
    side: int | None
    limits: Limits
    size: float
    budget: int

    @property
    def has_cranks(self) -> bool:
        """Whether it has a family of cranks that its rows alone define, at a size for floats."""
        cranks = any(family.type == "RR" for family in self.solution.families)
        return cranks and self.solution.task.crank_length is None and 1e-100 < self.size < 1e100

    @cached_property
    def _family(self) -> CrankFamily:
        return CrankFamily(self.solution.essential, self.solution.system.rank, self.size)

    def cranks(self, window: PivotWindow, count: int) -> Pool:
        found = self._family.within(window, count)
        return Pool("RR", found.pivots, partial(self._exact_crank, found), self.cranks)

    def _exact_crank(self, cranks: Cranks, row: int) -> Placed | None:
        with work_budget(max(1, self.budget // SHARE_OF_BUDGET)), suppress(UndecidedError):
            if crank := cranks.exact(row, self.solution.basis):
                return Placed(crank, self.side, cranks.placement(row))
        return None

    def listed(self, *, swept: bool) -> list[Pool]:
        """The isolated dyads and the families' samples, by type. If `swept`, with many more."""
        families = self.solution.families
        sources: list[Iterable[ExactDyad]] = [self.solution.dyads, *(f.samples() for f in families)]
        if swept:
            sources += map(self._swept, families)
        groups: dict[str, list[ExactDyad]] = {}
        for dyads in sources:
            with suppress(UndecidedError):
                for dyad in filter(self._in_regions, dyads):
                    groups.setdefault(dyad.type, []).append(dyad)
        return [self._pool(dyads) for dyads in groups.values()]

    def _pool(self, dyads: list[ExactDyad]) -> Pool:
        rows = [[rough(x) for part in parts(d).values() for x in part] for d in dyads]
        return Pool(dyads[0].type, np.array(rows), lambda row: Placed(dyads[row], self.side))

    def _in_regions(self, dyad: ExactDyad) -> bool:
        admits = self.limits.admits_pivot
        return (isinstance(dyad, ExactPR) or admits("fixed", dyad.fixed)) and (
            isinstance(dyad, ExactRP) or admits("moving", dyad.moving)
        )

    def _swept(self, family: ExactFamily) -> Iterator[ExactDyad]:
        """Samples in many directions, of a family that floats do not search."""
        task, basis = self.solution.task, self.solution.basis
        count = _DIRECTIONS if family.dimension == 1 else _DIRECTIONS // 4
        angles = (math.pi * ((n + 0.5) / count - 0.5) for n in range(count))
        tangents = [Real(Fraction(round(100 * math.tan(angle)), 100)) for angle in angles]
        if task.crank_length is not None:
            from algsynth.kinds.motion.length import Sweep

            sweep = Sweep(basis, task.poses[0], task.crank_length)
            yield from map(sweep.dyad, sweep.samples(tangents, 8))
        elif sliding := SLIDING_TYPES.get(family.type):
            for tangent in tangents:
                weights = dict(zip(sliding.normal, (tangent, Real(1)), strict=True))
                direction = vector(weights.get(column, 0) for column in range(WIDTH))
                found = sliding.placed([*basis, direction], task.constraints)
                yield from map(sliding.dyad, islice(found.samples(), 8))
