"""The exact solver: every real dyad and family of a motion task, and every false root."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from algsynth.algebra.quadrics import Component, Zeros
from algsynth.errors import InputError, UndecidedError
from algsynth.exact.linear import Echelon, Vector, combine, vector
from algsynth.geometry.dyad import ExactDyad, ExactRR
from algsynth.geometry.pose import Pose
from algsynth.kernels import placement
from algsynth.kinds.motion.cranks import CrankSystem, crank_system
from algsynth.kinds.motion.rows import CONSTANT, PRODUCTS, constraint_rows, essential
from algsynth.kinds.motion.sliders import SLIDING_TYPES
from algsynth.kinds.motion.task import MotionTask
from algsynth.model.roots import Rejected

_ZERO_LENGTH = "its length is zero: the body only turns about this point, so it is no link"


class ExactFamily(NamedTuple):
    """All the infinite real sets of one type. `dimension` is the largest among them."""

    type: str
    dimension: int
    samples: Callable[[], Iterator[ExactDyad]]


@dataclass
class MotionSolution:
    task: MotionTask
    essential: MotionTask
    """The task without the poses that the others imply."""
    basis: list[Vector]
    """Rows that span `rows`, and are few however long the task is."""
    system: CrankSystem
    dyads: list[ExactDyad] = field(default_factory=list)
    families: list[ExactFamily] = field(default_factory=list)
    rejected: list[Rejected[ExactDyad]] = field(default_factory=list)

    @cached_property
    def rows(self) -> list[Vector]:
        return constraint_rows(self.task)

    @property
    def free_choices(self) -> int:
        """The largest dimension of a family from which a four-bar can be chosen, or 0."""
        return max((f.dimension for f in self.families if f.type != "PP"), default=0)

    def narrowed(self, task: MotionTask) -> "MotionSolution":
        """That of a task which differs only in asking for one type."""
        return replace(
            self,
            task=task,
            dyads=[dyad for dyad in self.dyads if dyad.type in task.types],
            families=[family for family in self.families if family.type in task.types],
            rejected=[root for root in self.rejected if root.type in task.types],
        )

    def add_family(
        self, name: str, components: Sequence[Component], build: Callable[[Vector], ExactDyad]
    ) -> None:
        def samples() -> Iterator[ExactDyad]:
            dyads = (build(point) for component in components for point in component.samples())
            return (d for d in dyads if not isinstance(d, ExactRR) or d.length_squared)

        if components:
            self.families.append(ExactFamily(name, _dimension(components), samples))

    def reject(
        self, name: str, zeros: Zeros, build: Callable[[Vector], ExactDyad], reason: str
    ) -> None:
        for point, _ in zeros.points:
            self.add_false(name, reason, build(point))
        if zeros.components:
            self.add_false(name, reason, dimension=_dimension(zeros.components))

    def add_false(
        self, name: str, reason: str, root: ExactDyad | None = None, dimension: int = 0
    ) -> None:
        self.rejected.append(Rejected(reason, dimension, root, type=name))


def solve_exactly(task: MotionTask) -> MotionSolution:
    """Raises UndecidedError past the work budget. Poses may hold any exact numbers."""
    if task.sides:
        raise InputError("a task with sides has an exact solution for each of `by_side()`")
    short, basis = essential(task)
    solution = MotionSolution(task, short, basis, crank_system(basis))
    types = task.types
    if "RR" in types:
        (_add_cranks if task.crank_length is None else _add_cranks_of_length)(solution, short)
    for name in SLIDING_TYPES:
        if name in types:
            _add_sliders(solution, short, name)
    if "PP" in types:
        _add_translations(solution, short)
    return solution


def solve_sides(task: MotionTask) -> list[MotionSolution]:
    """The exact solution of each of `task.by_side()`.

    >>> poses = [[0, 0, 0], [2, 1, 25], [3, 3, 55]]
    >>> task = MotionTask.from_dict({"poses": poses, "sides": [{"rotations": [0, 15, 45]}, {}]})
    >>> [(len(side.dyads), bool(side.families)) for side in solve_sides(task)]
    [(1, False), (0, True)]
    """
    sides = task.by_side()
    if len(sides) == 2:
        first, second = (replace(side, dyad_type=None) for side in sides)
        if first.to_dict() == second.to_dict():
            # Solved twice, a dyad of both sides would take an exact proof to be known as one.
            shared = solve_exactly(first)
            return [shared.narrowed(side) for side in sides]
    return list(map(solve_exactly, sides))


def _dimension(components: Sequence[Component]) -> int:
    return max(component.dimension for component in components)


def _not_admitted(task: MotionTask, name: str) -> str:
    constraint = next(c for c in task.constraints if not c.admits(name))
    return f"no {name} dyad can meet {constraint.type}, even where its linear equation holds"


def _add_cranks(solution: MotionSolution, task: MotionTask) -> None:
    system = solution.system
    if not task.admits("RR"):
        try:
            solution.reject("RR", system.zeros(), system.dyad, _not_admitted(task, "RR"))
        except UndecidedError:
            reason = "any RR roots are false, since a constraint rules out that type"
            solution.add_false("RR", reason)
        return
    zeros = system.zeros()
    for point, multiplicity in zeros.points:
        crank = system.dyad(point, multiplicity)
        if crank.length_squared:
            solution.dyads.append(crank)
        else:
            solution.add_false("RR", _ZERO_LENGTH, crank)
    components = zeros.components
    if components and all(pose.coincides_with(task.poses[0]) for pose in task.poses):
        components = _without_zero_length(solution, task.poses[0], components)
    solution.add_family("RR", components, system.dyad)


def _add_cranks_of_length(solution: MotionSolution, task: MotionTask) -> None:
    from algsynth.kinds.motion.length import Sweep

    length, *others = (c.values[0] for c in task.constraints if c.type == "crank_length")
    if any(other != length for other in others):
        return
    system = solution.system
    if system.rank >= 5 and not (zeros := system.zeros()).components:
        cranks = (system.dyad(point) for point, _ in zeros.points)
        solution.dyads += [crank for crank in cranks if crank.length_squared == length * length]
        return
    sweep = Sweep(solution.basis, task.poses[0], length)
    zeros = sweep.zeros()
    solution.dyads += [sweep.dyad(*isolated) for isolated in zeros.points]
    solution.add_family("RR", zeros.components, sweep.dyad)


def _without_zero_length(
    solution: MotionSolution, pose: Pose, components: list[Component]
) -> list[Component]:
    """With a single pose, a whole family can consist of cranks of length zero.

    Every crank can then be stretched along itself, so those that reach one unit in x or in y
    stand for all the true ones.
    """

    def reaching(axis: int, reach: int) -> Vector:
        on_body = (pose.cos, -pose.sin, pose.x) if axis == 0 else (pose.sin, pose.cos, pose.y)
        (moving,) = placement.moving_pivot_on_line(*on_body)
        (fixed,) = placement.fixed_pivot_on_line(1 - axis, axis, reach)
        return combine([1, -1], [vector(moving), vector(fixed)])

    def zeros_with(*rows: Vector) -> Zeros:
        return crank_system([*solution.basis, *rows]).zeros()

    collapsed = zeros_with(reaching(0, 0), reaching(1, 0)).components
    if not collapsed:
        return components
    solution.add_false("RR", "their length is zero", None, _dimension(collapsed))
    unit = zeros_with(reaching(0, 1)) + zeros_with(reaching(1, 1))
    if not unit.points and not unit.components:
        return []
    return [Component(1 + (_dimension(unit.components) if unit.components else 0), unit.samples)]


def _add_sliders(solution: MotionSolution, task: MotionTask, name: str) -> None:
    sliding = SLIDING_TYPES[name]
    roots = sliding.roots(solution.basis)
    if not roots.points and not roots.components:
        return
    if not task.admits(name):
        solution.reject(name, roots, sliding.dyad, _not_admitted(task, name))
        return
    true = sliding.placed(solution.basis, task.constraints) if task.constraints else roots
    solution.dyads += [sliding.dyad(*isolated) for isolated in true.points]
    solution.add_family(name, true.components, sliding.dyad)
    cause = (
        f"every {name} dyad satisfies the row of a {sliding.pivot} pivot constraint,"
        " wherever its pivot is"
    )
    if roots.points and not true.points:
        solution.reject(name, roots, sliding.dyad, f"its pivot is not where it must be; {cause}")
    elif roots.components and not (
        true.components and _dimension(true.components) == _dimension(roots.components)
    ):
        but = ", apart from those listed as solutions" if true.points or true.components else ""
        what = "line" if _dimension(roots.components) == 1 else "space"
        reason = f"the two quadrics share a whole {what} of false roots{but}, since {cause}"
        solution.reject(name, roots, sliding.dyad, reason)


def _add_translations(solution: MotionSolution, task: MotionTask) -> None:
    if Echelon(solution.basis, (CONSTANT, *PRODUCTS)).rank == 3:
        return
    if not is_translation(task):
        reason = "it has the form of a PP dyad, but a PP dyad cannot turn the body"
        solution.add_false("PP", reason)
    elif task.constraints:
        solution.add_false("PP", _not_admitted(task, "PP"), dimension=2)
    else:
        solution.families.append(ExactFamily("PP", 2, lambda: iter(())))


def is_translation(task: MotionTask) -> bool:
    rates = (rate for pose in task.poses for rate in (pose.velocity, pose.acceleration) if rate)
    parallel = all(pose.is_parallel_to(task.poses[0]) for pose in task.poses)
    return parallel and not any(rate[2] for rate in rates)
