"""Looks for an exact four-bar within a claim's digits, where the points leave a family."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from flint import arb, fmpq
from scipy.linalg import qr

from algsynth.algebra.multivariate import Poly, constant, variables
from algsynth.algebra.regular import prove_root
from algsynth.algebra.system import System
from algsynth.exact.context import BASE_BITS, precision
from algsynth.exact.estimates import likely_sign, rough
from algsynth.exact.real import Real
from algsynth.geometry.plane import Vector, minus, square
from algsynth.kinds.path.curve import assemble, sides, vectors
from algsynth.kinds.path.linkage import Assembled
from algsynth.kinds.path.task import PathTask
from algsynth.kinds.path.verify.conditions import conditions, turn
from algsynth.verification.claims import Claim
from algsynth.verification.precision import NumberGap
from algsynth.verification.search import Cut, find_within

_ORDER = ("A", "B", "A0", "B0")


class Members:
    def __init__(self, task: PathTask) -> None:
        self.task, self.origin = task, task.points[0]
        self.given = [x for pivot in task.pivots for x in minus(pivot, self.origin)]
        self.size = 2 * len(_ORDER) - len(self.given)
        cranks: list[Vector | None] = [angle.terms for angle in task.turns]
        cranks = cranks or [None] * len(task.points)
        places = (minus(point, self.origin) for point in task.points)
        self.later = list(zip(places, cranks, strict=True))[1:]

    @cached_property
    def system(self) -> System:
        numbers: list[Poly] = [*variables(self.size), *map(constant, self.given)]
        parts = dict(zip(_ORDER, vectors(numbers), strict=True))
        return System((f for at in self.later for f in conditions(parts, *at)), self.size)

    def within(
        self, claim: Claim, gaps: Callable[[Assembled], list[NumberGap]]
    ) -> Assembled | None:
        """It pins the numbers on which the conditions depend least, and solves for the others."""
        printed = [x for name in _ORDER for x in claim.parts[name]][: self.size]
        at = [x.value - self.origin[index % 2] for index, x in enumerate(printed)]
        with precision(BASE_BITS):
            jacobian = self.system.jacobian([x.ball() for x in at])
            scaled = [[s * x.unit for s, x in zip(row, printed, strict=True)] for row in jacobian]
            slopes = np.array(
                [[float(s / sum(map(abs, row), arb(0)).mid()) for s in row] for row in scaled]
            )
        if not np.isfinite(slopes).all() or len(slopes) >= self.size:
            return None
        pinned = sorted(qr(slopes, pivoting=True)[2][len(slopes) :].tolist())

        def points(steps: Sequence[fmpq]) -> list[Assembled]:
            moves = zip(pinned, steps, strict=True)
            return self._solved({i: at[i] + Real(step * printed[i].unit) for i, step in moves}, at)

        return find_within([Cut(len(pinned), points)], gaps)

    def _solved(self, values: dict[int, Real], near: Sequence[Real]) -> list[Assembled]:
        guess = [rough(x) for index, x in enumerate(near) if index not in values]
        system = System((f.substitute(values) for f in self.system.equations), len(guess))
        root = prove_root(system, guess) if system.is_square else None
        if root is None or not root.is_real:
            return []
        free = iter(root.point())
        linkage = [
            *(values[i] if i in values else next(free) for i in range(self.size)),
            *self.given,
        ]
        a, b, *pivots = vectors(linkage)
        turns = [turn(dict(zip(_ORDER, (a, b, *pivots), strict=True)), *at) for at in self.later]
        if not all(map(likely_sign, [*map(square, sides(linkage)), *(t[2] for t in turns)])):
            return []
        x, y = self.origin
        placed = self.task.pivots or [(x + u, y + v) for u, v in pivots]
        return [assemble(self.task, (a, b), placed, [(c / size, s / size) for c, s, size in turns])]
