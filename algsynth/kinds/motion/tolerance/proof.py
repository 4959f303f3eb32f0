"""Accounts for every root of every task in one box."""

import random
from functools import partial
from itertools import combinations

from flint import acb, acb_poly, arb, arb_mat

from algsynth.algebra.quartic import eliminate
from algsynth.geometry.space import dot
from algsynth.kernels.design_equation import rr_dimensions
from algsynth.kernels.quartic import conics, first_quadric, second_quadric
from algsynth.kinds.motion.rows import SCALE, WIDTH
from algsynth.kinds.motion.sliders import SLIDING_TYPES
from algsynth.kinds.motion.task import CONSTRAINT_TYPES, MotionTask
from algsynth.kinds.motion.tolerance.box import BITS, Row, TaskBox
from algsynth.kinds.motion.tolerance.enclosure import UNITS, BoxEquations, Point, RootEnclosure


def _placed(task: MotionTask, name: str) -> int:
    """How many rows place the pivot that this sliding type has."""
    pivot = f"{SLIDING_TYPES[name].pivot}_pivot"
    types = (c.type for c in task.constraints if c.type.startswith(pivot))
    return sum(CONSTRAINT_TYPES[constraint].equations for constraint in types)


def obstacle(task: MotionTask) -> str | None:
    """Why no box round this task can be proved, if that is known beforehand."""
    if task.admits("RR"):
        if task.equations < 5:
            return "with fewer than five conditions the dyads form a family"
        return None
    types = [name for name in SLIDING_TYPES if task.admits(name)]
    if len(types) != 1 or task.equations < 4 or _placed(task, types[0]):
        return "a prescribed slide is covered with four conditions or more, and no placed pivot"
    return None


def _null_basis(rows: list[Row]) -> list[list[arb]]:
    """In a chart with no special place, so that no root is at its infinity."""
    rng = random.Random(0)
    chart = [[rng.uniform(-1, 1) for _ in range(WIDTH)] for _ in range(WIDTH - len(rows))]
    inverse = arb_mat([*rows, *chart]).mid().inv().mid()
    basis: list[list[arb]] = inverse.transpose().tolist()[len(rows) :]
    return basis


def approximate_roots(rows: list[Row]) -> list[Point] | None:
    """The four points, real or not, where the quadrics meet the null space of five rows."""
    try:
        basis = _null_basis(rows)
        first, second = ([acb_poly(list(c)) for c in conic] for conic in conics(*basis))
        offset, slope, quartic = eliminate(first, second)
        middle = acb_poly([c.mid() for c in quartic.coeffs()])
        roots = [u.mid() for u in middle.roots(arb((1, -BITS // 2)), 2 * BITS)]
    except (ZeroDivisionError, ValueError):
        return None
    weights = [(1, u, -offset(u) / slope(u)) for u in roots]
    points = [[dot(w, column).mid() for column in zip(*basis, strict=True)] for w in weights]
    return points if len(points) == 4 else None


def _looks_real(point: Point) -> bool:
    """Only a guess of which test to try; the test is the proof."""
    return all(
        abs(z.imag) <= abs(z.real) * arb((1, -BITS // 4)) + arb((1, -BITS // 3)) for z in point
    )


def _distinct(first: Point, second: Point) -> bool:
    minors = (first[i] * second[j] - first[j] * second[i] for i, j in combinations(range(WIDTH), 2))
    return any(not minor.contains(0) for minor in minors)


class BoxProof:
    """`dyads()` encloses all the dyads of all the tasks in the box, one each, or returns None.

    A square part of the equations is solved. Any further ones must then rule every root out.
    """

    def __init__(self, box: TaskBox) -> None:
        self.task = task = box.task
        rows, slopes = box.rows(), box.slopes()
        self.sliding = next(
            (t for t in SLIDING_TYPES if task.admits(t) and not task.admits("RR")), None
        )
        size = 4 if self.sliding else 5
        self.further = list(zip(rows[size:], slopes[size:], strict=True))
        rows, slopes = rows[:size], slopes[:size]
        if self.sliding:
            rows += [list(map(arb, UNITS[k])) for k in _zero_columns(self.sliding)]
            slopes += [{}] * 3
        self.system = BoxEquations(
            box, rows, slopes, () if self.sliding else (first_quadric, second_quadric)
        )

    def dyads(self) -> list[RootEnclosure] | None:
        if self.sliding:
            roots = self._the_sliding_root(self.sliding)
        elif max(_placed(self.task, name) for name in SLIDING_TYPES) > 1:
            roots = self._the_root_with_a_given_pivot()
        else:
            roots = self._four_roots()
        if roots is None:
            return None
        if self.further:
            return [] if all(map(self._ruled_out, roots)) else None
        return roots if self.sliding or all(map(_has_length, roots)) else None

    def _ruled_out(self, root: RootEnclosure) -> bool:
        hull = root.hull()
        values = (root.linear(row) + self.system.change(s, hull) for row, s in self.further)
        return any(not value.contains(0) for value in values)

    def _only_root(self, rows: list[Row], columns: tuple[int, ...]) -> list[RootEnclosure] | None:
        try:
            (guess,) = _null_basis(rows)
        except ZeroDivisionError:
            return None
        root = self.system.enclose(list(map(acb, guess)), is_real=True)
        return [root] if root and any(not root.hull()[k].contains(0) for k in columns) else None

    def _the_sliding_root(self, name: str) -> list[RootEnclosure] | None:
        return self._only_root(self.system.rows, SLIDING_TYPES[name].normal)

    def _the_root_with_a_given_pivot(self) -> list[RootEnclosure] | None:
        """The equations are linear in the other pivot, so a regular root is the only one."""
        name = max(SLIDING_TYPES, key=partial(_placed, self.task))
        columns = [k for k in _zero_columns(name) if k != SCALE]
        rows = self.system.rows
        try:
            point = _null_basis(rows)[0]
        except ZeroDivisionError:
            return None
        # The placing rows must be among those solved, and must pin the pivot down.
        unknown = [k for k in range(1, WIDTH) if k not in columns]
        placing = [
            [r[k] for k in columns]
            for r, s in zip(rows, self.system.slopes, strict=True)
            if not s and all(r[k].is_zero() for k in unknown)
        ]
        if len(placing) != 2 or arb_mat(placing).det().contains(0):
            return None
        pinned = [z if k == SCALE or k in columns else 0 for k, z in enumerate(point)]
        linear = [[arb(form(pinned, unit)) for unit in UNITS] for form in self.system.forms]
        return self._only_root([*rows, *linear], (SCALE,))

    def _four_roots(self) -> list[RootEnclosure] | None:
        """Four distinct regular roots are all that two conics have, by Bezout's theorem."""
        guesses = approximate_roots(self.system.rows)
        if guesses is None:
            return None
        tried = [self.system.enclose(guess, is_real=_looks_real(guess)) for guess in guesses]
        roots = [root for root in tried if root]
        hulls = [root.hull() for root in roots]
        if len(roots) < 4 or not all(_distinct(*pair) for pair in combinations(hulls, 2)):
            return None
        for root, hull in zip(roots, hulls, strict=True):
            if not root.is_real and not _distinct(hull, [z.conjugate() for z in hull]):
                return None
        real = [root for root in roots if root.is_real]
        return self._without_false_roots(real) if self.task.constraints else real

    def _without_false_roots(self, roots: list[RootEnclosure]) -> list[RootEnclosure] | None:
        true = roots
        for name in SLIDING_TYPES:
            if not _placed(self.task, name):
                continue
            # This type ignores one row, so every task in the box has a real root of its pattern.
            fits = [r for r in roots if all(r.hull()[k].contains(0) for k in _zero_columns(name))]
            if len(fits) != 1 or not any(root is fits[0] for root in true):
                return None
            if self.task.admits(name):
                line = [value.ball(BITS) for value in self.task.constraints[0].values]
                if _may_be_on_line(fits[0], name, line):
                    return None
            true = [root for root in true if root is not fits[0]]
        return None if any(root.hull()[SCALE].contains(0) for root in true) else true


def _may_be_on_line(root: RootEnclosure, name: str, line: Row) -> bool:
    """Whether the pivot of a root of this sliding type may be."""
    quadric = SLIDING_TYPES[name].pivot_on_line
    return root.range_of(lambda point: (quadric(line, point, point), 1)).contains(0)


def _zero_columns(name: str) -> list[int]:
    return [column for column in range(WIDTH) if column not in SLIDING_TYPES[name].columns]


def _has_length(root: RootEnclosure) -> bool:
    """The numerator of the squared length is zero only for a null crank, or a PP pattern."""
    return root.range_of(lambda point: (rr_dimensions(point)[4][0], 1)) > 0
